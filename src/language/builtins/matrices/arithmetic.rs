//! The operators, where an operand may be a list.

use super::{is_vector, matrix, misfit, shaped, value_of, vector_of};
use crate::builtins::{ListBuilder, Sort, Value};
use algebra::field::Matrix;
use algebra::{Answer, Failure, Number, Work};
use num_traits::{Signed, ToPrimitive};

fn entrywise(list: &Value, work: &mut Work, map: impl Fn(&Number, &mut Work) -> Answer<Number>) -> Answer<Value> {
    if is_vector(list) {
        let old = list.elements()?;
        return vector_of(old.len(), work, |place, work| map(old[place].number()?, work));
    }
    let old = matrix(list, work)?;
    let new = Matrix::of_entries(old.rows().len(), old.width(), work, |i, j, work| map(&old.rows()[i][j], work))?;
    value_of(&new, work)
}

pub fn negative(operand: &Value, work: &mut Work) -> Answer<Value> {
    match operand {
        Value::List(_) => entrywise(operand, work, Number::neg),
        _ => operand.number()?.neg(work).map(Value::from),
    }
}

/// The number 0 may be added to anything, since a sum with no terms has no shape.
pub fn sum(left: &Value, right: &Value, work: &mut Work) -> Answer<Value> {
    match (left, right) {
        (Value::List(a), Value::List(b)) if is_vector(left) && is_vector(right) && a.len() == b.len() => {
            vector_of(a.len(), work, |place, work| a[place].number()?.add(b[place].number()?, work))
        }
        (Value::List(_), Value::List(_)) => {
            let (a, b) = (matrix(left, work)?, matrix(right, work)?);
            if (a.rows().len(), a.width()) != (b.rows().len(), b.width()) {
                return Err(misfit());
            }
            let entry = |i: usize, j: usize, work: &mut Work| a.rows()[i][j].add(&b.rows()[i][j], work);
            let sum = Matrix::of_entries(a.rows().len(), a.width(), work, entry)?;
            shaped(&sum, is_vector(left) || is_vector(right), work)
        }
        (list @ Value::List(_), other) | (other, list @ Value::List(_)) if other.as_word() == Some(0) => {
            Ok(list.clone())
        }
        (Value::List(_), Value::Number(_)) | (Value::Number(_), Value::List(_)) => {
            Err(Failure::misuse("a number is added to a list; a multiple of the identity is written `c identity(n)`"))
        }
        _ => left.number()?.add(right.number()?, work).map(Value::from),
    }
}

pub fn product(left: &Value, right: &Value, work: &mut Work) -> Answer<Value> {
    match (left, right) {
        (Value::List(_), Value::List(_)) => {
            let (a, b) = (matrix(left, work)?, matrix(right, work)?);
            ListBuilder::check_length(a.rows().len() as u64 * b.width() as u64)?;
            shaped(&a.mul(&b, work)?, is_vector(right), work)
        }
        (list @ Value::List(_), factor) | (factor, list @ Value::List(_)) => {
            let factor = factor.number()?;
            entrywise(list, work, |entry, work| entry.mul(factor, work))
        }
        _ => left.number()?.mul(right.number()?, work).map(Value::from),
    }
}

pub fn quotient(left: &Value, right: &Value, work: &mut Work) -> Answer<Value> {
    match left {
        Value::List(_) => product(left, &right.number()?.reciprocal(work)?.into(), work),
        _ => left.number()?.div(right.number()?, work).map(Value::from),
    }
}

pub fn power(base: &Value, exponent: &Number, work: &mut Work) -> Answer<Value> {
    if !matches!(base, Value::List(_)) {
        return Err(base.misused_as(Sort::Number));
    }
    let (is_vector, base) = (is_vector(base), matrix(base, work)?);
    base.size()?;
    // A matrix may well have a square root, so the lack of one here is ours.
    let exponent = exponent.to_integer(work)?.ok_or_else(|| Failure::undecided("a matrix takes only whole powers"))?;
    let times = exponent.magnitude().to_u64().ok_or_else(|| Failure::too_large("an exponent is too large"))?;
    let base = if exponent.is_negative() { base.inverse(work)? } else { base };
    shaped(&base.pow(times, work)?, is_vector, work)
}

/// The zero or the identity that has the shape of a term.
pub fn neutral(term: &Value, is_sum: bool, work: &mut Work) -> Answer<Value> {
    if is_sum { entrywise(term, work, |_, _| Ok(Number::ZERO)) } else { power(term, &Number::ZERO, work) }
}
