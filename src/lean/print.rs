//! Formulas as Lean text. Lean takes a bare numeral for a natural number, so it gets a type if nothing near has one.

use super::syntax::{Lean, Name, Operator, Quantifier, Shape, Type, gives_integer};
use std::fmt::{self, Display};

/// Lean's precedences.
const BINDER: u8 = 0;
const NOT: u8 = 40;
const RELATION: u8 = 50;
const SUM: u8 = 65;
const POWER: u8 = 75;
const CALL: u8 = 100;
const ATOM: u8 = 101;

impl Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Integer => "Int",
            Self::Field => "K",
            Self::Function => "Int → K",
        })
    }
}

impl Display for Lean {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.at(BINDER))
    }
}

/// `(x r : K) (n : Int)`
pub(super) fn binders(variables: &[(Name, Type)]) -> String {
    let group = |group: &[(Name, Type)]| {
        format!("({} : {})", group.iter().map(|variable| &*variable.0).collect::<Vec<_>>().join(" "), group[0].1)
    };
    variables.chunk_by(|a, b| a.1 == b.1).map(group).collect::<Vec<_>>().join(" ")
}

impl Lean {
    /// As an argument of a lemma, whose type Lean can tell from the text alone.
    pub(super) fn argument(&self, of: Type) -> String {
        if self.shows(of) { self.at(ATOM) } else { format!("({self} : {of})") }
    }

    /// A proposition with each quantifier, hypothesis and conjunct at its top on a line of its own.
    pub(super) fn in_lines(&self) -> String {
        match (&self.shape, &self.parts[..]) {
            (Shape::Bind(quantifier, ..), _) => {
                let (mut variables, mut body) = (Vec::new(), self);
                while let Shape::Bind(own, name, of) = &body.shape
                    && own == quantifier
                {
                    variables.push((name.clone(), *of));
                    body = &body.parts[0];
                }
                let sign = if *quantifier == Quantifier::Exists { '∃' } else { '∀' };
                format!("{sign} {},\n  {}", binders(&variables), body.in_lines())
            }
            (Shape::Binary(operator @ (Operator::Implies | Operator::And)), [first, rest]) => {
                let (sign, level, ..) = notation(*operator);
                let is_open = rest.text().1 >= level || *operator == Operator::Implies;
                let rest = if is_open { rest.in_lines() } else { format!("({})", rest.in_lines()) };
                format!("{} {sign}\n  {rest}", first.at(level + 1))
            }
            _ => self.to_string(),
        }
    }

    /// Whether some leaf gives it this type.
    fn shows(&self, wanted: Type) -> bool {
        match &self.shape {
            Shape::Variable(_, of) => *of == wanted,
            Shape::Call(name) => gives_integer(name) == (wanted == Type::Integer),
            Shape::Cast | Shape::If => wanted != Type::Integer,
            Shape::Bind(..) => self.parts[0].shows(Type::Field),
            Shape::Binary(Operator::Power) | Shape::Given => self.parts[0].shows(wanted),
            _ => self.parts.iter().any(|part| part.shows(wanted)),
        }
    }

    fn at(&self, least: u8) -> String {
        let (text, level) = self.text();
        if level < least { format!("({text})") } else { text }
    }

    fn text(&self) -> (String, u8) {
        let parts = &self.parts;
        match &self.shape {
            Shape::Numeral(value) => (value.to_string(), ATOM),
            Shape::Variable(name, _) => (name.to_string(), ATOM),
            Shape::Truth(truth) => (if *truth { "True" } else { "False" }.into(), ATOM),
            Shape::Given | Shape::Condition => parts[0].text(),
            Shape::Negative => (format!("-{}", parts[0].at(POWER)), SUM),
            Shape::Not => (format!("¬{}", parts[0].at(ATOM)), NOT),
            Shape::Raised(exponent) => (format!("{} ^ {exponent}", parts[0].at(POWER + 1)), POWER),
            Shape::Cast if let Shape::Variable(name, _) = &parts[0].shape => (format!("({name} : K)"), ATOM),
            Shape::Cast => (format!("(({} : Int) : K)", parts[0]), ATOM),
            Shape::If => (format!("(if {} then {} else {} : K)", parts[0], parts[1], parts[2]), ATOM),
            Shape::Bind(Quantifier::Function, name, of) => (format!("fun ({name} : {of}) => {}", parts[0]), BINDER),
            Shape::Bind(Quantifier::ForAll, name, of) => (format!("∀ {name} : {of}, {}", parts[0]), BINDER),
            Shape::Bind(Quantifier::Exists, name, of) => (format!("∃ {name} : {of}, {}", parts[0]), BINDER),
            Shape::Call(name) => {
                let call = parts.iter().fold(name.to_string(), |call, part| format!("{call} {}", part.at(ATOM)));
                match gives_integer(name) || parts.iter().any(|part| part.shows(Type::Field)) {
                    true => (call, CALL),
                    false => (format!("({call} : K)"), ATOM),
                }
            }
            Shape::Binary(Operator::Power) => {
                (format!("{} ^ {}", parts[0].at(POWER + 1), parts[1].argument(Type::Integer)), POWER)
            }
            Shape::Binary(operator) => {
                let (sign, level, left, right) = notation(*operator);
                let first = match operator {
                    Operator::Compare(_, of) if !self.shows(*of) => parts[0].argument(*of),
                    _ => parts[0].at(level + left),
                };
                (format!("{first} {sign} {}", parts[1].at(level + right)), level)
            }
        }
    }
}

/// The sign, its precedence, and by how much that of each operand must exceed it.
pub(super) fn notation(operator: Operator) -> (&'static str, u8, u8, u8) {
    use language::spec::ir::Relation::*;
    match operator {
        Operator::Add => ("+", SUM, 0, 1),
        Operator::Subtract => ("-", SUM, 0, 1),
        Operator::Multiply => ("*", 70, 0, 1),
        Operator::Divide => ("/", 70, 0, 1),
        Operator::Remainder => ("%", 70, 0, 1),
        Operator::Power => ("^", POWER, 1, 0),
        Operator::Compare(relation, _) => {
            let sign = match relation {
                Equal | HasDigits => "=",
                Unequal => "≠",
                Less => "<",
                AtMost => "≤",
                Greater => ">",
                AtLeast => "≥",
            };
            (sign, RELATION, 1, 1)
        }
        Operator::And => ("∧", 35, 1, 0),
        Operator::Or => ("∨", 30, 1, 0),
        Operator::Implies => ("→", 25, 1, 0),
        Operator::Iff => ("↔", 20, 1, 1),
    }
}
