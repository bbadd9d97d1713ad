//! The conditions that are worth trying, as text: from the claim's divisors and arguments, from bounds and from parity.

use super::survey::Survey;
use crate::search::{MILLION, Plan, Point};
use algebra::{Rational, Work};
use language::builtins::{Id, Value};
use language::spec::ir::*;
use language::spec::{Claim, print, uses};
use num_bigint::BigInt;
use num_integer::Integer;
use std::collections::BTreeSet;

/// How many definitions are looked through for the form of a divisor.
const DEFINITION_DEPTH: u32 = 4;
const MOST_FROM_ARGUMENTS: usize = 24;
/// How many values may be struck out.
const MOST_STRUCK: usize = 3;

/// The plainest come first, and none twice.
pub(super) fn guesses(plan: &Plan, survey: &Survey) -> Vec<String> {
    let (claim, mut texts, mut from_arguments) = (plan.claim, Vec::new(), Vec::new());
    // Striking out single values is misleading where further counterexamples are likely to lie beyond the budget. That
    // is so after a late first one, in number theory, and among lists, since the search reaches few long ones.
    let has_lists = survey.failing.iter().flatten().flatten().any(|value| matches!(value, Value::List(_)));
    let may_strike = !survey.is_false || survey.extent.is_some() && !is_arithmetic(claim) && !has_lists;
    for step in plan.free_steps() {
        texts.extend(only_value(&plan.name(step), step.parameter, survey));
        texts.extend(bounds(&plan.name(step), step.parameter, survey, may_strike));
    }
    // A fraction as a bound is mostly an accident of the cases, which the claim's own formulas put right.
    let accidental: Vec<String> =
        texts.extract_if(.., |text| text.contains('/') && text.contains(['<', '>'])).collect();
    for root in claim.expressions() {
        root.each_node(&mut |node| {
            if survey.vanished.contains(&node.span) {
                texts.extend(non_zero(node, &claim.program, DEFINITION_DEPTH));
            }
            if from_arguments.len() < MOST_FROM_ARGUMENTS {
                from_arguments.extend(usual_range(node, &claim.program));
            }
        });
    }
    let mut seen = BTreeSet::new();
    texts.extend(from_arguments.into_iter().chain(patterns(plan)).chain(accidental));
    texts.retain(|text| seen.insert(text.clone()));
    texts
}

fn is_arithmetic(claim: &Claim) -> bool {
    let mut found = claim.parameters.iter().any(|number| claim.parameter(number).domain.base_set() == Some(Set::Prime));
    for root in claim.expressions() {
        root.each_node(&mut |node| {
            found |= match &node.kind {
                Kind::Compare(comparison) => comparison.modulus.is_some(),
                Kind::Builtin(builtin, _) => builtin.is_arithmetic(),
                _ => false,
            }
        });
    }
    found
}

/// What keeps a function or a range to the arguments that an author has in mind.
fn usual_range(node: &Expr, program: &Program) -> Vec<String> {
    // A local name means nothing, or something else, where the hypothesis will stand.
    let shown = |part: &Expr| uses(part, program).locals.is_empty().then(|| print(part, program));
    let against = |part: &Expr, tests: &[&str]| {
        let part = shown(part).filter(|_| !uses(part, program).parameters.is_empty());
        part.iter().flat_map(|part| tests.iter().map(move |test| format!("{part} {test}"))).collect::<Vec<_>>()
    };
    let ordered = |low: &Expr, high: &Expr| Some(format!("{} <= {}", shown(low)?, shown(high)?));
    match &node.kind {
        Kind::Range(low, Some(high)) => Vec::from_iter(ordered(low, high)),
        Kind::Builtin(builtin, arguments) => match (builtin.id, arguments.as_slice()) {
            (Id::BINOMIAL, [top, bottom]) => ordered(bottom, top).into_iter().chain(against(top, &[">= 0"])).collect(),
            (Id::TAN, [angle]) => Vec::from_iter(shown(angle).map(|angle| format!("cos({angle}) != 0"))),
            (_, [only]) if !matches!(only.kind, Kind::Parameter(_)) => against(only, &[">= 0", "> 0", "!= 0"]),
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}

fn rational(case: &Point, parameter: usize) -> Option<Rational> {
    case[parameter].as_ref()?.number().ok()?.as_rational().cloned()
}

/// `a = 1`, if that is so in most of the cases that hold.
fn only_value(name: &str, parameter: usize, survey: &Survey) -> Option<String> {
    let mut values: Vec<Rational> = survey.passing.iter().filter_map(|case| rational(case, parameter)).collect();
    values.sort_by(Rational::structural_order);
    let commonest = values.chunk_by(|a, b| a.structural_order(b).is_eq()).max_by_key(|run| run.len())?;
    Some(format!("{name} = {}", commonest[0].display(&mut Work::new(MILLION, None)).ok()?))
}

/// Conditions on one parameter that keep it from the values at which the claim fails.
fn bounds(name: &str, parameter: usize, survey: &Survey, may_strike: bool) -> Vec<String> {
    let work = &mut Work::new(MILLION, None);
    let mut failing: Vec<Rational> =
        survey.failing.iter().filter_map(|case| rational(case, parameter)).filter(|value| value.bits() < 120).collect();
    failing.sort_by(|a, b| a.compare(b, work).unwrap_or(std::cmp::Ordering::Equal));
    failing.dedup_by(|a, b| a.structural_order(b).is_eq());
    let (Some(least), Some(greatest)) = (failing.first(), failing.last()) else { return Vec::new() };
    let is_whole = survey
        .passing
        .iter()
        .chain(&survey.failing)
        .all(|case| case[parameter].as_ref().is_none_or(|value| Value::as_word(value).is_some()));
    let mut shown = |value: &Rational| value.display(work).unwrap_or_default();
    let mut found = match (least.as_word(), greatest.as_word()) {
        (Some(least), Some(greatest)) if is_whole => {
            vec![format!("{name} >= {}", i128::from(greatest) + 1), format!("{name} <= {}", least - 1)]
        }
        // A threshold between rationals is seldom the last one that was tried, and often the next integer.
        _ => vec![
            format!("{name} >= {}", next_integer(greatest, 1)),
            format!("{name} <= {}", next_integer(least, -1)),
            format!("{name} > {}", shown(greatest)),
            format!("{name} < {}", shown(least)),
        ],
    };
    // That a claim holds until it first fails is no news.
    found
        .retain(|bound| bound.contains('>') || survey.extent.is_some_and(|extent| extent.failing > MOST_STRUCK as u64));
    if may_strike {
        found.extend(failing.iter().take(MOST_STRUCK).map(|value| format!("{name} != {}", shown(value))));
    }
    // Nor does any bound describe a failure that lies beyond all the first cases.
    if survey.extent.is_none() {
        found.retain(|guess| guess.contains("!="));
        return found;
    }
    if is_whole {
        found.extend([1, 2].map(|least| format!("{name} >= {least}")));
        found.extend(["is_odd", "is_even"].map(|parity| format!("{parity}({name})")));
    } else {
        let round = [">= 0", "> 0", "<= 0", "< 0", ">= 1", "> 1", "<= 1", "< 1", ">= -1", "> -1"]
            .map(|bound| format!("{name} {bound}"));
        found.splice(
            ..0,
            round.into_iter().chain(["< 1", "<= 1", "> 1", ">= 1"].map(|bound| format!("abs({name}) {bound}"))),
        );
    }
    found
}

/// The first integer beyond a value of few bits, in a direction.
fn next_integer(value: &Rational, direction: i64) -> BigInt {
    let (above, below) = value.raw_parts();
    ((&*above * direction).div_floor(&below) + 1) * direction
}

/// Conditions that relate two parameters.
fn patterns(plan: &Plan) -> Vec<String> {
    let names: Vec<String> = plan.free_steps().take(5).map(|step| plan.name(step)).collect();
    let mut found = Vec::new();
    for (first, a) in names.iter().enumerate() {
        for (second, b) in names.iter().enumerate().filter(|(second, _)| *second != first) {
            found.extend(
                ["!=", ">=", ">", "<=", "<", "="]
                    .iter()
                    .filter(|_| first < second)
                    .map(|relation| format!("{a} {relation} {b}")),
            );
            found.extend([format!("{a} <= {b} + 1"), format!("{a} <= 2 {b}")]);
            found.extend([format!("{a} != -{b}"), format!("gcd({a}, {b}) = 1")].into_iter().filter(|_| first < second));
        }
    }
    found
}

/// Ways of saying that a divisor is not zero, the plainest first: `x != r^2` before `(x - r^2)/2 != 0`.
fn non_zero(divisor: &Expr, program: &Program, depth: u32) -> Vec<String> {
    let mut found = match &divisor.kind {
        Kind::Numeral(..) => return Vec::new(),
        Kind::Negate(operand) => return non_zero(operand, program, depth),
        Kind::Power(parts) => return non_zero(&parts[0], program, depth),
        Kind::Product(factors) => {
            return factors
                .iter()
                .filter(|factor| factor.0 != ProductOperator::Over)
                .flat_map(|factor| non_zero(&factor.1, program, depth))
                .collect();
        }
        Kind::Apply(definition, none) if none.is_empty() && depth > 0 => {
            non_zero(&program.definitions[*definition].rules[0].body, program, depth - 1)
        }
        Kind::Sum(terms) if let [(_, a), (SumOperator::Minus, b)] = terms.as_slice() => {
            let (a, b) = if matches!(a.kind, Kind::Numeral(..)) { (b, a) } else { (a, b) };
            vec![format!("{} != {}", print(a, program), print(b, program))]
        }
        _ => Vec::new(),
    };
    found.push(format!("{} != 0", print(divisor, program)));
    // A local name means nothing, or something else, where the hypothesis will stand.
    found.retain(|_| uses(divisor, program).locals.is_empty());
    found
}
