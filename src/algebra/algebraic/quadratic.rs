//! Numbers `a + b sqrt(d)`.

use crate::enclosure::{ComplexBall, RealBall};
use crate::{Answer, Rational, Work, kernel, primes};
use num_bigint::BigInt;
use num_traits::{One, Signed};
use std::cmp::Ordering;
use std::sync::Arc;

/// `rational + surd * sqrt(radicand)`, where the radicand is an integer that is no square.
#[derive(Clone, Debug)]
pub struct Quadratic {
    pub rational: Rational,
    pub surd: Rational,
    pub radicand: Arc<BigInt>,
}

impl Quadratic {
    pub fn imaginary_unit() -> Self {
        Self { rational: Rational::ZERO, surd: Rational::ONE, radicand: Arc::new((-1).into()) }
    }

    /// The principal square root of a non-zero rational. If that is rational, `surd` is zero.
    pub fn sqrt(value: &Rational, work: &mut Work) -> Answer<Self> {
        let (numerator, denominator) = value.lowest_terms(work)?.into_raw();
        let (top_outside, top_inside) = split_square(&numerator.abs(), work)?;
        let (bottom_outside, bottom_inside) = split_square(&denominator, work)?;
        let factor = Rational::ratio(top_outside, kernel::mul(&bottom_outside, &bottom_inside, work)?, work)?;
        let radicand = Arc::new(kernel::mul(&top_inside, &bottom_inside, work)? * numerator.signum());
        let (rational, surd) = if radicand.is_one() { (factor, Rational::ZERO) } else { (Rational::ZERO, factor) };
        Ok(Self { rational, surd, radicand })
    }

    /// Another number of the same field.
    pub fn sibling(&self, rational: Rational, surd: Rational) -> Self {
        Self { rational, surd, radicand: self.radicand.clone() }
    }

    pub fn is_real(&self) -> bool {
        self.radicand.is_positive()
    }

    pub fn add(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        work.charge(40)?;
        Ok(self.sibling(self.rational.add(&other.rational, work)?, self.surd.add(&other.surd, work)?))
    }

    pub fn scale(&self, factor: &Rational, work: &mut Work) -> Answer<Self> {
        work.charge(40)?;
        Ok(self.sibling(self.rational.mul(factor, work)?, self.surd.mul(factor, work)?))
    }

    pub fn mul(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        work.charge(80)?;
        let surds = self.surd.mul(&other.surd, work)?.mul(&(*self.radicand).clone().into(), work)?;
        let rational = self.rational.mul(&other.rational, work)?.add(&surds, work)?;
        let surd = self.rational.mul(&other.surd, work)?.add(&self.surd.mul(&other.rational, work)?, work)?;
        Ok(self.sibling(rational, surd))
    }

    /// Replaces the square root by its negative.
    pub fn conjugate(&self, work: &mut Work) -> Answer<Self> {
        Ok(self.sibling(self.rational.clone(), self.surd.neg(work)?))
    }

    fn norm(&self, work: &mut Work) -> Answer<Rational> {
        let surds = self.surd.pow(2, work)?.mul(&(*self.radicand).clone().into(), work)?;
        self.rational.pow(2, work)?.sub(&surds, work)
    }

    pub fn reciprocal(&self, work: &mut Work) -> Answer<Self> {
        self.conjugate(work)?.scale(&Rational::ONE.div(&self.norm(work)?, work)?, work)
    }

    /// Gives the principal square root if that is in the same field, where `(a + b sqrt d)^2` has `2 a^2 = rational ±
    /// sqrt(norm)`.
    pub fn sqrt_in_field(&self, work: &mut Work) -> Answer<Option<Self>> {
        let Some(size) = rational_sqrt(&self.norm(work)?, work)? else { return Ok(None) };
        for size in [size.neg(work)?, size] {
            let square = self.rational.add(&size, work)?.div(&2i64.into(), work)?;
            if let Some(rational) = rational_sqrt(&square, work)? {
                let root = self.sibling(rational.clone(), self.surd.div(&rational.add(&rational, work)?, work)?);
                let is_negative = self.is_real() && root.sign(work)?.is_lt();
                return if is_negative { root.scale(&(-1i64).into(), work).map(Some) } else { Ok(Some(root)) };
            }
        }
        Ok(None)
    }

    /// The number must be real and irrational. The part with the larger square decides its sign.
    pub fn sign(&self, work: &mut Work) -> Answer<Ordering> {
        let rational_wins = self.rational.sign() == self.surd.sign() || self.norm(work)?.sign().is_gt();
        Ok(if rational_wins { self.rational.sign() } else { self.surd.sign() })
    }

    pub fn enclose(&self, work: &mut Work) -> Answer<ComplexBall> {
        if self.radicand.is_negative() && self.radicand.magnitude().is_one() {
            return Ok(ComplexBall::new(
                RealBall::of_rational(&self.rational, work)?,
                RealBall::of_rational(&self.surd, work)?,
            ));
        }
        let root = ComplexBall::from(RealBall::of_rational(&(*self.radicand).clone().into(), work)?).root(2, work)?;
        let surd = root.scale(&RealBall::of_rational(&self.surd, work)?, work)?;
        let rational = ComplexBall::from(RealBall::of_rational(&self.rational, work)?);
        if self.is_real() && self.rational.sign() == self.surd.sign().reverse() {
            // The two parts may cancel to any depth, where those of the conjugate cannot.
            return ComplexBall::from(RealBall::of_rational(&self.norm(work)?, work)?)
                .div(&rational.sub(&surd, work)?, work);
        }
        rational.add(&surd, work)
    }
}

/// The square root of a positive rational, if that is rational.
fn rational_sqrt(value: &Rational, work: &mut Work) -> Answer<Option<Rational>> {
    if value.sign().is_le() {
        return Ok(None);
    }
    let (numerator, denominator) = value.raw_parts();
    let root = kernel::exact_root(&kernel::mul(&numerator, &denominator, work)?, 2, work)?;
    root.map(|root| Rational::ratio(root, denominator.into_owned(), work)).transpose()
}

/// Writes a positive `n` as `outside^2 * inside`, where `inside` is 1 or no square.
fn split_square(n: &BigInt, work: &mut Work) -> Answer<(BigInt, BigInt)> {
    let (small, rest) = primes::split_small_primes(n, work)?;
    let (mut outside, mut inside) = match kernel::exact_root(&rest, 2, work)? {
        Some(root) => (root, BigInt::one()),
        None => (BigInt::one(), rest),
    };
    for (prime, exponent) in small {
        outside = kernel::mul(&outside, &kernel::pow(&prime.into(), exponent / 2, work)?, work)?;
        if exponent % 2 == 1 {
            inside *= prime;
        }
    }
    Ok((outside, inside))
}
