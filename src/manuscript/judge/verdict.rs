//! From the attempts at each link of a chain to a ruling on it.

use super::Checker;
use super::attempt::{Attempt, Truth};
use super::evidence::Judgement;
use super::slips::Slip;
use super::trial::Trial;
use crate::ledger::{Chain, Ledger};
use crate::problem::{Declared, Ground, Link, Problem, drafted};
use crate::tex::Fault;
use language::results::FormulaStatus::{Definition, Holds, Skipped, Undecided};
use language::results::{Extent, FormulaStatus};
use language::syntax::ast::Verdict;
use std::borrow::Cow;
use std::sync::Arc;

/// What became of a link, in the reading that is reported.
pub(super) struct Ruling<'a> {
    pub(super) link: &'a Link,
    pub(super) problem: Cow<'a, Problem>,
    pub(super) judgement: Judgement,
    /// The whole search, which a link that is not reported does not get.
    pub(super) trial: Option<Arc<Trial>>,
    pub(super) extent: Option<Extent>,
    pub(super) slips: Vec<Slip>,
    /// Whether it is asserted, and is more than a constraint on its letters.
    pub(super) could_claim: bool,
    pub(super) is_true: bool,
}

impl<'a> Ruling<'a> {
    pub(super) fn new(link: &'a Link, attempt: &Attempt<'a>, judgement: Judgement) -> Self {
        let trial = if let Truth::Holds(trial) = &attempt.truth { Some(trial.clone()) } else { None };
        Self {
            link,
            problem: attempt.problem.clone(),
            judgement,
            trial,
            extent: None,
            slips: Vec::new(),
            could_claim: false,
            is_true: attempt.is_true(),
        }
    }

    pub(super) fn is_slip(&self) -> bool {
        self.judgement.status == FormulaStatus::Fails && !self.slips.is_empty()
    }

    /// The guesses that its reading rests on.
    pub(super) fn assumed(&self) -> Vec<String> {
        let Problem { assumed, given, stand_ins, .. } = &*self.problem;
        let is_partial = self.trial.as_ref().is_some_and(|trial| trial.finding.verdict == Verdict::Undefined);
        let others = [
            (!given.is_empty()).then(|| format!("given {}", given.join(" and "))),
            (!stand_ins.is_empty()).then(|| format!("{} may be anything", stand_ins.join(", "))),
            (is_partial && self.judgement.status == FormulaStatus::Holds)
                .then(|| "the cases where a side has no value are left out".into()),
        ];
        others.into_iter().flatten().chain(assumed.iter().cloned()).collect()
    }
}

/// A link in its place.
#[derive(Clone, Copy)]
pub(super) struct Step<'a> {
    pub(super) checker: &'a Checker<'a>,
    pub(super) ledger: &'a Ledger,
    pub(super) chain: &'a Chain,
    pub(super) link: &'a Link,
    /// How many of the two links beside it hold.
    pub(super) true_neighbours: usize,
}

impl<'a> Checker<'a> {
    pub(super) fn rulings(&'a self, ledger: &'a Ledger, chain: &'a Chain, errors: &mut Vec<Fault>) -> Vec<Ruling<'a>> {
        let links = &drafted(ledger, chain).links;
        let attempts: Vec<Vec<Attempt>> = links.iter().map(|link| self.as_identity(link)).collect();
        let sound =
            links.iter().zip(&attempts).filter(|(link, own)| !link.is_shortcut && own.iter().any(Attempt::holds));
        let (starts, ends): (Vec<usize>, Vec<usize>) = sound.map(|(link, _)| link.pair.sides.into()).unzip();
        let rulings = links.iter().zip(attempts).filter_map(|(link, own)| {
            let [from, to] = link.pair.sides;
            let true_neighbours = usize::from(ends.contains(&from)) + usize::from(starts.contains(&to));
            let mut ruling = Step { checker: self, ledger, chain, link, true_neighbours }.ruling(own, errors)?;
            if ruling.trial.is_none() && ruling.judgement.status <= FormulaStatus::Undecided {
                ruling.trial = self.search(&ruling.problem);
            }
            // What a shortcut passes over is reported by the links that it passes.
            (!link.is_shortcut || matches!(ruling.judgement.status, FormulaStatus::Fails | FormulaStatus::Holds))
                .then_some(ruling)
        });
        rulings.collect()
    }
}

impl<'a> Step<'a> {
    /// `None` if there is nothing to report.
    fn ruling(self, mut attempts: Vec<Attempt<'a>>, errors: &mut Vec<Fault>) -> Option<Ruling<'a>> {
        let (link, stance, first) = (self.link, &self.chain.stance, attempts.first()?.clone());
        let is_false = matches!(first.truth, Truth::False);
        let is_new_name = first.problem.only_names && link.may_define && (stance.announces || !stance.concludes);
        if is_false && stance.is_asserted() && !is_new_name && !attempts.iter().any(Attempt::is_true) {
            attempts.extend(self.checker.under_premises(link, self.ledger, self.chain));
        }
        if let Some(attempt) = attempts.iter().find(|it| it.holds()) {
            let judgement = match attempt.problem.unconfirmed_symbol() {
                _ if attempt.problem.only_restates_signs() || attempt.problem.is_range() => {
                    Judgement::new(Skipped, "it is a condition")
                }
                Some(symbol) => {
                    Judgement::new(Undecided, format!("it is true as read, but `{symbol}` may mean something else"))
                }
                None => Judgement::plain(Holds),
            };
            return Some(Ruling::new(link, attempt, judgement));
        }
        let excuse = attempts.iter().find(|it| it.is_true() && !(link.may_define && it.problem.narrowing.is_some()));
        match (excuse, &first.truth) {
            (Some(attempt), _) => self.of_excused(&first, attempt),
            (None, Truth::False) => Some(self.of_false(&attempts)),
            (None, Truth::Invalid(error)) => {
                let hint = first.problem.hints.last();
                errors.extend(hint.map(|place| Fault { place: *place, message: format!("with this hint, {error}") }));
                Some(Ruling::new(
                    link,
                    &first,
                    Judgement::new(Skipped, format!("its reading is no valid spec: {error}")),
                ))
            }
            (None, _) => Some(self.of_undecided(first)),
        }
    }

    /// The ruling on a link that is true only by its form, or only in a narrower domain.
    fn of_excused(self, first: &Attempt<'a>, attempt: &Attempt<'a>) -> Option<Ruling<'a>> {
        let (reported, judgement) = match &attempt.problem.narrowing {
            _ if self.link.may_define => (attempt, Judgement::plain(Definition)),
            Some(clause) if matches!(attempt.truth, Truth::Holds(_)) && self.chain.stance.is_asserted() => {
                (first, Judgement::new(Undecided, format!("it holds only if {clause}, which the text does not say")))
            }
            // A step that only reorders, or writes out a definition, is true. It is just no evidence.
            None if self.link.pair.sides != [0, 1] || self.true_neighbours > 0 => return None,
            _ => (attempt, Judgement::new(Skipped, "it is true by its very form, so it shows nothing")),
        };
        Some(Ruling::new(self.link, reported, judgement))
    }

    fn of_undecided(self, first: Attempt<'a>) -> Ruling<'a> {
        let problem = &first.problem;
        if self.link.may_define && problem.ground > Ground::Declared {
            return Ruling::new(self.link, &first, Judgement::plain(Definition));
        }
        if !self.chain.stance.is_asserted() {
            return Ruling::new(
                self.link,
                &first,
                Judgement::new(Skipped, "it is not asserted, and could not be decided"),
            );
        }
        let trial = self.checker.search(problem);
        if trial.as_ref().is_some_and(|trial| trial.is_false()) {
            return self.of_false(&[Attempt { truth: Truth::False, ..first }]);
        }
        // A side that has no value anywhere is false, if a slip shows that the reading is right.
        if problem.senses.is_empty() && (problem.declared <= Declared::Wholly || !problem.has_dense_variable) {
            let survey = self.checker.survey(problem, problem.draft.text());
            let has_no_value = survey.held + survey.undecided == 0 && survey.undefined > 0;
            let ruling = has_no_value.then(|| self.of_false(std::slice::from_ref(&first)));
            if let Some(ruling) = ruling.filter(Ruling::is_slip) {
                return ruling;
            }
        }
        let why = trial.and_then(|trial| trial.finding.reason.clone());
        Ruling::new(
            self.link,
            &first,
            Judgement::new(Undecided, why.unwrap_or("too few of its cases could be decided".into())),
        )
    }
}
