//! Rational functions of atoms, kept as products of powers of polynomials.
//!
//! No operation puts a factor below the line unless it divides an earlier denominator or a divisor. So at a point
//! where no divisor vanishes, the result has a value, and it is the right one.

use super::polynomial::TERM_COST;
use super::{Polynomial, Term};
use algebra::{Answer, Failure, Rational, Work};
use smallvec::{SmallVec, smallvec};

const MAX_EXPONENT: i64 = 1 << 16;

/// Each factor is an atom or a primitive polynomial that no atom divides. Zero has no factors. Factors may have common
/// divisors, so only a difference tells whether two fractions are equal.
#[derive(Clone, Debug)]
pub struct Fraction {
    scale: Rational,
    /// The factors ascend, and each has an exponent that is not zero. Most fractions have very few.
    factors: SmallVec<[(Polynomial, i32); 2]>,
}

impl Fraction {
    /// The value must be in lowest terms.
    pub fn constant(value: impl Into<Rational>) -> Self {
        Self { scale: value.into(), factors: SmallVec::new() }
    }

    pub fn word(value: i64) -> Self {
        Self::constant(value)
    }

    pub fn atom(atom: Term) -> Self {
        Self { scale: Rational::ONE, factors: smallvec![(Polynomial::atom(atom), 1)] }
    }

    pub fn of(polynomial: &Polynomial, work: &mut Work) -> Answer<Self> {
        let mut fraction = Self::word((!polynomial.is_zero()).into());
        if !polynomial.is_zero() {
            fraction.include(polynomial, 1, work)?;
        }
        Ok(fraction)
    }

    /// Multiplies by a power of a polynomial that is not zero.
    fn include(&mut self, polynomial: &Polynomial, exponent: i32, work: &mut Work) -> Answer<()> {
        let (content, monomial, rest) = polynomial.primitive(work)?;
        let power = content.pow(exponent.unsigned_abs().into(), work)?;
        self.scale = if exponent < 0 { self.scale.div(&power, work)? } else { self.scale.mul(&power, work)? };
        self.scale = self.scale.reduced(work)?;
        for &(atom, own) in monomial.powers() {
            self.raise(&Polynomial::atom(atom), i64::from(own) * i64::from(exponent))?;
        }
        if rest.as_constant().is_none() { self.raise(&rest, exponent.into()) } else { Ok(()) }
    }

    /// Where a factor stands, or would stand.
    fn place(&self, factor: &Polynomial) -> Result<usize, usize> {
        self.factors.binary_search_by(|own| own.0.cmp(factor))
    }

    fn raise(&mut self, factor: &Polynomial, by: i64) -> Answer<()> {
        let place = self.place(factor);
        match (place, place.map_or(0, |at| i64::from(self.factors[at].1)) + by) {
            (_, exponent) if exponent.abs() > MAX_EXPONENT => {
                return Err(Failure::too_large("an exponent is too large"));
            }
            (Ok(at), 0) => drop(self.factors.remove(at)),
            (Ok(at), exponent) => self.factors[at].1 = exponent as i32,
            (Err(_), 0) => {}
            (Err(at), exponent) => self.factors.insert(at, (factor.clone(), exponent as i32)),
        }
        Ok(())
    }

    pub fn scale(&self) -> &Rational {
        &self.scale
    }

    pub fn factors(&self) -> impl Iterator<Item = (&Polynomial, i32)> {
        self.factors.iter().map(|(factor, exponent)| (factor, *exponent))
    }

    pub fn exponent(&self, factor: &Polynomial) -> i32 {
        self.place(factor).map_or(0, |at| self.factors[at].1)
    }

    pub fn is_zero(&self) -> bool {
        self.scale.is_zero()
    }

    pub fn as_constant(&self) -> Option<Rational> {
        self.factors.is_empty().then(|| self.scale.clone())
    }

    pub fn as_word(&self) -> Option<i64> {
        self.as_constant()?.as_word()
    }

    pub fn as_atom(&self) -> Option<Term> {
        let (factor, exponent) = self.factors().next()?;
        factor.as_atom().filter(|_| self.factors.len() == 1 && exponent == 1 && self.scale.as_word() == Some(1))
    }

    /// Gives the atoms in ascending order.
    pub fn atoms(&self) -> Vec<Term> {
        Polynomial::atoms_of(self.factors().map(|(factor, _)| factor))
    }

    /// The number of terms in all its factors.
    pub fn size(&self) -> usize {
        self.factors().map(|(factor, _)| factor.terms().len()).sum()
    }

    /// The constant and the factors that `keep` admits.
    pub fn part(&self, keep: impl Fn(&Polynomial, i32) -> bool) -> Self {
        let mut part = self.clone();
        part.factors.retain(|(factor, exponent)| keep(factor, *exponent));
        part
    }

    pub fn numerator(&self, work: &mut Work) -> Answer<Polynomial> {
        expanded(self.scale.clone(), self.factors(), work)
    }

    pub fn denominator(&self, work: &mut Work) -> Answer<Polynomial> {
        expanded(Rational::ONE, self.factors().map(|(factor, exponent)| (factor, -exponent)), work)
    }

    pub fn as_polynomial(&self, work: &mut Work) -> Answer<Option<Polynomial>> {
        self.factors().all(|(_, exponent)| exponent > 0).then(|| self.numerator(work)).transpose()
    }

    pub fn times(&self, factor: &Rational, work: &mut Work) -> Answer<Self> {
        self.mul(&Self::constant(factor.reduced(work)?), work)
    }

    pub fn neg(&self, work: &mut Work) -> Answer<Self> {
        self.mul(&Self::word(-1), work)
    }

    pub fn plus(&self, constant: i64, work: &mut Work) -> Answer<Self> {
        self.add(&Self::word(constant), work)
    }

    pub fn add(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        Self::sum(&[self.clone(), other.clone()], work)
    }

    pub fn sub(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        Self::sum(&[self.clone(), other.neg(work)?], work)
    }

    /// Each factor to its least exponent in any of the parts, none of which is zero.
    pub fn common_factor(parts: &[&Self], work: &mut Work) -> Answer<Self> {
        let mut common = Self::word(1);
        for (factor, _) in parts.iter().flat_map(|part| &part.factors) {
            work.charge(TERM_COST)?;
            if let Err(at) = common.place(factor) {
                work.charge(TERM_COST / 2 * parts.len() as u64)?;
                let least = parts.iter().map(|part| part.exponent(factor)).min().unwrap_or(0);
                common.factors.insert(at, (factor.clone(), least));
            }
        }
        common.factors.retain(|(_, exponent)| *exponent != 0);
        Ok(common)
    }

    /// What is left without a common factor, expanded.
    pub fn cofactor(&self, common: &Self, work: &mut Work) -> Answer<Polynomial> {
        let mut rest = self.clone();
        common.factors().try_for_each(|(factor, exponent)| rest.raise(factor, -i64::from(exponent)))?;
        rest.numerator(work)
    }

    pub fn sum(parts: &[Self], work: &mut Work) -> Answer<Self> {
        let parts: Vec<&Self> = parts.iter().filter(|part| !part.is_zero()).collect();
        if let [only] = parts[..] {
            return Ok(only.clone());
        }
        let (common, mut terms) = (Self::common_factor(&parts, work)?, Vec::new());
        for part in parts {
            terms.extend_from_slice(part.cofactor(&common, work)?.terms());
        }
        common.mul(&Self::of(&Polynomial::collect(terms, work)?, work)?, work)
    }

    pub fn mul(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        work.charge(TERM_COST * (1 + self.factors.len() + other.factors.len()) as u64)?;
        if self.is_zero() || other.is_zero() {
            return Ok(Self::word(0));
        }
        let mut product =
            Self { scale: self.scale.mul(&other.scale, work)?.reduced(work)?, factors: self.factors.clone() };
        other.factors().try_for_each(|(factor, exponent)| product.raise(factor, exponent.into()))?;
        for (above, below) in [(self, other), (other, self)] {
            let is_long = |factor: &Polynomial| factor.terms().len() > 1;
            let divisors: Vec<_> = below.factors().filter(|(factor, power)| *power < 0 && is_long(factor)).collect();
            for (factor, _) in above.factors().filter(|(factor, power)| *power > 0 && is_long(factor)) {
                product.cancel(factor, &divisors, work)?;
            }
        }
        Ok(product)
    }

    /// Splits a factor of the numerator by those of the denominator that divide it.
    fn cancel(&mut self, factor: &Polynomial, divisors: &[(&Polynomial, i32)], work: &mut Work) -> Answer<()> {
        let mut factor = factor.clone();
        for (divisor, _) in divisors {
            while let (exponent @ 1.., ..0) = (self.exponent(&factor), self.exponent(divisor))
                && let Some(quotient) = factor.exact_quotient(divisor, work)?
            {
                self.raise(&factor, (-exponent).into())?;
                self.raise(divisor, exponent.into())?;
                self.include(&quotient, exponent, work)?;
                factor = quotient;
            }
        }
        Ok(())
    }

    pub fn div(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        self.mul(&other.pow(-1, work)?, work)
    }

    pub fn pow(&self, exponent: i64, work: &mut Work) -> Answer<Self> {
        let base = if exponent < 0 { self.factored(work)? } else { self.clone() };
        let scale = if exponent < 0 { Rational::ONE.div(&base.scale, work)? } else { base.scale.clone() };
        let mut power = Self::constant(scale.pow(exponent.unsigned_abs(), work)?.reduced(work)?);
        let exponent = exponent.clamp(-2 * MAX_EXPONENT, 2 * MAX_EXPONENT);
        base.factors().try_for_each(|(factor, own)| power.raise(factor, exponent * i64::from(own)))?;
        Ok(power)
    }

    /// Splits the factors of the numerator as far as is cheap. Those of a denominator are always split.
    pub fn factored(&self, work: &mut Work) -> Answer<Self> {
        let mut split = self.clone();
        let mut pending: Vec<Polynomial> = self.factors().map(|(factor, _)| factor.clone()).collect();
        while let Some(factor) = pending.pop() {
            if let exponent @ 1.. = split.exponent(&factor)
                && let Some(part) = factor.proper_factor(work)?
                && let Some(rest) = factor.exact_quotient(&part, work)?.filter(|rest| rest.as_constant().is_none())
            {
                split.raise(&factor, (-exponent).into())?;
                for piece in [part, rest] {
                    split.include(&piece, exponent, work)?;
                    pending.push(piece.primitive(work)?.2);
                }
            }
        }
        Ok(split)
    }
}

/// The product of the positive powers.
fn expanded<'a>(
    scale: Rational,
    factors: impl Iterator<Item = (&'a Polynomial, i32)>,
    work: &mut Work,
) -> Answer<Polynomial> {
    factors.filter(|factor| factor.1 > 0).try_fold(Polynomial::constant(scale), |product, (factor, exponent)| {
        product.mul(&factor.pow(exponent.unsigned_abs(), work)?, work)
    })
}

impl algebra::field::Field for Fraction {
    fn of_word(value: i64) -> Self {
        Self::word(value)
    }

    fn add(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        Self::add(self, other, work)
    }

    fn neg(&self, work: &mut Work) -> Answer<Self> {
        Self::neg(self, work)
    }

    fn mul(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        Self::mul(self, other, work)
    }

    fn reciprocal(&self, work: &mut Work) -> Answer<Self> {
        self.pow(-1, work)
    }

    fn is_plainly_zero(&self) -> bool {
        self.is_zero()
    }
}
