//! Enclosures: balls that certainly hold a number which has no exact form.
//!
//! A ball is a midpoint of the working precision and a radius of 30 bits. Nothing is rounded correctly: each operation
//! cuts its result and adds what it cut to the radius. Only integers and the four operations of `f64` are used, and
//! cached values have fixed precisions, so a result is the same on every machine and in every order of evaluation.

mod circular;
mod complex;
mod complex_functions;
mod constants;
mod exponential;
mod float;
mod magnitude;
mod real;
mod real_arithmetic;
mod taylor;

pub use complex::ComplexBall;
pub use magnitude::Magnitude;
pub use real::RealBall;
