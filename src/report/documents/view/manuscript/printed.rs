//! A formula in its author's notation, beside its correction if it has one.

use crate::documents::formula::{Math, compared, excerpts};
use crate::documents::markup::{Escaped, Markup, laid_out};
use crate::documents::view::misprint::Version;
use language::results::FormulaResult;

/// LaTeX that stands apart, with a block for each of its lines.
pub(super) fn displayed(latex: &str, markup: &dyn Markup) -> Escaped {
    laid_out(latex).map_or_else(|| markup.listing(latex), |lines| stacked(&lines, markup))
}

pub(super) fn inline(latex: &str, markup: &dyn Markup) -> Escaped {
    laid_out(latex).map_or_else(|| markup.code(latex), |lines| markup.inline(&Math::row(lines)))
}

fn stacked(lines: &[Math], markup: &dyn Markup) -> Escaped {
    Escaped::joined(lines.iter().map(|line| markup.display(line)), "\n\n")
}

/// A formula and its correction, each with its difference from the other marked.
pub(super) struct Corrected {
    pub(super) printed: Escaped,
    pub(super) correction: Version,
    /// "For this read that", if the difference is small.
    pub(super) fix: Option<Escaped>,
}

impl Corrected {
    pub(super) fn of(formula: &FormulaResult, markup: &dyn Markup) -> Option<Self> {
        let (mut old, mut new) = (laid_out(&formula.latex())?, laid_out(formula.corrected.as_ref()?)?);
        if old.len() != new.len() {
            (old, new) = (vec![Math::row(old)], vec![Math::row(new)]);
        }
        let changes = excerpts(&Math::Row(old.clone()), &Math::Row(new.clone()));
        let sentence =
            |(old, new): &(Math, Math)| markup.fill("For {} read {}.", [old, new].map(|it| markup.inline(it)));
        let (old, new): (Vec<Math>, Vec<Math>) = old.iter().zip(&new).map(|(old, new)| compared(old, new)).unzip();
        let is_whole = formula.links.len() == 1 && formula.unread.is_empty();
        let subject = if is_whole { "it" } else { "each step that could be checked" };
        Some(Self {
            printed: stacked(&old, markup),
            correction: Version {
                label: "Corrected",
                formula: stacked(&new, markup),
                scope: None,
                definitions: None,
                standing: Some(markup.text(&format!("So corrected, {subject} held in every case tried."))),
            },
            fix: (!changes.is_empty()).then(|| Escaped::joined(changes.iter().map(sentence), " ")),
        })
    }
}
