//! Endless sums and products of series, which are cut where their terms no longer touch the powers that are kept.

use super::Terms;
use super::valuation::Tail;
use crate::algebra::formal::{Series, SeriesVariable};
use crate::algebra::{Answer, Failure, FailureKind, Marks, Number};
use crate::eval::Machine;
use crate::eval::binders::Total;

/// How many terms may come before the first that is a series.
const LONGEST_PLAIN_START: usize = 64;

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

/// Adds the variables of a series and of its coefficients.
fn note_variables(number: &Number, found: &mut Vec<(SeriesVariable, usize)>) {
    if let Number::Series(series) = number {
        if found.iter().all(|(known, _)| known.id != series.variable.id) {
            found.push((series.variable, 0));
        }
        series.coefficients().iter().for_each(|coefficient| note_variables(coefficient, found));
    }
}

impl Machine<'_> {
    /// `None` if the terms turn out to be plain numbers.
    pub(super) fn series_total(&mut self, terms: &mut Terms) -> Answer<Option<Number>> {
        let mut total = Total::new(terms.binder.reduction);
        // Each variable, with the length of the present run of terms that vanish as far as it is kept.
        let mut runs: Vec<(SeriesVariable, usize)> = Vec::new();
        for count in 0.. {
            let index = terms.next_index();
            let term = terms.next(self)?;
            let change = if terms.is_sum() { term.clone() } else { term.sub(&Number::ONE, &mut self.work)? };
            note_variables(&change, &mut runs);
            self.work.charge(50 + change.bits() / 64)?;
            let mut has_vanished = false;
            for at in 0..runs.len() {
                let (variable, run) = &mut runs[at];
                *run = if lowest_power(&change, variable.id).is_none_or(|power| power >= variable.terms as i64) {
                    *run + 1
                } else {
                    0
                };
                let (variable, run) = (*variable, *run);
                has_vanished |= run > 0;
                let is_shown = run.is_power_of_two() && self.tail_lies_beyond(terms, index, variable)?;
                if is_shown || run >= 64 + 2 * variable.terms {
                    self.work.marks |= if is_shown { Marks::NONE } else { Marks::CUT };
                    return self.with_remainder(total, terms.is_sum(), &runs).map(Some);
                }
            }
            if !has_vanished {
                total.push(&term, &mut self.work)?;
            }
            match runs.iter().map(|(variable, _)| variable.terms).max() {
                None if count > LONGEST_PLAIN_START => return Ok(None),
                Some(kept) if count > 1000 + 40 * kept => break,
                _ => {}
            }
        }
        Err(Failure::undecided("the terms of an endless sum or product of series do not move to higher powers"))
    }

    fn tail_lies_beyond(&mut self, terms: &Terms, index: Option<i64>, variable: SeriesVariable) -> Answer<bool> {
        let (Some(shape), Some(index)) = (&terms.shape, index) else { return Ok(false) };
        let (mut tail, bound) = (Tail::new(index, variable.id, &mut self.work)?, variable.terms as i64);
        match if terms.is_sum() { tail.vanishes_below(shape, bound) } else { tail.is_one_below(shape, bound) } {
            Err(failure) if matches!(failure.kind(), FailureKind::Undefined | FailureKind::Undecided) => Ok(false),
            answer => answer,
        }
    }

    /// Takes in the terms that were left out, as something unknown beyond the kept powers of each variable.
    fn with_remainder(&mut self, mut total: Total, is_sum: bool, all: &[(SeriesVariable, usize)]) -> Answer<Number> {
        let work = &mut self.work;
        let mut unknown = Number::ZERO;
        for &(variable, _) in all {
            let mut remainder = Number::from(Series::remainder(variable, variable.terms as i64));
            // It may go with any power of an outer variable.
            for &(outer, _) in all.iter().filter(|(outer, _)| outer.id > variable.id) {
                remainder = remainder.div(&Number::ONE.sub(&Series::monomial(outer, 1).into(), work)?, work)?;
            }
            unknown = unknown.add(&remainder, work)?;
        }
        total.push(&unknown.add(&i64::from(!is_sum).into(), work)?, work)?;
        total.finish(work)
    }
}
