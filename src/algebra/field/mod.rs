//! Polynomials in one variable and matrices, over any field whose operations are paid for.

mod complex_roots;
mod float_roots;
mod integer_matrix;
mod matrix;
mod modular;
mod prime_matrix;
mod real_roots;
mod remainders;
mod root_boxes;
mod univariate;

pub use complex_roots::Roots;
pub use matrix::Matrix;
pub use modular::Modular;
pub use real_roots::{RealRoot, SturmChain};
pub use univariate::Univariate;

use super::{Answer, Number, Rational, Work};

pub trait Field: Clone {
    fn of_word(value: i64) -> Self;
    fn add(&self, other: &Self, work: &mut Work) -> Answer<Self>;
    fn neg(&self, work: &mut Work) -> Answer<Self>;
    fn mul(&self, other: &Self, work: &mut Work) -> Answer<Self>;
    fn reciprocal(&self, work: &mut Work) -> Answer<Self>;
    /// Whether the element is written as 0. One that is written otherwise may still be zero.
    fn is_plainly_zero(&self) -> bool;

    /// The memory that the element takes, roughly, if that may be more than a few words.
    fn bits(&self) -> u64 {
        0
    }

    /// With `of_fraction`, this opens the fast ways that matrices of rationals have.
    fn as_fraction(&self) -> Option<&Rational> {
        None
    }

    fn of_fraction(_: Rational) -> Option<Self> {
        None
    }

    /// Whether the element is zero, however it is written. This fails where that cannot be told, as for an enclosure.
    fn vanishes(&self, _: &mut Work) -> Answer<bool> {
        Ok(self.is_plainly_zero())
    }

    fn sub(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        self.add(&other.neg(work)?, work)
    }

    fn pow(&self, exponent: u64, work: &mut Work) -> Answer<Self> {
        power(self, || Self::of_word(1), exponent, |a, b| a.mul(b, work))
    }
}

/// Raises a base to a power by repeated squaring. `mul` is given the same reference twice for a square.
pub(crate) fn power<T: Clone>(
    base: &T,
    one: impl FnOnce() -> T,
    exponent: u64,
    mut mul: impl FnMut(&T, &T) -> Answer<T>,
) -> Answer<T> {
    let Some(top_bit) = exponent.checked_ilog2() else { return Ok(one()) };
    (0..top_bit).rev().try_fold(base.clone(), |power, bit| {
        let square = mul(&power, &power)?;
        if exponent >> bit & 1 == 1 { mul(&square, base) } else { Ok(square) }
    })
}

/// The part of `Field` that a type has as methods of its own.
macro_rules! own_arithmetic {
    () => {
        fn add(&self, other: &Self, work: &mut Work) -> Answer<Self> {
            self.add(other, work)
        }

        fn neg(&self, work: &mut Work) -> Answer<Self> {
            self.neg(work)
        }

        fn mul(&self, other: &Self, work: &mut Work) -> Answer<Self> {
            self.mul(other, work)
        }

        fn bits(&self) -> u64 {
            self.bits()
        }
    };
}
pub(crate) use own_arithmetic;

impl Field for Rational {
    own_arithmetic!();

    fn of_word(value: i64) -> Self {
        value.into()
    }

    fn sub(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        self.sub(other, work)
    }

    fn reciprocal(&self, work: &mut Work) -> Answer<Self> {
        Self::ONE.div(&self.reduced(work)?, work)
    }

    fn is_plainly_zero(&self) -> bool {
        self.is_zero()
    }

    fn as_fraction(&self) -> Option<&Rational> {
        Some(self)
    }

    fn of_fraction(value: Rational) -> Option<Self> {
        Some(value)
    }
}

impl Field for Number {
    own_arithmetic!();

    fn of_word(value: i64) -> Self {
        value.into()
    }

    fn sub(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        self.sub(other, work)
    }

    fn reciprocal(&self, work: &mut Work) -> Answer<Self> {
        self.reciprocal(work)
    }

    fn is_plainly_zero(&self) -> bool {
        self.is_plainly_zero()
    }

    fn vanishes(&self, work: &mut Work) -> Answer<bool> {
        self.is_zero(work)
    }

    fn as_fraction(&self) -> Option<&Rational> {
        self.as_rational()
    }

    fn of_fraction(value: Rational) -> Option<Self> {
        Some(value.into())
    }
}
