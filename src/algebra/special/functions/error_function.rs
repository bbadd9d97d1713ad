//! The error functions and Fresnel's integrals.

use super::confluent::{decay_bits, hypergeometric_1f1};
use crate::special::asymptotic::scaled_u;
use crate::special::summation::pfq;
use crate::special::term::Term;

/// `exp(z^2) erfc(z)`, for a large z in the right half-plane (DLMF 7.11.5).
fn scaled_erfc(z: Term) -> Option<Term> {
    let half = z.sheet.fraction(1, 2);
    let scaled = z.has_positive_re().then(|| scaled_u(half, half, z.square()))??;
    Some(scaled / (z * z.sheet.pi().sqrt()))
}

pub fn erf(z: Term) -> Term {
    let (sheet, exponent) = (z.sheet, -z.square());
    if z.has_negative_re() {
        return -erf(-z);
    }
    match scaled_erfc(z) {
        Some(scaled) => 1 - scaled * exponent.exp_or_bound(),
        None => z * hypergeometric_1f1(sheet.fraction(1, 2), sheet.fraction(3, 2), exponent) * 2 / sheet.pi().sqrt(),
    }
}

pub fn erfc(z: Term) -> Term {
    let cancelled = if z.estimate().0 > 0.0 { decay_bits(z.square()) } else { 0.0 };
    match scaled_erfc(z) {
        Some(scaled) => scaled * (-z.square()).exp(),
        None => z.sheet.with_more_bits(cancelled, || 1 - erf(z)),
    }
}

pub fn erfi(z: Term) -> Term {
    (-erf(z.times_i()).times_i()).real_if(z.is_real())
}

/// Whether the power series of Fresnel's integrals cancel little.
fn is_near_zero(z: Term) -> bool {
    z.size() < 2.0
}

/// `C(z) + I S(z)` and `C(z) - I S(z)`, by DLMF 7.5.8.
fn spirals(z: Term) -> [Term; 2] {
    let sheet = z.sheet;
    [sheet.i(), -sheet.i()].map(|i| (1 + i) / 2 * erf((1 - i) / 2 * z * sheet.pi().sqrt()))
}

/// `1F2(a; b, a + 1; -pi^2 z^4/16)`.
fn fresnel_series<'s>(a: Term<'s>, b: Term<'s>, z: Term<'s>) -> Term<'s> {
    pfq(&[a], &[b, a + 1], -(z.square() * z.sheet.pi() / 4).square())
}

pub fn fresnel_s(z: Term) -> Term {
    let sheet = z.sheet;
    if is_near_zero(z) {
        return sheet.pi() * z.powi(3) / 6 * fresnel_series(sheet.fraction(3, 4), sheet.fraction(3, 2), z);
    }
    let [plus, minus] = spirals(z);
    ((minus - plus).times_i() / 2).real_if(z.is_real())
}

pub fn fresnel_c(z: Term) -> Term {
    if is_near_zero(z) {
        return z * fresnel_series(z.sheet.fraction(1, 4), z.sheet.fraction(1, 2), z);
    }
    let [plus, minus] = spirals(z);
    ((plus + minus) / 2).real_if(z.is_real())
}
