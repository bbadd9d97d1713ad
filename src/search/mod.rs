//! Chooses the cases of a claim, and turns their outcomes into a verdict. Nothing else makes one.

mod axis;
mod budget;
mod evidence;
mod explore;
mod further;
mod hunt;
mod identity;
mod needs;
mod plan;
mod random;
mod ranges;
mod rationals;
mod runner;
mod shells;
mod shrink;
mod sweep;
mod value;
mod variety;
mod verdict;
mod witness;

#[cfg(test)]
mod tests;

pub(crate) use budget::{Budget, MILLION, Settings};
pub(crate) use evidence::{Case, Evidence, Outcome, Point};
pub(crate) use explore::{Explorer, share_of_sweep};
pub(crate) use hunt::{estimate, simplest};
pub(crate) use plan::Plan;
pub(crate) use random::Sampler;
pub(crate) use runner::{Leaf, Runner};
pub(crate) use shells::Shells;
pub(crate) use sweep::Chunk;
pub(crate) use value::{read_back, value_of};
pub(crate) use verdict::{check, is_verified, reconsider};
