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
                let Some(outer) = self.partial(part, &operands, place) else { return Ok(None) };
                summands.push(self.product(&[outer, inner]));
            }
            if !summands.is_empty() {
                slopes.insert(part, self.shallow(self.sum(&summands))?);
            }
        }
        Ok(Some(slopes.get(&term).copied().unwrap_or(self.integer(0))))
    }

    /// The derivative of a node by one of its operands.
    fn partial(&self, node: Term, operands: &[Term], place: usize) -> Option<Term> {
        let (x, one) = (operands[0], self.integer(1));
        let square = |term| self.power(term, self.integer(2));
        Some(match (self.head(node), place) {
            (Head::Sum, _) | (Head::Given, 0) => one,
            (Head::Given, _) => self.integer(0),
            (Head::Product, _) => self.product(&[&operands[..place], &operands[place + 1..]].concat()),
            (Head::Power, 0) if self.word(operands[1]) == Some(0) => self.integer(0),
            (Head::Power, 0) => self.product(&[operands[1], self.power(x, self.plus(operands[1], -1))]),
            (Head::Power, _) => self.product(&[node, self.call(Id::LOG, &[x])]),
            (Head::Call(Id::EXP), _) => node,
            (Head::Call(Id::LOG), _) if operands.len() == 1 => self.quotient(one, x),
            (Head::Call(Id::SQRT), _) => self.quotient(one, self.product(&[self.integer(2), node])),
            (Head::Call(Id::SIN), _) => self.call(Id::COS, &[x]),
            (Head::Call(Id::COS), _) => self.negative(self.call(Id::SIN, &[x])),
            (Head::Call(Id::TAN), _) => self.plus(square(node), 1),
            (Head::Call(Id::ATAN), _) => self.quotient(one, self.plus(square(x), 1)),
            (Head::Call(Id::SINH), _) => self.call(Id::COSH, &[x]),
            (Head::Call(Id::COSH), _) => self.call(Id::SINH, &[x]),
            (Head::Call(Id::TANH), _) => self.difference(one, square(node)),
            (Head::Call(Id::COT), _) => self.negative(self.plus(square(node), 1)),
            (Head::Call(Id::SEC), _) => self.product(&[node, self.call(Id::TAN, &[x])]),
            (Head::Call(Id::CSC), _) => self.negative(self.product(&[node, self.call(Id::COT, &[x])])),
            (Head::Call(Id::COTH), _) => self.difference(one, square(node)),
            (Head::Call(Id::SECH), _) => self.negative(self.product(&[node, self.call(Id::TANH, &[x])])),
            (Head::Call(Id::CSCH), _) => self.negative(self.product(&[node, self.call(Id::COTH, &[x])])),
            (Head::Call(Id::ATANH), _) => self.quotient(one, self.difference(one, square(x))),
            _ => return None,
        })
    }
}
