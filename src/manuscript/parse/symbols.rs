//! Letters and names: whether one is applied to what follows, and what its scripts are.

use super::factors::in_radians;
use super::heads::{arguments_in, decorated, increment, is_index_row, primed, script_parts, signal_index};
use super::terms::whole_term;
use super::usage::is_argument;
use super::{Head, Parser, Rest, starts_factor};
use crate::layout::{Form, Node, any_node};
use crate::tree::{AT_MOST, Derivative, Expr, Op, Read, Symbol, call, fresh, function, name};
use language::source::Span;

impl Parser<'_> {
    /// A term that is taken as one symbol. `all` begins with its first node, and `rest` follows that.
    pub(super) fn whole_term<'n>(
        &mut self,
        all: &'n [Node],
        rest: &mut &'n [Node],
        is_forced: bool,
    ) -> Read<Option<Expr>> {
        let Some((Head { symbol, operands }, length)) = whole_term(all, is_forced) else { return Ok(None) };
        let (term, last) = (Op::Symbol(symbol).of(self.values(operands)?), &all[length - 1]);
        *rest = &all[length..];
        let term = term.at(all[0].place.join(last.base));
        if matches!(last.form, Form::Fence(..)) { self.raised(term, &last.upper).map(Some) } else { Ok(Some(term)) }
    }

    pub(super) fn letter(&mut self, letter: &str, node: &Node, rest: Rest) -> Read<Expr> {
        if let Some(whole) = rest.first().and_then(|next| increment(node, next))
            && !self.lexicon.has_meaning(&Symbol::plain(letter))
            && (letter == "Δ" || self.choices.decide("δ makes an increment", self.usage.is_prefix("δ")))
        {
            rest.split_off_first();
            return self.applied(Symbol::plain(whole.letter().unwrap_or_default()), &whole, Vec::new());
        }
        if let Some(next) = rest.first().filter(|next| letter == "d" && node.is_bare() && next.is_bare())
            && let Some(variable) = next.letter().filter(|_| {
                self.usage.after_d.len() > 1 && !self.usage.has_free_d
                    || self.choices.decide("d", !self.usage.has_free_d)
            })
        {
            rest.split_off_first();
            return Ok(Op::Symbol(Symbol { derivative: Derivative::Differential, ..Symbol::plain(variable) }).of([]));
        }
        let is_before_bracket =
            rest.first().is_some_and(|next| next.in_parentheses().is_some_and(|it| arguments_in(it).len() == 1));
        if letter == "d"
            && node.is_bare()
            && is_before_bracket
            && !self.usage.has_free_d
            && !self.usage.after_d.is_empty()
        {
            return Err("the differential of a bracket is not read".into());
        }
        if letter == "d" && matches!(**rest, [ref slash, ref below, ..] if slash.is('/') && below.letter() == Some("d"))
        {
            return Err("`d/dx` with a slash is not read".into());
        }
        if letter == "∇" {
            return self.nabla(node, rest);
        }
        if letter == "∂" {
            return Err(format!("`{letter}` is not read here"));
        }
        if let Some((bracket, index)) = rest.first().and_then(|next| Some((next, signal_index(next)?)))
            && (!self.usage.unbracketed.contains(letter) || matches!(index, [only] if only.letter().is_some()))
            && (!self.lexicon.brackets_are_floors() || self.choices.decide("a signal", !"ijkmnpq".contains(letter)))
        {
            rest.split_off_first();
            let index = self.values(arguments_in(index))?;
            let value = self.applied(Symbol::function(letter, index.len()), node, index)?;
            return self.scripted(value.at(node.place.join(bracket.base)), bracket);
        }
        if matches!(letter, "i" | "ⅈ") && rest.first().is_some_and(|next| next.form == Form::Digits("0".into())) {
            return Err("a value on one side of a cut is not read".into());
        }
        if let ("calW", Some(braces @ Node { form: Form::Fence('{', '}', functions), .. })) = (letter, rest.first()) {
            rest.split_off_first();
            let wronskian = self.wronskian(functions)?;
            return self.scripted(wronskian, braces);
        }
        let bracket =
            rest.first().filter(|next| next.lower.is_empty()).and_then(|next| Some((next, next.in_parentheses()?)));
        let Some((bracket, inside)) = bracket.filter(|(bracket, inside)| self.is_call(letter, node, bracket, inside))
        else {
            return self.applied(Symbol::plain(letter), node, Vec::new());
        };
        rest.split_off_first();
        if matches!(letter, "O" | "calO" | "o" | "Θ") {
            let is_plain = node.is_bare() && letter != "Θ";
            if matches!(&node.lower[..], [sign] if sign.is('≤')) && letter != "o" {
                return Ok(call(AT_MOST, [self.value(inside)?]));
            }
            return if is_plain { self.remainder(inside, letter == "o") } else { Err("it is an estimate".into()) };
        }
        let arguments = self.values(arguments_in(inside))?;
        let value = self.applied(Symbol::function(letter, arguments.len()), node, arguments)?;
        self.scripted(value.at(node.place.join(bracket.base)), bracket)
    }

    fn is_call(&mut self, letter: &str, node: &Node, bracket: &Node, inside: &[Node]) -> bool {
        let (lower, arguments) = (script_parts(decorated(letter, node).1).len(), arguments_in(inside).len());
        let symbol = Symbol { lower, ..Symbol::function(&decorated(letter, node).0, arguments) };
        let with_upper = Symbol { upper: script_parts(&node.upper).len(), ..symbol.clone() };
        let has_meaning = self.lexicon.has_meaning(&symbol) || self.lexicon.has_meaning(&with_upper);
        let is_alone = self.usage.alone.contains(&(letter.into(), lower > 0));
        let is_derivative = node.primes > 0 || matches!(&node.upper[..], [order] if order.in_parentheses().is_some());
        let has_one_letter =
            matches!(inside, [only] if only.letter().is_some() && only.upper.is_empty() && only.primes == 0);
        let is_derivative =
            is_derivative && (is_argument(inside) || self.usage.applied.contains(letter) || "fgh".contains(letter));
        if arguments > 1 || is_derivative || matches!(letter, "O" | "calO" | "o") || has_one_letter && letter != "ⅈ" {
            return true;
        }
        if has_meaning {
            let is_usual_factor = is_alone || matches!(letter, "π" | "p" | "s") && !is_argument(inside);
            let is_certain =
                !is_usual_factor && (matches!(letter, "Γ" | "ζ") || lower > 0 || is_argument(inside) && letter != "π");
            return is_certain || self.choices.decide(&format!("whether {letter} is applied"), !is_usual_factor);
        }
        // `T(n - 1)` is how a recurrence is written, and `T (n - 1)` is rare.
        let is_counter = |index: Option<&str>| matches!(index, Some("n" | "k" | "m"));
        let is_step_back = matches!(inside, [index, minus, _] if is_counter(index.letter()) && minus.is('-'))
            && letter.starts_with(|first: char| first.is_ascii_uppercase())
            && letter != "N"
            && node.is_bare();
        let is_function = matches!(letter, "f" | "g" | "h") || self.usage.applied.contains(letter) || is_step_back;
        let is_factor = matches!(letter, "ⅈ" | "π") || lower == 0 && !node.upper.is_empty() && !is_function;
        if is_alone || is_factor {
            return false;
        }
        is_function && (is_argument(inside) || !self.choices.departs("a letter before a bracket is a factor"))
            || bracket.is_bare()
                && self.lexicon.is_applied(letter)
                && !self.choices.departs("a letter before a bracket is a factor")
    }

    /// A symbol with these arguments, and with the scripts and primes of `node`.
    pub(super) fn applied(&mut self, symbol: Symbol, node: &Node, arguments: Vec<Expr>) -> Read<Expr> {
        let (letter, lower, mut exponent) = decorated(&symbol.name, node);
        let symbol = Symbol { arguments: symbol.arguments, ..primed(&letter, node.primes) };
        let is_row = is_index_row(lower)
            && (lower.iter().all(|it| matches!(it.letter(), Some("x" | "y" | "z" | "t")))
                || !self.lexicon.has_meaning(&Symbol { lower: 1, ..symbol.clone() }));
        let mut indices = self.values(if is_row { lower.chunks(1).collect() } else { script_parts(lower) })?;
        let mut symbol = Symbol { lower: indices.len(), ..symbol };
        let with_upper = Symbol { upper: script_parts(exponent).len(), ..symbol.clone() };
        let is_bracketed = matches!(exponent, [only] if only.is_bare() && only.in_parentheses().is_some());
        let has_letter = any_node(exponent, &|it| it.letter().is_some());
        let is_index = match () {
            () if exponent.is_empty() => false,
            () if self.lexicon.has_meaning(&with_upper) => {
                is_bracketed || !self.lexicon.has_meaning(&symbol) || self.choices.decide("a superscript", has_letter)
            }
            () if is_bracketed => {
                arguments.is_empty() && !exponent[0].children()[0].iter().any(|it| it.is('/')) && letter != "e"
            }
            // A scheme often has its step in time above, and its step in space below.
            () => {
                let is_step = exponent[0].letter().is_some_and(|it| "nk".contains(it)) && exponent.len() <= 3;
                is_step
                    && symbol.lower > 0
                    && !self.lexicon.has_meaning(&symbol)
                    && self.choices.departs("a superscript is an index")
            }
        };
        if is_index && (self.lexicon.has_meaning(&with_upper) || !is_bracketed || self.choices.decide("(k)", true)) {
            indices.extend(self.values(script_parts(std::mem::take(&mut exponent)))?);
            symbol = with_upper;
        }
        if symbol.arguments == 1 && is_minus_one(exponent) {
            return Err("an inverse function is not read".into());
        }
        let mut operands = [indices, arguments].concat();
        if is_bracketed && symbol.arguments > 0 && !exponent.is_empty() {
            let (order, variable) = (self.value(exponent)?, fresh("tsuvw", &operands));
            if let Some(primes @ 1..=12) = order.integer() {
                return Ok(
                    Op::Symbol(Symbol { derivative: Derivative::Primes(primes as usize), ..symbol }).of(operands)
                );
            }
            let last = operands.len() - 1;
            let point = std::mem::replace(&mut operands[last], name(&variable));
            return Ok(call("diff", [function(&variable, Op::Symbol(symbol).of(operands)), order, point]));
        }
        let value =
            if symbol.is_plain() && symbol.is_letter() { name(&symbol.name) } else { Op::Symbol(symbol).of(operands) };
        let is_whole = node.lower.is_empty()
            && node.primes == 0
            && value.operands.is_empty()
            && exponent.len() == node.upper.len();
        self.raised(if is_whole { value.at(node.base) } else { value }, exponent)
    }

    /// Functions that are composed with `∘`, or a lone one, at the point `x`. `None` if the nodes are anything else.
    pub(super) fn composition(&mut self, nodes: &[Node]) -> Option<Read<Expr>> {
        let functions = nodes
            .split(|node| node.is('∘'))
            .map(|it| if let [only] = it { Some((only.letter()?, only)) } else { None });
        let functions: Vec<(&str, &Node)> = functions.collect::<Option<_>>()?;
        let apply = |inner, (letter, node): (&str, &Node)| {
            Ok(self.applied(Symbol::function(letter, 1), node, vec![inner])?.at(node.place))
        };
        Some(functions.into_iter().rev().try_fold(name("x"), apply))
    }

    /// A name such as `sin`, whose argument needs no brackets.
    pub(super) fn word(&mut self, word: &str, node: &Node, rest: Rest) -> Read<Expr> {
        if !rest.first().is_some_and(starts_factor) || self.lexicon.has_meaning(&Symbol::plain(word)) {
            return self.applied(Symbol::plain(word), node, Vec::new());
        }
        if ["tr", "Tr", "trace"].contains(&word) && node.is_bare() {
            let is_bracketed = matches!(rest[0].form, Form::Fence(..));
            return Ok(call("trace", [if is_bracketed { self.factor(rest)? } else { self.product(rest)? }]));
        }
        if word == "Res" {
            return self.residue(node, rest);
        }
        let (mut word, mut node) = (word.to_owned(), node.clone());
        if is_minus_one(&node.upper) && self.lexicon.has_meaning(&Symbol::function(&format!("arc{word}"), 1)) {
            (word, node.upper) = (format!("arc{word}"), Vec::new());
        }
        let bracket = &rest[0];
        let inside = match &bracket.form {
            Form::Fence('[' | '{', _, inside) if !matches!(inside[0..], [Node { form: Form::Table(_), .. }]) => {
                Some(&inside[..])
            }
            _ => bracket.in_parentheses(),
        };
        let Some(inside) = inside.filter(|inside| !self.argument_goes_on(&word, inside, rest)) else {
            let argument = self.bare_argument(rest)?;
            return self.named_function(&word, &node, vec![argument]);
        };
        rest.split_off_first();
        let is_matrix = matches!(inside, [Node { form: Form::Table(_), .. }]);
        let arguments =
            if is_matrix { self.values([std::slice::from_ref(bracket)])? } else { self.values(arguments_in(inside))? };
        let value = self.named_function(&word, &node, arguments)?;
        self.scripted(value.at(node.place.join(bracket.base)), bracket)
    }

    /// A call, under the conventions that school texts have for logarithms and angles too.
    fn named_function(&mut self, word: &str, node: &Node, mut arguments: Vec<Expr>) -> Read<Expr> {
        let mut node = node.clone();
        if word == "log" && node.lower.is_empty() && arguments.len() == 1 && !self.usage.has_calculus {
            let base = ["10", "2"].into_iter().find(|base| self.choices.departs(&format!("log has the base {base}")));
            node.lower.extend(base.map(|base| Node::new(Form::Digits(base.into()), Span::default())));
        }
        if let ("sin" | "cos" | "tan" | "cot", [angle]) = (word, &mut arguments[..])
            && angle.integer().is_some_and(|size| size >= 10)
            && self.choices.departs("angles are in degrees")
        {
            *angle = in_radians(angle.clone());
        }
        self.applied(Symbol::function(word, arguments.len()), &node, arguments)
    }

    /// Whether the bracket after a name is only the start of its argument, as in `\sin (n+1)x` and `\log (x+1)^2`.
    fn argument_goes_on(&mut self, word: &str, inside: &[Node], rest: Rest) -> bool {
        let is_angle = ["sin", "cos", "tan", "cot", "sec", "csc"].iter().any(|name| word.starts_with(name));
        let (next, is_logarithm) = (rest.get(1), matches!(word, "log" | "ln"));
        let is_followed = next.is_some_and(|next| {
            is_angle && (next.letter().is_some() || next.is('/') || matches!(next.form, Form::Fraction(..)))
        });
        let is_raised = (is_angle || is_logarithm) && !rest[0].upper.is_empty();
        is_logarithm && next.is_some_and(|next| next.is('!'))
            || (is_raised || is_followed && inside.iter().any(Node::is_additive))
                && self.choices.departs("the argument of a function goes on after its bracket")
    }

    fn bare_argument(&mut self, rest: Rest) -> Read<Expr> {
        let (all, mut factors) = (*rest, vec![self.factor(rest)?]);
        while let Some(next) = rest.first() {
            let is_applied = rest.get(1).is_some_and(|bracket| bracket.in_parentheses().is_some());
            let is_likely = match &next.form {
                Form::Letter(letter) => !is_applied && (letter != "e" || next.upper.is_empty()),
                Form::Fraction(..) | Form::Root(..) => factors.iter().all(|factor| factor.free_names().is_empty()),
                Form::Fence('(', ..) => factors.iter().all(|factor| factor.integer().is_some()),
                Form::Sign('/') => rest.get(1).is_some_and(|below| matches!(below.form, Form::Digits(_))),
                _ => break,
            };
            if !self.choices.decide(&format!("the end of an argument of {} factors", factors.len()), is_likely) {
                break;
            }
            if next.is('/') {
                rest.split_off_first();
                let quotient = Op::Divide.of([Op::Multiply.joining(factors), self.divisor(rest, false)?]);
                return Ok(quotient.spanning(all, rest));
            }
            factors.push(self.factor(rest)?);
        }
        Ok(Op::Multiply.joining(factors).spanning(all, rest))
    }

    /// `{}^nC_r`, `{}_nP_r` and the hypergeometric series.
    pub(super) fn prescripted(&mut self, scripts: &Node, rest: Rest) -> Read<Expr> {
        let unread = || "a script before a letter is not read".to_owned();
        let node = rest.split_off_first().filter(|node| !node.lower.is_empty()).ok_or_else(unread)?;
        let before = self.value(if scripts.upper.is_empty() { &scripts.lower } else { &scripts.upper })?;
        let (after, letter) = (self.value(&node.lower)?, node.letter().ok_or_else(unread)?);
        if let "C" | "P" = letter {
            return self.raised(call(if letter == "C" { "binomial" } else { "falling" }, [before, after]), &node.upper);
        }
        let bracket =
            rest.split_off_first().filter(|_| node.upper.is_empty() && node.primes == 0).ok_or_else(unread)?;
        let Form::Fence(_, _, inside) = &bracket.form else { return Err(unread()) };
        let is_blank = |entry: &&[Node]| entry.iter().all(|node| node.is('-') || node.form == Form::Empty);
        let mut operands = self.values(arguments_in(inside).into_iter().filter(|entry| !is_blank(entry)))?;
        let counts = before.integer().zip(after.integer()).and_then(|(p, q)| p.try_into().ok().zip(q.try_into().ok()));
        let (p, q): (usize, usize) = counts.ok_or_else(unread)?;
        let builtin = match (letter, operands.len().checked_sub(p + q)) {
            ("F" | "bfF", Some(1)) => "hypergeometric",
            ("ϕ" | "φ", Some(2)) => "q_hypergeometric",
            _ => return Err(unread()),
        };
        let (last, below) = (operands.split_off(p + q), operands.split_off(p));
        let scale = below.iter().filter(|_| letter == "bfF").map(|b| call("gamma_reciprocal", [b.clone()]));
        let series = call(builtin, [vec![Op::List.of(operands), Op::List.of(below.clone())], last].concat());
        self.scripted(Op::Multiply.joining(scale.chain([series]).collect()), bracket)
    }
}

fn is_minus_one(exponent: &[Node]) -> bool {
    matches!(exponent, [sign, one] if sign.is('-') && one.form == Form::Digits("1".into()))
}
