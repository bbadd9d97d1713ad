//! Letters and names: whether one is applied to what follows, and what its scripts are.

use super::factors::in_radians;
use super::{Parser, Rest, starts_factor};
use crate::layout::{Form, Node, any_node, split_at_commas};
use crate::tree::{Expr, Op, Read, Symbol, call, fresh, function, integer, name};
use language::source::Span;
use std::collections::BTreeSet;

/// How one formula uses its letters.
#[derive(Debug, Default)]
pub struct Usage {
    /// Those that somewhere stand with no bracket after them, with whether they have a subscript there.
    alone: BTreeSet<(String, bool)>,
    /// Those that somewhere stand before a bracket that could hardly be a factor.
    pub applied: BTreeSet<String>,
    pub(super) is_complex: bool,
    pub(super) has_greatest_divisor: bool,
}

impl Usage {
    pub fn of(nodes: &[Node]) -> Self {
        let mut usage = Self::default();
        usage.note(nodes);
        usage
    }

    pub(super) fn has_base_q(&self) -> bool {
        self.alone.contains(&("q".into(), false))
    }

    fn note(&mut self, nodes: &[Node]) {
        for (at, node) in nodes.iter().enumerate() {
            let next = nodes.get(at + 1);
            match (node.letter(), next.and_then(Node::in_parentheses)) {
                (Some(letter), Some(inside))
                    if (next.is_some_and(Node::is_bare) || letter.chars().all(char::is_uppercase))
                        && is_argument(inside) =>
                {
                    self.applied.insert(letter.into());
                }
                (Some(letter), None) => drop(self.alone.insert((letter.into(), !node.lower.is_empty()))),
                _ => {}
            }
            self.is_complex |= matches!(node.letter(), Some("z" | "w" | "ⅈ" | "i"));
            self.has_greatest_divisor |= node.in_parentheses().is_some_and(|it| split_at_commas(it).count() == 2)
                && !nodes[..at].last().is_some_and(|sign| sign.is('·'))
                && next.is_some_and(|sign| sign.is_one_of("=>"))
                && nodes.get(at + 2).is_some_and(|it| matches!(it.form, Form::Digits(_)));
            node.children().into_iter().for_each(|inner| self.note(inner));
        }
    }
}

/// Whether nobody would put this in brackets only to multiply by it.
fn is_argument(inside: &[Node]) -> bool {
    inside.iter().any(|node| node.is_one_of(",;")) || !inside.iter().any(Node::is_additive) && inside.len() <= 2
}

pub(super) fn stacked_name(open: char) -> &'static str {
    match open {
        '(' => "binom",
        '[' => "brack",
        '{' => "brace",
        _ => "angle",
    }
}

/// The arguments in a bracket, where `a, b \atop c` is `a, b; c`.
fn argument_groups(inside: &[Node]) -> Vec<&[Node]> {
    let groups = inside.split(|node| node.is_one_of(";∣")).flat_map(|group| match group {
        [Node { form: Form::Stack(rows), .. }] => rows.iter().map(Vec::as_slice).collect(),
        [Node { form: Form::Table(rows), .. }] => rows.iter().flatten().map(Vec::as_slice).collect(),
        _ => vec![group],
    });
    groups.collect()
}

fn arguments_in(inside: &[Node]) -> Vec<&[Node]> {
    argument_groups(inside).into_iter().flat_map(split_at_commas).collect()
}

fn script_parts(script: &[Node]) -> Vec<&[Node]> {
    match script {
        [] => Vec::new(),
        [only] if only.is_bare() => split_at_commas(only.in_parentheses().unwrap_or(script)).collect(),
        _ => split_at_commas(script).collect(),
    }
}

/// A letter's name, and its subscript unless that is a word and so a part of the name.
fn labelled<'n>(letter: &str, node: &'n Node) -> (String, &'n [Node]) {
    match &node.lower[..] {
        [Node { form: Form::Word(label), .. }] => (format!("{letter}_{label}"), &[]),
        lower => (letter.into(), lower),
    }
}

/// The sequence that `E[P_n]` makes of `P_n`.
fn functional<'n>(letter: &str, node: &Node, next: Option<&'n Node>) -> Option<(String, &'n Node)> {
    let Form::Fence('[', ']', inside) = &next.filter(|next| next.is_bare() && node.is_bare())?.form else {
        return None;
    };
    let [inner] = &inside[..] else { return None };
    letter.starts_with("bb").then_some((format!("{letter}_{}", inner.letter()?), inner))
}

/// One symbol with its operands, as on the left of a definition.
pub struct Head<'n> {
    pub symbol: Symbol,
    pub operands: Vec<&'n [Node]>,
}

impl<'n> Head<'n> {
    pub fn of(nodes: &'n [Node]) -> Option<Self> {
        let (node, after) = nodes.split_first().filter(|(node, _)| node.primes == 0)?;
        let (node, (name, lower), arguments) = match (&node.form, after) {
            (Form::Letter(name) | Form::Word(name), []) => (node, labelled(name, node), Vec::new()),
            (Form::Letter(name) | Form::Word(name), [next]) => match functional(name, node, Some(next)) {
                Some((name, inner)) => (inner, labelled(&name, inner), Vec::new()),
                None => (node, labelled(name, node), arguments_in(next.in_parentheses().filter(|_| next.is_bare())?)),
            },
            (Form::Fence(open, _, inside), []) if *open != '(' || !node.lower.is_empty() => {
                let [Node { form: Form::Stack(rows), .. }] = &inside[..] else { return None };
                (node, labelled(stacked_name(*open), node), rows.iter().map(Vec::as_slice).collect())
            }
            _ => return None,
        };
        let (lower, upper) = (script_parts(lower), script_parts(&node.upper));
        let is_parameter = match &node.upper[..] {
            [only] => only.in_parentheses().is_some() || only.letter().is_some() && lower.len() + arguments.len() > 0,
            upper => upper.is_empty(),
        };
        let symbol = Symbol { name, lower: lower.len(), upper: upper.len(), arguments: arguments.len() };
        is_parameter.then(|| Self { symbol, operands: [lower, upper, arguments].concat() })
    }
}

impl Parser<'_> {
    pub(super) fn letter(&mut self, letter: &str, node: &Node, rest: Rest) -> Read<Expr> {
        if let Some((name, inner)) = functional(letter, node, rest.first()) {
            rest.split_off_first();
            return self.applied(Symbol::plain(&name), inner, Vec::new());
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
        if matches!(letter, "O" | "calO" | "o") && node.is_bare() {
            return self.remainder(inside, letter == "o");
        }
        let arguments = self.values(arguments_in(inside))?;
        let value = self.applied(Symbol::function(letter, arguments.len()), node, arguments)?;
        self.scripted(value.at(node.place.join(bracket.base)), bracket)
    }

    fn is_call(&mut self, letter: &str, node: &Node, bracket: &Node, inside: &[Node]) -> bool {
        let (lower, arguments) = (script_parts(labelled(letter, node).1).len(), arguments_in(inside).len());
        let symbol = Symbol { lower, ..Symbol::function(letter, arguments) };
        let with_upper = Symbol { upper: script_parts(&node.upper).len(), ..symbol.clone() };
        let has_meaning = self.lexicon.has_meaning(&symbol) || self.lexicon.has_meaning(&with_upper);
        let is_alone = self.usage.alone.contains(&(letter.into(), lower > 0));
        let is_derivative = node.primes > 0 || matches!(&node.upper[..], [order] if order.in_parentheses().is_some());
        if arguments > 1 || is_derivative || matches!(letter, "O" | "calO" | "o") {
            return true;
        }
        if has_meaning {
            let is_usual_factor = is_alone || matches!(letter, "π" | "p" | "s") && !is_argument(inside);
            let is_certain = !is_usual_factor && (letter == "Γ" || lower > 0 || is_argument(inside) && letter != "π");
            return is_certain || self.choices.decide(&format!("whether {letter} is applied"), !is_usual_factor);
        }
        let is_function = matches!(letter, "f" | "g" | "h") || self.usage.applied.contains(letter);
        let is_factor = matches!(letter, "ⅈ" | "π") || lower == 0 && !node.upper.is_empty() && !is_function;
        if is_alone || is_factor {
            return false;
        }
        is_function
            || bracket.is_bare()
                && self.lexicon.is_applied(letter)
                && !self.choices.departs("a letter before a bracket is a factor")
    }

    /// A symbol with these arguments, and with the scripts and primes of `node`.
    pub(super) fn applied(&mut self, symbol: Symbol, node: &Node, arguments: Vec<Expr>) -> Read<Expr> {
        let (letter, lower) = labelled(&symbol.name, node);
        // Kronecker's delta often has no comma between its indices.
        let is_pair =
            letter == "δ" && matches!(lower, [first, second] if first.letter().is_some() && starts_factor(second));
        let mut indices = self.values(if is_pair { lower.chunks(1).collect() } else { script_parts(lower) })?;
        let mut symbol = Symbol { name: letter, lower: indices.len(), ..symbol };
        let (mut exponent, with_upper) =
            (&node.upper[..], Symbol { upper: script_parts(&node.upper).len(), ..symbol.clone() });
        let is_bracketed = matches!(exponent, [only] if only.is_bare() && only.in_parentheses().is_some());
        let may_be_power = !is_bracketed && self.lexicon.has_meaning(&symbol);
        if with_upper.upper > 0
            && self.lexicon.has_meaning(&with_upper)
            && (!may_be_power || self.choices.decide("a superscript", any_node(exponent, &|it| it.letter().is_some())))
        {
            indices.extend(self.values(script_parts(std::mem::take(&mut exponent)))?);
            symbol = with_upper;
        } else if is_bracketed
            && arguments.is_empty()
            && !exponent[0].children()[0].iter().any(|it| it.is_additive() || it.is('/'))
        {
            return Err(format!("`{with_upper}` has no definition"));
        }
        let order = match node.primes {
            0 if is_bracketed && !arguments.is_empty() && !exponent.is_empty() => {
                Some(self.value(std::mem::take(&mut exponent))?)
            }
            0 => None,
            primes => Some(integer(primes as i64)),
        };
        let mut operands = [indices, arguments].concat();
        if symbol.arguments == 1 && is_minus_one(exponent) {
            return Err("an inverse function is not read".into());
        }
        let value = match order {
            None if symbol.is_plain() => name(&symbol.name).at(node.base),
            None => Op::Symbol(symbol).of(operands),
            Some(_) if symbol.arguments == 0 => return Err(format!("`{}'` is not a known function", symbol.name)),
            Some(order) => {
                let variable = fresh("tsuvw", &operands);
                // The variable of Hurwitz's zeta function comes first.
                let at = if symbol.name == "ζ" { 0 } else { operands.len() - 1 };
                let point = std::mem::replace(&mut operands[at], name(&variable));
                call("diff", [function(&variable, Op::Symbol(symbol).of(operands)), order, point])
            }
        };
        self.raised(value, exponent)
    }

    /// A name such as `sin`, whose argument needs no brackets.
    pub(super) fn word(&mut self, word: &str, node: &Node, rest: Rest) -> Read<Expr> {
        if !rest.first().is_some_and(starts_factor) || self.lexicon.has_meaning(&Symbol::plain(word)) {
            return self.applied(Symbol::plain(word), node, Vec::new());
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
        let arguments = self.values(arguments_in(inside))?;
        let value = self.named_function(&word, &node, arguments)?;
        self.scripted(value.at(node.place.join(bracket.base)), bracket)
    }

    /// A call, under the conventions that school texts have for logarithms and angles too.
    fn named_function(&mut self, word: &str, node: &Node, mut arguments: Vec<Expr>) -> Read<Expr> {
        let mut node = node.clone();
        if word == "log" && node.lower.is_empty() && arguments.len() == 1 {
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
