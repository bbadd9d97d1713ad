//! The Bernoulli numbers and polynomials.

use super::shared_table::SharedTable;
use super::{Answer, Number, Rational, Work};
use num_bigint::BigInt;
use num_traits::One;

/// The tangent numbers 1, 2, 16, …, by the recurrence of Brent and Harvey.
fn tangent_numbers(count: usize) -> Vec<BigInt> {
    let mut tangents = vec![BigInt::one(); count];
    for k in 1..count {
        tangents[k] = &tangents[k - 1] * k;
    }
    for k in 1..count {
        for j in k..count {
            let earlier = &tangents[j - 1] * (j - k);
            tangents[j] *= j - k + 2;
            tangents[j] += earlier;
        }
    }
    tangents
}

pub(crate) fn bernoulli_number(n: u64, work: &mut Work) -> Answer<Rational> {
    static TANGENTS: SharedTable = SharedTable::new(tangent_numbers);
    if n < 2 || n % 2 == 1 {
        return Ok(Rational::fraction([2, -1, 0][n.min(2) as usize], 2));
    }
    let k = n / 2;
    let price = if k <= 512 { 200 } else { k.saturating_pow(3) / 2 };
    let tangent = TANGENTS.term(k - 1, price, work)?;
    // B(2k) = (-1)^(k-1) 2k T(k) / (4^k (4^k - 1)).
    let power = BigInt::one() << n;
    let numerator = if k % 2 == 1 { tangent * n } else { -tangent * n };
    Rational::ratio(numerator, &power * (&power - 1), work)?.reduced(work)
}

/// The sum of `C(n, k) a(k) x^(n - k)`, which for the Bernoulli numbers is the Bernoulli polynomial.
pub(crate) fn appell(n: u64, x: &Number, a: fn(u64, &mut Work) -> Answer<Rational>, work: &mut Work) -> Answer<Number> {
    work.require(n.saturating_mul(n))?;
    let (mut sum, mut choose) = (Number::ZERO, BigInt::one());
    for k in 0..=n {
        let term = a(k, work)?.mul(&choose.clone().into(), work)?;
        sum = sum.mul(x, work)?.add(&term.into(), work)?;
        choose = choose * (n - k) / (k + 1);
    }
    Ok(sum)
}
