//! What the unit tests share: seeded draws, and short ways to read and evaluate text.

mod laws;
mod writer;

pub use laws::{assert_equal, assert_field_laws};
pub use writer::Writer;

use algebra::{STACK_BYTES, Work};
use language::source::{Files, Snapshot};
use language::spec::{Claim, Library, Unit};
use num_bigint::BigInt;
use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

pub fn ample_work() -> Work {
    Work::new(20_000_000_000, None)
}

/// Runs a test with the stack that the program's own threads have.
pub fn with_large_stack(test: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, test).unwrap();
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    });
}

/// Holds a property to so many seeded cases, and shrinks one that fails.
pub fn check_property(cases: u64, property: impl Testable) {
    let seeded = QuickCheck::new().rng(Gen::from_size_and_seed(8, 1));
    seeded.tests(cases).min_tests_passed(cases).quickcheck(property);
}

pub struct Dice(Gen);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Gen::from_size_and_seed(100, seed))
    }

    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        self.0.choose(options).unwrap().clone()
    }

    pub fn between(&mut self, low: i64, high: i64) -> i64 {
        low + (0..24).fold(0, |bits, _| bits << 1 | i64::from(bool::arbitrary(&mut self.0))) % (high - low + 1)
    }

    /// Of either sign, and of a size that is often at the edge of a tier or a threshold.
    pub fn integer(&mut self, most_bits: u64) -> BigInt {
        let bits = self.pick(&[1, 2, 5, 31, 62, 63, 64, 65, 126, 127, 128, 200, 511, 513, 2100, 5000]).min(most_bits);
        let words: Vec<u32> = (0..bits.div_ceil(32)).map(|_| u32::arbitrary(&mut self.0)).collect();
        let size = match self.between(0, 5) {
            0 => (BigInt::from(1) << bits) + self.between(-1, 1),
            _ => BigInt::new(num_bigint::Sign::Plus, words) >> (bits.next_multiple_of(32) - bits),
        };
        size * self.pick(&[1, -1])
    }
}

/// Resolves an expression, and hands it over as a claim. `None` if it has an error.
pub fn with_expression<T>(text: &str, task: impl FnOnce(&Claim) -> T) -> Option<T> {
    let mut library = Library::new(Files::stored(Snapshot::default()));
    let (module, span) = library.typed("test", text, &[]);
    Unit::of_expression(&library, module, span).ok()?.claims().next().map(task)
}

/// Loads the text as the file `test.thm`.
pub fn with_spec<T>(text: &str, task: impl FnOnce(&Unit) -> T) -> T {
    let snapshot = serde_json::from_value(serde_json::json!({ "test.thm": { "Text": text } })).unwrap();
    let mut library = Library::new(Files::stored(snapshot));
    let module = library.load("test.thm".as_ref());
    task(&Unit::new(&library, module))
}
