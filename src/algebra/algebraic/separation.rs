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
    /// Each radical comes with a bound in bits on the conjugates of its radicand.
    radicals: Vec<(Arc<Radical>, u64)>,
    /// A basis over GF(2) of the products of square roots of integers that occur, as sets of places in `radicals`. The
    /// root of 30 is written with three radicals, but has degree 2.
    surds: Vec<u64>,
}

impl Generators {
    /// Notes what the number uses, and gives a bound in bits on the sizes of its conjugates. `surd` is the product of
    /// square roots that the number is a coefficient of.
    fn measure(&mut self, number: &Tower, surd: u64, work: &mut Work) -> Answer<u64> {
        work.charge(30 + 10 * self.radicals.len() as u64)?;
        if !matches!(number, Tower::Extension(_)) {
            let rest = self.surds.iter().fold(surd, |rest, &known| rest.min(rest ^ known));
            self.surds.extend((rest != 0).then_some(rest));
        }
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
        let is_it = |known: &(Arc<Radical>, u64)| known.0.order(radical, work).is_ok_and(|order| order.is_eq());
        let place = match self.radicals.iter().position(is_it) {
            Some(place) => place,
            None => {
                let bits = self.measure(&radical.radicand, 0, work)?;
                self.radicals.push((radical.clone(), bits));
                self.radicals.len() - 1
            }
        };
        let (radicand_bits, own_surd) = (self.radicals[place].1, surd_of(radical, place));
        let mut largest = 0;
        for (power, coefficient) in &extension.terms {
            let surd = if *power == 1 { surd | own_surd } else { surd };
            let power_bits = radicand_bits.saturating_mul(*power).div_ceil(radical.index);
            largest = largest.max(self.measure(coefficient, surd, work)? + power_bits);
        }
        Ok(largest + u64::from(extension.terms.len().next_power_of_two().ilog2()))
    }

    fn degree(&self) -> u64 {
        let order = self.orders.iter().fold(1u64, |all, order| (all / all.gcd(order)).saturating_mul(*order));
        let others = self.radicals.iter().enumerate().filter(|(place, (radical, _))| surd_of(radical, *place) == 0);
        let indices = others.map(|(_, (radical, _))| radical.index);
        indices.chain(self.surds.iter().map(|_| 2)).fold(order, u64::saturating_mul)
    }
}

/// The set that holds only this radical, if it is the square root of a rational. Otherwise it is the empty set.
fn surd_of(radical: &Radical, place: usize) -> u64 {
    if radical.index == 2 && matches!(radical.radicand, Tower::Rational(_)) && place < 64 { 1 << place } else { 0 }
}

/// A number of bits `b` such that the number is zero if it is below `2^-b`, unless that would be too many.
pub(super) fn precision_needed(number: &Tower, work: &mut Work) -> Answer<Option<u64>> {
    let mut field = Generators::default();
    let bits = field.measure(number, 0, work)? + number.denominator(work)?.bits();
    Ok(Some(bits.saturating_mul(field.degree())).filter(|bits| *bits <= MOST_BITS))
}

pub(super) fn is_zero(number: &Tower, bits: u64, work: &mut Work) -> Answer<bool> {
    refine(work, |work| {
        let ball = work.at_precision(bits + work.precision, |work| number.enclose(work))?;
        Ok(if ball.excludes_zero() { Some(false) } else { (ball.log_size() < -(bits as i64) - 1).then_some(true) })
    })
}
