//! Expressions in indeterminates: polynomials, rational functions and truncated series.

mod axis;
mod cancel;
mod gcd;
pub(super) mod kronecker;
mod polynomial;
mod rational_function;
mod series;
mod series_functions;

pub(crate) use axis::Axis;
pub(crate) use polynomial::{Monomial, Polynomial};
pub(crate) use rational_function::RationalFunction;
pub(crate) use series::{Expansion, Series, SeriesVariable};
