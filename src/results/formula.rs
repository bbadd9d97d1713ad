//! What became of one formula of a manuscript.

use super::Finding;
use serde::{Deserialize, Serialize};

/// The most serious comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum FormulaStatus {
    Fails,
    Doubtful,
    Undecided,
    Holds,
    Definition,
    Skipped,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct FormulaResult {
    pub(crate) file: String,
    pub(crate) line: usize,
    pub(crate) end_line: usize,
    pub(crate) label: Option<String>,
    pub(crate) number: Option<String>,
    /// The statement or the section that it stands in, such as `Lemma 2`.
    pub(crate) within: Option<String>,
    pub(crate) status: FormulaStatus,
    /// False if it fails, unless a hint expects that, or if it is not what a hint expects.
    pub(crate) as_expected: bool,
    pub(crate) reason: Option<String>,
    /// Spec text which, as a hint, might settle it.
    pub(crate) hint: Option<String>,
    pub(crate) assumed: Vec<String>,
    /// Why some of its parts were not checked.
    pub(crate) unread: Vec<String>,
    /// The names of its `links`.
    pub(crate) claims: Vec<String>,
    pub(crate) links: Vec<LinkResult>,
}

/// One relation between two sides, in the reading that is reported.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct LinkResult {
    pub(crate) name: String,
    pub(crate) status: FormulaStatus,
    /// In standard LaTeX.
    pub(crate) printed: String,
    /// The proposition that was checked, and the whole spec that it stands in.
    pub(crate) proposition: String,
    pub(crate) spec: String,
    #[serde(flatten)]
    pub(crate) finding: Finding,
    /// The best first.
    pub(crate) corrections: Vec<Correction>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Correction {
    /// The proposition that holds.
    pub(crate) proposition: String,
    /// `None` if the part that changes is not written out in the manuscript, as when a macro or dots stand for it.
    pub(crate) edit: Option<LatexEdit>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct LatexEdit {
    pub(crate) file: String,
    pub(crate) line: usize,
    /// The bytes that are replaced, in the file's text as UTF-8.
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) replacement: String,
    /// The lines that they lie on, before and after.
    pub(crate) original: String,
    pub(crate) text: String,
}

impl FormulaStatus {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Fails => "fails",
            Self::Doubtful => "doubtful",
            Self::Undecided => "undecided",
            Self::Holds => "holds",
            Self::Definition => "definition",
            Self::Skipped => "skipped",
        }
    }
}

impl FormulaResult {
    /// The links that give it its status.
    pub(crate) fn deciding_links(&self) -> impl Iterator<Item = &LinkResult> {
        self.links.iter().filter(|link| link.status == self.status)
    }
}
