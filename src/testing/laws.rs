//! The laws that every kind of number is held to.

use algebra::{Equality, Marks, Number, Work};

/// Enclosures that agree are not enough. A series is only ever known through some power, so for those it is.
#[track_caller]
pub fn assert_equal(a: &Number, b: &Number, work: &mut Work) {
    let is_series = [a, b].iter().any(|side| matches!(side, Number::Series(_)));
    let wanted = if is_series { Equality::Agrees } else { Equality::Equal };
    work.marks = Marks::NONE;
    assert_eq!(a.equate(b, work).unwrap(), wanted, "{a:?} is not {b:?}");
    assert!(!work.marks.has(Marks::ENCLOSED), "{a:?} and {b:?} were compared by enclosures");
}

/// The field laws for three numbers, and that a sum is not taken for one of its terms.
pub fn assert_field_laws([a, b, c]: [&Number; 3], work: &mut Work) {
    let left = a.add(b, work).unwrap().mul(c, work).unwrap();
    let right = c.mul(b, work).unwrap().add(&a.mul(c, work).unwrap(), work).unwrap();
    assert_equal(&left, &right, work);
    let left = a.mul(b, work).unwrap().mul(c, work).unwrap();
    assert_equal(&left, &a.mul(&b.mul(c, work).unwrap(), work).unwrap(), work);
    assert_equal(&a.add(b, work).unwrap().sub(a, work).unwrap(), b, work);
    assert_eq!(a.add(&Number::ONE, work).unwrap().equate(a, work).unwrap(), Equality::Unequal);
    if b.is_zero(work).is_ok_and(|is_zero| !is_zero) {
        assert_equal(&a.div(b, work).unwrap().mul(b, work).unwrap(), a, work);
    }
}
