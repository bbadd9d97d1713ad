//! A whole run: finds the specs, checks their claims in parallel, and gathers the results. Prints and writes nothing.

mod claims;
mod discover;
mod replay;
mod shards;
mod works;

pub(crate) use claims::{Job, Memory, Progress};
pub(crate) use discover::Specs;
pub(crate) use shards::{Share, Stored, merge};
