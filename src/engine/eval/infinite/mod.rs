//! Infinite sums and products, and limits of sequences. Each is given the best standing that can be shown for it: an
//! exact value, a series or an enclosure with a bounded tail, or failing that an extrapolated limit, which can never
//! refute.

mod approach;
mod bounds;
mod course;
mod extrapolate;
mod extrapolated;
mod formula;
mod hypergeometric;
mod majorant;
mod outlook;
mod parts;
mod periodic;
mod ratio;
mod ratio_sum;
mod reading;
mod recurrences;
mod series_cut;
#[cfg(test)]
mod tests;
mod valuation;
mod values;

use super::binders::Total;
use super::domains::Items;
use super::machine::Machine;
use algebra::formal::SeriesVariable;
use algebra::growth::{Envelope, Horizon, Range};
use algebra::{Answer, Failure, Number};
use formula::Formula;
use language::builtins::{Reduction, Value};
use language::spec::ir::*;
use language::spec::uses;

/// How many values in a row a loop's conditions may pass over.
const LONGEST_GAP: u64 = 1 << 16;

/// A function, or a quotient of two, as its argument goes to `direction` times infinity.
#[derive(Clone, Copy)]
pub(super) struct Ray<'a> {
    pub(super) function: &'a Value,
    pub(super) divisor: Option<&'a Value>,
    pub(super) direction: i64,
    /// Whether the argument goes through the integers, and not through the reals.
    pub(super) is_discrete: bool,
}

/// The terms of an infinite sum or the factors of an infinite product, in order.
#[derive(Clone)]
struct Summands<'a> {
    binder: &'a Binder,
    level: usize,
    items: Items,
    /// Whether the loop's variable is the negative of the index.
    is_mirrored: bool,
}

impl Summands<'_> {
    fn is_sum(&self) -> bool {
        self.binder.reduction == Reduction::Sum
    }

    /// `None` where a condition passes the index over.
    fn at(&self, index: Value, machine: &mut Machine) -> Answer<Option<Number>> {
        let index = if self.is_mirrored { index.number()?.neg(&mut machine.work)?.into() } else { index };
        let is_taken = machine.enter(&self.binder.loops[self.level], index)?;
        is_taken.then(|| machine.inner_total(self.binder, self.level)).transpose()
    }

    fn next(&mut self, machine: &mut Machine) -> Answer<Number> {
        for _ in 0..LONGEST_GAP {
            if let Some(index) = self.items.next(&mut machine.work)?
                && let Some(term) = self.at(index, machine)?
            {
                return Ok(term);
            }
        }
        Err(Failure::undecided("no further term of an infinite sum or product meets its condition"))
    }

    /// The next term whose index is below `end`, in size if it may be negative.
    fn next_before(&mut self, end: i64, machine: &mut Machine) -> Answer<Option<Number>> {
        while self.least_index() < end
            && let Some(index) = self.items.next(&mut machine.work)?
        {
            if let Some(term) = self.at(index, machine)? {
                return Ok(Some(term));
            }
        }
        Ok(None)
    }

    /// No index to come is below this, or in size if they take both signs.
    fn least_index(&self) -> i64 {
        match &self.items {
            Items::Words(range) => *range.start(),
            Items::Primes { after, .. } => *after as i64 + 1,
            Items::Signed { next, .. } => next.abs(),
            Items::Integers { .. } | Items::List(..) => 0,
        }
    }

    /// The index of the next term, if the index counts upward in words.
    fn next_index(&self) -> Option<i64> {
        if let Items::Words(range) = &self.items { Some(*range.start()) } else { None }
    }
}

fn diverges() -> Failure {
    Failure::undecided("an infinite sum, product or limit diverges")
}

fn may_be_undefined() -> Failure {
    Failure::undecided("a later term or value may be undefined, as where a divisor vanishes")
}

impl Machine<'_> {
    pub(super) fn infinite_total(&mut self, binder: &Binder, level: usize, items: Items) -> Answer<Number> {
        self.work.charge(2000)?;
        let directions = items.directions().iter().filter(|_| level + 1 == binder.loops.len());
        let formulas =
            directions.map(|&direction| self.formula_of_loop(&binder.loops[level..], Some(binder), direction));
        let formulas = formulas.collect::<Answer<Vec<_>>>()?;
        let terms = Summands { binder, level, items, is_mirrored: false };
        if !formulas.is_empty()
            && let Some(total) = self.finite_total(&terms, &formulas)?
        {
            return Ok(total);
        }
        let parts = binder.loops[level..].iter().flat_map(|each| each.conditions.iter().chain([&each.domain]));
        let inner: Slots = binder.loops[level..].iter().map(|each| each.variable.slot).collect();
        let used = parts.chain([&binder.body]).map(|part| uses(part, self.program)).fold(Uses::default(), Uses::with);
        let mut variables = Vec::new();
        let inputs = self.inputs(Uses { locals: used.locals.without(inner), ..used });
        inputs.flatten().for_each(|value| note_variables(value, &mut variables));
        if !variables.is_empty()
            && (formulas.is_empty() || !formulas.iter().all(Formula::is_numeric))
            && let Some(total) = self.series_total(&mut terms.clone(), &formulas, &variables)?
        {
            return Ok(total);
        }
        if !matches!(terms.items, Items::Signed { .. }) {
            return self.numeric_total(terms, formulas.first());
        }
        // Each direction must converge on its own: terms that cancel in pairs have no sum.
        let downward = Summands { items: Items::Words(1..=i64::MAX), is_mirrored: true, ..terms };
        let mut half = |terms: Summands, place: usize| match formulas.get(place..=place) {
            Some(formula) if let Some(total) = self.finite_total(&terms, formula)? => Ok(total),
            _ => self.numeric_total(terms, formulas.get(place)),
        };
        let (downward, upward) =
            (half(downward, 1)?, half(Summands { items: Items::Words(0..=i64::MAX), ..terms }, 0)?);
        Total::new(binder.reduction).combine(&upward, &downward, &mut self.work)
    }

    /// An envelope that holds all the values far out, and the logarithms of their sizes.
    pub(super) fn far_envelope(&mut self, ray: Ray) -> Answer<Option<(Envelope, Range)>> {
        let formula = self.formula_of_function(ray)?;
        let mut bounds = bounds::Bounds::new(&formula, Horizon::FARTHEST, &mut self.work);
        let envelope = bounds.of(formula.whole)?.filter(|_| !bounds.assumes_values && formula.is_numeric());
        Ok(envelope.map(|envelope| (envelope, envelope.log_sizes(&bounds.horizon))))
    }

    fn numeric_total(&mut self, terms: Summands, formula: Option<&Formula>) -> Answer<Number> {
        if let Some(formula) = formula.filter(|formula| formula.is_numeric()) {
            if terms.is_sum()
                && let Some(sum) = self.hypergeometric_sum(&terms, formula)?
            {
                return Ok(sum);
            }
            if let Some(total) = self.majorised_total(&terms, formula)? {
                return Ok(total);
            }
        }
        match formula {
            Some(formula) => self.extrapolated_total(terms, formula),
            None => {
                let (loops, direction) = (&terms.binder.loops[terms.level..], if terms.is_mirrored { -1 } else { 1 });
                let formula = self.formula_of_loop(loops, Some(terms.binder), direction)?;
                self.extrapolated_total(terms, &formula)
            }
        }
    }

    /// The total of the terms before `end`.
    fn exact_total(&mut self, terms: &mut Summands, end: i64) -> Answer<Number> {
        self.work.require(end.saturating_sub(terms.least_index()).max(0).unsigned_abs().saturating_mul(30))?;
        let mut total = Total::new(terms.binder.reduction);
        while let Some(term) = terms.next_before(end, self)? {
            total.push(&term, &mut self.work)?;
        }
        total.finish(&mut self.work)
    }
}

/// Whether a value has a series in it whose variable is this one, or an outer one.
fn holds_series(value: &Value, variable: usize) -> bool {
    let mut found = Vec::new();
    note_variables(value, &mut found);
    found.iter().any(|known| known.id >= variable)
}

fn note_variables(value: &Value, found: &mut Vec<SeriesVariable>) {
    match value {
        Value::Number(Number::Series(series)) => {
            found.extend(found.iter().all(|known| known.id != series.variable.id).then_some(series.variable));
            let inner = series.coefficients().iter().filter(|coefficient| matches!(coefficient, Number::Series(_)));
            inner.for_each(|coefficient| note_variables(&coefficient.clone().into(), found));
        }
        Value::List(list) => list.iter().for_each(|element| note_variables(element, found)),
        Value::Function(closure) => closure.captured.iter().for_each(|captured| note_variables(captured, found)),
        _ => {}
    }
}
