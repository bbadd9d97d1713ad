//! The midpoints of balls: binary fractions whose point lies between two limbs, so that a sum shifts no bits.

use super::Magnitude;
use super::magnitude::f64_power_of_two;
use crate::limbs;
use num_bigint::{BigInt, Sign};
use smallvec::SmallVec;
use std::cmp::Ordering;

/// This many limbs need no allocation, and are enough for the base precision with its guard bits.
pub(super) const INLINE_LIMBS: usize = 10;

/// `limbs * 2^(64 exponent)`. Neither the first nor the last limb is zero, so each number has one form.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Float {
    limbs: SmallVec<[u64; INLINE_LIMBS]>,
    exponent: i64,
    negative: bool,
}

/// A result that was cut to a number of limbs, and a bound on its error.
pub(super) type Cut = (Float, Magnitude);

impl Clone for Float {
    #[inline]
    fn clone(&self) -> Self {
        Self { limbs: SmallVec::from_slice(&self.limbs), ..*self }
    }
}

/// Gives one unit of the limb at `exponent` if anything was lost below it, and otherwise zero.
#[inline(always)]
fn unit_if(lost: bool, exponent: i64) -> Magnitude {
    Magnitude::up(lost.into(), 64 * exponent)
}

impl Float {
    #[inline(always)]
    pub(super) fn of_limbs(mut limbs: &[u64], mut exponent: i64, negative: bool, keep: usize) -> Cut {
        while let [rest @ .., 0] = limbs {
            limbs = rest;
        }
        let (dropped, mut limbs) = limbs.split_at(limbs.len().saturating_sub(keep));
        exponent += dropped.len() as i64;
        let error = unit_if(dropped.iter().any(|&limb| limb != 0), exponent);
        while let [0, rest @ ..] = limbs {
            (limbs, exponent) = (rest, exponent + 1);
        }
        if limbs.is_empty() {
            return (Self::default(), error);
        }
        (Self { limbs: SmallVec::from_slice(limbs), exponent, negative }, error)
    }

    /// `value * 2^shift`.
    #[inline]
    pub(super) fn of_word(value: u64, shift: i64, negative: bool) -> Self {
        let wide = u128::from(value) << (shift & 63);
        Self::of_limbs(&[wide as u64, (wide >> 64) as u64], shift >> 6, negative, 2).0
    }

    pub(super) fn of_integer(value: &BigInt, keep: usize) -> Cut {
        let limbs: SmallVec<[u64; INLINE_LIMBS]> = value.iter_u64_digits().collect();
        Self::of_limbs(&limbs, 0, value.sign() == Sign::Minus, keep)
    }

    pub(super) fn of_magnitude(size: Magnitude) -> Self {
        let (value, shift) = size.parts();
        Self::of_word(value, shift, false)
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.limbs.len()
    }

    #[inline(always)]
    pub(super) fn is_zero(&self) -> bool {
        self.limbs.is_empty()
    }

    pub(super) fn is_integer(&self) -> bool {
        self.exponent >= 0
    }

    #[inline(always)]
    pub(super) fn sign(&self) -> Ordering {
        if self.negative { Ordering::Less } else { self.len().cmp(&0) }
    }

    /// The exponent of the limb above its last.
    #[inline(always)]
    pub(super) fn top(&self) -> i64 {
        self.exponent + self.len() as i64
    }

    /// The limb of its size at `exponent`.
    pub(super) fn limb(&self, exponent: i64) -> u64 {
        usize::try_from(exponent - self.exponent).ok().and_then(|i| self.limbs.get(i)).copied().unwrap_or(0)
    }

    /// The first 64 bits of its size in units of `2^shift`, with the last of them set if more follow, and `shift`.
    #[inline(always)]
    fn leading_bits(&self) -> (u64, i64) {
        let (high, low, more) = match *self.limbs {
            [] => return (0, 0),
            [high] => (high, 0, false),
            [ref rest @ .., low, high] => (high, low, !rest.is_empty()),
        };
        let zeros = high.leading_zeros();
        let wide = (u128::from(high) << 64 | u128::from(low)) << zeros;
        ((wide >> 64) as u64 | u64::from(more || wide as u64 != 0), 64 * (self.top() - 1) - i64::from(zeros))
    }

    /// The least magnitude that is not below its size.
    #[inline(always)]
    pub(super) fn magnitude(&self) -> Magnitude {
        let (bits, shift) = self.leading_bits();
        Magnitude::up(bits, shift)
    }

    pub(super) fn least_magnitude(&self) -> Magnitude {
        let (bits, shift) = self.leading_bits();
        Magnitude::down(bits, shift)
    }

    pub(super) fn to_f64(&self) -> f64 {
        let (bits, shift) = self.leading_bits();
        let size = bits as f64 * f64_power_of_two(-63) * f64_power_of_two(shift + 63);
        if self.negative { -size } else { size }
    }

    pub(super) fn to_i64(&self) -> Option<i64> {
        let size = (self.is_integer() && self.top() <= 1).then(|| i128::from(self.limb(0)))?;
        i64::try_from(if self.negative { -size } else { size }).ok()
    }

    pub(super) fn floor(&self) -> BigInt {
        let whole = BigInt::from(limbs::to_big(&(0..self.top()).map(|i| self.limb(i)).collect::<Vec<_>>()));
        if self.negative { -whole - u32::from(!self.is_integer()) } else { whole }
    }

    /// Drops the fractional part.
    pub(super) fn whole_part(&self) -> Self {
        Self::of_limbs(&self.limbs, self.exponent, self.negative, self.top().max(0) as usize).0
    }

    pub(super) fn with_sign(mut self, negative: bool) -> Self {
        self.negative = negative && !self.is_zero();
        self
    }

    pub(super) fn neg(&self) -> Self {
        self.clone().with_sign(!self.negative)
    }

    pub(super) fn shifted(&self, shift: i64) -> Self {
        limbs::with_zeros(self.len() + 1, |shifted| {
            limbs::shift_left(shifted, &self.limbs, (shift & 63) as u32);
            Self::of_limbs(shifted, self.exponent + (shift >> 6), self.negative, usize::MAX).0
        })
    }

    pub(super) fn cut(&self, keep: usize) -> Cut {
        Self::of_limbs(&self.limbs, self.exponent, self.negative, keep)
    }

    /// Gives the limbs from the exponent `bottom` up, and the exponent of the first of them.
    #[inline(always)]
    fn limbs_from(&self, bottom: i64) -> (&[u64], i64) {
        let skipped = (bottom - self.exponent).clamp(0, self.len() as i64);
        (&self.limbs[skipped as usize..], self.exponent.max(bottom))
    }

    /// The sum, or the difference if `subtracts`.
    #[inline]
    pub(super) fn add(&self, other: &Self, subtracts: bool, keep: usize) -> Cut {
        let other_negative = other.negative != subtracts;
        if other.is_zero() {
            return self.cut(keep);
        }
        if self.is_zero() {
            return Self::of_limbs(&other.limbs, other.exponent, other_negative, keep);
        }
        let (top, lowest) = (self.top().max(other.top()), self.exponent.min(other.exponent));
        let bottom = lowest.max(top - keep as i64 - 1);
        let ((a, a_from), (b, b_from)) = (self.limbs_from(bottom), other.limbs_from(bottom));
        limbs::with_zeros((top - bottom) as usize + 1, |sum| {
            sum[(a_from - bottom) as usize..][..a.len()].copy_from_slice(a);
            let (place, mut negative) = (&mut sum[(b_from - bottom) as usize..], self.negative);
            if negative == other_negative {
                limbs::add(place, b);
            } else if limbs::sub(place, b) {
                limbs::negate(sum);
                negative = other_negative;
            }
            let (sum, error) = Self::of_limbs(sum, bottom, negative, keep);
            (sum, if lowest < bottom { error + Magnitude::up(2, 64 * bottom) } else { error })
        })
    }

    /// Applies a product or a quotient to no more limbs than matter. Each operand then loses under `2^(-64 keep)` of
    /// itself.
    #[inline(always)]
    fn on_leading_limbs(&self, other: &Self, keep: usize, operation: impl FnOnce(&[u64], &[u64]) -> Cut) -> Cut {
        let [a, b] = [self, other].map(|operand| &operand.limbs[operand.len().saturating_sub(keep + 1)..]);
        let (result, mut error) = operation(a, b);
        if a.len() < self.len() || b.len() < other.len() {
            error += result.magnitude().shifted(2 - 64 * keep as i64);
        }
        (result, error)
    }

    #[inline]
    pub(super) fn mul(&self, other: &Self, keep: usize) -> Cut {
        self.on_leading_limbs(other, keep, |a, b| {
            limbs::with_zeros(a.len() + b.len(), |product| {
                limbs::mul(product, a, b);
                let exponent = self.top() + other.top() - product.len() as i64;
                Self::of_limbs(product, exponent, self.negative != other.negative, keep)
            })
        })
    }

    /// The divisor must not be zero.
    pub(super) fn div(&self, other: &Self, keep: usize) -> Cut {
        self.on_leading_limbs(other, keep, |a, b| {
            limbs::with_zeros(keep + 1, |quotient| {
                let (lost, exponent) = (limbs::div(quotient, a, b), self.top() - other.top() - keep as i64);
                let (quotient, error) = Self::of_limbs(quotient, exponent, self.negative != other.negative, keep);
                (quotient, error + unit_if(lost, exponent))
            })
        })
    }

    /// The square root of its size.
    pub(super) fn sqrt(&self, keep: usize) -> Cut {
        // The floor of a root is that of the root of the floor.
        let exponent = ((self.top() + 1) >> 1) - keep as i64;
        let (square, from) = self.limbs_from(2 * exponent);
        limbs::with_zeros(keep, |root| {
            let lost = limbs::sqrt(root, square, (from - 2 * exponent) as usize) || square.len() < self.len();
            (Self::of_limbs(root, exponent, false, keep).0, unit_if(lost, exponent))
        })
    }
}

impl Ord for Float {
    fn cmp(&self, other: &Self) -> Ordering {
        let sizes = || self.top().cmp(&other.top()).then_with(|| self.limbs.iter().rev().cmp(other.limbs.iter().rev()));
        self.sign().cmp(&other.sign()).then_with(|| if self.negative { sizes().reverse() } else { sizes() })
    }
}

impl PartialOrd for Float {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
