use super::value;
use algebra::{Equality, FailureKind, Number};
use testing::{Dice, ample_work};
use testing::{assert_equal, assert_field_laws};

/// Families of numbers that mix, with dependent ones among them.
const FAMILIES: [&[&str]; 6] = [
    &["sqrt(6)", "sqrt(24)", "sqrt(2/3)"],
    &["I", "1/(2 + I)"],
    &["cos(pi/7)", "exp(2 pi I/21)", "1/(3 - cos(2 pi/7))", "I"],
    &["sqrt(2)", "sqrt(3)", "sqrt(5 + 2 sqrt(6))", "cos(pi/4)", "sqrt(-2)"],
    &["root(2, 3)", "root(4, 6)", "(-2)^(1/3)", "exp(2 pi I/3)"],
    &["sqrt(1 + I)", "sqrt(5)", "cos(pi/5)"],
];

fn number(text: &str) -> Number {
    value(text).number().unwrap().clone()
}

fn member(family: &[&str], dice: &mut Dice) -> Number {
    let [a, b, c] = [(); 3].map(|()| dice.between(-3, 3));
    number(&format!("({a})/2 + ({b}) * ({}) + ({c}) * ({})", dice.pick(family), dice.pick(family)))
}

#[test]
fn every_family_obeys_the_field_laws() {
    let (dice, work) = (&mut Dice::new(5), &mut ample_work());
    for family in FAMILIES {
        for _ in 0..15 {
            let [a, b, c] = [(); 3].map(|()| member(family, dice));
            assert_field_laws([&a, &b, &c], work);
            let product = a.conj(work).unwrap().mul(&b.conj(work).unwrap(), work).unwrap();
            assert_equal(&a.mul(&b, work).unwrap().conj(work).unwrap(), &product, work);
        }
    }
}

#[test]
fn exact_results_lie_in_the_enclosures_of_their_operands_at_higher_precision() {
    let (dice, work) = (&mut Dice::new(6), &mut ample_work());
    for family in FAMILIES {
        for _ in 0..10 {
            let [a, b] = [(); 2].map(|()| member(family, dice));
            let Ok(exact) = a.mul(&a, work).unwrap().div(&b, work) else { continue };
            let fine =
                work.at_precision(1500, |work| a.enclose(work)?.pow(2, work)?.div(&b.enclose(work)?, work)).unwrap();
            let gap = exact.enclose(work).unwrap().sub(&fine, work).unwrap();
            assert!(!gap.excludes_zero() && gap.log_size() < -300);
            assert_eq!(exact.is_zero(work).unwrap(), !fine.excludes_zero());
            assert_eq!(exact.is_real(work).unwrap(), !fine.im.excludes_zero());
            let real = exact.re(work).unwrap();
            let above_floor = fine.real_part().sub(&real.floor(work).unwrap().enclose(work).unwrap(), work).unwrap().re;
            assert!(above_floor.sign().is_none_or(|sign| sign.is_ge()) && above_floor.log_size() <= 0);
        }
    }
}

#[test]
fn roots_are_principal_and_printed_values_read_back() {
    let (dice, work) = (&mut Dice::new(7), &mut ample_work());
    for family in FAMILIES {
        for _ in 0..6 {
            let (a, index) = (member(family, dice), dice.between(2, 3));
            let root = a.principal_root(index as u64, work).unwrap();
            assert_equal(&root.pow(&index.into(), work).unwrap(), &a, work);
            assert!(root.enclose(work).unwrap().re.sign().is_none_or(|sign| sign.is_ge()));
            assert_equal(&number(&a.display(&[], work).unwrap()), &a, work);
        }
    }
}

#[test]
fn a_zero_in_disguise_is_no_divisor() {
    let work = &mut ample_work();
    for zero in [
        "sqrt(2) + sqrt(3) - sqrt(5 + 2 sqrt(6))",
        "sum(exp(2 pi I k/15) for k in 1..15)",
        "root(4, 6) - root(2, 3)",
        "2 cos(pi/4) - sqrt(2)",
    ] {
        assert_eq!(Number::ONE.div(&number(zero), work).unwrap_err().kind(), FailureKind::Undefined, "{zero}");
    }
}

#[test]
fn packed_cyclotomic_products_agree_with_plain_ones() {
    let (work, plain) = (&mut ample_work(), &mut ample_work());
    plain.plain = true;
    for order in [35, 48, 61] {
        let [a, b] =
            [2, 3].map(|power| number(&format!("sum((k^{power} - 700) exp(2 pi I k/{order}) for k in 1..{order})")));
        assert_equal(&a.mul(&b, work).unwrap(), &a.mul(&b, plain).unwrap(), work);
    }
}

#[test]
fn enclosures_agree_only_to_a_hundred_digits_and_are_never_equal() {
    let work = &mut ample_work();
    let mut equate = |a: &str, b: &str| value(a).equate(&value(b), work).map_err(|failure| failure.kind());
    assert_eq!(equate("log(6)", "log(2) + log(3)"), Ok(Equality::Agrees));
    assert_eq!(equate("log(6)", "log(2) + log(3) + 10^-110"), Ok(Equality::Unequal));
    assert_eq!(equate("10^60 log(6)", "10^60 (log(2) + log(3))"), Err(FailureKind::NeedsPrecision));
}

#[test]
fn a_gcd_is_found_where_no_short_cut_applies() {
    let variables = [0, 1, 2].map(Number::indeterminate);
    for (constant, exponent) in [("sqrt(2)", 2), ("root(3, 3) + I", 1), ("5", 300)] {
        let (work, constant) = (&mut ample_work(), value(constant).number().unwrap().clone());
        let [x, y, z] = variables.each_ref().map(|variable| variable.pow(&exponent.into(), work).unwrap());
        let [shared, a, b] = [[&x, &y, &z], [&y, &z, &x], [&z, &x, &y]].map(|[u, v, w]| {
            let sum = u.mul(v, work).unwrap().add(&w.mul(&constant, work).unwrap(), work).unwrap();
            let sum = sum.add(&Number::ONE, work).unwrap();
            sum.to_rational_function().numerator().clone()
        });
        let common = a.mul(&shared, work).unwrap().gcd(&b.mul(&shared, work).unwrap(), work).unwrap();
        assert!(common.exact_quotient(&shared, work).unwrap().is_some());
        assert!(shared.exact_quotient(&common, work).unwrap().is_some());
    }
}
