//! From the resolved tree back to text that reads as the same tree.

use super::ir::*;
use crate::builtins::{Action, BUILTINS, Id, Reduction};

/// How tightly an expression holds together. The loosest comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    /// Reaches as far to the right as it can: `if`, `->` and `with`.
    Open,
    Iff,
    Implies,
    Or,
    And,
    Not,
    Comparison,
    Range,
    Sum,
    Product,
    Sign,
    Power,
    Factorial,
    Atom,
}

impl Precedence {
    pub fn of(expr: &Expr) -> Self {
        match &expr.kind {
            Kind::If(_) | Kind::Lambda(_) | Kind::With(..) | Kind::Block(_) => Self::Open,
            Kind::Logic(Connective::Iff, _) => Self::Iff,
            Kind::Logic(Connective::Implies, _) => Self::Implies,
            Kind::Logic(Connective::Or, _) => Self::Or,
            Kind::Logic(Connective::And, _) => Self::And,
            Kind::Not(_) => Self::Not,
            Kind::Compare(_) | Kind::Member(_) => Self::Comparison,
            Kind::Range(..) | Kind::Set(Set::Series { .. }) => Self::Range,
            Kind::Sum(_) => Self::Sum,
            Kind::Product(_) => Self::Product,
            Kind::Negate(_) => Self::Sign,
            Kind::Power(_) => Self::Power,
            Kind::Builtin(..) if expr.as_postfix().is_some() => Self::Factorial,
            _ => Self::Atom,
        }
    }
}

pub fn print(expr: &Expr, program: &Program) -> String {
    Printer(program).bare(expr)
}

struct Printer<'a>(&'a Program);

impl Printer<'_> {
    /// In brackets unless it is tighter than `level`.
    fn above(&self, expr: &Expr, level: Precedence) -> String {
        if Precedence::of(expr) > level { self.bare(expr) } else { format!("({})", self.bare(expr)) }
    }

    fn all(&self, operands: &[Expr]) -> String {
        operands.iter().map(|operand| self.bare(operand)).collect::<Vec<_>>().join(", ")
    }

    fn bare(&self, expr: &Expr) -> String {
        use Precedence as P;
        match &expr.kind {
            Kind::Numeral(_, numeral) => numeral.text.to_string(),
            Kind::Local(local) | Kind::Assigned(local, _) => local.name.to_string(),
            Kind::Parameter(number) => self.0.parameters[*number].name.to_string(),
            Kind::Apply(number, operands) | Kind::Partial(number, operands) => {
                let definition = &self.0.definitions[*number];
                let (indices, arguments) = operands.split_at(definition.indices.min(operands.len()));
                let group = |operands: &[Expr], open, close| match operands {
                    [] => String::new(),
                    _ => format!("{open}{}{close}", self.all(operands)),
                };
                format!("{}{}{}", definition.name, group(indices, '[', ']'), group(arguments, '(', ')'))
            }
            Kind::Builtin(..) if let Some(number) = expr.as_outcome() => self.0.parameters[number].name.to_string(),
            Kind::Builtin(..) if let Some((operand, sign)) = expr.as_postfix() => {
                self.above(operand, P::Factorial) + sign
            }
            Kind::Builtin(builtin, _) if let Some((variable, integrand, [low, high])) = expr.as_integral() => {
                let (low, high) = (self.above(low, P::Range), self.above(high, P::Range));
                format!("{}({} for {} in {low}..{high})", builtin.name, self.bare(integrand), variable.name)
            }
            Kind::Builtin(builtin, arguments) if !arguments.is_empty() => {
                format!("{}({})", builtin.name, self.all(arguments))
            }
            Kind::Builtin(builtin, _) | Kind::BuiltinValue(builtin) => builtin.name.into(),
            Kind::Call { function, arguments, subscript } => {
                let level = if matches!(function.kind, Kind::Partial(..) | Kind::BuiltinValue(_)) {
                    P::Atom
                } else {
                    P::Factorial
                };
                let (function, arguments) = (self.above(function, level), self.all(arguments));
                if *subscript { format!("{function}[{arguments}]") } else { format!("{function}({arguments})") }
            }
            Kind::Lambda(lambda) => {
                let names = lambda.arguments.iter().map(|argument| &*argument.name).collect::<Vec<_>>().join(", ");
                let names = if lambda.arguments.len() == 1 { names } else { format!("({names})") };
                format!("{names} -> {}", self.above(&lambda.body, P::Open))
            }
            Kind::Negate(operand) => format!("-{}", self.above(operand, P::Sign)),
            Kind::Sum(terms) => terms.iter().enumerate().fold(String::new(), |text, (at, (operator, term))| {
                let sign = if *operator == SumOperator::Minus { " - " } else { " + " };
                text + if at == 0 { "" } else { sign } + &self.above(term, P::Sum)
            }),
            Kind::Product(factors) => self.product(factors),
            Kind::Power(parts) => {
                format!("{}^{}", self.above(&parts[0], P::Power), self.above(&parts[1], P::Factorial))
            }
            Kind::List(elements) => format!("[{}]", self.all(elements)),
            Kind::Element(parts) => format!("{}[{}]", self.above(&parts[0], P::Factorial), self.bare(&parts[1])),
            Kind::Range(low, high) => {
                format!(
                    "{}..{}",
                    self.above(low, P::Range),
                    high.as_ref().map_or(String::new(), |high| self.above(high, P::Range))
                )
            }
            Kind::Set(Set::Series { through, at_infinity }) => {
                format!("Formal order {through}{}", if *at_infinity { " at infinity" } else { "" })
            }
            Kind::Set(set) => set.name().into(),
            Kind::Tuples(parts) => format!("{}({})", Id::TUPLES.entry().name, self.all(&parts[..])),
            Kind::Compare(comparison) => {
                let links = comparison.relations.iter().zip(&comparison.sides[1..]);
                let chain = links.fold(self.above(&comparison.sides[0], P::Comparison), |text, (relation, side)| {
                    format!("{text} {} {}", relation.symbol(), self.above(side, P::Comparison))
                });
                comparison
                    .modulus
                    .iter()
                    .fold(chain, |text, modulus| format!("{text} (mod {})", self.above(modulus, P::Range)))
            }
            Kind::Member(parts) => {
                format!("{} in {}", self.above(&parts[0], P::Comparison), self.above(&parts[1], P::Comparison))
            }
            Kind::Not(operand) => format!("not {}", self.above(operand, P::And)),
            Kind::Logic(connective, operands) => {
                let operands: Vec<String> = operands.iter().map(|operand| self.above(operand, P::of(expr))).collect();
                operands.join(&format!(" {} ", connective.word()))
            }
            Kind::If(parts) => {
                let [condition, yes, no] = parts.each_ref().map(|part| self.above(part, P::Open));
                format!("if {condition} then {yes} else {no}")
            }
            Kind::With(bindings, body) => {
                let bindings = bindings.iter().map(|(target, value)| {
                    format!("{} = {}", self.0.name_of(target), self.above(value, P::Comparison))
                });
                format!("{} with {}", self.above(body, P::Open), bindings.collect::<Vec<_>>().join(" and "))
            }
            Kind::Binder(binder) => self.binder(binder),
            Kind::Block(_) | Kind::Invalid => "…".into(),
        }
    }

    fn product(&self, factors: &[(ProductOperator, Expr)]) -> String {
        let mut text = String::new();
        for (at, (operator, factor)) in factors.iter().enumerate() {
            let written = self.above(factor, Precedence::Product);
            // Side by side only where that is plain.
            let is_plain = written.starts_with(|first: char| first.is_alphabetic() || first == '(')
                && at > 0
                && factors[at - 1].0 != ProductOperator::Over
                && Precedence::of(&factors[at - 1].1) != Precedence::Sign;
            text += match operator {
                _ if at == 0 => "",
                ProductOperator::Over => "/",
                ProductOperator::Beside if is_plain => " ",
                _ => " * ",
            };
            text += &written;
        }
        text
    }

    fn binder(&self, binder: &Binder) -> String {
        let mut inside = self.bare(&binder.body);
        for each in &binder.loops {
            inside += &format!(" for {} in {}", each.variable.name, self.above(&each.domain, Precedence::Comparison));
            each.conditions
                .iter()
                .for_each(|condition| inside += &format!(" where {}", self.above(condition, Precedence::Open)));
        }
        binder.reduction.name().map_or_else(|| format!("[{inside}]"), |name| format!("{name}({inside})"))
    }
}

impl Reduction {
    /// `None` for a list, which is written with brackets alone.
    pub fn name(self) -> Option<&'static str> {
        BUILTINS
            .iter()
            .find(|builtin| matches!(builtin.action, Action::Reduce(own) if own == self))
            .map(|builtin| builtin.name)
    }
}

impl Program {
    pub fn name_of<'a>(&'a self, target: &'a Target) -> &'a str {
        match target {
            Target::Local(local) => &local.name,
            Target::Parameter(number) => &self.parameters[*number].name,
        }
    }
}
