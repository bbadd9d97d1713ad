//! The other claims of a run that an edit to a definition would break.

use super::site::with_definitions;
use crate::insight::subject::{Subject, outcome_at};
use crate::search::{MILLION, Outcome, Plan, Point};
use language::source::Span;
use language::spec::ir::Definition;
use language::spec::{Claim, Unit};
use std::sync::Arc;

/// How many of a claim's first cases are tried.
const CASES: usize = 12;
/// The work for finding one broken claim, and the smaller amount for counting further ones.
const FINDING: u64 = 1_000 * MILLION;
const COUNTING: u64 = 20 * MILLION;

/// How many hold in their first cases, and would not with the rule at `span` edited. One case may cost `allowance`.
pub(super) fn count_broken(subject: &Subject, units: &[Unit], (span, edited): (Span, &str), allowance: u64) -> usize {
    let (finding, counting) = (subject.limit(FINDING), subject.limit(COUNTING));
    let mut broken = 0;
    for unit in units {
        let Some((definition, definitions)) = edited_in(unit, span, edited) else { continue };
        let earlier = broken;
        for other in unit.claims().filter(|other| other.span != subject.original.span) {
            if !subject.is_within(if broken == earlier { finding } else { counting }) {
                break;
            }
            if other.definitions().contains(&definition) {
                let cases = subject.first_cases(&Plan::new(other), CASES);
                let goes_wrong = |claim: &Claim| goes_wrong(subject, claim, &cases, allowance);
                broken += usize::from(!goes_wrong(other) && goes_wrong(&with_definitions(other, definitions.clone())));
            }
        }
    }
    broken
}

/// The number that a file knows the edited definition by, and all its definitions with the edit made.
fn edited_in(unit: &Unit, span: Span, edited: &str) -> Option<(usize, Arc<[Arc<Definition>]>)> {
    let mut all = unit.claims().next()?.program.definitions.iter().enumerate();
    let rule = all.find_map(|(number, each)| Some((number, each.rules.iter().position(|rule| rule.span == span)?)))?;
    Some((rule.0, unit.with_rule(rule, edited)?))
}

fn goes_wrong(subject: &Subject, claim: &Claim, cases: &[Point], allowance: u64) -> bool {
    subject.with_runner(&Plan::new(claim), allowance, |runner| {
        cases.iter().any(|case| matches!(outcome_at(runner, case), Some(Outcome::Fails | Outcome::Undefined(_))))
    })
}
