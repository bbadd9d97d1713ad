//! From evidence to a verdict and its strength.

use super::evidence::{Case, Evidence, Outcome, Point};
use super::hunt::try_pins;
use super::needs::omissions;
use super::plan::Source;
use super::witness::{Examined, examine};
use super::{Budget, Chunk, Explorer, Plan, Runner, Settings, identity};
use algebra::Marks;
use language::builtins::Value;
use language::results::*;
use language::source::{Diagnostic, Sources};
use language::spec::Claim;
use language::spec::ir::{Kind, Set};
use language::syntax::ast::Verdict;
use std::collections::BTreeMap;

const TIMED_OUT: (&str, &str) = ("the time limit was reached", "raise `--timeout`");
const MORE_EFFORT: &str = "raise `--effort`, or narrow the cases with `try`";

/// Checks a claim. `stored` are the chunks of its sweep, if shards have run them.
pub fn check(
    claim: &Claim,
    settings: &Settings,
    sources: &Sources,
    stored: Option<&BTreeMap<usize, Chunk>>,
) -> Result<(Finding, Evidence), Diagnostic> {
    let plan = Plan::new(claim);
    let budget = Budget::new(&plan, settings);
    let named = named_case(&plan, &budget)?;
    let mut evidence = Explorer::new(&plan, budget).explore(settings.seed, stored);
    if let Some((case, marks)) = &named {
        evidence.note_named(&mut Runner::new(&plan, budget.large, budget.deadline), case, *marks);
        evidence.named_is_too_large = matches!(case.outcome, Outcome::TooLarge(_));
        if evidence.named_is_too_large || evidence.is_new(&case.outcome) {
            evidence.keep(case.clone());
        }
    }
    let identity = match is_verified(&plan, &evidence).then(|| identity::compare(&plan, &budget, settings.seed)) {
        Some(Err(case)) => {
            evidence.keep(case);
            None
        }
        identity => identity.and_then(Result::ok).flatten(),
    };
    let mut finding = Finding { identity, ..conclude(&plan, &evidence, &budget, sources)? };
    if let Some((case, _)) = named.filter(|(case, _)| !meets(verdict_of(&case.outcome), claim.expected)) {
        finding.as_expected = false;
        let detail = case.outcome.reason().map_or(String::new(), |why| format!(" ({why})"));
        finding.advice = Some(format!(
            "the case after `at` is {}{detail}, and not {}",
            verdict_of(&case.outcome).name(),
            claim.expected.name()
        ));
    }
    finding.needs = omissions(claim, settings.seed, budget, sources);
    Ok((finding, evidence))
}

/// Tries further cases of a verified claim, of which only some values need be given. The finding is made anew if one
/// goes wrong, and otherwise left as it is.
pub fn reconsider(
    claim: &Claim,
    (finding, evidence): (&mut Finding, &mut Evidence),
    pins: &[Point],
    settings: &Settings,
    sources: &Sources,
) -> Result<(), Diagnostic> {
    let plan = Plan::new(claim);
    if plan.is_generic() {
        return Ok(());
    }
    let budget = Budget::new(&plan, settings);
    try_pins(&plan, evidence, pins, &budget, settings.seed);
    if gravest(evidence).is_some() {
        *finding =
            Finding { needs: std::mem::take(&mut finding.needs), ..conclude(&plan, evidence, &budget, sources)? };
    }
    Ok(())
}

/// `expect inconclusive` admits any verdict, so that a release which decides more fails nobody's run.
fn meets(verdict: Verdict, expected: Verdict) -> bool {
    verdict == expected || expected == Verdict::Inconclusive
}

fn verdict_of(outcome: &Outcome) -> Verdict {
    match outcome {
        Outcome::Holds | Outcome::Vacuous => Verdict::Verified,
        Outcome::Fails => Verdict::Counterexampled,
        Outcome::Undefined(_) => Verdict::Undefined,
        _ => Verdict::Inconclusive,
    }
}

/// The case of an `expect … at`.
fn named_case(plan: &Plan, budget: &Budget) -> Result<Option<(Case, Marks)>, Diagnostic> {
    let claim = plan.claim;
    let (Some((_, first)), Some((_, last))) = (claim.at.first(), claim.at.last()) else { return Ok(None) };
    let mut runner = Runner::new(plan, budget.large, budget.deadline);
    let mut values: Vec<Option<Value>> = vec![None; claim.program.parameters.len()];
    let mut marks = Marks::NONE;
    for (parameter, value) in &claim.at {
        let answer = runner.attempt(&mut marks, |machine| machine.eval(value));
        values[*parameter] = Some(
            answer.map_err(|failure| Diagnostic::error(value.span, format!("this has no value: {}", failure.why())))?,
        );
    }
    let span = first.span.to(last.span);
    if let Some(step) = plan.free_steps().find(|step| values[step.parameter].is_none()) {
        let name = plan.name(step);
        return Err(
            Diagnostic::error(span, format!("`at` gives no value for `{name}`")).hint(format!("add `and {name} = …`"))
        );
    }
    let outside = || {
        Diagnostic::error(span, "the case after `at` is outside the claim's domain, or does not meet its hypotheses")
    };
    let leaf = runner.descend_to(&values).ok_or_else(outside)?;
    for (given, reached) in
        values.iter().zip(runner.values(&leaf)).filter_map(|(given, reached)| given.as_ref().zip(reached))
    {
        if !given.is_identical(&reached)
            && runner
                .attempt(&mut marks, |machine| given.equate(&reached, &mut machine.work)?.decided())
                .is_ok_and(|same| !same)
        {
            return Err(outside());
        }
    }
    let (outcome, own_marks) = runner.judge(&leaf);
    let outcome = if marks.is_doubtful() { Outcome::Undecided("its values are not certain".into()) } else { outcome };
    Ok(Some((runner.case(&leaf, outcome), own_marks)))
}

fn coverage(plan: &Plan, evidence: &Evidence) -> Coverage {
    let marks = evidence.total().marks;
    let formal = plan.steps.iter().filter(|step| matches!(step.source, Source::Formal)).map(|step| {
        (
            plan.name(step),
            if let Kind::Set(Set::Series { through, .. }) = step.domain.kind { Some(through) } else { None },
        )
    });
    Coverage {
        whole_domain: evidence.is_exhausted
            && evidence.exhaustive.is_clean()
            && !plan.may_skip_undefined
            && !plan.steps.iter().any(|step| step.is_tried()),
        ranges: evidence.ranges.clone(),
        at_rational_points: evidence.variety.at_rational_points(plan),
        formal: formal.collect(),
        enclosures: marks.has(Marks::ENCLOSED),
        apparent_limit: marks.has(Marks::EXTRAPOLATED),
        integral_digits: marks.integral_digits(),
        probable_prime: marks.has(Marks::PROBABLE),
        unproved_cut: marks.has(Marks::CUT),
        tested_indeterminate: marks.has(Marks::TESTED),
    }
}

/// The search says `proved` only here. The checker is the only other source of that strength.
fn strength_of_verified(coverage: &Coverage) -> Strength {
    match coverage {
        _ if coverage.enclosures || coverage.apparent_limit => Strength::Numerical,
        _ if coverage.probable_prime => Strength::Probable,
        _ if coverage.whole_domain && !coverage.unproved_cut && coverage.formal.values().all(Option::is_none) => {
            Strength::Proved
        }
        _ => Strength::Exact,
    }
}

fn advice_for_too_large(why: &str) -> &'static str {
    match why {
        algebra::OUT_OF_WORK => MORE_EFFORT,
        algebra::OUT_OF_TIME => TIMED_OUT.1,
        _ => "this limit is the same at any `--effort`, so narrow the cases with `try`",
    }
}

/// Why nothing can be said of a claim with no case against it, and what would help.
fn obstacle(plan: &Plan, evidence: &Evidence) -> Option<(String, &'static str)> {
    let (exhaustive, total) = (&evidence.exhaustive, evidence.total());
    let too_large =
        evidence.first(|outcome| matches!(outcome, Outcome::TooLarge(_))).and_then(|case| case.outcome.reason());
    let too_large = too_large.map(|why| (format!("a case is too large: {why}"), advice_for_too_large(why)));
    let is_unfinished = plan.is_finite()
        && !plan.steps.iter().any(|step| step.is_tried())
        && !(evidence.is_exhausted && exhaustive.is_clean());
    match (total.decided, total.held) {
        _ if evidence.timed_out => Some((TIMED_OUT.0.into(), TIMED_OUT.1)),
        _ if evidence.named_is_too_large => {
            Some(("the case after `at` is too large to decide".into(), "raise `--effort`, or name a smaller case"))
        }
        _ if is_unfinished => {
            too_large.or(Some(("its finite domain was not finished within the budget".into(), MORE_EFFORT)))
        }
        (0, _) if plan.has_equations() && too_large.is_none() => Some((
            "no case met the hypotheses: no solution of their equations was found".into(),
            "check that they have one, write one as `parameter = …`, or name a case with `expect verified at …`",
        )),
        (0, _) => too_large.or(Some((
            "no case met the hypotheses".into(),
            "check the hypotheses, or name a case that meets them with `expect verified at …`",
        ))),
        (_, 0) => Some((
            "no case met the premise of the `implies`".into(),
            "check the premise, or name a case that meets it with `expect verified at …`",
        )),
        _ => None,
    }
}

/// The case that weighs most against a claim.
fn gravest(evidence: &Evidence) -> Option<&Case> {
    let by_weight: [fn(&Outcome) -> bool; 5] = [
        |outcome| matches!(outcome, Outcome::Misuse(_)),
        |outcome| matches!(outcome, Outcome::Fails),
        |outcome| matches!(outcome, Outcome::Undefined(_)),
        |outcome| matches!(outcome, Outcome::Suspect),
        |outcome| matches!(outcome, Outcome::Undecided(_)),
    ];
    by_weight.into_iter().find_map(|is_wanted| evidence.first(is_wanted))
}

/// Whether `conclude` would say `verified`.
pub fn is_verified(plan: &Plan, evidence: &Evidence) -> bool {
    gravest(evidence).is_none() && obstacle(plan, evidence).is_none()
}

fn describe(examined: &Examined, sources: &Sources) -> Option<String> {
    let place = examined
        .failed_at
        .and_then(|span| sources.text(span))
        .map(|text| text.split_whitespace().collect::<Vec<_>>().join(" "));
    match (examined.outcome.reason(), place.filter(|place| place.len() <= 100)) {
        (Some(why), Some(place)) => Some(format!("{why}, in `{place}`")),
        (Some(why), None) => Some(why.into()),
        (None, _) => examined.cause.as_ref()?.words(sources),
    }
}

pub(super) fn conclude(
    plan: &Plan,
    evidence: &Evidence,
    budget: &Budget,
    sources: &Sources,
) -> Result<Finding, Diagnostic> {
    let total = evidence.total();
    let cases = Cases {
        exhaustive: evidence.exhaustive.decided,
        aimed: evidence.aimed.decided,
        random: evidence.random.decided,
        too_large: total.too_large,
        undecided: total.undecided,
    };
    let mut finding = Finding { cases, coverage: coverage(plan, evidence), reason: None, ..Finding::unchecked("") };
    let examined = gravest(evidence).map(|case| (case, examine(plan, case, budget)));
    if examined.is_some() && budget.is_out_of_time() {
        (finding.reason, finding.advice) = (Some(TIMED_OUT.0.into()), Some(TIMED_OUT.1.into()));
    } else if let Some((case, examined)) = examined {
        let is_confirmed = examined.outcome.is_like(&case.outcome);
        finding.reason =
            if is_confirmed { describe(&examined, sources) } else { case.outcome.reason().map(String::from) };
        match &case.outcome {
            Outcome::Misuse(why) => {
                return Err(Diagnostic::error(examined.failed_at.unwrap_or(plan.claim.proposition.span), why));
            }
            Outcome::Suspect | Outcome::Undecided(_) => {
                let is_suspect = examined.outcome == Outcome::Suspect && is_confirmed && examined.is_clearly_off;
                finding.suspect = examined.sides.clone().filter(|_| is_suspect);
                finding.advice = Some("state it in a finite or an algebraic form, which can be decided exactly".into());
                finding.undecided_at = Some(examined.witness);
            }
            outcome if is_confirmed => {
                (finding.verdict, finding.witness) = (verdict_of(outcome), Some(examined.witness));
                finding.strength =
                    Some(if examined.marks.has(Marks::ENCLOSED) { Strength::Numerical } else { Strength::Exact });
            }
            _ => {
                let is_costly = matches!(examined.outcome, Outcome::TooLarge(_));
                finding.reason = Some("a case seemed to go wrong, but a second evaluation did not confirm it".into());
                finding.advice = Some(
                    if is_costly { "raise `--effort`" } else { "this is a fault in Lemmata; please report it" }.into(),
                );
                finding.undecided_at = Some(examined.witness);
            }
        }
        finding.sides = examined.sides.filter(|_| is_confirmed);
    } else if let Some((reason, advice)) = obstacle(plan, evidence) {
        (finding.reason, finding.advice) = (Some(reason), Some(advice.into()));
        let too_large =
            evidence.first(|outcome| matches!(outcome, Outcome::TooLarge(_))).filter(|_| !evidence.timed_out);
        finding.undecided_at = too_large.map(|case| examine(plan, case, budget).witness);
    } else {
        (finding.verdict, finding.strength) = (Verdict::Verified, Some(strength_of_verified(&finding.coverage)));
        let are_costly = total.too_large > 0 || evidence.typical_cost() > budget.starting / 100;
        finding.thin =
            evidence.variety.thinness(plan, total.held, are_costly).filter(|_| !finding.coverage.whole_domain);
    }
    finding.as_expected = meets(finding.verdict, plan.claim.expected);
    Ok(finding)
}
