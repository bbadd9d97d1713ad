//! Sparse polynomials in any number of indeterminates, whose coefficients are numbers of any constant kind.

use crate::memory::Room;
use crate::rational::over_common_denominator;
use crate::sparse::{self, PowerProduct, ROWS_AT_ONCE};
use crate::{Answer, Failure, Number, Work};
use num_bigint::BigInt;
use smallvec::SmallVec;

pub(super) const TERM_COST: u64 = 65;
/// The memory that a term takes beside its coefficient.
pub(super) const TERM_BITS: u64 = 400;
const MOST_UNCHECKED_TERMS: usize = 1 << 13;

/// The exponent of each indeterminate, with no trailing zeros, so that the derived order is lexicographic.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Monomial(SmallVec<[u32; 4]>);

impl Clone for Monomial {
    /// The derived one would push the exponents one by one.
    #[inline]
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

impl From<&[u32]> for Monomial {
    #[inline]
    fn from(exponents: &[u32]) -> Self {
        Self::trimmed(SmallVec::from_slice(exponents))
    }
}

impl Monomial {
    pub fn new(exponents: impl IntoIterator<Item = u32>) -> Self {
        Self::trimmed(exponents.into_iter().collect())
    }

    #[inline(always)]
    fn trimmed(mut exponents: SmallVec<[u32; 4]>) -> Self {
        while exponents.last() == Some(&0) {
            exponents.pop();
        }
        Self(exponents)
    }

    pub fn power_of(variable: usize, exponent: u32) -> Self {
        Self::new((0..=variable).map(|each| if each == variable { exponent } else { 0 }))
    }

    pub fn exponents(&self) -> &[u32] {
        &self.0
    }

    pub fn exponent(&self, variable: usize) -> u32 {
        self.0.get(variable).copied().unwrap_or(0)
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    /// The memory that a term with this monomial takes beside its coefficient.
    fn term_bits(&self) -> u64 {
        TERM_BITS + if self.0.spilled() { 128 + 32 * self.0.len() as u64 } else { 0 }
    }

    /// The price of copying it and comparing it a few times.
    fn term_cost(&self) -> u64 {
        TERM_COST + if self.0.spilled() { 30 + 2 * self.0.len() as u64 } else { 0 }
    }

    /// Combines the exponents one by one. Gives `None` if the operation fails, or if `other` has a later indeterminate
    /// than this has.
    #[inline(always)]
    fn combine(&self, other: &Self, operation: impl Fn(u32, u32) -> Option<u32>) -> Option<Self> {
        let mut exponents = SmallVec::from_slice(&self.0);
        for (own, &theirs) in exponents.get_mut(..other.0.len())?.iter_mut().zip(&other.0) {
            *own = operation(*own, theirs)?;
        }
        Some(Self::trimmed(exponents))
    }

    pub(super) fn gcd(&self, other: &Self) -> Self {
        Self::new(self.0.iter().zip(&other.0).map(|(a, b)| *a.min(b)))
    }
}

impl PowerProduct for Monomial {
    #[inline]
    fn times(&self, other: &Self) -> Answer<Self> {
        let (long, short) = if self.0.len() < other.0.len() { (other, self) } else { (self, other) };
        long.combine(short, u32::checked_add).ok_or_else(|| Failure::too_large("a polynomial's degree is too high"))
    }

    fn over(&self, other: &Self) -> Option<Self> {
        self.combine(other, u32::checked_sub)
    }
}

/// The price of one pass over some terms.
fn pass_cost(terms: &[(Monomial, Number)]) -> u64 {
    TERM_COST + terms.iter().map(|term| term.0.term_cost()).sum::<u64>()
}

/// Terms ascend. No coefficient is written as 0, but an algebraic one that is written otherwise may be zero.
#[derive(Clone, Debug, Default)]
pub struct Polynomial {
    terms: Vec<(Monomial, Number)>,
}

impl Polynomial {
    pub fn term(monomial: Monomial, coefficient: Number) -> Self {
        Self::of_ascending([(monomial, coefficient)])
    }

    pub fn constant(value: Number) -> Self {
        Self::term(Monomial::default(), value)
    }

    pub fn of_ascending(terms: impl IntoIterator<Item = (Monomial, Number)>) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.retain(|term| !term.1.is_plainly_zero());
        Self { terms }
    }

    /// Adds up terms that come in any order. It is quickest on a few ascending runs.
    pub(super) fn collect(terms: Vec<(Monomial, Number)>, work: &mut Work) -> Answer<Self> {
        work.charge(pass_cost(&terms))?;
        Self { terms: sparse::add_like_terms(terms, work)? }.within_limit()
    }

    /// A short polynomial can be large only through large coefficients, which are counted on their own.
    fn within_limit(self) -> Answer<Self> {
        Room::POLYNOMIAL.check(if self.terms.len() > MOST_UNCHECKED_TERMS { self.bits() } else { 0 }).map(|()| self)
    }

    pub fn terms(&self) -> &[(Monomial, Number)] {
        &self.terms
    }

    pub fn as_constant(&self) -> Option<&Number> {
        match self.terms.as_slice() {
            [] => Some(&Number::ZERO),
            [(monomial, constant)] if monomial.is_one() => Some(constant),
            _ => None,
        }
    }

    pub fn is_one(&self) -> bool {
        self.as_constant().and_then(Number::as_word) == Some(1)
    }

    pub fn bits(&self) -> u64 {
        self.terms.iter().map(|term| term.1.bits() + term.0.term_bits()).sum()
    }

    pub(super) fn is_rational(&self) -> bool {
        self.terms.iter().all(|term| matches!(term.1, Number::Rational(_)))
    }

    /// The highest written power of each indeterminate.
    pub fn degrees(&self) -> Monomial {
        let variables = self.terms.iter().map(|term| term.0.0.len()).max().unwrap_or(0);
        Monomial::new((0..variables).map(|i| self.terms.iter().map(|term| term.0.exponent(i)).max().unwrap_or(0)))
    }

    /// The highest monomial that divides every term.
    pub(super) fn common_monomial(&self) -> Monomial {
        let first = self.terms.first().map(|term| term.0.clone()).unwrap_or_default();
        self.terms.iter().fold(first, |common, term| if common.is_one() { common } else { common.gcd(&term.0) })
    }

    /// Drops the terms whose coefficients are zero, however they are written.
    pub fn trimmed(&self, work: &mut Work) -> Answer<Self> {
        self.map(work, |coefficient, work| {
            Ok(if coefficient.is_zero(work)? { Number::ZERO } else { coefficient.clone() })
        })
    }

    pub(super) fn is_written_as(&self, other: &Self) -> bool {
        self.terms.len() == other.terms.len()
            && self.terms.iter().zip(&other.terms).all(|(a, b)| a.0 == b.0 && a.1.is_identical(&b.1))
    }

    fn map(&self, work: &mut Work, change: impl Fn(&Number, &mut Work) -> Answer<Number>) -> Answer<Self> {
        work.charge(pass_cost(&self.terms))?;
        let mut room = Room::POLYNOMIAL;
        let mut changed = Self { terms: Vec::with_capacity(self.terms.len()) };
        for (monomial, coefficient) in &self.terms {
            let coefficient = change(coefficient, work)?;
            room.take(coefficient.bits())?;
            changed.push(monomial.clone(), coefficient);
        }
        Ok(changed)
    }

    /// Appends a term, whose monomial must be above all the others.
    #[inline]
    fn push(&mut self, monomial: Monomial, coefficient: Number) {
        if !coefficient.is_plainly_zero() {
            self.terms.push((monomial, coefficient));
        }
    }

    pub fn scale(&self, factor: &Number, work: &mut Work) -> Answer<Self> {
        Room::POLYNOMIAL.check(self.bits() + self.terms.len() as u64 * factor.bits())?;
        self.map(work, |coefficient, work| coefficient.mul(factor, work))
    }

    pub fn neg(&self, work: &mut Work) -> Answer<Self> {
        self.map(work, Number::neg)
    }

    /// Divides by a monomial, which must divide every term.
    pub(super) fn without(&self, monomial: &Monomial) -> Self {
        Self::of_ascending(self.terms.iter().filter_map(|(own, c)| Some((own.over(monomial)?, c.clone()))))
    }

    pub fn add(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let most = self.terms.len() + other.terms.len();
        work.charge(pass_cost(&self.terms) + pass_cost(&other.terms) - TERM_COST)?;
        let (mut sum, mut theirs) = (Self { terms: Vec::with_capacity(most) }, other.terms.iter().peekable());
        for (monomial, coefficient) in &self.terms {
            while let Some(lower) = theirs.next_if(|term| term.0 < *monomial) {
                sum.terms.push(lower.clone());
            }
            match theirs.next_if(|term| term.0 == *monomial) {
                Some(alike) => sum.push(monomial.clone(), coefficient.add(&alike.1, work)?),
                None => sum.terms.push((monomial.clone(), coefficient.clone())),
            }
        }
        sum.terms.extend(theirs.cloned());
        sum.within_limit()
    }

    pub fn mul(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let (short, long) = if self.terms.len() <= other.terms.len() { (self, other) } else { (other, self) };
        if let Some(factor) = short.as_constant() {
            return if short.is_one() { Ok(long.clone()) } else { long.scale(factor, work) };
        }
        if short.terms.len() > 4
            && !work.plain
            && let Some(product) = short.mul_in_integers(long, work)?
        {
            return Ok(product);
        }
        work.charge(pass_cost(&short.terms).saturating_mul(long.terms.len() as u64))?;
        let tallest = short.terms.iter().map(|row| row.1.bits() + row.0.term_bits() - TERM_BITS).max().unwrap_or(0);
        let row_bits = long.bits() + long.terms.len() as u64 * tallest;
        Room::POLYNOMIAL.check(short.terms.len().min(ROWS_AT_ONCE) as u64 * row_bits / 2)?;
        let collect = |terms, work: &mut Work| Ok(Self::collect(terms, work)?.terms);
        Ok(Self { terms: sparse::product(&short.terms, &long.terms, work, collect)? })
    }

    /// Integer coefficients, and their common denominator. `None` if a coefficient is not rational.
    pub(super) fn cleared(&self, work: &mut Work) -> Answer<Option<(Vec<BigInt>, BigInt)>> {
        if !self.is_rational() {
            return Ok(None);
        }
        work.charge(TERM_COST * self.terms.len() as u64)?;
        let mut room = Room::MATRIX;
        over_common_denominator(self.terms.iter().filter_map(|term| term.1.as_rational()), &mut room, work).map(Some)
    }

    /// `self / divisor`, if that is a polynomial. Both must be trimmed.
    pub fn exact_quotient(&self, divisor: &Self, work: &mut Work) -> Answer<Option<Self>> {
        self.quotient_within(divisor, u64::MAX, usize::MAX, work)
    }

    /// Divides like `exact_quotient`, but gives up on a quotient that is much larger than the dividend. A true quotient
    /// seldom is, and a false one may grow for long.
    pub(super) fn short_quotient(&self, divisor: &Self, work: &mut Work) -> Answer<Option<Self>> {
        let height = self.terms.iter().chain(&divisor.terms).map(|term| term.1.bits()).max().unwrap_or(0);
        self.quotient_within(divisor, 2 * height + 128, 64 * (self.terms.len() + 64), work)
    }

    fn quotient_within(
        &self,
        divisor: &Self,
        most_bits: u64,
        most_terms: usize,
        work: &mut Work,
    ) -> Answer<Option<Self>> {
        let Some((_, leading)) = divisor.terms.last() else { return Ok(None) };
        let Some(bound) = self.degrees().over(&divisor.degrees()) else {
            return Ok(self.terms.is_empty().then(Self::default));
        };
        work.charge(2 * pass_cost(&self.terms))?;
        let (mut count, mut room, step_cost) = (0, Room::POLYNOMIAL, 3 * pass_cost(&divisor.terms));
        let next_coefficient = |monomial: &Monomial, top: &Number, work: &mut Work| {
            count += 1;
            if bound.over(monomial).is_none() || count > most_terms {
                return Ok(None);
            }
            let coefficient = top.div(leading, work)?;
            if coefficient.bits() > most_bits {
                return Ok(None);
            }
            work.charge(step_cost)?;
            room.take(coefficient.bits() + monomial.term_bits()).map(|()| Some(coefficient))
        };
        let normalise = |rest: Number, work: &mut Work| Ok(if rest.is_zero(work)? { Number::ZERO } else { rest });
        let quotient = sparse::exact_quotient(&self.terms, &divisor.terms, work, next_coefficient, normalise)?;
        Ok(quotient.map(Self::of_ascending))
    }
}
