//! Turns a slip into an edit of the text that the author typed.

use super::slips::{Rewording, Slip};
use crate::tex::Texts;
use language::results::LatexEdit;
use language::source::{Span, shown};

fn is_balanced(text: &str) -> bool {
    let count = |pattern: &str| text.matches(pattern).count();
    count("{") == count("}")
        && count("(") == count(")")
        && count(r"\left") == count(r"\right")
        && !text.contains(['&', '$'])
}

/// Whether what comes after this text takes only one character, as a script or an argument with no braces does.
fn takes_one(before: &str) -> bool {
    let command = before.trim_end_matches(|it: char| it.is_ascii_alphanumeric());
    before.ends_with(['^', '_'])
        || command.ends_with('\\')
            && ["frac", "binom", "sqrt"].iter().any(|name| before[command.len()..].contains(name))
}

/// The place that changes, and its new text.
fn change(slip: &Slip, texts: &Texts) -> Option<(Span, String)> {
    let (place, source) = (slip.place, texts.at(slip.place));
    let before = texts.content(place.file).get(..place.start as usize)?;
    let part = |start: usize, length: usize| Span::new(place.file, start..start + length);
    let new = match &slip.rewording {
        Rewording::Sign if source.starts_with('-') => {
            let is_first = before.trim_end_matches([' ', '&', '\n', '\r']).ends_with(['=', '{', '(', '[', '$']);
            return Some((part(before.len(), 1), if is_first { "" } else { "+" }.into()));
        }
        Rewording::Sign => match before.trim_end_matches([' ', '{', '&', '\n', '\r', '\t']).strip_suffix('+') {
            Some(earlier) => return Some((part(earlier.len(), 1), "-".into())),
            None => format!("-{source}"),
        },
        Rewording::Leaf(old, new) if old.trim() == source.trim() => {
            let runs_on = new.starts_with('\\')
                || before.rsplit(|it: char| !it.is_ascii_alphabetic() && it != '\\').next()?.contains('\\');
            if runs_on && !new.starts_with(|it: char| it.is_ascii_digit()) { format!("{{{new}}}") } else { new.clone() }
        }
        Rewording::Command(old, new) => {
            return Some((part(before.len() + source.find(old)?, old.len()), (*new).into()));
        }
        Rewording::Template(template, parts) => {
            let mut pieces = [place].into_iter().chain(parts.iter().copied());
            let is_written_out = |it: &Span| it == &place || place.contains(*it) && !it.is_nowhere();
            if !pieces.clone().all(|it| is_written_out(&it) && is_balanced(texts.at(it))) || parts.contains(&place) {
                return None;
            }
            (0..)
                .zip(&mut pieces)
                .fold(template.clone(), |text, (at, it)| text.replace(&format!("#{at}"), texts.at(it)))
        }
        Rewording::Leaf(..) | Rewording::None => return None,
    };
    let needs_braces = takes_one(before.trim_end()) && new.chars().count() > 1;
    Some((place, if needs_braces { format!("{{{new}}}") } else { new }))
}

/// `None` if the part that changes is not written out within the formula, as when a macro stands for it.
pub(super) fn edit_of(slip: &Slip, formula: Span, texts: &Texts) -> Option<LatexEdit> {
    let (place, replacement) = change(slip, texts).filter(|(place, _)| formula.contains(*place))?;
    let lines = texts.whole_lines(place);
    let (before, after) = (texts.at(Span { end: place.start, ..lines }), texts.at(Span { start: place.end, ..lines }));
    Some(LatexEdit {
        file: shown(texts.path(place.file)),
        line: texts.lines(place).0,
        start: place.start as usize,
        end: place.end as usize,
        original: texts.at(lines).into(),
        text: format!("{before}{replacement}{after}"),
        replacement,
    })
}
