//! Findings that a run need not work out again.

use super::Specs;
use super::shards::Split;
use language::results::{Finding, Results};
use std::collections::BTreeMap;

/// What is known without checking: from the shards of a run, or from the last run of a watch.
#[derive(Default)]
pub(crate) struct Memory {
    /// By file and line.
    pub(super) findings: BTreeMap<(String, usize), Finding>,
    pub(super) splits: Vec<Split>,
}

impl Memory {
    pub(crate) fn empty() -> &'static Self {
        static EMPTY: Memory = Memory { findings: BTreeMap::new(), splits: Vec::new() };
        &EMPTY
    }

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
            // A proof may rest on the claims of a cited file.
            let has_same_lemmas = statement.cites.iter().all(|cited| unchanged.contains(&**cited));
            has_same_lemmas
                && unchanged.contains(&*statement.file)
                && !is_at_fault(&statement.file)
                && claim.finding.strength.is_some()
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
