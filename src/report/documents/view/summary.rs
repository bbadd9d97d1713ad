//! Whether the paper holds, in a few sentences and a count for each verdict.

use crate::report::documents::markup::{Escaped, Markup};
use crate::report::documents::paper::{Checked, Paper, Statement};
use crate::report::sentences::{counted, listed};
use crate::results::Strength;
use crate::syntax::ast::Verdict;
use serde::Serialize;

#[derive(Serialize)]
pub(super) struct Summary {
    headline: Escaped,
    details: Escaped,
    counts: Vec<Count>,
    lacks_hypotheses: bool,
}

#[derive(Serialize)]
struct Count {
    verdict: Verdict,
    meaning: &'static str,
    claims: usize,
    statements: usize,
}

fn count(paper: &Paper, is_counted: impl Fn(&Checked) -> bool) -> usize {
    paper.claims().filter(|(_, claim)| is_counted(claim)).count()
}

fn with_verdict(paper: &Paper, verdict: Verdict) -> usize {
    count(paper, |claim| claim.result.finding.verdict == verdict)
}

impl Summary {
    pub(super) fn new(paper: &Paper, markup: &dyn Markup) -> Self {
        let meanings = [
            (Verdict::Verified, "held in every case tried"),
            (Verdict::Counterexampled, "false in some case"),
            (Verdict::Undefined, "has no value in some case"),
            (Verdict::Inconclusive, "could not be decided"),
        ];
        let counts = meanings.map(|(verdict, meaning)| Count {
            verdict,
            meaning,
            claims: with_verdict(paper, verdict),
            statements: paper.statements.iter().filter(|statement| statement.result.verdict == Some(verdict)).count(),
        });
        let details: Vec<String> =
            [numbered_statements(paper), what_was_checked(paper)].into_iter().flatten().collect();
        Self {
            headline: markup.text(&headline(paper)),
            details: markup.text(&details.join(" ")),
            counts: counts.into(),
            lacks_hypotheses: paper.claims().any(|(_, claim)| claim.lacks_hypothesis()),
        }
    }
}

fn headline(paper: &Paper) -> String {
    let errors = paper.results.errors.len();
    let findings = [
        (with_verdict(paper, Verdict::Counterexampled), ["is false as printed", "are false as printed"]),
        (with_verdict(paper, Verdict::Undefined), ["is undefined in some case", "are undefined in some case"]),
        (count(paper, |claim| claim.lacks_hypothesis() && !claim.fails()), ["lacks a hypothesis", "lack a hypothesis"]),
        (with_verdict(paper, Verdict::Inconclusive), ["could not be decided"; 2]),
    ];
    let findings =
        findings.into_iter().filter(|(count, _)| *count > 0).enumerate().map(|(at, (count, verbs))| match at {
            0 => format!("{} {}", counted(count as u64, "claim"), verbs[usize::from(count > 1)]),
            _ => format!("{count} {}", verbs[usize::from(count > 1)]),
        });
    let findings: Vec<String> = findings.collect();
    let verdict = match paper.claims().count() {
        0 => "No claim was checked.".into(),
        _ if !findings.is_empty() => format!("{}.", listed(&findings)),
        1 => "The claim held in every case tried.".into(),
        all => format!("All {} held in every case tried.", counted(all as u64, "claim")),
    };
    if errors == 0 {
        verdict
    } else {
        format!("{verdict} The check is incomplete: it met {}.", counted(errors as u64, "error"))
    }
}

/// A referee's first question is about the theorems, whatever is wrong in the text around them.
fn numbered_statements(paper: &Paper) -> Option<String> {
    let numbered: Vec<&Statement> =
        paper.statements.iter().filter(|each| each.result.number.is_some() && each.result.verdict.is_some()).collect();
    if numbered.len() < 2 {
        return None;
    }
    let holding: Vec<_> = numbered.iter().filter(|each| each.result.verdict == Some(Verdict::Verified)).collect();
    let is_conditional = |each: &Statement| {
        each.claims.iter().any(|claim| !claim.result.in_proof && !claim.result.finding.needs.is_empty())
    };
    let proviso = match holding.iter().filter(|each| is_conditional(each)).count() {
        0 => String::new(),
        conditional => format!(", {conditional} of them with a hypothesis added"),
    };
    let share = match holding.len() {
        0 => "None of the".into(),
        all if all == numbered.len() => "All".into(),
        some => format!("{some} of the"),
    };
    Some(format!("{share} {} numbered statements held in every case tried{proviso}.", numbered.len()))
}

fn what_was_checked(paper: &Paper) -> Option<String> {
    let (all, verified) = (paper.claims().count(), with_verdict(paper, Verdict::Verified));
    let mut sentences = Vec::new();
    let slips = count(paper, |claim| claim.fails() && claim.result.in_proof);
    if slips > 0 {
        sentences.push(format!(
            "Of the failing claims, {slips} {}.",
            if slips == 1 { "is a step of a proof" } else { "are steps of proofs" }
        ));
    }
    let corrections = count(paper, |claim| claim.result.corrects.is_some());
    if corrections > 0 {
        sentences.push(format!(
            "The {} checked include {}.",
            counted(all as u64, "claim"),
            counted(corrections as u64, "correction")
        ));
    }
    let is_proved = |claim: &Checked| {
        claim.result.finding.verdict == Verdict::Verified && claim.result.finding.strength == Some(Strength::Proved)
    };
    sentences.extend((verified > 0).then(|| match count(paper, is_proved) {
        0 => "That a claim is verified is evidence, and no proof.".into(),
        proved if proved == verified => "Each verified claim was checked on its whole domain.".into(),
        1 => "One verified claim was checked on its whole domain; the others are evidence, and no proof.".into(),
        proved => format!("Of the verified claims, {proved} were checked on their whole domain; the others are evidence, and no proof."),
    }));
    (!sentences.is_empty()).then(|| sentences.join(" "))
}
