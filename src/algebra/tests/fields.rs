//! The laws of rationals, polynomials and matrices, as properties that `BigRational` judges.

use super::arbitrary::{Any, plain, plain_coefficients, plain_rows};
use algebra::field::{Field, Matrix, Modular, SturmChain, Univariate};
use algebra::formal::Polynomial;
use algebra::{Answer, FailureKind, Number, Rational, Work};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use quickcheck::TestResult;
use testing::{ample_work, check_property};

type OverRationals = Univariate<Rational>;

fn paid<T>(task: impl FnOnce(&mut Work) -> Answer<T>) -> T {
    task(&mut ample_work()).unwrap()
}

fn plain_value(polynomial: &OverRationals, point: &BigRational) -> BigRational {
    plain_coefficients(polynomial).iter().rev().fold(BigRational::zero(), |value, next| value * point + next)
}

/// By expansion along the first row.
fn plain_determinant(rows: &[Vec<BigRational>]) -> BigRational {
    let Some((top, below)) = rows.split_first() else { return BigRational::one() };
    let minor = |j: usize| below.iter().map(|row| [&row[..j], &row[j + 1..]].concat()).collect::<Vec<_>>();
    top.iter()
        .enumerate()
        .rev()
        .fold(BigRational::zero(), |rest, (j, entry)| entry * plain_determinant(&minor(j)) - rest)
}

#[test]
fn rationals_agree_with_big_rational_and_with_their_residues() {
    fn property(Any(a): Any<Rational>, Any(b): Any<Rational>, Any(c): Any<Rational>) -> TestResult {
        if c.is_zero() {
            return TestResult::discard();
        }
        fn formula<F: Field>([a, b, c]: [&F; 3], work: &mut Work) -> Answer<F> {
            a.pow(3, work)?.sub(b, work)?.mul(&c.reciprocal(work)?, work)?.add(a, work)
        }
        let residue = |value: &Rational| paid(|work| Modular::of_rational(value, work)).unwrap();
        let found = paid(|work| formula([&a, &b, &c], work));
        assert_eq!(plain(&found), (plain(&a).pow(3) - plain(&b)) / plain(&c) + plain(&a));
        assert_eq!(residue(&found), paid(|work| formula([&residue(&a), &residue(&b), &residue(&c)], work)));
        assert_eq!(paid(|work| a.compare(&b, work)), plain(&a).cmp(&plain(&b)));
        TestResult::passed()
    }
    check_property(300, property as fn(_, _, _) -> _);
}

#[test]
fn evaluation_commutes_with_the_operations_on_polynomials() {
    fn property(Any(a): Any<OverRationals>, Any(b): Any<OverRationals>, Any(point): Any<Rational>) {
        let at = |polynomial: OverRationals| plain(&paid(|work| polynomial.evaluate(&point, work)));
        let (left, right) = (plain_value(&a, &plain(&point)), plain_value(&b, &plain(&point)));
        assert_eq!(at(paid(|work| a.sub(&b, work))), &left - &right);
        assert_eq!(at(paid(|work| a.mul(&b, work))), &left * &right);
        let of_square = paid(|work| a.mul(&a, work)?.derivative(work));
        assert_eq!(at(of_square), (&left + &left) * at(paid(|work| a.derivative(work))));
        if !b.is_zero() {
            let (quotient, remainder) = paid(|work| a.divide(&b, work));
            assert!(remainder.degree() < b.degree());
            assert_eq!(at(quotient) * right + at(remainder), left);
        }
    }
    check_property(60, property as fn(_, _, _));
}

#[test]
fn a_gcd_divides_both_and_is_a_combination_of_them() {
    fn property(Any(a): Any<OverRationals>, Any(b): Any<OverRationals>, Any(shared): Any<OverRationals>) -> TestResult {
        let [a, b] = [a, b].map(|each| paid(|work| each.mul(&shared, work)));
        if a.is_zero() || b.is_zero() {
            return TestResult::discard();
        }
        let divides =
            |divisor: &OverRationals, multiple: &OverRationals| paid(|work| multiple.divide(divisor, work)).1.is_zero();
        let (common, multiplier) = paid(|work| a.extended_gcd(&b, work));
        assert!(divides(&common, &a) && divides(&common, &b) && divides(&shared, &common));
        assert!(divides(&b, &paid(|work| multiplier.mul(&a, work)?.sub(&common, work))));
        assert_eq!(
            plain_coefficients(&paid(|work| a.gcd(&b, work))),
            plain_coefficients(&paid(|work| common.monic(work)))
        );
        TestResult::passed()
    }
    check_property(15, property as fn(_, _, _) -> _);
}

#[test]
fn planted_real_roots_are_found_and_no_others() {
    fn property(Any(mut roots): Any<Vec<Rational>>, Any(low): Any<Rational>, Any(length): Any<Rational>) {
        let work = &mut ample_work();
        roots.truncate(4);
        // (x^2 - 2)(x^2 + 1) adds two irrational roots, and two that are not real.
        let mut polynomial = Univariate::of_coefficients([-2i64, 0, -1, 0, 1].map(Rational::from), work).unwrap();
        for root in roots.iter().chain(roots.first()) {
            let factor = Univariate::of_coefficients([root.neg(work).unwrap(), Rational::ONE], work).unwrap();
            polynomial = polynomial.mul(&factor, work).unwrap();
        }
        let mut planted: Vec<BigRational> = roots.iter().map(plain).collect();
        planted.sort();
        planted.dedup();
        assert_eq!(polynomial.rational_roots(work).unwrap().iter().map(plain).collect::<Vec<_>>(), planted);
        let isolated = polynomial.real_roots(work).unwrap();
        assert_eq!(isolated.len(), planted.len() + 2);
        assert!(isolated.windows(2).all(|pair| plain(pair[0].high()) <= plain(pair[1].low())));

        let (from, to) = (plain(&low), plain(&low) + plain(&length).abs());
        let surds_below = |x: &BigRational| {
            if x * x < BigRational::from_integer(2.into()) { 1 } else { 2 * usize::from(x.is_positive()) }
        };
        let between = planted.iter().filter(|root| from < **root && **root <= to).count();
        let counted = SturmChain::new(&polynomial, work).unwrap().count(Some(&low), Some(&(&to).into()), work);
        assert_eq!(counted.unwrap(), between + surds_below(&to) - surds_below(&from));

        let factors = polynomial.squarefree_factors(work).unwrap();
        let mut repeated = factors.iter().flat_map(|(factor, times)| (0..*times).map(move |_| factor));
        let product = repeated.try_fold(Univariate::one(), |all, factor| all.mul(factor, work));
        assert_eq!(plain_coefficients(&product.unwrap()), plain_coefficients(&polynomial));
        assert_eq!(factors.iter().filter_map(|each| each.0.degree()).sum::<u64>(), planted.len() as u64 + 4);
    }
    check_property(25, property as fn(_, _, _));
}

#[test]
fn matrices_agree_with_their_plain_determinants() {
    fn property(Any(matrix): Any<Matrix<Rational>>, Any(point): Any<Rational>) {
        let (work, rows, size) = (&mut ample_work(), plain_rows(&matrix), matrix.width());
        let determinant = plain_determinant(&rows);
        assert_eq!(plain(&matrix.transpose(work).unwrap().determinant(work).unwrap()), determinant);
        assert_eq!(plain_determinant(&plain_rows(&matrix.pow(2, work).unwrap())), determinant.pow(2));

        let mut shifted: Vec<Vec<BigRational>> =
            rows.iter().map(|row| row.iter().map(|entry| -entry).collect()).collect();
        (0..size).for_each(|i| shifted[i][i] += plain(&point));
        let characteristic = Univariate::of_coefficients(matrix.characteristic(work).unwrap(), work).unwrap();
        assert_eq!(plain_value(&characteristic, &plain(&point)), plain_determinant(&shifted));

        match matrix.inverse(work) {
            Ok(inverse) => assert_eq!(
                plain_rows(&inverse.mul(&matrix, work).unwrap()),
                plain_rows(&Matrix::identity(size, work).unwrap())
            ),
            Err(failure) => assert!(failure.kind() == FailureKind::Undefined && determinant.is_zero()),
        }
        let kernel = matrix.null_space(work).unwrap();
        assert_eq!((kernel.is_empty(), matrix.rank(work).unwrap()), (!determinant.is_zero(), size - kernel.len()));
        for (row, vector) in rows.iter().flat_map(|row| kernel.iter().map(move |vector| (row, vector))) {
            assert!(row.iter().zip(vector).map(|(a, b)| a * plain(b)).sum::<BigRational>().is_zero());
        }
    }
    check_property(80, property as fn(_, _));
}

fn is_multiple(multiple: &Polynomial, divisor: &Polynomial) -> bool {
    paid(|work| multiple.exact_quotient(divisor, work)).is_some()
}

#[test]
fn a_planted_factor_is_the_gcd_in_several_variables() {
    fn property(Any(a): Any<Polynomial>, Any(b): Any<Polynomial>, Any(shared): Any<Polynomial>) -> TestResult {
        if shared.terms().is_empty() {
            return TestResult::discard();
        }
        // a and a b + 1 have no common factor.
        let b = paid(|work| a.mul(&b, work)?.add(&Polynomial::constant(Number::ONE), work));
        let common = paid(|work| a.mul(&shared, work)?.gcd(&b.mul(&shared, work)?, work));
        TestResult::from_bool(is_multiple(&common, &shared) && is_multiple(&shared, &common))
    }
    check_property(40, property as fn(_, _, _) -> _);
}
