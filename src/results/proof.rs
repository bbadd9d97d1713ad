//! The proof of a claim on its whole domain.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Proof {
    /// The chief one, such as `induction`.
    pub(crate) method: String,
    pub(crate) steps: Vec<ProofStep>,
    /// Only the checker reads it, so a damaged one keeps nothing else from opening.
    pub(crate) certificate: serde_json::Value,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct ProofStep {
    /// How many cases or parts of an induction it stands inside.
    pub(crate) depth: usize,
    /// Markdown, with LaTeX between dollars.
    pub(crate) text: String,
}
