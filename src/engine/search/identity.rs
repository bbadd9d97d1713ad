//! Compares an equation with its `Real` and `Rational` parameters as indeterminates.

use super::ranges::ranges;
use super::variety::Variety;
use super::{Budget, Case, Leaf, Outcome, Plan, Runner, Sampler, Shells};
use crate::eval::Machine;
use algebra::{Answer, Equality, FailureKind, Marks};
use language::builtins::{Sort, Value};
use language::results::Identity;
use language::spec::Claim;
use language::spec::ir::*;
use std::ops::ControlFlow;
use std::sync::Arc;

const MOST_CASES: u64 = 400;
const WITNESS_ATTEMPTS: usize = 200;

/// The equations that a proposition is made of, if it is made of nothing else.
fn equations(proposition: &Expr) -> Option<Vec<&Comparison>> {
    match &proposition.kind {
        Kind::Compare(comparison)
            if comparison.modulus.is_none()
                && comparison.relations.iter().all(|relation| *relation == Relation::Equal) =>
        {
            Some(vec![comparison])
        }
        Kind::Logic(Connective::And, operands) => {
            Some(operands.iter().map(equations).collect::<Option<Vec<_>>>()?.concat())
        }
        _ => None,
    }
}

/// The claim with these parameters formal, and without the hypotheses on them.
fn with_indeterminates(claim: &Claim, continuous: Slots) -> Claim {
    let mut formal = claim.clone();
    for number in continuous.iter() {
        let Parameter { name, span, .. } = claim.parameter(number);
        let domain = Expr::new(Kind::Set(Set::Formal), *span, Sort::List);
        formal.program.parameters[number] = Arc::new(Parameter { name: name.clone(), span: *span, domain });
    }
    formal.hypotheses.retain(|hypothesis| !hypothesis.parameters.meets(continuous));
    formal.tries.retain(|(parameter, _)| !continuous.contains(*parameter));
    formal
}

/// `None` if a side is not a rational function for certain: it rests on an enclosure, or on a test of an indeterminate.
fn is_identical(equations: &[&Comparison], machine: &mut Machine) -> Answer<Option<bool>> {
    for equation in equations {
        let sides = equation.sides.iter().map(|side| machine.eval(side)).collect::<Answer<Vec<_>>>()?;
        if machine.work.marks != Marks::NONE {
            return Ok(None);
        }
        match Equality::of_all(sides.windows(2).map(|pair| pair[0].equate(&pair[1], &mut machine.work)))? {
            Equality::Equal => machine.work.marks = Marks::NONE,
            other => return Ok((other == Equality::Unequal).then_some(false)),
        }
    }
    Ok(Some(true))
}

/// `Err` is a counterexample, which a difference that is not zero has led to.
pub(super) fn compare(plan: &Plan, budget: &Budget, seed: u64) -> Result<Option<Identity>, Case> {
    let claim = plan.claim;
    let is_continuous =
        |number: &usize| matches!(claim.parameter(*number).domain.kind, Kind::Set(Set::Real | Set::Rational));
    let continuous: Slots = plan.free_steps().map(|step| step.parameter).filter(is_continuous).collect();
    // A parameter that is computed from an indeterminate would no longer depend on it.
    let is_linked = plan.steps.iter().filter(|step| !step.is_free()).any(|step| {
        claim
            .hypotheses
            .iter()
            .any(|hypothesis| hypothesis.parameters.contains(step.parameter) && hypothesis.parameters.meets(continuous))
    });
    let is_apt = !continuous.is_empty() && !is_linked && !plan.is_generic() && !plan.solves_equations();
    let Some(equations) = equations(&claim.proposition).filter(|_| is_apt) else {
        return Ok(None);
    };
    let (formal, limit) = (with_indeterminates(claim, continuous), budget.identity);
    let (mut shown, mut differs_at) = (0, None);
    let formal_plan = Plan::new(&formal);
    let runner = &mut Runner::new(&formal_plan, limit, budget.deadline);
    let mut variety = Variety::new(runner);
    let (mut shells, mut shown_in_full_shells) = (Shells::new(runner, limit), 0);
    while !shells.is_exhausted() && shown < MOST_CASES {
        let shell = shells.complete;
        let flow = shells.next_shell(runner, &mut |runner: &mut Runner, leaf: &Leaf, _: &mut u64| {
            match runner.attempt(&mut Marks::default(), |machine| is_identical(&equations, machine)) {
                Ok(Some(true)) if !leaf.has_failed() => {
                    shown += 1;
                    variety.note(runner, leaf, &Outcome::Holds, Some(shell));
                }
                Ok(Some(false)) if !leaf.has_failed() => {
                    differs_at = Some(runner.values(leaf));
                    return ControlFlow::Break(());
                }
                // There are no points at which both sides are defined.
                Err(failure)
                    if failure.kind() == FailureKind::Undefined
                        && runner.machine.work.marks == Marks::NONE
                        && !leaf.has_failed() => {}
                _ => return ControlFlow::Break(()),
            }
            ControlFlow::Continue(())
        });
        if flow.is_break() {
            break;
        }
        shown_in_full_shells = shown;
    }
    let ranges = (shown_in_full_shells > 0)
        .then(|| ranges(runner, (!shells.is_exhausted()).then_some(shells.complete), &variety));
    if let Some(case) = differs_at.and_then(|values| seek_witness(plan, &values, budget, seed)) {
        return Err(case);
    }
    let indeterminates = continuous.iter().map(|number| claim.parameter(number).name.to_string()).collect();
    Ok(ranges.map(|ranges| Identity { indeterminates, ranges }))
}

/// A rational function that is not zero is not zero at most points, but the hypotheses may admit none of those.
fn seek_witness(plan: &Plan, pinned: &[Option<Value>], budget: &Budget, seed: u64) -> Option<Case> {
    let (mut sampler, allowance) = (Sampler::new(plan.claim, seed), 3 * budget.identity);
    let runner = &mut Runner::new(plan, allowance, budget.deadline);
    for _ in 0..WITNESS_ATTEMPTS {
        let leaf = runner.descend(|runner, leaf| match &pinned[runner.next_parameter(leaf)] {
            Some(value) => runner.take_if_member(leaf, value.clone()),
            None => sampler.take(runner, leaf),
        });
        sampler.adapt(0, allowance);
        if let Some(leaf) = leaf.filter(|leaf| runner.spent() < allowance && runner.judge(leaf).0 == Outcome::Fails) {
            return Some(runner.case(&leaf, Outcome::Fails));
        }
    }
    None
}
