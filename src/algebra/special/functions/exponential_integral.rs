//! The exponential, logarithmic, sine and cosine integrals.

use super::incomplete::{entire_exponential_integral, gamma_upper};
use super::zeta::euler_gamma;
use crate::special::asymptotic::scaled_u_across_cut;
use crate::special::summation::pfq;
use crate::special::term::Term;
use std::cmp::Ordering;

const SINGULAR: &str = "the integral has a logarithmic singularity there";

pub fn exp_integral_e<'s>(n: Term<'s>, z: Term<'s>) -> Term<'s> {
    if !z.is(0) {
        return z.pow(n - 1) * gamma_upper(1 - n, z);
    }
    match (n - 1).re_sign() {
        Some(Ordering::Greater) => 1 / (n - 1),
        Some(_) if !n.is_series() => z.sheet.undefined("the integral diverges"),
        _ => z.sheet.too_wide(),
    }
}

/// For a z whose side of the cut is known. About a point on the cut it is continued from above.
fn large_e1(z: Term) -> Option<Term> {
    let one = z.sheet.number(1);
    Some(scaled_u_across_cut(one, one, z)? * (-z).exp() / z)
}

/// On the negative axis it is real, the mean of its limits from either side.
pub fn exp_integral_ei(z: Term) -> Term {
    let sheet = z.sheet;
    if z.is(0) {
        return sheet.undefined(SINGULAR);
    }
    if z.stays_real() && z.has_negative_re() {
        return -gamma_upper(sheet.number(0), -z);
    }
    let half_turn = match z.im_sign() {
        Some(Ordering::Equal) if z.is_positive() => Some(-1),
        Some(side) if side.is_ne() => Some(side as i64),
        _ => None,
    };
    // DLMF 6.5.1, and 6.6.1.
    let large = half_turn.and_then(|side| Some((sheet.pi() * side).times_i() - large_e1(-z)?));
    large.unwrap_or_else(|| euler_gamma(sheet) + z.log() + entire_exponential_integral(z)).real_if(z.is_positive())
}

pub fn log_integral(z: Term) -> Term {
    if z.is(0) { z } else { exp_integral_ei(z.log()) }
}

/// `E1(I z)` and `E1(-I z)`, for a large z with an argument above -pi/2 and at most pi/2.
fn large_waves(z: Term) -> Option<[Term; 2]> {
    let faces_right = z.has_positive_re() || z.re_sign()?.is_eq() && z.im_sign()?.is_gt();
    if faces_right { Some([large_e1(z.times_i())?, large_e1(-z.times_i())?]) } else { None }
}

/// DLMF 6.5.5, and 6.6.5.
pub fn sin_integral(z: Term) -> Term {
    let sheet = z.sheet;
    let large = |z| large_waves(z).map(|[plus, minus]| (sheet.pi() + (minus - plus).times_i()) / 2);
    let series = || z * pfq(&[sheet.fraction(1, 2)], &[sheet.fraction(3, 2); 2], -z.square() / 4);
    large(z).or_else(|| large(-z).map(|value| -value)).unwrap_or_else(series).real_if(z.is_real())
}

/// DLMF 6.5.6, and 6.6.6.
pub fn cos_integral(z: Term) -> Term {
    let sheet = z.sheet;
    if z.is(0) {
        return sheet.undefined(SINGULAR);
    }
    let large = |z| large_waves(z).map(|[plus, minus]| -(plus + minus) / 2);
    let (one, two, square) = (sheet.number(1), sheet.number(2), -z.square() / 4);
    let series = || euler_gamma(sheet) + z.log() + square * pfq(&[one, one], &[two, two, sheet.fraction(3, 2)], square);
    let value = large(z).or_else(|| Some(large(-z)? + z.log() - (-z).log())).unwrap_or_else(series);
    value.real_if(z.is_positive())
}
