//! The results of a run: the JSON format, from which every report is made. `docs/json.md` describes it.

use crate::search::finding::Finding;
use crate::source::{Diagnostic, Snapshot, Sources};
use crate::syntax::ast::Verdict;
use serde::{Deserialize, Serialize};

pub(crate) const FORMAT: u32 = 1;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Results {
    pub(crate) format: u32,
    /// In the order of their paths, with runs of digits compared as numbers.
    pub(crate) statements: Vec<StatementResult>,
    pub(crate) errors: Vec<Problem>,
    pub(crate) warnings: Vec<Problem>,
    pub(crate) run: Run,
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
    /// The specs, what they use, and the `README.md` of `root` and of each folder below it that has a spec.
    pub(crate) files: Snapshot,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct StatementResult {
    pub(crate) file: String,
    pub(crate) kind: Option<String>,
    pub(crate) number: Option<String>,
    pub(crate) title: Option<String>,
    pub(crate) source: Option<String>,
    /// The worst among the claims above `proof`. `None` if there are none.
    pub(crate) verdict: Option<Verdict>,
    pub(crate) cites: Vec<String>,
    pub(crate) errata: Vec<String>,
    /// A claim that an error kept from being checked is here as inconclusive.
    pub(crate) claims: Vec<ClaimResult>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct ClaimResult {
    pub(crate) name: Option<String>,
    pub(crate) source: Option<String>,
    /// Where its item starts, which tells it from the file's other claims.
    pub(crate) line: usize,
    /// On one line, as `lemmata check` takes it.
    pub(crate) text: String,
    /// How `text` begins: the claim without its clauses.
    #[serde(default)]
    pub(crate) proposition: String,
    pub(crate) in_proof: bool,
    pub(crate) corrects: Option<String>,
    pub(crate) expected: Verdict,
    #[serde(flatten)]
    pub(crate) finding: Finding,
    /// A shell command that checks it again: at its witness, if it has one.
    pub(crate) replay: String,
}

/// An error or a warning. One in the call itself has no place.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Problem {
    pub(crate) file: Option<String>,
    pub(crate) line: Option<usize>,
    pub(crate) column: Option<usize>,
    /// The cause and, on a second line, what to write instead.
    pub(crate) message: String,
    pub(crate) excerpt: Option<Excerpt>,
}

/// The source line, cut if it is long, and the bytes of it that are at fault.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Excerpt {
    pub(crate) text: String,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Problem {
    pub(crate) fn of_call(message: impl Into<String>) -> Self {
        Self { message: message.into(), ..Self::default() }
    }

    pub(crate) fn new(diagnostic: &Diagnostic, sources: &Sources) -> Self {
        /// Characters of a long line that are kept on each side of the fault's start.
        const CONTEXT: usize = 120;
        let (line, column) = sources.position(diagnostic.span);
        let skipped = (column - 1).saturating_sub(CONTEXT);
        let text: String = sources.line(diagnostic.span).chars().skip(skipped).take(2 * CONTEXT).collect();
        let start = text.char_indices().nth(column - 1 - skipped).map_or(text.len(), |(at, _)| at);
        let end = text.len().min(start + diagnostic.span.range().len());
        Self {
            file: Some(sources.file(diagnostic.span.file).name.clone()),
            line: Some(line),
            column: Some(column),
            message: diagnostic.hint.iter().fold(diagnostic.cause.clone(), |cause, hint| format!("{cause}\n{hint}")),
            excerpt: Some(Excerpt { text, start, end }),
        }
    }

    /// `file:line:column`, as far as they are known.
    pub(crate) fn place(&self) -> String {
        let numbers = [self.line, self.column].into_iter().flatten().map(|number| number.to_string());
        self.file.iter().cloned().chain(numbers).collect::<Vec<_>>().join(":")
    }
}

impl Results {
    /// The results of a call that is itself at fault.
    pub(crate) fn of_error(error: Problem) -> Self {
        let run = Run { version: env!("CARGO_PKG_VERSION").into(), ..Run::default() };
        Self { format: FORMAT, statements: Vec::new(), errors: vec![error], warnings: Vec::new(), run }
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

impl StatementResult {
    /// `Theorem 1`, `Conjecture`, or the file's name if it has no header.
    pub(crate) fn label(&self) -> String {
        let Some(kind) = &self.kind else { return self.file.rsplit('/').next().unwrap_or_default().into() };
        let capital = kind.chars().take(1).flat_map(char::to_uppercase).chain(kind.chars().skip(1));
        self.number.iter().fold(capital.collect(), |label, number| format!("{label} {number}"))
    }
}

impl ClaimResult {
    pub(crate) fn label(&self) -> String {
        self.name.clone().unwrap_or_else(|| format!("line {}", self.line))
    }
}
