//! Evaluates the resolved tree: one case in, one answer out. Knows nothing of which cases are tried, or of verdicts.

mod arbitrary;
mod asymptotics;
mod binders;
mod blocks;
mod calculus;
mod call_table;
mod calls;
mod carry;
mod congruence;
mod conventions;
mod differential;
mod domains;
mod expr;
mod infinite;
mod integral;
mod machine;
mod matrices;
mod memo;
mod propositions;
mod random;
mod residuals;
mod stack;
mod variables;
mod words;

pub use conventions::Convention;
pub use machine::{Explanation, FalseLink, Machine};
