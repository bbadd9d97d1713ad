//! Lists as matrices and vectors: a list of rows of one length is a matrix, and a list of numbers a column.

pub mod arithmetic;
pub mod building;
mod determinant;
pub(super) mod domains;
pub(super) mod exact;
pub(super) mod spectra;

pub(super) use determinant::det;

use super::{ListBuilder, Value};
use algebra::field::Matrix;
use algebra::{Answer, Failure, Number, Work};

fn is_vector(value: &Value) -> bool {
    matches!(value, Value::List(list) if matches!(list.first(), Some(Value::Number(_))))
}

/// `[]` has no rows and no columns. Rows of no length are refused, since their transpose could not be told from it.
fn matrix(value: &Value, work: &mut Work) -> Answer<Matrix<Number>> {
    let (elements, is_vector) = (value.elements()?, is_vector(value));
    let rows = elements.iter().map(|element| {
        let row = if is_vector { vec![element.number()?.clone()] } else { element.numbers()? };
        work.charge(30 + 8 * row.len() as u64)?;
        if row.is_empty() { Err(Failure::undefined("a row of the matrix is empty")) } else { Ok(row) }
    });
    Matrix::of_rows(rows.collect::<Answer<_>>()?)
}

fn list_of(numbers: impl IntoIterator<Item = Number>, work: &mut Work) -> Answer<Value> {
    Value::list(numbers.into_iter().map(Value::from), work)
}

fn value_of(matrix: &Matrix<Number>, work: &mut Work) -> Answer<Value> {
    let rows = matrix.rows().iter().map(|row| list_of(row.iter().cloned(), work)).collect::<Answer<Vec<_>>>()?;
    Value::list(rows, work)
}

fn shaped(matrix: &Matrix<Number>, as_vector: bool, work: &mut Work) -> Answer<Value> {
    if as_vector { list_of(matrix.rows().iter().flatten().cloned(), work) } else { value_of(matrix, work) }
}

fn misfit() -> Failure {
    Failure::undefined("the shapes of the matrices do not fit")
}

/// The entries of a vector, or of a matrix of one column. `None` for a wider matrix.
fn as_column(value: &Value, work: &mut Work) -> Answer<Option<Vec<Number>>> {
    if is_vector(value) {
        work.charge(30 + 8 * value.elements()?.len() as u64)?;
        return value.numbers().map(Some);
    }
    let matrix = matrix(value, work)?;
    Ok((matrix.width() <= 1).then(|| matrix.rows().concat()))
}

/// `entry` is given the place, from 0. A vector is made directly, since a `Matrix` would allocate a row for each entry.
fn vector_of(length: usize, work: &mut Work, entry: impl Fn(usize, &mut Work) -> Answer<Number>) -> Answer<Value> {
    work.charge(50 + 15 * length as u64)?;
    let mut entries = ListBuilder::default();
    (0..length).try_for_each(|place| entries.push(entry(place, work)?.into(), work))?;
    entries.finish().held(work)
}

/// Refuses a matrix that no list could hold, before it is made.
fn of_entries(
    height: u64,
    width: u64,
    work: &mut Work,
    entry: impl FnMut(usize, usize, &mut Work) -> Answer<Number>,
) -> Answer<Matrix<Number>> {
    ListBuilder::check_length(height.saturating_mul(width.saturating_add(3)))?;
    Matrix::of_entries(height as usize, width as usize, work, entry)
}

fn total<'a>(terms: impl IntoIterator<Item = &'a Number>, work: &mut Work) -> Answer<Number> {
    terms.into_iter().try_fold(Number::ZERO, |sum, term| work.charge(10).and_then(|()| sum.add(term, work)))
}

/// The conjugate transpose.
fn adjoint(matrix: &Matrix<Number>, work: &mut Work) -> Answer<Matrix<Number>> {
    Matrix::of_entries(matrix.width(), matrix.rows().len(), work, |i, j, work| matrix.rows()[j][i].conj(work))
}
