//! The confluent hypergeometric functions 0F1, 1F1 and U.

use super::gamma::{gamma, gamma_reciprocal};
use crate::special::asymptotic::{power_across_cut, scaled_u, scaled_u_across_cut};
use crate::special::summation::pfq;
use crate::special::term::Term;
use std::f64::consts::LOG2_E;

/// `0F1(b; w)/gamma(b)` for a large w: the case b = 2a of DLMF 13.2.41, through 13.6.9.
pub(super) fn large_0f1<'s>(b: Term<'s>, w: Term<'s>) -> Option<Term<'s>> {
    let (sheet, is_real) = (w.sheet, b.is_real() && w.is_real());
    if w.size() < 1.0 || w.size() < (w.accuracy().min(sheet.precision() as i64) as f64 * 0.15).powi(2) {
        return None;
    }
    let (a, oscillates) = (b - sheet.fraction(1, 2), w.estimate().0 < 0.0);
    let z = if oscillates { (-w).enclosed().sqrt().times_i() } else { w.enclosed().sqrt() } * 4;
    let part = |z: Term<'s>| Some(scaled_u_across_cut(a, a * 2, z)? * power_across_cut(-z, -a) * (-z / 2).exp());
    let first = part(z)?;
    // The two parts are then conjugate.
    let sum = if is_real && oscillates && !first.is_series() { first.re() * 2 } else { first + part(-z)? };
    let value = sum * sheet.number(4).pow(b - 1) / sheet.pi().sqrt();
    Some(value.real_if(is_real)).filter(|value| !value.has_failed())
}

/// For a b that is no pole.
pub(super) fn hypergeometric_0f1<'s>(b: Term<'s>, w: Term<'s>) -> Term<'s> {
    large_0f1(b, w).map_or_else(|| pfq(&[], &[b], w), |value| value * gamma(b))
}

/// `1F1(a; b; z)/gamma(b)` for a large z, by DLMF 13.2.41.
fn large_1f1<'s>(a: Term<'s>, b: Term<'s>, z: Term<'s>) -> Option<Term<'s>> {
    let algebraic = scaled_u_across_cut(a, b, z)? * power_across_cut(-z, -a) * gamma_reciprocal(b - a);
    let growth = if algebraic.least().is_zero() { z.exp() } else { z.exp_or_bound() };
    let exponential = scaled_u_across_cut(b - a, b, -z)? * power_across_cut(z, a - b) * growth * gamma_reciprocal(a);
    Some((algebraic + exponential).real_if([a, b, z].iter().all(|x| x.is_real()))).filter(|value| !value.has_failed())
}

/// Kummer's function, for a b that is no pole.
pub(super) fn hypergeometric_1f1<'s>(a: Term<'s>, b: Term<'s>, z: Term<'s>) -> Term<'s> {
    if a.is_nonpositive_whole() {
        return pfq(&[a], &[b], z);
    }
    if (b - a).is(0) {
        return z.exp();
    }
    match large_1f1(a, b, z) {
        Some(value) => value * gamma(b),
        // Kummer's transformation spares the cancellation.
        None if z.estimate().0 < 0.0 => z.exp() * pfq(&[b - a], &[b], -z.enclosed()),
        None => pfq(&[a], &[b], z),
    }
}

/// The bits that cancel where a function that falls like `exp(-z)` is made of ones that do not.
pub(super) fn decay_bits(z: Term) -> f64 {
    z.estimate().0 * LOG2_E
}

/// Tricomi's function.
pub fn hypergeometric_u<'s>(a: Term<'s>, b: Term<'s>, z: Term<'s>) -> Term<'s> {
    let (sheet, other) = (z.sheet, a - b + 1);
    if let Some(degree) = a.whole().filter(|&a| a <= 0).map(|a| -a) {
        // DLMF 13.2.7, by Horner's rule from the leading coefficient.
        let [sum, _] = sheet.repeat(0..degree, [sheet.number(1); 2], |k, &[sum, coefficient]| {
            let next = coefficient * (b + (degree - k - 1)) * (k - degree) / (k + 1);
            [sum * z + next, next]
        });
        return sum;
    }
    if z.is(0) {
        return match (1 - b).re_sign() {
            Some(sign) if sign.is_gt() => gamma(1 - b) * gamma_reciprocal(other),
            Some(_) if !a.may_be_whole() && !b.is_series() => sheet.undefined("the function U is singular at 0"),
            _ => sheet.too_wide(),
        };
    }
    if other.is_nonpositive_whole() {
        return z.pow(1 - b) * hypergeometric_u(other, 2 - b, z);
    }
    if let Some(scaled) = scaled_u(a, b, z) {
        return scaled * z.pow(-a);
    }
    // DLMF 13.2.42.
    let connected = |b: Term<'s>| {
        gamma(1 - b) * gamma_reciprocal(a - b + 1) * hypergeometric_1f1(a, b, z)
            + gamma(b - 1) * gamma_reciprocal(a) * z.pow(1 - b) * hypergeometric_1f1(a - b + 1, 2 - b, z)
    };
    sheet.with_more_bits(decay_bits(z), || sheet.limit_if_whole(b, |step| connected(b + step)))
}
