//! A simple condition under which a failing claim holds. Guesses are sorted out on the claim's first cases, and the
//! widest are searched in full. Each case that defeats one joins those cases, and the guessing starts again.

mod guesses;
mod survey;

use super::subject::{LONGEST_TEXT, Subject};
use crate::eval::Convention;
use crate::search::{Evidence, MILLION, Plan, Point};
use language::results::Finding;
use survey::Survey;

const MOST_OFFERED: usize = 3;
const MOST_CHECKED: usize = 8;
/// How many conditions are tried in pairs.
const MOST_PAIRED: usize = 60;
/// A claim that fails widely may still hold in a few trivial cases.
const FEWEST_KEPT: usize = 5;
/// A further condition is offered if it keeps this share of the cases that the widest does, in hundredths.
const NEARLY_AS_WIDE: usize = 90;
const BUDGET: u64 = 300 * MILLION;
/// The work for reading a condition in one case.
const READING: u64 = MILLION;

/// A condition, with the surveyed cases that meet it.
struct Candidate {
    text: String,
    passing: Vec<bool>,
    failing: Vec<bool>,
}

impl Candidate {
    fn kept(&self) -> usize {
        self.passing.iter().filter(|is_kept| **is_kept).count()
    }

    fn and(&self, other: &Self) -> Self {
        let both = |a: &[bool], b: &[bool]| a.iter().zip(b).map(|(a, b)| *a && *b).collect();
        Self {
            text: format!("{} and {}", self.text, other.text),
            passing: both(&self.passing, &other.passing),
            failing: both(&self.failing, &other.failing),
        }
    }

    /// Whether it keeps out every case that goes wrong.
    fn is_enough(&self) -> bool {
        !self.failing.contains(&true)
    }

    /// A condition that throws away half of what holds does not describe the fault.
    fn is_generous(&self) -> bool {
        2 * self.kept() > self.passing.len() && self.kept() >= FEWEST_KEPT.min(self.failing.len() + 1)
    }

    fn adds_to(&self, offered: &[Self]) -> bool {
        let is_within = |known: &Self| known.passing.iter().zip(&self.passing).all(|(known, own)| known >= own);
        offered.iter().all(|known| 100 * self.kept() >= NEARLY_AS_WIDE * known.kept() && !is_within(known))
    }
}

/// Adds how widely the claim fails, the conditions under which it holds, and any convention that it turns on.
pub(super) fn explain(finding: &mut Finding, subject: &Subject, evidence: &Evidence) {
    let plan = Plan::new(&subject.claim);
    let mut survey = Survey::new(subject, &plan, &evidence.firsts);
    finding.extent = survey.extent;
    if !survey.passing.is_empty() && subject.claim.text.len() <= LONGEST_TEXT {
        finding.hypotheses = conditions(subject, &plan, &mut survey);
        let note = |convention: Convention| format!("each failure that was found {}", convention.description());
        finding.advice = finding.advice.take().or_else(|| survey.convention(subject, &plan).map(note));
    }
}

fn conditions(subject: &Subject, plan: &Plan, survey: &mut Survey) -> Vec<String> {
    let (limit, mut offered, mut checked) = (subject.limit(BUDGET), Vec::new(), Vec::new());
    let mut pending = candidates(subject, plan, survey, limit).into_iter();
    while offered.len() < MOST_OFFERED
        && checked.len() < MOST_CHECKED
        && subject.is_within(limit)
        && let Some(candidate) = pending.find(|each| !checked.contains(&each.text) && each.adds_to(&offered))
    {
        checked.push(candidate.text.clone());
        let variant = subject.variant(&format!("{} needs {}", subject.claim.text, candidate.text));
        match variant.map(|variant| subject.verify(&variant)) {
            Some(Ok(())) => offered.push(candidate),
            Some(Err(cases)) => {
                let is_news = survey.learn(subject, plan, &cases);
                if is_news {
                    pending = candidates(subject, plan, survey, limit).into_iter();
                }
            }
            None => {}
        }
    }
    // A case that defeated a later condition may tell against an earlier one.
    offered.retain(|each| sort_cases(subject, each.text.clone(), survey).is_some_and(|again| again.is_enough()));
    // Most claims are trivial at 0.
    offered.retain(|each| !plan.free_steps().any(|step| each.text == format!("{} = 0", plan.name(step))));
    offered.into_iter().map(|candidate| candidate.text).collect()
}

/// The conditions, and pairs of them, that fit the survey. The widest comes first.
fn candidates(subject: &Subject, plan: &Plan, survey: &Survey, limit: u64) -> Vec<Candidate> {
    let texts = guesses::guesses(plan, survey).into_iter().take_while(|_| subject.is_within(limit));
    let singles = texts.filter_map(|text| sort_cases(subject, text, survey));
    let (mut enough, mut partial): (Vec<_>, Vec<_>) =
        singles.filter(|each| each.is_generous() && each.failing.contains(&false)).partition(Candidate::is_enough);
    partial.truncate(MOST_PAIRED);
    for (place, later) in partial.iter().enumerate() {
        let pairs = partial[..place].iter().map(|earlier| earlier.and(later));
        enough.extend(pairs.filter(|both| both.is_enough() && both.is_generous()));
    }
    enough.sort_by_key(|candidate| std::cmp::Reverse(candidate.kept()));
    enough
}

/// `None` if the text is no condition here, or has no value in one of the cases.
fn sort_cases(subject: &Subject, text: String, survey: &Survey) -> Option<Candidate> {
    let condition = subject.variant(&format!("{text}{}", subject.clauses()))?;
    subject.with_runner(&Plan::new(&condition), subject.scaled(READING), |runner| {
        let mut meets = |case: &Point| {
            let values = case.iter().zip(&mut runner.machine.parameters);
            values.for_each(|(value, parameter)| value.iter().for_each(|value| *parameter = value.clone()));
            runner.attempt(&mut Default::default(), |machine| machine.holds(&condition.proposition)).ok()
        };
        let failing = survey.failing.iter().map(&mut meets).collect::<Option<_>>()?;
        Some(Candidate { text, failing, passing: survey.passing.iter().map(meets).collect::<Option<_>>()? })
    })
}
