//! Values that are kept for reuse. Each is kept with all that it depends on, parameters included, and with its marks.

use super::carry::Carried;
use super::machine::Values;
use algebra::Marks;
use indexmap::IndexMap;
use language::builtins::Value;
use language::spec::ir::Slots;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHasher};
use std::hash::Hasher;

/// The memory that the values of definitions may take within a case, and between cases: 128 and 24 MiB.
const MAX_BITS: u64 = 1 << 30;
const CARRIED_BITS: u64 = 3 << 26;
/// The memory that an entry takes beside its contents, with its share of the table's free room.
const ENTRY_BITS: u64 = 2400;
/// A table this small stays in the processor's cache.
const FIRST_CAPACITY: usize = 1024;

pub(super) struct Kept<T> {
    pub(super) inputs: Values,
    pub(super) value: T,
    pub(super) marks: Marks,
}

impl<T> Kept<T> {
    /// `None` if an input has no value.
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

/// What the value of a call depends on: its operands, and the parameters that its definition needs.
#[derive(Clone, Copy)]
pub(super) struct Inputs<'a> {
    pub(super) operands: &'a [Value],
    pub(super) needed: Slots,
    pub(super) all: &'a [Value],
}

impl<'a> Inputs<'a> {
    #[inline(always)]
    fn all(self, mut test: impl FnMut(&'a Value) -> bool) -> bool {
        self.operands.iter().all(&mut test) && self.needed.iter().all(|number| test(&self.all[number]))
    }

    #[inline(always)]
    fn each(self, mut visit: impl FnMut(&'a Value)) {
        self.operands.iter().for_each(&mut visit);
        self.needed.iter().for_each(|number| visit(&self.all[number]));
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
    /// By a hash of the definition and the inputs. Of two that collide, the later is kept.
    calls: FxHashMap<u64, (usize, Kept<Value>)>,
    bits: u64,
    /// The definitions that may have entries, so that the others are not looked up.
    definitions_kept: Slots,
    /// Doublings of the capacity, and whether the table was emptied just before the last case.
    growth: u32,
    was_emptied: bool,
    /// The last value of each hoisted expression and of each resumable binder, by the address of its node.
    pub(super) hoisted: FxHashMap<usize, Kept<Value>>,
    pub(super) partials: FxHashMap<usize, Kept<Partial>>,
    /// The last large value of each power or call, likewise. They are checked in the order in which they came.
    pub(super) carried: IndexMap<usize, Carried, FxBuildHasher>,
    /// The last function that `coeff` expanded, with its variable and its series.
    pub(super) expansion: Option<Kept<(algebra::formal::SeriesVariable, algebra::Number)>>,
}

impl Memo {
    #[inline(always)]
    fn key(definition: usize, inputs: Inputs) -> u64 {
        let mut hasher = FxHasher::with_seed(definition);
        inputs.each(|input| match input.as_word() {
            Some(word) => hasher.write_i64(word),
            None => input.hash_identity(&mut hasher),
        });
        hasher.finish()
    }

    #[inline(always)]
    pub(super) fn find(&self, definition: usize, inputs: Inputs) -> Option<&Kept<Value>> {
        if !self.definitions_kept.contains(definition) {
            return None;
        }
        let (owner, kept) = self.calls.get(&Self::key(definition, inputs))?;
        let mut then = kept.inputs.iter();
        (*owner == definition && inputs.all(|now| then.next().is_some_and(|then| is_same(then, now)))).then_some(kept)
    }

    /// Whether there is room for values that are merely convenient, and for those that a recurrence cannot do without.
    pub(super) fn has_room(&self, is_essential: bool) -> bool {
        self.bits < if is_essential { MAX_BITS } else { MAX_BITS / 4 }
    }

    #[inline]
    pub(super) fn keep(&mut self, definition: usize, inputs: Inputs, value: Value, marks: Marks) {
        let mut kept = Kept { inputs: Values::new(), value, marks };
        inputs.each(|input| {
            self.bits += if let (Value::Number(number), None) = (input, input.as_word()) { number.bits() } else { 0 };
            kept.inputs.push(input.copied());
        });
        self.bits += ENTRY_BITS + kept.value.bits();
        self.definitions_kept = self.definitions_kept.with(Slots::only(definition));
        self.calls.insert(Self::key(definition, inputs), (definition, kept));
    }

    /// Called between cases. A table that one case refills was worth keeping, so it may then grow larger.
    #[inline]
    pub(super) fn trim(&mut self) {
        if self.was_emptied && !self.calls.is_empty() {
            while 8 * self.calls.len() > FIRST_CAPACITY << self.growth {
                self.growth += 1;
            }
            self.was_emptied = false;
        }
        if self.calls.len() > FIRST_CAPACITY << self.growth || self.bits > CARRIED_BITS {
            self.calls.clear();
            (self.bits, self.was_emptied) = (0, true);
        }
    }
}
