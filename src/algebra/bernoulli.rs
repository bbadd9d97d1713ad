//! The Bernoulli and Euler numbers, and their polynomials.

use super::enclosure::RealBall;
use super::shared_table::SharedTable;
use super::{Answer, Number, Rational, Work};
use num_bigint::BigInt;
use num_traits::One;

/// The tangent numbers 1, 2, 16, … for a shift of 1, and the secant numbers 1, 1, 5, 61, … for a shift of 0, by the
/// recurrences of Brent and Harvey.
fn zigzag_numbers(count: usize, shift: usize) -> Vec<BigInt> {
    let mut numbers = vec![BigInt::one(); count];
    for k in 1..count {
        numbers[k] = &numbers[k - 1] * k;
    }
    for k in 1..count {
        for j in k + 1 - shift..count {
            let earlier = &numbers[j - 1] * (j - k);
            numbers[j] *= j - k + 1 + shift;
            numbers[j] += earlier;
        }
    }
    numbers
}

static TANGENTS: SharedTable = SharedTable::new(|count| zigzag_numbers(count, 1));
static SECANTS: SharedTable = SharedTable::new(|count| zigzag_numbers(count, 0));

/// The numerator and the denominator of `B(2k) = (-1)^(k-1) 2k T(k) / (4^k (4^k - 1))`, which share factors.
fn even_bernoulli_parts(k: u64, price: u64, work: &mut Work) -> Answer<(BigInt, BigInt)> {
    let (tangent, power) = (TANGENTS.term(k - 1, price, work)?, BigInt::one() << (2 * k));
    Ok((if k % 2 == 1 { tangent } else { -tangent } * (2 * k), (&power - 1) << (2 * k)))
}

fn table_price(k: u64) -> u64 {
    if k <= 512 { 200 } else { k.saturating_pow(3) / 2 }
}

pub fn bernoulli_number(n: u64, work: &mut Work) -> Answer<Rational> {
    if n < 2 || n % 2 == 1 {
        return Ok(Rational::fraction([2, -1, 0][n.min(2) as usize], 2));
    }
    let (numerator, denominator) = even_bernoulli_parts(n / 2, table_price(n / 2), work)?;
    Rational::ratio(numerator, denominator, work)?.reduced(work)
}

pub fn euler_number(n: u64, work: &mut Work) -> Answer<Rational> {
    if n % 2 == 1 {
        return Ok(Rational::ZERO);
    }
    let secant = SECANTS.term(n / 2, table_price(n / 2), work)?;
    Ok(if n % 4 == 2 { -secant } else { secant }.into())
}

/// Enclosures of `B(2k)/(2k)!` for k from 1 to `count`, which is at least 1. The table is paid for once.
pub fn scaled_bernoulli_numbers(count: u64, work: &mut Work) -> Answer<Vec<RealBall>> {
    TANGENTS.term(count - 1, table_price(count), work)?;
    let mut factorial = RealBall::one();
    let scaled = |k: u64| {
        factorial = factorial.mul_i64((2 * k * (2 * k - 1)) as i64, work)?;
        let (numerator, denominator) = even_bernoulli_parts(k, 200 + k, work)?;
        let below = RealBall::of_integer(&denominator, work)?.mul(&factorial, work)?;
        RealBall::of_integer(&numerator, work)?.div(&below, work)
    };
    (1..=count).map(scaled).collect()
}

/// The sum of `C(n, k) a(k) x^(n - k)`, which for the Bernoulli numbers is the Bernoulli polynomial.
pub fn appell(n: u64, x: &Number, a: fn(u64, &mut Work) -> Answer<Rational>, work: &mut Work) -> Answer<Number> {
    work.require(n.saturating_mul(n))?;
    let (mut sum, mut choose) = (Number::ZERO, BigInt::one());
    for k in 0..=n {
        let term = a(k, work)?.mul(&choose.clone().into(), work)?;
        sum = sum.mul(x, work)?.add(&term.into(), work)?;
        choose = choose * (n - k) / (k + 1);
    }
    Ok(sum)
}
