//! Matrices of rationals, as integers with one denominator for each row. Large ones are worked modulo primes, of which
//! Hadamard's inequality says how many are enough, so nothing here is left to chance.

use super::Field;
use super::prime_matrix::PrimeMatrix;
use super::remainders::{PRIME_BITS, PRIME_COST, Remainders, primes};
use crate::accumulator::{self, Operand};
use crate::enclosure::Magnitude;
use crate::memory::Room;
use crate::rational::over_common_denominator;
use crate::word_modulus::WordModulus;
use crate::{Answer, Rational, Work, kernel};
use num_bigint::BigInt;
use num_traits::{One, Zero};

/// With fewer rows, primes do not repay their overhead. The plain way does without them while it can afford to.
pub(super) const FEWEST_ROWS: usize = 8;
const FEWEST_ROWS_IF_PLAIN: usize = 25;
/// Remainders take quadratic time, so longer entries are better multiplied as they are.
const LONGEST_ENTRY_BITS: u64 = 4096;
/// A guessed denominator must be this much shorter than chance would make it.
const MARGIN_BITS: u64 = 16;

pub(super) struct IntegerMatrix {
    rows: Vec<Vec<BigInt>>,
    denominators: Vec<BigInt>,
    /// The size of the largest integer in the rows.
    bits: u64,
}

impl IntegerMatrix {
    /// Gives `None` unless every entry is rational.
    pub(super) fn of<F: Field>(rows: &[Vec<F>], work: &mut Work) -> Answer<Option<Self>> {
        if !rows.iter().flatten().all(|entry| entry.as_fraction().is_some()) {
            return Ok(None);
        }
        let mut room = Room::MATRIX;
        let cleared =
            rows.iter().map(|row| over_common_denominator(row.iter().filter_map(F::as_fraction), &mut room, work));
        let (rows, denominators): (Vec<Vec<BigInt>>, _) = cleared.collect::<Answer<_>>()?;
        let bits = rows.iter().flatten().map(BigInt::bits).max().unwrap_or(0);
        Ok(Some(Self { rows, denominators, bits }))
    }

    /// Gives `None` unless every entry is rational, and working modulo primes is the better way.
    pub(super) fn for_primes<F: Field>(rows: &[Vec<F>], work: &mut Work) -> Answer<Option<Self>> {
        if !has_rows_for_primes(rows.len(), work) {
            return Ok(None);
        }
        Ok(Self::of(rows, work)?.filter(|matrix| matrix.bits <= LONGEST_ENTRY_BITS))
    }

    /// Gives the entry in each row and column of the product with a matrix, which is given by its transpose.
    pub(super) fn products<'a>(
        &'a self,
        columns: &'a Self,
    ) -> impl Fn(usize, usize, &mut Work) -> Answer<Rational> + 'a {
        let operands = |matrix: &Self| -> Vec<Vec<Operand>> {
            matrix.rows.iter().map(|row| row.iter().map(Operand::from).collect()).collect()
        };
        let (left, right) = (operands(self), operands(columns));
        move |i, j, work| {
            work.charge(accumulator::dot_cost(left[i].len(), self.bits, columns.bits))?;
            let sum = accumulator::dot(left[i].iter().zip(&right[j]), left[i].len(), self.bits + columns.bits);
            Rational::ratio(sum, kernel::mul(&self.denominators[i], &columns.denominators[j], work)?, work)
        }
    }

    /// The price of about `passes` thirds of a cube of operations modulo one prime, with the reduction of the entries.
    fn cost_for_one_prime(&self, passes: u64) -> u64 {
        let (height, width) = (self.rows.len() as u64, self.rows.first().map_or(0, Vec::len) as u64);
        let for_each_entry = 8 + self.bits / 16 + passes * height.min(width) / 2;
        PRIME_COST + 400 * height + (height * width).saturating_mul(for_each_entry)
    }

    fn modulo(&self, prime: WordModulus) -> PrimeMatrix {
        let rows = self.rows.iter().map(|row| row.iter().map(|entry| prime.of_integer(entry)).collect());
        PrimeMatrix { prime, rows: rows.collect() }
    }

    /// A bound in bits on the product over the rows of their length plus their denominator. By Hadamard's inequality it
    /// bounds every minor, and `det(x D - A)` on the unit circle, and so the coefficients of that.
    fn hadamard_bits(&self, work: &mut Work) -> Answer<u64> {
        let mut bits = 0.0;
        for (row, denominator) in self.rows.iter().zip(&self.denominators) {
            work.charge(10 * row.len() as u64)?;
            let size = |entry: &BigInt| Magnitude::power_of_two(entry.bits() as i64);
            let squares = row.iter().filter(|entry| !entry.is_zero()).map(|entry| size(entry) * size(entry));
            bits += (squares.reduce(|a, b| a + b).unwrap_or_default().sqrt() + size(denominator)).log2();
        }
        // The logarithms are good to eight places, and the sign takes a bit.
        Ok(bits as u64 + 3)
    }

    /// The integers whose residues `solve` gives, which must be within the Hadamard bound. It may refuse a prime.
    fn by_remainders(
        &self,
        passes: u64,
        work: &mut Work,
        solve: impl Fn(PrimeMatrix) -> Option<Vec<u64>>,
    ) -> Answer<Vec<BigInt>> {
        let count = self.hadamard_bits(work)?.div_ceil(PRIME_BITS);
        work.require(self.cost_for_one_prime(passes).saturating_mul(count))?;
        Room::MATRIX.check(64 * count.saturating_mul(count + self.rows.len() as u64))?;
        let (mut used, mut images) = (Vec::new(), Vec::new());
        for prime in primes() {
            work.charge(self.cost_for_one_prime(passes))?;
            if let Some(image) = solve(self.modulo(prime)) {
                used.push(prime);
                images.push(image);
            }
            if used.len() as u64 == count {
                break;
            }
        }
        let remainders = Remainders::new(&used, work)?;
        (0..images[0].len()).map(|place| remainders.combine(images.iter().map(|image| image[place]), work)).collect()
    }

    fn product_of_denominators(&self, work: &mut Work) -> Answer<BigInt> {
        kernel::product(0, self.rows.len() as u64, &|row| self.denominators[row as usize].clone(), work)
    }

    pub(super) fn determinant(self, work: &mut Work) -> Answer<Rational> {
        let (size, scale) = (self.rows.len(), self.product_of_denominators(work)?);
        let determinant = match has_rows_for_primes(size, work) && self.bits <= LONGEST_ENTRY_BITS {
            true => self.by_remainders(1, work, |mut image| Some(vec![image.eliminate(size, false).1]))?.swap_remove(0),
            false => bareiss(self.rows, work)?,
        };
        Rational::ratio(determinant, scale, work)
    }

    /// The coefficients of the characteristic polynomial, from the constant term upwards.
    pub(super) fn characteristic(&self, work: &mut Work) -> Answer<Vec<Rational>> {
        let integers = self.by_remainders(3, work, |mut image| {
            let (prime, mut scale) = (image.prime, 1);
            for (row, denominator) in image.rows.iter_mut().zip(&self.denominators).filter(|row| !row.1.is_one()) {
                let denominator = Some(prime.of_integer(denominator)).filter(|&residue| residue != 0)?;
                let inverse = prime.inverse(denominator);
                row.iter_mut().for_each(|entry| *entry = prime.mul(*entry, inverse));
                scale = prime.mul(scale, denominator);
            }
            Some(image.characteristic().into_iter().map(|coefficient| prime.mul(coefficient, scale)).collect())
        })?;
        let scale = self.product_of_denominators(work)?;
        integers.into_iter().map(|integer| Rational::ratio(integer, scale.clone(), work)?.reduced(work)).collect()
    }

    /// The rank modulo a prime, which is at most the true one.
    pub(super) fn least_rank(&self, work: &mut Work) -> Answer<usize> {
        work.charge(self.cost_for_one_prime(1))?;
        let width = self.rows.first().map_or(0, Vec::len);
        Ok(primes().next().map_or(0, |prime| self.modulo(prime).eliminate(width, false).0))
    }

    /// The entries of the inverse, row by row, or `None` if there is none. The inverse of a structured matrix is often
    /// far shorter than the bound, so it is looked for along the way.
    pub(super) fn inverse(&self, work: &mut Work) -> Answer<Option<Vec<Rational>>> {
        let (size, bound) = (self.rows.len(), self.hadamard_bits(work)?);
        let (mut used, mut determinants, mut images) = (Vec::new(), Vec::new(), Vec::new());
        let (mut singular_bits, mut next_attempt, mut room) = (0, 2, Room::MATRIX);
        for prime in primes() {
            work.charge(self.cost_for_one_prime(4))?;
            let Some((determinant, mut image)) = self.modulo(prime).inverse() else {
                singular_bits += PRIME_BITS;
                if singular_bits >= bound {
                    break;
                }
                continue;
            };
            room.take(64 * (image.len() + 2 * used.len()) as u64)?;
            let denominators: Vec<u64> = self.denominators.iter().map(|each| prime.of_integer(each)).collect();
            image.iter_mut().zip(denominators.iter().cycle()).for_each(|(entry, &own)| *entry = prime.mul(*entry, own));
            used.push(prime);
            determinants.push(determinant);
            images.push(image);
            let entries = (0..size * size).map(|place| images.iter().map(move |image| image[place]));
            if used.len() as u64 * PRIME_BITS >= bound {
                // The determinant times an entry is a minor times the denominator of the row that the minor lacks.
                let mut remainders = Remainders::new(&used, work)?;
                let determinant = remainders.combine(determinants.iter().copied(), work)?;
                remainders.scale(&determinant, work)?;
                let entry = |residues| Rational::ratio(remainders.combine(residues, work)?, determinant.clone(), work);
                return entries.map(entry).collect::<Answer<_>>().map(Some);
            }
            if used.len() == next_attempt {
                next_attempt += next_attempt / 2;
                if let Some(inverse) = self.short_inverse(Remainders::new(&used, work)?, entries, work)? {
                    return Ok(Some(inverse));
                }
            }
        }
        Ok(None)
    }

    /// Guesses a common denominator q of the inverse, so that `A N = q D` holds modulo the primes. If both sides are
    /// too small to differ by a multiple of those, it holds exactly, and the inverse is `N/q`.
    fn short_inverse(
        &self,
        mut remainders: Remainders,
        entries: impl Iterator<Item = impl Iterator<Item = u64> + Clone>,
        work: &mut Work,
    ) -> Answer<Option<Vec<Rational>>> {
        let half = remainders.bits() / 2;
        // The difference of the sides is below 2^slack times the larger of q and the largest entry of N.
        let tallest = self.denominators.iter().map(BigInt::bits).fold(self.bits, u64::max);
        let slack = tallest + u64::from(self.rows.len().ilog2()) + 2;
        // No entry so far exceeds 2^excess in size.
        let (mut denominator, mut excess, mut found) = (BigInt::one(), 0, Vec::new());
        for residues in entries {
            let mut numerator = remainders.combine(residues.clone(), work)?;
            if numerator.bits() > half {
                let most_bits = half.saturating_sub(denominator.bits() + MARGIN_BITS);
                let Some(factor) = remainders.denominator(&numerator, most_bits, work)? else { return Ok(None) };
                remainders.scale(&factor, work)?;
                denominator = kernel::mul(&denominator, &factor, work)?;
                numerator = remainders.combine(residues, work)?;
            }
            excess = excess.max((numerator.bits() + 1).saturating_sub(denominator.bits()));
            if denominator.bits() + excess + slack >= remainders.bits() {
                return Ok(None);
            }
            found.push((numerator, denominator.clone()));
        }
        // One denominator for all makes later sums of entries cheap.
        let entry = |(numerator, own): (BigInt, BigInt)| {
            let numerator = kernel::mul(&numerator, &kernel::div_floor(&denominator, &own, work)?, work)?;
            Rational::ratio(numerator, denominator.clone(), work)
        };
        found.into_iter().map(entry).collect::<Answer<_>>().map(Some)
    }
}

fn has_rows_for_primes(rows: usize, work: &Work) -> bool {
    rows >= if work.plain { FEWEST_ROWS_IF_PLAIN } else { FEWEST_ROWS }
}

/// The determinant by Bareiss's elimination, in which every division is exact.
fn bareiss(mut rows: Vec<Vec<BigInt>>, work: &mut Work) -> Answer<BigInt> {
    let (mut previous, mut is_negated) = (BigInt::one(), false);
    for k in 0..rows.len() {
        let Some(pivot) = (k..rows.len()).find(|&row| !rows[row][k].is_zero()) else { return Ok(BigInt::zero()) };
        rows.swap(pivot, k);
        is_negated ^= pivot != k;
        let ((done, below), mut room) = (rows.split_at_mut(k + 1), Room::MATRIX);
        for row in below {
            for column in k + 1..row.len() {
                let minor =
                    kernel::mul(&row[column], &done[k][k], work)? - kernel::mul(&row[k], &done[k][column], work)?;
                row[column] = kernel::div_floor(&minor, &previous, work)?;
                room.take(row[column].bits())?;
            }
        }
        previous = done[k][k].clone();
    }
    Ok(if is_negated { -previous } else { previous })
}
