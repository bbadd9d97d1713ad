//! Takes a plan's steps on a machine, and judges the case that they lead to.

use super::axis::{Axis, Pick};
use super::evidence::{Case, Outcome};
use super::plan::{Plan, Source, Step};
use crate::eval::Machine;
use algebra::{Answer, BASE_PRECISION, Deadline, Failure, FailureKind, Marks, Work};
use language::builtins::{Truth, Value};
use language::spec::ir::*;

/// The price of a case beside what is evaluated in it.
const CASE_COST: u64 = 30;

/// What is known of a case, or of the beginning that several share, before its proposition is evaluated.
#[derive(Clone, Default)]
pub struct Leaf {
    /// How many steps have been taken. Fewer than all only if a range or a computed value has no value.
    pub(super) steps: usize,
    marks: Marks,
    /// The first hypothesis, range or computed value that has no value.
    failure: Option<Failure>,
    /// A bit for each of the first steps whose value is an enclosure of a solution of its equations.
    enclosed_solutions: u32,
    /// Whether an equation among the hypotheses is only known to hold to many digits.
    pub(super) is_approximate: bool,
}

impl Leaf {
    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    pub(super) fn with_next_enclosed(&self) -> Self {
        let next = 1u32.checked_shl(self.steps as u32).unwrap_or(0);
        Self { enclosed_solutions: self.enclosed_solutions | next, ..self.clone() }
    }

    pub(super) fn is_enclosed_at(&self, step: usize) -> bool {
        self.enclosed_solutions.checked_shr(step as u32).is_some_and(|later| later & 1 == 1)
    }

    /// A leaf from which to open a step that depends on no earlier one.
    pub(super) fn after(steps: usize) -> Self {
        Self { steps, ..Self::default() }
    }
}

/// What the next step offers.
pub enum Opened {
    Axis(Axis, Leaf),
    /// The step cannot be taken, so the case ends here.
    Broken(Leaf),
    Excluded,
}

pub struct Runner<'a> {
    pub plan: &'a Plan<'a>,
    pub machine: Machine<'a>,
    /// What one evaluation may cost.
    pub allowance: u64,
    /// What the exclusion of cases has rested on.
    pub(super) exclusion_marks: Marks,
}

impl<'a> Runner<'a> {
    pub fn new(plan: &'a Plan<'a>, allowance: u64, deadline: Option<Deadline>) -> Self {
        let mut machine = Machine::new(&plan.claim.program, Work::new(allowance, deadline));
        for step in &plan.steps {
            match step.domain.kind {
                Kind::Set(Set::Formal) => machine.parameters[step.parameter] = machine.indeterminate(&plan.name(step)),
                Kind::Set(Set::Series { through, at_infinity }) => {
                    machine.bind_series(step.parameter, through, at_infinity)
                }
                _ => {}
            }
        }
        Self { plan, machine, allowance, exclusion_marks: Marks::NONE }
    }

    pub fn spent(&self) -> u64 {
        self.machine.work.spent()
    }

    /// Evaluates something with a fresh allowance, and adds what it rests on to `marks`.
    #[inline]
    pub fn attempt<T>(&mut self, marks: &mut Marks, task: impl FnMut(&mut Machine<'a>) -> Answer<T>) -> Answer<T> {
        self.machine.work.allow(self.allowance);
        self.machine.work.marks = Marks::NONE;
        let answer = self.machine.settle(task);
        *marks |= self.machine.work.marks;
        answer
    }

    /// `None` if one of these conditions excludes the case. After one with no value, the rest are not read.
    #[inline]
    fn read(&mut self, conditions: impl Iterator<Item = usize>, mut leaf: Leaf) -> Option<Leaf> {
        if leaf.failure.is_some() {
            return Some(leaf);
        }
        for place in conditions {
            let condition = self.plan.conditions[place];
            let truth = self.attempt(&mut leaf.marks, |machine| machine.truth(condition.expr));
            match truth.and_then(|truth| self.accept_solved(condition.expr, truth, &mut leaf).decided()) {
                Ok(holds) if holds == condition.wanted => {}
                Ok(_) => return self.exclude(&leaf),
                Err(failure) => return Some(Leaf { failure: Some(failure), ..leaf }),
            }
        }
        Some(leaf)
    }

    fn exclude(&mut self, leaf: &Leaf) -> Option<Leaf> {
        self.exclusion_marks |= leaf.marks;
        None
    }

    pub fn start(&mut self) -> Option<Leaf> {
        self.read(self.plan.first_read.clone(), Leaf::default())
    }

    /// The values of the next step. `heed_try` is for exhaustive cases.
    pub fn open(&mut self, leaf: &Leaf, heed_try: bool) -> Opened {
        let (step, mut leaf) = (&self.plan.steps[leaf.steps], leaf.clone());
        let name = &self.plan.claim.parameter(step.parameter).name;
        // A case whose hypothesis has no value is undefined, whatever the later hypotheses would have said.
        let has_failed = leaf.has_failed();
        let axis = self.attempt(&mut leaf.marks, |machine| match &step.source {
            _ if let Err(failure) = machine.work.charge(150) => Err(failure),
            Source::Formal => formal_value(step, name, machine).map(Axis::single),
            Source::Computed(value, _) => {
                let value = machine.eval(value)?;
                Ok(if machine.is_member(&value, step.domain)?.decided()? { Axis::single(value) } else { Axis::EMPTY })
            }
            Source::Free { tried: Some(range), .. } if heed_try => Axis::open(range, &[], machine),
            Source::Free { .. } if has_failed => Axis::open(step.domain, &[], machine),
            Source::Free { listed: Some(list), .. } => Axis::open(list, &[], machine),
            Source::Free { bounds, .. } => Axis::open(step.domain, bounds, machine),
        });
        let has_fixed_domain = || language::spec::uses(step.domain, &self.plan.claim.program).parameters.is_empty();
        match axis {
            Ok(axis) if axis.len() == Some(0) && has_failed && !step.is_free() && has_fixed_domain() => {
                Opened::Broken(leaf)
            }
            Ok(axis) if axis.len() == Some(0) => {
                self.exclude(&leaf);
                Opened::Excluded
            }
            Ok(axis) if step.system.is_some() && !leaf.has_failed() => Opened::Axis(self.with_roots(&leaf, axis), leaf),
            Ok(axis) => Opened::Axis(axis, leaf),
            Err(failure) => self.broken(leaf, failure).map_or(Opened::Excluded, Opened::Broken),
        }
    }

    /// A hypothesis that is still unread may be there to guard the step that failed.
    fn broken(&mut self, leaf: Leaf, failure: Failure) -> Option<Leaf> {
        let plan = self.plan;
        let bound: Slots = plan.steps[..leaf.steps].iter().map(|step| step.parameter).collect();
        let step = &plan.steps[leaf.steps];
        let unread = step.then_read.start..if let Source::Computed(_, before) = step.source {
            before
        } else {
            plan.conditions.len()
        };
        let leaf = self.read(unread.filter(|&place| plan.conditions[place].parameters.is_within(bound)), leaf)?;
        Some(Leaf { failure: leaf.failure.or(Some(failure)), ..leaf })
    }

    /// Takes the next step with a value from its axis. `None` if that excludes the case.
    #[inline]
    pub fn take(&mut self, leaf: &Leaf, value: Value) -> Option<Leaf> {
        let step = &self.plan.steps[leaf.steps];
        self.restore(leaf.steps, value);
        self.read(step.then_read.clone(), Leaf { steps: leaf.steps + 1, ..leaf.clone() })
    }

    /// Gives a step's parameter a value that it has had before.
    #[inline]
    pub(super) fn restore(&mut self, step: usize, value: Value) {
        let step = &self.plan.steps[step];
        // The machine itself keeps a series, whose length changes.
        if !matches!(step.domain.kind, Kind::Set(Set::Series { .. })) {
            self.machine.parameters[step.parameter] = value;
        }
    }

    /// Takes the next step with a value from elsewhere, which may not be in the domain.
    pub fn take_if_member(&mut self, leaf: &Leaf, value: Value) -> Option<Leaf> {
        let (domain, mut leaf) = (self.plan.steps[leaf.steps].domain, leaf.clone());
        match self.attempt(&mut leaf.marks, |machine| machine.is_member(&value, domain)?.decided()) {
            Ok(true) => self.take(&leaf, value),
            Ok(false) => self.exclude(&leaf),
            Err(failure) => self.broken(leaf, failure),
        }
    }

    /// Takes the next step with the value at a place of its exhaustive axis. `None` at the axis's end.
    #[inline]
    pub(super) fn take_place(&mut self, leaf: &Leaf, axis: &mut Axis, position: u64) -> Option<Option<Leaf>> {
        self.machine.work.allow(self.allowance);
        self.machine.work.marks = Marks::NONE;
        let pick = axis.get(position, &mut self.machine.work);
        let leaf = &Leaf { marks: leaf.marks | self.machine.work.marks, ..leaf.clone() };
        let step = &self.plan.steps[leaf.steps];
        Some(match pick {
            Ok(Pick::Value(value)) if step.has_own_list() => self.take_if_member(leaf, value),
            Ok(Pick::Value(value)) if step.system.is_some() && !step.domain.is_continuum() => {
                self.take_near(leaf, value, position)
            }
            Ok(Pick::Value(value)) => self.take(leaf, value),
            Ok(Pick::Root(value)) => self.take_solution(leaf, value),
            Ok(Pick::Hole) => None,
            Ok(Pick::End) => return None,
            Err(failure) => Some(Leaf { failure: Some(failure), ..leaf.clone() }),
        })
    }

    /// Takes all the steps. `choose` takes each one that is free, and the others have only one value.
    pub fn descend(&mut self, mut choose: impl FnMut(&mut Self, &Leaf) -> Option<Leaf>) -> Option<Leaf> {
        let mut leaf = self.start()?;
        while let Some(step) = self.plan.steps.get(leaf.steps) {
            let next = if step.is_free() { choose(self, &leaf)? } else { self.descend_at(&leaf, 0)? };
            if std::mem::replace(&mut leaf, next).steps == leaf.steps {
                break;
            }
        }
        Some(leaf)
    }

    /// Takes the next step at a place of its exhaustive axis.
    pub fn descend_at(&mut self, leaf: &Leaf, position: u64) -> Option<Leaf> {
        match self.open(leaf, true) {
            Opened::Axis(mut axis, leaf) => self.take_place(&leaf, &mut axis, position).flatten(),
            Opened::Broken(leaf) => Some(leaf),
            Opened::Excluded => None,
        }
    }

    /// Goes to the case in which the free parameters have these values, if it is in the domain.
    pub fn descend_to(&mut self, values: &[Option<Value>]) -> Option<Leaf> {
        self.descend(|runner, leaf| runner.take_given(leaf, values))
    }

    /// Takes the next step with its own among these values, or with its first if it has none there.
    pub(super) fn take_given(&mut self, leaf: &Leaf, values: &[Option<Value>]) -> Option<Leaf> {
        let step = &self.plan.steps[leaf.steps];
        let Some(value) = &values[step.parameter] else { return self.descend_at(leaf, 0) };
        if value.reads_back() {
            return self.take_if_member(leaf, value.clone());
        }
        match self.solution_like(leaf, value) {
            Some(solution) => self.take_solution(leaf, solution),
            // A function or an enclosure cannot be shown equal to the member of a list that it was taken from.
            None if step.domain.base_set().is_none() && self.plan.claim.at.is_empty() => self.take(leaf, value.clone()),
            None => self.take_if_member(leaf, value.clone()),
        }
    }

    /// The parameter that the next step is for.
    pub fn next_parameter(&self, leaf: &Leaf) -> usize {
        self.plan.steps[leaf.steps].parameter
    }

    #[inline]
    pub fn judge(&mut self, leaf: &Leaf) -> (Outcome, Marks) {
        let (outcome, marks, _) = self.judge_with_failure(leaf);
        (outcome, marks)
    }

    /// Also gives the failure that the outcome comes from, which knows its place.
    #[inline]
    pub fn judge_with_failure(&mut self, leaf: &Leaf) -> (Outcome, Marks, Option<Failure>) {
        let (proposition, mut marks) = (&*self.plan.claim.proposition, leaf.marks);
        let answer = match &leaf.failure {
            Some(failure) => Err(failure.clone()),
            None => {
                self.machine.work.precision = self.machine.first_precision();
                let answer = self.attempt(&mut marks, |machine| {
                    machine.work.charge(CASE_COST).and_then(|()| conclusion(proposition, machine))
                });
                self.machine.work.precision = BASE_PRECISION;
                answer
            }
        };
        let outcome = match &answer {
            Ok(None) => Outcome::Vacuous,
            Ok(Some(Truth::False)) if marks.is_doubtful() => doubted(marks),
            Ok(Some(Truth::False)) if leaf.is_approximate => Outcome::Suspect,
            Ok(Some(Truth::False)) => Outcome::Fails,
            Ok(Some(_)) => Outcome::Holds,
            Err(failure) => match (failure.kind(), failure.why().to_owned()) {
                (FailureKind::Undefined, why) if !marks.is_doubtful() && !leaf.is_approximate => {
                    Outcome::Undefined(why)
                }
                (FailureKind::TooLarge, why) => Outcome::TooLarge(why),
                (FailureKind::Misuse, why) => Outcome::Misuse(why),
                (_, why) => Outcome::Undecided(why),
            },
        };
        (outcome, marks, answer.err())
    }

    /// The values that the parameters now have.
    pub fn values(&self, leaf: &Leaf) -> Vec<Option<Value>> {
        let mut values = vec![None; self.machine.parameters.len()];
        for step in self.plan.steps[..leaf.steps].iter().filter(|step| !matches!(step.source, Source::Formal)) {
            values[step.parameter] = Some(self.machine.parameters[step.parameter].clone());
        }
        values
    }

    pub fn case(&self, leaf: &Leaf, outcome: Outcome) -> Case {
        Case { values: self.values(leaf), outcome }
    }
}

/// The truth of what a proposition concludes, or `None` if one of its premises is false.
#[inline]
fn conclusion(mut proposition: &Expr, machine: &mut Machine) -> Answer<Option<Truth>> {
    while let Kind::Logic(Connective::Implies, operands) = &proposition.kind {
        for premise in &operands[..operands.len() - 1] {
            if !machine.holds(premise)? {
                return Ok(None);
            }
        }
        proposition = &operands[operands.len() - 1];
    }
    machine.truth(proposition).map(Some)
}

/// The outcome of a case that is false only if something uncertain is so.
pub(super) fn doubted(marks: Marks) -> Outcome {
    let why = match marks {
        _ if marks.has(Marks::CUT) => {
            "the sides differ, but the tail of an infinite sum or product of series was not shown to be negligible"
        }
        _ if marks.has(Marks::PROBABLE) => "it fails if a probable prime is prime, which is not certain",
        _ => return Outcome::Suspect,
    };
    Outcome::Undecided(why.into())
}

fn formal_value(step: &Step, name: &str, machine: &mut Machine) -> Answer<Value> {
    if let Some(written) = step.domain.as_matrices() {
        if !written.entries.is_some_and(|entries| matches!(entries.kind, Kind::Set(Set::Formal))) {
            return Err(Failure::misuse("a matrix of indeterminates is written `matrices(Formal, m, n)`"));
        }
        let domain = machine.matrix_domain(&written)?;
        machine.work.charge((domain.height * domain.width).saturating_pow(2).saturating_mul(500))?;
        let entry = |(i, j): (u64, u64)| machine.indeterminate(&format!("{name}[{}, {}]", i + 1, j + 1));
        let coordinates: Vec<Value> = domain.places().map(entry).collect();
        return domain.member(&coordinates, &mut machine.work);
    }
    let Kind::Tuples(parts) = &step.domain.kind else { return Ok(machine.parameters[step.parameter].clone()) };
    if !matches!(parts[0].kind, Kind::Set(Set::Formal)) {
        return Err(Failure::misuse("a tuple of indeterminates is written `tuples(Formal, n)`"));
    }
    let length = machine.eval(&parts[1])?.natural(&mut machine.work)?;
    machine.work.charge(length.saturating_pow(2).saturating_mul(500))?;
    let entries: Vec<Value> = (1..=length).map(|place| machine.indeterminate(&format!("{name}[{place}]"))).collect();
    Value::list(entries, &mut machine.work)
}
