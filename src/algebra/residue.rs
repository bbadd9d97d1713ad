//! Arithmetic modulo m on fractions, with no inverse taken.

use super::{Answer, Failure, Rational, Work, kernel};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

#[derive(Clone, Debug)]
pub struct Residue {
    numerator: Rational,
    denominator: Rational,
}

/// The integers modulo m, and a record of everything that was divided by.
pub struct Residues {
    modulus: Rational,
    /// The product of all divisors. The residues are those of the true values only if this is a unit.
    divisors: Rational,
}

impl Residues {
    /// For a modulus of at least 2.
    pub fn new(modulus: &BigInt) -> Self {
        Self { modulus: modulus.clone().into(), divisors: Rational::ONE }
    }

    fn times(&self, a: &Rational, b: &Rational, work: &mut Work) -> Answer<Rational> {
        work.charge(10)?;
        a.mul(b, work)?.modulo(&self.modulus, work)
    }

    pub fn of(&mut self, value: &Rational, work: &mut Work) -> Answer<Residue> {
        if value.as_word().is_some() {
            return Ok(Residue { numerator: value.modulo(&self.modulus, work)?, denominator: Rational::ONE });
        }
        let ((numerator, denominator), (modulus, _)) = (value.raw_parts(), self.modulus.raw_parts());
        let numerator = kernel::modulo(&numerator, &modulus, work)?.into();
        let denominator = kernel::modulo(&denominator, &modulus, work)?.into();
        self.divisors = self.times(&self.divisors, &denominator, work)?;
        Ok(Residue { numerator, denominator })
    }

    pub fn add(&self, a: &Residue, b: &Residue, work: &mut Work) -> Answer<Residue> {
        let left = self.times(&a.numerator, &b.denominator, work)?;
        let numerator = left.add(&self.times(&b.numerator, &a.denominator, work)?, work)?;
        Ok(Residue { numerator, denominator: self.times(&a.denominator, &b.denominator, work)? })
    }

    pub fn neg(&self, a: &Residue, work: &mut Work) -> Answer<Residue> {
        Ok(Residue { numerator: a.numerator.neg(work)?, denominator: a.denominator.clone() })
    }

    pub fn mul(&self, a: &Residue, b: &Residue, work: &mut Work) -> Answer<Residue> {
        let numerator = self.times(&a.numerator, &b.numerator, work)?;
        Ok(Residue { numerator, denominator: self.times(&a.denominator, &b.denominator, work)? })
    }

    pub fn reciprocal(&mut self, a: &Residue, work: &mut Work) -> Answer<Residue> {
        self.divisors = self.times(&self.divisors, &a.numerator, work)?;
        Ok(Residue { numerator: a.denominator.clone(), denominator: a.numerator.clone() })
    }

    pub fn pow(&mut self, a: &Residue, exponent: &BigInt, work: &mut Work) -> Answer<Residue> {
        let base = if exponent.is_negative() { self.reciprocal(a, work)? } else { a.clone() };
        let mut raise = |part: &Rational| match part.as_word() {
            Some(1) => Ok(Rational::ONE),
            _ => {
                kernel::pow_mod(&part.raw_parts().0, &exponent.abs(), &self.modulus.raw_parts().0, work).map(Into::into)
            }
        };
        Ok(Residue { numerator: raise(&base.numerator)?, denominator: raise(&base.denominator)? })
    }

    /// The least natural number that it stands for, if its denominator is a unit.
    pub fn least(&self, a: &Residue, work: &mut Work) -> Answer<Option<Rational>> {
        let inverse = kernel::inverse_mod(&a.denominator.raw_parts().0, &self.modulus.raw_parts().0, work)?;
        inverse.map(|inverse| self.times(&a.numerator, &inverse.into(), work)).transpose()
    }

    /// Whether the two are congruent, or `None` if a divisor was no unit and only exact values can tell.
    pub fn congruent(&self, a: &Residue, b: &Residue, work: &mut Work) -> Answer<Option<bool>> {
        if !kernel::gcd(&self.divisors.raw_parts().0, &self.modulus.raw_parts().0, work)?.is_one() {
            return Ok(None);
        }
        let difference = self.add(a, &self.neg(b, work)?, work)?;
        Ok(Some(difference.numerator.modulo(&self.modulus, work)?.is_zero()))
    }
}

/// Whether a positive `modulus` divides the numerator of `value`, whose denominator must be prime to it.
pub fn vanishes_modulo(value: &Rational, modulus: &BigInt, work: &mut Work) -> Answer<bool> {
    let (numerator, denominator) = value.raw_parts();
    let (mut numerator, mut denominator) = (numerator.into_owned(), denominator.into_owned());
    // Only the factors of the modulus need cancelling, which is far cheaper than lowest terms.
    loop {
        let shared = kernel::gcd(&denominator, modulus, work)?;
        if shared.is_one() {
            return Ok(kernel::modulo(&numerator, modulus, work)?.is_zero());
        }
        let common = kernel::gcd(&numerator, &shared, work)?;
        if common.is_one() {
            return Err(Failure::undefined("the denominator shares a factor with the modulus"));
        }
        numerator = kernel::div_floor(&numerator, &common, work)?;
        denominator = kernel::div_floor(&denominator, &common, work)?;
    }
}
