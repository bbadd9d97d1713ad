//! Sums and products whose later terms are all enclosed at once: as 0, or below something that falls fast.

use super::Summands;
use super::bounds::{Bounds, Holds, least_index};
use super::formula::Formula;
use crate::eval::Machine;
use crate::eval::domains::Items;
use algebra::enclosure::{ComplexBall, Magnitude};
use algebra::growth::Horizon;
use algebra::{Answer, BASE_PRECISION, FailureKind, Marks, Number, Work};
use language::spec::ir::Loop;
use std::f64::consts::{LN_2, LOG2_E};

/// How many terms are taken where they fall geometrically, and where only as a power, which extrapolation does better.
const MOST_TERMS: i64 = 1 << 17;
const MOST_TERMS_OF_A_POWER: i64 = 1 << 11;
/// How many zero terms are looked at, where they are not known to have values.
const SPARE_TERMS: i64 = 16;

/// A bound on the logarithm of the sum of the changes that the terms make from an index on, and whether they are real.
fn log_tail(formula: &Formula, is_sum: bool, from: f64, work: &mut Work) -> Answer<(f64, bool)> {
    let mut bounds = Bounds::new(formula, from, work);
    let change = bounds.change(is_sum)?.filter(|_| !bounds.assumes_values);
    Ok(change.map_or((f64::INFINITY, false), |change| (change.log_tail(&bounds.horizon), change.is_real)))
}

impl Machine<'_> {
    /// Ends the items of an infinite loop where its conditions have become false for good, and says whether it did.
    pub(in crate::eval) fn bound_by_conditions(&mut self, each: &Loop, items: &mut Items) -> Answer<bool> {
        if each.conditions.is_empty() || items.directions().is_empty() {
            return Ok(false);
        }
        let mut end = 0;
        for &direction in items.directions() {
            let formula = self.formula_of_loop(std::slice::from_ref(each), None, direction)?;
            let mut has_ended = |from| {
                let mut bounds = Bounds::new(&formula, from, &mut self.work);
                Ok(bounds.holds(formula.whole)? == Holds::Never && !bounds.assumes_values)
            };
            let Some(own) =
                has_ended(Horizon::FARTHEST)?.then(|| least_index(0, i64::MAX, has_ended)).transpose()?.flatten()
            else {
                return Ok(false);
            };
            end = end.max(own);
        }
        items.end_before(end);
        Ok(true)
    }

    /// The exact total, if the terms come to change nothing. `formulas` has one for each direction of the index.
    pub(super) fn finite_total(&mut self, terms: &Summands, formulas: &[Formula]) -> Answer<Option<Number>> {
        let (mut end, mut is_sure) = (0, true);
        for formula in formulas {
            // `None` until the terms are 0. Then whether that is sure: a zero may have a factor that lacks a value.
            let mut has_ended = |from| {
                let mut bounds = Bounds::new(formula, from, &mut self.work);
                let is_zero = bounds.change(terms.is_sum())?.is_some_and(|change| change.is_zero);
                let is_sure = !bounds.assumes_values;
                Ok((is_zero && (is_sure || !bounds.may_meet_pole && !bounds.horizon.is_early)).then_some(is_sure))
            };
            let Some(at_best) = has_ended(Horizon::FARTHEST)? else { return Ok(None) };
            let Some(own) = least_index(terms.least_index(), i64::MAX, |from| Ok(has_ended(from)? >= Some(at_best)))?
            else {
                return Ok(None);
            };
            end = end.max(if at_best { own } else { own.max(formula.last_named_index).saturating_add(SPARE_TERMS) });
            is_sure &= at_best;
        }
        self.work.marks |= if is_sure { Marks::NONE } else { Marks::EXTRAPOLATED };
        self.exact_total(&mut terms.clone(), end).map(Some)
    }

    /// `None` if no bound on the tail becomes small within reach.
    pub(super) fn majorised_total(&mut self, terms: &Summands, formula: &Formula) -> Answer<Option<Number>> {
        let (is_sum, first) = (terms.is_sum(), terms.least_index());
        let far = Bounds::new(formula, Horizon::FARTHEST, &mut self.work).change(is_sum)?;
        let Some(far) = far.filter(|far| far.tends_to_zero()) else { return Ok(None) };
        let last = first.max(0).saturating_add(if far.is_powerlike() { MOST_TERMS_OF_A_POWER } else { MOST_TERMS });
        let mut tail = |from| log_tail(formula, is_sum, from, &mut self.work).map(|tail| tail.0);
        let Some(start) = least_index(first, last, |from| Ok(tail(from)? < if is_sum { f64::INFINITY } else { -2.0 }))?
        else {
            return Ok(None);
        };
        // Whether it is in reach must not depend on the precision, or a second evaluation might not confirm the first.
        if tail(last as f64)? > tail(start as f64)?.min(0.0) - BASE_PRECISION as f64 * LN_2 {
            return Ok(None);
        }
        self.with_long_fractions_enclosed(|this| {
            this.summed_to_bound(terms.clone(), formula, start, last.saturating_mul(8))
        })
    }

    /// The last terms are as small as the rounding, whatever the precision, so raising it for the whole would not help
    /// one that cancels.
    fn next_small_term(&mut self, terms: &mut Summands, end: i64) -> Answer<Option<Number>> {
        let before = terms.clone();
        match terms.next_before(end, self) {
            Err(failure) if failure.kind() == FailureKind::NeedsPrecision => {
                let precision = self.work.precision;
                (*terms, self.work.precision) = (before, 4 * precision);
                let term = terms.next_before(end, self);
                self.work.precision = precision;
                term
            }
            term => term,
        }
    }

    fn summed_to_bound(
        &mut self,
        mut terms: Summands,
        formula: &Formula,
        start: i64,
        last: i64,
    ) -> Answer<Option<Number>> {
        let is_sum = terms.is_sum();
        let (mut total, mut largest, mut end) = (ComplexBall::from(i64::from(!is_sum)), Magnitude::ZERO, start);
        loop {
            let mut factors = Vec::new();
            while let Some(term) = self.next_small_term(&mut terms, end)? {
                let term = term.enclose(&mut self.work)?;
                largest = largest.max(term.magnitude());
                if is_sum { total = total.add(&term, &mut self.work)? } else { factors.push(term) }
            }
            let work = &mut self.work;
            total = total.mul(&balanced_product(&factors, work)?, work)?;
            let (rest, is_real) = log_tail(formula, is_sum, end as f64, work)?;
            let size = if largest.is_zero() {
                rest.min(0.0)
            } else if is_sum {
                largest.log2() * LN_2
            } else {
                0.0
            };
            let goal = size - work.precision as f64 * LN_2;
            if rest <= goal || end > start && largest.is_zero() && rest < -(work.precision as f64) * LN_2 {
                // With s the sum of the changes, the rest of a product is within exp(s) - 1 <= 2s of 1.
                let error = Magnitude::power_of_two((rest * LOG2_E).max(-1e9).ceil() as i64 + 2);
                let rest = ComplexBall::from(i64::from(!is_sum));
                let rest = if is_real { rest.widened_real(error) } else { rest.widened(error) };
                return Ok(Some(if is_sum { total.add(&rest, work)? } else { total.mul(&rest, work)? }.into()));
            }
            match least_index(end + 1, last, |from| Ok(log_tail(formula, is_sum, from, work)?.0 <= goal))? {
                Some(later) => end = later,
                None => return Ok(None),
            }
        }
    }
}

/// Multiplies in a balanced tree, since each product of complex boxes in a row widens them.
fn balanced_product(factors: &[ComplexBall], work: &mut Work) -> Answer<ComplexBall> {
    match factors {
        [] => Ok(ComplexBall::one()),
        [only] => Ok(only.clone()),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            balanced_product(left, work)?.mul(&balanced_product(right, work)?, work)
        }
    }
}
