//! What the unit tests share: seeded draws, and short ways to read and evaluate text.

use crate::algebra::{Answer, Marks, Work};
use crate::builtins::Value;
use crate::eval::STACK_BYTES;
use crate::search::{Plan, Runner};
use crate::source::{Files, Snapshot};
use crate::spec::{Claim, Library, Unit};
use num_bigint::BigInt;
use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

pub(crate) fn ample_work() -> Work {
    Work::new(20_000_000_000, None)
}

/// Runs a test with the stack that the program's own threads have.
pub(crate) fn with_large_stack(test: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, test).unwrap();
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    });
}

/// Holds a property to so many seeded cases, and shrinks one that fails.
pub(crate) fn check_property(cases: u64, property: impl Testable) {
    let seeded = QuickCheck::new().rng(Gen::from_size_and_seed(8, 1));
    seeded.tests(cases).min_tests_passed(cases).quickcheck(property);
}

pub(crate) struct Dice(Gen);

impl Dice {
    pub(crate) fn new(seed: u64) -> Self {
        Self(Gen::from_size_and_seed(100, seed))
    }

    pub(crate) fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        self.0.choose(options).unwrap().clone()
    }

    pub(crate) fn between(&mut self, low: i64, high: i64) -> i64 {
        low + (0..24).fold(0, |bits, _| bits << 1 | i64::from(bool::arbitrary(&mut self.0))) % (high - low + 1)
    }

    /// Of either sign, and of a size that is often at the edge of a tier or a threshold.
    pub(crate) fn integer(&mut self, most_bits: u64) -> BigInt {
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
pub(crate) fn with_expression<T>(text: &str, task: impl FnOnce(&Claim) -> T) -> Option<T> {
    let mut library = Library::new(Files::stored(Snapshot::default()));
    let (module, span) = library.typed("test", text, &[]);
    Unit::of_expression(&library, module, span).ok()?.claims().next().map(task)
}

/// Loads the text as the file `test.thm`.
pub(crate) fn with_spec<T>(text: &str, task: impl FnOnce(&Unit) -> T) -> T {
    let snapshot = serde_json::from_value(serde_json::json!({ "test.thm": { "Text": text } })).unwrap();
    let mut library = Library::new(Files::stored(snapshot));
    let module = library.load("test.thm".as_ref());
    task(&Unit::new(&library, module))
}

pub(crate) fn evaluate(claim: &Claim, is_plain: bool, allowance: u64) -> Answer<Value> {
    let plan = Plan::new(claim);
    let mut runner = Runner::new(&plan, allowance, None);
    runner.machine.work.plain = is_plain;
    runner.attempt(&mut Marks::default(), |machine| machine.eval(&claim.proposition))
}

pub(crate) fn value(text: &str) -> Value {
    let answer = with_expression(text, |claim| evaluate(claim, false, 2_000_000_000))
        .unwrap_or_else(|| panic!("`{text}` has an error"));
    answer.unwrap_or_else(|failure| panic!("`{text}` has no value: {}", failure.why()))
}

/// Writes random expressions that are mostly well formed.
pub(crate) struct Writer {
    pub(crate) dice: Dice,
    pub(crate) names: Vec<String>,
    /// Further forms, in which each `_` is filled with a number and each `#` with a small integer.
    pub(crate) forms: &'static [&'static str],
}

impl Writer {
    fn small(&mut self) -> String {
        let name = self.names.iter().filter(|name| name.starts_with(['k', 'n'])).cloned().collect::<Vec<_>>();
        if name.is_empty() || self.dice.between(0, 1) == 0 {
            self.dice.between(0, 6).to_string()
        } else {
            self.dice.pick(&name)
        }
    }

    fn fill(&mut self, form: &str, depth: u32) -> String {
        let fill = |character| match character {
            '_' => format!("({})", self.number(depth)),
            '#' => self.small(),
            '?' => format!("({})", self.proposition(depth)),
            '\'' => "_".into(),
            other => other.into(),
        };
        form.chars().map(fill).collect()
    }

    pub(crate) fn number(&mut self, depth: u32) -> String {
        const FORMS: &[&str] = &[
            "_ + _",
            "_ - _ + _",
            "_ * _",
            "_ _",
            "_/_",
            "-_",
            "_^#",
            "_^-#",
            "2^# _",
            "#!",
            "(# + 3)!!",
            "binomial(_, #)",
            "binomial(# + 60, #)",
            "rising(_, #)",
            "chebyshev't(# + #, _)",
            "chebyshev'u(#, _)",
            "chebyshev'v(# - 2, _)",
            "chebyshev'w(#, _)",
            "legendre'p(#, _)",
            "if ? then _ else _",
            "[_, _][mod(#, 2) + 1]",
            "(t -> t _ + 1)(_)",
            "det([[_, 1, #], [2, _, 0], [#, 3, _]])",
            "(y _ with y = _)",
        ];
        match (depth, self.dice.between(0, 9)) {
            (0, 0..=5) if !self.names.is_empty() => self.dice.pick(&self.names),
            (0, _) => {
                self.dice.pick(&["0", "1", "2", "3", "7", "0.5", "18446744073709551615", "9223372036854775807"]).into()
            }
            (_, 0..=1) => {
                let (reduction, index) = (self.dice.pick(&["sum", "prod"]), format!("k{}", self.names.len()));
                let range = format!("{}..{}", self.dice.between(0, 2), self.small());
                self.names.push(index.clone());
                let (body, condition) = (self.number(depth - 1), self.dice.pick(&["", "", " where is'odd(#)"]));
                let condition = self.fill(condition, 0);
                self.names.pop();
                format!("{reduction}({body} for {index} in {range}{condition})")
            }
            (_, choice) => {
                let form = self.dice.pick(if choice > 6 && !self.forms.is_empty() { self.forms } else { FORMS });
                let depth = self.dice.between(0, i64::from(depth) - 1) as u32;
                self.fill(form, depth)
            }
        }
    }

    pub(crate) fn proposition(&mut self, depth: u32) -> String {
        let simple =
            ["_ = _", "_ != _", "# <= # < 5", "_ = _ (mod # + 2)", "_^(# + 20) = #! + _ (mod 77)", "# in 1..3"];
        let form = if depth > 0 && self.dice.between(0, 2) == 0 {
            self.dice.pick(&["? and ?", "? or ? and ?", "not ?", "? implies ?", "? iff ?"])
        } else {
            self.dice.pick(&simple)
        };
        self.fill(form, depth.saturating_sub(1))
    }
}
