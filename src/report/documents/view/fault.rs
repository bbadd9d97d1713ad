//! What goes wrong in one case: where, and with which values.

use super::typesetter::Typesetter;
use super::writer::Writer;
use crate::documents::markup::{Escaped, Markup};
use crate::sentences;
use language::results::{Finding, Omission, Sides, Witness};
use language::syntax::ast::Verdict;
use serde::Serialize;

#[derive(Serialize)]
pub(super) struct Fault {
    pub(super) sentence: Escaped,
    /// `x = 1, r = 2`, and the verdict there in a word: for a sentence that needs no reason.
    case: Option<Escaped>,
    state: &'static str,
    /// Sentences with the values between the case and its sides.
    working: Vec<Escaped>,
    /// What the values are, where that is not plain.
    preface: Option<&'static str>,
    sides: Vec<Side>,
}

#[derive(Serialize)]
struct Side {
    label: &'static str,
    value: Escaped,
}

/// One case of a claim, with or without its `needs`.
struct Outcome<'a> {
    verdict: Verdict,
    witness: Option<&'a Witness>,
    sides: Option<&'a Sides>,
    reason: Option<&'a str>,
}

impl Fault {
    /// `None` for a verified claim.
    pub(super) fn of_claim(writer: Writer) -> Option<Self> {
        let finding = writer.finding();
        let outcome = Outcome {
            verdict: finding.verdict,
            witness: finding.witness.as_ref().or(finding.undecided_at.as_ref()),
            sides: finding.sides.as_ref(),
            reason: finding.reason.as_deref(),
        };
        (finding.verdict != Verdict::Verified)
            .then(|| Self { working: working(writer), ..Self::new(writer.typesetter(), &outcome, "") })
    }

    /// For a link of a manuscript's formula, whose sides may differ only numerically. `None` if it holds.
    pub(super) fn of_link(typesetter: Typesetter, finding: &Finding) -> Option<Self> {
        let is_suspect = finding.suspect.is_some();
        let outcome = Outcome {
            verdict: if is_suspect { Verdict::Counterexampled } else { finding.verdict },
            witness: finding.witness.as_ref().or(finding.undecided_at.as_ref()),
            sides: finding.suspect.as_ref().or(finding.sides.as_ref()),
            reason: finding.reason.as_deref().filter(|_| !is_suspect),
        };
        let opening = if is_suspect { "Numerically, with no bound on the error," } else { "" };
        (finding.verdict != Verdict::Verified).then(|| Self::new(typesetter, &outcome, opening))
    }

    /// The sentence goes on from `opening`, which may be empty.
    pub(super) fn of_omission(writer: Writer, omission: &Omission, opening: &str) -> Self {
        let Omission { verdict, witness, sides, reason, .. } = omission;
        Self::new(
            writer.typesetter(),
            &Outcome { verdict: *verdict, witness: witness.as_ref(), sides: sides.as_ref(), reason: reason.as_deref() },
            opening,
        )
    }

    pub(super) fn in_one_line(self, markup: &dyn Markup) -> Escaped {
        let values = self.sides.into_iter().map(|side| markup.fill("{} {}.", [markup.text(side.label), side.value]));
        Escaped::joined(
            [self.sentence].into_iter().chain(self.preface.map(|words| markup.text(words))).chain(values),
            " ",
        )
    }

    fn new(typesetter: Typesetter, outcome: &Outcome, opening: &str) -> Self {
        let markup = typesetter.markup;
        let state = match outcome.verdict {
            Verdict::Counterexampled => "false",
            Verdict::Undefined => "undefined",
            Verdict::Inconclusive => "undecided",
            Verdict::Verified => "true",
        };
        let start =
            if opening.is_empty() { state[..1].to_uppercase() + &state[1..] } else { format!("{opening} {state}") };
        let case = typesetter.case(outcome.witness);
        let located =
            case.iter().fold(markup.text(&start), |start, case| markup.fill("{} at {}", [start, case.clone()]));
        let sentence = match outcome.reason {
            Some(reason) => markup.fill("{}: {}.", [located, typesetter.reason(reason)]),
            None => markup.fill("{}.", [located]),
        };
        let values = outcome.sides.into_iter().flat_map(|Sides { left, right, difference }| {
            let difference = difference
                .as_ref()
                .map(|decimal| ("Left minus right", format!("~{}", decimal.trim_start_matches('~'))));
            [("Left side", left.clone()), ("Right side", right.clone())].into_iter().chain(difference)
        });
        let preface = match outcome.sides {
            Some(_) if typesetter.is_congruence() => Some("The residues there:"),
            Some(_) if !typesetter.has_two_sides() => Some("In the comparison at fault:"),
            _ => None,
        };
        Self {
            sentence,
            working: Vec::new(),
            case,
            state,
            preface,
            sides: values.map(|(label, value)| Side { label, value: typesetter.value(&value) }).collect(),
        }
    }
}

fn working(writer: Writer) -> Vec<Escaped> {
    let (markup, Some(working)) = (writer.markup, &writer.finding().working) else { return Vec::new() };
    let values: Vec<Escaped> =
        working.values.iter().map(|(part, value)| writer.typesetter().equation_of(part, value)).collect();
    let values = (!values.is_empty()).then(|| markup.fill("There {}.", [Escaped::listed(values)]));
    let bracket = working.bracket.as_ref().map(|bracket| {
        let values = [&bracket.printed, &bracket.corrected].map(|value| writer.typesetter().value(value));
        markup.fill("The bracket with the misprint is {} as printed, and {} as corrected.", values)
    });
    values.into_iter().chain(bracket).collect()
}

/// How far a failure reaches, and what would help.
pub(super) fn remarks(writer: Writer) -> Vec<Escaped> {
    let (finding, markup) = (writer.finding(), writer.markup);
    let conditions = finding.hypotheses.iter().map(|condition| writer.typesetter().condition(condition));
    let hypotheses = (!finding.hypotheses.is_empty())
        .then(|| markup.fill("It held in every case tried with {}.", [Escaped::joined(conditions, ", or with ")]));
    let extent = sentences::extent(finding).map(|extent| markup.text(&extent));
    let advice = finding
        .advice
        .as_ref()
        .map(|advice| markup.fill("What may help: {}.", [markup.line(advice.trim_end_matches('.'))]));
    [hypotheses, extent, advice].into_iter().flatten().collect()
}
