//! Terms with operators, so that each law of the checker reads as it would on paper.

use super::sorts::Sort;
use algebra::{Answer, Rational, Work};
use language::builtins::Id;
use language::spec::ir::{Program, Relation, Set};
use language::symbolic::{Fraction, Head, Lowering, Polynomial, Term, Terms};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::cell::{Cell, RefCell};
use std::ops::{Add, Div, Mul, Neg, Not, Sub};

/// Whether the checker keeps its answers. Tests turn that off, to show that no proof depends on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caching {
    On,
    Off,
}

/// One claim's definitions, its terms, and the budget for proving it.
pub struct Theory<'t> {
    pub terms: Terms,
    pub program: &'t Program,
    pub(super) lowering: RefCell<Lowering<'t>>,
    work: RefCell<Work>,
    pub(super) caching: Caching,
    pub(super) depth: Cell<u32>,
    pub(super) sorts_of_calls: RefCell<FxHashMap<Term, Sort>>,
    factored: RefCell<FxHashMap<Polynomial, Fraction>>,
}

impl<'t> Theory<'t> {
    pub fn new(program: &'t Program, work: Work) -> Self {
        Self::with_caching(program, work, Caching::On)
    }

    pub(super) fn with_caching(program: &'t Program, work: Work, caching: Caching) -> Self {
        let (terms, depth, sorts_of_calls, factored) = Default::default();
        let lowering = Lowering::new(program).into();
        Self { terms, program, lowering, work: work.into(), caching, depth, sorts_of_calls, factored }
    }

    /// Lends the budget to a task of pure algebra.
    pub fn with<T>(&self, task: impl FnOnce(&mut Work) -> T) -> T {
        task(&mut self.work.borrow_mut())
    }

    pub fn charge(&self, units: u64) -> Answer<()> {
        self.with(|work| work.charge(units))
    }

    pub fn at(&'t self, term: Term) -> Formula<'t> {
        Formula { theory: self, term }
    }

    pub fn node(&'t self, head: Head, parts: impl IntoIterator<Item = Formula<'t>>) -> Formula<'t> {
        self.at(self.terms.node(head, &parts.into_iter().map(|part| part.term).collect::<SmallVec<[_; 4]>>()))
    }

    pub fn integer(&'t self, value: i64) -> Formula<'t> {
        self.at(self.terms.integer(value))
    }

    /// For a value in lowest terms.
    pub fn number(&'t self, value: Rational) -> Formula<'t> {
        self.at(self.terms.reduced_number(value))
    }

    pub fn symbol(&'t self, name: &str) -> Formula<'t> {
        self.at(self.terms.symbol(name))
    }

    pub fn truth(&'t self, truth: bool) -> Formula<'t> {
        self.node(Head::Truth(truth), [])
    }

    pub fn constant(&'t self, id: Id) -> Formula<'t> {
        self.node(Head::Call(id), [])
    }

    pub fn polynomial(&'t self, polynomial: &Polynomial) -> Answer<Formula<'t>> {
        self.with(|work| self.terms.of_polynomial(polynomial, work)).map(|term| self.at(term))
    }

    pub fn fraction(&'t self, fraction: &Fraction) -> Answer<Formula<'t>> {
        self.with(|work| self.terms.of_fraction(fraction, work)).map(|term| self.at(term))
    }

    /// The same fraction with its factors split. Each polynomial is split once.
    pub fn factored(&self, fraction: &Fraction) -> Answer<Fraction> {
        let is_whole = |factor: &Polynomial, exponent| exponent < 0 || factor.total_degree() < 2;
        let mut product = fraction.part(is_whole);
        for (factor, exponent) in fraction.factors().filter(|&(factor, exponent)| !is_whole(factor, exponent)) {
            let known = self.factored.borrow().get(factor).cloned();
            let split = known.map_or_else(|| self.with(|work| Fraction::of(factor, work)?.factored(work)), Ok)?;
            product = self.with(|work| product.mul(&split.pow(exponent.into(), work)?, work))?;
            self.factored.borrow_mut().insert(factor.clone(), split);
        }
        Ok(product)
    }
}

#[derive(Clone, Copy)]
pub struct Formula<'t> {
    pub theory: &'t Theory<'t>,
    pub term: Term,
}

impl PartialEq for Formula<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.term == other.term
    }
}

/// A formula, or an integer that stands for one.
pub trait Operand<'t>: Copy {
    fn of(self, theory: &'t Theory<'t>) -> Formula<'t>;
}

impl<'t> Operand<'t> for Formula<'t> {
    fn of(self, _: &'t Theory<'t>) -> Self {
        self
    }
}

impl<'t> Operand<'t> for i64 {
    fn of(self, theory: &'t Theory<'t>) -> Formula<'t> {
        theory.integer(self)
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $build:expr;)*) => {$(
        impl<'t, O: Operand<'t>> $operator<O> for Formula<'t> {
            type Output = Self;
            fn $method(self, other: O) -> Self {
                self.theory.at($build(&self.theory.terms, self.term, other.of(self.theory).term))
            }
        }
    )*};
}

operators! {
    Add add |terms: &Terms, a, b| terms.sum(&[a, b]);
    Sub sub Terms::difference;
    Mul mul |terms: &Terms, a, b| terms.product(&[a, b]);
    Div div Terms::quotient;
}

impl Neg for Formula<'_> {
    type Output = Self;
    fn neg(self) -> Self {
        self * -1
    }
}

impl Not for Formula<'_> {
    type Output = Self;
    /// The negation, moved inside wherever that keeps the order of evaluation.
    fn not(self) -> Self {
        self.negated(&mut FxHashMap::default())
    }
}

impl Formula<'_> {
    /// `done` keeps a shared part from being negated once for each path to it.
    fn negated(self, done: &mut FxHashMap<Term, Self>) -> Self {
        let (theory, parts) = (self.theory, self.parts());
        if let Some(&known) = done.get(&self.term) {
            return known;
        }
        let negation = match self.head() {
            Head::Not => return parts[0],
            Head::Compare(relation) if let Some(negated) = relation.negated() => {
                return parts[0].compare(negated, parts[1]);
            }
            Head::And => theory.node(Head::Or, parts.into_iter().map(|part| part.negated(done))),
            Head::Or => theory.node(Head::And, parts.into_iter().map(|part| part.negated(done))),
            Head::Implies => parts[0].and(parts[1].negated(done)),
            _ => return theory.node(Head::Not, [self]),
        };
        done.insert(self.term, negation);
        negation
    }
}

macro_rules! binary {
    ($($method:ident $head:expr;)*) => {$(
        pub fn $method(self, other: impl Operand<'t>) -> Self {
            self.theory.node($head, [self, other.of(self.theory)])
        }
    )*};
}

impl<'t> Formula<'t> {
    binary! {
        pow Head::Power;
        and Head::And;
        or Head::Or;
        implies Head::Implies;
        equals Head::Compare(Relation::Equal);
        differs Head::Compare(Relation::Unequal);
        below Head::Compare(Relation::Less);
        at_most Head::Compare(Relation::AtMost);
        above Head::Compare(Relation::Greater);
        at_least Head::Compare(Relation::AtLeast);
    }

    pub fn compare(self, relation: Relation, other: impl Operand<'t>) -> Self {
        self.theory.node(Head::Compare(relation), [self, other.of(self.theory)])
    }

    pub fn apply(self, id: Id) -> Self {
        self.theory.node(Head::Call(id), [self])
    }

    pub fn apply_with(self, id: Id, second: impl Operand<'t>) -> Self {
        self.theory.node(Head::Call(id), [self, second.of(self.theory)])
    }

    pub fn inverse(self) -> Self {
        self.pow(-1)
    }

    pub fn choose(self, yes: impl Operand<'t>, no: impl Operand<'t>) -> Self {
        self.theory.node(Head::If, [self, yes.of(self.theory), no.of(self.theory)])
    }

    pub fn is_in(self, set: Set) -> Self {
        self.theory.node(Head::Member(set), [self])
    }

    /// The proposition that it has a value.
    pub fn defined(self) -> Self {
        self.theory.node(Head::Defined, [self])
    }

    pub fn head(self) -> Head {
        self.theory.terms.head(self.term)
    }

    pub fn parts(self) -> SmallVec<[Self; 4]> {
        self.theory.terms.operands(self.term).iter().map(|&part| self.theory.at(part)).collect()
    }

    pub fn word(self) -> Option<i64> {
        self.theory.terms.word(self.term)
    }

    pub fn rational(self) -> Option<Rational> {
        self.theory.terms.rational(self.term)
    }

    pub fn is_closed(self) -> bool {
        self.theory.terms.is_closed(self.term)
    }

    pub fn mentions(self, part: Self) -> bool {
        self.theory.terms.mentions(self.term, part.term)
    }

    /// Each once, and after its own parts.
    pub fn subterms(self) -> Answer<Vec<Self>> {
        let all = self.theory.terms.subterms(self.term);
        self.theory.charge(60 * all.len() as u64)?;
        Ok(all.into_iter().map(|part| self.theory.at(part)).collect())
    }

    pub fn replace(self, pairs: &[(Self, Self)]) -> Answer<Self> {
        let pairs: Vec<_> = pairs.iter().map(|(old, new)| (old.term, new.term)).collect();
        self.theory.with(|work| self.theory.terms.substitute(self.term, &pairs, work)).map(|term| self.theory.at(term))
    }

    /// A function's value.
    pub fn open(self, argument: impl Operand<'t>) -> Answer<Self> {
        let argument = argument.of(self.theory).term;
        self.theory.with(|work| self.theory.terms.open(self.term, argument, work)).map(|term| self.theory.at(term))
    }

    /// Itself as a function of a symbol.
    pub fn close(self, symbol: Self) -> Answer<Self> {
        self.theory.with(|work| self.theory.terms.close(symbol.term, self.term, work)).map(|term| self.theory.at(term))
    }

    pub fn for_all(self, symbol: Self, set: Set) -> Answer<Self> {
        Ok(self.theory.node(Head::ForAll(set), [self.close(symbol)?]))
    }
}
