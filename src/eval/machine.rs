//! The evaluator's state, and the repeating of an evaluation until enclosures and series are good enough.

use super::calls::Call;
use super::memo::Memo;
use crate::algebra::formal::{Expansion, Series, SeriesVariable};
use crate::algebra::{Answer, BASE_PRECISION, Failure, FailureKind, Marks, Number, Work};
use crate::builtins::Value;
use crate::source::Span;
use crate::spec::ir::{Local, Program, Uses};
use smallvec::SmallVec;

/// The stack that a thread needs for `MAX_DEPTH`, and for the deepest tree and number below that.
pub(crate) const STACK_BYTES: usize = 32 << 20;
/// Nodes under evaluation, beyond which no further call is entered.
pub(super) const MAX_DEPTH: usize = 2500;

/// Terms beyond the stated power that a series has at the first attempt, and at the last.
const FIRST_SPARE_TERMS: usize = 4;
const MOST_SPARE_TERMS: usize = 1024;

pub(super) type Values = SmallVec<[Value; 4]>;

/// What the last proposition that was evaluated turned on.
#[derive(Clone, Debug)]
pub(crate) enum Explanation {
    Sides(Value, Value),
    /// A built-in test, with its arguments.
    Test(&'static str, Vec<Value>),
}

/// A `Formal order` parameter.
#[derive(Clone, Copy)]
struct SeriesParameter {
    parameter: usize,
    id: usize,
    through: i64,
    at_infinity: bool,
}

/// What is kept between evaluations is recognised by the addresses of nodes, so every tree that a machine evaluates
/// must outlive it.
pub(crate) struct Machine<'a> {
    pub(crate) program: &'a Program,
    pub(crate) work: Work,
    pub(crate) parameters: Vec<Value>,
    /// The frames of locals, the current one from `frame` on. A block's variable is `None` until it is assigned.
    pub(super) locals: Vec<Option<Value>>,
    pub(super) frame: usize,
    pub(super) depth: usize,
    pub(super) memo: Memo,
    /// Whether a recursive definition is being evaluated, and its innermost call if the stack ran out.
    pub(super) in_recursion: bool,
    pub(super) deferred: Option<Call>,
    /// While a limit is sought, long fractions in a recurrence or a power are enclosed. This then says whether any has been.
    pub(super) rounding: Option<bool>,
    /// The names of the indeterminates, by their number.
    indeterminates: Vec<String>,
    /// How many further ones `diff` and its like have in use.
    pub(super) temporaries: usize,
    series_parameters: Vec<SeriesParameter>,
    spare_terms: usize,
    has_needed_precision: bool,
    /// Whether to fill in `explanation` and `failed_at`, which costs time.
    pub(crate) explains: bool,
    pub(crate) explanation: Option<Explanation>,
    /// The innermost expression that had no value.
    pub(crate) failed_at: Option<Span>,
    /// The last divisor that was zero.
    pub(crate) vanished: Option<Span>,
    /// The binders, by the start of their body, whose range was not empty. Only kept while `explains`.
    pub(crate) binders_with_terms: std::collections::BTreeSet<Span>,
}

impl<'a> Machine<'a> {
    pub(crate) fn new(program: &'a Program, work: Work) -> Self {
        Self {
            program,
            work,
            parameters: vec![Number::ZERO.into(); program.parameters.len()],
            locals: Vec::new(),
            frame: 0,
            depth: 0,
            memo: Memo::default(),
            in_recursion: false,
            deferred: None,
            rounding: None,
            indeterminates: Vec::new(),
            temporaries: 0,
            series_parameters: Vec::new(),
            spare_terms: FIRST_SPARE_TERMS,
            has_needed_precision: false,
            explains: false,
            explanation: None,
            failed_at: None,
            vanished: None,
            binders_with_terms: Default::default(),
        }
    }

    #[inline(always)]
    pub(super) fn local(&self, slot: usize) -> Option<&Value> {
        self.locals.get(self.frame + slot)?.as_ref()
    }

    #[inline(always)]
    pub(super) fn set_local(&mut self, local: &Local, value: Value) {
        self.set_slot(local.slot, value);
    }

    #[inline(always)]
    pub(super) fn set_slot(&mut self, slot: usize, value: Value) {
        let at = self.frame + slot;
        if at >= self.locals.len() {
            self.locals.resize(at + 1, None);
        }
        self.locals[at] = Some(value);
    }

    /// Runs `task` in a new frame of locals.
    #[inline]
    pub(super) fn in_frame<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.frame, self.locals.len());
        let result = task(self);
        self.locals.truncate(self.frame);
        self.frame = outer;
        result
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

    fn variable_named(&mut self, name: &str) -> usize {
        self.indeterminates.iter().position(|known| known == name).unwrap_or_else(|| {
            self.indeterminates.push(name.into());
            self.indeterminates.len() - 1
        })
    }

    /// The number of a variable that no value has yet.
    pub(super) fn unused_variable(&self) -> usize {
        self.indeterminates.len() + self.temporaries
    }

    pub(crate) fn indeterminate(&mut self, name: &str) -> Value {
        Number::indeterminate(self.variable_named(name)).into()
    }

    /// Makes a parameter the variable of a series, or its reciprocal, for good.
    pub(crate) fn bind_series(&mut self, parameter: usize, through: i64, at_infinity: bool) {
        let id = self.variable_named(&self.program.parameters[parameter].name);
        self.series_parameters.push(SeriesParameter { parameter, id, through, at_infinity });
        self.renew_series();
    }

    fn renew_series(&mut self) {
        for &SeriesParameter { parameter, id, through, at_infinity } in &self.series_parameters {
            let (expansion, terms) =
                (Expansion::Parameter { through, at_infinity }, through as usize + 1 + self.spare_terms);
            let series = Series::monomial(SeriesVariable { id, expansion, terms }, if at_infinity { -1 } else { 1 });
            self.parameters[parameter] = series.into();
        }
    }

    /// As `lemmata eval` prints it.
    pub(crate) fn display(&mut self, value: &Value) -> Answer<String> {
        value.display(&self.indeterminates, &mut self.work)
    }

    /// The precision at which to try a proposition first. Inequalities are mostly settled by a few digits, but once an
    /// equation has needed more, the next will too.
    pub(crate) fn first_precision(&self) -> u64 {
        if self.has_needed_precision || self.explains { BASE_PRECISION } else { 64 }
    }

    /// Runs `task` again and again, with narrower enclosures or longer series, until it no longer asks for them.
    #[inline]
    pub(crate) fn settle<T>(&mut self, mut task: impl FnMut(&mut Self) -> Answer<T>) -> Answer<T> {
        self.memo.trim();
        let marks = self.work.marks;
        match task(self) {
            Err(failure) => self.settle_after(failure, marks, &mut task),
            answer => answer,
        }
    }

    #[cold]
    fn settle_after<T>(
        &mut self,
        mut failure: Failure,
        marks: Marks,
        task: &mut impl FnMut(&mut Self) -> Answer<T>,
    ) -> Answer<T> {
        let (spare_terms, precision) = (self.spare_terms, self.work.precision);
        let answer = loop {
            match failure.kind() {
                FailureKind::NeedsPrecision => self.work.precision = BASE_PRECISION.max(2 * self.work.precision),
                FailureKind::NeedsTerms
                    if !self.series_parameters.is_empty() && self.spare_terms < MOST_SPARE_TERMS =>
                {
                    self.spare_terms *= 4;
                    self.renew_series();
                }
                FailureKind::NeedsTerms => break Err(Failure::undecided(failure.why().to_owned())),
                FailureKind::NeedsStack => break Err(Failure::too_large(failure.why().to_owned())),
                _ => break Err(failure),
            }
            (self.memo, self.work.marks, self.failed_at) = (Memo::default(), marks, None);
            let attempt = self.work.charge(self.work.precision.saturating_pow(2) / 1000).and_then(|()| task(self));
            match attempt {
                Err(again) => failure = again,
                answer => break answer,
            }
        };
        self.has_needed_precision |= std::mem::replace(&mut self.work.precision, precision) != precision;
        // Every case starts with few terms, so that one which needs many does not slow the rest.
        if std::mem::replace(&mut self.spare_terms, spare_terms) != spare_terms {
            self.renew_series();
        }
        answer
    }
}
