//! Checks the drafts of a formula, and says what became of it.

mod edits;
mod judge;
mod trial;

use super::Manuscript;
use super::draft::{Formula, Link, Reading, Stance, Trust};
use super::tex::Fault;
use engine::search::Settings;
use judge::Because;
use judge::{Circumstances, Judgement};
use language::results::{FormulaResult, FormulaStatus, LinkResult};
use language::source::{Span, shown};
use language::syntax::ast::Verdict;
use std::sync::Arc;
pub use trial::Memo;
use trial::Trial;

/// After this many readings that run out of budget, the rest of a link's are not tried.
const MOST_UNDECIDED: usize = 2;

#[derive(Clone, Copy)]
pub struct Checker<'a> {
    pub settings: Settings,
    /// Whether to seek no repairs. Fewer formulas then fail, and more are doubtful.
    pub quick: bool,
    pub memo: &'a Memo,
}

pub struct Checked<'a> {
    pub result: FormulaResult,
    /// For each of the result's links, its place and the reading that is reported.
    pub readings: Vec<(Span, &'a Reading)>,
    /// Hints that are no valid spec text.
    pub errors: Vec<Fault>,
}

type Outcome<'a> = (&'a Reading, Arc<Trial>);

/// What the readings of a link came to.
struct Tried<'a> {
    link: &'a Link,
    holding: Option<Outcome<'a>>,
    others: Vec<Outcome<'a>>,
    error: Option<String>,
}

impl Checker<'_> {
    fn try_readings<'a>(&self, link: &'a Link) -> Tried<'a> {
        let mut tried = Tried { link, holding: None, others: Vec::new(), error: None };
        for reading in &link.readings {
            match self.memo.trial(reading.draft.text(), false, self.settings) {
                Ok(trial) if trial.holds(reading) => return Tried { holding: Some((reading, trial)), ..tried },
                Ok(trial) => tried.others.push((reading, trial)),
                Err(error) => drop(tried.error.get_or_insert(error)),
            }
            let is_costly = |(_, trial): &&Outcome| trial.finding.cases.too_large > 0 && !trial.is_false();
            if tried.others.iter().filter(is_costly).count() >= MOST_UNDECIDED {
                break;
            }
        }
        tried
    }

    /// The reading to report of a link that holds in none, and what to make of it. `None` if no draft was valid.
    fn judge<'a>(&self, tried: &Tried<'a>, mut around: Circumstances) -> Option<(Outcome<'a>, Judgement)> {
        let (first, stance) = (tried.others.first()?, &tried.link.stance);
        let is_rival =
            |(reading, _): &&Outcome| reading.imbalance <= first.0.imbalance && reading.trust <= first.0.trust;
        let mut false_ones = tried.others.iter().filter(is_rival).filter(|(_, trial)| trial.is_false());
        let Some(likeliest) = false_ones.next() else {
            if *stance == Stance::Posed {
                return Some((first.clone(), FormulaStatus::Skipped.because(judge::POSED)));
            }
            let is_undefined = first.1.finding.verdict == Verdict::Undefined && first.1.held > 0;
            let why = first.1.finding.reason.as_deref().unwrap_or("too few of its cases could be decided");
            let judgement = match is_undefined {
                true => FormulaStatus::Doubtful.because(format!("it has no value in a case that it allows: {why}")),
                false => FormulaStatus::Undecided.because(why),
            };
            return Some((first.clone(), judge::excuse(stance, first.0).unwrap_or(judgement)));
        };
        if likeliest.1.expected == Verdict::Counterexampled {
            return Some((likeliest.clone(), FormulaStatus::Fails.because("it is false, as its hint expects")));
        }
        if let Some(excused) = judge::excuse(stance, likeliest.0) {
            return Some((likeliest.clone(), excused));
        }
        around.has_open_rival =
            tried.others.iter().filter(is_rival).any(|(_, trial)| {
                trial.finding.verdict == Verdict::Inconclusive && trial.held > 0 && !trial.is_false()
            });
        around.has_open_rival |= tried
            .link
            .readings
            .iter()
            .any(|it| it.abbreviations > likeliest.0.abbreviations && it.trust < Trust::Stale);
        let advised = |(reading, plain): &Outcome<'a>| {
            let trial = (!self.quick).then(|| self.memo.trial(reading.draft.text(), true, self.settings).ok());
            (*reading, trial.flatten().unwrap_or_else(|| plain.clone()))
        };
        let mut outcome = advised(likeliest);
        // A misprint can hide the need for an abbreviation, so the reading with the most of them gets a chance too.
        if !outcome.1.is_repaired(outcome.0)
            && let Some(fuller) = tried
                .others
                .iter()
                .filter(|(it, trial)| trial.is_false() && it.imbalance <= first.0.imbalance)
                .find(|(it, _)| it.abbreviations > outcome.0.abbreviations && it.trust < Trust::Unnamed)
        {
            outcome = Some(advised(fuller)).filter(|(reading, trial)| trial.is_repaired(reading)).unwrap_or(outcome);
        }
        let judgement = judge::of_false(stance, outcome.0, &outcome.1, around);
        Some((outcome, judgement))
    }

    /// Checks one formula. This is to run on a thread with a full stack.
    pub fn check<'a>(&self, formula: &'a Formula, manuscript: &Manuscript) -> Checked<'a> {
        let texts = &manuscript.texts;
        let (line, end_line) = texts.lines(formula.place);
        let all: Vec<Tried> = formula.links.iter().map(|link| self.try_readings(link)).collect();
        let has_true_neighbour = all.iter().any(|tried| tried.holding.is_some());
        let around = Circumstances {
            is_in_statement: formula.is_in_statement,
            is_in_definition: formula.is_in_definition,
            has_true_neighbour,
            has_open_rival: false,
        };
        let (mut unread, mut errors, mut judged) = (formula.unread.clone(), Vec::new(), Vec::new());
        let mut new_meaning = None;
        for tried in &all {
            let holding =
                tried.holding.clone().map(|it| (it, Judgement { status: FormulaStatus::Holds, reason: None }));
            match (holding.or_else(|| self.judge(tried, around)), tried.link.readings[0].hints.last()) {
                (Some((_, Judgement { status: FormulaStatus::Skipped, reason })), _) => unread.extend(reason),
                (Some((_, Judgement { status: FormulaStatus::Definition, reason })), _) => new_meaning = reason,
                (Some((outcome, judgement)), _) => judged.push((tried.link, outcome, judgement)),
                (None, hint) => {
                    let error = tried.error.clone().unwrap_or_default();
                    errors
                        .extend(hint.map(|place| Fault { place: *place, message: format!("with this hint, {error}") }));
                    unread.push(format!("its reading is no valid spec: {error}"));
                }
            }
        }
        let worst = judged.iter().min_by_key(|(_, _, judgement)| judgement.status);
        let is_defining = !formula.defines.is_empty() && (unread.is_empty() || new_meaning.is_some());
        let (status, reason) = match worst {
            Some((_, _, judgement)) => (judgement.status, judgement.reason.clone()),
            None if is_defining => (FormulaStatus::Definition, new_meaning),
            None => (FormulaStatus::Skipped, Some(unread.first().cloned().unwrap_or("it states no relation".into()))),
        };
        let stem = formula.name(line);
        let links = judged.iter().zip(1..).map(|((link, (reading, trial), judgement), number)| LinkResult {
            name: if judged.len() == 1 { stem.clone() } else { format!("{stem}_{number}") },
            status: judgement.status,
            printed: link.printed.clone(),
            proposition: reading.draft.proposition.text.clone(),
            spec: reading.draft.text(),
            corrections: (trial.finding.edits.iter())
                .filter_map(|repair| edits::correction(repair, &reading.draft.proposition, texts))
                .collect(),
            finding: trial.finding.clone(),
        });
        let links: Vec<LinkResult> = links.collect();
        let assumed = judged.iter().flat_map(|(_, (reading, trial), judgement)| {
            let is_partial = judgement.status == FormulaStatus::Holds && trial.finding.verdict == Verdict::Undefined;
            reading
                .assumed
                .iter()
                .cloned()
                .chain(is_partial.then(|| "the cases where a side has no value are left out".into()))
        });
        let result = FormulaResult {
            file: shown(texts.path(formula.place.file)),
            line,
            end_line,
            label: formula.label.clone(),
            number: formula.number.clone(),
            within: formula.heading.name(),
            corrected: None,
            key: String::new(),
            review: None,
            as_expected: worst.is_none_or(|(_, (_, trial), _)| match trial.expected {
                Verdict::Verified => status != FormulaStatus::Fails,
                _ => trial.finding.as_expected,
            }),
            hint: hint(status, reason.as_deref(), worst.map(|(_, outcome, _)| outcome)),
            status,
            reason,
            printed: String::new(),
            meanings: Vec::new(),
            unknown: Vec::new(),
            assumed: distinct(assumed),
            unread: distinct(unread.into_iter()),
            claims: links.iter().map(|link| link.name.clone()).collect(),
            links,
        };
        Checked {
            result,
            readings: judged.iter().map(|(link, (reading, _), _)| (link.place, *reading)).collect(),
            errors,
        }
    }
}

fn distinct(texts: impl Iterator<Item = String>) -> Vec<String> {
    texts.collect::<indexmap::IndexSet<_>>().into_iter().collect()
}

/// The hint that would most likely settle a formula.
fn hint(status: FormulaStatus, reason: Option<&str>, outcome: Option<&Outcome>) -> Option<String> {
    match (status, outcome) {
        (FormulaStatus::Doubtful | FormulaStatus::Fails, Some((reading, trial))) => {
            let condition = trial.finding.hypotheses.first().map(|condition| format!("where {condition}"));
            let meaning = reading.loose.first().map(|name| format!("let {name} = …"));
            condition.or((status == FormulaStatus::Doubtful).then(|| meaning.unwrap_or("skip".into())))
        }
        (FormulaStatus::Skipped, _) => {
            let symbol = reason?.strip_suffix("` has no definition").and_then(|start| start.strip_prefix('`'));
            symbol.map(|symbol| format!("let {symbol} = …"))
        }
        _ => None,
    }
}
