//! A user's text, made fit to show where there is no markup. Every kind of report builds on this.

use language::source::greek_letter;

/// What would not show, would steer a terminal or would reorder its neighbours becomes a visible sign.
pub(super) fn visible(character: char) -> char {
    match character {
        '\u{2028}' | '\u{2029}' => ' ',
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ if character.is_control() && !matches!(character, '\n' | '\t') => '\u{fffd}',
        _ => character,
    }
}

pub(super) fn printable(text: &str) -> String {
    text.chars().map(visible).collect()
}

/// The first span between backticks or dollars. As in Pandoc, "$5 and $6" has none.
pub(super) fn delimited(text: &str) -> Option<(&str, char, &str, &str)> {
    text.char_indices().filter(|(_, character)| "$`".contains(*character)).find_map(|(at, delimiter)| {
        let (inside, after) = text[at + 1..].split_once(delimiter)?;
        let is_price = inside.trim() != inside || after.starts_with(|next: char| next.is_ascii_digit());
        (!inside.is_empty() && (delimiter == '`' || !is_price)).then_some((&text[..at], delimiter, inside, after))
    })
}

/// A title or a note with its `$maths$` as one would type it.
pub(super) fn plain(mut rest: &str) -> String {
    let mut text = String::new();
    while let Some((before, delimiter, inside, after)) = delimited(rest) {
        text.extend([before, &if delimiter == '$' { plain_maths(inside) } else { format!("`{inside}`") }]);
        rest = after;
    }
    text + rest
}

fn plain_maths(latex: &str) -> String {
    #[rustfmt::skip]
    const SIGNS: [(&str, &str); 24] = [
        ("le", "≤"), ("leq", "≤"), ("ge", "≥"), ("geq", "≥"), ("ne", "≠"), ("neq", "≠"), ("in", "∈"), ("to", "→"),
        ("infty", "∞"), ("pm", "±"), ("cdot", "·"), ("times", "×"), ("ldots", "…"), ("cdots", "…"), ("dots", "…"),
        ("ell", "ℓ"), ("left", ""), ("right", ""), ("mathrm", ""), ("mathbb", ""), ("mathcal", ""), ("mathbf", ""),
        ("text", ""), ("operatorname", ""),
    ];
    // For each brace that is open, whether it is written as a bracket.
    let (mut text, mut open, mut rest) = (String::new(), Vec::new(), latex);
    let mut is_after_word = false;
    while let Some(first) = rest.chars().next() {
        rest = &rest[first.len_utf8()..];
        let was_after_word = std::mem::take(&mut is_after_word);
        match first {
            '\\' => {
                let name = &rest[..rest.find(|each: char| !each.is_ascii_alphabetic()).unwrap_or(rest.len())];
                let sign = SIGNS.iter().find(|(command, _)| *command == name).map(|(_, sign)| (*sign).into());
                let sign = sign.or(greek_letter(name).map(String::from));
                is_after_word = sign.is_none();
                text += &sign.unwrap_or(name.into());
                rest = &rest[name.len()..];
                if let Some(spaced) = rest.strip_prefix([',', ';', ':', '!']).filter(|_| name.is_empty()) {
                    text.push(' ');
                    rest = spaced;
                }
            }
            '{' => {
                let is_simple =
                    rest.split_once('}').is_some_and(|(inside, _)| inside.chars().all(char::is_alphanumeric));
                open.push(was_after_word || !is_simple);
                text.extend(open.last().filter(|is_bracket| **is_bracket).map(|_| '('));
            }
            '}' => {
                is_after_word = open.pop() == Some(true);
                text.extend(is_after_word.then_some(')'));
            }
            _ => text.push(first),
        }
    }
    text
}
