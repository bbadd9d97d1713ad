//! Endless sums and products of series, which are cut where their terms no longer touch the powers that are kept.

use super::Terms;
use super::valuation::Tail;
use crate::algebra::formal::{Series, SeriesVariable};
use crate::algebra::{Answer, Failure, FailureKind, Marks, Number};
use crate::eval::Machine;
use crate::eval::binders::Total;

/// How many terms may come before the first that is a series.
const LONGEST_PLAIN_START: usize = 64;
/// After this many vanishing terms, one that is too large to work out ends the run.
const SHORTEST_RUN: usize = 6;

/// The lowest power of `variable` that may occur in a number. `None` for zero.
fn lowest_power(number: &Number, variable: usize) -> Option<i64> {
    match number {
        Number::Series(series) if series.variable.id == variable => Some(series.start()),
        Number::Series(series) if series.variable.id > variable => {
            series.coefficients().iter().filter_map(|coefficient| lowest_power(coefficient, variable)).min()
        }
        _ => (!number.is_plainly_zero()).then_some(0),
    }
}

/// What is known of the terms from some index on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rest {
    MayReturn,
    Unknown,
    LiesBeyond,
}

impl Machine<'_> {
    /// `None` if the terms turn out to be plain numbers.
    pub(super) fn series_total(&mut self, terms: &mut Terms, variables: Vec<SeriesVariable>) -> Answer<Option<Number>> {
        let (mut total, started, mut has_series) = (Total::new(terms.binder.reduction), self.work.spent(), false);
        let kept = variables.iter().map(|variable| variable.terms).max().unwrap_or(0);
        // For each variable, the length of the present run of terms that vanish as far as it is kept.
        let mut runs = vec![0usize; variables.len()];
        for count in 0..1000 + 40 * kept {
            let (rays, longest) = (terms.rays(), runs.iter().copied().max().unwrap_or(0));
            let allowance = if longest < SHORTEST_RUN { u64::MAX } else { 1_000_000 + self.work.spent() - started };
            let term = match self.within(allowance, |this| terms.next(this)) {
                // Powers that double at each term soon pass every limit.
                Err(failure) if failure.kind() == FailureKind::TooLarge && longest >= SHORTEST_RUN && has_series => {
                    self.work.marks |= Marks::CUT;
                    return self.with_remainder(total, terms.is_sum(), &variables).map(Some);
                }
                term => term?,
            };
            let change = if terms.is_sum() { term.clone() } else { term.sub(&Number::ONE, &mut self.work)? };
            has_series |= matches!(change, Number::Series(_));
            self.work.charge(50 + change.bits() / 64)?;
            for (variable, run) in variables.iter().zip(&mut runs) {
                *run = if lowest_power(&change, variable.id).is_none_or(|power| power >= variable.terms as i64) {
                    *run + 1
                } else {
                    0
                };
                let is_long = *run > 0 && run.is_multiple_of(64 + 2 * variable.terms);
                let rest = if is_long || run.is_power_of_two() {
                    self.rest(terms, &rays, *variable)?
                } else {
                    Rest::MayReturn
                };
                if rest == Rest::LiesBeyond || rest == Rest::Unknown && is_long {
                    self.work.marks |= if rest == Rest::Unknown { Marks::CUT } else { Marks::NONE };
                    return self.with_remainder(total, terms.is_sum(), &variables).map(Some);
                }
            }
            if runs.iter().all(|run| *run == 0) {
                if !has_series && count > LONGEST_PLAIN_START {
                    return Ok(None);
                }
                total.push(&term, &mut self.work)?;
            }
        }
        Err(Failure::undecided(
            "the terms of an endless sum or product of series are not seen to move to higher powers",
        ))
    }

    fn rest(&mut self, terms: &Terms, rays: &[(i64, i64)], variable: SeriesVariable) -> Answer<Rest> {
        let Some(shape) = &terms.shape else { return Ok(Rest::Unknown) };
        let along = |&(from, step): &(i64, i64)| {
            let (mut tail, bound) = (Tail::new(from, step, variable.id, &mut self.work)?, variable.terms as i64);
            Ok(
                match if terms.is_sum() { tail.vanishes_below(shape, bound)? } else { tail.is_one_below(shape, bound)? }
                {
                    true => Rest::LiesBeyond,
                    false if terms.is_sum() && tail.may_return_below(shape, bound)? => Rest::MayReturn,
                    false => Rest::Unknown,
                },
            )
        };
        match rays.iter().map(along).collect::<Answer<Vec<_>>>() {
            Err(failure) if matches!(failure.kind(), FailureKind::Undefined | FailureKind::Undecided) => {
                Ok(Rest::Unknown)
            }
            all => Ok(all?.into_iter().min().unwrap_or(Rest::Unknown)),
        }
    }

    /// Takes in the terms that were left out, as something unknown beyond the kept powers of each variable.
    fn with_remainder(&mut self, mut total: Total, is_sum: bool, variables: &[SeriesVariable]) -> Answer<Number> {
        let work = &mut self.work;
        let mut unknown = Number::ZERO;
        for &variable in variables {
            let mut remainder = Number::from(Series::remainder(variable, variable.terms as i64));
            // It may go with any power of an outer variable.
            for &outer in variables.iter().filter(|outer| outer.id > variable.id) {
                remainder = remainder.div(&Number::ONE.sub(&Series::monomial(outer, 1).into(), work)?, work)?;
            }
            unknown = unknown.add(&remainder, work)?;
        }
        total.push(&unknown.add(&i64::from(!is_sum).into(), work)?, work)?;
        total.finish(work)
    }
}
