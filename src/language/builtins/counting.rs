//! Factorials and binomial coefficients.

use super::Value;
use algebra::shared_table::Triangle;
use algebra::{Answer, Failure, Number, Rational, Work, kernel};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use std::sync::LazyLock;

/// The rows of Pascal's triangle whose entries fit in 127 bits.
const TABLE_ROWS: usize = 131;

static PASCAL: LazyLock<Vec<[i128; TABLE_ROWS]>> = LazyLock::new(|| {
    let first = std::array::from_fn(|k| i128::from(k == 0));
    let next =
        |row: &[i128; TABLE_ROWS]| std::array::from_fn(|k| row[k] + k.checked_sub(1).map_or(0, |left| row[left]));
    (1..TABLE_ROWS).fold(vec![first], |mut rows, n| {
        rows.push(next(&rows[n - 1]));
        rows
    })
});

const TABLED_FACTORIALS: u64 = 256;

static FACTORIALS: LazyLock<Vec<Number>> = LazyLock::new(|| {
    let next = |product: &mut BigInt, n: u64| {
        *product *= n.max(1);
        Some(product.clone().into())
    };
    (0..TABLED_FACTORIALS).scan(BigInt::from(1), next).collect()
});

/// The product of `first + k * step` for `k` in `0..count`.
fn progression_product(first: &BigInt, step: &BigInt, count: u64, work: &mut Work) -> Answer<BigInt> {
    let largest_bits = first.bits().max(step.bits() + u64::from(count.max(1).ilog2()));
    let bits = count.saturating_mul(largest_bits);
    kernel::check_size(bits)?;
    work.require(kernel::product_cost(bits / 3, bits / 3))?;
    match (first.to_i64(), step.to_i64()) {
        // Several small factors fit in a word.
        (Some(first), Some(step)) if largest_bits < 28 && !work.plain => {
            let run = 62 / (largest_bits + 2);
            let factor =
                |k: u64| (k * run..count.min(k * run + run)).map(|k| first + k as i64 * step).product::<i64>().into();
            kernel::product(0, count.div_ceil(run), &factor, work)
        }
        _ => kernel::product(0, count, &|k| first + step * k, work),
    }
}

pub(super) fn integer_factorial(n: u64, work: &mut Work) -> Answer<BigInt> {
    progression_product(&1.into(), &1.into(), n, work)
}

pub fn factorial(n: &Value, work: &mut Work) -> Answer<Number> {
    let n = n.natural(work)?;
    if n < TABLED_FACTORIALS && !work.plain {
        return work.charge(10).map(|()| FACTORIALS[n as usize].clone());
    }
    Ok(integer_factorial(n, work)?.into())
}

/// `(-1)!!` is 1, as the empty product.
pub(super) fn double_factorial(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let n = &arguments[0];
    let n = if n.integer(work)? == BigInt::from(-1) { 0 } else { n.natural(work)? };
    Ok(progression_product(&n.into(), &(-2).into(), n.div_ceil(2), work)?.into())
}

/// `x (x + step) …`, with `count` factors.
fn shifted_product(x: &Number, step: i64, count: u64, work: &mut Work) -> Answer<Number> {
    if let Some(x) = x.as_rational() {
        let (numerator, denominator) = x.lowest_terms(work)?.into_raw();
        let reaches_zero =
            denominator == BigInt::from(1) && (0..count).contains(&(-&numerator * step).to_u64().unwrap_or(count));
        if reaches_zero {
            return Ok(Number::ZERO);
        }
        let top = progression_product(&numerator, &(&denominator * step), count, work)?;
        return Ok(Rational::from_coprime(top, kernel::pow(&denominator, count, work)?).into());
    }
    work.require(count.saturating_mul(100))?;
    (0..count as i64).try_fold(Number::ONE, |product, k| product.mul(&x.add(&(k * step).into(), work)?, work))
}

/// A negative count gives the reciprocal of the factors on the other side of x.
fn pochhammer(arguments: &[Value], step: i64, work: &mut Work) -> Answer<Value> {
    let (x, count) = (arguments[0].number()?, arguments[1].index(work)?);
    if count < 0 {
        let first = x.sub(&step.into(), work)?;
        return shifted_product(&first, -step, count.unsigned_abs(), work)?.reciprocal(work).map(Value::from);
    }
    shifted_product(x, step, count as u64, work).map(Value::from)
}

pub(super) fn rising(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    pochhammer(arguments, 1, work)
}

pub(super) fn falling(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    pochhammer(arguments, -1, work)
}

/// The arguments must have `0 <= k <= n`.
pub(super) fn integer_binomial(n: &BigInt, k: &BigInt, work: &mut Work) -> Answer<BigInt> {
    let k = k.min(&(n - k)).to_u64().ok_or_else(|| Failure::too_large("a binomial coefficient is too large"))?;
    let top = progression_product(n, &(-1).into(), k, work)?;
    kernel::div_floor(&top, &integer_factorial(k, work)?, work)
}

pub(super) fn tabled_binomial(n: i64, k: i64) -> Option<i128> {
    if n >= 0 && !(0..=n).contains(&k) {
        return Some(0);
    }
    PASCAL.get(usize::try_from(n).ok()?).map(|row| row[k as usize])
}

pub(super) fn binomial(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let words = arguments[0].as_word().zip(arguments[1].as_word()).filter(|_| !work.plain);
    if let Some(value) = words.and_then(|(n, k)| tabled_binomial(n, k)) {
        return Ok(Rational::from(value).into());
    }
    static LONG_PASCAL: Triangle = Triangle::new(|_, _| (1, 1));
    match look_up(&LONG_PASCAL, arguments, work)? {
        Some(value) => Ok(value),
        None => general_binomial(arguments[0].number()?, &arguments[1], work).map(Value::from),
    }
}

/// The entry at two arguments, if the table has it.
pub(super) fn look_up(triangle: &Triangle, arguments: &[Value], work: &mut Work) -> Answer<Option<Value>> {
    let Some((n, k)) = arguments[0].as_word().zip(arguments[1].as_word()) else { return Ok(None) };
    Ok(triangle.entry(n, k, work)?.map(Value::from))
}

fn general_binomial(x: &Number, lower: &Value, work: &mut Work) -> Answer<Number> {
    let k = lower.integer(work)?;
    if k.is_negative() {
        return Ok(Number::ZERO);
    }
    match x.as_rational().map(|x| x.to_integer(work)).transpose()?.flatten() {
        Some(n) if n.is_negative() => {
            let size = integer_binomial(&(&k - n - 1), &k, work)?;
            Ok(if k.is_odd() { -size } else { size }.into())
        }
        Some(n) if k > n => Ok(Number::ZERO),
        Some(n) => integer_binomial(&n, &k, work).map(Number::from),
        None => shifted_product(x, -1, lower.natural(work)?, work)?.div(&factorial(lower, work)?, work),
    }
}

/// This multiplies binomial coefficients, which stays cheap where one part is huge.
pub(super) fn multinomial(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let parts = arguments[0].elements()?.iter().map(|part| work.charge(20).and_then(|()| part.integer(work)));
    let parts = parts.collect::<Answer<Vec<_>>>()?;
    if parts.iter().any(Signed::is_negative) {
        return Ok(0.into());
    }
    let (mut sum, mut product) = (BigInt::ZERO, BigInt::from(1));
    for part in parts {
        sum += &part;
        product = kernel::mul(&product, &integer_binomial(&sum, &part, work)?, work)?;
    }
    Ok(product.into())
}

pub(super) fn catalan(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let n = arguments[0].natural(work)?;
    let central = integer_binomial(&(2 * n).into(), &n.into(), work)?;
    kernel::div_floor(&central, &(n + 1).into(), work).map(Value::from)
}
