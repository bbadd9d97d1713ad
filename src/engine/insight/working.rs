//! The values between a witness and its two sides, with which a reader can check it by hand.

use crate::search::{Case, Plan, Runner};
use algebra::Marks;
use language::builtins::Sort;
use language::results::{Bracket, Working};
use language::spec::ir::{Expr, Kind, Program};
use language::spec::{Claim, Unit, print, uses};

const MOST_VALUES: usize = 6;
/// A longer value is no help by hand.
const LONGEST_VALUE: usize = 60;
/// The work for one value. Each is a part of a case that has been evaluated, and a short one is seldom costly.
const ALLOWANCE: u64 = 10_000_000;

/// `None` if there is nothing to add.
pub(super) fn find(claim: &Claim, unit: &Unit, case: &Case) -> Option<Working> {
    let value = |text: &str| value_at(claim, unit, case, text);
    let named = named_parts(claim).into_iter().take(2 * MOST_VALUES).filter_map(|text| Some((value(&text)?, text)));
    let values: indexmap::IndexMap<_, _> = named.map(|(value, text)| (text, value)).take(MOST_VALUES).collect();
    let correction = unit.claims().find(|other| other.corrects.is_some() && other.corrects == claim.name);
    let bracket = correction.and_then(|correction| {
        let [old, new] = [claim, correction].map(|each| (&*each.proposition, &each.program));
        let [printed, corrected] = innermost_bracket(old, new)?.map(|text| value(&text));
        Some(Bracket { printed: printed?, corrected: corrected? }).filter(|both| both.printed != both.corrected)
    });
    (!values.is_empty() || bracket.is_some()).then_some(Working { values, bracket })
}

/// Reads the text where the claim stands, and evaluates it in the case. Only a short and certain value is given.
fn value_at(claim: &Claim, unit: &Unit, case: &Case, text: &str) -> Option<String> {
    let variant = unit.variant(claim, &format!("({text}) = 0{}", &claim.text[claim.proposition_length..]))?;
    let Kind::Compare(comparison) = &variant.proposition.kind else { return None };
    let plan = Plan::new(claim);
    let mut runner = Runner::new(&plan, ALLOWANCE, None);
    runner.descend_to(&case.values).filter(|_| variant.parameters.is_within(claim.parameters))?;
    let mut marks = Marks::NONE;
    let shown = runner.attempt(&mut marks, |machine| {
        let value = machine.eval(&comparison.sides[0])?;
        machine.display(&value)
    });
    shown.ok().filter(|shown| shown.len() <= LONGEST_VALUE && !marks.is_doubtful())
}

/// The abbreviations that the claim uses, and then the terms of its sequences and the values of its functions.
fn named_parts(claim: &Claim) -> Vec<String> {
    let program = &claim.program;
    let sides = if let Kind::Compare(chain) = &claim.proposition.kind { &chain.sides[..] } else { &[] };
    let mut found: Vec<(bool, String)> = Vec::new();
    let mut pending = vec![&*claim.proposition];
    while let Some(node) = pending.pop() {
        match &node.kind {
            // Below these, a name may have another value, or none that the claim depends on.
            Kind::With(..) | Kind::Lambda(_) | Kind::If(_) | Kind::Logic(..) => continue,
            Kind::Apply(_, operands) if node.sort == Sort::Number && uses(node, program).locals.is_empty() => {
                let is_side = sides.iter().any(|side| std::ptr::eq(side, node));
                found.extend((!is_side).then(|| (!operands.is_empty(), print(node, program))));
            }
            _ => {}
        }
        node.each_child(&mut |child| pending.push(child));
    }
    found.sort();
    found.dedup();
    found.into_iter().map(|(_, text)| text).collect()
}

/// The text of the smallest sum in brackets that holds all the difference between two formulas, in each of them.
fn innermost_bracket((old, own): (&Expr, &Program), (new, other): (&Expr, &Program)) -> Option<[String; 2]> {
    fn children(expr: &Expr) -> Vec<&Expr> {
        let mut children = Vec::new();
        expr.each_child(&mut |child| children.push(child));
        children
    }
    let (olds, news) = (children(old), children(new));
    let is_alike = std::mem::discriminant(&old.kind) == std::mem::discriminant(&new.kind) && olds.len() == news.len();
    let is_arithmetic =
        matches!(old.kind, Kind::Compare(_) | Kind::Sum(_) | Kind::Product(_) | Kind::Power(_) | Kind::Negate(_));
    let differing: Vec<_> =
        olds.into_iter().zip(news).filter(|(old, new)| print(old, own) != print(new, other)).collect();
    let deeper = match differing[..] {
        [(old, new)] if is_alike && is_arithmetic => innermost_bracket((old, own), (new, other)),
        _ => None,
    };
    let is_bracket = |expr: &Expr| matches!(expr.kind, Kind::Sum(_)) && expr.is_bracketed();
    deeper.or_else(|| (is_bracket(old) && is_bracket(new)).then(|| [print(old, own), print(new, other)]))
}
