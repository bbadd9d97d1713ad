//! Elementary functions of envelopes, and Stirling's formula.

use super::range::Rectangle;
use super::scale::Scale;
use super::{Envelope, Horizon, Range};

/// An argument that will grow is still early while it is below e^-14, and one that will vanish while it is above e^14.
const EARLY_SIZE: f64 = 14.0;

impl Envelope {
    /// Notes if it has yet to reach the sizes at which a function of it behaves as it will in the end.
    pub fn note_size(self, horizon: &mut Horizon) {
        let sizes = self.log_sizes(horizon);
        horizon.is_early |= !self.is_vague
            && (self.tends_to_infinity() && sizes.low < -EARLY_SIZE || self.tends_to_zero() && sizes.high > EARLY_SIZE);
    }

    pub fn exp(self, horizon: &Horizon) -> Self {
        let over = |scale: Scale| Self { scale: self.scale - scale, ..self }.values(horizon);
        let turn = over(Scale::LEVEL).im * Range::PI.reciprocal();
        let reaches = |scale: &Scale| self.scale == *scale || (self.scale - *scale).rises();
        let place = Scale::BASIS.iter().position(reaches).unwrap_or(4);
        let mut rate = over(Scale::BASIS.get(place).copied().unwrap_or(Scale::LEVEL)).re;
        let mut scale = Scale::LEVEL;
        // What outgrows one function of the basis is bounded on that side by the one before.
        if let Some(faster) = place.checked_sub(1).filter(|_| !rate.abs().high.is_finite()) {
            scale.0[faster] = over(Scale::BASIS[faster]).re.hull(Range::ZERO);
            rate = rate.low.max(rate.high.min(0.0)).into();
        }
        let is_vague = self.is_vague || scale != Scale::LEVEL;
        let size = if place < 4 { std::mem::replace(&mut scale.0[place], rate) } else { rate };
        Self { scale, is_vague, ..Self::polar(size, turn, self.is_real) }
    }

    /// The terms of the logarithm of its size. It must not vanish.
    fn log_terms(self, horizon: &Horizon) -> impl Iterator<Item = Self> {
        // log log n lies between min(1, log log N) and log n.
        let least = horizon.start.basis[4].low.min(1.0);
        let slowest = Scale::LEVEL.hull(Scale::BASIS[3]);
        let log_log = Self { scale: slowest, is_vague: true, ..Range::new(least, 1.0).into() };
        let basis = Scale::BASIS.map(|scale| Self { scale, is_integer: false, ..Self::ONE });
        let terms = basis.into_iter().chain([log_log]).zip(self.scale.0).map(|(part, rate)| part * rate.into());
        terms.chain([self.size.into()]).filter(|term| !term.is_zero)
    }

    fn argument_times_i(self) -> Self {
        Rectangle { re: Range::ZERO, im: self.principal_turn() * Range::PI }.into()
    }

    /// The principal logarithm of a function that does not vanish.
    pub fn log(self, horizon: &mut Horizon) -> Self {
        let log = Self::sum(self.log_terms(horizon).chain([self.argument_times_i()]).collect::<Vec<_>>(), horizon);
        Self { is_vague: log.is_vague || log.may_vanish(), ..log }
    }

    /// The principal power. It must not vanish.
    pub fn raised(self, exponent: Self, horizon: &Horizon) -> Self {
        let phase = match self.is_nonnegative() {
            true => Self::ONE,
            false if exponent.is_real => Self::UNIT,
            false => (exponent * self.argument_times_i()).exp(horizon),
        };
        self.log_terms(horizon).fold(phase, |power, term| power * (exponent * term).exp(horizon))
    }

    /// A positive power of something that may vanish.
    pub fn raised_from_above(self, exponent: Self, horizon: &Horizon) -> Self {
        if !self.size.high.is_finite() {
            return Self::ANY;
        }
        Self { size: self.size.high.into(), ..self }.raised(exponent, horizon).or_zero()
    }

    /// `self (1 + e)` with `|e| <= |self|`, if `|self| <= 1/2`. That holds `log(1 + x)`, `exp(x) - 1`, and the sine
    /// and tangent, their inverses and their hyperbolic twins.
    pub fn near_zero(self, horizon: &Horizon) -> Option<Self> {
        let most = if self.is_zero { 0.0 } else { self.log_sizes(horizon).exp().high };
        let error = Range::new(-most, most);
        let factor = Rectangle { re: Range::ONE + error, im: if self.is_real { Range::ZERO } else { error } };
        (most <= 0.5).then(|| self * factor.into())
    }

    /// `(exp(x) + sign exp(-x))/2`.
    fn hyperbolic(self, sign: f64, horizon: &mut Horizon) -> Self {
        Self::sum([self.exp(horizon), (-self).exp(horizon) * sign.into()], horizon) * 0.5.into()
    }

    pub fn cosh(self, horizon: &mut Horizon) -> Self {
        self.hyperbolic(1.0, horizon)
    }

    pub fn sinh(self, horizon: &mut Horizon) -> Self {
        self.near_zero(horizon).unwrap_or_else(|| self.hyperbolic(-1.0, horizon))
    }

    fn circular(self, function: fn(Range) -> Range, horizon: &Horizon) -> Self {
        let image = Self::from(function(self.real_parts(horizon) * Range::PI.reciprocal()));
        // Unless the argument grows, the image may tend to 0.
        Self { is_vague: image.may_vanish() && !self.tends_to_infinity(), ..image }
    }

    pub fn cos(self, horizon: &mut Horizon) -> Self {
        if self.is_real { self.circular(Range::cos_pi, horizon) } else { (self * Self::I).cosh(horizon) }
    }

    pub fn sin(self, horizon: &mut Horizon) -> Self {
        match self.near_zero(horizon) {
            Some(small) => small,
            None if self.is_real => self.circular(Range::sin_pi, horizon),
            None => -(self * Self::I).sinh(horizon) * Self::I,
        }
    }

    /// For `atan`, `tanh` and `asinh`. `None` for a large complex argument.
    pub fn rising_odd(self, function: fn(f64) -> f64, horizon: &Horizon) -> Option<Self> {
        let image = || Self { is_vague: self.is_vague, ..self.real_parts(horizon).rising(function, (0.0, 0.0)).into() };
        self.near_zero(horizon).or_else(|| self.is_real.then(image))
    }

    /// The real part, which may be far smaller than the size unless the argument keeps away from the imaginary axis.
    pub fn real_part(self) -> Self {
        let share = Self::from(self.turn.cos_pi());
        if self.is_real { self } else { self.abs() * Self { is_vague: share.may_vanish(), ..share } }
    }

    /// Whether it is never 0 or negative.
    pub fn is_off_negative_axis(self) -> bool {
        !self.may_vanish() && -1.0 < self.turn.low && self.turn.high < 1.0
    }

    /// For a real function.
    pub fn floor(self, horizon: &mut Horizon) -> Self {
        let values = self.real_parts(horizon);
        let high =
            values.high.floor().min(if self.sign().is_some_and(|sign| sign.is_lt()) { -1.0 } else { f64::INFINITY });
        horizon.is_early |= !self.is_vague && self.tends_to_zero() && values.abs().high >= 1.0;
        let floor = match values.abs().high.is_finite() {
            _ if self.is_integer => self,
            true => Self { is_vague: values.low.floor() != high, ..Range::new(values.low.floor(), high).into() },
            false => Self::sum([self, Range::new(-1.0, 0.0).into()], horizon),
        };
        Self { is_integer: true, ..floor }
    }

    /// `Gamma(a n + b)` for a positive a. `None` until `a n` is at least 1 and `2|b|`.
    ///
    /// With x = a n it is `sqrt(2 pi) x^(x + b - 1/2) exp(-x + e)`. Stirling's remainder at x + b is below `1/(3x)`,
    /// and `(x + b - 1/2) log(1 + b/x) - b` below `(5|b|^2/2 + |b|)/x`, so `|e| <= 3 (|b| + 1)^2/x`.
    pub fn gamma(slope: Range, offset: Self, horizon: &mut Horizon) -> Option<Self> {
        let (offset, least) = (offset.values(horizon), slope * horizon.start.index);
        let reach = offset.modulus();
        if least.low < (2.0 * reach.high).max(1.0) {
            horizon.is_early = true;
            return None;
        }
        let error = (Range::from(3.0) * (reach + Range::ONE) * (reach + Range::ONE) * least.reciprocal()).high;
        let (log, power) = (slope.log(), offset.re - 0.5.into());
        let size = (Range::PI * 2.0.into()).log() * 0.5.into() + power * log + Range::new(-error, error);
        let turn = if offset.im == Range::ZERO { Range::ZERO } else { Range::ALL };
        let scale = Scale([Range::ZERO, slope, slope * (log - Range::ONE), power, Range::ZERO]);
        Some(Self { scale, ..Self::polar(size, turn, false) })
    }
}
