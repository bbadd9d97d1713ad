//! The generalised hypergeometric function: which method serves where.

use super::confluent::{hypergeometric_0f1, hypergeometric_1f1};
use super::gamma::{gamma, gamma_reciprocal};
use crate::Failure;
use crate::special::continuation::continued;
use crate::special::summation::{Hypergeometric, pfq};
use crate::special::term::Term;
use crate::special::unit_argument::sum_at_one;

/// A series with p = q + 1 is summed as it stands within this radius.
const SUMMED_RADIUS: f64 = 0.8;
/// The methods for a series that does not end keep a number for each pair of parameters.
const MOST_PARAMETERS: usize = 200;

pub fn hypergeometric<'s>(upper: &[Term<'s>], lower: &[Term<'s>], z: Term<'s>) -> Term<'s> {
    let sheet = z.sheet;
    let last = Hypergeometric { upper, lower, z }.last_index();
    if z.is(0) {
        return sheet.number(1);
    }
    if lower.iter().any(|&b| b.is_nonpositive_whole() && last.is_none_or(|last| (b + last).has_positive_re())) {
        let may_end = upper.iter().any(|a| a.may_be_whole() || a.is_nonpositive_whole() && a.whole().is_none());
        let may_be_zero = !z.is_series() && !z.is_exact() && z.least().is_zero();
        return if may_end || may_be_zero {
            sheet.too_wide()
        } else {
            sheet.undefined("a lower parameter gives a pole")
        };
    }
    if last.is_some() {
        return pfq(upper, lower, z);
    }
    if upper.len() + lower.len() > MOST_PARAMETERS {
        return sheet.write(Err(Failure::too_large("a hypergeometric series has more than 200 parameters")));
    }
    let (mut upper, mut lower) = (upper.to_vec(), lower.to_vec());
    upper.retain(|&a| lower.iter().position(|&b| (a - b).is(0)).map(|place| lower.remove(place)).is_none());
    match (&upper[..], &lower[..]) {
        _ if upper.len() > lower.len() + 1 => sheet.write(Err(Failure::undecided("the series diverges"))),
        _ if z.vanishes_at_centre() => pfq(&upper, &lower, z),
        ([], &[b]) => hypergeometric_0f1(b, z),
        (&[a], &[b]) => hypergeometric_1f1(a, b, z),
        _ if upper.len() <= lower.len() => pfq(&upper, &lower, z),
        _ if z.is(1) => at_one(&upper, &lower),
        (&[a], []) => (1 - z).pow(-a),
        _ if z.centre().is(1) => sheet.out_of_reach(),
        (&[a, b], &[c]) => gauss(a, b, c, z).real_if([a, b, c].iter().all(|x| x.is_real()) && (1 - z).is_positive()),
        _ if z.size() < SUMMED_RADIUS => pfq(&upper, &lower, z),
        _ => continued(&upper, &lower, z),
    }
}

fn at_one<'s>(upper: &[Term<'s>], lower: &[Term<'s>]) -> Term<'s> {
    let sheet = upper[0].sheet;
    let total = |list: &[Term<'s>]| list.iter().fold(sheet.number(0), |sum, &parameter| sum + parameter);
    let excess = total(lower) - total(upper);
    if !excess.has_positive_re() {
        let may_end = upper.iter().any(|a| a.may_be_whole() || a.centre().is_nonpositive_whole());
        let diverges = excess.has_nonpositive_re() && !excess.is_series() && !may_end;
        return if diverges { sheet.undefined("the series diverges at 1") } else { sheet.too_wide() };
    }
    match (upper, lower) {
        ([_], []) => sheet.number(0),
        // Gauss's sum, DLMF 15.4.20.
        (&[a, b], &[c]) => gamma(c) * gamma(excess) * gamma_reciprocal(c - a) * gamma_reciprocal(c - b),
        _ => sum_at_one(upper, lower, excess).unwrap_or_else(|failure| sheet.write(Err(failure))),
    }
}

/// 2F1, by whichever transformation gives the smallest argument. None does near `exp(±pi I/3)`, nor where a difference
/// of parameters is an enclosure of a whole number.
fn gauss<'s>(a: Term<'s>, b: Term<'s>, c: Term<'s>, z: Term<'s>) -> Term<'s> {
    let (size, to_one) = (z.size(), (1 - z).size());
    let pfaff = |method: fn(Term<'s>, Term<'s>, Term<'s>, Term<'s>) -> Term<'s>| {
        (1 - z).pow(-a) * method(a, c - b, c, z / (z - 1))
    };
    let direct = |a, b, c, z| pfq(&[a, b], &[c], z);
    // Euler's transformation, DLMF 15.8.1.
    if (c - a).is_nonpositive_whole() || (c - b).is_nonpositive_whole() {
        return (1 - z).pow(c - a - b) * direct(c - a, c - b, c, z);
    }
    if size.min(size / to_one) < 0.7 {
        return if to_one <= 1.0 || size < 0.3 { direct(a, b, c, z) } else { pfaff(direct) };
    }
    let transformed = match (to_one, 1.0 / size, 1.0 / to_one) {
        (near, far, _) if near < SUMMED_RADIUS && near <= far => about_one(a, b, c, z),
        // On the cut, Pfaff's transformation would change sides.
        (_, far, left) if left < SUMMED_RADIUS && left < far && (1 - z).has_positive_re() => pfaff(about_one),
        (_, far, _) if far < SUMMED_RADIUS => about_infinity(a, b, c, z),
        _ => z.sheet.too_wide(),
    };
    transformed.or_else(|| continued(&[a, b], &[c], z))
}

/// DLMF 15.10.21.
fn about_one<'s>(a: Term<'s>, b: Term<'s>, c: Term<'s>, z: Term<'s>) -> Term<'s> {
    let part = |a: Term<'s>, b: Term<'s>, c: Term<'s>| {
        let excess = c - a - b;
        gamma(excess) * gamma_reciprocal(c - a) * gamma_reciprocal(c - b) * pfq(&[a, b], &[1 - excess], 1 - z)
    };
    let both = |c: Term<'s>| part(a, b, c) + (1 - z).pow(c - a - b) * part(c - a, c - b, c);
    gamma(c) * z.sheet.limit_if_whole(c - a - b, |step| both(c + step))
}

/// DLMF 15.10.25.
fn about_infinity<'s>(a: Term<'s>, b: Term<'s>, c: Term<'s>, z: Term<'s>) -> Term<'s> {
    let part = |a: Term<'s>, b: Term<'s>| {
        let scale = gamma(b - a) * gamma_reciprocal(b) * gamma_reciprocal(c - a);
        scale * (-z).pow(-a) * pfq(&[a, a - c + 1], &[a - b + 1], 1 / z)
    };
    gamma(c) * z.sheet.limit_if_whole(b - a, |step| part(a, b + step) + part(b + step, a))
}
