//! Intervals of `f64`, with ends that may be infinite, and rectangles of them. Exact results stay exact.

use crate::enclosure::RealBall;
use std::f64::consts::PI;
use std::ops::{Add, Mul, Neg, Sub};

/// Covers the error of a function of libm, which is about one unit in the last place.
const SLACK: f64 = 1e-15;
/// Below this the error of a product cannot be read from a fused multiplication.
const TINY: f64 = 1e-290;

/// It holds real numbers only, so `low` is never plus infinity, nor `high` minus infinity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub low: f64,
    pub high: f64,
}

fn sum_down(a: f64, b: f64) -> f64 {
    let sum = a + b;
    let part = sum - a;
    if (a - (sum - part)) + (b - part) >= 0.0 { sum } else { sum.next_down() }
}

fn product_down(a: f64, b: f64) -> f64 {
    match a * b {
        _ if a == 0.0 || b == 0.0 => 0.0,
        product if product.abs() < TINY => {
            if (a < 0.0) == (b < 0.0) {
                0.0
            } else {
                -2.0 * TINY
            }
        }
        product if a.mul_add(b, -product) >= 0.0 => product,
        product => product.next_down(),
    }
}

/// A little less than the result of a function of libm.
fn below(value: f64) -> f64 {
    let value = value.min(f64::MAX);
    (value - value.abs() * SLACK).next_down()
}

impl From<f64> for Range {
    fn from(value: f64) -> Self {
        Self::new(value, value)
    }
}

impl Add for Range {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(sum_down(self.low, other.low), -sum_down(-self.high, -other.high))
    }
}

impl Neg for Range {
    type Output = Self;
    fn neg(self) -> Self {
        Self::new(-self.high, -self.low)
    }
}

impl Sub for Range {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Range {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        if self == Self::ZERO || other == Self::ZERO {
            return Self::ZERO;
        }
        let least = |a: Self| {
            let corners = [(a.low, other.low), (a.low, other.high), (a.high, other.low), (a.high, other.high)];
            corners.into_iter().map(|(a, b)| product_down(a, b)).fold(f64::MAX, f64::min)
        };
        Self::new(least(self), -least(-self))
    }
}

impl Range {
    pub const ZERO: Self = Self::new(0.0, 0.0);
    pub const ONE: Self = Self::new(1.0, 1.0);
    pub const ALL: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);
    pub const PI: Self = Self::new(PI, PI.next_up());

    pub const fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    /// For the rounded result of one operation.
    pub fn near(value: f64) -> Self {
        Self::new(below(value), -below(-value))
    }

    pub fn of_ball(ball: &RealBall) -> Self {
        let middle = ball.to_f64();
        let is_short =
            middle.abs() < 1e15 && ball.shifted(32).to_i64().is_some_and(|bits| bits.unsigned_abs() >> 53 == 0);
        let error = -below(-ball.radius().to_f64()) + TINY;
        if is_short { middle.into() } else { Self::near(middle) + Self::new(-error, error) }
    }

    pub fn is_point(self) -> bool {
        self.low == self.high
    }

    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn hull(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    pub fn abs(self) -> Self {
        Self::new(self.low.max(-self.high).max(0.0), self.high.max(-self.low))
    }

    /// The image under a function of libm that does not fall, and is exactly `fixed.1` at `fixed.0`.
    pub fn rising(self, function: fn(f64) -> f64, fixed: (f64, f64)) -> Self {
        let low = if self.low == fixed.0 { fixed.1 } else { below(function(self.low)) };
        Self::new(low, if self.high == fixed.0 { fixed.1 } else { -below(-function(self.high)) })
    }

    pub fn exp(self) -> Self {
        let image = self.rising(libm::exp, (0.0, 1.0));
        Self::new(image.low.max(0.0), image.high)
    }

    /// For a range with no negative number.
    pub fn log(self) -> Self {
        self.rising(libm::log, (1.0, 0.0))
    }

    /// For a positive range.
    pub fn reciprocal(self) -> Self {
        Self::new(below(1.0 / self.high).max(0.0), -below(-1.0 / self.low))
    }

    /// The cosine of pi times this.
    pub fn cos_pi(self) -> Self {
        if self.high - self.low >= 2.0 || self.abs().high > 1e6 {
            return Self::new(-1.0, 1.0);
        }
        let at = |turn: f64| {
            let (value, error) = (libm::cos(PI * turn), 2.0 * SLACK * (1.0 + turn.abs()));
            if (2.0 * turn).fract() == 0.0 { value.round().into() } else { Self::new(value - error, value + error) }
        };
        let whole = (self.low.ceil() as i64..=self.high.floor() as i64).map(|turn| at(turn as f64));
        whole.fold(at(self.low).hull(at(self.high)), Self::hull)
    }

    pub fn sin_pi(self) -> Self {
        (self - 0.5.into()).cos_pi()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Rectangle {
    pub re: Range,
    pub im: Range,
}

impl Add for Rectangle {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl From<Range> for Rectangle {
    fn from(re: Range) -> Self {
        Self { re, im: Range::ZERO }
    }
}

impl Rectangle {
    pub(super) fn modulus(self) -> Range {
        let (re, im) = (self.re.abs(), self.im.abs());
        if re == Range::ZERO || im == Range::ZERO {
            return re + im;
        }
        Range::new(below(libm::hypot(re.low, im.low)).max(0.0), -below(-libm::hypot(re.high, im.high)))
    }

    /// An argument over pi of each point other than 0.
    pub(super) fn turn(self) -> Range {
        let Self { re, im } = self;
        let by_sign = |part: Range, positive: f64, negative: f64| match part {
            _ if part.low >= 0.0 => positive.into(),
            _ if part.high <= 0.0 => negative.into(),
            _ => Range::ALL,
        };
        match (im == Range::ZERO, re == Range::ZERO) {
            (true, _) => by_sign(re, 0.0, 1.0),
            (_, true) => by_sign(im, 0.5, -0.5),
            _ if re.low > 0.0 || !im.contains(0.0) => {
                let corners = [(im.low, re.low), (im.low, re.high), (im.high, re.low), (im.high, re.high)];
                let turns = corners.map(|(im, re)| Range::near(libm::atan2(im, re) / PI));
                turns.into_iter().fold(turns[0], Range::hull)
            }
            _ if re.high < 0.0 => Self { re: -re, im: -im }.turn() + Range::ONE,
            _ => Range::ALL,
        }
    }
}
