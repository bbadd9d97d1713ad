//! The radicals that a tower is built from, and the taking of roots.

use super::tower::Enclosed;
use super::{Cyclotomic, Quadratic, Tower};
use crate::enclosure::ComplexBall;
use crate::field::Field;
use crate::{Answer, Failure, FailureKind, Rational, Work, kernel, primes};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;
use std::cmp::Ordering;
use std::sync::Arc;

/// The principal `index`-th root of a number that is positive or else not real. Since no radicand lies on the branch
/// cut, enclosures of the root narrow with those of the radicand.
#[derive(Debug)]
pub struct Radical {
    pub radicand: Tower,
    pub index: u64,
    pub(super) is_real: bool,
    /// This is greater than the nesting of any radical in the radicand.
    nesting: u32,
    /// A deeply nested radical keeps an enclosure at `ROUGH_PRECISION`. Each new root needs a sign and a zero test,
    /// which would otherwise go down the whole tower.
    rough: Option<ComplexBall>,
}

pub(super) const ROUGH_PRECISION: u64 = 96;
const DEEP_NESTING: u32 = 4;

impl Radical {
    fn new(radicand: Tower, index: u64, is_real: bool) -> Arc<Self> {
        let nesting = if let Tower::Extension(inner) = &radicand { inner.radical.nesting + 1 } else { 0 };
        Arc::new(Self { radicand, index, is_real, nesting, rough: None })
    }

    fn with_rough_value(self: Arc<Self>, work: &mut Work) -> Answer<Arc<Self>> {
        if self.nesting < DEEP_NESTING {
            return Ok(self);
        }
        match work.at_precision(ROUGH_PRECISION, |work| self.enclose(&mut Enclosed::new(), work)) {
            Ok(rough) => Ok(Arc::new(Self { radicand: self.radicand.clone(), rough: Some(rough), ..*self })),
            Err(failure) if failure.kind() == FailureKind::NeedsPrecision => Ok(self),
            Err(failure) => Err(failure),
        }
    }

    /// The order in which radicals are stacked.
    pub(super) fn order(self: &Arc<Self>, other: &Arc<Self>, work: &mut Work) -> Answer<Ordering> {
        if Arc::ptr_eq(self, other) {
            return Ok(Ordering::Equal);
        }
        match (self.nesting, self.index).cmp(&(other.nesting, other.index)) {
            Ordering::Equal => self.radicand.structural_order(&other.radicand, work),
            order => Ok(order),
        }
    }

    pub(super) fn conj(self: &Arc<Self>, work: &mut Work) -> Answer<Arc<Self>> {
        Ok(if self.is_real { self.clone() } else { Self::new(self.radicand.conj(work)?, self.index, false) })
    }

    pub(super) fn enclose(self: &Arc<Self>, known: &mut Enclosed, work: &mut Work) -> Answer<ComplexBall> {
        if let Some(rough) = self.rough.as_ref().filter(|_| work.precision <= ROUGH_PRECISION) {
            return Ok(rough.clone());
        }
        work.charge(known.len() as u64 + if self.nesting < DEEP_NESTING { 0 } else { 2000 })?;
        // The root of a prime is made anew wherever it is written.
        let word = |radical: &Self| if let Tower::Rational(value) = &radical.radicand { value.as_word() } else { None };
        let is_it = |other: &Arc<Self>| {
            Arc::ptr_eq(other, self) || other.index == self.index && word(self).is_some() && word(self) == word(other)
        };
        if let Some((_, ball)) = known.iter().find(|entry| is_it(&entry.0)) {
            return Ok(ball.clone());
        }
        let radicand = self.radicand.enclose_with(known, work)?;
        let radicand = if self.is_real { radicand.real_part() } else { radicand };
        if !radicand.excludes_zero() {
            return Err(Failure::needs_precision());
        }
        let root = radicand.root(self.index, work)?;
        known.push((self.clone(), root.clone()));
        Ok(root)
    }
}

impl Tower {
    pub fn of_quadratic(value: &Quadratic, work: &mut Work) -> Answer<Self> {
        let root = Self::Rational((*value.radicand).clone().into()).root(2, work)?;
        root.mul(&Self::Rational(value.surd.clone()), work)?.add(&Self::Rational(value.rational.clone()), work)
    }

    /// The principal `index`-th root of a number that is not zero.
    pub fn root(&self, index: u64, work: &mut Work) -> Answer<Self> {
        // A positive factor comes out of a principal root.
        if let Self::Extension(extension) = self
            && let ([(power, coefficient)], Self::Rational(radicand)) =
                (extension.terms.as_slice(), &extension.radical.radicand)
            && let Some(combined) = index.checked_mul(extension.radical.index).filter(|combined| combined >> 24 == 0)
        {
            return root_of_rational(radicand, combined, work)?
                .pow(*power, work)?
                .mul(&coefficient.root(index, work)?, work);
        }
        if let Self::Cyclotomic(value) = self
            && let [(coefficient, exponent)] = value.terms(work)?.as_slice()
            && let Some(order) = (2 * value.order()).checked_mul(index).filter(|order| order >> 40 == 0)
        {
            // The angle, in turns over twice the order, is brought into (-1/2, 1/2] and then divided.
            let (half, turned) =
                (value.order(), 2 * exponent + if coefficient.sign().is_lt() { value.order() } else { 0 });
            let angle = if turned > half { order + turned - 2 * half } else { turned };
            let unit = Self::of_cyclotomic(Cyclotomic::root_of_unity(angle % order, order), work)?;
            return root_of_rational(&coefficient.abs(work)?, index, work)?.mul(&unit, work);
        }
        let (is_real, is_negative) = match self {
            Self::Rational(value) => (true, value.sign().is_lt()),
            _ if self.is_real(work)? => (true, self.sign(work)?.is_lt()),
            _ => (false, false),
        };
        if is_negative {
            let half_turn = Self::of_cyclotomic(Cyclotomic::root_of_unity(1, 2 * index), work)?;
            return self.neg(work)?.root(index, work)?.mul(&half_turn, work);
        }
        match self {
            Self::Rational(value) => root_of_rational(value, index, work),
            _ => Self::of_terms(
                &Radical::new(self.clone(), index, is_real).with_rough_value(work)?,
                vec![(1, Self::ONE)],
            ),
        }
    }
}

/// Takes the root prime by prime, so that `sqrt(6)` and `sqrt(2) sqrt(3)` are written alike.
fn root_of_rational(value: &Rational, index: u64, work: &mut Work) -> Answer<Tower> {
    let (numerator, denominator) = value.lowest_terms(work)?.into_raw();
    let mut root = Tower::ONE;
    for (part, sign) in [(numerator, 1), (denominator, -1)] {
        let (small, rest) = primes::split_small_primes(&part, work)?;
        let mut powers: Vec<(BigInt, u64)> =
            small.into_iter().map(|(prime, exponent)| (prime.into(), exponent)).collect();
        if !rest.is_one() {
            powers.push(kernel::exact_root(&rest, index, work)?.map_or((rest, 1), |root| (root, index)));
        }
        for (base, exponent) in powers {
            let (whole, left_over) = (sign * exponent as i64).div_mod_floor(&(index as i64));
            let base = Rational::from(base);
            let power = base.pow(whole.unsigned_abs(), work)?;
            let outside = Tower::Rational(if whole < 0 { Rational::ONE.div(&power, work)? } else { power });
            let common = index.gcd(&(left_over as u64));
            let radical = Radical::new(Tower::Rational(base), index / common, true);
            root = root.mul(&Tower::of_terms(&radical, vec![(left_over as u64 / common, outside)])?, work)?;
        }
    }
    Ok(root)
}
