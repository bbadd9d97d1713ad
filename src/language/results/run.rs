//! A whole run.

use super::{ClaimResult, FormulaResult, Passage, Problem, StatementResult, Work};
use crate::source::Snapshot;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

pub const FORMAT: u32 = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Results {
    pub format: u32,
    /// In the order of their paths, with runs of digits compared as numbers.
    pub statements: Vec<StatementResult>,
    /// Those of manuscripts, in the order of the text.
    #[serde(default)]
    pub formulas: Vec<FormulaResult>,
    pub errors: Vec<Problem>,
    pub warnings: Vec<Problem>,
    pub run: Run,
}

impl Results {
    /// The results of a call that is itself at fault.
    pub fn of_error(error: Problem) -> Self {
        let run = Run { version: env!("CARGO_PKG_VERSION").into(), ..Run::default() };
        let (statements, formulas, warnings) = Default::default();
        Self { format: FORMAT, statements, formulas, errors: vec![error], warnings, run }
    }

    /// A fault in a shared file is found once for each file that uses it.
    pub fn sort_problems(&mut self) {
        for problems in [&mut self.errors, &mut self.warnings] {
            problems.sort();
            problems.dedup();
        }
    }

    /// Whether each file has at least as many claims and formulas here as in `other`.
    pub fn covers(&self, other: &Self) -> bool {
        let counts = |results: &Self| {
            let mut counts = BTreeMap::<String, usize>::new();
            let claims = results.claims().map(|(statement, _)| &statement.file);
            for file in claims.chain(results.formulas.iter().map(|formula| &formula.file)) {
                *counts.entry(file.clone()).or_default() += 1;
            }
            counts
        };
        let own = counts(self);
        counts(other).iter().all(|(file, count)| own.get(file) >= Some(count))
    }

    pub fn claims(&self) -> impl Iterator<Item = (&StatementResult, &ClaimResult)> {
        self.statements.iter().flat_map(|statement| statement.claims.iter().map(move |claim| (statement, claim)))
    }
}

/// What was checked, and how.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Run {
    /// The release of Lemmata.
    pub version: String,
    pub seed: u64,
    pub effort: u64,
    pub quick: bool,
    /// Whether the run was of all of `theorems/`, so that its report may replace any other.
    #[serde(default)]
    pub whole: bool,
    /// The folder that holds all the specs, whose `README.md` introduces the report. Empty for the current one.
    pub root: String,
    /// Every spec that was found, those with only definitions included.
    pub specs: Vec<String>,
    #[serde(default)]
    pub works: Vec<Work>,
    /// The specs, what they use, and the `README.md` of `root` and of each folder below it that has a spec.
    pub files: Snapshot,
    /// The text of the manuscripts.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub passages: Vec<Passage>,
}
