//! The known cases that an edited claim must get right before it is worth a search.

use super::asserted::inequalities;
use super::triviality::Substance;
use crate::eval::Machine;
use crate::insight::subject::{Subject, outcome_at};
use crate::search::{Case, Evidence, MILLION, Outcome, Plan, Point, estimate};
use language::spec::Claim;
use language::spec::ir::Expr;
use std::cell::OnceCell;

/// How many cases that hold are kept, and from among how many of the first.
const PASSING_CASES: usize = 12;
const EARLY_CASES: usize = 60;
/// How many of the domain's first cases show whether a claim is trivial, and how tight it is.
const FIRST_CASES: usize = 24;
/// What the failing case may cost the claim as it stands.
const MEASURING: u64 = 200 * MILLION;
/// An edited claim may spend this many times as much on a case, and the least amount in any event.
const ALLOWANCE_FACTOR: u64 = 8;
const LEAST_ALLOWANCE: u64 = 2 * MILLION;

pub(super) struct Screen<'a> {
    subject: &'a Subject<'a>,
    /// The witness, and then each case that has defeated a candidate.
    pub(super) failing: Vec<Point>,
    passing: Vec<&'a Point>,
    /// What one case may cost.
    pub(super) allowance: u64,
    /// The domain's first cases with the witness, and what the claim as it stands has in them.
    baseline: OnceCell<(Vec<Point>, Substance)>,
}

impl<'a> Screen<'a> {
    pub(super) fn new(subject: &'a Subject<'a>, witness: &Case, evidence: &'a Evidence) -> Self {
        let (plan, before) = (Plan::new(&subject.claim), subject.spent());
        subject.with_runner(&plan, subject.scaled(MEASURING), |runner| outcome_at(runner, &witness.values));
        let stride = 1 + evidence.small_cases.len().min(EARLY_CASES) / PASSING_CASES;
        Self {
            subject,
            failing: vec![witness.values.clone()],
            passing: evidence.small_cases.iter().step_by(stride).take(PASSING_CASES).collect(),
            allowance: (ALLOWANCE_FACTOR * (subject.spent() - before)).max(LEAST_ALLOWANCE),
            baseline: OnceCell::new(),
        }
    }

    /// Any case but the witness may be too large.
    pub(super) fn passes(&self, variant: &Claim) -> bool {
        self.subject.with_runner(&Plan::new(variant), self.allowance, |runner| {
            let mut cases = self.failing.iter().chain(self.passing.iter().copied()).enumerate();
            cases.all(|(place, case)| {
                outcome_at(runner, case)
                    .is_none_or(|outcome| outcome.is_true() || place > 0 && matches!(outcome, Outcome::TooLarge(_)))
            })
        })
    }

    pub(super) fn learn(&mut self, cases: Vec<Case>) {
        self.failing.extend(cases.into_iter().filter(|case| case.outcome == Outcome::Fails).map(|case| case.values));
    }

    fn baseline(&self) -> &(Vec<Point>, Substance) {
        self.baseline.get_or_init(|| {
            let mut cases = self.subject.first_cases(&Plan::new(&self.subject.claim), FIRST_CASES);
            cases.extend(self.failing.iter().cloned());
            let substance = Substance::of(self.subject, &self.subject.claim, &cases, self.allowance);
            (cases, substance)
        })
    }

    pub(super) fn first_cases(&self) -> &[Point] {
        &self.baseline().0
    }

    pub(super) fn finds_substance(&self, variant: &Claim) -> bool {
        let (cases, original) = self.baseline();
        Substance::of(self.subject, variant, cases, self.allowance).keeps(*original)
    }

    /// How far apart the sides of its inequalities are on average, in thousandths of their size.
    pub(super) fn slack(&self, variant: &Claim) -> u32 {
        let links: Vec<&[Expr]> = inequalities(&variant.proposition).collect();
        let mut gaps = Vec::new();
        self.subject.with_runner(&Plan::new(variant), self.allowance, |runner| {
            for (case, sides) in self.first_cases().iter().flat_map(|case| links.iter().map(move |sides| (case, sides)))
            {
                let gap = runner.descend_to(case).and_then(|_| {
                    let mut size = |side| {
                        let task = |machine: &mut Machine| estimate(machine.eval(side)?.number()?, &mut machine.work);
                        runner.attempt(&mut Default::default(), task).ok().map(|[real, _]| real)
                    };
                    let (left, right) = (size(&sides[0])?, size(&sides[1])?);
                    Some(if left == right { 0.0 } else { (left - right).abs() / (left.abs() + right.abs()) })
                });
                gaps.extend(gap.filter(|gap| gap.is_finite()));
            }
        });
        (1000.0 * gaps.iter().sum::<f64>() / gaps.len().max(1) as f64) as u32
    }
}
