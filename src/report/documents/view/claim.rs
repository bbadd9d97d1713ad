//! One claim: what it says, what was checked, and what was not.

use super::errata::{anchor_of, has_erratum};
use super::fault::{Fault, remarks};
use super::misprint::{Misprint, Version};
use super::writer::Writer;
use crate::report::documents::figures::MapFigure;
use crate::report::documents::formula::{compared, scope};
use crate::report::documents::markup::Escaped;
use crate::report::documents::paper::{Anchor, Checked, is_failure};
use crate::report::sentences;
use crate::results::{Omission, Strength};
use crate::syntax::ast::Verdict;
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
    lacks_hypothesis: bool,
    formula: Escaped,
    scope: Option<Escaped>,
    needs: Vec<Need>,
    fault: Option<Fault>,
    /// Sentences on how far it fails, and links to its correction and its erratum.
    remarks: Vec<Escaped>,
    /// For a claim with no erratum of its own to show them in.
    suggestions: Vec<Version>,
    evidence: Escaped,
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

impl ClaimView {
    pub(super) fn new(writer: Writer, spec_text: &str) -> Self {
        let (result, finding, markup) = (writer.claim.result, writer.finding(), writer.markup);
        let formula = writer.formula();
        let survivor = |(at, text): (usize, &String)| {
            let edited = formula
                .as_ref()
                .filter(|_| at < MAX_TYPESET_SURVIVORS)
                .and_then(|own| Some(compared(own, &writer.proposition(text)?).1));
            Survivor { text: markup.code(text), formula: edited.map(|math| markup.display(&math)) }
        };

        let has_suggestions = !finding.edits.is_empty() && !has_erratum(writer) && !writer.is_corrected();
        Self {
            anchor: writer.claim.anchor.clone(),
            name: result.name.as_ref().map(|name| markup.code(name)),
            source: result.source.as_ref().map(|source| markup.line(source)),
            verdict: finding.verdict,
            strength: finding.strength,
            unmet: (!finding.as_expected).then_some(result.expected),
            lacks_hypothesis: writer.claim.lacks_hypothesis(),
            formula: formula.as_ref().map_or_else(|| markup.listing(spec_text), |math| markup.display(math)),
            scope: writer.claim.tree.and_then(scope).map(|scope| markup.inline(&scope)),
            needs: needs(writer),
            fault: Fault::of_claim(writer),
            remarks: remarks(writer).into_iter().chain(references(writer)).collect(),
            suggestions: if has_suggestions { Misprint::new(writer).replacements } else { Vec::new() },
            evidence: evidence(writer),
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
        let condition = writer.condition(&omission.condition);
        let sentence = match omission.verdict {
            Verdict::Verified => {
                markup.fill("Checked with {}, but nothing went wrong in the cases tried without it.", [condition])
            }
            Verdict::Inconclusive => markup.fill("Checked with {}. Without it, nothing was decided.", [condition]),
            Verdict::Counterexampled | Verdict::Undefined => markup.fill(
                "Needs {}, which the source leaves out. {}",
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

fn references(writer: Writer) -> Vec<Escaped> {
    let (markup, statement) = (writer.markup, writer.statement);
    let link = |claim: &Checked| markup.link(markup.code(&claim.result.label()), &claim.anchor);
    let corrects = &writer.claim.result.corrects;
    let printed = corrects.as_ref().and_then(|_| statement.claims.iter().find(|other| other.result.name == *corrects));
    let erratum = has_erratum(writer)
        .then(|| markup.fill("See {}.", [markup.link(markup.text("its erratum"), &anchor_of(writer.claim))]));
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
        sentences::strength(finding),
        finding.identity.as_ref().map(sentences::identity),
        sentences::planted(&finding.planted),
    ];
    let text = writer.markup.text(&sentences.into_iter().flatten().collect::<Vec<_>>().join(" "));
    // A verified claim has a reason only if its `at` case is not as expected.
    match finding.reason.as_ref().filter(|_| finding.verdict == Verdict::Verified) {
        Some(reason) => writer.markup.fill("{} Note: {}.", [text, writer.markup.line(reason.trim_end_matches('.'))]),
        None => text,
    }
}
