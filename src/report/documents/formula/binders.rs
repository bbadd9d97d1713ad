//! Sums, products, quantifiers, and the operators of calculus: whatever binds a variable.

use super::layout::{FRACTION, POWER};
use super::printer::{Phrase, Printer, applied};
use super::{Math, name};
use language::builtins::{Asymptotic, Calculus, Id, Reduction};
use language::spec::Precedence;
use language::spec::ir::{Binder, Expr, Kind, Loop};

impl Printer<'_> {
    pub(super) fn binder(self, binder: &Binder) -> Phrase {
        let body = self.phrase(&binder.body);
        let loops = self.loops(&binder.loops);
        let quantified = |body: Phrase, words, loops| {
            let parts = vec![body.above(Precedence::And), Math::token(words), Math::Gap, loops];
            Phrase::new(Math::Row(parts), Precedence::Open)
        };
        let such_that = |left, right| Math::Row(vec![left, Math::token(r"\;:\;"), Math::Gap, right]);
        let under = |form, body| Phrase::prefixed(Math::form(form, [self.in_script().loops(&binder.loops)]), body);
        match binder.reduction {
            Reduction::Sum => self.big_operator([r"\sum_{@}^{@}", r"\sum_{@}"], &binder.loops, body),
            Reduction::Product => self.big_operator([r"\prod_{@}^{@}", r"\prod_{@}"], &binder.loops, body),
            Reduction::Min => under(r"\min_{@}", body),
            Reduction::Max => under(r"\max_{@}", body),
            Reduction::Gcd => under(r"\gcd_{@}", body),
            Reduction::All => quantified(body, r"\;\text{ for all }", loops),
            Reduction::Any => quantified(body, r"\;\text{ for some }", loops),
            Reduction::Count => Phrase::atom(Math::Row(vec![
                Math::token(r"\#"),
                such_that(loops, body.math).fenced(r"\lbrace", r"\rbrace"),
            ])),
            Reduction::List | Reduction::First | Reduction::Lcm => {
                let list = such_that(body.math, loops).fenced("[", "]");
                Phrase::atom(Math::row(binder.reduction.name().map(name).into_iter().chain([list])))
            }
        }
    }

    /// `k = 1, …, n` or `d ∈ D`.
    pub(super) fn ranging(self, variables: Math, domain: &Expr) -> Math {
        match &domain.kind {
            Kind::Range(low, high) => variables.infix("=", self.run(low, high.as_deref())),
            _ => variables.infix(r"\in", self.collection(domain)),
        }
    }

    pub(super) fn loops(self, loops: &[Loop]) -> Math {
        Math::clauses(loops.iter().flat_map(|each| {
            [self.ranging(name(&each.variable.name), &each.domain)].into_iter().chain(self.each(&each.conditions))
        }))
    }

    /// One sign for each loop, with its conditions under it.
    fn big_operator(self, [with_top, without_top]: [&'static str; 2], loops: &[Loop], body: Phrase) -> Phrase {
        let small = self.in_script();
        loops.iter().rev().fold(body, |body, each| {
            let variable = name(&each.variable.name);
            let (start, top) = match (&each.domain.kind, small.divided_by_loop(each)) {
                (Kind::Range(low, high), _) => {
                    let top = high.as_ref().map_or(Math::token(r"\infty"), |high| small.bare(high));
                    (variable.infix("=", small.bare(low)), Some(top))
                }
                (_, Some(multiple)) => (variable.infix(r"\mid", multiple), None),
                _ => (small.ranging(variable, &each.domain), None),
            };
            let rows =
                Math::separated([start].into_iter().chain(small.each(&each.conditions)), &[Math::token(r" \\ ")]);
            let bottom = if each.conditions.is_empty() { rows } else { Math::form(r"\substack{@}", [rows]) };
            let sign = match top {
                Some(top) => Math::form(with_top, [bottom, top]),
                None => Math::form(without_top, [bottom]),
            };
            Phrase::prefixed(sign, body)
        })
    }

    fn divided_by_loop(self, each: &Loop) -> Option<Math> {
        each.domain.as_call(Id::DIVISORS).map(|arguments| self.bare(&arguments[0]))
    }

    /// A function of one variable, as that variable and its value there. The variable does not occur in `beside`.
    fn opened(self, function: &Expr, beside: &[Math]) -> Option<(Math, Phrase)> {
        if let Kind::Lambda(lambda) = &function.kind {
            let [argument] = &lambda.arguments[..] else { return None };
            return Some((name(&argument.name), self.phrase(&lambda.body)));
        }
        let is_sequence = matches!(&function.kind, Kind::Partial(number, given)
            if given.len() < self.program.definitions[*number].indices);
        let function = self.above(function, Precedence::Factorial);
        let is_free =
            |letter: &Math| !beside.iter().chain([&function]).any(|math| math.contains(&|part| part == letter));
        let variable =
            if is_sequence { ["n", "m", "k"] } else { ["t", "z", "w"] }.map(name).into_iter().find(is_free)?;
        let operand = vec![variable.clone()];
        let value = if is_sequence { applied(function, operand, Vec::new()) } else { function.called_with(operand) };
        Some((variable, Phrase::atom(value)))
    }

    pub(super) fn integral(self, function: &Expr, low: &Expr, high: &Expr) -> Option<Phrase> {
        let (variable, integrand) = self.opened(function, &[])?;
        let sign = Math::form(r"\int_{@}^{@}", [self.script(low), self.script(high)]);
        let Phrase { math, level, ends_open } = Phrase::prefixed(sign, integrand);
        Some(Phrase { math: Math::Row(vec![math, Math::form(r"\,\mathrm{d}@", [variable])]), level, ends_open })
    }

    /// `None` unless the functions name their variables alike.
    pub(super) fn asymptotic(self, relation: Asymptotic, arguments: &[Expr]) -> Option<Phrase> {
        let (functions, point) = arguments.split_at(relation.functions());
        let is_from_above = point.first().is_some_and(|point| point.as_infinity().is_none());
        let point = self.each(point).pop().unwrap_or(Math::token(r"\infty"));
        let opened = |function| self.opened(function, std::slice::from_ref(&point));
        let ((variable, left), (other, right)) = (opened(functions.first()?)?, opened(functions.last()?)?);
        let statement = match relation {
            _ if variable != other => return None,
            Asymptotic::BigO => left.math.infix("=", Math::token("O").called_with(vec![right.math])),
            Asymptotic::LittleO => left.math.infix("=", Math::token("o").called_with(vec![right.math])),
            Asymptotic::Equivalent => left.math.infix(r"\sim", right.math),
            Asymptotic::TendsToInfinity => left.math.infix(r"\to", Math::token(r"\infty")),
        };
        let approach =
            Math::form(if is_from_above { r"\quad(@ \downarrow @)" } else { r"\quad(@ \to @)" }, [variable, point]);
        Some(Phrase::new(Math::Row(vec![statement, approach]), Precedence::Comparison))
    }

    pub(super) fn calculus(self, operation: Calculus, arguments: &[Expr]) -> Option<Phrase> {
        let (function, rest) = arguments.split_first()?;
        let operands = self.in_script().each(rest);
        let (variable, value) = self.opened(function, &operands)?;
        Some(match (operation, &operands[..]) {
            (Calculus::Limit, _) => {
                let point = operands.first().cloned().unwrap_or(Math::token(r"\infty"));
                Phrase::prefixed(Math::form(r"\lim_{@ \to @}", [variable, point]), value)
            }
            (Calculus::Coefficient, [power]) => {
                Phrase::prefixed(Math::form(r"[@^{@}]\,", [variable, power.clone()]), value)
            }
            (Calculus::Degree, []) => Phrase::prefixed(Math::form(r"\deg_{@}", [variable]), value),
            (Calculus::Derivative, [order, point]) if matches!(function.kind, Kind::Lambda(_)) => {
                let raised =
                    |base| if rest[0].as_word() == Some(1) { base } else { Math::form(POWER, [base, order.clone()]) };
                let d = Math::token(r"\mathrm{d}");
                let operator = Math::form(FRACTION, [raised(d.clone()), Math::Row(vec![d, raised(variable.clone())])]);
                let derivative = Phrase::prefixed(operator, value);
                if variable == *point { derivative } else { derivative.at(variable.infix("=", point.clone())) }
            }
            (Calculus::Derivative, [order, _]) => {
                let function = self.above(function, Precedence::Factorial);
                let derivative = match rest[0].as_word() {
                    Some(1) => Math::form("@'", [function]),
                    Some(2) => Math::form("@''", [function]),
                    _ => Math::form(POWER, [function, order.clone().bracketed()]),
                };
                Phrase::atom(derivative.called_with([self.bare(&rest[1])]))
            }
            _ => return None,
        })
    }
}
