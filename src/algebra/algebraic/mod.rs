//! Algebraic numbers, with exact zero tests. Quadratic and cyclotomic numbers have fast forms of their own, and any
//! mixture is an element of a tower of radicals over a cyclotomic field.

mod cyclotomic;
mod cyclotomic_fraction;
mod quadratic;
mod radical;
mod separation;
mod tower;
mod tower_division;

pub use cyclotomic::Cyclotomic;
pub use cyclotomic_fraction::CyclotomicFraction;
pub use quadratic::Quadratic;
pub use radical::Radical;
pub use tower::{Extension, Tower};

use super::{Answer, FailureKind, Work};

/// Repeats `attempt` at rising precision until it answers. The caller knows that it will, or the budget ends it.
pub fn refine<T>(work: &mut Work, mut attempt: impl FnMut(&mut Work) -> Answer<Option<T>>) -> Answer<T> {
    let mut precision = 96;
    loop {
        work.charge(precision)?;
        match work.at_precision(precision, &mut attempt) {
            Ok(Some(answer)) => return Ok(answer),
            Err(failure) if failure.kind() != FailureKind::NeedsPrecision => return Err(failure),
            _ => precision *= 3,
        }
    }
}
