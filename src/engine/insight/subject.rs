//! A claim under study, with the means to try variants of it and the account of what that has cost.

use crate::search::{
    Budget, Case, Evidence, Explorer, Leaf, MILLION, Outcome, Plan, Point, Runner, Settings, Shells, generic_cases,
    is_verified,
};
use language::spec::{Claim, Unit};
use std::cell::Cell;
use std::ops::ControlFlow;

/// The price of reading and resolving a text, and of each of its bytes.
const READING_COST: u64 = 6_000;
const BYTE_COST: u64 = 350;
/// The price of planning a claim, for each of its hypotheses.
const HYPOTHESIS_COST: u64 = 1_000;
/// The work for listing the first cases of a domain.
const LISTING: u64 = 5 * MILLION;
/// A longer text would take a whole budget just to list its edits.
pub(super) const LONGEST_TEXT: usize = 4000;

pub(super) struct Subject<'a> {
    pub(super) unit: &'a Unit<'a>,
    pub(super) original: &'a Claim,
    /// The same claim read from its one line of text, so that its spans point into that.
    pub(super) claim: Claim,
    pub(super) settings: &'a Settings,
    pub(super) budget: Budget,
    /// The work and the exhaustive cases that the search of the claim itself took.
    depth: (u64, u64),
    spent: Cell<u64>,
}

impl<'a> Subject<'a> {
    pub(super) fn new(
        original: &'a Claim,
        unit: &'a Unit<'a>,
        settings: &'a Settings,
        evidence: &Evidence,
    ) -> Option<Self> {
        let claim = unit.variant(original, &original.text)?;
        let budget = Budget::new(&Plan::new(&claim), settings);
        let is_refuted = evidence.first(|outcome| *outcome == Outcome::Fails).is_some();
        let depth =
            if is_refuted { (evidence.spent.min(budget.large / 16), evidence.exhaustive.decided) } else { (0, 0) };
        Some(Self { unit, original, claim, settings, budget, depth, spent: Cell::new(0) })
    }

    pub(super) fn charge(&self, units: u64) {
        self.spent.set(self.spent.get().saturating_add(units));
    }

    pub(super) fn charge_reading(&self, text: &str) {
        self.charge(READING_COST + BYTE_COST * text.len() as u64);
    }

    /// The spending at which so much work, times the effort, will have gone from now.
    pub(super) fn limit(&self, work: u64) -> u64 {
        self.spent.get().saturating_add(self.scaled(work))
    }

    pub(super) fn scaled(&self, work: u64) -> u64 {
        self.settings.scaled(work)
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent.get()
    }

    pub(super) fn is_within(&self, limit: u64) -> bool {
        self.spent.get() < limit && !self.budget.is_out_of_time()
    }

    pub(super) fn variant(&self, text: &str) -> Option<Claim> {
        self.charge_reading(text);
        self.unit.variant(self.original, text)
    }

    /// What follows the proposition in the claim's text.
    pub(super) fn clauses(&self) -> &str {
        &self.claim.text[self.claim.proposition_length..]
    }

    /// Runs a task with a runner, and pays for it.
    pub(super) fn with_runner<T>(&self, plan: &Plan, allowance: u64, task: impl FnOnce(&mut Runner) -> T) -> T {
        let mut runner = Runner::new(plan, allowance, self.budget.deadline);
        let result = task(&mut runner);
        self.charge(runner.spent() + HYPOTHESIS_COST * plan.claim.hypotheses.len() as u64);
        result
    }

    /// The first cases of a plan's domain, not yet judged.
    pub(super) fn first_cases(&self, plan: &Plan, count: usize) -> Vec<Point> {
        let (mut cases, allowance) = (Vec::new(), self.scaled(LISTING));
        if plan.is_generic() {
            let (count, seed) = (count.min(self.budget.generic as usize), self.settings.seed);
            return self.with_runner(plan, allowance, |runner| generic_cases(runner, count, seed, allowance));
        }
        self.with_runner(plan, allowance, |runner| {
            Shells::new(runner, allowance).run(runner, &mut |runner: &mut Runner, leaf: &Leaf, _: &mut u64| {
                cases.push(runner.values(leaf));
                if cases.len() < count { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
        });
        cases
    }

    /// Searches a variant as any claim is searched, with random cases of its own, until something goes wrong.
    /// The variant gets as many aimed cases as the claim itself.
    pub(super) fn verify(&self, variant: &Claim) -> Result<(), Vec<Case>> {
        let plan = Plan::new(variant);
        let budget = Budget::new(&plan, self.settings).share(2);
        // A claim that fails late is mended only by an edit that holds well beyond that point.
        let (open, most_cases) = (budget.open.max(4 * self.depth.0), budget.most_cases.max(20 * self.depth.1));
        let mut explorer = Explorer::new(
            &plan,
            Budget { open, most_cases, large: budget.large / 2, deadline: self.budget.deadline, ..budget },
        );
        explorer.evidence.stops_at_first = true;
        let evidence = explorer.explore(self.settings.seed, None);
        self.charge(evidence.spent + evidence.spent_aiming);
        if is_verified(&plan, &evidence) { Ok(()) } else { Err(evidence.firsts) }
    }
}

/// `None` if the case is outside the runner's domain.
pub(super) fn outcome_at(runner: &mut Runner, values: &Point) -> Option<Outcome> {
    runner.descend_to(values).map(|leaf| runner.judge(&leaf).0)
}
