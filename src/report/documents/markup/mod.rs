//! How each kind of document writes text, code and formulas. This is the only maker of `Escaped` strings.

mod html;
mod latex;
mod markdown;
mod markdown_prose;
mod mathml;
mod prose;
mod safe_latex;

#[cfg(test)]
mod tests;

pub(super) use html::{Html, keep_punctuation_with_formulas};
pub(super) use latex::Latex;
pub(super) use markdown::Markdown;
pub(super) use prose::split_first_paragraph;

use super::formula::{Math, Step};
use super::paper::Anchor;
use serde::Serialize;

/// Text that may go into one kind of document as it is.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub(super) struct Escaped(String);

impl Escaped {
    pub(super) fn joined(parts: impl IntoIterator<Item = Self>, separator: &'static str) -> Self {
        Self(parts.into_iter().map(|part| part.0).collect::<Vec<_>>().join(separator))
    }
}

pub(super) trait Markup {
    /// On one line.
    fn text(&self, text: &str) -> Escaped;

    fn code(&self, code: &str) -> Escaped;

    /// A formula within a sentence.
    fn inline(&self, math: &Math) -> Escaped;

    /// A formula that stands apart, and breaks if it is long.
    fn display(&self, math: &Math) -> Escaped;

    /// Definitions that stand apart.
    fn definitions(&self, definitions: &[Vec<Step>]) -> Escaped;

    /// LaTeX that an author wrote. What is not known to be harmless is shown as code.
    fn authors_math(&self, latex: &str) -> Escaped;

    /// Code that stands apart.
    fn listing(&self, code: &str) -> Escaped;

    fn link(&self, label: Escaped, target: &Anchor) -> Escaped;
}

/// A document that has the whole report.
pub(super) trait PageMarkup: Markup {
    /// An author's Markdown, with its headings moved below one of `level`.
    fn prose(&self, markdown: &str, level: usize) -> Escaped;
}

impl dyn Markup + '_ {
    /// Our own words, with a part in the place of each `{}`.
    pub(super) fn fill<const N: usize>(&self, words: &'static str, parts: [Escaped; N]) -> Escaped {
        let mut parts = parts.into_iter();
        Escaped(words.split("{}").map(|fixed| self.text(fixed).0 + &parts.next().unwrap_or_default().0).collect())
    }

    /// A title, a source or a message: text, but for `$maths$` and `` `code` ``.
    pub(super) fn line(&self, mut rest: &str) -> Escaped {
        let mut line = String::new();
        while let Some((before, delimiter, inside, after)) = delimited(rest) {
            let set = if delimiter == '$' { self.authors_math(inside) } else { self.code(inside) };
            line.extend([self.text(&with_apostrophes(before)).0, set.0]);
            rest = after;
        }
        Escaped(line + &self.text(&with_apostrophes(rest)).0)
    }
}

/// Curls the mark in "Euler's". Elsewhere it may be a prime, and stays straight.
fn with_apostrophes(text: &str) -> String {
    text.replace("'s ", "’s ")
}

/// The first span between backticks or dollars. As in Pandoc, "$5 and $6" has none.
fn delimited(text: &str) -> Option<(&str, char, &str, &str)> {
    text.char_indices().filter(|(_, character)| "$`".contains(*character)).find_map(|(at, delimiter)| {
        let (inside, after) = text[at + 1..].split_once(delimiter)?;
        let is_price = inside.trim() != inside || after.starts_with(|next: char| next.is_ascii_digit());
        (!inside.is_empty() && (delimiter == '`' || !is_price)).then_some((&text[..at], delimiter, inside, after))
    })
}

/// Line ends become spaces. What would not show, or would reorder its neighbours, becomes a visible sign.
fn printable(text: &str) -> impl Iterator<Item = char> {
    text.chars().map(|character| match character {
        '\n' | '\r' | '\t' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ if character.is_control() => '\u{fffd}',
        _ => character,
    })
}

fn printable_lines(text: &str) -> String {
    text.lines().map(|line| printable(line).collect::<String>()).collect::<Vec<_>>().join("\n")
}

fn is_algorithm(definition: &[Step]) -> bool {
    definition.iter().any(|step| step.depth > 0)
}
