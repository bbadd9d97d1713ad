//! The Bessel and Airy functions.

use super::confluent::{decay_bits, hypergeometric_0f1, large_0f1};
use super::gamma::{factorial, gamma_reciprocal};
use super::is_singular_power;
use super::zeta::{euler_gamma, harmonic};
use crate::special::asymptotic::scaled_u;
use crate::special::summation::{Hypergeometric, pfq};
use crate::special::term::Term;

const SINGULAR: &str = "the Bessel function is singular at 0";

/// The sign of `z^2/4` in the series.
const OSCILLATING: i64 = -1;
const MODIFIED: i64 = 1;

/// J or I: `(z/2)^nu 0F1(nu + 1; sign z^2/4)/gamma(nu + 1)`.
fn first_kind<'s>(nu: Term<'s>, z: Term<'s>, sign: i64) -> Term<'s> {
    match nu.whole() {
        Some(n @ ..0) => return first_kind(-nu, z, sign).signed(if sign == OSCILLATING { n } else { 0 }),
        None if z.is(0) && is_singular_power(nu) && !nu.may_be_whole() && !nu.is_whole() => {
            return z.sheet.undefined(SINGULAR);
        }
        _ => {}
    }
    let (b, w) = (nu + 1, z.square() * z.sheet.fraction(sign, 4));
    (z / 2).pow(nu) * large_0f1(b, w).unwrap_or_else(|| pfq(&[], &[b], w) * gamma_reciprocal(b))
}

pub fn bessel_j<'s>(nu: Term<'s>, z: Term<'s>) -> Term<'s> {
    first_kind(nu, z, OSCILLATING)
}

pub fn bessel_i<'s>(nu: Term<'s>, z: Term<'s>) -> Term<'s> {
    first_kind(nu, z, MODIFIED)
}

/// What DLMF 10.8.1 and 10.31.1 share, for a whole n >= 0 and `w = sign z^2/4`: first
/// `(z/2)^n sum (2 log(z/2) - digamma(k + 1) - digamma(n + k + 1)) w^k/(k! (n + k)!)`, and then
/// `(z/2)^-n sum (n - k - 1)!/k! (-w)^k` over k < n.
fn whole_order_sums(n: i64, z: Term, sign: i64) -> [Term; 2] {
    let (sheet, w) = (z.sheet, z.square() * z.sheet.fraction(sign, 4));
    let one = sheet.number(1);
    let constant = ((z / 2).log() + euler_gamma(sheet)) * 2 - harmonic(sheet.number(n), one);
    // The digammas come from a derivative with respect to both factorials.
    let series = |step| Hypergeometric { upper: &[], lower: &[step + 1, step + (n + 1)], z: w }.sum();
    let infinite = sheet.value_and_slope([constant, one], series) * (z / 2).powi(n) / factorial(sheet, n);
    if n == 0 {
        return [infinite, sheet.number(0)];
    }
    let [sum, last] = Hypergeometric { upper: &[], lower: &[sheet.number(1 - n), one], z: w }.partial_sum(n - 1);
    [infinite, (sum + last) * factorial(sheet, n - 1) / (z / 2).powi(n)]
}

/// DLMF 10.39.6.
fn large_k<'s>(nu: Term<'s>, z: Term<'s>) -> Option<Term<'s>> {
    let a = nu + z.sheet.fraction(1, 2);
    Some(scaled_u(a, a * 2, z * 2)? * (z.sheet.pi() / 2).sqrt() / z.sqrt() * (-z).exp())
}

pub fn bessel_k<'s>(nu: Term<'s>, z: Term<'s>) -> Term<'s> {
    let sheet = z.sheet;
    if z.is(0) {
        return sheet.undefined(SINGULAR);
    }
    let by_series = || match nu.whole().map(i64::abs) {
        Some(n) => {
            let [infinite, finite] = whole_order_sums(n, z, MODIFIED);
            (finite - infinite.signed(n)) / 2
        }
        None => sheet.pi() / 2 * (bessel_i(-nu, z) - bessel_i(nu, z)) / nu.sin_pi(),
    };
    let value = large_k(nu, z).unwrap_or_else(|| sheet.with_more_bits(2.0 * decay_bits(z), by_series));
    value.real_if(z.is_positive() && (nu.is_real() || nu.times_i().is_real()))
}

pub fn bessel_y<'s>(nu: Term<'s>, z: Term<'s>) -> Term<'s> {
    let sheet = z.sheet;
    let Some(n) = nu.whole() else {
        // At the orders -1/2, -3/2, … it is a multiple of a J that vanishes at 0.
        let half = nu + sheet.fraction(1, 2);
        return match z.is(0) {
            true if half.is_nonpositive_whole() => z,
            true if half.may_be_whole() => sheet.too_wide(),
            true => sheet.undefined(SINGULAR),
            false if half.is_whole() => -bessel_j(-nu, z) / nu.sin_pi(),
            false => (bessel_j(nu, z) * nu.cos_pi() - bessel_j(-nu, z)) / nu.sin_pi(),
        };
    };
    if z.is(0) {
        return sheet.undefined(SINGULAR);
    }
    // DLMF 10.27.8 to 10.27.10, in a form that holds for every argument of z.
    let turned = z.times_i();
    let large =
        large_k(nu, turned).map(|k| (sheet.i().powi(n % 4) * k + (turned.log() - z.log()) * bessel_j(nu, z)) * -2);
    let value = large.unwrap_or_else(|| {
        let [infinite, finite] = whole_order_sums(n.abs(), z, OSCILLATING);
        (infinite - finite).signed(n.min(0))
    });
    (value / sheet.pi()).real_if(z.is_positive())
}

/// The solutions of Airy's equation that Ai is the difference of, and Bi `sqrt(3)` times the sum (DLMF 9.4).
fn airy_parts(z: Term) -> [Term; 2] {
    let (sheet, w) = (z.sheet, z.powi(3) / 9);
    let part = |thirds: i64| {
        let constant = sheet.number(3).pow(sheet.fraction(-thirds, 3)) * gamma_reciprocal(sheet.fraction(thirds, 3));
        constant * hypergeometric_0f1(sheet.fraction(6 - 2 * thirds, 3), w)
    };
    [part(2), part(1) * z]
}

pub fn airy_ai(z: Term) -> Term {
    let sheet = z.sheet;
    let by_series = || {
        let [first, second] = airy_parts(z);
        first - second
    };
    if !z.has_positive_re() {
        return by_series();
    }
    // DLMF 9.6.21.
    let root = z.enclosed().sqrt();
    let zeta = z * root * 2 / 3;
    match scaled_u(sheet.fraction(5, 6), sheet.fraction(5, 3), zeta * 2) {
        Some(scaled) => scaled * (-zeta).exp() / ((root * sheet.pi()).sqrt() * 2),
        None => sheet.with_more_bits(2.0 * decay_bits(zeta), by_series),
    }
}

pub fn airy_bi(z: Term) -> Term {
    let [first, second] = airy_parts(z);
    (first + second) * z.sheet.number(3).sqrt()
}
