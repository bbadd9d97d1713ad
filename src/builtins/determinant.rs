//! Determinants.

use super::Value;
use crate::algebra::{Answer, Failure, Number, Rational, Work, kernel};
use num_bigint::BigInt;
use num_traits::{One, Zero};

pub(super) fn det(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let rows: Vec<Vec<Number>> = arguments[0].elements()?.iter().map(Value::numbers).collect::<Answer<_>>()?;
    if rows.iter().any(|row| row.len() != rows.len()) {
        return Err(Failure::undefined("the matrix is not square"));
    }
    work.require((rows.len() as u64).pow(3) * 10)?;
    let rationals =
        rows.iter().map(|row| row.iter().map(Number::as_rational).collect()).collect::<Option<Vec<Vec<_>>>>();
    match rationals {
        Some(rationals) if !work.plain || rows.len() > 12 => by_elimination(&rationals, work).map(Value::from),
        _ => without_division(&rows, work).map(Value::from),
    }
}

/// Bareiss's elimination, in which every division is exact, after clearing each row's denominators.
fn by_elimination(rows: &[Vec<&Rational>], work: &mut Work) -> Answer<Rational> {
    let mut scale = BigInt::one();
    let mut matrix = Vec::new();
    for row in rows {
        let common =
            row.iter().try_fold(BigInt::one(), |common, entry| kernel::lcm(&common, &entry.raw_parts().1, work))?;
        let cleared = row.iter().map(|entry| {
            let (numerator, denominator) = entry.raw_parts();
            kernel::mul(&numerator, &kernel::div_floor(&common, &denominator, work)?, work)
        });
        matrix.push(cleared.collect::<Answer<Vec<BigInt>>>()?);
        scale = kernel::mul(&scale, &common, work)?;
    }
    let mut previous = BigInt::one();
    for k in 0..matrix.len() {
        let Some(pivot) = (k..matrix.len()).find(|&row| !matrix[row][k].is_zero()) else { return Ok(Rational::ZERO) };
        if pivot != k {
            matrix.swap(pivot, k);
            scale = -scale;
        }
        let (done, below) = matrix.split_at_mut(k + 1);
        for row in below {
            for column in k + 1..row.len() {
                let minor =
                    kernel::mul(&row[column], &done[k][k], work)? - kernel::mul(&row[k], &done[k][column], work)?;
                row[column] = kernel::div_floor(&minor, &previous, work)?;
            }
        }
        previous = done[k][k].clone();
    }
    Rational::ratio(previous, scale, work)
}

/// Berkowitz's recurrence for the characteristic polynomials of the leading minors. It needs no zero test, so it serves
/// for indeterminates, series and enclosures alike.
fn without_division(rows: &[Vec<Number>], work: &mut Work) -> Answer<Number> {
    fn dot<'a>(a: &[Number], b: impl IntoIterator<Item = &'a Number>, work: &mut Work) -> Answer<Number> {
        work.charge(15 * a.len() as u64)?;
        a.iter().zip(b).try_fold(Number::ZERO, |sum, (a, b)| sum.add(&a.mul(b, work)?, work))
    }
    let mut characteristic = vec![Number::ONE];
    for (k, row) in rows.iter().enumerate() {
        let mut column: Vec<Number> = rows[..k].iter().map(|above| above[k].clone()).collect();
        let mut toeplitz = vec![Number::ONE, row[k].neg(work)?];
        for step in 0..k {
            if step > 0 {
                column = rows[..k].iter().map(|above| dot(&column, above, work)).collect::<Answer<_>>()?;
            }
            toeplitz.push(dot(&column, row, work)?.neg(work)?);
        }
        let wanted = if k + 1 == rows.len() { k + 1 } else { 0 }..k + 2;
        characteristic =
            wanted.map(|i| dot(&characteristic, toeplitz[..=i].iter().rev(), work)).collect::<Answer<_>>()?;
    }
    let constant = characteristic.pop().unwrap_or(Number::ONE);
    if rows.len() % 2 == 1 { constant.neg(work) } else { Ok(constant) }
}
