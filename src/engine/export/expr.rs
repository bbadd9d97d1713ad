//! An expression in GP.

use super::names::{Named, Names};
use super::survey::{Survey, is_inexact};
use language::builtins::{Action, Builtin, Id, Reduction, Sort};
use language::source::Diagnostic;
use language::spec::Precedence;
use language::spec::ir::*;
use std::collections::BTreeMap;

/// A chain repeats its middle sides, so nested ones could grow without bound.
const LONGEST_CODE: usize = 1 << 22;

pub(super) type Translated<T = Code> = Result<T, Diagnostic>;

pub(super) fn refusal(expr: &Expr, what: &str) -> Diagnostic {
    Diagnostic::error(expr.span, format!("{what} cannot be translated to PARI/GP"))
}

/// GP text, with how tightly it holds together.
pub(super) struct Code {
    pub(super) text: String,
    pub(super) level: Precedence,
}

impl Code {
    pub(super) fn new(text: String, level: Precedence) -> Self {
        Self { text, level }
    }

    pub(super) fn atom(text: String) -> Self {
        Self::new(text, Precedence::Atom)
    }

    /// In brackets unless it is tighter than `level`. GP ignores spaces, and would read `- -` or `< -` as one sign.
    pub(super) fn above(self, level: Precedence) -> String {
        if self.level > level && !self.text.starts_with('-') { self.text } else { format!("({})", self.text) }
    }

    /// As `above`, with nothing before it.
    pub(super) fn first_above(self, level: Precedence) -> String {
        if self.level > level { self.text } else { self.above(level) }
    }
}

pub(super) struct Translator<'a> {
    pub(super) program: &'a Program,
    pub(super) survey: Survey,
    names: Names,
    /// The definitions of the built-ins that GP lacks, or has with other conventions.
    pub(super) builtins: BTreeMap<String, String>,
}

impl<'a> Translator<'a> {
    pub(super) fn new(program: &'a Program, survey: Survey) -> Self {
        Self { program, survey, names: Names::default(), builtins: BTreeMap::new() }
    }

    pub(super) fn parameter(&mut self, number: usize) -> String {
        self.names.of(Named::Parameter(number), &self.program.parameters[number].name, |_| false)
    }

    pub(super) fn definition_name(&mut self, number: usize) -> String {
        self.names.of(Named::Definition(number), &self.program.definitions[number].name, |_| false)
    }

    pub(super) fn local(&mut self, name: &str) -> String {
        let hides =
            |number: usize| *self.program.parameters[number].name == *name && !self.survey.shadowed.contains(number);
        self.names.of(Named::Local(name.into()), name, hides)
    }

    pub(super) fn bare(&mut self, expr: &Expr) -> Translated<String> {
        Ok(self.code(expr)?.text)
    }

    pub(super) fn all<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Translated<String> {
        Ok(exprs.into_iter().map(|expr| self.bare(expr)).collect::<Translated<Vec<_>>>()?.join(", "))
    }

    /// Without the rounding error that would carry it over a step or a cut.
    pub(super) fn snapped(&mut self, expr: &Expr) -> Translated {
        let (code, mut may_be_rounded) = (self.code(expr)?, false);
        expr.each_node(&mut |node| {
            may_be_rounded |= is_inexact(node, self.program) || matches!(node.kind, Kind::Apply(..) | Kind::Call { .. })
        });
        Ok(if may_be_rounded && !self.survey.is_exact { Code::atom(format!("snap({})", code.text)) } else { code })
    }

    pub(super) fn code(&mut self, expr: &Expr) -> Translated {
        use Precedence as P;
        let code = match &expr.kind {
            Kind::Numeral(_, numeral) if numeral.value.is_integer() => Code::atom(numeral.value.to_string()),
            Kind::Numeral(_, numeral) => Code::new(numeral.value.to_string(), P::Product),
            Kind::Assigned(local, None) => Code::atom(format!("assigned({})", self.local(&local.name))),
            Kind::Local(local) | Kind::Assigned(local, _) => Code::atom(self.local(&local.name)),
            Kind::Parameter(number) => Code::atom(self.parameter(*number)),
            Kind::Apply(number, operands) => {
                Code::atom(format!("{}({})", self.definition_name(*number), self.all(operands)?))
            }
            Kind::Partial(number, given) => self.partial(*number, given)?,
            Kind::Builtin(..) if let Some([n]) = expr.as_call(Id::FACTORIAL) => {
                Code::new(format!("{}!", self.snapped(n)?.above(P::Factorial)), P::Power)
            }
            Kind::Builtin(..) if let Some(number) = expr.as_outcome() => Code::atom(self.outcome(number)),
            Kind::Builtin(builtin, _) if let Some((statistic, arguments)) = expr.as_statistic() => {
                let name = self.builtin_name(expr, builtin, arguments.len())?;
                self.statistic(&name, statistic, arguments)?
            }
            Kind::Builtin(builtin, arguments) => self.builtin(expr, builtin, arguments)?,
            Kind::BuiltinValue(builtin) if *builtin.arity.end() > 9 => return Err(refusal(expr, "this function")),
            Kind::BuiltinValue(builtin) => Code::atom(self.builtin_name(expr, builtin, *builtin.arity.start())?),
            Kind::Call { function, arguments, .. } => {
                Code::atom(format!("{}({})", self.code(function)?.above(P::Factorial), self.all(arguments)?))
            }
            Kind::Lambda(lambda) => {
                let names: Vec<String> = lambda.arguments.iter().map(|argument| self.local(&argument.name)).collect();
                Code::new(format!("({}) -> {}", names.join(", "), self.bare(&lambda.body)?), P::Open)
            }
            Kind::Negate(operand) => Code::new(format!("-{}", self.code(operand)?.above(P::Sign)), P::Sign),
            Kind::Sum(terms) => {
                let mut text = self.code(&terms[0].1)?.first_above(P::Range);
                for (operator, term) in &terms[1..] {
                    text += if *operator == SumOperator::Plus { " + " } else { " - " };
                    text += &self.code(term)?.above(P::Sum);
                }
                Code::new(text, P::Sum)
            }
            Kind::Product(factors) => self.product(factors)?,
            Kind::Power(parts) if self.may_be_matrix(&parts[0]) => {
                Code::atom(format!("raised({})", self.all(&parts[..])?))
            }
            Kind::Power(parts) => {
                let base =
                    if is_inexact(expr, self.program) { self.snapped(&parts[0])? } else { self.code(&parts[0])? };
                Code::new(format!("{}^{}", base.above(P::Power), self.code(&parts[1])?.above(P::Power)), P::Power)
            }
            Kind::List(elements) => Code::atom(format!("[{}]", self.all(elements)?)),
            Kind::Element(parts) => {
                Code::atom(format!("{}[{}]", self.code(&parts[0])?.above(P::Factorial), self.bare(&parts[1])?))
            }
            Kind::Range(low, Some(high)) => {
                Code::atom(format!("[{}..{}]", self.code(low)?.first_above(P::Range), self.code(high)?.above(P::Range)))
            }
            Kind::Compare(_) | Kind::Member(_) | Kind::Not(_) | Kind::Logic(..) => self.proposition(expr, false)?,
            Kind::If(parts) => Code::atom(format!("if({})", self.all(&parts[..])?)),
            // A closure of GP's would not keep the parameter's new value.
            Kind::With(bindings, body)
                if (body.sort.is_function() || body.sort == Sort::Functions)
                    && bindings.iter().any(|binding| matches!(binding.0, Target::Parameter(_))) =>
            {
                return Err(refusal(expr, "a function under a `with`"));
            }
            Kind::With(bindings, body) => {
                let body = self.bare(body)?;
                self.with(bindings, &body)?
            }
            Kind::Binder(binder) => self.binder(expr, binder)?,
            Kind::Block(_) | Kind::Range(_, None) | Kind::Set(_) | Kind::Tuples(_) | Kind::Invalid => {
                return Err(refusal(expr, "this"));
            }
        };
        if code.text.len() > LONGEST_CODE { Err(refusal(expr, "a formula this long")) } else { Ok(code) }
    }

    pub(super) fn may_be_matrix(&self, expr: &Expr) -> bool {
        self.survey.has_matrices && expr.may_be_list()
    }

    /// GP adds and scales lists of lists as it should, but multiplies only its own matrices.
    fn product(&mut self, factors: &[(ProductOperator, Expr)]) -> Translated {
        let (mut product, mut has_matrix) = (self.code(&factors[0].1)?, self.may_be_matrix(&factors[0].1));
        for (operator, written) in &factors[1..] {
            let (factor, is_over) = (self.code(written)?, *operator == ProductOperator::Over);
            let is_matrix = !is_over && self.may_be_matrix(written);
            product = if has_matrix && is_matrix {
                Code::atom(format!("times({}, {})", product.text, factor.text))
            } else {
                let (left, right) = (product.first_above(Precedence::Sum), factor.above(Precedence::Product));
                Code::new(format!("{left}{}{right}", if is_over { "/" } else { "*" }), Precedence::Product)
            };
            has_matrix |= is_matrix;
        }
        Ok(product)
    }

    fn partial(&mut self, number: usize, given: &[Expr]) -> Translated {
        let (name, definition) = (self.definition_name(number), &self.program.definitions[number]);
        let count = definition.indices + definition.arguments;
        if given.is_empty() && (definition.indices == 0 || definition.arguments == 0) {
            return Ok(Code::atom(name));
        }
        let mut operands = given.iter().map(|index| self.bare(index)).collect::<Translated<Vec<_>>>()?;
        operands.extend((given.len()..count).map(|place| format!("operand{}", place + 1)));
        let groups = [&operands[given.len()..definition.indices], &operands[definition.indices..]];
        let heads = groups.iter().filter(|group| !group.is_empty()).map(|group| format!("({}) -> ", group.join(", ")));
        Ok(Code::new(format!("{}{name}({})", heads.collect::<String>(), operands.join(", ")), Precedence::Open))
    }

    /// A parameter takes its new value by GP's dynamic scope, so that definitions see it too.
    pub(super) fn with(&mut self, bindings: &[(Target, Expr)], body: &str) -> Translated {
        let (mut text, mut renamed) = (String::new(), Vec::new());
        for (place, (target, value)) in bindings.iter().enumerate() {
            let value = self.snapped(value)?.text;
            match target {
                Target::Local(local) if !is_hidden_for_later(local, &bindings[place + 1..]) => {
                    text += &format!("my({} = {value}); ", self.local(&local.name));
                    continue;
                }
                Target::Local(local) => renamed.push(format!("my({} = value{place}); ", self.local(&local.name))),
                Target::Parameter(number) => {
                    renamed.push(format!("local({} = value{place}); ", self.parameter(*number)))
                }
            }
            text += &format!("my(value{place} = {value}); ");
        }
        Ok(Code::atom(format!("(() -> {text}{}{body})()", renamed.concat())))
    }

    /// GP's name for it, or that of a definition which the script gains.
    fn builtin_name(&mut self, expr: &Expr, builtin: &Builtin, count: usize) -> Translated<String> {
        let ways: Vec<&str> =
            builtin.gp.ok_or_else(|| refusal(expr, &format!("`{}`", builtin.name)))?.lines().collect();
        let way = count.saturating_sub(*builtin.arity.start()).min(ways.len() - 1);
        let Some((arguments, body)) = ways[way].split_once(" -> ").filter(|_| ways[way].starts_with('(')) else {
            return Ok(ways[way].into());
        };
        let name = self.names.of(Named::Builtin(builtin.id, way), builtin.name, |_| false);
        self.builtins.insert(name.clone(), format!("{name}{arguments} = {body};\n"));
        Ok(name)
    }

    fn builtin(&mut self, expr: &Expr, builtin: &Builtin, arguments: &[Expr]) -> Translated {
        let name = self.builtin_name(expr, builtin, arguments.len())?;
        let mut translated = Vec::new();
        for argument in arguments {
            // A step is taken of whatever a definition was given, too.
            let is_step = builtin.is_exact && !self.survey.is_exact && argument.as_word().is_none();
            translated.push(match builtin.jumps {
                true if is_step => format!("snap({})", self.bare(argument)?),
                true => self.snapped(argument)?.text,
                false => self.bare(argument)?,
            });
        }
        let all = translated.join(", ");
        Ok(Code::atom(match builtin.action {
            _ if arguments.is_empty() => name,
            Action::Reduce(Reduction::Product) if self.survey.has_matrices => {
                format!("fold(times, concat([1], {all}))")
            }
            Action::Reduce(_)
                if arguments.len() > 1 || arguments[0].sort == Sort::Number && !self.may_be_matrix(&arguments[0]) =>
            {
                format!("{name}([{all}])")
            }
            _ => format!("{name}({all})"),
        }))
    }
}

/// Whether a later value of a `with` still means an outer local by this name.
fn is_hidden_for_later(local: &Local, later: &[(Target, Expr)]) -> bool {
    let mut is_meant = false;
    for (_, value) in later {
        value.each_node(&mut |node| {
            if let Kind::Local(other) | Kind::Assigned(other, _) = &node.kind {
                is_meant |= other.name == local.name && other.slot != local.slot;
            }
        });
    }
    is_meant
}
