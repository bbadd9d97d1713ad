//! Finding the parts of a goal that a method could work on.

use algebra::Answer;
use checker::{Context, Formula, Goal, divisibility};
use language::builtins::{Id, Reduction};
use language::spec::ir::Relation;
use language::symbolic::{Fraction, Head, Polynomial};

pub(super) fn is_chebyshev(formula: Formula) -> bool {
    matches!(formula.head(), Head::Call(Id::CHEBYSHEV_T | Id::CHEBYSHEV_U | Id::CHEBYSHEV_V | Id::CHEBYSHEV_W))
}

pub(super) fn is_call(formula: Formula) -> bool {
    matches!(formula.head(), Head::Apply(_) | Head::Iterate(_))
}

/// Whether only a recurrence says anything of it.
pub(super) fn is_recurrent(formula: Formula) -> bool {
    is_call(formula)
        || matches!(
            formula.head(),
            Head::Fold(Reduction::Sum | Reduction::Product)
                | Head::Call(Id::HARMONIC | Id::DOUBLE_FACTORIAL | Id::LEGENDRE_P)
        )
}

/// The number whose sign or integrality a proposition is about.
pub(super) fn subject(proposition: Formula) -> Option<Formula> {
    match proposition.head() {
        Head::Not => subject(proposition.parts()[0]),
        Head::Compare(_) => Some(proposition.parts()[0] - proposition.parts()[1]),
        Head::Member(_) if divisibility(proposition).is_none() => Some(proposition.parts()[0]),
        _ => divisibility(proposition).map(|(multiple, divisor)| multiple / divisor),
    }
}

/// The equations among the facts that say something, each with its normal form.
pub(super) fn equations<'t>(context: &Context<'t>) -> Answer<Vec<(Formula<'t>, Fraction)>> {
    let mut found = Vec::new();
    for &fact in context.facts().iter().filter(|fact| fact.head() == Head::Compare(Relation::Equal)) {
        let form = context.normal(fact.parts()[0] - fact.parts()[1])?;
        found.extend((!form.is_zero()).then_some((fact, form)));
    }
    Ok(found)
}

/// The atoms of a formula's normal form, and those of their operands.
pub(super) fn atoms<'t>(context: &Context<'t>, formula: Formula<'t>) -> Answer<Vec<Formula<'t>>> {
    let (mut found, mut pending) = (Vec::new(), vec![formula]);
    while let Some(next) = pending.pop() {
        for atom in context.normal(next)?.atoms().into_iter().map(|atom| context.theory.at(atom)) {
            if !found.contains(&atom) {
                found.push(atom);
                let operands = if atom.head() == Head::If {
                    Vec::from_iter(subject(atom.parts()[0]))
                } else {
                    atom.parts().to_vec()
                };
                pending.extend(operands.into_iter().filter(|operand| operand.head() != Head::Lambda));
            }
        }
    }
    Ok(found)
}

/// The recurrent atoms of the comparisons among the facts, and last those of the claim.
pub(super) fn recurrent_atoms<'t>(goal: &Goal<'t>) -> Answer<Vec<Formula<'t>>> {
    let mut found = Vec::new();
    let comparisons = goal.context.facts().iter().filter(|fact| matches!(fact.head(), Head::Compare(_)));
    for formula in comparisons.chain([&goal.claim]).filter_map(|&proposition| subject(proposition)) {
        for atom in atoms(&goal.context, formula)?.into_iter().filter(|&atom| is_recurrent(atom)) {
            found.extend((!found.contains(&atom)).then_some(atom));
        }
    }
    Ok(found)
}

/// The parts of a formula and of the rules that it uses. An operand that a binder supplies is replaced by a symbol.
pub(super) fn parts_with_rules<'t>(context: &Context<'t>, formula: Formula<'t>) -> Answer<Vec<Formula<'t>>> {
    let (theory, mut parts, mut heads, mut next) = (context.theory, formula.subterms()?, Vec::new(), 0);
    while let Some(&part) = parts.get(next) {
        if matches!(part.head(), Head::Apply(_)) && !heads.contains(&part.head()) {
            heads.push(part.head());
            let indices = if part.is_closed() { context.index_places(part)? } else { Vec::new() };
            let input = |(place, input): (usize, Formula<'t>)| match input.is_closed() && !indices.contains(&place) {
                true => input,
                false => theory.symbol("? index"),
            };
            parts.extend(
                context
                    .unfolded(theory.node(part.head(), part.parts().into_iter().enumerate().map(input)))?
                    .subterms()?,
            );
        }
        next += 1;
    }
    Ok(parts)
}

/// A polynomial as its part that is not constant, and its constant term.
pub(super) fn stem<'t>(context: &Context<'t>, index: Formula<'t>) -> Answer<Option<(Polynomial, i64)>> {
    let Some(polynomial) = context.polynomial(index)? else { return Ok(None) };
    context.theory.with(|work| {
        let Some(offset) = polynomial.constant_term().floor(work)?.as_word().filter(|offset| offset.abs() < 1 << 40)
        else {
            return Ok(None);
        };
        Ok(Some((polynomial.sub(&Polynomial::constant(offset), work)?, offset)))
    })
}

/// The coefficient of an atom and the rest, if the polynomial is linear in it and it stands inside no other atom.
pub(super) fn linear_in<'t>(polynomial: &Polynomial, atom: Formula<'t>) -> Answer<Option<(Formula<'t>, Formula<'t>)>> {
    let theory = atom.theory;
    let is_inside = |other| other != atom.term && theory.at(other).mentions(atom);
    if polynomial.degree(atom.term) != 1 || polynomial.atoms().into_iter().any(is_inside) {
        return Ok(None);
    }
    let coefficients = theory.with(|work| polynomial.coefficients(atom.term, work))?;
    Ok(Some((theory.polynomial(&coefficients[1])?, theory.polynomial(&coefficients[0])?)))
}
