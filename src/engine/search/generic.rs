//! The generic cases of a search. They are all that a claim with `try generic` gets.

use super::evidence::{Case, Evidence, Outcome, Point};
use super::further::Origin;
use super::plan::{Plan, Step};
use super::scatter::{GenericCases, Grain};
use super::shrink::shrink;
use super::variety::FEW_CASES;
use super::{Budget, Leaf, Runner};
use language::builtins::Value;
use language::spec::ir::Set;

/// How many draws may be spent on each case that is wanted, since hypotheses exclude some.
const DRAWS: u64 = 30;
/// How often a case that goes wrong is tried again at other real values, and how many draws that may take.
const RETRIALS: usize = 8;
const RETRIAL_DRAWS: usize = 200;
/// How many small cases are tried for a witness that is easier to read.
const SMALL_DRAWS: u64 = 40;
/// Making a witness smaller may cost this share of the budget for the first cases.
const SHRINKING_SHARE: u64 = 16;

impl Step<'_> {
    /// Whether it has more than integers or the members of a list to choose from.
    pub(super) fn is_generic(&self) -> bool {
        let is_continuous = matches!(self.domain.base_set(), Some(Set::Rational | Set::Real | Set::Complex));
        self.is_free() && !self.has_own_list() && (is_continuous || self.domain.has_arbitrary_objects())
    }
}

impl Plan<'_> {
    /// Whether it is searched at generic points alone.
    pub fn is_generic(&self) -> bool {
        self.claim.is_generic && self.steps.iter().any(Step::is_generic)
    }

    /// Whether its small cases are mostly too special to show a slip.
    pub(super) fn wants_generic_cases(&self) -> bool {
        let is_rich = |step: &Step| step.domain.has_arbitrary_objects() || step.domain.as_matrices().is_some();
        self.solves_equations() || self.free_steps().any(is_rich)
    }
}

/// The first generic cases of a runner's plan that its budget reaches, not yet judged.
pub fn generic_cases(runner: &mut Runner, count: usize, seed: u64, limit: u64) -> Vec<Point> {
    let (mut cases, mut found) = (GenericCases::new(runner.plan, seed), Vec::new());
    for _ in 0..DRAWS * count as u64 {
        if found.len() == count || runner.spent() > limit {
            break;
        }
        let leaf = cases.next(runner, Grain::Generic, None);
        found.extend(leaf.map(|leaf| runner.values(&leaf)));
    }
    found
}

pub(super) fn try_generic_cases(runner: &mut Runner, evidence: &mut Evidence, budget: &Budget, seed: u64) {
    let (mut cases, start) = (GenericCases::new(runner.plan, seed), runner.spent());
    let (is_generic, mut undecided) = (runner.plan.is_generic(), None);
    runner.allowance = if is_generic { budget.starting.max(budget.large / 8) } else { budget.starting / 2 };
    for _ in 0..DRAWS * budget.generic {
        let limit = if evidence.random.decided < FEW_CASES { budget.starting } else { 2 * budget.open };
        if evidence.random.decided >= budget.generic
            || runner.spent() - start > limit
            || evidence.is_answered()
            || runner.machine.work.timed_out()
        {
            break;
        }
        let Some(leaf) = cases.next(runner, Grain::Generic, None) else { continue };
        if !is_generic {
            evidence.weigh(runner, &leaf, Origin::Random, budget.starting / 4);
            continue;
        }
        let (outcome, marks) = runner.judge(&leaf);
        let is_against =
            matches!(outcome, Outcome::Fails | Outcome::Undefined(_) | Outcome::Suspect | Outcome::Misuse(_));
        if is_against && evidence.is_new(&outcome) {
            let Some(case) = confirmed(runner.case(&leaf, outcome.clone()), &mut cases, runner) else { continue };
            let limit = runner.spent() + if evidence.stops_at_first { 0 } else { budget.starting / SHRINKING_SHARE };
            evidence.keep(smaller(case, &mut cases, runner, limit));
            evidence.random.count(&outcome, marks);
            continue;
        }
        if !outcome.is_decided() && !is_against {
            undecided.get_or_insert_with(|| runner.case(&leaf, outcome.clone()));
        }
        evidence.note(runner, &leaf, (&outcome, marks), Origin::Random);
    }
    // No ordered search has looked at the cases that were skipped, so they must not be the greater part.
    let tally = evidence.random;
    if let Some(case) = undecided.filter(|_| tally.undecided > tally.decided || tally.decided == 0) {
        evidence.keep(case);
    }
}

fn alike(runner: &mut Runner, leaf: &Leaf, case: &Case) -> Option<Case> {
    let (outcome, _) = runner.judge(leaf);
    outcome.is_like(&case.outcome).then(|| runner.case(leaf, outcome))
}

/// The case, if it is no coincidence of its real values: it goes wrong in the same way at others.
fn confirmed(case: Case, cases: &mut GenericCases, runner: &mut Runner) -> Option<Case> {
    let mut retrials = 0;
    for _ in 0..RETRIAL_DRAWS {
        let Some(leaf) = cases.next(runner, Grain::Fine, Some(&case.values)) else { continue };
        if alike(runner, &leaf, &case).is_some() {
            return Some(case);
        }
        retrials += 1;
        if retrials == RETRIALS || runner.machine.work.timed_out() {
            break;
        }
    }
    None
}

/// A case that goes wrong in the same way, with values that a reader can check by hand.
fn smaller(case: Case, cases: &mut GenericCases, runner: &mut Runner, limit: u64) -> Case {
    for turn in 0..SMALL_DRAWS {
        if runner.spent() >= limit {
            return case;
        }
        let leaf = cases.next(runner, Grain::Small(turn / 5), None);
        if let Some(small) =
            leaf.and_then(|leaf| alike(runner, &leaf, &case)).filter(|small| !small.is_special(runner.plan))
        {
            return shrink(small, runner, limit);
        }
    }
    shrink(case, runner, limit)
}

impl Case {
    /// Whether one of its real parameters is 0, or two of them are equal.
    pub(super) fn is_special(&self, plan: &Plan) -> bool {
        let numbers = plan.free_steps().filter(|step| step.domain.is_continuum());
        let numbers: Vec<_> = numbers.filter_map(|step| self.values[step.parameter].as_ref()).collect();
        let is_special = |(place, number): (usize, &&Value)| {
            number.as_word() == Some(0) || numbers[..place].iter().any(|earlier| earlier.is_identical(number))
        };
        numbers.iter().enumerate().any(is_special)
    }
}
