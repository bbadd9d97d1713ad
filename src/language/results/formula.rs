//! What became of one formula of a manuscript.

use super::{Decision, Finding, Review};
use serde::{Deserialize, Serialize};

/// The most serious comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FormulaStatus {
    Fails,
    Doubtful,
    Undecided,
    /// Some of its links hold, and the others were not decided.
    Partial,
    Holds,
    Definition,
    Skipped,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FormulaResult {
    pub file: String,
    pub line: usize,
    pub end_line: usize,
    pub label: Option<String>,
    pub number: Option<String>,
    /// The statement or the section that it stands in, such as `Lemma 2`.
    pub within: Option<String>,
    /// The whole formula in standard LaTeX.
    #[serde(default)]
    pub printed: String,
    /// The same with the repairs of its links made, if it was read again so and held.
    #[serde(default)]
    pub corrected: Option<String>,
    /// Its name in a review file, which follows from its source text and not from its place.
    #[serde(default)]
    pub key: String,
    #[serde(default)]
    pub review: Option<Review>,
    pub status: FormulaStatus,
    /// False if it fails, unless a hint expects that, or if it is not what a hint expects.
    pub as_expected: bool,
    pub reason: Option<String>,
    /// Spec text which, as a hint, might settle it.
    pub hint: Option<String>,
    pub assumed: Vec<String>,
    /// What each symbol other than a plain variable was taken to mean.
    #[serde(default)]
    pub meanings: Vec<SymbolMeaning>,
    /// The symbols for want of whose meaning some link was not decided.
    #[serde(default)]
    pub unknown: Vec<UnknownSymbol>,
    /// Why some of its parts were not checked.
    pub unread: Vec<String>,
    /// The names of its `links`.
    pub claims: Vec<String>,
    pub links: Vec<LinkResult>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct SymbolMeaning {
    /// In standard LaTeX.
    pub symbol: String,
    /// A phrase such as `the Fibonacci number`, or `as defined`.
    pub meaning: String,
    /// Where the manuscript or a hint gives the meaning, if one does.
    pub file: Option<String>,
    pub line: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct UnknownSymbol {
    /// In standard LaTeX.
    pub symbol: String,
    /// A hint whose `…` is to be filled in.
    pub hint: String,
}

/// One relation between two sides, in the reading that is reported.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LinkResult {
    pub name: String,
    pub status: FormulaStatus,
    /// In standard LaTeX.
    pub printed: String,
    /// The proposition that was checked, and the whole spec that it stands in.
    pub proposition: String,
    pub spec: String,
    #[serde(flatten)]
    pub finding: Finding,
    /// The best first.
    pub corrections: Vec<Correction>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Correction {
    /// The proposition that holds.
    pub proposition: String,
    /// `None` if the part that changes is not written out in the manuscript, as when a macro or dots stand for it.
    pub edit: Option<LatexEdit>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LatexEdit {
    pub file: String,
    pub line: usize,
    /// The bytes that are replaced, in the file's text as UTF-8.
    pub start: usize,
    pub end: usize,
    pub replacement: String,
    /// The lines that they lie on, before and after.
    pub original: String,
    pub text: String,
}

impl FormulaStatus {
    pub fn name(self) -> &'static str {
        match self {
            Self::Fails => "fails",
            Self::Doubtful => "doubtful",
            Self::Undecided => "undecided",
            Self::Partial => "partial",
            Self::Holds => "holds",
            Self::Definition => "definition",
            Self::Skipped => "skipped",
        }
    }
}

impl FormulaResult {
    /// The formula as it is printed. Results of release 0.2.0 have only the links that were checked.
    pub fn latex(&self) -> String {
        match &*self.printed {
            "" => self.links.iter().map(|link| &*link.printed).collect::<Vec<_>>().join(r" \\ "),
            printed => printed.into(),
        }
    }

    pub fn decision(&self) -> Option<Decision> {
        self.review.as_ref().map(|review| review.decision)
    }

    /// Whether it fails or is doubtful, and has not been dismissed.
    pub fn is_open_finding(&self) -> bool {
        self.status <= FormulaStatus::Doubtful && self.decision() != Some(Decision::Dismissed)
    }

    /// Whether it is for the author's errata, which a formula that is merely doubtful never reaches.
    pub fn is_erratum(&self) -> bool {
        self.decision().map_or(self.status == FormulaStatus::Fails, |decision| decision == Decision::Confirmed)
    }

    /// The links that give it its status.
    pub fn deciding_links(&self) -> impl Iterator<Item = &LinkResult> {
        self.links.iter().filter(|link| link.status == self.status || self.status == FormulaStatus::Partial)
    }
}
