//! Whether a work holds, in a few sentences and a count for each verdict.

use super::errata::{Errata, Tally};
use crate::documents::markup::{Escaped, Markup};
use crate::documents::paper::{Checked, Paper, Statement, Work};
use crate::sentences::counted;
use language::syntax::ast::Verdict;
use serde::Serialize;

#[derive(Serialize)]
pub(super) struct Summary {
    /// It has at most one number, which is the length of the first list below it.
    headline: Escaped,
    /// What else the author must hear of.
    findings: Vec<Escaped>,
    /// How the numbered statements fared.
    statements: Option<Escaped>,
    /// What the counts take in, and how far they can be trusted.
    details: Escaped,
    counts: Vec<Count>,
}

#[derive(Serialize)]
struct Count {
    verdict: Verdict,
    meaning: &'static str,
    claims: usize,
    /// How many of those rest on thin evidence.
    thin: usize,
    statements: usize,
}

fn count(statements: &[&Statement], is_counted: impl Fn(&Checked) -> bool) -> usize {
    statements.iter().flat_map(|statement| &statement.claims).filter(|claim| is_counted(claim)).count()
}

fn with_verdict(statements: &[&Statement], verdict: Verdict) -> usize {
    count(statements, |claim| claim.result.finding.verdict == verdict)
}

/// `1 claim is`, `2 claims are`.
fn subject(count: usize, noun: &str, [singular, plural]: [&str; 2]) -> String {
    format!("{} {}", counted(count as u64, noun), if count == 1 { singular } else { plural })
}

impl Summary {
    pub(super) fn new(paper: &Paper, work: &Work, errata: &Errata, markup: &dyn Markup) -> Self {
        let statements: Vec<&Statement> = work.statements.iter().map(|&at| &paper.statements[at]).collect();
        let meanings = [
            (Verdict::Verified, "held in every case tried"),
            (Verdict::Counterexampled, "false in some case"),
            (Verdict::Undefined, "has no value in some case"),
            (Verdict::Inconclusive, "could not be decided"),
        ];
        let counts = meanings.map(|(verdict, meaning)| Count {
            verdict,
            meaning,
            claims: with_verdict(&statements, verdict),
            thin: count(&statements, |claim| {
                claim.result.finding.verdict == verdict && claim.result.finding.thin.is_some()
            }),
            statements: statements.iter().filter(|statement| statement.result.verdict == Some(verdict)).count(),
        });
        let mut findings = findings(&statements, &errata.tally).into_iter();
        let headline = findings.next().unwrap_or_else(|| all_clear(&statements, &errata.tally));
        let errors = (!work.errors.is_empty())
            .then(|| format!("The check is incomplete: it met {}.", counted(work.errors.len() as u64, "error")));
        let others = findings.chain(errors).map(|sentence| markup.text(&sentence));
        Self {
            headline: markup.text(&headline),
            findings: missing(&errata.tally, markup).into_iter().chain(others).collect(),
            statements: numbered_statements(&statements).map(|sentence| markup.text(&sentence)),
            details: markup.text(&what_was_checked(&statements)),
            counts: counts.into(),
        }
    }
}

/// A sentence for each kind of finding but the missing hypotheses, the most serious first.
fn findings(statements: &[&Statement], tally: &Tally) -> Vec<String> {
    let slips = match (tally.slips, tally.corrected) {
        (1, 1) => "1 slip was found, and it has a correction.".into(),
        (all, corrected) if all == corrected => format!("{all} slips were found, and each has a correction."),
        (all, _) => format!("{} found.", subject(all, "fault", ["was", "were"])),
    };
    let undecided = with_verdict(statements, Verdict::Inconclusive).saturating_sub(tally.suspect);
    let all = [
        (tally.slips, slips),
        (tally.refuted, format!("{} refuted.", subject(tally.refuted, "conjecture", ["is", "are"]))),
        (tally.suspect, format!("{} false, with no certificate.", subject(tally.suspect, "claim", ["seems", "seem"]))),
        (undecided, format!("{} could not be decided.", counted(undecided as u64, "claim"))),
    ];
    all.into_iter().filter(|(count, _)| *count > 0).map(|(_, sentence)| sentence).collect()
}

fn all_clear(statements: &[&Statement], tally: &Tally) -> String {
    match count(statements, |_| true) {
        0 => "No claim was checked.".into(),
        _ if !tally.conditions.is_empty() => "No slip was found, but a hypothesis is missing.".into(),
        all if all > with_verdict(statements, Verdict::Verified) => "No slip was found in what is printed.".into(),
        1 => "The claim held in every case tried.".into(),
        all => format!("All {} held in every case tried.", counted(all as u64, "claim")),
    }
}

/// Names the condition that the most claims need, and counts the others.
fn missing(tally: &Tally, markup: &dyn Markup) -> Option<Escaped> {
    let ((condition, claims), others) = tally.conditions.split_first()?;
    let needed = markup.text(&subject(*claims, "formula", ["needs", "need"]));
    let more = match others.len() {
        0 => String::new(),
        more => format!("; {} missing too", subject(more, "other condition", ["is", "are"])),
    };
    Some(markup.fill("The hypothesis {} is left out, and {} it{}.", [condition.clone(), needed, markup.text(&more)]))
}

/// A referee's first question is about the theorems, whatever is wrong in the text around them.
fn numbered_statements(statements: &[&Statement]) -> Option<String> {
    let numbered: Vec<&&Statement> =
        statements.iter().filter(|each| each.result.number.is_some() && each.result.verdict.is_some()).collect();
    if numbered.len() < 2 {
        return None;
    }
    let holding: Vec<_> = numbered.iter().filter(|each| each.result.verdict == Some(Verdict::Verified)).collect();
    let is_conditional = |each: &Statement| {
        each.claims
            .iter()
            .any(|claim| !claim.result.in_proof && !claim.result.ours && !claim.result.finding.needs.is_empty())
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
    let proved = match holding.iter().filter(|each| each.result.is_proved()).count() {
        0 => String::new(),
        proved => format!(" Of these, {proved} {} proved for all parameters.", if proved == 1 { "is" } else { "are" }),
    };
    Some(format!("{share} {} numbered statements held in every case tried{proviso}.{proved}", numbered.len()))
}

fn what_was_checked(statements: &[&Statement]) -> String {
    let (all, verified) = (count(statements, |_| true), with_verdict(statements, Verdict::Verified));
    let mut sentences = Vec::new();
    let added = count(statements, |claim| !claim.is_printed());
    if added > 0 {
        sentences.push(format!(
            "Of the {} checked, {added} {}.",
            counted(all as u64, "claim"),
            if added == 1 { "is our own correction or test" } else { "are our own corrections or tests" }
        ));
    }
    let is_proved = |claim: &Checked| claim.result.finding.is_proved();
    sentences.extend((verified > 0).then(|| match count(statements, is_proved) {
        0 => "That a claim is verified is evidence, and no proof.".into(),
        proved if proved == verified => "Each verified claim is proved.".into(),
        proved => {
            format!("{} proved; for the others there is evidence.", subject(proved, "verified claim", ["is", "are"]))
        }
    }));
    sentences.join(" ")
}
