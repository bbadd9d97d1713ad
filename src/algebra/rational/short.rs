//! Fractions of a few limbs, each in one allocation. At this size the bookkeeping of big integers costs several times
//! what their arithmetic does. As with big fractions, only the factors that are plain to see are cancelled.

use super::big::Parts;
use super::{Rational, Tier};
use crate::limbs;
use num_bigint::{BigInt, Sign};
use std::cmp::Ordering;
use std::sync::Arc;

const LIMBS: usize = 8;

/// A natural number. Its limbs from `length` on are zero, and the one before them is not.
#[derive(Clone, Copy, Debug)]
struct Digits {
    limbs: [u64; LIMBS],
    length: usize,
}

impl Digits {
    const ZERO: Self = Self { limbs: [0; LIMBS], length: 0 };

    fn as_slice(&self) -> &[u64] {
        &self.limbs[..self.length]
    }

    #[inline(always)]
    fn trim(&mut self, mut length: usize) {
        while length > 0 && self.limbs[length - 1] == 0 {
            length -= 1;
        }
        self.length = length;
    }

    fn of_wide(value: u128) -> Self {
        let mut digits = Self::ZERO;
        digits.limbs[..2].copy_from_slice(&[value as u64, (value >> 64) as u64]);
        digits.trim(2);
        digits
    }

    /// Turns zero into a product. `None` unless that leaves a limb free for a carry.
    #[inline(always)]
    fn set_product(&mut self, a: &[u64], b: &[u64]) -> Option<()> {
        let length = Some(a.len() + b.len()).filter(|&length| length < LIMBS)?;
        limbs::mul(&mut self.limbs[..length], a, b);
        self.trim(length);
        Some(())
    }

    /// The shift must be from 1 to 63.
    #[inline(always)]
    fn shift_right(&mut self, shift: u32) {
        let mut above = 0;
        for limb in self.limbs[..self.length].iter_mut().rev() {
            (*limb, above) = (*limb >> shift | above, *limb << (64 - shift));
        }
        self.trim(self.length);
    }
}

/// A fraction that is not zero, and whose denominator is above 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct ShortFraction {
    numerator: Digits,
    denominator: Digits,
    is_negative: bool,
    is_reduced: bool,
}

/// A borrowed view of a short or a word-sized fraction that is not zero.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub(super) numerator: &'a [u64],
    pub(super) denominator: &'a [u64],
    pub(super) is_negative: bool,
    pub(super) is_reduced: bool,
}

const ONE: &[u64] = &[1];

pub(super) fn bits(limbs: &[u64]) -> u64 {
    limbs.last().map_or(0, |top| 64 * limbs.len() as u64 - u64::from(top.leading_zeros()))
}

/// `==` would make a call for each pair, though nearly all differ in their first limb.
#[inline(always)]
fn are_same(a: &[u64], b: &[u64]) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a == b)
}

fn order(a: &[u64], b: &[u64]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

fn integer(limbs: &[u64], is_negative: bool) -> BigInt {
    BigInt::from_biguint(if is_negative { Sign::Minus } else { Sign::Plus }, limbs::to_big(limbs))
}

impl ShortFraction {
    const BLANK: Self =
        Self { numerator: Digits::ZERO, denominator: Digits::ZERO, is_negative: false, is_reduced: false };

    /// The numerator must not be zero. The denominator must be above 1, and share no factor with it.
    pub(super) fn in_lowest_terms(numerator: i128, denominator: i128) -> Self {
        let is_negative = numerator < 0;
        let [numerator, denominator] = [numerator, denominator].map(|part| Digits::of_wide(part.unsigned_abs()));
        Self { numerator, denominator, is_negative, is_reduced: true }
    }

    #[inline(always)]
    pub(super) fn view(&self) -> View<'_> {
        let Self { numerator, denominator, is_negative, is_reduced } = self;
        View {
            numerator: numerator.as_slice(),
            denominator: denominator.as_slice(),
            is_negative: *is_negative,
            is_reduced: *is_reduced,
        }
    }

    pub(super) fn parts(&self) -> Parts<'static> {
        let numerator = integer(self.numerator.as_slice(), self.is_negative);
        Parts::owned(numerator, integer(self.denominator.as_slice(), false), self.is_reduced)
    }

    /// The order of the pairs of numerator and denominator.
    pub(super) fn structural_order(&self, other: &Self) -> Ordering {
        let sizes = order(self.numerator.as_slice(), other.numerator.as_slice());
        let numerators = if self.is_negative { sizes.reverse() } else { sizes };
        let denominators = || order(self.denominator.as_slice(), other.denominator.as_slice());
        other.is_negative.cmp(&self.is_negative).then(numerators).then_with(denominators)
    }

    /// Makes a rational of an operation's raw result, in the lowest tier that holds it.
    #[inline(always)]
    fn finish(&mut self) -> Rational {
        if self.numerator.length == 0 {
            return Rational::ZERO;
        }
        while let twos @ 1.. = (self.numerator.limbs[0] | self.denominator.limbs[0]).trailing_zeros().min(63) {
            self.numerator.shift_right(twos);
            self.denominator.shift_right(twos);
        }
        match (self.numerator.as_slice(), self.denominator.as_slice()) {
            (&[top], &[bottom]) if let (Ok(top), Ok(bottom)) = (i64::try_from(top), i64::try_from(bottom)) => {
                Rational::fraction(if self.is_negative { -top } else { top }, bottom)
            }
            (top, [1]) => integer(top, self.is_negative).into(),
            _ => Rational(Tier::Short(Arc::new(*self))),
        }
    }
}

impl View<'_> {
    pub(super) fn negated(self) -> Self {
        Self { is_negative: !self.is_negative, ..self }
    }

    pub(super) fn inverted(self) -> Self {
        Self { numerator: self.denominator, denominator: self.numerator, ..self }
    }
}

/// This and `mul` give `None` if the result may be too long.
pub(super) fn add(a: View, b: View) -> Option<Rational> {
    let (a_rest, b_rest) =
        if are_same(a.denominator, b.denominator) { (ONE, ONE) } else { (a.denominator, b.denominator) };
    let (mut sum, mut other) = (ShortFraction::BLANK, Digits::ZERO);
    sum.denominator.set_product(a.denominator, b_rest)?;
    sum.numerator.set_product(a.numerator, b_rest)?;
    other.set_product(b.numerator, a_rest)?;
    sum.is_negative = a.is_negative;
    sum.is_reduced = a.is_reduced && b.is_reduced && (are_same(a.denominator, ONE) || are_same(b.denominator, ONE));
    let length = sum.numerator.length.max(other.length) + 1;
    let total = &mut sum.numerator.limbs[..length];
    if a.is_negative == b.is_negative {
        limbs::add(total, other.as_slice());
    } else if limbs::sub(total, other.as_slice()) {
        limbs::negate(total);
        sum.is_negative = b.is_negative;
    }
    sum.numerator.trim(length);
    Some(sum.finish())
}

pub(super) fn mul(a: View, b: View) -> Option<Rational> {
    fn cancel<'a>(top: &'a [u64], bottom: &'a [u64]) -> (&'a [u64], &'a [u64]) {
        if are_same(top, bottom) { (ONE, ONE) } else { (top, bottom) }
    }
    let ((a_top, b_bottom), (b_top, a_bottom)) =
        (cancel(a.numerator, b.denominator), cancel(b.numerator, a.denominator));
    let mut product = ShortFraction::BLANK;
    product.numerator.set_product(a_top, b_top)?;
    product.denominator.set_product(a_bottom, b_bottom)?;
    product.is_negative = a.is_negative != b.is_negative;
    let are_coprime = |top, bottom| are_same(top, ONE) || are_same(bottom, ONE);
    product.is_reduced = a.is_reduced && b.is_reduced && are_coprime(a_top, b_bottom) && are_coprime(b_top, a_bottom);
    Some(product.finish())
}

/// The values must have the same sign.
pub(super) fn compare(a: View, b: View) -> Ordering {
    let (mut left, mut right) = ([0; 2 * LIMBS], [0; 2 * LIMBS]);
    let (left_length, right_length) =
        (a.numerator.len() + b.denominator.len(), b.numerator.len() + a.denominator.len());
    limbs::mul(&mut left[..left_length], a.numerator, b.denominator);
    limbs::mul(&mut right[..right_length], b.numerator, a.denominator);
    let length = left_length.max(right_length);
    let sizes = order(&left[..length], &right[..length]);
    if a.is_negative { sizes.reverse() } else { sizes }
}
