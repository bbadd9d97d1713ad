//! Primes, and the functions that come from a factorisation.

use super::{ListBuilder, Value};
use algebra::{Answer, Number, Rational, Work, kernel, primes};
use num_bigint::BigInt;
use num_integer::Integer;
use num_prime::nt_funcs;
use num_traits::{One, Signed, Zero};
use std::sync::LazyLock;

const TABLE_LIMIT: u64 = 1 << 21;
static TABLE: LazyLock<Vec<u64>> = LazyLock::new(|| nt_funcs::primes(TABLE_LIMIT));

pub(super) fn is_prime(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let is_prime = match arguments[0].as_word() {
        Some(word) => word > 1 && primes::is_word_prime(word as u64, work)?,
        None => primes::is_prime(&arguments[0].integer(work)?, work)?,
    };
    Ok(Value::of_bool(is_prime))
}

/// The price of counting the primes up to `limit` beyond the table, which grows a little more slowly than the limit.
fn counting_cost(limit: u64) -> u64 {
    2_000_000 + limit / 4
}

pub(super) fn prime(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    arguments[0].positive_integer(work)?;
    let n = arguments[0].natural(work)?;
    if let Some(&prime) = primes::SMALL_PRIMES.get(n as usize - 1).or_else(|| TABLE.get(n as usize - 1)) {
        return Ok((prime as i64).into());
    }
    work.charge(counting_cost(100 * n))?;
    Ok((nt_funcs::nth_prime(n) as i64).into())
}

pub(super) fn prime_pi(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let floor = arguments[0].number()?.floor(work)?;
    let limit = if floor.sign(work)?.is_lt() { 0 } else { Value::from(floor).natural(work)? };
    if limit < TABLE_LIMIT {
        return Ok((TABLE.partition_point(|&prime| prime <= limit) as i64).into());
    }
    work.charge(counting_cost(limit))?;
    Ok((nt_funcs::prime_pi(limit) as i64).into())
}

/// Folds over the primes of a positive integer with their exponents, in ascending order.
#[inline(always)]
fn fold_factors<T>(
    n: &Value,
    start: T,
    work: &mut Work,
    mut step: impl FnMut(T, Rational, u64, &mut Work) -> Answer<T>,
) -> Answer<T> {
    if let Some(word @ 1..) = n.as_word() {
        let factors = primes::factor_word(word as u64, work)?;
        work.charge(10 * factors.len() as u64)?;
        return factors
            .iter()
            .try_fold(start, |so_far, &(prime, times)| step(so_far, (prime as i64).into(), times, work));
    }
    let factors = primes::factor(&n.positive_integer(work)?, work)?;
    factors.into_iter().try_fold(start, |so_far, (prime, times)| step(so_far, prime.into(), times, work))
}

fn factors(n: &Value, work: &mut Work) -> Answer<Vec<(Rational, u64)>> {
    fold_factors(n, Vec::new(), work, |mut factors, prime, exponent, _| {
        factors.push((prime, exponent));
        Ok(factors)
    })
}

pub(super) fn factor(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let pairs =
        factors(&arguments[0], work)?.into_iter().map(|(p, e)| Value::list([p.into(), (e as i64).into()], work));
    Value::list(pairs.collect::<Answer<Vec<_>>>()?, work)
}

pub(super) fn is_squarefree(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let n = arguments[0].integer(work)?;
    Ok(Value::of_bool(!n.is_zero() && moebius(&[n.abs().into()], work)?.as_word() != Some(0)))
}

pub(super) fn divisors(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let factors = factors(&arguments[0], work)?;
    let count = factors.iter().fold(1u64, |count, factor| count.saturating_mul(factor.1 + 1));
    ListBuilder::check_length(count.saturating_mul(1 + arguments[0].bits() / 400))?;
    work.charge(count * 4 * u64::from(count.ilog2() + 1))?;
    let mut divisors = Vec::with_capacity(count as usize);
    divisors.push(Rational::ONE);
    for (prime, exponent) in factors {
        for at in 0..divisors.len() * exponent as usize {
            divisors.push(divisors[at].mul(&prime, work)?);
        }
    }
    // The order of representations is the usual one for integers.
    divisors.sort_unstable_by(Rational::structural_order);
    Value::list(divisors.into_iter().map(Value::from), work)
}

pub(super) fn totient(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let totient = fold_factors(&arguments[0], Rational::ONE, work, |product, prime, exponent, work| {
        let product = product.mul(&prime.sub(&Rational::ONE, work)?, work)?;
        if exponent == 1 { Ok(product) } else { product.mul(&prime.pow(exponent - 1, work)?, work) }
    });
    totient.map(Value::from)
}

pub(super) fn moebius(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    fold_factors(&arguments[0], 1i64, work, |sign, _, exponent, _| Ok(if exponent == 1 { -sign } else { 0 }))
        .map(Value::from)
}

pub(super) fn divisor_sigma(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    if arguments[0].as_word() == Some(0) && !work.plain {
        let count = |count: Rational, _, exponent, work: &mut Work| count.mul(&(exponent as i64 + 1).into(), work);
        return fold_factors(&arguments[1], Rational::ONE, work, count).map(Value::from);
    }
    let sigma = fold_factors(&arguments[1], Number::ONE, work, |sigma, prime, exponent, work| {
        work.charge(10 * exponent)?;
        let power = Number::from(prime).pow(arguments[0].number()?, work)?;
        let local = (0..exponent).try_fold(Number::ONE, |sum, _| sum.mul(&power, work)?.add(&Number::ONE, work))?;
        sigma.mul(&local, work)
    });
    sigma.map(Value::from)
}

/// This takes the factors -1 and 2 out of `n`, and then uses quadratic reciprocity.
pub(super) fn kronecker(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let (mut a, mut n) = (arguments[0].integer(work)?, arguments[1].integer(work)?);
    let Some(twos) = n.trailing_zeros() else { return Ok(i64::from(a.abs().is_one()).into()) };
    if twos > 0 && a.is_even() {
        return Ok(0.into());
    }
    // 2 is a non-residue of an odd number that is 3 or 5 modulo 8.
    let flips = |twos: u64, odd: &BigInt| twos.is_odd() && odd.bit(1) != odd.bit(2);
    let mut negative = (n.is_negative() && a.is_negative()) ^ flips(twos, &a);
    n = n.abs() >> twos;
    loop {
        work.charge(6 * kernel::linear_cost(n.bits()))?;
        a = kernel::modulo(&a, &n, work)?;
        let Some(twos) = a.trailing_zeros() else { break };
        a >>= twos;
        negative ^= flips(twos, &n) ^ (a.bit(1) && n.bit(1));
        std::mem::swap(&mut a, &mut n);
    }
    Ok(if n.is_one() { 1 - 2 * i64::from(negative) } else { 0 }.into())
}
