//! Which values each parameter took in the cases that were decided, and whether that is too little to go on.

use super::plan::Source;
use super::runner::Opened;
use super::{Leaf, Outcome, Plan, Runner};
use algebra::Number;
use language::builtins::Value;
use language::results::Thin;
use language::spec::ir::Set;
use serde::{Deserialize, Serialize};

/// With fewer cases than this, the evidence is thin.
pub(super) const FEW_CASES: u64 = 10;
/// A claim with an indeterminate needs fewer cases, since each of them stands for many.
const FEW_FORMAL_CASES: u64 = 4;
/// How many of a parameter's values are kept.
pub(super) const FEW_VALUES: usize = 6;
/// What it may cost to learn that a parameter has only one value.
const PROBING: u64 = 1_000_000;

/// The least and the greatest of the word-sized integers among some values.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Reach(pub(super) Option<(i64, i64)>);

/// The values of one step.
#[derive(Clone, Debug, Default)]
pub(super) struct Taken {
    /// The first that differ, each with the shell that it was first met in. One more than `FEW_VALUES` at most.
    pub(super) first: Vec<(Value, Option<u64>)>,
    /// The range of its integer values in the exhaustive cases.
    pub(super) reach: Reach,
    /// Whether its domain leaves it no choice.
    is_fixed: bool,
    has_irrational: bool,
}

#[derive(Debug, Default)]
pub(super) struct Variety {
    /// By the step's place in the plan.
    pub(super) steps: Vec<Taken>,
    enough_cases: u64,
}

impl Reach {
    #[inline]
    pub(super) fn add(&mut self, other: Self) {
        let both = self.0.zip(other.0).map(|(own, other)| (own.0.min(other.0), own.1.max(other.1)));
        self.0 = both.or(self.0).or(other.0);
    }

    #[inline]
    pub(super) fn of(value: &Value) -> Self {
        Self(value.as_word().map(|word| (word, word)))
    }
}

/// Whether it is made of rationals and `I`.
fn is_rational(value: &Value) -> bool {
    match value {
        Value::List(entries) => entries.iter().all(is_rational),
        Value::Number(Number::Quadratic(value)) => *value.radicand == (-1).into(),
        Value::Number(number) => number.as_rational().is_some(),
        _ => true,
    }
}

impl Variety {
    pub(super) fn new(runner: &mut Runner) -> Self {
        let (plan, allowance) = (runner.plan, std::mem::replace(&mut runner.allowance, PROBING));
        let taken = plan.steps.iter().enumerate().map(|(place, step)| {
            let is_fixed = !step.is_free()
                || step.is_independent(&plan.claim.program)
                    && matches!(runner.open(&Leaf::after(place), false), Opened::Axis(own, _) if own.len() == Some(1));
            Taken { is_fixed, ..Taken::default() }
        });
        let is_formal = plan.steps.iter().any(|step| matches!(step.source, Source::Formal));
        let variety =
            Self { steps: taken.collect(), enough_cases: if is_formal { FEW_FORMAL_CASES } else { FEW_CASES } };
        runner.allowance = allowance;
        variety
    }

    /// Notes the case that the runner is at. `shell` is that of an exhaustive one.
    pub(super) fn note(&mut self, runner: &Runner, leaf: &Leaf, outcome: &Outcome, shell: Option<u64>) {
        for (step, taken) in
            runner.plan.steps[..leaf.steps].iter().zip(&mut self.steps).filter(|_| outcome.is_telling())
        {
            let value = &runner.machine.parameters[step.parameter];
            if shell.is_some() {
                taken.reach.add(Reach::of(value));
            }
            taken.has_irrational |= (shell.is_none() || step.has_own_list()) && !is_rational(value);
            if taken.first.len() <= FEW_VALUES && !taken.first.iter().any(|known| known.0.is_identical(value)) {
                taken.first.push((value.clone(), shell));
            }
        }
    }

    /// The place of a step that could have taken other values, and did not.
    fn stuck(&self) -> Option<usize> {
        let is_stuck = |taken: &Taken| taken.first.len() < 2 && taken.reach.0.is_none_or(|(least, most)| least == most);
        self.steps.iter().position(|taken| !taken.is_fixed && is_stuck(taken))
    }

    /// Whether the evidence is thin, for a claim that held in so many cases.
    pub(super) fn is_thin(&self, held: u64) -> bool {
        held < self.enough_cases || self.stuck().is_some()
    }

    /// The `Real` and `Complex` parameters that had only rational values.
    pub(super) fn at_rational_points(&self, plan: &Plan) -> Vec<String> {
        let steps = plan.steps.iter().zip(&self.steps).filter(|(step, taken)| {
            step.is_free() && matches!(step.domain.base_set(), Some(Set::Real | Set::Complex)) && !taken.has_irrational
        });
        steps.map(|(step, _)| plan.name(step)).collect()
    }

    /// Why the evidence for a verified claim is thin, if it is.
    /// `are_costly` says whether others were skipped as too large.
    pub(super) fn thinness(&self, plan: &Plan, held: u64, are_costly: bool) -> Option<Thin> {
        let reason = match self.stuck() {
            _ if held == 1 => "it was tested in only one case".into(),
            _ if held < self.enough_cases => format!("it was tested in only {held} cases"),
            stuck => format!("`{}` took only one value", plan.name(&plan.steps[stuck?])),
        };
        let is_narrowed = plan.steps.iter().any(|step| step.is_tried());
        let cure = match (are_costly, is_narrowed) {
            (false, true) => "widen its `try`, or raise `--effort`",
            (true, _) => "raise `--effort`, or choose cheaper cases with `try`",
            (false, false) => {
                "list its cases if they are few, let a hypothesis compute a parameter, or raise `--effort`"
            }
        };
        Some(Thin { reason, cure: cure.into() })
    }
}
