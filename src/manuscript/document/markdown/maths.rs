//! Finds the formulas of a Markdown text. They are taken out before it is parsed, as MathJax and Jupyter do, since a
//! row that begins with `+` or `=` would otherwise be a list or a heading.

use super::excerpt::Excerpt;
use super::{Insert, Maths, OPTIONS};
use crate::tex::{is_among, is_display};
use pulldown_cmark::{Event, Parser, Tag};
use std::ops::Range;

const DEFINERS: &str = "newcommand renewcommand providecommand def let DeclareMathOperator DeclarePairedDelimiter \
    newenvironment";
/// The end of a formula is sought only this many bytes ahead, so that many stray openers cost no more than a few.
const LONGEST_INLINE: usize = 4000;
const LONGEST_DISPLAY: usize = 200_000;
/// A symbol such as `$$\theta_i$$` takes no more bytes than this.
const LONGEST_SYMBOL: usize = 14;

/// Something that has been found, with the bytes that it takes up.
pub(super) type Found = (Range<usize>, Insert);

/// The length of the definition of a macro that a text begins with: up to the end of a line outside braces.
pub(super) fn definition_length(text: &str) -> Option<usize> {
    let name = text.strip_prefix('\\')?.split(|it: char| !it.is_ascii_alphabetic()).next()?;
    let mut depth = 0;
    let ends = |next: char| {
        depth += i32::from(next == '{') - i32::from(next == '}');
        depth <= 0 && matches!(next, '\n' | '$')
    };
    is_among(DEFINERS, name)
        .then(|| ahead(text, LONGEST_INLINE).find(ends).or((text.len() < LONGEST_INLINE).then_some(text.len())))?
}

fn ahead(text: &str, length: usize) -> &str {
    &text[..text.floor_char_boundary(length)]
}

/// The text up to the end of its paragraph.
fn paragraph(text: &str) -> &str {
    let text = ahead(text, LONGEST_INLINE);
    let lines = text.split_inclusive('\n').enumerate().take_while(|(at, line)| *at == 0 || !line.trim().is_empty());
    &text[..lines.map(|(_, line)| line.len()).sum()]
}

/// The length of the formula that follows a `$`. Pandoc wants no space inside the dollar signs and no digit after them,
/// which tells a formula from a price. Jupyter allows spaces, so they are allowed round what looks like mathematics.
fn inline_length(rest: &str) -> Option<usize> {
    let (mut depth, mut is_escaped, line) = (0, false, ahead(rest, LONGEST_INLINE));
    let length = line.find(|next: char| {
        let is_active = !std::mem::replace(&mut is_escaped, false);
        is_escaped = is_active && next == '\\';
        depth += i32::from(is_active && next == '{') - i32::from(is_active && next == '}');
        is_active && next == '$' && depth <= 0
    })?;
    let (inside, next) = (&rest[..length], rest[length + 1..].chars().next().unwrap_or(' '));
    let opens_another = inside.ends_with(char::is_whitespace) && (next.is_ascii_alphanumeric() || next == '\\');
    let is_tight = inside.trim().len() == inside.len();
    let has_word = inside.split(|it: char| !it.is_alphabetic()).any(|word| word.chars().count() > 2);
    let is_mathematics = is_tight || inside.contains(['\\', '=', '^', '_', '<', '>']) || !has_word;
    let is_one_paragraph = !inside.contains('\n') || paragraph(rest).len() > length;
    (is_mathematics && is_one_paragraph && !next.is_ascii_digit() && !opens_another && !inside.trim().is_empty())
        .then_some(length)
}

struct Scanner<'a> {
    source: &'a Excerpt,
    /// The closers that have been sought in vain, each with the byte up to which it is known to be absent.
    absent: Vec<(String, usize)>,
}

/// The formulas, references, definitions and hints of a text, in order.
pub(super) fn find(source: &Excerpt) -> Vec<Found> {
    let (text, mut scanner) = (&source.text, Scanner { source, absent: Vec::new() });
    let is_code = |event: &Event| matches!(event, Event::Code(_) | Event::Start(Tag::CodeBlock(_)));
    let code = Parser::new_ext(text, OPTIONS).into_offset_iter().filter(|(event, _)| is_code(event));
    let (mut code, mut found, mut at) = (code.map(|(_, range)| range).peekable(), Vec::new(), 0);
    while let Some(length) = text[at..].find(['$', '\\', '<', '{', ':', '@']) {
        at += length;
        while code.next_if(|range| range.end <= at).is_some() {}
        if let Some(range) = code.peek().filter(|range| range.start <= at && text[range.start..].starts_with('`')) {
            at = range.end;
            continue;
        }
        // Authors indent a display to set it apart, so only indented text without one is taken for code.
        let has_display =
            |range: &Range<usize>| text[range.clone()].contains("$$") || text[range.clone()].contains("\\begin{");
        if let Some(range) = code.next_if(|range| range.start <= at).filter(|range| !has_display(range)) {
            at = range.end;
            continue;
        }
        match scanner.at(at) {
            Some((end, insert)) => found.push((std::mem::replace(&mut at, end)..end, insert)),
            None if text[at..].starts_with("$$") || text[at..].starts_with("\\$") || text[at..].starts_with("\\\\") => {
                at += 2
            }
            None => at += 1,
        }
    }
    mark_inline_double_dollars(text, &mut found);
    found
}

/// Jekyll's kramdown has `$$` for inline formulas too. A text is taken to be for it if a short formula with no equals
/// sign stands so in the middle of a line. Then only a formula with lines of its own is a display.
fn mark_inline_double_dollars(text: &str, found: &mut [Found]) {
    let words_beside = |range: &Range<usize>| {
        let before = text[..range.start].trim_end_matches([' ', '\t', '>']);
        let after = text[range.end..].trim_start_matches([' ', '\t']);
        let sides =
            [!before.is_empty() && !before.ends_with('\n'), !after.is_empty() && !after.starts_with(['\r', '\n'])];
        let is_in_line = text[range.clone()].starts_with("$$") && !text[range.clone()].contains('\n');
        sides.into_iter().filter(|has_words| *has_words && is_in_line).count()
    };
    let is_symbol = |range: &Range<usize>| range.len() <= LONGEST_SYMBOL && !text[range.clone()].contains('=');
    if found.iter().any(|(range, _)| is_symbol(range) && words_beside(range) == 2) {
        for (range, insert) in found {
            if let Insert::Maths(maths) = insert {
                maths.is_display &= words_beside(range) == 0;
            }
        }
    }
}

impl Scanner<'_> {
    /// Where a closer next begins.
    fn closer(&mut self, closer: &str, from: usize) -> Option<usize> {
        let start = self.absent.iter().find(|(known, _)| known == closer).map_or(from, |(_, end)| from.max(*end));
        let window = ahead(&self.source.text, from + LONGEST_DISPLAY);
        let found = window.get(start..)?.find(closer).map(|length| start + length);
        if found.is_none() {
            self.absent.retain(|(known, _)| known != closer);
            self.absent.push((closer.into(), window.floor_char_boundary(window.len().saturating_sub(closer.len()))));
        }
        found
    }

    fn maths(&self, whole: Range<usize>, inside: Range<usize>, is_display: bool) -> Option<(usize, Insert)> {
        let (text, mut body) = (&self.source.text, Excerpt::default());
        let is_quoted = text[..whole.start].bytes().rev().take(LONGEST_INLINE).take_while(|it| *it != b'\n');
        let is_quoted = text[inside.clone()].contains('\n') && is_quoted.filter(|it| *it != b' ').last() == Some(b'>');
        // Where the brackets have two backslashes, every backslash has been doubled for Markdown's sake.
        let is_doubled = text[whole.clone()].starts_with("\\\\");
        let mut start = inside.start;
        for line in text[inside.clone()].split_inclusive('\n') {
            let kept = if is_quoted && start > inside.start { line.trim_start_matches([' ', '>']) } else { line };
            let end = start + line.len();
            start = end - kept.len();
            for (at, _) in kept.match_indices("\\\\").filter(|_| is_doubled) {
                body.push_from(self.source, start..end - kept.len() + at);
                start = end - kept.len() + at + 1;
            }
            body.push_from(self.source, start..end);
            start = end;
        }
        let (label, length) = label_after(&text[whole.end..]).filter(|_| is_display).unzip();
        let is_display = is_display || environment_at(body.text.trim_start()).is_some();
        let end = whole.end + length.unwrap_or(0);
        Some((end, Insert::Maths(Maths { body, place: self.source.span(whole), is_display, label })))
    }

    /// What begins at this byte, and where it ends.
    fn at(&mut self, at: usize) -> Option<(usize, Insert)> {
        let source = self.source;
        let (text, rest) = (&source.text, &source.text[at..]);
        if rest.starts_with("<!--") {
            let end = self.closer("-->", at)?.max(at + 4);
            let hint = text[at + 4..end].trim().strip_prefix("lemmata:");
            let insert = hint.map_or(Insert::Nothing, |hint| Insert::Hint(hint.trim().into(), source.span(at..end)));
            return Some((text.floor_char_boundary(end + 3), insert));
        }
        if let Some(tag) = ["pre", "code", "script", "style"].into_iter().find(|tag| has_tag(rest, tag)) {
            return Some((self.closer(&format!("</{tag}>"), at)? + tag.len() + 3, Insert::Nothing));
        }
        for (opener, closer) in [("$$", "$$"), ("$`", "`$"), ("{math}`", "`"), (":math:`", "`")] {
            if rest.starts_with(opener) {
                let inside = at + opener.len()..self.closer(closer, at + opener.len())?;
                return self.maths(at..inside.end + closer.len(), inside, opener == "$$");
            }
        }
        if let Some(inside) = rest.strip_prefix('$') {
            let end = at + 1 + inline_length(inside)?;
            return self.maths(at..end + 1, at + 1..end, false);
        }
        for (opener, closer) in [("\\[", "\\]"), ("\\(", "\\)"), ("\\\\[", "\\\\]"), ("\\\\(", "\\\\)")] {
            if rest.starts_with(opener) {
                let inside = at + opener.len()..self.closer(closer, at + opener.len())?;
                // CommonMark has `\[1\]` for plain brackets.
                let is_plain = opener.ends_with('[') && !text[inside.clone()].contains(['\\', '=', '^', '<', '>']);
                return self.maths(at..inside.end + closer.len(), inside, opener.ends_with('[')).filter(|_| !is_plain);
            }
        }
        if let Some(name) = environment_at(rest) {
            let closer = format!("\\end{{{name}}}");
            let end = self.closer(&closer, at)? + closer.len();
            return self.maths(at..end, at..end, true);
        }
        if let Some(length) = definition_length(rest) {
            return self.maths(at..at + length, at..at + length, false);
        }
        let is_in_word = text[..at].ends_with(char::is_alphanumeric);
        reference(rest).filter(|_| !is_in_word).map(|(label, length)| (at + length, Insert::Reference(label.into())))
    }
}

fn has_tag(text: &str, tag: &str) -> bool {
    text.strip_prefix('<').and_then(|it| it.strip_prefix(tag)).is_some_and(|rest| rest.starts_with(['>', ' ']))
}

/// The name of the display that a text begins with. MathJax also takes the environments that LaTeX wants inside one.
fn environment_at(text: &str) -> Option<&str> {
    let name = ahead(text.strip_prefix("\\begin{")?, 30).split_once('}')?.0;
    (is_display(name) || is_among("aligned split gathered", name)).then_some(name)
}

/// The text between an opener that comes first and a closer, if it can be a label, and the length of all three.
fn enclosed<'a>(text: &'a str, opener: &str, closer: char) -> Option<(&'a str, usize)> {
    let label = ahead(text.strip_prefix(opener)?, 200).split_once(closer)?.0;
    (!label.is_empty() && !label.contains([' ', '\n', '$'])).then_some((label, opener.len() + label.len() + 1))
}

/// The label after a display: Quarto's `{#eq-a}`, MyST's `(a)` at the end of the line, or Sphinx's role on the next.
fn label_after(text: &str) -> Option<(String, usize)> {
    let (on_line, anywhere) = (text.trim_start_matches(' '), ahead(text, 200).trim_start());
    let is_last = |(_, length): &(&str, usize)| on_line[*length..].lines().next().is_none_or(|it| it.trim().is_empty());
    let (rest, found) = match enclosed(on_line, "{#", '}').or(enclosed(on_line, "(", ')').filter(is_last)) {
        Some(found) => (text.len() - on_line.len(), found),
        None => (ahead(text, 200).len() - anywhere.len(), enclosed(anywhere, ":eqlabel:`", '`')?),
    };
    Some((found.0.into(), rest + found.1))
}

/// The label that a text begins by referring to, and the length of the reference.
fn reference(text: &str) -> Option<(&str, usize)> {
    let forms =
        [("{eq}`", '`'), ("{prf:ref}`", '`'), (":eqref:`", '`'), ("\\@ref(", ')'), ("\\eqref{", '}'), ("\\ref{", '}')];
    forms.into_iter().find_map(|(opener, closer)| enclosed(text, opener, closer)).or_else(|| {
        let label = text.strip_prefix('@')?.split(|it: char| !it.is_alphanumeric() && !"-_".contains(it)).next()?;
        is_among("eq thm lem cor prp cnj def exm exr sec", label.split_once('-')?.0).then_some((label, label.len() + 1))
    })
}
