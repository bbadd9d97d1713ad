//! How each kind of document writes text, code and formulas. This is the only maker of `Escaped` strings.

mod html;
mod latex;
mod markdown;
mod markdown_prose;
mod mathml;
mod prose;
mod tex;
mod tex_commands;
mod tex_layout;

#[cfg(test)]
mod tests;

pub(super) use html::{Html, keep_punctuation_with_formulas};
pub(super) use latex::Latex;
pub(super) use markdown::Markdown;
pub(super) use prose::split_first_paragraph;
pub(super) use tex_layout::laid_out;

use super::formula::{Math, Step};
use super::paper::Anchor;
use crate::sentences::listed;
use crate::text::{delimited, visible};
use serde::Serialize;

/// Text that may go into one kind of document as it is.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub(super) struct Escaped(String);

impl Escaped {
    pub(super) fn joined(parts: impl IntoIterator<Item = Self>, separator: &'static str) -> Self {
        Self(parts.into_iter().map(|part| part.0).collect::<Vec<_>>().join(separator))
    }

    /// `a, b and c`.
    pub(super) fn listed(parts: Vec<Self>) -> Self {
        Self(listed(&parts.into_iter().map(|part| part.0).collect::<Vec<_>>()))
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

    /// A link in the colour of a class of the style sheet, where the document has one.
    fn marked_link(&self, label: Escaped, _target: &Anchor, _class: &'static str) -> Escaped {
        label
    }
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

/// Line ends become spaces.
fn printable(text: &str) -> impl Iterator<Item = char> {
    text.chars().map(|character| if matches!(character, '\n' | '\r' | '\t') { ' ' } else { visible(character) })
}

fn printable_lines(text: &str) -> String {
    text.lines().map(|line| printable(line).collect::<String>()).collect::<Vec<_>>().join("\n")
}

fn is_algorithm(definition: &[Step]) -> bool {
    definition.iter().any(|step| step.depth > 0)
}
