//! Bounds on a function of n that hold for every n from some point on, however large. Knows nothing of formulas.
//!
//! A few digits are enough for a bound, so this works in `f64` with outward rounding. Its exponentials and logarithms
//! are libm's, which give the same bits on every machine.

mod envelope;
mod functions;
mod range;
mod scale;

pub use envelope::{Envelope, Horizon};
pub use range::Range;
