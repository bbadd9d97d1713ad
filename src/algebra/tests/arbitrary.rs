//! Random values of the algebra's types, which shrink, and their plain forms as `BigRational`s.

use algebra::field::{Matrix, Univariate};
use algebra::formal::{Monomial, Polynomial};
use algebra::{Number, Rational};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use quickcheck::{Arbitrary, Gen};
use testing::{Dice, ample_work};

type Smaller<T> = Box<dyn Iterator<Item = T>>;

/// Quickcheck's `Arbitrary` cannot be implemented here for another crate's types, so this trait and `Any` stand in.
pub(super) trait Random: Clone + 'static {
    fn arbitrary(source: &mut Gen) -> Self;
    fn shrink(&self) -> Smaller<Self>;
}

#[derive(Clone, Debug)]
pub(super) struct Any<T>(pub(super) T);

impl<T: Random> Arbitrary for Any<T> {
    fn arbitrary(source: &mut Gen) -> Self {
        Self(T::arbitrary(source))
    }

    fn shrink(&self) -> Smaller<Self> {
        Box::new(self.0.shrink().map(Self))
    }
}

impl<T: Random> Random for Vec<T> {
    fn arbitrary(source: &mut Gen) -> Self {
        Vec::<Any<T>>::arbitrary(source).into_iter().map(|each| each.0).collect()
    }

    fn shrink(&self) -> Smaller<Self> {
        let wrapped: Vec<_> = self.iter().cloned().map(Any).collect();
        Box::new(wrapped.shrink().map(|smaller| smaller.into_iter().map(|each| each.0).collect()))
    }
}

impl Random for (u8, Rational) {
    fn arbitrary(source: &mut Gen) -> Self {
        (u8::arbitrary(source), Rational::arbitrary(source))
    }

    fn shrink(&self) -> Smaller<Self> {
        Box::new((self.0, Any(self.1.clone())).shrink().map(|(digits, Any(coefficient))| (digits, coefficient)))
    }
}

pub(super) fn plain(value: &Rational) -> BigRational {
    value.lowest_terms(&mut ample_work()).unwrap()
}

/// From the constant term to the leading one.
pub(super) fn plain_coefficients(polynomial: &Univariate<Rational>) -> Vec<BigRational> {
    (0..polynomial.degree().map_or(0, |degree| degree + 1)).map(|power| plain(&polynomial.coefficient(power))).collect()
}

pub(super) fn plain_rows(matrix: &Matrix<Rational>) -> Vec<Vec<BigRational>> {
    matrix.rows().iter().map(|row| row.iter().map(plain).collect()).collect()
}

/// Mostly tiny, so that zeros and coincidences come up, and otherwise of any tier.
impl Random for Rational {
    fn arbitrary(source: &mut Gen) -> Self {
        let mut dice = Dice::new(u64::arbitrary(source) ^ u64::arbitrary(source).rotate_left(32));
        let most_bits = dice.pick(&[1, 1, 2, 5, 64, 200]);
        let denominator = if dice.between(0, 1) == 0 { BigInt::one() } else { dice.integer(most_bits).abs() + 1 };
        (&BigRational::new(dice.integer(most_bits), denominator)).into()
    }

    fn shrink(&self) -> Smaller<Self> {
        let (top, bottom) = plain(self).into_raw();
        let size = |top: &BigInt, bottom: &BigInt| top.abs() + bottom;
        let candidates = [(BigInt::zero(), BigInt::one()), (top.clone(), BigInt::one()), (&top / 2, (&bottom + 1) / 2)];
        let smaller = candidates.into_iter().filter(move |(a, b)| size(a, b) < size(&top, &bottom));
        Box::new(smaller.map(|(a, b)| (&BigRational::new(a, b)).into()))
    }
}

fn univariate(coefficients: Vec<Rational>) -> Univariate<Rational> {
    Univariate::of_coefficients(coefficients, &mut ample_work()).unwrap()
}

impl Random for Univariate<Rational> {
    fn arbitrary(source: &mut Gen) -> Self {
        univariate(Random::arbitrary(source))
    }

    fn shrink(&self) -> Smaller<Self> {
        let coefficients: Vec<Rational> = plain_coefficients(self).iter().map(Rational::from).collect();
        Box::new(coefficients.shrink().map(univariate))
    }
}

/// As large a square as the entries fill.
fn square(entries: Vec<Rational>) -> Matrix<Rational> {
    let size = entries.len().isqrt();
    Matrix::of_entries(size, size, &mut ample_work(), |i, j, _| Ok(entries[i * size + j].clone())).unwrap()
}

/// Square, and of size 4 at most.
impl Random for Matrix<Rational> {
    fn arbitrary(source: &mut Gen) -> Self {
        let count = *source.choose(&[1, 4, 4, 9, 9, 16]).unwrap();
        square((0..count).map(|_| Rational::arbitrary(source)).collect())
    }

    fn shrink(&self) -> Smaller<Self> {
        Box::new(self.rows().concat().shrink().map(square))
    }
}

/// Each term has the exponents of three variables as the digits of a number in base 3.
fn multivariate(terms: Vec<(u8, Rational)>) -> Polynomial {
    terms.into_iter().fold(Polynomial::default(), |sum, (digits, coefficient)| {
        let monomial = Monomial::new([1, 3, 9].map(|place| u32::from(digits) / place % 3));
        sum.add(&Polynomial::term(monomial, coefficient.into()), &mut ample_work()).unwrap()
    })
}

impl Random for Polynomial {
    fn arbitrary(source: &mut Gen) -> Self {
        multivariate(Random::arbitrary(source))
    }

    fn shrink(&self) -> Smaller<Self> {
        let written = |(monomial, coefficient): &(Monomial, Number)| {
            let digits = monomial.exponents().iter().rev().fold(0, |digits, exponent| 3 * digits + *exponent as u8);
            (digits, coefficient.as_rational().unwrap().clone())
        };
        Box::new(self.terms().iter().map(written).collect::<Vec<_>>().shrink().map(multivariate))
    }
}
