//! Counts and isolates the real roots of a rational polynomial, by Sturm's theorem.

use super::Univariate;
use crate::{Answer, Rational, Work, kernel};
use num_bigint::BigInt;
use num_traits::{One, Zero};
use std::cmp::Ordering;

/// A polynomial's squarefree part, the derivative of that, and the negated remainders of Euclid's algorithm on them.
pub struct SturmChain(Vec<Univariate<Rational>>);

/// The only root that a polynomial has from `low` to `high`. The ends are equal, or else neither is a root.
#[derive(Clone, Debug)]
pub struct RealRoot {
    /// The polynomial has integer coefficients and simple roots.
    polynomial: Univariate<Rational>,
    low: Rational,
    high: Rational,
}

fn midpoint(low: &Rational, high: &Rational, work: &mut Work) -> Answer<Rational> {
    low.add(high, work)?.mul(&Rational::fraction(1, 2), work)?.reduced(work)
}

impl SturmChain {
    /// The polynomial must not be zero.
    pub fn new(polynomial: &Univariate<Rational>, work: &mut Work) -> Answer<Self> {
        let mut earlier = polynomial.squarefree(work)?.primitive(work)?;
        let (mut later, mut chain) = (earlier.derivative(work)?, Vec::new());
        while !later.is_zero() {
            let next = Univariate::ZERO.sub(&earlier.divide(&later, work)?.1, work)?.primitive(work)?;
            chain.push(std::mem::replace(&mut earlier, std::mem::replace(&mut later, next)));
        }
        chain.push(earlier);
        Ok(Self(chain))
    }

    /// The number of distinct roots with `low < x <= high`, for `low <= high`. `None` is no bound.
    pub fn count(&self, low: Option<&Rational>, high: Option<&Rational>, work: &mut Work) -> Answer<usize> {
        Ok(self.sign_changes(low, true, work)?.saturating_sub(self.sign_changes(high, false, work)?))
    }

    fn sign_changes(&self, point: Option<&Rational>, is_far_left: bool, work: &mut Work) -> Answer<usize> {
        let mut signs = Vec::with_capacity(self.0.len());
        for member in &self.0 {
            signs.push(match (point, member.terms().last()) {
                (Some(point), _) => member.evaluate(point, work)?.sign(),
                (None, Some((degree, leading))) if is_far_left && degree % 2 == 1 => leading.sign().reverse(),
                (None, leading) => leading.map_or(Ordering::Equal, |term| term.1.sign()),
            });
        }
        signs.retain(|sign| sign.is_ne());
        Ok(signs.windows(2).filter(|pair| pair[0] != pair[1]).count())
    }
}

impl Univariate<Rational> {
    /// The positive multiple whose coefficients are integers with no common factor.
    pub fn primitive(&self, work: &mut Work) -> Answer<Self> {
        let (mut content, mut common) = (BigInt::zero(), BigInt::one());
        for (_, coefficient) in self.terms() {
            let value = coefficient.lowest_terms(work)?;
            (content, common) =
                (kernel::gcd(&content, value.numer(), work)?, kernel::lcm(&common, value.denom(), work)?);
        }
        let factor = Rational::ratio(common, content.max(BigInt::one()), work)?;
        let terms = self.terms().iter().map(|(power, value)| Ok((*power, value.mul(&factor, work)?.reduced(work)?)));
        Self::of_terms(terms.collect::<Answer<_>>()?, work)
    }

    /// The distinct real roots, ascending. For a polynomial that is not zero.
    pub fn real_roots(&self, work: &mut Work) -> Answer<Vec<RealRoot>> {
        let chain = SturmChain::new(self, work)?;
        let polynomial = &chain.0[0];
        // Fujiwara's bound, with a leading coefficient of at least 1: no root is above 2 max |a[n-k]|^(1/k) in size.
        let degree = polynomial.degree().unwrap_or(0);
        let lower = polynomial.terms().iter().filter(|term| term.0 < degree);
        let bits = lower.map(|(power, coefficient)| coefficient.bits().div_ceil(degree - power)).max().unwrap_or(0);
        let bound = Rational::from(BigInt::one() << (bits + 2));
        let mut pending = vec![(bound.neg(work)?, bound, chain.count(None, None, work)?)];
        let mut roots = Vec::new();
        while let Some((low, high, count)) = pending.pop() {
            match count {
                0 => {}
                1 if polynomial.evaluate(&high, work)?.is_zero() => {
                    roots.push(RealRoot { polynomial: polynomial.clone(), low: high.clone(), high });
                }
                1 if !polynomial.evaluate(&low, work)?.is_zero() => {
                    roots.push(RealRoot { polynomial: polynomial.clone(), low, high });
                }
                _ => {
                    let middle = midpoint(&low, &high, work)?;
                    let below = chain.count(Some(&low), Some(&middle), work)?;
                    pending.extend([(middle.clone(), high, count - below), (low, middle, below)]);
                }
            }
        }
        Ok(roots)
    }

    /// The distinct rational roots, ascending. For a polynomial that is not zero.
    pub fn rational_roots(&self, work: &mut Work) -> Answer<Vec<Rational>> {
        self.real_roots(work)?.iter_mut().filter_map(|root| root.rational(work).transpose()).collect()
    }
}

impl RealRoot {
    pub fn low(&self) -> &Rational {
        &self.low
    }

    pub fn high(&self) -> &Rational {
        &self.high
    }

    /// Bisects until the ends are at most `width` apart, which must be positive.
    pub fn narrow(&mut self, width: &Rational, work: &mut Work) -> Answer<()> {
        let sign_below = self.polynomial.evaluate(&self.low, work)?.sign();
        while self.high.sub(&self.low, work)?.compare(width, work)?.is_gt() {
            let middle = midpoint(&self.low, &self.high, work)?;
            match self.polynomial.evaluate(&middle, work)?.sign() {
                Ordering::Equal => (self.low, self.high) = (middle.clone(), middle),
                sign if sign == sign_below => self.low = middle,
                _ => self.high = middle,
            }
        }
        Ok(())
    }

    /// The root, if it is rational. Its denominator then divides the leading coefficient, which leaves one candidate.
    pub fn rational(&mut self, work: &mut Work) -> Answer<Option<Rational>> {
        let leading = self.polynomial.leading().unwrap_or(&Rational::ONE).abs(work)?;
        self.narrow(&Rational::ONE.div(&leading, work)?, work)?;
        let candidate = self.high.mul(&leading, work)?.floor(work)?.div(&leading, work)?.reduced(work)?;
        let is_it =
            candidate.compare(&self.low, work)?.is_ge() && self.polynomial.evaluate(&candidate, work)?.is_zero();
        Ok(is_it.then_some(candidate))
    }
}
