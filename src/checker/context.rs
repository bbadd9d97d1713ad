//! What may be assumed at one place in a proof.
//!
//! A context stands for a set of *points*: values of its symbols at which every fact is defined and true. Whatever a
//! context says of a formula holds at each of its points at which the formula is defined.

use super::signs::Signs;
use super::sorts::Sort;
use super::{Formula, Theory};
use algebra::{Answer, Failure};
use language::builtins::Id;
use language::spec::ir::Set;
use language::symbolic::{Fraction, Head, Polynomial, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;
use std::hash::Hash;
use std::rc::Rc;

/// How many questions may be open at once, each waiting for the next.
const MAX_DEPTH: u32 = 500;
const QUESTION_COST: u64 = 400;

/// `atom^degree = value`, where the value has a lower degree in the atom.
#[derive(Clone, Copy)]
pub struct Rewrite<'t> {
    pub atom: Formula<'t>,
    pub degree: u32,
    pub value: Formula<'t>,
}

type Table<K, V> = RefCell<FxHashMap<K, V>>;

#[derive(Default)]
pub(super) struct Memo {
    pub(super) forms: Table<Term, Fraction>,
    pub(super) signs: Table<Term, Signs>,
    pub(super) own_signs: Table<Term, Signs>,
    pub(super) factor_signs: Table<Polynomial, Signs>,
    pub(super) ranges: Table<Polynomial, super::Range>,
    pub(super) sorts: Table<Term, Sort>,
    pub(super) inequalities: Table<(), Vec<super::Inequality>>,
}

#[derive(Clone)]
pub struct Context<'t> {
    pub theory: &'t Theory<'t>,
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
    pub(super) is_absurd: bool,
    /// The sorts that recursive calls are taken to have, while the sort of a definition is inferred.
    pub(super) supposed: Vec<(Formula<'t>, Sort)>,
    pub(super) memo: Rc<Memo>,
    pub(super) definedness: Rc<Table<Term, bool>>,
}

impl<'t> Context<'t> {
    pub(super) fn empty(theory: &'t Theory<'t>) -> Self {
        let (symbols, generic, facts, rewrites, known, defined, defined_calls, supposed, memo, definedness) =
            Default::default();
        let is_absurd = false;
        Self {
            theory,
            symbols,
            generic,
            facts,
            rewrites,
            known,
            defined,
            defined_calls,
            is_absurd,
            supposed,
            memo,
            definedness,
        }
    }

    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = Formula<'t>> {
        self.symbols.iter().map(|symbol| symbol.0)
    }

    pub fn facts(&self) -> &[Formula<'t>] {
        &self.facts
    }

    pub fn rewrites(&self) -> &[Rewrite<'t>] {
        &self.rewrites
    }

    pub fn is_generic(&self, symbol: Formula<'t>) -> bool {
        self.generic.contains(&symbol)
    }

    /// Answers a question once. While it is open, the same question gets `meanwhile`, which must be true of anything.
    pub(super) fn guarded<K: Hash + Eq + Clone, V: Clone>(
        &self,
        table: &Table<K, V>,
        key: &K,
        meanwhile: V,
        answer: impl FnOnce() -> Answer<V>,
    ) -> Answer<V> {
        self.remembered(table, key, || {
            table.borrow_mut().insert(key.clone(), meanwhile);
            answer().inspect_err(|_| drop(table.borrow_mut().remove(key)))
        })
    }

    /// Answers a question once.
    pub(super) fn remembered<K: Hash + Eq + Clone, V: Clone>(
        &self,
        table: &Table<K, V>,
        key: &K,
        answer: impl FnOnce() -> Answer<V>,
    ) -> Answer<V> {
        self.theory.charge(QUESTION_COST / 10)?;
        if let Some(known) = table.borrow().get(key) {
            return Ok(known.clone());
        }
        let value = self.nested(answer)?;
        table.borrow_mut().insert(key.clone(), value.clone());
        Ok(value)
    }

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

    /// With a new symbol, and that symbol.
    pub fn declaring(&self, name: &str, sort: Sort) -> Answer<(Self, Formula<'t>)> {
        let (mut context, symbol) = (self.copy()?, self.theory.symbol(name));
        if self.symbols().any(|known| known == symbol) {
            return Err(Failure::misuse(format!("`{name}` is already in use")));
        }
        context.symbols.push((symbol, sort));
        context.forget();
        Ok((context, symbol))
    }

    /// With a new symbol whose name no certificate can use.
    pub fn with_unnamed(&self, sort: Sort) -> Answer<(Self, Formula<'t>)> {
        self.declaring(&format!("?{}", self.symbols.len()), sort)
    }

    /// The body of a sum or product, at any index of its range.
    pub fn within(&self, fold: Formula<'t>) -> Answer<(Self, Formula<'t>)> {
        let (parts, (context, offset)) = (fold.parts(), self.aside()?.with_unnamed(Sort::Integer)?);
        let index = parts[0] + offset;
        Ok((context.assuming(offset.at_least(0).and(index.at_most(parts[1])))?, parts[2].open(index)?))
    }

    /// Without what is known of sums, loops and conditionals. To look inside one takes a new context, in which the
    /// facts about it would have it looked into again.
    pub(super) fn aside(&self) -> Answer<Self> {
        let (mut context, terms) = (self.copy()?, &self.theory.terms);
        let opens_context = |part: Term| matches!(terms.head(part), Head::Lambda | Head::If);
        let is_plain =
            |atom: Term| terms.head(atom) == Head::Symbol || !terms.subterms(atom).into_iter().any(opens_context);
        self.theory.charge(QUESTION_COST * self.known.len() as u64)?;
        context.known.retain(|known| known.0.atoms().into_iter().all(is_plain));
        context.forget();
        Ok(context)
    }

    pub(super) fn copy(&self) -> Answer<Self> {
        self.theory
            .charge(3 * QUESTION_COST + 20 * (self.facts.len() + self.known.len() + self.symbols.len()) as u64)?;
        Ok(self.clone())
    }

    fn forget(&mut self) {
        (self.memo, self.definedness) = Default::default();
    }

    /// The points at which a proposition is defined and true.
    pub fn assuming(&self, fact: Formula<'t>) -> Answer<Self> {
        let mut context = self.copy()?;
        context.assume(fact)?;
        Ok(context)
    }

    fn assume(&mut self, fact: Formula<'t>) -> Answer<()> {
        let parts = fact.parts();
        match fact.head() {
            Head::Truth(truth) => self.is_absurd |= !truth,
            _ if self.facts.contains(&fact) || self.is_absurd => {}
            Head::And => parts.into_iter().try_for_each(|part| self.assume(part))?,
            Head::Given => {
                self.mark_defined(fact)?;
                self.assume(parts[0])?;
            }
            Head::Not if !parts[0] != fact => self.assume(!parts[0])?,
            Head::If if let Some(branch) = self.decide(parts[0])? => self.assume(parts[if branch { 1 } else { 2 }])?,
            Head::If if parts[2].head() == Head::Undefined => self.assume(parts[0].and(parts[1]))?,
            Head::Implies if self.decide(parts[0])? == Some(true) => self.assume(parts[1])?,
            Head::ForAll(_) => self.facts.push(fact),
            Head::Defined => {
                self.facts.push(fact);
                self.mark_defined(parts[0])?;
            }
            head => {
                let learnt = match head {
                    Head::Compare(relation) => self.learn(parts[0] - parts[1], Signs::of_relation(relation))?,
                    _ if self.decide(fact)? == Some(false) => None,
                    Head::Member(Set::Real) => self.learn(parts[0], Signs::REAL)?,
                    _ => Some(Vec::new()),
                };
                self.is_absurd |= learnt.is_none();
                self.facts.push(fact);
                if learnt.as_ref().is_none_or(|learnt| !learnt.is_empty()) || !matches!(head, Head::Compare(_)) {
                    self.known.extend(learnt.into_iter().flatten());
                    self.forget();
                }
                self.mark_defined(fact)?;
            }
        }
        Ok(())
    }

    fn mark_defined(&mut self, formula: Formula<'t>) -> Answer<()> {
        let theory = self.theory;
        let strict = theory.with(|work| theory.terms.strict_parts(formula.term, work))?;
        let mut new: Vec<_> = strict.into_iter().filter(|part| !self.defined.contains(part)).collect();
        new.sort();
        theory.charge(4 * self.defined.len() as u64)?;
        Rc::make_mut(&mut self.defined).extend(&new);
        self.definedness = Rc::default();
        for part in new.into_iter().map(|part| theory.at(part)) {
            match part.head() {
                Head::Apply(_) | Head::Iterate(_) | Head::Fold(_) => self.defined_calls.push(part),
                Head::Call(Id::CHEBYSHEV_T | Id::CHEBYSHEV_U | Id::CHEBYSHEV_V | Id::CHEBYSHEV_W | Id::FIBONACCI)
                    if !self.is_integer(part.parts()[0])? =>
                {
                    self.assume(part.parts()[0].is_in(Set::Integer))?;
                }
                Head::If if let Some(branch) = self.decide(part.parts()[0])? => {
                    self.mark_defined(part.parts()[if branch { 1 } else { 2 }])?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Reads the facts afresh, after a change to the symbols or the rewrites. The plainest come first, since the
    /// others' normal forms may depend on them.
    pub(super) fn reread(&self, change: impl FnOnce(&mut Self) -> Answer<()>) -> Answer<Self> {
        let mut changed = self.copy()?;
        change(&mut changed)?;
        let Self { symbols, generic, rewrites, facts, is_absurd, .. } = changed;
        let mut context = Self { symbols, generic, rewrites, is_absurd, ..Self::empty(self.theory) };
        let mut ranked = Vec::new();
        for &fact in &facts {
            let is_plain = |part: &Formula| match part.head() {
                Head::Power => part.parts()[1].word().is_some(),
                head => matches!(head, Head::Number | Head::Symbol | Head::Sum | Head::Product | Head::Compare(_)),
            };
            ranked.push((!fact.subterms()?.iter().all(is_plain), fact));
        }
        ranked.sort_by_key(|ranked| ranked.0);
        ranked.into_iter().try_for_each(|(_, fact)| context.assume(fact))?;
        Ok(context)
    }

    /// With a formula that does not mention a symbol put for it throughout.
    pub(super) fn without(&self, symbol: Formula<'t>, value: Formula<'t>) -> Answer<Self> {
        let put = |formula: Formula<'t>| formula.replace(&[(symbol, value)]);
        let membership = value.is_in(self.sort(symbol)?.set());
        self.reread(|context| {
            context.symbols.retain(|known| known.0 != symbol);
            context.generic.retain(|&known| known != symbol);
            context.facts = context.facts.iter().map(|&fact| put(fact)).collect::<Answer<_>>()?;
            context.facts.extend([value.defined(), membership]);
            context.rewrites.retain(|rewrite| !rewrite.atom.mentions(symbol) && !rewrite.value.mentions(symbol));
            Ok(())
        })
    }
}
