//! The four operations, and complex parts.

use super::{Number, Promoted};
use crate::enclosure::RealBall;
use crate::{Answer, Failure, Work};

/// A real divisor with this accuracy is divided by at once, where any other is inverted first.
const NARROW_BITS: i64 = 32;

impl Number {
    #[inline]
    pub fn add(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => a.add(b, work).map(Self::Rational),
            (Self::Ball(a), Self::Ball(b)) => a.add(b, work).map(Self::from),
            _ => self.add_promoted(other, work)?.held(work),
        }
    }

    fn add_promoted(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        if self.is_plainly_zero() || other.is_plainly_zero() {
            return Ok(if self.is_plainly_zero() { other } else { self }.clone());
        }
        if let (Self::Ball(ball), Self::Rational(term)) | (Self::Rational(term), Self::Ball(ball)) = (self, other) {
            return ball.add_real(&RealBall::of_rational(term, work)?, work).map(Self::from);
        }
        if let Some((series, partner)) = self.outer_series(other) {
            return match partner {
                Ok(partner) => series.add(partner, work).map(Self::from),
                Err(constant) => series.add(&series.constant_beside(constant, work)?, work).map(Self::from),
            };
        }
        if let (Self::Pi(a), Self::Pi(b)) = (self, other)
            && a.power == b.power
        {
            return Ok(Self::pi_multiple(a.coefficient.add(&b.coefficient, work)?, a.power));
        }
        Ok(match self.promote(other, work)? {
            Promoted::Quadratic(a, b) => a.add(&b, work)?.into(),
            Promoted::Cyclotomic(a, b) => Self::of_cyclotomic(a.add(&b, work)?, work)?,
            Promoted::Tower(a, b) => a.add(&b, work)?.into(),
            Promoted::Ball(a, b) => a.add(&b, work)?.into(),
            Promoted::Formal(a, b) => a.add(&b, work)?.into_number(),
        })
    }

    #[inline]
    pub fn sub(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => a.sub(b, work).map(Self::Rational),
            (Self::Ball(a), Self::Ball(b)) => a.sub(b, work).map(Self::from),
            _ => self.add_promoted(&other.neg(work)?, work)?.held(work),
        }
    }

    pub fn neg(&self, work: &mut Work) -> Answer<Self> {
        match self {
            Self::Rational(value) => value.neg(work).map(Self::Rational),
            Self::Ball(value) => Ok(value.neg().into()),
            Self::Formal(value) => value.neg(work)?.into_number().held(work),
            _ => self.mul_promoted(&(-1).into(), work)?.held(work),
        }
    }

    #[inline]
    pub fn mul(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => a.mul(b, work).map(Self::Rational),
            (Self::Ball(a), Self::Ball(b)) => a.mul(b, work).map(Self::from),
            _ => self.mul_promoted(other, work)?.held(work),
        }
    }

    fn mul_promoted(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        match (self.as_word(), other.as_word()) {
            (Some(0), _) | (_, Some(1)) => return Ok(self.clone()),
            (Some(1), _) | (_, Some(0)) => return Ok(other.clone()),
            _ => {}
        }
        if let (Self::Ball(ball), Self::Rational(factor)) | (Self::Rational(factor), Self::Ball(ball)) = (self, other)
            && let Some((numerator, denominator)) = factor.as_word_fraction()
        {
            let product = ball.mul_i64(numerator, work)?;
            return Ok(if denominator == 1 { product } else { product.div_i64(denominator, work)? }.into());
        }
        if let Some((series, partner)) = self.outer_series(other) {
            return match partner {
                Ok(partner) => series.mul(partner, work).map(Self::from),
                Err(constant) => series.scaled(constant, work).map(Self::from),
            };
        }
        if let (Some((a, i)), Some((b, j))) = (self.as_pi_multiple(), other.as_pi_multiple())
            && (i, j) != (0, 0)
            && let Some(power) = i.checked_add(j).filter(|power| power.unsigned_abs() < 1 << 20)
        {
            work.charge(40)?;
            return Ok(Self::pi_multiple(a.mul(b, work)?, power));
        }
        Ok(match self.promote(other, work)? {
            Promoted::Quadratic(a, b) => a.mul(&b, work)?.into(),
            Promoted::Cyclotomic(a, b) => Self::of_cyclotomic(a.mul(&b, work)?, work)?,
            Promoted::Tower(a, b) => a.mul(&b, work)?.into(),
            Promoted::Ball(a, b) => a.mul(&b, work)?.into(),
            Promoted::Formal(a, b) => a.mul(&b, work)?.into_number(),
        })
    }

    /// The algebraic coefficient and the power of pi, which may be 0.
    pub(super) fn as_pi_multiple(&self) -> Option<(&Self, i32)> {
        match self {
            Self::Pi(value) => Some((&value.coefficient, value.power)),
            _ => self.is_algebraic().then_some((self, 0)),
        }
    }

    #[inline]
    pub fn div(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => a.div(b, work).map(Self::Rational),
            _ => self.div_promoted(other, work)?.held(work),
        }
    }

    fn div_promoted(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        match (self, other) {
            (Self::Series(a), Self::Series(b)) if a.variable.id == b.variable.id => a.div(b, work).map(Self::from),
            (Self::Ball(a), Self::Ball(b)) if b.is_real() && b.excludes_zero() && b.re.accuracy() > NARROW_BITS => {
                a.div(b, work).map(Self::from)
            }
            _ => self.mul(&other.reciprocal(work)?, work),
        }
    }

    pub fn reciprocal(&self, work: &mut Work) -> Answer<Self> {
        Ok(match self {
            Self::Rational(_) => Self::ONE.div(self, work)?,
            Self::Quadratic(value) => value.reciprocal(work)?.into(),
            Self::Cyclotomic(value) => Self::of_cyclotomic(value.reciprocal(work)?, work)?,
            // An inverse has twice the terms for each further radical, so one with many is enclosed instead.
            Self::Radical(value) if value.radicals() > 6 && !self.is_zero(work)? => {
                match work.try_within(50_000_000, |work| self.to_tower(work)?.reciprocal(work))? {
                    Some(inverse) => inverse.into(),
                    None => self.enclose(work)?.reciprocal(work)?.into(),
                }
            }
            Self::Radical(_) => self.to_tower(work)?.reciprocal(work)?.into(),
            Self::Pi(value) => Self::pi_multiple(value.coefficient.reciprocal(work)?, -value.power),
            Self::Series(value) => value.constant_beside(&Self::ONE, work)?.div(value, work)?.into(),
            _ if self.is_zero(work)? => return Err(Failure::division_by_zero()),
            Self::Ball(value) => value.reciprocal(work)?.into(),
            Self::Formal(value) => value.reciprocal(work)?.into_number(),
        })
    }

    pub fn conj(&self, work: &mut Work) -> Answer<Self> {
        Ok(match self.not_analytic(work) {
            Self::Quadratic(value) if !value.is_real() => value.conjugate(work)?.into(),
            Self::Rational(_) | Self::Quadratic(_) => self.clone(),
            Self::Cyclotomic(value) => Self::of_cyclotomic(value.conj(work)?, work)?,
            Self::Radical(_) => self.to_tower(work)?.conj(work)?.into(),
            Self::Pi(value) => Self::pi_multiple(value.coefficient.conj(work)?, value.power),
            Self::Ball(value) => value.conj().into(),
            Self::Formal(_) | Self::Series(_) => return Err(Failure::undecided("an indeterminate has no conjugate")),
        })
    }

    pub fn re(&self, work: &mut Work) -> Answer<Self> {
        match self.not_analytic(work) {
            Self::Rational(_) => Ok(self.clone()),
            Self::Ball(value) => Ok(value.real_part().into()),
            _ => self.add(&self.conj(work)?, work)?.div(&2.into(), work),
        }
    }

    pub fn im(&self, work: &mut Work) -> Answer<Self> {
        match self.not_analytic(work) {
            Self::Rational(_) => Ok(Self::ZERO),
            Self::Ball(value) => Ok(value.imaginary_part().into()),
            _ => self.sub(&self.conj(work)?, work)?.div(&Self::imaginary_unit().mul(&2.into(), work)?, work),
        }
    }
}
