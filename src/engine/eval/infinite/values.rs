//! The value of a part of a formula at one index.

use super::formula::Formula;
use crate::eval::Machine;
use algebra::{Answer, Failure, Number};
use language::builtins::{Reduction, Value};
use language::spec::ir::Relation;
use language::symbolic::{Head, Term};

impl Machine<'_> {
    pub(super) fn number_at(&mut self, formula: &Formula, term: Term, index: i64) -> Answer<Number> {
        self.value_of(formula, term, Some(index))?.into_number()
    }

    /// Undecided for a part that is not modelled.
    pub(super) fn value_of(&mut self, formula: &Formula, term: Term, index: Option<i64>) -> Answer<Value> {
        self.work.charge(150)?;
        if let Some(value) = formula.constant(term).or(index.filter(|_| term == formula.index).map(Value::from)) {
            return Ok(value);
        }
        let (head, operands) = (formula.terms.head(term), formula.terms.operands(term));
        let mut holds = |proposition| self.value_of(formula, proposition, index)?.truth()?.decided();
        match (head, &*operands) {
            (Head::If, &[condition, yes, no]) => {
                let branch = if holds(condition)? { yes } else { no };
                self.value_of(formula, branch, index)
            }
            (Head::Not, &[operand]) => Ok(Value::of_bool(!holds(operand)?)),
            (Head::And | Head::Or, _) => {
                let neutral = head == Head::And;
                let decisive = operands
                    .iter()
                    .map(|&operand| holds(operand))
                    .find(|truth| !matches!(truth, Ok(t) if *t == neutral));
                decisive.unwrap_or(Ok(neutral)).map(Value::of_bool)
            }
            (Head::Fold(Reduction::Product), &[low, high, factor]) => {
                let mut end = |end| self.value_of(formula, end, index)?.index(&mut self.work);
                let mut product = Number::ONE;
                for at in end(low)?..=end(high)? {
                    let factor = formula.terms.open(factor, formula.terms.integer(at), &mut self.work)?;
                    product = product.mul(self.value_of(formula, factor, index)?.number()?, &mut self.work)?;
                }
                Ok(product.into())
            }
            _ => {
                let values = operands.iter().map(|&operand| self.value_of(formula, operand, index));
                let values = values.collect::<Answer<Vec<_>>>()?;
                self.operation(head, &values)
            }
        }
    }

    fn operation(&mut self, head: Head, values: &[Value]) -> Answer<Value> {
        let work = &mut self.work;
        Ok(match (head, values) {
            (Head::Sum, _) => values.iter().try_fold(Number::ZERO, |sum, term| sum.add(term.number()?, work))?.into(),
            (Head::Product, _) => {
                values.iter().try_fold(Number::ONE, |all, factor| all.mul(factor.number()?, work))?.into()
            }
            (Head::Power, [base, exponent]) => base.number()?.pow(exponent.number()?, work)?.into(),
            (Head::Call(id), _) => self.call_builtin(id.entry(), values)?,
            (Head::Given, [value, ..]) => value.clone(),
            (Head::Member(set), [element]) => Value::of_bool(self.is_in_set(element.number()?, set)?),
            (Head::Compare(relation @ (Relation::Equal | Relation::Unequal)), [left, right]) => {
                Value::of_bool(left.equate(right, work)?.decided()? == (relation == Relation::Equal))
            }
            (Head::Compare(relation), [left, right]) => {
                Value::of_bool(admits(relation, left.number()?.compare(right.number()?, work)?.decided()?))
            }
            (Head::Congruent, [left, right, modulus]) if modulus.as_word() != Some(0) => {
                let gap = Number::from(left.integer(work)? - right.integer(work)?);
                Value::of_bool(gap.div(&modulus.integer(work)?.into(), work)?.to_integer(work)?.is_some())
            }
            _ => return Err(Failure::undecided("a formula has a part whose value is not known")),
        })
    }
}

/// Whether two sides in this order stand in the relation.
pub(super) fn admits(relation: Relation, order: std::cmp::Ordering) -> bool {
    match relation {
        Relation::Equal | Relation::HasDigits => order.is_eq(),
        Relation::Unequal => order.is_ne(),
        Relation::Less => order.is_lt(),
        Relation::AtMost => order.is_le(),
        Relation::Greater => order.is_gt(),
        Relation::AtLeast => order.is_ge(),
    }
}
