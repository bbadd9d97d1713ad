//! The proof of a claim on its whole domain.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Proof {
    /// The chief one, such as `induction`.
    pub method: String,
    pub steps: Vec<ProofStep>,
    /// Only the checker reads it, so a damaged one keeps nothing else from opening.
    pub certificate: serde_json::Value,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ProofStep {
    /// How many cases or parts of an induction it stands inside.
    pub depth: usize,
    /// Markdown, with LaTeX between dollars.
    pub text: String,
}
