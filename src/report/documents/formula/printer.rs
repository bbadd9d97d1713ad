//! Lays out an expression with only the brackets that its meaning needs.

mod matrices;

use super::layout::POWER;
use super::{Math, name};
use language::builtins::{Id, Sort};
use language::spec::Precedence;
use language::spec::ir::*;

pub fn typeset(expr: &Expr, program: &Program) -> Math {
    Printer::new(program).bare(expr)
}

/// A layout, with how tightly it holds together on the page. A sign counts as a sum, since `a · -b` is not written.
pub(super) struct Phrase {
    pub(super) math: Math,
    pub(super) level: Precedence,
    /// Whether a factor after it would be read as part of it, as after a Σ.
    pub(super) ends_open: bool,
}

impl Phrase {
    pub(super) fn new(math: Math, level: Precedence) -> Self {
        Self { math, level, ends_open: false }
    }

    pub(super) fn atom(math: Math) -> Self {
        Self::new(math, Precedence::Atom)
    }

    /// An operator that takes in all the factors on its right.
    pub(super) fn prefixed(operator: Math, operand: Self) -> Self {
        let math = Math::Row(vec![operator, operand.above(Precedence::Sum)]);
        Self { math, level: Precedence::Product, ends_open: true }
    }

    /// In brackets unless it is tighter than `level`.
    pub(super) fn above(self, level: Precedence) -> Math {
        if self.level > level { self.math } else { self.math.bracketed() }
    }

    /// The "evaluated at" bar.
    pub(super) fn at(self, values: Math) -> Self {
        let body = self.above(Precedence::Sum);
        let form = if body.is_tall() { r"\left.@\right\vert_{@}" } else { r"@\big\vert_{@}" };
        Self::new(Math::form(form, [body, values]), Precedence::Product)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Printer<'a> {
    pub(super) program: &'a Program,
    /// In a subscript or an exponent, where a fraction is written with a slash.
    pub(super) is_script: bool,
}

impl<'a> Printer<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        Self { program, is_script: false }
    }

    pub(super) fn bare(self, expr: &Expr) -> Math {
        self.phrase(expr).math
    }

    pub(super) fn above(self, expr: &Expr, level: Precedence) -> Math {
        self.phrase(expr).above(level)
    }

    pub(super) fn in_script(self) -> Self {
        Self { is_script: true, ..self }
    }

    pub(super) fn script(self, expr: &Expr) -> Math {
        self.in_script().bare(expr)
    }

    pub(super) fn each(self, operands: &[Expr]) -> Vec<Math> {
        operands.iter().map(|operand| self.bare(operand)).collect()
    }

    pub(super) fn phrase(self, expr: &Expr) -> Phrase {
        use Precedence as P;
        let math = match &expr.kind {
            Kind::Numeral(_, written) => return numeral(&written.text),
            Kind::Local(local) | Kind::Assigned(local, _) => name(&local.name),
            Kind::Parameter(number) => name(&self.program.parameters[*number].name),
            Kind::Apply(number, operands) | Kind::Partial(number, operands) => {
                let definition = &self.program.definitions[*number];
                let (indices, arguments) = operands.split_at(definition.indices.min(operands.len()));
                applied(name(&definition.name), self.in_script().each(indices), self.each(arguments))
            }
            Kind::Builtin(builtin, arguments) => return self.builtin(builtin, arguments),
            Kind::BuiltinValue(builtin) => name(builtin.name),
            Kind::Call { function, arguments, subscript } => {
                let function = self.above(function, P::Factorial);
                match subscript {
                    true => applied(function, self.in_script().each(arguments), Vec::new()),
                    false => function.called_with(self.each(arguments)),
                }
            }
            Kind::Lambda(lambda) => {
                let names = Math::commas(lambda.arguments.iter().map(|argument| name(&argument.name)));
                let names = if lambda.arguments.len() == 1 { names } else { names.bracketed() };
                names.infix(r"\mapsto", self.bare(&lambda.body))
            }
            Kind::Negate(operand) => return negated(self.phrase(operand)),
            Kind::Sum(terms) => Math::row(terms.iter().enumerate().map(|(at, (operator, term))| {
                let sign = Math::Operator(if *operator == SumOperator::Minus { "-" } else { "+" });
                let term = self.operand(term);
                if at == 0 { term.above(P::Range) } else { Math::Row(vec![sign, term.above(P::Sum)]) }
            })),
            Kind::Product(factors) => return self.product(factors),
            Kind::Power(parts) => Math::form(POWER, [self.above(&parts[0], P::Factorial), self.script(&parts[1])]),
            Kind::List(_) if let Some(matrix) = self.matrix(expr) => matrix,
            Kind::List(elements) => Math::clauses(self.each(elements)).fenced("[", "]"),
            Kind::Element(parts) => self.above(&parts[0], P::Factorial).subscripted(self.script(&parts[1])),
            Kind::Range(low, high) => return Phrase::atom(self.run(low, high.as_deref()).fenced("[", "]")),
            Kind::Set(set) => return Phrase::atom(set_symbol(*set)),
            Kind::Tuples(parts) => return self.builtin(Id::TUPLES.entry(), &parts[..]),
            Kind::Compare(comparison) => self.comparison(comparison),
            Kind::Member(parts) => self.above(&parts[0], P::Comparison).infix(r"\in", self.collection(&parts[1])),
            Kind::Not(operand) => Math::Row(vec![Math::words("not "), self.above(operand, P::Comparison)]),
            Kind::Logic(connective, operands) => self.logic(*connective, operands),
            Kind::If(_) => return Phrase { math: self.cases(expr), level: P::Product, ends_open: true },
            Kind::With(bindings, body) => {
                let binding = |(target, value): &(Target, Expr)| {
                    name(self.program.name_of(target)).infix("=", self.script(value))
                };
                return self.phrase(body).at(Math::clauses(bindings.iter().map(binding)));
            }
            Kind::Binder(binder) => return self.binder(binder),
            // A block is only ever the body of a definition, which sets it as pseudocode.
            Kind::Block(_) | Kind::Invalid => Math::token(r"\ldots"),
        };
        Phrase::new(math, P::of(expr))
    }

    /// `1, …, n`, or `1, 2, …`.
    pub(super) fn run(self, low: &Expr, high: Option<&Expr>) -> Math {
        let next = low.as_word().filter(|_| high.is_none()).and_then(|low| low.checked_add(1));
        let start = [self.bare(low)].into_iter().chain(next.map(|next| Math::token(next.to_string())));
        Math::commas(start.chain([Math::token(r"\ldots")]).chain(high.map(|high| self.bare(high))))
    }

    /// What stands after ∈, where order does not matter.
    pub(super) fn collection(self, domain: &Expr) -> Math {
        match &domain.kind {
            Kind::Range(low, high) => self.run(low, high.as_deref()).fenced(r"\lbrace", r"\rbrace"),
            Kind::List(elements) => Math::clauses(self.each(elements)).fenced(r"\lbrace", r"\rbrace"),
            _ => self.above(domain, Precedence::Comparison),
        }
    }

    fn comparison(self, comparison: &Comparison) -> Math {
        let is_arithmetic =
            |side: &Expr| side.sort == Sort::List && matches!(side.kind, Kind::Sum(_) | Kind::Product(_));
        let set = if comparison.sides.iter().any(is_arithmetic) { Self::operand } else { Self::phrase };
        let side = |side| set(self, side).above(Precedence::Comparison);
        let links = comparison.relations.iter().zip(&comparison.sides[1..]).map(|(relation, right)| {
            let symbol = match (relation, comparison.modulus.is_some()) {
                (Relation::Equal, true) => r"\equiv",
                (Relation::Unequal, true) => r"\not\equiv",
                (Relation::Unequal, false) => r"\ne",
                (Relation::AtMost, _) => r"\le",
                (Relation::AtLeast, _) => r"\ge",
                (Relation::HasDigits, _) => r"\approx",
                (Relation::Equal | Relation::Less | Relation::Greater, _) => relation.symbol(),
            };
            Math::Row(vec![Math::Operator(symbol), side(right)])
        });
        let modulus =
            comparison.modulus.iter().flat_map(|modulus| [Math::Gap, Math::form(r"\pmod{@}", [self.bare(modulus)])]);
        Math::row([side(&comparison.sides[0])].into_iter().chain(links).chain(modulus))
    }

    fn logic(self, connective: Connective, operands: &[Expr]) -> Math {
        // Readers do not rank "and" above "or", so either is bracketed inside the other.
        let (level, symbol) = match connective {
            Connective::Iff => (Precedence::Implies, r"\;\Longleftrightarrow\;"),
            Connective::Implies => (Precedence::Implies, r"\;\Longrightarrow\;"),
            Connective::Or => (Precedence::And, r"\;\text{ or }\;"),
            Connective::And => (Precedence::And, r"\;\text{ and }\;"),
        };
        Math::separated(operands.iter().map(|operand| self.above(operand, level)), &[Math::token(symbol), Math::Gap])
    }

    fn cases(self, mut expr: &Expr) -> Math {
        let mut rows = Vec::new();
        while let Kind::If(parts) = &expr.kind {
            rows.push(Math::form(r"@ & \text{if }@ \\ ", [self.bare(&parts[1]), self.bare(&parts[0])]));
            expr = &parts[2];
        }
        Math::form(r"\begin{cases}@{}@ & \text{otherwise}\end{cases}", [Math::Row(rows), self.bare(expr)])
    }
}

pub(super) fn applied(function: Math, indices: Vec<Math>, arguments: Vec<Math>) -> Math {
    let indexed = if indices.is_empty() { function } else { function.subscripted(Math::commas(indices)) };
    if arguments.is_empty() { indexed } else { indexed.called_with(arguments) }
}

pub(super) fn negated(operand: Phrase) -> Phrase {
    Phrase::new(Math::Row(vec![Math::token("-"), operand.above(Precedence::Sum)]), Precedence::Sum)
}

fn numeral(written: &str) -> Phrase {
    let Some((mantissa, exponent)) = written.split_once(['e', 'E']) else { return Phrase::atom(Math::token(written)) };
    let power = Math::form(POWER, [Math::token("10"), Math::token(exponent.trim_start_matches('+').replace('−', "-"))]);
    match mantissa {
        "1" => Phrase::new(power, Precedence::Power),
        _ => Phrase::new(Math::token(mantissa).infix(r"\times", power), Precedence::Product),
    }
}

fn set_symbol(set: Set) -> Math {
    Math::token(match set {
        Set::Integer => r"\mathbb{Z}",
        Set::Rational => r"\mathbb{Q}",
        Set::Real => r"\mathbb{R}",
        Set::Complex => r"\mathbb{C}",
        Set::Prime => r"\mathrm{Primes}",
        Set::Formal | Set::Series { .. } => r"\mathrm{Indeterminates}",
    })
}
