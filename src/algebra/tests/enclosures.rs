use algebra::enclosure::{ComplexBall, RealBall};
use algebra::{Answer, Number, Rational, Work};
use testing::{Dice, ample_work};

type Function = fn(&Number, &mut Work) -> Answer<Number>;

const FUNCTIONS: [Function; 15] = [
    Number::exp,
    Number::log,
    Number::sin,
    Number::cos,
    Number::tan,
    Number::asin,
    Number::acos,
    Number::atan,
    Number::sinh,
    Number::cosh,
    Number::tanh,
    Number::asinh,
    Number::acosh,
    Number::sqrt,
    Number::reciprocal,
];

fn holds(outer: &ComplexBall, inner: &ComplexBall, work: &mut Work) -> bool {
    [(&outer.re, &inner.re), (&outer.im, &inner.im)].into_iter().all(|(outer, inner)| {
        let mut is_ordered =
            |low: RealBall, high: RealBall| high.sub(&low, work).unwrap().sign().is_none_or(|sign| sign.is_ge());
        is_ordered(outer.lower(), inner.upper()) && is_ordered(inner.lower(), outer.upper())
    })
}

#[test]
fn a_wide_enclosure_holds_the_value_at_every_point_of_its_argument() {
    let (dice, work) = (&mut Dice::new(12), &mut ample_work());
    let mut compared = 0;
    for function in FUNCTIONS.repeat(12) {
        let mut part = || Rational::fraction(dice.between(-3000, 3000), dice.pick(&[7, 999, 1 << 40]));
        let (re, im) = (part(), part());
        let center = Number::complex(re, dice.pick(&[Rational::ZERO, im]));
        let log_radius = dice.pick(&[-6, -30, -60]);
        let wide = center.enclose(work).unwrap().add(&RealBall::error(log_radius).into(), work).unwrap();
        let Ok(coarse) = work.at_precision(64, |work| function(&wide.into(), work)?.enclose(work)) else { continue };
        let point = center.add(&Number::fraction(dice.pick(&[-1, 1]), 1 << -log_radius), work).unwrap();
        let fine = function(&point, work).unwrap().enclose(work).unwrap();
        assert!(holds(&coarse, &fine, work), "at {point:?}");
        compared += 1;
    }
    assert!(compared > 120, "only {compared} values were compared");
}

#[test]
fn only_certain_digits_are_printed() {
    let work = &mut ample_work();
    let mut digits = |center: Rational, log_radius| {
        let interval = RealBall::of_rational(&center, work).unwrap().add(&RealBall::error(log_radius), work).unwrap();
        Number::from(ComplexBall::from(interval)).decimal(8, work).unwrap()
    };
    assert_eq!(digits(Rational::fraction(-2, 3), -100), "-0.66666667");
    assert_eq!(digits(Rational::fraction(1, 3), -14), "0.333");
    assert_eq!(digits(Rational::fraction(1, 3_000_000_000), -100), "3.3333333e-10");
    assert_eq!(digits(2i64.into(), -100), "2.0000000");
}
