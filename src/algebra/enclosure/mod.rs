//! Enclosures: boxes that certainly hold a number which has no exact form.

mod ball;
mod interval;
mod transcendental;

pub(crate) use ball::Ball;
pub(crate) use interval::Interval;
