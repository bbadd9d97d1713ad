//! The polylogarithm.

use super::gamma::{factorial, gamma};
use super::zeta::{hurwitz_zeta, inverse_powers, zeta};
use crate::Answer;
use crate::enclosure::Magnitude;
use crate::special::term::{Reach, Term};

const LEAST_EXACT_ORDER: i64 = -200;

const SINGULAR: &str = "the polylogarithm is singular at 1";

/// The sum of `z^k/k^s`. From the index n on, the ratio of its terms is at most `|z| (1 + 1/n)^max(0, -Re s)`.
fn summed<'s>(s: Term<'s>, z: Term<'s>) -> Answer<Term<'s>> {
    let (sheet, reach) = (z.sheet, Reach::of(&[s, z])?);
    let (order, size) = (reach.range(s)?, reach.most(z)?);
    let growth = if order.re.is_nonnegative() { Magnitude::ZERO } else { order.re.magnitude() };
    let (rate, rise) = (-size.log2(), growth.to_f64());
    // Enough that z^n n^rise is small, since log2(n) stays below 24.
    let count = ((reach.bits() as f64 + 24.0 * rise) / rate).max(3.0 * rise) + 2.0;
    if !(0.0..1e5).contains(&count) {
        return Ok(sheet.out_of_reach());
    }
    let count = count as i64;
    let factor = (size * (growth / Magnitude::from_u64_down(count as u64)).exp()).geometric();
    let turning = if z.is_real() { 0.0 } else { count as f64 * (0.5 - rate).max(0.0) };
    Ok(sheet.with_more_bits(turning + rise * Magnitude::from(count as u64).log2(), || {
        let (z, powers) = (z.enclosed(), if s.is_whole() { Vec::new() } else { inverse_powers(s, count) });
        let weight = |k: i64| powers.get(k as usize - 1).copied().unwrap_or_else(|| sheet.number(k).pow(-s));
        let tail = weight(count) * reach.remainder(factor);
        sheet.repeat(1..count, [tail], |step, &[sum]| [sum * z + weight(count - step)])[0] * z
    }))
}

/// By Jonquière's formula (DLMF 25.13.2 with 25.11.1), in its limit where s is whole.
fn by_hurwitz<'s>(s: Term<'s>, z: Term<'s>) -> Term<'s> {
    let (sheet, turn) = (z.sheet, (z.sheet.pi() * 2).times_i());
    // The first form has no cut between 0 and 1. The second has none on the negative axis.
    let a = match z.has_positive_re() && z.most() < Magnitude::ONE {
        true => z.log() / turn,
        false => sheet.fraction(1, 2) + (-z).log() / turn,
    };
    let sum = |v: Term<'s>| (v / 2).exp_pi_i() * hurwitz_zeta(v, a) + (-v / 2).exp_pi_i() * hurwitz_zeta(v, 1 - a);
    let scale = (sheet.pi() * 2).pow(s - 1);
    match s.whole() {
        // The sum vanishes at the pole of gamma(1 - s), whose residue is known.
        Some(n @ 1..) => {
            (scale * sheet.coefficient(1, |step| sum(1 - s + step)) / factorial(sheet, n - 1)).signed(n - 1)
        }
        _ => gamma(1 - s) * scale * sum(1 - s),
    }
}

pub fn polylog<'s>(s: Term<'s>, z: Term<'s>) -> Term<'s> {
    let sheet = z.sheet;
    if z.is(1) {
        return match (s - 1).re_sign() {
            Some(sign) if sign.is_gt() => zeta(s),
            Some(_) if !s.is_series() => sheet.undefined(SINGULAR),
            _ => sheet.too_wide(),
        };
    }
    let size = z.size();
    match s.whole() {
        _ if z.is(0) => z,
        Some(1) => -(1 - z).log(),
        // The derivatives of z/(1 - z) with respect to log z.
        Some(n @ LEAST_EXACT_ORDER..=0) => {
            factorial(sheet, -n) * sheet.coefficient(-n, |step| 1 / (1 - z * step.exp()) - 1)
        }
        _ if z.centre().is(1) => sheet.out_of_reach(),
        whole if size < if whole.is_some() { 0.8 } else { 0.6 } => {
            summed(s, z).unwrap_or_else(|failure| sheet.write(Err(failure)))
        }
        _ => by_hurwitz(s, z).real_if(s.is_real() && (1 - z).is_positive()),
    }
}
