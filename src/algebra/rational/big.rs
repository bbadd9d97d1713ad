//! Arithmetic on big fractions, which are not kept in lowest terms: a gcd costs ten to a hundred products.
//!
//! Factors are cancelled where that is cheap. Some recurrences swell all the same, so each value also carries the size
//! at which its descendants are next reduced in full. That size is near if the last reduction paid off, and far if not.

use super::{Rational, Tier};
use crate::{Answer, Work, kernel};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

/// Nothing is cancelled between operands within this size.
const LAZY_BITS: u64 = 512;
/// A gcd with an operand within this size costs little more than a pass over a much larger one.
const CHEAP_GCD_BITS: u64 = 2048;

#[derive(Debug)]
pub(super) struct BigFraction {
    numerator: BigInt,
    /// The denominator is positive.
    denominator: BigInt,
    reduced: bool,
    reduce_above: u64,
}

/// A borrowed view of a rational of any tier.
pub(super) struct Parts<'a> {
    pub(super) numerator: Cow<'a, BigInt>,
    /// The denominator is negative only in the view of a reciprocal.
    pub(super) denominator: Cow<'a, BigInt>,
    pub(super) reduced: bool,
    reduce_above: u64,
}

impl Parts<'_> {
    pub(super) fn owned(numerator: BigInt, denominator: BigInt, reduced: bool) -> Self {
        let (numerator, denominator) = (Cow::Owned(numerator), Cow::Owned(denominator));
        Self { numerator, denominator, reduced, reduce_above: 2 * LAZY_BITS }
    }

    pub(super) fn inverted(self) -> Self {
        Self { numerator: self.denominator, denominator: self.numerator, ..self }
    }

    fn bits(&self) -> u64 {
        self.numerator.bits() + self.denominator.bits()
    }

    pub(super) fn reduce(&self, work: &mut Work) -> Answer<Rational> {
        let common = kernel::gcd(&self.numerator, &self.denominator, work)?;
        let numerator = kernel::div_floor(&self.numerator, &common, work)?;
        let mut reduced = BigFraction::in_lowest_terms(numerator, kernel::div_floor(&self.denominator, &common, work)?);
        if 4 * common.bits() > self.numerator.bits().min(self.denominator.bits()) {
            reduced.reduce_above = (2 * LAZY_BITS).max(2 * reduced.shorter_bits());
        }
        reduced.into_rational().held(work)
    }
}

/// The size at which to reduce next, for a value whose parts show no sign of common factors.
fn distant_threshold(bits: u64) -> u64 {
    (2 * LAZY_BITS).max(bits.saturating_mul(if bits < 4096 { 4 } else { 256 }))
}

impl BigFraction {
    pub(super) fn in_lowest_terms(numerator: BigInt, denominator: BigInt) -> Self {
        let reduce_above = distant_threshold(numerator.bits().max(denominator.bits()));
        Self { numerator, denominator, reduced: true, reduce_above }
    }

    pub(super) fn parts(&self) -> Parts<'_> {
        let (numerator, denominator) = (Cow::Borrowed(&self.numerator), Cow::Borrowed(&self.denominator));
        Parts { numerator, denominator, reduced: self.reduced, reduce_above: self.reduce_above }
    }

    pub(super) fn bits(&self) -> u64 {
        self.numerator.bits() + self.denominator.bits()
    }

    /// The size that decides what a full reduction costs.
    fn shorter_bits(&self) -> u64 {
        self.numerator.bits().min(self.denominator.bits())
    }

    pub(super) fn is_reduced(&self) -> bool {
        self.reduced
    }

    pub(super) fn negated(&self) -> Self {
        Self { numerator: -&self.numerator, denominator: self.denominator.clone(), ..*self }
    }

    fn into_rational(self) -> Rational {
        Rational::in_words(&self.numerator, &self.denominator, self.reduced)
            .unwrap_or_else(|| Rational(Tier::Big(Arc::new(self))))
    }

    /// Makes a rational of an operation's raw result.
    fn finish(mut self, work: &mut Work) -> Answer<Rational> {
        if self.numerator.is_zero() {
            return Ok(Rational::ZERO);
        }
        if self.denominator.is_negative() {
            (self.numerator, self.denominator) = (-self.numerator, -self.denominator);
        }
        if !self.reduced {
            let twos = self.numerator.trailing_zeros().min(self.denominator.trailing_zeros()).unwrap_or(0);
            if twos > 0 {
                self.numerator >>= twos;
                self.denominator >>= twos;
            }
        }
        self.reduced |= self.shorter_bits() == 1;
        if self.reduced {
            self.reduce_above = self.reduce_above.max(2 * self.numerator.bits().max(self.denominator.bits()));
        } else if self.shorter_bits() > self.reduce_above
            && kernel::gcd_cost(self.numerator.bits(), self.denominator.bits()) < work.left() / 2
        {
            return self.parts().reduce(work);
        }
        work.charge(60)?;
        self.into_rational().held(work)
    }
}

fn inherited_threshold(a: &Parts, b: &Parts) -> u64 {
    if a.bits() >= b.bits() { a.reduce_above } else { b.reduce_above }
}

#[inline(always)]
fn times<'a>(a: Cow<'a, BigInt>, b: Cow<'a, BigInt>, work: &mut Work) -> Answer<Cow<'a, BigInt>> {
    match (a.is_one(), b.is_one()) {
        (true, _) => work.charge(kernel::linear_cost(b.bits())).map(|()| b),
        (_, true) => work.charge(kernel::linear_cost(a.bits())).map(|()| a),
        _ => kernel::mul(&a, &b, work).map(Cow::Owned),
    }
}

/// Two integers, with whatever common factor was cheap to find divided out of both.
struct Cofactors<'a> {
    left: Cow<'a, BigInt>,
    right: Cow<'a, BigInt>,
    /// Whether the two as given had no common factor.
    were_coprime: bool,
    /// Whether the two as returned have none.
    are_coprime: bool,
}

impl<'a> Cofactors<'a> {
    fn unchanged(a: &'a BigInt, b: &'a BigInt, are_coprime: bool) -> Self {
        Self { left: Cow::Borrowed(a), right: Cow::Borrowed(b), were_coprime: are_coprime, are_coprime }
    }
}

#[inline(always)]
fn cofactors<'a>(a: &'a BigInt, b: &'a BigInt, try_division: bool, work: &mut Work) -> Answer<Cofactors<'a>> {
    if a.magnitude().is_one() || b.magnitude().is_one() {
        return Ok(Cofactors::unchanged(a, b, true));
    }
    cofactors_of_non_units(a, b, try_division, work)
}

fn cofactors_of_non_units<'a>(
    a: &'a BigInt,
    b: &'a BigInt,
    try_division: bool,
    work: &mut Work,
) -> Answer<Cofactors<'a>> {
    let unchanged = |coprime| Cofactors::unchanged(a, b, coprime);
    let cancelled = |left, right| Cofactors {
        left: Cow::Owned(left),
        right: Cow::Owned(right),
        were_coprime: false,
        are_coprime: true,
    };
    let (short, long) = (a.bits().min(b.bits()), a.bits().max(b.bits()));
    if a == b {
        return Ok(cancelled(BigInt::one(), BigInt::one()));
    }
    if long > LAZY_BITS && short <= CHEAP_GCD_BITS && 4 * short <= long {
        let common = kernel::gcd(a, b, work)?;
        if common.is_one() {
            return Ok(unchanged(true));
        }
        return Ok(cancelled(kernel::div_floor(a, &common, work)?, kernel::div_floor(b, &common, work)?));
    }
    if try_division && !a.is_zero() {
        if a.bits() >= b.bits() {
            if let Some(quotient) = kernel::exact_quotient(a, b, work)? {
                return Ok(cancelled(quotient, BigInt::one()));
            }
        } else if let Some(quotient) = kernel::exact_quotient(b, a, work)? {
            return Ok(cancelled(BigInt::one(), quotient));
        }
    }
    Ok(unchanged(false))
}

/// Makes a rational of the sum or the product of two integers, in which there is nothing to cancel.
#[inline(always)]
fn integer_result(numerator: BigInt, a: &Parts, b: &Parts, work: &mut Work) -> Answer<Rational> {
    work.charge(40)?;
    let reduce_above = a.reduce_above.max(b.reduce_above).max(2 * numerator.bits());
    BigFraction { numerator, denominator: BigInt::one(), reduced: true, reduce_above }.into_rational().held(work)
}

pub(super) fn add(a: &Parts, b: &Parts, subtract: bool, work: &mut Work) -> Answer<Rational> {
    if a.denominator.is_one() && b.denominator.is_one() {
        work.charge(kernel::linear_cost(a.numerator.bits().max(b.numerator.bits())))?;
        let sum = if subtract { &*a.numerator - &*b.numerator } else { &*a.numerator + &*b.numerator };
        return integer_result(sum, a, b, work);
    }
    let large = a.denominator.bits().max(b.denominator.bits()) > LAZY_BITS;
    let rest = cofactors(&a.denominator, &b.denominator, large, work)?;
    let mut product = |a, b| times(Cow::Borrowed(a), Cow::Borrowed(b), work);
    // The sum is made in the room of a product, if there is one.
    let numerator = match (product(&a.numerator, &rest.right)?, product(&b.numerator, &rest.left)?, subtract) {
        (left, Cow::Owned(right), false) => &*left + right,
        (left, Cow::Owned(right), true) => &*left - right,
        (left, right, false) => left.into_owned() + &*right,
        (left, right, true) => left.into_owned() - &*right,
    };
    let denominator = match rest.left.is_one() {
        true => product(&b.denominator, &rest.left)?.into_owned(),
        false => product(&a.denominator, &rest.right)?.into_owned(),
    };
    let reduced = a.reduced && b.reduced && rest.were_coprime;
    BigFraction { numerator, denominator, reduced, reduce_above: inherited_threshold(a, b) }.finish(work)
}

pub(super) fn mul(a: &Parts, b: &Parts, work: &mut Work) -> Answer<Rational> {
    if a.numerator.is_zero() {
        return Ok(Rational::ZERO);
    }
    if a.denominator.is_one() && b.denominator.is_one() {
        return integer_result(kernel::mul(&a.numerator, &b.numerator, work)?, a, b, work);
    }
    // An integer over an integer is so often an integer that the division is worth trying.
    let integer_quotient = a.denominator.is_one() && b.numerator.is_one();
    let outer = cofactors(&a.numerator, &b.denominator, integer_quotient, work)?;
    let inner = cofactors(&b.numerator, &a.denominator, false, work)?;
    let numerator = times(outer.left, inner.left, work)?.into_owned();
    let denominator = times(inner.right, outer.right, work)?.into_owned();
    let reduced = a.reduced && b.reduced && outer.are_coprime && inner.are_coprime;
    BigFraction { numerator, denominator, reduced, reduce_above: inherited_threshold(a, b) }.finish(work)
}

pub(super) fn pow(base: &Parts, exponent: u64, work: &mut Work) -> Answer<Rational> {
    let numerator = kernel::pow(&base.numerator, exponent, work)?;
    let denominator = kernel::pow(&base.denominator, exponent, work)?;
    if base.reduced {
        return Rational::from_coprime(numerator, denominator).held(work);
    }
    BigFraction { numerator, denominator, reduced: false, reduce_above: base.reduce_above }.finish(work)
}

/// The values must have the same sign.
pub(super) fn compare(a: &Parts, b: &Parts, work: &mut Work) -> Answer<Ordering> {
    work.charge(kernel::linear_cost(a.bits().min(b.bits())))?;
    if a.denominator == b.denominator {
        return Ok(a.numerator.cmp(&b.numerator));
    }
    let (left, right) = (a.numerator.bits() + b.denominator.bits(), b.numerator.bits() + a.denominator.bits());
    if left.abs_diff(right) > 1 {
        return Ok(if a.numerator.is_negative() { right.cmp(&left) } else { left.cmp(&right) });
    }
    // Equal values reached in two ways often differ by a small factor, which a short division finds.
    let (a_bits, b_bits) = (a.denominator.bits(), b.denominator.bits());
    let similar = a_bits > CHEAP_GCD_BITS && 4 * a_bits.abs_diff(b_bits) < a_bits;
    let rest = cofactors(&a.denominator, &b.denominator, similar, work)?;
    let left = kernel::mul_any_size(&a.numerator, &rest.right, work)?;
    Ok(left.cmp(&kernel::mul_any_size(&b.numerator, &rest.left, work)?))
}
