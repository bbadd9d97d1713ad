//! The basic hypergeometric series, as Gasper and Rahman define it (DLMF 17.4.1).

use crate::enclosure::Magnitude;
use crate::special::continuation::monic;
use crate::special::term::{Reach, Term};
use crate::{Answer, Number};
use std::cell::Cell;

/// How far to look for a parameter among the inverse powers of a base whose size does not tell.
const MOST_SEARCHED_POWERS: i64 = 128;
const MOST_EXACT_POWER: f64 = 1e4;

const POLE: &str = "the basic hypergeometric series has a pole there";

#[derive(Clone, Copy)]
struct Basic<'p, 's> {
    upper: &'p [Term<'s>],
    lower: &'p [Term<'s>],
    q: Term<'s>,
    z: Term<'s>,
}

fn is_one(term: Term) -> bool {
    let is_zero = |number: &Number, work: &mut _| {
        Ok(!matches!(number, Number::Ball(_) | Number::Series(_)) && number.is_zero(work)?)
    };
    (term - 1).read(is_zero).unwrap_or(false)
}

/// The least m >= 0 for which `x q^m` is exactly 1.
fn inverse_power<'s>(x: Term<'s>, q: Term<'s>) -> Option<i64> {
    let is_power = |&m: &i64| is_one(x * q.map(|q, work| q.pow_integer(&m.into(), work)));
    if [x, q].iter().any(|term| term.is_enclosure() || term.is_series()) || q.is(0) {
        return is_one(x).then_some(0);
    }
    match q.rough().map(|ball| ball.magnitude().log2()) {
        Ok(rate) if rate.abs() > 1e-3 => {
            let guess = (-x.most().log2() / rate).round();
            Some(guess as i64).filter(|_| (0.0..MOST_EXACT_POWER).contains(&guess)).filter(is_power)
        }
        _ => (0..MOST_SEARCHED_POWERS).find(is_power),
    }
}

/// The lowest power in a series, or 0 for another number.
fn lowest_power(term: Term) -> i64 {
    if let Ok(Number::Series(series)) = term.value() { series.start() } else { 0 }
}

impl<'s> Basic<'_, 's> {
    /// The power of `-q^k` in the ratio of terms.
    fn balance(self) -> i64 {
        1 + self.lower.len() as i64 - self.upper.len() as i64
    }

    fn arguments(self) -> Vec<Term<'s>> {
        [self.upper, self.lower, &[self.q, self.z]].concat()
    }

    /// Steps the sum so far, the next term and the power of q at its index.
    fn advance(self, &[sum, term, power]: &[Term<'s>; 3]) -> [Term<'s>; 3] {
        let product =
            |first: Term<'s>, list: &[Term<'s>]| list.iter().fold(first, |product, &x| product * (1 - x * power));
        let above = product(self.z * (-power).powi(self.balance()), self.upper);
        [sum + term, term * above / product(1 - power * self.q, self.lower), power * self.q]
    }

    fn start(self) -> [Term<'s>; 3] {
        [0, 1, 1].map(|value| self.z.sheet.number(value))
    }

    fn through(self, last: i64) -> Term<'s> {
        let [sum, last, _] = self.z.sheet.repeat(0..last, self.start(), |_, state| self.advance(state));
        sum + last
    }

    /// The index from which the terms lie beyond all that is known, if z or q is a series with no constant term.
    fn index_beyond_order(self) -> Option<i64> {
        let series: Vec<_> = self.arguments().into_iter().filter_map(|term| term.value().ok()).collect();
        let mut series = series.iter().filter_map(|number| if let Number::Series(s) = number { Some(s) } else { None });
        let first = series.next()?;
        let is_plain =
            first.start() >= 0 && series.all(|other| other.variable.id == first.variable.id && other.start() >= 0);
        let rises = lowest_power(self.z) > 0 || lowest_power(self.q) > 0 && self.balance() > 0;
        // No factor below may lower a term's power.
        let is_regular = lowest_power(self.q) > 0 && self.lower.iter().all(|&b| !is_one(b.centre()))
            || !self.q.is_series() && self.lower.iter().all(|b| !b.is_series());
        (is_plain && rises && is_regular && self.balance() >= 0).then_some(first.variable.terms as i64 + 1)
    }

    /// With `p = |q|^n`, the ratio of terms from the index n on is at most
    /// `|z| p^balance prod (1 + |a| p) / ((1 - |q| p) prod (1 - |b| p))`.
    fn converged(self) -> Answer<Term<'s>> {
        let (sheet, reach) = (self.z.sheet, Reach::of(&self.arguments())?);
        let sizes = |list: &[Term]| list.iter().map(|&x| reach.most(x)).collect::<Answer<Vec<_>>>();
        let (upper, lower) = (sizes(self.upper)?, sizes(&[self.lower, &[self.q]].concat())?);
        let (q, z) = (reach.most(self.q)?, reach.most(self.z)?);
        if q >= Magnitude::ONE || self.balance() == 0 && z >= Magnitude::ONE {
            return Ok(sheet.too_wide());
        }
        let factor_from = |n: i64| {
            let power = q.pow(n as u64);
            let above = upper
                .iter()
                .fold(z * power.pow(self.balance() as u64), |ratio, &a| ratio * (Magnitude::ONE + a * power));
            lower.iter().fold(above, |ratio, &b| ratio * (b * power).geometric()).geometric()
        };
        let (factor, allowed) = (Cell::new(Magnitude::INFINITY), Magnitude::power_of_two(-reach.bits()));
        let enclosed = Self { q: self.q.enclosed(), z: self.z.enclosed(), ..self };
        let [sum, next, _] = sheet.iterate(self.start(), |n, state| {
            factor.set(if n % 4 == 3 { factor_from(n) } else { Magnitude::INFINITY });
            let is_small = || reach.most(state[1]).unwrap_or_else(|_| state[1].most()) * factor.get() <= allowed;
            (!factor.get().is_finite() || !is_small()).then(|| enclosed.advance(state))
        });
        Ok(sum + next * reach.remainder(factor.get()))
    }

    /// With one more upper parameter than lower, it is continued beyond the unit disc by its difference equation
    /// (DLMF 17.6.27): `(1 - T) prod (1 - b T/q) f = z prod (1 - a T) f`, where T takes f(z) to f(q z).
    fn continued(self) -> Term<'s> {
        let (sheet, q) = (self.z.sheet, self.q.enclosed());
        let (order, one) = (self.upper.len(), sheet.number(1));
        let steps = ((self.z.most().log2() + 1.0) / -q.most().log2()).ceil().clamp(0.0, 1e12) as i64;
        // From the coefficient of the highest power of T.
        let above = monic(one, self.upper.iter().map(|&a| -a));
        let below = monic(one, self.lower.iter().map(|&b| -b / q).chain([-one]));
        let point = |k: i64| self.z * q.powi(k);
        let inside = |j| Self { z: point(steps + j as i64), ..self }.converged();
        let window = (0..order).rev().map(|j| inside(j).unwrap_or_else(|failure| sheet.write(Err(failure))));
        let values = sheet.repeat(0..steps, window.collect::<Vec<_>>(), |step, window| {
            let z = point(steps - 1 - step);
            let sum = (0..order).fold(sheet.number(0), |sum, j| sum + (z * above[j] - below[j]) * window[j]);
            [&window[1..], &[sum / (1 - z)]].concat()
        });
        values[order - 1]
    }
}

pub fn q_hypergeometric<'s>(upper: &[Term<'s>], lower: &[Term<'s>], q: Term<'s>, z: Term<'s>) -> Term<'s> {
    let (sheet, series) = (z.sheet, Basic { upper, lower, q, z });
    if z.is(0) {
        return sheet.number(1);
    }
    let last = upper.iter().filter_map(|&a| inverse_power(a, q)).min();
    let pole = lower.iter().chain([&q]).filter_map(|&b| inverse_power(b, q)).min();
    if pole.is_some_and(|pole| last.is_none_or(|last| pole < last)) {
        let is_certain = upper.iter().chain([&z]).all(|term| term.is_exact() && !term.is_series());
        return if is_certain { sheet.undefined(POLE) } else { sheet.out_of_reach() };
    }
    match last.into_iter().chain(series.index_beyond_order()).min() {
        Some(last) => series.through(last),
        None if series.balance() < 0 || q.least() >= Magnitude::ONE || q.is_exact() && q.size() >= 1.0 => {
            sheet.out_of_reach()
        }
        None if series.balance() == 0 && z.size() > 0.8 && !q.is(0) => series.continued(),
        None => series.converged().unwrap_or_else(|failure| sheet.write(Err(failure))),
    }
}
