//! Powers and principal roots.

use super::Number;
use crate::algebraic::Quadratic;
use crate::enclosure::ComplexBall;
use crate::formal::RationalFunction;
use crate::{Answer, Failure, Rational, Work};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive};

/// A root of a higher index is enclosed, not kept exact.
const MAX_EXACT_INDEX: u64 = 1 << 24;

impl Number {
    #[inline]
    pub fn pow(&self, exponent: &Self, work: &mut Work) -> Answer<Self> {
        match (self, exponent.as_word()) {
            (Self::Rational(base), Some(natural @ 0..)) => base.pow(natural as u64, work).map(Self::Rational),
            _ => self.pow_any(exponent, work),
        }
    }

    fn pow_any(&self, exponent: &Self, work: &mut Work) -> Answer<Self> {
        if let (Some(-1), Some((whole, denominator))) =
            (self.as_word(), exponent.as_rational().map(Rational::raw_parts))
            && denominator.is_one()
        {
            return Ok(if whole.is_even() { 1 } else { -1 }.into());
        }
        let rational =
            if matches!(exponent, Self::Ball(_) | Self::Series(_)) { None } else { exponent.to_rational(work)? };
        if let Some(rational) = rational {
            let (numerator, denominator) = rational.lowest_terms(work)?.into_raw();
            if let Some(index) = denominator.to_u64().filter(|&index| index <= MAX_EXACT_INDEX) {
                return self.principal_root(index, work)?.pow_integer(&numerator, work);
            }
        }
        if self.is_zero(work)? {
            let vanishes = exponent.re(work)?.sign(work)?.is_gt();
            return if vanishes { Ok(Self::ZERO) } else { Err(Failure::division_by_zero()) };
        }
        self.log(work)?.mul(exponent, work)?.exp(work)
    }

    pub fn pow_integer(&self, exponent: &BigInt, work: &mut Work) -> Answer<Self> {
        if exponent.is_negative() {
            return self.reciprocal(work)?.pow_integer(&-exponent, work);
        }
        if let Self::Rational(base) = self {
            return match (exponent.to_u64(), base.reduced(work).ok().and_then(|base| base.as_word())) {
                (Some(exponent), _) => base.pow(exponent, work).map(Self::Rational),
                (None, Some(-1)) if exponent.is_even() => Ok(Self::ONE),
                (None, Some(unit @ -1..=1)) => Ok(unit.into()),
                _ => Err(Failure::too_large("an exponent is too large")),
            };
        }
        if let (Self::Ball(base), Some(exponent)) = (self, exponent.to_u64().filter(|&exponent| exponent > 0)) {
            return Ok(base.pow(exponent, work)?.into());
        }
        if let (Self::Formal(base), Some(exponent @ 3..), false) = (self, exponent.to_u32(), work.plain)
            && base.denominator().is_one()
            && let Some(power) = base.numerator().binomial_power(exponent, work)?
        {
            return RationalFunction::from(power).into_number().held(work);
        }
        if let (Self::Series(base), Some(exponent), false) = (self, exponent.to_u32(), work.plain)
            && let Some(power) = base.power_of_few_terms(exponent.into(), work)?
        {
            return Ok(power.into());
        }
        (0..exponent.bits()).rev().try_fold(Self::ONE, |power, bit| {
            work.charge(20)?;
            let square = power.mul(&power, work)?;
            if exponent.bit(bit) { square.mul(self, work) } else { Ok(square) }
        })
    }

    pub fn sqrt(&self, work: &mut Work) -> Answer<Self> {
        self.principal_root(2, work)
    }

    /// The index must be at least 1.
    pub fn principal_root(&self, index: u64, work: &mut Work) -> Answer<Self> {
        if index == 1 {
            return Ok(self.clone());
        }
        Ok(match self {
            Self::Series(series) => series.root(index as i64, work)?.into(),
            Self::Formal(_) => match self.constant_value(work)? {
                Some(constant) => constant.principal_root(index, work)?,
                None => {
                    return Err(Failure::undecided(
                        "a root is no rational function; `Formal order` expands it as a series",
                    ));
                }
            },
            Self::Ball(ball) if !ball.excludes_zero() => ball.root(index, work)?.into(),
            _ if self.is_zero(work)? => Self::ZERO,
            Self::Rational(value) if index == 2 => Quadratic::sqrt(value, work)?.into(),
            Self::Quadratic(value)
                if index == 2
                    && let Some(root) = value.sqrt_in_field(work)? =>
            {
                root.into()
            }
            Self::Cyclotomic(value) if let Some(value) = value.to_rational(work)? => {
                Self::from(value).principal_root(index, work)?
            }
            _ if self.is_algebraic() && index <= MAX_EXACT_INDEX => self.to_tower(work)?.root(index, work)?.into(),
            _ => self.enclose_off_cut(work)?.root(index, work)?.into(),
        })
    }

    /// An enclosure that does not reach across the negative real axis, where principal values jump.
    pub(super) fn enclose_off_cut(&self, work: &mut Work) -> Answer<ComplexBall> {
        let ball = self.enclose(work)?;
        if ball.im.sign().is_none() && !ball.re.sign().is_some_and(|sign| sign.is_gt()) {
            // This says whether more precision could help.
            self.is_real(work)?;
            return Err(Failure::needs_precision());
        }
        Ok(ball)
    }
}
