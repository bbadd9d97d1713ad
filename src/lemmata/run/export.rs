//! The PARI/GP script of one claim, at the case that decided it.

use super::{Job, Progress};
use engine::export::{first_cases, script};
use language::results::{Finding, Problem};
use language::source::Diagnostic;
use language::spec::Claim;
use std::sync::{Mutex, PoisonError};

/// How many cases are given for a claim that has no witness.
const FIRST_CASES: usize = 12;

#[derive(Default)]
struct Checked(Mutex<Vec<(Claim, Finding)>>);

impl Progress for Checked {
    fn found(&self, claim: &Claim, finding: &Finding) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push((claim.clone(), finding.clone()));
    }
}

impl Job<'_> {
    /// For a job that has chosen one claim.
    pub(crate) fn export(&self) -> Result<String, Vec<Problem>> {
        let (checked, sources) = (Checked::default(), &self.specs.library.sources);
        let errors = self.run(&checked).results.errors;
        let mut checked = checked.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        checked.sort_by_key(|(claim, _)| claim.span);
        let problem = |error: Diagnostic| vec![Problem::new(&error, sources)];
        let (claim, finding) = match &checked[..] {
            [] => return Err(errors),
            [only] => only,
            [_, (second, _), ..] => {
                let error = Diagnostic::error(second.span, "more than one claim has this name or line");
                return Err(problem(error.hint("give the path of one file")));
            }
        };
        let cases = match finding.witness.as_ref().or(finding.suspect.as_ref().and(finding.undecided_at.as_ref())) {
            Some(witness) => vec![witness.clone()],
            None => first_cases(claim, FIRST_CASES),
        };
        if cases.is_empty() {
            return Err(problem(Diagnostic::error(claim.span, "no case that meets the hypotheses was found")));
        }
        let origin = format!("{}, line {}:", sources.file(claim.span.file).name, self.line(claim.span));
        script(claim, &origin, &cases, finding.sides.as_ref()).map_err(problem)
    }
}
