//! One formula on the page: its mark, and all that it opens to show.

use super::printed::{Corrected, displayed, inline};
use super::reading::Reading;
use crate::documents::markup::{Escaped, Markup};
use crate::documents::paper::Anchor;
use crate::documents::view::misprint::Version;
use crate::formulas::place;
use crate::sentences::hint_comment;
use language::results::{Decision, FormulaResult, FormulaStatus};
use serde::Serialize;

/// A status as the page shows it.
#[derive(Clone, Copy, Serialize)]
pub(super) struct Mark {
    pub(super) name: &'static str,
    /// The class that gives it its colour and its sign.
    pub(super) tone: &'static str,
    meaning: &'static str,
}

/// The most serious comes first.
pub(super) const MARKS: [Mark; 8] = [
    Mark { name: "fails", tone: "counterexampled", meaning: "false, and the reading seems to be the author’s" },
    Mark { name: "doubtful", tone: "in-doubt", meaning: "false as read; the fault may be the reading’s" },
    Mark { name: "dismissed", tone: "unjudged", meaning: "set aside in the review file" },
    Mark { name: "undecided", tone: "inconclusive", meaning: "read, but its cases could not be decided" },
    Mark { name: "partial", tone: "in-part", meaning: "some steps hold, and the others were not decided" },
    Mark { name: "holds", tone: "verified", meaning: "true in the cases tried: evidence, and no proof" },
    Mark { name: "definition", tone: "defining", meaning: "gives a name a meaning, and claims nothing" },
    Mark { name: "skipped", tone: "unjudged", meaning: "not read, or no claim" },
];

impl Mark {
    pub(super) fn of(formula: &FormulaResult) -> Self {
        let is_dismissed = formula.decision() == Some(Decision::Dismissed);
        let name = if is_dismissed { "dismissed" } else { formula.status.name() };
        MARKS.into_iter().find(|mark| mark.name == name).unwrap_or(MARKS[MARKS.len() - 1])
    }
}

#[derive(Serialize)]
pub(super) struct FormulaView {
    anchor: Anchor,
    mark: Mark,
    /// A finding is shown open.
    is_finding: bool,
    is_confirmed: bool,
    number: Option<Escaped>,
    place: Escaped,
    label: Option<Escaped>,
    printed: Escaped,
    pub(super) reason: Option<Escaped>,
    pub(super) fix: Option<Escaped>,
    correction: Option<Version>,
    pub(super) readings: Vec<Reading>,
    meanings: Vec<Escaped>,
    notes: Vec<(&'static str, Escaped)>,
}

/// `$\zeta$: the zeta function (paper.tex:12)`.
fn meanings(formula: &FormulaResult, markup: &dyn Markup) -> Vec<Escaped> {
    let meanings = formula.meanings.iter().map(|each| {
        let origin = each.file.as_ref().zip(each.line).map(|(file, line)| format!(" ({file}:{line})"));
        let parts =
            [inline(&each.symbol, markup), markup.line(&each.meaning), markup.text(&origin.unwrap_or_default())];
        markup.fill("{}: {}{}", parts)
    });
    meanings.collect()
}

fn notes(formula: &FormulaResult, markup: &dyn Markup) -> Vec<(&'static str, Escaped)> {
    let note = formula.review.iter().filter_map(|review| Some(("Review", markup.line(review.note.as_ref()?))));
    let assumed = (!formula.assumed.is_empty()).then(|| ("Assumed", markup.line(&formula.assumed.join("; "))));
    let unread = formula.unread.iter().filter(|why| Some(*why) != formula.reason.as_ref());
    let hint = formula.hint.iter().map(|hint| ("Hint", markup.code(&hint_comment(&formula.file, hint))));
    let key = (!formula.key.is_empty()).then(|| ("Key", markup.code(&formula.key)));
    note.chain(assumed).chain(unread.map(|why| ("Not read", markup.line(why)))).chain(hint).chain(key).collect()
}

impl FormulaView {
    /// `display` is the LaTeX of the display, if the formula is the whole of one.
    pub(super) fn new(formula: &FormulaResult, anchor: Anchor, display: Option<&str>, markup: &dyn Markup) -> Self {
        let mark = Mark::of(formula);
        let (printed, correction, fix) = match Corrected::of(formula, markup) {
            Some(Corrected { printed, correction, fix }) => (printed, Some(correction), fix),
            None => (displayed(display.unwrap_or(&formula.latex()), markup), None, None),
        };
        // The links at fault come first.
        let mut links: Vec<_> = formula.links.iter().collect();
        links.sort_by_key(|link| link.status.min(FormulaStatus::Undecided));
        Self {
            anchor,
            mark,
            is_finding: formula.is_open_finding(),
            is_confirmed: formula.decision() == Some(Decision::Confirmed),
            number: formula.number.as_ref().map(|number| markup.text(&format!("({number})"))),
            place: markup.text(&place(formula)),
            label: formula.label.as_ref().map(|label| markup.code(label)),
            printed,
            reason: formula.reason.as_ref().map(|reason| markup.line(reason)),
            readings: links.into_iter().map(|link| Reading::new(link, correction.is_some(), markup)).collect(),
            fix,
            correction,
            meanings: meanings(formula, markup),
            notes: notes(formula, markup),
        }
    }
}
