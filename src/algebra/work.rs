//! What every operation is handed: the budget that it must pay from, and a place to note what its answer rests on.

use super::memory::{LARGE_BITS, LiveValues};
use super::{Answer, Deadline, Failure, FailureKind};
use std::sync::Arc;
use std::time::Duration;

/// Bits in an enclosure at the first attempt: the 100 digits that equality takes, and room for rounding.
pub const BASE_PRECISION: u64 = 448;

/// The reasons for `FailureKind::TooLarge` that a user can remove. Every other reason is a fixed limit on size.
pub const OUT_OF_WORK: &str = "it needs more work than the budget allows";
pub const OUT_OF_TIME: &str = "the time limit was reached";

/// Units of work between two looks at the clock, when there is a deadline.
const CLOCK_INTERVAL: u64 = 1_000_000;
const TOLERATED_OVERRUN: Duration = Duration::from_secs(2);

/// What an answer rests on besides exact arithmetic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Marks(u16);

bitflags::bitflags! {
    impl Marks: u16 {
        /// Enclosures were compared.
        const ENCLOSED = 1;
        /// A probable prime was taken for a prime.
        const PROBABLE = 2;
        /// A sequence was taken to reach the limit that it appears to reach.
        const EXTRAPOLATED = 4;
        /// An infinite sum or product of series was cut, and its tail not shown to lie beyond the cut.
        const CUT = 8;
        /// Series were compared through a stated power only.
        const TRUNCATED = 16;
        /// A choice depended on an indeterminate, so the answer may differ at particular points.
        const GENERIC = 32;
        /// An indeterminate was found unequal to something, or was ordered, which need not hold for its values.
        const TESTED = 64;
        /// A complex enclosure went through a function that is not analytic on all of it.
        const NOT_ANALYTIC = 1 << 8;
        /// A complex enclosure was conjugated, or its real part, imaginary part or size was taken. None of these is
        /// analytic.
        const TOOK_PART = 1 << 11;
        /// An integral was enclosed, so equality takes fewer digits.
        const INTEGRAL = 1 << 9;
        /// A multiple integral was enclosed, so equality takes fewer digits still.
        const MULTIPLE_INTEGRAL = 1 << 10;
    }
}

impl Marks {
    pub const NONE: Self = Self::empty();

    pub fn has(self, other: Self) -> bool {
        self.intersects(other)
    }

    /// The digits that equality takes, if an integral is involved.
    pub fn integral_digits(self) -> Option<u32> {
        self.has(Self::INTEGRAL).then_some(if self.has(Self::MULTIPLE_INTEGRAL) { 15 } else { 30 })
    }

    /// Whether the answer might be wrong, and so must not refute a claim.
    pub fn is_doubtful(self) -> bool {
        self.has(Self::PROBABLE | Self::EXTRAPOLATED | Self::CUT)
    }
}

/// A unit of work is about a nanosecond on a current desktop, but it is predicted from sizes and never measured, so
/// that results do not depend on the machine.
#[derive(Debug)]
pub struct Work {
    spent: u64,
    limit: u64,
    /// The lesser of `limit` and the next look at the clock, so that `charge` makes one comparison.
    checkpoint: u64,
    deadline: Option<Deadline>,
    has_run_out_of_time: bool,
    live: LiveValues,
    pub precision: u64,
    pub marks: Marks,
    /// Whether to take the plain way wherever there is also a fast one.
    pub plain: bool,
}

impl Work {
    pub fn new(limit: u64, deadline: Option<Deadline>) -> Self {
        let (precision, live) = (BASE_PRECISION, LiveValues::default());
        Self {
            spent: 0,
            limit,
            checkpoint: 0,
            deadline,
            has_run_out_of_time: false,
            live,
            precision,
            marks: Marks::NONE,
            plain: false,
        }
    }

    /// Works out something that is kept for good. Its price is charged to whoever reads it, whether or not it was
    /// there.
    pub fn prepaid<T>(precision: u64, task: impl FnOnce(&mut Self) -> T) -> T {
        Self::new(u64::MAX / 2, None).at_precision(precision, task)
    }

    /// Pays for an operation before it is carried out. One that cannot be afforded costs nothing.
    #[inline(always)]
    pub fn charge(&mut self, units: u64) -> Answer<()> {
        let spent = self.spent.saturating_add(units);
        if spent > self.checkpoint {
            self.pass_checkpoint(spent)?;
        }
        self.spent = spent;
        Ok(())
    }

    #[cold]
    fn pass_checkpoint(&mut self, spent: u64) -> Answer<()> {
        if self.timed_out() {
            return Err(Failure::too_large(OUT_OF_TIME));
        }
        self.require(spent - self.spent)?;
        // A single operation cannot be interrupted, so one that would end long after the deadline is not begun.
        let duration = Duration::from_nanos(spent - self.spent).saturating_sub(TOLERATED_OVERRUN);
        if !duration.is_zero() && self.deadline.is_some_and(|deadline| deadline.is_reached_within(duration)) {
            self.has_run_out_of_time = true;
            return Err(Failure::too_large(OUT_OF_TIME));
        }
        self.checkpoint = match self.deadline {
            Some(_) => self.limit.min(spent.saturating_add(CLOCK_INTERVAL)),
            None => self.limit,
        };
        Ok(())
    }

    /// Refuses at once a loop whose steps, which pay for themselves, will cost at least this much in all.
    pub fn require(&self, units: u64) -> Answer<()> {
        if units > self.left() { Err(Failure::too_large(OUT_OF_WORK)) } else { Ok(()) }
    }

    /// Counts a new value of this size against the limit on memory, until it is dropped.
    #[inline(always)]
    pub fn hold<T: Send + Sync + 'static>(&mut self, value: &Arc<T>, bits: u64) -> Answer<()> {
        if bits < LARGE_BITS { Ok(()) } else { self.live.add(value, bits) }
    }

    pub fn left(&self) -> u64 {
        self.limit.saturating_sub(self.spent)
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Lets the work from here on cost this much.
    pub fn allow(&mut self, units: u64) {
        self.limit = self.spent.saturating_add(units).min(u64::MAX / 2);
        self.checkpoint = if self.deadline.is_some() { self.checkpoint.min(self.limit) } else { self.limit };
    }

    /// Holds the work from here on to `units` at most, until `widen` is given what this returns.
    pub fn narrow(&mut self, units: u64) -> u64 {
        let limit = self.limit;
        self.allow(units.min(self.left()));
        limit
    }

    pub fn widen(&mut self, limit: u64) {
        self.allow(limit.saturating_sub(self.spent));
    }

    /// Allows `task` this much work, or a quarter of what is left if that is less. Gives `None` if it needs more.
    pub fn try_within<T>(&mut self, units: u64, task: impl FnOnce(&mut Self) -> Answer<T>) -> Answer<Option<T>> {
        let limit = self.narrow(units.min(self.left() / 4));
        let answer = task(self);
        self.widen(limit);
        match answer {
            Err(failure) if failure.kind() == FailureKind::TooLarge => Ok(None),
            answer => answer.map(Some),
        }
    }

    pub fn timed_out(&self) -> bool {
        self.has_run_out_of_time || self.deadline.is_some_and(Deadline::is_reached)
    }

    /// Runs `task` with enclosures of another precision.
    pub fn at_precision<T>(&mut self, precision: u64, task: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.precision, precision);
        let result = task(self);
        self.precision = outer;
        result
    }
}
