//! Endless sums and products, and limits of sequences. Each is given the best standing that can be shown for it: a
//! series or an enclosure with a bounded tail, or failing that an apparent limit, which can never refute.

mod apparent;
mod extrapolate;
mod hypergeometric;
mod series_cut;
mod shape;
mod valuation;

use super::domains::Items;
use super::machine::Machine;
use crate::algebra::{Answer, Failure, Number};
use crate::builtins::{Reduction, Value};
use crate::spec::ir::*;
use crate::spec::uses;
use shape::Shape;

/// How many values in a row a loop's conditions may pass over.
const LONGEST_GAP: u64 = 1 << 16;

/// The terms of an endless sum or the factors of an endless product, in order.
struct Terms<'a> {
    binder: &'a Binder,
    level: usize,
    items: Items,
    /// What the term looks like as a function of the index, where the index takes every integer from some point on.
    shape: Option<Shape>,
}

impl Terms<'_> {
    fn is_sum(&self) -> bool {
        self.binder.reduction == Reduction::Sum
    }

    /// `None` where a condition passes the index over.
    fn at(&self, index: Value, machine: &mut Machine) -> Answer<Option<Number>> {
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
        Err(Failure::undecided("no further term of an endless sum or product meets its condition"))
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
        let mut terms = Terms { binder, level, items, shape };
        let parts = binder.loops[level..].iter().flat_map(|each| each.conditions.iter().chain([&each.domain]));
        let inner: Slots = binder.loops[level..].iter().map(|each| each.variable.slot).collect();
        let has_series = parts.chain([&binder.body]).any(|part| {
            let used = uses(part, self.program);
            self.may_involve_series(Uses { locals: used.locals.without(inner), ..used })
        });
        if has_series && let Some(total) = self.series_total(&mut terms)? {
            return Ok(total);
        }
        terms.items = self.items(&each.domain)?;
        if terms.is_sum()
            && each.conditions.is_empty()
            && let Some(sum) = self.hypergeometric_sum(&mut terms)?
        {
            return Ok(sum);
        }
        terms.items = self.items(&each.domain)?;
        self.apparent_total(&mut terms)
    }

    fn may_involve_series(&self, used: Uses) -> bool {
        self.inputs(used).flatten().any(holds_series)
    }
}

fn holds_series(value: &Value) -> bool {
    match value {
        Value::Number(number) => matches!(number, Number::Series(_)),
        Value::Truth(_) => false,
        Value::List(list) => list.iter().any(holds_series),
        Value::Function(closure) => closure.captured.iter().any(holds_series),
    }
}
