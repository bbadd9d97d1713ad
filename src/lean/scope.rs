//! The state of a proof while it is written. A proof is a Lean term. Each new hypothesis opens a scope, which names its
//! atoms and then lists what it has found about them.

use super::library;
use super::quotients::Value;
use super::reader::{Law, words};
use super::signs::{Has, Sign};
use super::syntax::{Function, Lean, Name, Operator, Shape, Type};
use algebra::{Answer, Failure, Work};
use language::symbolic::{Polynomial, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use std::rc::Rc;

const MAX_DEPTH: usize = 400;
/// A proof that is longer than this gets a name, so that using it again costs little.
const LONGEST_INLINE: usize = 70;
/// Lean takes a few milliseconds for each step of a scope, and recurses once for each.
const MOST_STEPS: usize = 1500;
/// How often a scope is begun again with what it has learnt of its sequences.
const MOST_PASSES: usize = 3;
const STEP_COST: u64 = 2_000;

pub(super) fn stuck() -> Failure {
    Failure::undecided("no method applies")
}

/// A formula that is taken as an unknown of the polynomials.
pub(super) struct Atom {
    pub(super) formula: Lean,
    /// The same number as an integer, if it is known to be one.
    pub(super) integer: Option<Lean>,
    pub(super) symbol: Term,
    proof: String,
}

/// A distinction of cases that would have helped.
#[derive(Clone, PartialEq)]
pub(super) enum Split {
    Whether(Lean),
    Residues(Lean, i64),
    /// An integer as the successor of a new one.
    Successor(Lean),
}

/// How an attempt treats the Chebyshev polynomials.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Chebyshev {
    /// The first kind at a multiple of an order is a polynomial in its value at that order. This is the shortest way.
    FirstKind,
    /// Each kind is written by two values of `basis`.
    ByBasis,
    /// The same, with their growth noted, which slows down the many proofs that do not need it.
    Growing,
}

#[derive(Default)]
pub(super) struct Scope {
    /// The Lean variable that holds the atoms' values.
    pub(super) context: String,
    pub(super) atoms: Vec<Atom>,
    pub(super) values: FxHashMap<Lean, Value>,
    /// The calls that have been worked out, with their operands as quotients.
    pub(super) calls: Vec<(Lean, Vec<Option<Value>>)>,
    pub(super) facts: Vec<Has>,
    /// Each sign that was asked for: its proof, or how many facts there were when none was found.
    pub(super) signs: FxHashMap<(Polynomial, Sign, [bool; 2]), Result<Has, usize>>,
    /// For each sequence and each index without its constant term, the least such term.
    pub(super) lowest: FxHashMap<(Lean, Lean), i64>,
    /// For each monomial of an angle or an exponent, into how many units it is divided.
    pub(super) units: FxHashMap<Lean, i64>,
    /// Whether a value became an atom before an earlier one of its sequence was met.
    pub(super) is_stale: bool,
    pub(super) splits: Vec<Split>,
    /// The variables whose equations are being put in.
    pub(super) solving: Vec<Name>,
    /// Whether the costly methods are used. They are not for the premises of a law that may be of no use.
    pub(super) is_thorough: bool,
    /// Whether a polynomial is being reduced by the equations. The signs that this asks for must do without them.
    pub(super) is_reducing: bool,
    steps: Vec<(String, String)>,
}

/// A proposition that holds here, with its proof.
#[derive(Clone)]
pub(super) struct Hypothesis {
    pub(super) proof: String,
    pub(super) proposition: Lean,
}

pub(super) struct Writer {
    pub(super) functions: Vec<Function>,
    pub(super) work: Work,
    pub(super) terms: Terms,
    pub(super) hypotheses: Vec<Hypothesis>,
    /// For a sequence with 0 for its index, what holds of each of its values.
    pub(super) invariants: Vec<(Lean, Hypothesis)>,
    /// Statements that have been proved as theorems of their own.
    pub(super) lemmas: Vec<Hypothesis>,
    pub(super) scope: Scope,
    /// The moduli whose residues the proof goes through.
    pub(super) moduli: BTreeSet<i64>,
    /// How many cases the present one is among.
    pub(super) cases: i64,
    /// Whether the premise of a hypothesis is being tried. The scopes that this opens must not try it again.
    pub(super) is_weighing: bool,
    pub(super) chebyshev: Chebyshev,
    /// The laws that have been read.
    laws: FxHashMap<String, Rc<Law>>,
    names: usize,
    depth: usize,
}

impl Writer {
    pub(super) fn new(functions: Vec<Function>, work: Work) -> Self {
        let (terms, hypotheses, invariants, lemmas, scope, moduli, laws) = Default::default();
        Self {
            functions,
            work,
            terms,
            hypotheses,
            invariants,
            lemmas,
            scope,
            moduli,
            cases: 1,
            is_weighing: false,
            chebyshev: Chebyshev::ByBasis,
            laws,
            names: 0,
            depth: 0,
        }
    }

    /// It ends in a subscript, which no name from a spec has.
    pub(super) fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        let lowered = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
        stem.chars()
            .filter(|letter| !('₀'..='₉').contains(letter))
            .chain(self.names.to_string().chars().filter_map(lowered))
            .collect()
    }

    pub(super) fn function(&self, name: &str) -> Answer<Function> {
        self.functions.iter().find(|function| *function.name == *name).cloned().ok_or_else(stuck)
    }

    pub(super) fn deeper<T>(&mut self, task: impl FnOnce(&mut Self) -> Answer<T>) -> Answer<T> {
        self.work.charge(STEP_COST)?;
        if self.depth == MAX_DEPTH {
            return Err(Failure::too_large("its formulas are too deep"));
        }
        self.depth += 1;
        let found = task(self);
        self.depth -= 1;
        found
    }

    /// A proof as a short text. Lean must be able to tell what it proves from the proof alone.
    pub(super) fn step(&mut self, proof: String) -> String {
        if proof.len() <= LONGEST_INLINE {
            return format!("({proof})");
        }
        let name = self.name("h");
        self.scope.steps.push((name.clone(), proof));
        name
    }

    /// Makes a new atom, and gives it with the proof that it is the quotient of itself and 1.
    pub(super) fn new_atom(&mut self, formula: &Lean, integer: Option<Lean>) -> (Term, String) {
        let (symbol, proof) = (self.terms.symbol(&self.scope.atoms.len().to_string()), self.name("a"));
        self.scope.atoms.push(Atom { formula: formula.clone(), integer, symbol, proof: proof.clone() });
        (symbol, proof)
    }

    /// Atoms are numbered in the order in which they were met.
    pub(super) fn place(&self, symbol: Term) -> usize {
        self.scope.atoms.iter().position(|atom| atom.symbol == symbol).unwrap_or_default()
    }

    pub(super) fn atom(&self, symbol: Term) -> &Atom {
        &self.scope.atoms[self.place(symbol)]
    }

    /// Runs a task in a new scope that has learnt the hypotheses, and gives that scope too.
    pub(super) fn aside<T>(&mut self, mut task: impl FnMut(&mut Self) -> Answer<T>) -> (Answer<T>, Scope) {
        let (outer, mut passes) = (std::mem::take(&mut self.scope), 1);
        let found = loop {
            self.scope = Scope {
                context: self.name("c"),
                lowest: std::mem::take(&mut self.scope.lowest),
                units: std::mem::take(&mut self.scope.units),
                ..Scope::default()
            };
            // A later hypothesis may be what shows that the divisors of an earlier comparison are not zero.
            let mut unread = self.hypotheses.clone();
            for _ in 0..2 {
                unread.retain(|own| {
                    !self.learn(&own.proof, &own.proposition)
                        && matches!(own.proposition.shape, Shape::Binary(Operator::Compare(..)))
                });
            }
            self.scope.is_thorough = true;
            match self.deeper(&mut task) {
                Err(_) if self.scope.is_stale && passes < MOST_PASSES => passes += 1,
                found => break found,
            }
        };
        (found, std::mem::replace(&mut self.scope, outer))
    }

    /// The proof that a law gives at these arguments, and its conclusion.
    pub(super) fn cite(&mut self, name: &str, arguments: &[&Lean]) -> Answer<Hypothesis> {
        self.work.charge(10 * STEP_COST)?;
        let law = self.laws.get(name).cloned().or_else(|| library::law(name).map(Rc::new));
        let law = law.filter(|law| law.inputs.len() == arguments.len()).ok_or_else(stuck)?;
        self.laws.insert(name.into(), law.clone());
        let (mut proof, mut values) = (format!("({name}"), Vec::new());
        for ((input, of), &argument) in law.inputs.iter().zip(arguments) {
            proof +=
                &format!(" {}", if *of == Type::Function { format!("({argument})") } else { argument.argument(*of) });
            values.push((input.clone(), argument.clone()));
        }
        for premise in &law.premises {
            proof += &format!(" {}", self.prove(&premise.substitute(&values))?);
        }
        Ok(Hypothesis { proof: proof + ")", proposition: law.conclusion.substitute(&values) })
    }

    /// Learns a law's conclusion, if its premises are easy to show. Says whether they were.
    pub(super) fn note(&mut self, name: &str, arguments: &[&Lean]) -> bool {
        let cited = self.briefly(|this| this.cite(name, arguments));
        cited.map(|law| self.learn(&law.proof, &law.proposition)).is_ok()
    }

    /// Runs a task without the costly methods, and takes no hint from its failure.
    pub(super) fn briefly<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        let (was_thorough, splits) = (std::mem::take(&mut self.scope.is_thorough), self.scope.splits.len());
        let found = task(self);
        self.scope.is_thorough = was_thorough;
        self.scope.splits.truncate(splits);
        found
    }

    /// The value of the left side of a law that is an equation.
    pub(super) fn rewrite(&mut self, name: &str, arguments: &[&Lean]) -> Answer<Value> {
        let Hypothesis { proof, proposition } = self.cite(name, arguments)?;
        let Shape::Binary(Operator::Compare(..)) = proposition.shape else { return Err(stuck()) };
        self.via(&proposition.parts[0], &proof, &proposition.parts[1])
    }
}

impl Scope {
    /// The whole term, with only the steps that its result needs.
    pub(super) fn close(self, result: &str) -> Answer<String> {
        let (mut used, mut kept) = (words(result).collect::<FxHashSet<_>>(), Vec::new());
        for (name, proof) in self.steps.iter().rev() {
            if used.contains(&**name) {
                used.extend(words(proof));
                kept.push(format!("have {name} := {}", proof.replace('\n', "\n  ")));
            }
        }
        if kept.len() > MOST_STEPS {
            return Err(Failure::too_large("its proof is too long"));
        }
        let count = self.atoms.iter().rposition(|atom| used.contains(&*atom.proof)).map_or(0, |last| last + 1);
        if count == 0 && kept.is_empty() && !used.contains(&*self.context) {
            return Ok(result.into());
        }
        let (list, each) = (format!("a{}", self.context), &self.atoms[..count]);
        let atoms: Vec<_> = each.iter().map(|atom| atom.formula.argument(Type::Field)).collect();
        let mut lines = vec![format!("(with_atoms (K := K) [{}] fun {} {list} => by", atoms.join(", "), self.context)];
        lines.extend(
            each.iter()
                .enumerate()
                .map(|(place, atom)| format!("have {} := {list}{}.1", atom.proof, ".2".repeat(place))),
        );
        lines.extend(kept.into_iter().rev().chain([format!("exact {result})")]));
        Ok(lines.join("\n").replace('\n', "\n  "))
    }
}
