//! Finds a period of a formula from its form.

use super::formula::Formula;
use algebra::{Answer, Number, Work};
use language::builtins::Id;
use language::spec::ir::Set;
use language::symbolic::{Head, Term};
use num_integer::Integer;
use num_traits::ToPrimitive;

const LONGEST_PERIOD: i64 = 64;

type Period = Answer<Option<i64>>;

fn common(periods: impl IntoIterator<Item = Period>) -> Period {
    let mut all = 1;
    for period in periods {
        let Some(period) = period?.map(|period| period.lcm(&all)).filter(|period| *period <= LONGEST_PERIOD) else {
            return Ok(None);
        };
        all = period;
    }
    Ok(Some(all))
}

/// A short step of the index that changes neither the value of the term, nor whether it has one.
pub(super) fn period(formula: &Formula, term: Term, work: &mut Work) -> Period {
    work.charge(300)?;
    let (terms, operands) = (&formula.terms, formula.terms.operands(term));
    let is_root_of_unity = |base: Term, order: i64, work: &mut Work| match formula.number(base) {
        Some(base @ (Number::Quadratic(_) | Number::Cyclotomic(_))) => {
            base.pow(&order.into(), work)?.sub(&Number::ONE, work)?.is_zero(work)
        }
        _ => Ok(terms.word(base) == Some(-1) && order == 2),
    };
    let (argument, modulus) = match (terms.head(term), &*operands) {
        _ if formula.constant(term).is_some() => return Ok(Some(1)),
        (Head::Power, &[base, exponent])
            if terms.word(exponent).is_none()
                && let Some(order) =
                    [2, 4, 6].into_iter().find(|&order| is_root_of_unity(base, order, work).unwrap_or(false)) =>
        {
            (exponent, order.into())
        }
        (Head::Call(Id::SIN | Id::COS | Id::TAN), &[x]) => (x, Number::pi().mul(&2.into(), work)?),
        (Head::Call(Id::IS_EVEN | Id::IS_ODD), &[x]) => (x, 2.into()),
        (Head::Call(Id::IS_INTEGER) | Head::Member(Set::Integer), &[x]) => (x, 1.into()),
        (Head::Call(Id::MOD | Id::GCD), &[x, modulus]) | (Head::Call(Id::DIVIDES | Id::GCD), &[modulus, x])
            if let Some(modulus @ 1..) = terms.word(modulus) =>
        {
            (x, modulus.into())
        }
        (Head::Congruent, &[left, right, modulus]) if let Some(modulus @ 1..) = terms.word(modulus) => {
            (terms.difference(left, right), modulus.into())
        }
        // A discriminant gives a character, and so does an odd modulus.
        (Head::Call(Id::KRONECKER), &[top, x])
            if let Some(top @ -64..=64) = terms.word(top)
                && top != 0
                && top.rem_euclid(4) < 2 =>
        {
            (x, top.abs().into())
        }
        (Head::Call(Id::KRONECKER), &[x, modulus])
            if let Some(modulus @ 1..) = terms.word(modulus)
                && modulus.is_odd() =>
        {
            (x, modulus.into())
        }
        (Head::Symbol | Head::Lambda | Head::Bound(_) | Head::Undefined, _) => return Ok(None),
        _ => return common(operands.iter().map(|&operand| period(formula, operand, work))),
    };
    period_modulo(formula, argument, &modulus, work)
}

/// A step of the index that changes the term by a whole multiple of `modulus`.
fn period_modulo(formula: &Formula, term: Term, modulus: &Number, work: &mut Work) -> Period {
    work.charge(300)?;
    if let Some(coefficients) = formula.polynomial(term, work)? {
        // A step of p changes each power of the index by a multiple of p.
        return common(coefficients[1..].iter().map(|coefficient| {
            let Number::Rational(share) = coefficient.div(modulus, work)? else { return Ok(None) };
            Ok(share.lowest_terms(work)?.denom().to_i64().filter(|period| *period <= LONGEST_PERIOD))
        }));
    }
    match (formula.terms.head(term), &*formula.terms.operands(term)) {
        (Head::Sum, addends) => common(addends.iter().map(|&addend| period_modulo(formula, addend, modulus, work))),
        (Head::Call(Id::FLOOR | Id::CEIL), &[x]) if modulus.as_word().is_some() => {
            period_modulo(formula, x, modulus, work)
        }
        _ => period(formula, term, work),
    }
}
