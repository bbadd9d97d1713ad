//! One claim: what it says, what was checked, and what was not.

use super::fault::{Fault, remarks};
use super::misprint::{Misprint, Version};
use super::proof::ProofView;
use super::writer::Writer;
use crate::documents::figures::MapFigure;
use crate::documents::formula::{compared, scope};
use crate::documents::markup::Escaped;
use crate::documents::paper::{Anchor, Checked, Paper, is_failure};
use crate::sentences;
use language::results::{Omission, Strength};
use language::syntax::ast::Verdict;
use serde::Serialize;

/// More than this many surviving typos are given as text.
const MAX_TYPESET_SURVIVORS: usize = 3;

#[derive(Serialize)]
pub(super) struct ClaimView {
    anchor: Anchor,
    name: Option<Escaped>,
    source: Option<Escaped>,
    verdict: Verdict,
    strength: Option<Strength>,
    /// The verdict that the spec expects, if the claim does not meet it.
    unmet: Option<Verdict>,
    is_thin: bool,
    is_ours: bool,
    /// The filters that it passes.
    classes: Vec<&'static str>,
    explanation: Option<Escaped>,
    formula: Escaped,
    scope: Option<Escaped>,
    needs: Vec<Need>,
    fault: Option<Fault>,
    /// Sentences on how far it fails, and links to its correction and its erratum.
    remarks: Vec<Escaped>,
    /// For a claim with no erratum of its own to show them in.
    suggestions: Vec<Version>,
    evidence: Escaped,
    proof: Option<ProofView>,
    survivors: Vec<Survivor>,
    map: Option<MapFigure>,
    place: Escaped,
    spec: Escaped,
    replay: Escaped,
}

#[derive(Serialize)]
struct Need {
    sentence: Escaped,
    /// Whether the condition was not shown to be needed.
    is_doubtful: bool,
}

#[derive(Serialize)]
struct Survivor {
    text: Escaped,
    formula: Option<Escaped>,
}

/// A class of claims that a reader can ask for, beside the verdicts: its name, its label and its test.
type Filter = (&'static str, &'static str, fn(&Checked) -> bool);

const FILTERS: &[Filter] = &[
    ("slip", "shows a slip", |claim| claim.erratum.is_some()),
    ("lacks-hypothesis", "needs a hypothesis", |claim| claim.lacks_hypothesis()),
    ("suspect", "numerically false", |claim| claim.result.finding.suspect.is_some()),
    ("proved", "proved", |claim| claim.result.finding.is_proved()),
    ("thin", "thin evidence", |claim| claim.result.finding.thin.is_some()),
    ("ours", "ours", |claim| claim.result.ours),
];

/// The class and the label of each filter that some claim passes.
pub(super) fn filters(paper: &Paper) -> Vec<(&'static str, &'static str)> {
    let is_met = |verdict: &Verdict| paper.claims().any(|(_, claim)| claim.result.finding.verdict == *verdict);
    let verdicts = Verdict::ALL.into_iter().rev().filter(is_met).map(|verdict| (verdict.name(), verdict.name()));
    let others = FILTERS.iter().filter(|(.., passes)| paper.claims().any(|(_, claim)| passes(claim)));
    verdicts.chain(others.map(|(class, label, _)| (*class, *label))).collect()
}

impl ClaimView {
    pub(super) fn new(writer: Writer, paper: &Paper, spec_text: &str) -> Self {
        let (result, finding, markup) = (writer.claim.result, writer.finding(), writer.markup);
        let formula = writer.formula();
        let survivor = |(at, text): (usize, &String)| {
            let edited = formula
                .as_ref()
                .filter(|_| at < MAX_TYPESET_SURVIVORS)
                .and_then(|own| Some(compared(own, &writer.typesetter().proposition(text)?).1));
            Survivor { text: markup.code(text), formula: edited.map(|math| markup.display(&math)) }
        };

        let has_suggestions =
            !finding.edits.is_empty() && entry_of(writer).is_none() && !writer.statement.is_corrected(writer.claim);
        Self {
            anchor: writer.claim.anchor.clone(),
            name: result.name.as_ref().map(|name| markup.code(name)),
            source: result.source.as_ref().map(|source| markup.line(source)),
            verdict: finding.verdict,
            strength: finding.strength,
            unmet: (!finding.as_expected).then_some(result.expected),
            is_thin: finding.thin.is_some(),
            is_ours: result.ours,
            classes: FILTERS.iter().filter(|(.., passes)| passes(writer.claim)).map(|(class, ..)| *class).collect(),
            explanation: writer.explanation().filter(|_| writer.claim.is_printed()),
            formula: formula.as_ref().map_or_else(|| markup.listing(spec_text), |math| markup.display(math)),
            scope: writer.claim.tree.and_then(scope).map(|scope| markup.inline(&scope)),
            needs: needs(writer),
            fault: Fault::of_claim(writer),
            remarks: remarks(writer).into_iter().chain(references(writer)).collect(),
            suggestions: if has_suggestions { Misprint::new(writer).replacements } else { Vec::new() },
            evidence: evidence(writer),
            proof: ProofView::new(writer, paper),
            survivors: finding.planted.survivors.iter().enumerate().map(survivor).collect(),
            map: writer.map(),
            place: markup.code(&format!("{}:{}", writer.statement.result.file, result.line)),
            spec: markup.listing(spec_text),
            replay: markup.listing(&result.replay),
        }
    }
}

/// Every condition of the claim's `needs` is shown, even one that was not tried on its own: the verdict rests on it.
fn needs(writer: Writer) -> Vec<Need> {
    let markup = writer.markup;
    let tried = |omission: &Omission| {
        let condition = writer.typesetter().condition(&omission.condition);
        let sentence = match omission.verdict {
            Verdict::Verified => {
                markup.fill("Checked with {}, but nothing went wrong in the cases tried without it.", [condition])
            }
            Verdict::Inconclusive => markup.fill("Checked with {}. Without it, nothing was decided.", [condition]),
            Verdict::Counterexampled | Verdict::Undefined => markup.fill(
                if writer.claim.speaks_for_source() {
                    "Needs {}, which the source leaves out. {}"
                } else {
                    "Needs {}. {}"
                },
                [condition, Fault::of_omission(writer, omission, "Without that, it is").in_one_line(markup)],
            ),
        };
        Need { sentence, is_doubtful: !is_failure(omission.verdict) }
    };
    if !writer.finding().needs.is_empty() {
        return writer.finding().needs.iter().map(tried).collect();
    }
    let untried = |condition| Need {
        sentence: markup.fill("Checked with {}, and not without it.", [markup.inline(&condition)]),
        is_doubtful: true,
    };
    writer.needed_conditions().into_iter().map(untried).collect()
}

/// The words for the claim's entry among the errata, and its place.
fn entry_of(writer: Writer) -> Option<(String, Anchor)> {
    let slip = writer.claim.erratum.as_ref().map(|(number, anchor)| (format!("erratum {number}"), anchor.clone()));
    let is_listed = writer.is_refuted_conjecture() || writer.is_listed_as_suspect();
    slip.or(is_listed.then(|| ("its entry".into(), writer.claim.anchor.part("erratum"))))
}

fn references(writer: Writer) -> Vec<Escaped> {
    let (markup, statement) = (writer.markup, writer.statement);
    let link = |claim: &Checked| markup.link(markup.code(&claim.result.label()), &claim.anchor);
    let corrects = &writer.claim.result.corrects;
    let printed = corrects.as_ref().and_then(|_| statement.claims.iter().find(|other| other.result.name == *corrects));
    let erratum =
        entry_of(writer).map(|(words, anchor)| markup.fill("See {}.", [markup.link(markup.text(&words), &anchor)]));
    let corrections =
        statement.corrections_of(writer.claim).map(|claim| markup.fill("Corrected by {}.", [link(claim)]));
    printed
        .map(|claim| markup.fill("This corrects {}.", [link(claim)]))
        .into_iter()
        .chain(corrections)
        .chain(erratum)
        .collect()
}

fn evidence(writer: Writer) -> Escaped {
    let finding = writer.finding();
    let sentences = [
        Some(sentences::what_was_tried(finding)),
        finding.thin.as_ref().map(sentences::thin),
        sentences::strength(finding),
        finding.identity.as_ref().map(sentences::identity),
        sentences::planted(&finding.planted),
    ];
    let text = writer.markup.text(&sentences.into_iter().flatten().collect::<Vec<_>>().join(" "));
    let text = match &finding.unproved {
        Some(why) => writer.markup.fill("{} {}", [text, writer.markup.line(why)]),
        None => text,
    };
    // A verified claim has a reason only if its `at` case is not as expected.
    match finding.reason.as_ref().filter(|_| finding.verdict == Verdict::Verified) {
        Some(reason) => writer.markup.fill("{} Note: {}.", [text, writer.markup.line(reason.trim_end_matches('.'))]),
        None => text,
    }
}
