//! Puts the findings of a run in the form in which they are stored.

use super::claims::{Checked, Job};
use super::{Specs, replay};
use language::results::{Cause, ClaimResult, Finding, Run, StatementResult, Work};
use language::source::Span;
use language::spec::{Claim, Entry, Unit};
use language::syntax::ast::Verdict;
use std::collections::BTreeMap;

const HAS_AN_ERROR: &str = "it was not checked, because of an error in it or in what it relies on";

impl Job<'_> {
    pub(super) fn description(&self, works: Vec<Work>) -> Run {
        let Specs { library, modules, root, is_whole, .. } = self.specs;
        Run {
            version: env!("CARGO_PKG_VERSION").into(),
            seed: self.settings.seed,
            effort: self.settings.effort,
            quick: self.quick,
            whole: *is_whole && self.only.is_none(),
            root: root.clone(),
            specs: modules.iter().map(|module| library.name(*module).to_owned()).collect(),
            works,
            files: library.files.snapshot().clone(),
            passages: Vec::new(),
        }
    }

    /// `None` for a file of definitions. Takes its claims' findings out of `checked`.
    pub(super) fn statement(&self, unit: &Unit, checked: &mut BTreeMap<Span, Checked>) -> Option<StatementResult> {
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
