//! Values that are kept for reuse. Each is kept with all that it depends on, parameters included, and with its marks.

use super::call_table::CallTable;
use super::carry::{Carried, LastProduct};
use super::machine::Values;
use algebra::Marks;
use indexmap::IndexMap;
use language::builtins::Value;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// A value, with the inputs that it was worked out from and the marks that it rests on.
pub(super) struct Kept<T> {
    pub(super) inputs: Values,
    pub(super) value: T,
    pub(super) marks: Marks,
}

impl<T> Kept<T> {
    /// Gives `None` if an input has no value.
    #[inline]
    pub(super) fn new<'a>(inputs: impl Iterator<Item = Option<&'a Value>>, value: T, marks: Marks) -> Option<Self> {
        let mut kept = Self { inputs: Values::new(), value, marks };
        for input in inputs {
            kept.inputs.push(input?.copied());
        }
        Some(kept)
    }

    pub(super) fn is_for<'a>(&self, inputs: impl Iterator<Item = Option<&'a Value>>) -> bool {
        self.inputs.iter().zip(inputs).all(|(then, now)| now.is_some_and(|now| is_same(then, now)))
    }
}

#[inline(always)]
pub(super) fn is_same(then: &Value, now: &Value) -> bool {
    match (then.as_word(), now.as_word()) {
        (None, None) => then.is_identical(now),
        (then, now) => then == now,
    }
}

/// A sum or product over `low..=high`.
pub(super) struct Partial {
    pub(super) low: i64,
    pub(super) high: i64,
    pub(super) total: algebra::Number,
}

#[derive(Default)]
pub(super) struct Memo {
    pub(super) calls: CallTable,
    /// The last value of each hoisted expression and of each resumable binder, by the address of its node.
    pub(super) hoisted: FxHashMap<usize, Kept<Value>>,
    pub(super) partials: FxHashMap<usize, Kept<Partial>>,
    /// The last large value of each power or call, likewise. They are checked in the order in which they came.
    pub(super) carried: IndexMap<usize, Carried, FxBuildHasher>,
    pub(super) products: FxHashMap<usize, Kept<LastProduct>>,
    /// The last function that `coeff` expanded, with its variable and its series.
    pub(super) expansion: Option<Kept<(algebra::formal::SeriesVariable, algebra::Number)>>,
}

impl Memo {
    /// Makes room between cases.
    #[inline]
    pub(super) fn trim(&mut self) {
        self.calls.trim();
    }
}
