//! The sums of products of coefficients that every operation on series comes down to.
//!
//! Adding fractions one at a time would spend most of the work on their denominators. So a sequence of rationals is
//! also kept as integers over a *chain* of denominators, each a small multiple of the one before. A sum of products
//! then stays over one denominator, and an early coefficient is not inflated to the size of the last. With factorials
//! for the chain, this is the binomial convolution of exponential generating functions.

use super::kronecker;
use crate::accumulator::{self, Accumulator, Operand};
use crate::memory::Room;
use crate::rational::over_common_denominator;
use crate::{Answer, Number, Rational, Work, kernel, limbs};
use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};
use std::ops::RangeInclusive;

/// The price of one product and sum of coefficients, beside their arithmetic.
pub(super) const STEP_COST: u64 = 12;
/// With fewer terms that are not zero, a chain would cost more to make than it saves.
const FEWEST_TERMS: usize = 8;
/// A chain needs lowest terms, which cost more than they save beyond this size.
const LONGEST_TERM_BITS: u64 = 1 << 17;
/// From this number of terms of an integer divisor, Newton's iteration is quicker than the recurrence.
const NEWTON_TERMS: usize = 1500;

/// Term `n` is `numerators[n] / denominators[n]`, and `denominators[n]` is `denominators[n - 1] * steps[n]`.
#[derive(Default)]
struct Chain {
    numerators: Vec<Operand>,
    denominators: Vec<BigInt>,
    steps: Vec<u64>,
    /// Whether some step is not 1.
    grows: bool,
    /// The size of the largest numerator.
    bits: u64,
}

impl Chain {
    /// Returns false if the denominator has a new factor that does not fit in a word.
    fn push(&mut self, value: &Rational, work: &mut Work) -> Answer<bool> {
        let (numerator, own) = value.raw_parts();
        work.charge(kernel::linear_cost(value.bits()))?;
        let (numerator, denominator, step) = match self.denominators.last().filter(|last| **last != *own) {
            None => (numerator.into_owned(), own.into_owned(), 1),
            Some(last) => {
                let shared = kernel::gcd(last, &own, work)?;
                let Some(step) = kernel::div_floor(&own, &shared, work)?.to_u64() else { return Ok(false) };
                (kernel::mul(&numerator, &kernel::div_floor(last, &shared, work)?, work)?, last * step, step)
            }
        };
        (self.grows, self.bits) = (self.grows || step > 1, self.bits.max(numerator.bits()));
        self.numerators.push(Operand::from(&numerator));
        self.denominators.push(denominator);
        self.steps.push(step);
        Ok(Room::POLYNOMIAL.check(self.steps.len() as u64 * (self.bits + self.denominator_bits()) / 2).is_ok())
    }

    fn denominator_bits(&self) -> u64 {
        self.denominators.last().map_or(0, BigInt::bits)
    }

    /// The sum of `weight(k) self[k] other[n - k]`, for a range that is not empty.
    fn convolve(
        &self,
        other: &Self,
        (n, range): (usize, RangeInclusive<usize>),
        weight: Option<&dyn Fn(usize) -> i64>,
        work: &mut Work,
    ) -> Answer<Rational> {
        let (first, last) = (*range.start(), *range.end());
        let mut denominator = kernel::mul(&self.denominators[first], &other.denominators[n - first], work)?;
        let pairs = self.numerators[range.clone()].iter().zip(other.numerators[n - last..=n - first].iter().rev());
        if !self.grows && !other.grows && weight.is_none() {
            work.charge(accumulator::dot_cost(last - first + 1, self.bits, other.bits))?;
            let sum = accumulator::dot(pairs, last - first + 1, self.bits + other.bits);
            return Rational::ratio(sum, denominator, work);
        }
        // `multiplier` brings the present product over the denominator of the sum.
        let (mut sum, mut multiplier, mut scratch) = (Accumulator::default(), vec![1], Vec::new());
        for (k, (a, b)) in range.zip(pairs) {
            if k > first && self.steps[k] != other.steps[n - k + 1] {
                let step = self.steps[k];
                work.charge(10 + 12 * multiplier.len() as u64)?;
                limbs::scale(&mut multiplier, other.steps[n - k + 1]);
                let remainder = limbs::div_word(&mut scratch, &multiplier, step);
                if remainder != 0 {
                    let shared = kernel::word_gcd(step, remainder);
                    work.charge(3 * kernel::linear_cost(self.bits + other.bits + denominator.bits()))?;
                    limbs::div_word(&mut scratch, &multiplier, shared);
                    sum.scale(step / shared);
                    denominator *= step / shared;
                }
                std::mem::swap(&mut multiplier, &mut scratch);
            }
            work.charge(2)?;
            if a.is_zero() || b.is_zero() {
                continue;
            }
            let weight = weight.map_or(1, |weight| weight(k));
            let is_negative = (a.is_negative() != b.is_negative()) != (weight < 0);
            let (short, long) = if a.limbs().len() < b.limbs().len() { (a, b) } else { (b, a) };
            let [m, s, l] = [&multiplier[..], short.limbs(), long.limbs()].map(|limbs| 64 * limbs.len() as u64 - 1);
            work.charge(accumulator::term_cost(m, s) + accumulator::term_cost(m + s, l))?;
            scratch.clear();
            scratch.resize(multiplier.len() + short.limbs().len(), 0);
            limbs::mul(&mut scratch, &multiplier, short.limbs());
            scratch.pop_if(|top| *top == 0);
            limbs::scale(&mut scratch, weight.unsigned_abs());
            sum.add_product_of_limbs(&scratch, long.limbs(), is_negative);
        }
        Rational::ratio(sum.total(), denominator, work)
    }
}

/// Coefficients from the first on, to which more may be added.
pub(super) struct Sequence {
    terms: Vec<Number>,
    /// The places of the terms that are not written as 0.
    support: Vec<usize>,
    chain: Option<Chain>,
    room: Room,
}

fn count_nonzero(terms: &[Number]) -> usize {
    terms.iter().filter(|term| !term.is_plainly_zero()).count()
}

impl Sequence {
    fn new(terms: &[Number], may_chain: bool, work: &mut Work) -> Answer<Self> {
        let chain = (may_chain && !work.plain).then(Chain::default);
        let mut sequence = Self { terms: Vec::new(), support: Vec::new(), chain, room: Room::POLYNOMIAL };
        sequence.terms.reserve(terms.len());
        terms.iter().try_for_each(|term| sequence.push(term.clone(), work))?;
        Ok(sequence)
    }

    /// The known side of a recurrence. A chain visits the zeros too, so a sparse sequence gets none.
    pub(super) fn given(terms: &[Number], work: &mut Work) -> Answer<Self> {
        let (length, count) =
            (terms.iter().rposition(|term| !term.is_plainly_zero()).unwrap_or(0), count_nonzero(terms));
        Self::new(&terms[..terms.len().min(length + 1)], count >= FEWEST_TERMS && 8 * count > length, work)
    }

    /// The start of a sequence that will be convolved with this one.
    pub(super) fn partner(&self, terms: &[Number], work: &mut Work) -> Answer<Self> {
        Self::new(terms, self.chain.is_some(), work)
    }

    pub(super) fn push(&mut self, mut term: Number, work: &mut Work) -> Answer<()> {
        work.charge(STEP_COST)?;
        if let Some(mut chain) = self.chain.take()
            && let Number::Rational(value) = &mut term
            && value.bits() < LONGEST_TERM_BITS
        {
            *value = value.reduced(work)?;
            self.chain = chain.push(value, work)?.then_some(chain);
        }
        self.room.take(term.bits())?;
        self.support.extend((!term.is_plainly_zero()).then_some(self.terms.len()));
        self.terms.push(term);
        Ok(())
    }

    pub(super) fn into_terms(self) -> Vec<Number> {
        self.terms
    }

    /// The sum of `weight(k) self[k] other[n - k]` over the places that both have. With no weight, it is 1.
    pub(super) fn convolve(
        &self,
        other: &Self,
        n: usize,
        weight: Option<&dyn Fn(usize) -> i64>,
        work: &mut Work,
    ) -> Answer<Number> {
        let (first, end) = ((n + 1).saturating_sub(other.terms.len()), self.terms.len().min(n + 1));
        work.charge(2 * STEP_COST)?;
        if let (Some(own), Some(theirs), true) = (&self.chain, &other.chain, first < end) {
            return own.convolve(theirs, (n, first..=end - 1), weight, work).map(Number::from);
        }
        let mut places = self.support[self.support.partition_point(|&k| k < first)..].iter().take_while(|&&k| k < end);
        places.try_fold(Number::ZERO, |sum, &k| {
            work.charge(STEP_COST)?;
            let product = match weight {
                Some(weight) => self.terms[k].mul(&weight(k).into(), work)?.mul(&other.terms[n - k], work)?,
                None => self.terms[k].mul(&other.terms[n - k], work)?,
            };
            sum.add(&product, work)
        })
    }
}

/// The first `length` coefficients of the product of two series.
pub(super) fn product(a: &[Number], b: &[Number], length: usize, work: &mut Work) -> Answer<Vec<Number>> {
    let (a, b) = (&a[..a.len().min(length)], &b[..b.len().min(length)]);
    work.charge(80 + STEP_COST * length as u64)?;
    let (sparse, dense) = if count_nonzero(a) <= count_nonzero(b) { (a, b) } else { (b, a) };
    if count_nonzero(sparse) < FEWEST_TERMS || work.plain {
        return product_by_rows(a, b, length, work);
    }
    let sparse = Sequence::given(sparse, work)?;
    let dense = sparse.partner(dense, work)?;
    if let Some(product) = packed_product(&sparse, &dense, length, work)? {
        return Ok(product);
    }
    let mut room = Room::POLYNOMIAL;
    let coefficients = (0..length).map(|n| {
        let coefficient = sparse.convolve(&dense, n, None, work)?;
        room.take(coefficient.bits()).map(|()| coefficient)
    });
    coefficients.collect()
}

fn nonzero(coefficients: &[Number]) -> impl Iterator<Item = (usize, &Number)> {
    coefficients.iter().enumerate().filter(|(_, coefficient)| !coefficient.is_plainly_zero())
}

fn product_by_rows(a: &[Number], b: &[Number], length: usize, work: &mut Work) -> Answer<Vec<Number>> {
    let largest = |terms: &[Number]| terms.iter().map(Number::bits).max().unwrap_or(0);
    let (mut sums, columns) = (vec![Number::ZERO; length], nonzero(b).collect::<Vec<_>>());
    let products = length.min(count_nonzero(a) * columns.len());
    Room::POLYNOMIAL.check((largest(a) + largest(b)).saturating_mul(products as u64) / 4)?;
    for (i, a) in nonzero(a) {
        let row = &columns[..columns.partition_point(|(j, _)| i + j < length)];
        work.charge(STEP_COST * row.len() as u64)?;
        for (j, b) in row {
            sums[i + j] = sums[i + j].add(&a.mul(b, work)?, work)?;
        }
    }
    Ok(sums)
}

/// The product by Kronecker substitution, with each factor over one denominator, where that is the cheaper way.
fn packed_product(a: &Sequence, b: &Sequence, length: usize, work: &mut Work) -> Answer<Option<Vec<Number>>> {
    let (Some(own), Some(theirs)) = (&a.chain, &b.chain) else { return Ok(None) };
    let height = |chain: &Chain| chain.bits + if chain.grows { chain.denominator_bits() / 2 } else { 0 };
    let (slots, slot_bits) = ((a.terms.len() + b.terms.len()) as u64, height(own) + height(theirs) + 32);
    let packed_cost = 250 * slots + kernel::product_cost(slots * slot_bits / 2, slots * slot_bits / 2);
    // In a chain that grows, the numerators of a typical product have a third of the size of the largest.
    let shrink = if own.grows || theirs.grows { 3 } else { 1 };
    let chained_cost = accumulator::dot_cost(a.terms.len() / 2, own.bits / shrink, theirs.bits / shrink);
    if packed_cost > chained_cost.saturating_mul(shrink * length as u64)
        || Room::POLYNOMIAL.check(4 * slots * (slot_bits + own.denominator_bits() + theirs.denominator_bits())).is_err()
    {
        return Ok(None);
    }
    let mut room = Room::MATRIX;
    let [own, theirs] = [a, b].map(|sequence| {
        let values = sequence.support.iter().filter_map(|&place| sequence.terms[place].as_rational());
        let (integers, denominator) = over_common_denominator(values, &mut room, work)?;
        Answer::Ok((sequence.support.iter().map(|&place| place as u64).zip(integers).collect::<Vec<_>>(), denominator))
    });
    let (own, theirs) = (own?, theirs?);
    if own.0.is_empty() || theirs.0.is_empty() {
        return Ok(None);
    }
    let (denominator, mut sums) = (Rational::from(kernel::mul(&own.1, &theirs.1, work)?), vec![Number::ZERO; length]);
    for (power, integer) in kronecker::Product::of(&own.0, &theirs.0).terms(work)? {
        if let Some(sum) = sums.get_mut(power as usize) {
            *sum = Rational::from(integer).div(&denominator, work)?.into();
        }
    }
    Ok(Some(sums))
}

/// The first `length` coefficients of the quotient of two series. The divisor's first must not be zero.
pub(super) fn quotient(dividend: &[Number], divisor: &[Number], length: usize, work: &mut Work) -> Answer<Vec<Number>> {
    let divisor = &divisor[..divisor.len().min(length.max(1))];
    let is_integer = |term: &Number| term.as_rational().is_some_and(|value| value.raw_parts().1.is_one());
    let is_unit = matches!(divisor[0].as_word(), Some(1 | -1));
    if is_unit && !work.plain && count_nonzero(divisor) >= NEWTON_TERMS && divisor.iter().all(is_integer) {
        return product(dividend, &reciprocal(divisor, length, work)?, length, work);
    }
    let (inverse, divisor) = (Number::ONE.div(&divisor[0], work)?, Sequence::given(divisor, work)?);
    let mut found = divisor.partner(&[], work)?;
    for n in 0..if divisor.support.len() > 1 { length } else { length.min(dividend.len()) } {
        let rest = dividend.get(n).unwrap_or(&Number::ZERO).sub(&divisor.convolve(&found, n, None, work)?, work)?;
        found.push(rest.mul(&inverse, work)?, work)?;
    }
    Ok(found.into_terms())
}

/// Takes one step of Newton's iteration, which doubles the known terms: if `f g = 1 + e`, then `g - g e` is better than
/// `g`.
fn reciprocal(series: &[Number], length: usize, work: &mut Work) -> Answer<Vec<Number>> {
    let half = length.div_ceil(2);
    let mut known = quotient(&[Number::ONE], series, half, work)?;
    known.resize(half, Number::ZERO);
    let error = product(series, &known, length, work)?;
    for term in product(&known, &error[half..], length - half, work)? {
        known.push(term.neg(work)?);
    }
    Ok(known)
}
