//! Gives each symbol of a reading a meaning: a hint, a definition of the manuscript, a standard one, or a variable.

use super::lets::{Body, Let};
use super::rewrite::quotient;
use crate::context::{Context, Definition, HintKind, Meaning, OPAQUE, Standard, standard_meanings};
use crate::layout::Node;
use crate::parse::{Choices, Parser, Usage};
use crate::tex::Texts;
use crate::tree::{Binder, Expr, Op, Read, Relation, Symbol, call, constant, integer, name};

/// How far the meanings that were chosen can be relied on, the safest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trust {
    #[default]
    Universal,
    /// A standard meaning that the manuscript names, or a definition that it announces nearby.
    Announced,
    Defined,
    /// A standard meaning that the manuscript never names.
    Unnamed,
    /// A number from an example, a meaning that a later one has replaced, one value of many, or a rarer convention.
    Stale,
}

pub(super) struct Resolver<'a> {
    pub(super) context: &'a Context,
    pub(super) texts: &'a Texts,
    pub(super) choices: &'a mut Choices,
    pub(super) lets: Vec<Let<'a>>,
    pub(super) trust: Trust,
    /// The letters of the formula itself.
    pub(super) letters: &'a [&'a str],
    /// A right side that would make the claim true by definition.
    pub(super) excluded: &'a [Node],
    /// The definitions that are being read.
    pub(super) open: Vec<Symbol>,
    /// Those of `e` and `i` that the formula uses as integers.
    pub(super) counting: Vec<&'static str>,
}

enum Candidate<'a> {
    Own(&'a Definition),
    Standard(&'static Standard),
    Variable(String),
}

/// The two numerals of an exponent such as `-2/3`, if the lower is odd.
fn odd_root(exponent: &Expr) -> Option<(i64, i64)> {
    match (&exponent.op, &exponent.operands[..]) {
        (Op::Negate, [size]) => odd_root(size).map(|(top, index)| (-top, index)),
        (Op::Divide, [top, index]) => top.integer().zip(index.integer().filter(|index| *index > 1 && index % 2 == 1)),
        _ => None,
    }
}

impl<'a> Resolver<'a> {
    pub(super) fn parse<T>(&mut self, nodes: &[Node], read: impl FnOnce(&mut Parser) -> Read<T>) -> Read<T> {
        read(&mut Parser::new(self.context, &Usage::of(nodes), self.choices))
    }

    pub(super) fn resolve(&mut self, expr: &Expr, bound: &[String]) -> Read<Expr> {
        let mut operands = Vec::new();
        for (at, operand) in expr.operands.iter().enumerate() {
            let inner = expr.binds_in(at).map(|variable| [bound, &[variable.to_owned()]].concat());
            operands.push(self.resolve(operand, inner.as_deref().unwrap_or(bound))?);
        }
        let resolved = match &expr.op {
            Op::Name(letter) if bound.contains(letter) => name(letter),
            Op::Name(letter) => self.letter(letter, bound)?,
            Op::Symbol(symbol) => self.symbol(symbol, operands, bound)?,
            Op::Dots => return Err("no simple pattern gives the terms around the dots".into()),
            Op::Power if operands[0] == call("exp", [integer(1)]) => call("exp", operands.split_off(1)),
            Op::Power
                if let Some((top, index)) = odd_root(&operands[1])
                    && operands[0].integer().is_none_or(|base| base < 0)
                    && self.choices.concedes("an odd root of a negative number is real") =>
            {
                let root = call("root", [operands.remove(0), integer(index)]);
                if top == 1 { root } else { Op::Power.of([root, integer(top)]) }
            }
            Op::Divide => quotient(operands),
            Op::Call("binomial")
                if !bound.is_empty()
                    && operands[0].any(&|part| part.op == Op::Negate)
                    && self.choices.departs("a binomial coefficient with a negative top is 0") =>
            {
                self.symbol(&Symbol::function("choose", 2), operands, bound)?
            }
            op => op.clone().of(operands),
        };
        if let (Op::Call("diff" | "limit"), Some(Expr { op: Op::Bind(Binder::Function, variable), operands, .. })) =
            (&resolved.op, resolved.operands.first())
            && let Some(unknown) = operands[0].free_names().first().filter(|_| !operands[0].mentions(variable))
        {
            return Err(format!("`{unknown}` is not a known function of {variable}"));
        }
        Ok(resolved.at(expr.place))
    }

    /// The kinds that the text gives a letter.
    fn kinds_of(&self, letter: &str) -> impl Iterator<Item = (&'static str, bool)> {
        self.context.facts.iter().filter_map(move |fact| match &fact.proposition {
            Some(Expr { op: Op::Compare(Relation::In), operands, .. }) if operands[0].name() == Some(letter) => {
                if let Op::Constant(kind) = operands[1].op {
                    Some((kind, fact.is_stated))
                } else {
                    None
                }
            }
            _ => None,
        })
    }

    fn letter(&mut self, letter: &str, bound: &[String]) -> Read<Expr> {
        let symbol = Symbol::plain(letter);
        let is_declared = self
            .context
            .hints
            .iter()
            .any(|hint| matches!(&hint.kind, HintKind::For(names) if names.iter().any(|it| it == letter)));
        if is_declared {
            return Ok(name(letter));
        }
        let is_described = self
            .context
            .facts
            .iter()
            .any(|fact| fact.is_stated && fact.proposition.is_some() && fact.letters == [letter]);
        let is_hinted = self.context.hinted(&symbol).next().is_some();
        let has = |others: &[&str]| others.iter().all(|other| self.letters.contains(other));
        match letter {
            _ if is_hinted || self.counting.contains(&letter) => {}
            "e" if self.choices.decide("e", !is_described && !has(&["c", "d", "f"])) => {
                return Ok(call("exp", [integer(1)]));
            }
            "i" if self.choices.decide("i", !is_described) => return Ok(constant("I")),
            "z" if has(&["x", "y"])
                && self.context.definitions_of(&symbol).is_empty()
                && self.choices.departs("z = x + i y") =>
            {
                self.trust = self.trust.max(Trust::Unnamed);
                return Ok(name("x").plus(Op::Multiply.of([constant("I"), name("y")])));
            }
            _ => {}
        }
        self.symbol(&symbol, Vec::new(), bound)
    }

    /// The meanings that a symbol may have at these operands, the likeliest first.
    fn candidates(&mut self, symbol: &Symbol, operands: &[Expr]) -> Vec<Candidate<'a>> {
        let context = self.context;
        let mut own = context.definitions_of(symbol);
        own.retain(|it| {
            it.covers(operands) && !(it.is_restatement && it.rules.iter().any(|rule| rule.body == self.excluded))
        });
        own.truncate(if symbol.is_plain() { 2 } else { 3 });
        let is_numbered =
            symbol.arguments + symbol.upper == 0 && operands.iter().all(|it| it.integer().is_some_and(|it| it >= 0));
        let is_letter = symbol.name.chars().count() == 1
            || symbol.name.contains('_')
            || ["cal", "bf", "frak"].iter().any(|font| symbol.name.starts_with(font));
        let variable = operands.iter().fold(symbol.name.clone(), |name, index| format!("{name}_{index}"));
        let variable = (is_numbered && is_letter && symbol.name != "∂").then_some(Candidate::Variable(variable));
        if symbol.is_plain() && !own.is_empty() && self.choices.pick("abbreviations", 2) == 1 {
            own.clear();
        }
        let mut standard: Vec<_> =
            standard_meanings(symbol).iter().filter(|it| it.is_candidate(&context.stems)).collect();
        standard.sort_by_key(|it| (it.is_rival, !it.is_named(&context.stems)));
        let is_among_greek = symbol.is_plain() && self.letters.iter().any(|letter| ["α", "β"].contains(letter));
        let (likely, unlikely): (Vec<_>, Vec<_>) = standard.into_iter().partition(|it| {
            it.is_universal
                || variable.is_none()
                || !is_among_greek && (symbol.name == "γ" || it.is_named(&context.stems))
        });
        let is_certain = likely.first().is_some_and(|it| it.is_universal);
        let (first, later) = own.into_iter().partition::<Vec<_>, _>(|definition| !definition.is_restatement);
        (first.into_iter().map(Candidate::Own).chain(likely.into_iter().map(Candidate::Standard)))
            .chain(later.into_iter().filter(|_| !is_certain).map(Candidate::Own))
            .chain(variable.filter(|_| !is_certain))
            .chain(unlikely.into_iter().map(Candidate::Standard))
            .collect()
    }

    fn symbol(&mut self, symbol: &Symbol, operands: Vec<Expr>, bound: &[String]) -> Read<Expr> {
        let is_open = self.open.contains(symbol);
        if is_open && symbol.is_plain() {
            return Err(format!("`{symbol}` is defined in terms of itself"));
        }
        let is_known =
            |it: &Let| it.symbol == *symbol && !matches!(it.body, Body::Own(own, _) if !own.covers(&operands));
        if !is_open && !self.lets.iter().any(is_known) && !self.hint(symbol) {
            let mut candidates = self.candidates(symbol, &operands);
            if self.lets.iter().any(|it| it.symbol == *symbol) {
                candidates.retain(|it| matches!(it, Candidate::Variable(_)));
            }
            if candidates.is_empty() {
                return Err(format!("`{symbol}` has no definition"));
            }
            let option = self.choices.pick(&format!("the meaning of {symbol}"), candidates.len());
            let is_replaced = option > 0 && matches!(candidates[0], Candidate::Own(_));
            match candidates.swap_remove(option) {
                Candidate::Variable(_)
                    if self.kinds_of(&symbol.name).last().is_some_and(|(kind, _)| kind == OPAQUE) =>
                {
                    return Err(format!("`{}` is not a number", symbol.name));
                }
                Candidate::Variable(variable) => return Ok(name(&variable)),
                Candidate::Own(definition) => self.own(symbol, definition)?,
                Candidate::Standard(standard) => match self.standard(symbol, standard, &operands) {
                    Meaning::Builtin(builtin, order) if order.is_empty() => return Ok(constant(builtin)),
                    Meaning::Builtin(builtin, order) => {
                        self.trust = self.trust.max(if is_replaced { Trust::Stale } else { Trust::Universal });
                        return Ok(call(builtin, order.iter().map(|at| operands[*at].clone()).collect::<Vec<_>>()));
                    }
                    Meaning::Formula(names, value) => {
                        self.lets.push(Let {
                            symbol: symbol.clone(),
                            body: Body::Standard(names, value),
                            variables: Vec::new(),
                        });
                    }
                },
            }
            self.trust = self.trust.max(if is_replaced { Trust::Stale } else { Trust::Universal });
        }
        // A `let` does not see the variables that are bound where it is used.
        match self.lets.iter().find(|it| it.symbol == *symbol && it.variables.iter().any(|it| bound.contains(it))) {
            Some(Let { body: Body::Own(_, equations), .. }) if symbol.is_plain() && equations.len() == 1 => {
                Ok(self.inlined(&equations[0].value))
            }
            Some(Let { body: Body::Own(_, equations), .. })
                if symbol.arguments == 0
                    && equations
                        .iter()
                        .all(|it| it.condition.is_none() && it.patterns.iter().all(|it| it.integer().is_some())) =>
            {
                let equation = equations.iter().find(|equation| equation.patterns == operands);
                equation.map(|it| self.inlined(&it.value)).ok_or_else(|| format!("`{symbol}` has no definition"))
            }
            Some(_) => Err(format!("`{symbol}` depends on a variable that is bound here")),
            None => Ok(Op::Symbol(symbol.clone()).of(operands)),
        }
    }

    fn inlined(&self, value: &Expr) -> Expr {
        value.rewritten(&mut |part| match self
            .lets
            .iter()
            .find(|it| part.op == Op::Symbol(it.symbol.clone()) && it.symbol.is_plain())
        {
            Some(Let { body: Body::Own(_, equations), .. })
                if equations.len() == 1 && part.size() + value.size() < 400 =>
            {
                Some(self.inlined(&equations[0].value))
            }
            _ => None,
        })
    }

    fn standard(&mut self, symbol: &Symbol, standard: &'static Standard, operands: &[Expr]) -> &'static Meaning {
        self.choices.has_conceded |= standard.is_rival;
        if !standard.is_universal || standard.is_rival {
            let is_arithmetic = !symbol.name.is_ascii()
                && !operands.is_empty()
                && operands.iter().flat_map(Expr::free_names).all(|it| "nmkd".contains(it));
            let is_named = is_arithmetic || standard.is_named(&self.context.stems);
            self.trust = self.trust.max(if is_named { Trust::Announced } else { Trust::Unnamed });
            if standard.description.contains("many-valued") {
                self.trust = Trust::Stale;
            }
            self.choices.assume(format!("{symbol} is the {}", standard.description));
        }
        &standard.meaning
    }
}
