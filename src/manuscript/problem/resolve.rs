//! Gives each symbol of a reading a meaning: a hint, a definition of the manuscript, or a standard one. A letter with
//! none is a variable, and any other symbol is left as unknown.

use super::lets::{Body, Let};
use super::rewrite::quotient;
use super::{Ground, Sense};
use crate::ledger::{Chain, Definition, Kind, Meaning, Naming, Property, Standard, View, labelled, standard_meanings};
use crate::parse::{Choices, Parser, Usage};
use crate::tree::{Derivative, Expr, Op, Read, Symbol, call, constant, integer, name};
use std::collections::BTreeSet;

/// A letter with a definition, which a reading has left as a variable.
#[derive(Clone)]
pub(super) struct Waiting<'a> {
    /// The symbol that is printed: the letter, or a derivative of it.
    pub(super) printed: Symbol,
    pub(super) letter: Symbol,
    pub(super) definition: &'a Definition,
}

pub(super) struct Resolver<'a> {
    pub(super) view: View<'a>,
    pub(super) chain: &'a Chain,
    pub(super) choices: &'a mut Choices,
    /// The letters that stand for their definitions. Any other is a variable, even if it has one.
    pub(super) expanded: &'a BTreeSet<Symbol>,
    pub(super) waiting: Vec<Waiting<'a>>,
    pub(super) lets: Vec<Let<'a>>,
    pub(super) senses: Vec<Sense>,
    /// The definitions that are being read.
    pub(super) open: Vec<Symbol>,
    /// Those of `e`, `i` and `j` that the formula uses as integers.
    pub(super) counting: Vec<&'static str>,
    /// The letters whose differentials the formula has.
    pub(super) differentials: Vec<String>,
}

enum Candidate<'a> {
    Own(&'a Definition),
    Standard(&'static Standard, Naming),
    /// The symbol has no meaning, unless its subscripts are a part of its name.
    None,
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
    pub(super) fn new(view: View<'a>, choices: &'a mut Choices, expanded: &'a BTreeSet<Symbol>) -> Read<Self> {
        let chain = view.chain.ok_or("it stands in no formula")?;
        let (waiting, lets, senses, open, counting, differentials) = Default::default();
        Ok(Self { view, chain, choices, expanded, waiting, lets, senses, open, counting, differentials })
    }

    pub(super) fn parse<T>(&mut self, usage: &Usage, read: impl FnOnce(&mut Parser) -> Read<T>) -> Read<T> {
        read(&mut Parser::new(&self.view, usage, self.choices))
    }

    pub(super) fn resolve(&mut self, expr: &Expr, bound: &[String]) -> Read<Expr> {
        if let Op::Symbol(symbol) = &expr.op
            && let Some(resolved) = self.with_labels(symbol, &expr.operands, bound)?
        {
            return Ok(resolved.at(expr.place));
        }
        let mut operands = Vec::new();
        for (at, operand) in expr.operands.iter().enumerate() {
            let inner = expr.binds_in(at).map(|variable| [bound, &[variable.to_owned()]].concat());
            operands.push(self.resolve(operand, inner.as_deref().unwrap_or(bound))?);
        }
        let resolved = match &expr.op {
            Op::Name(letter) if bound.contains(letter) => name(letter),
            Op::Name(letter) => self.letter(letter, bound)?,
            Op::Symbol(symbol) => self.symbol(symbol, operands)?,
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
            Op::Call("transpose") if !self.has_array(&expr.operands[0]) => {
                Op::Power.of([operands.remove(0), name("T")])
            }
            Op::Call("binomial")
                if !bound.is_empty()
                    && operands[0].any(&|part| part.op == Op::Negate)
                    && self.choices.departs("a binomial coefficient with a negative top is 0") =>
            {
                self.symbol(&Symbol::function("choose", 2), operands)?
            }
            op => op.clone().of(operands),
        };
        Ok(resolved.at(expr.place))
    }

    fn has_array(&self, expr: &Expr) -> bool {
        expr.any(&|part| match &part.op {
            Op::Name(letter) => self.view.kind(letter, false) != Kind::Scalar,
            Op::Symbol(symbol) => self.view.kind(&symbol.name, symbol.lower > 0) != Kind::Scalar,
            op => *op == Op::List,
        })
    }

    /// A symbol whose subscripts make a partial derivative, or are part of a name that has a definition.
    fn with_labels(&mut self, symbol: &Symbol, operands: &[Expr], bound: &[String]) -> Read<Option<Expr>> {
        let indices = &operands[..symbol.indices()];
        let is_free = |index: &Expr| index.name().is_none_or(|it| !bound.iter().any(|other| other == it));
        let Some(label) = labelled(symbol, operands).filter(|_| indices.iter().all(is_free)) else { return Ok(None) };
        let is_general = self.view.definitions(symbol).any(Definition::is_general)
            || self.view.hinted(symbol).next().is_some()
            || self.open.contains(symbol)
            || self.view.is_named(symbol);
        let is_partial = self.is_partial_derivative(symbol, indices);
        let has_own = self.view.definitions(&label).next().is_some()
            || self.view.hinted(&label).next().is_some()
            || self.view.is_declared_by_hint(&label.name)
            || label.is_plain() && self.view.next_definition(&label).is_some();
        if !is_partial && (is_general || !has_own) {
            return Ok(None);
        }
        let arguments = operands[indices.len()..].iter().map(|argument| self.resolve(argument, bound));
        let arguments: Vec<Expr> = arguments.collect::<Read<_>>()?;
        if is_partial {
            let variables = Derivative::By(indices.iter().filter_map(Expr::name).map(String::from).collect());
            return self.symbol(&Symbol { lower: 0, derivative: variables, ..symbol.clone() }, arguments).map(Some);
        }
        // Until it is expanded it remains one of a family, which a sum in the formula may run through.
        let declared = || self.view.is_declared_by_hint(&label.name).then(|| name(&label.name));
        let declared = declared();
        Ok(self.meaning(&label, &arguments)?.or(declared))
    }

    fn letter(&mut self, letter: &str, bound: &[String]) -> Read<Expr> {
        let symbol = Symbol::plain(letter);
        if self.view.is_declared_by_hint(letter) {
            return Ok(name(letter));
        }
        let facts = self.view.facts(letter);
        let is_described = facts
            .iter()
            .any(|it| it.is_stated(self.view.now) && it.letters == [letter] && it.property != Property::Mentioned)
            || self.view.kind(letter, false) != Kind::Scalar;
        let is_hinted = self.view.hinted(&symbol).next().is_some();
        let has = |others: &[&str]| others.iter().all(|other| self.chain.letters.contains(*other));
        let is_defined = self.view.definitions(&symbol).next().is_some();
        match letter {
            _ if is_hinted || self.counting.contains(&letter) => {}
            "e" if self.choices.decide("e", !is_described && !has(&["c", "d", "f"])) => {
                return Ok(call("exp", [integer(1)]));
            }
            // An author who defines π far from here has defined the usual number.
            "π" if is_defined && !self.view.definitions(&symbol).any(|it| self.view.now.is_near(it.moment)) => {
                return Ok(constant("pi"));
            }
            "i" if self.choices.decide("i", !is_described && !has(&["j"])) => return Ok(constant("I")),
            "j" if !has(&["i"]) && !is_described && self.choices.decide("j", self.chain.usage.has_imaginary_j) => {
                self.choices.assume("j is the imaginary unit");
                return Ok(constant("I"));
            }
            "z" if has(&["x", "y"]) && !is_defined && self.choices.concedes("z = x + i y") => {
                return Ok(name("x").plus(Op::Multiply.of([constant("I"), name("y")])));
            }
            _ if let Some(base) = letter.strip_suffix("_bar").filter(|_| !is_defined)
                && self
                    .choices
                    .decide("a bar is the conjugate", self.chain.usage.is_complex && !"xy".contains(base)) =>
            {
                return Ok(call("conj", [self.resolve(&name(base), bound)?]));
            }
            _ => {}
        }
        Ok(self.meaning(&symbol, &[])?.unwrap_or_else(|| name(letter)))
    }

    pub(super) fn symbol(&mut self, symbol: &Symbol, operands: Vec<Expr>) -> Read<Expr> {
        let found = match self.derivative(symbol, &operands)? {
            None => self.meaning(symbol, &operands)?,
            derivative => derivative,
        };
        let found = found.or_else(|| self.entry(symbol, &operands));
        Ok(found.unwrap_or_else(|| Op::Symbol(symbol.clone()).of(operands)))
    }

    /// `a_{ij}` or `x_i` as an entry of the matrix `A` or the vector `x`, if the formula has that too.
    fn entry(&mut self, symbol: &Symbol, indices: &[Expr]) -> Option<Expr> {
        let is_plain = symbol.is_letter() && symbol.upper + symbol.arguments == 0 && !symbol.name.starts_with("bf");
        let letters = [symbol.name.clone(), symbol.name.to_uppercase()];
        let names =
            letters[..symbol.lower.min(2)].iter().flat_map(|it| [it.clone(), format!("bf{it}"), format!("{it}_vec")]);
        let whole = names.filter(|_| is_plain && indices.iter().all(|it| it.integer().is_none())).find(|letter| {
            let fits = matches!(
                (self.view.kind(letter, false), symbol.lower),
                (Kind::Vector { .. }, 1) | (Kind::Matrix { .. }, 2)
            );
            fits && self.chain.usage.has_bare(letter)
        })?;
        let is_entry = self
            .choices
            .decide("a subscript picks an entry", !self.view.kind(&symbol.name, true).is_array() || symbol.lower == 2);
        is_entry.then(|| Op::Entry.of([&[name(&whole)], indices].concat()))
    }

    fn standards(&self, symbol: &Symbol) -> Vec<(&'static Standard, Naming)> {
        if self.view.kind(&symbol.name, symbol.lower > 0) == Kind::Unknown && !symbol.name.starts_with(['c', 'b']) {
            return Vec::new();
        }
        // Under an integral, δ is Dirac's.
        if symbol.name == "δ" && symbol.arguments > 0 && self.chain.nodes.iter().any(|node| node.is('∫')) {
            return Vec::new();
        }
        let all = standard_meanings(symbol).iter().filter(|it| self.view.is_candidate(it));
        let mut all: Vec<_> = all.map(|it| (it, self.view.naming(it, symbol))).collect();
        all.sort_by_key(|(_, naming)| *naming);
        all
    }

    /// The meanings that a symbol may have at these operands, the likeliest first.
    fn candidates(&mut self, symbol: &Symbol, operands: &[Expr]) -> Vec<Candidate<'a>> {
        const MOST_OWN: usize = 3;
        let standards = self.standards(symbol);
        let is_universal = standards.first().is_some_and(|(_, naming)| *naming == Naming::Universal);
        let mut own: Vec<&Definition> = self.view.definitions(symbol).take(12).collect();
        // A definition that was not understood still hides those before it.
        own.truncate(own.iter().position(|it| it.clauses.is_empty()).unwrap_or(own.len()));
        let has_first_values = own.iter().any(|it| !it.is_general());
        own.extend(self.view.next_definition(symbol).filter(|_| own.is_empty()));
        own.retain(|it| it.covers(operands) && (it.is_announced || !is_universal));
        // A single entry such as `x_0` is looked up by its whole name.
        own.retain(|it| it.is_general() || symbol.indices() == 0);
        own.sort_by_key(|it| !it.is_general());
        own.truncate(if symbol.is_plain() { MOST_OWN - 1 } else { MOST_OWN });
        if let Some(definition) = own.first().filter(|_| symbol.is_plain() && !self.expanded.contains(symbol)) {
            self.waiting.push(Waiting { printed: symbol.clone(), letter: symbol.clone(), definition });
            return Vec::new();
        }
        let is_among_greek = symbol.is_plain() && ["α", "β"].iter().any(|letter| self.chain.letters.contains(*letter));
        let (firm, weak): (Vec<_>, Vec<_>) = standards
            .into_iter()
            .partition(|(_, naming)| *naming == Naming::Universal || !is_among_greek && *naming == Naming::Named);
        let standard = |(standard, naming): (_, Naming)| {
            Candidate::Standard(
                standard,
                if has_first_values && !is_universal { naming.max(Naming::Shiftable) } else { naming },
            )
        };
        let (first, later): (Vec<_>, Vec<_>) = own.into_iter().partition(|it| it.is_announced || firm.is_empty());
        let mut all: Vec<Candidate> = first.into_iter().map(Candidate::Own).collect();
        all.extend(firm.into_iter().map(standard).chain(later.into_iter().map(Candidate::Own)));
        let is_expanded = symbol.is_plain() && matches!(all.first(), Some(Candidate::Own(_)));
        all.extend((!is_universal && !is_expanded).then_some(Candidate::None));
        all.extend(weak.into_iter().map(standard));
        all
    }

    /// `None` if the symbol has no meaning in this reading.
    pub(super) fn meaning(&mut self, symbol: &Symbol, operands: &[Expr]) -> Read<Option<Expr>> {
        let used = Op::Symbol(symbol.clone()).of(operands);
        // Only a recurrence may use itself, and then not by way of another definition.
        match self.open.iter().position(|open| open == symbol) {
            Some(at) if symbol.is_plain() || at + 1 < self.open.len() => {
                return Err(format!("`{symbol}` is defined in terms of itself"));
            }
            Some(_)
                if !self.view.definitions(symbol).any(Definition::is_general)
                    && self.view.next_definition(symbol).is_none() =>
            {
                return Err(format!("`{symbol}` has no definition"));
            }
            Some(_) => return Ok(Some(used)),
            None => {}
        }
        if let Some(known) = self.lets.iter().find(|it| it.symbol == *symbol) {
            let is_covered = !matches!(known.body, Body::Own(own, _) if !own.covers(operands));
            return if is_covered { Ok(Some(used)) } else { Err(format!("`{symbol}` has no definition")) };
        }
        if self.hint(symbol) {
            return Ok(Some(used));
        }
        let mut candidates = self.candidates(symbol, operands);
        if candidates.is_empty() {
            return Ok(None);
        }
        let option = self.choices.pick(&format!("the meaning of {symbol}"), candidates.len());
        let is_replaced = option > 0 && matches!(candidates[0], Candidate::Own(_));
        self.choices.has_conceded |= is_replaced && !matches!(candidates[option], Candidate::None);
        Ok(match candidates.swap_remove(option) {
            Candidate::None => None,
            Candidate::Own(definition) => self.own(symbol, definition).map(|()| Some(used))?,
            Candidate::Standard(standard, naming) => Some(match self.standard(symbol, standard, naming) {
                Meaning::Builtin(builtin, order) if order.is_empty() => constant(builtin),
                Meaning::Builtin(builtin, order) => {
                    call(builtin, order.iter().map(|at| operands[*at].clone()).collect::<Vec<_>>())
                }
                Meaning::Formula(names, value) => {
                    self.lets.push(Let { symbol: symbol.clone(), body: Body::Standard(names, value) });
                    used
                }
            }),
        })
    }

    fn standard(&mut self, symbol: &Symbol, standard: &'static Standard, naming: Naming) -> &'static Meaning {
        let ground = match naming {
            _ if standard.description.contains("many-valued") => Ground::Conceded,
            Naming::Universal => return &standard.meaning,
            Naming::Named => Ground::Declared,
            Naming::Shiftable => Ground::Distant,
            Naming::Mentioned | Naming::Unnamed => Ground::Unnamed,
            Naming::Rival => Ground::Conceded,
        };
        let sense = Sense {
            symbol: symbol.clone(),
            meaning: format!("the {}", standard.description),
            place: None,
            ground,
            has_rivals: false,
        };
        self.senses.extend((!self.senses.contains(&sense)).then_some(sense));
        &standard.meaning
    }
}
