//! The definitions that a reading takes in, from the manuscript or from hints, and the variables that they depend on.

use super::resolve::Resolver;
use super::{Abbreviation, Ground, Sense};
use crate::layout::{Node, letters_in};
use crate::ledger::{Clause, Definition, Hint, HintKind};
use crate::parse::{Usage, cases_of};
use crate::tree::{Expr, Op, Read, Symbol, coefficient_of};
use std::collections::BTreeSet;

const MOST_LETS: usize = 24;
/// Definitions are written out no further once an expression has this many parts.
const LARGEST_WRITTEN_OUT: usize = 2000;

/// A clause of a definition that has been read.
pub(super) struct Equation {
    pub(super) patterns: Vec<Expr>,
    pub(super) value: Expr,
    pub(super) condition: Option<Expr>,
}

pub(super) enum Body<'a> {
    Own(&'a Definition, Vec<Equation>),
    Standard(&'static [String], &'static str),
    /// With the variables that the hints mention.
    Hinted(Vec<&'a Hint>, Vec<String>),
}

pub(super) struct Let<'a> {
    pub(super) symbol: Symbol,
    pub(super) body: Body<'a>,
}

impl Let<'_> {
    pub(super) fn equations(&self) -> &[Equation] {
        if let Body::Own(_, equations) = &self.body { equations } else { &[] }
    }

    pub(super) fn abbreviation(&self) -> Option<Abbreviation> {
        let [Equation { patterns, value, condition: None }] = self.equations() else { return None };
        let parameters = patterns.iter().map(|pattern| pattern.name().map(String::from)).collect::<Option<_>>()?;
        let op = Op::Symbol(self.symbol.clone());
        (!value.any(&|part| part.op == op)).then(|| Abbreviation { op, parameters, value: value.clone() })
    }
}

impl Abbreviation {
    /// Its value at the operands of a use. Its parts have no places, since they are not printed there.
    fn used_at(&self, used: &Expr) -> Expr {
        let value = self.value.mapped(&mut |part| part.at(Default::default()));
        let values: Vec<(&str, &Expr)> = self.parameters.iter().map(String::as_str).zip(&used.operands).collect();
        let is_captured = |it: &Expr| it.binds_in(0).is_some_and(|own| used.operands.iter().any(|it| it.mentions(own)));
        let is_moved = values.iter().any(|(parameter, operand)| operand.name() != Some(parameter));
        if is_moved && value.any(&is_captured) { used.clone() } else { value.with_values(&values).at(used.place) }
    }
}

/// An expression with these definitions put in place of their names, as far as that ends.
pub(super) fn written_out(expr: &Expr, abbreviations: &[Abbreviation]) -> Expr {
    let mut expr = expr.clone();
    for _ in abbreviations {
        let next = expr.mapped(&mut |part| match abbreviations.iter().find(|it| it.op == part.op) {
            Some(abbreviation) if part.size() * abbreviation.value.size() < 8 * LARGEST_WRITTEN_OUT => {
                abbreviation.used_at(&part)
            }
            _ => part,
        });
        if next == expr || next.size() > LARGEST_WRITTEN_OUT {
            break;
        }
        expr = next;
    }
    expr
}

impl<'a> Resolver<'a> {
    /// Takes in the hints that define a symbol, and those that they rely on. False if there are none.
    pub(super) fn hint(&mut self, symbol: &Symbol) -> bool {
        let hints: Vec<&Hint> = self.view.hinted(symbol).collect();
        let Some(place) = hints.first().map(|hint| hint.place) else { return false };
        let (at, meaning) = (self.lets.len(), "as a hint defines it".into());
        self.senses.push(Sense {
            symbol: symbol.clone(),
            meaning,
            place: Some(place),
            ground: Ground::Declared,
            has_rivals: false,
        });
        self.lets.push(Let { symbol: symbol.clone(), body: Body::Hinted(hints.clone(), Vec::new()) });
        let variables = hints.iter().flat_map(|hint| self.variables_of_hint(hint)).collect();
        self.lets[at].body = Body::Hinted(hints, variables);
        true
    }

    /// The variables that a hint's text mentions. The other hints that it mentions are taken in.
    pub(super) fn variables_of_hint(&mut self, hint: &Hint) -> Vec<String> {
        let mut variables = Vec::new();
        for word in hint.free_names() {
            let defined = self.view.hints().find_map(|other| match &other.kind {
                HintKind::Let((name, lower, arguments)) if name == word => {
                    Some(Symbol { lower: *lower, ..Symbol::function(name, *arguments) })
                }
                _ => None,
            });
            match defined {
                Some(symbol) => {
                    let is_same = |it: &&Let| it.symbol.spelling() == word && matches!(it.body, Body::Hinted(..));
                    if !self.lets.iter().any(|it| is_same(&it)) && self.lets.len() < MOST_LETS {
                        self.hint(&symbol);
                    }
                    let own = self.lets.iter().filter(is_same).map(|it| Op::Symbol(it.symbol.clone()).of([]));
                    variables.extend(own.flat_map(|used| self.variables_in(&used)));
                }
                None if self.view.is_declared_by_hint(word) || word.chars().count() == 1 && word != "I" => {
                    variables.push(word.into());
                }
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
        let equations = definition.clauses.iter().map(|clause| self.equations(clause)).collect::<Read<Vec<_>>>();
        self.open.pop();
        let equations = equations.map_err(|_| format!("the definition of `{symbol}` is not read"))?;
        let ground = match definition.moment {
            moment if self.view.now.is_near(moment) => Ground::Declared,
            moment if moment.section == self.view.now.section => Ground::Earlier,
            _ if definition.is_announced && symbol.indices() > 0 => Ground::Earlier,
            _ => Ground::Distant,
        };
        self.senses.push(Sense {
            symbol: symbol.clone(),
            meaning: "as defined".into(),
            place: Some(definition.place),
            ground,
            has_rivals: self.view.has_rivals(symbol, definition),
        });
        let equations = equations.into_iter().flatten().collect();
        self.lets.push(Let { symbol: symbol.clone(), body: Body::Own(definition, equations) });
        Ok(())
    }

    /// The equations of the first of a clause's right sides that has no unknown symbol, or else that can be read.
    fn equations(&mut self, clause: &Clause) -> Read<Vec<Equation>> {
        let (lets, senses) = (self.lets.len(), self.senses.len());
        let mut fallback = None;
        // Each further side that is tried multiplies the work for the definitions around this one.
        let bodies = &clause.bodies[..if self.open.len() > 2 { 1 } else { clause.bodies.len() }];
        // That a quantity comes to 0 is a result about it, which the steps that lead there must not assume.
        let is_result = |body: &&Vec<Node>| {
            !clause.patterns.is_empty() && letters_in(body).is_empty() && !letters_in(&bodies[0]).is_empty()
        };
        for body in bodies.iter().filter(|body| !is_result(body)) {
            match self.equations_of(clause, body) {
                Ok(all) if bodies.len() == 1 || !all.iter().any(|it| self.has_unknown(&it.value)) => return Ok(all),
                Ok(_) => fallback = fallback.or(Some(body)),
                Err(reason) if bodies.len() == 1 => return Err(reason),
                Err(_) => {}
            }
            self.lets.truncate(lets);
            self.senses.truncate(senses);
        }
        self.equations_of(clause, fallback.ok_or("no side of it is read")?)
    }

    /// One equation for each case of a right side.
    fn equations_of(&mut self, clause: &Clause, body: &[Node]) -> Read<Vec<Equation>> {
        let bound: Vec<String> = clause.patterns.iter().flat_map(Expr::free_names).map(String::from).collect();
        let cases = if let [only] = body { cases_of(only) } else { None };
        let cases = cases.map(|cases| cases.into_iter().map(|case| (case.value, case.condition)).collect());
        let (cases, usage) =
            (cases.unwrap_or_else(|| vec![(body.to_vec(), clause.condition.clone())]), Usage::of(body));
        let equations = cases.into_iter().map(|(value, condition): (Vec<Node>, Vec<Node>)| {
            let mut value = self.parse(&usage, |parser| parser.value(&value))?;
            if let (Some(series), Some(symbol)) = (&clause.series, self.open.last().cloned()) {
                let series = self.parse(&Usage::of(series), |parser| parser.value(series))?;
                value = coefficient_of(&series, &Op::Symbol(symbol), value).ok_or("its series is not read")?;
            }
            let is_vague =
                |part: &Expr| matches!(part.op, Op::EitherSign(_) | Op::Antiderivative(_) | Op::Remainder { .. });
            if value.any(&is_vague) || value.any(&super::estimates::is_error_term) || value.is_infinite() {
                return Err("it has no single value".into());
            }
            let condition = (!condition.is_empty()).then(|| self.parse(&usage, |parser| parser.condition(&condition)));
            let condition = condition.map(|condition| self.resolve(&condition?, &bound)).transpose()?;
            Ok(Equation { patterns: clause.patterns.clone(), value: self.resolve(&value, &bound)?, condition })
        });
        equations.collect()
    }

    pub(super) fn is_unknown(&self, symbol: &Symbol) -> bool {
        !self.open.contains(symbol) && self.lets.iter().all(|it| it.symbol != *symbol)
    }

    pub(super) fn has_unknown(&self, expr: &Expr) -> bool {
        self.leaves(expr).iter().any(|leaf| !leaf.is_plain() || !leaf.is_letter())
    }

    /// What a resolved expression depends on, through its definitions too: its variables and its unknown symbols.
    pub(super) fn leaves(&self, expr: &Expr) -> Vec<Symbol> {
        let mut leaves = Vec::new();
        self.add_leaves(expr, &[], &mut BTreeSet::new(), &mut leaves);
        leaves
    }

    fn add_leaves(&self, expr: &Expr, own: &[&str], seen: &mut BTreeSet<usize>, leaves: &mut Vec<Symbol>) {
        expr.visit(&mut |part, bound| {
            let mut found = Vec::new();
            match &part.op {
                Op::Name(name) if !own.contains(&&**name) => found.push(Symbol::plain(name)),
                Op::Defined(name, _) => found.push(Symbol::plain(name)),
                Op::Symbol(symbol) => match self.lets.iter().position(|it| it.symbol == *symbol) {
                    // A definition is gone through again only where other variables are bound.
                    Some(at) if seen.insert(at) => {
                        if let Body::Hinted(_, variables) = &self.lets[at].body {
                            found.extend(variables.iter().map(|variable| Symbol::plain(variable)));
                        }
                        for Equation { patterns, value, condition } in self.lets[at].equations() {
                            let own: Vec<&str> = patterns.iter().flat_map(Expr::free_names).collect();
                            std::iter::once(value)
                                .chain(condition)
                                .for_each(|it| self.add_leaves(it, &own, seen, &mut found));
                        }
                        if symbol.is_plain() && found.iter().any(|it| bound.contains(&&*it.name)) {
                            seen.remove(&at);
                        }
                    }
                    None if !self.open.contains(symbol) => found.push(symbol.clone()),
                    _ => {}
                },
                _ => {}
            }
            for leaf in found {
                let is_bound = leaf.is_plain() && leaf.is_letter() && bound.contains(&&*leaf.name);
                leaves.extend((!is_bound && !leaves.contains(&leaf)).then_some(leaf));
            }
        });
    }

    pub(super) fn variables_in(&self, expr: &Expr) -> Vec<String> {
        self.leaves(expr).into_iter().filter(|leaf| leaf.is_plain() && leaf.is_letter()).map(|leaf| leaf.name).collect()
    }

    pub(super) fn abbreviations(&self) -> Vec<Abbreviation> {
        self.lets.iter().filter_map(Let::abbreviation).collect()
    }

    /// Writes out the definitions that depend on a variable which is bound where they are used, as `y` may under
    /// `d/dx`. A `let` would not see that variable.
    pub(super) fn uncaptured(&self, expr: &Expr, bound: &[&str]) -> Read<Expr> {
        if let Op::Symbol(symbol) = &expr.op
            && !bound.is_empty()
            && !self.is_unknown(symbol)
            && self.variables_in(&expr.op.clone().of([])).iter().any(|variable| bound.contains(&&**variable))
        {
            let whole = written_out(expr, &self.abbreviations());
            let is_captured = whole.any(&|part| part.op == expr.op);
            return if is_captured {
                Err(format!("`{symbol}` depends on a variable that is bound here"))
            } else {
                Ok(whole)
            };
        }
        let operands = expr
            .operands
            .iter()
            .enumerate()
            .map(|(at, operand)| self.uncaptured(operand, &[bound, &Vec::from_iter(expr.binds_in(at))].concat()));
        Ok(expr.op.clone().of(operands.collect::<Read<Vec<_>>>()?).at(expr.place))
    }

    /// Changes every expression of the manuscript's own definitions. `change` is given the names that are bound in it.
    pub(super) fn change_lets(&mut self, mut change: impl FnMut(&Self, &Expr, &[&str]) -> Read<Expr>) -> Read<()> {
        for at in 0..self.lets.len() {
            let changed = self.lets[at].equations().iter().map(|Equation { patterns, value, condition }| {
                let own: Vec<&str> = patterns.iter().flat_map(Expr::free_names).collect();
                let condition = condition.as_ref().map(|condition| change(self, condition, &own)).transpose()?;
                Ok(Equation { patterns: patterns.clone(), value: change(self, value, &own)?, condition })
            });
            let changed = changed.collect::<Read<Vec<_>>>()?;
            if let Body::Own(_, equations) = &mut self.lets[at].body {
                *equations = changed;
            }
        }
        Ok(())
    }

    /// Drops the definitions that these expressions no longer use.
    pub(super) fn drop_unused_lets(&mut self, exprs: &[Expr]) {
        let mut used: Vec<&Expr> = exprs.iter().collect();
        let mut is_used: Vec<bool> = self.lets.iter().map(|it| matches!(it.body, Body::Hinted(..))).collect();
        while let Some(expr) = used.pop() {
            for (it, is_used) in self.lets.iter().zip(&mut is_used) {
                if !*is_used && expr.any(&|part| matches!(&part.op, Op::Symbol(symbol) if *symbol == it.symbol)) {
                    *is_used = true;
                    used.extend(it.equations().iter().flat_map(|it| std::iter::once(&it.value).chain(&it.condition)));
                }
            }
        }
        let mut is_used = is_used.into_iter();
        self.lets.retain(|_| is_used.next().unwrap_or(true));
    }
}
