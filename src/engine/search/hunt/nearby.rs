//! Exact numbers near a given one. Floats only guide the choice, and take no operation but the four that round in the
//! same way on every machine.

use algebra::{Answer, Number, Rational, Work, primes};
use language::spec::ir::Set;
use num_rational::BigRational;
use std::f64::consts::PI;

/// A number's neighbours lie about one of these parts of 1 away.
const FINENESS: [i64; 2] = [100, 1_000_000_000];
/// A fraction is not there by chance if the tolerance is this small a share of its denominator's inverse square.
const COINCIDENCE: f64 = 0.01;

/// The real and imaginary parts. Each is 0 if its sign is not known.
pub fn estimate(number: &Number, work: &mut Work) -> Answer<[f64; 2]> {
    if let Some(word) = number.as_word() {
        return Ok([word as f64, 0.0]);
    }
    let ball = work.at_precision(64, |work| number.enclose(work))?;
    Ok([&ball.re, &ball.im].map(|part| if part.excludes_zero() { part.to_f64() } else { 0.0 }))
}

/// The very value of a float.
pub(super) fn exactly(value: f64) -> Option<Number> {
    BigRational::from_float(value).map(|value| Rational::from(&value).into())
}

/// The first convergent of its continued fraction that is within the tolerance.
fn convergent(value: f64, tolerance: f64) -> Option<(i64, i64)> {
    let (mut earlier, mut later, mut rest) = ((0.0, 1.0), (1.0, 0.0), value);
    loop {
        let term = rest.round();
        (earlier, later) = (later, (term * later.0 + earlier.0, term * later.1 + earlier.1));
        let (top, bottom) = if later.1 < 0.0 { (-later.0, -later.1) } else { later };
        if !(top.abs() < 1e15 && bottom < 1e15) {
            return None;
        }
        if (top / bottom - value).abs() <= tolerance {
            return Some((top as i64, bottom as i64));
        }
        rest = 1.0 / (rest - term);
    }
}

/// A rational with few digits within the tolerance.
pub fn simplest(value: f64, tolerance: f64) -> Option<Number> {
    convergent(value, tolerance).map(|(top, bottom)| Number::fraction(top, bottom)).or_else(|| exactly(value))
}

/// The rationals, rational multiples of pi and square roots that a value is too close to for chance.
pub(super) fn recognised(value: f64, tolerance: f64, work: &mut Work) -> Answer<Vec<Number>> {
    let fraction = |value: f64, tolerance: f64| {
        let is_telling = |&(_, bottom): &(i64, i64)| tolerance * bottom as f64 * (bottom as f64) < COINCIDENCE;
        convergent(value, tolerance).filter(is_telling).map(|(top, bottom)| Number::fraction(top, bottom))
    };
    let mut found = Vec::from_iter(fraction(value, tolerance));
    found.extend(fraction(value / PI, tolerance).map(|turns| turns.mul(&Number::pi(), work)).transpose()?);
    if let Some(square) = fraction(value * value, 2.0 * tolerance * value.abs()) {
        found.push(square.sqrt(work)?.mul(&(value.signum() as i64).into(), work)?);
    }
    Ok(found)
}

/// The number itself and those beside it, as far as they can be in the set and a spec can write them.
pub(super) fn neighbours(number: &Number, set: Set, work: &mut Work) -> Answer<Vec<Number>> {
    let is_in_set = match set {
        Set::Complex => true,
        Set::Real => number.is_real(work).unwrap_or(false),
        Set::Rational => number.as_rational().is_some(),
        _ => false,
    };
    let mut found = Vec::from_iter((is_in_set && !matches!(number, Number::Ball(_))).then(|| number.clone()));
    if estimate(number, work)?[1] != 0.0 {
        return Ok(found);
    }
    let nearest = number.nearest_integer(work)?;
    for step in [0i64, 1, -1] {
        let mut whole = &nearest + step;
        while set == Set::Prime && step != 0 && whole > 1.into() && !primes::is_prime(&whole, work)? {
            whole += step;
        }
        found.push(whole.into());
    }
    for parts in FINENESS.into_iter().filter(|_| !matches!(set, Set::Integer | Set::Prime)) {
        let nearest = number.mul(&parts.into(), work)?.nearest_integer(work)?;
        for step in [1, -1] {
            found.push(Rational::ratio(&nearest + step, parts.into(), work)?.reduced(work)?.into());
        }
    }
    Ok(found)
}
