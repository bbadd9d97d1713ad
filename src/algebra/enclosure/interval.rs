//! Real intervals with binary endpoints, kept as a midpoint and a radius.

use crate::algebra::{Answer, Failure, Rational, Work, kernel};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use std::cmp::Ordering;

/// Bits of the radius that are worth keeping.
const RADIUS_BITS: u64 = 30;
const MAX_EXPONENT: i64 = 1 << 40;

/// The numbers within `radius * 2^exponent` of `middle * 2^exponent`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Interval {
    pub(super) middle: BigInt,
    pub(super) radius: BigInt,
    pub(super) exponent: i64,
}

impl From<i64> for Interval {
    fn from(value: i64) -> Self {
        Self::point(value.into(), 0)
    }
}

impl Interval {
    pub(crate) fn point(mantissa: BigInt, exponent: i64) -> Self {
        Self { middle: mantissa, radius: BigInt::zero(), exponent }
    }

    pub(crate) fn of_rational(value: &Rational, work: &mut Work) -> Answer<Self> {
        let (numerator, denominator) = value.raw_parts();
        work.charge(kernel::linear_cost(value.bits()))?;
        let numerator = Self::point(numerator.into_owned(), 0).rounded(work)?;
        if denominator.is_one() {
            return Ok(numerator);
        }
        numerator.div(&Self::point(denominator.into_owned(), 0).rounded(work)?, work)
    }

    pub(crate) fn is_exactly_zero(&self) -> bool {
        self.middle.is_zero() && self.radius.is_zero()
    }

    /// The sign that all its numbers share, if they do.
    pub(crate) fn sign(&self) -> Option<Ordering> {
        let shared = self.radius.is_zero() || self.middle.magnitude() > self.radius.magnitude();
        shared.then(|| self.middle.cmp(&BigInt::zero()))
    }

    pub(crate) fn excludes_zero(&self) -> bool {
        self.sign().is_some_and(Ordering::is_ne)
    }

    /// An `e` such that every number in it is below `2^e` in size.
    pub(crate) fn log_size(&self) -> i64 {
        self.log_of(&(self.middle.abs() + &self.radius))
    }

    /// An `e` such that the radius is below `2^e`.
    pub(crate) fn log_radius(&self) -> i64 {
        self.log_of(&self.radius)
    }

    fn log_of(&self, mantissa: &BigInt) -> i64 {
        if mantissa.is_zero() { -4 * MAX_EXPONENT } else { self.exponent + mantissa.bits() as i64 }
    }

    /// The same numbers or more, in units of `2^exponent`.
    fn rescaled(&self, exponent: i64) -> Self {
        let shift = exponent.abs_diff(self.exponent);
        if self.is_exactly_zero() {
            return Self::point(BigInt::zero(), exponent);
        }
        if exponent <= self.exponent {
            return Self { middle: &self.middle << shift, radius: &self.radius << shift, exponent };
        }
        let loses = |part: &BigInt| u32::from(part.trailing_zeros().is_some_and(|zeros| zeros < shift));
        let radius = (&self.radius >> shift) + loses(&self.radius) + loses(&self.middle);
        Self { middle: &self.middle >> shift, radius, exponent }
    }

    /// Drops the bits beyond the working precision, and those that the radius swamps.
    pub(super) fn rounded(self, work: &mut Work) -> Answer<Self> {
        work.charge(4 * kernel::linear_cost(self.middle.bits()))?;
        if self.is_exactly_zero() {
            return Ok(Self::default());
        }
        if self.exponent.abs() > MAX_EXPONENT {
            return Err(Failure::too_large("a number is too large or too small to enclose"));
        }
        let excess =
            self.middle.bits().saturating_sub(work.precision).max(self.radius.bits().saturating_sub(RADIUS_BITS));
        Ok(if excess == 0 { self } else { self.rescaled(self.exponent + excess as i64) })
    }

    pub(crate) fn neg(&self) -> Self {
        Self { middle: -&self.middle, ..self.clone() }
    }

    /// An interval that holds the sizes of these numbers.
    pub(crate) fn abs(&self) -> Self {
        Self { middle: self.middle.abs(), ..self.clone() }
    }

    /// Multiplied by `2^shift`.
    pub(crate) fn shifted(&self, shift: i64) -> Self {
        Self { exponent: self.exponent + shift, ..self.clone() }
    }

    /// The interval around zero that holds every number no larger in size than one of these.
    pub(crate) fn symmetric_hull(&self) -> Self {
        Self { middle: BigInt::zero(), radius: self.middle.abs() + &self.radius, exponent: self.exponent }
    }

    /// The numbers within `2^log_radius` of zero.
    pub(crate) fn error(log_radius: i64) -> Self {
        Self::point(BigInt::one(), log_radius).symmetric_hull()
    }

    pub(crate) fn lower(&self) -> Self {
        Self::point(&self.middle - &self.radius, self.exponent)
    }

    pub(crate) fn upper(&self) -> Self {
        Self::point(&self.middle + &self.radius, self.exponent)
    }

    pub(crate) fn add(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        if self.is_exactly_zero() || other.is_exactly_zero() {
            return Ok(if self.is_exactly_zero() { other } else { self }.clone());
        }
        let finest_useful = self.log_size().max(other.log_size()) - work.precision as i64 - 8;
        let exponent = self.exponent.min(other.exponent).max(finest_useful);
        let (a, b) = (self.rescaled(exponent), other.rescaled(exponent));
        work.charge(6 * kernel::linear_cost(work.precision))?;
        Self { middle: a.middle + b.middle, radius: a.radius + b.radius, exponent }.rounded(work)
    }

    pub(crate) fn sub(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        self.add(&other.neg(), work)
    }

    pub(crate) fn mul(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        if self.is_exactly_zero() || other.is_exactly_zero() {
            return Ok(Self::default());
        }
        work.charge(4 * kernel::linear_cost(work.precision))?;
        let middle = kernel::mul(&self.middle, &other.middle, work)?;
        let radius = (self.middle.abs() + &self.radius) * &other.radius + other.middle.abs() * &self.radius;
        Self { middle, radius, exponent: self.exponent + other.exponent }.rounded(work)
    }

    pub(crate) fn div(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        if !other.excludes_zero() {
            return Err(Failure::needs_precision());
        }
        // For m + e with |e| <= r, 1/(m + e) is within r / (|m| (|m| - r)) of 1/m.
        let shift = work.precision + other.middle.bits() + 2;
        let (middle, remainder) = kernel::div_mod(&(BigInt::one() << shift), &other.middle, work)?;
        let least = other.middle.abs() - &other.radius;
        let spread = kernel::div_floor(&((middle.abs() + 1) * &other.radius), &least, work)?;
        let radius = spread + u32::from(!remainder.is_zero()) + u32::from(!other.radius.is_zero());
        self.mul(&Self { middle, radius, exponent: -other.exponent - shift as i64 }, work)
    }

    /// The `index`-th roots of its numbers that are not negative, of which it must have some.
    pub(crate) fn root(&self, index: u64, work: &mut Work) -> Answer<Self> {
        if self.is_exactly_zero() {
            return Ok(Self::default());
        }
        let exponent =
            (self.log_size() - (index * (work.precision + 2)) as i64).min(self.exponent).div_euclid(index as i64);
        let scaled = self.rescaled(index as i64 * exponent);
        let low = kernel::floor_root(&(&scaled.middle - &scaled.radius).max(BigInt::zero()), index, work)?;
        let high = kernel::floor_root(&(scaled.middle + scaled.radius).max(BigInt::zero()), index, work)? + 1;
        Self { middle: &high + &low, radius: high - low, exponent: exponent - 1 }.rounded(work)
    }

    /// The floor of the midpoint.
    pub(crate) fn floor_of_middle(&self, work: &mut Work) -> Answer<BigInt> {
        let bits = self.log_size().max(0) as u64;
        kernel::check_size(bits)?;
        work.charge(kernel::linear_cost(bits))?;
        Ok(self.rescaled(0).middle)
    }
}
