//! One claim in the language of another system, which can then check the verdict on it.

use super::{Job, Progress};
use engine::export::{first_cases, script};
use language::results::{Finding, Problem};
use language::source::Diagnostic;
use language::spec::{Claim, Unit};
use language::syntax::ast::Verdict;
use std::sync::{Mutex, PoisonError};

/// How many cases are given for a claim that has no witness.
const FIRST_CASES: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum System {
    /// A PARI/GP script that checks the claim at its witness, or at its first cases
    Gp,
    /// A proof or a refutation for core Lean
    Lean,
}

#[derive(Default)]
struct Checked(Mutex<Vec<(Claim, Finding)>>);

impl Progress for Checked {
    fn found(&self, claim: &Claim, finding: &Finding) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push((claim.clone(), finding.clone()));
    }
}

impl Job<'_> {
    /// For a job that has chosen one claim.
    pub(crate) fn export(&self, system: System) -> Result<String, Vec<Problem>> {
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
        let origin = format!("{}, line {}:", sources.file(claim.span.file).name, self.line(claim.span));
        if system == System::Lean {
            let library = &self.specs.library;
            let units: Vec<_> = self.specs.modules.iter().map(|module| Unit::new(library, *module)).collect();
            let lemmas = match finding.verdict {
                Verdict::Verified => super::proofs::of_units(&units, self.settings.effort).lemmas(claim),
                _ => Vec::new(),
            };
            return for_lean(claim, finding, &lemmas, &origin, self.settings.effort).map_err(problem);
        }
        let cases = match finding.witness.as_ref().or(finding.suspect.as_ref().and(finding.undecided_at.as_ref())) {
            Some(witness) => vec![witness.clone()],
            None => first_cases(claim, FIRST_CASES),
        };
        if cases.is_empty() {
            return Err(problem(Diagnostic::error(claim.span, "no case that meets the hypotheses was found")));
        }
        script(claim, &origin, &cases, finding.sides.as_ref()).map_err(problem)
    }
}

fn for_lean(
    claim: &Claim,
    finding: &Finding,
    lemmas: &[&Claim],
    origin: &str,
    effort: u64,
) -> Result<String, Diagnostic> {
    let refusal = |why: &str| {
        let error = Diagnostic::error(claim.span, format!("this claim cannot be exported to Lean: {why}"));
        error.hint("docs/export.md lists what can be; `--to gp` has PARI/GP check some of its cases")
    };
    match finding.verdict {
        Verdict::Verified | Verdict::Counterexampled => {
            lean::export(claim, finding.witness.as_ref(), lemmas, origin, effort)
                .map_err(|failure| refusal(failure.why()))
        }
        verdict => Err(refusal(&format!("it is {}", verdict.name()))),
    }
}
