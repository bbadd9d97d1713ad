//! The analytic continuation of `pFq` with p = q + 1, by Taylor steps along its differential equation.
//!
//! With `D = z d/dz`, let `prod (D + a) = D^p + sum alpha_j D^j` and `D prod (D + b - 1) = D^p + sum beta_j D^j`. The
//! vector y of the `(D/scale)^j F` for j < p satisfies `y' = (A/z + B/(1 - z)) y`. A has `scale` above its diagonal and
//! `-beta_j` in its last row, and B has only `alpha_j - beta_j` there. Both rows are times `scale^(j + 1 - p)`.

use super::summation::pfq;
use super::term::{Reach, Term};
use crate::Answer;
use crate::enclosure::{ComplexBall, Magnitude, RealBall};
use std::cmp::Ordering;

/// A step covers this many sixteenths of the way to the nearer singular point.
const STEP_SIXTEENTHS: u64 = 5;

/// The coefficients of the product of all `x + shift`, from the constant one.
pub(super) fn monic<'s>(one: Term<'s>, shifts: impl IntoIterator<Item = Term<'s>>) -> Vec<Term<'s>> {
    shifts.into_iter().fold(vec![one], |product, shift| times_linear(&product, shift))
}

/// A polynomial times `x + shift`.
pub(super) fn times_linear<'s>(polynomial: &[Term<'s>], shift: Term<'s>) -> Vec<Term<'s>> {
    let at = |power: usize| polynomial.get(power).copied().unwrap_or_else(|| shift.sheet.number(0));
    (0..=polynomial.len()).map(|power| at(power) * shift + at(power.wrapping_sub(1))).collect()
}

fn dot<'s>(row: &[Term<'s>], column: &[Term<'s>]) -> Term<'s> {
    row.iter().zip(column).skip(1).fold(row[0] * column[0], |sum, (&a, &b)| sum + a * b)
}

struct Equation<'s> {
    scale: i64,
    last_of_a: Vec<Term<'s>>,
    last_of_b: Vec<Term<'s>>,
    /// A bound on `|A| + |B|`, in the maximum norm.
    norm: Magnitude,
    reach: Reach<'s>,
}

impl<'s> Equation<'s> {
    fn new(upper: &[Term<'s>], lower: &[Term<'s>], z: Term<'s>) -> Answer<Self> {
        let (sheet, order) = (z.sheet, upper.len());
        let scale = upper.iter().chain(lower).map(|parameter| parameter.size()).fold(1.0, f64::max).min(1e15) as i64;
        let alpha = monic(sheet.number(1), upper.iter().copied());
        let beta = monic(sheet.number(1), lower.iter().map(|&b| b - 1).chain([sheet.number(0)]));
        let weighed =
            |j: usize, entry: Term<'s>| (entry * sheet.number(scale).powi(j as i64 + 1 - order as i64)).enclosed();
        let last_of_a: Vec<_> = (0..order).map(|j| weighed(j, -beta[j])).collect();
        let last_of_b: Vec<_> = (0..order).map(|j| weighed(j, alpha[j] - beta[j])).collect();
        let reach = Reach::of(&[upper, lower, &[z]].concat())?;
        let mut entries = last_of_a.iter().chain(&last_of_b);
        let norm = entries
            .try_fold(Magnitude::from(scale as u64), |norm, &entry| reach.most(entry).map(|size| norm + size))?;
        Ok(Self { scale, last_of_a, last_of_b, norm, reach })
    }

    /// Carries y from one point to another.
    ///
    /// Let `y_k` be the Taylor terms, and `u_k` and `v_k` those of `h y/z` and `h y/(1 - z)`, for the step h. Then
    /// `u_k = (y_k - u_(k-1)) h/z`, `v_k = (y_k + v_(k-1)) h/(1 - z)` and `(k + 1) y_(k+1) = A u_k + B v_k`. So the
    /// larger `w_k` of `|u_k|` and `|v_k|` is at most `rho (1 + norm/k) w_(k-1)`, where rho is the larger of the two
    /// factors, and the terms beyond `y_n` sum to at most `norm/n w_n / (1 - rho (1 + norm/n))`.
    fn step(&self, y: &[Term<'s>], from: Term<'s>, to: Term<'s>, is_real: bool) -> Answer<Vec<Term<'s>>> {
        let (sheet, order, reach) = (from.sheet, y.len(), &self.reach);
        let (towards_zero, towards_one) = ((to - from) / from, (to - from) / (1 - from));
        let rho = reach.most(towards_zero)?.max(reach.most(towards_one)?);
        if rho > Magnitude::from_f64(0.7) {
            return Ok(vec![sheet.too_wide(); order]);
        }
        let largest = |terms: &[Term]| {
            terms
                .iter()
                .map(|&term| reach.most(term).unwrap_or(Magnitude::INFINITY))
                .fold(Magnitude::ZERO, Magnitude::max)
        };
        let allowed = largest(y).shifted(-reach.bits());
        // The sums so far, then u and v.
        let times = |factor: Term<'s>| y.iter().map(move |&entry| entry * factor);
        let start: Vec<_> = y.iter().copied().chain(times(towards_zero)).chain(times(towards_one)).collect();
        let tail = |n: i64, state: &[Term]| {
            let share = self.norm / Magnitude::from_u64_down(n as u64);
            share * largest(&state[order..]) * (rho * (Magnitude::ONE + share)).geometric()
        };
        let end = std::cell::Cell::new(Magnitude::INFINITY);
        let state = sheet.iterate(start, |k, state| {
            if k % 8 == 7 {
                end.set(tail(k, state));
                if end.get() <= allowed {
                    return None;
                }
            }
            let (u, v) = state[order..].split_at(order);
            let last = dot(&self.last_of_a, u) + dot(&self.last_of_b, v);
            let next: Vec<_> =
                u[1..].iter().map(|&entry| entry * self.scale).chain([last]).map(|y| y / (k + 1)).collect();
            let sums = (0..order).map(|j| state[j] + next[j]);
            let u = (0..order).map(|j| (next[j] - u[j]) * towards_zero);
            Some(sums.chain(u).chain((0..order).map(|j| (next[j] + v[j]) * towards_one)).collect())
        });
        let remainder = reach.remainder(end.get());
        let remainder = if is_real { remainder } else { remainder + remainder.times_i() };
        Ok(state[..order].iter().map(|&sum| sum + remainder).collect())
    }
}

/// The point after `from` on the way to `target`, or `None` if that is within a step.
fn next_point<'s>(from: Term<'s>, target: Term<'s>) -> Option<Term<'s>> {
    let (room, way) = (from.least().min((1 - from).least()), target.centre().midpoint() - from);
    let share = room.mul_down(Magnitude::from(STEP_SIXTEENTHS)).shifted(-4) / way.most();
    let point = || from + way * from.sheet.number(ComplexBall::from(RealBall::of_magnitude(share)));
    (share < Magnitude::ONE).then(|| point().midpoint())
}

/// The principal value at a z that is neither near 0 nor at 1. On the cut it is the limit from below.
pub(super) fn continued<'s>(upper: &[Term<'s>], lower: &[Term<'s>], z: Term<'s>) -> Term<'s> {
    let sheet = z.sheet;
    // The path keeps to a half-plane that holds z and none of the cut.
    let detour = match z.im_sign() {
        _ if (1 - z).least().is_zero() => return sheet.too_wide(),
        _ if (1 - z).has_positive_re() => None,
        Some(Ordering::Greater) => Some(1 + sheet.i() / 2),
        Some(Ordering::Less) => Some(1 - sheet.i() / 2),
        Some(Ordering::Equal) if z.stays_real() => Some(1 - sheet.i() / 2),
        _ => return sheet.too_wide(),
    };
    let attempt = || -> Answer<Term<'s>> {
        // Only the last step depends on any variables in z.
        let (equation, last) = (Equation::new(upper, lower, z.centre())?, Equation::new(upper, lower, z)?);
        let first = detour.unwrap_or(z).centre().midpoint();
        let start = (first * sheet.number(2).powi(-first.rough()?.log_size() - 1)).midpoint();
        let mut state: Vec<_> =
            (0..upper.len()).map(|j| weighted_sum(upper, lower, start, j, equation.scale)).collect();
        state.push(start);
        let advance = |equation: &Equation<'s>, state: &Vec<Term<'s>>, to: Term<'s>| {
            let (&from, y) = state.split_last().expect("the state ends with its point");
            let moved = equation.step(y, from, to, detour.is_none());
            [moved.unwrap_or_else(|failure| vec![sheet.write(Err(failure))]), vec![to]].concat()
        };
        for target in detour.into_iter().chain([z]) {
            state =
                sheet.iterate(state, |_, state| Some(advance(&equation, state, next_point(*state.last()?, target)?)));
            state = advance(if target.is_series() { &last } else { &equation }, &state, target.enclosed());
        }
        Ok(state[0])
    };
    sheet.with_more_bits(24.0, || attempt().unwrap_or_else(|failure| sheet.write(Err(failure))))
}

/// `(D/scale)^power F` near 0. Its terms are those of F times `(k/scale)^power`, so they start at k = 1.
fn weighted_sum<'s>(upper: &[Term<'s>], lower: &[Term<'s>], z: Term<'s>, power: usize, scale: i64) -> Term<'s> {
    let sheet = z.sheet;
    if power == 0 {
        return pfq(upper, lower, z);
    }
    let shifted = |list: &[Term<'s>], more: i64| -> Vec<_> {
        list.iter().map(|&parameter| parameter + 1).chain(std::iter::repeat_n(sheet.number(more), power - 1)).collect()
    };
    let first = lower.iter().fold(upper.iter().fold(z, |product, &a| product * a), |product, &b| product / b);
    first * pfq(&shifted(upper, 2), &shifted(lower, 1), z) / sheet.number(scale).powi(power as i64)
}
