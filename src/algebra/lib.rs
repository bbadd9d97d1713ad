//! Exact numbers, enclosures and formal expressions, each operation charged to a budget. Knows nothing of specs or
//! files.

mod accumulator;
pub mod algebraic;
pub mod bernoulli;
mod deadline;
pub mod enclosure;
mod failure;
pub mod field;
pub mod formal;
pub mod growth;
pub mod kernel;
mod limbs;
pub mod memory;
pub mod number;
pub mod primes;
pub mod rational;
pub mod residue;
pub mod shared_table;
mod span;
pub mod sparse;
pub mod special;
mod word_modulus;
mod work;

pub use deadline::{Canceller, Deadline, Timeout};
pub use failure::{Answer, Failure, FailureKind};
pub use number::{Equality, Number, Order};
pub use rational::Rational;
pub use span::{FileId, Span};
pub use work::{BASE_PRECISION, Marks, OUT_OF_TIME, OUT_OF_WORK, Work};

/// The stack that a thread needs for the deepest evaluation, and for the deepest tree and number below that.
pub const STACK_BYTES: usize = 32 << 20;
