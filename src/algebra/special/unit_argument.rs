//! `pFq` with p = q + 1 at z = 1, where its terms fall only like a power of the index.
//!
//! Let the terms `t(k)` have the ratio `P(k)/Q(k)`, and let `f_j(k) = 1/(k (k + 1) … (k + j - 1))`. The sequence
//! `t(k) Q(k - 1) f_j(k)` falls from k to k + 1 by `t(k) R_j(k) f_(j+1)(k)`, where `R_j = (k + j) Q(k - 1) - k P(k)`
//! has degree p and the leading coefficient `excess + j + 1 - p`. So a tail whose terms are `t(k) E(k) f_j(k)`, with E
//! of degree below p, telescopes but for one of the same form with j + 1 for j. The first has `E f_(p-1) = 1`.

use super::continuation::{monic, times_linear};
use super::summation::Hypergeometric;
use super::term::{Reach, Term};
use crate::Answer;
use crate::enclosure::Magnitude;

fn value_at<'s>(polynomial: &[Term<'s>], point: i64) -> Term<'s> {
    polynomial.iter().rev().fold(polynomial[0].sheet.number(0), |sum, &coefficient| sum * point + coefficient)
}

/// For an `excess` of the lower parameters over the upper ones that has a positive real part.
pub(super) fn sum_at_one<'s>(upper: &[Term<'s>], lower: &[Term<'s>], excess: Term<'s>) -> Answer<Term<'s>> {
    let (sheet, degree) = (excess.sheet, upper.len() as i64);
    let (one, reach) = (sheet.number(1), Reach::of(&[upper, lower].concat())?);
    let lower = [lower, &[one]].concat();
    // From k = 2|b| on, |t(k + 1)/t(k)| is at most exp(2 sum |a - b|/k), and the bound on E grows by exp(p/k) at most.
    // For j <= k, f_j falls by exp(-(j - 2)/(2k)) more than k/(k + 2) does. So with this j the terms of the last tail
    // fall at least like k/(k + 2), and sum to at most start + 1 times the first.
    let (mut spread, mut widest) = (Magnitude::from(degree as u64), Magnitude::ZERO);
    for (&a, &b) in upper.iter().zip(&lower) {
        (spread, widest) = (spread + reach.most(a - b)?.shifted(1), widest.max(reach.most(b)?));
    }
    if spread.max(widest) > Magnitude::power_of_two(30) {
        return Ok(sheet.out_of_reach());
    }
    let last = 2 * spread.to_f64() as i64 + 6 + reach.bits() * 2 / 5;
    let start = 2 * (last + widest.to_f64() as i64);
    let [sum, next] = Hypergeometric { upper, lower: &lower, z: one }.partial_sum(start);
    let enclosed = |polynomial: Vec<Term<'s>>| polynomial.into_iter().map(Term::enclosed).collect::<Vec<_>>();
    let above = enclosed(monic(one, upper.iter().copied().chain([sheet.number(0)])));
    let below = enclosed(monic(one, lower.iter().map(|&b| b - 1)));
    // The coefficients of E f_j(start), then the sum of all that has telescoped.
    let first = sheet.number(start).rising(degree - 1);
    let mut state: Vec<_> = monic(one, (0..degree - 1).map(|j| sheet.number(j))).iter().map(|&e| e / first).collect();
    state.push(sheet.number(0));
    let state = sheet.repeat(degree - 1..last, enclosed(state), |j, state| {
        let (&telescoped, rest) = state.split_last().expect("the state ends with the sum");
        let multiple = rest[rest.len() - 1] / (excess + (j + 1 - degree));
        let (raised, fall) = (times_linear(rest, sheet.number(j)), times_linear(&below, sheet.number(j)));
        let rest = (0..rest.len()).map(|power| (raised[power] - multiple * (fall[power] - above[power])) / (start + j));
        rest.chain([telescoped + multiple]).collect()
    });
    let (&telescoped, rest) = state.split_last().expect("the state ends with the sum");
    telescoped.value()?;
    let mut bound = Magnitude::ZERO;
    for &coefficient in rest.iter().rev() {
        bound = bound * Magnitude::from(start as u64) + reach.most(coefficient)?;
    }
    Ok(sum + next * (value_at(&below, start) * telescoped + reach.remainder(bound * Magnitude::from(start as u64 + 1))))
}
