//! Bounds on sizes: short floating-point numbers that are not negative, with a wide exponent and directed rounding.

use std::f64::consts::{LN_2, LOG2_E};
use std::ops::{Add, AddAssign, Div, Mul, MulAssign};

const BITS: i64 = 30;
/// The exponent of infinity, and minus that of zero.
const LIMIT: i64 = 1 << 42;
/// More than the relative error of the few steps in `f64` that any bound here takes.
const SLACK: f64 = 1e-14;

/// `mantissa * 2^(exponent - 30)`, with a mantissa of exactly 30 bits. Operators round up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Magnitude {
    exponent: i64,
    mantissa: u64,
}

impl Default for Magnitude {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<u64> for Magnitude {
    fn from(value: u64) -> Self {
        Self::up(value, 0)
    }
}

impl Magnitude {
    pub const ZERO: Self = Self { exponent: -LIMIT, mantissa: 0 };
    pub const ONE: Self = Self::normal(1 << (BITS - 1), 1);
    pub const INFINITY: Self = Self::normal(1 << (BITS - 1), LIMIT);

    const fn normal(mantissa: u64, exponent: i64) -> Self {
        Self { exponent, mantissa }
    }

    /// Rounds `value * 2^shift` up.
    #[inline(always)]
    pub(super) fn up(value: u64, shift: i64) -> Self {
        if value == 0 {
            return Self::ZERO;
        }
        let zeros = value.leading_zeros();
        let mantissa = (((value << zeros) - 1) >> (64 - BITS)) + 1;
        let carry = mantissa >> BITS;
        match shift + 64 - i64::from(zeros) + carry as i64 {
            LIMIT.. => Self::INFINITY,
            exponent => Self::normal(mantissa >> carry, exponent.max(1 - LIMIT)),
        }
    }

    /// Rounds `value * 2^shift` down.
    #[inline(always)]
    pub(super) fn down(value: u64, shift: i64) -> Self {
        let zeros = value.leading_zeros();
        let exponent = shift + 64 - i64::from(zeros);
        if value == 0 || exponent <= -LIMIT {
            return Self::ZERO;
        }
        Self::normal((value << zeros) >> (64 - BITS), exponent.min(LIMIT - 1))
    }

    /// The `value` and `shift` for which it is `value * 2^shift`.
    #[inline(always)]
    pub(super) fn parts(self) -> (u64, i64) {
        (self.mantissa, self.exponent - BITS)
    }

    pub fn from_u64_down(value: u64) -> Self {
        Self::down(value, 0)
    }

    #[inline(always)]
    pub fn power_of_two(exponent: i64) -> Self {
        Self::up(1, exponent.clamp(-LIMIT, LIMIT))
    }

    /// Rounds the absolute value up.
    pub fn from_f64(value: f64) -> Self {
        let (mantissa, exponent, _) = num_traits::Float::integer_decode(value);
        if value.is_finite() { Self::up(mantissa, exponent.into()) } else { Self::INFINITY }
    }

    #[inline(always)]
    pub fn is_zero(self) -> bool {
        self.mantissa == 0
    }

    #[inline(always)]
    pub fn is_finite(self) -> bool {
        self.exponent < LIMIT
    }

    /// The least `e` such that it is below `2^e`.
    #[inline(always)]
    pub fn log_size(self) -> i64 {
        self.exponent
    }

    /// Multiplies by `2^shift`.
    #[inline(always)]
    pub fn shifted(self, shift: i64) -> Self {
        if self.is_finite() { Self::up(self.mantissa, (self.exponent - BITS).saturating_add(shift)) } else { self }
    }

    /// The result is exact within the range of `f64`.
    pub fn to_f64(self) -> f64 {
        self.mantissa as f64 / (1u64 << BITS) as f64 * f64_power_of_two(self.exponent)
    }

    /// The binary logarithm, to about eight places. That of `f64` may differ between machines.
    pub fn log2(self) -> f64 {
        let fraction = self.mantissa.max(1 << (BITS - 1)) as f64 / (1u64 << (BITS - 1)) as f64;
        let ratio = (fraction - 1.0) / (fraction + 1.0);
        let series = (0..8).rev().fold(0.0, |sum, k| sum * ratio * ratio + 1.0 / f64::from(2 * k + 1));
        (self.exponent - 1) as f64 + 2.0 * ratio * series * LOG2_E
    }

    /// The two mantissas in units of `2^shift`, of which the first is the larger, whether the second lost bits, and
    /// `shift`.
    #[inline(always)]
    fn aligned(self, other: Self) -> (u64, u64, bool, i64) {
        let (large, small) = if self >= other { (self, other) } else { (other, self) };
        let (gap, wide) = ((large.exponent - small.exponent).min(63), small.mantissa << 32);
        (large.mantissa << 32, wide >> gap, wide >> gap << gap != wide, large.exponent - BITS - 32)
    }

    pub fn add_down(self, other: Self) -> Self {
        let (large, small, _, shift) = self.aligned(other);
        Self::down(large + small, shift)
    }

    /// Gives zero if the difference is negative.
    pub fn sub_down(self, other: Self) -> Self {
        let (large, small, lost, shift) = self.aligned(other);
        if self > other { Self::down(large - small - u64::from(lost), shift) } else { Self::ZERO }
    }

    pub fn mul_down(self, other: Self) -> Self {
        Self::down(self.mantissa * other.mantissa, self.exponent + other.exponent - 2 * BITS)
    }

    pub fn div_down(self, other: Self) -> Self {
        match (self.mantissa << 32).checked_div(other.mantissa) {
            Some(quotient) if other.is_finite() => Self::down(quotient, self.exponent - other.exponent - 32),
            _ => Self::ZERO,
        }
    }

    fn power_by(self, exponent: u64, times: fn(Self, Self) -> Self) -> Self {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(Self::ONE, |power, bit| {
            if exponent >> bit & 1 == 1 { times(times(power, power), self) } else { times(power, power) }
        })
    }

    pub fn pow(self, exponent: u64) -> Self {
        self.power_by(exponent, Self::mul)
    }

    pub fn pow_down(self, exponent: u64) -> Self {
        self.power_by(exponent, Self::mul_down)
    }

    /// The floor of the square root in units of `2^shift`, whether that lost anything, and `shift`.
    fn root(self) -> (u64, bool, i64) {
        let square = self.mantissa << (32 + (self.exponent & 1));
        let root = square.isqrt();
        (root, root * root != square, (self.exponent - BITS - 32) >> 1)
    }

    pub fn sqrt(self) -> Self {
        let (root, lost, shift) = self.root();
        if self.is_finite() { Self::up(root + u64::from(lost), shift) } else { self }
    }

    pub fn sqrt_down(self) -> Self {
        let (root, _, shift) = self.root();
        Self::down(root, shift)
    }

    pub fn hypot(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() { self.max(other) } else { (self * self + other * other).sqrt() }
    }

    pub fn hypot_down(self, other: Self) -> Self {
        self.mul_down(self).add_down(other.mul_down(other)).sqrt_down().max(self).max(other)
    }

    /// An upper bound on `2^power`.
    fn exp2(power: f64) -> Self {
        let power = power.clamp(-2.0 * LIMIT as f64, 2.0 * LIMIT as f64);
        let rest = (power - power.floor()) * LN_2;
        let series = (1..18).rev().fold(1.0, |sum, k| 1.0 + sum * rest / f64::from(k));
        Self::from_f64(series * (1.0 + SLACK)).shifted(power.floor() as i64)
    }

    pub fn exp(self) -> Self {
        if self.is_zero() { Self::ONE } else { Self::exp2(self.to_f64() * LOG2_E * (1.0 + SLACK)) }
    }

    /// An upper bound on `exp(-self)`.
    pub fn exp_neg(self) -> Self {
        Self::exp2(-self.to_f64() * LOG2_E * (1.0 - SLACK))
    }

    /// An upper bound on the geometric series with this ratio.
    pub fn geometric(self) -> Self {
        Self::ONE / Self::ONE.sub_down(self)
    }
}

/// The result is zero or infinite beyond the range of normal numbers.
pub(super) fn f64_power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent.clamp(-1023, 1024) + 1023) as u64) << 52)
}

impl Add for Magnitude {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let (large, small, lost, shift) = self.aligned(other);
        Self::up(large + small + u64::from(lost), shift)
    }
}

impl Mul for Magnitude {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        if self.exponent.max(other.exponent) == LIMIT {
            return Self::INFINITY;
        }
        Self::up(self.mantissa * other.mantissa, self.exponent + other.exponent - 2 * BITS)
    }
}

impl Div for Magnitude {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        if other.is_zero() || !self.is_finite() {
            return Self::INFINITY;
        }
        Self::up((self.mantissa << 32).div_ceil(other.mantissa), self.exponent - other.exponent - 32)
    }
}

impl AddAssign for Magnitude {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl MulAssign for Magnitude {
    fn mul_assign(&mut self, other: Self) {
        *self = *self * other;
    }
}
