//! What a claim ranges over: "for x, r ∈ ℝ, n = 1, 2, … with x > 0".

use super::printer::Printer;
use super::{Math, name};
use language::spec::ir::{Expr, Kind, Relation, Set, Slots};
use language::spec::{Claim, Hypothesis, Precedence, uses};

/// Leaves out the claim's `needs`, which the source does not state. `None` if there is nothing to say.
pub fn scope(claim: &Claim) -> Option<Math> {
    let printer = Printer::new(&claim.program);
    let stated = || claim.hypotheses.iter().filter(|hypothesis| !hypothesis.is_needed);
    // In a worked example, "x = 51" says all that "x ∈ ℝ, x > 0" would.
    let fixed: Slots = stated().filter_map(|hypothesis| fixed_parameter(hypothesis, claim)).collect();
    let is_news = |hypothesis: &&Hypothesis| {
        claim.span.contains(hypothesis.condition.span)
            || !hypothesis.parameters.is_within(fixed)
            || fixed_parameter(hypothesis, claim).is_some()
    };
    let conditions: Vec<Math> =
        stated().filter(is_news).map(|each| printer.above(&each.condition, Precedence::Or)).collect();

    let free: Vec<_> = claim.parameters.without(fixed).iter().map(|number| claim.parameter(number)).collect();
    let domains = free.chunk_by(|a, b| a.domain.span == b.domain.span).map(|group| {
        domain(printer, Math::commas(group.iter().map(|parameter| name(&parameter.name))), &group[0].domain)
    });
    // After a comma, the next name would seem to go on with `1, 2, …`.
    let domains = (!free.is_empty()).then(|| Math::separated(domains, &[Math::token(r";\;"), Math::Gap]));
    let groups = domains.into_iter().chain((!conditions.is_empty()).then(|| Math::clauses(conditions)));
    let all = Math::separated(groups, &[Math::token(r"\;\text{ with }"), Math::Gap]);
    let opening = Math::words(if claim.is_generic { "for generic " } else { "for " });
    (all != Math::Row(Vec::new())).then(|| Math::Row(vec![opening, all]))
}

fn fixed_parameter(hypothesis: &Hypothesis, claim: &Claim) -> Option<usize> {
    let Kind::Compare(comparison) = &hypothesis.condition.kind else { return None };
    match (&comparison.sides[..], &comparison.relations[..], &comparison.modulus) {
        ([Expr { kind: Kind::Parameter(number), .. }, value], [Relation::Equal], None) => {
            uses(value, &claim.program).parameters.is_empty().then_some(*number)
        }
        _ => None,
    }
}

fn domain(printer: Printer, names: Math, domain: &Expr) -> Math {
    let description = match domain.kind {
        Kind::Set(Set::Prime) => Math::words(" prime"),
        Kind::Set(Set::Formal) => Math::words(" indeterminate"),
        Kind::Set(Set::Series { through, at_infinity }) => {
            let point = if at_infinity { r"\infty" } else { "0" };
            Math::token(format!(r"\text{{ formal, at }}{point}\text{{ through order }}{through}"))
        }
        _ => return printer.ranging(names, domain),
    };
    Math::Row(vec![names, description])
}
