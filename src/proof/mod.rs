//! Proofs of claims on their whole domains: a prover that may guess, and a checker that alone is trusted.

pub(crate) mod check;
mod library;
mod narrate;
mod prove;
mod typeset;

#[cfg(test)]
mod tests;

pub(crate) use library::{Candidate, Proofs, recheck};
pub(crate) use typeset::Notation;
