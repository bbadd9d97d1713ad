//! A spec file and its claims.

use super::{Cause, Finding};
use crate::syntax::ast::Verdict;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StatementResult {
    pub file: String,
    pub kind: Option<String>,
    pub number: Option<String>,
    pub title: Option<String>,
    pub source: Option<String>,
    /// The worst among the claims above `proof`: the source's own, if it has any there. `None` if there are none.
    pub verdict: Option<Verdict>,
    pub cites: Vec<String>,
    pub errata: Vec<String>,
    /// A claim that an error kept from being checked is here as inconclusive.
    pub claims: Vec<ClaimResult>,
}

impl StatementResult {
    /// Whether it is verified, and each claim that counts for its verdict is proved.
    pub fn is_proved(&self) -> bool {
        let stated = || self.claims.iter().filter(|claim| !claim.in_proof);
        let is_aside = |claim: &ClaimResult| claim.ours && stated().any(|other| !other.ours);
        self.verdict == Some(Verdict::Verified) && stated().all(|claim| is_aside(claim) || claim.finding.is_proved())
    }

    /// `Theorem 1`, `Conjecture`, or the file's name if it has no header.
    pub fn label(&self) -> String {
        let Some(kind) = &self.kind else { return self.file.rsplit('/').next().unwrap_or_default().into() };
        let capital = kind.chars().take(1).flat_map(char::to_uppercase).chain(kind.chars().skip(1));
        self.number.iter().fold(capital.collect(), |label, number| format!("{label} {number}"))
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ClaimResult {
    pub name: Option<String>,
    pub source: Option<String>,
    /// Where its item starts, which tells it from the file's other claims.
    pub line: usize,
    /// On one line, as `lemmata check` takes it.
    pub text: String,
    /// How `text` begins: the claim without its clauses.
    #[serde(default)]
    pub proposition: String,
    pub in_proof: bool,
    pub corrects: Option<String>,
    /// Whether the source does not make this claim.
    #[serde(default)]
    pub ours: bool,
    #[serde(default)]
    pub shows: Option<Cause>,
    pub expected: Verdict,
    #[serde(flatten)]
    pub finding: Finding,
    /// A shell command that checks it again: at its witness, if it has one.
    pub replay: String,
}

impl ClaimResult {
    pub fn label(&self) -> String {
        self.name.clone().unwrap_or_else(|| format!("line {}", self.line))
    }
}
