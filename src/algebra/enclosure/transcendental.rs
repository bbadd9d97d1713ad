//! Elementary functions of real intervals: dashu's value at the midpoint, widened by a bound on the slope.

use super::Interval;
use crate::algebra::{Answer, Failure, Work, kernel};
use dashu_float::round::mode::HalfEven;
use dashu_float::{ConstCache, Context, FBig, FpResult, Repr};
use std::cell::RefCell;

/// Dashu rounds correctly. These extra bits, less the last two, are trusted.
const GUARD_BITS: u64 = 8;

thread_local! {
    /// Saves time only: prices do not depend on what is in it.
    static CONSTANTS: RefCell<ConstCache> = const { RefCell::new(ConstCache::new()) };
}

type Float = FBig<HalfEven, 2>;

/// Pays for a function that costs `weight` times as much as `exp`, with an argument reduced at `extra_bits` more.
fn context(weight: u64, extra_bits: i64, work: &mut Work) -> Answer<Context<HalfEven>> {
    let bits = work.precision.saturating_add(extra_bits.max(0) as u64);
    work.charge((bits.saturating_mul(bits) / 30).saturating_add(35 * bits + 1000).saturating_mul(weight))?;
    Ok(Context::new((work.precision + GUARD_BITS) as usize))
}

fn enclose(value: Float, work: &mut Work) -> Answer<Interval> {
    if value.repr().is_infinite() {
        return Err(Failure::too_large("a number is too large to enclose"));
    }
    let (significand, exponent) = value.into_repr().into_parts();
    let point = Interval::point(kernel::from_dashu(significand), exponent as i64);
    if point.is_exactly_zero() {
        return Ok(point);
    }
    point.add(&Interval::error(point.log_size() - (work.precision + GUARD_BITS - 2) as i64), work)
}

fn enclose_result(result: FpResult<Float>, work: &mut Work) -> Answer<Interval> {
    enclose(result.map_err(|_| Failure::too_large("a number is too large or too small to enclose"))?.value(), work)
}

impl Interval {
    fn middle_for_dashu(&self) -> Repr<2> {
        Repr::new(kernel::to_dashu(&self.middle), self.exponent as isize)
    }

    /// How far its numbers are from the midpoint.
    fn spread(&self) -> Self {
        Self::point(self.radius.clone(), self.exponent).symmetric_hull()
    }

    /// Whether `x^2` is lost beside 1. Dashu would work through every one of the zeros.
    fn is_tiny(&self, work: &Work) -> bool {
        2 * self.log_size() < -(work.precision as i64) - 4
    }

    /// `x` give or take `x^2`, which holds `sin x`, `atan x` and `exp x - 1` for `|x| < 1`.
    fn with_quadratic_error(&self, work: &mut Work) -> Answer<Self> {
        self.add(&self.mul(self, work)?.symmetric_hull(), work)
    }

    pub(crate) fn pi(work: &mut Work) -> Answer<Self> {
        work.charge(if work.precision < 4096 { 4 * work.precision } else { work.precision.pow(2) / 100 })?;
        let context = Context::<HalfEven>::new((work.precision + GUARD_BITS) as usize);
        enclose(CONSTANTS.with_borrow_mut(|cache| context.pi::<2>(Some(cache))).value(), work)
    }

    pub(crate) fn exp(&self, work: &mut Work) -> Answer<Self> {
        if self.is_tiny(work) {
            return self.with_quadratic_error(work)?.add(&1.into(), work);
        }
        if self.log_radius() > 0 {
            return Err(Failure::needs_precision());
        }
        if self.log_size() > 38 {
            return Err(Failure::too_large("an exponential is too large or too small to enclose"));
        }
        let context = context(1, self.log_size(), work)?;
        let value = CONSTANTS.with_borrow_mut(|cache| context.exp(&self.middle_for_dashu(), Some(cache)));
        // exp(r) is within 2r of 1 for r <= 1.
        enclose_result(value, work)?.mul(&self.spread().shifted(1).add(&1.into(), work)?, work)
    }

    pub(crate) fn log(&self, work: &mut Work) -> Answer<Self> {
        if !self.sign().is_some_and(|sign| sign.is_gt()) {
            return Err(Failure::needs_precision());
        }
        let context = context(8 + work.precision / 256, 0, work)?;
        let value = CONSTANTS.with_borrow_mut(|cache| context.ln(&self.middle_for_dashu(), Some(cache)));
        enclose_result(value, work)?.add(&self.spread().div(&self.lower(), work)?, work)
    }

    pub(crate) fn sin_cos(&self, work: &mut Work) -> Answer<(Self, Self)> {
        if self.is_tiny(work) {
            let cosine = self.mul(self, work)?.symmetric_hull().add(&1.into(), work)?;
            return Ok((self.with_quadratic_error(work)?, cosine));
        }
        if self.log_radius() > 0 {
            return Err(Failure::needs_precision());
        }
        let context = context(4, self.log_size(), work)?;
        let (sine, cosine) = CONSTANTS.with_borrow_mut(|cache| context.sin_cos(&self.middle_for_dashu(), Some(cache)));
        let spread = self.spread();
        Ok((enclose_result(sine, work)?.add(&spread, work)?, enclose_result(cosine, work)?.add(&spread, work)?))
    }

    pub(crate) fn atan(&self, work: &mut Work) -> Answer<Self> {
        if self.is_tiny(work) {
            return self.with_quadratic_error(work);
        }
        if self.log_size() > 2 && self.excludes_zero() {
            let right_angle = Self::pi(work)?.shifted(-1);
            let right_angle =
                if self.sign().is_some_and(|sign| sign.is_lt()) { right_angle.neg() } else { right_angle };
            let reciprocal = Self::from(1).div(self, work)?;
            if reciprocal.log_size() > 2 {
                return Err(Failure::needs_precision());
            }
            return right_angle.sub(&reciprocal.atan(work)?, work);
        }
        if self.log_size() > 2 {
            return Err(Failure::needs_precision());
        }
        let context = context(12 + work.precision / 512, 0, work)?;
        let value = CONSTANTS.with_borrow_mut(|cache| context.atan(&self.middle_for_dashu(), Some(cache)));
        enclose_result(value, work)?.add(&self.spread(), work)
    }
}
