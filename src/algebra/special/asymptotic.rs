//! The expansion of `z^a U(a, b, z)` for large z, which serves every confluent function there.

use super::summation::Hypergeometric;
use super::term::{Reach, Term};
use crate::enclosure::{ComplexBall, Magnitude};
use crate::{Answer, Number};

/// Olver's bound on the remainder after n terms, as a multiple of the first term left out (DLMF 13.7.5 to 13.7.10):
/// `2 alpha C(n) exp(2 alpha rho C(1)/|z|)`, where `C(n) = (chi(n) + sigma nu^2 n) nu^n` holds in all three of its
/// regions, and nu may be taken as 1 in the first two.
struct OlverBound {
    constant: Magnitude,
    /// `sigma nu^2`.
    slope: Magnitude,
    nu: Magnitude,
}

impl OlverBound {
    /// `None` where z is too small for it.
    fn new<'s>(a: Term<'s>, b: Term<'s>, z: Term<'s>, reach: &Reach) -> Answer<Option<Self>> {
        let (range, gap) = (reach.range(z)?, reach.most(b - a * 2)?);
        let (one, inverse) = (Magnitude::ONE, Magnitude::ONE / range.least_magnitude());
        let sigma = gap * inverse;
        let is_near_cut = !range.re.is_positive() && range.im.least_magnitude() < gap;
        if sigma > Magnitude::from_f64(if is_near_cut { 0.49 } else { 0.9 }) {
            return Ok(None);
        }
        // (1/2 + sqrt(1 - 4 sigma^2)/2)^(-1/2) is at most 1 + 2 sigma^2.
        let nu = if is_near_cut { one + (sigma * sigma).shifted(1) } else { one };
        let (slope, scaled) = (sigma * nu * nu, sigma * nu);
        let alpha = scaled.geometric();
        // |2a^2 - 2ab + b|/2, from the ranges of its parts.
        let (a, b) = (z.sheet.number(reach.range(a)?), z.sheet.number(reach.range(b)?));
        let rho = (a * (a - b) * 2 + b).most().shifted(-1) + scaled * (one + scaled.shifted(-2)) * alpha * alpha;
        let first = (Magnitude::from_f64(1.571) + slope) * nu;
        Ok(Some(Self { constant: alpha.shifted(1) * (alpha * rho * first * inverse).shifted(1).exp(), slope, nu }))
    }

    /// `chi(n) = sqrt(pi) gamma(n/2 + 1)/gamma(n/2 + 1/2)` is below `sqrt(pi (n/2 + 1))`, and so below n + 2.
    fn after(&self, terms: u64) -> Magnitude {
        self.constant * (Magnitude::from(terms + 2) + self.slope * Magnitude::from(terms)) * self.nu.pow(terms)
    }
}

/// `z^a U(a, b, z)`, if its expansion is as accurate as the working precision or the arguments are.
pub(super) fn scaled_u<'s>(a: Term<'s>, b: Term<'s>, z: Term<'s>) -> Option<Term<'s>> {
    let is_one_sided = z.has_positive_re() || z.im_sign()?.is_ne() || z.stays_real();
    is_one_sided.then(|| scaled_u_across_cut(a, b, z))?
}

/// The same, for a formula whose jumps cancel. Over a box across the cut it holds the values on both sides, and about a
/// point on the cut it is continued from above.
pub(super) fn scaled_u_across_cut<'s>(a: Term<'s>, b: Term<'s>, z: Term<'s>) -> Option<Term<'s>> {
    let sheet = z.sheet;
    let known = [a, b, z].map(Term::accuracy).into_iter().min()?.max(4);
    // The least term is about exp(-|z|).
    if z.size() < 0.6 * known.min(sheet.precision() as i64) as f64 {
        return None;
    }
    let reach = Reach::of(&[a, b, z]).ok()?.complex_if(!z.has_positive_re());
    let range = reach.range(z).ok()?;
    if z.is_series() && !range.re.is_positive() && range.im.sign().is_none() {
        return by_derivatives(a, b, z);
    }
    let (bound, bits) = (OlverBound::new(a, b, z, &reach).ok()??, reach.bits());
    if bound.constant > Magnitude::power_of_two(20 * bits) {
        return None;
    }
    let (upper, lower) = ([a, a - b + 1], [sheet.number(1)]);
    let series = Hypergeometric { upper: &upper, lower: &lower, z: -1 / z };
    // Beyond this index the terms only grow.
    let turning = (z.size() + upper[0].size() + upper[1].size()).min(50.0 * bits as f64) as i64;
    let (mut forecast, mut best) = (series.forecast(series.z.most()), (Magnitude::INFINITY, 0, Magnitude::ONE));
    while best.0 > Magnitude::power_of_two(-bits) && forecast.index <= turning {
        sheet.with_work(|work| forecast.advance(work)).ok()?;
        best = best.min((forecast.size * bound.after(forecast.index as u64), forecast.index, forecast.peak));
    }
    let (error, terms, peak) = best;
    let wanted = if known < sheet.precision() as i64 { known } else { bits };
    let value = (error <= Magnitude::power_of_two(-wanted)).then(|| {
        sheet.with_more_bits(peak.log2(), || {
            let [sum, next] = Hypergeometric { z: -1 / z, ..series }.partial_sum(terms);
            sum + next * reach.remainder(bound.after(terms as u64))
        })
    });
    value.filter(|value| !value.has_failed())
}

/// The same for a series z whose centre is beside the cut or on it. The derivative of U of order k is
/// `(-1)^k (a)_k U(a + k, b + k, z)`, by DLMF 13.3.23.
fn by_derivatives<'s>(a: Term<'s>, b: Term<'s>, z: Term<'s>) -> Option<Term<'s>> {
    let (sheet, centre) = (z.sheet, z.centre());
    let Ok(Number::Series(series)) = z.value() else { return None };
    if !series.coefficients().iter().all(Number::is_constant) {
        return None;
    }
    let (step, terms) = (z.with_centre(sheet.number(0)) / centre, series.order());
    let [sum] = sheet.repeat(0..terms, [sheet.number(0)], |count, &[sum]| {
        let k = terms - 1 - count;
        [scaled_u_across_cut(a + k, b + k, centre).unwrap_or_else(|| sheet.too_wide()) - sum * step * (a + k) / (k + 1)]
    });
    Some(sum * (step + 1).pow(a)).filter(|value| !value.has_failed())
}

/// `z^exponent`, on the same terms as `scaled_u_across_cut`.
pub(super) fn power_across_cut<'s>(z: Term<'s>, exponent: Term<'s>) -> Term<'s> {
    let turn = match z.im_sign() {
        _ if !z.has_negative_re() => return z.pow(exponent),
        Some(side) => (if side.is_ge() { exponent } else { -exponent }).exp_pi_i(),
        None => {
            let either_sign = z.sheet.number(ComplexBall::default().widened_real(Magnitude::ONE));
            exponent.cos_pi() + (either_sign * exponent.sin_pi()).times_i()
        }
    };
    (-z).pow(exponent) * turn
}
