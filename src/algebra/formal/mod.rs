//! Expressions in indeterminates: polynomials, rational functions and truncated series.

mod axis;
mod cancel;
mod convolution;
mod gcd;
pub(super) mod kronecker;
mod polynomial;
mod products;
mod rational_function;
mod series;
mod series_functions;

pub use axis::Axis;
pub use polynomial::{Monomial, Polynomial};
pub use rational_function::RationalFunction;
pub use series::{Expansion, Series, SeriesVariable};
