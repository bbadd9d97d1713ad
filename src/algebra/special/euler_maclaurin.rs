//! The Euler–Maclaurin correction, which is the heart of both the Hurwitz zeta function and Stirling's series.
//!
//! Let `C(s, x)` be the sum over k >= 1 of `B(2k)/(2k)! (s + 1)…(s + 2k - 2) / x^(2k - 1)`, cut off and with its
//! remainder. Then
//!
//! ```text
//! zeta(s, x) = x^(1 - s)/(s - 1) + x^-s (1/2 + s C(s, x))
//! log_gamma(x) = (x - 1/2) log(x) - x + log(2 pi)/2 + C(0, x)
//! ```

use super::tables::bernoulli_coefficients;
use super::term::{Reach, Term};
use crate::Answer;
use crate::enclosure::{ComplexBall, Magnitude};

/// A real part of x at which the correction is known to so many bits.
pub(super) fn least_argument(s_size: f64, bits: i64) -> f64 {
    bits as f64 / 5.0 + s_size / 4.0 + 2.0
}

/// The least number of terms that leaves a remainder within `allowed`, or else the best, with a bound on the remainder.
///
/// After M terms, the remainder of zeta is the integral over t >= 0 of `-P(t) (s)_2M (x + t)^(-s - 2M)`, where the
/// periodic Bernoulli function P is below `4/(2 pi)^2M` (Johansson, *Rigorous high-precision computation of the Hurwitz
/// zeta function and its derivatives*, 2015, theorem 1). For Re x > 0, `|x + t|/|x|` lies between 1 and `1 + t/Re x`,
/// and the argument of `x + t` between 0 and that of x. So the remainder of C is at most
/// `4 |(s + 1)_(2M - 1)| exp(|Im s arg x|) (Re x)^(1 - 2M) / ((2 pi)^2M (2M - 1 + min(Re s, 0)))`.
fn cut(s: &ComplexBall, x: &ComplexBall, allowed: Magnitude) -> (usize, Magnitude) {
    let mut best = (0, Magnitude::INFINITY);
    if !x.re.is_positive() {
        return best;
    }
    let (size, real) = (s.magnitude(), x.re.least_magnitude());
    let angle = (x.im.magnitude() / real).min(Magnitude::from_f64(1.571));
    let deficit = if s.re.is_nonnegative() { Magnitude::ZERO } else { s.re.magnitude() };
    let turn = Magnitude::ONE / Magnitude::from_u64_down(6283).mul_down(real) * Magnitude::from(1000);
    let factor = |j: u64| (size + Magnitude::from(j)) * turn;
    // 4/(2 pi) is below 2/3.
    let mut scale = (s.im.magnitude() * angle).exp() * Magnitude::from_f64(0.667) * factor(1);
    for terms in 1..1 << 16 {
        let bound = scale / Magnitude::from_u64_down(2 * terms - 1).sub_down(deficit);
        if bound < best.1 {
            best = (terms as usize, bound);
        }
        let growth = factor(2 * terms) * factor(2 * terms + 1);
        if bound <= allowed || growth >= Magnitude::ONE {
            break;
        }
        scale *= growth;
    }
    best
}

/// `C(s, x)`, to about `bits` bits after the point if x is large enough.
pub(super) fn correction<'s>(s: Term<'s>, x: Term<'s>, reach: &Reach<'s>, bits: i64) -> Term<'s> {
    let sheet = x.sheet;
    let attempt = || -> Answer<Term<'s>> {
        let (terms, bound) = cut(&reach.range(s)?, &reach.range(x)?, Magnitude::power_of_two(-bits));
        if terms == 0 {
            return Ok(sheet.too_wide());
        }
        let table = sheet.with_work(|work| bernoulli_coefficients(terms, work))?;
        let (inverse, last) = (1 / x.enclosed(), terms as i64);
        let (inverse_square, coefficient) = (inverse.square(), |k: i64| sheet.number(table[k as usize - 1].clone()));
        // The quadratic (s + 2k - 1)(s + 2k)/x^2 is stepped down by its differences.
        let (s, eight) = (if s.is_series() { s } else { s.enclosed() }, inverse_square * 8);
        let ratio = (s + (2 * last - 3)) * (s + (2 * last - 2)) * inverse_square;
        let state = [coefficient(last), ratio, (s * 4 + (8 * last - 14)) * inverse_square];
        let [sum, ..] = sheet.repeat(1..last, state, |step, &[sum, ratio, difference]| {
            [coefficient(last - step) + sum * ratio, ratio - difference, difference - eight]
        });
        Ok(sum * inverse + reach.remainder(bound))
    };
    attempt().unwrap_or_else(|failure| sheet.write(Err(failure)))
}
