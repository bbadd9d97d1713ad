//! The definitions that a draft takes in, from the manuscript or from hints, and the variables that they depend on.

use super::resolve::{Resolver, Trust};
use crate::context::{Definition, Hint, HintKind, Rule};
use crate::parse::cases_of;
use crate::tree::{Expr, Op, Read, Symbol};
use language::source::Span;

const MOST_LETS: usize = 24;

/// A rule that has been read.
pub(super) struct Equation {
    pub(super) patterns: Vec<Expr>,
    pub(super) value: Expr,
    pub(super) condition: Option<Expr>,
}

pub(super) enum Body<'a> {
    Own(&'a Definition, Vec<Equation>),
    Standard(&'static [String], &'static str),
    Hinted(Vec<&'a Hint>),
}

pub(super) struct Let<'a> {
    pub(super) symbol: Symbol,
    pub(super) body: Body<'a>,
    /// The variables that its value depends on.
    pub(super) variables: Vec<String>,
}

impl<'a> Let<'a> {
    /// The manuscript's own definition, if that is where it comes from.
    pub(super) fn definition(&self) -> Option<&'a Definition> {
        if let Body::Own(definition, _) = self.body { Some(definition) } else { None }
    }
}

impl<'a> Resolver<'a> {
    /// Takes in the hints that define a symbol, and those that they rely on. False if there are none.
    pub(super) fn hint(&mut self, symbol: &Symbol) -> bool {
        let hints: Vec<&Hint> = self.context.hinted(symbol).collect();
        if hints.is_empty() {
            return false;
        }
        let at = self.lets.len();
        self.lets.push(Let { symbol: symbol.clone(), body: Body::Hinted(hints.clone()), variables: Vec::new() });
        self.lets[at].variables = hints.iter().flat_map(|hint| self.variables_of_hint(hint)).collect();
        true
    }

    /// The variables that a hint's text mentions. The other hints that it mentions are taken in.
    pub(super) fn variables_of_hint(&mut self, hint: &Hint) -> Vec<String> {
        let mut variables = Vec::new();
        for word in hint.free_names() {
            let defined = self.context.hints.iter().find_map(|other| match &other.kind {
                HintKind::Let((name, lower, arguments)) if name == word => {
                    Some(Symbol { lower: *lower, ..Symbol::function(name, *arguments) })
                }
                _ => None,
            });
            let is_declared = self
                .context
                .hints
                .iter()
                .any(|it| matches!(&it.kind, HintKind::For(all) if all.iter().any(|it| it == word)));
            match defined {
                Some(symbol) => {
                    let is_same = |it: &&Let| it.symbol.name == symbol.name && matches!(it.body, Body::Hinted(_));
                    if !self.lets.iter().any(|it| is_same(&it)) {
                        self.hint(&symbol);
                    }
                    variables.extend(self.lets.iter().filter(is_same).flat_map(|it| it.variables.clone()));
                }
                None if is_declared || word.chars().count() == 1 && word != "I" => variables.push(word.into()),
                None => {}
            }
        }
        variables
    }

    pub(super) fn own(&mut self, symbol: &Symbol, definition: &'a Definition) -> Read<()> {
        if self.lets.len() + self.open.len() > MOST_LETS {
            return Err("it rests on too many definitions".into());
        }
        self.open.push(symbol.clone());
        let equations = definition.rules.iter().map(|rule| self.equations(rule)).collect::<Read<Vec<_>>>();
        self.open.pop();
        let line = self.line(definition.place);
        let equations: Vec<Equation> = equations
            .map_err(|reason| {
                if reason.contains("definition") { reason } else { format!("the definition of `{symbol}` is not read") }
            })?
            .into_iter()
            .flatten()
            .collect();
        let mut variables = Vec::new();
        for Equation { patterns, value, condition } in &equations {
            let used = std::iter::once(value).chain(condition).flat_map(|expr| self.variables_in(expr));
            variables.extend(used.filter(|variable| !patterns.iter().any(|pattern| pattern.mentions(variable))));
        }
        self.trust = self.trust.max(match definition {
            Definition { is_setting: true, .. } | Definition { is_restatement: true, .. } => Trust::Stale,
            Definition { rules, .. } if !symbol.is_plain() && !rules.iter().any(Rule::is_general) => Trust::Stale,
            Definition { is_announced: true, moment, .. } if moment.section == self.context.now.section => {
                Trust::Announced
            }
            _ => Trust::Defined,
        });
        self.choices.assume(format!("{symbol} is as on {line}"));
        self.lets.push(Let { symbol: symbol.clone(), body: Body::Own(definition, equations), variables });
        Ok(())
    }

    fn line(&self, place: Span) -> String {
        let file = self.texts.path(place.file).file_name().filter(|_| self.texts.paths().nth(1).is_some());
        let line = format!("line {}", self.texts.lines(place).0);
        file.map_or(line.clone(), |file| format!("{line} of {}", file.display()))
    }

    /// The variables of a resolved expression, with those of the definitions that it uses.
    pub(super) fn variables_in(&self, expr: &Expr) -> Vec<String> {
        let mut variables: Vec<String> = Vec::new();
        expr.visit(&mut |part, bound| {
            let inner = self.lets.iter().filter(|it| matches!(&part.op, Op::Symbol(symbol) if *symbol == it.symbol));
            for variable in inner.flat_map(|it| it.variables.iter().map(String::as_str)).chain(part.name()) {
                if !bound.contains(&variable) && !variables.iter().any(|known| known == variable) {
                    variables.push(variable.into());
                }
            }
        });
        variables
    }

    /// One equation for each case of a rule.
    fn equations(&mut self, rule: &Rule) -> Read<Vec<Equation>> {
        let bound: Vec<String> = rule.patterns.iter().flat_map(Expr::free_names).map(String::from).collect();
        let cases = match &rule.body[..] {
            [only] => cases_of(only).map(|cases| cases.into_iter().map(|case| (case.value, case.condition)).collect()),
            _ => None,
        };
        let cases = cases.unwrap_or_else(|| vec![(rule.body.clone(), rule.condition.clone())]);
        let equations = cases.into_iter().map(|(value, condition)| {
            let value = self.parse(&rule.body, |parser| parser.value(&value))?;
            if value.any(&|part| matches!(part.op, Op::EitherSign(_) | Op::Antiderivative(_) | Op::Remainder { .. })) {
                return Err("it has no single value".into());
            }
            let condition =
                (!condition.is_empty()).then(|| self.parse(&condition, |parser| parser.condition(&condition)));
            let condition = condition.map(|condition| self.resolve(&condition?, &bound)).transpose()?;
            Ok(Equation { patterns: rule.patterns.clone(), value: self.resolve(&value, &bound)?, condition })
        });
        equations.collect()
    }
}
