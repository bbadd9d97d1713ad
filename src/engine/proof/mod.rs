//! Proofs of claims on their whole domains: a prover that may guess, and a checker that alone is trusted.

mod abbreviations;
mod library;
mod narrate;
mod prove;
mod typeset;

#[cfg(test)]
mod tests;

pub use library::{Candidate, Proofs, recheck};
pub use prove::{combination, sum_of_squares};
pub use typeset::Notation;
