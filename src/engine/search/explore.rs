//! The search: exhaustive from small to large, then aimed, and then at random.

use super::evidence::{Evidence, Outcome};
use super::further::{KEPT_CASES, Origin};
use super::generic::try_generic_cases;
use super::hunt::hunt;
use super::ranges::ranges;
use super::runner::{Leaf, Runner};
use super::shells::Shells;
use super::shrink::shrink;
use super::sweep::{Chunk, Sweep};
use super::variety::{FEW_CASES, Variety};
use super::{Budget, Plan, Sampler, Settings};
use language::spec::Claim;
use std::collections::BTreeMap;
use std::ops::ControlFlow;

/// The shells of a finite domain end, and its sweep begins, after this many cases or this much work.
const SHELL_CASES: u64 = 2048;
const SHELL_WORK: u64 = 20_000_000;
/// Thin evidence may go on until it has spent what this many typical cases cost.
const THIN_CASES: u64 = 2 * FEW_CASES;
/// An elementary function costs a thousand times what a sum does, however small the case. So a claim that rests on
/// enclosures may spend this much on each case, for up to this share of the usual number of them.
const ENCLOSED_CASE: u64 = 600_000;
const ENCLOSED_SHARE: u64 = 20;

pub struct Explorer<'a> {
    runner: Runner<'a>,
    budget: Budget,
    has_aimed: bool,
    pub evidence: Evidence,
}

/// One shard's chunks of a claim, or `None` if the claim is not one that is split.
pub fn share_of_sweep(
    claim: &Claim,
    settings: &Settings,
    is_mine: impl Fn(usize) -> bool + Sync,
) -> Option<BTreeMap<usize, Chunk>> {
    let plan = Plan::new(claim);
    if !plan.is_exhaustible() || plan.is_generic() || plan.free_steps().next().is_none() {
        return None;
    }
    let mut explorer = Explorer::new(&plan, Budget::new(&plan, settings));
    let (_, sweep) = explorer.first_shells()?;
    (sweep.len() > 1).then(|| sweep.run(is_mine))
}

/// What a search whose evidence is thin may spend in all.
fn thin_limit(evidence: &Evidence, budget: &Budget) -> u64 {
    evidence.typical_cost().saturating_mul(THIN_CASES).min(budget.large).max(budget.starting)
}

impl<'a> Explorer<'a> {
    pub fn new(plan: &'a Plan<'a>, budget: Budget) -> Self {
        let mut runner = Runner::new(plan, budget.large, budget.deadline);
        let evidence = Evidence { variety: Variety::new(&mut runner), ..Evidence::default() };
        Self { runner, budget, has_aimed: false, evidence }
    }

    /// `stored` are the chunks of its sweep, if shards have run them.
    pub fn explore(mut self, seed: u64, stored: Option<&BTreeMap<usize, Chunk>>) -> Evidence {
        let plan = self.runner.plan;
        if plan.is_generic() {
            try_generic_cases(&mut self.runner, &mut self.evidence, &self.budget, seed);
            self.evidence.timed_out = self.runner.machine.work.timed_out();
            self.evidence.spent += self.runner.spent();
            return self.evidence;
        }
        if !plan.is_exhaustible() {
            self.open_shells(seed);
        } else if let Some((shells, sweep)) = self.first_shells() {
            let failing_shell =
                sweep.merge(&stored.cloned().unwrap_or_else(|| sweep.run(|_| true)), &mut self.evidence);
            if let Some(failing_shell) = failing_shell.filter(|_| plan.free_steps().count() > 1) {
                self.seek_smaller(shells, failing_shell);
            }
        }
        self.evidence.exhaustive.marks |= self.runner.exclusion_marks;
        if self.evidence.is_exhausted && self.evidence.exhaustive.is_clean() {
            self.evidence.ranges = ranges(&mut self.runner, None, &self.evidence.variety);
        }
        let is_whole = self.evidence.is_exhausted && !plan.steps.iter().any(|step| step.is_tried());
        if !is_whole && !self.evidence.is_answered() {
            self.aim_cases(seed);
            if plan.wants_generic_cases() {
                try_generic_cases(&mut self.runner, &mut self.evidence, &self.budget, seed);
            }
            self.draw_cases(seed);
        }
        self.shrink_objects();
        self.evidence.timed_out =
            self.runner.machine.work.timed_out() && !(is_whole && self.evidence.exhaustive.is_clean());
        self.evidence.spent += self.runner.spent();
        self.evidence
    }

    /// The first sequences and functions are not the smallest, as the first numbers are.
    fn shrink_objects(&mut self) {
        let has_objects = self.runner.plan.free_steps().any(|step| step.domain.has_arbitrary_objects());
        let failing = self.evidence.first(|outcome| *outcome == Outcome::Fails);
        if let Some(case) = failing.filter(|_| has_objects && !self.evidence.stops_at_first).cloned() {
            let limit = self.runner.spent() + self.budget.starting / 4;
            self.evidence.keep(shrink(case, &mut self.runner, limit));
        }
    }

    /// Runs one shell. `limits` gives what all the cases, and what the next one, may cost.
    fn next_shell(&mut self, shells: &mut Shells, limits: impl Fn(&Evidence) -> (u64, u64)) -> ControlFlow<()> {
        let Self { runner, evidence, budget, .. } = self;
        (shells.limit, runner.allowance) = limits(evidence);
        let shell = shells.complete;
        shells.next_shell(runner, &mut |runner: &mut Runner, leaf: &Leaf, limit: &mut u64| {
            let before = runner.spent();
            let (mut outcome, mut marks) = runner.judge(leaf);
            // One undecided case makes the claim inconclusive, so it deserves the larger budget.
            if matches!(outcome, Outcome::Undecided(_))
                && evidence.is_new(&outcome)
                && runner.allowance < budget.large / 4
            {
                runner.allowance = budget.large / 4;
                (outcome, marks) = runner.judge(leaf);
            }
            if outcome.is_telling() && (evidence.first_costs.len() as u64) < FEW_CASES {
                evidence.first_costs.push(runner.spent() - before);
                evidence.first_costs.sort_unstable();
            }
            evidence.exhaustive.count(&outcome, marks);
            evidence.variety.note(runner, leaf, &outcome, Some(shell));
            evidence.note_visit(runner, leaf, &outcome);
            if evidence.is_new(&outcome) {
                evidence.keep(runner.case(leaf, outcome));
            } else if outcome == Outcome::Holds && evidence.small_cases.len() < KEPT_CASES {
                evidence.small_cases.push(runner.values(leaf));
            }
            (*limit, runner.allowance) = limits(evidence);
            let tally = &evidence.exhaustive;
            let is_futile = tally.too_large + tally.undecided > 100 + tally.decided / 4;
            if is_futile || evidence.is_answered() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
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
        self.evidence.ranges = ranges(&mut self.runner, Some(clean), &self.evidence.variety);
        self.evidence.is_exhausted = shells.is_exhausted();
        !is_stopped && !shells.is_exhausted()
    }

    fn open_shells(&mut self, seed: u64) {
        let (budget, has_try) = (self.budget, self.runner.plan.steps.iter().any(|step| step.is_tried()));
        let limits = |evidence: &Evidence, complete: u64| {
            let count = evidence.exhaustive.decided;
            let (limit, allowance) = match count {
                _ if has_try && complete == 0 => (budget.large / 2, budget.large / 4),
                0 => (budget.large / 2, budget.large / 2),
                _ if count < FEW_CASES || has_try && complete < 2 => {
                    (budget.starting.max(budget.open), budget.starting.max(budget.open) / 2)
                }
                _ if count < budget.most_cases / ENCLOSED_SHARE && evidence.rests_on_enclosures() => (
                    budget.open.max((count * ENCLOSED_CASE).min(12 * budget.open).min(budget.large / 2)),
                    budget.open / 2,
                ),
                _ if count < budget.most_cases => (budget.open, budget.open / 2),
                _ => return (0, 0),
            };
            let more = if evidence.wants_more() { thin_limit(evidence, &budget) } else { 0 };
            (limit.max(more), allowance.max(more / 4))
        };
        let mut shells = Shells::new(&self.runner, 0);
        // If no small case meets the hypotheses, aimed ones are likelier to than later ones.
        let has_hope = |this: &Self| this.evidence.exhaustive.decided > 0 || this.runner.spent() < budget.starting / 2;
        if self.run_shells(&mut shells, limits, has_hope) {
            self.aim_cases(seed);
            if self.evidence.wants_more() {
                self.run_shells(&mut shells, limits, |_| true);
            }
        }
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

    /// `samples 0` asks for the ordered cases alone.
    fn aim_cases(&mut self, seed: u64) {
        if self.budget.samples > 0 && !std::mem::replace(&mut self.has_aimed, true) {
            let spent = self.runner.spent() + self.evidence.spent;
            hunt(self.runner.plan, &mut self.evidence, &self.budget, spent, seed);
        }
    }

    fn draw_cases(&mut self, seed: u64) {
        let Budget { random, samples, .. } = self.budget;
        let mut sampler = Sampler::new(self.runner.plan.claim, seed);
        // A case may cost what the exhaustive ones did on average, however much that was.
        let usual = (self.runner.spent() / self.evidence.exhaustive.decided.max(1)).min(self.budget.starting / 8);
        let is_steady = usual < ENCLOSED_CASE && self.evidence.rests_on_enclosures();
        let random = random.max(usual * if is_steady { samples.min(100) } else { 3 });
        let (allowance, limit) = ((random / 4).max(2 * usual), self.runner.spent() + random);
        let thin_limit = limit.max(thin_limit(&self.evidence, &self.budget));
        for _ in 0..samples.saturating_mul(50) {
            let limit = if self.evidence.wants_more() { thin_limit } else { limit };
            if self.evidence.random.decided >= samples
                || self.runner.spent() > limit
                || self.evidence.is_answered()
                || self.runner.machine.work.timed_out()
            {
                break;
            }
            self.runner.allowance = allowance;
            let before = self.runner.spent();
            let leaf = self.runner.descend(|runner, leaf| sampler.take(runner, leaf));
            let outcome = leaf.and_then(|leaf| {
                self.evidence.weigh(&mut self.runner, &leaf, Origin::Random, self.budget.starting / 4)
            });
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
}
