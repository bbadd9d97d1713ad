//! Rates of growth: the functions `exp(a n^2 + b n log n + c n + d log n + e log log n)`.

use super::Range;
use std::ops::{Add, Mul, Neg, Sub};

/// The least n that is considered. From 3 on, each function of the basis is positive, and falls against the one before.
#[derive(Clone, Copy, Debug)]
pub(super) struct Start {
    pub(super) index: Range,
    /// The values of the basis there.
    pub(super) basis: [Range; 5],
    over_index: Range,
    over_log: Range,
}

impl Start {
    pub(super) fn new(index: f64) -> Self {
        let index = Range::from(index);
        let log = index.log();
        let basis = [index * index, index * log, index, log, log.log()];
        Self { index, basis, over_index: index.reciprocal(), over_log: log.reciprocal() }
    }
}

/// The coefficients a to e. They may vary with n, within their ranges.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Scale(pub(super) [Range; 5]);

impl Add for Scale {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|place| self.0[place] + other.0[place]))
    }
}

impl Neg for Scale {
    type Output = Self;
    fn neg(self) -> Self {
        Self(self.0.map(Range::neg))
    }
}

impl Sub for Scale {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul<Range> for Scale {
    type Output = Self;
    fn mul(self, exponent: Range) -> Self {
        Self(self.0.map(|coefficient| coefficient * exponent))
    }
}

impl Scale {
    pub(super) const LEVEL: Self = Self([Range::ZERO; 5]);
    /// The scales of the first four functions of the basis.
    pub(super) const BASIS: [Self; 4] =
        [Self::of_powers(2.0, 0.0), Self::of_powers(1.0, 1.0), Self::of_powers(1.0, 0.0), Self::of_powers(0.0, 1.0)];

    /// `n^power log(n)^logs`.
    pub(super) const fn of_powers(power: f64, logs: f64) -> Self {
        Self([Range::ZERO, Range::ZERO, Range::ZERO, Range::new(power, power), Range::new(logs, logs)])
    }

    pub(super) fn highs(self) -> [f64; 5] {
        self.0.map(|coefficient| coefficient.high)
    }

    pub(super) fn hull(self, other: Self) -> Self {
        Self(std::array::from_fn(|place| self.0[place].hull(other.0[place])))
    }

    /// Whether it certainly tends to 0.
    pub(super) fn falls(self) -> bool {
        let highs = self.highs();
        highs < [0.0; 5] && highs.iter().all(|high| high.is_finite())
    }

    pub(super) fn rises(self) -> bool {
        (-self).falls()
    }

    /// Whether it is known to fall, to rise or to be level.
    pub(super) fn is_sharp(self) -> bool {
        self == Self::LEVEL || self.falls() || self.rises()
    }

    /// Whether it is a power of `log n`.
    pub(super) fn is_slow(self) -> bool {
        self.0[..4] == [Range::ZERO; 4]
    }

    /// The logarithm of its upper bound at the start.
    pub(super) fn log_at(self, start: &Start) -> Range {
        self.highs().into_iter().zip(start.basis).fold(Range::ZERO, |sum, (high, value)| sum + value * high.into())
    }

    /// An `s >= 0` such that `n^s` times the upper bound never rises from the start on.
    pub(super) fn decay(self, start: &Start) -> Option<f64> {
        let [a, b, c, d, e] = self.highs().map(Range::from);
        if !self.highs().iter().all(|high| high.is_finite()) {
            return None;
        }
        // n times the derivative of the logarithm, in the falling basis n^2, n log n, n, 1, 1/log n.
        let slopes = [a + a, b, b + c, d, e];
        let ratios = [start.basis[3] * start.over_index, start.over_log, start.over_index, start.over_log];
        let Some(first) = slopes.iter().position(|slope| *slope != Range::ZERO) else { return Some(0.0) };
        let most = (first..4).rev().fold(e.high, |later, at| (slopes[at] + ratios[at] * later.max(0.0).into()).high);
        let least_size = [start.basis[0], start.basis[1], start.basis[2], Range::ONE, Range::ZERO][first];
        (most <= 0.0).then(|| (least_size * (-most).into()).low)
    }

    /// The range of its logarithm from the start on.
    pub(super) fn log_range(self, start: &Start) -> Range {
        let most = |scale: Self| scale.decay(start).map_or(f64::INFINITY, |_| scale.log_at(start).high);
        Range::new(-most(-self), most(self))
    }
}
