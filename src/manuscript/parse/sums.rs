//! Sums, products and extremes over an index, whose range is put together from the conditions under the sign.

use super::{Parser, Rest};
use crate::layout::{Form, Node, any_node};
use crate::ledger::propositions_in;
use crate::tree::{Binder, Expr, Op, Read, Relation, call, constant, integer, name, simplified};

/// Whether an operator among these nodes has the variable as its own index.
pub(super) fn binds(nodes: &[Node], variable: &str) -> bool {
    any_node(nodes, &|node| {
        (node.is_one_of("∑∏") || node.is_word("lim")) && indices_of(&node.lower).iter().any(|index| index == variable)
    })
}

fn rows_of(script: &[Node]) -> Vec<&[Node]> {
    match script {
        [Node { form: Form::Stack(rows), .. }] => rows.iter().map(Vec::as_slice).collect(),
        _ => vec![script],
    }
}

/// The name of an index, which may be numbered as `k_1` is.
fn index_name(node: &Node) -> Option<String> {
    let letter = node.letter()?;
    if node.lower.is_empty() {
        Some(letter.into())
    } else {
        Some(format!("{letter}_{}", super::factors::numeral_of(&node.lower)?))
    }
}

/// Makes variables of the numbered indices in an expression, which were read as entries of a sequence.
fn with_indices(expr: &Expr, indices: &[String]) -> Expr {
    expr.rewritten(&mut |part| {
        let (Op::Symbol(symbol), [number]) = (&part.op, &part.operands[..]) else { return None };
        let index = format!("{}_{number}", symbol.name);
        (symbol.lower == 1 && indices.contains(&index)).then(|| name(&index).at(part.place))
    })
}

/// The letters that a subscript makes run, the outermost first.
fn indices_of(script: &[Node]) -> Vec<String> {
    let mut indices: Vec<String> = Vec::new();
    for (number, row) in rows_of(script).into_iter().enumerate() {
        let sides: Vec<&[Node]> = row.split(|node| node.is_relation() || matches!(node.form, Form::Text(_))).collect();
        let running = match sides[..] {
            [first, _] if first.iter().any(|node| node.letter().is_some()) => &sides[..1],
            [_, _] => &sides[1..],
            // In `r_1 >= r_2 >= 0` the first is one of the family, and no bound.
            [[first], [second], ..] if first.letter().is_some() && first.form == second.form => {
                &sides[..sides.len() - 1]
            }
            [_, _, _, ..] if !row.iter().any(|node| node.is(',') && row[0].letter().is_some()) => {
                &sides[1..sides.len() - 1]
            }
            _ => &sides[..1],
        };
        // A later row as a rule only restricts, unless it has a range of its own.
        let has_range = sides.len() > 2 || row.iter().any(|node| node.form == Form::Dots) && sides[0].len() == 1;
        let letters = running
            .iter()
            .copied()
            .flatten()
            .flat_map(|node| node.in_parentheses().unwrap_or(std::slice::from_ref(node)));
        for index in letters.filter(|_| number == 0 || has_range).filter_map(index_name) {
            if !indices.contains(&index) {
                indices.push(index);
            }
        }
    }
    indices
}

/// Takes from the conditions one that bounds `index` on one side, and gives the bound.
fn take_bound(conditions: &mut Vec<Expr>, index: &str, inner: &[String], is_lower: bool) -> Option<Expr> {
    let bound = |condition: &Expr| {
        let (Op::Compare(relation), [left, right]) = (&condition.op, &condition.operands[..]) else { return None };
        let (small, large) = match relation {
            Relation::Less | Relation::AtMost => (left, right),
            Relation::Greater | Relation::AtLeast => (right, left),
            _ => return None,
        };
        let (own, other) = if is_lower { (large, small) } else { (small, large) };
        let is_known = !other.mentions(index) && !inner.iter().any(|later| other.mentions(later));
        let is_real = other.any(&|part| matches!(part.op, Op::Divide | Op::Call("sqrt")) || part.name() == Some("x"));
        let is_strict = matches!(relation, Relation::Less | Relation::Greater);
        let rounding = if is_lower == is_strict { "floor" } else { "ceil" };
        let whole = if is_real { call(rounding, [other.clone()]) } else { other.clone() };
        let bound = if is_strict { simplified(&whole.plus(integer(if is_lower { 1 } else { -1 })), 1) } else { whole };
        (own.name() == Some(index) && is_known).then_some(bound)
    };
    let (at, found) = conditions.iter().enumerate().find_map(|(at, condition)| Some((at, bound(condition)?)))?;
    conditions.remove(at);
    Some(found)
}

fn take<T>(conditions: &mut Vec<Expr>, wanted: impl Fn(&Op, &[Expr]) -> Option<T>) -> Option<T> {
    let (at, found) = conditions.iter().enumerate().find_map(|(at, it)| Some((at, wanted(&it.op, &it.operands)?)))?;
    conditions.remove(at);
    Some(found)
}

impl Parser<'_> {
    pub(super) fn big_operator(&mut self, kind: &'static str, node: &Node, rest: Rest) -> Read<Expr> {
        if kind == "sum"
            && let Some(sum) = self.marginal(&node.lower, rest)?
        {
            return Ok(sum);
        }
        let mut indices = indices_of(&node.lower);
        // Under a sum over k, a sum over `k | m` runs through m.
        if let [divisor, sign, multiple] = rows_of(&node.lower)[0]
            && sign.is('∣')
            && self.indices.iter().any(|outer| divisor.letter() == Some(outer))
        {
            indices = multiple.letter().into_iter().map(String::from).collect();
        }
        if indices.is_empty() || indices.len() > 4 || node.primes > 0 {
            return Err("it is not said what a sum or product runs over".into());
        }
        let mut conditions = Vec::new();
        for row in
            rows_of(&node.lower).into_iter().filter(|row| !row.iter().all(|it| it.letter().is_some() || it.is(',')))
        {
            conditions.extend(propositions_in(row, self)?.iter().map(|it| with_indices(it, &indices)));
        }
        let top = node.upper.iter().position(|sign| sign.is('=')).map_or(&node.upper[..], |at| &node.upper[at + 1..]);
        let top = (!top.is_empty()).then(|| self.value(top)).transpose()?;
        let ranges =
            (0..indices.len()).map(|at| self.range(&indices[at], &indices[at + 1..], &mut conditions, top.as_ref()));
        let ranges: Vec<Expr> = ranges.collect::<Read<_>>()?;
        let is_continuous = |(index, range): (&String, &Expr)| range.op == Op::Range && !"ijklmnℓdp".contains(index);
        if matches!(kind, "max" | "min") && top.is_none() && indices.iter().zip(&ranges).any(is_continuous) {
            return Err("an extreme over a continuous range is not read".into());
        }
        let outer = self.indices.len();
        self.indices.extend_from_slice(&indices);
        let read = match kind {
            "prod" => self.product_body(rest, &indices),
            _ => self.body(rest, &indices).map(|body| (body, Vec::new())),
        };
        self.indices.truncate(outer);
        let (body, outside) = read?;
        let mut body = with_indices(&body, &indices);
        for (index, range) in indices.into_iter().zip(ranges).rev() {
            let condition = (!conditions.is_empty()).then(|| Op::And.joining(std::mem::take(&mut conditions)));
            body =
                Op::Bind(Binder::Over(kind), index).of([body, range].into_iter().chain(condition).collect::<Vec<_>>());
        }
        Ok(Op::Multiply.joining(std::iter::once(body).chain(outside).collect()))
    }

    /// The factors that a product takes, and those after it, which do not have its index.
    fn product_body(&mut self, rest: Rest, indices: &[String]) -> Read<(Expr, Vec<Expr>)> {
        // In a quotient of two products, the second is not inside the first.
        let end = rest.windows(2).position(|pair| pair[0].is('/') && pair[1].is('∏')).unwrap_or(rest.len());
        let mut own = &rest[..end];
        let mut factors = self.factors(&mut own)?;
        *rest = &rest[end - own.len()..];
        let used = factors
            .iter()
            .rposition(|factor| indices.iter().any(|index| with_indices(factor, indices).mentions(index)));
        let outside = match used.map(|last| last + 1).filter(|count| *count < factors.len()) {
            Some(count) if !self.choices.departs("a product takes all the factors after it") => {
                factors.split_off(count)
            }
            _ => Vec::new(),
        };
        Ok((self.product_with_dots(factors)?, outside))
    }

    /// The range of one index, from those conditions that do not involve the `inner` ones.
    fn range(&mut self, index: &str, inner: &[String], conditions: &mut Vec<Expr>, top: Option<&Expr>) -> Read<Expr> {
        let is_index = |expr: &Expr| expr.name() == Some(index);
        let is_whole = take(conditions, |op, operands| {
            (*op == Op::Compare(Relation::In) && operands == [name(index), constant("Integer")]).then_some(())
        });
        let listed = take(conditions, |op, operands| match (op, operands) {
            (Op::Call("divides"), [divisor, number]) if is_index(divisor) => Some(call("divisors", [number.clone()])),
            (Op::Compare(Relation::In), [left, set]) if is_index(left) && set.op != Op::Constant("Prime") => {
                Some(set.clone())
            }
            _ => None,
        });
        let is_prime = |condition: &Expr| *condition == name(index).is(Relation::In, constant("Prime"));
        let start = take(conditions, |op, operands| {
            (*op == Op::Compare(Relation::Equal) && is_index(&operands[0])).then(|| operands[1].clone())
        });
        if index == "p" && start.is_none() && !conditions.iter().any(is_prime) && self.choices.decide("p", true) {
            self.choices.assume("p runs over primes");
            conditions.insert(0, name(index).is(Relation::In, constant("Prime")));
        }
        if let Some(listed) = listed.filter(|_| start.is_none()) {
            return Ok(listed);
        }
        let has_start = start.is_some();
        let from = start.or_else(|| take_bound(conditions, index, inner, true));
        let to = top.cloned().or_else(|| take_bound(conditions, index, inner, false)).or_else(|| {
            // In `i < j <= n` and in `a + b = n`, n bounds the outer index too.
            let through_inner = inner.iter().find_map(|later| take_bound(&mut conditions.clone(), later, inner, false));
            through_inner.filter(|bound| !bound.mentions(index)).or_else(|| {
                let is_total = |it: &&Expr| matches!(it.op, Op::Compare(Relation::Equal | Relation::AtMost));
                let is_positive = |it: &&Expr| !it.operands[0].any(&|part| matches!(part.op, Op::Negate | Op::Divide));
                let mut totals = conditions.iter().filter(is_total).filter(is_positive);
                totals.find(|it| it.operands[0].mentions(index)).map(|it| it.operands[1].clone())
            })
        });
        let to = to.map(|to| if to.op == Op::Divide { call("floor", [to]) } else { to });
        match (from, to) {
            (_, None) if has_start => Err("a sum or product has no upper limit".into()),
            (Some(from), Some(to)) if from.is_infinite() && to.is_infinite() => Ok(constant("Integer")),
            (Some(from), to) => {
                Ok(Op::Range.of([from].into_iter().chain(to.filter(|to| !to.is_infinite())).collect::<Vec<_>>()))
            }
            (None, None) if is_whole.is_some() => Ok(constant("Integer")),
            (None, None) if conditions.first().is_some_and(is_prime) => {
                conditions.remove(0);
                Ok(constant("Prime"))
            }
            (None, None)
                if !conditions.is_empty() && self.choices.concedes(&format!("{index} runs over all integers")) =>
            {
                Ok(constant("Integer"))
            }
            (None, to) => {
                let is_sum = conditions.iter().any(|it| it.operands.first().is_some_and(|left| left.op == Op::Add));
                let from = i64::from(self.choices.decide("an index starts at 1", to.is_some() && !is_sum));
                self.choices.assume(format!("{index} starts at {from}"));
                Ok(Op::Range
                    .of([integer(from)].into_iter().chain(to.filter(|to| !to.is_infinite())).collect::<Vec<_>>()))
            }
        }
    }
}
