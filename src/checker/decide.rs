//! The truth of propositions, as far as normal forms and signs show it.

use super::signs::Signs;
use super::sorts::Sort;
use super::{Context, Formula};
use algebra::Answer;
use language::builtins::Id;
use language::spec::ir::Set;
use language::symbolic::Head;

impl<'t> Context<'t> {
    /// Whether it is seen to be true wherever it is defined.
    pub fn holds(&self, proposition: Formula<'t>) -> Answer<bool> {
        Ok(self.decide(proposition)? == Some(true))
    }

    /// The one truth value that it has wherever it is defined, if that can be seen.
    pub fn decide(&self, proposition: Formula<'t>) -> Answer<Option<bool>> {
        if self.is_absurd || self.facts.contains(&proposition) {
            return Ok(Some(true));
        }
        let parts = proposition.parts();
        self.nested(|| match (proposition.head(), &parts[..]) {
            (Head::Truth(truth), _) => Ok(Some(truth)),
            (Head::Defined, &[formula]) => Ok(self.is_defined(formula)?.then_some(true)),
            (Head::Given, &[value, ..]) => self.decide(value),
            (Head::Not, &[inner]) => Ok(self.decide(inner)?.map(|truth| !truth)),
            (head @ (Head::And | Head::Or), _) => {
                let (deciding, mut all) = (head == Head::Or, Some(head == Head::And));
                for &part in &parts {
                    match self.decide(part)? {
                        Some(truth) if truth == deciding => return Ok(Some(deciding)),
                        None if part.head() == Head::Defined => return Ok(None),
                        None => all = None,
                        Some(_) => {}
                    }
                }
                Ok(all)
            }
            (Head::Implies, &[premise, conclusion]) => match self.decide(premise)? {
                Some(false) => Ok(Some(true)),
                Some(true) => self.decide(conclusion),
                None => Ok(self.assuming(premise)?.holds(conclusion)?.then_some(true)),
            },
            (Head::Iff, &[left, right]) => Ok(self.decide(left)?.zip(self.decide(right)?).map(|(a, b)| a == b)),
            (Head::If, &[condition, yes, no]) => match self.decide(condition)? {
                Some(branch) => self.decide(if branch { yes } else { no }),
                None => Ok(None),
            },
            (Head::ForAll(set), &[body]) if let Some(sort) = Sort::of(set) => {
                let (inside, any) = self.with_unnamed(sort)?;
                Ok(inside.holds(body.open(any)?)?.then_some(true))
            }
            (Head::Compare(relation), &[left, right]) => {
                let wanted = Signs::of_relation(relation);
                let difference = if right.word() == Some(0) { left } else { left - right };
                Ok(self.signs_until(difference, |signs| signs.decides(wanted).is_some())?.decides(wanted))
            }
            (Head::Member(Set::Complex), &[element]) => Ok(self.is_number(element)?.then_some(true)),
            (Head::Member(Set::Real), &[element]) => {
                let is_real = self.sort(element)? <= Sort::Real || self.signs(element)?.within(Signs::REAL);
                Ok(is_real.then_some(true))
            }
            _ if self.facts.contains(&!proposition) => Ok(Some(false)),
            _ => divisibility(proposition).map_or(Ok(None), |(multiple, divisor)| self.divides(divisor, multiple)),
        })
    }

    fn is_number(&self, formula: Formula<'t>) -> Answer<bool> {
        Ok(match formula.head() {
            Head::Number | Head::Sum | Head::Product | Head::Power => true,
            _ => self.sort(formula)? <= Sort::Complex,
        })
    }

    fn divides(&self, divisor: Formula<'t>, multiple: Formula<'t>) -> Answer<Option<bool>> {
        let quotient = multiple / divisor;
        if !self.holds(divisor.differs(0))? {
            // The quotient only suggests a cofactor, since the divisor may be zero.
            let Some(cofactor) = self.whole(quotient)? else { return Ok(None) };
            return Ok(self.normal(multiple - divisor * self.theory.polynomial(&cofactor)?)?.is_zero().then_some(true));
        }
        if self.is_integer(quotient)? {
            return Ok(Some(true));
        }
        Ok(self.is_fractional(quotient)?.then_some(false))
    }

    /// Whether it is never an integer.
    pub fn is_fractional(&self, formula: Formula<'t>) -> Answer<bool> {
        let Some(polynomial) = self.polynomial(formula)? else { return Ok(false) };
        let (_, rest) = self.split_whole(&polynomial)?;
        rest.as_constant().map_or_else(|| self.is_transcendental(&rest), |constant| Ok(!constant.is_zero()))
    }
}

/// A number and a divisor, if the proposition says that the one is an integer times the other.
pub fn divisibility(proposition: Formula) -> Option<(Formula, Formula)> {
    let theory = proposition.theory;
    match (proposition.head(), &proposition.parts()[..]) {
        (Head::Member(Set::Integer) | Head::Call(Id::IS_INTEGER), &[x]) => Some((x, theory.integer(1))),
        (Head::Call(Id::IS_EVEN), &[n]) => Some((n, theory.integer(2))),
        (Head::Call(Id::IS_ODD), &[n]) => Some((n - 1, theory.integer(2))),
        (Head::Call(Id::DIVIDES), &[divisor, n]) => Some((n, divisor)),
        (Head::Congruent, &[a, b, modulus]) => Some((a - b, modulus)),
        _ => None,
    }
}
