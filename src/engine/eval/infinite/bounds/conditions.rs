//! Which way the conditions in a formula go from some index on.

use super::{Bound, Bounds, NODE_COST};
use crate::eval::infinite::values::admits;
use algebra::Answer;
use algebra::growth::Envelope;
use language::builtins::Id;
use language::spec::ir::{Relation, Set};
use language::symbolic::{Head, Term};
use std::cmp::Ordering;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::eval::infinite) enum Holds {
    Always,
    Never,
    /// Or it is not known.
    Sometimes,
}

impl From<bool> for Holds {
    fn from(holds: bool) -> Self {
        if holds { Self::Always } else { Self::Never }
    }
}

impl Bounds<'_> {
    pub(in crate::eval::infinite) fn holds(&mut self, proposition: Term) -> Answer<Holds> {
        self.work.charge(NODE_COST)?;
        let terms = &self.formula.terms;
        let (head, operands) = (terms.head(proposition), terms.operands(proposition));
        let holds = match (head, &*operands) {
            (Head::Truth(truth), _) => Some(truth.into()),
            (Head::Not, &[operand]) => Some(match self.holds(operand)? {
                Holds::Sometimes => Holds::Sometimes,
                holds => (holds == Holds::Never).into(),
            }),
            (Head::And | Head::Or, _) => Some(self.all_or_any(&operands, head == Head::Or)?),
            (Head::Implies, &[premise, conclusion]) => {
                Some(self.all_or_any(&[terms.node(Head::Not, &[premise]), conclusion], true)?)
            }
            (Head::If, &[condition, yes, no]) => match self.holds(condition)? {
                Holds::Always => Some(self.holds(yes)?),
                Holds::Never => Some(self.holds(no)?),
                Holds::Sometimes => None,
            },
            (Head::Given, [value, others @ ..]) => self.all(others)?.and(Some(self.holds(*value)?)),
            (Head::Compare(relation), &[left, right]) => self.comparison(left, relation, right)?,
            (Head::Member(Set::Integer) | Head::Call(Id::IS_INTEGER), &[element]) => {
                self.of_whole(element)?.map(|element| if element.is_integer { Holds::Always } else { Holds::Sometimes })
            }
            (Head::Member(Set::Prime) | Head::Congruent, _)
            | (
                Head::Call(Id::IS_PRIME | Id::IS_EVEN | Id::IS_ODD | Id::IS_SQUARE | Id::IS_SQUAREFREE | Id::DIVIDES),
                _,
            ) => {
                let has_modulus = |all: &Vec<Envelope>| head != Head::Congruent || !all[2].may_vanish();
                self.integers(&operands)?.filter(has_modulus).map(|_| Holds::Sometimes)
            }
            _ => None,
        };
        self.assumes_values |= holds.is_none();
        Ok(holds.unwrap_or(Holds::Sometimes))
    }

    /// The first operand that is always `decisive` settles it.
    fn all_or_any(&mut self, operands: &[Term], decisive: bool) -> Answer<Holds> {
        let mut so_far = Holds::from(!decisive);
        for &operand in operands {
            match self.holds(operand)? {
                Holds::Sometimes => so_far = Holds::Sometimes,
                holds if holds == decisive.into() => return Ok(holds),
                _ => {}
            }
        }
        Ok(so_far)
    }

    fn comparison(&mut self, left: Term, relation: Relation, right: Term) -> Answer<Option<Holds>> {
        let (Some(sides), Some(gap)) =
            (self.all(&[left, right])?, self.of(self.formula.terms.difference(left, right))?)
        else {
            return Ok(None);
        };
        if !matches!(relation, Relation::Equal | Relation::Unequal) && !sides.iter().all(|side| side.is_real) {
            return Ok(None);
        }
        let possible = [
            (Ordering::Less, !gap.is_zero && !gap.is_nonnegative()),
            (Ordering::Equal, gap.may_vanish()),
            (Ordering::Greater, !gap.is_zero && !(-gap).is_nonnegative()),
        ];
        let answers = possible.into_iter().filter(|order| order.1).map(|order| admits(relation, order.0).into());
        Ok(answers.reduce(|a: Holds, b| if a == b { a } else { Holds::Sometimes }))
    }

    pub(super) fn of_choice(
        &mut self,
        condition: Term,
        [yes, no]: [Term; 2],
        of: fn(&mut Self, Term) -> Bound,
    ) -> Bound {
        match self.holds(condition)? {
            Holds::Always => of(self, yes),
            Holds::Never => of(self, no),
            Holds::Sometimes => {
                // The condition may be there to step round the pole.
                let may_meet_pole = self.may_meet_pole;
                let branches = of(self, yes)?.zip(of(self, no)?);
                self.may_meet_pole = may_meet_pole;
                Ok(branches.map(|(yes, no)| yes.either(no)))
            }
        }
    }

    /// The same function beyond the horizon, without the choices that are settled there.
    pub(in crate::eval::infinite) fn settled(&mut self, term: Term) -> Answer<Term> {
        self.work.charge(NODE_COST / 4)?;
        let terms = &self.formula.terms;
        let (head, operands) = (terms.head(term), terms.operands(term));
        match (head, &*operands) {
            (Head::If, &[condition, yes, no]) => match self.holds(condition)? {
                Holds::Always => self.settled(yes),
                Holds::Never => self.settled(no),
                Holds::Sometimes => {
                    Ok(terms.node(head, &[self.settled(condition)?, self.settled(yes)?, self.settled(no)?]))
                }
            },
            (Head::Given, [value, others @ ..]) if self.all(others)?.is_some() => self.settled(*value),
            (Head::Call(Id::ABS), &[x]) if let Some(sign) = self.of(x)?.and_then(Envelope::sign) => {
                Ok(terms.product(&[terms.integer(sign as i64), self.settled(x)?]))
            }
            (Head::And, _) => {
                let mut open = Vec::new();
                for &operand in operands.iter() {
                    open.extend((self.holds(operand)? != Holds::Always).then_some(operand));
                }
                Ok(terms.node(head, &open))
            }
            (Head::Sum | Head::Product | Head::Power | Head::Call(_), [_, ..]) => {
                Ok(terms.node(head, &operands.iter().map(|&part| self.settled(part)).collect::<Answer<Vec<_>>>()?))
            }
            _ => Ok(term),
        }
    }
}
