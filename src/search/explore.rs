//! The search: exhaustive from small to large, and then at random.

use super::evidence::{Evidence, Outcome};
use super::runner::{Leaf, Runner};
use super::shells::{Shells, ranges};
use super::shrink::shrink;
use super::sweep::{Chunk, Sweep};
use super::{Budget, Plan, Sampler, Settings};
use crate::algebra::Marks;
use crate::spec::Claim;
use std::collections::BTreeMap;
use std::ops::ControlFlow;

/// The shells of a finite domain end, and its sweep begins, after this many cases or this much work.
const SHELL_CASES: u64 = 2048;
const SHELL_WORK: u64 = 20_000_000;
/// Until it has this many cases, an endless domain has the starting budget.
const FEW_CASES: u64 = 8;
/// How many cases of each kind are kept for trying edited claims on.
const KEPT_CASES: usize = 1000;
/// An elementary function costs a thousand times what a sum does, however small the case. So a claim that rests on
/// enclosures may spend this much on each case, for up to this share of the usual number of them.
const ENCLOSED_CASE: u64 = 600_000;
const ENCLOSED_SHARE: u64 = 20;

pub(crate) struct Explorer<'a> {
    runner: Runner<'a>,
    budget: Budget,
    pub(crate) evidence: Evidence,
    /// Whether any case that does not hold is answer enough.
    pub(crate) stops_at_first: bool,
}

/// One shard's chunks of a claim, or `None` if the claim is not one that is split.
pub(crate) fn share_of_sweep(
    claim: &Claim,
    settings: &Settings,
    is_mine: impl Fn(usize) -> bool + Sync,
) -> Option<BTreeMap<usize, Chunk>> {
    let plan = Plan::new(claim);
    if !plan.is_exhaustible() || plan.free_steps().next().is_none() {
        return None;
    }
    let mut explorer = Explorer::new(&plan, Budget::new(&plan, settings));
    let (_, sweep) = explorer.first_shells()?;
    (sweep.len() > 1).then(|| sweep.run(is_mine))
}

impl<'a> Explorer<'a> {
    pub(crate) fn new(plan: &'a Plan<'a>, budget: Budget) -> Self {
        Self {
            runner: Runner::new(plan, budget.large, budget.deadline),
            budget,
            evidence: Evidence::default(),
            stops_at_first: false,
        }
    }

    /// `stored` are the chunks of its sweep, if shards have run them.
    pub(crate) fn explore(mut self, seed: u64, stored: Option<&BTreeMap<usize, Chunk>>) -> Evidence {
        let plan = self.runner.plan;
        if !plan.is_exhaustible() {
            self.open_shells();
        } else if let Some((shells, sweep)) = self.first_shells() {
            let failing_shell =
                sweep.merge(&stored.cloned().unwrap_or_else(|| sweep.run(|_| true)), &mut self.evidence);
            if let Some(failing_shell) = failing_shell.filter(|_| plan.free_steps().count() > 1) {
                self.seek_smaller(shells, failing_shell);
            }
        }
        self.evidence.exhaustive.marks |= self.runner.exclusion_marks;
        if self.evidence.is_exhausted && self.evidence.exhaustive.is_clean() {
            self.evidence.ranges = ranges(&mut self.runner, None);
        }
        let is_whole = self.evidence.is_exhausted && !plan.steps.iter().any(|step| step.is_tried());
        if !is_whole && !self.is_answered() {
            self.draw_cases(seed);
        }
        self.evidence.timed_out =
            self.runner.machine.work.timed_out() && !(is_whole && self.evidence.exhaustive.is_clean());
        self.evidence.spent += self.runner.spent();
        self.evidence
    }

    fn is_answered(&self) -> bool {
        is_answered(&self.evidence, self.stops_at_first)
    }

    /// Runs one shell. `limits` gives what all the cases, and what the next one, may cost.
    fn next_shell(&mut self, shells: &mut Shells, limits: impl Fn(&Evidence) -> (u64, u64)) -> ControlFlow<()> {
        let Self { runner, evidence, budget, stops_at_first } = self;
        (shells.limit, runner.allowance) = limits(evidence);
        shells.next_shell(runner, &mut |runner: &mut Runner, leaf: &Leaf, limit: &mut u64| {
            let (mut outcome, mut marks) = runner.judge(leaf);
            // One undecided case makes the claim inconclusive, so it deserves the larger budget.
            if matches!(outcome, Outcome::Undecided(_))
                && evidence.is_new(&outcome)
                && runner.allowance < budget.large / 4
            {
                runner.allowance = budget.large / 4;
                (outcome, marks) = runner.judge(leaf);
            }
            evidence.exhaustive.count(&outcome, marks);
            if evidence.is_new(&outcome) {
                evidence.keep(runner.case(leaf, outcome));
            } else if outcome == Outcome::Holds && evidence.small_cases.len() < KEPT_CASES {
                evidence.small_cases.push(runner.values(leaf));
            }
            (*limit, runner.allowance) = limits(evidence);
            let tally = &evidence.exhaustive;
            let is_futile = tally.too_large + tally.undecided > 100 + tally.decided / 4;
            if is_futile || is_answered(evidence, *stops_at_first) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })
    }

    /// Runs shells for as long as `goes_on` says, and notes the box that they fill. Says whether more could follow.
    fn run_shells(
        &mut self,
        shells: &mut Shells,
        limits: impl Fn(&Evidence, u64) -> (u64, u64),
        goes_on: impl Fn(&Self) -> bool,
    ) -> bool {
        let (mut clean, mut is_stopped) = (0, false);
        while !is_stopped && !shells.is_exhausted() && goes_on(self) {
            let complete = shells.complete;
            is_stopped = self.next_shell(shells, |evidence| limits(evidence, complete)).is_break();
            clean = if self.evidence.exhaustive.is_clean() { shells.complete } else { clean };
        }
        self.runner.allowance = self.budget.large;
        self.evidence.ranges = ranges(&mut self.runner, Some(clean));
        self.evidence.is_exhausted = shells.is_exhausted();
        !is_stopped && !shells.is_exhausted()
    }

    fn open_shells(&mut self) {
        let (budget, has_try) = (self.budget, self.runner.plan.steps.iter().any(|step| step.is_tried()));
        let limits = |evidence: &Evidence, complete: u64| match evidence.exhaustive.decided {
            _ if has_try && complete == 0 => (budget.large / 2, budget.large / 4),
            0 => (budget.large / 2, budget.large / 2),
            count if count < FEW_CASES || has_try && complete < 2 => {
                (budget.starting.max(budget.open), budget.starting.max(budget.open) / 2)
            }
            count if count < budget.most_cases / ENCLOSED_SHARE && evidence.exhaustive.marks.has(Marks::ENCLOSED) => {
                (budget.open.max((count * ENCLOSED_CASE).min(12 * budget.open).min(budget.large / 2)), budget.open / 2)
            }
            count if count < budget.most_cases => (budget.open, budget.open / 2),
            _ => (0, 0),
        };
        self.run_shells(&mut Shells::new(&self.runner, 0), limits, |_| true);
    }

    /// The first shells of a finite domain, which hold its smallest cases, and the sweep of the rest if one is needed.
    fn first_shells(&mut self) -> Option<(Shells, Sweep<'a>)> {
        let (plan, large) = (self.runner.plan, self.budget.large);
        let allowance = if plan.free_steps().next().is_none() { large } else { large / 2 };
        let mut shells = Shells::new(&self.runner, 0);
        let goes_on = |this: &Self| this.evidence.exhaustive.decided < SHELL_CASES && this.runner.spent() < SHELL_WORK;
        let is_unfinished = self.run_shells(&mut shells, |_, _| (large / 2, allowance), goes_on);
        is_unfinished.then(|| Sweep::new(plan, self.budget, shells.complete)).map(|sweep| (shells, sweep))
    }

    /// The sweep's first failure need not be in the lowest shell that has one.
    fn seek_smaller(&mut self, mut shells: Shells, failing_shell: u64) {
        shells.limit = self.runner.spent() + self.budget.large / 8;
        let evidence = &mut self.evidence;
        let mut visit = |runner: &mut Runner, leaf: &Leaf, _: &mut u64| match runner.judge(leaf).0 {
            Outcome::Fails => {
                evidence.keep(runner.case(leaf, Outcome::Fails));
                ControlFlow::Break(())
            }
            _ => ControlFlow::Continue(()),
        };
        while shells.complete < failing_shell && shells.next_shell(&mut self.runner, &mut visit).is_continue() {}
    }

    fn draw_cases(&mut self, seed: u64) {
        let Budget { random, samples, .. } = self.budget;
        let mut sampler = Sampler::new(self.runner.plan.claim, seed);
        // A case may cost what the exhaustive ones did on average, however much that was.
        let usual = (self.runner.spent() / self.evidence.exhaustive.decided.max(1)).min(self.budget.starting / 8);
        let is_steady = usual < ENCLOSED_CASE && self.evidence.exhaustive.marks.has(Marks::ENCLOSED);
        let random = random.max(usual * if is_steady { samples.min(100) } else { 3 });
        let (allowance, limit) = ((random / 4).max(2 * usual), self.runner.spent() + random);
        for _ in 0..samples.saturating_mul(50) {
            if self.evidence.random.decided >= samples
                || self.runner.spent() > limit
                || self.is_answered()
                || self.runner.machine.work.timed_out()
            {
                break;
            }
            self.runner.allowance = allowance;
            let before = self.runner.spent();
            let leaf = self.runner.descend(|runner, leaf| sampler.take(runner, leaf));
            let outcome = leaf.map(|leaf| self.judge_drawn(&leaf));
            // The sizes are tuned to what a case must cost for all the samples to be drawn.
            let fair = allowance.min(16 * random / samples.max(1)).max(if is_steady {
                96 * usual
            } else {
                8 * usual.min(allowance / 8)
            });
            sampler.adapt(
                if let Some(Outcome::TooLarge(_)) = outcome { fair } else { self.runner.spent() - before },
                fair,
            );
        }
    }

    fn judge_drawn(&mut self, leaf: &Leaf) -> Outcome {
        let (outcome, marks) = self.runner.judge(leaf);
        let evidence = &mut self.evidence;
        // A huge case must not weaken a verdict that the exhaustive cases give exactly.
        let inexact = [Marks::ENCLOSED, Marks::PROBABLE, Marks::APPARENT, Marks::CUT];
        if outcome.is_true()
            && evidence.exhaustive.held > 0
            && inexact.iter().any(|&mark| marks.has(mark) && !evidence.exhaustive.marks.has(mark))
        {
            evidence.random.undecided += 1;
            return Outcome::TooLarge(String::new());
        }
        evidence.random.count(&outcome, marks);
        if outcome == Outcome::Holds && evidence.random_cases.len() < KEPT_CASES {
            evidence.random_cases.push(self.runner.values(leaf));
        } else if evidence.is_new(&outcome) && !matches!(outcome, Outcome::Undecided(_) | Outcome::TooLarge(_)) {
            let (case, limit) =
                (self.runner.case(leaf, outcome.clone()), self.runner.spent() + self.budget.starting / 4);
            evidence.keep(shrink(case, &mut self.runner, limit));
        }
        outcome
    }
}

fn is_answered(evidence: &Evidence, stops_at_first: bool) -> bool {
    evidence.is_settled()
        || stops_at_first && evidence.first(|outcome| !matches!(outcome, Outcome::TooLarge(_))).is_some()
}
