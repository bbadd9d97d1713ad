//! Sums of many products of integers, made in place. Big integers would allocate twice for each product, which costs
//! more than the arithmetic until the factors have dozens of limbs.

use super::{kernel, limbs};
use num_bigint::{BigInt, BigUint, Sign};
use smallvec::SmallVec;

/// An integer in the form that an `Accumulator` multiplies.
#[derive(Clone, Debug, Default)]
pub(crate) struct Operand {
    limbs: SmallVec<[u64; 2]>,
    is_negative: bool,
    /// The integer modulo 2^128, which is all that a sum within 127 bits needs.
    wrapped: i128,
}

impl From<&BigInt> for Operand {
    fn from(value: &BigInt) -> Self {
        let (limbs, is_negative): (SmallVec<_>, _) = (value.iter_u64_digits().collect(), value.sign() == Sign::Minus);
        let size = limbs.iter().take(2).rev().fold(0i128, |high, &low| high << 64 | i128::from(low));
        Self { limbs, is_negative, wrapped: if is_negative { size.wrapping_neg() } else { size } }
    }
}

impl Operand {
    pub(crate) fn is_zero(&self) -> bool {
        self.limbs.is_empty()
    }

    pub(crate) fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    pub(crate) fn is_negative(&self) -> bool {
        self.is_negative
    }
}

/// The price of adding one product of numbers of these sizes.
pub(crate) fn term_cost(a_bits: u64, b_bits: u64) -> u64 {
    kernel::product_cost(a_bits, b_bits) - kernel::ALLOCATION + 6
}

/// The sum of the products of at most `count` pairs. No product may have more than `bits` bits.
#[inline(always)]
pub(crate) fn dot<'a>(pairs: impl Iterator<Item = (&'a Operand, &'a Operand)>, count: usize, bits: u64) -> BigInt {
    if fits_in_words(count, bits) {
        return pairs.fold(0i128, |sum, (a, b)| sum.wrapping_add(a.wrapped.wrapping_mul(b.wrapped))).into();
    }
    let mut sum = Accumulator::default();
    pairs.for_each(|(a, b)| sum.add_product(a, b));
    sum.total()
}

/// The price of `dot`, for operands of up to these sizes.
pub(crate) fn dot_cost(count: usize, a_bits: u64, b_bits: u64) -> u64 {
    let each = if fits_in_words(count, a_bits + b_bits) { 2 } else { term_cost(a_bits, b_bits) };
    each.saturating_mul(count as u64).saturating_add(3 * kernel::linear_cost(a_bits + b_bits))
}

fn fits_in_words(count: usize, bits: u64) -> bool {
    bits + u64::from(usize::BITS - count.leading_zeros()) < 128
}

#[derive(Default)]
pub(crate) struct Accumulator {
    /// The sums of the positive and of the negative products.
    parts: [Vec<u64>; 2],
}

impl Accumulator {
    #[inline(always)]
    pub(crate) fn add_product(&mut self, a: &Operand, b: &Operand) {
        self.add_product_of_limbs(&a.limbs, &b.limbs, a.is_negative != b.is_negative);
    }

    #[inline(always)]
    pub(crate) fn add_product_of_limbs(&mut self, a: &[u64], b: &[u64], is_negative: bool) {
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        let sum = &mut self.parts[usize::from(is_negative)];
        // The last limb takes only carries, so it cannot overflow.
        if sum.len() <= a.len() + b.len() {
            sum.resize(a.len() + b.len() + 1, 0);
        }
        if short.len() >= limbs::LONG {
            return limbs::with_zeros(a.len() + b.len(), |product| {
                limbs::mul(product, a, b);
                limbs::add(sum, product);
            });
        }
        for (place, &word) in short.iter().enumerate() {
            let (low, high) = sum[place..].split_at_mut(long.len());
            let mut carry = limbs::add_multiple(low, long, word);
            for limb in high {
                let overflowed;
                (*limb, overflowed) = limb.overflowing_add(carry);
                if !overflowed {
                    break;
                }
                carry = 1;
            }
        }
    }

    pub(crate) fn scale(&mut self, factor: u64) {
        for part in self.parts.iter_mut().filter(|part| !part.is_empty()) {
            limbs::scale(part, factor);
            if part.last() != Some(&0) {
                part.push(0);
            }
        }
    }

    /// Gives the sum, and starts again from zero.
    pub(crate) fn total(&mut self) -> BigInt {
        let [positive, negative] = &mut self.parts;
        positive.resize(positive.len().max(negative.len()), 0);
        let is_negative = limbs::sub(positive, negative);
        if is_negative {
            limbs::negate(positive);
        }
        let length = positive.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
        let size: BigUint = limbs::to_big(&positive[..length]);
        self.parts.iter_mut().for_each(Vec::clear);
        BigInt::from_biguint(if is_negative { Sign::Minus } else { Sign::Plus }, size)
    }
}
