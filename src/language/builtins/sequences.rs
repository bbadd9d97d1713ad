//! The classical sequences.

use super::Value;
use super::counting::{integer_factorial, look_up};
use algebra::bernoulli::{appell, bernoulli_number, euler_number};
use algebra::shared_table::{SharedTable, Triangle};
use algebra::{Answer, Number, Rational, Work, kernel, special};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

/// `F(n)` and `L(n)`, by doubling.
fn fibonacci_and_lucas(index: &Value, work: &mut Work) -> Answer<(BigInt, BigInt)> {
    let index = index.index(work)?;
    let n = index.unsigned_abs();
    kernel::check_size(n * 7 / 10)?;
    work.require(kernel::product_cost(n / 3, n / 3))?;
    let (mut f, mut l, mut sign) = (BigInt::zero(), BigInt::from(2), 1);
    for bit in (0..u64::BITS - n.leading_zeros()).rev() {
        (f, l, sign) = (kernel::mul(&f, &l, work)?, kernel::mul(&l, &l, work)? - 2 * sign, 1);
        if n >> bit & 1 == 1 {
            (f, l, sign) = ((&f + &l) >> 1, (f * 5 + l) >> 1, -1);
        }
    }
    Ok(if index < 0 { (f * -sign, l * sign) } else { (f, l) })
}

pub(super) fn fibonacci(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    Ok(fibonacci_and_lucas(&arguments[0], work)?.0.into())
}

pub(super) fn lucas(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    Ok(fibonacci_and_lucas(&arguments[0], work)?.1.into())
}

pub(super) fn harmonic(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    fn reciprocals(from: i64, to: i64, work: &mut Work) -> Answer<Rational> {
        match to - from {
            0 => Ok(Rational::ZERO),
            1 => Ok(Rational::fraction(1, from)),
            count => reciprocals(from, from + count / 2, work)?.add(&reciprocals(from + count / 2, to, work)?, work),
        }
    }
    if let [x, r] = arguments {
        let numbers = [x.number()?.clone(), r.number()?.clone()];
        return special::evaluate(&numbers, work, &|terms| special::harmonic(terms[0], terms[1])).map(Value::from);
    }
    let n = arguments[0].natural(work)?;
    work.require(200 * n)?;
    reciprocals(1, n as i64 + 1, work).map(Value::from)
}

pub(super) fn bernoulli(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let n = arguments[0].natural(work)?;
    let Some(x) = arguments.get(1) else { return bernoulli_number(n, work).map(Value::from) };
    appell(n, x.number()?, bernoulli_number, work).map(Value::from)
}

/// `2^n E(n, x)` is the sum of `C(n, k) E(k) (2x - 1)^(n - k)`.
pub(super) fn euler(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let n = arguments[0].natural(work)?;
    let Some(x) = arguments.get(1) else { return euler_number(n, work).map(Value::from) };
    let shifted = x.number()?.mul(&2.into(), work)?.sub(&Number::ONE, work)?;
    appell(n, &shifted, euler_number, work)?.div(&(BigInt::one() << n).into(), work).map(Value::from)
}

/// The sum of `(-1)^j C(n + 1, j) (k + 1 - j)^n`, on the nearer side of the symmetric row.
pub(super) fn eulerian(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    static TABLE: Triangle = Triangle::new(|n, k| (k + 1, n - k));
    if let Some(value) = look_up(&TABLE, arguments, work)? {
        return Ok(value);
    }
    let (k, n) = (arguments[1].integer(work)?, arguments[0].natural(work)?);
    if k.is_negative() || k >= n.into() {
        return Ok(i64::from(n == 0 && k.is_zero()).into());
    }
    let k = arguments[1].natural(work)?;
    let k = k.min(n - 1 - k);
    work.require(k.saturating_mul(kernel::product_cost(n, n)))?;
    let (mut sum, mut signed_choose) = (BigInt::zero(), BigInt::one());
    for j in 0..=k {
        sum += kernel::mul(&signed_choose, &kernel::pow(&(k + 1 - j).into(), n, work)?, work)?;
        signed_choose = -signed_choose * (n + 1 - j) / (j + 1);
    }
    Ok(sum.into())
}

/// `n` and `k`, or the value where it is plain: both kinds are 0 outside the triangle and 1 on its edge.
fn triangle_place(arguments: &[Value], work: &mut Work) -> Answer<Result<(u64, u64), Value>> {
    let (k, n) = (arguments[1].integer(work)?, arguments[0].natural(work)?);
    if k.is_negative() || k >= n.into() || k.is_zero() {
        return Ok(Err(i64::from(k == n.into()).into()));
    }
    Ok(Ok((n, arguments[1].natural(work)?)))
}

pub(super) fn stirling1(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    static TABLE: Triangle = Triangle::new(|n, _| (1 - n, 1));
    if let Some(value) = look_up(&TABLE, arguments, work)? {
        return Ok(value);
    }
    let (n, k) = match triangle_place(arguments, work)? {
        Ok(place) => place,
        Err(plain) => return Ok(plain),
    };
    let band = k.min(n - k) + 1;
    work.charge(n.saturating_mul(band).saturating_mul(8 + n * u64::from(n.ilog2()) / 100))?;
    // The coefficients of x (x + 1) … (x + m - 1), kept only where they can reach the one that is wanted.
    super::ListBuilder::check_length(k)?;
    let mut row = vec![BigInt::zero(); k as usize + 1];
    row[0] = BigInt::one();
    for m in 0..n {
        for j in ((k + m + 1).saturating_sub(n) as usize..=k.min(m + 1) as usize).rev() {
            let (lower, rest) = row.split_at_mut(j);
            rest[0] *= m;
            rest[0] += lower.last().unwrap_or(&BigInt::ZERO);
        }
    }
    let size = row.swap_remove(k as usize);
    Ok(if (n - k) % 2 == 1 { -size } else { size }.into())
}

/// Beyond the table, inclusion and exclusion give `k! S(n, k)` as the sum of `(-1)^(k-j) C(k, j) j^n`.
pub(super) fn stirling2(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    static TABLE: Triangle = Triangle::new(|_, k| (k, 1));
    if let Some(value) = look_up(&TABLE, arguments, work)? {
        return Ok(value);
    }
    let (n, k) = match triangle_place(arguments, work)? {
        Ok(place) => place,
        Err(plain) => return Ok(plain),
    };
    work.require(k.saturating_mul(kernel::product_cost(n, n)))?;
    let (mut sum, mut choose) = (BigInt::zero(), BigInt::one());
    for j in 1..=k {
        choose = choose * (k - j + 1) / j;
        sum = kernel::mul(&choose, &kernel::pow(&j.into(), n, work)?, work)? - sum;
    }
    kernel::div_floor(&sum, &integer_factorial(k, work)?, work).map(Value::from)
}

/// Each Bell number begins a row of Aitken's triangle.
fn bell_numbers(count: usize) -> Vec<BigInt> {
    let mut row = vec![BigInt::one()];
    let next = |_| {
        let first = row[0].clone();
        let mut running = row[row.len() - 1].clone();
        for entry in &mut row {
            std::mem::swap(entry, &mut running);
            running += &*entry;
        }
        row.push(running);
        first
    };
    (0..count).map(next).collect()
}

pub(super) fn bell(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    static BELL: SharedTable = SharedTable::new(bell_numbers);
    let n = arguments[0].natural(work)?;
    let price = if n <= 512 { 100 } else { n.saturating_pow(3) / 4 };
    BELL.term(n, price, work).map(Value::from)
}

/// The recurrence is that of Euler's pentagonal number theorem.
fn partition_numbers(count: usize) -> Vec<BigInt> {
    let mut table = vec![BigInt::one()];
    for n in 1..count {
        let pentagonal = (1..).flat_map(|k: usize| [(k, k * (3 * k - 1) / 2), (k, k * (3 * k + 1) / 2)]);
        let mut sums = [BigInt::zero(), BigInt::zero()];
        pentagonal.take_while(|(_, gap)| *gap <= n).for_each(|(k, gap)| sums[k % 2] += &table[n - gap]);
        let [even, odd] = sums;
        table.push(odd - even);
    }
    table
}

pub(super) fn partition_count(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    static PARTITIONS: SharedTable = SharedTable::new(partition_numbers);
    if arguments[0].integer(work)?.is_negative() {
        return Ok(0.into());
    }
    let n = arguments[0].natural(work)?;
    let price = if n <= 16_384 { 100 } else { (n * n.isqrt()).saturating_mul(12 + n.isqrt() / 20) };
    PARTITIONS.term(n, price, work).map(Value::from)
}
