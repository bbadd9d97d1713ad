//! One reading of a formula, as a tree that keeps the place of each part.

mod canonical;
mod linear;
mod numeric;
mod print;
mod series;
mod symbol;

use language::source::Span;
pub(super) use linear::simplified;
pub(super) use numeric::Point;
pub(super) use print::conjunction;
pub(super) use series::{coefficient_in, coefficient_of};
pub(super) use symbol::{Derivative, Symbol};

/// Why something is not read, as a clause that names the symbol or the construct.
pub(super) type Read<T> = Result<T, String>;

/// The variable for the place in space, on which a field depends although no argument is printed.
pub(super) const POSITION: &str = "position";
/// The name of a call that stands for any quantity whose size is at most that of its argument.
pub(super) const AT_MOST: &str = "O_le";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binder {
    /// The operands are the body, the range, and perhaps a condition.
    Over(&'static str),
    Function,
    /// The operands are the body and the value.
    With,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    /// The right side is a printed decimal.
    Rounds,
    In,
    NotIn,
}

impl Relation {
    pub(super) fn is_order(self) -> bool {
        matches!(self, Self::Less | Self::AtMost | Self::Greater | Self::AtLeast)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Op {
    Number(String),
    Name(String),
    /// A word of the spec language, such as `pi` or `Integer`.
    Constant(&'static str),
    /// Its meaning has not been looked up yet.
    Symbol(Symbol),
    /// A built-in.
    Call(&'static str),
    /// A definition, with its number of indices. The other operands are arguments.
    Defined(String, usize),
    Add,
    Negate,
    /// `±`, or with `true`, `∓`.
    EitherSign(bool),
    Multiply,
    Divide,
    Power,
    /// `!` or `!!`.
    Postfix(&'static str),
    List,
    /// A vector or a matrix, and the indices of one of its entries.
    Entry,
    /// With no second operand it is infinite.
    Range,
    Bind(Binder, String),
    Antiderivative(String),
    If,
    Compare(Relation),
    /// The third operand is the modulus.
    Congruent(Relation),
    And,
    Or,
    Not,
    Dots,
    /// The terms of a series in this variable after the given power, of the variable or else of its reciprocal.
    Remainder {
        variable: String,
        through: i64,
        at_infinity: bool,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Expr {
    pub(super) op: Op,
    pub(super) operands: Vec<Expr>,
    pub(super) place: Span,
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        self.op == other.op && self.operands == other.operands
    }
}

impl Op {
    pub(super) fn of(self, operands: impl Into<Vec<Expr>>) -> Expr {
        Expr { op: self, operands: operands.into(), place: Span::default() }
    }

    /// For a sum, a product, a conjunction or a disjunction of any number of operands.
    pub(super) fn joining(self, mut operands: Vec<Expr>) -> Expr {
        match (operands.len(), &self) {
            (1, _) => operands.remove(0),
            (0, Self::Add) => integer(0),
            (0, Self::Multiply) => integer(1),
            (0, _) => constant(if self == Self::And { "true" } else { "false" }),
            _ => self.of(operands),
        }
    }
}

pub(super) fn integer(value: i64) -> Expr {
    let size = Op::Number(value.unsigned_abs().to_string()).of([]);
    if value < 0 { Op::Negate.of([size]) } else { size }
}

pub(super) fn name(name: &str) -> Expr {
    Op::Name(name.into()).of([])
}

pub(super) fn constant(word: &'static str) -> Expr {
    Op::Constant(word).of([])
}

pub(super) fn call(builtin: &'static str, arguments: impl Into<Vec<Expr>>) -> Expr {
    Op::Call(builtin).of(arguments)
}

pub(super) fn function(variable: &str, body: Expr) -> Expr {
    Op::Bind(Binder::Function, variable.into()).of([body])
}

/// A letter for a new bound variable, which none of these uses.
pub(super) fn fresh(preferred: &str, taken: &[Expr]) -> String {
    let is_free = |letter: &String| !taken.iter().any(|expr| expr.any(&|part| part.name() == Some(letter)));
    let letters = preferred.chars().map(String::from).chain((1..).map(|number| format!("t{number}")));
    letters.into_iter().find(is_free).unwrap_or_default()
}

impl Expr {
    pub(super) fn at(self, place: Span) -> Self {
        Self { place, ..self }
    }

    pub(super) fn is(self, relation: Relation, other: Self) -> Self {
        Op::Compare(relation).of([self, other])
    }

    pub(super) fn plus(self, other: Self) -> Self {
        Op::Add.of([self, other])
    }

    pub(super) fn minus(self, other: Self) -> Self {
        self.plus(other.negated())
    }

    pub(super) fn negated(mut self) -> Self {
        if self.op == Op::Negate { self.operands.remove(0) } else { Op::Negate.of([self]) }
    }

    pub(super) fn name(&self) -> Option<&str> {
        if let Op::Name(name) = &self.op { Some(name) } else { None }
    }

    pub(super) fn integer(&self) -> Option<i64> {
        match &self.op {
            Op::Number(digits) => digits.parse::<i32>().ok().map(i64::from),
            Op::Negate => self.operands[0].integer().map(|size| -size),
            _ => None,
        }
    }

    pub(super) fn is_infinite(&self) -> bool {
        self.op == Op::Constant("infinity") || self.op == Op::Negate && self.operands[0].is_infinite()
    }

    /// Whether this is a sum or a product with no last term.
    pub(super) fn is_infinite_series(&self) -> bool {
        matches!(self.op, Op::Bind(Binder::Over("sum" | "prod"), _))
            && matches!((&self.operands[1].op, self.operands[1].operands.len()), (Op::Range, 1) | (Op::Constant(_), _))
    }

    /// Its terms if `op` is `Add`, its factors if it is `Multiply`, and so on.
    pub(super) fn parts(&self, op: &Op) -> &[Self] {
        if self.op == *op { &self.operands } else { std::slice::from_ref(self) }
    }

    pub(super) fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.operands.iter().any(|operand| operand.any(test))
    }

    /// The variable that this binds in one of its operands.
    pub(super) fn binds_in(&self, operand: usize) -> Option<&str> {
        if let Op::Bind(_, variable) = &self.op { (operand != 1).then_some(variable) } else { None }
    }

    /// Visits every part, with the variables that are bound there.
    pub(super) fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Self, &[&'a str])) {
        self.visit_within(&mut Vec::new(), visitor);
    }

    fn visit_within<'a>(&'a self, bound: &mut Vec<&'a str>, visitor: &mut impl FnMut(&'a Self, &[&'a str])) {
        visitor(self, bound);
        for (number, operand) in self.operands.iter().enumerate() {
            let outer = bound.len();
            bound.extend(self.binds_in(number));
            operand.visit_within(bound, visitor);
            bound.truncate(outer);
        }
    }

    /// In the order in which they first appear.
    pub(super) fn free_names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        self.visit(&mut |part, bound| {
            if let Some(name) = part.name().filter(|name| !bound.contains(name) && !names.contains(name)) {
                names.push(name);
            }
        });
        names
    }

    pub(super) fn mentions(&self, variable: &str) -> bool {
        let in_operand =
            |(at, operand): (usize, &Self)| self.binds_in(at) != Some(variable) && operand.mentions(variable);
        self.name() == Some(variable) || self.operands.iter().enumerate().any(in_operand)
    }

    /// Replaces each outermost part for which `replacement` gives something.
    pub(super) fn rewritten(&self, replacement: &mut impl FnMut(&Self) -> Option<Self>) -> Self {
        replacement(self).unwrap_or_else(|| Self {
            op: self.op.clone(),
            operands: self.operands.iter().map(|operand| operand.rewritten(replacement)).collect(),
            place: self.place,
        })
    }

    /// The caller sees to it that no binder here captures a name of `value`.
    pub(super) fn substituted(&self, variable: &str, value: &Self) -> Self {
        if self.name() == Some(variable) {
            return value.clone();
        }
        let operands = self.operands.iter().enumerate().map(|(at, operand)| {
            if self.binds_in(at) == Some(variable) { operand.clone() } else { operand.substituted(variable, value) }
        });
        Self { op: self.op.clone(), operands: operands.collect(), place: self.place }
    }

    /// Replaces each part by what `replacement` makes of it, the innermost first.
    pub(super) fn mapped(&self, replacement: &mut impl FnMut(Self) -> Self) -> Self {
        let operands = self.operands.iter().map(|operand| operand.mapped(replacement)).collect();
        replacement(Self { op: self.op.clone(), operands, place: self.place })
    }

    /// Replaces several variables at once. The caller sees to it that no binder here captures a name of a value.
    pub(super) fn with_values(&self, values: &[(&str, &Self)]) -> Self {
        let stand_in = |at: usize| format!("#{at}");
        let hidden =
            (0..).zip(values).fold(self.clone(), |expr, (at, it)| expr.substituted(it.0, &name(&stand_in(at))));
        (0..).zip(values).fold(hidden, |expr, (at, it)| expr.substituted(&stand_in(at), it.1))
    }

    pub(super) fn size(&self) -> usize {
        1 + self.operands.iter().map(Self::size).sum::<usize>()
    }
}
