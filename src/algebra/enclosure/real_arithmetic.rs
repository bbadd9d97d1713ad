//! The arithmetic of real balls. A wide ball goes by its ends, where the midpoint and the radius would lose its sign.

use super::real::kept_limbs;
use super::{Magnitude, RealBall};
use crate::field::power;
use crate::{Answer, Failure, Work, kernel};

/// Bits that are enough for the ends of a wide ball.
const END_PRECISION: u64 = 64;

#[inline(always)]
fn product_cost(a_limbs: usize, b_limbs: usize) -> u64 {
    if a_limbs.min(b_limbs) < 32 {
        return 40 + (a_limbs * b_limbs) as u64;
    }
    kernel::product_cost(64 * a_limbs as u64, 64 * b_limbs as u64)
}

impl RealBall {
    /// Drops the bits beyond the working precision.
    pub fn rounded(self, work: &mut Work) -> Answer<Self> {
        self.cut(work)
    }

    pub(super) fn cut(&self, work: &mut Work) -> Answer<Self> {
        work.charge(20 + self.middle.len().min(kept_limbs(work)) as u64)?;
        Self::of_cut(self.middle.cut(kept_limbs(work)), self.radius)
    }

    /// Whether an end is so near zero that rounding the radius up may have carried it across.
    #[inline(always)]
    fn grazes_zero(&self) -> bool {
        if self.radius.log_size() < 64 * (self.middle.top() - 1) || self.middle.is_zero() {
            return false;
        }
        let (size, margin) = (self.middle.magnitude(), self.radius.shifted(-20));
        size <= self.radius + margin && self.radius <= size + margin
    }

    /// The values of a function that is monotone on this ball.
    pub(super) fn by_ends(&self, function: impl Fn(&Self, &mut Work) -> Answer<Self>, work: &mut Work) -> Answer<Self> {
        let [low, high] = self.at_ends(function, work)?;
        low.union(&high, work)
    }

    pub(super) fn at_ends<T>(
        &self,
        function: impl Fn(&Self, &mut Work) -> Answer<T>,
        work: &mut Work,
    ) -> Answer<[T; 2]> {
        if !self.radius.is_finite() {
            return Err(Failure::needs_precision());
        }
        work.at_precision(END_PRECISION, |work| Ok([function(&self.lower(), work)?, function(&self.upper(), work)?]))
    }

    /// The values of a function that takes its least and greatest at corners of the box.
    #[cold]
    pub(super) fn by_corners(
        &self,
        other: &Self,
        function: fn(&Self, &Self, &mut Work) -> Answer<Self>,
        work: &mut Work,
    ) -> Answer<Self> {
        let [[a, b], [c, d]] = self.at_ends(|x, work| other.at_ends(|y, work| function(x, y, work), work), work)?;
        Self::hull([&a, &b, &c, &d], work)
    }

    #[inline(always)]
    fn add_or_sub(&self, other: &Self, subtracts: bool, work: &mut Work) -> Answer<Self> {
        let keep = kept_limbs(work);
        work.charge(35 + keep as u64)?;
        Self::of_cut(self.middle.add(&other.middle, subtracts, keep), self.radius + other.radius)
    }

    /// A sum of ends at the full precision, since they may cancel.
    #[cold]
    fn add_ends(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let low = self.lower().add_or_sub(&other.lower(), false, work)?;
        low.union(&self.upper().add_or_sub(&other.upper(), false, work)?, work)
    }

    pub fn add(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let sum = self.add_or_sub(other, false, work);
        if sum.as_ref().is_ok_and(Self::grazes_zero) { self.add_ends(other, work) } else { sum }
    }

    pub fn sub(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let difference = self.add_or_sub(other, true, work);
        if difference.as_ref().is_ok_and(Self::grazes_zero) { self.add_ends(&other.neg(), work) } else { difference }
    }

    pub fn mul(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let keep = kept_limbs(work);
        work.charge(product_cost(self.middle.len().min(keep), other.middle.len().min(keep)))?;
        let (a, b) = (self.middle.magnitude(), other.middle.magnitude());
        let spread = (a + self.radius) * other.radius + b * self.radius;
        // Around zero the midpoint and the radius are already tight.
        if spread.log_size() + 2 > a.log_size() + b.log_size() - 1 && !a.is_zero() && !b.is_zero() {
            return self.by_corners(other, Self::mul, work);
        }
        Self::of_cut(self.middle.mul(&other.middle, keep), spread)
    }

    pub fn square(&self, work: &mut Work) -> Answer<Self> {
        if self.sign().is_some() { self.mul(self, work) } else { self.abs().by_ends(Self::square, work) }
    }

    pub fn div(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let least = other.least_magnitude();
        if least.is_zero() {
            return Err(Failure::needs_precision());
        }
        if other.accuracy() < 3 || self.accuracy() < 2 && !self.middle.is_zero() {
            return self.by_corners(other, Self::div, work);
        }
        let keep = kept_limbs(work);
        work.charge(2 * product_cost(keep, other.middle.len().min(keep)) + 8 * keep as u64)?;
        let (quotient, error) = self.middle.div(&other.middle, keep);
        // (a + r)/(b + s) - a/b is (r - s a/b)/(b + s).
        let spread = (self.radius + (quotient.magnitude() + error) * other.radius) / least;
        Self::of_cut((quotient, error), spread)
    }

    pub fn reciprocal(&self, work: &mut Work) -> Answer<Self> {
        Self::one().div(self, work)
    }

    pub fn add_i64(&self, term: i64, work: &mut Work) -> Answer<Self> {
        self.add(&term.into(), work)
    }

    pub fn mul_i64(&self, factor: i64, work: &mut Work) -> Answer<Self> {
        self.mul(&factor.into(), work)
    }

    pub fn div_i64(&self, divisor: i64, work: &mut Work) -> Answer<Self> {
        self.div(&divisor.into(), work)
    }

    pub fn pow(&self, exponent: u64, work: &mut Work) -> Answer<Self> {
        power(self, Self::one, exponent, |a, b| if std::ptr::eq(a, b) { a.square(work) } else { a.mul(b, work) })
    }

    pub fn pow_i64(&self, exponent: i64, work: &mut Work) -> Answer<Self> {
        let base = if exponent < 0 { &self.reciprocal(work)? } else { self };
        base.pow(exponent.unsigned_abs(), work)
    }

    /// The square roots of its numbers that are not negative, of which it must have some.
    pub fn sqrt(&self, work: &mut Work) -> Answer<Self> {
        if self.accuracy() < 4 || self.middle.sign().is_le() {
            let root_or_zero =
                |end: &Self, work: &mut Work| if end.is_positive() { end.sqrt(work) } else { Ok(Self::default()) };
            return self.by_ends(root_or_zero, work);
        }
        let keep = kept_limbs(work);
        work.charge(300 + 3 * product_cost(keep, keep))?;
        let slope = Magnitude::ONE / self.least_magnitude().sqrt_down().shifted(1);
        Self::of_cut(self.middle.sqrt(keep), self.radius * slope)
    }
}
