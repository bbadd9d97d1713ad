//! Chooses the cases of a claim, and turns their outcomes into a verdict. Nothing else makes one.

mod axis;
mod budget;
mod evidence;
mod explore;
mod further;
mod generic;
mod hunt;
mod identity;
mod needs;
mod plan;
mod random;
mod ranges;
mod rationals;
mod runner;
mod scatter;
mod shells;
mod shrink;
mod solve;
mod solving;
mod sweep;
mod totality;
mod value;
mod variety;
mod verdict;
mod witness;

#[cfg(test)]
mod tests;

pub use budget::{Budget, MILLION, Settings};
pub use evidence::{Case, Evidence, Outcome, Point};
pub use explore::{Explorer, share_of_sweep};
pub use generic::generic_cases;
pub use hunt::{estimate, simplest};
pub use plan::Plan;
pub use random::Sampler;
pub use runner::{Leaf, Runner};
pub use shells::Shells;
pub use sweep::Chunk;
pub use value::{read_back, value_of};
pub use verdict::{check, is_verified, reconsider};
