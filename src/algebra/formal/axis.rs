//! Whether a series is real. Its known coefficients cannot show that, so it is worked out from how it was made.

use crate::{Answer, Number, Work};

/// A line through 0 that holds every coefficient of a series, the unknown ones too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Real,
    Imaginary,
}

impl Axis {
    /// Gives `None` unless the number is seen to be real or imaginary.
    pub(super) fn of(number: &Number, work: &mut Work) -> Answer<Option<Self>> {
        Ok(match number {
            Number::Series(series) => series.axis(),
            Number::Formal(_) => None,
            Number::Ball(ball) if ball.is_real() => Some(Self::Real),
            Number::Ball(ball) => ball.re.is_exactly_zero().then_some(Self::Imaginary),
            _ if number.is_real(work)? => Some(Self::Real),
            Number::Quadratic(value) => value.rational.is_zero().then_some(Self::Imaginary),
            _ => None,
        })
    }

    pub(super) fn of_sum(a: Option<Self>, b: Option<Self>) -> Option<Self> {
        a.filter(|_| a == b)
    }

    /// A quotient lies on the same axis as the product.
    pub(super) fn of_product(a: Option<Self>, b: Option<Self>) -> Option<Self> {
        Some(if a? == b? { Self::Real } else { Self::Imaginary })
    }
}
