//! Shared terms. Each formula is stored once, so equal handles mean equal formulas and a handle can key a cache.
//!
//! The constructors only flatten and fold small constants. A term is therefore defined exactly where its source is:
//! `x/x`, `0 x` and `x - x` stay as they are.

use crate::builtins::{Id, Reduction};
use crate::spec::ir::{Relation, Set};
use algebra::{Answer, Rational, Work};
use rustc_hash::{FxHashMap, FxHasher};
use smallvec::SmallVec;
use std::cell::RefCell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// Sums and products are flattened up to this length, beyond which sharing matters more.
const LONGEST_FLAT: usize = 64;
/// Constants up to this size are folded free of charge.
const SMALL_BITS: u64 = 128;

/// Terms are ordered by a hash of their structure, so no normal form depends on what was built before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term {
    fingerprint: u32,
    index: u32,
}

/// What a term is, apart from its operands. `And`, `Or`, `Implies` and `If` are as lazy as the language's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    Number,
    Symbol,
    Sum,
    Product,
    /// Base and exponent. A quotient has the exponent -1.
    Power,
    Call(Id),
    /// A definition: its operands, and then the values of its parameters.
    Apply(usize),
    /// A function of one argument, which is `Bound(0)` in its body.
    Lambda,
    /// The argument of the function that is so many functions further out.
    Bound(u32),
    /// The two ends of a range, and a function.
    Fold(Reduction),
    /// The lower end of a range, and a function.
    Infinite(Reduction),
    /// One variable after a loop: the ends of the range, each variable's first value, and then each one's next value as
    /// a function of the index and of every variable.
    Iterate(u32),
    /// The first operand, provided that the others have values.
    Given,
    If,
    List,
    Truth(bool),
    Not,
    And,
    Or,
    Implies,
    Iff,
    Compare(Relation),
    /// Two sides and a modulus.
    Congruent,
    Member(Set),
    /// That its operand has a value.
    Defined,
    /// That a function is true throughout a set.
    ForAll(Set),
    Undefined,
    /// An expression that is not modelled, with the values of the locals and then of the parameters that it uses.
    Opaque(u32),
}

impl Hash for Head {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        std::mem::discriminant(self).hash(hasher);
        match *self {
            Self::Call(id) => id.hash(hasher),
            Self::Apply(number) => (number as u64).hash(hasher),
            Self::Bound(number) | Self::Iterate(number) | Self::Opaque(number) => number.hash(hasher),
            Self::Fold(reduction) | Self::Infinite(reduction) => (reduction as u8).hash(hasher),
            Self::Truth(truth) => truth.hash(hasher),
            Self::Compare(relation) => (relation as u8).hash(hasher),
            Self::Member(set) | Self::ForAll(set) => set.name().hash(hasher),
            _ => {}
        }
    }
}

enum Leaf {
    None,
    Number(Rational),
    Name(Rc<str>),
}

/// What is known of a term without a walk over it.
#[derive(Clone, Copy, Default)]
pub(super) struct Summary {
    /// One bit, chosen by hash, for each symbol in it.
    pub(super) symbols: u64,
    /// How many functions must surround it to bind all its arguments.
    pub(super) unbound: u32,
    pub(super) depth: u32,
}

struct Node {
    head: Head,
    operands: Rc<[Term]>,
    leaf: Leaf,
    summary: Summary,
}

#[derive(Default)]
struct Store {
    nodes: Vec<Node>,
    by_fingerprint: FxHashMap<u32, SmallVec<[u32; 2]>>,
}

#[derive(Default)]
pub struct Terms(RefCell<Store>);

impl Terms {
    fn intern(&self, head: Head, operands: &[Term], leaf: Leaf) -> Term {
        let mut hasher = FxHasher::default();
        head.hash(&mut hasher);
        operands.iter().for_each(|operand| operand.fingerprint.hash(&mut hasher));
        match &leaf {
            Leaf::None => {}
            Leaf::Number(value) => value.hash_structure(&mut hasher),
            Leaf::Name(name) => name.hash(&mut hasher),
        }
        let fingerprint = (hasher.finish().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32;
        let Store { nodes, by_fingerprint } = &mut *self.0.borrow_mut();
        let is_same = |node: &Node| match (&node.leaf, &leaf) {
            (Leaf::Number(a), Leaf::Number(b)) => a.structural_order(b).is_eq(),
            (Leaf::Name(a), Leaf::Name(b)) => a == b,
            _ => node.head == head && *node.operands == *operands,
        };
        let candidates = by_fingerprint.entry(fingerprint).or_default();
        if let Some(&index) = candidates.iter().find(|&&index| is_same(&nodes[index as usize])) {
            return Term { fingerprint, index };
        }
        let mut summary = Summary::default();
        for part in operands.iter().map(|operand| nodes[operand.index as usize].summary) {
            summary.symbols |= part.symbols;
            summary.unbound = summary.unbound.max(part.unbound);
            summary.depth = summary.depth.max(part.depth + 1);
        }
        match head {
            Head::Symbol => summary.symbols = 1 << (fingerprint % 64),
            Head::Bound(level) => summary.unbound = level.saturating_add(1),
            Head::Lambda => summary.unbound = summary.unbound.saturating_sub(1),
            _ => {}
        }
        let index = nodes.len() as u32;
        candidates.push(index);
        nodes.push(Node { head, operands: operands.into(), leaf, summary });
        Term { fingerprint, index }
    }

    fn read<T>(&self, term: Term, read: impl FnOnce(&Node) -> T) -> T {
        read(&self.0.borrow().nodes[term.index as usize])
    }

    pub fn head(&self, term: Term) -> Head {
        self.read(term, |node| node.head)
    }

    pub fn operands(&self, term: Term) -> Rc<[Term]> {
        self.read(term, |node| node.operands.clone())
    }

    pub(super) fn summary(&self, term: Term) -> Summary {
        self.read(term, |node| node.summary)
    }

    pub fn rational(&self, term: Term) -> Option<Rational> {
        self.read(term, |node| if let Leaf::Number(value) = &node.leaf { Some(value.clone()) } else { None })
    }

    pub fn word(&self, term: Term) -> Option<i64> {
        self.rational(term)?.as_word()
    }

    pub fn name(&self, term: Term) -> Option<Rc<str>> {
        self.read(term, |node| if let Leaf::Name(name) = &node.leaf { Some(name.clone()) } else { None })
    }

    pub fn symbol(&self, name: &str) -> Term {
        self.intern(Head::Symbol, &[], Leaf::Name(name.into()))
    }

    pub fn number(&self, value: &Rational, work: &mut Work) -> Answer<Term> {
        Ok(self.reduced_number(value.reduced(work)?))
    }

    /// For a value in lowest terms.
    pub fn reduced_number(&self, value: Rational) -> Term {
        self.intern(Head::Number, &[], Leaf::Number(value))
    }

    pub fn integer(&self, value: i64) -> Term {
        self.reduced_number(value.into())
    }

    pub fn truth(&self, truth: bool) -> Term {
        self.node(Head::Truth(truth), &[])
    }

    pub fn sum(&self, terms: &[Term]) -> Term {
        self.node(Head::Sum, terms)
    }

    pub fn product(&self, factors: &[Term]) -> Term {
        self.node(Head::Product, factors)
    }

    pub fn power(&self, base: Term, exponent: Term) -> Term {
        self.node(Head::Power, &[base, exponent])
    }

    pub fn negative(&self, term: Term) -> Term {
        self.product(&[self.integer(-1), term])
    }

    pub fn difference(&self, a: Term, b: Term) -> Term {
        self.sum(&[a, self.negative(b)])
    }

    pub fn quotient(&self, a: Term, b: Term) -> Term {
        self.product(&[a, self.power(b, self.integer(-1))])
    }

    pub fn plus(&self, term: Term, constant: i64) -> Term {
        self.sum(&[term, self.integer(constant)])
    }

    pub fn call(&self, id: Id, arguments: &[Term]) -> Term {
        self.node(Head::Call(id), arguments)
    }

    pub fn compare(&self, left: Term, relation: Relation, right: Term) -> Term {
        self.node(Head::Compare(relation), &[left, right])
    }

    /// Any term but a number or a symbol.
    pub fn node(&self, head: Head, operands: &[Term]) -> Term {
        self.folded(head, operands).unwrap_or_else(|| self.intern(head, operands, Leaf::None))
    }

    fn small(&self, term: Term) -> Option<Rational> {
        self.rational(term).filter(|value| value.bits() <= SMALL_BITS)
    }

    fn folded(&self, head: Head, operands: &[Term]) -> Option<Term> {
        let work = &mut Work::new(u64::MAX / 2, None);
        let truth = |term| if let Head::Truth(truth) = self.head(term) { Some(truth) } else { None };
        match (head, operands) {
            (Head::Sum | Head::Product, _) => self.flat_arithmetic(head, operands, work).ok(),
            (Head::Power, &[base, exponent]) => {
                let exponent = self.word(exponent).filter(|exponent| exponent.unsigned_abs() <= 64)?;
                if exponent == 1 {
                    return Some(base);
                }
                let power = self.small(base)?.pow(exponent.unsigned_abs(), work).ok()?;
                let power = if exponent < 0 { Rational::ONE.div(&power, work).ok()? } else { power };
                self.number(&power, work).ok()
            }
            (Head::Compare(relation), &[left, right]) => {
                let order = self.small(left)?.compare(&self.small(right)?, work).ok()?;
                Some(self.truth(match relation {
                    Relation::Equal => order.is_eq(),
                    Relation::Unequal => order.is_ne(),
                    Relation::Less => order.is_lt(),
                    Relation::AtMost => order.is_le(),
                    Relation::Greater => order.is_gt(),
                    Relation::AtLeast => order.is_ge(),
                    Relation::HasDigits => return None,
                }))
            }
            (Head::Member(Set::Integer), &[element]) => self.word(element).map(|_| self.truth(true)),
            (Head::Not, &[operand]) => Some(self.truth(!truth(operand)?)),
            (Head::If, &[condition, yes, no]) => Some(if truth(condition)? { yes } else { no }),
            (Head::Implies, &[premise, conclusion]) => {
                Some(if truth(premise)? { conclusion } else { self.truth(true) })
            }
            (Head::Given, &[value]) => Some(value),
            (Head::And | Head::Or, _) => {
                let neutral = head == Head::And;
                let mut kept = self.flattened(head, operands);
                kept.retain(|&operand| truth(operand) != Some(neutral));
                kept.truncate(
                    kept.iter().position(|&operand| truth(operand).is_some()).map_or(usize::MAX, |at| at + 1),
                );
                Some(self.chain(head, &kept, || self.truth(neutral)))
            }
            _ => None,
        }
    }

    fn flattened(&self, head: Head, operands: &[Term]) -> Vec<Term> {
        let mut flat = Vec::with_capacity(operands.len());
        for &operand in operands {
            self.read(operand, |node| match node.head == head && flat.len() + node.operands.len() <= LONGEST_FLAT {
                true => flat.extend_from_slice(&node.operands),
                false => flat.push(operand),
            });
        }
        flat
    }

    fn chain(&self, head: Head, operands: &[Term], empty: impl FnOnce() -> Term) -> Term {
        match operands {
            [] => empty(),
            [only] => *only,
            _ => self.intern(head, operands, Leaf::None),
        }
    }

    /// The constant stands last in a sum, and first in a product.
    fn flat_arithmetic(&self, head: Head, operands: &[Term], work: &mut Work) -> Answer<Term> {
        let neutral = i64::from(head == Head::Product);
        let (mut constant, mut kept) = (Rational::from(neutral), Vec::new());
        for operand in self.flattened(head, operands) {
            match self.small(operand).filter(|_| constant.bits() <= SMALL_BITS) {
                Some(value) if head == Head::Sum => constant = constant.add(&value, work)?,
                Some(value) => constant = constant.mul(&value, work)?,
                None => kept.push(operand),
            }
        }
        if constant.as_word() != Some(neutral) {
            kept.insert(if head == Head::Sum { kept.len() } else { 0 }, self.number(&constant, work)?);
        }
        Ok(self.chain(head, &kept, || self.integer(neutral)))
    }
}
