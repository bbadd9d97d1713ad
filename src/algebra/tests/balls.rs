//! Ball arithmetic against exact fractions, and each function against itself at a higher precision, where it goes
//! another way.

use algebra::enclosure::{ComplexBall, Magnitude, RealBall};
use algebra::{Answer, Work};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use testing::{Dice, ample_work};

/// Every end in these tests is a multiple of 2 to the minus this.
const SCALE: i64 = 20_000;

fn ends(ball: &RealBall) -> [BigRational; 2] {
    let scaled = |end: RealBall| end.shifted(SCALE).floor_of_middle(&mut ample_work()).unwrap();
    [ball.lower(), ball.upper()].map(|end| BigRational::new_raw(scaled(end), BigInt::from(1) << SCALE))
}

/// `a <= b`, for fractions with positive denominators.
fn is_ordered(a: &BigRational, b: &BigRational) -> bool {
    a.numer() * b.denom() <= b.numer() * a.denom()
}

#[test]
fn arithmetic_holds_the_exact_result_at_every_corner() {
    let (dice, work) = (&mut Dice::new(3), &mut ample_work());
    for _ in 0..300 {
        work.precision = dice.pick(&[2, 64, 100, 448, 2500]);
        let [a, b] = [(); 2].map(|()| {
            let point = RealBall::point(dice.integer(2100), dice.between(-300, 100));
            let radius = point.magnitude() * Magnitude::from(dice.pick(&[0, 0, 1, 3, 1 << 20]));
            point.widened(radius.shifted(-dice.pick(&[0, 2, 20, 22, 400])))
        });
        let holds = |ball: &RealBall, numerator: BigInt, denominator: BigInt| {
            let (exact, [low, high]) =
                (BigRational::new_raw(numerator * denominator.signum(), denominator.abs()), ends(ball));
            assert!(is_ordered(&low, &exact) && is_ordered(&exact, &high), "{a:?} and {b:?} gave {ball:?}");
        };
        let (x, y) = (dice.pick(&ends(&a)), dice.pick(&ends(&b)));
        let (x, y, unit) = (x.numer(), y.numer(), x.denom());
        holds(&a.add(&b, work).unwrap(), x + y, unit.clone());
        holds(&a.sub(&b, work).unwrap(), x - y, unit.clone());
        holds(&a.mul(&b, work).unwrap(), x * y, unit * unit);
        holds(&a.square(work).unwrap(), x * x, unit * unit);
        holds(&a.union(&b, work).unwrap(), x.clone(), unit.clone());
        assert_eq!(a.div(&b, work).map(|quotient| holds(&quotient, x.clone(), y.clone())).is_ok(), b.excludes_zero());
        let root = a.abs().sqrt(work).unwrap();
        assert!(root.is_nonnegative() && (root.is_positive() || !a.excludes_zero() || x.is_zero()));
        holds(&work.at_precision(9000, |work| root.square(work)).unwrap(), x.abs(), unit.clone());
    }
}

#[test]
fn magnitudes_round_in_the_direction_that_they_say() {
    let dice = &mut Dice::new(4);
    for _ in 0..2000 {
        let [a, b] = [(); 2].map(|()| Magnitude::from(dice.between(0, 1 << 23) as u64).shifted(dice.between(-70, -14)));
        let (x, y) = (a.to_f64(), b.to_f64());
        for (low, value, high) in [
            (a.add_down(b), x + y, a + b),
            (a.mul_down(b), x * y, a * b),
            (a.sub_down(b), (x - y).max(0.0), Magnitude::from_f64((x - y).max(0.0))),
            (a.sqrt_down(), x.sqrt(), a.sqrt()),
            (a.hypot_down(b), x.hypot(y), a.hypot(b)),
            (Magnitude::from_f64(0.999_999 * x.exp()), x.exp(), a.exp()),
        ] {
            assert!(low.to_f64() <= value && value <= high.to_f64(), "at {x} and {y}");
            assert!(high.to_f64() <= low.to_f64() * 1.000_01, "at {x} and {y}");
        }
        assert!((a / b).to_f64() >= x / y);
    }
}

/// Whether a ball holds the value that a far narrower one gives.
fn holds_value(coarse: &RealBall, fine: &RealBall) -> bool {
    ample_work().at_precision(5000, |work| coarse.overlaps(fine, work)).unwrap()
}

type Function = fn(&ComplexBall, &mut Work) -> Answer<ComplexBall>;

const FUNCTIONS: [(&str, Function); 14] = [
    ("exp", ComplexBall::exp),
    ("exp_m1", ComplexBall::exp_m1),
    ("log", ComplexBall::log),
    ("sinc", ComplexBall::sinc),
    ("sin", ComplexBall::sin),
    ("cos", |z, work| Ok(z.sin_cos(work)?.1)),
    ("cosh", |z, work| Ok(z.sinh_cosh(work)?.1)),
    ("sinh", ComplexBall::sinh),
    ("tanh", ComplexBall::tanh),
    ("atan", ComplexBall::atan),
    ("sqrt", ComplexBall::sqrt),
    ("exp_pi_i", ComplexBall::exp_pi_i),
    ("reciprocal", ComplexBall::reciprocal),
    ("fifth root", |z, work| z.root(5, work)),
];

fn point(dice: &mut Dice) -> ComplexBall {
    let mut part = || {
        let (size, bits) =
            (dice.pick(&[-300, -40, -12, -7, -1, 0, 0, 1, 2, 3, 6, 20]), dice.integer(200) | BigInt::from(1));
        RealBall::point(bits.clone(), size - bits.bits() as i64)
    };
    let (re, im) = (part(), part());
    ComplexBall::new(re, dice.pick(&[im, RealBall::default()]))
}

#[test]
fn an_enclosure_is_narrow_and_holds_the_value_at_twice_the_precision() {
    let (dice, work) = (&mut Dice::new(5), &mut ample_work());
    for (name, function) in FUNCTIONS.repeat(40) {
        let (z, precision) = (point(dice), dice.pick(&[64, 130, 448, 600, 1024, 1025, 2200]));
        let coarse = work.at_precision(precision, |work| function(&z, work)).unwrap();
        let fine = work.at_precision(2 * precision + 64, |work| function(&z, work)).unwrap();
        assert!(holds_value(&coarse.re, &fine.re) && holds_value(&coarse.im, &fine.im), "{name} at {z:?}");
        assert!(coarse.accuracy() > precision as i64 - 32, "{name} at {z:?} has {} of {precision}", coarse.accuracy());
    }
}

#[test]
fn a_wide_ball_holds_the_value_at_each_of_its_points() {
    let (dice, work) = (&mut Dice::new(6), &mut ample_work());
    let mut compared = 0;
    for (name, function) in FUNCTIONS.repeat(150) {
        let (center, log_radius) = (point(dice), dice.pick(&[-45, -22, -19, -8, -3, -1, 0, 1, 4]));
        let radius = Magnitude::power_of_two(log_radius);
        let wide = if center.is_real() { center.widened_real(radius) } else { center.widened(radius) };
        let Ok(range) = work.at_precision(dice.pick(&[64, 448]), |work| function(&wide, work)) else { continue };
        let mut offset = || RealBall::from(dice.pick(&[-16, -16, -7, 1, 11, 16, 16])).shifted(log_radius - 4);
        let step = ComplexBall::new(offset(), if center.is_real() { RealBall::default() } else { offset() });
        let inside = work.at_precision(900, |work| function(&center.add(&step, work)?, work));
        compared += inside.map_or(0, |value| {
            assert!(work.at_precision(900, |work| range.overlaps(&value, work)).unwrap(), "{name} over {wide:?}");
            1
        });
    }
    assert!(compared > 1500, "only {compared} values were compared");
}

#[test]
fn a_range_that_starts_at_zero_stays_on_its_side() {
    let work = &mut ample_work();
    let range = RealBall::fraction(1, 3, work).unwrap().union(&0.into(), work).unwrap();
    let third = RealBall::fraction(1, 3, work).unwrap();
    let sum = range.mul(&third, work).unwrap().add(&range.shifted(-70), work).unwrap();
    for value in [
        range.sin_cos(work).map(|pair| pair.0),
        range.sqrt(work),
        range.div_i64(7, work),
        range.sinh_cosh(work).map(|pair| pair.0),
        Ok(sum),
    ] {
        assert!(value.unwrap().is_nonnegative());
    }
}

#[test]
fn constants_have_their_known_digits_at_every_precision() {
    let work = &mut ample_work();
    type Constant = fn(&mut Work) -> Answer<RealBall>;
    let known: [(Constant, &str); 4] = [
        (RealBall::pi, "31415926535897932384626433832795028841971"),
        (RealBall::log_2, "6931471805599453094172321214581765680755"),
        (RealBall::euler_gamma, "5772156649015328606065120900824024310421"),
        (RealBall::catalan, "9159655941772190150546035149323841107741"),
    ];
    for (constant, digits) in known {
        let [coarse, fine] = [1152, 3000].map(|precision| work.at_precision(precision, constant).unwrap());
        assert!(holds_value(&coarse, &fine) && fine.accuracy() > 2990);
        let scaled = fine.mul(&RealBall::from(10).pow(40, work).unwrap(), work).unwrap();
        assert_eq!(scaled.floor_of_middle(work).unwrap().to_string(), digits);
    }
}
