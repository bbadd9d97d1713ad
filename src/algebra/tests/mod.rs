//! Each kind of number is tested by its laws, and against an independent way of getting the same value.

mod algebraic;
mod enclosures;
mod formal;
mod rationals;

use super::{Equality, Number, Work};

#[track_caller]
fn assert_equal(a: &Number, b: &Number, work: &mut Work) {
    assert_ne!(a.equate(b, work).unwrap(), Equality::Unequal, "{a:?} is not {b:?}");
}

/// The field laws for three numbers, and that a sum is not taken for one of its terms.
fn assert_field_laws([a, b, c]: [&Number; 3], work: &mut Work) {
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
