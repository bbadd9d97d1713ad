//! What the page of a manuscript says: the findings, what was not checked, and then the text with each formula marked.

mod formula;
mod letter;
mod printed;
mod reading;
mod text;

use super::attention::Notice;
use super::colophon;
use crate::documents::markup::{Escaped, Markup};
use crate::documents::paper::{Anchor, Anchors};
use crate::formulas::{remarks, skipped, tally};
use crate::sentences::{counted, listed};
use crate::text::plain;
use formula::{FormulaView, MARKS, Mark};
use language::results::{FormulaResult, Results};
pub use letter::ManuscriptLetter;
use letter::whereabouts;
use serde::Serialize;
use text::{Block, Text};

/// The page names this many of the unknown symbols, and of the reasons for skipping.
const MOST_NAMED: usize = 6;

#[derive(Serialize)]
pub struct ManuscriptPage {
    title: Escaped,
    /// For a browser's tab, where there is no markup.
    plain_title: Escaped,
    authors: Option<Escaped>,
    headline: Escaped,
    remarks: Escaped,
    counts: Vec<(Mark, usize)>,
    /// What the formulas can be filtered by: a class, and its label.
    filters: Vec<(&'static str, &'static str)>,
    errors: Vec<Notice>,
    warnings: Vec<Notice>,
    findings: Vec<Finding>,
    /// A line for each finding that has not been reviewed, to be pasted into the review file.
    review: Option<Escaped>,
    unknown: Vec<Unknown>,
    /// The commonest reasons for skipping, each after the count of its formulas.
    causes: Vec<(Escaped, Escaped)>,
    blocks: Vec<Block>,
    /// By their places among the results.
    formulas: Vec<Option<FormulaView>>,
    colophon: Escaped,
}

/// One line of the list at the top.
#[derive(Serialize)]
struct Finding {
    /// Among the page's formulas.
    place: usize,
    name: Escaped,
    gist: Escaped,
}

/// A symbol whose meaning would let more formulas be checked.
#[derive(Serialize)]
struct Unknown {
    symbol: Escaped,
    count: Escaped,
    /// The first formula that has it.
    anchor: Anchor,
    hint: Escaped,
}

fn gist(view: &FormulaView, formula: &FormulaResult, markup: &dyn Markup) -> Escaped {
    let fault = view.readings.first().and_then(|reading| Some(reading.fault.as_ref()?.sentence.clone()));
    match (&view.fix, &view.reason) {
        (Some(fix), _) if formula.is_erratum() => fix.clone(),
        (_, Some(reason)) if !formula.is_erratum() => markup.fill("Doubtful: {}", [reason.clone()]),
        _ => fault.unwrap_or_default(),
    }
}

fn review_lines(findings: &[(usize, &FormulaResult)]) -> String {
    let open = findings.iter().map(|(_, formula)| formula).filter(|it| it.review.is_none() && !it.key.is_empty());
    let line = |formula: &&FormulaResult| {
        let decision = if formula.is_erratum() { "confirm" } else { "dismiss" };
        format!("# {}: {}\n{decision} {}\n", whereabouts(formula), formula.status.name(), formula.key)
    };
    open.map(line).collect()
}

fn unknown(formulas: &[FormulaResult], anchors: &[Anchor], markup: &dyn Markup) -> Vec<Unknown> {
    let places = crate::formulas::unknown(formulas);
    let named = places.iter().take(MOST_NAMED).map(|(unknown, places)| Unknown {
        symbol: printed::inline(&unknown.symbol, markup),
        count: markup.text(&counted(places.len() as u64, "formula")),
        anchor: anchors[places[0]].clone(),
        hint: markup.code(&unknown.hint),
    });
    named.collect()
}

fn anchors(results: &Results) -> Vec<Anchor> {
    let mut anchors = Anchors::default();
    results.formulas.iter().map(|formula| anchors.named("formula", &formula.key)).collect()
}

impl ManuscriptPage {
    pub fn new(results: &Results, markup: &dyn Markup) -> Self {
        let anchors = anchors(results);
        let Text { blocks, formulas, .. } = Text::new(results, &anchors, markup);
        Self { blocks, ..Self::around(formulas, results, &anchors, markup) }
    }

    /// Only the findings are set, and not the text.
    pub fn summary(results: &Results, markup: &dyn Markup) -> Self {
        let anchors = anchors(results);
        let formulas = results.formulas.iter().zip(&anchors).map(|(formula, anchor)| {
            formula.is_open_finding().then(|| FormulaView::new(formula, anchor.clone(), None, markup))
        });
        Self::around(formulas.collect(), results, &anchors, markup)
    }

    fn around(formulas: Vec<Option<FormulaView>>, results: &Results, anchors: &[Anchor], markup: &dyn Markup) -> Self {
        let (works, all) = (&results.run.works, &results.formulas);
        let count = |mark: Mark| (mark, all.iter().filter(|formula| Mark::of(formula).name == mark.name).count());
        let counts: Vec<_> = MARKS.into_iter().map(count).filter(|(_, count)| *count > 0).collect();
        let mut found: Vec<_> = all.iter().enumerate().filter(|(_, it)| it.is_open_finding()).collect();
        found.sort_by_key(|(_, formula)| !formula.is_erratum());
        let findings = found.iter().filter_map(|&(place, formula)| {
            let gist = gist(formulas[place].as_ref()?, formula, markup);
            Some(Finding { place, name: markup.text(&whereabouts(formula)), gist })
        });
        let causes = skipped(all).into_iter().take(MOST_NAMED);
        let causes = causes.map(|(why, all)| (markup.text(&counted(all.len() as u64, "formula")), markup.line(why)));
        let notices = |all: &[_]| all.iter().map(|problem| Notice::of_problem(problem, markup)).collect();
        let (title, authors) = match &works[..] {
            [only] => (only.title.clone(), &only.authors[..]),
            _ => (counted(works.len() as u64, "document"), &[][..]),
        };
        Self {
            title: markup.line(&title),
            plain_title: markup.text(&plain(&title)),
            authors: (!authors.is_empty()).then(|| markup.text(&listed(authors))),
            headline: markup.text(&tally(all)),
            remarks: markup.text(&remarks(results).join(" ")),
            filters: counts.iter().map(|(mark, _)| (mark.name, mark.name)).collect(),
            counts,
            errors: notices(&results.errors),
            warnings: notices(&results.warnings),
            findings: findings.collect(),
            review: Some(review_lines(&found)).filter(|lines| !lines.is_empty()).map(|lines| markup.listing(&lines)),
            unknown: unknown(all, anchors, markup),
            causes: causes.collect(),
            blocks: Vec::new(),
            formulas,
            colophon: colophon(&results.run, markup),
        }
    }
}
