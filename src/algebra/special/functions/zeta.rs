//! The zeta functions of Riemann and Hurwitz, and the polygamma functions and harmonic numbers that are made of them.

use super::gamma::{POLE, factorial, gamma, gamma_reciprocal};
use super::is_singular_power;
use crate::Number;
use crate::bernoulli::{appell, bernoulli_number};
use crate::enclosure::{ComplexBall, Magnitude, RealBall};
use crate::special::euler_maclaurin::{correction, least_argument};
use crate::special::tables::{Kept, kept};
use crate::special::term::{Reach, Sheet, Term};

/// Up to these, values at whole numbers are exact or kept.
const MOST_EXACT_ORDER: i64 = 1_000;
const MOST_KEPT_ORDER: i64 = 200;
const MOST_KEPT_LOGARITHM: i64 = 2_000;
const MOST_EXACT_HARMONIC_BITS: i64 = 200_000;
/// How many powers to hold at once, so that each later one is a product of two.
const MOST_SIEVED: i64 = 30_000;
/// Left of these, a reflection is quicker than the sum.
const RIEMANN_REFLECTION_LINE: f64 = -10.0;
const HURWITZ_REFLECTION_LINE: f64 = -500.0;

const ZETA_POLE: &str = "the zeta function has a pole there";

pub(super) fn euler_gamma<'s>(sheet: &'s Sheet<'s>) -> Term<'s> {
    sheet.write(sheet.with_work(RealBall::euler_gamma).map(|value| ComplexBall::from(value).into()))
}

/// `k^-s` for k from 1 to `count`.
pub(super) fn inverse_powers(s: Term, count: i64) -> Vec<Term> {
    let (sheet, whole, negated) = (s.sheet, s.whole(), -s.enclosed());
    let mut powers = vec![sheet.number(1)];
    for k in 2..=count {
        let factor = (2..).take_while(|factor| factor * factor <= k).find(|factor| k % factor == 0);
        powers.push(match (factor, whole) {
            (Some(factor), _) => powers[factor as usize - 1] * powers[(k / factor) as usize - 1],
            (None, Some(s)) => sheet.number(k).enclosed().powi(-s),
            (None, None) if k <= MOST_KEPT_LOGARITHM => (kept(sheet, Kept::Log, (k, 1), |k| k.log()) * negated).exp(),
            (None, None) => sheet.number(k).pow(negated),
        });
    }
    powers
}

/// `zeta(s, a)` by Euler–Maclaurin summation. At s = 1 it is what is left without the pole, `-digamma(a)`.
fn summed<'s>(s: Term<'s>, a: Term<'s>) -> Term<'s> {
    let sheet = s.sheet;
    let reach = match Reach::of(&[s, a]) {
        Ok(reach) => reach,
        Err(failure) => return sheet.write(Err(failure)),
    };
    let ((sigma, tau), (alpha, beta)) = (s.estimate(), a.estimate());
    let log2 = |x: f64| Magnitude::from_f64(x.clamp(1.0, 1e300)).log2();
    let bits = reach.bits().saturating_add((log2(s.size()) + 2.3 * tau.abs().min(4.0 * beta.abs())) as i64);
    let mut far = least_argument(s.size(), bits);
    if sigma > bits as f64 / 4.0 && alpha > 0.0 {
        // The terms fall so fast that the first few are enough.
        let doublings = ((bits as f64 + 2.0 * log2(s.size())) / sigma).ceil().min(8.0);
        far = far.min(a.size().max(1.0) * f64::from(1 << doublings as u32));
    }
    let count = (far - alpha).clamp(0.0, 1e15).ceil() as i64;
    // The bits by which the last term exceeds the sum, or falls short of it.
    let cancelled = if sigma < 1.0 { (1.0 - sigma) * log2(far) } else { 0.0 };
    let spared = if sigma > 1.0 && alpha > 0.0 { sigma * (log2(far) - log2(a.size()) - 0.01).max(0.0) } else { 0.0 };
    let (bits, slack) = (bits.saturating_add(cancelled as i64), spared.min(1e9) as i64);
    let count = if cancelled > 0.0 { (least_argument(s.size(), bits) - alpha).clamp(0.0, 1e15) as i64 } else { count };
    sheet.with_more_bits(cancelled + log2(count as f64), || {
        let negated = -s;
        let sieved = if a.is(1) && count < 1 << 40 { count.min(MOST_SIEVED) } else { 0 };
        let rest = sheet.sum(sieved..count, |k| (a + k).enclosed().pow(negated));
        if rest.has_failed() {
            return rest;
        }
        let head = inverse_powers(s, sieved).into_iter().take(sieved as usize).fold(rest, |sum, power| sum + power);
        let x = (a + count).enclosed();
        let power = x.pow(negated);
        let integral = match s.centre() {
            _ if s.is(1) => -x.log(),
            // This keeps the residue exact.
            centre if centre.is(1) => x.pow(1 - s) / (s - 1),
            _ => power * x / (s - 1),
        };
        head + integral + power * (sheet.fraction(1, 2) + s * correction(s, x, &reach, bits - slack))
    })
}

/// As `summed`, but it does not walk all the way from far on the left if s is whole.
fn summed_or_reflected<'s>(s: Term<'s>, a: Term<'s>) -> Term<'s> {
    let sheet = s.sheet;
    let Some(order @ 1..=MOST_EXACT_ORDER) = s.whole().filter(|_| a.estimate().0 < HURWITZ_REFLECTION_LINE) else {
        return summed(s, a);
    };
    // The sum of (a + k)^-s over all whole k is a derivative of pi cot(pi a).
    let both_ways = sheet.coefficient(order - 1, |step| sheet.pi() * (a + step).cos_pi() / (a + step).sin_pi());
    (both_ways + summed(s, 1 - a)).signed(order - 1)
}

pub fn zeta(s: Term) -> Term {
    let sheet = s.sheet;
    match s.whole() {
        Some(1) => sheet.undefined(ZETA_POLE),
        Some(n) if n < 0 && n % 2 == 0 => sheet.number(0),
        Some(n) if (-MOST_EXACT_ORDER..=0).contains(&n) => hurwitz_zeta(s, sheet.number(1)),
        Some(n @ 2..=MOST_KEPT_ORDER) if n % 2 == 0 => {
            let bernoulli = sheet.write(sheet.with_work(|work| bernoulli_number(n as u64, work)).map(Number::from));
            let power = (sheet.pi() * 2).map(|number, work| number.pow_integer(&n.into(), work));
            (bernoulli / (factorial(sheet, n) * 2)).signed(n / 2 + 1) * power
        }
        Some(n @ 2..=MOST_KEPT_ORDER) => kept(sheet, Kept::Zeta, (n, 1), |s| summed(s, s.sheet.number(1))),
        _ if s.estimate().0 < RIEMANN_REFLECTION_LINE => {
            (sheet.pi() * 2).pow(s) / sheet.pi() * (s / 2).sin_pi() * gamma(1 - s) * zeta(1 - s)
        }
        _ => summed(s, sheet.number(1)),
    }
}

pub fn hurwitz_zeta<'s>(s: Term<'s>, a: Term<'s>) -> Term<'s> {
    let sheet = s.sheet;
    match s.whole() {
        Some(1) => sheet.undefined(ZETA_POLE),
        Some(n) if (-MOST_EXACT_ORDER..=0).contains(&n) => {
            a.map(|a, work| appell((1 - n) as u64, a, bernoulli_number, work)) / (n - 1)
        }
        _ if a.is(1) => zeta(s),
        _ if a.is_nonpositive_whole() && is_singular_power(-s) => sheet.undefined(ZETA_POLE),
        _ => summed_or_reflected(s, a),
    }
}

pub fn digamma(z: Term) -> Term {
    if z.is_nonpositive_whole() {
        return z.sheet.undefined(POLE);
    }
    -summed_or_reflected(z.sheet.number(1), z)
}

pub fn polygamma<'s>(order: Term<'s>, z: Term<'s>) -> Term<'s> {
    let sheet = z.sheet;
    match order.whole() {
        Some(0) => digamma(z),
        Some(1..) if z.is_nonpositive_whole() => sheet.undefined(POLE),
        Some(m @ 1..) => (factorial(sheet, m) * hurwitz_zeta(order + 1, z)).signed(m + 1),
        // Espinosa and Moll, *A generalized polygamma function* (2004).
        _ => {
            let scale = gamma_reciprocal(-order);
            let weights = [(euler_gamma(sheet) + digamma(-order)) * scale, scale];
            sheet.value_and_slope(weights, |step| hurwitz_zeta(order + 1 + step, z))
        }
    }
}

/// The sum of `k^-r` for k from `from` to just before `to`, by halves so that the fractions stay balanced.
fn power_sum<'s>(sheet: &'s Sheet<'s>, from: i64, to: i64, r: i64) -> Term<'s> {
    match (to - from) / 2 {
        0 if from == to => sheet.number(0),
        0 => sheet.number(from).map(|k, work| k.pow_integer(&(-r).into(), work)),
        half => power_sum(sheet, from, from + half, r) + power_sum(sheet, from + half, to, r),
    }
}

/// `zeta(r) - zeta(r, x + 1)`.
pub fn harmonic<'s>(x: Term<'s>, r: Term<'s>) -> Term<'s> {
    let sheet = x.sheet;
    match (x.whole(), r.whole()) {
        (Some(n @ 0..=1), _) => sheet.number(n),
        (Some(n @ 2..), Some(r @ 1..)) if n.saturating_mul(r) <= MOST_EXACT_HARMONIC_BITS => {
            power_sum(sheet, 1, n + 1, r)
        }
        (Some(n @ 2..=100), None) => inverse_powers(r, n).into_iter().fold(sheet.number(0), |sum, power| sum + power),
        _ if (x + 1).is_nonpositive_whole() && r.has_positive_re() => sheet.undefined(ZETA_POLE),
        (_, Some(1)) => digamma(x + 1) + euler_gamma(sheet),
        _ => zeta(r) - hurwitz_zeta(r, x + 1),
    }
}
