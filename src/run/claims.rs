//! Checks the claims of loaded specs, in parallel, and puts the results in the order of the files.

use super::shards::{Shard, Share, Split, Stored};
use super::{Specs, replay};
use crate::insight;
use crate::results::{Cause, ClaimResult, FORMAT, Finding, Problem, Results, Run, StatementResult, Work};
use crate::search::{self, Settings};
use crate::source::{Diagnostic, Span};
use crate::spec::{Claim, Entry, Unit, nearest};
use crate::syntax::ast::Verdict;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Is told how many claims there are, and then of each one that is done.
pub(crate) trait Progress: Sync {
    fn start(&self, claims: usize);
    fn advance(&self);
}

/// What is known without checking: from the shards of a run, or from the last run of a watch.
#[derive(Default)]
pub(crate) struct Memory {
    /// By file and line.
    pub(super) findings: BTreeMap<(String, usize), Finding>,
    pub(super) splits: Vec<Split>,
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

enum Checked {
    Done(Box<Finding>),
    Faulty(Diagnostic),
    Split(Split),
    /// Another shard's.
    Elsewhere,
}

impl Memory {
    /// The findings of an earlier run that no change to a file can have touched.
    pub(crate) fn unaffected(earlier: &Results, specs: &Specs) -> Self {
        let library = &specs.library;
        let is_same = |module| {
            earlier.run.files.text(library.name(module)) == library.files.snapshot().text(library.name(module))
        };
        let unchanged = specs.modules.iter().filter(|module| library.closure(**module).into_iter().all(is_same));
        let unchanged: std::collections::BTreeSet<&str> = unchanged.map(|module| library.name(*module)).collect();
        let is_at_fault = |file: &str| earlier.errors.iter().any(|error| error.file.as_deref() == Some(file));
        let kept = earlier.claims().filter(|(statement, claim)| {
            unchanged.contains(&*statement.file) && !is_at_fault(&statement.file) && claim.finding.strength.is_some()
        });
        Self {
            findings: kept
                .map(|(statement, claim)| ((statement.file.clone(), claim.line), claim.finding.clone()))
                .collect(),
            splits: Vec::new(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.findings.len()
    }
}

impl Job<'_> {
    fn line(&self, span: Span) -> usize {
        self.specs.library.sources.position(span).0
    }

    fn is_chosen(&self, name: Option<&str>, span: Span) -> bool {
        self.only.is_none_or(|only| name == Some(only) || only.parse() == Ok(self.line(span)))
    }

    pub(crate) fn run(&self, progress: &impl Progress) -> Stored {
        let library = &self.specs.library;
        let units: Vec<Unit> = self.specs.modules.par_iter().map(|module| Unit::new(library, *module)).collect();
        let claims = units.iter().flat_map(|unit| unit.claims().map(move |claim| (unit, claim)));
        let claims: Vec<_> = claims.filter(|(_, claim)| self.is_chosen(claim.name.as_deref(), claim.span)).collect();
        progress.start(claims.len());
        let check = |(number, &(unit, claim)): (usize, &(&Unit, &Claim))| {
            let checked = catch_unwind(AssertUnwindSafe(|| self.check(number, claim, unit, &units)));
            progress.advance();
            (claim.span, checked.unwrap_or_else(|panic| Checked::Faulty(internal_fault(claim, &*panic))))
        };
        let mut checked: BTreeMap<Span, Checked> = claims.iter().enumerate().par_bridge().map(check).collect();

        let faults =
            checked.values().filter_map(|each| if let Checked::Faulty(fault) = each { Some(fault) } else { None });
        let (mut errors, mut warnings) = (self.specs.errors.clone(), self.specs.warnings.clone());
        for diagnostic in units.iter().flat_map(|unit| &unit.diagnostics).chain(faults) {
            (if diagnostic.is_error() { &mut errors } else { &mut warnings })
                .push(Problem::new(diagnostic, &library.sources));
        }
        let outgrown = claims.iter().filter_map(|(_, claim)| match checked.get(&claim.span) {
            Some(Checked::Done(finding)) => outgrown_expectation(claim, finding),
            _ => None,
        });
        warnings.extend(outgrown.map(|warning| Problem::new(&warning, &library.sources)));
        let (works, faults_in_works) = self.specs.works();
        errors.extend(faults_in_works);
        errors.extend((claims.is_empty() && errors.is_empty()).then(|| self.nothing_to_check(&units)));
        let statements = units.iter().filter_map(|unit| self.statement(unit, &mut checked)).collect();
        let splits =
            checked.into_values().filter_map(|each| if let Checked::Split(split) = each { Some(split) } else { None });
        let shard = self.share.map(|share| Shard { share, splits: splits.collect() });
        let mut results = Results { format: FORMAT, statements, errors, warnings, run: self.description(works) };
        results.sort_problems();
        Stored { results, shard }
    }

    fn description(&self, works: Vec<Work>) -> Run {
        let Specs { library, modules, root, .. } = self.specs;
        Run {
            version: env!("CARGO_PKG_VERSION").into(),
            seed: self.settings.seed,
            effort: self.settings.effort,
            quick: self.quick,
            root: root.clone(),
            specs: modules.iter().map(|module| library.name(*module).to_owned()).collect(),
            works,
            files: library.files.snapshot().clone(),
        }
    }

    fn check(&self, number: usize, claim: &Claim, unit: &Unit, units: &[Unit]) -> Checked {
        let (file, line, settings) = (unit.file().to_owned(), self.line(claim.span), &self.settings.starting_now());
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
            Ok((mut finding, evidence)) => {
                if !self.quick {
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

    /// `None` for a file of definitions. Takes its claims' findings out of `checked`.
    fn statement(&self, unit: &Unit, checked: &mut BTreeMap<Span, Checked>) -> Option<StatementResult> {
        let (mut claims, mut errata, mut in_proof, mut is_partial) = (Vec::new(), Vec::new(), false, false);
        for entry in &unit.entries {
            let result = match entry {
                Entry::Claim(claim) => match checked.remove(&claim.span) {
                    Some(Checked::Done(finding)) => Some(self.result(claim, *finding, unit)),
                    Some(Checked::Faulty(_)) => Some(self.result(claim, Finding::unchecked(HAS_AN_ERROR), unit)),
                    other => other.and_then(|split| checked.insert(claim.span, split)).and(None),
                },
                Entry::Unchecked { name, span } => {
                    self.is_chosen(name.as_deref(), *span).then(|| self.unchecked(name.as_deref(), *span, unit))
                }
                Entry::Proof => {
                    in_proof = true;
                    continue;
                }
                Entry::Erratum(text) => {
                    errata.push(text.clone());
                    continue;
                }
                Entry::Prose(_) => continue,
            };
            is_partial |= result.is_none() && !in_proof;
            claims.extend(result.map(|result| ClaimResult { in_proof, ..result }));
        }
        // Where some claims were left out, the others can show the statement false but not true.
        let stated = claims.iter().filter(|claim| !claim.in_proof);
        let worst = stated.map(|claim| (claim.ours, claim.finding.verdict)).min();
        let worst = worst.map(|(ours, worst)| if ours && is_partial { Verdict::Inconclusive } else { worst });
        let verdict = worst.map(|worst| if is_partial { worst.min(Verdict::Inconclusive) } else { worst });
        let is_statement = !claims.is_empty()
            || self.only.is_none() && self.share.is_none() && (unit.kind.is_some() || !errata.is_empty());
        is_statement.then(|| StatementResult {
            file: unit.file().into(),
            kind: unit.kind.map(String::from),
            number: unit.number.clone(),
            title: unit.title.clone(),
            source: unit.source.clone(),
            verdict,
            cites: unit.cites().to_vec(),
            errata,
            claims,
        })
    }

    fn result(&self, claim: &Claim, finding: Finding, unit: &Unit) -> ClaimResult {
        let line = self.line(claim.span);
        let attribution = unit.library.attribution(unit.module, claim.span);
        let shown = attribution.and_then(|all| unit.library.erratum(unit.module, &all.shows.as_ref()?.text));
        let selector = claim.name.as_ref().map_or(line.to_string(), ToString::to_string);
        ClaimResult {
            name: claim.name.as_ref().map(ToString::to_string),
            source: claim.source.clone(),
            line,
            text: claim.text.clone(),
            proposition: claim.text[..claim.proposition_length].into(),
            in_proof: false,
            corrects: claim.corrects.as_ref().map(ToString::to_string),
            ours: attribution.is_some_and(|attribution| attribution.is_ours),
            shows: shown.map(|it| Cause { file: it.file.into(), name: it.name.text.to_string(), text: it.text.into() }),
            expected: claim.expected,
            replay: replay::command(claim, &selector, &finding, unit, self.specs.typed_with.as_deref(), &self.settings),
            finding,
        }
    }

    fn unchecked(&self, name: Option<&str>, span: Span, unit: &Unit) -> ClaimResult {
        let written = self.specs.library.sources.text(span).unwrap_or_default();
        ClaimResult {
            name: name.map(String::from),
            source: None,
            line: self.line(span),
            text: written.trim_start_matches("claim").split_whitespace().collect::<Vec<_>>().join(" "),
            proposition: String::new(),
            in_proof: false,
            corrects: None,
            ours: unit.library.attribution(unit.module, span).is_some_and(|attribution| attribution.is_ours),
            shows: None,
            expected: Verdict::Verified,
            finding: Finding::unchecked(HAS_AN_ERROR),
            replay: replay::of_file(unit.file()),
        }
    }
}

const HAS_AN_ERROR: &str = "it was not checked, because of an error in it or in what it relies on";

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
