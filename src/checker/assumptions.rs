//! What a context assumes, and its cached answers. The fields that tie the two together are private to this file, so
//! no other code can change the assumptions and keep an answer that has become false.
//!
//! An answer holds at each point of the context that found it. It therefore stays true where there are fewer points,
//! and nowhere else. A context writes only to a cache that belongs to exactly its own assumptions.

use super::signs::Signs;
use super::sorts::Sort;
use super::{Caching, Formula, Inequality, Range, Rewrite, Theory};
use algebra::{Answer, Failure};
use language::symbolic::{Fraction, Polynomial, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;
use std::hash::Hash;
use std::ops::Deref;
use std::rc::Rc;

/// How many questions may be open at once, each waiting for the next.
const MAX_DEPTH: u32 = 500;
pub(super) const QUESTION_COST: u64 = 400;
const LOOKUP_COST: u64 = 40;
/// The work of copying one fact or symbol.
const ENTRY_COST: u64 = 20;

#[derive(Clone, Default)]
pub struct Assumptions<'t> {
    pub(super) symbols: Vec<(Formula<'t>, Sort)>,
    /// Symbols whose values satisfy no polynomial equation over the rationals.
    pub(super) generic: Vec<Formula<'t>>,
    pub(super) facts: Vec<Formula<'t>>,
    pub(super) rewrites: Vec<Rewrite<'t>>,
    /// What the facts say of polynomials.
    pub(super) known: Vec<(Polynomial, Signs)>,
    pub(super) defined: Rc<FxHashSet<Term>>,
    /// Those of the defined terms that are calls of definitions, loops, sums or products.
    pub(super) defined_calls: Vec<Formula<'t>>,
    /// Whether the facts contradict one another.
    pub(super) is_absurd: bool,
    /// The sorts that recursive calls are taken to have, while the sort of a definition is inferred.
    pub(super) supposed: Vec<(Formula<'t>, Sort)>,
}

/// A change that can only take points away from a context.
pub(super) enum Narrowing<'t> {
    Fact(Formula<'t>),
    Defined(Vec<Term>),
    DefinedCall(Formula<'t>),
}

type Table<K, V> = RefCell<FxHashMap<K, V>>;

#[derive(Default)]
pub(super) struct Cache {
    pub(super) forms: Table<Term, Fraction>,
    pub(super) signs: Table<Term, Signs>,
    pub(super) own_signs: Table<Term, Signs>,
    pub(super) factor_signs: Table<Polynomial, Signs>,
    pub(super) ranges: Table<Polynomial, Range>,
    pub(super) sorts: Table<Term, Sort>,
    pub(super) inequalities: Table<(), Vec<Inequality>>,
}

/// Picks the table for one kind of question.
type Question<K, V> = fn(&Cache) -> &Table<K, V>;

/// A set of *points*: values of its symbols at which every fact is defined and true. Whatever a context says of a
/// formula holds at each of its points at which the formula is defined.
#[derive(Clone)]
pub struct Context<'t> {
    pub theory: &'t Theory<'t>,
    assumptions: Assumptions<'t>,
    cache: Rc<Cache>,
    /// The caches of contexts that have all of these points and more. They are read, and never written.
    inherited: Vec<Rc<Cache>>,
    /// Its `false` means "not shown", which any new fact may overturn, so it is never inherited.
    definedness: Rc<Table<Term, bool>>,
}

impl<'t> Deref for Context<'t> {
    type Target = Assumptions<'t>;
    fn deref(&self) -> &Self::Target {
        &self.assumptions
    }
}

impl<'t> Context<'t> {
    pub(super) fn new(theory: &'t Theory<'t>, assumptions: Assumptions<'t>) -> Self {
        Self { theory, assumptions, cache: Rc::default(), inherited: Vec::new(), definedness: Rc::default() }
    }

    pub(super) fn copy(&self) -> Answer<Self> {
        let entries = self.facts.len() + self.known.len() + self.symbols.len();
        self.theory.charge(3 * QUESTION_COST + ENTRY_COST * entries as u64)?;
        Ok(self.clone())
    }

    /// Forgets every answer, and lends the assumptions for any change.
    pub(super) fn edit(&mut self) -> &mut Assumptions<'t> {
        (self.cache, self.inherited, self.definedness) = Default::default();
        &mut self.assumptions
    }

    /// Keeps the answers so far, and parts with each context that shares their cache.
    pub(super) fn narrow(&mut self, change: Narrowing<'t>) {
        if Rc::strong_count(&self.cache) > 1 {
            self.inherited.push(std::mem::take(&mut self.cache));
        }
        self.definedness = Rc::default();
        match change {
            Narrowing::Fact(fact) => self.assumptions.facts.push(fact),
            Narrowing::Defined(terms) => Rc::make_mut(&mut self.assumptions.defined).extend(terms),
            Narrowing::DefinedCall(call) => self.assumptions.defined_calls.push(call),
        }
    }

    /// Answers a question once.
    pub(super) fn remembered<K: Hash + Eq + Clone, V: Clone>(
        &self,
        question: Question<K, V>,
        key: &K,
        answer: impl FnOnce() -> Answer<V>,
    ) -> Answer<V> {
        for cache in self.inherited.iter().rev() {
            self.theory.charge(1)?;
            if let Some(known) = question(cache).borrow().get(key) {
                return self.theory.charge(LOOKUP_COST).map(|()| known.clone());
            }
        }
        self.looked_up(question(&self.cache), key, answer)
    }

    /// Answers a question once. While it is open, the same question gets `meanwhile`, which must be true of anything.
    pub(super) fn guarded<K: Hash + Eq + Clone, V: Clone>(
        &self,
        question: Question<K, V>,
        key: &K,
        meanwhile: V,
        answer: impl FnOnce() -> Answer<V>,
    ) -> Answer<V> {
        self.remembered(question, key, || {
            self.note(question, key, meanwhile);
            answer().inspect_err(|_| drop(question(&self.cache).borrow_mut().remove(key)))
        })
    }

    /// Records an answer that is true of this context.
    pub(super) fn note<K: Hash + Eq + Clone, V>(&self, question: Question<K, V>, key: &K, value: V) {
        question(&self.cache).borrow_mut().insert(key.clone(), value);
    }

    pub(super) fn remembered_definedness(&self, term: Term, answer: impl FnOnce() -> Answer<bool>) -> Answer<bool> {
        self.looked_up(&self.definedness, &term, answer)
    }

    fn looked_up<K: Hash + Eq + Clone, V: Clone>(
        &self,
        table: &Table<K, V>,
        key: &K,
        answer: impl FnOnce() -> Answer<V>,
    ) -> Answer<V> {
        self.theory.charge(LOOKUP_COST)?;
        if let Some(known) = table.borrow().get(key) {
            return Ok(known.clone());
        }
        let value = self.nested(answer)?;
        match self.theory.caching {
            Caching::On => table.borrow_mut().insert(key.clone(), value.clone()),
            Caching::Off => table.borrow_mut().remove(key),
        };
        Ok(value)
    }

    /// Pays for a question, and bounds the recursion.
    pub(super) fn nested<V>(&self, answer: impl FnOnce() -> Answer<V>) -> Answer<V> {
        self.theory.charge(QUESTION_COST)?;
        let depth = self.theory.depth.get();
        if depth > MAX_DEPTH {
            return Err(Failure::too_large("formulas are nested too deeply"));
        }
        self.theory.depth.set(depth + 1);
        let value = answer();
        self.theory.depth.set(depth);
        value
    }
}
