//! The built-ins that make a matrix or a vector from the entries of others.

use super::{adjoint, arithmetic, as_column, exact, is_vector, list_of, matrix, misfit, of_entries};
use super::{shaped, value_of, vector_of};
use crate::builtins::Value;
use algebra::field::Matrix;
use algebra::{Answer, Failure, Number, Work};

fn shape(matrix: &Matrix<Number>) -> [usize; 2] {
    [matrix.rows().len(), matrix.width()]
}

/// A number counts as a matrix of one entry.
fn as_block(value: &Value, work: &mut Work) -> Answer<Matrix<Number>> {
    if let Value::Number(number) = value { Matrix::of_rows(vec![vec![number.clone()]]) } else { matrix(value, work) }
}

pub fn scalar(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let matrix = as_block(&arguments[0], work)?;
    if shape(&matrix) != [1, 1] {
        return Err(Failure::undefined("only a matrix of one entry is a scalar"));
    }
    Ok(matrix.rows()[0][0].clone().into())
}

pub fn cross(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let (u, v) = (as_column(&arguments[0], work)?, as_column(&arguments[1], work)?);
    let Some((u, v)) = u.zip(v).filter(|(u, v)| u.len() == 3 && v.len() == 3) else {
        return Err(Failure::undefined("a cross product is of two vectors of length 3"));
    };
    let product = |i: usize, j: usize, work: &mut Work| u[i % 3].mul(&v[j % 3], work);
    vector_of(3, work, |i, work| product(i + 1, i + 2, work)?.sub(&product(i + 2, i + 1, work)?, work))
}

pub fn outer(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    arguments[0].elements()?;
    arithmetic::product(&arguments[0], &exact::transpose(&arguments[1..], work)?, work)
}

pub fn conjugate_transpose(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    value_of(&adjoint(&matrix(&arguments[0], work)?, work)?, work)
}

pub fn hadamard(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let (a, b) = (matrix(&arguments[0], work)?, matrix(&arguments[1], work)?);
    let [height, width] = Some(shape(&a)).filter(|own| *own == shape(&b)).ok_or_else(misfit)?;
    let product = Matrix::of_entries(height, width, work, |i, j, work| a.rows()[i][j].mul(&b.rows()[i][j], work))?;
    shaped(&product, arguments.iter().any(is_vector), work)
}

pub fn kronecker_product(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let (a, b) = (matrix(&arguments[0], work)?, matrix(&arguments[1], work)?);
    let ([m, n], [p, q]) = (shape(&a), shape(&b));
    let entry = |i: usize, j: usize, work: &mut Work| a.rows()[i / p][j / q].mul(&b.rows()[i % p][j % q], work);
    let product = of_entries(m as u64 * p as u64, n as u64 * q as u64, work, entry)?;
    shaped(&product, arguments.iter().all(is_vector), work)
}

pub fn block(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let rows = arguments[0].elements()?.iter().map(Value::elements).collect::<Answer<Vec<_>>>()?;
    let columns = rows.first().map_or(0, |row| row.len());
    let mut sizes = [vec![None; rows.len()], vec![None; columns]];
    let mut blocks = Vec::new();
    for (i, row) in rows.iter().enumerate() {
        if row.len() != columns {
            return Err(misfit());
        }
        for (j, part) in row.iter().enumerate() {
            work.charge(30)?;
            let block = (part.as_word() != Some(0)).then(|| as_block(part, work)).transpose()?;
            for ((sizes, place), size) in sizes.iter_mut().zip([i, j]).zip(block.iter().flat_map(shape)) {
                if *sizes[place].get_or_insert(size) != size {
                    return Err(misfit());
                }
            }
            blocks.push(block);
        }
    }
    // Each row and each column of the whole has its block, and its place within that block.
    let [down, across] = sizes.map(|sizes| {
        let places = |(block, size): (usize, Option<usize>)| (0..size.unwrap_or(1)).map(move |place| (block, place));
        sizes.into_iter().enumerate().flat_map(places).collect::<Vec<_>>()
    });
    let entry = |i: usize, j: usize, _: &mut Work| {
        let block = blocks[down[i].0 * columns + across[j].0].as_ref();
        Ok(block.map_or(Number::ZERO, |block| block.rows()[down[i].1][across[j].1].clone()))
    };
    value_of(&of_entries(down.len() as u64, across.len() as u64, work, entry)?, work)
}

pub fn column(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let (matrix, place) = (matrix(&arguments[0], work)?, arguments[1].natural(work)? as usize);
    if !(1..=matrix.width()).contains(&place) {
        return Err(Failure::undefined("an index is out of range"));
    }
    list_of(matrix.rows().iter().map(|row| row[place - 1].clone()), work)
}

/// A vector for one size, and a matrix for two.
pub fn constant(entry: i64, sizes: &[Value], work: &mut Work) -> Answer<Value> {
    let (height, width) = (sizes[0].natural(work)?, sizes.get(1).map_or(Ok(1), |width| width.natural(work))?);
    shaped(&of_entries(height, width, work, |_, _, _| Ok(entry.into()))?, sizes.len() == 1, work)
}
