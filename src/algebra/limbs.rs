//! Natural numbers as slices of 64-bit limbs, the least first. Short ones never leave the stack, and long ones are
//! handed to dashu, which has the faster algorithms.

use dashu_base::{DivRem, SquareRootRem};
use dashu_int::{UBig, Word};
use num_bigint::BigUint;
use smallvec::SmallVec;

/// From this length of the shorter operand, dashu repays the copying.
pub(super) const LONG: usize = 32;
const WORDS_IN_LIMB: usize = (u64::BITS / Word::BITS) as usize;

/// Lends `task` this many limbs, all zero.
#[inline(always)]
pub(super) fn with_zeros<T>(length: usize, task: impl FnOnce(&mut [u64]) -> T) -> T {
    let (mut stack, mut heap) = ([0; 24], Vec::new());
    task(stack.get_mut(..length).unwrap_or_else(|| {
        heap.resize(length, 0);
        &mut heap
    }))
}

/// num-bigint takes its digits in halves of a limb.
pub(super) fn to_big(limbs: &[u64]) -> BigUint {
    if let [limb] = *limbs {
        return limb.into();
    }
    let mut halves = SmallVec::<[[u32; 2]; 24]>::from_elem([0; 2], limbs.len());
    halves.iter_mut().zip(limbs).for_each(|(halves, &limb)| *halves = [limb as u32, (limb >> 32) as u32]);
    BigUint::from_slice(halves.as_flattened())
}

fn to_dashu(limbs: &[u64]) -> UBig {
    let words =
        limbs.iter().flat_map(|limb| (0..WORDS_IN_LIMB).map(move |i| (limb >> (i as u32 * Word::BITS)) as Word));
    UBig::from_words(&words.collect::<SmallVec<[Word; 24]>>())
}

/// `zeros` must be long enough.
fn write_dashu(zeros: &mut [u64], value: &UBig) {
    for (limb, words) in zeros.iter_mut().zip(value.as_words().chunks(WORDS_IN_LIMB)) {
        *limb = words.iter().rev().fold(0, |high, &word| high << Word::BITS | u128::from(word)) as u64;
    }
}

/// Adds a number that is no longer, and drops a carry out of the last limb.
#[inline(always)]
pub(super) fn add(sum: &mut [u64], term: &[u64]) {
    let (low, high) = sum.split_at_mut(term.len());
    let mut carry = false;
    for (limb, &other) in low.iter_mut().zip(term) {
        (*limb, carry) = limb.carrying_add(other, carry);
    }
    for limb in high {
        (*limb, carry) = limb.overflowing_add(carry.into());
    }
}

/// Subtracts a number that is no longer, and says whether that wrapped around.
#[inline(always)]
pub(super) fn sub(difference: &mut [u64], term: &[u64]) -> bool {
    let (low, high) = difference.split_at_mut(term.len());
    let mut borrow = false;
    for (limb, &other) in low.iter_mut().zip(term) {
        (*limb, borrow) = limb.borrowing_sub(other, borrow);
    }
    for limb in high {
        (*limb, borrow) = limb.overflowing_sub(borrow.into());
    }
    borrow
}

/// Takes the two's complement.
pub(super) fn negate(limbs: &mut [u64]) {
    let mut borrow = false;
    for limb in limbs {
        (*limb, borrow) = 0u64.borrowing_sub(*limb, borrow);
    }
}

/// Adds `factor * word` to as many limbs, and gives the carry.
#[inline(always)]
pub(super) fn add_multiple(sum: &mut [u64], factor: &[u64], word: u64) -> u64 {
    let mut carry = 0;
    for (limb, &other) in sum.iter_mut().zip(factor) {
        (*limb, carry) = other.carrying_mul_add(word, *limb, carry);
    }
    carry
}

/// Multiplies by a word, with one more limb if that is needed.
#[inline]
pub(super) fn scale(limbs: &mut Vec<u64>, factor: u64) {
    let mut carry = 0;
    for limb in limbs.iter_mut() {
        (*limb, carry) = limb.carrying_mul(factor, carry);
    }
    limbs.extend((carry != 0).then_some(carry));
}

/// Replaces `quotient` by that of a number and a word, and gives the remainder.
#[inline]
pub(super) fn div_word(quotient: &mut Vec<u64>, dividend: &[u64], divisor: u64) -> u64 {
    quotient.resize(dividend.len(), 0);
    let mut remainder = 0;
    for (digit, &low) in quotient.iter_mut().zip(dividend).rev() {
        *digit = ((u128::from(remainder) << 64 | u128::from(low)) / u128::from(divisor)) as u64;
        remainder = low.wrapping_sub(digit.wrapping_mul(divisor));
    }
    quotient.pop_if(|top| *top == 0);
    remainder
}

/// Writes the product to as many zeros as the factors have limbs together.
#[inline(always)]
pub(super) fn mul(zeros: &mut [u64], a: &[u64], b: &[u64]) {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    if short.len() >= LONG {
        return write_dashu(zeros, &if a == b { to_dashu(a).sqr() } else { to_dashu(a) * to_dashu(b) });
    }
    for (i, &word) in short.iter().enumerate() {
        zeros[i + long.len()] = add_multiple(&mut zeros[i..], long, word);
    }
}

/// Replaces `a` by the upper half of its product with `b`, which is as long. Most of the lower half is never worked
/// out, so the result may be too small by one more than the length.
#[inline(always)]
pub(super) fn mul_high(a: &mut [u64], b: &[u64]) {
    let mut column = 0u128;
    // Limb `i - 1` of the result takes the place of a limb of `a` that no later column reads.
    for i in 0..a.len() {
        let mut overflow = 0u64;
        for (&x, &y) in a[i..].iter().zip(b.iter().rev()) {
            let (sum, carry) = column.overflowing_add(u128::from(x).wrapping_mul(y.into()));
            (column, overflow) = (sum, overflow.wrapping_add(carry.into()));
        }
        if i > 0 {
            a[i - 1] = column as u64;
        }
        column = column >> 64 | u128::from(overflow) << 64;
    }
    a[a.len() - 1] = column as u64;
}

/// Writes `value * 2^shift`, for a shift below 64, to zeros that are long enough.
pub(super) fn shift_left(zeros: &mut [u64], value: &[u64], shift: u32) {
    let carry = add_multiple(zeros, value, 1 << shift);
    if carry != 0 {
        zeros[value.len()] = carry;
    }
}

/// A limb with its top bit set, ready to divide by multiplying (Möller and Granlund, 2011, algorithm 4).
#[derive(Clone, Copy, Debug)]
pub(super) struct Divisor {
    limb: u64,
    inverse: u64,
}

impl Divisor {
    pub(super) fn new(limb: u64) -> Self {
        Self { limb, inverse: ((u128::from(!limb) << 64 | u128::from(u64::MAX)) / u128::from(limb)) as u64 }
    }

    /// The quotient and the remainder of two limbs, of which `high` is below the divisor.
    #[inline(always)]
    pub(super) fn divide(&self, high: u64, low: u64) -> (u64, u64) {
        let estimate =
            (u128::from(self.inverse) * u128::from(high)).wrapping_add(u128::from(high) << 64 | u128::from(low));
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = low.wrapping_sub(quotient.wrapping_mul(self.limb));
        let excess = u64::from(rest > estimate as u64);
        let (quotient, rest) = (quotient.wrapping_sub(excess), rest.wrapping_add(self.limb * excess));
        if rest >= self.limb { (quotient + 1, rest - self.limb) } else { (quotient, rest) }
    }
}

/// Writes to `zeros` the floor of `a / b`, with `a` shifted by whole limbs until it has `zeros.len() + b.len() - 1`,
/// and says whether there is a remainder. This is Knuth's algorithm D.
pub(super) fn div(zeros: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let (length, padding) = (b.len(), zeros.len() + b.len() - 1 - a.len());
    if length.min(zeros.len()) >= LONG {
        let (quotient, remainder) = (to_dashu(a) << (64 * padding)).div_rem(to_dashu(b));
        write_dashu(zeros, &quotient);
        return !remainder.is_zero();
    }
    let shift = b[length - 1].leading_zeros();
    with_zeros(zeros.len() + length, |rest| {
        shift_left(&mut rest[padding..], a, shift);
        if let [limb] = b {
            let (divisor, mut remainder) = (Divisor::new(limb << shift), rest[zeros.len()]);
            for (digit, &low) in zeros.iter_mut().zip(&*rest).rev() {
                (*digit, remainder) = divisor.divide(remainder, low);
            }
            return remainder != 0;
        }
        with_zeros(length, |divisor| {
            shift_left(divisor, b, shift);
            let top = Divisor::new(divisor[length - 1]);
            for (i, digit) in zeros.iter_mut().enumerate().rev() {
                *digit = next_digit(&mut rest[i..=i + length], divisor, &top);
            }
        });
        rest[..length].iter().any(|&limb| limb != 0)
    })
}

/// Takes from `rest`, which is one limb longer than `divisor`, the greatest multiple of it that fits.
#[inline(always)]
fn next_digit(rest: &mut [u64], divisor: &[u64], top: &Divisor) -> u64 {
    let length = divisor.len();
    // At most 2 too large.
    let mut digit = if rest[length] >= top.limb { u64::MAX } else { top.divide(rest[length], rest[length - 1]).0 };
    let mut carry = 0;
    for (limb, &other) in rest.iter_mut().zip(divisor) {
        let (low, high) = other.carrying_mul(digit, carry);
        let (difference, borrow) = limb.overflowing_sub(low);
        (*limb, carry) = (difference, high + u64::from(borrow));
    }
    rest[length] = rest[length].wrapping_sub(carry);
    while rest[length] != 0 {
        add(rest, divisor);
        digit -= 1;
    }
    digit
}

/// Writes the floor of the square root of `value` shifted by `padding` limbs, and says whether there is a remainder.
pub(super) fn sqrt(zeros: &mut [u64], value: &[u64], padding: usize) -> bool {
    let (root, remainder) = (to_dashu(value) << (64 * padding)).sqrt_rem();
    write_dashu(zeros, &root);
    !remainder.is_zero()
}
