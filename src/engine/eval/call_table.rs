//! The remembered values of calls. Calls that differ only in one small integer, as the terms of a recurrence do, share
//! a page, so a sequence takes little more memory than an array. When room runs out, the pages that have gone unused
//! for longest are dropped.

use super::machine::Values;
use super::memo::is_same;
use algebra::{Answer, Failure, Marks};
use language::builtins::Value;
use language::spec::ir::Slots;
use rustc_hash::{FxHashMap, FxHasher};
use smallvec::SmallVec;
use std::hash::Hasher;

/// The memory that the table may take: 128 MiB.
const MAX_BITS: u64 = 1 << 30;
/// The memory that a page takes beside its values, with its share of the table's free room.
const PAGE_BITS: u64 = 2400;
/// The memory that a value takes on a page, beside its own.
const MARKS_BITS: u64 = 64;
/// A page holds 2 to this power consecutive indices.
const PAGE_SHIFT: u32 = 6;
/// Between cases the table is held to these, unless more of it is in use. So few pages stay in the processor's cache.
const FEWEST_PAGES: usize = 1024;
const FEWEST_BITS: u64 = 3 << 26;

/// What the value of a call depends on: its operands, and the parameters that its definition needs.
#[derive(Clone, Copy)]
pub(super) struct Inputs<'a> {
    pub(super) operands: &'a [Value],
    pub(super) needed: Slots,
    pub(super) all: &'a [Value],
}

/// Where a call stands in the table.
struct Address {
    key: u64,
    /// The first operand that is a word is the index. These are its place, or `usize::MAX`, and its high bits.
    index: (usize, i64),
    /// The bit of `Page::present` that stands for the low bits of the index.
    bit: u64,
}

impl<'a> Inputs<'a> {
    /// Whether each input but the index passes a test.
    #[inline(always)]
    fn all_but(self, index: usize, mut test: impl FnMut(&'a Value) -> bool) -> bool {
        self.operands.iter().enumerate().all(|(place, operand)| place == index || test(operand))
            && self.needed.iter().all(|number| test(&self.all[number]))
    }

    #[inline(always)]
    fn address(self, definition: usize) -> Address {
        let first_word = self.operands.iter().enumerate().find_map(|(place, each)| Some((place, each.as_word()?)));
        let (place, word) = first_word.unwrap_or((usize::MAX, 0));
        let mut hasher = FxHasher::with_seed(definition);
        hasher.write_i64(word >> PAGE_SHIFT);
        self.all_but(place, |input| {
            match input.as_word() {
                Some(word) => hasher.write_i64(word),
                None => input.hash_identity(&mut hasher),
            }
            true
        });
        Address { key: hasher.finish(), index: (place, word >> PAGE_SHIFT), bit: 1 << (word & ((1 << PAGE_SHIFT) - 1)) }
    }
}

struct Page {
    definition: usize,
    index: (usize, i64),
    other_inputs: Values,
    /// One bit for each index that has a value. The values are in the order of their indices, with no gaps.
    present: u64,
    values: SmallVec<[(Value, Marks); 1]>,
    bits: u64,
    /// The table's clock when the page was last read or written.
    used_at: u64,
}

impl Page {
    #[inline(always)]
    fn is_for(&self, definition: usize, inputs: Inputs, address: &Address) -> bool {
        let mut then = self.other_inputs.iter();
        (self.definition, self.index) == (definition, address.index)
            && inputs.all_but(address.index.0, |now| then.next().is_some_and(|then| is_same(then, now)))
    }

    #[inline(always)]
    fn place_of(&self, bit: u64) -> usize {
        (self.present & (bit - 1)).count_ones() as usize
    }
}

#[derive(Default)]
pub(super) struct CallTable {
    /// Of two pages whose keys collide, the later is kept.
    pages: FxHashMap<u64, Page>,
    bits: u64,
    /// The definitions that may have pages, so that the others are not looked up.
    definitions: Slots,
    /// It counts the values that have been kept.
    clock: u64,
    /// The clock and the size when the present case began.
    at_case_start: (u64, u64),
    /// The clock, the number of pages and the size just after pages were last dropped.
    after_eviction: (u64, usize, u64),
}

impl CallTable {
    #[inline(always)]
    pub(super) fn find(&mut self, definition: usize, inputs: Inputs) -> Option<&(Value, Marks)> {
        if !self.definitions.contains(definition) {
            return None;
        }
        let address = inputs.address(definition);
        let page = self.pages.get_mut(&address.key).filter(|page| page.is_for(definition, inputs, &address))?;
        page.used_at = self.clock;
        if page.present & address.bit == 0 { None } else { page.values.get(page.place_of(address.bit)) }
    }

    /// Whether this case has room for values that are merely convenient, unlike those of a recurrence.
    pub(super) fn has_spare_room(&self) -> bool {
        self.bits < self.at_case_start.1 + MAX_BITS / 4 && self.bits < MAX_BITS / 8 * 7
    }

    #[inline]
    pub(super) fn keep(&mut self, definition: usize, inputs: Inputs, value: Value, marks: Marks) -> Answer<()> {
        if self.bits > MAX_BITS {
            self.make_room()?;
        }
        self.clock += 1;
        self.definitions = self.definitions.with(Slots::only(definition));
        let address = inputs.address(definition);
        let new_page = || {
            let (mut other_inputs, mut bits) = (Values::new(), PAGE_BITS);
            inputs.all_but(address.index.0, |input| {
                bits += if let (Value::Number(number), None) = (input, input.as_word()) { number.bits() } else { 0 };
                other_inputs.push(input.copied());
                true
            });
            let (index, values) = (address.index, SmallVec::new());
            Page { definition, index, other_inputs, present: 0, values, bits, used_at: 0 }
        };
        let page = self.pages.entry(address.key).or_insert_with(new_page);
        self.bits -= if page.present == 0 { 0 } else { page.bits };
        if page.present != 0 && !page.is_for(definition, inputs, &address) {
            *page = new_page();
        }
        if page.present & address.bit == 0 {
            page.bits += MARKS_BITS + value.bits();
            page.values.insert(page.place_of(address.bit), (value, marks));
            page.present |= address.bit;
        }
        page.used_at = self.clock;
        self.bits += page.bits;
        Ok(())
    }

    /// Drops the older half of a table that has filled up within a case.
    #[cold]
    fn make_room(&mut self) -> Answer<()> {
        let mut ages: Vec<(u64, u64)> = self.pages.values().map(|page| (page.used_at, page.bits)).collect();
        ages.sort_unstable_by(|a, b| b.cmp(a));
        let mut kept_bits = 0;
        let mut from_newest = ages.iter().skip_while(|(_, bits)| {
            kept_bits += bits;
            kept_bits < MAX_BITS / 2
        });
        self.drop_unused_since(from_newest.next().map_or(0, |(used_at, _)| *used_at));
        if self.bits > MAX_BITS / 8 * 7 {
            *self = Self::default();
            return Err(Failure::too_large("a recurrence has too many values to keep"));
        }
        Ok(())
    }

    #[cold]
    fn drop_unused_since(&mut self, time: u64) {
        self.pages.retain(|_, page| page.used_at >= time);
        self.bits = self.pages.values().map(|page| page.bits).sum();
        self.after_eviction = (self.clock, self.pages.len(), self.bits);
    }

    /// Called between cases. Once the table has doubled, it keeps what the last case used, and what was used in the
    /// later half of that time.
    #[inline]
    pub(super) fn trim(&mut self) {
        let (evicted_at, pages, bits) = self.after_eviction;
        if self.pages.len() > FEWEST_PAGES.max(2 * pages) || self.bits > FEWEST_BITS.max(2 * bits) {
            self.drop_unused_since(self.at_case_start.0.min(evicted_at.midpoint(self.clock)));
        }
        self.at_case_start = (self.clock, self.bits);
    }
}
