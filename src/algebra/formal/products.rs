//! The fast products and powers of polynomials with rational coefficients. Each factor is put over one denominator, and
//! each monomial is numbered so that numbers add when monomials multiply.

use super::polynomial::{TERM_BITS, TERM_COST};
use super::{Monomial, Polynomial, kronecker};
use crate::accumulator::{self, Accumulator, Operand};
use crate::memory::Room;
use crate::sparse::PowerProduct;
use crate::{Answer, Failure, Number, Rational, Work, kernel, limbs};
use num_bigint::BigInt;
use num_traits::{One, Zero};

/// Terms with numbered monomials, ascending.
type Numbered = Vec<(u64, BigInt)>;

/// The products of terms are sorted in passes of about this many, which stay in the processor's cache.
const PAIRS_AT_ONCE: u64 = 1 << 15;
/// The price of finding one pair of terms and sorting it into place.
const PAIR_COST: u64 = 12;

/// The schoolbook product, one range of monomials at a time, so that each coefficient is added up in place.
fn product_by_ranges(a: &Numbered, b: &Numbered, work: &mut Work) -> Answer<Numbered> {
    let operands = |terms: &Numbered| terms.iter().map(|term| Operand::from(&term.1)).collect::<Vec<_>>();
    let (left, right) = (operands(a), operands(b));
    let (lowest, end) = (a[0].0 + b[0].0, a[a.len() - 1].0 + b[b.len() - 1].0 + 1);
    let mut width = ((end - lowest) / (a.len() as u64 * b.len() as u64).div_ceil(PAIRS_AT_ONCE)).max(1);
    // For each term of `a`, this is the first term of `b` that it has not met.
    let mut next = vec![0; a.len()];
    let (mut product, mut room, mut sum, mut pairs) =
        (Vec::new(), Room::POLYNOMIAL, Accumulator::default(), Vec::new());
    let start_of = |next: &[usize]| a.iter().zip(next).filter_map(|(row, &j)| Some(row.0 + b.get(j)?.0)).min();
    while let Some(start) = start_of(&next) {
        work.charge(8 * a.len() as u64)?;
        let stops = a.iter().map(|row| b.partition_point(|column| row.0 + column.0 < start + width));
        let stops: Vec<usize> = stops.collect();
        let count = stops.iter().zip(&next).map(|(stop, from)| (stop - from) as u64).sum::<u64>();
        if count > 4 * PAIRS_AT_ONCE && width > 1 {
            width /= 2;
            continue;
        }
        width = if 4 * count < PAIRS_AT_ONCE { (2 * width).min(end) } else { width };
        pairs.clear();
        for (i, (row, from)) in a.iter().zip(&next).enumerate() {
            pairs.extend((*from..stops[i]).map(|j| (row.0 + b[j].0, i as u32, j as u32)));
        }
        next = stops;
        pairs.sort_by_key(|pair| pair.0);
        for alike in pairs.chunk_by(|p, q| p.0 == q.0) {
            let total = if let [(_, i, j)] = *alike
                && left[i as usize].limbs().len() < limbs::LONG
            {
                &a[i as usize].1 * &b[j as usize].1
            } else {
                alike.iter().for_each(|&(_, i, j)| sum.add_product(&left[i as usize], &right[j as usize]));
                sum.total()
            };
            work.charge(2 * kernel::linear_cost(total.bits()))?;
            room.take(TERM_BITS + total.bits())?;
            product.extend((!total.is_zero()).then_some((alike[0].0, total)));
        }
    }
    Ok(product)
}

impl Polynomial {
    /// Gives `None` if a coefficient is not rational, or if the monomials cannot be numbered in a word.
    pub(super) fn mul_in_integers(&self, other: &Self, work: &mut Work) -> Answer<Option<Self>> {
        let degrees = self.degrees().times(&other.degrees())?;
        let radices: Vec<u64> = degrees.exponents().iter().map(|&top| u64::from(top) + 1).collect();
        let Some(size @ ..=0xFF_FFFF_FFFF_FFFF) = radices.iter().try_fold(1u64, |size, &radix| size.checked_mul(radix))
        else {
            return Ok(None);
        };
        let (Some((mine, my_denominator)), Some((theirs, their_denominator))) =
            (self.cleared(work)?, other.cleared(work)?)
        else {
            return Ok(None);
        };
        let numbered = |polynomial: &Self, integers: Vec<BigInt>| -> Numbered {
            let place = |monomial: &Monomial| {
                radices.iter().enumerate().fold(0, |place, (i, radix)| place * radix + u64::from(monomial.exponent(i)))
            };
            polynomial.terms().iter().map(|term| place(&term.0)).zip(integers).collect()
        };
        let (mine, theirs) = (numbered(self, mine), numbered(other, theirs));
        let mean_bits = |terms: &Numbered| terms.iter().map(|term| term.1.bits()).sum::<u64>() / terms.len() as u64;
        let pair_cost = PAIR_COST + accumulator::term_cost(mean_bits(&mine), mean_bits(&theirs));
        let schoolbook_cost = (mine.len() as u64 * theirs.len() as u64).saturating_mul(pair_cost);
        let packed = (size >> 40 == 0).then(|| kronecker::Product::of(&mine, &theirs));
        let integers = match packed.filter(|packed| packed.cost() < schoolbook_cost) {
            Some(packed) => packed.terms(work)?,
            None => work.charge(schoolbook_cost).and_then(|()| product_by_ranges(&mine, &theirs, work))?,
        };
        let denominator = Rational::from(kernel::mul(&my_denominator, &their_denominator, work)?);
        let mut exponents = vec![0; radices.len()];
        let mut terms = Vec::with_capacity(integers.len());
        for (mut place, integer) in integers {
            work.charge(TERM_COST)?;
            for (exponent, radix) in exponents.iter_mut().zip(&radices).rev() {
                (*exponent, place) = ((place % radix) as u32, place / radix);
            }
            let integer = Rational::from(integer);
            let coefficient =
                if denominator.as_word() == Some(1) { integer } else { integer.div(&denominator, work)? };
            terms.push((Monomial::from(&exponents[..]), coefficient.into()));
        }
        Ok(Some(Self::of_ascending(terms)))
    }

    /// A power by the binomial theorem. Gives `None` unless there are two terms, with rational coefficients.
    pub(crate) fn binomial_power(&self, exponent: u32, work: &mut Work) -> Answer<Option<Self>> {
        let [(low, Number::Rational(a)), (high, Number::Rational(b))] = self.terms() else { return Ok(None) };
        let (n, mut room) = (u64::from(exponent), Room::POLYNOMIAL);
        room.check(n.saturating_mul(n) / 2)?;
        work.charge(2 * TERM_COST * (n + 1))?;
        let (a, b) = (a.reduced(work)?, b.reduced(work)?);
        let mut powers_of_a = vec![Rational::ONE];
        for k in 0..exponent as usize {
            powers_of_a.push(powers_of_a[k].mul(&a, work)?);
        }
        let (mut choose, mut power_of_b, mut terms) = (BigInt::one(), Rational::ONE, Vec::new());
        let variables = low.exponents().len().max(high.exponents().len());
        for (k, power_of_a) in (0..=n).zip(powers_of_a.into_iter().rev()) {
            let power = |i| u32::try_from((n - k) * u64::from(low.exponent(i)) + k * u64::from(high.exponent(i))).ok();
            let exponents: Option<smallvec::SmallVec<[u32; 4]>> = (0..variables).map(power).collect();
            let exponents = exponents.ok_or_else(|| Failure::too_large("a polynomial's degree is too high"))?;
            let coefficient = Rational::from(choose.clone()).mul(&power_of_a, work)?.mul(&power_of_b, work)?;
            room.take(TERM_BITS + 32 * variables as u64 + coefficient.bits())?;
            terms.push((Monomial::from(&exponents[..]), coefficient.into()));
            work.charge(kernel::linear_cost(8 * choose.bits()))?;
            (choose, power_of_b) = (choose * (n - k) / (k + 1), power_of_b.mul(&b, work)?);
        }
        Ok(Some(Self::of_ascending(terms)))
    }
}
