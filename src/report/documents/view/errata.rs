//! What to fix, the most serious first.

use super::fault::{Fault, remarks};
use super::hypotheses::{MissingHypothesis, found_condition, missing_hypotheses};
use super::misprint::Misprint;
use super::writer::Writer;
use crate::report::documents::figures::MapFigure;
use crate::report::documents::markup::{Escaped, Markup};
use crate::report::documents::paper::{Anchor, Anchors, Checked, Paper};
use crate::syntax::ast::Verdict;
use serde::Serialize;

#[derive(Serialize)]
pub(super) struct Errata {
    count: usize,
    groups: Vec<Group>,
}

#[derive(Serialize)]
struct Group {
    anchor: &'static str,
    title: &'static str,
    explanation: &'static str,
    entries: Vec<Erratum>,
}

#[derive(Serialize)]
struct Erratum {
    /// Counted through all the groups.
    number: usize,
    anchor: Anchor,
    heading: Escaped,
    /// The statement's title, where the heading does not give it.
    context: Option<Escaped>,
    /// Its line in the list at the top: where it is, and what to do.
    place: Escaped,
    gist: Escaped,
    #[serde(flatten)]
    body: Body,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Body {
    Failure(Box<Failure>),
    Hypothesis { hypothesis: Box<MissingHypothesis> },
    Note,
}

#[derive(Serialize)]
struct Failure {
    verdict: Verdict,
    fix: Option<Escaped>,
    misprint: Misprint,
    fault: Option<Fault>,
    remarks: Vec<Escaped>,
    map: Option<MapFigure>,
}

pub(super) fn anchor_of(claim: &Checked) -> Anchor {
    claim.anchor.part("erratum")
}

/// Whether the claim has an erratum of its own.
pub(super) fn has_erratum(writer: Writer) -> bool {
    writer.claim.fails() && found_condition(writer).is_none()
}

impl Errata {
    pub(super) fn new(paper: &Paper, markup: &dyn Markup) -> Self {
        let writers = || paper.claims().map(|(statement, claim)| Writer { statement, claim, markup });
        let failures = |is_wanted: fn(bool, Verdict) -> bool| {
            let mut found: Vec<Writer> = writers()
                .filter(|each| has_erratum(*each) && is_wanted(each.claim.result.in_proof, each.finding().verdict))
                .collect();
            // A numbered statement matters more than a remark, and a numbered equation more than a line of the text.
            found.sort_by_key(|each| {
                let is_equation = each.claim.result.source.as_ref().is_some_and(|source| source.starts_with('('));
                (each.finding().verdict, each.statement.result.number.is_none(), !is_equation)
            });
            found.into_iter().map(failure).collect()
        };
        let group = |anchor, title, explanation, entries| Group { anchor, title, explanation, entries };
        let mut groups = vec![
            group(
                "false-statements",
                "False as printed",
                "Each of these has a counterexample.",
                failures(|in_proof, verdict| !in_proof && verdict == Verdict::Counterexampled),
            ),
            group(
                "undefined-statements",
                "Undefined as printed",
                "Each of these has no value in a case that it covers.",
                failures(|in_proof, verdict| !in_proof && verdict == Verdict::Undefined),
            ),
            group(
                "slips",
                "Slips in proofs",
                "A step of a proof fails as printed. That alone says nothing against the statement.",
                failures(|in_proof, _| in_proof),
            ),
            group(
                "missing-hypotheses",
                "Missing hypotheses",
                "The source leaves these conditions out.",
                missing_hypotheses(writers()).into_iter().map(|each| hypothesis(each, markup)).collect(),
            ),
            group("noted", "Noted, not checked", "No computation shows these.", notes(paper, markup)),
        ];
        groups.retain(|group| !group.entries.is_empty());
        let mut count = 0;
        for erratum in groups.iter_mut().flat_map(|group| &mut group.entries) {
            count += 1;
            erratum.number = count;
        }
        Self { count, groups }
    }
}

fn failure(writer: Writer) -> Erratum {
    let (misprint, fault, markup) = (Misprint::new(writer), Fault::of_claim(writer), writer.markup);
    let sentence = fault.as_ref().map(|fault| fault.sentence.clone()).unwrap_or_default();
    let fix = misprint.gist.clone();
    let gist = match (&fix, writer.finding().hypotheses.first()) {
        (Some(fix), _) if writer.is_corrected() => fix.clone(),
        // A suggestion is only a guess, so the certain fact comes first.
        (Some(fix), _) => markup.fill("{} {}", [sentence, fix.clone()]),
        _ if writer.is_corrected() => markup.fill("{} A correction is given.", [sentence]),
        (None, Some(condition)) => markup.fill("{} It may need {}.", [sentence, writer.condition(condition)]),
        (None, None) => sentence,
    };
    let verdict = writer.finding().verdict;
    let body =
        Body::Failure(Box::new(Failure { verdict, fix, misprint, fault, remarks: remarks(writer), map: writer.map() }));
    Erratum {
        number: 0,
        anchor: anchor_of(writer.claim),
        heading: writer.linked_place(),
        context: writer.context(),
        place: writer.place(),
        gist,
        body,
    }
}

fn hypothesis(hypothesis: MissingHypothesis, markup: &dyn Markup) -> Erratum {
    Erratum {
        number: 0,
        anchor: hypothesis.anchor.clone(),
        heading: markup.fill("Assume {}", [hypothesis.condition.clone()]),
        context: None,
        place: hypothesis.extent.clone(),
        gist: markup.fill(
            "Assume {}; {} in some case without it.",
            [hypothesis.condition.clone(), markup.text(hypothesis.state)],
        ),
        body: Body::Hypothesis { hypothesis: Box::new(hypothesis) },
    }
}

fn notes(paper: &Paper, markup: &dyn Markup) -> Vec<Erratum> {
    let mut anchors = Anchors::default();
    let noted =
        paper.statements.iter().flat_map(|statement| statement.result.errata.iter().map(move |note| (statement, note)));
    let erratum = noted.map(|(statement, note)| {
        let place = markup.line(&statement.location());
        let (anchor, heading) =
            (anchors.named("note", statement.anchor.as_str()), markup.link(place.clone(), &statement.anchor));
        Erratum { number: 0, anchor, heading, context: None, place, gist: markup.line(note), body: Body::Note }
    });
    erratum.collect()
}
