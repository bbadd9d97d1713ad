//! Writes a reading as spec text.

use super::{Binder, Expr, Op, Relation};

#[derive(Default)]
struct Printer {
    text: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Any,
    Or,
    And,
    Comparison,
    Sum,
    Quotient,
    Product,
    Power,
    Postfix,
    Atom,
}

impl std::fmt::Display for Expr {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&Printer::default().within(self, Level::Any).text)
    }
}

fn level(expr: &Expr) -> Level {
    match expr.op {
        Op::If | Op::Bind(Binder::Function | Binder::With, _) => Level::Any,
        Op::Or => Level::Or,
        Op::And | Op::Not => Level::And,
        Op::Compare(_) | Op::Congruent(_) | Op::Range => Level::Comparison,
        Op::Add | Op::Negate | Op::EitherSign(_) => Level::Sum,
        Op::Divide => Level::Quotient,
        Op::Multiply => Level::Product,
        Op::Power => Level::Power,
        Op::Postfix(_) => Level::Postfix,
        _ => Level::Atom,
    }
}

fn spelling(relation: Relation) -> &'static str {
    match relation {
        Relation::Equal => " = ",
        Relation::Unequal => " != ",
        Relation::Less => " < ",
        Relation::AtMost => " <= ",
        Relation::Greater => " > ",
        Relation::AtLeast => " >= ",
        Relation::Rounds => " ~ ",
        Relation::In => " in ",
        Relation::NotIn => " not in ",
    }
}

/// Conditions as one conjunction.
pub(crate) fn conjunction(conditions: &[Expr]) -> String {
    Printer::default().listed(conditions, " and ", Level::And).text.clone()
}

impl Printer {
    fn word(&mut self, word: &str) -> &mut Self {
        self.text.push_str(word);
        self
    }

    fn within(&mut self, expr: &Expr, least: Level) -> &mut Self {
        let (open, close) = if level(expr) < least { ("(", ")") } else { ("", "") };
        self.word(open).bare(expr).word(close)
    }

    fn listed(&mut self, operands: &[Expr], between: &str, least: Level) -> &mut Self {
        for (number, operand) in operands.iter().enumerate() {
            self.word(if number == 0 { "" } else { between }).within(operand, least);
        }
        self
    }

    fn applied(&mut self, name: &str, indices: &[Expr], arguments: &[Expr]) -> &mut Self {
        self.word(name);
        for (operands, open, close) in [(indices, "[", "]"), (arguments, "(", ")")] {
            if !operands.is_empty() {
                self.word(open).listed(operands, ", ", Level::Any).word(close);
            }
        }
        self
    }

    fn bare(&mut self, expr: &Expr) -> &mut Self {
        let all = &expr.operands[..];
        match &expr.op {
            Op::Number(word) | Op::Name(word) => self.word(word),
            Op::Constant(word) => self.word(word),
            Op::Call(name) => self.applied(name, &[], all),
            Op::Symbol(symbol) => self.applied(&symbol.spelling(), &all[..symbol.indices()], &all[symbol.indices()..]),
            Op::Defined(name, indices) => self.applied(name, &all[..*indices], &all[*indices..]),
            Op::Add => self.sum(all),
            Op::Negate => self.word("-").within(&all[0], Level::Quotient),
            Op::Multiply => self.product(all),
            Op::Divide => self.within(&all[0], Level::Product).word("/").within(&all[1], Level::Power),
            Op::Power => self.listed(all, "^", Level::Atom),
            Op::Postfix(mark) => self.within(&all[0], Level::Atom).word(mark),
            Op::Entry => self.within(&all[0], Level::Atom).applied("", &all[1..], &[]),
            Op::List => self.word("[").listed(all, ", ", Level::Any).word("]"),
            Op::Range => self.within(&all[0], Level::Sum).word("..").listed(&all[1..], "", Level::Sum),
            Op::Bind(Binder::Over(kind), variable) => {
                self.word(kind).word("(").within(&all[0], Level::Or).word(&format!(" for {variable} in "));
                self.listed(&all[1..], " where ", Level::Or).word(")")
            }
            Op::Bind(Binder::Function, variable) => self.word(variable).word(" -> ").within(&all[0], Level::Or),
            Op::Bind(Binder::With, variable) => self.listed(all, &format!(" with {variable} = "), Level::Sum),
            Op::If => {
                self.word("if ").listed(&all[..2], " then ", Level::Or).word(" else ").within(&all[2], Level::Any)
            }
            Op::Compare(relation @ (Relation::In | Relation::NotIn)) => {
                self.within(&all[0], Level::Sum).word(spelling(*relation)).within(&all[1], Level::Comparison)
            }
            Op::Compare(relation) => self.listed(all, spelling(*relation), Level::Sum),
            Op::Congruent(relation) => self
                .listed(&all[..2], spelling(*relation), Level::Sum)
                .word(" (mod ")
                .within(&all[2], Level::Sum)
                .word(")"),
            Op::And => self.listed(all, " and ", Level::And),
            Op::Or => self.listed(all, " or ", Level::And),
            Op::Not => self.word("not ").within(&all[0], Level::Atom),
            Op::EitherSign(_) | Op::Antiderivative(_) | Op::Dots | Op::Remainder { .. } => self.word("…"),
        }
    }

    fn sum(&mut self, terms: &[Expr]) -> &mut Self {
        self.within(&terms[0], if terms[0].op == Op::Negate { Level::Sum } else { Level::Quotient });
        for term in &terms[1..] {
            let (sign, size) = if term.op == Op::Negate { (" - ", &term.operands[0]) } else { (" + ", term) };
            self.word(sign).within(size, Level::Quotient);
        }
        self
    }

    fn product(&mut self, factors: &[Expr]) -> &mut Self {
        self.within(&factors[0], Level::Power);
        for (before, factor) in factors.iter().zip(&factors[1..]) {
            let mut first = factor;
            while matches!(first.op, Op::Power | Op::Postfix(_)) {
                first = &first.operands[0];
            }
            let needs_sign = matches!(first.op, Op::Number(_) | Op::List);
            let is_letter = first.name().is_some_and(|name| name.chars().count() == 1 && !"eE".contains(name));
            let is_tight = matches!(before.op, Op::Number(_)) && is_letter && factors.len() == 2;
            self.word(if needs_sign { " * " } else { &" "[usize::from(is_tight)..] }).within(factor, Level::Power);
        }
        self
    }
}
