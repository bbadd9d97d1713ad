//! Rules on a link that holds in no reading: which of its false readings are weighed, and what comes of each.

use super::attempt::{Attempt, Truth};
use super::evidence::{Evidence, judgement};
use super::repair::Repairs;
use super::suspect::{LARGE, Suspect};
use super::verdict::{Ruling, Step};
use crate::problem::Ground;
use language::results::{Extent, FormulaStatus};
use language::syntax::ast::Verdict;

/// In how many further readings a slip is sought, without premises and with them.
const MOST_OTHERS: usize = 2;

impl<'a> Step<'a> {
    /// The first of `attempts` is the likeliest reading, and is false.
    pub(super) fn of_false(self, attempts: &[Attempt<'a>]) -> Ruling<'a> {
        let likeliest = self.weighed(&attempts[0], attempts);
        if likeliest.is_slip() {
            return likeliest;
        }
        // A less likely reading is accused only by a slip, which then speaks for that reading.
        let mut others = self.other_suspects(attempts).into_iter().map(|attempt| self.weighed(attempt, attempts));
        let is_accused =
            |it: &Ruling| it.is_slip() || it.judgement.status == FormulaStatus::Fails && self.chain.is_in_statement;
        others.find(is_accused).unwrap_or(likeliest)
    }

    fn other_suspects<'s>(self, attempts: &'s [Attempt<'a>]) -> Vec<&'s Attempt<'a>> {
        let (first, others) =
            (&attempts[0].problem, attempts[1..].iter().filter(|it| matches!(it.truth, Truth::False)));
        let likely = others.clone().filter(|Attempt { problem, .. }| {
            let is_fuller = problem.senses.len() > first.senses.len()
                || !problem.given.is_empty()
                || first.imbalance() > 0
                || !first.unknown.is_empty();
            // A definition that seems replaced may still be meant, which a long formula can show.
            let is_superseded = problem.claim.size() >= LARGE && problem.has_only_own_senses();
            is_fuller
                && problem.narrowing.is_none()
                && (problem.ground < Ground::Conceded || is_superseded)
                && problem.imbalance() <= first.imbalance()
        });
        let plain = likely.clone().filter(|it| it.problem.given.is_empty()).take(MOST_OTHERS);
        let premised = likely.filter(|it| !it.problem.given.is_empty()).take(MOST_OTHERS);
        let premised = premised
            .filter(|it| self.chain.stance.concludes && it.problem.has_premises_at_hand && !it.problem.has_arrays());
        // A slip may also show itself among fewer integers, where the formula that was meant has no exceptions.
        let narrowed = others.filter(|Attempt { problem, .. }| {
            problem.narrowing.is_some() && problem.senses == first.senses && !problem.has_dense_variable
        });
        plain.chain(narrowed.take(1)).chain(premised).collect()
    }

    fn weighed(self, attempt: &Attempt<'a>, all: &[Attempt]) -> Ruling<'a> {
        let (checker, problem) = (self.checker, &*attempt.problem);
        let suspect = Suspect::new(self, problem);
        let is_sought = !checker.quick && suspect.may_have_slip();
        let repairs = if is_sought {
            checker.repairs(problem, &|slip| suspect.is_worth_trying(slip))
        } else {
            Repairs::default()
        };
        let has_hint = problem.draft.clauses.iter().any(|clause| clause.starts_with("expect counterexampled"));
        let evidence = if has_hint { Some(Evidence::Hint) } else { suspect.evidence(&repairs) };
        let trial = evidence.and_then(|_| checker.search(problem));
        // A repair that agrees with an extrapolated value confirms that value.
        let is_certified = !repairs.slips.is_empty()
            || trial.as_ref().is_none_or(|trial| trial.finding.verdict == Verdict::Counterexampled);
        let judgement = judgement(evidence, suspect.objection(all, &repairs, is_certified), suspect.look());
        let (failing, held) = (suspect.sample.failed as u64, suspect.sample.held as u64);
        Ruling {
            trial,
            extent: (!problem.is_one_case && failing > 0).then_some(Extent { failing, tried: failing + held }),
            slips: if judgement.status <= FormulaStatus::Doubtful { repairs.slips } else { Vec::new() },
            could_claim: self.chain.could_claim()
                && !problem.only_names
                && (problem.imbalance() == 0 || !problem.is_plain),
            ..Ruling::new(self.link, attempt, judgement)
        }
    }
}
