//! Missing hypotheses, with one entry for each condition however many claims lack it.

use super::fault::Fault;
use super::writer::Writer;
use crate::report::documents::figures::MapFigure;
use crate::report::documents::formula::notation;
use crate::report::documents::markup::Escaped;
use crate::report::documents::paper::{Anchor, Anchors, is_failure};
use crate::report::sentences::counted;
use crate::results::Omission;
use crate::syntax::ast::Verdict;
use indexmap::IndexMap;
use serde::Serialize;
use std::cmp::Reverse;

#[derive(Serialize)]
pub(super) struct MissingHypothesis {
    pub(super) anchor: Anchor,
    pub(super) condition: Escaped,
    /// How many claims lack it, and what then becomes of them.
    pub(super) consequence: Escaped,
    pub(super) state: &'static str,
    pub(super) extent: Escaped,
    /// For each statement, and apart for its proof, the claims that lack it.
    places: Vec<Escaped>,
    example: Example,
}

#[derive(Serialize)]
struct Example {
    place: Escaped,
    formula: Option<Escaped>,
    definitions: Option<Escaped>,
    fault: Fault,
    map: Option<MapFigure>,
}

struct Lack<'a> {
    writer: Writer<'a>,
    omission: Omission,
}

/// The condition that the search found for an undefined claim, which is then all that its erratum has to say.
pub(super) fn found_condition<'a>(writer: Writer<'a>) -> Option<&'a String> {
    let finding = writer.finding();

    finding.hypotheses.first().filter(|_| finding.verdict == Verdict::Undefined && !writer.is_corrected())
}

fn omissions(writer: Writer) -> Vec<Omission> {
    let finding = writer.finding();
    let found = found_condition(writer).map(|condition| Omission {
        condition: condition.clone(),
        verdict: finding.verdict,
        witness: finding.witness.clone(),
        sides: finding.sides.clone(),
        reason: finding.reason.clone(),
    });
    finding.needs.iter().filter(|omission| is_failure(omission.verdict)).cloned().chain(found).collect()
}

/// First those without which a claim is false, and then those that the most claims lack.
pub(super) fn missing_hypotheses<'a>(writers: impl Iterator<Item = Writer<'a>>) -> Vec<MissingHypothesis> {
    let mut by_condition: IndexMap<String, Vec<Lack>> = IndexMap::new();
    for writer in writers {
        for omission in omissions(writer) {
            // Conditions that are set alike are one, however they were typed.
            let key =
                writer.proposition(&omission.condition).map_or_else(|| omission.condition.clone(), |math| math.latex());
            by_condition.entry(key).or_default().push(Lack { writer, omission });
        }
    }
    by_condition
        .sort_by_cached_key(|_, lacks| (lacks.iter().map(|lack| lack.omission.verdict).min(), Reverse(lacks.len())));
    let mut anchors = Anchors::default();
    by_condition
        .iter()
        .filter_map(|(key, lacks)| MissingHypothesis::new(anchors.named("hypothesis", key), lacks))
        .collect()
}

impl MissingHypothesis {
    fn new(anchor: Anchor, lacks: &[Lack]) -> Option<Self> {
        // The most telling example is false rather than undefined, and in a numbered statement rather than a proof.
        let rank = |Lack { writer, omission }: &&Lack| {
            (omission.verdict, writer.claim.result.in_proof, writer.statement.result.number.is_none())
        };
        let Lack { writer, omission } = lacks.iter().min_by_key(rank)?;
        let markup = writer.markup;
        let false_ones = lacks.iter().filter(|lack| lack.omission.verdict == Verdict::Counterexampled).count();
        let state = match false_ones {
            0 => "undefined",
            _ if false_ones == lacks.len() => "false",
            _ => "false or undefined",
        };
        let claims = counted(lacks.len() as u64, "claim");
        let verb = if lacks.len() == 1 { "is" } else { "are" };
        let places = lacks.chunk_by(|a, b| a.writer.part() == b.writer.part()).map(|group| {
            if let [Lack { writer, .. }] = group
                && writer.is_whole_part()
            {
                return writer.linked_place();
            }
            let mut claims: Vec<(Escaped, &Anchor)> =
                group.iter().map(|lack| (lack.writer.reference(), &lack.writer.claim.anchor)).collect();
            claims.dedup_by(|claim, previous| claim.0 == previous.0);
            let links = claims.into_iter().map(|(reference, anchor)| markup.link(reference, anchor));
            markup.fill("{}: {}", [group[0].writer.part(), Escaped::joined(links, "; ")])
        });
        Some(Self {
            anchor,
            condition: writer.condition(&omission.condition),
            consequence: markup.text(&format!("Without it, {claims} {verb} {state} in some case.")),
            state,
            extent: if lacks.len() == 1 { writer.place() } else { markup.text(&claims) },
            places: if lacks.len() == 1 { Vec::new() } else { places.collect() },
            example: Example {
                place: writer.linked_place(),
                formula: writer.formula().map(|math| markup.display(&math)),
                definitions: writer
                    .claim
                    .tree
                    .map(notation)
                    .filter(|all| !all.is_empty())
                    .map(|all| markup.definitions(&all)),
                fault: Fault::of_omission(*writer, omission, ""),
                map: writer.map(),
            },
        })
    }
}
