//! Derivatives, integrals and limits.

use super::factors::numeral_of;
use super::{Parser, Rest, starts_factor};
use crate::layout::{Form, Node, has_letter, split_at_commas};
use crate::tree::{
    Binder, Derivative, Expr, Op, Read, Symbol, call, constant, fresh, function, integer, name, simplified,
};

fn is_d(node: &Node) -> bool {
    matches!(node.letter(), Some("d" | "∂")) && node.lower.is_empty()
}

/// The variable of a differential at the start of these nodes.
fn differential(nodes: &[Node]) -> Option<&str> {
    let [d, variable, ..] = nodes else { return None };
    variable.letter().filter(|_| is_d(d) && d.is_bare() && variable.is_bare() && !is_d(variable))
}

/// The variables below the bar of a derivative, the first to be applied first, each with the script of its order.
fn variables_below(top: &Node, below: &[Node]) -> Option<Vec<(String, Vec<Node>)>> {
    let (pairs, []) = below.as_chunks::<2>() else { return None };
    let is_sign = is_d(top) || top.letter() == Some("D") && top.lower.is_empty();
    let each = pairs.iter().rev().map(|[d, variable]| {
        let label = match &variable.lower[..] {
            [] => String::new(),
            [Node { form: Form::Digits(label) | Form::Letter(label), .. }] => format!("_{label}"),
            _ => return None,
        };
        let is_own = is_sign && d.is_bare() && (is_d(d) || d.form == top.form) && variable.primes == 0;
        Some((format!("{}{label}", variable.letter().filter(|_| is_own)?), variable.upper.clone()))
    });
    each.collect::<Option<Vec<_>>>().filter(|all| !all.is_empty())
}

/// The symbol that a derivative of one bare letter makes, if its order is a numeral.
pub(super) fn derivative_of_letter(above: &[Node], below: &[Node]) -> Option<Symbol> {
    let [top, letter] = above else { return None };
    let order = |script: &[Node]| if script.is_empty() { Some(1) } else { numeral_of(script).filter(|it| *it < 12) };
    let mut variables = Vec::new();
    for (variable, script) in variables_below(top, below)? {
        variables.extend(std::iter::repeat_n(variable, order(&script)? as usize));
    }
    let is_sound = letter.is_bare() && order(&top.upper)? as usize == variables.len();
    Some(Symbol { derivative: Derivative::By(variables), ..Symbol::plain(letter.letter().filter(|_| is_sound)?) })
}

/// The derivative of a multiple of one power of the variable, written out so that its order as a series is plain.
fn monomial_derivative(term: &Expr, variable: &str) -> Option<Expr> {
    let mut powers = term.parts(&Op::Divide)[0].parts(&Op::Multiply).iter().filter(|factor| factor.mentions(variable));
    let power = powers.next().filter(|it| it.op == Op::Power && it.operands[0].name() == Some(variable))?;
    let exponent = power.operands[1].clone();
    let lowered =
        Op::Multiply.of([exponent.clone(), Op::Power.of([name(variable), exponent.clone().minus(integer(1))])]);
    let others = term.rewritten(&mut |part| std::ptr::eq(part, power).then(|| integer(1)));
    (!others.mentions(variable) && !exponent.mentions(variable))
        .then(|| term.rewritten(&mut |part| (part == power).then(|| lowered.clone())))
}

fn has_one_side(part: &Expr, variable: &str) -> bool {
    let is_branched = match &part.op {
        Op::Symbol(function) => ["log", "ln"].contains(&&*function.name),
        Op::Power => part.operands[1].integer().is_none(),
        op => *op == Op::Call("sqrt"),
    };
    is_branched && part.operands.first().is_some_and(|first| first.name() == Some(variable))
}

/// The variable of an integral, its integrand without the differential, and the number of nodes that it takes.
fn integrand(nodes: &[Node]) -> Option<(String, Vec<Node>, usize)> {
    let one = |node: &Node| vec![Node::new(Form::Digits("1".into()), node.place)];
    let end_of_term =
        |from: usize| nodes[from..].iter().position(Node::is_additive).map_or(nodes.len(), |at| from + at);
    let mut inner_integrals = 0usize;
    for (at, node) in nodes.iter().enumerate() {
        let in_numerator = match &node.form {
            Form::Fraction(above, _) => (0..above.len()).find_map(|at| Some((at, differential(&above[at..])?))),
            _ => None,
        };
        let is_derivative = matches!(&node.form, Form::Fraction(_, below) if below.first().is_some_and(is_d));
        let variable =
            differential(&nodes[at..]).or(in_numerator.filter(|_| !is_derivative).map(|(_, variable)| variable));
        match variable {
            None => inner_integrals += usize::from(node.is('∫')),
            Some(_) if inner_integrals > 0 => inner_integrals -= 1,
            Some(variable) => {
                let (mut body, length) = match (&node.form, in_numerator) {
                    (Form::Fraction(above, below), Some((start, _))) => {
                        let above = [&above[..start], &above[start + 2..]].concat();
                        let form = Form::Fraction(if above.is_empty() { one(node) } else { above }, below.clone());
                        let end = end_of_term(at);
                        ([&nodes[..at], &[Node { form, ..node.clone() }], &nodes[at + 1..end]].concat(), end)
                    }
                    _ if at == 0 && nodes.get(2).is_some_and(|next| next.is('/')) => {
                        ([&one(node), &nodes[2..end_of_term(0)]].concat(), end_of_term(0))
                    }
                    _ if at == 0 => (nodes[2..end_of_term(0)].to_vec(), end_of_term(0)),
                    _ => (nodes[..at].to_vec(), at + 2),
                };
                body.pop_if(|last| last.is_one_of("·×"));
                return Some((variable.into(), if body.is_empty() { one(node) } else { body }, length));
            }
        }
    }
    None
}

impl Parser<'_> {
    /// `None` if the fraction is not a derivative.
    pub(super) fn derivative(&mut self, above: &[Node], below: &[Node], rest: Rest) -> Read<Option<Expr>> {
        if let Some(symbol) = derivative_of_letter(above, below) {
            // In `\frac{df}{dx}(a)` the bracket is the point, and no factor.
            return match rest.first().and_then(Node::in_parentheses) {
                Some(inside) if !inside.iter().any(Node::is_additive) => {
                    Err("a derivative at a point is not read".into())
                }
                _ => Ok(Some(Op::Symbol(symbol).of([]))),
            };
        }
        let Some((top, operand)) = above.split_first() else { return Ok(None) };
        let Some(variables) = variables_below(top, below) else { return Ok(None) };
        if variables.len() == 1 && top.upper != variables[0].1 || variables.iter().any(|it| it.0.contains('_')) {
            return Err("this derivative is not read".into());
        }
        let is_bracketed = matches!(**rest, [Node { form: Form::Fence(..), .. }, ref next, ..] if starts_factor(next));
        let body = match operand {
            [] if is_bracketed && self.choices.decide("the reach of a derivative", rest[0].is_bare()) => {
                self.factor(rest)?
            }
            [] => self.product(rest)?,
            _ => self.value(operand)?,
        };
        let derivative = variables.iter().try_fold(body, |mut body, (letter, order)| {
            let order = if order.is_empty() { integer(1) } else { self.value(order)? };
            let is_first = order.integer() == Some(1);
            let derivative = |body| call("diff", [function(letter, body), order, name(letter)]);
            // A power series is differentiated term by term.
            if matches!(&body.op, Op::Bind(Binder::Over("sum"), index) if index != letter) && body.is_infinite_series()
            {
                let term = body.operands.remove(0);
                body.operands.insert(
                    0,
                    monomial_derivative(&term, letter).filter(|_| is_first).unwrap_or_else(|| derivative(term)),
                );
                return Ok(body);
            }
            Ok(derivative(body))
        });
        derivative.map(Some)
    }

    /// `\operatorname{Res}_{z=a}`, as a coefficient of the series there.
    pub(super) fn residue(&mut self, word: &Node, rest: Rest) -> Read<Expr> {
        let unread = || "it is not said where a residue is taken".to_owned();
        let [variable, sign, point @ ..] = &word.lower[..] else { return Err(unread()) };
        let variable = variable.letter().filter(|_| sign.is('=')).ok_or_else(unread)?;
        let (point, body) = (self.value(point)?, self.product(rest)?);
        let moved =
            if point.integer() == Some(0) { body } else { body.substituted(variable, &point.plus(name(variable))) };
        Ok(call("coeff", [function(variable, moved), integer(-1)]))
    }

    /// An integral round a circle `|z| = r`, as one over the angle.
    pub(super) fn contour_integral(&mut self, sign: &Node, rest: Rest) -> Read<Expr> {
        let unread = || "an integral over a region or a contour is not read".to_owned();
        let [Node { form: Form::Fence('|', '|', offset), .. }, equals, radius @ ..] = &sign.lower[..] else {
            return Err(unread());
        };
        let (variable, body, length) = integrand(rest).filter(|_| equals.is('=')).ok_or_else(unread)?;
        *rest = &rest[length..];
        let (offset, radius, body) = (self.value(offset)?, self.value(radius)?, self.value(&body)?);
        let centre = simplified(&name(&variable).minus(offset), 1);
        let angle = fresh("tsuvw", &[body.clone(), centre.clone(), radius.clone()]);
        let turn = call("exp", [Op::Multiply.of([constant("I"), name(&angle)])]);
        let step = Op::Multiply.of([radius, turn]);
        let body = body.substituted(&variable, &centre.clone().plus(step.clone()));
        let range = Op::Range.of([integer(0), Op::Multiply.of([integer(2), constant("pi")])]);
        let integral =
            Op::Bind(Binder::Over("integral"), angle).of([Op::Multiply.of([body, constant("I"), step]), range]);
        if centre.mentions(&variable) { Err(unread()) } else { Ok(integral) }
    }

    pub(super) fn wronskian(&mut self, functions: &[Node]) -> Read<Expr> {
        let functions = self.values(split_at_commas(functions))?;
        let variable = ["z", "x", "t"].into_iter().find(|it| functions.iter().all(|body| body.mentions(it)));
        let variable = variable.filter(|_| functions.len() <= 4).ok_or("the variable of a Wronskian is not known")?;
        self.choices.assume(format!("W is the Wronskian in {variable}"));
        let derivative = |body: &Expr, order| call("diff", [function(variable, body.clone()), order, name(variable)]);
        let row = |order| Op::List.of(functions.iter().map(|it| derivative(it, integer(order))).collect::<Vec<_>>());
        Ok(call("det", [Op::List.of((0..functions.len() as i64).map(row).collect::<Vec<_>>())]))
    }

    pub(super) fn integral(&mut self, sign: &Node, rest: Rest) -> Read<Expr> {
        let (variable, body, length) = match integrand(rest) {
            Some(found) => found,
            None if has_letter(rest, "x")
                && !has_letter(rest, "d")
                && !sign.upper.is_empty()
                && !has_letter(&sign.upper, "x")
                && !rest.iter().any(Node::is_additive) =>
            {
                self.choices.assume("an integral with no differential is in x");
                ("x".into(), rest.to_vec(), rest.len())
            }
            None => return Err("an integral has no differential".into()),
        };
        *rest = &rest[length..];
        let body = self.value(&body)?;
        let mut end = |script: &[Node]| {
            self.value(script.iter().position(|sign| sign.is('=')).map_or(script, |at| &script[at + 1..]))
        };
        let ends = match (&sign.lower[..], &sign.upper[..]) {
            ([], []) => return Ok(Op::Antiderivative(variable).of([body])),
            ([line], []) if line.letter() == Some("bbR") => [constant("infinity").negated(), constant("infinity")],
            ([], _) | (_, []) => return Err("an integral over a region or a contour is not read".into()),
            (from, to) => [end(from)?, end(to)?],
        };
        Ok(Op::Bind(Binder::Over("integral"), variable).of([body, Op::Range.of(ends)]))
    }

    pub(super) fn limit(&mut self, word: &Node, rest: Rest) -> Read<Expr> {
        let unread = || "it is not said where a limit is taken".to_owned();
        let [variable, arrow, target @ ..] = &word.lower[..] else { return Err(unread()) };
        let variable = variable.letter().filter(|_| arrow.is('→') && variable.is_bare()).ok_or_else(unread)?;
        let mut target = target.to_vec();
        let side = match target.last_mut() {
            Some(last) if matches!(&last.upper[..], [sign] if sign.is_one_of("+-")) => last.upper.pop(),
            _ => target.pop_if(|last| last.is_one_of("+-")),
        };
        let (target, body) = (self.value(&target)?, self.body(rest, &[variable.into()])?);
        if target.is_infinite() {
            let counts = "nmkjNMℓ".contains(variable) && target.op != Op::Negate;
            return Ok(call(
                "limit",
                [function(variable, body)].into_iter().chain((!counts).then_some(target)).collect::<Vec<_>>(),
            ));
        }
        // Where there is a series, both sides have its limit. Elsewhere the point is neared along one side.
        let is_one_sided = match side {
            Some(_) => self.choices.decide("a limit is taken from one side", true),
            // A logarithm or a root has values on one side of 0 only.
            None if target.integer() == Some(0) && body.any(&|part| has_one_side(part, variable)) => {
                self.choices.departs(&format!("{variable} tends to 0 from above"))
            }
            None => self.choices.narrows("its limit is taken from above"),
        };
        if !is_one_sided {
            return Ok(call("limit", [function(variable, body), target]));
        }
        let far = fresh("tsuvw", &[body.clone(), target.clone()]);
        let step = Op::Divide.of([integer(1), name(&far)]);
        let step = if side.is_some_and(|side| side.is('-')) { step.negated() } else { step };
        let near = if target.integer() == Some(0) { step } else { target.plus(step) };
        let body = Op::Bind(Binder::With, variable.into()).of([body, near]);
        Ok(call("limit", [function(&far, body), constant("infinity")]))
    }
}
