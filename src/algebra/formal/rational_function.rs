//! Quotients of polynomials. Like big fractions, they are brought to lowest terms only as they grow.

use super::Polynomial;
use super::cancel::common_factor;
use crate::{Answer, Number, Work};
use std::sync::Arc;

/// The size of the integers that a routine cancellation may use.
const ROUTINE_GCD_BITS: u64 = 1 << 16;
/// The work that a complete one may take. A function that is left unreduced is only longer.
const COMPLETE_GCD_WORK: u64 = 200_000_000;

#[derive(Clone, Debug)]
pub struct RationalFunction {
    numerator: Polynomial,
    /// The denominator is not zero, and is 1 if it is constant.
    denominator: Polynomial,
    /// The number of terms at which to look for a common factor next.
    cancel_above: usize,
}

impl From<Polynomial> for RationalFunction {
    fn from(numerator: Polynomial) -> Self {
        Self { numerator, denominator: Polynomial::constant(Number::ONE), cancel_above: 24 }
    }
}

impl RationalFunction {
    pub fn numerator(&self) -> &Polynomial {
        &self.numerator
    }

    pub fn denominator(&self) -> &Polynomial {
        &self.denominator
    }

    pub fn into_number(self) -> Number {
        match self.numerator.as_constant() {
            Some(constant) if self.denominator.is_one() || constant.is_plainly_zero() => constant.clone(),
            _ => Number::Formal(Arc::new(self)),
        }
    }

    fn size(&self) -> usize {
        self.numerator.terms().len() + self.denominator.terms().len()
    }

    /// Takes out a common monomial, and a constant denominator.
    fn tidied(mut self, work: &mut Work) -> Answer<Self> {
        if self.denominator.is_one() {
            return Ok(self);
        }
        let mut common = self.denominator.common_monomial();
        if !common.is_one() && !self.numerator.terms().is_empty() {
            common = common.gcd(&self.numerator.common_monomial());
        }
        if !common.is_one() {
            work.charge(40 * self.size() as u64)?;
            (self.numerator, self.denominator) = (self.numerator.without(&common), self.denominator.without(&common));
        }
        match self.denominator.as_constant() {
            Some(constant) => Ok(self.numerator.scale(&Number::ONE.div(constant, work)?, work)?.into()),
            None => Ok(self),
        }
    }

    fn cancelled(mut self, work: &mut Work) -> Answer<Self> {
        let found = common_factor(&self.numerator, &self.denominator, ROUTINE_GCD_BITS, work)?;
        let growth = if found.is_some() { 2 } else { 6 };
        if let Some([_, numerator, denominator]) = found {
            (self.numerator, self.denominator) = (numerator, denominator);
        }
        self.cancel_above = growth * self.size() + 8;
        self.tidied(work)
    }

    /// The coefficients must be exact.
    pub fn in_lowest_terms(&self, work: &mut Work) -> Answer<Self> {
        let common = self.numerator.gcd(&self.denominator, work)?;
        let [numerator, denominator] =
            [&self.numerator, &self.denominator].map(|part| part.trimmed(work)?.over_factor(&common, work));
        Self { numerator: numerator?, denominator: denominator?, ..*self }.tidied(work)
    }

    /// Gives the form for display: in lowest terms if the coefficients are algebraic and that is affordable, with a
    /// denominator that leads with 1.
    pub fn simplified(&self, work: &mut Work) -> Answer<Self> {
        if self.denominator.is_one() {
            return Ok(self.clone());
        }
        let is_exact = self.numerator.terms().iter().chain(self.denominator.terms()).all(|term| term.1.is_algebraic());
        let lowest =
            if is_exact { work.try_within(COMPLETE_GCD_WORK, |work| self.in_lowest_terms(work))? } else { None };
        let mut lowest = lowest.unwrap_or_else(|| self.clone());
        if let Some((_, lead @ Number::Rational(_))) = lowest.denominator.terms().last() {
            let factor = Number::ONE.div(lead, work)?;
            lowest.numerator = lowest.numerator.scale(&factor, work)?;
            lowest.denominator = lowest.denominator.scale(&factor, work)?;
        }
        Ok(lowest)
    }

    fn combined(&self, other: &Self, numerator: Polynomial, denominator: Polynomial, work: &mut Work) -> Answer<Self> {
        let result =
            Self { numerator, denominator, cancel_above: self.cancel_above.max(other.cancel_above) }.tidied(work)?;
        let is_due = result.denominator.terms().len() > 1 && result.size() > result.cancel_above;
        if is_due { result.cancelled(work) } else { Ok(result) }
    }

    /// The two numerators over a common denominator, and what this one's denominator is multiplied by to give it.
    pub fn over_common_denominator(&self, other: &Self, work: &mut Work) -> Answer<[Polynomial; 3]> {
        let [mine, theirs] = cofactors(&self.denominator, &other.denominator, work)?;
        Ok([self.numerator.mul(&theirs, work)?, other.numerator.mul(&mine, work)?, theirs])
    }

    pub fn add(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        if self.denominator.is_one() && other.denominator.is_one() {
            return Ok(self.numerator.add(&other.numerator, work)?.into());
        }
        let [left, right, factor] = self.over_common_denominator(other, work)?;
        self.combined(other, left.add(&right, work)?, self.denominator.mul(&factor, work)?, work)
    }

    pub fn mul(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        if self.denominator.is_one() && other.denominator.is_one() {
            return Ok(self.numerator.mul(&other.numerator, work)?.into());
        }
        let one = Polynomial::constant(Number::ONE);
        let unless_alike =
            |top, bottom| if Polynomial::is_written_as(top, bottom) { (&one, &one) } else { (top, bottom) };
        let (a, d) = unless_alike(&self.numerator, &other.denominator);
        let (c, b) = unless_alike(&other.numerator, &self.denominator);
        self.combined(other, a.mul(c, work)?, b.mul(d, work)?, work)
    }

    pub fn neg(&self, work: &mut Work) -> Answer<Self> {
        Ok(Self { numerator: self.numerator.neg(work)?, denominator: self.denominator.clone(), ..*self })
    }

    /// The function must not be zero.
    pub fn reciprocal(&self, work: &mut Work) -> Answer<Self> {
        work.charge(20 * self.size() as u64)?;
        Self { numerator: self.denominator.clone(), denominator: self.numerator.clone(), ..*self }.tidied(work)
    }

    /// Gives the degree in the last variable, if the function is a polynomial in that and is not zero.
    pub fn polynomial_degree(&self, variable: usize, work: &mut Work) -> Answer<Option<u32>> {
        let (dividend, divisor) = (self.numerator.trimmed(work)?, self.denominator.trimmed(work)?);
        let [top, bottom] = [&dividend, &divisor].map(|polynomial| polynomial.degrees().exponent(variable));
        let is_polynomial = !dividend.terms().is_empty()
            && (bottom == 0 || dividend.pseudo_remainder(&divisor, variable, work)?.terms().is_empty());
        Ok(is_polynomial.then(|| top - bottom))
    }

    /// The value, if it does not depend on any indeterminate.
    pub fn to_constant(&self, work: &mut Work) -> Answer<Option<Number>> {
        let (numerator, denominator) = (self.numerator.trimmed(work)?, self.denominator.trimmed(work)?);
        let (Some(top), Some(bottom)) = (numerator.terms().last(), denominator.terms().last()) else {
            return Ok(Some(Number::ZERO));
        };
        if top.0 != bottom.0 {
            return Ok(None);
        }
        let ratio = top.1.div(&bottom.1, work)?;
        let rest = numerator.add(&denominator.scale(&ratio.neg(work)?, work)?, work)?;
        Ok(rest.trimmed(work)?.terms().is_empty().then_some(ratio))
    }
}

/// The two with a common factor divided out, where one of them is that factor.
fn cofactors(a: &Polynomial, b: &Polynomial, work: &mut Work) -> Answer<[Polynomial; 2]> {
    let one = || Polynomial::constant(Number::ONE);
    work.charge(20 * (a.terms().len() + b.terms().len()) as u64)?;
    if a.is_written_as(b) {
        return Ok([one(), one()]);
    }
    // Long division pays only while the quotient or the divisor is short.
    let worth_trying = |long: &Polynomial, short: &Polynomial| {
        let (long, short) = (long.terms().len(), short.terms().len());
        short > 1 && short.saturating_mul(long.abs_diff(short)) < 64 * long + 2048
    };
    if a.is_rational() && b.is_rational() {
        if worth_trying(a, b)
            && let Some(quotient) = a.short_quotient(b, work)?
        {
            return Ok([quotient, one()]);
        }
        if worth_trying(b, a)
            && let Some(quotient) = b.short_quotient(a, work)?
        {
            return Ok([one(), quotient]);
        }
    }
    Ok([a.clone(), b.clone()])
}
