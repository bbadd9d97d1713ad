//! The exponential, the logarithm, and the functions built from them: exact where the value is algebraic or a multiple
//! of pi for a plain reason, a series for a series, and otherwise an enclosure.

use super::Number;
use crate::algebra::algebraic::Cyclotomic;
use crate::algebra::enclosure::{Ball, Interval};
use crate::algebra::{Answer, Failure, Rational, Work};
use num_integer::Integer;
use num_traits::ToPrimitive;

impl Number {
    /// The `q` for which this is `q pi`, if that is known to be rational.
    fn half_turns(&self, work: &mut Work) -> Answer<Option<Rational>> {
        match self.as_pi_multiple() {
            Some((coefficient, 1)) => coefficient.to_rational(work),
            Some((coefficient, _)) if coefficient.is_zero(work)? => Ok(Some(Rational::ZERO)),
            _ => Ok(None),
        }
    }

    /// `exp(I self)`, if that is a root of unity of an order that we can hold.
    fn unit_at_angle(&self, work: &mut Work) -> Answer<Option<Cyclotomic>> {
        let Some(half_turns) = self.half_turns(work)? else { return Ok(None) };
        work.charge(400)?;
        let (numerator, denominator) = half_turns.lowest_terms(work)?.into_raw();
        let Some(order) = denominator.to_u64().filter(|denominator| denominator >> 40 == 0).map(|half| 2 * half) else {
            return Ok(None);
        };
        Ok(numerator.mod_floor(&order.into()).to_u64().map(|exponent| Cyclotomic::root_of_unity(exponent, order)))
    }

    fn times_i(&self, work: &mut Work) -> Answer<Self> {
        match self {
            Self::Ball(ball) => Ok(ball.times_i().into()),
            _ => self.mul(&Self::imaginary_unit(), work),
        }
    }

    /// Asks for more precision if a value that is known not to be zero has been lost to cancellation inside a function.
    fn parted_from_zero(self, is_not_zero: bool) -> Answer<Self> {
        let is_lost = self.is_plainly_zero() || matches!(&self, Self::Ball(ball) if !ball.excludes_zero());
        if is_not_zero && is_lost { Err(Failure::needs_precision()) } else { Ok(self) }
    }

    /// Whether it is below 1 in size and not zero, so that no odd elementary function vanishes at it.
    fn is_small(&self, work: &mut Work) -> Answer<bool> {
        Ok(self.is_constant() && self.enclose(work).map(|ball| ball.excludes_zero() && ball.log_size() < 0)?)
    }

    /// Applies a function of real intervals.
    fn map_real(ball: &Ball, function: impl FnOnce(&Interval) -> Answer<Interval>) -> Answer<Self> {
        Ok(Ball { apparent: ball.apparent, ..function(&ball.re)?.into() }.into())
    }

    pub(crate) fn exp(&self, work: &mut Work) -> Answer<Self> {
        if let Self::Series(series) = self {
            return series.exp(work).map(Self::from);
        }
        let angle = match self {
            Self::Pi(_) => self.times_i(work)?.neg(work)?,
            _ => self.clone(),
        };
        match angle.unit_at_angle(work)? {
            Some(unit) => Self::of_cyclotomic(unit.into(), work),
            None => Ok(self.enclose(work)?.exp(work)?.into()),
        }
    }

    pub(crate) fn log(&self, work: &mut Work) -> Answer<Self> {
        match self {
            Self::Series(series) => series.log(work).map(Self::from),
            _ if self.is_zero(work)? => Err(Failure::undefined("the logarithm of zero")),
            _ if self.is_algebraic() && self.sub(&Self::ONE, work)?.is_zero(work)? => Ok(Self::ZERO),
            _ if self.as_word() == Some(-1) => Self::pi().times_i(work),
            _ => Self::from(self.enclose_off_cut(work)?.log(work)?).parted_from_zero(self.is_algebraic()),
        }
    }

    pub(crate) fn cos(&self, work: &mut Work) -> Answer<Self> {
        if let Self::Series(series) = self {
            return Ok(series.sin_cos(work)?.1.into());
        }
        if let Some(unit) = self.unit_at_angle(work)? {
            let cosine =
                unit.add(&unit.conj(work)?, work)?.mul(&Cyclotomic::of_rational(&Rational::fraction(1, 2)), work)?;
            return match if unit.order() == 3 { cosine.to_rational(work)? } else { None } {
                Some(rational) => Ok(rational.into()),
                None => Self::of_cyclotomic(cosine.into(), work),
            };
        }
        match self.enclose(work)? {
            ball if ball.is_real() => Self::map_real(&ball, |angle| Ok(angle.sin_cos(work)?.1)),
            _ => self.times_i(work)?.cosh(work),
        }
    }

    pub(crate) fn sin(&self, work: &mut Work) -> Answer<Self> {
        if let Self::Series(series) = self {
            return Ok(series.sin_cos(work)?.0.into());
        }
        if self.half_turns(work)?.is_some() {
            return Self::pi().div(&2.into(), work)?.sub(self, work)?.cos(work);
        }
        match self.enclose(work)? {
            ball if ball.is_real() => Self::map_real(&ball, |angle| Ok(angle.sin_cos(work)?.0)),
            _ => self.times_i(work)?.sinh(work)?.times_i(work)?.neg(work),
        }
    }

    pub(crate) fn tan(&self, work: &mut Work) -> Answer<Self> {
        self.sin(work)?.div(&self.cos(work)?, work)
    }

    /// `exp(self)` and `exp(-self)`.
    fn exponentials(&self, work: &mut Work) -> Answer<(Self, Self)> {
        let rising = self.exp(work)?;
        let falling = rising.reciprocal(work)?;
        Ok((rising, falling))
    }

    pub(crate) fn cosh(&self, work: &mut Work) -> Answer<Self> {
        let (rising, falling) = self.exponentials(work)?;
        rising.add(&falling, work)?.div(&2.into(), work)
    }

    pub(crate) fn sinh(&self, work: &mut Work) -> Answer<Self> {
        let (rising, falling) = self.exponentials(work)?;
        rising.sub(&falling, work)?.div(&2.into(), work)?.parted_from_zero(self.is_small(work)?)
    }

    pub(crate) fn tanh(&self, work: &mut Work) -> Answer<Self> {
        // Beyond 2^30 it is within 2^-(2^30) of 1 or -1, and the exponentials may be too large to hold.
        if let Some(size) = self.as_rational()
            && size.abs(work)?.compare(&(1i64 << 30).into(), work)?.is_gt()
        {
            return Ok(Ball::from(Interval::from(size.sign() as i64).add(&Interval::error(-(1 << 30)), work)?).into());
        }
        let (rising, falling) = self.exponentials(work)?;
        rising.sub(&falling, work)?.div(&rising.add(&falling, work)?, work)?.parted_from_zero(self.is_small(work)?)
    }

    pub(crate) fn atan(&self, work: &mut Work) -> Answer<Self> {
        match (self, self.as_word()) {
            (Self::Series(series), _) => series.atan(work).map(Self::from),
            (_, Some(unit @ -1..=1)) => Self::pi().mul(&Self::fraction(unit, 4), work),
            _ => match self.enclose(work)? {
                ball if ball.is_real() => Self::map_real(&ball, |slope| slope.atan(work)),
                _ => {
                    let turned = self.times_i(work)?;
                    let logs = Self::ONE
                        .sub(&turned, work)?
                        .log(work)?
                        .sub(&Self::ONE.add(&turned, work)?.log(work)?, work)?;
                    logs.times_i(work)?.div(&2.into(), work)
                }
            },
        }
    }

    /// By the half-angle formula, which keeps a real argument real and is the principal value everywhere.
    pub(crate) fn asin(&self, work: &mut Work) -> Answer<Self> {
        let cosine = Self::ONE.sub(&self.mul(self, work)?, work)?.sqrt(work)?;
        self.div(&cosine.add(&Self::ONE, work)?, work)?.atan(work)?.mul(&2.into(), work)
    }

    pub(crate) fn acos(&self, work: &mut Work) -> Answer<Self> {
        let is_not_one = self.is_algebraic() && !self.sub(&Self::ONE, work)?.is_zero(work)?;
        Self::pi().div(&2.into(), work)?.sub(&self.asin(work)?, work)?.parted_from_zero(is_not_one)
    }

    pub(crate) fn asinh(&self, work: &mut Work) -> Answer<Self> {
        let cosh = self.mul(self, work)?.add(&Self::ONE, work)?.sqrt(work)?;
        self.add(&cosh, work)?.log(work)?.parted_from_zero(self.is_small(work)?)
    }

    pub(crate) fn acosh(&self, work: &mut Work) -> Answer<Self> {
        let (above, below) = (self.add(&Self::ONE, work)?.sqrt(work)?, self.sub(&Self::ONE, work)?.sqrt(work)?);
        self.add(&above.mul(&below, work)?, work)?.log(work)
    }
}
