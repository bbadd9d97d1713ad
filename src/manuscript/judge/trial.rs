//! Runs drafts on the engine, and remembers what came of each by its text.

use algebra::{Marks, Number};
use engine::eval::Explanation;
use engine::search::{self, MILLION, Outcome, Plan, Runner, Settings};
use language::builtins::Value;
use language::results::Finding;
use language::source::Files;
use language::spec::ir::Kind;
use language::spec::{Claim, Library, Unit};
use language::syntax::ast::Verdict;
use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

/// What a claim's budgets are divided by. A manuscript has many formulas, and a misprint shows in the first few cases.
const BUDGET_SHARE: u64 = 6;
/// What one case of a sample may cost, and what finding its points may, before they are divided.
const CASE_BUDGET: u64 = 600 * MILLION;
const POINT_BUDGET: u64 = 60 * MILLION;
/// The bits to which a side is worked out when it is only to be compared roughly.
const ROUGH_PRECISION: u64 = 96;

/// The whole search of a draft.
#[derive(Debug)]
pub(super) struct Trial {
    pub(super) finding: Finding,
    /// How many cases held.
    pub(super) held: u64,
    /// What a hint says that the verdict is, or else `Verified`.
    pub(super) expected: Verdict,
}

/// What a few generic cases of a draft came to.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sample {
    pub(super) held: usize,
    /// Those of `held` in which both sides were 0.
    pub(super) zeros: usize,
    /// Suspect cases count here too.
    pub(super) failed: usize,
    pub(super) undefined: usize,
    pub(super) undecided: usize,
    pub(super) spent: u64,
}

/// The error is that of a draft which is no valid spec.
pub(super) type Tried<T> = Result<T, String>;

/// A spec, and a number that tells apart the ways of running it.
type Key = (String, usize);

/// Each entry has whether it has been asked for since the last clearing.
struct Table<T>(Mutex<HashMap<Key, (Tried<T>, bool)>>);

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T: Clone> Table<T> {
    fn get(&self, key: Key, settings: Settings, run: impl FnOnce(&Claim, &Library) -> Tried<T>) -> Tried<T> {
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((tried, is_used)) = known().get_mut(&key) {
            *is_used = true;
            return tried.clone();
        }
        let tried = with_claim(&key.0, run);
        if !settings.is_cancelled() {
            known().insert(key, (tried.clone(), true));
        }
        tried
    }

    fn forget_unused(&self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).retain(|_, (_, is_used)| std::mem::take(is_used));
    }
}

/// The results of earlier runs with the same settings.
#[derive(Default)]
pub struct Memo {
    trials: Table<Arc<Trial>>,
    samples: Table<Sample>,
    estimates: Table<(Option<[f64; 2]>, u64)>,
}

fn with_claim<T>(spec: &str, task: impl FnOnce(&Claim, &Library) -> Tried<T>) -> Tried<T> {
    let run = std::panic::AssertUnwindSafe(|| {
        let path = Path::new("draft.thm");
        let mut library = Library::new(Files::of_text(path, spec));
        let module = library.load(path);
        let unit = Unit::new(&library, module);
        if let Some(error) = unit.diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
            return Err(error.cause.clone());
        }
        task(unit.claims().next().ok_or("it has no claim")?, &library)
    });
    std::panic::catch_unwind(run).unwrap_or_else(|_| Err(super::OWN_FAULT.into()))
}

/// Calls `visit` at each of a claim's first generic points, for as long as that says to go on. Gives the work spent.
fn at_points(
    claim: &Claim,
    count: usize,
    settings: Settings,
    mut visit: impl FnMut(&mut Runner, &search::Leaf) -> bool,
) -> u64 {
    let (plan, settings) = (Plan::new(claim), settings.thrifty(BUDGET_SHARE).starting_now());
    let deadline = search::Budget::new(&plan, &settings).deadline;
    let mut runner = Runner::new(&plan, settings.scaled(POINT_BUDGET), deadline);
    let count = if plan.free_steps().next().is_none() { 1 } else { count };
    let points = search::generic_cases(&mut runner, count, settings.seed, settings.scaled(POINT_BUDGET));
    runner.allowance = settings.scaled(CASE_BUDGET);
    // Small integers are drawn again and again, and a case counts once.
    let is_new = |(at, point): &(usize, &search::Point)| {
        let is_same =
            |other: &search::Point| point.iter().flatten().zip(other.iter().flatten()).all(|(a, b)| a.is_identical(b));
        !points[..*at].iter().any(is_same)
    };
    for (_, point) in points.iter().enumerate().filter(is_new) {
        if runner.descend_to(point).is_some_and(|leaf| !visit(&mut runner, &leaf)) {
            break;
        }
    }
    runner.spent()
}

fn is_zero(value: &Value) -> bool {
    value.number().is_ok_and(Number::is_plainly_zero)
        || value.elements().is_ok_and(|entries| entries.iter().all(is_zero))
}

impl Memo {
    /// Forgets what has not been asked for since the last call.
    pub fn forget_unused(&self) {
        self.trials.forget_unused();
        self.samples.forget_unused();
        self.estimates.forget_unused();
    }

    pub(super) fn trial(&self, spec: String, settings: Settings) -> Tried<Arc<Trial>> {
        self.trials.get((spec, 0), settings, |claim, library| {
            let settings = settings.thrifty(BUDGET_SHARE).starting_now();
            let (finding, evidence) = search::check(claim, &settings, &library.sources, None).map_err(|it| it.cause)?;
            let held = [evidence.exhaustive, evidence.aimed, evidence.random].iter().map(|tally| tally.held).sum();
            Ok(Arc::new(Trial { finding, held, expected: claim.expected }))
        })
    }

    /// Tries up to `count` generic cases. With `stops`, it ends at the first that is false.
    pub(super) fn sample(&self, spec: String, count: usize, stops: bool, settings: Settings) -> Tried<Sample> {
        self.samples.get((spec, 2 * count + usize::from(stops)), settings, |claim, _| {
            let (mut sample, mut misuse) = (Sample::default(), None);
            let spent = at_points(claim, count, settings, |runner, leaf| {
                runner.machine.trace.is_on = true;
                match runner.judge(leaf).0 {
                    Outcome::Holds => {
                        sample.held += 1;
                        if let Some(Explanation::Sides(left, right)) = &runner.machine.trace.explanation {
                            sample.zeros += usize::from(is_zero(left) && is_zero(right));
                        }
                    }
                    Outcome::Fails | Outcome::Suspect => sample.failed += 1,
                    Outcome::Undefined(_) => sample.undefined += 1,
                    Outcome::Misuse(why) => misuse = Some(why),
                    _ => sample.undecided += 1,
                }
                misuse.is_none() && sample.undecided < 2 && !(stops && sample.failed > 0)
            });
            misuse.map_or(Ok(Sample { spent, ..sample }), Err)
        })
    }

    /// The rough value of an equation's left side at its first generic point, if that is a number, and what it cost.
    pub(super) fn estimate(&self, spec: String, settings: Settings) -> (Option<[f64; 2]>, u64) {
        let found = self.estimates.get((spec, 0), settings, |claim, _| {
            let Kind::Compare(comparison) = &claim.proposition.kind else { return Ok((None, 0)) };
            let mut value = None;
            let spent = at_points(claim, 1, settings, |runner, _| {
                runner.machine.work.precision = ROUGH_PRECISION;
                let found = runner.attempt(&mut Marks::default(), |machine| {
                    search::estimate(machine.eval(&comparison.sides[0])?.number()?, &mut machine.work)
                });
                value = found.ok();
                false
            });
            Ok((value, spent))
        });
        found.unwrap_or_default()
    }
}
