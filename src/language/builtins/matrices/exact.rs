//! The functions of a matrix that take only field operations.

use super::{adjoint, as_column, matrix, misfit, of_entries, total, value_of};
use crate::builtins::{Truth, Value};
use algebra::field::Matrix;
use algebra::{Answer, Equality, Failure, Marks, Number, Work};

pub fn transpose(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    value_of(&matrix(&arguments[0], work)?.transpose(work)?, work)
}

pub fn trace(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let matrix = matrix(&arguments[0], work)?;
    total((0..matrix.size()?).map(|i| &matrix.rows()[i][i]), work).map(Value::from)
}

pub fn rank(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let matrix = matrix(&arguments[0], work)?;
    // The rank falls at particular values of an indeterminate.
    if !matrix.rows().iter().flatten().all(Number::is_constant) {
        work.marks |= Marks::GENERIC | Marks::TESTED;
    }
    Ok((matrix.rank(work)? as i64).into())
}

pub fn inverse(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    super::arithmetic::power(&arguments[0], &(-1).into(), work)
}

pub fn identity(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let size = arguments[0].natural(work)?;
    value_of(&of_entries(size, size, work, |i, j, _| Ok(i64::from(i == j).into()))?, work)
}

pub fn diagonal(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let entries = arguments[0].numbers()?;
    let entry = |i: usize, j, _: &mut Work| Ok(if i == j { entries[i].clone() } else { Number::ZERO });
    value_of(&of_entries(entries.len() as u64, entries.len() as u64, work, entry)?, work)
}

pub fn dot(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let (Some(u), Some(v)) = (as_column(&arguments[0], work)?, as_column(&arguments[1], work)?) else {
        return Err(Failure::undefined("a dot product is of two columns"));
    };
    if u.len() != v.len() {
        return Err(misfit());
    }
    work.charge(15 * u.len() as u64)?;
    u.iter().zip(&v).try_fold(Number::ZERO, |sum, (a, b)| sum.add(&a.mul(b, work)?, work)).map(Value::from)
}

pub fn charpoly(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let (coefficients, x) = (matrix(&arguments[0], work)?.characteristic(work)?, arguments[1].number()?);
    coefficients.iter().rev().try_fold(Number::ZERO, |sum, next| sum.mul(x, work)?.add(next, work)).map(Value::from)
}

pub(super) fn equate(a: &Matrix<Number>, b: &Matrix<Number>, work: &mut Work) -> Answer<Equality> {
    if (a.rows().len(), a.width()) != (b.rows().len(), b.width()) {
        return Ok(Equality::Unequal);
    }
    let pairs = a.rows().iter().flatten().zip(b.rows().iter().flatten());
    Equality::of_all(pairs.map(|(a, b)| work.charge(8).and_then(|()| a.equate(b, work))))
}

/// An entry is not compared with itself, which an enclosure could only agree with.
pub(super) fn symmetry(matrix: &Matrix<Number>, work: &mut Work) -> Answer<Truth> {
    let (rows, Ok(size)) = (matrix.rows(), matrix.size()) else { return Ok(Truth::False) };
    let pairs = (0..size).flat_map(|i| (0..i).map(move |j| (&rows[i][j], &rows[j][i])));
    Equality::of_all(pairs.map(|(a, b)| work.charge(8).and_then(|()| a.equate(b, work)))).map(Truth::from)
}

pub fn is_symmetric(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    symmetry(&matrix(&arguments[0], work)?, work).map(Value::Truth)
}

/// The roots of a Hermitian matrix are real, so they are all positive just if the signs of its characteristic
/// polynomial alternate.
pub(super) fn definiteness(matrix: &Matrix<Number>, work: &mut Work) -> Answer<Truth> {
    if !matrix.rows().iter().flatten().all(Number::is_constant) {
        return Err(Failure::undecided("a matrix of indeterminates is not seen to be definite"));
    }
    let is_hermitian = Truth::from(equate(matrix, &adjoint(matrix, work)?, work)?);
    if is_hermitian == Truth::False {
        return Ok(Truth::False);
    }
    for (place, coefficient) in matrix.characteristic(work)?.iter().rev().enumerate() {
        let sign = coefficient.re(work)?.sign(work)?;
        if !if place % 2 == 0 { sign.is_gt() } else { sign.is_lt() } {
            return Ok(Truth::False);
        }
    }
    Ok(is_hermitian)
}

pub fn is_positive_definite(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    definiteness(&matrix(&arguments[0], work)?, work).map(Value::Truth)
}
