//! Integers and fractions from their residues modulo word-sized primes.

use crate::accumulator::{self, Accumulator, Operand};
use crate::word_modulus::WordModulus;
use crate::{Answer, Work, kernel};
use num_bigint::BigInt;
use num_prime::nt_funcs::is_prime64;
use num_traits::{One, Signed, Zero};
use std::sync::LazyLock;

/// Each prime is above 2 to this power.
pub(super) const PRIME_BITS: u64 = 61;
/// The price of finding a prime.
pub(super) const PRIME_COST: u64 = 8_000;

fn primes_below(limit: u64) -> impl Iterator<Item = WordModulus> {
    (1 << PRIME_BITS..limit).rev().filter(|&n| is_prime64(n)).filter_map(|prime| WordModulus::new(prime as i64))
}

/// The same primes on every machine, descending from 2^62.
pub(super) fn primes() -> impl Iterator<Item = WordModulus> {
    static FIRST: LazyLock<Vec<WordModulus>> = LazyLock::new(|| primes_below(2 << PRIME_BITS).take(128).collect());
    FIRST.iter().copied().chain(primes_below(FIRST[FIRST.len() - 1].get()))
}

/// The Chinese remainder theorem, prepared for one list of primes.
pub(super) struct Remainders<'a> {
    primes: &'a [WordModulus],
    modulus: BigInt,
    /// Each prime has the product of the others, and a weight that its residue is multiplied by before that product.
    cofactors: Vec<Operand>,
    weights: Vec<u64>,
}

impl<'a> Remainders<'a> {
    pub(super) fn new(primes: &'a [WordModulus], work: &mut Work) -> Answer<Self> {
        work.charge(primes.len() as u64 * (500 + 16 * primes.len() as u64))?;
        let modulus: BigInt = primes.iter().map(|prime| prime.get()).product();
        let parts = primes.iter().map(|prime| {
            let cofactor = &modulus / prime.get();
            (Operand::from(&cofactor), prime.inverse(prime.of_integer(&cofactor)))
        });
        let (cofactors, weights) = parts.unzip();
        Ok(Self { primes, modulus, cofactors, weights })
    }

    pub(super) fn bits(&self) -> u64 {
        self.modulus.bits()
    }

    /// Multiplies every later result by an integer.
    pub(super) fn scale(&mut self, factor: &BigInt, work: &mut Work) -> Answer<()> {
        work.charge(self.primes.len() as u64 * kernel::linear_cost(4 * factor.bits()))?;
        for (weight, prime) in self.weights.iter_mut().zip(self.primes) {
            *weight = prime.mul(*weight, prime.of_integer(factor));
        }
        Ok(())
    }

    /// The integer nearest to zero that has these residues.
    pub(super) fn combine(&self, residues: impl Iterator<Item = u64>, work: &mut Work) -> Answer<BigInt> {
        work.charge(accumulator::dot_cost(self.primes.len(), 63, self.bits()))?;
        let mut sum = Accumulator::default();
        for (place, residue) in residues.enumerate() {
            let digit = self.primes[place].mul(residue, self.weights[place]);
            sum.add_product_of_limbs(&[digit], self.cofactors[place].limbs(), false);
        }
        let least = kernel::modulo(&sum.total(), &self.modulus, work)?;
        Ok(if &least * 2 > self.modulus { least - &self.modulus } else { least })
    }

    /// Guesses the denominator of a fraction from its residue, by Euclid's algorithm. It is the least that leaves a
    /// numerator of half the size of the modulus. Gives `None` if it would have more than `most_bits`.
    pub(super) fn denominator(&self, residue: &BigInt, most_bits: u64, work: &mut Work) -> Answer<Option<BigInt>> {
        let (mut earlier, mut later) = ((self.modulus.clone(), BigInt::zero()), (residue.abs(), BigInt::one()));
        while later.0.bits() > self.bits() / 2 && later.1.bits() <= most_bits {
            let (quotient, remainder) = kernel::div_mod(&earlier.0, &later.0, work)?;
            let multiplier = kernel::mul(&quotient, &later.1, work)? + &earlier.1;
            earlier = std::mem::replace(&mut later, (remainder, multiplier));
        }
        Ok((later.1.bits() <= most_bits).then_some(later.1))
    }
}
