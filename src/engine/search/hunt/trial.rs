//! What each way of aiming stands on: the reading of a quantity, and the trying of a case within the budget.

use super::Hunt;
use super::nearby::{estimate, neighbours};
use super::point::{Coordinate, Line, coordinates};
use super::quantities::{Purpose, Quantity};
use super::solve::{Constraint, bind, complete};
use crate::eval::Machine;
use crate::search::further::Origin;
use crate::search::{Leaf, Point};
use algebra::{Answer, Marks, Number, Work};
use language::builtins::Value;

/// Bits enough to tell the sign of a difference, where a few digits cancel.
const READING_PRECISION: u64 = 128;
/// How many of its first values a parameter is offered when its own no longer fits.
const SUBSTITUTES: u64 = 4;
/// Each further one doubles the work of solving them.
const MOST_CONSTRAINTS: usize = 3;

/// The size of a quantity at a point.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub(super) value: f64,
    /// The sum of the sizes of its sides.
    pub(super) scale: f64,
}

impl<'a> Hunt<'a, '_> {
    /// Whether the present way of aiming is to stop.
    pub(super) fn is_over(&self) -> bool {
        self.runner.spent() > self.limit || self.runner.machine.work.timed_out() || self.evidence.is_answered()
    }

    /// Works something out to guide the hunt. A failure only means that it offers no guidance.
    pub(super) fn consult<T>(&mut self, task: impl FnMut(&mut Machine<'a>) -> Answer<T>) -> Option<T> {
        if self.is_over() {
            return None;
        }
        let precision = std::mem::replace(&mut self.runner.machine.work.precision, READING_PRECISION);
        let answer = self.runner.attempt(&mut Marks::default(), task);
        self.runner.machine.work.precision = precision;
        answer.ok()
    }

    pub(super) fn compute<T>(&mut self, mut task: impl FnMut(&mut Work) -> Answer<T>) -> Option<T> {
        self.consult(|machine| task(&mut machine.work))
    }

    /// The point need not be in the domain. A quantity that is not real reads as its distance from zero.
    pub(super) fn read(&mut self, quantity: &Quantity, point: &Point) -> Option<Reading> {
        let plan = self.plan;
        let reading = self.consult(|machine| {
            bind(plan, point, machine)?;
            let ([left, right], work) = (quantity.sides(machine)?, &mut machine.work);
            let size = |[re, im]: [f64; 2]| re.abs() + im.abs();
            let difference = estimate(&left.sub(&right, work)?, work)?;
            let value = if difference[1] == 0.0 { difference[0] } else { size(difference) };
            Ok(Reading { value, scale: size(estimate(&left, work)?) + size(estimate(&right, work)?) })
        });
        reading.filter(|reading| reading.value.is_finite())
    }

    /// Each equation that can be solved, with a coordinate of its own that is not among the `held` ones.
    pub(super) fn constraints(&self, point: &Point, held: &[Coordinate]) -> Vec<Constraint<'a>> {
        let mut constraints: Vec<Constraint> = Vec::new();
        let all = if self.equations.is_empty() { Vec::new() } else { coordinates(self.plan, point) };
        for (quantity, solvable) in self.equations.iter().take(MOST_CONSTRAINTS) {
            let is_spare = |each: &&Coordinate| {
                !held.contains(each) && constraints.iter().all(|constraint| constraint.1 != **each)
            };
            let of = |parameter: &usize| all.iter().rev().filter(is_spare).find(|each| each.parameter == *parameter);
            let unknown = solvable.iter().find_map(of).cloned();
            constraints.extend(unknown.map(|unknown| (*quantity, unknown)));
        }
        constraints
    }

    /// The ways of making a point meet the equations among the hypotheses.
    pub(super) fn completions(&mut self, point: &Point, held: &[Coordinate]) -> Vec<Point> {
        let (plan, constraints) = (self.plan, self.constraints(point, held));
        self.consult(|machine| complete(plan, &constraints, point, machine)).unwrap_or_default()
    }

    /// Tries the cases nearest to a point that leave its `held` coordinates alone. Gives one that is in the domain.
    pub(super) fn try_holding(&mut self, point: &Point, held: &[Coordinate]) -> Option<Point> {
        let is_held = |parameter: usize| held.iter().any(|each| each.parameter == parameter);
        let completions = self.completions(point, held);
        completions.iter().filter_map(|point| self.try_point(point, is_held)).reduce(|first, _| first)
    }

    /// Tries the case at `t` on a line, and those beside it.
    pub(super) fn try_around(&mut self, t: &Number, line: &Line, base: &Point) {
        for (place, t) in self.compute(|work| neighbours(t, line.set(), work)).into_iter().flatten().enumerate() {
            let member = self.try_at(&t, line, base);
            self.footholds.extend(member.filter(|_| place == 0));
        }
    }

    pub(super) fn try_at(&mut self, t: &Number, line: &Line, base: &Point) -> Option<Point> {
        let point = self.compute(|work| line.at(t, base, work))?;
        self.try_holding(&point, &line.coordinates())
    }

    /// A parameter that is not held gives way to one of its first values if its own does not fit.
    pub(super) fn try_point(&mut self, point: &Point, is_held: impl Fn(usize) -> bool) -> Option<Point> {
        let leaf = self.reach(point, is_held)?;
        let case = self.runner.values(&leaf);
        self.evidence.weigh(&mut self.runner, &leaf, Origin::Aimed, self.shrinking);
        Some(case).filter(|_| !leaf.has_failed())
    }

    /// Goes through the plan to a case, without judging it.
    pub(super) fn reach(&mut self, point: &Point, is_held: impl Fn(usize) -> bool) -> Option<Leaf> {
        self.compute(|work| work.charge(100 * point.len() as u64))?;
        let plan = self.plan;
        self.runner.descend(|runner, leaf| {
            let step = &plan.steps[leaf.steps];
            let own = point[step.parameter].clone().filter(Value::reads_back);
            own.and_then(|value| runner.take_if_member(leaf, value)).or_else(|| {
                let places = 0..if is_held(step.parameter) { 0 } else { SUBSTITUTES };
                places.into_iter().find_map(|place| runner.descend_at(leaf, place))
            })
        })
    }

    pub(super) fn quantities(&self, purposes: &'static [Purpose]) -> impl Iterator<Item = &'a Quantity<'a>> + use<'a> {
        self.targets.quantities.iter().filter(|quantity| purposes.contains(&quantity.purpose))
    }

    /// The coordinates of a point that move a quantity, if only by way of a constraint.
    pub(super) fn variables(&self, quantity: &Quantity, point: &Point) -> Vec<Coordinate> {
        let constrained = self
            .equations
            .iter()
            .map(|(constraint, _)| constraint.parameters)
            .filter(|constrained| constrained.meets(quantity.parameters));
        let parameters = constrained.fold(quantity.parameters, |all, constrained| all.with(constrained));
        coordinates(self.plan, point).into_iter().filter(|each| parameters.contains(each.parameter)).collect()
    }
}
