//! Eigenvalues, singular values and norms.

use super::{adjoint, list_of, matrix, total};
use crate::builtins::Value;
use algebra::field::{Matrix, Roots};
use algebra::{Answer, Failure, Number, Order, Work};

/// `are_real` may be given for a matrix that is Hermitian by construction.
fn roots(matrix: &Matrix<Number>, are_real: bool, work: &mut Work) -> Answer<Roots> {
    let (rows, size) = (matrix.rows(), matrix.size()?);
    if !rows.iter().flatten().all(Number::is_constant) {
        return Err(Failure::undecided("the spectrum of a matrix of indeterminates is not worked out"));
    }
    let is_lower = (0..size).all(|i| rows[i][i + 1..].iter().all(Number::is_plainly_zero));
    let is_upper = (0..size).all(|i| rows[i][..i].iter().all(Number::is_plainly_zero));
    if (is_lower || is_upper) && !are_real {
        return Roots::given((0..size).map(|i| rows[i][i].clone()), work);
    }
    Roots::of(matrix.characteristic(work)?, are_real, work)
}

pub fn eigenvalues(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    list_of(roots(&matrix(&arguments[0], work)?, false, work)?.sorted(work)?, work)
}

/// The numbers must be real, and not negative.
fn greatest(numbers: Vec<Number>, work: &mut Work) -> Answer<Number> {
    let mut numbers = numbers.into_iter();
    let first = numbers.next().unwrap_or(Number::ZERO);
    numbers.try_fold(first, |best, next| match (&best, &next) {
        // Enclosures that overlap need not be parted: their union holds the greater.
        (Number::Ball(a), Number::Ball(b)) if a.overlaps(b, work)? => a.union(b, work).map(Number::from),
        _ => match next.compare(&best, work)? {
            Order::Agrees => best.either(&next, work),
            Order::Greater => Ok(next),
            Order::Less | Order::Equal => Ok(best),
        },
    })
}

pub fn spectral_radius(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let roots = roots(&matrix(&arguments[0], work)?, false, work)?;
    let sizes = roots.values().map(|root| root.abs(work)).collect::<Answer<_>>()?;
    greatest(sizes, work).map(Value::from)
}

/// The square must be real and not negative, though its enclosure need not show that.
fn square_root(square: &Number, work: &mut Work) -> Answer<Number> {
    match square {
        Number::Ball(ball) => Ok(ball.with_real(ball.re.sqrt(work)?).into()),
        _ => square.sqrt(work),
    }
}

/// The squares of the singular values, ascending.
fn gram_roots(matrix: &Matrix<Number>, work: &mut Work) -> Answer<Vec<Number>> {
    let adjoint = adjoint(matrix, work)?;
    let gram =
        if matrix.rows().len() < matrix.width() { matrix.mul(&adjoint, work) } else { adjoint.mul(matrix, work) };
    roots(&gram?, true, work)?.sorted(work)
}

pub fn singular_values(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let squares = gram_roots(&matrix(&arguments[0], work)?, work)?;
    list_of(squares.iter().rev().map(|square| square_root(square, work)).collect::<Answer<Vec<_>>>()?, work)
}

fn euclidean(matrix: &Matrix<Number>, work: &mut Work) -> Answer<Number> {
    let squares = matrix.rows().iter().flatten().map(|entry| entry.conj(work)?.mul(entry, work));
    square_root(&total(&squares.collect::<Answer<Vec<_>>>()?, work)?, work)
}

pub fn frobenius_norm(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    euclidean(&matrix(&arguments[0], work)?, work).map(Value::from)
}

fn greatest_row_sum(matrix: &Matrix<Number>, work: &mut Work) -> Answer<Number> {
    let row_sum = |row: &Vec<Number>| row.iter().try_fold(Number::ZERO, |sum, entry| sum.add(&entry.abs(work)?, work));
    greatest(matrix.rows().iter().map(row_sum).collect::<Answer<_>>()?, work)
}

pub fn norm(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let matrix = matrix(&arguments[0], work)?;
    let p = arguments.get(1).map_or(Ok(2.into()), |p| p.number().cloned())?;
    let norm = match p.to_integer(work)?.and_then(|p| u8::try_from(p).ok()) {
        Some(1) => greatest_row_sum(&matrix.transpose(work)?, work),
        Some(2) if matrix.width() == 1 || matrix.rows().len() == 1 => euclidean(&matrix, work),
        Some(2) => square_root(gram_roots(&matrix, work)?.last().unwrap_or(&Number::ZERO), work),
        _ if p.sign(work)?.is_le() => Err(Failure::undefined("a norm needs a positive p")),
        _ if matrix.width() > 1 => Err(Failure::undecided("of a matrix, only the norms 1, 2 and infinity are known")),
        _ => {
            let mut entries = matrix.rows().iter().flatten();
            let sum = entries.try_fold(Number::ZERO, |sum, entry| sum.add(&entry.abs(work)?.pow(&p, work)?, work))?;
            sum.pow(&p.reciprocal(work)?, work)
        }
    };
    norm.map(Value::from)
}

pub fn norm_at_infinity(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    if arguments[1].as_word() != Some(1) {
        return Err(Failure::undefined("a norm needs a positive p"));
    }
    greatest_row_sum(&matrix(&arguments[0], work)?, work).map(Value::from)
}
