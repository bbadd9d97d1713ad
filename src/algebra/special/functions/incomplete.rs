//! The incomplete gamma and beta functions.

use super::confluent::{decay_bits, hypergeometric_1f1};
use super::gamma::{POLE, factorial, gamma};
use super::hypergeometric::hypergeometric;
use super::is_singular_power;
use super::zeta::euler_gamma;
use crate::special::asymptotic::scaled_u;
use crate::special::summation::{Hypergeometric, pfq};
use crate::special::term::Term;

const DIVERGES: &str = "the integral diverges at 0";
/// Up to this order, the upper function at a whole order is a finite sum.
const MOST_FINITE_TERMS: i64 = 200;

/// The value at 0 of a function that behaves there like `z^a`.
fn at_zero(a: Term) -> Term {
    match a.has_positive_re() {
        true => a.sheet.number(0),
        false if a.is(0) || is_singular_power(a) => a.sheet.undefined(DIVERGES),
        false => a.sheet.too_wide(),
    }
}

pub fn gamma_lower<'s>(a: Term<'s>, z: Term<'s>) -> Term<'s> {
    if a.is_nonpositive_whole() {
        return z.sheet.undefined(POLE);
    }
    if z.is(0) {
        return at_zero(a);
    }
    // Left of the peak of the integrand, the difference would cancel.
    let upper = (z.estimate().0 > a.size()).then(|| large_gamma_upper(a, z)).flatten();
    upper.map_or_else(|| z.pow(a) / a * hypergeometric_1f1(a, a + 1, -z), |upper| gamma(a) - upper)
}

/// DLMF 8.5.3.
fn large_gamma_upper<'s>(a: Term<'s>, z: Term<'s>) -> Option<Term<'s>> {
    Some(scaled_u(1 - a, 1 - a, z)? * z.pow(a - 1) * (-z).exp())
}

/// The sum of `z^k/(k k!)` over k >= 1.
pub(super) fn entire_exponential_integral(z: Term) -> Term {
    let [one, two] = [1, 2].map(|parameter| z.sheet.number(parameter));
    z * Hypergeometric { upper: &[one], lower: &[two, two], z }.sum()
}

pub fn gamma_upper<'s>(a: Term<'s>, z: Term<'s>) -> Term<'s> {
    let sheet = z.sheet;
    if z.is(0) {
        return if a.has_positive_re() { gamma(a) } else { at_zero(a) };
    }
    if let Some(n @ 1..=MOST_FINITE_TERMS) = a.whole() {
        let [sum] = sheet.repeat(1..n, [sheet.number(1)], |k, &[sum]| [sum * z / (n - k) + 1]);
        return factorial(sheet, n - 1) * sum * (-z).exp();
    }
    large_gamma_upper(a, z).unwrap_or_else(|| {
        sheet.with_more_bits(decay_bits(z), || match a.whole() {
            Some(n @ ..=0) => {
                // DLMF 6.6.2 and 8.4.15.
                let first = -euler_gamma(sheet) - z.log() - entire_exponential_integral(-z);
                let one = sheet.number(1);
                let finite = || Hypergeometric { upper: &[one], lower: &[], z: -1 / z }.partial_sum(-n)[0] / z;
                (if n == 0 { first } else { first - (-z).exp() * finite() }).signed(n) / factorial(sheet, -n)
            }
            _ => gamma(a) - z.pow(a) / a * (-z).exp() * pfq(&[sheet.number(1)], &[a + 1], z),
        })
    })
}

/// DLMF 8.17.7.
pub fn beta_incomplete<'s>(x: Term<'s>, a: Term<'s>, b: Term<'s>) -> Term<'s> {
    if x.is(0) {
        return at_zero(a);
    }
    if a.is(0) {
        return x.sheet.undefined(DIVERGES);
    }
    let series = hypergeometric(&[a, 1 - b], &[a + 1], x);
    if series.has_failed() { series } else { x.pow(a) / a * series }
}
