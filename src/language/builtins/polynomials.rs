//! Legendre, cyclotomic and Gaussian polynomials, at any kind of number.

use super::counting::integer_binomial;
use super::{ListBuilder, Value};
use algebra::formal::{Monomial, Polynomial, RationalFunction};
use algebra::{Answer, Failure, Number, Rational, Work, kernel, primes};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use smallvec::SmallVec;

/// The monomial that `x` is, if it is one with coefficient 1.
fn as_monomial(x: &Number) -> Option<&Monomial> {
    let Number::Formal(function) = x else { return None };
    match function.numerator().terms() {
        [(monomial, coefficient)] if function.denominator().is_one() && coefficient.as_word() == Some(1) => {
            Some(monomial)
        }
        _ => None,
    }
}

pub(super) fn is_monomial(x: &Number) -> bool {
    as_monomial(x).is_some()
}

/// The value at `x` of the polynomial with these ascending terms.
pub(super) fn substitute(terms: Vec<(u64, BigInt)>, x: &Number, work: &mut Work) -> Answer<Number> {
    work.charge(60 * terms.len() as u64)?;
    let Some(monomial) = as_monomial(x).filter(|_| !work.plain) else {
        let mut powers = vec![x.clone()];
        let degree = terms.last().map_or(0, |term| term.0);
        for _ in 0..degree.checked_ilog2().unwrap_or(0) {
            let top = &powers[powers.len() - 1];
            powers.push(top.mul(top, work)?);
        }
        return evaluate(&terms, &powers, work);
    };
    let terms = terms.into_iter().map(|(power, coefficient)| {
        let exponents = monomial.exponents().iter().map(|&exponent| u32::try_from(u64::from(exponent) * power));
        let exponents = exponents
            .collect::<Result<SmallVec<[_; 4]>, _>>()
            .map_err(|_| Failure::too_large("a degree is too high"))?;
        Ok((Monomial::new(exponents), coefficient.into()))
    });
    Ok(RationalFunction::from(Polynomial::of_ascending(terms.collect::<Answer<Vec<_>>>()?)).into_number())
}

/// Splits the terms by the top bit of their exponents, so that factors stay balanced. `powers[k]` is `x^(2^k)`.
fn evaluate(terms: &[(u64, BigInt)], powers: &[Number], work: &mut Work) -> Answer<Number> {
    let (Some((top, lower)), Some(first)) = (powers.split_last(), terms.first()) else {
        return Ok(terms.first().map_or(Number::ZERO, |term| term.1.clone().into()));
    };
    let (low, high) = terms.split_at(terms.partition_point(|term| term.0 >> lower.len() & 1 == 0));
    if terms.len() == 1 && first.0.trailing_zeros() as usize >= powers.len() {
        return Ok(first.1.clone().into());
    }
    work.charge(20)?;
    evaluate(high, lower, work)?.mul(top, work)?.add(&evaluate(low, lower, work)?, work)
}

fn sparse(coefficients: Vec<BigInt>) -> Vec<(u64, BigInt)> {
    (0..).zip(coefficients).filter(|term| !term.1.is_zero()).collect()
}

pub(super) fn legendre(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let n = arguments[0].index(work)?;
    let n = n.max(-n - 1) as u64;
    kernel::check_size(n.saturating_mul(n))?;
    work.charge(n * kernel::linear_cost(8 * n))?;
    // The coefficient of x^(n - 2k) in 2^n P(n) is (-1)^k C(n, k) C(2n - 2k, n).
    let mut terms = vec![(n, integer_binomial(&(2 * n).into(), &n.into(), work)?)];
    for k in 0..n / 2 {
        let (power, above) = &terms[k as usize];
        terms.push((power - 2, -(above * (power * (power - 1))) / (2 * (k + 1) * (2 * n - 2 * k - 1))));
    }
    terms.reverse();
    let scale = Rational::from_coprime(BigInt::one(), BigInt::one() << n);
    substitute(terms, arguments[1].number()?, work)?.mul(&scale.into(), work).map(Value::from)
}

/// The power series of the product of `1 - x^d` over `above`, divided by that over `below`, through `degree`.
fn binomial_quotient(above: &[u64], below: &[u64], degree: u64, bits: u64, work: &mut Work) -> Answer<Vec<BigInt>> {
    ListBuilder::check_length(degree.saturating_mul(1 + bits / 192))?;
    work.charge(((above.len() + below.len()) as u64).saturating_mul(degree + 1).saturating_mul(6 + bits / 64))?;
    let mut series = vec![BigInt::zero(); degree as usize + 1];
    series[0] = BigInt::one();
    for &gap in above {
        for power in (gap as usize..series.len()).rev() {
            let (lower, rest) = series.split_at_mut(power);
            rest[0] -= &lower[power - gap as usize];
        }
    }
    for &gap in below {
        for power in gap as usize..series.len() {
            let (lower, rest) = series.split_at_mut(power);
            rest[0] += &lower[power - gap as usize];
        }
    }
    Ok(series)
}

/// The product of `(1 - x^d)^moebius(n/d)`, worked out for the radical of n and then stretched.
pub(super) fn cyclotomic(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    arguments[0].positive_integer(work)?;
    let (n, x) = (arguments[0].natural(work)?, arguments[1].number()?);
    if n == 1 {
        return x.sub(&Number::ONE, work).map(Value::from);
    }
    let (mut above, mut below, mut radical, mut degree) = (vec![1], Vec::new(), 1, 1);
    for (prime, _) in primes::factor_word(n, work)? {
        let times_prime =
            |gaps: &[u64], rest: &[u64]| gaps.iter().map(|gap| gap * prime).chain(rest.iter().copied()).collect();
        (above, below) = (times_prime(&above, &below), times_prime(&below, &above));
        (radical, degree) = (radical * prime, degree * (prime - 1));
    }
    let terms = sparse(binomial_quotient(&above, &below, degree, 0, work)?);
    substitute(terms.into_iter().map(|(power, c)| (power * (n / radical), c)).collect(), x, work).map(Value::from)
}

/// The coefficient is expanded as a polynomial in q, so that it has a value at the roots of unity too.
pub(super) fn q_binomial(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let (n, k, q) = (arguments[0].natural(work)?, arguments[1].integer(work)?, arguments[2].number()?);
    if k.is_negative() || k > n.into() {
        return Ok(0.into());
    }
    let k = arguments[1].natural(work)?;
    let k = k.min(n - k);
    ListBuilder::check_length(k.saturating_mul(n - k))?;
    let (above, below): (Vec<u64>, Vec<u64>) = (1..=k).map(|j| (n - k + j, j)).unzip();
    let bits = n.min(k * u64::from(n.max(1).ilog2()));
    substitute(sparse(binomial_quotient(&above, &below, k * (n - k), bits, work)?), q, work).map(Value::from)
}

pub(super) fn q_pochhammer(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let (a, q) = (arguments[0].number()?, arguments[1].number()?);
    let Some(count) = arguments.get(2) else { return super::q_product::infinite(a, q, work).map(Value::from) };
    let count = count.index(work)?;
    work.require(30 * count.unsigned_abs())?;
    // For a negative count it is the reciprocal of the factors with q^-1 down to q^count.
    let step = if count < 0 { q.reciprocal(work)? } else { q.clone() };
    let mut term = if count < 0 { a.mul(&step, work)? } else { a.clone() };
    let mut product = Number::ONE;
    for _ in 0..count.unsigned_abs() {
        work.charge(30)?;
        product = product.mul(&Number::ONE.sub(&term, work)?, work)?;
        term = term.mul(&step, work)?;
    }
    Ok(if count < 0 { product.reciprocal(work)? } else { product }.into())
}
