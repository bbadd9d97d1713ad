//! The value of a term that is made of arithmetic and of built-ins on numbers.

use super::{Head, Term, Terms};
use crate::builtins::{Action, Value};
use algebra::{Answer, Failure, Number, Work};
use rustc_hash::FxHashMap;

/// Is asked first for the value of each part that is no number.
type Leaves<'a> = dyn FnMut(Term, &mut Work) -> Answer<Option<Number>> + 'a;

impl Terms {
    /// Undecided if `leaf` has no answer for a part that needs one, such as a symbol.
    pub fn value(&self, term: Term, leaf: &mut Leaves, work: &mut Work) -> Answer<Number> {
        self.shared_value(self.shallow(term)?, leaf, &mut FxHashMap::default(), work)
    }

    fn shared_value(
        &self,
        term: Term,
        leaf: &mut Leaves,
        known: &mut FxHashMap<Term, Number>,
        work: &mut Work,
    ) -> Answer<Number> {
        work.charge(60)?;
        if let Some(value) = self.rational(term).map(Number::from).or_else(|| known.get(&term).cloned()) {
            return Ok(value);
        }
        if let Some(value) = leaf(term, work)? {
            return Ok(value);
        }
        let unknown = || Failure::undecided("a formula has a part whose value is not known");
        let head = self.head(term);
        if !matches!(head, Head::Sum | Head::Product | Head::Power | Head::Call(_) | Head::Given) {
            return Err(unknown());
        }
        let operands = self.operands(term);
        let values = operands.iter().map(|&operand| self.shared_value(operand, leaf, known, work));
        let values = values.collect::<Answer<Vec<_>>>()?;
        let value = match head {
            Head::Sum => values.iter().try_fold(Number::ZERO, |sum, term| sum.add(term, work))?,
            Head::Product => values.iter().try_fold(Number::ONE, |product, factor| product.mul(factor, work))?,
            Head::Power => values[0].pow(&values[1], work)?,
            Head::Call(id) => match id.entry().action {
                Action::Unary(code) => code(&values[0], work)?,
                Action::Numeric(code) => code(&values, work)?,
                Action::Plain(code) => {
                    code(&values.into_iter().map(Value::from).collect::<Vec<_>>(), work)?.into_number()?
                }
                _ => return Err(unknown()),
            },
            _ => values[0].clone(),
        };
        known.insert(term, value.clone());
        Ok(value)
    }
}
