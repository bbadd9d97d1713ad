//! From the attempts at each link of a chain to a ruling on it.

use super::Checker;
use super::attempt::{Attempt, Truth};
use super::evidence::{Evidence, Judgement, judgement};
use super::repair::Repairs;
use super::slips::{Slip, SlipKind};
use super::suspect::{LARGE, Suspect};
use super::trial::Trial;
use crate::ledger::{Chain, Ledger};
use crate::problem::{Declared, Goal, Ground, Link, Problem, drafted};
use crate::tex::Fault;
use crate::tree::Op;
use language::results::{Extent, FormulaStatus};
use language::syntax::ast::Verdict;
use std::borrow::Cow;
use std::sync::Arc;

/// In how many false readings of a link a slip is sought.
const MOST_SUSPECTS: usize = 3;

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
    fn new(link: &'a Link, attempt: &Attempt<'a>, judgement: Judgement) -> Self {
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

impl Checker<'_> {
    pub(super) fn rulings<'a>(&self, ledger: &'a Ledger, chain: &'a Chain, errors: &mut Vec<Fault>) -> Vec<Ruling<'a>> {
        let links = &drafted(ledger, chain).links;
        let attempts: Vec<Vec<Attempt>> = links.iter().map(|link| self.as_identity(link)).collect();
        let rulings = links.iter().zip(&attempts).filter_map(|(link, own)| {
            let is_sound =
                |other: &Link, attempts: &[Attempt]| attempts.iter().any(Attempt::holds) && !other.is_shortcut;
            let [from, to] = link.pair.sides;
            let is_beside = [|it: &Link| it.pair.sides[1], |it: &Link| it.pair.sides[0]];
            let beside = is_beside.into_iter().zip([from, to]);
            let true_neighbours = beside
                .filter(|(end, side)| {
                    links.iter().zip(&attempts).any(|(it, all)| end(it) == *side && is_sound(it, all))
                })
                .count();
            let mut ruling = self.ruling(ledger, chain, link, own.clone(), true_neighbours, errors)?;
            if ruling.trial.is_none() && ruling.judgement.status <= FormulaStatus::Undecided {
                ruling.trial = self.memo.trial(ruling.problem.draft.text(), self.settings).ok();
            }
            // What a shortcut passes over is reported by the links that it passes.
            (!link.is_shortcut || matches!(ruling.judgement.status, FormulaStatus::Fails | FormulaStatus::Holds))
                .then_some(ruling)
        });
        rulings.collect()
    }

    fn ruling<'a>(
        &self,
        ledger: &'a Ledger,
        chain: &'a Chain,
        link: &'a Link,
        mut attempts: Vec<Attempt<'a>>,
        true_neighbours: usize,
        errors: &mut Vec<Fault>,
    ) -> Option<Ruling<'a>> {
        use FormulaStatus::{Definition, Holds, Skipped, Undecided};
        let first = attempts.first()?.clone();
        let is_new_name =
            first.problem.only_names && link.may_define && (chain.stance.announces || !chain.stance.concludes);
        if !attempts.iter().any(Attempt::is_true)
            && matches!(first.truth, Truth::False)
            && chain.stance.is_asserted()
            && !is_new_name
        {
            attempts.extend(self.under_premises(link, ledger, chain));
        }
        if let Some(attempt) = attempts.iter().find(|it| it.holds()) {
            // That a guessed sign makes a sum of letters positive says nothing.
            let is_idle = attempt.problem.goal == Goal::Other
                && attempt.problem.is_plain
                && !attempt.problem.variables.is_empty()
                && attempt.problem.claim.operands.iter().any(|side| side.integer() == Some(0))
                && attempt.problem.assumed.iter().any(|guess| guess.contains("is a positive"));
            let judgement = if is_idle {
                Judgement::new(Skipped, "it is a condition")
            } else {
                Judgement { status: Holds, reason: None }
            };
            return Some(Ruling::new(link, attempt, judgement));
        }
        if let Some(attempt) =
            attempts.iter().find(|it| it.is_true() && !(link.may_define && it.problem.narrowing.is_some()))
        {
            let judgement = match &attempt.problem.narrowing {
                _ if link.may_define => Judgement { status: Definition, reason: None },
                Some(clause) if matches!(attempt.truth, Truth::Holds(_)) && chain.stance.is_asserted() => {
                    Judgement::new(Undecided, format!("it holds only if {clause}, which the text does not say"))
                }
                // A step that only reorders, or writes out a definition, is true. It is just no evidence.
                None if link.pair.sides != [0, 1] || true_neighbours > 0 => return None,
                _ => Judgement::new(Skipped, "it is true by its very form, so it shows nothing"),
            };
            let reported = if judgement.status == Undecided { &first } else { attempt };
            return Some(Ruling::new(link, reported, judgement));
        }
        let judgement = match &first.truth {
            Truth::False => return Some(self.of_false(ledger, chain, link, &attempts, true_neighbours)),
            Truth::Invalid(error) => {
                let hint = first.problem.hints.last();
                errors.extend(hint.map(|place| Fault { place: *place, message: format!("with this hint, {error}") }));
                Judgement::new(Skipped, format!("its reading is no valid spec: {error}"))
            }
            _ if link.may_define && first.problem.ground > Ground::Declared => {
                Judgement { status: Definition, reason: None }
            }
            _ if !chain.stance.is_asserted() => Judgement::new(Skipped, "it is not asserted, and could not be decided"),
            _ => {
                let trial = self.memo.trial(first.problem.draft.text(), self.settings).ok();
                if trial.as_ref().is_some_and(|trial| trial.is_false()) {
                    return Some(self.of_false(
                        ledger,
                        chain,
                        link,
                        &[Attempt { truth: Truth::False, ..first }],
                        true_neighbours,
                    ));
                }
                let is_fixed = first.problem.declared <= Declared::Wholly || !first.problem.has_dense_variable;
                let survey = self.survey(&first.problem, first.problem.draft.text());
                // A side that has no value anywhere is false, if a slip shows that the reading is right.
                if is_fixed
                    && survey.held == 0
                    && survey.undecided == 0
                    && survey.undefined > 0
                    && first.problem.senses.is_empty()
                {
                    let ruling = self.of_false(ledger, chain, link, std::slice::from_ref(&first), true_neighbours);
                    if ruling.judgement.status == FormulaStatus::Fails && !ruling.slips.is_empty() {
                        return Some(ruling);
                    }
                }
                let why = trial.and_then(|trial| trial.finding.reason.clone());
                Judgement::new(Undecided, why.unwrap_or("too few of its cases could be decided".into()))
            }
        };
        Some(Ruling::new(link, &first, judgement))
    }

    /// The gravest ruling on the likely false readings of a link that holds in none.
    fn of_false<'a>(
        &self,
        ledger: &'a Ledger,
        chain: &'a Chain,
        link: &'a Link,
        attempts: &[Attempt<'a>],
        true_neighbours: usize,
    ) -> Ruling<'a> {
        let first = &attempts[0].problem;
        let is_likely = |it: &&Attempt| {
            let problem = &it.problem;
            let is_fuller = problem.senses.len() > first.senses.len()
                || !problem.given.is_empty()
                || first.imbalance() > 0
                || !first.unknown.is_empty();
            matches!(it.truth, Truth::False)
                && problem.narrowing.is_none()
                && problem.ground < Ground::Conceded
                && problem.imbalance() <= first.imbalance()
                && is_fuller
        };
        let (plain, premised): (Vec<_>, Vec<_>) =
            attempts[1..].iter().filter(is_likely).partition(|it| it.problem.given.is_empty());
        // A slip may also show itself in a narrower domain, where the formula that was meant has no exceptions.
        let is_narrowed = |it: &&Attempt| {
            matches!(it.truth, Truth::False)
                && it.problem.narrowing.is_some()
                && it.problem.senses == first.senses
                && !it.problem.has_dense_variable
        };
        let others = plain.into_iter().take(MOST_SUSPECTS - 1).chain(attempts.iter().find(is_narrowed)).chain(
            premised
                .into_iter()
                .take(MOST_SUSPECTS - 1)
                .filter(|it| chain.stance.concludes || it.problem.claim.size() >= LARGE),
        );
        let rule = |attempt: &Attempt<'a>| {
            let problem = &*attempt.problem;
            let sample =
                if problem.only_names { Default::default() } else { self.survey(problem, problem.draft.text()) };
            let suspect = Suspect {
                checker: self,
                ledger,
                chain,
                link,
                problem,
                true_neighbours,
                sample,
                corroborated: vec![Default::default(); problem.senses.len()],
            };
            let is_worth_trying = |slip: &Slip| {
                match problem.goal {
                    Goal::Other if matches!(problem.claim.op, Op::Congruent(_)) => slip.kind <= SlipKind::Factor,
                    // A change of sign mends nearly any inequality, and is hardly ever what was meant.
                    Goal::Other | Goal::Estimate => {
                        !matches!(slip.kind, SlipKind::Sign | SlipKind::Bracket | SlipKind::Variable)
                    }
                    _ => problem.variables.is_empty() || suspect.is_telling(slip, false),
                }
            };
            let repairs = if !self.quick && suspect.may_have_slip() {
                self.repairs(problem, &is_worth_trying)
            } else {
                Repairs::default()
            };
            let has_hint = problem.draft.clauses.iter().any(|clause| clause.starts_with("expect counterexampled"));
            let evidence = if has_hint { Some(Evidence::Hint) } else { suspect.evidence(&repairs) };
            let trial = evidence.and_then(|_| self.memo.trial(problem.draft.text(), self.settings).ok());
            // A repair that agrees with an extrapolated value confirms that value.
            let is_certified = !repairs.slips.is_empty()
                || trial.as_ref().is_none_or(|trial| trial.finding.verdict == Verdict::Counterexampled);
            let look = suspect.look();
            let could_claim =
                chain.could_claim() && !problem.only_names && (problem.imbalance() == 0 || !problem.is_plain);
            let judgement = judgement(evidence, suspect.objection(attempts, &repairs, is_certified), look);
            let extent = (!problem.is_one_case)
                .then(|| Extent { failing: sample.failed as u64, tried: (sample.failed + sample.held) as u64 });
            let slips = if judgement.status <= FormulaStatus::Doubtful { repairs.slips } else { Vec::new() };
            Ruling {
                trial,
                extent: extent.filter(|it| it.failing > 0),
                slips,
                could_claim,
                ..Ruling::new(link, attempt, judgement)
            }
        };
        let likeliest = rule(&attempts[0]);
        let is_settled = likeliest.judgement.status == FormulaStatus::Fails && !likeliest.slips.is_empty();
        // A less likely reading is accused only by a slip, which then speaks for that reading.
        let mut accused = others.take_while(|_| !is_settled).map(rule).filter(|it| {
            it.judgement.status == FormulaStatus::Fails && (!it.slips.is_empty() || chain.is_in_statement)
        });
        accused.next().unwrap_or(likeliest)
    }
}
