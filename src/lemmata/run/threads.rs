//! The threads that all reading and checking runs on. The limits on nesting and recursion are sized by their stacks.

use algebra::STACK_BYTES;
use language::results::Problem;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub(crate) struct Threads(rayon::ThreadPool);

impl Threads {
    /// `None` is one for each core.
    pub(crate) fn start(count: Option<usize>) -> Result<Self, Problem> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count.unwrap_or(0)).stack_size(STACK_BYTES).build();
        pool.map(Self)
            .map_err(|error| Problem::of_call(format!("cannot start threads: {error}\ntry a smaller `--jobs`")))
    }

    /// Waits for the task. If it panics, the caller is told and can go on.
    pub(crate) fn run<T: Send>(&self, task: impl FnOnce() -> T + Send) -> Result<T, Problem> {
        catch_unwind(AssertUnwindSafe(|| self.0.install(task)))
            .map_err(|_| Problem::of_call("Lemmata failed\nthis is a fault in Lemmata; RUST_BACKTRACE=1 shows where"))
    }
}
