//! Exact numbers, enclosures and formal expressions, each operation charged to a budget. Knows nothing of specs or
//! files.

pub(crate) mod algebraic;
pub(crate) mod bernoulli;
mod deadline;
pub(crate) mod enclosure;
mod failure;
pub(crate) mod field;
pub(crate) mod formal;
pub(crate) mod growth;
pub(crate) mod kernel;
mod limbs;
pub(crate) mod number;
pub(crate) mod primes;
pub(crate) mod rational;
pub(crate) mod residue;
pub(crate) mod shared_table;
pub(crate) mod special;
mod work;

#[cfg(test)]
mod tests;

pub(crate) use deadline::{Canceller, Deadline};
pub(crate) use failure::{Answer, Failure, FailureKind};
pub(crate) use number::{Equality, Number, Order};
pub(crate) use rational::Rational;
pub(crate) use work::{BASE_PRECISION, Marks, Work};
