//! A function as a bounded complex factor times a rate of growth, and the arithmetic of such functions.

use super::Range;
use super::range::Rectangle;
use super::scale::{Scale, Start};
use crate::enclosure::ComplexBall;
use std::cmp::Ordering;
use std::ops::{Mul, Neg};

/// A part that is smaller only by a power of `log n` may be the larger one by this much and count as settled: e^7.
const SLOW_LEAD: f64 = 7.0;

/// The point from which bounds hold.
pub struct Horizon {
    pub(super) start: Start,
    /// Whether some part does not yet behave there as it will in the end. The bounds hold in any case.
    pub is_early: bool,
}

impl Horizon {
    pub const NEAREST: i64 = 3;
    /// Its square can still be held.
    pub const FARTHEST: f64 = 1e150;

    /// For an index from `NEAREST` to `FARTHEST`.
    pub fn new(index: f64) -> Self {
        Self { start: Start::new(index), is_early: false }
    }
}

/// At each n beyond a horizon the function is `exp(size + pi I turn)` times its scale, for some members of the ranges.
#[derive(Clone, Copy, Debug)]
pub struct Envelope {
    pub(super) scale: Scale,
    /// It starts at minus infinity if the function may vanish.
    pub(super) size: Range,
    pub(super) turn: Range,
    pub is_zero: bool,
    pub is_real: bool,
    pub is_integer: bool,
    /// Whether the function may be far smaller than its bound, as after cancellation.
    pub is_vague: bool,
}

impl From<Rectangle> for Envelope {
    fn from(values: Rectangle) -> Self {
        match values.modulus() {
            Range::ZERO => Self::ZERO,
            modulus => Self::polar(modulus.log(), values.turn(), values.im == Range::ZERO),
        }
    }
}

impl From<Range> for Envelope {
    fn from(values: Range) -> Self {
        Rectangle::from(values).into()
    }
}

impl From<f64> for Envelope {
    fn from(value: f64) -> Self {
        Self { is_integer: value.fract() == 0.0, ..Range::from(value).into() }
    }
}

impl From<&ComplexBall> for Envelope {
    fn from(ball: &ComplexBall) -> Self {
        let shift = Some(ball.log_size()).filter(|size| size.abs() > 500 && !ball.is_exactly_zero()).unwrap_or(0);
        let [re, im] = [&ball.re, &ball.im].map(|part| Range::of_ball(&part.shifted(-shift)));
        Self::from(Rectangle { re, im }).times_exp(Range::from(2.0).log() * (shift as f64).into())
    }
}

impl Mul for Envelope {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        if self.is_zero || other.is_zero {
            return Self::ZERO;
        }
        Self {
            scale: self.scale + other.scale,
            is_integer: self.is_integer && other.is_integer,
            is_vague: self.is_vague || other.is_vague,
            ..Self::polar(self.size + other.size, self.turn + other.turn, self.is_real && other.is_real)
        }
    }
}

impl Neg for Envelope {
    type Output = Self;
    fn neg(self) -> Self {
        self * Self { turn: Range::ONE, ..Self::ONE }
    }
}

impl Envelope {
    pub const ONE: Self = Self {
        scale: Scale::LEVEL,
        size: Range::ZERO,
        turn: Range::ZERO,
        is_zero: false,
        is_real: true,
        is_integer: true,
        is_vague: false,
    };
    pub const ZERO: Self = Self { size: Range::new(f64::NEG_INFINITY, 0.0), is_zero: true, ..Self::ONE };
    /// Some number at each n.
    pub const ANY: Self = Self { size: Range::ALL, is_vague: true, ..Self::UNIT };
    pub const ANY_INTEGER: Self = Self { is_real: true, is_integer: true, ..Self::ANY };
    /// Some number of size 1.
    pub const UNIT: Self = Self { turn: Range::ALL, is_real: false, is_integer: false, ..Self::ONE };
    pub(super) const I: Self = Self { turn: Range::new(0.5, 0.5), ..Self::UNIT };

    pub fn index(is_integer: bool) -> Self {
        Self { scale: Scale::of_powers(1.0, 0.0), is_integer, ..Self::ONE }
    }

    /// Some member of the range, which may be far from its larger end.
    pub fn at_most(values: Range) -> Self {
        Self { is_vague: true, ..values.into() }
    }

    pub fn integer_in(low: f64, high: f64) -> Self {
        Self { is_integer: true, ..Range::new(low, high).into() }
    }

    /// Something between 1 and this, which must be positive.
    pub fn at_least_one(self) -> Self {
        self.either(Self::ONE)
    }

    pub(super) fn polar(size: Range, turn: Range, is_real: bool) -> Self {
        let turn = match turn.high - turn.low < 2.0 {
            true => turn - (2.0 * ((turn.low - 1.0) / 2.0).ceil()).into(),
            false => Range::ALL,
        };
        let is_real = is_real || turn == Range::ZERO || turn == Range::ONE;
        Self { size, turn, is_real, ..Self::UNIT }
    }

    /// Some number whose size has its logarithm in this range.
    pub fn of_size(size: Range) -> Self {
        Self { size, ..Self::UNIT }
    }

    pub(super) fn times_exp(self, exponent: Range) -> Self {
        Self { size: self.size + exponent, is_integer: false, ..self }
    }

    /// The same bound from above, and none from below.
    pub fn or_zero(self) -> Self {
        Self { size: Range::new(f64::NEG_INFINITY, self.size.high), ..self }
    }

    pub fn may_vanish(self) -> bool {
        self.size.low == f64::NEG_INFINITY
    }

    pub fn is_nonnegative(self) -> bool {
        self.turn == Range::ZERO
    }

    pub fn sign(self) -> Option<Ordering> {
        match self.turn {
            _ if self.is_zero => Some(Ordering::Equal),
            _ if self.may_vanish() => None,
            Range::ZERO => Some(Ordering::Greater),
            Range::ONE => Some(Ordering::Less),
            _ => None,
        }
    }

    pub fn is_positive(self) -> bool {
        self.sign() == Some(Ordering::Greater)
    }

    pub fn tends_to_zero(self) -> bool {
        self.is_zero || self.scale.falls() && self.size.high.is_finite()
    }

    pub fn tends_to_infinity(self) -> bool {
        self.scale.rises() && !self.may_vanish()
    }

    /// Whether the bound from above is a fair one, so that the function does about as its bound does.
    pub fn is_sharp(self) -> bool {
        !self.is_vague && self.scale.is_sharp() && self.size.high.is_finite()
    }

    /// Whether its bound grows without end.
    pub fn swells(self) -> bool {
        self.scale.rises()
    }

    /// Whether it has a factor of `log n`.
    pub fn has_logarithm(self) -> bool {
        self.scale.0[4] != Range::ZERO
    }

    /// Whether its bound is made of powers of n and of `log n`.
    pub fn is_powerlike(self) -> bool {
        self.scale.highs()[..3] == [0.0; 3]
    }

    /// The power of n that it is, if it is one, up to its bounded factor.
    pub fn power_of_index(self) -> Option<Range> {
        let [a, b, c, power, e] = self.scale.0;
        ([a, b, c, e] == [Range::ZERO; 4]).then_some(power)
    }

    /// The multiples of `n^2` and of `n log n` in the logarithm of its bound, if it has one.
    pub fn superexponential_rates(self) -> Option<[f64; 2]> {
        let [a, b, ..] = self.scale.highs();
        (self.size.high.is_finite() && a.is_finite() && b.is_finite()).then_some([a, b])
    }

    /// Whether it certainly grows at least exponentially.
    pub fn grows_exponentially(self) -> bool {
        self.tends_to_infinity() && (-self.scale).highs()[..3] != [0.0; 3]
    }

    /// The logarithms of the sizes of its values.
    pub fn log_sizes(self, horizon: &Horizon) -> Range {
        self.size + self.scale.log_range(&horizon.start)
    }

    pub(super) fn values(self, horizon: &Horizon) -> Rectangle {
        let modulus = if self.is_zero { Range::ZERO } else { self.log_sizes(horizon).exp() };
        Rectangle {
            re: modulus * self.turn.cos_pi(),
            im: if self.is_real { Range::ZERO } else { modulus * self.turn.sin_pi() },
        }
    }

    pub fn real_parts(self, horizon: &Horizon) -> Range {
        self.values(horizon).re
    }

    /// A bound on the logarithm of the sum of its sizes at the integers from the horizon on. It may be infinite.
    pub fn log_tail(self, horizon: &Horizon) -> f64 {
        let start = &horizon.start;
        match self.scale.decay(start) {
            _ if self.is_zero => f64::NEG_INFINITY,
            // The first term, and the integral of the first times (N/n)^s.
            Some(power) if power > 1.0 => {
                let count = Range::ONE + start.index * (Range::from(power) - Range::ONE).reciprocal();
                (self.size + self.scale.log_at(start) + count.log()).high
            }
            _ => f64::INFINITY,
        }
    }

    /// At each n it is one of the two.
    pub fn either(self, other: Self) -> Self {
        if self.is_zero || other.is_zero {
            return if self.is_zero { other } else { self }.or_zero();
        }
        Self {
            scale: self.scale.hull(other.scale),
            is_integer: self.is_integer && other.is_integer,
            is_vague: self.is_vague || other.is_vague || self.scale != other.scale,
            ..Self::polar(self.size.hull(other.size), self.turn.hull(other.turn), self.is_real && other.is_real)
        }
    }

    /// The part that is largest in the end leads, and the others are measured against it.
    pub fn sum(parts: impl IntoIterator<Item = Self>, horizon: &mut Horizon) -> Self {
        let mut parts: Vec<Self> = parts.into_iter().filter(|part| !part.is_zero).collect();
        let weight = |part: &Self| (part.scale.highs(), part.size.low);
        parts.sort_by(|a, b| weight(b).partial_cmp(&weight(a)).unwrap_or(Ordering::Equal));
        parts.into_iter().reduce(|lead, next| lead.plus(next, horizon)).unwrap_or(Self::ZERO)
    }

    fn plus(self, other: Self, horizon: &mut Horizon) -> Self {
        if self.is_zero {
            return other;
        }
        let gap = other.scale - self.scale;
        let mut sum = match gap == Scale::LEVEL || gap.falls() {
            true => self.plus_lesser(Self { scale: gap, ..other }, horizon),
            false => self.plus_rival(other),
        };
        if gap.falls() && !self.is_vague && other.size.high.is_finite() {
            let lead = Self { scale: gap, ..other }.log_sizes(horizon).high - self.size.high;
            horizon.is_early |=
                lead > if gap.is_slow() { SLOW_LEAD } else { 0.0 } || sum.may_vanish() && !self.may_vanish();
        }
        sum.is_real |= self.is_real && other.is_real;
        sum.is_integer = sum.is_zero || self.is_integer && other.is_integer;
        sum.is_vague |=
            self.is_vague || !sum.size.high.is_finite() && other.is_vague || !gap.falls() && sum.may_vanish();
        sum
    }

    /// `other` is given over the scale of `self`.
    fn plus_lesser(self, other: Self, horizon: &Horizon) -> Self {
        let factor = Self { scale: Scale::LEVEL, ..self };
        if !self.may_vanish() {
            let one = Rectangle::from(Range::ONE);
            return self * (one + (other * factor.power(-Range::ONE, true)).values(horizon)).into();
        }
        let shift = Range::from(self.size.high.min(f64::MAX));
        let [a, b] = [factor, other].map(|part| part.times_exp(-shift).values(horizon));
        Self { scale: self.scale, ..Self::ONE } * Self::from(a + b).times_exp(shift)
    }

    /// Neither is known to be the larger.
    fn plus_rival(self, other: Self) -> Self {
        let most = self.either(other).times_exp(Range::new(0.0, 0.7));
        match self.turn.is_point() && self.turn == other.turn {
            true => Self { is_vague: self.is_vague || other.is_vague, ..most },
            false => Self { turn: Range::ALL, is_real: false, is_vague: true, ..most.or_zero() },
        }
    }

    pub fn abs(self) -> Self {
        Self { turn: Range::ZERO, is_real: true, ..self }
    }

    /// Its principal arguments over pi.
    pub(super) fn principal_turn(self) -> Range {
        if -1.0 < self.turn.low && self.turn.high <= 1.0 { self.turn } else { Range::new(-1.0, 1.0) }
    }

    /// The principal power with a real exponent, which must be positive if this may vanish.
    pub fn power(self, exponent: Range, is_whole: bool) -> Self {
        if self.is_zero {
            return self;
        }
        let turn = match exponent * 0.5.into() {
            half if self.is_real && half.is_point() && half.low.fract() == 0.0 => Range::ZERO,
            _ if is_whole && exponent.is_point() => self.turn * exponent,
            _ => self.principal_turn() * exponent,
        };
        Self {
            scale: self.scale * exponent,
            is_integer: self.is_integer && is_whole && exponent.low >= 0.0,
            is_vague: self.is_vague,
            ..Self::polar(self.size * exponent, turn, self.is_real && is_whole)
        }
    }
}

impl Envelope {
    /// Whether the function can have a value in this ball at this index.
    pub fn admits(self, ball: &ComplexBall, index: f64) -> bool {
        let (value, basis) = (Self::from(ball), Start::new(index).basis);
        if self.is_zero || value.may_vanish() {
            return value.may_vanish() && (self.may_vanish() || !value.is_zero);
        }
        let size = self.scale.0.into_iter().zip(basis).fold(self.size, |sum, (rate, part)| sum + rate * part);
        let is_aligned = (value.turn - self.turn).cos_pi().contains(1.0);
        (size - value.size).contains(0.0) && is_aligned && !(self.is_real && ball.im.excludes_zero())
    }
}
