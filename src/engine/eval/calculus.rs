//! Derivatives, coefficients, degrees and limits, all from the user's function called at a series or an indeterminate.

use super::infinite::Ray;
use super::machine::Machine;
use super::memo::Kept;
use algebra::formal::{Expansion, Series, SeriesVariable};
use algebra::{Answer, Equality, Failure, FailureKind, Marks, Number, Work};
use language::builtins::{Calculus, Value, factorial};
use std::cmp::Ordering;

const MAX_TERMS: usize = 1 << 20;
/// How many terms a series may lose to cancellation before we give up.
const MOST_LOST_TERMS: usize = 300;

/// Where a function is expanded.
#[derive(Clone, Copy)]
pub(super) enum Near<'a> {
    Point(&'a Number),
    /// With its sign.
    Infinity(&'a Number),
}

impl Near<'_> {
    /// A new variable, and the argument that goes to this place as the variable goes to 0.
    fn argument(self, id: usize, terms: usize, work: &mut Work) -> Answer<(SeriesVariable, Number)> {
        let variable = |expansion| SeriesVariable { id, expansion, terms };
        let (step, positive) = (variable(Expansion::Step), variable(Expansion::PositiveStep));
        Ok(match self {
            Self::Point(point) => (step, point.add(&Series::monomial(step, 1).into(), work)?),
            Self::Infinity(sign) => (positive, sign.mul(&Series::monomial(positive, -1).into(), work)?),
        })
    }
}

/// A function's value near a point.
pub(super) struct Expanded {
    variable: SeriesVariable,
    value: Number,
}

impl Expanded {
    /// `None` if the function is constant.
    pub(super) fn series(&self) -> Option<&Series> {
        if let Number::Series(series) = &self.value {
            Some(&**series).filter(|series| series.variable.id == self.variable.id)
        } else {
            None
        }
    }

    pub(super) fn coefficient(&self, power: i64) -> Answer<Number> {
        match self.series() {
            Some(series) => series.coefficient(power).cloned(),
            None => Ok(if power == 0 { self.value.clone() } else { Number::ZERO }),
        }
    }

    fn has_pole(&self, work: &mut Work) -> Answer<bool> {
        self.series().map_or(Ok(false), |series| Ok(series.valuation_below(0, work)?.is_some()))
    }

    fn limit(self, work: &mut Work) -> Answer<Number> {
        if self.has_pole(work)? {
            Err(Failure::undefined("the function has a pole there"))
        } else {
            self.coefficient(0)
        }
    }
}

impl Machine<'_> {
    pub(super) fn calculus(&mut self, operation: Calculus, arguments: &[Value]) -> Answer<Value> {
        let function = &arguments[0];
        function.function()?;
        if operation != Calculus::Derivative {
            // These look through singularities, which may lie elsewhere at particular values of an indeterminate.
            self.work.marks |= Marks::GENERIC;
        }
        let number = match (operation, arguments.get(1)) {
            (Calculus::Derivative, _) => {
                let order = arguments[1].natural(&mut self.work)?;
                return self.derivative(&|this, near| this.call(function, &[near]), order, arguments[2].number()?);
            }
            (Calculus::Coefficient, _) => self.coefficient(function, &arguments[1]),
            (Calculus::Degree, _) => self.degree(function),
            (Calculus::ConvergenceOrder, _) => self.convergence_order(function, arguments[1].number()?),
            (Calculus::LimitAtInfinity, _) => {
                let direction = arguments[1].index(&mut self.work)?;
                self.limit_at_infinity(function, direction)
            }
            (Calculus::Limit, None) => {
                self.extrapolated_limit(Ray { function, divisor: None, direction: 1, is_discrete: true })
            }
            (Calculus::Limit, Some(point)) => self.expand(function, point.number()?, 2, Expanded::limit),
        };
        number.map(Value::from)
    }

    /// The limit as a real argument grows, or falls if `direction` is -1. It is exact where there is a series.
    fn limit_at_infinity(&mut self, function: &Value, direction: i64) -> Answer<Number> {
        let (call, sign) = (|this: &mut Self, far: Value| this.call(function, &[far]), direction.into());
        let (marks, allowance) = (self.work.marks, (self.work.left() / 8).min(20_000_000));
        let exact = self.within(allowance, |this| this.expand_by(call, Near::Infinity(&sign), 2, Expanded::limit));
        match exact.as_ref().map_err(Failure::kind) {
            Err(FailureKind::Undecided | FailureKind::NeedsTerms | FailureKind::TooLarge) => {
                self.work.marks = marks;
                self.extrapolated_limit(Ray { function, divisor: None, direction, is_discrete: false })
            }
            _ => exact,
        }
    }

    /// Runs `task` with one more variable in use.
    pub(super) fn with_variable(&mut self, task: impl FnOnce(&mut Self) -> Answer<Value>) -> Answer<Number> {
        self.variables.temporaries += 1;
        let value = task(self);
        self.variables.temporaries -= 1;
        value?.into_number()
    }

    fn expand<T>(
        &mut self,
        function: &Value,
        point: &Number,
        wanted: usize,
        read: impl FnMut(Expanded, &mut Work) -> Answer<T>,
    ) -> Answer<T> {
        self.expand_by(|this, near| this.call(function, &[near]), Near::Point(point), wanted, read)
    }

    /// As `expand_entries`, for a `call` that gives a number.
    pub(super) fn expand_by<T>(
        &mut self,
        call: impl Fn(&mut Self, Value) -> Answer<Value>,
        near: Near,
        wanted: usize,
        mut read: impl FnMut(Expanded, &mut Work) -> Answer<T>,
    ) -> Answer<T> {
        let read =
            |variable, value: Value, work: &mut Work| read(Expanded { variable, value: value.into_number()? }, work);
        self.expand_entries(call, near, wanted, read)
    }

    /// Expands what `call` gives, with more and more terms until `read` has enough.
    fn expand_entries<T>(
        &mut self,
        call: impl Fn(&mut Self, Value) -> Answer<Value>,
        near: Near,
        wanted: usize,
        mut read: impl FnMut(SeriesVariable, Value, &mut Work) -> Answer<T>,
    ) -> Answer<T> {
        if wanted > MAX_TERMS {
            return Err(Failure::too_large("a series has too many terms"));
        }
        // With a series for the point, it is most likely that one which needs more terms.
        let most_spare = if matches!(near, Near::Point(Number::Series(_))) { 1 } else { MOST_LOST_TERMS };
        let mut spare = 0;
        loop {
            let (variable, argument) = near.argument(self.unused_variable(), wanted.max(2) + spare, &mut self.work)?;
            self.variables.temporaries += 1;
            let value = call(self, argument.into());
            self.variables.temporaries -= 1;
            match value.and_then(|value| read(variable, value, &mut self.work)) {
                Err(failure) if failure.kind() == FailureKind::NeedsTerms && spare < most_spare => {
                    spare = 2 * spare + 4;
                }
                answer => return answer,
            }
        }
    }

    /// The derivative of what `call` gives, entry by entry if that is a list.
    pub(super) fn derivative(
        &mut self,
        call: &dyn Fn(&mut Self, Value) -> Answer<Value>,
        order: u64,
        point: &Number,
    ) -> Answer<Value> {
        let not_continuous = || Failure::undefined("the function is not continuous there");
        // A series would look through a removable singularity, where the function has no value.
        let at_point = map_entries(&call(self, point.clone().into())?, &mut self.work, &|entry, _| Ok(entry.clone()))?;
        if order == 0 {
            return Ok(at_point);
        }
        let read = |variable, value: Value, work: &mut Work| {
            let [constant, wanted] = [0, order as i64].map(|power| {
                map_entries(&value, work, &|entry, work| match (Expanded { variable, value: entry.clone() }) {
                    expanded if expanded.has_pole(work)? => Err(not_continuous()),
                    expanded => expanded.coefficient(power),
                })
            });
            Ok((constant?, wanted?))
        };
        let ((constant, coefficient), marks) =
            self.with_own_marks(|this| this.expand_entries(call, Near::Point(point), order as usize + 1, read))?;
        // A function that tests its argument may have a value of its own at the point.
        if marks.has(Marks::GENERIC)
            && !matches!(point, Number::Series(_))
            && constant.equate(&at_point, &mut self.work)? == Equality::Unequal
        {
            return Err(not_continuous());
        }
        let factorial = factorial(&(order as i64).into(), &mut self.work)?;
        map_entries(&coefficient, &mut self.work, &|entry, work| entry.mul(&factorial, work))
    }

    fn coefficient(&mut self, function: &Value, power: &Value) -> Answer<Number> {
        let power = power.index(&mut self.work)?;
        let mut wanted = power.max(0) as usize + 1;
        let inputs = || std::iter::once(Some(function));
        if let Some(kept) = self.memo.expansion.as_ref().filter(|kept| !self.work.plain && kept.is_for(inputs())) {
            let (variable, value) = kept.value.clone();
            if let Ok(coefficient) = (Expanded { variable, value }).coefficient(power) {
                self.work.marks |= kept.marks;
                return Ok(coefficient);
            }
            // The coefficients are being asked for one after another.
            wanted = wanted.max((2 * variable.terms).min(MAX_TERMS));
        }
        let ((coefficient, expanded), marks) = self.with_own_marks(|this| {
            this.expand(function, &Number::ZERO, wanted, |expanded, _| Ok((expanded.coefficient(power)?, expanded)))
        })?;
        self.memo.expansion = Kept::new(inputs(), (expanded.variable, expanded.value), marks);
        Ok(coefficient)
    }

    fn degree(&mut self, function: &Value) -> Answer<Number> {
        let variable = self.unused_variable();
        let call = |this: &mut Self| this.call(function, &[Number::indeterminate(variable).into()]);
        let (value, marks) = self.with_own_marks(|this| this.with_variable(call))?;
        if marks.has(Marks::TESTED) {
            return Err(Failure::undecided("a function that tests its argument is not seen to be a polynomial"));
        }
        if matches!(value, Number::Series(_)) {
            return Err(Failure::undecided("a series does not show a degree"));
        }
        let degree = value.to_rational_function().polynomial_degree(variable, &mut self.work)?;
        degree
            .map(|degree| i64::from(degree).into())
            .ok_or_else(|| Failure::undefined("only a polynomial other than 0 has a degree"))
    }

    fn convergence_order(&mut self, step: &Value, point: &Number) -> Answer<Number> {
        let (order, slope) = self.expand(step, point, 8, |expanded, work| {
            // Enclosures cannot show that a point is fixed, or that a coefficient vanishes.
            if expanded.has_pole(work)? || !expanded.coefficient(0)?.sub(point, work)?.is_zero(work)? {
                return Err(Failure::undefined("the point is not a fixed point of the step"));
            }
            let series = expanded
                .series()
                .ok_or_else(|| Failure::undefined("a constant step converges at once, with no order"))?;
            Ok((first_power_from(series, 1, work)?, series.coefficient(1)?.clone()))
        })?;
        let attracts = order > 1
            || !slope.is_constant()
            || match slope.abs(&mut self.work)?.compare(&Number::ONE, &mut self.work)?.decided()? {
                Ordering::Equal => self.attracts_slowly(step, point)?,
                size => size.is_lt(),
            };
        if attracts { Ok(order.into()) } else { Err(Failure::undefined("the step moves away from its fixed point")) }
    }

    /// For a slope of size 1. If two steps take `t` to `t + c t^m`, both sides draw in only for an odd m and c < 0.
    fn attracts_slowly(&mut self, step: &Value, point: &Number) -> Answer<bool> {
        let twice = |this: &mut Self, near: Value| {
            let once = this.call(step, &[near])?;
            this.call(step, &[once])
        };
        self.expand_by(twice, Near::Point(point), 8, |expanded, work| match expanded.series() {
            Some(series) if series.is_real(work)? => {
                let power = first_power_from(series, 2, work)?;
                Ok(power % 2 == 1 && series.coefficient(power)?.sign(work)?.is_lt())
            }
            _ => Err(Failure::undecided("a complex step with a slope of size 1 is not seen to attract or to repel")),
        })
    }
}

/// A number, or each number in a list, changed.
fn map_entries(value: &Value, work: &mut Work, change: &dyn Fn(&Number, &mut Work) -> Answer<Number>) -> Answer<Value> {
    let Value::List(entries) = value else { return change(value.number()?, work).map(Value::from) };
    let entries = entries.iter().map(|entry| map_entries(entry, work, change)).collect::<Answer<Vec<_>>>()?;
    Value::list(entries, work)
}

/// The first power from `least` on whose coefficient is not zero.
fn first_power_from(series: &Series, least: i64, work: &mut Work) -> Answer<i64> {
    let mut power = least;
    while series.coefficient(power)?.is_zero(work)? {
        power += 1;
    }
    Ok(power)
}
