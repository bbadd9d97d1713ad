//! Weighs the cases beyond the ordered ones. A repeat is passed over, and a failing case is made smaller.

use super::evidence::{Case, Evidence, Outcome};
use super::hunt::estimate;
use super::plan::Source;
use super::shrink::shrink;
use super::{Leaf, Runner};
use algebra::{Marks, Number, Work};
use language::builtins::Value;
use rustc_hash::FxHasher;
use std::hash::{Hash, Hasher};

/// How many cases of each kind are kept for trying edited claims on.
pub(super) const KEPT_CASES: usize = 1000;

/// The least budget for a fingerprint, which must succeed even where a case is allowed very little.
const PRINTING: u64 = 1_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Aimed,
    Random,
}

/// A hash that is the same for equal values on every machine. `None` if one cannot be printed, or is no constant.
pub(super) fn fingerprint<'v>(values: impl IntoIterator<Item = &'v Value>, work: &mut Work) -> Option<u64> {
    let mut hasher = FxHasher::default();
    for value in values {
        match value {
            Value::Number(Number::Rational(value)) => value.reduced(work).ok()?.hash_structure(&mut hasher),
            Value::Number(number) if number.is_constant() => {
                estimate(number, work).ok()?.map(f64::to_bits).hash(&mut hasher)
            }
            Value::List(entries) => (entries.len(), fingerprint(entries.iter(), work)?).hash(&mut hasher),
            Value::Truth(truth) => truth.hash(&mut hasher),
            Value::Function(_) if value.reads_back() => value.display(&[], work).ok()?.hash(&mut hasher),
            _ => return None,
        }
    }
    Some(hasher.finish())
}

/// The fingerprint of the case that the runner is at.
fn case_print(runner: &mut Runner, leaf: &Leaf) -> Option<u64> {
    let machine = &mut runner.machine;
    let free = runner.plan.steps[..leaf.steps].iter().filter(|step| step.is_free());
    machine.work.allow(runner.allowance.max(PRINTING));
    fingerprint(free.map(|step| &machine.parameters[step.parameter]), &mut machine.work)
}

impl Evidence {
    /// Notes the case that the runner is at as tried.
    pub(super) fn note_visit(&mut self, runner: &mut Runner, leaf: &Leaf, outcome: &Outcome) {
        if let Some(print) = case_print(runner, leaf) {
            self.visited.insert(print, outcome.is_decided());
        }
    }

    /// The cases of a sweep are too many to note. If it ended, they are those within each `try`.
    fn is_swept(&self, runner: &mut Runner, leaf: &Leaf) -> bool {
        let mut steps = runner.plan.steps[..leaf.steps].iter();
        let is_within = |step: &super::plan::Step| match step.source {
            Source::Free { tried: Some(range), .. } => {
                let value = runner.machine.parameters[step.parameter].clone();
                let is_member =
                    runner.attempt(&mut Marks::default(), |machine| machine.is_member(&value, range)?.decided());
                is_member.unwrap_or(false)
            }
            _ => true,
        };
        self.is_exhausted && self.exhaustive.is_clean() && steps.all(is_within)
    }

    /// Whether the case was decided, if it has been tried.
    fn earlier_visit(&self, runner: &mut Runner, leaf: &Leaf) -> Option<bool> {
        let noted = case_print(runner, leaf).and_then(|print| self.visited.get(&print).copied());
        noted.or_else(|| self.is_swept(runner, leaf).then_some(true))
    }

    /// Counts the case of an `expect … at`, which has been judged, if the search did not come upon it.
    pub(super) fn note_named(&mut self, runner: &mut Runner, case: &Case, marks: Marks) {
        if let Some(leaf) =
            runner.descend_to(&case.values).filter(|leaf| self.earlier_visit(runner, leaf) != Some(true))
        {
            self.random.count(&case.outcome, marks);
            self.variety.note(runner, &leaf, &case.outcome, None);
        }
    }

    /// Counts the case that the runner is at, and keeps it if it holds.
    pub(super) fn note(&mut self, runner: &Runner, leaf: &Leaf, (outcome, marks): (&Outcome, Marks), origin: Origin) {
        let (tally, kept) = match origin {
            Origin::Aimed => (&mut self.aimed, &mut self.aimed_cases),
            Origin::Random => (&mut self.random, &mut self.random_cases),
        };
        tally.count(outcome, marks);
        if *outcome == Outcome::Holds && kept.len() < KEPT_CASES {
            kept.push(runner.values(leaf));
        }
        self.variety.note(runner, leaf, outcome, None);
    }

    /// Judges the case that the runner is at, unless it is a repeat. Making it smaller may cost `shrinking`.
    pub(super) fn weigh(
        &mut self,
        runner: &mut Runner,
        leaf: &Leaf,
        origin: Origin,
        shrinking: u64,
    ) -> Option<Outcome> {
        if self.earlier_visit(runner, leaf).is_some() {
            return None;
        }
        let (mut outcome, marks) = runner.judge(leaf);
        self.note_visit(runner, leaf, &outcome);
        // A huge or irrational case must not weaken a verdict that the exhaustive cases give exactly.
        let inexact = [Marks::ENCLOSED, Marks::PROBABLE, Marks::EXTRAPOLATED, Marks::CUT];
        let is_weaker = outcome.is_true()
            && self.exhaustive.held > 0
            && inexact.iter().any(|&mark| marks.has(mark) && !self.exhaustive.marks.has(mark));
        if is_weaker {
            if origin == Origin::Aimed { &mut self.aimed } else { &mut self.random }.undecided += 1;
            return Some(Outcome::TooLarge(String::new()));
        }
        // A spec need not make sense at an irrational point, and an extrapolated value misleads close to a singularity.
        if origin == Origin::Aimed && matches!(outcome, Outcome::Misuse(_) | Outcome::Suspect) {
            outcome = Outcome::Undecided(String::new());
        }
        self.note(runner, leaf, (&outcome, marks), origin);
        if self.is_new(&outcome) && !matches!(outcome, Outcome::Undecided(_) | Outcome::TooLarge(_)) {
            let limit = runner.spent() + shrinking;
            self.keep(shrink(runner.case(leaf, outcome.clone()), runner, limit));
        }
        Some(outcome)
    }
}
