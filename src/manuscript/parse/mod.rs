//! From what is printed to what it means. Where the print allows several meanings, the [`Choices`] decide.

mod arrays;
mod calculus;
mod chance;
mod choices;
mod conditions;
mod densities;
mod dots;
mod factors;
mod fences;
mod fields;
mod heads;
mod series;
mod sums;
mod symbols;
mod terms;
mod usage;

use super::layout::{Form, Node, has_letter, place_of};
use super::tree::{Expr, Op, Read, Symbol, call};
pub(super) use arrays::{is_inner_product, is_transposed, norm_operand};
pub(super) use choices::Choices;
pub(super) use conditions::{Case, cases_of, is_enumeration};
pub(super) use heads::{FENCED, Head};
pub(super) use series::remainder_after;
pub(super) use usage::Usage;

/// What the manuscript has said, so far as it bears on how a formula is parsed.
pub(super) trait Lexicon {
    fn has_meaning(&self, symbol: &Symbol) -> bool;
    /// Whether the text nearby applies this letter to an argument.
    fn is_applied(&self, letter: &str) -> bool;
    fn is_vector(&self, letter: &str, is_indexed: bool) -> bool;
    /// Whether the text speaks of the integer part of a number.
    fn brackets_are_floors(&self) -> bool;
}

pub(super) struct Parser<'a> {
    pub(super) lexicon: &'a dyn Lexicon,
    pub(super) usage: &'a Usage,
    pub(super) choices: &'a mut Choices,
    depth: usize,
    /// The indices of the sums and products that are open.
    indices: Vec<String>,
}

/// The nodes that are still to be read.
type Rest<'a, 'b> = &'a mut &'b [Node];

/// Prefix operators nest with no bracket, so the depth of the brackets does not bound them.
const DEEPEST: usize = 60;

fn unexpected(node: Option<&Node>) -> String {
    match node.map(|node| &node.form) {
        None => "an operand is missing".into(),
        Some(Form::Unread(reason)) => reason.clone(),
        Some(Form::Sign(sign)) => format!("`{sign}` is not read here"),
        Some(Form::Text(_)) => "it has words in the place of a value".into(),
        Some(Form::Table(_) | Form::Stack(_)) => "it is a table".into(),
        Some(Form::Macro(name, _)) => format!("`\\{name}` is not known"),
        Some(Form::Modulus(_)) => "a modulus stands outside a congruence".into(),
        Some(_) => "its layout is not understood".into(),
    }
}

fn starts_factor(node: &Node) -> bool {
    match node.form {
        Form::Sign(sign) => "∑∏∫∮∞".contains(sign),
        Form::Modulus(_) => false,
        _ => !node.is_word("mod"),
    }
}

impl<'a> Parser<'a> {
    pub(super) fn new(lexicon: &'a dyn Lexicon, usage: &'a Usage, choices: &'a mut Choices) -> Self {
        Self { lexicon, usage, choices, depth: 0, indices: Vec::new() }
    }

    /// All of the nodes, as one value.
    pub(super) fn value(&mut self, mut nodes: &[Node]) -> Read<Expr> {
        let place = place_of(nodes);
        if self.usage.has_composition && self.depth == 0 && self.usage.is_whole_side(nodes) {
            self.depth += 1;
            let composition = self.composition(nodes);
            self.depth -= 1;
            return composition.unwrap_or_else(|| Err("`∘` is read only between the names of functions".into()));
        }
        let mut value = self.sum(&mut nodes)?;
        if nodes.eat(|next| next.is_word("mod")) {
            value = call("mod", [value, self.product(&mut nodes)?]).at(place);
        }
        if nodes.is_empty() { Ok(value) } else { Err(unexpected(nodes.first())) }
    }

    fn values<'n>(&mut self, lists: impl IntoIterator<Item = &'n [Node]>) -> Read<Vec<Expr>> {
        lists.into_iter().map(|nodes| self.value(nodes)).collect()
    }

    fn sum(&mut self, rest: Rest) -> Read<Expr> {
        let (all, mut terms) = (*rest, vec![self.term(rest)?]);
        while rest.first().is_some_and(Node::is_additive) {
            terms.push(self.term(rest)?);
        }
        Ok(self.sum_with_dots(terms)?.spanning(all, rest))
    }

    /// A product with its signs.
    fn term(&mut self, rest: Rest) -> Read<Expr> {
        let all = *rest;
        let signs = rest.split_off(..rest.iter().take_while(|node| node.is_additive()).count()).unwrap_or_default();
        if signs.len() > 2 {
            return Err(unexpected(signs.first()));
        }
        if matches!(signs, [first, second] if first.is('+') && second.is('+')) {
            return Err(unexpected(None));
        }
        let mut term = self.product(rest)?;
        for sign in signs.iter().rev().filter(|sign| !sign.is('+')) {
            term =
                (if sign.is('-') { Op::Negate } else { Op::EitherSign(sign.is('∓')) }).of([term]).spanning(all, rest);
        }
        Ok(term)
    }

    fn product(&mut self, rest: Rest) -> Read<Expr> {
        let all = *rest;
        let factors = self.factors(rest)?;
        Ok(self.product_with_dots(factors)?.spanning(all, rest))
    }

    fn factors(&mut self, rest: Rest) -> Read<Vec<Expr>> {
        let (all, mut factors) = (*rest, vec![self.factor(rest)?]);
        while let Some(next) = rest.first() {
            if next.is_one_of("·×") && self.has_vector(&all[..all.len() - rest.len()]) {
                let (sign, left) = (if next.is('×') { "cross" } else { "dot" }, self.product_with_dots(factors)?);
                let length = rest[1..].iter().position(|node| !starts_factor(node)).unwrap_or(rest.len() - 1);
                let right = self.value(&rest[1..=length])?;
                *rest = &rest[length + 1..];
                factors = vec![call(sign, [left, right]).spanning(all, rest)];
            } else if next.is_one_of("·×.") && next.is_bare() && rest.len() > 1 {
                rest.split_off_first();
                factors.push(self.signed_factor(rest)?);
            } else if next.is('/') && next.is_bare() {
                rest.split_off_first();
                let above = self.product_with_dots(factors)?;
                let below = self.divisor(rest, above.integer().is_some())?;
                factors = vec![Op::Divide.of([above, below]).spanning(all, rest)];
            } else if next.is('∣') && !next.lower.is_empty() {
                rest.split_off_first();
                let body = self.product_with_dots(factors)?;
                factors = vec![self.evaluated(body, next)?.spanning(all, rest)];
            } else if starts_factor(next) {
                factors.push(self.factor(rest)?);
            } else {
                break;
            }
            if factors.last().is_some_and(|last| matches!(last.op, Op::Divide) && last.size() > 2000) {
                return Err("it is too long, or nested too deeply".into());
            }
        }
        Ok(factors)
    }

    fn signed_factor(&mut self, rest: Rest) -> Read<Expr> {
        let is_negated = rest.eat(|sign| sign.is('-'));
        self.factor(rest).map(|factor| if is_negated { factor.negated() } else { factor })
    }

    /// What follows a slash: as a rule, all the factors that stand side by side.
    fn divisor(&mut self, rest: Rest, is_under_numeral: bool) -> Read<Expr> {
        let (all, mut factors) = (*rest, vec![self.signed_factor(rest)?]);
        let Some(next) = rest.first().filter(|next| starts_factor(next)) else { return Ok(factors.remove(0)) };
        let is_apart = matches!(next.form, Form::Word(_) | Form::Sign(_) | Form::Fraction(..))
            || is_under_numeral && factors[0].integer().is_some() && next.letter().is_none();
        if self.choices.decide("the reach of a slash", !is_apart) {
            self.choices.assume("a slash divides by all the factors that follow it");
            while rest.first().is_some_and(starts_factor) {
                factors.push(self.factor(rest)?);
            }
        }
        Ok(self.product_with_dots(factors)?.spanning(all, rest))
    }

    /// The body of a sum or a limit. It passes a plus sign if its variable is still in use beyond.
    fn body(&mut self, rest: Rest, variables: &[String]) -> Read<Expr> {
        let (all, mut terms) = (*rest, vec![self.term(rest)?]);
        while let Some((_, after)) = rest.split_first().filter(|(sign, _)| sign.is_additive()) {
            let next = &after[..after.iter().position(Node::is_additive).unwrap_or(after.len())];
            let is_free = |variable: &String| has_letter(next, variable) && !sums::binds(next, variable);
            if !variables.iter().any(is_free) || self.choices.departs("a sum ends at the next plus or minus sign") {
                break;
            }
            terms.push(self.term(rest)?);
        }
        Ok(Op::Add.joining(terms).spanning(all, rest))
    }
}

impl Expr {
    /// With the place of the nodes that were read between two states of the input.
    fn spanning(self, before: &[Node], after: &[Node]) -> Self {
        let read = &before[..before.len() - after.len()];
        // Brackets are not part of what they hold.
        let is_bracketed = matches!(read, [only] if only.is_bare() && matches!(only.form, Form::Fence(..)));
        if is_bracketed && !self.place.is_nowhere() { self } else { self.at(place_of(read)) }
    }
}

trait Nodes {
    /// Takes the first node, if it passes a test.
    fn eat(&mut self, test: impl Fn(&Node) -> bool) -> bool;
}

impl Nodes for &[Node] {
    fn eat(&mut self, test: impl Fn(&Node) -> bool) -> bool {
        self.first().is_some_and(test) && self.split_off_first().is_some()
    }
}
