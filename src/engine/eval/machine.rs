//! The evaluator's state, and the repeating of an evaluation until enclosures and series are good enough.

use super::Convention;
use super::memo::{Kept, Memo, is_same};
use super::stack::Stack;
use super::variables::Variables;
use algebra::{Answer, BASE_PRECISION, Failure, FailureKind, Marks, Number, Work};
use language::builtins::Value;
use language::source::Span;
use language::spec::ir::{Numeral, Program, Uses};
use smallvec::SmallVec;
use std::collections::BTreeSet;
use std::sync::Arc;

pub(super) type Values = SmallVec<[Value; 4]>;

/// What the last proposition that was evaluated turned on.
#[derive(Clone, Debug)]
pub enum Explanation {
    Sides(Value, Value),
    /// A built-in test, with its arguments.
    Test(&'static str, Vec<Value>),
}

/// A comparison that was false, as it is written.
#[derive(Clone, Debug)]
pub struct FalseLink {
    /// From its left side to its right.
    pub span: Span,
    /// The local names in it, each with its value.
    pub locals: Vec<(Arc<str>, Value)>,
    /// What stands after a `~`.
    pub numeral: Option<Numeral>,
}

/// What an evaluation shows beside its answer. Keeping it costs time, so that is done only while `is_on`.
#[derive(Default)]
pub struct Trace {
    pub is_on: bool,
    pub explanation: Option<Explanation>,
    /// The comparison that `explanation` has the sides of, if it was false.
    pub false_link: Option<FalseLink>,
    /// The binders, by their body, whose range was not empty.
    pub binders_with_terms: BTreeSet<Span>,
    pub conventions: BTreeSet<Convention>,
}

/// How closely numbers are worked out, beside the precision in `Work`.
#[derive(Default)]
pub(super) struct Accuracy {
    /// While a limit is sought, long fractions in a recurrence or a power are enclosed. This then says whether any
    /// has been.
    pub(super) rounding: Option<bool>,
    has_needed_precision: bool,
}

/// What is kept between evaluations is recognised by the addresses of nodes, so every tree that a machine evaluates
/// must outlive it.
pub struct Machine<'a> {
    pub program: &'a Program,
    pub work: Work,
    pub parameters: Vec<Value>,
    pub trace: Trace,
    pub(super) stack: Stack,
    pub(super) memo: Memo,
    pub(super) variables: Variables,
    pub(super) accuracy: Accuracy,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program, work: Work) -> Self {
        Self {
            program,
            work,
            parameters: vec![Number::ZERO.into(); program.parameters.len()],
            trace: Trace::default(),
            stack: Stack::default(),
            memo: Memo::default(),
            variables: Variables::default(),
            accuracy: Accuracy::default(),
        }
    }

    /// Runs `task` with some parameters given other values.
    pub(super) fn rebound<T>(
        &mut self,
        bindings: impl IntoIterator<Item = (usize, Value)>,
        task: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let swap =
            |(parameter, value): (usize, Value)| (parameter, std::mem::replace(&mut self.parameters[parameter], value));
        let outer: SmallVec<[(usize, Value); 4]> = bindings.into_iter().map(swap).collect();
        let result = task(self);
        outer.into_iter().for_each(|(parameter, value)| self.parameters[parameter] = value);
        result
    }

    /// The present values of what an expression depends on: locals, then parameters.
    #[inline]
    pub(super) fn inputs(&self, uses: Uses) -> impl Iterator<Item = Option<&Value>> + Clone {
        uses.locals
            .iter()
            .map(|slot| self.local(slot))
            .chain(uses.parameters.iter().map(|number| Some(&self.parameters[number])))
    }

    /// Whether something was kept for those very values.
    #[inline(always)]
    pub(super) fn has_inputs_of<T>(&self, kept: &Kept<T>, uses: Uses) -> bool {
        let mut then = kept.inputs.iter();
        let mut is_next = |now: Option<&Value>| then.next().zip(now).is_some_and(|(then, now)| is_same(then, now));
        uses.locals.iter().all(|slot| is_next(self.local(slot)))
            && uses.parameters.iter().all(|number| is_next(Some(&self.parameters[number])))
    }

    /// Runs `task`, and gives the marks that it alone set.
    #[inline]
    pub(super) fn with_own_marks<T>(&mut self, task: impl FnOnce(&mut Self) -> Answer<T>) -> Answer<(T, Marks)> {
        let outer = std::mem::take(&mut self.work.marks);
        let result = task(self);
        let own = self.work.marks;
        self.work.marks |= outer;
        Ok((result?, own))
    }

    /// Runs `task` with at most `allowance` of what is left of the budget.
    pub(super) fn within<T>(&mut self, allowance: u64, task: impl FnOnce(&mut Self) -> T) -> T {
        let limit = self.work.narrow(allowance);
        let result = task(self);
        self.work.widen(limit);
        result
    }

    /// The precision at which to try a proposition first. Inequalities are mostly settled by a few digits, but once an
    /// equation has needed more, the next will too.
    pub fn first_precision(&self) -> u64 {
        if self.accuracy.has_needed_precision || self.trace.is_on { BASE_PRECISION } else { 64 }
    }

    /// Runs `task` again and again, with narrower enclosures or longer series, until it no longer asks for them.
    #[inline]
    pub fn settle<T>(&mut self, mut task: impl FnMut(&mut Self) -> Answer<T>) -> Answer<T> {
        self.memo.trim();
        let marks = self.work.marks;
        let answer = match task(self) {
            Err(failure) => self.keeping_series_short(|this| this.settle_after(failure, marks, &mut task)),
            answer => answer,
        };
        if self.work.plain {
            self.audit_carried()?;
        }
        answer
    }

    #[cold]
    fn settle_after<T>(
        &mut self,
        mut failure: Failure,
        marks: Marks,
        task: &mut impl FnMut(&mut Self) -> Answer<T>,
    ) -> Answer<T> {
        let precision = self.work.precision;
        let answer = loop {
            match failure.kind() {
                FailureKind::NeedsPrecision => self.work.precision = BASE_PRECISION.max(2 * self.work.precision),
                FailureKind::NeedsTerms if self.lengthen_series() => {}
                FailureKind::NeedsTerms => break Err(failure.recast(FailureKind::Undecided)),
                FailureKind::NeedsStack => break Err(failure.recast(FailureKind::TooLarge)),
                _ => break Err(failure),
            }
            (self.memo, self.work.marks) = (Memo::default(), marks);
            let attempt = self.work.charge(self.work.precision.saturating_pow(2) / 1000).and_then(|()| task(self));
            match attempt {
                Err(again) => failure = again,
                answer => break answer,
            }
        };
        self.accuracy.has_needed_precision |= std::mem::replace(&mut self.work.precision, precision) != precision;
        answer
    }
}
