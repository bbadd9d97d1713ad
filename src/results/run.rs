//! A whole run.

use super::{ClaimResult, FormulaResult, Problem, StatementResult, Work};
use crate::source::Snapshot;
use serde::{Deserialize, Serialize};

pub(crate) const FORMAT: u32 = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Results {
    pub(crate) format: u32,
    /// In the order of their paths, with runs of digits compared as numbers.
    pub(crate) statements: Vec<StatementResult>,
    /// Those of manuscripts, in the order of the text.
    #[serde(default)]
    pub(crate) formulas: Vec<FormulaResult>,
    pub(crate) errors: Vec<Problem>,
    pub(crate) warnings: Vec<Problem>,
    pub(crate) run: Run,
}

impl Results {
    /// The results of a call that is itself at fault.
    pub(crate) fn of_error(error: Problem) -> Self {
        let run = Run { version: env!("CARGO_PKG_VERSION").into(), ..Run::default() };
        let (statements, formulas, warnings) = Default::default();
        Self { format: FORMAT, statements, formulas, errors: vec![error], warnings, run }
    }

    /// A fault in a shared file is found once for each file that uses it.
    pub(crate) fn sort_problems(&mut self) {
        for problems in [&mut self.errors, &mut self.warnings] {
            problems.sort();
            problems.dedup();
        }
    }

    pub(crate) fn claims(&self) -> impl Iterator<Item = (&StatementResult, &ClaimResult)> {
        self.statements.iter().flat_map(|statement| statement.claims.iter().map(move |claim| (statement, claim)))
    }
}

/// What was checked, and how.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Run {
    /// The release of Lemmata.
    pub(crate) version: String,
    pub(crate) seed: u64,
    pub(crate) effort: u64,
    pub(crate) quick: bool,
    /// The folder that holds all the specs, whose `README.md` introduces the report. Empty for the current one.
    pub(crate) root: String,
    /// Every spec that was found, those with only definitions included.
    pub(crate) specs: Vec<String>,
    #[serde(default)]
    pub(crate) works: Vec<Work>,
    /// The specs, what they use, and the `README.md` of `root` and of each folder below it that has a spec.
    pub(crate) files: Snapshot,
}
