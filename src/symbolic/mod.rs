//! Formulas as shared terms in several variables: lowering from the resolved tree, substitution, derivatives and normal
//! forms. Knows nothing of cases or of the evaluator.

mod blocks;
mod derivative;
mod factor;
mod fraction;
mod lower;
mod normal;
mod polynomial;
mod rewrite;
mod term;
mod value;

#[cfg(test)]
mod tests;

pub(crate) use factor::rational_root;
pub(crate) use fraction::Fraction;
pub(crate) use lower::{Lowering, Scope};
pub(crate) use polynomial::{Monomial, Polynomial};
pub(crate) use term::{Head, Term, Terms};
