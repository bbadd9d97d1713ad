//! A simple condition under which a failing claim holds. Candidates come from the divisors that vanished, from bounds
//! and from parity, and are sorted out on the claim's first cases before any is checked in full.

use super::repair::LONGEST_TEXT;
use super::subject::{Subject, Values};
use crate::algebra::{Rational, Work};
use crate::builtins::Value;
use crate::results::Extent;
use crate::search::{Evidence, Outcome, Plan};
use crate::source::Span;
use crate::spec::ir::*;
use crate::spec::{print, uses};
use std::collections::BTreeSet;

const SURVEYED_CASES: usize = 400;
const MOST_OFFERED: usize = 3;
const MOST_CHECKED: usize = 6;
/// A claim that fails widely may still hold in a few trivial cases.
const FEWEST_KEPT: usize = 5;

/// The claim's first cases, sorted by outcome.
#[derive(Default)]
struct Survey {
    passing: Vec<Values>,
    failing: Vec<Values>,
    vanished: BTreeSet<Span>,
    /// The claim is false, but in none of these cases.
    fails_late: bool,
}

/// A condition, with the surveyed cases that meet it.
struct Candidate {
    text: String,
    passing: Vec<bool>,
    failing: Vec<bool>,
}

impl Candidate {
    fn kept(&self) -> usize {
        self.passing.iter().filter(|is_kept| **is_kept).count()
    }

    fn and(&self, other: &Self) -> Self {
        let both = |a: &[bool], b: &[bool]| a.iter().zip(b).map(|(a, b)| *a && *b).collect();
        Self {
            text: format!("{} and {}", self.text, other.text),
            passing: both(&self.passing, &other.passing),
            failing: both(&self.failing, &other.failing),
        }
    }
}

pub(super) fn find(subject: &Subject, evidence: &Evidence) -> (Vec<String>, Option<Extent>) {
    let plan = Plan::new(&subject.claim);
    let mut survey = survey(subject, &plan);
    let extent =
        Extent { failing: survey.failing.len() as u64, tried: (survey.failing.len() + survey.passing.len()) as u64 };
    let known = evidence.firsts.iter().filter(|case| matches!(case.outcome, Outcome::Fails | Outcome::Undefined(_)));
    survey.fails_late = extent.failing == 0 && known.clone().any(|case| matches!(case.outcome, Outcome::Fails));
    survey.failing.extend(known.map(|case| case.values.clone()));
    let is_worth_seeking = !survey.passing.is_empty() && subject.claim.text.len() <= LONGEST_TEXT;
    (
        if is_worth_seeking { conditions(subject, &plan, &survey) } else { Vec::new() },
        Some(extent).filter(|extent| extent.failing > 0),
    )
}

fn survey(subject: &Subject, plan: &Plan) -> Survey {
    let (mut survey, cases, limit) = (Survey::default(), subject.first_cases(plan, SURVEYED_CASES), subject.scaled(15));
    subject.with_runner(plan, limit, |runner| {
        for case in cases {
            match runner.descend_to(&case).map(|leaf| runner.judge_with_failure(&leaf)) {
                Some((Outcome::Holds | Outcome::Vacuous, ..)) => survey.passing.push(case),
                Some((Outcome::Fails | Outcome::Undefined(_), _, failure)) => {
                    survey.vanished.extend(failure.and_then(|failure| failure.divisor()));
                    survey.failing.push(case);
                }
                _ => {}
            }
            if runner.spent() > limit {
                break;
            }
        }
    });
    survey
}

fn conditions(subject: &Subject, plan: &Plan, survey: &Survey) -> Vec<String> {
    let limit = subject.limit(300);
    let mut texts: Vec<String> =
        plan.free_steps().flat_map(|step| bounds(&plan.name(step), step.parameter, survey)).collect();
    for root in subject.claim.expressions() {
        root.each_node(&mut |node| {
            texts.extend(
                survey
                    .vanished
                    .contains(&node.span)
                    .then(|| non_zero(node, &subject.claim.program, 4))
                    .into_iter()
                    .flatten(),
            )
        });
    }
    texts.extend(patterns(plan));
    let mut seen = BTreeSet::new();
    let texts = texts.into_iter().filter(|text| seen.insert(text.clone())).take_while(|_| subject.is_within(limit));
    // A condition that throws away half of what holds does not describe the fault.
    let is_generous = |candidate: &Candidate| {
        2 * candidate.kept() > survey.passing.len() && candidate.kept() >= FEWEST_KEPT.min(survey.failing.len() + 1)
    };
    let singles: Vec<Candidate> = texts
        .filter_map(|text| sort_cases(subject, text, survey))
        .filter(|each| is_generous(each) && each.failing.contains(&false))
        .collect();
    let is_enough = |candidate: &Candidate| !candidate.failing.contains(&true);
    let mut pairs = Vec::new();
    for (place, later) in singles.iter().enumerate().take(60).filter(|(_, each)| !is_enough(each)) {
        pairs.extend(
            singles[..place]
                .iter()
                .filter(|each| !is_enough(each))
                .map(|earlier| earlier.and(later))
                .filter(|both| is_enough(both) && is_generous(both)),
        );
    }
    let mut enough: Vec<Candidate> = singles.into_iter().filter(is_enough).chain(pairs).collect();
    enough.sort_by_key(|candidate| std::cmp::Reverse(candidate.kept()));
    let (mut offered, mut best): (Vec<Candidate>, usize) = (Vec::new(), 0);
    for candidate in enough.into_iter().take(MOST_CHECKED) {
        let adds_nothing = 10 * candidate.kept() < 9 * best
            || offered.iter().any(|known| known.passing.iter().zip(&candidate.passing).all(|(a, b)| a >= b));
        let holds = || {
            subject
                .variant(&format!("{} needs {}", subject.claim.text, candidate.text))
                .is_some_and(|variant| subject.verify(&variant).is_ok())
        };
        if offered.len() < MOST_OFFERED && !adds_nothing && subject.is_within(limit) && holds() {
            best = best.max(candidate.kept());
            offered.push(candidate);
        }
    }
    offered.into_iter().map(|candidate| candidate.text).collect()
}

/// `None` if the text is no condition here, or has no value in one of the cases.
fn sort_cases(subject: &Subject, text: String, survey: &Survey) -> Option<Candidate> {
    let condition = subject.variant(&format!("{text}{}", subject.clauses()))?;
    subject.with_runner(&Plan::new(&condition), subject.scaled(1), |runner| {
        let mut meets = |case: &Values| {
            let values = case.iter().zip(&mut runner.machine.parameters);
            values.for_each(|(value, parameter)| value.iter().for_each(|value| *parameter = value.clone()));
            runner.attempt(&mut Default::default(), |machine| machine.holds(&condition.proposition)).ok()
        };
        let failing = survey.failing.iter().map(&mut meets).collect::<Option<_>>()?;
        Some(Candidate { text, failing, passing: survey.passing.iter().map(meets).collect::<Option<_>>()? })
    })
}

/// Conditions on one parameter that keep it from the values at which the claim fails.
fn bounds(name: &str, parameter: usize, survey: &Survey) -> Vec<String> {
    let work = &mut Work::new(1_000_000, None);
    let rational = |case: &Values| case[parameter].as_ref()?.number().ok()?.as_rational().cloned();
    let mut failing: Vec<Rational> =
        survey.failing.iter().filter_map(rational).filter(|value| value.bits() < 120).collect();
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
        _ => vec![format!("{name} > {}", shown(greatest)), format!("{name} < {}", shown(least))],
    };
    // That a claim holds until it first fails is no news.
    found.truncate(if survey.failing.len() > 3 { 2 } else { 1 });
    // After a late counterexample the next may lie beyond any budget, so passing without it would show nothing.
    if !survey.fails_late {
        found.extend(failing.iter().take(3).map(|value| format!("{name} != {}", shown(value))));
    }
    if is_whole {
        found.extend([1, 2].map(|least| format!("{name} >= {least}")));
        found.extend(["is_odd", "is_even"].map(|parity| format!("{parity}({name})")));
    } else {
        // A threshold between rationals is seldom the last one that was tried.
        let round = [">= 0", "> 0", "<= 0", "< 0", ">= 1", "> 1", "<= 1", "< 1", ">= -1", "> -1"]
            .map(|bound| format!("{name} {bound}"));
        found.splice(
            ..0,
            round.into_iter().chain(["< 1", "<= 1", "> 1", ">= 1"].map(|bound| format!("abs({name}) {bound}"))),
        );
    }
    found
}

/// Conditions that relate two parameters.
fn patterns(plan: &Plan) -> Vec<String> {
    let names: Vec<String> = plan.free_steps().take(5).map(|step| plan.name(step)).collect();
    let mut found = Vec::new();
    for (first, a) in names.iter().enumerate() {
        for (second, b) in names.iter().enumerate().filter(|(second, _)| *second != first) {
            let powers =
                names.iter().filter(|other| *other != a && *other != b).map(|other| format!("{a} != {b}^{other}"));
            found.extend(
                ["!=", ">=", ">", "<=", "<"]
                    .iter()
                    .filter(|_| first < second)
                    .map(|relation| format!("{a} {relation} {b}")),
            );
            found.extend(["!=", ">", ">="].map(|relation| format!("{a} {relation} {b}^2")).into_iter().chain(powers));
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
