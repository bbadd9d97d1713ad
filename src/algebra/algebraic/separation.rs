//! Liouville's bound on how close to zero an algebraic number can be.
//!
//! If `d x` is an algebraic integer other than 0, of degree at most D, and no conjugate of it is larger than U >= 1,
//! then its norm is at least 1 in size, and so `|d x| >= U^(1 - D)`.

use super::{Radical, Tower, refine};
use crate::{Answer, Work};
use num_integer::Integer;
use std::sync::Arc;

/// Beyond this many bits the bound is of no use.
const MOST_BITS: u64 = 1 << 18;

/// What a number is built from.
#[derive(Default)]
struct Generators {
    /// The orders of its roots of unity.
    orders: Vec<u64>,
    radicals: Vec<(Arc<Radical>, u64)>,
}

impl Generators {
    /// Notes what the number uses, and gives a bound in bits on the sizes of its conjugates.
    fn measure(&mut self, number: &Tower, work: &mut Work) -> Answer<u64> {
        work.charge(50 + 20 * self.radicals.len() as u64)?;
        let extension = match number {
            Tower::Rational(value) => {
                return Ok((value.raw_parts().0.bits() + 1).saturating_sub(value.raw_parts().1.bits()));
            }
            Tower::Cyclotomic(value) => {
                self.orders.push(value.order());
                return Ok(value.conjugate_bits());
            }
            Tower::Extension(extension) => extension,
        };
        let radical = &extension.radical;
        let known = self.radicals.iter().find(|(known, _)| known.order(radical, work).is_ok_and(|order| order.is_eq()));
        let radicand_bits = match known {
            Some((_, bits)) => *bits,
            None => {
                let bits = self.measure(&radical.radicand, work)?;
                self.radicals.push((radical.clone(), bits));
                bits
            }
        };
        let mut largest = 0;
        for (power, coefficient) in &extension.terms {
            largest = largest
                .max(self.measure(coefficient, work)? + radicand_bits.saturating_mul(*power).div_ceil(radical.index));
        }
        Ok(largest + u64::from(extension.terms.len().next_power_of_two().ilog2()))
    }

    fn degree(&self) -> u64 {
        let order = self.orders.iter().fold(1u64, |all, order| (all / all.gcd(order)).saturating_mul(*order));
        self.radicals.iter().fold(order, |degree, (radical, _)| degree.saturating_mul(radical.index))
    }
}

/// A number of bits `b` such that the number is zero if it is below `2^-b`, unless that would be too many.
pub(super) fn precision_needed(number: &Tower, work: &mut Work) -> Answer<Option<u64>> {
    let mut field = Generators::default();
    let bits = field.measure(number, work)? + number.denominator(work)?.bits();
    Ok(Some(bits.saturating_mul(field.degree()).max(8192)).filter(|bits| *bits <= MOST_BITS))
}

pub(super) fn is_zero(number: &Tower, bits: u64, work: &mut Work) -> Answer<bool> {
    refine(work, |work| {
        let ball = work.at_precision(bits + work.precision, |work| number.enclose(work))?;
        Ok(if ball.excludes_zero() { Some(false) } else { (ball.log_size() < -(bits as i64) - 1).then_some(true) })
    })
}
