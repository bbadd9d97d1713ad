//! Truncated Laurent series. Each carries the order to which it is known, and nothing is ever padded with zeros.

use super::Axis;
use super::convolution::{self, STEP_COST};
use crate::memory::Room;
use crate::{Answer, Failure, Number, Work};
use std::sync::Arc;

/// Powers stay within this, so that sums of two cannot overflow.
const MAX_POWER: i64 = 1 << 60;

/// What a series variable stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expansion {
    /// A `Formal order` parameter, or its reciprocal. Series in it are compared through the power `through`.
    Parameter { through: i64, at_infinity: bool },
    /// A small real step, of either sign, from the point at which a function is expanded.
    Step,
    /// The reciprocal of a real number that grows without end.
    PositiveStep,
}

#[derive(Clone, Copy, Debug)]
pub struct SeriesVariable {
    /// Coefficients may be series in variables with a lower id.
    pub id: usize,
    pub expansion: Expansion,
    /// How many terms to keep, from the leading one.
    pub terms: usize,
}

/// The coefficients of `t^start`, `t^(start + 1)` and so on, then zeros up to `t^order`, from which nothing is known.
#[derive(Clone, Debug)]
pub struct Series {
    pub variable: SeriesVariable,
    start: i64,
    /// The first and last are not written as 0. If there are none, `start` is `order`.
    coefficients: Vec<Number>,
    order: i64,
    axis: Option<Axis>,
}

impl From<Series> for Number {
    fn from(series: Series) -> Self {
        Self::Series(Arc::new(series))
    }
}

impl Series {
    /// Nothing is assumed of the unknown coefficients, so the series is not known to be real.
    pub fn new(variable: SeriesVariable, start: i64, mut coefficients: Vec<Number>, order: i64) -> Answer<Self> {
        if start.abs() > MAX_POWER || order.abs() > MAX_POWER {
            return Err(Failure::too_large("a series has too high a power"));
        }
        coefficients.truncate((order - start).max(0) as usize);
        let Some(zeros) = coefficients.iter().position(|coefficient| !coefficient.is_plainly_zero()) else {
            return Ok(Self::remainder(variable, order));
        };
        coefficients.drain(..zeros);
        coefficients.truncate(variable.terms);
        while coefficients.pop_if(|last| last.is_plainly_zero()).is_some() {}
        let start = start + zeros as i64;
        let series =
            Self { variable, start, coefficients, order: order.min(start + variable.terms as i64), axis: None };
        Room::POLYNOMIAL.check(series.bits())?;
        Ok(series)
    }

    /// `t^power`.
    pub fn monomial(variable: SeriesVariable, power: i64) -> Self {
        Self {
            variable,
            start: power,
            coefficients: vec![Number::ONE],
            order: power + variable.terms as i64,
            axis: Some(Axis::Real),
        }
    }

    /// Something unknown that starts at `t^order`.
    pub fn remainder(variable: SeriesVariable, order: i64) -> Self {
        Self { variable, start: order, coefficients: Vec::new(), order, axis: None }
    }

    /// States the axis on which all the coefficients lie, the unknown ones too.
    pub fn along(self, axis: Option<Axis>) -> Self {
        Self { axis, ..self }
    }

    pub fn axis(&self) -> Option<Axis> {
        self.axis
    }

    /// A number that is free of the variable, known as far as this series is.
    pub fn constant_beside(&self, constant: &Number, work: &mut Work) -> Answer<Self> {
        let series = Self::new(self.variable, 0, vec![constant.clone()], self.order.max(self.variable.terms as i64))?;
        Ok(series.along(self.axis_of_partner(constant, work)?))
    }

    /// The axis of a number that is to meet this series, which is of no use unless the series has one.
    pub(super) fn axis_of_partner(&self, number: &Number, work: &mut Work) -> Answer<Option<Axis>> {
        if self.axis.is_some() { Axis::of(number, work) } else { Ok(None) }
    }

    /// The lowest power that may occur.
    pub fn start(&self) -> i64 {
        self.start
    }

    pub fn order(&self) -> i64 {
        self.order
    }

    pub fn coefficients(&self) -> &[Number] {
        &self.coefficients
    }

    pub fn bits(&self) -> u64 {
        self.coefficients.iter().map(|coefficient| coefficient.bits() + 192).sum()
    }

    pub fn coefficient(&self, power: i64) -> Answer<&Number> {
        if power >= self.order {
            return Err(Failure::needs_terms());
        }
        Ok(usize::try_from(power - self.start).ok().and_then(|at| self.coefficients.get(at)).unwrap_or(&Number::ZERO))
    }

    /// The first power below `limit` whose coefficient is not zero.
    pub fn valuation_below(&self, limit: i64, work: &mut Work) -> Answer<Option<i64>> {
        for (power, coefficient) in (self.start..limit).zip(&self.coefficients) {
            if !coefficient.is_zero(work)? {
                return Ok(Some(power));
            }
        }
        if self.order < limit { Err(Failure::needs_terms()) } else { Ok(None) }
    }

    /// The first power whose coefficient is not zero.
    pub fn valuation(&self, work: &mut Work) -> Answer<i64> {
        self.valuation_below(self.order, work)?.ok_or_else(Failure::needs_terms)
    }

    /// The known coefficients from `t^power` on, and how many are known, trailing zeros included.
    pub(super) fn known_from(&self, power: i64) -> (&[Number], usize) {
        (&self.coefficients[(power - self.start) as usize..], (self.order - power) as usize)
    }

    pub fn map(&self, work: &mut Work, change: impl Fn(&Number, &mut Work) -> Answer<Number>) -> Answer<Self> {
        work.charge(60 + STEP_COST * self.coefficients.len() as u64)?;
        let mut room = Room::POLYNOMIAL;
        let coefficients = self.coefficients.iter().map(|coefficient| {
            let changed = change(coefficient, work)?;
            room.take(changed.bits()).map(|()| changed)
        });
        Self::new(self.variable, self.start, coefficients.collect::<Answer<_>>()?, self.order)
    }

    /// Multiplies by a number that is free of the variable.
    pub fn scaled(&self, factor: &Number, work: &mut Work) -> Answer<Self> {
        let axis = Axis::of_product(self.axis, self.axis_of_partner(factor, work)?);
        Ok(self.map(work, |coefficient, work| coefficient.mul(factor, work))?.along(axis))
    }

    pub fn add(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let (start, order) = (self.start.min(other.start), self.order.min(other.order));
        let end = |series: &Self| series.start + series.coefficients.len() as i64;
        let powers = start..order.min(end(self).max(end(other)));
        work.charge(80 + STEP_COST * (powers.end - start).max(0) as u64)?;
        let sums = powers.map(|power| self.coefficient(power)?.add(other.coefficient(power)?, work));
        Ok(Self::new(self.variable, start, sums.collect::<Answer<_>>()?, order)?
            .along(Axis::of_sum(self.axis, other.axis)))
    }

    pub fn mul(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let (start, order) = (self.start + other.start, (self.order + other.start).min(other.order + self.start));
        let length = ((order - start) as usize).min(self.coefficients.len() + other.coefficients.len());
        let sums = convolution::product(&self.coefficients, &other.coefficients, length, work)?;
        Ok(Self::new(self.variable, start, sums, order)?.along(Axis::of_product(self.axis, other.axis)))
    }

    pub fn div(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let valuation = other.valuation(work)?;
        let (divisor, known) = other.known_from(valuation);
        let known = known.min((self.order - self.start) as usize);
        let quotient = convolution::quotient(&self.coefficients, divisor, known, work)?;
        let start = self.start - valuation;
        Ok(Self::new(self.variable, start, quotient, start + known as i64)?
            .along(Axis::of_product(self.axis, other.axis)))
    }
}
