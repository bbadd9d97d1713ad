//! The derivatives of what the manuscript has defined: `f'(x)`, `y''`, `f_{xy}`, `\frac{dy}{dx}` and `du`.

use super::lets::written_out;
use super::resolve::{Resolver, Waiting};
use crate::ledger::Definition;
use crate::tree::{Derivative, Expr, Op, Read, Symbol, call, fresh, function, integer, name};

const MOST_ARGUMENTS: usize = 4;

pub(super) fn differentiate(body: Expr, variable: &str, order: usize, point: Expr) -> Expr {
    call("diff", [function(variable, body), integer(order as i64), point])
}

/// The variable that a prime refers to, among those of an expression.
fn main_variable(variables: &[String]) -> Option<&str> {
    let usual = ["x", "t", "z", "θ", "s", "r"].into_iter().find(|it| variables.iter().any(|own| own == it));
    if let [only] = variables { Some(only) } else { usual }
}

impl<'a> Resolver<'a> {
    /// The latest definition of a letter, by itself or as a function of any number of arguments.
    fn definition_of_letter(&self, symbol: &Symbol) -> Option<(Symbol, &'a Definition)> {
        let counts = if symbol.arguments > 0 { symbol.arguments..=symbol.arguments } else { 0..=MOST_ARGUMENTS };
        let symbols = counts.map(|arguments| Symbol::function(&symbol.name, arguments));
        let defined =
            symbols.filter_map(|it| Some((it.clone(), self.view.definitions(&it).find(|it| it.is_general())?)));
        defined.max_by_key(|(_, definition)| definition.moment.tick).filter(|(_, definition)| !definition.is_value)
    }

    pub(super) fn is_partial_derivative(&self, symbol: &Symbol, indices: &[Expr]) -> bool {
        let has_variable = |definition: &Definition, index: &Expr| {
            let is_in_body =
                |it: &str| "xyzt".contains(it) && crate::layout::has_letter(&definition.clauses[0].bodies[0], it);
            definition.clauses[0].patterns.contains(index)
                || symbol.arguments == 0 && index.name().is_some_and(is_in_body)
        };
        let definition = self.definition_of_letter(symbol).filter(|_| symbol.upper == 0 && symbol.is_letter());
        definition.is_some_and(|(_, definition)| indices.iter().all(|index| has_variable(definition, index)))
    }

    /// `None` if the symbol is no derivative of anything that has a meaning.
    pub(super) fn derivative(&mut self, symbol: &Symbol, operands: &[Expr]) -> Read<Option<Expr>> {
        if symbol.derivative == Derivative::None || self.view.hinted(symbol).next().is_some() {
            return Ok(None);
        }
        let (base, own) =
            (self.definition_of_letter(symbol).filter(|_| symbol.indices() == 0), self.view.definitions(symbol).next());
        let is_newer = |own: &Definition| base.as_ref().is_none_or(|(_, it)| it.moment.tick < own.moment.tick);
        if own.is_some_and(|own| own.covers(operands) && is_newer(own) && (own.is_announced || base.is_none())) {
            return Ok(None);
        }
        if self.open.contains(&symbol.underived()) {
            return Err(format!("`{symbol}` is defined in terms of itself"));
        }
        if let (Derivative::Primes(order), 1..) = (&symbol.derivative, symbol.arguments) {
            // The variable of Hurwitz's zeta function comes first.
            let (variable, at) = (fresh("tsuvw", operands), if symbol.name == "ζ" { 0 } else { operands.len() - 1 });
            let mut moved = operands.to_vec();
            let point = std::mem::replace(&mut moved[at], name(&variable));
            return Ok(self
                .meaning(&symbol.underived(), &moved)?
                .map(|body| differentiate(body, &variable, *order, point)));
        }
        let Some((letter, definition)) = base else { return Ok(None) };
        if letter.is_plain() && !self.expanded.contains(&letter) {
            self.waiting.push(Waiting { printed: symbol.clone(), letter, definition });
            return Ok(None);
        }
        let patterns = &definition.clauses.iter().rfind(|it| it.patterns.iter().all(|it| it.name().is_some()));
        let Some(patterns) = patterns.map(|clause| &clause.patterns) else { return Ok(None) };
        let Some(body) = self.meaning(&letter, patterns)? else { return Ok(None) };
        let body = if letter.is_plain() { written_out(&body, &self.abbreviations()) } else { body };
        let variables =
            if letter.is_plain() { self.variables_in(&body) } else { patterns.iter().map(Expr::to_string).collect() };
        let by = |body, variable: &str, order| differentiate(body, variable, order, name(variable));
        let derivative = match &symbol.derivative {
            Derivative::By(all) => Some(all.iter().fold(body, |body, variable| by(body, variable, 1))),
            Derivative::Primes(order) => main_variable(&variables).map(|variable| by(body, variable, *order)),
            _ => {
                let terms = variables.iter().filter(|it| self.differentials.contains(it)).map(|variable| {
                    let step = Symbol { derivative: Derivative::Differential, ..Symbol::plain(variable) };
                    Op::Multiply.of([by(body.clone(), variable, 1), Op::Symbol(step).of([])])
                });
                Some(terms.collect::<Vec<_>>()).filter(|terms| !terms.is_empty()).map(|terms| Op::Add.joining(terms))
            }
        };
        let moved = patterns.iter().zip(operands).filter(|(pattern, operand)| pattern != operand);
        let values: Vec<(&str, &Expr)> =
            moved.filter_map(|(pattern, operand)| Some((pattern.name()?, operand))).collect();
        if values.iter().any(|(_, value)| patterns.iter().filter_map(Expr::name).any(|it| value.mentions(it))) {
            return Err("a partial derivative at this point is not read".into());
        }
        Ok(derivative.map(|derivative| derivative.with_values(&values)))
    }
}
