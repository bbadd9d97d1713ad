//! Complex enclosures: an interval for each part.

use super::Interval;
use crate::algebra::{Answer, Failure, Work};
use std::cmp::Ordering;

#[derive(Clone, Debug, Default)]
pub(crate) struct Ball {
    pub(crate) re: Interval,
    /// Exactly zero if the number is known to be real.
    pub(crate) im: Interval,
    /// Whether it comes from an apparent limit, so that its width is an estimate which no precision will narrow.
    pub(crate) apparent: bool,
}

impl From<Interval> for Ball {
    fn from(re: Interval) -> Self {
        Self { re, ..Self::default() }
    }
}

impl Ball {
    /// `exp(2 pi i numerator / denominator)`.
    pub(crate) fn root_of_unity(numerator: u64, denominator: u64, work: &mut Work) -> Answer<Self> {
        let turn = Interval::point(numerator.into(), 1).div(&Interval::point(denominator.into(), 0), work)?;
        let (im, re) = Interval::pi(work)?.mul(&turn, work)?.sin_cos(work)?;
        Ok(Self { re, im, apparent: false })
    }

    fn with(&self, re: Interval, im: Interval) -> Self {
        Self { re, im, apparent: self.apparent }
    }

    pub(crate) fn is_real(&self) -> bool {
        self.im.is_exactly_zero()
    }

    pub(crate) fn is_exactly_zero(&self) -> bool {
        self.re.is_exactly_zero() && self.is_real()
    }

    pub(crate) fn excludes_zero(&self) -> bool {
        self.re.excludes_zero() || self.im.excludes_zero()
    }

    pub(crate) fn log_size(&self) -> i64 {
        self.re.log_size().max(self.im.log_size())
    }

    pub(crate) fn log_radius(&self) -> i64 {
        self.re.log_radius().max(self.im.log_radius())
    }

    pub(crate) fn real_part(&self) -> Self {
        self.with(self.re.clone(), Interval::default())
    }

    pub(crate) fn imaginary_part(&self) -> Self {
        self.with(self.im.clone(), Interval::default())
    }

    pub(crate) fn neg(&self) -> Self {
        self.with(self.re.neg(), self.im.neg())
    }

    pub(crate) fn conj(&self) -> Self {
        self.with(self.re.clone(), self.im.neg())
    }

    pub(crate) fn times_i(&self) -> Self {
        self.with(self.im.neg(), self.re.clone())
    }

    pub(crate) fn scale(&self, factor: &Interval, work: &mut Work) -> Answer<Self> {
        Ok(self.with(self.re.mul(factor, work)?, self.im.mul(factor, work)?))
    }

    pub(crate) fn add(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let (re, im) = (self.re.add(&other.re, work)?, self.im.add(&other.im, work)?);
        Ok(Self { re, im, apparent: self.apparent || other.apparent })
    }

    pub(crate) fn sub(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        self.add(&other.neg(), work)
    }

    pub(crate) fn mul(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let re = self.re.mul(&other.re, work)?.sub(&self.im.mul(&other.im, work)?, work)?;
        let im = self.re.mul(&other.im, work)?.add(&self.im.mul(&other.re, work)?, work)?;
        Ok(Self { re, im, apparent: self.apparent || other.apparent })
    }

    fn norm(&self, work: &mut Work) -> Answer<Interval> {
        self.re.mul(&self.re, work)?.add(&self.im.mul(&self.im, work)?, work)
    }

    pub(crate) fn abs(&self, work: &mut Work) -> Answer<Interval> {
        if self.is_real() { Ok(self.re.abs()) } else { self.norm(work)?.root(2, work) }
    }

    pub(crate) fn reciprocal(&self, work: &mut Work) -> Answer<Self> {
        if self.is_real() {
            return Ok(self.with(Interval::from(1).div(&self.re, work)?, Interval::default()));
        }
        self.conj().scale(&Interval::from(1).div(&self.norm(work)?, work)?, work)
    }

    pub(crate) fn div(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        self.mul(&other.reciprocal(work)?, work)
    }

    pub(crate) fn pow(&self, exponent: u64, work: &mut Work) -> Answer<Self> {
        let Some(top) = exponent.checked_ilog2() else { return Ok(Interval::from(1).into()) };
        (0..top).rev().try_fold(self.clone(), |power, bit| {
            let square = power.mul(&power, work)?;
            if exponent >> bit & 1 == 1 { square.mul(self, work) } else { Ok(square) }
        })
    }

    pub(crate) fn exp(&self, work: &mut Work) -> Answer<Self> {
        let (sine, cosine) = self.im.sin_cos(work)?;
        self.with(cosine, sine).scale(&self.re.exp(work)?, work)
    }

    /// The principal argument. A box across the negative real axis holds values near both pi and -pi.
    fn argument(&self, work: &mut Work) -> Answer<Interval> {
        match (self.re.sign(), self.im.sign()) {
            (Some(Ordering::Less), Some(Ordering::Equal)) => Interval::pi(work),
            (Some(Ordering::Greater), _) => self.im.div(&self.re, work)?.atan(work),
            (_, Some(Ordering::Greater)) => {
                Interval::pi(work)?.shifted(-1).sub(&self.re.div(&self.im, work)?.atan(work)?, work)
            }
            (_, Some(Ordering::Less)) => Ok(self.conj().argument(work)?.neg()),
            _ => Err(Failure::needs_precision()),
        }
    }

    pub(crate) fn log(&self, work: &mut Work) -> Answer<Self> {
        Ok(self.with(self.abs(work)?.log(work)?, self.argument(work)?))
    }

    /// The principal `index`-th root.
    pub(crate) fn root(&self, index: u64, work: &mut Work) -> Answer<Self> {
        if !self.excludes_zero() {
            // The roots of a box around zero lie within a root of its size, in a direction that is not known.
            let error = Interval::error((self.log_size() + 1).div_euclid(index as i64) + 1);
            return Ok(if self.is_exactly_zero() { self.clone() } else { self.with(error.clone(), error) });
        }
        if self.is_real() && (index == 2 || index <= 8 && self.re.sign() == Some(Ordering::Greater)) {
            let root = self.with(self.re.abs().root(index, work)?, Interval::default());
            return Ok(if self.re.sign() == Some(Ordering::Less) { root.times_i() } else { root });
        }
        let share = Interval::from(1).div(&Interval::point(index.into(), 0), work)?;
        self.log(work)?.scale(&share, work)?.exp(work)
    }
}
