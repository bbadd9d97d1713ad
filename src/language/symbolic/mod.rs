//! Formulas as shared terms in several variables: lowering from the resolved tree, substitution, derivatives and normal
//! forms. Knows nothing of cases or of the evaluator.

mod blocks;
mod derivative;
mod factor;
mod formulas;
mod fraction;
mod lower;
mod normal;
mod polynomial;
mod rewrite;
mod term;
mod value;

pub use factor::rational_root;
pub use formulas::builtin_formula;
pub use fraction::Fraction;
pub use lower::{Lowering, Scope};
pub use polynomial::{Monomial, Polynomial};
pub use term::{Head, Term, Terms};
