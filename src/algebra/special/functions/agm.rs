//! The arithmetic-geometric mean.

use crate::enclosure::{ComplexBall, Magnitude};
use crate::special::term::{Reach, Term};
use crate::{Answer, Number, Work};
use std::cmp::Ordering;

/// Each step at least takes the root of the ratio of the means, so this many are enough for any that can be held.
const MOST_STEPS: i64 = 64;

/// `agm(1, z)`, and the sum of `2^(n-1) c(n)^2` from n = 1 on, where `c(n)` is half the gap of the means before step n.
/// Gives `None` unless z is a narrow enclosure, which must not be in the left half-plane.
///
/// The last steps are left out. With a the next arithmetic mean and `k = c/a`, the limit is `a / F(1/2, 1/2; 1; k^2)`,
/// which is within `|a| |k|^4` of `a (1 - k^2/4)` if `|k| <= 1/4`. Each later c is below `c^2/(2 |a|)` for the one
/// before it, so their terms add up to less than `|k|^2` times the last term taken.
pub(super) fn mean_and_gaps(z: &Number, work: &mut Work) -> Answer<Option<[ComplexBall; 2]>> {
    let precision = work.precision as i64;
    let mut b = match z {
        Number::Ball(z) if !work.plain && z.accuracy() > precision / 2 => (**z).clone(),
        _ => return Ok(None),
    };
    let (mut a, mut sum) = (ComplexBall::one(), ComplexBall::default());
    for step in 0..MOST_STEPS {
        let (mean, gap) = (a.add(&b, work)?.shifted(-1), a.sub(&b, work)?.shifted(-1));
        let square = gap.square(work)?;
        sum = sum.add(&square.shifted(step), work)?;
        let k = gap.magnitude() / mean.least_magnitude();
        if k.log_size() < -precision / 4 - 2 {
            let limit = mean.sub(&square.div(&mean, work)?.shifted(-2), work)?;
            let errors = [mean.magnitude() * k.pow(4), (square.magnitude() * k * k).shifted(step)];
            let widened = if a.is_real() && b.is_real() { ComplexBall::widened_real } else { ComplexBall::widened };
            return Ok(Some([widened(&limit, errors[0]), widened(&sum, errors[1])]));
        }
        (a, b) = (mean, a.mul(&b, work)?.sqrt(work)?);
    }
    Ok(None)
}

/// `agm(1, z)` for a z that is not in the left half-plane, where every root is the principal one.
///
/// The mean lies within `|a - b|` of a (Dupont, *Fast evaluation of modular functions using Newton iterations and the
/// AGM*, 2011). One more step from 1 and 1 + d gives means that differ by `|d|^2/4` at most, if `|d| <= 1/2`.
pub(super) fn agm_of_ratio(z: Term) -> Term {
    let sheet = z.sheet;
    let attempt = || -> Answer<Term> {
        if let Some([mean, _]) = z.enclosed().read(mean_and_gaps)? {
            return Ok(sheet.number(mean));
        }
        let bits = Reach::of(&[z])?.bits();
        let [a, b] = sheet.iterate([sheet.number(1), z.enclosed()], |step, &[a, b]| {
            let gap = b / a - 1;
            // The centre of a series settles before its other coefficients do.
            let least_steps = if gap.is_series() { 4 + i64::from(bits.ilog2()) } else { 0 };
            let has_settled = step >= least_steps && gap.least() < Magnitude::power_of_two(-bits / 2);
            (!has_settled && step < MOST_STEPS).then(|| [(a + b) / 2, (a * b).sqrt()])
        });
        let gap = b / a - 1;
        let reach = Reach::of(&[gap])?;
        let bound = if reach.most(gap)?.log_size() < 0 { Magnitude::power_of_two(-2) } else { Magnitude::INFINITY };
        Ok(a * (1 + gap / 2 + gap.square() * reach.remainder(bound)))
    };
    attempt().unwrap_or_else(|failure| sheet.write(Err(failure)))
}

/// Each root is the one nearer to the arithmetic mean. Where b/a is negative both are as near, and the first root is
/// that of Arb: the principal one if `Re(a b) >= 0`, and else the one in the upper half-plane.
pub fn agm<'s>(a: Term<'s>, b: Term<'s>) -> Term<'s> {
    let sheet = a.sheet;
    if a.is(0) || b.is(0) || (a + b).is(0) {
        return sheet.number(0);
    }
    if (a - b).is(0) {
        return a;
    }
    let ratio = b / a;
    if ratio.has_positive_re() {
        return a * agm_of_ratio(ratio);
    }
    let mut root = a * ratio.sqrt();
    if ratio.im_sign() == Some(Ordering::Equal) {
        let side = (a * b).re_sign().and_then(|sign| if sign.is_ge() { root.re_sign() } else { root.im_sign() });
        let Some(side) = side.filter(|side| side.is_ne()) else { return sheet.too_wide() };
        root = root * side as i64;
    }
    root * agm_of_ratio((a + b) / 2 / root)
}
