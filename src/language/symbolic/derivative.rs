//! Derivatives of terms.

use super::rewrite::NODE_COST;
use super::{Head, Term, Terms};
use crate::builtins::Id;
use algebra::{Answer, Work};
use rustc_hash::FxHashMap;

impl Terms {
    /// The derivative wherever every part is analytic. `None` if the symbol stands in a part that has no rule.
    pub fn derivative(&self, term: Term, symbol: Term, work: &mut Work) -> Answer<Option<Term>> {
        let mut slopes = FxHashMap::from_iter([(symbol, self.integer(1))]);
        for part in self.subterms(term) {
            let operands = self.operands(part);
            work.charge(NODE_COST * (1 + operands.len() as u64).pow(2))?;
            let mut summands = Vec::new();
            for (place, operand) in operands.iter().enumerate() {
                let Some(&inner) = slopes.get(operand) else { continue };
                let Some(outer) = self.partial(part, &operands, place, work)? else { return Ok(None) };
                summands.push(self.product(&[outer, inner]));
            }
            if !summands.is_empty() {
                slopes.insert(part, self.shallow(self.sum(&summands))?);
            }
        }
        Ok(Some(slopes.get(&term).copied().unwrap_or(self.integer(0))))
    }

    /// The derivative of a node by one of its operands.
    fn partial(&self, node: Term, operands: &[Term], place: usize, work: &mut Work) -> Answer<Option<Term>> {
        let x = operands[0];
        Ok(Some(match (self.head(node), place) {
            (Head::Sum, _) | (Head::Given, 0) => self.integer(1),
            (Head::Given, _) => self.integer(0),
            (Head::Product, _) => self.product(&[&operands[..place], &operands[place + 1..]].concat()),
            (Head::Power, 0) if self.word(operands[1]) == Some(0) => self.integer(0),
            (Head::Power, 0) => self.product(&[operands[1], self.power(x, self.plus(operands[1], -1))]),
            (Head::Power, _) => self.product(&[node, self.call(Id::LOG, &[x])]),
            (Head::Call(id), _) => return self.builtin_formula(id.entry().derivative, operands, work),
            _ => return Ok(None),
        }))
    }
}
