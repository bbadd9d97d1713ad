//! The exponential, the logarithm, and the circular and hyperbolic functions: exact where the value is algebraic or a
//! multiple of pi for a plain reason, a series for a series, and otherwise an enclosure.

use super::Number;
use crate::algebraic::Cyclotomic;
use crate::{Answer, Failure, Rational, Work};
use num_integer::Integer;
use num_traits::ToPrimitive;

/// A logarithm to a base is looked for among the fractions with a denominator up to this.
const MAX_LOG_DENOMINATOR: i64 = 64;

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

    pub(super) fn times_i(&self, work: &mut Work) -> Answer<Self> {
        match self {
            Self::Ball(ball) => Ok(ball.times_i().into()),
            _ => self.mul(&Self::imaginary_unit(), work),
        }
    }

    /// Asks for more precision if a value that is known not to be zero has been lost to cancellation inside a function.
    pub(super) fn parted_from_zero(self, is_not_zero: bool) -> Answer<Self> {
        let is_lost = self.is_plainly_zero() || matches!(&self, Self::Ball(ball) if !ball.excludes_zero());
        if is_not_zero && is_lost { Err(Failure::needs_precision()) } else { Ok(self) }
    }

    pub fn exp(&self, work: &mut Work) -> Answer<Self> {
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

    pub fn log(&self, work: &mut Work) -> Answer<Self> {
        match self {
            Self::Series(series) => series.log(work).map(Self::from),
            _ if self.is_zero(work)? => Err(Failure::undefined("the logarithm of zero")),
            _ if self.is_algebraic() && self.sub(&Self::ONE, work)?.is_zero(work)? => Ok(Self::ZERO),
            _ if self.as_word() == Some(-1) => Self::pi().times_i(work),
            _ => match self.enclose_off_cut(work)?.log(work)? {
                // Its distance from 1 was lost in the rounding.
                log if self.is_algebraic() && !log.excludes_zero() => {
                    Self::from(self.sub(&Self::ONE, work)?.enclose(work)?.log_1p(work)?).parted_from_zero(true)
                }
                log => Ok(log.into()),
            },
        }
    }

    /// The logarithm is exact if the number and the base are powers of one rational.
    pub fn log_to_base(&self, base: &Self, work: &mut Work) -> Answer<Self> {
        let quotient = self.log(work)?.div(&base.log(work)?, work)?;
        let (Self::Rational(value), Self::Rational(positive), Self::Ball(ball)) = (self, base, &quotient) else {
            return Ok(quotient);
        };
        if value.sign().is_le() || positive.sign().is_le() {
            return Ok(quotient);
        }
        work.charge(4 * MAX_LOG_DENOMINATOR as u64)?;
        let times = |denominator: i64| ball.re.to_f64() * denominator as f64;
        let Some(denominator) = (1..=MAX_LOG_DENOMINATOR).find(|&k| (times(k) - times(k).round()).abs() < 1e-6) else {
            return Ok(quotient);
        };
        let numerator = times(denominator).round() as i64;
        // Equal powers have about equally many bits.
        let fits = numerator.unsigned_abs() <= value.bits().saturating_mul(denominator as u64);
        let is_exact = fits
            && self.pow(&denominator.into(), work)?.sub(&base.pow(&numerator.into(), work)?, work)?.is_zero(work)?;
        Ok(if is_exact { Self::fraction(numerator, denominator) } else { quotient })
    }

    /// The cosine, if it is algebraic for a plain reason.
    fn exact_cos(&self, work: &mut Work) -> Answer<Option<Self>> {
        let Some(unit) = self.unit_at_angle(work)? else { return Ok(None) };
        let half = Cyclotomic::of_rational(&Rational::fraction(1, 2));
        let cosine = unit.add(&unit.conj(work)?, work)?.mul(&half, work)?;
        match if unit.order() == 3 { cosine.to_rational(work)? } else { None } {
            Some(rational) => Ok(Some(rational.into())),
            None => Self::of_cyclotomic(cosine.into(), work).map(Some),
        }
    }

    fn exact_sin(&self, work: &mut Work) -> Answer<Option<Self>> {
        if self.half_turns(work)?.is_none() {
            return Ok(None);
        }
        Self::pi().div(&2.into(), work)?.sub(self, work)?.exact_cos(work)
    }

    fn sin_cos(&self, work: &mut Work) -> Answer<(Self, Self)> {
        if let Self::Series(series) = self {
            return series.sin_cos(work).map(|(sine, cosine)| (sine.into(), cosine.into()));
        }
        match self.exact_sin(work)?.zip(self.exact_cos(work)?) {
            Some(exact) => Ok(exact),
            None => self.enclose(work)?.sin_cos(work).map(|(sine, cosine)| (sine.into(), cosine.into())),
        }
    }

    pub fn cos(&self, work: &mut Work) -> Answer<Self> {
        self.exact_cos(work)?.map_or_else(|| Ok(self.sin_cos(work)?.1), Ok)
    }

    pub fn sin(&self, work: &mut Work) -> Answer<Self> {
        self.exact_sin(work)?.map_or_else(|| Ok(self.sin_cos(work)?.0), Ok)
    }

    pub fn tan(&self, work: &mut Work) -> Answer<Self> {
        let (sine, cosine) = self.sin_cos(work)?;
        sine.div(&cosine, work)
    }

    pub fn cot(&self, work: &mut Work) -> Answer<Self> {
        let (sine, cosine) = self.sin_cos(work)?;
        cosine.div(&sine, work)
    }

    pub fn sinc(&self, work: &mut Work) -> Answer<Self> {
        match self {
            Self::Ball(ball) => Ok(ball.sinc(work)?.into()),
            _ if self.is_constant() && self.is_zero(work)? => Ok(Self::ONE),
            _ => self.sin(work)?.div(self, work),
        }
    }

    fn sinh_cosh(&self, work: &mut Work) -> Answer<(Self, Self)> {
        let may_be_exact = match self {
            Self::Ball(_) => false,
            Self::Pi(_) => !self.is_real(work)? || self.is_zero(work)?,
            _ => !self.is_constant() || self.is_zero(work)?,
        };
        if !may_be_exact {
            return self.enclose(work)?.sinh_cosh(work).map(|(sinh, cosh)| (sinh.into(), cosh.into()));
        }
        let rising = self.exp(work)?;
        let falling = rising.reciprocal(work)?;
        Ok((rising.sub(&falling, work)?.div(&2.into(), work)?, rising.add(&falling, work)?.div(&2.into(), work)?))
    }

    pub fn cosh(&self, work: &mut Work) -> Answer<Self> {
        Ok(self.sinh_cosh(work)?.1)
    }

    pub fn sinh(&self, work: &mut Work) -> Answer<Self> {
        Ok(self.sinh_cosh(work)?.0)
    }

    /// The hyperbolic tangent away from the imaginary axis, which has all the zeros and poles.
    fn tanh_off_axis(&self, work: &mut Work) -> Answer<Option<Self>> {
        let ball = self.is_constant().then(|| self.enclose(work)).transpose()?;
        ball.filter(|ball| ball.re.excludes_zero()).map(|ball| Ok(ball.tanh(work)?.into())).transpose()
    }

    pub fn tanh(&self, work: &mut Work) -> Answer<Self> {
        if let Some(tanh) = self.tanh_off_axis(work)? {
            return Ok(tanh);
        }
        let (sinh, cosh) = self.sinh_cosh(work)?;
        sinh.div(&cosh, work)
    }

    pub fn coth(&self, work: &mut Work) -> Answer<Self> {
        if let Some(tanh) = self.tanh_off_axis(work)? {
            return tanh.reciprocal(work);
        }
        let (sinh, cosh) = self.sinh_cosh(work)?;
        cosh.div(&sinh, work)
    }
}
