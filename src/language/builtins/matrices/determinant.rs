//! Determinants.

use crate::builtins::Value;
use algebra::field::Matrix;
use algebra::{Answer, Failure, Number, Work};

/// Up to this size, expansion by minors takes hardly more products than Berkowitz's method.
const MOST_ROWS_BY_MINORS: usize = 9;

pub fn det(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let rows: Vec<Vec<Number>> = arguments[0].elements()?.iter().map(Value::numbers).collect::<Answer<_>>()?;
    if rows.iter().any(|row| row.len() != rows.len()) {
        return Err(Failure::undefined("the matrix is not square"));
    }
    work.charge(8 * (rows.len() as u64).pow(2))?;
    let is_by_minors = rows.len() <= MOST_ROWS_BY_MINORS && !rows.iter().flatten().all(Number::is_constant);
    let matrix = Matrix::of_rows(rows)?;
    if is_by_minors { matrix.determinant_by_minors(work) } else { matrix.determinant(work) }.map(Value::from)
}
