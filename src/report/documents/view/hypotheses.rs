//! Missing hypotheses, with one entry for each condition however many claims lack it.

use super::fault::Fault;
use super::writer::Writer;
use crate::documents::figures::MapFigure;
use crate::documents::formula::notation;
use crate::documents::markup::Escaped;
use crate::documents::paper::{Anchor, Anchors};
use crate::sentences::counted;
use indexmap::IndexMap;
use language::results::Omission;
use language::syntax::ast::Verdict;
use serde::Serialize;
use std::cmp::Reverse;

#[derive(Serialize)]
pub(super) struct MissingHypothesis {
    pub(super) anchor: Anchor,
    pub(super) condition: Escaped,
    pub(super) explanation: Option<Escaped>,
    /// How many claims lack it, and what then becomes of them.
    pub(super) claims: usize,
    consequence: Escaped,
    /// The statements that need it, or their number if they are many.
    pub(super) extent: Escaped,
    /// For each statement, and apart for its proof, the claims that lack it.
    places: Vec<Escaped>,
    /// The same in few words: each statement, with its numbered formulas but not those of its proof.
    /// `None` if there is only the example's.
    statements: Option<Escaped>,
    example: Example,
}

#[derive(Serialize)]
struct Example {
    place: Escaped,
    is_printed: bool,
    formula: Option<Escaped>,
    definitions: Option<Escaped>,
    fault: Fault,
    script: Option<Escaped>,
    map: Option<MapFigure>,
}

struct Lack<'a> {
    writer: Writer<'a>,
    omission: Omission,
}

fn omissions(writer: Writer) -> Vec<Omission> {
    let finding = writer.finding();
    let found = writer.statement.found_condition(writer.claim).filter(|_| writer.claim.speaks_for_source());
    let found = found.map(|condition| Omission {
        condition: condition.clone(),
        verdict: finding.verdict,
        witness: finding.witness.clone(),
        sides: finding.sides.clone(),
        reason: finding.reason.clone(),
    });
    writer.claim.omissions().cloned().chain(found).collect()
}

/// The one that the most claims lack comes first. Those that as many lack are in the order of the source.
pub(super) fn missing_hypotheses<'a>(writers: impl Iterator<Item = Writer<'a>>) -> Vec<MissingHypothesis> {
    let mut by_condition: IndexMap<String, Vec<Lack>> = IndexMap::new();
    for writer in writers {
        for omission in omissions(writer) {
            // Conditions that are set alike are one, however they were typed.
            let key = writer
                .typesetter()
                .proposition(&omission.condition)
                .map_or_else(|| omission.condition.clone(), |math| math.latex());
            by_condition.entry(key).or_default().push(Lack { writer, omission });
        }
    }
    by_condition.sort_by_key(|_, lacks| Reverse(lacks.len()));
    let mut anchors = Anchors::default();
    let entry = |(key, lacks): (&String, &Vec<Lack>)| {
        // Two works may lack the same condition.
        let name = format!("{} {key}", lacks.first()?.writer.statement.anchor.as_str().trim_start_matches("statement"));
        MissingHypothesis::new(anchors.named("hypothesis", &name), lacks)
    };
    by_condition.iter().filter_map(entry).collect()
}

/// `Theorem 1, (10), (11)`, for each statement.
fn statements(lacks: &[Lack]) -> Vec<Escaped> {
    let mut found: Vec<(Escaped, Vec<Escaped>)> = Vec::new();
    for Lack { writer, .. } in lacks {
        let name = writer.markup.line(&writer.statement.location());
        if found.last().is_none_or(|(last, _)| *last != name) {
            found.push((name, Vec::new()));
        }
        let equation = writer.equation().filter(|_| !writer.claim.result.in_proof);
        found.last_mut().into_iter().for_each(|(_, equations)| equations.extend(equation.clone()));
    }
    let joined = |(name, mut equations): (Escaped, Vec<Escaped>)| {
        equations.dedup();
        Escaped::joined([name].into_iter().chain(equations), ", ")
    };
    found.into_iter().map(joined).collect()
}

impl MissingHypothesis {
    fn new(anchor: Anchor, lacks: &[Lack]) -> Option<Self> {
        // The most telling example is printed, false rather than undefined, and in a numbered statement.
        let rank = |Lack { writer, omission }: &&Lack| {
            let result = writer.claim.result;
            (result.ours, omission.verdict, result.in_proof, writer.statement.result.number.is_none())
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
        let statements = statements(lacks);
        Some(Self {
            anchor,
            explanation: lacks.iter().find_map(|lack| lack.writer.explanation()),
            claims: lacks.len(),
            condition: writer.typesetter().condition(&omission.condition),
            consequence: markup.text(&format!("Without it, {claims} {verb} {state} in some case.")),
            extent: match &statements[..] {
                _ if lacks.len() == 1 => writer.place(),
                [only] => only.clone(),
                all => markup.text(&counted(all.len() as u64, "statement")),
            },
            statements: (statements.len() > 1).then(|| Escaped::joined(statements, "; ")),
            places: if lacks.len() == 1 { Vec::new() } else { places.collect() },
            example: Example {
                place: writer.linked_place(),
                is_printed: writer.claim.is_printed(),
                formula: writer.formula().map(|math| markup.display(&math)),
                definitions: writer
                    .claim
                    .tree
                    .map(notation)
                    .filter(|all| !all.is_empty())
                    .map(|all| markup.definitions(&all)),
                fault: Fault::of_omission(*writer, omission, ""),
                script: writer.script(omission.witness.as_ref(), omission.sides.as_ref()),
                map: writer.map(),
            },
        })
    }
}
