//! Random values of the algebra's types, which shrink, and their plain forms as `BigRational`s.

use crate::algebra::field::{Matrix, Univariate};
use crate::algebra::formal::{Monomial, Polynomial};
use crate::algebra::{Number, Rational};
use crate::testing::{Dice, ample_work};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use quickcheck::{Arbitrary, Gen};

type Smaller<T> = Box<dyn Iterator<Item = T>>;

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
impl Arbitrary for Rational {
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

impl Arbitrary for Univariate<Rational> {
    fn arbitrary(source: &mut Gen) -> Self {
        univariate(Vec::arbitrary(source))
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
impl Arbitrary for Matrix<Rational> {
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

impl Arbitrary for Polynomial {
    fn arbitrary(source: &mut Gen) -> Self {
        multivariate(Vec::arbitrary(source))
    }

    fn shrink(&self) -> Smaller<Self> {
        let written = |(monomial, coefficient): &(Monomial, Number)| {
            let digits = monomial.exponents().iter().rev().fold(0, |digits, exponent| 3 * digits + *exponent as u8);
            (digits, coefficient.as_rational().unwrap().clone())
        };
        Box::new(self.terms().iter().map(written).collect::<Vec<_>>().shrink().map(multivariate))
    }
}
