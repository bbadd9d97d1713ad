//! The exponential and the logarithm of real balls, and the powers and hyperbolic functions that are made of them.

use super::taylor::{TABLE_PRECISION, Table, Taylor, WIDE, with_halvings};
use super::{Magnitude, RealBall};
use crate::{Answer, Failure, Work};
use std::f64::consts::{LOG2_E, SQRT_2};

/// Beyond 2 to this power, an exponential has too large an exponent.
const MAX_LOG_SIZE: i64 = 38;

/// A root of a higher index is found more quickly from the logarithm.
const MOST_NEWTON_INDEX: u64 = 64;

static EXPONENTIALS: Table<RealBall, 2> = Table::new(|x, work| x.exp_m1_by_halving(work)?.add_i64(1, work));
static LOGARITHMS: Table<RealBall, 3> = Table::new(|x, work| x.add_i64(1, work)?.log_by_roots(work));

impl RealBall {
    fn exp_m1_by_halving(&self, work: &mut Work) -> Answer<Self> {
        with_halvings(self.log_size(), work, |halvings, work| {
            let small = self.shifted(-halvings);
            let start = Taylor::Exp.sum(&small, work)?.mul(&small, work)?;
            (0..halvings).try_fold(start, |value, _| value.mul(&value.add_i64(2, work)?, work))
        })
    }

    pub fn exp(&self, work: &mut Work) -> Answer<Self> {
        if self.log_size() > MAX_LOG_SIZE {
            let is_beyond = self.least_magnitude().log_size() >= MAX_LOG_SIZE;
            let too_large = || Failure::too_large("an exponential is too large or too small to enclose");
            return Err(if is_beyond { too_large() } else { Failure::needs_precision() });
        }
        if self.log_radius() > WIDE {
            return self.by_ends(Self::exp, work);
        }
        if work.precision > TABLE_PRECISION {
            // Far below zero, adding the 1 would cancel everything.
            if self.is_negative() {
                return self.neg().exp(work)?.reciprocal(work);
            }
            return self.exp_m1_by_halving(work)?.add_i64(1, work);
        }
        let twos = (self.to_f64() * LOG2_E).round() as i64;
        let rest = work.at_precision(work.precision + 64, |work| match twos {
            0 => Ok(self.clone()),
            _ => self.sub(&Self::log_2(work)?.mul_i64(twos, work)?, work),
        })?;
        let mut state = (rest, Self::of_magnitude(Magnitude::power_of_two(twos)));
        EXPONENTIALS.reduce(
            &mut state,
            |(rest, _)| rest.to_f64(),
            |(rest, factor), point, value| {
                (*rest, *factor) = (rest.sub(&point, work)?, factor.mul(value, work)?);
                Ok(())
            },
        )?;
        let (rest, factor) = state;
        Taylor::Exp.sum(&rest, work)?.mul(&rest, work)?.add_i64(1, work)?.mul(&factor, work)
    }

    /// `exp(self) - 1`, which loses nothing near zero.
    pub fn exp_m1(&self, work: &mut Work) -> Answer<Self> {
        match self.log_size() {
            ..-8 if self.accuracy() < 4 => self.by_ends(Self::exp_m1, work),
            ..-8 => self.exp_m1_by_halving(work),
            _ => self.exp(work)?.add_i64(-1, work),
        }
    }

    /// `log(1 + self)` for a small ball.
    fn log_1p_by_series(&self, work: &mut Work) -> Answer<Self> {
        Taylor::Log.sum(&self.neg(), work)?.mul(self, work)
    }

    /// The ball must be narrow and positive.
    pub(super) fn log_by_roots(&self, work: &mut Work) -> Answer<Self> {
        let size = Magnitude::from(self.log_size().unsigned_abs() + 1)
            .min(self.add_i64(-1, work)?.magnitude() / self.least_magnitude().min(Magnitude::ONE));
        with_halvings(size.log_size(), work, |halvings, work| {
            let root = (0..halvings).try_fold(self.clone(), |root, _| root.sqrt(work))?;
            Ok(root.add_i64(-1, work)?.log_1p_by_series(work)?.shifted(halvings))
        })
    }

    pub fn log(&self, work: &mut Work) -> Answer<Self> {
        if !self.is_positive() {
            return Err(Failure::needs_precision());
        }
        if self.accuracy() < -WIDE {
            return self.by_ends(Self::log, work);
        }
        if work.precision > TABLE_PRECISION {
            return self.log_by_roots(work);
        }
        let twos = (self.magnitude() * Magnitude::from_f64(SQRT_2)).log_size() - 1;
        let whole = if twos == 0 { Self::default() } else { Self::log_2(work)?.mul_i64(twos, work)? };
        let mut state = (self.shifted(-twos), whole);
        LOGARITHMS.reduce(
            &mut state,
            |(rest, _)| 1.0 / rest.to_f64() - 1.0,
            |(rest, sum), point, value| {
                (*rest, *sum) = (rest.add(&rest.mul(&point, work)?, work)?, sum.sub(value, work)?);
                Ok(())
            },
        )?;
        let (rest, sum) = state;
        rest.add_i64(-1, work)?.log_1p_by_series(work)?.add(&sum, work)
    }

    /// `log(1 + self)`, which loses nothing near zero.
    pub fn log_1p(&self, work: &mut Work) -> Answer<Self> {
        let lost = (-self.log_size()).max(0) as u64;
        if lost > 16.max(work.precision.isqrt() / 3) {
            return self.log_1p_by_series(work);
        }
        let guard = if lost > 8 { lost } else { 0 };
        work.at_precision(work.precision + guard, |work| self.add_i64(1, work)?.log(work))
    }

    /// The `index`-th roots of its numbers that are not negative, of which it must have some.
    pub fn root(&self, index: u64, work: &mut Work) -> Answer<Self> {
        match index {
            1 => Ok(self.clone()),
            2 => self.sqrt(work),
            3..=MOST_NEWTON_INDEX if self.is_positive() && self.accuracy() > 40 && !work.plain => {
                self.root_by_newton(index, work)
            }
            _ if self.is_positive() => self.log(work)?.div(&Self::point(index.into(), 0), work)?.exp(work),
            _ if self.is_exact() => Ok(Self::default()),
            _ => self.by_ends(|end, work| end.root(index, work), work),
        }
    }

    /// The ball must be narrow and positive. For any y, the root is `y (1 + d)^(1/n)` with `d = self/y^n - 1`, and that
    /// is within `y d^2` of Newton's step `y (1 + d/n)` if `|d| <= 1/2`. So the first guess needs no proof.
    fn root_by_newton(&self, index: u64, work: &mut Work) -> Answer<Self> {
        work.charge(100)?;
        let (n, wanted) = (index as i64, self.accuracy().min(work.precision as i64 + 8));
        let twos = self.log_size().div_euclid(n);
        let mut guess = Self::from_f64(libm::pow(self.shifted(-n * twos).to_f64(), 1.0 / n as f64)).shifted(twos);
        loop {
            let excess = self.div(&guess.pow(index, work)?, work)?.add_i64(-1, work)?;
            let next = guess.add(&guess.mul(&excess.div_i64(n, work)?, work)?, work)?;
            if 2 * excess.log_size() < -wanted {
                return Ok(next.widened(guess.magnitude() * excess.magnitude().pow(2)));
            }
            guess = next.midpoint();
        }
    }

    /// The exponent must be whole, or else the base must not be negative.
    pub fn power(&self, exponent: &Self, work: &mut Work) -> Answer<Self> {
        match exponent.to_i64() {
            Some(whole) => self.pow_i64(whole, work),
            None if self.is_positive() => self.log(work)?.mul(exponent, work)?.exp(work),
            None if !self.is_nonnegative() || !exponent.is_positive() => Err(Failure::needs_precision()),
            None if self.is_exact() => Ok(Self::default()),
            None => self.by_ends(|end, work| end.power(exponent, work), work),
        }
    }

    pub fn sinh_cosh(&self, work: &mut Work) -> Answer<(Self, Self)> {
        if self.log_radius() > WIDE || self.accuracy() < 4 {
            let [(low, low_cosh), (high, high_cosh)] = self.at_ends(Self::sinh_cosh, work)?;
            let least = if self.excludes_zero() { &low_cosh } else { &Self::one() };
            return Ok((low.union(&high, work)?, Self::hull([least, &low_cosh, &high_cosh], work)?));
        }
        let excess = self.abs().exp_m1(work)?;
        let shortfall = excess.div(&excess.add_i64(1, work)?, work)?;
        let sinh = excess.add(&shortfall, work)?.shifted(-1);
        let cosh = excess.mul(&shortfall, work)?.shifted(-1).add_i64(1, work)?;
        Ok((if self.is_negative() { sinh.neg() } else { sinh }, cosh))
    }

    pub fn tanh(&self, work: &mut Work) -> Answer<Self> {
        if self.least_magnitude().log_size() > 30 {
            // The exponentials may be too large to hold.
            return Ok(Self::from(self.middle.sign() as i64).widened(Magnitude::power_of_two(-(1 << 30))));
        }
        if self.log_radius() > WIDE {
            return self.by_ends(Self::tanh, work);
        }
        let (sinh, cosh) = self.sinh_cosh(work)?;
        sinh.div(&cosh, work)
    }
}
