//! Complex balls, which are boxes: a real ball for each part.

use super::{Magnitude, RealBall};
use crate::field::power;
use crate::{Answer, Failure, Rational, Work};

#[derive(Clone, Debug, Default)]
pub struct ComplexBall {
    pub re: RealBall,
    /// This is exactly zero if the number is known to be real.
    pub im: RealBall,
    /// Whether the ball comes from an extrapolated limit, so that its width is an estimate which no precision will
    /// narrow.
    pub extrapolated: bool,
}

impl From<RealBall> for ComplexBall {
    fn from(re: RealBall) -> Self {
        Self::new(re, RealBall::default())
    }
}

impl From<i64> for ComplexBall {
    fn from(value: i64) -> Self {
        RealBall::from(value).into()
    }
}

impl ComplexBall {
    pub fn new(re: RealBall, im: RealBall) -> Self {
        Self { re, im, extrapolated: false }
    }

    pub fn one() -> Self {
        1.into()
    }

    pub fn i() -> Self {
        Self::new(RealBall::default(), RealBall::one())
    }

    pub fn of_rational(value: &Rational, work: &mut Work) -> Answer<Self> {
        RealBall::of_rational(value, work).map(Self::from)
    }

    /// A number that is made from this one.
    #[inline(always)]
    pub fn with(&self, re: RealBall, im: RealBall) -> Self {
        Self { re, im, extrapolated: self.extrapolated }
    }

    /// A real number that is made from this one.
    #[inline(always)]
    pub fn with_real(&self, re: RealBall) -> Self {
        self.with(re, RealBall::default())
    }

    /// Applies to each part a function that keeps zero.
    #[inline(always)]
    fn map(&self, mut function: impl FnMut(&RealBall) -> Answer<RealBall>) -> Answer<Self> {
        Ok(self.with(function(&self.re)?, if self.is_real() { RealBall::default() } else { function(&self.im)? }))
    }

    /// Applies to the real parts, and to the imaginary parts, a function that keeps zero.
    #[inline(always)]
    fn zip(&self, other: &Self, mut function: impl FnMut(&RealBall, &RealBall) -> Answer<RealBall>) -> Answer<Self> {
        let im = if self.is_real() && other.is_real() { RealBall::default() } else { function(&self.im, &other.im)? };
        Ok(Self { re: function(&self.re, &other.re)?, im, extrapolated: self.extrapolated || other.extrapolated })
    }

    #[inline(always)]
    pub fn is_real(&self) -> bool {
        self.im.is_exactly_zero()
    }

    pub fn is_exact(&self) -> bool {
        self.re.is_exact() && self.im.is_exact()
    }

    pub fn is_exactly_zero(&self) -> bool {
        self.re.is_exactly_zero() && self.is_real()
    }

    pub fn excludes_zero(&self) -> bool {
        self.re.excludes_zero() || self.im.excludes_zero()
    }

    /// An upper bound on the absolute values in the box.
    pub fn magnitude(&self) -> Magnitude {
        self.re.magnitude().hypot(self.im.magnitude())
    }

    /// A lower bound on the absolute values in the box.
    pub fn least_magnitude(&self) -> Magnitude {
        self.re.least_magnitude().hypot_down(self.im.least_magnitude())
    }

    /// An upper bound on the distance from the midpoint to a corner.
    pub fn radius(&self) -> Magnitude {
        self.re.radius.hypot(self.im.radius)
    }

    /// An `e` such that both parts are below `2^e` in size.
    pub fn log_size(&self) -> i64 {
        self.re.log_size().max(self.im.log_size())
    }

    pub fn log_radius(&self) -> i64 {
        self.re.log_radius().max(self.im.log_radius())
    }

    /// The number of bits by which the radius lies below the midpoint, roughly.
    pub fn accuracy(&self) -> i64 {
        let size = self.re.middle.magnitude().max(self.im.middle.magnitude());
        if self.is_exact() { i64::MAX / 2 } else { size.log_size() - self.log_radius() - 1 }
    }

    pub fn midpoint(&self) -> Self {
        self.with(self.re.midpoint(), self.im.midpoint())
    }

    pub fn widened(&self, error: Magnitude) -> Self {
        self.with(self.re.widened(error), self.im.widened(error))
    }

    pub fn widened_real(&self, error: Magnitude) -> Self {
        self.with(self.re.widened(error), self.im.clone())
    }

    pub fn union(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        self.zip(other, |a, b| a.union(b, work))
    }

    /// False only if they certainly share no number.
    pub fn overlaps(&self, other: &Self, work: &mut Work) -> Answer<bool> {
        Ok(!self.sub(other, work)?.excludes_zero())
    }

    /// False only if it certainly holds none.
    pub fn contains_integer(&self, work: &mut Work) -> Answer<bool> {
        Ok(!self.im.excludes_zero() && self.re.contains_integer(work)?)
    }

    /// The integer that it is exactly.
    pub fn to_i64(&self) -> Option<i64> {
        self.re.to_i64().filter(|_| self.is_real())
    }

    pub fn real_part(&self) -> Self {
        self.with_real(self.re.clone())
    }

    pub fn imaginary_part(&self) -> Self {
        self.with_real(self.im.clone())
    }

    pub fn neg(&self) -> Self {
        self.with(self.re.neg(), self.im.neg())
    }

    pub fn conj(&self) -> Self {
        self.with(self.re.clone(), self.im.neg())
    }

    pub fn times_i(&self) -> Self {
        self.with(self.im.neg(), self.re.clone())
    }

    pub fn over_i(&self) -> Self {
        self.with(self.im.clone(), self.re.neg())
    }

    /// Multiplies by `2^shift`.
    pub fn shifted(&self, shift: i64) -> Self {
        self.with(self.re.shifted(shift), self.im.shifted(shift))
    }

    pub fn add(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        self.zip(other, |a, b| a.add(b, work))
    }

    pub fn sub(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        self.zip(other, |a, b| a.sub(b, work))
    }

    pub fn add_real(&self, term: &RealBall, work: &mut Work) -> Answer<Self> {
        Ok(self.with(self.re.add(term, work)?, self.im.clone()))
    }

    pub fn scale(&self, factor: &RealBall, work: &mut Work) -> Answer<Self> {
        self.map(|part| part.mul(factor, work))
    }

    pub fn div_real(&self, divisor: &RealBall, work: &mut Work) -> Answer<Self> {
        self.map(|part| part.div(divisor, work))
    }

    pub fn add_i64(&self, term: i64, work: &mut Work) -> Answer<Self> {
        self.add_real(&term.into(), work)
    }

    pub fn mul_i64(&self, factor: i64, work: &mut Work) -> Answer<Self> {
        self.scale(&factor.into(), work)
    }

    pub fn div_i64(&self, divisor: i64, work: &mut Work) -> Answer<Self> {
        self.div_real(&divisor.into(), work)
    }

    pub fn mul(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let (re, im) = match (self.is_real(), other.is_real()) {
            (true, true) => (self.re.mul(&other.re, work)?, RealBall::default()),
            (true, false) => (self.re.mul(&other.re, work)?, self.re.mul(&other.im, work)?),
            (false, true) => (self.re.mul(&other.re, work)?, self.im.mul(&other.re, work)?),
            (false, false) => (
                self.re.mul(&other.re, work)?.sub(&self.im.mul(&other.im, work)?, work)?,
                self.re.mul(&other.im, work)?.add(&self.im.mul(&other.re, work)?, work)?,
            ),
        };
        Ok(Self { re, im, extrapolated: self.extrapolated || other.extrapolated })
    }

    pub fn square(&self, work: &mut Work) -> Answer<Self> {
        if self.is_real() {
            return Ok(self.with_real(self.re.square(work)?));
        }
        let re = self.re.square(work)?.sub(&self.im.square(work)?, work)?;
        Ok(self.with(re, self.re.mul(&self.im, work)?.shifted(1)))
    }

    /// The square of the size.
    pub fn norm(&self, work: &mut Work) -> Answer<RealBall> {
        self.re.square(work)?.add(&self.im.square(work)?, work)
    }

    pub fn abs(&self, work: &mut Work) -> Answer<RealBall> {
        if self.is_real() { Ok(self.re.abs()) } else { self.norm(work)?.sqrt(work) }
    }

    pub fn reciprocal(&self, work: &mut Work) -> Answer<Self> {
        if self.is_real() {
            return Ok(self.with_real(self.re.reciprocal(work)?));
        }
        if !self.excludes_zero() {
            return Err(Failure::needs_precision());
        }
        let quotient = self.conj().scale(&self.norm(work)?.reciprocal(work)?, work)?;
        // On a wide box the quotient forgets that its two sides grow together.
        let most = Magnitude::ONE / self.least_magnitude();
        Ok(if quotient.radius() > most.shifted(1) { self.with_real(0.into()).widened(most) } else { quotient })
    }

    pub fn div(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        if other.is_real() {
            return Ok(Self {
                extrapolated: self.extrapolated || other.extrapolated,
                ..self.div_real(&other.re, work)?
            });
        }
        self.mul(&other.reciprocal(work)?, work)
    }

    pub fn pow(&self, exponent: u64, work: &mut Work) -> Answer<Self> {
        power(self, Self::one, exponent, |a, b| if std::ptr::eq(a, b) { a.square(work) } else { a.mul(b, work) })
    }

    pub fn pow_i64(&self, exponent: i64, work: &mut Work) -> Answer<Self> {
        let base = if exponent < 0 { &self.reciprocal(work)? } else { self };
        base.pow(exponent.unsigned_abs(), work)
    }
}
