//! The integers modulo one word-sized prime, in which coefficients cannot grow.

use super::Field;
use crate::{Answer, Failure, Rational, Work, kernel};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

const PRIME: u64 = (1 << 61) - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modular(u64);

impl Modular {
    /// Gives `None` if the prime divides the denominator as it stands.
    pub fn of_rational(value: &Rational, work: &mut Work) -> Answer<Option<Self>> {
        if let Some(word) = value.as_word() {
            return Ok(Some(Self::of_word(word)));
        }
        work.charge(4 * kernel::linear_cost(value.bits()))?;
        let reduce = |part: &BigInt| Self(part.mod_floor(&PRIME.into()).to_u64().unwrap_or_default());
        let (numerator, denominator) = value.raw_parts();
        match reduce(&denominator) {
            Self(0) => Ok(None),
            denominator => reduce(&numerator).mul(&denominator.reciprocal(work)?, work).map(Some),
        }
    }
}

impl Field for Modular {
    fn of_word(value: i64) -> Self {
        Self(value.rem_euclid(PRIME as i64) as u64)
    }

    fn add(&self, other: &Self, _: &mut Work) -> Answer<Self> {
        Ok(Self((self.0 + other.0) % PRIME))
    }

    fn neg(&self, _: &mut Work) -> Answer<Self> {
        Ok(Self((PRIME - self.0) % PRIME))
    }

    fn mul(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        work.charge(3)?;
        // 2^61 is 1, so the high bits fold onto the low ones.
        let product = u128::from(self.0) * u128::from(other.0);
        Ok(Self(((product >> 61) as u64 + (product as u64 & PRIME)) % PRIME))
    }

    fn reciprocal(&self, work: &mut Work) -> Answer<Self> {
        match self.0 {
            0 => Err(Failure::division_by_zero()),
            1 => Ok(*self),
            _ => self.pow(PRIME - 2, work),
        }
    }

    fn is_plainly_zero(&self) -> bool {
        self.0 == 0
    }
}
