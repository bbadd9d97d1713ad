//! Takes the steps whose parameters are solved for.

use super::axis::{Axis, Values};
use super::plan::{Plan, Step};
use super::runner::{Leaf, Runner};
use algebra::{Equality, Marks};
use language::builtins::{Truth, Value};
use language::spec::ir::{Expr, Kind};

impl Plan<'_> {
    pub fn solves_equations(&self) -> bool {
        self.steps.iter().any(|step| step.system.is_some())
    }

    /// Whether a hypothesis that computes no parameter asks for an equation.
    pub(super) fn has_equations(&self) -> bool {
        self.solves_equations()
            || self.conditions.iter().any(|condition| match &condition.expr.kind {
                Kind::Compare(comparison) => condition.wanted && comparison.equations().next().is_some(),
                _ => false,
            })
    }
}

impl Runner<'_> {
    /// As `descend_to`, but the parameters that are solved for move to where their equations hold.
    pub(super) fn descend_near(&mut self, values: &[Option<Value>]) -> Option<Leaf> {
        self.descend(|runner, leaf| match (&runner.plan.steps[leaf.steps], &values[runner.next_parameter(leaf)]) {
            (Step { system: Some(_), .. }, Some(value)) => runner.take_near(leaf, value.clone(), 0),
            _ => runner.take_given(leaf, values),
        })
    }

    /// Puts the solutions first in the axis of the next step, if that is a number to solve for.
    pub(super) fn with_roots(&mut self, leaf: &Leaf, axis: Axis) -> Axis {
        let step = &self.plan.steps[leaf.steps];
        let Some(system) = step.system.as_ref().filter(|_| step.domain.is_continuum()) else { return axis };
        match self.attempt(&mut Marks::default(), |machine| system.roots(machine)) {
            Ok(Some(roots)) => Axis::after_roots(roots, axis),
            _ => axis,
        }
    }

    /// The solutions for the next step that are nearest to a proposal, if it has equations and they can be solved.
    fn solutions(&mut self, leaf: &Leaf, proposal: &Value) -> Option<Vec<Value>> {
        let system = self.plan.steps[leaf.steps].system.as_ref()?;
        self.attempt(&mut Marks::default(), |machine| system.solutions(proposal, machine)).ok()
    }

    /// Takes the next step with a value that the solver gave.
    pub(super) fn take_solution(&mut self, leaf: &Leaf, solution: Value) -> Option<Leaf> {
        let leaf = if solution.reads_back() { leaf.clone() } else { leaf.with_next_enclosed() };
        self.take_if_member(&leaf, solution)
    }

    /// Takes the first solution that the case admits, from place `turn` of them on.
    fn take_any(&mut self, leaf: &Leaf, solutions: &[Value], turn: u64) -> Option<Leaf> {
        let skipped = (turn % solutions.len().max(1) as u64) as usize;
        let mut rotated = solutions[skipped..].iter().chain(&solutions[..skipped]);
        rotated.find_map(|solution| self.take_solution(leaf, solution.clone()))
    }

    /// Takes the next step with a solution near a value, or else with that value. `turn` chooses among several.
    pub(super) fn take_near(&mut self, leaf: &Leaf, value: Value, turn: u64) -> Option<Leaf> {
        match self.solutions(leaf, &value).filter(|solutions| !solutions.is_empty()) {
            Some(solutions) => self.take_any(leaf, &solutions, turn),
            None => self.take_if_member(leaf, value),
        }
    }

    /// Takes the next step with a value that was drawn from its axis, unless it has solutions to prefer.
    pub(super) fn take_drawn(&mut self, leaf: &Leaf, axis: &Axis, value: Value, turn: u64) -> Option<Leaf> {
        match &axis.0 {
            Values::Solved(solved) if !solved.roots.is_empty() => self.take_any(leaf, &solved.roots, turn),
            _ if self.plan.steps[leaf.steps].domain.is_continuum() => self.take_if_member(leaf, value),
            _ => self.take_near(leaf, value, turn),
        }
    }

    /// The solution for the next step that an enclosed value came from. Only the solver can vouch for such a value.
    pub(super) fn solution_like(&mut self, leaf: &Leaf, value: &Value) -> Option<Value> {
        let step = &self.plan.steps[leaf.steps];
        let solutions = match step.system.as_ref()? {
            system if step.domain.is_continuum() => {
                self.attempt(&mut Marks::default(), |machine| system.roots(machine)).ok()??
            }
            _ => self.solutions(leaf, value)?,
        };
        solutions.into_iter().filter(|solution| !solution.reads_back()).find(|solution| {
            let agrees = self.attempt(&mut Marks::default(), |machine| solution.equate(value, &mut machine.work));
            matches!(value, Value::Function(_)) || agrees.is_ok_and(|equality| equality != Equality::Unequal)
        })
    }

    /// Accepts an equation that enclosures only support, if the case was solved from it. Unless it holds by
    /// construction, the case is then noted as approximate.
    #[inline]
    pub(super) fn accept_solved(&self, hypothesis: &Expr, truth: Truth, leaf: &mut Leaf) -> Truth {
        if truth != Truth::Supported {
            return truth;
        }
        let solved = self.plan.steps.iter().enumerate().filter(|(place, _)| leaf.is_enclosed_at(*place));
        let mut systems = solved.filter_map(|(_, step)| step.system.as_ref());
        let Some(system) = systems.find(|system| system.has_equation_from(hypothesis)) else { return truth };
        leaf.is_approximate |= !system.is_one_equation();
        Truth::True
    }
}
