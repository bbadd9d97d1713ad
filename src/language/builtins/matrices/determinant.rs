//! Determinants.

use crate::builtins::Value;
use algebra::field::Matrix;
use algebra::memory::Room;
use algebra::rational::over_common_denominator;
use algebra::{Answer, Failure, Number, Rational, Work, kernel};
use num_bigint::BigInt;
use num_traits::{One, Zero};

/// Up to this size, expansion by minors takes hardly more products than Berkowitz's method.
const MOST_ROWS_BY_MINORS: usize = 9;

pub fn det(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let rows: Vec<Vec<Number>> = arguments[0].elements()?.iter().map(Value::numbers).collect::<Answer<_>>()?;
    if rows.iter().any(|row| row.len() != rows.len()) {
        return Err(Failure::undefined("the matrix is not square"));
    }
    work.require((rows.len() as u64).pow(3) * 10)?;
    let rationals =
        rows.iter().map(|row| row.iter().map(Number::as_rational).collect()).collect::<Option<Vec<Vec<_>>>>();
    match rationals {
        Some(rationals) if !work.plain || rows.len() > 12 => by_elimination(&rationals, work).map(Value::from),
        None if rows.len() <= MOST_ROWS_BY_MINORS && !rows.iter().flatten().all(Number::is_constant) => {
            Matrix::of_rows(rows)?.determinant_by_minors(work).map(Value::from)
        }
        _ => Matrix::of_rows(rows)?.determinant(work).map(Value::from),
    }
}

/// Bareiss's elimination, in which every division is exact, after clearing each row's denominators.
fn by_elimination(rows: &[Vec<&Rational>], work: &mut Work) -> Answer<Rational> {
    let mut scale = BigInt::one();
    let (mut matrix, mut room) = (Vec::new(), Room::MATRIX);
    for row in rows {
        let (cleared, common) = over_common_denominator(row.iter().copied(), &mut room, work)?;
        matrix.push(cleared);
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
        let mut room = Room::MATRIX;
        for row in below {
            for column in k + 1..row.len() {
                let minor =
                    kernel::mul(&row[column], &done[k][k], work)? - kernel::mul(&row[k], &done[k][column], work)?;
                row[column] = kernel::div_floor(&minor, &previous, work)?;
                room.take(row[column].bits())?;
            }
        }
        previous = done[k][k].clone();
    }
    Rational::ratio(previous, scale, work)
}
