//! What the elementary functions rest on: five power series near zero, and tables of values that bring an argument
//! there (Johansson, "Efficient implementation of elementary functions in the medium-precision range", 2015).

use super::float::Float;
use super::{Magnitude, RealBall};
use crate::limbs;
use crate::{Answer, Failure, Work};
use std::sync::OnceLock;

/// Limbs of a stored coefficient.
const LIMBS: usize = 17;
/// The precision of the tables. Above it an argument is halved instead.
pub(super) const TABLE_PRECISION: u64 = 1024;
/// Bits by which each level of a table shrinks an argument.
const LEVEL_BITS: i64 = 6;
/// The argument of a series is below 2 to the minus this.
const LEAST_DEPTH: i64 = 7;
/// Bits that the rounding errors of a sum in fixed point may take.
const GUARD_BITS: i64 = 14;
/// A ball with a radius from 2 to this power up is too wide for a table, and goes by its ends.
pub(super) const WIDE: i64 = -20;

/// A sum of `c(k) y^k`, where `c(0)` is 1, `c(1)` is at most 1/2, and the coefficients fall.
#[derive(Clone, Copy)]
pub(super) enum Taylor {
    /// `(exp(y) - 1)/y`.
    Exp,
    /// `sin(x)/x` at `y = -x^2`.
    Sin,
    /// `2 (1 - cos(x))/x^2` at `y = -x^2`.
    Cos,
    /// `log(1 + x)/x` at `y = -x`.
    Log,
    /// `atan(x)/x` at `y = -x^2`.
    Atan,
}

/// A fraction in fixed point, less than 2 units from the coefficient, which is below `2^log_size`.
struct Coefficient {
    limbs: [u64; LIMBS],
    log_size: i64,
}

fn fixed_point(value: &Float) -> [u64; LIMBS] {
    std::array::from_fn(|i| value.limb(i as i64 - LIMBS as i64))
}

impl Taylor {
    /// Multiplies by `c(k)/c(k - 1)`.
    fn step(self, term: &RealBall, k: i64, work: &mut Work) -> Answer<RealBall> {
        match self {
            Self::Exp => term.div_i64(k + 1, work),
            Self::Sin => term.div_i64(2 * k * (2 * k + 1), work),
            Self::Cos => term.div_i64((2 * k + 1) * (2 * k + 2), work),
            Self::Log => term.mul_i64(k, work)?.div_i64(k + 1, work),
            Self::Atan => term.mul_i64(2 * k - 1, work)?.div_i64(2 * k + 1, work),
        }
    }

    /// Gives the coefficients from `c(1)` on, as far as any sum in fixed point can need them.
    fn coefficients(self) -> Answer<&'static [Coefficient]> {
        static STORED: [OnceLock<Answer<Vec<Coefficient>>>; 5] = [const { OnceLock::new() }; 5];
        let list = |work: &mut Work| {
            let (mut list, mut value) = (Vec::new(), RealBall::one());
            while value.log_size() - LEAST_DEPTH * list.len() as i64 > -64 * LIMBS as i64 {
                value = self.step(&value, list.len() as i64 + 1, work)?;
                list.push(Coefficient { limbs: fixed_point(&value.middle), log_size: value.log_size() });
            }
            Ok(list)
        };
        STORED[self as usize]
            .get_or_init(|| Work::prepaid(64 * (LIMBS as u64 + 1), list))
            .as_deref()
            .map_err(Failure::clone)
    }

    /// The sum at a small `y`. There the tail from any term is less than twice that term, and the slope is below 1.
    pub(super) fn sum(self, y: &RealBall, work: &mut Work) -> Answer<RealBall> {
        if y.is_exactly_zero() {
            return Ok(RealBall::one());
        }
        if y.log_size() > -LEAST_DEPTH {
            return Err(Failure::needs_precision());
        }
        if work.precision <= TABLE_PRECISION { self.sum_in_fixed_point(y, work) } else { self.sum_in_balls(y, work) }
    }

    /// Sums by Horner's rule. The step for `y^k` keeps only the limbs that survive a product with `y^k`.
    fn sum_in_fixed_point(self, y: &RealBall, work: &mut Work) -> Answer<RealBall> {
        let (depth, bits) = (-y.log_size(), work.precision as i64 + GUARD_BITS);
        let coefficients = self.coefficients()?;
        let matters = |&(coefficient, k): &(&Coefficient, i64)| coefficient.log_size - k * depth > -bits;
        let terms = coefficients.iter().zip(1..).take_while(matters).count();
        let length = |k: usize| ((bits - k as i64 * depth + 63) / 64) as usize;
        work.charge(60 + (terms * (12 + length(0) * length(0) / 3)) as u64)?;
        let (size, is_negative) = (fixed_point(&y.middle), y.middle.sign().is_lt());
        let mut sum = [0; LIMBS];
        for k in (1..=terms).rev() {
            // `sum` holds the size of what the later terms add to c(k), which is less than c(k).
            let (from, next) = (LIMBS - length(k), LIMBS - length(k - 1));
            if is_negative {
                limbs::negate(&mut sum[from..]);
            }
            limbs::add(&mut sum[from..], &coefficients[k - 1].limbs[from..]);
            limbs::mul_high(&mut sum[next..], &size[next..]);
        }
        let rest = RealBall::exactly(Float::of_limbs(&sum, -(LIMBS as i64), is_negative, LIMBS).0);
        // A step loses under 2 units in the coefficient, 1 in y and `LIMBS + 1` in the product. The tail is under 2.
        let error = Magnitude::up(((LIMBS + 4) * terms + 2) as u64, -bits);
        rest.add(&RealBall::one().widened(error + y.radius), work)
    }

    fn sum_in_balls(self, y: &RealBall, work: &mut Work) -> Answer<RealBall> {
        let (mut sum, mut term, mut k) = (RealBall::default(), RealBall::one(), 0);
        loop {
            let Ok(useful @ 1..) = u64::try_from(work.precision as i64 + GUARD_BITS + term.log_size()) else {
                return Ok(sum.widened(term.magnitude().shifted(1)));
            };
            (sum, k) = (sum.add(&term, work)?, k + 1);
            term = work.at_precision(useful, |work| self.step(&term.mul(y, work)?, k, work))?;
        }
    }
}

/// Halves an argument of about `2^log_size` for `task`, which is told how often, and has bits to spare for undoing it.
pub(super) fn with_halvings<T>(
    log_size: i64,
    work: &mut Work,
    task: impl FnOnce(i64, &mut Work) -> Answer<T>,
) -> Answer<T> {
    if work.precision <= TABLE_PRECISION {
        return task((log_size + LEAST_DEPTH + 1).max(0), work);
    }
    let halvings = (log_size + work.precision.isqrt() as i64 / 3).max(0);
    work.at_precision(work.precision + halvings as u64 + 16, |work| task(halvings, work))
}

/// The values of a function at `k/64`, `k/64^2` and so on, for k up to 64 in size. Each is found when first read.
pub(super) struct Table<T, const LEVELS: usize> {
    function: fn(&RealBall, &mut Work) -> Answer<T>,
    values: [[OnceLock<Box<Answer<T>>>; 129]; LEVELS],
}

impl<T, const LEVELS: usize> Table<T, LEVELS> {
    pub(super) const fn new(function: fn(&RealBall, &mut Work) -> Answer<T>) -> Self {
        Self { function, values: [const { [const { OnceLock::new() }; 129] }; LEVELS] }
    }

    /// Takes `state` through the levels. At each, `reduce` gets the point nearest to what `estimate` says is left, and
    /// the value there, unless that point is 0.
    #[inline(always)]
    pub(super) fn reduce<S>(
        &self,
        state: &mut S,
        estimate: impl Fn(&S) -> f64,
        mut reduce: impl FnMut(&mut S, RealBall, &T) -> Answer<()>,
    ) -> Answer<()> {
        for (values, bits) in self.values.iter().zip((1..).map(|level| level * LEVEL_BITS)) {
            let k = ((estimate(state) * f64::from(1 << bits)).round() as i64).clamp(-64, 64);
            if k != 0 {
                let point = RealBall::exactly(Float::of_word(k.unsigned_abs(), -bits, k < 0));
                let find = || Box::new(Work::prepaid(TABLE_PRECISION, |work| (self.function)(&point, work)));
                let value = values[(k + 64) as usize].get_or_init(find).as_ref().as_ref().map_err(Failure::clone)?;
                reduce(state, point, value)?;
            }
        }
        Ok(())
    }
}
