//! Endless sums and products, and limits of sequences. Each is given the best standing that can be shown for it: a
//! series or an enclosure with a bounded tail, or failing that an apparent limit, which can never refute.

mod apparent;
mod extrapolate;
mod hypergeometric;
mod series_cut;
mod shape;
mod valuation;

use super::binders::Total;
use super::domains::Items;
use super::machine::Machine;
use crate::algebra::formal::SeriesVariable;
use crate::algebra::{Answer, Failure, Number};
use crate::builtins::{Reduction, Value};
use crate::spec::ir::*;
use crate::spec::uses;
use hypergeometric::Summed;
use shape::Shape;

/// How many values in a row a loop's conditions may pass over.
const LONGEST_GAP: u64 = 1 << 16;

/// The terms of an endless sum or the factors of an endless product, in order.
#[derive(Clone)]
struct Terms<'a> {
    binder: &'a Binder,
    level: usize,
    items: Items,
    /// What the term looks like as a function of the index, where the index takes every integer from some point on.
    shape: Option<Shape>,
    /// One addend of the term, if only that is being summed.
    part: Option<&'a Expr>,
    /// Whether the loop's variable is the negative of the index.
    is_mirrored: bool,
}

impl Terms<'_> {
    fn is_sum(&self) -> bool {
        self.binder.reduction == Reduction::Sum
    }

    /// `None` where a condition passes the index over.
    fn at(&self, index: Value, machine: &mut Machine) -> Answer<Option<Number>> {
        let index = if self.is_mirrored { index.number()?.neg(&mut machine.work)?.into() } else { index };
        let is_taken = machine.enter(&self.binder.loops[self.level], index)?;
        let term = |machine: &mut Machine| match self.part {
            Some(part) => machine.number(part),
            None => machine.inner_total(self.binder, self.level),
        };
        is_taken.then(|| term(machine)).transpose()
    }

    fn next(&mut self, machine: &mut Machine) -> Answer<Number> {
        for _ in 0..LONGEST_GAP {
            if let Some(index) = self.items.next(&mut machine.work)?
                && let Some(term) = self.at(index, machine)?
            {
                return Ok(term);
            }
        }
        Err(Failure::undecided("no further term of an endless sum or product meets its condition"))
    }

    /// Progressions, each as its start and its step, that hold all the indices to come.
    fn rays(&self) -> Vec<(i64, i64)> {
        match &self.items {
            Items::Words(range) => vec![(*range.start(), 1)],
            Items::Primes(last) => vec![(*last as i64 + 1, 1)],
            Items::Signed(next) => vec![(next.abs() + i64::from(*next < 0), 1), (-next.abs(), -1)],
            _ => Vec::new(),
        }
    }

    /// The index of the next term, if the index counts upward in words.
    fn next_index(&self) -> Option<i64> {
        if let Items::Words(range) = &self.items { Some(*range.start()) } else { None }
    }
}

impl Machine<'_> {
    pub(super) fn endless_total(&mut self, binder: &Binder, level: usize, items: Items) -> Answer<Number> {
        self.work.charge(2000)?;
        let each = &binder.loops[level];
        let is_last = level + 1 == binder.loops.len();
        let shape = if is_last { Some(self.shape_in(&binder.body, each.variable.slot)?) } else { None };
        let mut terms = Terms { binder, level, items, shape, part: None, is_mirrored: false };
        let parts = binder.loops[level..].iter().flat_map(|each| each.conditions.iter().chain([&each.domain]));
        let inner: Slots = binder.loops[level..].iter().map(|each| each.variable.slot).collect();
        let used = parts.chain([&binder.body]).map(|part| uses(part, self.program)).fold(Uses::default(), Uses::with);
        let variables = self.series_variables(Uses { locals: used.locals.without(inner), ..used });
        if !variables.is_empty()
            && let Some(total) = self.series_total(&mut terms, variables)?
        {
            return Ok(total);
        }
        terms.items = self.items(&each.domain)?;
        if !matches!(terms.items, Items::Signed(_)) {
            return self.numeric_total(terms);
        }
        // Each direction must converge on its own: terms that cancel in pairs have no sum.
        let mirror = terms.shape.as_ref().map(Shape::mirrored);
        let downward =
            self.numeric_total(Terms { items: Items::Words(1..=i64::MAX), shape: mirror, is_mirrored: true, ..terms })?;
        let upward = self.numeric_total(Terms { items: Items::Words(0..=i64::MAX), ..terms })?;
        Total::new(binder.reduction).combine(&upward, &downward, &mut self.work)
    }

    fn numeric_total(&mut self, mut terms: Terms) -> Answer<Number> {
        if terms.is_sum() && terms.shape.is_some() && terms.binder.loops[terms.level].conditions.is_empty() {
            match self.hypergeometric_sum(&mut terms.clone())? {
                Summed::Value(sum) => return Ok(sum),
                Summed::Diverges => return Err(Failure::undecided("the terms of an endless sum grow in the end")),
                Summed::Unknown => {}
            }
            if let Some(sum) = self.sum_by_addends(&terms)? {
                return Ok(sum);
            }
        }
        self.apparent_total(&mut terms)
    }

    /// The sum of a term that is a sum, if each addend has a bounded tail of its own.
    fn sum_by_addends(&mut self, terms: &Terms) -> Answer<Option<Number>> {
        let Kind::Sum(addends) = &terms.binder.body.kind else { return Ok(None) };
        let mut total = Number::ZERO;
        for (operator, part) in addends {
            let shape = self.shape_in(part, terms.binder.loops[terms.level].variable.slot)?;
            let shape = Some(if terms.is_mirrored { shape.mirrored() } else { shape });
            let Summed::Value(sum) =
                self.hypergeometric_sum(&mut Terms { shape, part: Some(part), ..terms.clone() })?
            else {
                return Ok(None);
            };
            total = if *operator == SumOperator::Minus {
                total.sub(&sum, &mut self.work)?
            } else {
                total.add(&sum, &mut self.work)?
            };
        }
        Ok(Some(total))
    }

    /// The variables of the series among the values that something uses.
    fn series_variables(&self, used: Uses) -> Vec<SeriesVariable> {
        let mut found = Vec::new();
        self.inputs(used).flatten().for_each(|value| note_variables(value, &mut found));
        found
    }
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
