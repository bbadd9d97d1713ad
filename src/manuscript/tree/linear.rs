//! Collects like terms, so that a bound which the reader works out is printed as a person would write it.

use super::{Expr, Op, integer};

/// Each term with its coefficient. The constant term is the one of 1.
type Terms = Vec<(Expr, i64)>;

fn collect(expr: &Expr, scale: i64, terms: &mut Terms) -> Option<()> {
    let (term, coefficient) = match (&expr.op, &expr.operands[..], expr.integer()) {
        (_, _, Some(value)) => (integer(1), scale.checked_mul(value)?),
        (Op::Add, operands, _) => return operands.iter().try_for_each(|operand| collect(operand, scale, terms)),
        (Op::Negate, [inner], _) => return collect(inner, scale.checked_neg()?, terms),
        (Op::Multiply, [first, rest], _) if first.integer().is_some() => {
            return collect(rest, scale.checked_mul(first.integer()?)?, terms);
        }
        _ => (expr.clone(), scale),
    };
    match terms.iter_mut().find(|(known, _)| *known == term) {
        Some((_, sum)) => *sum = sum.checked_add(coefficient)?,
        None => terms.push((term, coefficient)),
    }
    Some(())
}

/// `expr / divisor`, for a divisor other than 0.
pub fn simplified(expr: &Expr, divisor: i64) -> Expr {
    let (mut terms, size) = (Terms::new(), divisor.abs());
    if collect(expr, divisor.signum(), &mut terms).is_none() {
        return Op::Divide.of([expr.clone(), integer(divisor)]);
    }
    terms.retain(|(_, coefficient)| *coefficient != 0);
    terms.sort_by_key(|(term, coefficient)| (*coefficient < 0, term.integer().is_some()));
    let common = if terms.iter().all(|(_, coefficient)| coefficient % size == 0) { size } else { 1 };
    let written = terms.into_iter().map(|(term, coefficient)| {
        let multiple = match (coefficient / common).saturating_abs() {
            times if term.integer().is_some() => integer(times),
            1 => term,
            times => Op::Multiply.of([integer(times), term]),
        };
        if coefficient < 0 { multiple.negated() } else { multiple }
    });
    let sum = Op::Add.joining(written.collect());
    if common == size { sum } else { Op::Divide.of([sum, integer(size)]) }
}
