//! Aims cases at the places where claims go wrong, and that small and random cases miss: boundaries, poles, cases of
//! equality and thin sets. All of it is guesswork. Each guess goes through the plan, and is judged like any case.

mod descent;
mod equations;
mod landmarks;
mod lists;
mod nearby;
mod point;
mod quantities;
mod scan;
mod solve;
mod trial;
mod zeros;

pub use nearby::{estimate, simplest};

use super::{Budget, Evidence, Plan, Point, Runner, Sampler};
use algebra::{Deadline, Number};
use language::spec::ir::Kind;
use point::Line;
use quantities::{Purpose, Quantity, Targets};

/// How many cases the others are derived from.
const BASES: usize = 6;
/// The hunt may cost as much as this many small cases, if the search has cost that much.
const AIMED_CASES: u64 = 100;
/// One evaluation may cost this share of the budget, or this many times what a small case did.
const EVALUATION_SHARE: u64 = 12;
const EVALUATION_FACTOR: u64 = 4;

struct Hunt<'a, 'e> {
    plan: &'a Plan<'a>,
    targets: &'a Targets<'a>,
    runner: Runner<'a>,
    evidence: &'e mut Evidence,
    sampler: Sampler,
    /// The spending at which the present way of aiming stops.
    limit: u64,
    deadline: Option<Deadline>,
    /// What the shrinking of a failing case may cost.
    shrinking: u64,
    /// The equations among the hypotheses, each with the parameters that it can be solved for, the easiest first.
    equations: Vec<(&'a Quantity<'a>, Vec<usize>)>,
    /// The cases that others are derived from. They are in the domain, unless none is known that is.
    bases: Vec<Point>,
    /// Cases right at a zero or a landmark, from which a second may be reached.
    footholds: Vec<Point>,
    /// Where the boundary of a hypothesis was crossed: on which line, from which case, and at what value.
    crossings: Vec<(Line, Point, Number)>,
}

/// The hunt's own budget, given what the ordered cases cost.
fn share_for(plan: &Plan, targets: &Targets, evidence: &Evidence, budget: &Budget, spent: u64) -> u64 {
    let earned = if evidence.wants_more() { budget.starting } else { AIMED_CASES * evidence.typical_cost() };
    let whole = budget.aimed.max(earned.min(spent).min(budget.starting));
    // A false equation is false nearly everywhere, which leaves the hunt only its poles and special values.
    let has_thin_failures = targets.quantities.iter().any(|quantity| quantity.purpose <= Purpose::Apart);
    let is_equation = targets.quantities.iter().any(|quantity| quantity.purpose == Purpose::Equation);
    let has_lists = plan.free_steps().any(|step| matches!(step.domain.kind, Kind::Tuples(_)));
    if is_equation && !has_thin_failures && !evidence.wants_more() && !has_lists { whole / 4 } else { whole }
}

/// Adds aimed cases to the evidence. `spent` is what the ordered cases cost.
pub(super) fn hunt(plan: &Plan, evidence: &mut Evidence, budget: &Budget, spent: u64, seed: u64) {
    let targets = Targets::of(plan);
    let aimed = share_for(plan, &targets, evidence, budget, spent);
    let allowance = (EVALUATION_FACTOR * evidence.typical_cost()).clamp(aimed / EVALUATION_SHARE, aimed / 2);
    let budget = &Budget { aimed, large: allowance, ..*budget };
    let mut hunt = Hunt::new(plan, &targets, evidence, budget, seed);
    let ways = [
        Hunt::solve_equations,
        Hunt::try_zeros,
        Hunt::try_landmarks,
        Hunt::try_equal_and_scaled,
        Hunt::vary_lists,
        Hunt::scan,
        Hunt::descend,
        Hunt::try_corners,
        Hunt::walk_past_bounds,
    ];
    for (done, way) in ways.iter().enumerate() {
        // Most claims leave most ways with nothing to do, so each may take more than an even share.
        let left = budget.aimed.saturating_sub(hunt.runner.spent());
        hunt.limit = hunt.runner.spent() + left / (ways.len() - done).min(3) as u64;
        if left > 0 {
            way(&mut hunt);
        }
    }
    hunt.evidence.spent_aiming += hunt.runner.spent();
}

/// Tries cases of which only some values are given, each with the other values of several cases that hold.
pub(super) fn try_pins(plan: &Plan, evidence: &mut Evidence, pins: &[Point], budget: &Budget, seed: u64) {
    let targets = Targets::of(plan);
    let mut hunt = Hunt::new(plan, &targets, evidence, &Budget { large: budget.large / 4, ..*budget }, seed);
    hunt.limit = budget.starting;
    hunt.find_equations();
    hunt.limit = budget.large / 2;
    for base in hunt.bases.clone() {
        for pin in pins {
            let point = pin.iter().zip(&base).map(|(pinned, own)| pinned.clone().or(own.clone())).collect();
            hunt.try_point(&point, |parameter| pin[parameter].is_some());
            let held = point::coordinates(plan, pin);
            hunt.try_holding(&point, &held);
        }
    }
}

/// At most so many, evenly spread, with the last among them.
fn spread<T: Clone>(all: &[T], most: usize) -> Vec<T> {
    all.iter().rev().step_by(all.len().div_ceil(most).max(1)).cloned().collect()
}

impl<'a, 'e> Hunt<'a, 'e> {
    fn new(
        plan: &'a Plan<'a>,
        targets: &'a Targets<'a>,
        evidence: &'e mut Evidence,
        budget: &Budget,
        seed: u64,
    ) -> Self {
        let mut hunt = Self {
            plan,
            targets,
            runner: Runner::new(plan, budget.large, budget.deadline),
            evidence,
            sampler: Sampler::new(plan.claim, seed),
            limit: budget.aimed / 4,
            deadline: budget.deadline,
            shrinking: budget.starting / 4,
            equations: Vec::new(),
            bases: Vec::new(),
            footholds: Vec::new(),
            crossings: Vec::new(),
        };
        hunt.choose_bases();
        hunt
    }

    /// The very first cases are full of zeros, and later ones are costly, so those between serve best.
    fn choose_bases(&mut self) {
        let early = 3usize.saturating_pow(self.plan.free_steps().count() as u32).saturating_mul(BASES);
        let Evidence { small_cases, aimed_cases, .. } = &*self.evidence;
        let members: Vec<&Point> = small_cases.iter().take(early).chain(aimed_cases.iter().take(early)).collect();
        self.bases = spread(&members, BASES).into_iter().cloned().collect();
        if self.bases.is_empty() {
            self.bases = spread(&self.outsiders(early.min(200)), BASES);
        }
        // A case with no zero in it shows the most.
        let zeros = |point: &Point| point.iter().flatten().filter(|value| value.as_word() == Some(0)).count();
        self.bases.reverse();
        self.bases.sort_by_key(zeros);
    }
}
