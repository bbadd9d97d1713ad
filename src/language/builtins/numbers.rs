//! Rounding, divisibility and modular arithmetic.

use super::Value;
use algebra::{Answer, Failure, Number, Order, Work, kernel};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

pub(super) fn sign(x: &Number, work: &mut Work) -> Answer<Number> {
    Ok((x.sign(work)? as i64).into())
}

pub(super) fn ceil(x: &Number, work: &mut Work) -> Answer<Number> {
    x.neg(work)?.floor(work)?.neg(work)
}

pub(super) fn round(x: &Number, work: &mut Work) -> Answer<Number> {
    let half = Number::fraction(1, 2);
    // The two ways agree around 0, so an enclosure of 0 may take either.
    if x.compare(&Number::ZERO, work)? == Order::Less {
        ceil(&x.sub(&half, work)?, work)
    } else {
        x.add(&half, work)?.floor(work)
    }
}

pub(super) fn word_modulo(value: i64, modulus: i64) -> Option<i128> {
    (modulus > 0).then(|| value.rem_euclid(modulus).into())
}

pub(super) fn modulo(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let (value, modulus) = (arguments[0].number()?, arguments[1].number()?);
    if let (Some(value), Some(modulus)) = (value.as_rational(), modulus.as_rational()) {
        return value.modulo(modulus, work).map(Value::from);
    }
    if !value.is_real(work)? || !modulus.is_real(work)? {
        return Err(Failure::undefined("only real numbers have a remainder"));
    }
    value.sub(&value.div(modulus, work)?.floor(work)?.mul(modulus, work)?, work).map(Value::from)
}

pub(super) fn numerator(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    Ok(arguments[0].rational(work)?.lowest_terms(work)?.into_raw().0.into())
}

pub(super) fn denominator(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    Ok(arguments[0].rational(work)?.lowest_terms(work)?.into_raw().1.into())
}

pub(super) fn is_integer(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let x = arguments[0].number()?;
    if x.constant_value(work)?.is_none() {
        return Err(Failure::undefined("an indeterminate is neither an integer nor a fraction"));
    }
    Ok(Value::of_bool(x.to_integer(work)?.is_some()))
}

pub(super) fn has_parity(value: &Value, odd: bool, work: &mut Work) -> Answer<Value> {
    let is_odd = value.as_word().map_or_else(|| value.integer(work).map(|n| n.is_odd()), |word| Ok(word.is_odd()))?;
    Ok(Value::of_bool(is_odd == odd))
}

/// Whether a rational is the square of one.
pub(super) fn is_square(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    if let Some(word) = arguments[0].as_word() {
        return Ok(Value::of_bool(word >= 0 && word.isqrt().pow(2) == word));
    }
    let (numerator, denominator) = arguments[0].rational(work)?.lowest_terms(work)?.into_raw();
    let is_square = !numerator.is_negative()
        && kernel::exact_root(&numerator, 2, work)?.is_some()
        && kernel::exact_root(&denominator, 2, work)?.is_some();
    Ok(Value::of_bool(is_square))
}

pub(super) fn divides(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    if let (Some(divisor), Some(n)) = (arguments[0].as_word(), arguments[1].as_word()) {
        return Ok(Value::of_bool(n.unsigned_abs().is_multiple_of(divisor.unsigned_abs())));
    }
    let (divisor, n) = (arguments[0].integer(work)?, arguments[1].integer(work)?);
    Ok(Value::of_bool(if divisor.is_zero() { n } else { kernel::modulo(&n, &divisor, work)? }.is_zero()))
}

fn base(value: &Value, work: &mut Work) -> Answer<BigInt> {
    Some(value.integer(work)?)
        .filter(|base| *base > BigInt::one())
        .ok_or_else(|| Failure::undefined("the base must be at least 2"))
}

pub(super) fn valuation(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let (value, base) = (arguments[0].rational(work)?, base(&arguments[1], work)?);
    if value.is_zero() {
        return Err(Failure::undefined("zero has no valuation"));
    }
    let (numerator, denominator) = value.lowest_terms(work)?.into_raw();
    let mut exponent = |part| kernel::remove_factor(part, &base, work).map(|(_, times)| times as i64);
    Ok((exponent(&numerator)? - exponent(&denominator)?).into())
}

/// Works modulo the size of the modulus, and gives the result its sign, as `mod` does.
fn modular(modulus: &Value, work: &mut Work, find: impl FnOnce(&BigInt, &mut Work) -> Answer<BigInt>) -> Answer<Value> {
    let modulus = modulus.integer(work)?;
    if modulus.is_zero() {
        return Err(Failure::undefined("the modulus is zero"));
    }
    Ok(kernel::modulo(&find(&modulus.abs(), work)?, &modulus, work)?.into())
}

fn inverse(value: &BigInt, modulus: &BigInt, work: &mut Work) -> Answer<BigInt> {
    kernel::inverse_mod(value, modulus, work)?
        .ok_or_else(|| Failure::undefined("a number that shares a factor with the modulus has no inverse"))
}

pub(super) fn power_mod(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let (base, exponent) = (arguments[0].integer(work)?, arguments[1].integer(work)?);
    modular(&arguments[2], work, |modulus, work| {
        let base = if exponent.is_negative() { inverse(&base, modulus, work)? } else { base };
        kernel::pow_mod(&base, &exponent.abs(), modulus, work)
    })
}

pub(super) fn inverse_mod(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let value = arguments[0].integer(work)?;
    modular(&arguments[1], work, |modulus, work| inverse(&value, modulus, work))
}

pub(super) fn digits(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let (n, base) = (arguments[0].integer(work)?, base(&arguments[1], work)?);
    if n.is_negative() {
        return Err(Failure::undefined("a negative number has no digits"));
    }
    super::ListBuilder::check_length(n.bits() / base.bits())?;
    // Split by base^(2^k) for falling k, so that the work is not quadratic.
    let mut powers = vec![base];
    while let Some(top) = powers.last().filter(|top| 2 * top.bits() <= n.bits() + 1) {
        powers.push(kernel::mul(top, top, work)?);
    }
    let mut parts = vec![n];
    for power in powers.iter().rev() {
        let halves = parts.iter().map(|part| kernel::div_mod(part, power, work)).collect::<Answer<Vec<_>>>()?;
        parts = halves.into_iter().flat_map(<[BigInt; 2]>::from).collect();
    }
    let leading_zeros = parts.iter().position(|digit| !digit.is_zero()).unwrap_or(parts.len() - 1);
    Value::list(parts.into_iter().skip(leading_zeros).map(Value::from), work)
}

/// The principal root, but the real one for an odd root of a negative number.
pub(super) fn root(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let (x, index) = (arguments[0].number()?, arguments[1].positive_integer(work)?);
    let index = index.to_u32().map(u64::from).ok_or_else(|| Failure::too_large("a root's index is too large"))?;
    if index > 1 && index.is_odd() && x.is_real(work)? && x.compare(&Number::ZERO, work)? == Order::Less {
        return x.neg(work)?.principal_root(index, work)?.neg(work).map(Value::from);
    }
    x.principal_root(index, work).map(Value::from)
}
