//! Polynomials in one variable, and Euclid's algorithm.

use super::Field;
use crate::memory::Room;
use crate::sparse::{self, PowerProduct};
use crate::{Answer, Failure, Work};

const TERM_COST: u64 = 30;
/// The memory that a term takes beside its coefficient.
const TERM_BITS: u64 = 256;

/// A polynomial in one variable. It is sparse, since the relation of a radical may have a degree in the millions.
/// Powers ascend, no coefficient is written as 0, and the leading one is not zero in any other form either.
#[derive(Clone, Debug)]
pub struct Univariate<F> {
    terms: Vec<(u64, F)>,
}

impl<F: Field> Univariate<F> {
    pub const ZERO: Self = Self { terms: Vec::new() };

    pub fn one() -> Self {
        Self { terms: vec![(0, F::of_word(1))] }
    }

    /// Adds up powers with their coefficients, which come in any order. It is quickest on a few ascending runs.
    pub fn of_terms(terms: Vec<(u64, F)>, work: &mut Work) -> Answer<Self> {
        work.charge(TERM_COST * (terms.len() as u64 + 1))?;
        let mut sums = sparse::add_like_terms(terms, work)?;
        while let Some((_, leading)) = sums.last()
            && leading.vanishes(work)?
        {
            sums.pop();
        }
        Room::POLYNOMIAL.check(sums.iter().map(|term| TERM_BITS + term.1.bits()).sum())?;
        Ok(Self { terms: sums })
    }

    /// The coefficients run from the constant term upwards.
    pub fn of_coefficients(coefficients: impl IntoIterator<Item = F>, work: &mut Work) -> Answer<Self> {
        Self::of_terms((0..).zip(coefficients).collect(), work)
    }

    pub fn terms(&self) -> &[(u64, F)] {
        &self.terms
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The zero polynomial has no degree.
    pub fn degree(&self) -> Option<u64> {
        self.terms.last().map(|term| term.0)
    }

    pub fn leading(&self) -> Option<&F> {
        self.terms.last().map(|term| &term.1)
    }

    pub fn coefficient(&self, power: u64) -> F {
        let found = self.terms.binary_search_by_key(&power, |term| term.0);
        found.map_or_else(|_| F::of_word(0), |at| self.terms[at].1.clone())
    }

    pub fn add(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        Self::of_terms([&self.terms[..], &other.terms].concat(), work)
    }

    pub fn sub(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        self.clone().plus_multiple(&(0, F::of_word(-1)), &other.terms, work)
    }

    fn plus_multiple(mut self, (shift, factor): &(u64, F), terms: &[(u64, F)], work: &mut Work) -> Answer<Self> {
        for (power, coefficient) in terms {
            self.terms.push((power.times(shift)?, coefficient.mul(factor, work)?));
        }
        Self::of_terms(self.terms, work)
    }

    pub fn mul(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        work.require(TERM_COST * self.terms.len() as u64 * other.terms.len() as u64)?;
        let collect = |terms, work: &mut Work| Ok(Self::of_terms(terms, work)?.terms);
        Ok(Self { terms: sparse::product(&self.terms, &other.terms, work, collect)? })
    }

    pub fn derivative(&self, work: &mut Work) -> Answer<Self> {
        let lowered = self.terms.iter().filter(|term| term.0 > 0).map(|(power, coefficient)| {
            let factor = i64::try_from(*power).map_err(|_| Failure::too_large("a degree is too high"))?;
            Ok((power - 1, coefficient.mul(&F::of_word(factor), work)?))
        });
        Self::of_terms(lowered.collect::<Answer<_>>()?, work)
    }

    /// Evaluates by Horner's rule.
    pub fn evaluate(&self, point: &F, work: &mut Work) -> Answer<F> {
        work.charge(TERM_COST * self.terms.len() as u64)?;
        let (mut value, mut reached) = (F::of_word(0), self.degree().unwrap_or(0));
        for (power, coefficient) in self.terms.iter().rev() {
            value = value.mul(&point.pow(reached - power, work)?, work)?.add(coefficient, work)?;
            reached = *power;
        }
        value.mul(&point.pow(reached, work)?, work)
    }

    /// The quotient and the remainder.
    pub fn divide(&self, divisor: &Self, work: &mut Work) -> Answer<(Self, Self)> {
        let ((degree, leading), lower) = divisor.terms.split_last().ok_or_else(Failure::division_by_zero)?;
        let inverse = leading.reciprocal(work)?;
        let (mut quotient, mut remainder, mut room) = (Vec::new(), self.clone(), Room::POLYNOMIAL);
        while let Some((power, top)) = remainder.terms.pop_if(|term| term.0 >= *degree) {
            let step = top.mul(&inverse, work)?;
            remainder = remainder.plus_multiple(&(power - degree, step.neg(work)?), lower, work)?;
            room.take(TERM_BITS + step.bits())?;
            quotient.push((power - degree, step));
        }
        quotient.reverse();
        Ok((Self { terms: quotient }, remainder))
    }

    /// Divides by the leading coefficient, unless the polynomial is zero.
    pub fn monic(&self, work: &mut Work) -> Answer<Self> {
        let Some(((degree, leading), lower)) = self.terms.split_last() else { return Ok(Self::ZERO) };
        let top = Self { terms: vec![(*degree, F::of_word(1))] };
        top.plus_multiple(&(0, leading.reciprocal(work)?), lower, work)
    }

    /// The gcd is monic, unless both polynomials are zero.
    pub fn gcd(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let (mut earlier, mut later) = (self.clone(), other.clone());
        while !later.is_zero() {
            // A monic remainder has coefficients no larger than a subresultant's.
            let divisor = later.monic(work)?;
            (later, earlier) = (earlier.divide(&divisor, work)?.1, divisor);
        }
        earlier.monic(work)
    }

    /// A gcd that is not made monic, since a reciprocal may be costly. This polynomial must not be zero.
    pub fn unscaled_gcd(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let (mut earlier, mut later) = (other.clone(), self.clone());
        while later.degree() > Some(0) {
            let remainder = earlier.divide(&later, work)?.1;
            if remainder.is_zero() {
                break;
            }
            earlier = std::mem::replace(&mut later, remainder);
        }
        Ok(later)
    }

    /// A gcd g, which is not scaled since a reciprocal may be costly, and an s with `s * self = g` modulo `modulus`.
    /// For a polynomial that is not zero.
    pub fn extended_gcd(&self, modulus: &Self, work: &mut Work) -> Answer<(Self, Self)> {
        let (mut earlier, mut later) = ((modulus.clone(), Self::ZERO), (self.clone(), Self::one()));
        while later.0.degree() > Some(0) {
            let (quotient, remainder) = earlier.0.divide(&later.0, work)?;
            if remainder.is_zero() {
                break;
            }
            let multiplier = earlier.1.sub(&quotient.mul(&later.1, work)?, work)?;
            earlier = std::mem::replace(&mut later, (remainder, multiplier));
        }
        Ok(later)
    }

    /// The polynomial with the same roots, each of them simple. For one that is not zero, in characteristic 0.
    pub fn squarefree(&self, work: &mut Work) -> Answer<Self> {
        let repeated = self.gcd(&self.derivative(work)?, work)?;
        Ok(self.divide(&repeated, work)?.0)
    }

    /// Gives monic factors of positive degree with their multiplicities, which ascend. The factors have simple roots,
    /// and none in common. The polynomial must not be zero, and the characteristic must be 0.
    pub fn squarefree_factors(&self, work: &mut Work) -> Answer<Vec<(Self, u64)>> {
        let mut repeated = self.gcd(&self.derivative(work)?, work)?;
        let mut distinct = self.divide(&repeated, work)?.0;
        let (mut factors, mut multiplicity) = (Vec::new(), 0);
        while distinct.degree() > Some(0) {
            multiplicity += 1;
            let remaining = distinct.gcd(&repeated, work)?;
            if remaining.degree() < distinct.degree() {
                factors.push((distinct.divide(&remaining, work)?.0.monic(work)?, multiplicity));
            }
            (repeated, distinct) = (repeated.divide(&remaining, work)?.0, remaining);
        }
        Ok(factors)
    }
}
