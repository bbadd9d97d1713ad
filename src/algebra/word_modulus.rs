//! Arithmetic modulo a machine word, with no division instruction after the first.

use super::limbs::Divisor;
use num_bigint::{BigInt, Sign};

/// A positive modulus below 2^63. Its methods take and give the least natural residues.
#[derive(Clone, Copy, Debug)]
pub struct WordModulus {
    modulus: u64,
    /// The modulus is shifted this far to set its top bit.
    shift: u32,
    divisor: Divisor,
}

impl WordModulus {
    pub fn new(modulus: i64) -> Option<Self> {
        let modulus = u64::try_from(modulus).ok().filter(|&modulus| modulus > 0)?;
        let shift = modulus.leading_zeros();
        Some(Self { modulus, shift, divisor: Divisor::new(modulus << shift) })
    }

    pub fn get(self) -> u64 {
        self.modulus
    }

    /// Reduces two limbs, of which `high` is a residue.
    #[inline(always)]
    fn reduce(self, high: u64, low: u64) -> u64 {
        let shifted = (u128::from(high) << 64 | u128::from(low)) << self.shift;
        self.divisor.divide((shifted >> 64) as u64, shifted as u64).1 >> self.shift
    }

    #[inline(always)]
    pub fn of_word(self, value: i64) -> u64 {
        if (value as u64) < self.modulus { value as u64 } else { value.rem_euclid(self.modulus as i64) as u64 }
    }

    pub fn of_integer(self, value: &BigInt) -> u64 {
        let size = value.iter_u64_digits().rev().fold(0, |high, low| self.reduce(high, low));
        if value.sign() == Sign::Minus { self.sub(0, size) } else { size }
    }

    #[inline(always)]
    pub fn add(self, a: u64, b: u64) -> u64 {
        // If the sum is a residue already, the difference wraps around to something larger.
        let sum = a.wrapping_add(b);
        sum.min(sum.wrapping_sub(self.modulus))
    }

    #[inline(always)]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.modulus))
    }

    #[inline(always)]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        let (low, high) = a.carrying_mul(b << self.shift, 0);
        self.divisor.divide(high, low).1 >> self.shift
    }

    /// The exponent is read from its lowest bit, so that the squares do not wait for the products.
    pub fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = self.of_word(1);
        while exponent > 0 {
            let product = self.mul(power, base);
            power = std::hint::select_unpredictable(exponent & 1 == 1, product, power);
            (base, exponent) = (self.mul(base, base), exponent >> 1);
        }
        power
    }

    /// The inverse of a residue that is not zero, by Fermat's theorem. The modulus must be prime.
    pub fn inverse(self, value: u64) -> u64 {
        self.pow(value, self.modulus - 2)
    }

    /// Takes a multiple of one row from another. The quotient of the factor by the modulus is worked out once, which
    /// leaves each product at most one modulus too large (Shoup's method).
    #[inline]
    pub fn sub_multiple(self, row: &mut [u64], other: &[u64], factor: u64) {
        if factor == 0 {
            return;
        }
        let quotient = self.divisor.divide(factor << self.shift, 0).0;
        for (entry, &other) in row.iter_mut().zip(other) {
            let excess = quotient.carrying_mul(other, 0).1.wrapping_mul(self.modulus);
            *entry = self.sub(*entry, self.add(factor.wrapping_mul(other).wrapping_sub(excess), 0));
        }
    }

    pub fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        let (mut sum, mut overflows) = (0u128, 0u64);
        for (&a, &b) in a.iter().zip(b) {
            let carry;
            (sum, carry) = sum.overflowing_add(u128::from(a).wrapping_mul(b.into()));
            overflows = overflows.wrapping_add(carry.into());
        }
        [overflows, (sum >> 64) as u64, sum as u64].into_iter().fold(0, |high, low| self.reduce(high, low))
    }
}
