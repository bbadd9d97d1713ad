//! What a verdict does not say: what the author meant, what is missing, and what the cases were worth. It all comes
//! from small edits to a claim's text, each read and resolved afresh, so that what is offered is what was checked.

mod edits;
mod equivalence;
mod hypothesis;
mod map;
mod planted;
mod repair;
mod subject;
mod working;

use crate::search::{Evidence, Outcome, Plan, Settings};
use language::results::Finding;
use language::spec::{Claim, Unit};
use language::syntax::ast::Verdict;
use subject::Subject;

/// Adds all of that to a finding. `units` are the files of the run, whose claims an edited definition should not break.
pub fn enrich(
    finding: &mut Finding,
    evidence: Evidence,
    claim: &Claim,
    unit: &Unit,
    units: &[Unit],
    settings: &Settings,
) {
    let subject = Subject::new(claim, unit, settings, &evidence);
    let Some(subject) = subject.filter(|subject| !subject.budget.is_out_of_time()) else { return };
    let needs_matter = finding.needs.iter().any(|omission| omission.witness.is_some());
    match finding.verdict {
        Verdict::Verified => {
            finding.planted = planted::plant(&subject, &evidence);
            let without_needs =
                Plan::with_hypotheses(claim, |place| (!claim.hypotheses[place].is_needed).then_some(true));
            finding.map = needs_matter.then(|| map::draw(&subject, &without_needs, &[])).flatten();
        }
        Verdict::Counterexampled | Verdict::Undefined => {
            finding.map = map::draw(&subject, &Plan::new(claim), &evidence.firsts);
            hypothesis::explain(finding, &subject, &evidence);
        }
        Verdict::Inconclusive => {}
    }
    let failing = evidence.first(|outcome| *outcome == Outcome::Fails);
    finding.working = failing.filter(|_| finding.witness.is_some()).and_then(|case| working::find(claim, unit, case));
    let is_misprint = |outcome: &Outcome| match finding.verdict {
        Verdict::Counterexampled => *outcome == Outcome::Fails,
        Verdict::Undefined => {
            matches!(outcome, Outcome::Undefined(_))
                && finding.extent.is_some_and(|extent| 2 * extent.failing > extent.tried)
        }
        Verdict::Verified => false,
        Verdict::Inconclusive => {
            matches!(outcome, Outcome::Suspect | Outcome::Undecided(_))
                && (finding.suspect.is_none() || *outcome == Outcome::Suspect)
                && finding.sides.as_ref().is_some_and(|sides| sides.left != sides.right)
        }
    };
    if let Some(case) = evidence.first(is_misprint) {
        let fails_late = finding.verdict == Verdict::Counterexampled && finding.extent.is_none();
        finding.edits = repair::find(&subject, case, fails_late, &evidence, units);
        finding.repairs = finding
            .edits
            .iter()
            .filter(|repair| repair.definition.is_none())
            .map(|repair| repair.text.clone())
            .collect();
    }
}
