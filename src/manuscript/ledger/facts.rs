//! What the text has said of its letters, and which of that still holds at a formula.

use super::build::Builder;
use super::descriptions::{Property, Said};
use super::{Kind, Moment, Scope, View};
use crate::tree::{Expr, Op, Relation};

#[derive(Clone, Debug)]
pub(crate) struct Fact {
    pub(crate) property: Property,
    pub(crate) letters: Vec<String>,
    pub(crate) moment: Moment,
    scope: Scope,
    /// How many chains came before it.
    chains_before: usize,
    /// Whether words introduce the letter, so that it no longer has an earlier value.
    pub(super) introduces: bool,
}

impl Fact {
    pub(crate) fn condition(&self) -> Option<&Expr> {
        if let Property::Condition(condition) = &self.property { Some(condition) } else { None }
    }

    /// Whether it says to which set of numbers a letter belongs.
    pub(crate) fn is_number_set(&self) -> bool {
        self.condition()
            .is_some_and(|it| it.op == Op::Compare(Relation::In) && matches!(it.operands[1].op, Op::Constant(_)))
    }

    /// Whether it says what sort of value a letter has, or where its values begin or end.
    pub(crate) fn declares(&self) -> bool {
        self.letters.len() == 1 && matches!(self.property, Property::Condition(_) | Property::Kind(_))
    }

    /// Whether it was said of the formula at hand or in its passage, and is not just carried over.
    pub(crate) fn is_stated(&self, now: Moment) -> bool {
        self.moment.passage == now.passage
    }

    /// Whether this takes the place of an earlier fact about the same letters.
    fn replaces(&self, old: &Self) -> bool {
        let is_kind = |fact: &Self| fact.is_number_set() || matches!(fact.property, Property::Kind(_));
        // Two facts tell cases apart if a formula lies between them, as between "for odd n" and "for even n".
        let is_other_case = self.chains_before > old.chains_before
            && self.condition().zip(old.condition()).is_some_and(|(new, old)| {
                let is_residue = |it: &Expr| matches!(it.op, Op::Call(_) | Op::Congruent(_) | Op::Not);
                is_residue(old) && is_residue(new) || old.op != new.op && old.operands == new.operands
            });
        let is_fresh = self.moment.passage != old.moment.passage && (is_kind(self) || !is_kind(old));
        self.letters == old.letters && self.property != Property::Mentioned && (is_other_case || is_fresh)
    }
}

impl Builder<'_> {
    /// Takes down what was said. `scope` is that of a condition, since a kind lasts longer.
    pub(super) fn learn(&mut self, Said { property, letters, is_description, .. }: Said, scope: Scope) {
        let scope = match &property {
            Property::Kind(_) | Property::Tied(_) => self.kind_scope(),
            Property::Mentioned if scope == self.sentence => self.paragraph_scope(),
            _ => scope,
        };
        if matches!(property, Property::Kind(Kind::Matrix { .. })) {
            self.ledger.sections_with_matrices.insert(self.now.section);
        }
        let introduces =
            is_description && scope != self.sentence && matches!(property, Property::Kind(_) | Property::Condition(_));
        let (moment, chains_before) = (self.advance(), self.ledger.chains.len());
        let fact = Fact { property, letters, moment, scope, chains_before, introduces };
        for letter in &fact.letters {
            self.ledger.facts.entry(letter.clone()).or_default().push(fact.clone());
        }
    }
}

impl<'a> View<'a> {
    /// The value to which the text lets a variable tend.
    pub(crate) fn target_of(self, variable: &str) -> Option<&'a Expr> {
        self.facts(variable)
            .into_iter()
            .find_map(|it| if let Property::Tends(to) = &it.property { Some(to) } else { None })
    }

    /// The facts about a letter that hold here, the latest first.
    pub(crate) fn facts(self, letter: &str) -> Vec<&'a Fact> {
        const MOST_FACTS: usize = 20;
        let all = self.ledger.facts.get(letter).map_or(&[][..], Vec::as_slice);
        let mut facts: Vec<&Fact> = Vec::new();
        for fact in self.ledger.in_force(all, self.now.tick, |fact| (fact.moment, fact.scope)) {
            let is_repeat = |new: &&Fact| new.property == fact.property && new.letters == fact.letters;
            if facts.len() < MOST_FACTS && !facts.iter().any(|new| new.replaces(fact) || is_repeat(new)) {
                facts.push(fact);
            }
        }
        facts
    }
}
