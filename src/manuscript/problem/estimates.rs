//! Equations that the spec language states otherwise: those with an `O` term, and those that give a limit as infinite.
//! A problem keeps them as they are printed, so that a slip is sought in the author's own terms.

use super::resolve::Resolver;
use crate::tree::{AT_MOST, Binder, Expr, Op, Read, Relation, call, constant, function, name};

/// Whether this is a term such as `O(log n)`.
pub(super) fn is_error_term(part: &Expr) -> bool {
    matches!(part.op, Op::Call("big_o" | "little_o" | AT_MOST))
}

/// Whether an equation says that a limit is infinite.
pub(super) fn is_infinite_limit([left, right]: &[Expr; 2]) -> bool {
    left.op == Op::Call("limit") && right.is_infinite()
}

/// The limit in which an estimate holds.
#[derive(Clone, Debug)]
pub(super) struct Approach {
    pub(super) variable: String,
    /// With none, the variable grows through the integers.
    target: Option<Expr>,
}

impl Resolver<'_> {
    /// `None` if the claim has no `O` term that needs a limit.
    pub(super) fn approach_of_estimate(&mut self, claim: &Expr) -> Read<Option<Approach>> {
        if !claim.any(&|part| is_error_term(part) && part.op != Op::Call(AT_MOST)) {
            return Ok(None);
        }
        let variables = self.variables_in(claim);
        let stated = variables.iter().find_map(|variable| Some((variable.clone(), self.view.target_of(variable)?)));
        let (variable, target) = match (stated, &variables[..]) {
            (Some((variable, target)), _) => (variable, self.resolve(target, &[])?),
            (None, [only]) => {
                self.choices.has_conceded |= !"nmkN".contains(&**only);
                (only.clone(), constant("infinity"))
            }
            _ => return Err("it is not said in which limit it holds".into()),
        };
        if !self.variables_in(&claim.operands[0]).contains(&variable) {
            return Err("it is an estimate of something that is not known".into());
        }
        self.choices.assume(format!("{variable} tends to {target}"));
        // A function of the integer part of x is estimated at the integers, where it has an expansion.
        let has_floor = claim.any(&|part| part.op == Op::Call("floor") && part.operands[0].name() == Some(&variable));
        let counts = target == constant("infinity") && (has_floor || "nmkjN".contains(&*variable));
        Ok(Some(Approach { variable, target: (!counts).then_some(target) }))
    }
}

/// A claim as the spec language states it.
pub(super) fn lowered(claim: Expr, approach: Option<&Approach>) -> Read<Expr> {
    let unread = || Err("it is an estimate in a form that is not read".to_owned());
    if let (Op::Compare(Relation::Equal), Some(sides @ [limit, value])) = (&claim.op, claim.operands.as_array())
        && is_infinite_limit(sides)
    {
        let mut operands = limit.operands.clone();
        if value.op == Op::Negate {
            operands[0].operands[0] = operands[0].operands[0].clone().negated();
        }
        // The built-in nears a point from above, so the other side is that of the mirror image.
        let point = operands.get(1).filter(|point| !point.is_infinite());
        let from_below = point.zip(operands[0].binds_in(0)).map(|(point, variable)| {
            let mirrored =
                Op::Bind(Binder::With, variable.into()).of([operands[0].operands[0].clone(), name(variable).negated()]);
            call("tends_to_infinity", [function(variable, mirrored), point.clone().negated()])
        });
        return Ok(Op::And.joining(std::iter::once(call("tends_to_infinity", operands)).chain(from_below).collect()));
    }
    if !claim.any(&is_error_term) {
        return Ok(claim);
    }
    let (Op::Compare(Relation::Equal), [left, right]) = (&claim.op, &claim.operands[..]) else { return unread() };
    // An error inside the last factor, as in `f (1 + O(g))`, is relative to the factors before it.
    let (scale, sum) = match right.parts(&Op::Multiply) {
        [factors @ .., last] if last.op == Op::Add && last.any(&is_error_term) => (factors, last),
        _ => (&[][..], right),
    };
    let (errors, main): (Vec<Expr>, Vec<Expr>) =
        sum.parts(&Op::Add).iter().cloned().partition(|it| is_error_term(&it.parts(&Op::Negate)[0]));
    let left = if scale.is_empty() {
        left.clone()
    } else {
        Op::Divide.of([left.clone(), Op::Multiply.joining(scale.to_vec())])
    };
    let difference = if main.is_empty() { left } else { left.minus(Op::Add.joining(main)) };
    let [error] = &errors[..] else { return unread() };
    let error = &error.parts(&Op::Negate)[0];
    let size = error.operands[0].clone();
    match approach {
        _ if difference.any(&is_error_term) || size.any(&is_error_term) => unread(),
        _ if error.op == Op::Call(AT_MOST) => Ok(call("abs", [difference]).is(Relation::AtMost, size)),
        Some(Approach { variable, target }) => {
            let functions = [difference, size].map(|body| function(variable, body));
            Ok(error.op.clone().of(functions.into_iter().chain(target.clone()).collect::<Vec<_>>()))
        }
        None => unread(),
    }
}
