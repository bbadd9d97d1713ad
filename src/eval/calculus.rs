//! Derivatives, coefficients, degrees and limits, all from the user's function called at a series or an indeterminate.

use super::machine::Machine;
use super::memo::Kept;
use crate::algebra::formal::{Expansion, Series, SeriesVariable};
use crate::algebra::{Answer, Equality, Failure, FailureKind, Marks, Number, Order, Work};
use crate::builtins::{Calculus, Value, factorial};

const MAX_TERMS: usize = 1 << 20;
/// How many terms a series may lose to cancellation before we give up.
const MOST_LOST_TERMS: usize = 300;

/// A function's value near a point.
struct Expanded {
    variable: SeriesVariable,
    value: Number,
}

impl Expanded {
    /// `None` if the function is constant.
    fn series(&self) -> Option<&Series> {
        if let Number::Series(series) = &self.value {
            Some(&**series).filter(|series| series.variable.id == self.variable.id)
        } else {
            None
        }
    }

    fn coefficient(&self, power: i64) -> Answer<Number> {
        match self.series() {
            Some(series) => series.coefficient(power).cloned(),
            None => Ok(if power == 0 { self.value.clone() } else { Number::ZERO }),
        }
    }

    fn has_pole(&self, work: &mut Work) -> Answer<bool> {
        self.series().map_or(Ok(false), |series| Ok(series.valuation_below(0, work)?.is_some()))
    }
}

impl Machine<'_> {
    pub(super) fn calculus(&mut self, operation: Calculus, arguments: &[Value]) -> Answer<Number> {
        let function = &arguments[0];
        function.function()?;
        if operation != Calculus::Derivative {
            // These look through singularities, which may lie elsewhere at particular values of an indeterminate.
            self.work.marks |= Marks::GENERIC;
        }
        match (operation, arguments.get(1)) {
            (Calculus::Derivative, _) => self.derivative(function, &arguments[1], arguments[2].number()?),
            (Calculus::Coefficient, _) => self.coefficient(function, &arguments[1]),
            (Calculus::Degree, _) => self.degree(function),
            (Calculus::ConvergenceOrder, _) => self.convergence_order(function, arguments[1].number()?),
            (Calculus::Limit, None) => self.limit_of_sequence(function),
            (Calculus::Limit, Some(point)) => self.expand(function, point.number()?, 2, |expanded, work| {
                if expanded.has_pole(work)? {
                    Err(Failure::undefined("the function has a pole there"))
                } else {
                    expanded.coefficient(0)
                }
            }),
        }
    }

    /// Calls a function at something made from a new variable.
    fn call_at_variable(&mut self, function: &Value, argument: Number) -> Answer<Number> {
        self.temporaries += 1;
        let value = self.call(function, &[argument.into()]);
        self.temporaries -= 1;
        value?.into_number()
    }

    /// Expands a function at `point`, with more and more terms until `read` has enough.
    fn expand<T>(
        &mut self,
        function: &Value,
        point: &Number,
        wanted: usize,
        mut read: impl FnMut(Expanded, &mut Work) -> Answer<T>,
    ) -> Answer<T> {
        if wanted > MAX_TERMS {
            return Err(Failure::too_large("a series has too many terms"));
        }
        let mut spare = 0;
        loop {
            let variable =
                SeriesVariable { id: self.unused_variable(), expansion: Expansion::Step, terms: wanted.max(2) + spare };
            let near = point.add(&Series::monomial(variable, 1).into(), &mut self.work)?;
            match self
                .call_at_variable(function, near)
                .and_then(|value| read(Expanded { variable, value }, &mut self.work))
            {
                // With a series for the point, it is most likely that one which needs more terms.
                Err(failure)
                    if failure.kind() == FailureKind::NeedsTerms
                        && spare < if matches!(point, Number::Series(_)) { 1 } else { MOST_LOST_TERMS } =>
                {
                    spare = 2 * spare + 4;
                    self.failed_at = None;
                }
                answer => return answer,
            }
        }
    }

    fn derivative(&mut self, function: &Value, order: &Value, point: &Number) -> Answer<Number> {
        let count = order.natural(&mut self.work)?;
        // A series would look through a removable singularity, where the function has no value.
        let at_point = self.call(function, &[point.clone().into()])?.number()?.clone();
        if count == 0 {
            return Ok(at_point);
        }
        let ((constant, coefficient), marks) = self.with_own_marks(|this| {
            this.expand(function, point, count as usize + 1, |expanded, work| match expanded.has_pole(work)? {
                true => Err(Failure::undefined("the function is not continuous there")),
                false => Ok((expanded.coefficient(0)?, expanded.coefficient(count as i64)?)),
            })
        })?;
        // A function that tests its argument may have a value of its own at the point.
        if marks.has(Marks::GENERIC)
            && !matches!(point, Number::Series(_))
            && constant.equate(&at_point, &mut self.work)? == Equality::Unequal
        {
            return Err(Failure::undefined("the function is not continuous there"));
        }
        coefficient.mul(&factorial(order, &mut self.work)?, &mut self.work)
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
        let value = self.call_at_variable(function, Number::indeterminate(variable))?;
        if matches!(value, Number::Series(_)) {
            return Err(Failure::undecided("a series does not show a degree"));
        }
        let degree = value.to_rational_function().polynomial_degree(variable, &mut self.work)?;
        degree
            .map(|degree| i64::from(degree).into())
            .ok_or_else(|| Failure::undefined("only a polynomial other than 0 has a degree"))
    }

    fn convergence_order(&mut self, step: &Value, point: &Number) -> Answer<Number> {
        self.expand(step, point, 8, |expanded, work| {
            // Enclosures cannot show that a point is fixed, or that a coefficient vanishes.
            if expanded.has_pole(work)? || !expanded.coefficient(0)?.sub(point, work)?.is_zero(work)? {
                return Err(Failure::undefined("the point is not a fixed point of the step"));
            }
            let series = expanded
                .series()
                .ok_or_else(|| Failure::undefined("a constant step converges at once, with no order"))?;
            let mut order = 1;
            while series.coefficient(order)?.is_zero(work)? {
                order += 1;
            }
            let slope = series.coefficient(1)?;
            if order == 1 && slope.is_constant() && slope.abs(work)?.compare(&Number::ONE, work)? == Order::Greater {
                return Err(Failure::undefined("the step moves away from its fixed point"));
            }
            Ok(order.into())
        })
    }
}
