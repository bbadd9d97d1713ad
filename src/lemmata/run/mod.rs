//! The engine: texts in, results out. It prints and writes nothing, and knows nothing of the command line.
//!
//! A caller starts `Threads`, loads `Specs` from files that may be unsaved, and runs a `Job` on them. A `Canceller`,
//! through the job's settings, ends it from another thread.

mod claims;
mod discover;
mod export;
mod expression;
mod manuscripts;
mod memory;
mod opened;
mod passages;
mod proofs;
mod recheck;
mod replay;
mod review;
mod shards;
mod statements;
mod threads;
mod works;

pub(crate) use claims::{Job, Progress};
pub(crate) use discover::Specs;
pub(crate) use export::System;
pub(crate) use expression::evaluate;
pub(crate) use manuscripts::ManuscriptJob;
pub(crate) use memory::Memory;
pub(crate) use opened::Opened;
pub(crate) use recheck::recheck;
pub(crate) use review::ReviewFile;
pub(crate) use shards::{Share, Stored, merge};
pub(crate) use threads::Threads;
