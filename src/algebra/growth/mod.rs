//! How a function grows, in bounds that hold from some point on, however far. Knows nothing of formulas.
//!
//! An `Envelope` is one rate of growth and a bounded factor. A few digits are enough for it, so it is held in `f64`
//! with outward rounding, and libm gives the same bits everywhere. An `AsymptoticSeries` is slower, and has several
//! terms with exact coefficients, so it sees through cancellation.

mod envelope;
mod functions;
mod order;
mod range;
mod scale;
mod series;

pub use envelope::{Envelope, Horizon};
pub use order::{GrowthOrder, GrowthScale, Region, exp, not_bounded, up_to};
pub use range::Range;
pub use series::{AsymptoticSeries, TERMS};
