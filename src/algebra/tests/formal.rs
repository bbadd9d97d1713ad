use algebra::formal::{Expansion, Series, SeriesVariable};
use algebra::{FailureKind, Number, Work};
use testing::{Dice, ample_work};
use testing::{assert_equal, assert_field_laws};

fn polynomial(variables: &[Number], terms: i64, dice: &mut Dice, work: &mut Work) -> Number {
    let most_bits = dice.pick(&[3, 70]);
    (0..terms).fold(Number::ZERO, |sum, _| {
        let coefficient = Number::from(dice.integer(most_bits)).div(&dice.pick(&[1, 1, 2, 3]).into(), work).unwrap();
        let term = variables.iter().fold(coefficient, |term, variable| {
            let power = variable.pow(&dice.between(0, terms / variables.len() as i64).into(), work).unwrap();
            term.mul(&power, work).unwrap()
        });
        sum.add(&term, work).unwrap()
    })
}

fn series_variable(terms: usize) -> Number {
    let expansion = Expansion::Parameter { through: 6, at_infinity: false };
    Series::monomial(SeriesVariable { id: 0, expansion, terms }, 1).into()
}

#[test]
fn rational_functions_obey_the_field_laws() {
    let (dice, work) = (&mut Dice::new(8), &mut ample_work());
    for count in [1, 1, 2, 3].repeat(8) {
        let variables: Vec<Number> = (0..count).map(Number::indeterminate).collect();
        let shared =
            polynomial(&variables, 3, dice, work).add(&variables[0].pow(&5.into(), work).unwrap(), work).unwrap();
        let [a, b, c] = [(); 3].map(|()| polynomial(&variables, 5, dice, work).div(&shared, work).unwrap());
        let c = c.div(&b.add(&variables[0], work).unwrap(), work).unwrap();
        assert_field_laws([&a, &b, &c], work);
    }
}

#[test]
fn kronecker_products_agree_with_schoolbook_ones() {
    let (dice, work, plain) = (&mut Dice::new(9), &mut ample_work(), &mut ample_work());
    plain.plain = true;
    let [x, y] = [0, 1].map(Number::indeterminate);
    let square = x.mul(&x, work).unwrap();
    for variables in [vec![x.clone()], vec![square], vec![x, y]].iter().cycle().take(24) {
        let [a, b] = [(); 2].map(|()| polynomial(variables, 24, dice, work));
        assert_equal(&a.mul(&b, work).unwrap(), &a.mul(&b, plain).unwrap(), work);
        assert_equal(&a.mul(&a, work).unwrap(), &a.mul(&a, plain).unwrap(), work);
    }
}

#[test]
fn a_common_factor_is_cancelled_for_display() {
    let (dice, work) = (&mut Dice::new(10), &mut ample_work());
    let (variables, names) = ([0, 1].map(Number::indeterminate), ["x".to_owned(), "y".to_owned()]);
    for _ in 0..20 {
        let [a, b] = [(); 2].map(|()| {
            polynomial(&variables, 6, dice, work).add(&variables[0].pow(&4.into(), work).unwrap(), work).unwrap()
        });
        let quotient = a.mul(&b, work).unwrap().div(&b, work).unwrap();
        assert_eq!(quotient.display(&names, work).unwrap(), a.display(&names, work).unwrap());
    }
}

#[test]
fn series_obey_the_field_laws_and_their_functions_invert_one_another() {
    let (dice, work, t) = (&mut Dice::new(11), &mut ample_work(), series_variable(30));
    for _ in 0..12 {
        let [a, b, c] = [(); 3].map(|()| polynomial(std::slice::from_ref(&t), 4, dice, work).mul(&t, work).unwrap());
        assert_field_laws([&a, &b, &c], work);
        let unit = a.add(&4.into(), work).unwrap();
        assert_equal(&a.exp(work).unwrap().log(work).unwrap(), &a, work);
        assert_equal(&a.atan(work).unwrap().tan(work).unwrap(), &a, work);
        assert_equal(&unit.sqrt(work).unwrap().pow(&2.into(), work).unwrap(), &unit, work);
    }
}

#[test]
fn a_series_never_claims_a_term_that_a_longer_one_contradicts() {
    let work = &mut ample_work();
    let [short, long] = [5, 25].map(|terms| {
        let t = series_variable(terms);
        let cancelled = t.exp(work).unwrap().sub(&t, work).unwrap().sub(&Number::ONE, work).unwrap();
        let Number::Series(series) = t.sin(work).unwrap().div(&cancelled, work).unwrap() else { panic!("no series") };
        series
    });
    assert_eq!((short.start(), short.order()), (-1, 2));
    (-1..2).for_each(|power| assert_equal(short.coefficient(power).unwrap(), long.coefficient(power).unwrap(), work));
    assert_eq!(short.coefficient(2).unwrap_err().kind(), FailureKind::NeedsTerms);
}
