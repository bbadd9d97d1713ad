//! Limits on memory. The budget of work is no such limit, since one unit of it can fill a word.
//!
//! Large values are counted for as long as they live, wherever they are kept. Small ones are many only inside a list, a
//! matrix, a polynomial or a series, and each of those has a limit of its own.

use crate::{Answer, Failure};
use std::sync::{Arc, Weak};

/// A value of this size, 2 KiB, is counted on its own.
pub const LARGE_BITS: u64 = 1 << 14;
/// The large values that one evaluation may have at a time: 320 MiB.
const MAX_LIVE_BITS: u64 = 320 << 23;

/// The large values that an evaluation has made. Only that evaluation drops them, so the count does not depend on other
/// threads.
#[derive(Debug, Default)]
pub(crate) struct LiveValues {
    values: Vec<(Weak<dyn Send + Sync>, u64)>,
    /// The total size of `values`, including those that have been dropped since the last sweep.
    bits: u64,
    length_at_next_sweep: usize,
}

impl LiveValues {
    #[inline(never)]
    pub(crate) fn add<T: Send + Sync + 'static>(&mut self, value: &Arc<T>, bits: u64) -> Answer<()> {
        // An operation may return one of its operands, which has been counted already.
        if Arc::strong_count(value) > 1 || Arc::weak_count(value) > 0 {
            return Ok(());
        }
        let weak: Weak<T> = Arc::downgrade(value);
        self.values.push((weak, bits));
        self.bits += bits;
        // The margin keeps sweeps rare when the total stays just below the limit.
        if self.values.len() >= self.length_at_next_sweep || self.bits > MAX_LIVE_BITS + MAX_LIVE_BITS / 8 {
            self.values.retain(|(value, _)| value.strong_count() > 0);
            self.bits = self.values.iter().map(|(_, bits)| bits).sum();
            self.length_at_next_sweep = 2 * self.values.len() + 16;
            if self.bits > MAX_LIVE_BITS {
                return Err(Failure::too_large("the values in use would take over 320 MiB"));
            }
        }
        Ok(())
    }
}

/// The room that is left in a container while it is being filled.
pub struct Room {
    bits: u64,
    refusal: &'static str,
}

impl Room {
    /// The entries of one matrix may take 128 MiB.
    pub const MATRIX: Self = Self { bits: 128 << 23, refusal: "a matrix is too large" };
    /// The terms of one polynomial or series may take 32 MiB.
    pub const POLYNOMIAL: Self = Self { bits: 32 << 23, refusal: "a polynomial is too large to expand" };

    /// Fails unless so many bits would fit.
    #[inline]
    pub fn check(&self, bits: u64) -> Answer<()> {
        if bits > self.bits { Err(Failure::too_large(self.refusal)) } else { Ok(()) }
    }

    #[inline]
    pub fn take(&mut self, bits: u64) -> Answer<()> {
        self.check(bits).map(|()| self.bits -= bits)
    }
}
