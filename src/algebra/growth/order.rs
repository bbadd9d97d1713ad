//! Orders of growth: functions such as `s^a log(s)^b exp(c s^2)` of a variable s that grows without end.

use crate::enclosure::{ComplexBall, Magnitude, RealBall};
use crate::{Answer, BASE_PRECISION, Failure, Marks, Number, Work};
use num_rational::Rational32;
use smallvec::SmallVec;
use std::cmp::Ordering;

/// An exponent below minus 2 to this power is taken for that.
const UNDERFLOW: i64 = 30;
/// The highest power of a logarithm that is integrated by parts.
const MAX_LOGARITHMS: i64 = 32;

/// Functions of s, each of which grows faster than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum GrowthScale {
    LogLog,
    Log,
    /// A power of s, times `log(s)` if the flag is set.
    Power(Rational32, bool),
}

/// The exponential of a sum of multiples of scales, the fastest first. So `s^a` is `a` times `Log`.
#[derive(Clone, Default)]
pub struct GrowthOrder(pub SmallVec<[(GrowthScale, Number); 2]>);

/// The values of s that are spoken of.
#[derive(Clone, Copy)]
pub struct Region {
    /// They are at least 2 to this power in size, which is at least 2.
    pub depth: i64,
    /// Whether they are complex, at angles up to 1/2.
    pub is_sector: bool,
    /// Whether every function must be analytic, in s or in an outer variable.
    pub is_strict: bool,
    /// Whether an enclosure that only rounding keeps from being zero may be taken for zero.
    pub is_trusting: bool,
    /// Whether the growth of a part that has no expansion may be read from its values.
    pub may_sample: bool,
}

pub fn not_bounded() -> Failure {
    Failure::undecided("the function is not bounded there")
}

/// The exponential, which may be far too small for an enclosure of its own.
pub fn exp(z: &ComplexBall, work: &mut Work) -> Answer<ComplexBall> {
    if z.re.log_size() <= UNDERFLOW || !z.re.midpoint().is_negative() {
        return z.exp(work);
    }
    let most = match z.re.upper() {
        top if top.is_negative() => top.least_magnitude().min(Magnitude::power_of_two(UNDERFLOW)).exp_neg(),
        top => top.magnitude().exp(),
    };
    Ok(ComplexBall { extrapolated: z.extrapolated, ..up_to(most, z.is_real()) })
}

/// The numbers from 0 to `most`, or else all those of no greater size.
pub fn up_to(most: Magnitude, is_real: bool) -> ComplexBall {
    if is_real { RealBall::around_zero(most).abs().into() } else { ComplexBall::default().widened(most) }
}

impl Region {
    /// Whether a number is zero, or may be taken to be, which makes the integral an extrapolated value.
    pub fn takes_for_zero(self, number: &Number, work: &mut Work) -> Answer<bool> {
        let Number::Ball(ball) = number else { return number.is_zero(work) };
        let is_noise = !ball.excludes_zero() && ball.log_radius() < 64 - work.precision as i64;
        let is_taken = is_noise && self.is_trusting && work.precision >= BASE_PRECISION;
        work.marks.set(Marks::EXTRAPOLATED, is_taken || work.marks.has(Marks::EXTRAPOLATED));
        Ok(is_taken)
    }
}

impl GrowthScale {
    /// Its value at the start of the region, and its derivative by `log(s)` there.
    fn at(self, region: Region, work: &mut Work) -> Answer<(RealBall, RealBall)> {
        let log = RealBall::log_2(work)?.mul_i64(region.depth, work)?;
        Ok(match self {
            Self::LogLog => (log.log(work)?, log.reciprocal(work)?),
            Self::Log => (log, RealBall::one()),
            Self::Power(power, has_log) => {
                let power = RealBall::fraction((*power.numer()).into(), (*power.denom()).into(), work)?;
                let value = log.mul(&power, work)?.exp(work)?;
                let rate = value.mul(&power, work)?;
                match has_log {
                    true => (value.mul(&log, work)?, rate.mul(&log, work)?.add(&value, work)?),
                    false => (value, rate),
                }
            }
        })
    }

    /// Itself as an order. `LogLog` is none, and is below the one that is given.
    pub fn as_order(self) -> GrowthOrder {
        match self {
            Self::Power(power, has_log) => {
                let mut order = GrowthOrder::power(Number::fraction((*power.numer()).into(), (*power.denom()).into()));
                order.0.extend(has_log.then_some((Self::LogLog, Number::ONE)));
                order
            }
            Self::Log | Self::LogLog => GrowthOrder::of(Self::LogLog, Number::ONE),
        }
    }
}

impl GrowthOrder {
    pub fn of(scale: GrowthScale, multiple: Number) -> Self {
        Self([(scale, multiple)].into_iter().filter(|part| !part.1.is_plainly_zero()).collect())
    }

    pub fn power(exponent: impl Into<Number>) -> Self {
        Self::of(GrowthScale::Log, exponent.into())
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    /// The scale that it is.
    pub fn as_scale(&self, work: &mut Work) -> Answer<Option<GrowthScale>> {
        Ok(match &self.0[..] {
            [(GrowthScale::LogLog, power)] if power.as_word() == Some(1) => Some(GrowthScale::Log),
            [(GrowthScale::Log, Number::Rational(power))] if power.sign().is_gt() => {
                let (above, below) = power.lowest_terms(work)?.into_raw();
                above.try_into().ok().zip(below.try_into().ok()).map(|parts| GrowthScale::Power(parts.into(), false))
            }
            [(GrowthScale::Log, a), (GrowthScale::LogLog, b)] if a.as_word() == Some(1) && b.as_word() == Some(1) => {
                Some(GrowthScale::Power(1.into(), true))
            }
            _ => None,
        })
    }

    /// Times `other`, or over it.
    pub fn mul(&self, other: &Self, divides: bool, region: Region, work: &mut Work) -> Answer<Self> {
        work.charge(60)?;
        let mut parts = self.0.clone();
        for (scale, multiple) in &other.0 {
            let at = parts.iter().position(|part| part.0 <= *scale).unwrap_or(parts.len());
            let own = parts.get(at).is_some_and(|part| part.0 == *scale).then(|| parts.remove(at).1);
            let sum = match own.unwrap_or(Number::ZERO) {
                own if divides && own.is_identical(multiple) => continue,
                own if divides => own.sub(multiple, work)?,
                own => own.add(multiple, work)?,
            };
            if !region.takes_for_zero(&sum, work)? {
                parts.insert(at, (*scale, sum));
            }
        }
        Ok(Self(parts))
    }

    fn map(&self, mut change: impl FnMut(&Number) -> Answer<Number>) -> Answer<Self> {
        let parts = self.0.iter().map(|(scale, multiple)| Ok((*scale, change(multiple)?)));
        parts
            .filter(|part| !matches!(part, Ok((_, multiple)) if Number::is_plainly_zero(multiple)))
            .collect::<Answer<_>>()
            .map(Self)
    }

    pub fn pow(&self, exponent: &Number, work: &mut Work) -> Answer<Self> {
        self.map(|multiple| multiple.mul(exponent, work))
    }

    /// Its size, for a real s.
    pub fn size(&self, work: &mut Work) -> Answer<Self> {
        self.map(|multiple| match multiple {
            Number::Rational(_) => Ok(multiple.clone()),
            Number::Ball(ball) => Ok(ball.real_part().into()),
            _ => multiple.re(work),
        })
    }

    /// Whether it is positive for a real s.
    pub fn is_real(&self, work: &mut Work) -> Answer<bool> {
        self.0.iter().try_fold(true, |so_far, (_, multiple)| match multiple {
            Number::Ball(ball) => Ok(so_far && ball.is_real()),
            _ => Ok(so_far && multiple.is_real(work)?),
        })
    }

    /// Whether its size goes to 0, stays at 1 or grows.
    pub fn growth(&self, work: &mut Work) -> Answer<Ordering> {
        match self.size(work)?.0.first() {
            None => Ok(Ordering::Equal),
            Some((_, Number::Ball(ball))) => ball.re.sign().ok_or_else(not_bounded),
            Some((_, multiple)) => multiple.sign(work),
        }
    }

    /// In a sector: the sum of the sizes of its exponents, or of what in them can change its size.
    pub fn turning(&self, of_size: bool, work: &mut Work) -> Answer<Magnitude> {
        self.0.iter().try_fold(Magnitude::ZERO, |sum, (scale, multiple)| match (scale, multiple.enclose(work)?) {
            (GrowthScale::Power(..), _) => Err(not_bounded()),
            (GrowthScale::Log, exponent) if of_size => Ok(sum + exponent.im.magnitude()),
            (GrowthScale::Log, exponent) => Ok(sum + exponent.magnitude()),
            (GrowthScale::LogLog, exponent) => Ok(sum + exponent.magnitude().shifted(1)),
        })
    }

    /// For a real order other than 1: its value at the start of the region, and the least rate at which its logarithm
    /// falls with `log(s)` there. Beside the fastest scale the others only slow down, so it falls ever after.
    fn descent(&self, region: Region, work: &mut Work) -> Answer<(Magnitude, Magnitude)> {
        let (mut log, mut slope) = (RealBall::default(), RealBall::default());
        for (at, (scale, multiple)) in self.0.iter().enumerate() {
            let (multiple, (value, rate)) = (multiple.enclose(work)?.re, scale.at(region, work)?);
            // `s log(s)` slows down beside `s^p` only from `log(s) = 1/(p - 1)` on.
            if let (GrowthScale::Power(_, true), GrowthScale::Power(fastest, false)) = (scale, self.0[0].0)
                && i64::from(fastest.numer() - fastest.denom()) * region.depth < 2 * i64::from(*fastest.denom())
            {
                return Err(not_bounded());
            }
            log = log.add(&multiple.mul(&value, work)?, work)?;
            if at == 0 || !multiple.is_negative() {
                slope = slope.add(&multiple.upper().mul(&rate, work)?, work)?;
            }
        }
        if slope.is_negative() {
            Ok((exp(&log.into(), work)?.magnitude(), slope.least_magnitude()))
        } else {
            Err(not_bounded())
        }
    }

    /// Its values over the region.
    pub fn range(&self, region: Region, work: &mut Work) -> Answer<ComplexBall> {
        if self.is_one() {
            return Ok(ComplexBall::one());
        }
        work.at_precision(64, |work| {
            let size = self.size(work)?;
            let most = if size.is_one() { Magnitude::ONE } else { size.descent(region, work)?.0 };
            let turn = if region.is_sector { self.turning(true, work)?.shifted(-1).exp() } else { Magnitude::ONE };
            Ok(up_to(most * turn, !region.is_sector && self.is_real(work)?))
        })
    }

    /// Its integral by `log(s)` over a real region.
    pub fn integral(&self, region: Region, work: &mut Work) -> Answer<ComplexBall> {
        let (power, logarithms) = match &self.0[..] {
            [(GrowthScale::Log, power)] => (power, 0),
            [(GrowthScale::Log, power), (GrowthScale::LogLog, count)]
                if let Some(count @ 0..=MAX_LOGARITHMS) = count.as_word() =>
            {
                (power, count)
            }
            [(GrowthScale::LogLog, power)] => {
                let raised = power.enclose(work)?.add_i64(1, work)?;
                let value = exp(&raised.scale(&GrowthScale::LogLog.at(region, work)?.0, work)?, work)?;
                return if raised.re.is_negative() { value.div(&raised.neg(), work) } else { Err(not_bounded()) };
            }
            _ => {
                let size = self.size(work)?;
                if size.0.first().is_none_or(|part| part.0 == GrowthScale::LogLog) {
                    return Err(not_bounded());
                }
                let (most, rate) = work.at_precision(64, |work| size.descent(region, work))?;
                return Ok(up_to(most / rate, self.is_real(work)?));
            }
        };
        let (power, log) = (power.enclose(work)?, GrowthScale::Log.at(region, work)?.0);
        if !power.re.is_negative() {
            return Err(not_bounded());
        }
        // By parts, with one more logarithm at each step.
        let (mut edge, mut integral) = (exp(&power.scale(&log, work)?, work)?, ComplexBall::default());
        for count in 0..=logarithms {
            integral = edge.add(&integral.mul_i64(count, work)?, work)?.div(&power.neg(), work)?;
            edge = edge.scale(&log, work)?;
        }
        Ok(integral)
    }
}
