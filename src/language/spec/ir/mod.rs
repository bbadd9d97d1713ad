//! The resolved tree. It is the one that is evaluated, typeset and edited, so what is shown is what was checked.

mod arbitrary;
mod slots;
mod walk;

pub use arbitrary::{Arbitrary, Random};
pub use slots::{MAX_SLOTS, Slots};

use crate::builtins::{Builtin, Id, Reduction, Sort, Structure};
use crate::source::Span;
pub use crate::syntax::ast::{Connective, Numeral, ProductOperator, Relation, SumOperator};
use algebra::Rational;
use std::sync::Arc;

/// What an expression's value depends on, directly or through definitions.
#[derive(Clone, Copy, Debug, Default)]
pub struct Uses {
    pub locals: Slots,
    pub parameters: Slots,
}

/// The parameters and definitions that a claim can see.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub parameters: Vec<Arc<Parameter>>,
    pub definitions: Arc<[Arc<Definition>]>,
}

#[derive(Debug)]
pub struct Parameter {
    pub name: Arc<str>,
    pub span: Span,
    pub domain: Expr,
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Arc<str>,
    /// How many operands stand in square brackets, and how many in round ones after them.
    pub indices: usize,
    pub arguments: usize,
    pub rules: Vec<Arc<Rule>>,
    /// For each operand, the lowest integer that a rule states for it.
    pub lowest: Vec<Option<i64>>,
    pub parameters: Slots,
    pub is_recursive: bool,
}

/// One `let` item. Operand `i` is in local slot `i`.
#[derive(Debug)]
pub struct Rule {
    pub span: Span,
    pub patterns: Vec<Pattern>,
    pub guard: Option<Expr>,
    pub body: Expr,
}

#[derive(Debug)]
pub enum Pattern {
    Integer(i64),
    /// The name plus `offset`. If an earlier operand has the same name, the two must be equal.
    Name {
        name: Arc<str>,
        offset: i64,
        same_as: Option<usize>,
    },
}

#[derive(Debug)]
pub struct Expr {
    pub kind: Kind,
    pub span: Span,
    /// The span with any brackets around it.
    pub outer: Span,
    pub sort: Sort,
    /// Set where the value is worth keeping from one turn of the enclosing loop to the next.
    pub hoisted: Option<Box<Uses>>,
    /// Its number of nodes, if it is a formula that gives an integer for integers. Otherwise 0.
    pub integer_nodes: u32,
}

#[derive(Clone, Debug)]
pub struct Local {
    pub slot: usize,
    pub name: Arc<str>,
}

#[derive(Debug)]
#[repr(u8)]
pub enum Kind {
    Numeral(Rational, Box<Numeral>),
    Local(Local),
    /// A block's variable that may not have been assigned yet, and what its name means until then.
    Assigned(Local, Option<Box<Expr>>),
    Parameter(usize),
    /// A definition with all its indices and arguments.
    Apply(usize, Vec<Expr>),
    /// A definition as a function value, with its indices or with nothing.
    Partial(usize, Vec<Expr>),
    /// Also `n!` and `n!!`.
    Builtin(&'static Builtin, Vec<Expr>),
    BuiltinValue(&'static Builtin),
    Call {
        function: Box<Expr>,
        arguments: Vec<Expr>,
        subscript: bool,
    },
    Lambda(Arc<Lambda>),
    Negate(Box<Expr>),
    Sum(Vec<(SumOperator, Expr)>),
    Product(Vec<(ProductOperator, Expr)>),
    Power(Box<[Expr; 2]>),
    List(Vec<Expr>),
    Element(Box<[Expr; 2]>),
    Range(Box<Expr>, Option<Box<Expr>>),
    /// Only as a domain.
    Set(Set),
    /// `tuples(set, length)`, only as a domain.
    Tuples(Box<[Expr; 2]>),
    Compare(Box<Comparison>),
    Member(Box<[Expr; 2]>),
    Not(Box<Expr>),
    Logic(Connective, Vec<Expr>),
    If(Box<[Expr; 3]>),
    With(Vec<(Target, Expr)>, Box<Expr>),
    Binder(Box<Binder>),
    Block(Vec<Statement>),
    /// Stands where an error was reported. A tree with one is never run.
    Invalid,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Set {
    Integer,
    Prime,
    Rational,
    Real,
    Complex,
    Formal,
    Series { through: i64, at_infinity: bool },
}

impl Set {
    pub const NAMED: [Self; 6] = [Self::Integer, Self::Prime, Self::Rational, Self::Real, Self::Complex, Self::Formal];

    pub fn name(self) -> &'static str {
        match self {
            Self::Integer => "Integer",
            Self::Prime => "Prime",
            Self::Rational => "Rational",
            Self::Real => "Real",
            Self::Complex => "Complex",
            Self::Formal | Self::Series { .. } => "Formal",
        }
    }

    pub fn is_formal(self) -> bool {
        matches!(self, Self::Formal | Self::Series { .. })
    }
}

/// A call of a built-in that names a set of matrices.
pub struct Matrices<'a> {
    pub structure: Structure,
    /// `None` where they are real.
    pub entries: Option<&'a Expr>,
    pub sizes: &'a [Expr],
}

#[derive(Debug)]
pub struct Lambda {
    pub arguments: Vec<Local>,
    pub body: Expr,
    pub captures: Uses,
}

/// A chain of `sides`, with one relation fewer between them.
#[derive(Debug)]
pub struct Comparison {
    pub sides: Vec<Expr>,
    pub relations: Vec<Relation>,
    pub modulus: Option<Expr>,
}

/// What a `with` gives a value to.
#[derive(Debug)]
pub enum Target {
    Local(Local),
    Parameter(usize),
}

#[derive(Debug)]
pub struct Binder {
    pub reduction: Reduction,
    /// Outermost first.
    pub loops: Vec<Loop>,
    pub body: Expr,
    /// What the terms depend on, where a sum or product can go on from where it last ended.
    pub resumable: Option<Uses>,
}

#[derive(Debug)]
pub struct Loop {
    pub variable: Local,
    pub domain: Expr,
    pub conditions: Vec<Expr>,
}

#[derive(Debug)]
pub enum Statement {
    Assign(Local, Expr),
    For(Vec<Loop>, Vec<Statement>),
    If(Expr, Vec<Statement>, Vec<Statement>),
    Return(Expr),
}

impl Expr {
    pub fn new(kind: Kind, span: Span, sort: Sort) -> Self {
        Self { kind, span, outer: span, sort, hoisted: None, integer_nodes: 0 }
    }

    pub fn is_bracketed(&self) -> bool {
        self.outer != self.span
    }

    /// Visits this expression and every one inside it.
    pub fn each_node<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        self.each_child(&mut |child| child.each_node(visit));
    }

    /// The value of a plain numeral that is a word-sized integer.
    pub fn as_word(&self) -> Option<i64> {
        if let Kind::Numeral(value, _) = &self.kind { value.as_word() } else { None }
    }

    /// The arguments, if it is a call of this built-in.
    pub fn as_call(&self, id: Id) -> Option<&[Expr]> {
        match &self.kind {
            Kind::Builtin(builtin, arguments) if builtin.id == id => Some(arguments),
            _ => None,
        }
    }

    /// The operand and the sign after it, if it was written as `n!` or `n!!`. That matters only to its text.
    pub fn as_postfix(&self) -> Option<(&Expr, &'static str)> {
        let Kind::Builtin(builtin, arguments) = &self.kind else { return None };
        let is_before_sign = |operand: &&Expr| operand.outer.start == self.span.start && operand.span != self.span;
        let operand = arguments.first().filter(|operand| is_before_sign(operand) && arguments.len() == 1)?;
        Some((operand, if builtin.id == Id::DOUBLE_FACTORIAL { "!!" } else { "!" }))
    }

    /// The variable, the integrand and the two ends, if it is an integral.
    pub fn as_integral(&self) -> Option<(&Local, &Expr, &[Expr])> {
        let (Expr { kind: Kind::Lambda(lambda), .. }, ends) = self.as_call(Id::INTEGRAL)?.split_first()? else {
            return None;
        };
        Some((&lambda.arguments[0], &lambda.body, ends))
    }

    /// 1 for `infinity`, and -1 for `-infinity`.
    pub fn as_infinity(&self) -> Option<i64> {
        match &self.kind {
            Kind::Negate(operand) => operand.as_infinity().map(|sign| -sign),
            _ => self.as_call(Id::INFINITY).map(|_| 1),
        }
    }

    /// The set that a domain is, or that its tuples or matrices take their entries from.
    pub fn base_set(&self) -> Option<Set> {
        match &self.kind {
            Kind::Set(set) => Some(*set),
            Kind::Tuples(parts) => parts[0].base_set(),
            _ if let Some(domain) = self.as_arbitrary() => domain.base_set(),
            _ => self.as_matrices()?.entries.map_or(Some(Set::Real), Self::base_set),
        }
    }

    pub fn as_matrices(&self) -> Option<Matrices<'_>> {
        let Kind::Builtin(builtin, arguments) = &self.kind else { return None };
        let structure = Structure::of(builtin.id)?;
        let (entries, sizes) = arguments.split_at(structure.names_entries().into());
        Some(Matrices { structure, entries: entries.first(), sizes })
    }

    /// Whether it is a domain that no list can hold.
    pub fn is_infinite(&self) -> bool {
        matches!(self.kind, Kind::Set(_) | Kind::Tuples(_) | Kind::Range(_, None))
            || self.as_arbitrary().is_some()
            || self.as_matrices().is_some_and(|matrices| matrices.entries.is_none_or(Self::is_infinite))
    }
}

impl Comparison {
    /// The pairs of sides that it says are equal. A congruence has none.
    pub fn equations(&self) -> impl Iterator<Item = [&Expr; 2]> {
        let links = self.sides.windows(2).zip(&self.relations).filter(|_| self.modulus.is_none());
        links.filter(|link| *link.1 == Relation::Equal).map(|(pair, _)| [&pair[0], &pair[1]])
    }
}

impl Loop {
    pub fn is_infinite(&self) -> bool {
        matches!(self.domain.kind, Kind::Range(_, None) | Kind::Set(_))
    }
}

impl Definition {
    /// Its body, if that is its value at any operands.
    pub fn formula(&self) -> Option<&Expr> {
        let [rule] = self.rules.as_slice() else { return None };
        let is_plain = |pattern: &Pattern| matches!(pattern, Pattern::Name { offset: 0, same_as: None, .. });
        (!self.is_recursive && rule.guard.is_none() && rule.patterns.iter().all(is_plain)).then_some(&rule.body)
    }

    /// The built-in that it only gives another name, as `T[n](x)` may `chebyshev_t(n, x)`.
    pub fn renamed_builtin(&self) -> Option<&'static Builtin> {
        let [rule] = self.rules.as_slice() else { return None };
        let Kind::Builtin(builtin, arguments) = &rule.body.kind else { return None };
        let is_passed_on = |(slot, (argument, pattern)): (usize, (&Expr, &Pattern))| {
            matches!(pattern, Pattern::Name { offset: 0, same_as: None, .. })
                && matches!(&argument.kind, Kind::Local(local) if local.slot == slot)
        };
        let is_plain = rule.guard.is_none() && arguments.len() == rule.patterns.len();
        (is_plain && arguments.iter().zip(&rule.patterns).enumerate().all(is_passed_on)).then_some(builtin)
    }
}

impl Rule {
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        std::iter::once(&self.body).chain(&self.guard)
    }
}

impl Parameter {
    pub fn is_formal(&self) -> bool {
        self.domain.base_set().is_some_and(Set::is_formal)
    }
}

impl Program {
    /// The definitions that the expressions use, directly or not, in the order in which they are defined.
    pub fn reachable<'a>(&'a self, roots: impl IntoIterator<Item = &'a Expr>) -> Vec<usize> {
        let mut found = std::collections::BTreeSet::new();
        let mut pending: Vec<&Expr> = roots.into_iter().collect();
        while let Some(root) = pending.pop() {
            root.each_node(&mut |node| {
                if let Kind::Apply(definition, _) | Kind::Partial(definition, _) = node.kind
                    && found.insert(definition)
                {
                    pending.extend(self.definitions[definition].rules.iter().flat_map(|rule| rule.expressions()));
                }
            });
        }
        found.into_iter().collect()
    }
}
