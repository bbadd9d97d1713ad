//! The gamma function, its reciprocal and its logarithm, and the beta function.

use crate::special::euler_maclaurin::{correction, least_argument};
use crate::special::tables::{Kept, kept};
use crate::special::term::{Reach, Sheet, Term};
use crate::{Number, kernel};
use std::cmp::Ordering;

/// Factorials are exact up to this argument.
const MOST_EXACT_FACTORIAL: i64 = 100_000;
/// A fraction is reached from a kept value between 0 and 1 if its denominator and its size are within these.
const MOST_KEPT_DENOMINATOR: i64 = 24;
const MOST_KEPT_STEPS: i64 = 100;
/// Left of this, a reflection is quicker than the steps to the right.
const REFLECTION_LINE: f64 = -8.0;

pub(super) const POLE: &str = "the gamma function has a pole there";

pub(super) fn factorial<'s>(sheet: &'s Sheet<'s>, n: i64) -> Term<'s> {
    if n > MOST_EXACT_FACTORIAL {
        return gamma(sheet.number(n + 1));
    }
    sheet.write(sheet.with_work(|work| kernel::product(1, n as u64 + 1, &|k| k.into(), work)).map(Number::from))
}

/// `finish(log_gamma(z + steps), steps)`, for as many steps as Stirling's series needs.
fn by_stirling<'s>(z: Term<'s>, finish: impl FnOnce(Term<'s>, i64) -> Term<'s>) -> Term<'s> {
    let sheet = z.sheet;
    let reach = match Reach::of(&[z]) {
        Ok(reach) => reach,
        Err(failure) => return sheet.write(Err(failure)),
    };
    let (bits, (re, im)) = (reach.bits(), z.estimate());
    let steps = (least_argument(0.0, bits) - re).max(0.0).ceil() as i64;
    // The factors of the steps turn their product, and each turn widens its box.
    let turning = (steps as f64 / 2.0).min(2.0 * im.abs());
    sheet.with_more_bits(10.0 + turning, || {
        let x = (z + steps).enclosed();
        let constant = kept(sheet, Kept::HalfLogOfPiTimes, (2, 1), |x| (x * x.sheet.pi()).log() / 2);
        let main = (x - sheet.fraction(1, 2)) * x.log() - x + constant;
        finish(main + correction(sheet.number(0), x, &reach, bits), steps)
    })
}

/// `z (z + 1) … (z + steps - 1)` as an enclosure. The factors are paired from both ends, which halves the products.
fn steps_product(z: Term, steps: i64) -> Term {
    if z.estimate().0 < 1.0 && steps > 0 {
        // A factor near 0 is formed before it is rounded.
        let near = ((2.0 - z.estimate().0) as i64).min(steps);
        return z.sheet.product(0..near, |k| (z + k).enclosed()) * steps_product(z + near, steps - near);
    }
    let ends = z.enclosed() * (z + (steps - 1)).enclosed();
    let pairs = z.sheet.product(0..steps / 2, |k| ends + k * (steps - 1 - k));
    if steps % 2 == 1 { pairs * (z + steps / 2) } else { pairs }
}

fn gamma_by_stirling(z: Term) -> Term {
    by_stirling(z, |log, steps| log.exp() / steps_product(z, steps))
}

/// The value at a whole or simple fractional z that is no pole.
fn gamma_of_fraction(z: Term) -> Option<Term> {
    if let Some(n) = z.whole() {
        return (1..=MOST_EXACT_FACTORIAL + 1).contains(&n).then(|| factorial(z.sheet, n - 1));
    }
    let (numerator, denominator) = z.word_fraction().filter(|fraction| fraction.1 <= MOST_KEPT_DENOMINATOR)?;
    let (steps, rest) = (numerator.div_euclid(denominator), numerator.rem_euclid(denominator));
    (rest != 0 && steps.abs() <= MOST_KEPT_STEPS).then(|| {
        let base = kept(z.sheet, Kept::Gamma, (rest, denominator), gamma_by_stirling);
        if steps >= 0 { base * (z - steps).rising(steps) } else { base / z.rising(-steps) }
    })
}

/// Whether to go by `gamma(z) gamma(1 - z) = pi/sin(pi z)`. Beside a pole that keeps the residue exact.
fn is_reflected(z: Term) -> bool {
    z.estimate().0 < REFLECTION_LINE || z.centre().is_nonpositive_whole()
}

pub fn gamma(z: Term) -> Term {
    if z.is_nonpositive_whole() {
        return z.sheet.undefined(POLE);
    }
    gamma_of_fraction(z).unwrap_or_else(|| match z.centre() {
        _ if is_reflected(z) => z.sheet.pi() / (z.sin_pi() * gamma(1 - z)),
        centre if z.is_series() && centre.is_whole() => gamma_by_stirling(z).with_centre(gamma(centre)),
        _ => gamma_by_stirling(z),
    })
}

pub fn gamma_reciprocal(z: Term) -> Term {
    match gamma_of_fraction(z) {
        _ if z.is_nonpositive_whole() => z.sheet.number(0),
        Some(value) => 1 / value,
        None if is_reflected(z) => z.sin_pi() * gamma(1 - z) / z.sheet.pi(),
        None if z.centre().is_whole() => 1 / gamma(z),
        None => by_stirling(z, |log, steps| (-log).exp() * steps_product(z, steps)),
    }
}

/// The sum of the principal logarithms of `z`, `z + 1` and so on.
fn steps_log(z: Term, steps: i64) -> Term {
    let sheet = z.sheet;
    if z.is_positive() {
        return steps_product(z, steps).log();
    }
    // A rough sum settles the branch, and one logarithm of a number near 1 then gives the digits.
    let rough = sheet.at_precision(64, || sheet.sum(0..steps, |k| (z + k).log()));
    let middle = rough.centre().midpoint();
    if (rough.centre() - middle).most().to_f64() < 0.5 {
        middle + (steps_product(z, steps) * (-middle).exp()).log()
    } else {
        rough
    }
}

pub fn log_gamma(z: Term) -> Term {
    let sheet = z.sheet;
    if z.is_nonpositive_whole() {
        return sheet.undefined(POLE);
    }
    if z.is(1) || z.is(2) {
        return sheet.number(0);
    }
    if z.estimate().0 >= REFLECTION_LINE {
        return by_stirling(z, |log, steps| log - steps_log(z, steps));
    }
    // The logarithm of the reflection formula, with sin(pi z) written so that no branch is crossed in one half-plane.
    let side = match z.im_sign() {
        Some(Ordering::Greater) => 1,
        Some(Ordering::Equal) if z.stays_real() => 1,
        Some(Ordering::Less) => -1,
        _ => return sheet.too_wide(),
    };
    let turned = (z - sheet.fraction(1, 2)) * side;
    let log_sine = (1 + (turned * 2).exp_pi_i()).log() - (turned * sheet.pi()).times_i();
    (sheet.pi() * 2).log() - log_sine - log_gamma(1 - z)
}

pub fn beta<'s>(a: Term<'s>, b: Term<'s>) -> Term<'s> {
    let sheet = a.sheet;
    for (x, y) in [(a, b), (b, a)] {
        // At a whole y it is a rational function of x, which has only y of the poles.
        let is_plain = |&n: &i64| n > 0 && x.whole().is_none_or(|m| m <= 0 || n <= m);
        if let Some(n) = y.whole().filter(is_plain).filter(|&n| n <= 2_000 || x.is_nonpositive_whole()) {
            let is_pole = x.is_nonpositive_whole() && (x + n).has_positive_re();
            return if is_pole { sheet.undefined(POLE) } else { factorial(sheet, n - 1) / x.rising(n) };
        }
    }
    for (x, y) in [(a, b), (b, a)] {
        if x.is_nonpositive_whole() {
            let may_cancel = y.may_be_whole() || y.is_whole() && y.has_positive_re();
            return if may_cancel { sheet.too_wide() } else { sheet.undefined(POLE) };
        }
    }
    gamma(a) * gamma(b) * gamma_reciprocal(a + b)
}
