//! Lambert's function: a root of `w exp(w) = z` is found by Newton's method, then enclosed, and then shown to lie on
//! the branch that was asked for.

use crate::enclosure::Magnitude;
use crate::special::term::{Reach, Term};
use std::cmp::Ordering;

const MOST_NEWTON_STEPS: i64 = 60;

/// `2 (e z + 1)`. Near the branch point, W is `-1 + p - p^2/3 + …` for a root p of this.
fn from_branch_point(z: Term) -> Term {
    (z * z.sheet.number(1).exp() + 1) * 2
}

/// The sign of that root on this branch, if the branch meets the branch point on the side where z lies.
fn root_sign(z: Term, branch: Term) -> Option<i64> {
    match (branch.whole()?, z.im_sign()) {
        (0, _) => Some(1),
        (-1, Some(Ordering::Greater | Ordering::Equal)) | (1, Some(Ordering::Less)) => Some(-1),
        _ => None,
    }
}

/// Starting values for an exact z, the likeliest first.
fn guesses<'s>(z: Term<'s>, branch: Term<'s>) -> Vec<Term<'s>> {
    let (sheet, gap) = (z.sheet, from_branch_point(z));
    let log = z.log() + (branch * sheet.pi() * 2).times_i();
    let near = root_sign(z, branch).map(|sign| gap.midpoint().sqrt() * sign).map(|p| p - 1 - p.square() / 3);
    let first = match branch.whole() {
        _ if gap.size() < 1.0 && near.is_some() => near,
        Some(0) if z.size() < 0.5 => Some(z),
        Some(0) if z.size() < 4.0 && z.estimate().0 > -0.3 => Some((z + 1).log()),
        Some(-1) if z.is_real() && z.has_negative_re() && gap.has_positive_re() => {
            Some((-z).log() - (-(-z).log()).log())
        }
        _ => None,
    };
    [first, Some(log - log.log()), near, Some(log)].into_iter().flatten().map(Term::midpoint).collect()
}

fn newton<'s>(guess: Term<'s>, z: Term<'s>) -> Term<'s> {
    let sheet = z.sheet;
    let settled = -(sheet.precision() as i64) * 3 / 4;
    let [w, _] = sheet.iterate([guess; 2], |count, &[w, last_step]| {
        let has_settled = count > 0 && last_step.least() <= w.most().min((w + 1).most()).shifted(settled);
        (!has_settled && count < MOST_NEWTON_STEPS).then(|| {
            let step = (w - z * (-w).exp()) / (w + 1);
            [(w - step).midpoint(), step]
        })
    });
    w
}

/// A box that holds a root of `h(w) = w - z exp(-w)` for each z. If `|1 - h'/d| <= 1/2` on the disc of radius
/// `2 |h(w)/d|` about w, then `w - h(w)/d` maps that disc into itself and contracts it.
fn enclosed_root<'s>(w: Term<'s>, z: Term<'s>) -> Option<Term<'s>> {
    let slope = (w + 1).midpoint();
    let radius = ((w - z * (-w).exp()) / slope).most().shifted(1);
    let root = w + Reach::of(&[w, z]).ok()?.remainder(radius);
    ((1 - (1 + z * (-root).exp()) / slope).most() <= Magnitude::power_of_two(-1)).then_some(root)
}

/// `W + log W = log z + 2 pi I k` on the branch k, but for the real part of the branch -1 (Jeffrey, Hare and Corless,
/// *Unwinding the branches of the Lambert W function*, 1996). The principal branch is right of the curve
/// `x = -y cot y`, which for |y| <= 3/2 is left of `x = y^2/2 - 1`.
fn is_on_branch<'s>(w: Term<'s>, z: Term<'s>, branch: Term<'s>) -> bool {
    let height = w.im();
    if height.most().to_f64() < 1.49 && (w.re() + 1 - height.square() / 2).has_positive_re() {
        return branch.is(0);
    }
    if w.is_real() {
        return branch.is(-1) && (w + 1).has_negative_re();
    }
    (w + w.log() - z.log() - (branch * w.sheet.pi() * 2).times_i()).most() < Magnitude::from(3)
}

fn at_point<'s>(z: Term<'s>, branch: Term<'s>) -> Term<'s> {
    let (sheet, gap) = (z.sheet, from_branch_point(z));
    if gap.least().is_zero() && gap.size() < 0.2 && root_sign(z, branch).is_some() {
        // No coefficient of the series in p exceeds 1 (Corless and others, *On the Lambert W function*, 1996, 4.22).
        let Ok(reach) = Reach::of(&[z]) else { return sheet.too_wide() };
        return reach.complex_if(true).remainder(gap.sqrt().most().shifted(1)) - 1;
    }
    let middle = z.midpoint();
    let mut found = guesses(middle, branch).into_iter().filter_map(|guess| enclosed_root(newton(guess, middle), z));
    found.find(|&root| is_on_branch(root, z, branch)).unwrap_or_else(|| sheet.too_wide())
}

/// `W(z) - w` for a series z, where w is the value at its centre. It is the d with
/// `(w + d) exp(d) - w = (z - centre) exp(-w)`, and each Newton step doubles the terms that are right.
fn beyond_centre<'s>(w: Term<'s>, z: Term<'s>) -> Term<'s> {
    let (sheet, zero) = (z.sheet, z.sheet.number(0));
    let target = z.with_centre(zero) * (-w).exp();
    let degree = Reach::of(&[z]).map_or(0, |reach| reach.degree());
    let [offset] = sheet.repeat(0..i64::from((degree + 1).ilog2()) + 1, [zero], |_, &[d]| {
        let growth = d.exp();
        [d - (w * (growth - 1) + d * growth - target) / ((w + 1 + d) * growth)]
    });
    offset
}

pub fn lambert_w<'s>(z: Term<'s>, branch: Term<'s>) -> Term<'s> {
    let sheet = z.sheet;
    if !branch.is_whole() {
        return if branch.may_be_whole() { sheet.too_wide() } else { sheet.undefined("a branch is a whole number") };
    }
    if z.is(0) {
        return if branch.is(0) { z } else { sheet.undefined("this branch has a logarithmic singularity at 0") };
    }
    if !z.is_series() {
        return at_point(z, branch);
    }
    let end_of_cut = if branch.is(0) { from_branch_point(z.centre()) } else { z };
    let is_analytic = end_of_cut.has_positive_re() || z.im_sign().is_some_and(Ordering::is_ne) || z.stays_real();
    let w = lambert_w(z.centre(), branch);
    if is_analytic { w + beyond_centre(w, z) } else { sheet.out_of_reach() }
}

pub fn principal_lambert_w(z: Term) -> Term {
    lambert_w(z, z.sheet.number(0))
}
