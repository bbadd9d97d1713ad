//! The errata of one manuscript, to be sent to its authors. They hold only what fails or was confirmed.

use super::printed::{Corrected, displayed, inline};
use super::reading::Reading;
use super::text::passages;
use crate::documents::markup::{Escaped, Markup};
use crate::documents::view::colophon;
use crate::documents::view::fault::Fault;
use crate::documents::view::misprint::Version;
use crate::sentences::{counted, listed};
use language::results::{FormulaResult, FormulaStatus, Passage, Results};
use serde::Serialize;

#[derive(Serialize)]
pub struct ManuscriptLetter {
    work: Addressed,
    headline: Escaped,
    errata: Vec<Erratum>,
    colophon: Escaped,
}

#[derive(Serialize)]
struct Addressed {
    title: Option<Escaped>,
    authors: Option<Escaped>,
}

#[derive(Serialize)]
struct Erratum {
    heading: Escaped,
    /// The referee's own words.
    note: Option<Escaped>,
    fix: Option<Escaped>,
    printed: Version,
    /// The ranges in which it was tried, which the text may not state.
    scope: Option<Escaped>,
    correction: Option<Version>,
    faults: Vec<FaultyStep>,
}

#[derive(Serialize)]
struct FaultyStep {
    /// The link at fault, where the formula has several.
    step: Option<Escaped>,
    fault: Fault,
    definitions: Option<Escaped>,
}

/// `Equation (7), in Lemma 2`. A formula with no number is known by its line in the source.
pub(super) fn whereabouts(formula: &FormulaResult) -> String {
    let file = formula.file.rsplit('/').next().unwrap_or_default();
    let own = match &formula.number {
        Some(number) => format!("Equation ({number})"),
        None => format!("Line {} of {file}", formula.line),
    };
    formula.within.iter().fold(own, |own, within| format!("{own}, in {within}"))
}

impl Erratum {
    fn new(formula: &FormulaResult, markup: &dyn Markup) -> Self {
        let (printed, mut correction, fix) = match Corrected::of(formula, markup) {
            Some(Corrected { printed, correction, fix }) => (printed, Some(correction), fix),
            None => (displayed(&formula.latex(), markup), None, None),
        };
        let (mut scope, mut faults) = (None, Vec::new());
        for link in formula.deciding_links() {
            let Reading { read, fault, suggested, .. } = Reading::new(link, correction.is_some(), markup);
            (scope, correction) = (scope.or(read.scope), correction.or(suggested));
            let step = (formula.links.len() > 1).then(|| inline(&link.printed, markup));
            faults.extend(fault.map(|fault| FaultyStep { step, fault, definitions: read.definitions }));
        }
        Self {
            heading: markup.text(&whereabouts(formula)),
            note: formula.review.as_ref().and_then(|review| review.note.as_ref()).map(|note| markup.line(note)),
            fix,
            scope,
            printed: Version { label: "As printed", formula: printed, scope: None, definitions: None, standing: None },
            correction,
            faults,
        }
    }
}

impl ManuscriptLetter {
    /// `number` is the work's place among those of the run.
    pub fn new(results: &Results, number: usize, markup: &dyn Markup) -> Self {
        let (mut current, mut own) = (0, Vec::new());
        for passage in passages(results).iter() {
            match passage {
                Passage::Work { number } => current = *number,
                Passage::Math { formulas, .. } if current == number => {
                    own.extend(formulas.iter().filter_map(|&at| results.formulas.get(at)));
                }
                _ => {}
            }
        }
        let errata: Vec<_> = own.iter().filter(|it| it.is_erratum()).map(|it| Erratum::new(it, markup)).collect();
        let found = match errata.len() {
            0 => "No erratum was found.".into(),
            1 => "One formula does not hold as printed.".into(),
            count => format!("{count} formulas do not hold as printed."),
        };
        let holding = own.iter().filter(|formula| formula.status == FormulaStatus::Holds).count();
        let examined = counted(own.len() as u64, "formula");
        let rest = if holding + errata.len() < own.len() { " Nothing is claimed of the remainder." } else { "" };
        let work = results.run.works.get(number);
        Self {
            work: Addressed {
                title: work.map(|work| markup.line(&work.title)),
                authors: work.filter(|work| !work.authors.is_empty()).map(|work| markup.text(&listed(&work.authors))),
            },
            headline: markup
                .text(&format!("{found} Of {examined} examined, {holding} held in every case tried.{rest}")),
            errata,
            colophon: colophon(&results.run, markup),
        }
    }

    pub fn has_errata(&self) -> bool {
        !self.errata.is_empty()
    }
}
