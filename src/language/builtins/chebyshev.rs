//! Chebyshev polynomials of the four kinds, at integer and half-integer orders.

use super::Value;
use super::polynomials::{is_monomial, substitute};
use algebra::{Answer, Failure, Number, Rational, Work, kernel};
use num_bigint::BigInt;
use num_traits::One;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    T,
    U,
    V,
    W,
}

pub(super) fn chebyshev(kind: Kind, arguments: &[Number], work: &mut Work) -> Answer<Number> {
    let (order, x) = (&arguments[0], &arguments[1]);
    if let Some(n) = order.as_word().filter(|n| n.unsigned_abs() < 1 << 32) {
        return polynomial(kind, n, x, work);
    }
    let doubled = Value::from(order.add(order, work)?);
    if doubled.as_word().is_none() && doubled.number()?.to_integer(work)?.is_none() {
        return Err(Failure::undefined("the order is neither an integer nor half of one"));
    }
    let doubled = doubled.index(work)?;
    let n = doubled.div_euclid(2);
    if doubled % 2 == 0 {
        return polynomial(kind, n, x, work);
    }
    // The order is n + 1/2. For the principal angle t of x, this is cos(t/2).
    let cosine = x.add(&Number::ONE, work)?.div(&2.into(), work)?.sqrt(work)?;
    let twice = cosine.add(&cosine, work)?;
    match kind {
        Kind::T => polynomial(Kind::V, n, x, work)?.mul(&cosine, work),
        Kind::U => polynomial(Kind::W, n + 1, x, work)?.div(&twice, work),
        Kind::V => polynomial(Kind::T, n + 1, x, work)?.div(&cosine, work),
        Kind::W => polynomial(Kind::U, n, x, work)?.mul(&twice, work),
    }
}

fn polynomial(kind: Kind, n: i64, x: &Number, work: &mut Work) -> Answer<Number> {
    match (kind, n) {
        (Kind::T, ..0) => return polynomial(kind, -n, x, work),
        (Kind::U, -1) => return Ok(Number::ZERO),
        (Kind::U, ..0) => return polynomial(kind, -n - 2, x, work)?.neg(work),
        (Kind::V, ..0) => return polynomial(kind, -n - 1, x, work),
        (Kind::W, ..0) => return polynomial(kind, -n - 1, x, work)?.neg(work),
        _ => {}
    }
    let n = n as u64;
    if let (Kind::T, 1) = (kind, n) {
        return Ok(x.clone());
    }
    if is_monomial(x) && !work.plain {
        return substitute(coefficients(kind, n, work)?, x, work);
    }
    if let Some(value) = x.as_rational().filter(|_| kind == Kind::T && !work.plain).and_then(|x| in_words(n, x)) {
        return work.charge(40).map(|()| value.into());
    }
    // Doubling on a numerator and a denominator apart never looks for common factors.
    let (top, bottom) = match x {
        Number::Rational(x) if !work.plain => {
            let x = x.reduced(work)?;
            let bits =
                if x.as_word().is_some_and(|word| word.abs() <= 1) { 0 } else { (x.bits() / 2).saturating_mul(n) };
            kernel::check_size(bits)?;
            work.require(kernel::product_cost(bits / 2, bits / 2))?;
            let (top, bottom) = x.raw_parts();
            (top.into_owned().into(), bottom.into_owned().into())
        }
        _ => (x.clone(), Number::ONE),
    };
    let (value, scale) = homogeneous(kind, n, &top, &bottom, work)?;
    match (&value, &scale) {
        // The leading coefficient is a power of 2, so no odd prime of the denominator divides the numerator.
        (Number::Rational(value), Number::Rational(scale)) if scale.as_word() != Some(1) && !value.is_zero() => {
            let (value, scale) = (value.raw_parts().0, scale.raw_parts().0);
            work.charge(kernel::linear_cost(value.bits() + scale.bits()))?;
            let twos = value.trailing_zeros().min(scale.trailing_zeros()).unwrap_or(0);
            Ok(Rational::from_coprime(&*value >> twos, &*scale >> twos).into())
        }
        _ => Ok(value),
    }
}

/// T at a fraction, if no number on the way needs more than 128 bits.
fn in_words(n: u64, x: &Rational) -> Option<Rational> {
    let (p, q) = x.as_word_fraction()?;
    let size = u64::from(p.unsigned_abs().max(q as u64).ilog2()) + 1;
    // Each step multiplies by at most p or q, times 1 + sqrt(2), which is below 2^(4/3).
    if n == 0 || n > 64 || size * n + (4 * n).div_ceil(3) > 126 {
        return None;
    }
    let (p, q) = (i128::from(p), i128::from(q));
    let (mut earlier, mut value, mut scale) = (1, p, q);
    for _ in 1..n {
        (earlier, value, scale) = (value, 2 * p * value - q * q * earlier, scale * q);
    }
    let twos = value.trailing_zeros().min(scale.trailing_zeros());
    Some(Rational::from_coprime_words(value >> twos, scale >> twos))
}

/// `q^n P(p/q)` and `q^n`, where P is the polynomial of order n.
fn homogeneous(kind: Kind, n: u64, p: &Number, q: &Number, work: &mut Work) -> Answer<(Number, Number)> {
    let twice = |value: Number, work: &mut Work| value.add(&value, work);
    // T alone can be doubled without U.
    let last_doublings = if kind == Kind::T && n > 0 { n.trailing_zeros() } else { 0 };
    let n = n >> last_doublings;
    // With m the leading bits of n: q^m T(m), q^(m-1) U(m-1) and q^m.
    let (mut t, mut u, mut scale) =
        if n == 0 { (Number::ONE, Number::ZERO, Number::ONE) } else { (p.clone(), Number::ONE, q.clone()) };
    let double = |t: &Number, scale: &Number, work: &mut Work| {
        work.charge(30)?;
        let scale = scale.mul(scale, work)?;
        Ok((twice(t.mul(t, work)?, work)?.sub(&scale, work)?, scale))
    };
    for bit in (0..n.checked_ilog2().unwrap_or(0)).rev() {
        u = twice(t.mul(&u, work)?, work)?;
        (t, scale) = double(&t, &scale, work)?;
        if n >> bit & 1 == 1 {
            let gap = p.mul(p, work)?.sub(&q.mul(q, work)?, work)?;
            (t, u) = (p.mul(&t, work)?.add(&gap.mul(&u, work)?, work)?, p.mul(&u, work)?.add(&t, work)?);
            scale = scale.mul(q, work)?;
        }
    }
    for _ in 0..last_doublings {
        (t, scale) = double(&t, &scale, work)?;
    }
    let weight = match kind {
        Kind::T => return Ok((t, scale)),
        Kind::U => p.clone(),
        Kind::V => p.sub(q, work)?,
        Kind::W => p.add(q, work)?,
    };
    Ok((t.add(&weight.mul(&u, work)?, work)?, scale))
}

/// The terms that are not zero, ascending, each found from the one above it by their ratio.
fn coefficients(kind: Kind, n: u64, work: &mut Work) -> Answer<Vec<(u64, BigInt)>> {
    if n == 0 {
        return Ok(vec![(0, BigInt::one())]);
    }
    if let Kind::V | Kind::W = kind {
        let mut terms = coefficients(Kind::U, n, work)?;
        let lower = coefficients(Kind::U, n - 1, work)?;
        terms.extend(lower.into_iter().map(|(power, c)| (power, if kind == Kind::V { -c } else { c })));
        terms.sort_by_key(|term| term.0);
        return Ok(terms);
    }
    kernel::check_size(n.saturating_mul(n) / 8)?;
    work.charge(n * kernel::linear_cost(4 * n))?;
    let shift = u64::from(kind == Kind::T);
    let mut terms = vec![(n, BigInt::one() << (n - shift))];
    for k in 0..n / 2 {
        let (power, above) = &terms[k as usize];
        terms.push((power - 2, -(above * (power * (power - 1))) / (4 * (k + 1) * (n - k - shift))));
    }
    terms.reverse();
    Ok(terms)
}
