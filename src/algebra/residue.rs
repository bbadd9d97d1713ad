//! Arithmetic modulo m on fractions, with no inverse taken.

use super::word_modulus::WordModulus;
use super::{Answer, Failure, Rational, Work, kernel};
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

#[derive(Clone, Debug)]
pub struct Residue {
    numerator: Rational,
    denominator: Rational,
}

impl Residue {
    #[inline(always)]
    fn of_word(value: u64) -> Self {
        Self { numerator: (value as i64).into(), denominator: Rational::ONE }
    }
}

/// The integers modulo m, and a record of everything that was divided by.
pub struct Residues {
    modulus: Rational,
    word: Option<WordModulus>,
    /// The product of all divisors. The residues are those of the true values only if this is a unit.
    divisors: Rational,
}

impl Residues {
    /// The modulus must be at least 2.
    pub fn new(modulus: &BigInt) -> Self {
        let word = modulus.to_i64().and_then(WordModulus::new);
        Self { modulus: modulus.clone().into(), word, divisors: Rational::ONE }
    }

    /// The modulus and a residue as machine words, if the fast way is open to them.
    #[inline(always)]
    fn in_words(&self, a: &Residue, work: &Work) -> Option<(WordModulus, u64)> {
        let modulus = self.word.filter(|_| !work.plain && a.denominator.as_word() == Some(1))?;
        Some((modulus, modulus.of_word(a.numerator.as_word()?)))
    }

    fn times(&self, a: &Rational, b: &Rational, work: &mut Work) -> Answer<Rational> {
        if let (Some(modulus), Some(a), Some(b), false) = (self.word, a.as_word(), b.as_word(), work.plain) {
            work.charge(5)?;
            return Ok((modulus.mul(modulus.of_word(a), modulus.of_word(b)) as i64).into());
        }
        work.charge(10)?;
        a.mul(b, work)?.modulo(&self.modulus, work)
    }

    pub fn of(&mut self, value: &Rational, work: &mut Work) -> Answer<Residue> {
        if let (Some(modulus), Some(value), false) = (self.word, value.as_word(), work.plain) {
            return Ok(Residue::of_word(modulus.of_word(value)));
        }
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
        if let (Some((modulus, a)), Some((_, b))) = (self.in_words(a, work), self.in_words(b, work)) {
            return work.charge(5).map(|()| Residue::of_word(modulus.add(a, b)));
        }
        let left = self.times(&a.numerator, &b.denominator, work)?;
        let numerator = left.add(&self.times(&b.numerator, &a.denominator, work)?, work)?;
        Ok(Residue { numerator, denominator: self.times(&a.denominator, &b.denominator, work)? })
    }

    pub fn neg(&self, a: &Residue, work: &mut Work) -> Answer<Residue> {
        Ok(Residue { numerator: a.numerator.neg(work)?, denominator: a.denominator.clone() })
    }

    pub fn mul(&self, a: &Residue, b: &Residue, work: &mut Work) -> Answer<Residue> {
        if let (Some((modulus, a)), Some((_, b))) = (self.in_words(a, work), self.in_words(b, work)) {
            return work.charge(6).map(|()| Residue::of_word(modulus.mul(a, b)));
        }
        let numerator = self.times(&a.numerator, &b.numerator, work)?;
        Ok(Residue { numerator, denominator: self.times(&a.denominator, &b.denominator, work)? })
    }

    pub fn reciprocal(&mut self, a: &Residue, work: &mut Work) -> Answer<Residue> {
        self.divisors = self.times(&self.divisors, &a.numerator, work)?;
        Ok(Residue { numerator: a.denominator.clone(), denominator: a.numerator.clone() })
    }

    /// Gives `None` unless the exponent is an integer.
    pub fn pow(&mut self, a: &Residue, exponent: &Rational, work: &mut Work) -> Answer<Option<Residue>> {
        if let (Some((modulus, base)), Some(exponent @ 0..)) = (self.in_words(a, work), exponent.as_word()) {
            work.charge(kernel::word_power_cost(exponent as u64))?;
            return Ok(Some(Residue::of_word(modulus.pow(base, exponent as u64))));
        }
        let Some(exponent) = exponent.to_integer(work)? else { return Ok(None) };
        let base = if exponent.is_negative() { self.reciprocal(a, work)? } else { a.clone() };
        let mut raise = |part: &Rational| match part.as_word() {
            Some(1) => Ok(Rational::ONE),
            _ => {
                kernel::pow_mod(&part.raw_parts().0, &exponent.abs(), &self.modulus.raw_parts().0, work).map(Into::into)
            }
        };
        Ok(Some(Residue { numerator: raise(&base.numerator)?, denominator: raise(&base.denominator)? }))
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
