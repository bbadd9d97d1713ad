//! Real balls: how they are made, and what they show of the numbers that they hold.

use super::Magnitude;
use super::float::{Cut, Float, INLINE_LIMBS};
use crate::{Answer, Failure, Rational, Work, kernel};
use num_bigint::BigInt;
use std::cmp::Ordering;

/// A midpoint lies between 2 to this power and its reciprocal, unless it is zero.
const MAX_EXPONENT: i64 = 1 << 40;
/// The most limbs of zeros that the end of a ball spells out between the midpoint and the radius.
const MAX_GAP: i64 = 1 << 10;

/// The numbers within `radius` of `middle`.
#[derive(Clone, Debug, Default)]
pub struct RealBall {
    pub(super) middle: Float,
    pub(super) radius: Magnitude,
}

/// The limbs of a midpoint at the working precision. The leading one may hold a single bit.
#[inline(always)]
pub(super) fn kept_limbs(work: &Work) -> usize {
    work.precision.div_ceil(64) as usize + 1
}

impl From<i64> for RealBall {
    #[inline]
    fn from(value: i64) -> Self {
        Self::exactly(Float::of_word(value.unsigned_abs(), 0, value < 0))
    }
}

impl RealBall {
    #[inline(always)]
    pub(super) fn exactly(middle: Float) -> Self {
        Self { middle, radius: Magnitude::ZERO }
    }

    /// The result of an operation, whose operands' radii move it by at most `spread`.
    #[inline(always)]
    pub(super) fn of_cut((middle, error): Cut, spread: Magnitude) -> Answer<Self> {
        let radius = error + spread;
        if middle.top().abs() > MAX_EXPONENT / 64 {
            return Err(Failure::too_large("a number is too large or too small to enclose"));
        }
        if radius.log_size() > MAX_EXPONENT {
            return Err(Failure::needs_precision());
        }
        Ok(Self { middle, radius })
    }

    pub fn one() -> Self {
        1.into()
    }

    /// `mantissa * 2^exponent`.
    pub fn point(mantissa: BigInt, exponent: i64) -> Self {
        Self::exactly(Float::of_integer(&mantissa, usize::MAX).0.shifted(exponent))
    }

    /// The value must be finite.
    pub fn from_f64(value: f64) -> Self {
        let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
        Self::exactly(Float::of_word(mantissa, exponent.into(), sign < 0))
    }

    pub fn of_magnitude(size: Magnitude) -> Self {
        if size.is_finite() { Self::exactly(Float::of_magnitude(size)) } else { Self::around_zero(size) }
    }

    pub fn of_integer(value: &BigInt, work: &mut Work) -> Answer<Self> {
        work.charge(kernel::linear_cost(value.bits()))?;
        Self::of_cut(Float::of_integer(value, kept_limbs(work)), Magnitude::ZERO)
    }

    pub fn fraction(numerator: i64, denominator: i64, work: &mut Work) -> Answer<Self> {
        Self::from(numerator).div_i64(denominator, work)
    }

    pub fn of_rational(value: &Rational, work: &mut Work) -> Answer<Self> {
        if let Some(word) = value.as_word() {
            return Ok(word.into());
        }
        let (numerator, denominator) = value.raw_parts();
        Self::of_integer(&numerator, work)?.div(&Self::of_integer(&denominator, work)?, work)
    }

    pub fn around_zero(radius: Magnitude) -> Self {
        Self { middle: Float::default(), radius }
    }

    /// The numbers within `2^log_radius` of zero.
    pub fn error(log_radius: i64) -> Self {
        Self::around_zero(Magnitude::power_of_two(log_radius))
    }

    pub fn widened(&self, error: Magnitude) -> Self {
        Self { middle: self.middle.clone(), radius: self.radius + error }
    }

    pub fn union(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        Self::hull([self, other], work)
    }

    /// A ball that holds all of these, and that reaches across zero only if they do.
    pub(super) fn hull<const N: usize>(balls: [&Self; N], work: &mut Work) -> Answer<Self> {
        work.charge(balls.iter().map(|ball| 100 + 4 * ball.middle.len() as u64).sum())?;
        if balls.iter().any(|ball| !ball.radius.is_finite()) {
            return Err(Failure::needs_precision());
        }
        let low = balls.iter().map(|ball| ball.end(true)).min().unwrap_or_default();
        let high = balls.iter().map(|ball| ball.end(false)).max().unwrap_or_default();
        if high.sign().is_le() {
            return Ok(Self::reaching_up(high.neg(), &low.neg(), kept_limbs(work))?.neg());
        }
        Self::reaching_up(low, &high, kept_limbs(work))
    }

    /// The radius is rounded up at the cost of the upper end alone.
    fn reaching_up(low: Float, high: &Float, keep: usize) -> Answer<Self> {
        let is_wide = low.sign().is_gt() && low.magnitude().shifted(1) < high.magnitude();
        let low = if is_wide { Float::of_magnitude(low.least_magnitude()) } else { low };
        let (width, error) = high.add(&low, true, keep);
        let radius = (width.magnitude() + error).shifted(-1);
        match low.add(&Float::of_magnitude(radius), false, keep) {
            (_, error) if is_wide && !error.is_zero() => Self::reaching_up(Float::default(), high, keep),
            middle => Self::of_cut(middle, radius),
        }
    }

    /// An end, moved outward if it would have too many limbs.
    fn end(&self, is_lower: bool) -> Float {
        if self.radius.is_zero() {
            return self.middle.clone();
        }
        let size = self.middle.magnitude();
        if size.log_size() < self.radius.log_size() - 64 * MAX_GAP {
            return Float::of_magnitude(self.radius + size).with_sign(is_lower);
        }
        let reach = self.middle.len() as i64 + MAX_GAP;
        let radius = Float::of_magnitude(self.radius.max(size.shifted(-64 * reach)));
        self.middle.add(&radius, is_lower, reach as usize + 8).0
    }

    fn end_ball(&self, is_lower: bool) -> Self {
        if self.radius.is_finite() { Self::exactly(self.end(is_lower)) } else { self.clone() }
    }

    pub fn lower(&self) -> Self {
        self.end_ball(true)
    }

    pub fn upper(&self) -> Self {
        self.end_ball(false)
    }

    pub fn midpoint(&self) -> Self {
        Self::exactly(self.middle.clone())
    }

    /// The memory that a long midpoint takes outside the ball itself.
    pub fn heap_bits(&self) -> u64 {
        if self.middle.len() > INLINE_LIMBS { 64 * self.middle.len() as u64 } else { 0 }
    }

    pub fn radius(&self) -> Magnitude {
        self.radius
    }

    /// An upper bound on the absolute values in the ball.
    #[inline]
    pub fn magnitude(&self) -> Magnitude {
        self.middle.magnitude() + self.radius
    }

    /// A lower bound on the absolute values in the ball.
    pub fn least_magnitude(&self) -> Magnitude {
        let size = self.middle.least_magnitude();
        if self.radius.shifted(1) < size || !self.excludes_zero() {
            return size.sub_down(self.radius);
        }
        self.end(self.is_positive()).least_magnitude()
    }

    /// An `e` such that every number in it is below `2^e` in size.
    pub fn log_size(&self) -> i64 {
        self.magnitude().log_size()
    }

    /// An `e` such that the radius is below `2^e`.
    pub fn log_radius(&self) -> i64 {
        self.radius.log_size()
    }

    /// The number of leading bits that the numbers in the ball share, roughly.
    pub fn accuracy(&self) -> i64 {
        if self.is_exact() { i64::MAX / 2 } else { self.middle.magnitude().log_size() - self.log_radius() - 1 }
    }

    pub fn is_exact(&self) -> bool {
        self.radius.is_zero()
    }

    #[inline(always)]
    pub fn is_exactly_zero(&self) -> bool {
        self.middle.is_zero() && self.radius.is_zero()
    }

    /// The sign that all its numbers share, if they do.
    #[inline]
    pub fn sign(&self) -> Option<Ordering> {
        (self.radius.is_zero() || self.middle.magnitude() > self.radius).then(|| self.middle.sign())
    }

    pub fn excludes_zero(&self) -> bool {
        self.sign().is_some_and(Ordering::is_ne)
    }

    pub fn is_positive(&self) -> bool {
        self.sign() == Some(Ordering::Greater)
    }

    pub fn is_negative(&self) -> bool {
        self.sign() == Some(Ordering::Less)
    }

    pub fn is_nonnegative(&self) -> bool {
        self.middle.sign().is_ge() && self.middle.least_magnitude() >= self.radius
    }

    /// False only if they certainly share no number.
    pub fn overlaps(&self, other: &Self, work: &mut Work) -> Answer<bool> {
        Ok(!self.sub(other, work)?.excludes_zero())
    }

    /// False only if it certainly holds none.
    pub fn contains_integer(&self, work: &mut Work) -> Answer<bool> {
        self.overlaps(&self.nearest_whole(work)?, work)
    }

    /// An integer nearest to the midpoint.
    pub(super) fn nearest_whole(&self, work: &mut Work) -> Answer<Self> {
        work.charge(60 + 2 * self.middle.len() as u64)?;
        let whole = self.middle.whole_part();
        let step = Float::of_word(self.middle.limb(-1) >> 63, 0, self.middle.sign().is_lt());
        Ok(Self::exactly(whole.add(&step, false, self.middle.len() + 1).0))
    }

    /// The integer that it is exactly.
    pub fn to_i64(&self) -> Option<i64> {
        self.middle.to_i64().filter(|_| self.is_exact())
    }

    /// The midpoint, roughly.
    pub fn to_f64(&self) -> f64 {
        self.middle.to_f64().clamp(f64::MIN, f64::MAX)
    }

    /// The floor of the midpoint.
    pub fn floor_of_middle(&self, work: &mut Work) -> Answer<BigInt> {
        let bits = self.middle.magnitude().log_size().max(0) as u64;
        kernel::check_size(bits)?;
        work.charge(2 * kernel::linear_cost(bits))?;
        Ok(self.middle.floor())
    }

    pub fn neg(&self) -> Self {
        Self { middle: self.middle.neg(), radius: self.radius }
    }

    /// A ball that holds the sizes of these numbers.
    pub fn abs(&self) -> Self {
        if self.sign().is_none() {
            let half = self.magnitude().shifted(-1);
            return Self::of_magnitude(half).widened(half);
        }
        Self { middle: self.middle.clone().with_sign(false), radius: self.radius }
    }

    /// Multiplies by `2^shift`.
    pub fn shifted(&self, shift: i64) -> Self {
        Self { middle: self.middle.shifted(shift), radius: self.radius.shifted(shift) }
    }

    /// The ball around zero that holds every number no larger in size than one of these.
    pub fn symmetric_hull(&self) -> Self {
        Self::around_zero(self.magnitude())
    }
}
