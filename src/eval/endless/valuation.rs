//! Shows that all the terms of an endless sum or product of series, from some index on, lie beyond a given power.
//!
//! The index is written as `from + j`, and the leading power of each part as a polynomial in j. One whose coefficients
//! are not negative is not negative for any j >= 0.

use super::shape::Shape;
use crate::algebra::{Answer, Number, Work};
use crate::builtins::Id;

/// The surest comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sureness {
    Exact,
    ExactUnlessZero,
    AtLeast,
}

struct Leading {
    power: Number,
    sureness: Sureness,
}

pub(super) struct Tail<'a> {
    index: Number,
    /// The number of the series' variable.
    variable: usize,
    work: &'a mut Work,
}

fn constant_term(sureness: Sureness) -> Option<Leading> {
    Some(Leading { power: Number::ZERO, sureness })
}

impl<'a> Tail<'a> {
    /// The indices from `from` on, in steps of 1 or -1.
    pub(super) fn new(from: i64, step: i64, variable: usize, work: &'a mut Work) -> Answer<Self> {
        Ok(Self { index: Number::indeterminate(0).mul(&step.into(), work)?.add(&from.into(), work)?, variable, work })
    }

    /// Whether `power - bound` is a polynomial in j with no negative coefficient.
    fn reaches(&mut self, power: &Number, bound: &Number) -> Answer<bool> {
        let excess = power.sub(bound, self.work)?;
        let excess = excess.to_rational_function();
        let is_natural = |coefficient: &Number| coefficient.as_rational().is_some_and(|value| value.sign().is_ge());
        Ok(excess.denominator().is_one() && excess.numerator().terms().iter().all(|term| is_natural(&term.1)))
    }

    fn polynomial(&mut self, shape: &Shape) -> Answer<Option<Number>> {
        let value = shape.rational_at(&self.index, &mut Vec::new(), self.work)?;
        Ok(value.filter(|value| value.to_rational_function().denominator().is_one()))
    }

    /// A polynomial that is not negative and never above an exponent such as `3 * 2^k + k`.
    fn least_value(&mut self, shape: &Shape) -> Answer<Option<Number>> {
        if let Some(value) = self.polynomial(shape)? {
            return Ok(self.reaches(&value, &Number::ZERO)?.then_some(value));
        }
        match shape {
            Shape::Sum(parts) | Shape::Product(parts) => {
                let Some(least) =
                    parts.iter().map(|part| self.least_value(part)).collect::<Answer<Option<Vec<_>>>>()?
                else {
                    return Ok(None);
                };
                let combine = if matches!(shape, Shape::Sum(_)) { Number::add } else { Number::mul };
                least[1..].iter().try_fold(least[0].clone(), |all, part| combine(&all, part, self.work)).map(Some)
            }
            Shape::Power(parts) if let Some(base @ 1..) = parts[0].as_word() => {
                let Some(exponent) = self.least_value(&parts[1])? else { return Ok(None) };
                let at_start = exponent
                    .to_rational_function()
                    .numerator()
                    .terms()
                    .first()
                    .filter(|term| term.0.is_one())
                    .and_then(|term| term.1.as_word());
                Number::from(base).pow(&at_start.unwrap_or(0).min(64).into(), self.work).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// Whether its leading power is known exactly, and is not seen to stay at `bound` or above.
    pub(super) fn may_return_below(&mut self, shape: &Shape, bound: i64) -> Answer<bool> {
        let exact = self.leading(shape)?.filter(|leading| leading.sureness == Sureness::Exact);
        exact.map_or(Ok(false), |leading| Ok(!self.reaches(&leading.power, &bound.into())?))
    }

    /// Whether it has no power below `bound`.
    pub(super) fn vanishes_below(&mut self, shape: &Shape, bound: i64) -> Answer<bool> {
        self.leading(shape)?.map_or(Ok(false), |leading| self.reaches(&leading.power, &bound.into()))
    }

    /// Whether it is 1 as far as `bound`, which is positive.
    pub(super) fn is_one_below(&mut self, shape: &Shape, bound: i64) -> Answer<bool> {
        match shape {
            Shape::Sum(terms) => {
                let Some(one) = terms.iter().position(|term| term.as_word() == Some(1)) else { return Ok(false) };
                let mut others = terms.iter().enumerate().filter(|(at, _)| *at != one);
                others.try_fold(true, |so_far, (_, term)| Ok(so_far && self.vanishes_below(term, bound)?))
            }
            Shape::Product(factors) => {
                factors.iter().try_fold(true, |so_far, factor| Ok(so_far && self.is_one_below(factor, bound)?))
            }
            Shape::Power(parts) => Ok(!parts[1].has_series() && self.is_one_below(&parts[0], bound)?),
            Shape::Call(Id::EXP, parts) => self.vanishes_below(&parts[0], bound),
            _ => Ok(shape.as_word() == Some(1)),
        }
    }

    fn all_leading(&mut self, parts: &[Shape]) -> Answer<Option<Vec<Leading>>> {
        parts.iter().map(|part| self.leading(part)).collect()
    }

    fn leading(&mut self, shape: &Shape) -> Answer<Option<Leading>> {
        self.work.charge(100)?;
        Ok(match shape {
            Shape::Fixed(Number::Series(series)) if series.variable.id == self.variable => {
                let is_exact = series.coefficients().first().is_some_and(|first| matches!(first, Number::Rational(_)));
                Some(Leading {
                    power: series.start().into(),
                    sureness: if is_exact { Sureness::Exact } else { Sureness::AtLeast },
                })
            }
            Shape::Fixed(Number::Series(series)) if series.variable.id > self.variable => None,
            Shape::Fixed(Number::Rational(value)) if !value.is_zero() => constant_term(Sureness::Exact),
            Shape::Fixed(_) => constant_term(Sureness::ExactUnlessZero),
            _ if !shape.has_series() => constant_term(Sureness::ExactUnlessZero),
            Shape::Sum(terms) => self.all_leading(terms)?.map_or(Ok(None), |terms| self.leading_of_sum(terms))?,
            Shape::Product(factors) => {
                let Some(factors) = self.all_leading(factors)? else { return Ok(None) };
                let power = factors.iter().try_fold(Number::ZERO, |sum, factor| sum.add(&factor.power, self.work))?;
                factors.iter().map(|factor| factor.sureness).max().map(|sureness| Leading { power, sureness })
            }
            Shape::Power(parts) => {
                let Some(base) = self.leading(&parts[0])? else { return Ok(None) };
                let Some(exponent) = self.polynomial(&parts[1])? else {
                    let rises = self.reaches(&base.power, &Number::ZERO)?;
                    let least =
                        self.least_value(&parts[1])?.filter(|_| rises).map(|least| base.power.mul(&least, self.work));
                    return Ok(least.transpose()?.map(|power| Leading { power, sureness: Sureness::AtLeast }));
                };
                let is_bounded = base.sureness != Sureness::AtLeast || self.reaches(&exponent, &Number::ZERO)?;
                is_bounded.then_some(Leading { power: base.power.mul(&exponent, self.work)?, ..base })
            }
            Shape::Call(Id::Q_POCHHAMMER, parts) => {
                let count = parts.get(2).map_or(Ok(Some(Number::ZERO)), |count| self.polynomial(count))?;
                let is_plain = count.map_or(Ok(false), |count| self.reaches(&count, &Number::ZERO))?
                    && self.vanishes_below(&parts[1], 0)?;
                match (is_plain && self.vanishes_below(&parts[0], 0)?, self.vanishes_below(&parts[0], 1)?) {
                    (true, starts_at_one) => {
                        constant_term(if starts_at_one { Sureness::Exact } else { Sureness::AtLeast })
                    }
                    _ => None,
                }
            }
            Shape::Call(Id::Q_BINOMIAL, parts) if self.vanishes_below(&parts[2], 0)? => {
                constant_term(Sureness::AtLeast)
            }
            Shape::Factors { low, factor, .. } => {
                let factor = Tail::new(*low, 1, self.variable, self.work)?.leading(factor)?;
                factor.filter(|factor| factor.power.is_plainly_zero())
            }
            _ => None,
        })
    }

    fn leading_of_sum(&mut self, terms: Vec<Leading>) -> Answer<Option<Leading>> {
        for (at, lowest) in terms.iter().enumerate() {
            let (mut is_lowest, mut is_alone) = (true, true);
            for (_, other) in terms.iter().enumerate().filter(|(other, _)| *other != at) {
                is_lowest &= self.reaches(&other.power, &lowest.power)?;
                let next = lowest.power.add(&Number::ONE, self.work)?;
                is_alone &= self.reaches(&other.power, &next)?;
            }
            if is_lowest {
                let sureness =
                    if is_alone && lowest.sureness == Sureness::Exact { Sureness::Exact } else { Sureness::AtLeast };
                return Ok(Some(Leading { power: lowest.power.clone(), sureness }));
            }
        }
        Ok(None)
    }
}
