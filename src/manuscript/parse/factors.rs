//! One factor: a numeral, a fraction, a root or the like, with its exponent and its factorial signs.

use super::heads::fenced;
use super::{DEEPEST, Head, Nodes, Parser, Rest, unexpected};
use crate::layout::{Form, Node};
use crate::tree::{Expr, Op, Read, call, constant, integer, name};

pub(super) fn numeral_of(nodes: &[Node]) -> Option<u64> {
    let [node @ Node { form: Form::Digits(digits), .. }] = nodes else { return None };
    digits.parse().ok().filter(|_| node.is_bare())
}

impl Parser<'_> {
    pub(super) fn factor(&mut self, rest: Rest) -> Read<Expr> {
        if self.depth > DEEPEST {
            return Err("it is too long, or nested too deeply".into());
        }
        self.depth += 1;
        let (all, factor) = (*rest, self.primary(rest));
        self.depth -= 1;
        let mut factor = factor?.spanning(all, rest);
        let marks = rest.split_off(..rest.iter().take(2).take_while(|next| next.is('!')).count()).unwrap_or_default();
        if let Some(last) = marks.last() {
            factor = self.scripted(Op::Postfix(&"!!"[..marks.len()]).of([factor]), last)?.spanning(all, rest);
        }
        Ok(factor)
    }

    fn primary(&mut self, rest: Rest) -> Read<Expr> {
        let all = *rest;
        let Some(node) = rest.split_off_first() else { return Err(unexpected(None)) };
        if let Some(density) = self.density(node, rest) {
            return Ok(density);
        }
        if super::terms::whole_term(all, false).is_some()
            && let Some(term) = self.of_chance(node, rest)?
        {
            return Ok(term);
        }
        if let Some(term) = self.whole_term(all, rest, false)? {
            return Ok(term);
        }
        if let Some(Head { symbol, operands }) = fenced(node).filter(|head| self.lexicon.has_meaning(&head.symbol))
            && self.choices.decide("brackets are the author's own", true)
        {
            let value = Op::Symbol(symbol).of(self.values(operands)?);
            return self.raised(value.at(node.base), &node.upper);
        }
        let base = match &node.form {
            _ if let Some(inside) = super::norm_operand(node) => {
                let Some(norm) = self.norm(inside, &node.lower)? else {
                    return self.whole_term(all, rest, true)?.ok_or_else(|| unexpected(Some(node)));
                };
                return self.raised(norm.at(node.base), &node.upper);
            }
            // A macro around a whole side can hardly do more than mark it.
            Form::Macro(name, inside) if self.depth == 1 && all.len() == 1 && self.usage.is_whole_side(all) => {
                self.choices.assume(format!("`\\{name}` only prints its argument"));
                self.value(inside)?
            }
            Form::Macro(name, inside) if self.choices.concedes(&format!("`\\{name}` only prints its argument")) => {
                self.value(inside)?
            }
            Form::Sign('∮') => return self.contour_integral(node, rest),
            Form::Letter(letter) => return self.letter(letter, node, rest),
            Form::Word(word) if word == "lim" => return self.limit(node, rest),
            Form::Word(word) if ["max", "min"].contains(&&**word) && !node.lower.is_empty() => {
                return self.big_operator(if word == "max" { "max" } else { "min" }, node, rest);
            }
            Form::Word(word) => return self.word(word, node, rest),
            Form::Empty => return self.prescripted(node, rest),
            Form::Sign('∑') => return self.big_operator("sum", node, rest),
            Form::Sign('∏') => return self.big_operator("prod", node, rest),
            Form::Sign('∫') => return self.integral(node, rest),
            Form::Fence(open, close, inside) => return self.fence((*open, *close), inside, node, rest),
            Form::Fraction(above, below) => match self.derivative(above, below, rest)? {
                Some(derivative) => derivative,
                None => Op::Divide.of([self.value(above)?, self.value(below)?]),
            },
            Form::Digits(digits) => return self.numeral(digits, node, rest),
            Form::Root(degree, radicand) if degree.is_empty() => call("sqrt", [self.value(radicand)?]),
            Form::Root(degree, radicand) => call("root", [self.value(radicand)?, self.value(degree)?]),
            Form::Line(true, inside) if self.usage.is_complex => call("conj", [self.value(inside)?]),
            Form::Line(..) => return Err("a line over or under a symbol is not read".into()),
            Form::Sign('∞') => constant("infinity"),
            Form::Dots => Op::Dots.of([]),
            _ => return Err(unexpected(Some(node))),
        };
        self.scripted(base, node)
    }

    /// Applies a node's exponent. It must have no other script.
    pub(super) fn scripted(&mut self, base: Expr, node: &Node) -> Read<Expr> {
        if !node.lower.is_empty() || node.primes > 0 || matches!(&node.upper[..], [mark] if mark.is('·')) {
            return Err("a subscript or a prime on something other than a letter is not read".into());
        }
        let base = if base.place.is_nowhere() { base.at(node.base) } else { base };
        self.raised(base, &node.upper)
    }

    pub(super) fn raised(&mut self, base: Expr, exponent: &[Node]) -> Read<Expr> {
        Ok(match exponent {
            [] => base,
            [Node { form: Form::Line(is_above, count), .. }] => {
                call(if *is_above { "rising" } else { "falling" }, [base, self.value(count)?])
            }
            [mark]
                if mark.letter() == Some("c") && base.name().is_some_and(|it| it.starts_with(char::is_uppercase)) =>
            {
                return Err("it is about sets".into());
            }
            [order]
                if order.in_parentheses().is_some_and(|it| it.len() == 1)
                    && order.is_bare()
                    && matches!(base.op, Op::Add | Op::Multiply | Op::Divide | Op::Postfix(_)) =>
            {
                return Err("a derivative of a bracket is read only with primes".into());
            }
            [mark] if mark.is('∘') => in_radians(base),
            [count] if let Some(count) = count.letter().and_then(|it| it.strip_suffix("_bar")) => {
                call("rising", [base, name(count)])
            }
            _ if let Some(transpose) = self.transposed(&base, exponent) => transpose,
            _ => Op::Power.of([base, self.value(exponent)?]),
        })
    }

    fn numeral(&mut self, digits: &str, node: &Node, rest: Rest) -> Read<Expr> {
        let groups: Vec<&str> = digits.split('.').collect();
        if groups.len() > 2
            && groups[1..].iter().all(|group| group.len() == 3)
            && self.choices.decide("points part thousands", groups.iter().any(|group| group.starts_with('0')))
        {
            return self.scripted(numeral(&groups.concat()), node);
        }
        if node.is_bare() && numeral_of(rest.get(..1).unwrap_or_default()).is_some() {
            return Err("two numerals stand side by side".into());
        }
        let may_be_product = groups.len() == 2 && groups.iter().all(|group| group.len() == 1 && *group != "0");
        if groups.len() > 2 || may_be_product && self.choices.departs("a point between digits is a product") {
            let mut factors: Vec<Expr> = groups.into_iter().map(numeral).collect();
            let last = factors.pop().map(|last| self.scripted(last, node)).transpose()?;
            return Ok(Op::Multiply.of(factors.into_iter().chain(last).collect::<Vec<_>>()));
        }
        let whole = numeral(digits).at(node.base);
        if let Some(part @ Node { form: Form::Fraction(above, below), .. }) = rest.first()
            && matches!((numeral_of(above), numeral_of(below)), (Some(above), Some(below)) if above < below)
            && node.is_bare()
            && part.is_bare()
            && self.choices.departs("a numeral before a fraction makes a mixed number")
        {
            return Ok(whole.plus(self.factor(rest)?));
        }
        if matches!(**rest, [ref sign, Node { form: Form::Digits(_), .. }, ..] if sign.is('%')) {
            return Err("`%` between numbers is not read".into());
        }
        if rest.eat(|sign| sign.is('%')) {
            return Ok(Op::Divide.of([whole, integer(100)]));
        }
        let is_cut = groups.len() == 2 && rest.len() == 1 && rest.eat(|dots| dots.form == Form::Dots);
        if is_cut && digits.ends_with("99") && self.choices.concedes("the nines go on for ever") {
            return Ok(whole.plus(Op::Power.of([integer(10), integer(-(groups[1].len() as i64))])));
        }
        self.scripted(whole, node)
    }
}

pub(super) fn in_radians(degrees: Expr) -> Expr {
    Op::Divide.of([Op::Multiply.of([degrees, constant("pi")]), numeral("180")])
}

fn numeral(digits: &str) -> Expr {
    Op::Number(digits.into()).of([])
}
