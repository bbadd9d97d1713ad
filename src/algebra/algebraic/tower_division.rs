//! Zero tests, inverses and signs in a tower of radicals.
//!
//! A number is `f(r)` for a radical r with `r^p = a`, and `t^p - a` may factor over the numbers below r. Euclid's
//! algorithm finds `g = gcd(f, t^p - a)`. Since `t^p - a` has no repeated root, r is a root of exactly one of g and its
//! cofactor, and enclosures tell which in a finite number of steps.

use super::radical::ROUGH_PRECISION;
use super::tower::{Enclosed, enclose_terms};
use super::{Extension, Tower, refine, separation};
use crate::enclosure::RealBall;
use crate::field::{Field, Univariate, own_arithmetic};
use crate::{Answer, Failure, FailureKind, Rational, Work};
use std::cmp::Ordering;

/// An enclosure of this precision costs less than Euclid's algorithm.
const CHEAP_BOUND_BITS: u64 = 2048;

impl Tower {
    pub fn is_zero(&self, work: &mut Work) -> Answer<bool> {
        match self {
            Self::Rational(value) => Ok(value.is_zero()),
            Self::Cyclotomic(value) => value.is_zero(work),
            Self::Extension(extension) => match extension.terms.as_slice() {
                [(_, coefficient)] => coefficient.is_zero(work),
                _ if self.is_clear_of_zero(ROUGH_PRECISION, work)? => Ok(false),
                _ => self.is_zero_though_small(extension, work),
            },
        }
    }

    /// Liouville's bound is quick on towers with small numbers in them, and Euclid's algorithm on low ones.
    fn is_zero_though_small(&self, extension: &Extension, work: &mut Work) -> Answer<bool> {
        let bound = separation::precision_needed(self, work)?;
        match bound {
            Some(bits @ ..=CHEAP_BOUND_BITS) if !work.plain => separation::is_zero(self, bits, work),
            _ if extension.radicals() > 1 && self.is_clear_of_zero(8 * ROUGH_PRECISION, work)? => Ok(false),
            Some(bits) => {
                let bits = bits.max(4 * CHEAP_BOUND_BITS);
                let by_euclid = work.try_within(bits * bits / 64, |work| extension.vanishes(work))?;
                by_euclid.map_or_else(|| separation::is_zero(self, bits, work), Ok)
            }
            None => extension.vanishes(work),
        }
    }

    /// One enclosure settles nearly every number that is not zero.
    fn is_clear_of_zero(&self, precision: u64, work: &mut Work) -> Answer<bool> {
        match work.at_precision(precision, |work| self.enclose(work)) {
            Err(failure) if failure.kind() == FailureKind::NeedsPrecision => Ok(false),
            ball => Ok(ball?.excludes_zero()),
        }
    }

    /// Whether the number is written with rationals and real radicals alone.
    fn is_plainly_real(&self) -> bool {
        match self {
            Self::Rational(_) => true,
            Self::Cyclotomic(_) => false,
            Self::Extension(value) => value.radical.is_real && value.terms.iter().all(|term| term.1.is_plainly_real()),
        }
    }

    pub fn reciprocal(&self, work: &mut Work) -> Answer<Self> {
        match self {
            Self::Rational(value) => Rational::ONE.div(value, work).map(Self::Rational),
            _ if self.is_zero(work)? => Err(Failure::division_by_zero()),
            Self::Cyclotomic(value) => Self::of_cyclotomic(value.reciprocal(work)?, work),
            Self::Extension(extension) => extension.reciprocal(work),
        }
    }

    pub fn is_real(&self, work: &mut Work) -> Answer<bool> {
        work.charge(self.bits() / 128)?;
        if self.is_plainly_real() {
            return Ok(true);
        }
        let ball = refine(work, |work| self.enclose(work).map(Some))?;
        if ball.is_real() || ball.im.excludes_zero() {
            return Ok(ball.is_real());
        }
        self.add(&self.conj(work)?.neg(work)?, work)?.is_zero(work)
    }

    /// The number must be real and not zero.
    pub(super) fn sign(&self, work: &mut Work) -> Answer<Ordering> {
        refine(work, |work| Ok(self.enclose(work)?.re.sign()))
    }

    /// A rational algebraic integer is an integer, so there is only one candidate to test.
    pub fn to_rational(&self, work: &mut Work) -> Answer<Option<Rational>> {
        let denominator = Rational::from(self.denominator(work)?);
        let nearest = refine(work, |work| {
            let scaled = self.enclose(work)?.scale(&RealBall::of_rational(&denominator, work)?, work)?;
            if scaled.log_radius() > -8 || scaled.log_size() + 8 > work.precision as i64 {
                return Ok(None);
            }
            scaled.re.add(&RealBall::from(1).shifted(-1), work)?.floor_of_middle(work).map(Some)
        })?;
        let candidate = Rational::from(nearest).div(&denominator, work)?;
        let is_it = self.add(&Self::Rational(candidate.neg(work)?), work)?.is_zero(work)?;
        Ok(is_it.then_some(candidate))
    }
}

impl Field for Tower {
    own_arithmetic!();

    fn of_word(value: i64) -> Self {
        Self::Rational(value.into())
    }

    fn reciprocal(&self, work: &mut Work) -> Answer<Self> {
        self.reciprocal(work)
    }

    fn is_plainly_zero(&self) -> bool {
        self.is_plainly_zero()
    }

    fn vanishes(&self, work: &mut Work) -> Answer<bool> {
        self.is_zero(work)
    }
}

impl Extension {
    /// `t^p - a`.
    fn relation(&self, work: &mut Work) -> Answer<Univariate<Tower>> {
        Univariate::of_terms(vec![(0, self.radical.radicand.neg(work)?), (self.radical.index, Tower::ONE)], work)
    }

    fn vanishes(&self, work: &mut Work) -> Answer<bool> {
        let polynomial = Univariate::of_terms(self.terms.clone(), work)?;
        let (common, cofactor) = match polynomial.terms() {
            [] => return Ok(true),
            [_] => return Ok(false),
            // For a square root the norm decides, with no division.
            terms @ [(_, a), (_, b)] if self.radical.index == 2 => {
                let surd_squared = b.mul(b, work)?.mul(&self.radical.radicand, work)?;
                if !a.mul(a, work)?.sub(&surd_squared, work)?.is_zero(work)? {
                    return Ok(false);
                }
                (terms.to_vec(), vec![(0, a.clone()), (1, b.neg(work)?)])
            }
            _ => {
                let relation = self.relation(work)?;
                let common = polynomial.unscaled_gcd(&relation, work)?;
                (common.terms().to_vec(), relation.divide(&common, work)?.0.terms().to_vec())
            }
        };
        refine(work, |work| {
            let known = &mut Enclosed::new();
            if enclose_terms(&self.radical, &common, known, work)?.excludes_zero() {
                return Ok(Some(false));
            }
            Ok(enclose_terms(&self.radical, &cofactor, known, work)?.excludes_zero().then_some(true))
        })
    }

    /// The number must not be zero.
    fn reciprocal(&self, work: &mut Work) -> Answer<Tower> {
        let polynomial = Univariate::of_terms(self.terms.clone(), work)?;
        let mut relation = self.relation(work)?;
        loop {
            let (common, multiplier) = polynomial.extended_gcd(&relation, work)?;
            if let [(0, unit)] = common.terms() {
                return Tower::of_terms(&self.radical, multiplier.terms().to_vec())?.mul(&unit.reciprocal(work)?, work);
            }
            // The radical is no root of a factor of f, so it is one of the cofactor.
            relation = relation.divide(&common, work)?.0;
        }
    }
}
