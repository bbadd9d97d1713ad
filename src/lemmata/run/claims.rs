//! Checks the claims of loaded specs, in parallel, and puts the results in the order of the files.

use super::shards::{Shard, Share, Split, Stored};
use super::{Memory, Specs, proofs};
use engine::insight;
use engine::proof::Proofs;
use engine::search::{self, Settings};
use language::results::{FORMAT, Finding, Problem, Results};
use language::source::{Diagnostic, Span, nearest};
use language::spec::{Claim, Unit};
use language::syntax::ast::Verdict;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Is told how many claims there are, and then of each one that is done.
pub(crate) trait Progress: Sync {
    fn start(&self, _claims: usize) {}
    fn advance(&self) {}
    /// Comes before `advance`, for each claim that got a verdict.
    fn found(&self, _: &Claim, _: &Finding) {}
}

pub(crate) struct Job<'a> {
    pub(crate) specs: &'a Specs,
    pub(crate) settings: Settings,
    pub(crate) quick: bool,
    /// The name or the line of the only claims to check.
    pub(crate) only: Option<&'a str>,
    pub(crate) share: Option<Share>,
    pub(crate) memory: &'a Memory,
}

pub(super) enum Checked {
    Done(Box<Finding>),
    Faulty(Diagnostic),
    Split(Split),
    /// Another shard's, or left out because the run was cancelled.
    Elsewhere,
}

impl<'a> Job<'a> {
    /// For all the claims, with all the advice.
    pub(crate) fn new(specs: &'a Specs, settings: Settings) -> Self {
        Self { specs, settings, quick: false, only: None, share: None, memory: Memory::empty() }
    }

    pub(super) fn line(&self, span: Span) -> usize {
        self.specs.library.sources.position(span).0
    }

    pub(super) fn is_chosen(&self, name: Option<&str>, span: Span) -> bool {
        self.only.is_none_or(|only| name == Some(only) || only.parse() == Ok(self.line(span)))
    }

    pub(crate) fn run(&self, progress: &impl Progress) -> Stored {
        let library = &self.specs.library;
        let units: Vec<Unit> = self.specs.modules.par_iter().map(|module| Unit::new(library, *module)).collect();
        let claims = units.iter().flat_map(|unit| unit.claims().map(move |claim| (unit, claim)));
        let claims: Vec<_> = claims.filter(|(_, claim)| self.is_chosen(claim.name.as_deref(), claim.span)).collect();
        progress.start(claims.len());
        let proofs = proofs::of_units(&units, self.settings.effort);
        let check = |number: usize, (unit, claim): (&Unit, &Claim)| {
            let checked = catch_unwind(AssertUnwindSafe(|| self.check(number, claim, unit, &units, &proofs)));
            if let Ok(Checked::Done(finding)) = &checked
                && !self.settings.is_cancelled()
            {
                progress.found(claim, finding);
            }
            progress.advance();
            (claim.span, checked.unwrap_or_else(|panic| Checked::Faulty(internal_fault(claim, &*panic))))
        };
        let mut checked: BTreeMap<Span, Checked> =
            in_turns(&claims).par_bridge().map(|number| check(number, claims[number])).collect();

        let faults =
            checked.values().filter_map(|each| if let Checked::Faulty(fault) = each { Some(fault) } else { None });
        let (mut errors, mut warnings) = (self.specs.errors.clone(), self.specs.warnings.clone());
        for diagnostic in units.iter().flat_map(|unit| &unit.diagnostics).chain(faults) {
            (if diagnostic.is_error() { &mut errors } else { &mut warnings })
                .push(Problem::new(diagnostic, &library.sources));
        }
        let of_findings = claims.iter().flat_map(|(_, claim)| match checked.get(&claim.span) {
            Some(Checked::Done(finding)) => {
                [outgrown_expectation(claim, finding), tested_indeterminate(claim, finding)]
            }
            _ => [None, None],
        });
        warnings.extend(of_findings.flatten().map(|warning| Problem::new(&warning, &library.sources)));
        let (works, faults_in_works) = self.specs.works();
        errors.extend(faults_in_works);
        errors.extend((claims.is_empty() && errors.is_empty()).then(|| self.nothing_to_check(&units)));
        let statements = units.iter().filter_map(|unit| self.statement(unit, &mut checked)).collect();
        let splits =
            checked.into_values().filter_map(|each| if let Checked::Split(split) = each { Some(split) } else { None });
        let shard = self.share.map(|share| Shard { share, splits: splits.collect() });
        let run = self.description(works);
        let mut results = Results { format: FORMAT, statements, formulas: Vec::new(), errors, warnings, run };
        results.sort_problems();
        Stored { results, shard }
    }

    fn check(&self, number: usize, claim: &Claim, unit: &Unit, units: &[Unit], proofs: &Proofs) -> Checked {
        let (file, line, settings) = (unit.file().to_owned(), self.line(claim.span), &self.settings.starting_now());
        if settings.is_cancelled() {
            return Checked::Elsewhere;
        }
        if let Some(share) = self.share {
            if let Some(chunks) = search::share_of_sweep(claim, settings, |chunk| share.has(number + chunk)) {
                return Checked::Split(Split { file, line, chunks });
            }
            if !share.has(number) {
                return Checked::Elsewhere;
            }
        }
        let stored =
            self.memory.splits.iter().find(|split| split.file == file && split.line == line).map(|split| &split.chunks);
        if let Some(finding) = self.memory.findings.get(&(file, line)) {
            return Checked::Done(Box::new(finding.clone()));
        }
        match search::check(claim, settings, &self.specs.library.sources, stored) {
            Ok((mut finding, mut evidence)) => {
                if !self.quick {
                    let (found, sources) = ((&mut finding, &mut evidence), &self.specs.library.sources);
                    if let Err(fault) = proofs::settle(proofs, claim, found, settings, sources) {
                        return Checked::Faulty(fault);
                    }
                    insight::enrich(&mut finding, evidence, claim, unit, units, settings);
                }
                Checked::Done(Box::new(finding))
            }
            Err(fault) => Checked::Faulty(fault),
        }
    }

    fn nothing_to_check(&self, units: &[Unit]) -> Problem {
        let Some(only) = self.only else {
            return Problem::of_call(
                "there is no claim to check\na spec is a `.thm` file with a line such as `claim 2^n > n for n in 0..`",
            );
        };
        let meant = nearest(only, units.iter().flat_map(Unit::claims).filter_map(|claim| claim.name.as_deref()));
        let hint = meant.map_or("`--claim` takes a claim's name, or the line that it starts on".into(), |name| {
            format!("did you mean `{name}`?")
        });
        Problem::of_call(format!("there is no claim `{only}`\n{hint}"))
    }
}

/// The numbers of the claims, taking one from each file in turn. Neighbours share their lemmas, so threads that took
/// them together would wait for each other's proofs.
fn in_turns(claims: &[(&Unit, &Claim)]) -> impl Iterator<Item = usize> + use<> {
    let files = claims.chunk_by(|a, b| std::ptr::eq(a.0, b.0));
    let mut turns: Vec<(usize, usize)> = files.flat_map(|file| 0..file.len()).zip(0..).collect();
    turns.sort_unstable();
    turns.into_iter().map(|(_, number)| number)
}

fn tested_indeterminate(claim: &Claim, finding: &Finding) -> Option<Diagnostic> {
    (finding.verdict == Verdict::Verified && finding.coverage.tested_indeterminate).then(|| {
        let cause =
            "this claim tests a `Formal` parameter, so it was shown for an indeterminate and not for its values";
        Diagnostic::warning(claim.span, cause).hint("to test each value, declare the parameter in `Real` or `Complex`")
    })
}

fn outgrown_expectation(claim: &Claim, finding: &Finding) -> Option<Diagnostic> {
    (claim.expected == Verdict::Inconclusive && finding.verdict != Verdict::Inconclusive).then(|| {
        let cause = format!("this claim is expected to be inconclusive, but it is {}", finding.verdict.name());
        Diagnostic::warning(claim.span, cause).hint("remove its `expect`, or write the verdict that it now has")
    })
}

fn internal_fault(claim: &Claim, panic: &(dyn std::any::Any + Send)) -> Diagnostic {
    let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    Diagnostic::error(claim.span, format!("Lemmata failed on this claim: {}", message.unwrap_or("no cause is known")))
        .hint("this is a fault in Lemmata, and says nothing about the claim; please report it")
}
