//! Rewrites notation that the spec language lacks: `±`, antiderivatives, cut series, and quotients by gamma functions.

use super::domains::Domain;
use crate::tree::{Binder, Expr, Op, Read, call, function, integer, name};

pub(super) fn has_sign(expr: &Expr) -> bool {
    expr.any(&|part| matches!(part.op, Op::EitherSign(_)))
}

pub(super) fn with_sign(expr: &Expr, is_lower: bool) -> Expr {
    expr.rewritten(&mut |part| {
        let Op::EitherSign(is_flipped) = part.op else { return None };
        let size = with_sign(&part.operands[0], is_lower);
        Some(if is_flipped == is_lower { size } else { Op::Negate.of([size]).at(part.place) })
    })
}

/// The derivative of a side whose terms are constant multiples of antiderivatives, or else have none.
pub(super) fn differentiated(side: &Expr, variable: &str) -> Read<Expr> {
    let has_integral = |expr: &Expr| expr.any(&|part| matches!(part.op, Op::Antiderivative(_)));
    let all = &side.operands[..];
    let is_constant = |expr: &Expr| !expr.mentions(variable) && !has_integral(expr);
    match &side.op {
        _ if !has_integral(side) => {
            // log |u| and log u have the same derivative, and only the second is analytic.
            let analytic = side.rewritten(&mut |part| match (&part.op, &part.operands[..]) {
                (Op::Symbol(log), [size]) if ["ln", "log"].contains(&&*log.name) && size.op == Op::Call("abs") => {
                    Some(part.op.clone().of(size.operands.clone()))
                }
                _ => None,
            });
            Ok(call("diff", [function(variable, analytic), integer(1), name(variable)]))
        }
        Op::Antiderivative(own) if own == variable && !has_integral(&all[0]) => Ok(all[0].clone()),
        Op::Add => {
            let (integrals, others): (Vec<Expr>, Vec<Expr>) = all.iter().cloned().partition(has_integral);
            let others = (!others.is_empty()).then(|| Op::Add.joining(others));
            Ok(Op::Add.joining(
                others.iter().chain(&integrals).map(|term| differentiated(term, variable)).collect::<Read<_>>()?,
            ))
        }
        Op::Negate | Op::Multiply | Op::Divide
            if all.iter().filter(|it| !is_constant(it)).count() == 1
                && (side.op != Op::Divide || is_constant(&all[1])) =>
        {
            let operands =
                all.iter().map(|it| if is_constant(it) { Ok(it.clone()) } else { differentiated(it, variable) });
            Ok(side.op.clone().of(operands.collect::<Read<Vec<_>>>()?))
        }
        _ => Err("an antiderivative is not a term of its own".into()),
    }
}

/// Drops the constant of integration.
pub(super) fn without_constant(side: Expr) -> Expr {
    match side.parts(&Op::Add) {
        [terms @ .., last]
            if !terms.is_empty() && matches!(last.name(), Some("C" | "c" | "K" | "const" | "constant")) =>
        {
            Op::Add.joining(terms.to_vec())
        }
        _ => side,
    }
}

/// Drops the remainders of truncated series, and gives the variable with the order that they all reach.
pub(super) fn take_remainders(claim: &mut Expr) -> Read<Option<(String, Domain)>> {
    let mut cuts = Vec::new();
    claim.visit(&mut |part, _| {
        if let Op::Remainder { variable, through, at_infinity } = &part.op {
            cuts.push((*through, variable.clone(), *at_infinity));
        }
    });
    let Some((through, variable, at_infinity)) = cuts.iter().min().cloned() else { return Ok(None) };
    if cuts.iter().any(|(_, other, is_far)| *other != variable || *is_far != at_infinity) {
        return Err("it has series in different variables".into());
    }
    let counts_with_it = |part: &Expr| {
        matches!(part.op, Op::Bind(Binder::Over("sum" | "prod"), _)) && part.operands[1].mentions(&variable)
    };
    if claim.any(&counts_with_it) {
        return Err(format!("it is not said where {variable} tends"));
    }
    fn without(expr: &Expr) -> Expr {
        let is_remainder = |term: &Expr| matches!(term.parts(&Op::Negate)[0].op, Op::Remainder { .. });
        let terms = || expr.parts(&Op::Add).iter().filter(|term| !is_remainder(term)).map(without).collect();
        match expr.op == Op::Add || is_remainder(expr) {
            true => Op::Add.joining(terms()),
            false => expr.op.clone().of(expr.operands.iter().map(without).collect::<Vec<_>>()).at(expr.place),
        }
    }
    *claim = without(claim);
    Ok(Some((variable, Domain::Series { through, at_infinity })))
}

/// Whether infinity stands anywhere but at the end of a range or as the place of a limit.
pub(super) fn has_stray_infinity(expr: &Expr) -> bool {
    let may_be_infinite = matches!(expr.op, Op::Range | Op::Call("limit"));
    expr.is_infinite()
        || expr
            .operands
            .iter()
            .any(|operand| !(may_be_infinite && operand.is_infinite()) && has_stray_infinity(operand))
}

/// A quotient in which each gamma function below the line is a reciprocal above it, and so has no poles.
pub(super) fn quotient(operands: Vec<Expr>) -> Expr {
    let (gammas, others): (Vec<Expr>, Vec<Expr>) =
        operands[1].parts(&Op::Multiply).iter().cloned().partition(|factor| factor.op == Op::Call("gamma"));
    if gammas.is_empty() {
        return Op::Divide.of(operands);
    }
    let above = operands[0].parts(&Op::Multiply).iter().filter(|factor| factor.integer() != Some(1)).cloned();
    let above =
        Op::Multiply.joining(above.chain(gammas.into_iter().map(|it| call("gamma_reciprocal", it.operands))).collect());
    if others.is_empty() { above } else { Op::Divide.of([above, Op::Multiply.joining(others)]) }
}
