//! What the text has said so far: definitions, conditions and hints, each with the part of the text that it holds in.

mod caveats;
mod definitions;
mod descriptions;
mod hints;
mod phrases;
mod standard;

use super::document::Role;
use super::parse::Lexicon;
use super::tree::{Expr, Op, Symbol};
pub(super) use caveats::{About, wording_in};
pub(super) use definitions::{Definition, Rule};
pub(super) use descriptions::{OPAQUE, Said, is_among, propositions_in, said_in};
pub(super) use hints::{Hint, HintKind, names_in};
pub(super) use phrases::{is_condition, phrases_of};
pub(super) use standard::{Meaning, Standard, standard_meanings};
use std::collections::{BTreeSet, HashMap};

/// No more than these are kept, so that a long section costs no more for each formula than a short one.
const MOST_FACTS: usize = 40;
const MOST_DEFINITIONS: usize = 6;

/// How long something that was said goes on holding, within its environment or section.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    Sentence,
    Paragraph,
    Scope,
}

/// Where in the text something was said.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Moment {
    /// How many environments are open.
    depth: usize,
    pub(super) section: usize,
    pub(super) sentence: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Fact {
    /// `None` for a condition or a description that was not understood.
    pub(super) proposition: Option<Expr>,
    pub(super) letters: Vec<String>,
    /// Whether it was said of the formula at hand, or in its theorem, and is not just carried over.
    pub(super) is_stated: bool,
    /// Whether a display has been read under it, so that the text may now turn to another case.
    pub(super) is_spent: bool,
    reach: Reach,
    moment: Moment,
}

/// Whether two facts about one letter tell cases apart, as "odd" and "even" do, or `x > 0` and `x < 0`.
fn are_rival_cases(old: &Fact, new: &Fact) -> bool {
    let (Some(old), Some(new)) = (&old.proposition, &new.proposition) else { return false };
    let is_residue = |it: &Expr| matches!(it.op, Op::Call(_) | Op::Congruent(_) | Op::Not);
    is_residue(old) && is_residue(new) || old.op != new.op && old.operands == new.operands
}

#[derive(Default)]
pub(super) struct Context {
    pub(super) now: Moment,
    pub(super) facts: Vec<Fact>,
    /// For each symbol, the latest last.
    definitions: HashMap<Symbol, Vec<Definition>>,
    /// Those of the whole document, and then those of the formula at hand.
    pub(super) hints: Vec<Hint>,
    /// The first letters of every word of the manuscript, by which it names the standard functions that it uses.
    pub(super) stems: BTreeSet<String>,
    applied: BTreeSet<String>,
    caveats: Vec<caveats::Caveat>,
    roles: Vec<Role>,
    /// Whether an environment has just ended, whose facts a proof would take up.
    is_closing: bool,
}

pub(super) fn stem(word: &str) -> String {
    word.chars().filter(char::is_ascii_alphabetic).take(5).collect()
}

impl Context {
    pub(super) fn is_in_statement(&self) -> bool {
        self.roles.iter().rfind(|role| **role != Role::List) == Some(&Role::Statement)
    }

    pub(super) fn is_in_definition(&self) -> bool {
        self.roles.contains(&Role::Definition)
    }

    pub(super) fn begin(&mut self, role: Role) {
        if !(role == Role::Proof && std::mem::take(&mut self.is_closing)) {
            self.settle();
        }
        self.roles.push(role);
        self.now.depth = self.roles.len();
    }

    pub(super) fn end(&mut self) {
        self.settle();
        self.forget(Reach::Sentence);
        self.facts.iter_mut().for_each(|fact| fact.is_stated &= fact.moment.depth < self.roles.len());
        // What a statement or a definition introduces stays in use after it.
        if matches!(self.roles.pop(), Some(Role::Statement | Role::Definition | Role::Remark | Role::List)) {
            let lasting =
                self.definitions.values_mut().flatten().filter(|it| it.reach == Reach::Scope && !it.is_setting);
            lasting.for_each(|it| it.moment.depth = it.moment.depth.min(self.roles.len()));
        }
        (self.now.depth, self.is_closing) = (self.roles.len(), true);
    }

    /// Drops what belonged to an environment that has ended.
    fn settle(&mut self) {
        if std::mem::take(&mut self.is_closing) {
            let depth = self.roles.len();
            self.facts.retain(|fact| fact.moment.depth <= depth);
            self.retain_definitions(|_, definition| definition.moment.depth <= depth);
        }
    }

    fn retain_definitions(&mut self, keep: impl Fn(&Symbol, &Definition) -> bool) {
        self.definitions.retain(|symbol, all| {
            all.retain(|definition| keep(symbol, definition));
            !all.is_empty()
        });
    }

    /// Drops what reaches no further than this, and was said in the innermost environment.
    pub(super) fn forget(&mut self, reach: Reach) {
        let depth = self.roles.len();
        self.facts.retain(|fact| fact.reach > reach || fact.moment.depth != depth && fact.reach > Reach::Sentence);
        if reach > Reach::Sentence {
            self.retain_definitions(|_, it| !it.is_setting || it.reach > reach || it.moment.depth != depth);
        }
    }

    pub(super) fn begin_section(&mut self) {
        self.settle();
        self.facts.clear();
        self.applied.clear();
        self.caveats.clear();
        self.now.section += 1;
        let section = self.now.section;
        self.retain_definitions(|symbol, it| !it.is_setting && (!symbol.is_plain() || it.moment.section + 8 > section));
    }

    pub(super) fn begin_sentence(&mut self) {
        self.settle();
        self.forget(Reach::Sentence);
        let in_statement = self.is_in_statement();
        self.facts.iter_mut().for_each(|fact| fact.is_stated &= in_statement && fact.moment.depth > 0);
        self.now.sentence += 1;
    }

    pub(super) fn note_applied(&mut self, letters: BTreeSet<String>) {
        self.applied.extend(letters);
    }

    /// Adds facts that were said together. They replace those carried over about the same letters, but for their kind.
    pub(super) fn learn(&mut self, said: impl IntoIterator<Item = (Said, Reach)>) {
        let facts = said.into_iter().map(|(Said { proposition, letters, .. }, reach)| Fact {
            proposition,
            letters,
            is_stated: true,
            is_spent: false,
            reach,
            moment: self.now,
        });
        let facts: Vec<Fact> = facts.collect();
        let is_replaced = |old: &Fact| {
            let is_kind = |fact: &Fact| fact.proposition.as_ref().is_some_and(descriptions::is_kind);
            let replaces =
                |new: &Fact| new.reach >= old.reach && new.letters == old.letters && (is_kind(new) || !is_kind(old));
            let is_other_case = |new: &Fact| old.is_spent && new.letters == old.letters && are_rival_cases(old, new);
            let is_carried = !old.is_stated && old.moment.depth >= self.now.depth;
            facts.iter().any(|new| is_carried && replaces(new) || is_other_case(new))
        };
        let kept = std::mem::take(&mut self.facts).into_iter().filter(|old| !is_replaced(old));
        self.facts = kept.collect::<Vec<_>>().into_iter().chain(facts).collect();
        self.facts.drain(..self.facts.len().saturating_sub(MOST_FACTS));
    }

    pub(super) fn hinted(&self, symbol: &Symbol) -> impl Iterator<Item = &Hint> {
        let shape = (symbol.name.clone(), symbol.indices(), symbol.arguments);
        self.hints.iter().filter(move |hint| matches!(&hint.kind, HintKind::Let(own) if *own == shape))
    }
}

impl Lexicon for Context {
    fn has_meaning(&self, symbol: &Symbol) -> bool {
        self.definitions.contains_key(symbol)
            || self.hinted(symbol).next().is_some()
            || standard_meanings(symbol).iter().any(|standard| standard.is_candidate(&self.stems))
    }

    fn is_applied(&self, letter: &str) -> bool {
        self.applied.contains(letter)
    }
}
