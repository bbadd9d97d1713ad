//! The two ways in which work ends early for a reason outside it: a time limit, and a caller that has lost interest.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

/// A limit on time, with the clock to measure it by. The caller supplies the clock, since some platforms have none.
#[derive(Clone, Copy, Debug)]
pub struct Timeout {
    pub limit: Duration,
    /// The time since any fixed moment.
    pub clock: fn() -> Duration,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Deadline {
    /// Its limit is the reading of its clock at which the time is up.
    time: Option<Timeout>,
    /// A count of cancellations, and what it was when the work began.
    cancellations: Option<(&'static AtomicU64, u64)>,
}

impl Deadline {
    /// The same, and also reached when this long has passed.
    pub fn or_after(self, Timeout { limit, clock }: Timeout) -> Self {
        Self { time: clock().checked_add(limit).map(|limit| Timeout { limit, clock }), ..self }
    }

    pub fn is_cancelled(self) -> bool {
        self.cancellations.is_some_and(|(count, at_start)| count.load(Ordering::Relaxed) != at_start)
    }

    pub fn is_reached(self) -> bool {
        self.is_reached_within(Duration::ZERO)
    }

    pub fn is_reached_within(self, span: Duration) -> bool {
        self.is_cancelled() || self.time.is_some_and(|time| (time.clock)().saturating_add(span) >= time.limit)
    }
}

/// Cancels work from another thread, any number of times. Its one word is never freed, so that a `Deadline` is `Copy`.
#[derive(Clone, Copy, Debug)]
pub struct Canceller(&'static AtomicU64);

impl Default for Canceller {
    fn default() -> Self {
        Self(Box::leak(Box::default()))
    }
}

impl Canceller {
    /// It is reached at the next `cancel`.
    pub fn deadline(self) -> Deadline {
        Deadline { time: None, cancellations: Some((self.0, self.0.load(Ordering::Relaxed))) }
    }

    pub fn cancel(self) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }
}
