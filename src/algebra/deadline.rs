//! The two ways in which work ends early for a reason outside it: a time limit, and a caller that has lost interest.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

#[derive(Clone, Copy, Debug, Default)]
pub struct Deadline {
    time: Option<Instant>,
    /// A count of cancellations, and what it was when the work began.
    cancellations: Option<(&'static AtomicU64, u64)>,
}

impl Deadline {
    /// The same, and also reached when this long has passed.
    pub fn or_after(self, limit: Duration) -> Self {
        Self { time: Instant::now().checked_add(limit), ..self }
    }

    pub fn is_cancelled(self) -> bool {
        self.cancellations.is_some_and(|(count, at_start)| count.load(Ordering::Relaxed) != at_start)
    }

    pub fn is_reached(self) -> bool {
        self.is_cancelled() || self.time.is_some_and(|time| Instant::now() >= time)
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
