//! Turns a repair of a draft into an edit to the LaTeX that the draft came from.

use crate::layout::latex_letter;
use crate::tex::Texts;
use crate::tree::{Mark, Printed};
use language::results::{Correction, LatexEdit, Repair};
use language::source::Span;
use std::ops::Range;

pub(super) fn correction(repair: &Repair, draft: &Printed, texts: &Texts) -> Option<Correction> {
    let clauses = repair.original.strip_prefix(&draft.text).filter(|_| repair.definition.is_none())?;
    let proposition = repair.text.strip_suffix(clauses)?;
    let edit = change(draft, proposition, texts).map(|(place, replacement)| {
        let lines = texts.whole_lines(place);
        let (before, after) =
            (texts.at(Span { end: place.start, ..lines }), texts.at(Span { start: place.end, ..lines }));
        LatexEdit {
            file: language::source::shown(texts.path(place.file)),
            line: texts.lines(place).0,
            start: place.start as usize,
            end: place.end as usize,
            original: texts.at(lines).into(),
            text: format!("{before}{replacement}{after}"),
            replacement,
        }
    });
    Some(Correction { proposition: proposition.into(), edit })
}

/// The part of `old` that differs from `new`.
fn difference(old: &str, new: &str) -> Range<usize> {
    let shared = |pairs: &mut dyn Iterator<Item = (char, char)>| {
        pairs.take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum()
    };
    let start: usize = shared(&mut old.chars().zip(new.chars()));
    let tail: usize = shared(&mut old[start..].chars().rev().zip(new[start..].chars().rev()));
    start..old.len() - tail
}

/// The least part of the manuscript whose replacement makes the draft read as `new`.
fn change(draft: &Printed, new: &str, texts: &Texts) -> Option<(Span, String)> {
    let changed = difference(&draft.text, new);
    let mut around: Vec<&Mark> =
        draft.marks.iter().filter(|it| it.text.start <= changed.end && changed.start <= it.text.end).collect();
    around.sort_by_key(|mark| mark.text.len());
    around.into_iter().find_map(|Mark { text, place }| {
        // An exponent or a factor that grows gains brackets, and one that shrinks may lose them.
        let bracketed = (text.start.saturating_sub(1)..text.end + 1, true);
        let (new_part, had_brackets) =
            [(text.clone(), false), bracketed].into_iter().find_map(|(range, is_wider)| {
                let (before, after) = (draft.text.get(..range.start)?, draft.text.get(range.end..)?);
                let is_bracketed = draft.text[range].starts_with('(')
                    && texts.content(place.file)[..place.start as usize].ends_with('{');
                Some((new.strip_prefix(before)?.strip_suffix(after).filter(|_| !is_wider || is_bracketed)?, is_wider))
            })?;
        replaced(&draft.text[text.clone()], new_part, *place, had_brackets, texts)
    })
}

fn replaced(old: &str, new: &str, place: Span, had_brackets: bool, texts: &Texts) -> Option<(Span, String)> {
    let (source, content) = (texts.at(place), texts.content(place.file));
    let at = |offset: usize, length: usize| Span {
        start: place.start + offset as u32,
        end: place.start + (offset + length) as u32,
        ..place
    };
    if let ("+" | "-", "+" | "-") = (old, new) {
        return Some((at(source.rfind(old)?, 1), new.into()));
    }
    let before = content[..place.start as usize].trim_end();
    let is_whole_argument = before.ends_with('{') && content[place.end as usize..].trim_start().starts_with('}');
    // A script, or an argument with no braces, takes only one character.
    let command = before.trim_end_matches(|it: char| it.is_ascii_alphanumeric());
    let is_bare = before.ends_with(['^', '_'])
        || command.ends_with('\\')
            && ["frac", "binom", "sqrt"].iter().any(|name| before[command.len()..].contains(name));
    let inner = new.strip_prefix('(').and_then(|it| it.strip_suffix(')')).filter(|it| !it.contains(['(', ')']));
    let is_script = before.ends_with(['^', '_']) || is_whole_argument || had_brackets;
    let new = inner.filter(|_| is_script || is_bare).unwrap_or(new);
    let squeezed =
        |text: &str| text.replace(r"\left", "").replace(r"\right", "").replace([' ', '{', '}', '\n', '\r'], "");
    let braced = |text: String| if is_bare && text.chars().count() > 1 { format!("{{{text}}}") } else { text };
    match (written(old).filter(|old| squeezed(old) == squeezed(source)), new.strip_suffix(old), new.strip_prefix(old)) {
        (Some(_), ..) => Some((place, braced(written(new)?))),
        _ if is_bare => None,
        (_, Some(added), _) => Some((at(0, 0), written(added)?)),
        (_, _, Some(added)) if !added.starts_with('^') || !source.contains('^') => {
            Some((at(source.len(), 0), written(added)?))
        }
        _ if old.strip_prefix('-') == Some(new) && source.starts_with('-') => Some((at(0, 1), String::new())),
        _ => None,
    }
}

/// Spec text of numerals, letters, signs, brackets and powers, as LaTeX.
fn written(spec: &str) -> Option<String> {
    let (mut text, mut closers, mut rest) = (String::new(), Vec::new(), spec);
    while let Some(first) = rest.chars().next() {
        let is_like = |next: char| {
            first.is_alphabetic() && next.is_alphabetic() || first.is_ascii_digit() && next.is_ascii_digit()
        };
        let (word, later) = rest.split_at(rest.find(|next| !is_like(next)).unwrap_or(rest.len()).max(first.len_utf8()));
        let is_exponent = text.ends_with('^');
        match word {
            "(" => closers.push(if is_exponent { '}' } else { ')' }),
            _ if first.is_alphabetic() && word != "pi" && word.chars().count() > 1 || "[_,".contains(first) => {
                return None;
            }
            _ => {}
        }
        text += &match word {
            "(" if is_exponent => "{".into(),
            ")" => closers.pop()?.into(),
            "*" => r"\cdot".into(),
            "pi" => r"\pi ".into(),
            _ if !first.is_ascii() => format!("{} ", latex_letter(word)),
            _ if is_exponent && word.len() > 1 => format!("{{{word}}}"),
            _ => word.to_owned(),
        };
        rest = later;
    }
    closers.is_empty().then_some(text)
}
