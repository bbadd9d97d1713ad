//! The generic cases of a search. They are all that a claim with `try generic` gets.

use super::evidence::{Case, Evidence, Outcome, Point};
use super::further::Origin;
use super::plan::{Plan, Step};
use super::scatter::{GenericCases, Grain};
use super::shrink::shrink;
use super::variety::FEW_CASES;
use super::{Budget, Leaf, Runner};
use algebra::{Equality, Number, Work};
use language::builtins::Value;
use language::spec::ir::{Set, Slots};

/// How many draws may be spent on each case that is wanted, since hypotheses exclude some.
const DRAWS: u64 = 30;
/// How often a case that goes wrong is tried again at other real values, and how many draws that may take.
const RETRIALS: usize = 12;
const RETRIAL_DRAWS: usize = 200;
/// How many small cases are tried for a witness that is easier to read.
const SMALL_DRAWS: u64 = 40;
/// Making a witness smaller may cost this share of the budget for the first cases.
const SHRINKING_SHARE: u64 = 16;
/// How many other parameters an equation is also solved for, and what one such solution may cost.
const MOST_OTHER_PLANS: usize = 3;
const SOLVING: u64 = 10_000_000;
/// The budget for comparing the values of one case with one another.
const COMPARING: u64 = 200_000;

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

/// Draws generic cases from a plan, and in turn from the plans that solve its equations for other parameters.
struct Draws<'a> {
    own: GenericCases,
    others: Vec<(GenericCases, Runner<'a>)>,
    turns: usize,
}

impl<'a> Draws<'a> {
    fn new(runner: &Runner, other_plans: &'a [Plan<'a>], seed: u64) -> Self {
        let other = |(place, plan)| {
            (GenericCases::new(plan, seed.wrapping_add(place)), Runner::new(plan, runner.allowance.min(SOLVING), None))
        };
        Self {
            own: GenericCases::new(runner.plan, seed),
            others: (1..).zip(other_plans).map(other).collect(),
            turns: 0,
        }
    }

    /// Takes the runner to the next case. Integers and members of lists keep any `pinned` values.
    fn next(&mut self, runner: &mut Runner, grain: Grain, pinned: Option<&Point>) -> Option<Leaf> {
        self.turns += 1;
        let place = self.turns % (self.others.len() + 1);
        let Some((cases, other)) = self.others.get_mut(place) else { return self.own.next(runner, grain, pinned) };
        let spent = other.spent();
        let point = cases.next(other, grain, pinned).map(|leaf| other.values(&leaf));
        runner.machine.work.allow(other.spent() - spent);
        runner.machine.work.charge(other.spent() - spent).ok()?;
        // Only the plan that found an enclosed solution can vouch for it.
        let is_exact = |point: &Point| {
            runner.plan.free_steps().all(|step| point[step.parameter].as_ref().is_some_and(Value::reads_back))
        };
        runner.descend_to(&point.filter(is_exact)?)
    }
}

/// The plans that reach the other factors of an equation such as `x y = 0`.
fn other_plans<'a>(plan: &Plan<'a>) -> Vec<Plan<'a>> {
    let systems = plan.steps.iter().filter_map(|step| step.system.as_ref());
    let of_factors = systems.fold(Slots::NONE, |all, system| all.with(system.parameters_of_factors()));
    let unsolved = plan.free_steps().filter(|step| step.system.is_none() && of_factors.contains(step.parameter));
    let solving_for = |step: &Step| {
        let is_solved = |other: &Step| other.parameter == step.parameter && other.system.is_some();
        Some(plan.preferring(step.parameter)).filter(|other| other.steps.iter().any(is_solved))
    };
    unsolved.filter_map(solving_for).take(MOST_OTHER_PLANS).collect()
}

/// The first generic cases of a runner's plan that its budget reaches, not yet judged.
pub fn generic_cases(runner: &mut Runner, count: usize, seed: u64, limit: u64) -> Vec<Point> {
    let plans = other_plans(runner.plan);
    let (mut draws, mut found) = (Draws::new(runner, &plans, seed), Vec::new());
    for _ in 0..DRAWS * count as u64 {
        if found.len() == count || runner.spent() > limit {
            break;
        }
        let leaf = draws.next(runner, Grain::Generic, None);
        found.extend(leaf.map(|leaf| runner.values(&leaf)));
    }
    let coincidences: Vec<usize> = found.iter().map(|point| coincidences(runner.plan, point)).collect();
    let least = coincidences.iter().min().copied();
    found.into_iter().zip(coincidences).filter(|each| Some(each.1) == least).map(|each| each.0).collect()
}

pub(super) fn try_generic_cases(runner: &mut Runner, evidence: &mut Evidence, budget: &Budget, seed: u64) {
    let (is_generic, start, mut undecided) = (runner.plan.is_generic(), runner.spent(), None);
    runner.allowance = if is_generic { budget.starting.max(budget.large / 8) } else { budget.starting / 2 };
    let plans = other_plans(runner.plan);
    let mut draws = Draws::new(runner, &plans, seed);
    for _ in 0..DRAWS.saturating_mul(budget.generic) {
        let is_asked_for = is_generic && runner.plan.claim.samples.is_some();
        let limit = match evidence.random.decided < FEW_CASES {
            _ if is_asked_for => budget.starting.max(budget.random),
            true => budget.starting,
            false => 2 * budget.open,
        };
        if evidence.random.decided >= budget.generic
            || runner.spent() - start > limit
            || evidence.is_answered()
            || runner.machine.work.timed_out()
        {
            break;
        }
        let Some(leaf) = draws.next(runner, Grain::Generic, None) else { continue };
        if !is_generic {
            evidence.weigh(runner, &leaf, Origin::Random, budget.starting / 4);
            continue;
        }
        let (outcome, marks) = runner.judge(&leaf);
        let is_against =
            matches!(outcome, Outcome::Fails | Outcome::Undefined(_) | Outcome::Suspect | Outcome::Misuse(_));
        if is_against && evidence.is_new(&outcome) {
            let case = runner.case(&leaf, outcome.clone());
            if is_confirmed(&case, &mut draws, runner) {
                let share = if evidence.stops_at_first { 0 } else { budget.starting / SHRINKING_SHARE };
                evidence.keep(smaller(case, &mut draws, runner, runner.spent() + share));
                evidence.random.count(&outcome, marks);
            }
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

/// How special a point is: how many of its real parameters are 0, or have the size of an earlier one.
pub(super) fn coincidences(plan: &Plan, point: &Point) -> usize {
    let work = &mut Work::new(COMPARING, None);
    let numbers = plan.steps.iter().filter(|step| step.domain.is_continuum());
    let numbers = numbers.filter_map(|step| point[step.parameter].as_ref()?.number().ok());
    let mut sizes = vec![Number::ZERO];
    sizes.extend(numbers.filter_map(|number| {
        if number.as_rational().is_some() { number.abs(work).ok() } else { Some(number.clone()) }
    }));
    let mut repeats = |place: usize| {
        sizes[..place]
            .iter()
            .any(|earlier| earlier.equate(&sizes[place], work).is_ok_and(|found| found != Equality::Unequal))
    };
    (1..sizes.len()).filter(|&place| repeats(place)).count()
}

/// Whether a case goes wrong in the same way at other real values, and is no more special than the hypotheses make it.
fn is_confirmed(case: &Case, draws: &mut Draws, runner: &mut Runner) -> bool {
    let (own, mut retrials, mut recurs) = (coincidences(runner.plan, &case.values), 0, false);
    for _ in 0..RETRIAL_DRAWS {
        if retrials == RETRIALS || recurs && own == 0 || runner.machine.work.timed_out() {
            break;
        }
        let Some(leaf) = draws.next(runner, Grain::Fine, Some(&case.values)) else { continue };
        if coincidences(runner.plan, &runner.values(&leaf)) < own {
            return false;
        }
        recurs = recurs || runner.judge(&leaf).0.is_like(&case.outcome);
        retrials += 1;
    }
    recurs
}

/// A case that goes wrong in the same way and is no more special, with values that a reader can check by hand.
fn smaller(case: Case, draws: &mut Draws, runner: &mut Runner, limit: u64) -> Case {
    let own = coincidences(runner.plan, &case.values);
    for turn in 0..SMALL_DRAWS {
        if runner.spent() >= limit {
            return case;
        }
        let Some(leaf) = draws.next(runner, Grain::Small(turn / 5), None) else { continue };
        if coincidences(runner.plan, &runner.values(&leaf)) <= own
            && let (outcome, _) = runner.judge(&leaf)
            && outcome.is_like(&case.outcome)
        {
            return shrink(runner.case(&leaf, outcome), runner, limit);
        }
    }
    shrink(case, runner, limit)
}
