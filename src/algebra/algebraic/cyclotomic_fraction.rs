//! Quotients of sums of roots of unity. An inverse would be dense and costly, so the divisor is kept as it is.

use super::Cyclotomic;
use crate::enclosure::ComplexBall;
use crate::{Answer, Failure, Rational, Work};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct CyclotomicFraction {
    numerator: Arc<Cyclotomic>,
    /// The denominator is not zero, and `None` stands for 1.
    denominator: Option<Arc<Cyclotomic>>,
}

impl From<Cyclotomic> for CyclotomicFraction {
    fn from(numerator: Cyclotomic) -> Self {
        Self { numerator: Arc::new(numerator), denominator: None }
    }
}

fn times(a: &Arc<Cyclotomic>, b: &Option<Arc<Cyclotomic>>, work: &mut Work) -> Answer<Arc<Cyclotomic>> {
    b.as_ref().map_or_else(|| Ok(a.clone()), |b| a.mul(b, work).map(Arc::new))
}

impl CyclotomicFraction {
    pub fn bits(&self) -> u64 {
        self.numerator.bits() + self.denominator.as_ref().map_or(0, |denominator| denominator.bits())
    }

    fn denominator_product(&self, other: &Self, work: &mut Work) -> Answer<Option<Arc<Cyclotomic>>> {
        match &self.denominator {
            Some(mine) => times(mine, &other.denominator, work).map(Some),
            None => Ok(other.denominator.clone()),
        }
    }

    pub fn add(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        if self.denominator == other.denominator {
            let numerator = Arc::new(self.numerator.add(&other.numerator, work)?);
            return Ok(Self { numerator, denominator: self.denominator.clone() });
        }
        let left = times(&self.numerator, &other.denominator, work)?;
        let numerator = Arc::new(left.add(&*times(&other.numerator, &self.denominator, work)?, work)?);
        Ok(Self { numerator, denominator: self.denominator_product(other, work)? })
    }

    pub fn mul(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let numerator = match other.numerator.plainly_rational(work)? {
            Some(factor) if factor.as_word() == Some(1) => self.numerator.clone(),
            _ => Arc::new(self.numerator.mul(&other.numerator, work)?),
        };
        Ok(Self { numerator, denominator: self.denominator_product(other, work)? })
    }

    pub fn reciprocal(&self, work: &mut Work) -> Answer<Self> {
        if self.is_zero(work)? {
            return Err(Failure::division_by_zero());
        }
        if self.numerator.len() == 1 {
            let numerator = times(&Arc::new(self.numerator.reciprocal(work)?), &self.denominator, work)?;
            return Ok(Self { numerator, denominator: None });
        }
        let numerator = self.denominator.clone().unwrap_or_else(|| Arc::new(Cyclotomic::of_rational(&Rational::ONE)));
        Ok(Self { numerator, denominator: Some(self.numerator.clone()) })
    }

    pub fn conj(&self, work: &mut Work) -> Answer<Self> {
        let denominator = self.denominator.as_ref().map(|part| part.conj(work).map(Arc::new)).transpose()?;
        Ok(Self { numerator: Arc::new(self.numerator.conj(work)?), denominator })
    }

    pub fn is_zero(&self, work: &mut Work) -> Answer<bool> {
        self.numerator.is_zero(work)
    }

    /// The value, if it is written with no root of unity.
    pub fn plainly_rational(&self, work: &mut Work) -> Answer<Option<Rational>> {
        if self.denominator.is_some() && self.numerator.len() > 0 {
            Ok(None)
        } else {
            self.numerator.plainly_rational(work)
        }
    }

    pub fn to_rational(&self, work: &mut Work) -> Answer<Option<Rational>> {
        match &self.denominator {
            Some(denominator) => self.numerator.rational_quotient(denominator, work),
            None => self.numerator.to_rational(work),
        }
    }

    /// The same number with the division carried out.
    pub fn divided_out(&self, work: &mut Work) -> Answer<Arc<Cyclotomic>> {
        let inverse = self.denominator.as_ref().map(|part| part.reciprocal(work).map(Arc::new)).transpose()?;
        times(&self.numerator, &inverse, work)
    }

    pub fn enclose(&self, work: &mut Work) -> Answer<ComplexBall> {
        let numerator = self.numerator.enclose(work)?;
        let Some(denominator) = &self.denominator else { return Ok(numerator) };
        numerator.div(&denominator.enclose(work)?, work)
    }
}
