//! What brackets and bars mean: grouping, binomials, Pochhammer symbols, floors, matrices and cases.

use super::heads::stacked_name;
use super::{Parser, Rest, cases_of};
use crate::layout::{Form, Node, has_letter, split_at_commas};
use crate::tree::{Binder, Expr, Op, Read, Symbol, call, function, integer, name};

/// Whether nobody would need brackets to group this.
fn is_small(inside: &[Node]) -> bool {
    matches!(inside, [only] if only.children().iter().all(|part| part.len() <= 2 && part.iter().all(Node::is_bare)))
}

impl Parser<'_> {
    pub(super) fn fence(&mut self, brackets: (char, char), inside: &[Node], node: &Node, rest: Rest) -> Read<Expr> {
        let value = match (brackets, inside) {
            (('{', '.'), [Node { form: Form::Table(_), .. }]) => self.conditional(node)?,
            (_, [Node { form: Form::Stack(rows), .. }]) => return self.stacked(brackets.0, rows, node),
            (('(' | '[' | '|', _), [Node { form: Form::Table(rows), .. }]) => {
                let rows =
                    rows.iter().map(|row| self.values(row.iter().map(Vec::as_slice)).map(|row| Op::List.of(row)));
                let matrix = Op::List.of(rows.collect::<Read<Vec<_>>>()?);
                if brackets.0 == '|' { call("det", [matrix]) } else { matrix }
            }
            (('(', ')'), _) if !node.lower.is_empty() && !node.lower.iter().any(|lower| lower.is('=')) => {
                let symbol = self.pochhammer(inside, &node.lower)?;
                return self.raised(symbol, &node.upper);
            }
            (('.', '|') | ('[', ']') | ('(', ')'), _) if !node.lower.is_empty() => {
                let body = self.value(inside)?;
                return self.evaluated(body, node);
            }
            (('(', ')') | ('[', ']'), _) if node.primes > 0 && node.upper.is_empty() => {
                let variable = ["x", "t", "z"].into_iter().find(|it| has_letter(inside, it)).unwrap_or("x");
                self.choices.assume(format!("a prime is the derivative in {variable}"));
                let body = function(variable, self.value(inside)?);
                return Ok(call("diff", [body, integer(node.primes as i64), name(variable)]));
            }
            (('⟨', '⟩'), _) if super::is_inner_product(inside) => {
                call("dot", self.values(split_at_commas(inside))?)
            }
            (('(', ')') | ('⟨', '⟩'), _) if inside.iter().any(|comma| comma.is(',')) => {
                if !self.usage.has_greatest_divisor || split_at_commas(inside).count() > 2 {
                    // Brackets around two vectors are often their inner product.
                    if self.has_vector(inside) {
                        return Err("a pair in brackets is not read".into());
                    }
                    let entries = Op::List.of(self.values(split_at_commas(inside))?);
                    return self.scripted(entries, node);
                }
                self.choices.assume("(a, b) is the greatest common divisor");
                call("gcd", self.values(split_at_commas(inside))?)
            }
            (('(', ')'), [Node { form: Form::Fraction(above, below), .. }]) if self.is_legendre_symbol(below, node) => {
                call("kronecker", [self.value(above)?, self.value(below)?])
            }
            (('(', ')'), [inner])
                if let Form::Fence('(', ')', stack) = &inner.form
                    && let [Node { form: Form::Stack(rows), .. }] = &stack[..]
                    && let [kinds, count] = &rows[..]
                    && inner.is_bare()
                    && self.choices.concedes("doubled brackets count multisets") =>
            {
                let (kinds, count) = (self.value(kinds)?, self.value(count)?);
                call("binomial", [kinds.plus(count.clone()).minus(integer(1)), count])
            }
            (('[', ']'), [power])
                if power.letter().is_some() && !power.upper.is_empty() && self.is_extraction(rest) =>
            {
                let order = self.value(&power.upper)?;
                return Ok(call("coeff", [function(power.letter().unwrap_or_default(), self.product(rest)?), order]));
            }
            (('⌊', '⌋'), _) => call("floor", [self.value(inside)?]),
            (('⌈', '⌉'), _) => call("ceil", [self.value(inside)?]),
            (('|', '|'), _) => match self.value(inside)? {
                matrix if matrix.op == Op::List => call("det", [matrix]),
                number => call("abs", [number]),
            },
            (('[', ']'), _) if self.is_floor(inside) => call("floor", [self.value(inside)?]),
            (('{', '}'), _)
                if !inside.iter().any(Node::is_additive) && self.choices.decide("{x}", is_small(inside)) =>
            {
                self.choices.assume("{x} is the fractional part of x");
                call("mod", [self.value(inside)?, integer(1)])
            }
            (('(', ')') | ('[', ']') | ('{', '}'), _) => self.value(inside)?,
            ((open, close), _) => return Err(format!("the brackets `{open} {close}` are not read")),
        };
        self.scripted(value, node)
    }

    /// Whether square brackets are the integer part. Unless the text speaks of that, this is only a last guess.
    fn is_floor(&mut self, inside: &[Node]) -> bool {
        const GUESS: &str = "[x] is the floor of x";
        if !self.lexicon.brackets_are_floors() {
            return !inside.iter().skip(1).any(Node::is_additive) && self.choices.concedes(GUESS);
        }
        let is_floor = self.choices.decide(GUESS, !self.usage.has_floor_signs);
        if is_floor {
            self.choices.assume(GUESS);
        }
        is_floor
    }

    /// Whether a fraction in brackets is one, by what is below its line.
    fn is_legendre_symbol(&mut self, below: &[Node], brackets: &Node) -> bool {
        const GUESS: &str = "a fraction in brackets is a Legendre symbol";
        match below {
            [prime] if matches!(prime.letter(), Some("p" | "q")) => self.choices.departs(GUESS),
            [modulus] if modulus.is_bare() && brackets.is_bare() => {
                let is_odd = super::factors::numeral_of(below).is_some_and(|it| it > 1 && it % 2 == 1);
                (is_odd || matches!(modulus.letter(), Some("m" | "n"))) && self.choices.concedes(GUESS)
            }
            _ => false,
        }
    }

    /// Whether `[x^n]` stands before a series whose coefficient it takes.
    fn is_extraction(&mut self, rest: Rest) -> bool {
        rest.first().is_some_and(super::starts_factor) && self.choices.decide("[x^n]", true)
    }

    /// A binomial coefficient, or one of its relatives in other brackets or with scripts.
    fn stacked(&mut self, open: char, rows: &[Vec<Node>], node: &Node) -> Read<Expr> {
        let [top, bottom] = rows else { return Err("it is a table".into()) };
        let (top, mut bottom) = (self.value(top)?, self.values(split_at_commas(bottom))?);
        if bottom.len() > 1 && open == '(' {
            let below = bottom.into_iter().map(|part| Op::Postfix("!").of([part])).collect::<Vec<_>>();
            return self.scripted(Op::Divide.of([Op::Postfix("!").of([top]), Op::Multiply.of(below)]), node);
        }
        bottom.insert(0, top);
        if open == '(' && node.lower.is_empty() {
            return self.scripted(call("binomial", bottom), node);
        }
        if open == '['
            && node.lower.is_empty()
            && self.usage.has_bare("q")
            && self.choices.concedes("brackets make a q-binomial")
        {
            bottom.push(name("q"));
            return self.scripted(call("q_binomial", bottom), node);
        }
        self.applied(Symbol::function(stacked_name(open), bottom.len()), node, bottom)
    }

    fn pochhammer(&mut self, inside: &[Node], count: &[Node]) -> Read<Expr> {
        let is_numeral =
            |nodes: &[Node], least| matches!(nodes, [Node { form: Form::Digits(it), .. }] if it.len() >= least);
        if is_numeral(inside, 2) && is_numeral(count, 1) {
            return Err("a numeral in another base is not read".into());
        }
        // A subscript on a larger term as a rule names a place, a state or an entry.
        let is_large =
            inside.iter().any(|it| matches!(it.form, Form::Word(_)) || it.is_one_of("·×")) || self.has_vector(inside);
        if is_large
            || inside.len() > 1 && super::factors::numeral_of(count) == Some(0) && !inside.iter().any(|it| it.is(';'))
        {
            return Err("a subscript on a bracket is not read".into());
        }
        let count = self.value(count)?;
        let (bases, base_q) = match inside.iter().position(|node| node.is(';')) {
            Some(at) => (&inside[..at], Some(self.value(&inside[at + 1..])?)),
            None => (inside, None),
        };
        let is_falling = base_q.is_none() && self.choices.departs("(x)_n is the falling factorial");
        let symbols = self.values(split_at_commas(bases))?.into_iter().map(|base| match &base_q {
            Some(q) if count.is_infinite() => call("q_pochhammer", [base, q.clone()]),
            Some(q) => call("q_pochhammer", [base, q.clone(), count.clone()]),
            None => call(if is_falling { "falling" } else { "rising" }, [base, count.clone()]),
        });
        Ok(Op::Multiply.joining(symbols.collect()))
    }

    /// `body` at the values that a bar's scripts give.
    pub(super) fn evaluated(&mut self, body: Expr, bar: &Node) -> Read<Expr> {
        let after_sign = |script: &'_ [Node]| script.iter().position(|node| node.is('=')).map_or(0, |at| at + 1);
        let variable = match &bar.lower[..after_sign(&bar.lower)] {
            [] if !bar.upper.is_empty() => {
                let names = body.free_names();
                let usual = ["x", "t", "u", "θ", "y", "z"].into_iter().filter(|usual| names.contains(usual));
                let candidates: Vec<&str> = if names.len() == 1 { names.clone() } else { usual.collect() };
                candidates.get(self.choices.pick("the variable of a bar", candidates.len())).map(|it| (*it).to_owned())
            }
            [letter, _] if letter.is_bare() => letter.letter().map(String::from),
            [indexed, sign] if bar.upper.is_empty() && sign.is('=') => {
                let (old, new) = (self.value(std::slice::from_ref(indexed))?, self.value(&bar.lower[2..])?);
                return Ok(body.rewritten(&mut |part| (*part == old).then(|| new.clone())));
            }
            _ => None,
        };
        let variable = variable.ok_or("it is not said which variable a bar sets")?;
        let mut at = |script: &[Node]| match self.value(&script[after_sign(script)..])? {
            end if end.is_infinite() => Ok(call("limit", [function(&variable, body.clone()), end])),
            end => Read::Ok(Op::Bind(Binder::With, variable.clone()).of([body.clone(), end])),
        };
        if bar.upper.is_empty() { at(&bar.lower) } else { Ok(at(&bar.upper)?.minus(at(&bar.lower)?)) }
    }

    fn conditional(&mut self, node: &Node) -> Read<Expr> {
        let mut cases = cases_of(node).unwrap_or_default();
        let last = cases.pop_if(|last| last.condition.is_empty()).ok_or("cases inside a term need an `otherwise`")?;
        cases.iter().rev().try_fold(self.value(&last.value)?, |otherwise, case| {
            Ok(Op::If.of([self.condition(&case.condition)?, self.value(&case.value)?, otherwise]))
        })
    }
}
