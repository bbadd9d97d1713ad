//! A failing claim's first cases, sorted by outcome.

use crate::eval::Convention;
use crate::insight::subject::Subject;
use crate::search::{Case, MILLION, Outcome, Plan, Point};
use language::results::Extent;
use language::source::Span;
use std::collections::BTreeSet;

const SURVEYED_CASES: usize = 400;
const BUDGET: u64 = 15 * MILLION;

#[derive(Default)]
pub(super) struct Survey {
    pub(super) passing: Vec<Point>,
    /// False or undefined. Those that a search came upon follow the first cases.
    pub(super) failing: Vec<Point>,
    /// The divisors that were zero.
    pub(super) vanished: BTreeSet<Span>,
    /// Whether one of `failing` is false, and not only undefined.
    pub(super) is_false: bool,
    /// How many of the first cases go wrong. The cases that a search came upon are not counted.
    pub(super) extent: Option<Extent>,
}

impl Survey {
    pub(super) fn new(subject: &Subject, plan: &Plan, known: &[Case]) -> Self {
        let mut survey = Self::default();
        survey.sort(subject, plan, subject.first_cases(plan, SURVEYED_CASES));
        let (failing, passing) = (survey.failing.len() as u64, survey.passing.len() as u64);
        survey.extent = (failing > 0).then_some(Extent { failing, tried: failing + passing });
        survey.learn(subject, plan, known);
        survey
    }

    /// Adds the cases that go wrong, and says whether there are any.
    pub(super) fn learn(&mut self, subject: &Subject, plan: &Plan, cases: &[Case]) -> bool {
        let before = self.failing.len();
        for case in cases.iter().filter(|case| matches!(case.outcome, Outcome::Fails | Outcome::Undefined(_))) {
            let count = self.failing.len();
            if case.outcome != Outcome::Fails {
                self.sort(subject, plan, vec![case.values.clone()]);
            }
            self.failing.extend((self.failing.len() == count).then(|| case.values.clone()));
            self.is_false |= case.outcome == Outcome::Fails;
        }
        self.failing.len() > before
    }

    fn sort(&mut self, subject: &Subject, plan: &Plan, cases: Vec<Point>) {
        let limit = subject.scaled(BUDGET);
        subject.with_runner(plan, limit, |runner| {
            for case in cases {
                match runner.descend_to(&case).map(|leaf| runner.judge_with_failure(&leaf)) {
                    Some((Outcome::Holds | Outcome::Vacuous, ..)) => self.passing.push(case),
                    Some((outcome @ (Outcome::Fails | Outcome::Undefined(_)), _, failure)) => {
                        self.vanished.extend(failure.and_then(|failure| failure.divisor()));
                        self.is_false |= outcome == Outcome::Fails;
                        self.failing.push(case);
                    }
                    _ => {}
                }
                if runner.spent() > limit {
                    break;
                }
            }
        });
    }

    /// A convention that each failing case turns on, and some case that holds does not.
    pub(super) fn convention(&self, subject: &Subject, plan: &Plan) -> Option<Convention> {
        let limit = subject.limit(4 * BUDGET);
        // A new machine has no stored value to hide a convention behind.
        let used = |case: &Point| {
            subject.with_runner(plan, subject.scaled(BUDGET), |runner| {
                let leaf = runner.descend_to(case).filter(|_| subject.is_within(limit))?;
                (runner.machine.trace.is_on, runner.machine.work.plain) = (true, true);
                runner.judge(&leaf).0.is_decided().then(|| std::mem::take(&mut runner.machine.trace.conventions))
            })
        };
        let mut common = used(self.failing.first()?)?;
        for case in &self.failing[1..] {
            if common.is_empty() {
                return None;
            }
            common = &common & &used(case)?;
        }
        self.passing.iter().find_map(|case| common.difference(&used(case)?).next().copied())
    }
}
