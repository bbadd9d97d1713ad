//! Values that are kept for reuse. Each is kept with all that it depends on, parameters included, and with its marks.

use super::machine::Values;
use crate::algebra::Marks;
use crate::builtins::Value;
use rustc_hash::{FxHashMap, FxHasher};
use std::hash::Hasher;

/// The memory that the values of definitions may take within a case, and between cases: 128 and 24 MiB.
const MAX_BITS: u64 = 1 << 30;
const CARRIED_BITS: u64 = 3 << 26;
/// The memory that an entry takes beside its contents, with its share of the table's free room.
const ENTRY_BITS: u64 = 2400;
/// A table this small stays in the processor's cache.
const FIRST_CAPACITY: usize = 1024;

pub(super) struct Kept<T> {
    inputs: Values,
    pub(super) value: T,
    pub(super) marks: Marks,
}

impl<T> Kept<T> {
    /// `None` if an input has no value.
    #[inline]
    pub(super) fn new<'a>(inputs: impl Iterator<Item = Option<&'a Value>>, value: T, marks: Marks) -> Option<Self> {
        Some(Self { inputs: inputs.map(|input| input.cloned()).collect::<Option<_>>()?, value, marks })
    }

    #[inline]
    pub(super) fn is_for<'a>(&self, inputs: impl Iterator<Item = Option<&'a Value>>) -> bool {
        self.inputs.iter().zip(inputs).all(|(kept, now)| now.is_some_and(|now| kept.is_identical(now)))
    }
}

/// A sum or product over `low..=high`.
pub(super) struct Partial {
    pub(super) low: i64,
    pub(super) high: i64,
    pub(super) total: crate::algebra::Number,
}

#[derive(Default)]
pub(super) struct Memo {
    /// By a hash of the definition and the inputs. Of two that collide, the later is kept.
    calls: FxHashMap<u64, (usize, Kept<Value>)>,
    bits: u64,
    /// Doublings of the capacity, and whether the table was emptied just before the last case.
    growth: u32,
    was_emptied: bool,
    /// The last value of each hoisted expression and of each resumable binder, by the address of its node.
    pub(super) hoisted: FxHashMap<usize, Kept<Value>>,
    pub(super) partials: FxHashMap<usize, Kept<Partial>>,
    /// The last function that `coeff` expanded, with its variable and its series.
    pub(super) expansion: Option<Kept<(crate::algebra::formal::SeriesVariable, crate::algebra::Number)>>,
}

impl Memo {
    #[inline]
    pub(super) fn key<'a>(definition: usize, inputs: impl Iterator<Item = &'a Value>) -> u64 {
        let mut hasher = FxHasher::with_seed(definition);
        inputs.for_each(|input| input.hash_identity(&mut hasher));
        hasher.finish()
    }

    #[inline]
    pub(super) fn find(&self, key: u64, definition: usize) -> Option<&Kept<Value>> {
        self.calls.get(&key).filter(|entry| entry.0 == definition).map(|entry| &entry.1)
    }

    /// Whether there is room for values that are merely convenient, and for those that a recurrence cannot do without.
    pub(super) fn has_room(&self, is_essential: bool) -> bool {
        self.bits < if is_essential { MAX_BITS } else { MAX_BITS / 4 }
    }

    #[inline]
    pub(super) fn keep(&mut self, key: u64, definition: usize, kept: Kept<Value>) {
        let numbers = kept.inputs.iter().filter(|input| matches!(input, Value::Number(_)));
        self.bits += ENTRY_BITS + kept.value.bits() + numbers.map(Value::bits).sum::<u64>();
        self.calls.insert(key, (definition, kept));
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
