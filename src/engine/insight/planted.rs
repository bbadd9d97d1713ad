//! Plants typos in a verified claim, and counts how many its own cases catch.

use super::edits::{GUESS, edits_of, variables_of};
use super::equivalence::follows_from;
use super::subject::{LONGEST_TEXT, Subject, outcome_at};
use crate::search::{Evidence, MILLION, Outcome, Plan, Point, Sampler};
use language::results::Planted;
use language::spec::Claim;

const SAMPLE_SIZE: u64 = 12;
/// Most typos are caught among the first exhaustive cases, and most of the rest by the first random ones.
const FIRST_CASES: usize = 32;
/// The work for all the typos of a claim. Twice the cost of its search, up to `SEARCH_COUNTED`, is added to that.
const BUDGET: u64 = 60 * MILLION;
const SEARCH_COUNTED: u64 = 500 * MILLION;
/// The most work for one typo, which also gets no more than the search itself cost.
const TYPO_BUDGET: u64 = 12 * MILLION;
/// One case may cost this many times what the claim's own did, within these bounds.
const CASE_FACTOR: u64 = 12;
const CASE_BOUNDS: [u64; 2] = [2 * MILLION, 300 * MILLION];

enum Fate {
    Caught,
    Survives,
    /// The typo makes no sense, as when it puts a list for a number.
    Invalid,
    /// None of its cases could be worked out within the budget.
    OutOfReach,
}

pub(super) fn plant(subject: &Subject, evidence: &Evidence) -> Planted {
    let claim = &subject.claim;
    let mut planted = Planted::default();
    if claim.text.len() > LONGEST_TEXT {
        return planted;
    }
    let mut edits = edits_of(&claim.proposition, (&claim.text, 0), &claim.program, variables_of(claim));
    edits.retain(|edit| edit.size < GUESS);
    let (early, late) = evidence.small_cases.split_at(evidence.small_cases.len().min(FIRST_CASES));
    let cases: Vec<(&Point, bool)> =
        [(early, true), (&evidence.random_cases, false), (&evidence.aimed_cases, false), (late, true)]
            .into_iter()
            .flat_map(|(cases, is_exhaustive)| cases.iter().map(move |case| (case, is_exhaustive)))
            .collect();
    let mut sampler = Sampler::new(claim, subject.settings.seed);
    let limit = subject.limit(BUDGET).saturating_add(evidence.spent.min(subject.scaled(SEARCH_COUNTED)) * 2);
    while planted.tried < SAMPLE_SIZE && !edits.is_empty() && subject.is_within(limit) {
        let text = edits.swap_remove(sampler.below(edits.len() as u64) as usize).apply(&claim.text);
        let Some(typo) = subject.variant(&text) else { continue };
        if follows_from(&typo.proposition, &claim.proposition, &claim.program) {
            continue;
        }
        let proposition = text[..text.len() - subject.clauses().len()].to_owned();
        match fate(subject, &typo, &cases, evidence) {
            Fate::Caught => planted.caught_typos.push(proposition),
            Fate::Survives => planted.survivors.push(proposition),
            Fate::Invalid => continue,
            Fate::OutOfReach => {
                planted.out_of_reach += 1;
                continue;
            }
        }
        planted.tried += 1;
    }
    Planted { caught: planted.caught_typos.len() as u64, ..planted }
}

/// A typo is caught if a case would keep the claim from being verified. One that outlasts the budget survives.
fn fate(subject: &Subject, typo: &Claim, cases: &[(&Point, bool)], evidence: &Evidence) -> Fate {
    let usual = evidence.spent / (evidence.exhaustive.decided + evidence.random.decided).max(1);
    let [least, most] = CASE_BOUNDS.map(|bound| subject.scaled(bound));
    let allowance = (CASE_FACTOR * usual).clamp(least, most);
    let limit = evidence.spent.min(subject.scaled(TYPO_BUDGET)).max(2 * allowance);
    subject.with_runner(&Plan::new(typo), allowance, |runner| {
        let mut has_held = false;
        for (case, is_exhaustive) in cases {
            match outcome_at(runner, case) {
                Some(Outcome::Fails | Outcome::Suspect | Outcome::Undefined(_)) => return Fate::Caught,
                Some(Outcome::Undecided(_)) if *is_exhaustive => return Fate::Caught,
                Some(Outcome::Misuse(_)) => return Fate::Invalid,
                outcome => has_held |= outcome.is_some_and(|outcome| outcome.is_true()),
            }
            if runner.spent() > limit {
                break;
            }
        }
        if has_held { Fate::Survives } else { Fate::OutOfReach }
    })
}
