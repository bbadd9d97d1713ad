use algebra::residue::{Residues, vanishes_modulo};
use algebra::{FailureKind, Rational, Work, kernel, primes};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::hash::{DefaultHasher, Hasher};
use testing::{Dice, ample_work};

fn fraction(dice: &mut Dice, most_bits: u64) -> BigRational {
    let denominator = if dice.between(0, 2) == 0 { BigInt::one() } else { dice.integer(most_bits).abs() + 1 };
    BigRational::new(dice.integer(most_bits), denominator)
}

#[test]
fn chains_of_operations_agree_with_big_rational() {
    let (dice, work) = (&mut Dice::new(1), &mut ample_work());
    for _ in 0..400 {
        let most_bits = dice.pick(&[64, 128, 600, 2200]);
        let first = fraction(dice, most_bits);
        let mut seen = vec![(Rational::from(&first), first)];
        for _ in 0..6 {
            let fresh = fraction(dice, most_bits);
            let (a, plain_a) = dice.pick(&seen);
            let (b, plain_b) = if dice.between(0, 2) == 0 { dice.pick(&seen) } else { ((&fresh).into(), fresh) };
            let (result, plain) = match dice.between(0, 6) {
                0 => (a.add(&b, work), &plain_a + &plain_b),
                1 => (a.sub(&b, work), &plain_a - &plain_b),
                2 => (a.mul(&b, work), &plain_a * &plain_b),
                3 | 4 if plain_b.is_zero() => continue,
                3 => (a.div(&b, work), &plain_a / &plain_b),
                4 => (a.modulo(&b, work), &plain_a - (&plain_a / &plain_b).floor() * &plain_b),
                5 => (a.pow(2, work), plain_a.pow(2)),
                _ => (a.neg(work).unwrap().floor(work), (-&plain_a).floor()),
            };
            let result = result.unwrap();
            assert_eq!(result.lowest_terms(work).unwrap().into_raw(), plain.clone().into_raw());
            assert_eq!(result.to_integer(work).unwrap(), plain.is_integer().then(|| plain.to_integer()));
            assert_eq!(result.compare(&a, work).unwrap(), (&plain - &plain_a).numer().cmp(&BigInt::zero()));
            assert!(result.equals(&(&plain).into(), work).unwrap());
            seen.extend((result.bits() < 6000).then_some((result, plain)));
        }
    }
}

/// Chains from word-sized fractions grow through every length of a short one, and on into the big tier.
#[test]
fn short_fractions_agree_with_big_rational() {
    let (dice, work) = (&mut Dice::new(5), &mut ample_work());
    let hash = |value: &Rational| {
        let mut hasher = DefaultHasher::new();
        value.hash_structure(&mut hasher);
        hasher.finish()
    };
    let edges = [1, 2, 3, 1 << 31, 1 << 62, i64::MAX - 1, i64::MAX];
    for _ in 0..1500 {
        let word = |dice: &mut Dice| match dice.between(0, 1) {
            0 => dice.pick(&edges),
            _ => (dice.between(1, 1 << 62) >> dice.between(0, 40)).max(1),
        };
        let fresh = |dice: &mut Dice| {
            let (top, bottom) = (word(dice) * dice.pick(&[-1, 1]), word(dice));
            (Rational::fraction(top, bottom), BigRational::new(top.into(), bottom.into()))
        };
        let mut seen = vec![fresh(dice), fresh(dice), fresh(dice)];
        for _ in 0..10 {
            let ((a, plain_a), (b, plain_b)) = (dice.pick(&seen), dice.pick(&seen));
            let (result, plain) = match dice.between(0, 4) {
                0 => (a.add(&b, work), &plain_a + &plain_b),
                1 => (a.sub(&b, work), &plain_a - &plain_b),
                2 => (a.mul(&b, work), &plain_a * &plain_b),
                3 if !plain_b.is_zero() => (a.div(&b, work), &plain_a / &plain_b),
                _ => (a.neg(work), -&plain_a),
            };
            let (result, exact) = (result.unwrap(), Rational::from(&plain));
            assert_eq!(result.lowest_terms(work).unwrap().into_raw(), plain.clone().into_raw());
            assert_eq!(result.compare(&a, work).unwrap(), (&plain - &plain_a).numer().cmp(&BigInt::zero()));
            assert_eq!(result.structural_order(&a), result.raw_parts().cmp(&a.raw_parts()));
            let reduced = result.reduced(work).unwrap();
            assert!(reduced.structural_order(&exact).is_eq() && hash(&reduced) == hash(&exact), "{plain}");
            seen.extend((result.bits() < 1200).then_some((result, plain)));
        }
    }
}

/// `BigRational` overflows the stack on these.
#[test]
fn close_newton_iterates_are_told_apart() {
    let work = &mut ample_work();
    let mut step = |u: &Rational| {
        u.add(&Rational::from(2i64).div(u, work).unwrap(), work).unwrap().div(&2i64.into(), work).unwrap()
    };
    let earlier = (0..16).fold(Rational::ONE, |u, _| step(&u));
    assert!(step(&earlier).compare(&earlier, work).unwrap().is_lt());
}

#[test]
fn a_recurrence_that_swells_stays_near_its_true_size() {
    let (work, twice) = (&mut ample_work(), Rational::fraction(202, 3));
    let (mut earlier, mut later) = (Rational::ONE, Rational::fraction(101, 3));
    for _ in 0..2000 {
        (later, earlier) = (twice.mul(&later, work).unwrap().sub(&earlier, work).unwrap(), later);
    }
    assert!(later.bits() < 3 * later.reduced(work).unwrap().bits());
}

#[test]
fn the_gcd_of_words_agrees_with_num_integer() {
    let words = || (0..70).chain([1 << 40, 3 << 40, 1 << 63, u64::MAX - 1, u64::MAX, 600_851_475_143 * 71]);
    words().for_each(|a| words().for_each(|b| assert_eq!(kernel::word_gcd(a, b), a.gcd(&b), "{a} {b}")));
}

#[test]
fn the_kernel_agrees_with_num_bigint_on_large_operands() {
    let (dice, work) = (&mut Dice::new(2), &mut ample_work());
    for _ in 0..150 {
        let (a, b) = (dice.integer(5000) * dice.integer(5000), dice.integer(5000) * 2 + 1);
        let product = &a * &b * &b;
        assert_eq!(kernel::mul(&(&a * &b), &b, work).unwrap(), product);
        assert_eq!(kernel::mul(&a, &-&a, work).unwrap(), -(&a * &a));
        assert_eq!(kernel::div_mod(&(&product + &a), &b, work).unwrap(), Integer::div_mod_floor(&(&product + &a), &b));
        assert_eq!(kernel::gcd(&a, &b, work).unwrap(), a.gcd(&b));
        assert_eq!(kernel::decimal(&a, work).unwrap(), a.to_string());
    }
}

#[test]
fn residues_agree_with_exact_values() {
    let (dice, work) = (&mut Dice::new(3), &mut ample_work());
    let mut congruent = 0;
    for _ in 0..600 {
        let (modulus, exponent) = (BigInt::from(dice.pick(&[2, 3, 5, 9, 12])), dice.between(0, 40));
        let [a, b, c] = [(); 3].map(|()| Rational::from(&fraction(dice, 70)));
        let Ok(quotient) = a.pow(exponent as u64, work).unwrap().div(&b, work) else { continue };
        let mut residues = Residues::new(&modulus);
        let [a, b, right] = [&a, &b, &c].map(|value| residues.of(value, work).unwrap());
        let (power, inverse) =
            (residues.pow(&a, &exponent.into(), work).unwrap().unwrap(), residues.reciprocal(&b, work).unwrap());
        if let Some(found) = residues.congruent(&residues.mul(&power, &inverse, work).unwrap(), &right, work).unwrap() {
            assert_eq!(found, vanishes_modulo(&quotient.sub(&c, work).unwrap(), &modulus, work).unwrap());
            congruent += usize::from(found);
        }
    }
    assert!(congruent > 20, "only {congruent} pairs were congruent");
}

#[test]
fn factors_are_prime_and_multiply_back() {
    let (dice, work) = (&mut Dice::new(4), &mut ample_work());
    for _ in 0..40 {
        let n: BigInt = (dice.integer(24).abs() + 1) * (dice.integer(60).abs() + 1);
        let factors = primes::factor(&n, work).unwrap();
        assert_eq!(factors.iter().map(|(prime, exponent)| prime.pow(*exponent as u32)).product::<BigInt>(), n);
        assert!(factors.iter().all(|(prime, _)| primes::is_prime(prime, work).unwrap()));
    }
}

#[test]
fn an_operation_that_cannot_be_afforded_is_refused_and_costs_nothing() {
    let (mut work, large) = (Work::new(1000, None), BigInt::one() << 100_000);
    assert_eq!(kernel::mul(&large, &large, &mut work).unwrap_err().kind(), FailureKind::TooLarge);
    assert_eq!(work.spent(), 0);
}
