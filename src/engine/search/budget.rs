//! How much work each part of a search may do. A unit is about a nanosecond; see `algebra::Work`.

use super::Plan;
use algebra::{Deadline, Timeout};
use language::spec::ir::Set;
use language::syntax::ast::Verdict;

pub const MILLION: u64 = 1_000_000;
const GENERIC_CASES: u64 = 24;

/// What the user chose for the run.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub seed: u64,
    pub effort: u64,
    /// What every budget is divided by.
    divisor: u64,
    timeout: Option<Timeout>,
    deadline: Option<Deadline>,
}

impl Settings {
    pub const DEFAULT_SEED: u64 = 1;

    pub const fn new(seed: u64, effort: u64, timeout: Option<Timeout>) -> Self {
        Self { seed, effort, divisor: 1, timeout, deadline: None }
    }

    /// These settings with every budget divided, for a run that checks very many claims.
    pub fn thrifty(self, divisor: u64) -> Self {
        Self { divisor, ..self }
    }

    /// An amount of work or of cases, as these settings allow it.
    pub fn scaled(&self, amount: u64) -> u64 {
        scaled(amount, self.effort).div_ceil(self.divisor)
    }

    /// These settings for one claim, whose time limit starts now.
    pub fn starting_now(self) -> Self {
        let timed = self.timeout.map(|timeout| self.deadline.unwrap_or_default().or_after(timeout));
        Self { deadline: timed.or(self.deadline), ..self }
    }

    /// These settings for a run that its caller may cancel. What a cancelled run gives is to be thrown away.
    pub fn until(self, cancellation: Deadline) -> Self {
        Self { deadline: Some(cancellation), ..self }
    }

    pub fn is_cancelled(self) -> bool {
        self.deadline.is_some_and(Deadline::is_cancelled)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// The work for a finite domain, for an `at` case, and for reaching a first decided case.
    pub large: u64,
    /// The work for reaching the first few cases of an infinite domain, however costly they are.
    pub starting: u64,
    /// The work for the exhaustive cases of an infinite domain.
    pub open: u64,
    pub most_cases: u64,
    /// The work for the aimed cases.
    pub aimed: u64,
    pub random: u64,
    pub samples: u64,
    /// How many generic cases to try.
    pub generic: u64,
    /// The work for comparing an equation as one of rational functions.
    pub identity: u64,
    pub deadline: Option<Deadline>,
}

fn scaled(amount: u64, effort: u64) -> u64 {
    amount.saturating_mul(effort).min(u64::MAX / 64)
}

impl Budget {
    pub fn large(effort: u64) -> u64 {
        scaled(2_500 * MILLION, effort)
    }

    pub fn new(plan: &Plan, settings: &Settings) -> Self {
        let has = |wanted: fn(Set) -> bool| plan.free_sets().any(wanted);
        // A false identity in a continuous or formal parameter fails early, where a pattern in integers may fail late.
        let (open, most_cases) =
            match (has(|set| matches!(set, Set::Rational | Set::Real | Set::Complex)), has(Set::is_formal)) {
                (true, _) => (12 * MILLION, 5_000),
                (false, true) => (16 * MILLION, 5_000),
                (false, false) => (80 * MILLION, 100_000),
            };
        let claim = plan.claim;
        // Someone knows of a counterexample, and the search ends at it.
        let depth = if claim.expected == Verdict::Counterexampled && claim.at.is_empty() { 30 } else { 1 };
        let scaled = |amount: u64| settings.scaled(amount);
        Self {
            large: scaled(Self::large(1)),
            starting: scaled(100 * MILLION),
            open: scaled((open * depth).min(1_000 * MILLION)),
            most_cases: scaled(most_cases * depth),
            aimed: scaled(12 * MILLION * depth.min(8)),
            random: scaled(claim.samples.map_or(6 * MILLION, |samples| (samples * 2 * MILLION).min(3_000 * MILLION))),
            samples: claim.samples.unwrap_or(scaled(200)),
            generic: claim.samples.map_or(scaled(GENERIC_CASES).max(GENERIC_CASES / 2), |samples| {
                match plan.is_generic() {
                    true => samples,
                    false => samples.min(GENERIC_CASES),
                }
            }),
            identity: scaled(8 * MILLION),
            deadline: settings.deadline,
        }
    }

    pub fn is_out_of_time(&self) -> bool {
        self.deadline.is_some_and(Deadline::is_reached)
    }

    /// A smaller budget, for a side question. It hunts as hard as ever.
    pub fn share(self, divisor: u64) -> Self {
        let [large, starting, open, most_cases, random, samples] =
            [self.large, self.starting, self.open, self.most_cases, self.random, self.samples]
                .map(|amount| amount.div_ceil(divisor));
        Self { large, starting, open, most_cases, random, samples, ..self }
    }
}
