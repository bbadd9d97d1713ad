//! Each fast kernel against the plain way, on inputs that are large enough to reach it.

use algebra::field::{Matrix, Roots};
use algebra::formal::{Expansion, Series, SeriesVariable};
use algebra::residue::Residues;
use algebra::shared_table::Triangle;
use algebra::{Answer, Equality, FailureKind, Number, Rational, Work, kernel, primes, special};
use num_bigint::BigInt;
use num_traits::Signed;
use testing::{Dice, ample_work, assert_equal};

/// The results of the fast and of the plain way.
fn both_ways<T>(task: impl Fn(&mut Work) -> Answer<T>) -> [Answer<T>; 2] {
    [false, true].map(|is_plain| {
        let work = &mut ample_work();
        work.plain = is_plain;
        task(work)
    })
}

#[track_caller]
fn assert_same_numbers(task: impl Fn(&mut Work) -> Answer<Vec<Number>>) {
    let [fast, plain] = both_ways(task).map(Result::unwrap);
    assert_eq!(fast.len(), plain.len());
    fast.iter().zip(&plain).for_each(|(fast, plain)| assert_equal(fast, plain, &mut ample_work()));
}

#[track_caller]
fn assert_agree(a: &Number, b: &Number) {
    let work = &mut ample_work();
    work.precision *= 2;
    assert_ne!(a.equate(b, work).unwrap(), Equality::Unequal, "{a:?} is not {b:?}");
}

fn ratio(numerator: BigInt, denominator: BigInt) -> Number {
    Rational::ratio(numerator, denominator, &mut ample_work()).unwrap().into()
}

fn series(coefficients: Vec<Number>) -> Number {
    let (terms, expansion) = (coefficients.len(), Expansion::Step);
    Series::new(SeriesVariable { id: 0, expansion, terms }, 0, coefficients, terms as i64).unwrap().into()
}

fn coefficients(value: Number) -> Vec<Number> {
    let Number::Series(series) = value else { panic!("{value:?} is no series") };
    (0..series.order()).map(|power| series.coefficient(power).unwrap().clone()).collect()
}

/// It starts with 1, and its denominators are none, factorials, powers, erratic, or too erratic for a chain.
fn random_series(terms: usize, dice: &mut Dice) -> Number {
    let (style, most_bits, mut running) = (dice.between(0, 4), dice.pick(&[2, 62, 130]), BigInt::from(1));
    let later = (1..terms).map(|n| {
        running *= [1, n, 6, 1, 1][style as usize];
        let denominator = match style {
            3 => dice.between(1, 40).into(),
            4 if n == 20 => BigInt::from(3).pow(50),
            _ => running.clone(),
        };
        if dice.between(0, 4) == 0 { Number::ZERO } else { ratio(dice.integer(most_bits), denominator) }
    });
    series([Number::ONE].into_iter().chain(later).collect())
}

#[test]
fn series_over_chains_of_denominators() {
    let dice = &mut Dice::new(40);
    for _ in 0..25 {
        let [a, b] = [(); 2].map(|()| random_series(26, dice));
        assert_same_numbers(|work| {
            let small = a.sub(&Number::ONE, work)?;
            let results =
                [a.mul(&b, work), a.div(&b, work), small.exp(work), small.sin(work), b.principal_root(3, work)];
            Ok(results.into_iter().flat_map(|result| coefficients(result.unwrap())).collect())
        });
    }
}

#[test]
fn long_series_by_packing_and_by_newtons_iteration() {
    let dice = &mut Dice::new(41);
    let halves = |dice: &mut Dice| series((0..500).map(|n| Number::fraction(dice.between(1, 99), 1 + n % 2)).collect());
    let [a, b] = [(); 2].map(|()| halves(dice));
    assert_same_numbers(|work| a.mul(&b, work).map(coefficients));
    let divisor = series((0..1601).map(|n| if n == 0 { Number::ONE } else { (1 + n % 2).into() }).collect());
    let dividend = series((0..1601).map(|_| dice.between(1, 9).into()).collect());
    assert_same_numbers(|work| dividend.div(&divisor, work).map(coefficients));
}

#[test]
fn sparse_products_and_binomial_powers() {
    let (dice, work) = (&mut Dice::new(42), &mut ample_work());
    let mut polynomial = |terms: usize, top: i64| {
        (0..terms).fold(Number::ZERO, |sum, _| {
            let coefficient = ratio(dice.integer(130), dice.pick(&[1, 1, 7]).into());
            let term = (0..5).fold(coefficient, |term, variable| {
                let power = Number::indeterminate(variable).pow(&dice.between(0, top).into(), work).unwrap();
                term.mul(&power, work).unwrap()
            });
            sum.add(&term, work).unwrap()
        })
    };
    for (terms, top) in [(6, 1000), (30, 2), (30, 9), (300, 3)] {
        let [a, b, pair] = [terms, terms, 2].map(|terms| polynomial(terms, top));
        assert_same_numbers(|work| Ok(vec![a.mul(&b, work)?, pair.pow(&11.into(), work)?]));
    }
}

#[test]
fn matrices_modulo_primes() {
    let (dice, work) = (&mut Dice::new(43), &mut ample_work());
    let first_prime = (1i64 << 62) - 57;
    for round in 0..16 {
        let (size, most_bits) = (8 + round % 2, dice.pick(&[1, 5, 65]));
        let entry = |i: usize, j: usize, _: &mut Work| {
            Ok(match round / 2 {
                0 => Number::fraction(1, (i + 2 * j + 1) as i64),
                1 => ((i * j + i + 1) as i64).into(),
                // The first prime divides a denominator of the one, and the determinant of the other.
                2 => Number::fraction(dice.between(-9, 9), if i + j == 3 { first_prime } else { 1 }),
                3 if i == j => if i == 2 { first_prime } else { -1 }.into(),
                3 => if i < j { dice.between(0, 3) } else { 0 }.into(),
                4 => if dice.between(0, 2) == 0 { dice.between(-9, 9) } else { 0 }.into(),
                _ => ratio(dice.integer(most_bits), dice.pick(&[1, 1, 1, 6]).into()),
            })
        };
        let matrix = Matrix::of_entries(size, size, work, entry).unwrap();
        assert_same_numbers(|work| {
            let mut results = vec![matrix.determinant(work)?, (matrix.rank(work)? as i64).into()];
            results.extend(matrix.characteristic(work)?);
            results.extend(matrix.pow(2, work)?.rows().concat());
            match matrix.inverse(work) {
                Err(failure) if failure.kind() == FailureKind::Undefined => {}
                inverse => results.extend(inverse?.rows().concat()),
            }
            Ok(results)
        });
    }
}

#[test]
fn roots_from_a_start_in_floats() {
    let dice = &mut Dice::new(44);
    for degree in [3, 3, 4, 4, 5, 5, 6, 9] {
        let mut lower: Vec<Number> = (0..degree).map(|_| dice.between(-4, 4).into()).collect();
        if degree == 6 {
            lower[0] = Number::ZERO;
        }
        let [fast, plain] = both_ways(|work| {
            let roots = work.at_precision(896, |work| Roots::of([&lower[..], &[Number::ONE]].concat(), false, work))?;
            roots.sorted(work)
        })
        .map(Result::unwrap);
        assert_eq!((fast.len(), plain.len()), (degree, degree));
        for (fast, plain) in fast.iter().zip(&plain) {
            assert_eq!(fast.is_algebraic(), plain.is_algebraic());
            assert_agree(fast, plain);
        }
    }
}

#[test]
fn complete_elliptic_integrals_by_the_mean() {
    type Function = fn(&[Number], &mut Work) -> Answer<Number>;
    let functions: [Function; 2] = [special::code!(elliptic_e(m)), special::code!(elliptic_k(m))];
    let parts =
        [(1, 1 << 60), (1, 3), (999_999, 1_000_000), (-500, 1), (7, 2), (0, 1)].map(|(a, b)| Rational::fraction(a, b));
    for (function, re) in functions.iter().flat_map(|function| parts[..5].iter().map(move |re| (function, re))) {
        for im in [&parts[1], &parts[3], &parts[5]] {
            let m = [Number::complex(re.clone(), im.clone())];
            let [fast, plain] = both_ways(|work| function(&m, work)).map(Result::unwrap);
            assert_agree(&fast, &plain);
        }
    }
}

#[test]
fn zeros_by_liouvilles_bound() {
    for (a, b) in [(7, 30), (19, 210), (3, 2), (100, 2310)] {
        // The square roots of a + s and a - s add up to that of 2a + 2 sqrt(a^2 - b), where s^2 is b.
        let is_zero = |offset: Number| {
            both_ways(|work| {
                let (a, s) = (Number::from(a), Number::from(b).sqrt(work)?);
                let (above, below) = (a.add(&s, work)?, a.sub(&s, work)?);
                let twice_half = above.mul(&below, work)?.sqrt(work)?.add(&a, work)?.mul(&2.into(), work)?;
                let left = above.sqrt(work)?.add(&below.sqrt(work)?, work)?;
                left.sub(&twice_half.add(&offset, work)?.sqrt(work)?, work)?.is_zero(work)
            })
            .map(Result::unwrap)
        };
        assert_eq!(is_zero(Number::ZERO), [true; 2]);
        assert_eq!(is_zero(ratio(1.into(), BigInt::from(1) << 100)), [false; 2]);
    }
}

#[test]
fn residues_in_words() {
    let dice = &mut Dice::new(45);
    for _ in 0..300 {
        let (modulus, exponent) = (dice.integer(64).abs() + 2, dice.integer(64).abs());
        let [a, b] = [(); 2].map(|()| dice.integer(64));
        let power = kernel::pow_mod(&a, &exponent, &modulus, &mut ample_work()).unwrap();
        assert_eq!(power, a.modpow(&exponent, &modulus));
        assert_same_numbers(|work| {
            let residues = &mut Residues::new(&modulus);
            let [a, b] = [&a, &b].map(|value| residues.of(&value.clone().into(), work).unwrap());
            let sum = residues.add(&residues.mul(&a, &b, work)?, &residues.neg(&b, work)?, work)?;
            let power = residues.pow(&sum, &exponent.clone().into(), work)?.unwrap();
            Ok(vec![residues.least(&power, work)?.unwrap().into()])
        });
    }
}

#[test]
fn factors_from_the_sieves() {
    let edges = [0, 1 << 13, 1 << 17, 1 << 20, 1 << 23, 2887 * 2887].into_iter();
    for n in edges.flat_map(|edge: u64| edge.saturating_sub(300).max(1)..edge + 300) {
        let [fast, plain] = both_ways(|work| primes::factor_word(n, work)).map(Result::unwrap);
        assert_eq!(fast, plain);
    }
}

#[test]
fn a_triangle_ends_at_its_last_row() {
    static PASCAL: Triangle = Triangle::new(|_, _| (1, 1));
    let entry = |n, k| PASCAL.entry(n, k, &mut ample_work()).unwrap().map(|entry| entry.as_word().unwrap());
    assert_eq!([entry(400, 398), entry(5, -1), entry(5, 6), entry(401, 1)], [Some(79_800), Some(0), Some(0), None]);
}

#[test]
fn roots_by_newtons_iteration() {
    let dice = &mut Dice::new(46);
    for _ in 0..60 {
        let (index, precision) = (dice.pick(&[3, 5, 64]), dice.pick(&[64, 96, 448, 3000]));
        let value = ratio(dice.integer(2100).abs() + 1, dice.integer(2100).abs() + 1);
        let root = |work: &mut Work| value.enclose(work)?.root(index, work);
        let work = &mut ample_work();
        let fast = work.at_precision(precision, root).unwrap();
        work.plain = true;
        let finer = work.at_precision(2 * precision, root).unwrap();
        assert!(fast.accuracy() > precision as i64 - 10);
        assert!(work.at_precision(2 * precision, |work| fast.overlaps(&finer, work)).unwrap());
    }
}

#[test]
fn a_power_of_a_short_series_is_that_by_squaring() {
    let mut dice = Dice::new(31);
    for _ in 0..60 {
        let (terms, start, exponent) = (dice.between(2, 30), dice.between(-2, 2), dice.between(5, 40).into());
        let mut given = coefficients(random_series(dice.between(2, 6) as usize, &mut dice));
        given[0] = Number::fraction(dice.pick(&[-7, -1, 1, 4]), dice.between(1, 5));
        let variable = SeriesVariable { id: 0, expansion: Expansion::Step, terms: terms as usize };
        let base = Number::from(Series::new(variable, start, given, start + terms).unwrap());
        assert_same_numbers(|work| {
            let Number::Series(power) = base.pow_integer(&exponent, work)? else { panic!("a power is no series") };
            let known = (power.start()..power.order()).map(|at| power.coefficient(at).cloned());
            [Ok(power.start().into())].into_iter().chain(known).collect()
        });
    }
}
