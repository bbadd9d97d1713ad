//! Jacobi's theta functions, and Dedekind's eta function as one of them.

use crate::Answer;
use crate::enclosure::Magnitude;
use crate::special::term::{Reach, Term};
use std::cell::Cell;
use std::cmp::Ordering;

/// The whole number that is about nearest to the real part.
fn nearest(x: Term) -> Term {
    (x.centre() + x.sheet.fraction(1, 2)).map(|x, work| Ok(x.enclose(work)?.re.floor_of_middle(work)?.into()))
}

/// `ratio + ratio^2 step + ratio^3 step^3 + …`. For `|step| <= 1` the ratios of its terms only fall.
fn one_side<'s>(ratio: Term<'s>, step: Term<'s>) -> Answer<Term<'s>> {
    let (sheet, reach) = (ratio.sheet, Reach::of(&[ratio, step])?);
    let (mut most_ratio, most_step) = (reach.most(ratio)?, reach.most(step)?);
    if most_step > Magnitude::from_f64(0.9) || most_ratio > Magnitude::power_of_two(64) {
        return Ok(sheet.too_wide());
    }
    let (mut count, mut most_term) = (0, most_ratio);
    loop {
        most_ratio *= most_step;
        if most_term * most_ratio.geometric() <= Magnitude::power_of_two(-reach.bits()) {
            break;
        }
        (count, most_term) = (count + 1, most_term * most_ratio);
    }
    let [sum, next, _] = sheet.repeat(0..count, [sheet.number(0), ratio, ratio], |_, &[sum, term, ratio]| {
        let ratio = ratio * step;
        [sum + term, term * ratio, ratio]
    });
    Ok(sum + next * reach.remainder(most_ratio.geometric()))
}

/// The sum of `exp(pi I (phase + n^2 tau + 2 n z))` over the n that differ from `offset` by whole numbers.
fn lattice_sum<'s>(offset: Term<'s>, z: Term<'s>, tau: Term<'s>, phase: Term<'s>) -> Term<'s> {
    let sheet = z.sheet;
    // From the largest term outwards.
    let n = nearest(-z.centre().im() / tau.centre().im() - offset) + offset;
    let ratio =
        |x: Term<'s>| if x.estimate().1 > 1e11 { (x * sheet.pi()).times_i().exp_or_bound() } else { x.exp_pi_i() };
    let (slope, step) = ((z + n * tau) * 2, ratio(tau * 2));
    let side = |slope: Term<'s>| one_side(ratio(tau + slope), step).unwrap_or_else(|failure| sheet.write(Err(failure)));
    (phase + n * (n * tau + z * 2)).exp_pi_i() * (1 + side(slope) + side(-slope))
}

/// `exp(pi I phase)` times theta function number `index`. Tau is first moved high above the real line, by DLMF 20.7.26
/// to 20.7.33.
fn reduced<'s>(index: i64, z: Term<'s>, tau: Term<'s>, phase: Term<'s>) -> Term<'s> {
    let (sheet, index) = (z.sheet, Cell::new(index));
    let [z, tau, phase, scale] = sheet.iterate([z, tau, phase, sheet.number(1)], |_, &[z, tau, phase, scale]| {
        let shift = nearest(tau);
        if shift.has_failed() {
            return Some([shift; 4]);
        }
        if !shift.is(0) && tau.estimate().0.abs() > 0.51 {
            if index.get() > 2 && !(shift / 2).is_whole() {
                index.set(7 - index.get());
            }
            return Some([z, tau - shift, if index.get() <= 2 { phase + shift / 4 } else { phase }, scale]);
        }
        (tau.size() < 0.95).then(|| {
            let turn = if index.get() == 1 { sheet.fraction(-1, 2) } else { sheet.number(0) };
            index.set([1, 4, 3, 2][index.get() as usize - 1]);
            [-z / tau, -1 / tau, phase + turn - z.square() / tau, scale / (-tau.times_i()).enclosed().sqrt()]
        })
    });
    let (zero, half) = (sheet.number(0), sheet.fraction(1, 2));
    scale
        * match index.get() {
            1 => -lattice_sum(half, z + half, tau, phase),
            2 => lattice_sum(half, z, tau, phase),
            3 => lattice_sum(zero, z, tau, phase),
            _ => lattice_sum(zero, z + half, tau, phase),
        }
}

/// `value()`, if tau is in the upper half-plane.
fn above_axis<'s>(tau: Term<'s>, value: impl FnOnce() -> Term<'s>) -> Term<'s> {
    match tau.im_sign() {
        Some(Ordering::Greater) => value(),
        Some(Ordering::Equal) if tau.is_series() => tau.sheet.out_of_reach(),
        Some(_) => tau.sheet.undefined("tau must have a positive imaginary part"),
        None => tau.sheet.too_wide(),
    }
}

/// Whether tau is a whole multiple of `period` plus an imaginary number.
fn is_upright(tau: Term, period: i64) -> bool {
    let real = tau.centre().re();
    (real / period).is_whole() && (tau - real).times_i().is_real()
}

pub fn jacobi_theta<'s>(index: Term<'s>, z: Term<'s>, tau: Term<'s>) -> Term<'s> {
    let sheet = z.sheet;
    let index = match index.whole() {
        Some(index @ 1..=4) => index,
        _ if index.may_be_whole() => return sheet.too_wide(),
        _ => return sheet.undefined("the theta functions are numbered from 1 to 4"),
    };
    above_axis(tau, || {
        // Theta 1 vanishes at the lattice points, and the others half a period away.
        let from_zero = z - (sheet.number([0, 1, 1, 0][index as usize - 1]) + tau * i64::from(index > 2)) / 2;
        let rows = from_zero.centre().im() / tau.centre().im();
        if rows.is_whole() && (from_zero - rows * tau).is_whole() {
            return sheet.number(0);
        }
        let is_real =
            is_upright(tau, if index > 2 { 1 } else { 4 }) && (z.is_real() || index > 1 && z.times_i().is_real());
        reduced(index, z, tau, sheet.number(0)).real_if(is_real)
    })
}

/// By Euler's pentagonal number theorem.
pub fn dedekind_eta(tau: Term) -> Term {
    above_axis(tau, || reduced(3, (tau + 1) / 2, tau * 3, tau / 12).real_if(is_upright(tau, 12)))
}
