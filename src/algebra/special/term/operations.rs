//! Arithmetic and elementary functions of terms. Roots and exponentials are enclosed: their exact forms would only be
//! slower.

use super::{Reach, Term};
use crate::enclosure::Magnitude;
use crate::formal::Axis;
use crate::{Answer, Number, Work};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A whole power of an exact number stays exact up to this size.
const MOST_EXACT_POWER_BITS: u64 = 1 << 16;

macro_rules! operator {
    ($name:ident, $method:ident) => {
        impl<'s> $name for Term<'s> {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                self.combine(other, Number::$method)
            }
        }

        impl<'s> $name<i64> for Term<'s> {
            type Output = Self;
            fn $method(self, other: i64) -> Self {
                self.map(|number, work| Number::$method(number, &other.into(), work))
            }
        }

        impl<'s> $name<Term<'s>> for i64 {
            type Output = Term<'s>;
            fn $method(self, other: Term<'s>) -> Term<'s> {
                other.map(|number, work| Number::$method(&self.into(), number, work))
            }
        }
    };
}
operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);
operator!(Div, div);

impl Neg for Term<'_> {
    type Output = Self;
    fn neg(self) -> Self {
        self.map(Number::neg)
    }
}

fn enclosed(number: &Number, work: &mut Work) -> Answer<Number> {
    match number {
        Number::Series(series) => Ok(series.map(work, enclosed)?.along(series.axis()).into()),
        Number::Ball(_) | Number::Formal(_) => Ok(number.clone()),
        _ => Ok(number.enclose(work)?.into()),
    }
}

fn real_part(number: &Number, work: &mut Work) -> Answer<Number> {
    match number {
        Number::Series(series) => Ok(series.map(work, real_part)?.along(Some(Axis::Real)).into()),
        Number::Formal(_) => Ok(number.clone()),
        Number::Ball(ball) => Ok(ball.real_part().into()),
        _ => number.re(work),
    }
}

impl<'s> Term<'s> {
    /// Gives up exactness, so that a long computation does not swell. A series about 0 stays exact, and so do the
    /// Taylor coefficients that are made from it.
    pub fn enclosed(self) -> Self {
        if self.vanishes_at_centre() {
            return self;
        }
        self.map(enclosed)
    }

    /// Drops the imaginary part, if the caller knows that there is none.
    pub fn real_if(self, is_real: bool) -> Self {
        if is_real && !self.has_failed() { self.map(real_part) } else { self }
    }

    /// An exact point in the enclosure of a constant.
    pub fn midpoint(self) -> Self {
        self.map(|number, work| Ok(number.enclose(work)?.midpoint().into()))
    }

    /// The real part of a constant, for choosing a formula. Unlike `Number::re`, it does not mark the function that it
    /// serves as not analytic.
    pub fn re(self) -> Self {
        self.map(real_part)
    }

    pub fn im(self) -> Self {
        -self.times_i().re()
    }

    pub fn square(self) -> Self {
        self.map(|number, work| match number {
            Number::Ball(ball) => Ok(ball.square(work)?.into()),
            _ => number.mul(number, work),
        })
    }

    pub fn times_i(self) -> Self {
        self.map(|number, work| match number {
            Number::Ball(ball) => Ok(ball.times_i().into()),
            _ => number.mul(&Number::imaginary_unit(), work),
        })
    }

    /// Multiplied by `(-1)^power`.
    pub fn signed(self, power: i64) -> Self {
        if power % 2 == 0 { self * 1 } else { -self }
    }

    pub fn exp(self) -> Self {
        self.enclosed().map(Number::exp)
    }

    /// The exponential, or a bound on it where it is too small to hold. For a term that is added to larger ones.
    pub fn exp_or_bound(self) -> Self {
        match !self.is_series() && (self + (1 << 39)).has_negative_re() {
            true => Reach::of(&[self]).map_or(self, |reach| reach.remainder(Magnitude::power_of_two(-(1 << 39)))),
            false => self.exp(),
        }
    }

    pub fn log(self) -> Self {
        self.map(|number, work| match number {
            Number::Ball(ball) => Ok(ball.log(work)?.into()),
            _ => number.log(work),
        })
    }

    pub fn sqrt(self) -> Self {
        self.map(|number, work| match number {
            _ if number.as_word() == Some(1) => Ok(Number::ONE),
            Number::Series(_) => number.sqrt(work),
            _ => Ok(number.enclose(work)?.sqrt(work)?.into()),
        })
    }

    pub fn powi(self, exponent: i64) -> Self {
        self.map(|number, work| match number {
            Number::Ball(ball) => Ok(ball.pow_i64(exponent, work)?.into()),
            _ if number.is_constant()
                && !matches!(number.as_word(), Some(-1..=1))
                && number.bits().saturating_mul(exponent.unsigned_abs()) > MOST_EXACT_POWER_BITS =>
            {
                Ok(number.enclose(work)?.pow_i64(exponent, work)?.into())
            }
            _ => number.pow_integer(&exponent.into(), work),
        })
    }

    /// The principal power.
    pub fn pow(self, exponent: Self) -> Self {
        match exponent.whole() {
            Some(exponent) => self.powi(exponent),
            None if self.is(0) && exponent.has_positive_re() => self,
            None if self.is(1) || self.is_series() || exponent.is_series() => (self.log() * exponent).exp(),
            None => self.combine(exponent, |base, exponent, work| {
                Ok(base.enclose(work)?.power(&exponent.enclose(work)?, work)?.into())
            }),
        }
    }

    /// `sin(pi self)`, which keeps its relative accuracy beside a whole number.
    pub fn sin_pi(self) -> Self {
        let nearest = self.estimate().0.clamp(-1e15, 1e15).round() as i64;
        let rest = self - nearest;
        let sine = match rest.is_series() {
            true => (rest.enclosed() * self.sheet.pi()).map(Number::sin),
            false => rest.map(|number, work| Ok(number.enclose(work)?.sin_cos_pi(work)?.0.into())),
        };
        sine.signed(nearest)
    }

    pub fn cos_pi(self) -> Self {
        (self + self.sheet.fraction(1, 2)).sin_pi()
    }

    /// `exp(pi I self)`.
    pub fn exp_pi_i(self) -> Self {
        match self.is_series() {
            true => (self.enclosed() * self.sheet.pi()).times_i().exp(),
            false => self.map(|number, work| Ok(number.enclose(work)?.exp_pi_i(work)?.into())),
        }
    }

    /// `self (self + 1) … (self + count - 1)`.
    pub fn rising(self, count: i64) -> Self {
        self.sheet.product(0..count, |index| self + index)
    }
}
