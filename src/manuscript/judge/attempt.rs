//! Tries the readings of a link, by itself and then under the premises in reach, until one holds.

use super::Checker;
use super::trial::{Sample, Trial};
use crate::ledger::{Chain, Ledger};
use crate::problem::{Goal, Ground, Link, Pair, Problem, drafted, problems};
use language::results::Strength;
use language::syntax::ast::Verdict;
use std::borrow::Cow;
use std::sync::Arc;

/// How many generic cases a reading gets before its whole search, and how many show how widely it is false.
const FIRST_CASES: usize = 2;
const SURVEY_CASES: usize = 10;
const COSTLY_SURVEY_CASES: usize = 4;
/// After this many readings that cannot be decided, the rest of a link's are not tried.
const MOST_UNDECIDED: usize = 3;
/// Once the first cases of a link's readings have cost this much, the rest of its readings are undecided.
const LINK_BUDGET: u64 = 600 * engine::search::MILLION;
const MOST_READINGS_WITH_PREMISES: usize = 3;

/// What one reading came to.
#[derive(Clone)]
pub(super) enum Truth {
    Holds(Arc<Trial>),
    /// It is true by its very form, or has only been seen as 0 = 0.
    Hollow,
    False,
    Undecided,
    /// The draft is no valid spec, for this reason.
    Invalid(String),
}

#[derive(Clone)]
pub(super) struct Attempt<'a> {
    pub(super) problem: Cow<'a, Problem>,
    pub(super) truth: Truth,
}

impl Attempt<'_> {
    pub(super) fn holds(&self) -> bool {
        matches!(self.truth, Truth::Holds(_)) && self.problem.narrowing.is_none()
    }

    pub(super) fn is_true(&self) -> bool {
        match self.truth {
            Truth::Holds(_) => true,
            Truth::Hollow => self.problem.ground < Ground::Conceded,
            _ => false,
        }
    }
}

impl Trial {
    pub(super) fn is_false(&self) -> bool {
        self.finding.verdict == Verdict::Counterexampled || self.finding.suspect.is_some()
    }
}

impl Checker<'_> {
    pub(super) fn survey(&self, problem: &Problem, spec: String) -> Sample {
        let count = if problem.is_costly { COSTLY_SURVEY_CASES } else { SURVEY_CASES };
        self.memo.sample(spec, count, false, self.settings).unwrap_or_default()
    }

    pub(super) fn search(&self, problem: &Problem) -> Option<Arc<Trial>> {
        self.memo.trial(problem.draft.text(), self.settings).ok()
    }

    /// The whole search of a spec for this problem, if that finds it true.
    pub(super) fn confirms(&self, problem: &Problem, spec: String) -> Option<Arc<Trial>> {
        let trial = self.memo.trial(spec.clone(), self.settings).ok()?;
        let holds = match trial.finding.verdict {
            Verdict::Verified => {
                trial.held > 1 || problem.is_one_case || trial.finding.strength == Some(Strength::Proved)
            }
            Verdict::Undefined if problem.may_be_partial => {
                let sample = self.survey(problem, spec);
                sample.failed == 0 && sample.held >= 2 && 2 * sample.held >= sample.undefined
            }
            _ => false,
        };
        holds.then_some(trial)
    }

    fn truth(&self, problem: &Problem, spent: &mut u64) -> Truth {
        if (problem.goal == Goal::Equation || !problem.given.is_empty()) && problem.is_idle() {
            return Truth::Hollow;
        }
        let spec = problem.draft.text();
        let sample = match self.memo.sample(spec.clone(), FIRST_CASES, true, self.settings) {
            Ok(sample) => sample,
            Err(error) => return Truth::Invalid(error),
        };
        *spent += sample.spent;
        let has_no_point = sample.held + sample.undefined + sample.undecided == 0;
        match () {
            () if sample.failed > 0 => return Truth::False,
            () if has_no_point && !problem.given.is_empty() || sample.undecided >= FIRST_CASES => {
                return Truth::Undecided;
            }
            () => {}
        }
        let is_empty = |sample: Sample| sample.zeros == sample.held && sample.zeros + sample.undefined > 0;
        let may_be_hollow = !problem.has_zero_side && !problem.variables.is_empty() && is_empty(sample);
        match self.confirms(problem, spec.clone()) {
            Some(_) if may_be_hollow && is_empty(self.survey(problem, spec.clone())) => {
                // Premises that leave only 0 = 0 were not meant to be taken together.
                if problem.given.is_empty() { Truth::Hollow } else { Truth::Undecided }
            }
            // Premises are solved for the last variable that will do. Solving for another may reach another branch.
            Some(_)
                if !problem.given.is_empty() && self.survey(problem, problem.draft.reversed().text()).failed > 0 =>
            {
                Truth::Undecided
            }
            Some(trial) => Truth::Holds(trial),
            None if self.memo.trial(spec, self.settings).is_ok_and(|trial| trial.is_false()) => Truth::False,
            None => Truth::Undecided,
        }
    }

    fn attempts<'a>(&self, problems: impl Iterator<Item = Cow<'a, Problem>>) -> Vec<Attempt<'a>> {
        let (mut attempts, mut spent): (Vec<Attempt>, _) = (Vec::new(), 0);
        for problem in problems {
            // Nearly any inequality or congruence is true in one of several meanings, so that shows nothing.
            // Another convention for the same symbols is tried all the same, since it may excuse the link.
            let is_idle = problem.goal == Goal::Other
                && problem.ground >= Ground::Unnamed
                && attempts.first().is_some_and(|Attempt { problem: first, .. }| {
                    !first.unknown.is_empty() || first.variables.len() > problem.variables.len()
                })
                && !problem.senses.is_empty();
            // A symbol that is only given a value is false as an identity, so that need not be tried.
            let truth = match () {
                () if problem.only_names && problem.goal != Goal::Other && problem.hints.is_empty() => Truth::False,
                () if is_idle && problem.claim.size() < 12 => continue,
                () if spent > self.settings.scaled(LINK_BUDGET) => Truth::Undecided,
                () => self.truth(&problem, &mut spent),
            };
            // A guess that makes no valid spec was a wrong guess.
            attempts.retain(|it| !matches!(it.truth, Truth::Invalid(_)) || !it.problem.hints.is_empty());
            if attempts.is_empty() || !matches!(truth, Truth::Invalid(_)) {
                attempts.push(Attempt { problem, truth });
            }
            let undecided = attempts.iter().filter(|it| matches!(it.truth, Truth::Undecided) && it.problem.is_costly);
            if attempts.last().is_some_and(Attempt::holds) || undecided.count() >= MOST_UNDECIDED {
                break;
            }
        }
        attempts
    }

    /// The first pass: each reading of a link as an identity.
    pub(super) fn as_identity<'a>(&self, link: &'a Link) -> Vec<Attempt<'a>> {
        self.attempts(link.problems.iter().map(Cow::Borrowed))
    }

    /// The equation that a chain gives as a premise, unless it is an identity: its first and last sides that differ.
    fn as_premise<'a>(&self, ledger: &'a Ledger, chain: &'a Chain) -> Option<(&'a Chain, Pair)> {
        let links = &drafted(ledger, chain).links;
        let open =
            links.iter().find(|link| link.pair.is_equality() && !self.as_identity(link).iter().any(Attempt::holds));
        let pair = match open {
            Some(link) => Pair::of(chain, link.pair.sides[0], link.pair.sides[1])?,
            None if chain.only_defines => Pair::of(chain, 0, 1)?,
            None => return None,
        };
        // What is cut short is not exact, and would make a wrong value follow from the wrong one before it.
        (!pair.is_cut()).then_some((chain, pair))
    }

    /// The premises in reach of a link: those that the text names, and then the recent ones.
    pub(super) fn premises<'a>(&self, ledger: &'a Ledger, chain: &'a Chain) -> [Vec<(&'a Chain, Pair)>; 2] {
        let premises = ledger.premises(chain);
        [premises.named, premises.recent]
            .map(|all| all.into_iter().filter_map(|it| self.as_premise(ledger, it)).collect())
    }

    /// The readings of a link under each set of premises that could yield it.
    pub(super) fn under_premises<'a>(&self, link: &Link, ledger: &Ledger, chain: &Chain) -> Vec<Attempt<'a>> {
        let [named, recent] = self.premises(ledger, chain);
        let mut sets: Vec<Vec<(&Chain, Pair)>> = vec![named.clone()];
        sets.extend(recent.iter().map(|one| [&named[..], std::slice::from_ref(one)].concat()));
        sets.extend((2..=recent.len().min(3)).map(|count| [&named[..], &recent[..count]].concat()));
        sets.extend(named.iter().filter(|_| named.len() > 1).map(|one| vec![one.clone()]));
        let view = link.pair.view(ledger, chain);
        let readings = sets.iter().filter(|set| !set.is_empty()).flat_map(|set| {
            let mut all = problems(&link.pair, set, view).unwrap_or_default();
            // A variable of one side that no premise has cannot cancel.
            let is_hypothesis = set.iter().all(|(premise, _)| premise.is_hypothesis());
            all.retain(|it| {
                it.ground < Ground::Unnamed
                    && it.narrowing.is_none()
                    && (it.imbalance() == 0 || it.goal == Goal::Other && is_hypothesis)
            });
            all.into_iter().take(MOST_READINGS_WITH_PREMISES).map(Cow::Owned)
        });
        self.attempts(readings)
    }
}
