//! Gathers the evidence against a false link, and the objections to accusing it.

use super::attempt::{Attempt, Truth};
use super::evidence::{Evidence, Look, Objection};
use super::repair::Repairs;
use super::slips::SlipKind;
use super::suspect::{LARGE, SMALL, Suspect, TINY, evaluates};
use crate::ledger::Hedge;
use crate::problem::{Declared, Goal, Ground, Unread};
use crate::tree::{Binder, Op};

/// Beyond this many digits, a printed decimal is as a rule the output of a machine's floating-point arithmetic.
const MACHINE_DIGITS: usize = 13;
/// Two numbers that differ by less than this share were surely meant as the same quantity.
const NEAR_MISS: f64 = 0.05;

impl Suspect<'_> {
    pub(super) fn evidence(&self, repairs: &Repairs) -> Option<Evidence> {
        let (problem, has_slip) = (self.problem, !repairs.slips.is_empty());
        if repairs.slips.iter().any(|slip| self.is_telling(slip, repairs.is_nearly_trivial)) {
            return Some(Evidence::Slip);
        }
        // With no slip to confirm it, only the likeliest reading counts, and only if each symbol has one definition.
        let is_uncertain = problem.has_departed
            || problem.is_cut && problem.variables.len() > 1
            || problem.senses.iter().any(|sense| sense.has_rivals);
        // Too much is left unsaid about the limit of an estimate for it ever to be more than doubtful.
        if !has_slip && is_uncertain
            || problem.goal == Goal::Estimate
            || problem.only_names
            || problem.ignores_definition
            || self.restates()
        {
            return None;
        }
        let is_plainly_false = problem.imbalance() == 0
            && problem.goal != Goal::Other
            && problem.given.is_empty()
            && self.is_widely_false();
        if is_plainly_false
            && self.size() >= SMALL
            && problem.unread <= Unread::Mention
            && self.has_ground(Ground::Earlier)
            && self.is_bridged()
        {
            return Some(Evidence::Corroboration);
        }
        if self.is_closed() {
            return self.is_firmly_closed(has_slip).then_some(Evidence::Closed);
        }
        // A relation in one matrix, or in random variables, is as a rule a property that these are meant to have.
        let is_property = problem.has_arrays() && problem.variables.len() < 3 || problem.has_chance();
        let harmless = if problem.is_cut { Unread::Mention } else { Unread::Nothing };
        if !problem.unknown.is_empty() || problem.unread > harmless || is_property || self.chain.stance.runs_on {
            return None;
        }
        let is_hemmed_in = self.true_neighbours == 2 || self.true_neighbours == 1 && self.size() >= LARGE;
        let evidence = match is_plainly_false && !problem.has_arrays() {
            true if self.sides().iter().any(evaluates)
                || problem.is_cut && problem.variables.len() == 1 && !self.link.pair.is_approximation() =>
            {
                Evidence::Evaluation
            }
            true if problem.variables.len() == 1 && is_hemmed_in => Evidence::Corroboration,
            _ if self.is_whole_statement(has_slip) => Evidence::WholeStatement,
            _ => return None,
        };
        let ground = if self.chain.is_in_statement { Ground::Declared } else { Ground::Universal };
        (self.has_ground(ground) && !self.has_open_premise()).then_some(evidence)
    }

    /// Whether a link with no variable leaves no doubt about what its symbols mean.
    fn is_firmly_closed(&self, has_slip: bool) -> bool {
        let problem = self.problem;
        // Any small number is one slip from any other, and examples share their letters.
        let has_small_value = self.sides().iter().any(|side| side.integer().is_some_and(|it| it.abs() < 10));
        let is_a_value = has_small_value && self.size() < TINY && !problem.senses.is_empty();
        let are_numerals = self.sides().len() == 2
            && self.sides().iter().all(|side| matches!(side.parts(&Op::Negate)[0].op, Op::Number(_)));
        let has_decimal = problem.claim.any(&|part| matches!(&part.op, Op::Number(digits) if digits.contains('.')));
        let is_bare_arithmetic = has_decimal
            && !problem
                .claim
                .any(&|part| matches!(part.op, Op::Call(_) | Op::Bind(..) | Op::Postfix(_) | Op::Constant(_)));
        match () {
            () if are_numerals || self.size() <= 3 && problem.goal != Goal::Rounding => false,
            // A letter that takes one value after another is the state of a calculation.
            () if problem.senses.iter().any(|it| {
                let is_value =
                    it.symbol.is_plain() || it.symbol.arguments == 0 && problem.is_plain || problem.has_arrays();
                it.place.is_some() && (problem.goal == Goal::Other || it.has_rivals && is_value)
            }) =>
            {
                false
            }
            // The result of a numerical method is close, and is printed with all its digits.
            () if self.link.pair.is_approximation() && !has_slip && self.is_near_miss() => false,
            // Digits may be in another base, or stand for a code, unless the arithmetic around them is ordinary.
            () if is_bare_arithmetic && !has_slip && self.true_neighbours == 0 && !self.is_near_miss() => false,
            // Pairs and tables have many laws of composition.
            () if problem.has_arrays() && !has_slip => false,
            () if is_a_value && self.chain.stance.mentions => false,
            // Without numerals, `e` may well be a unit or an edge.
            () if self.size() < TINY && self.sides().iter().all(|side| side.any(&|it| it.op == Op::Call("exp"))) => {
                false
            }
            () if is_a_value => problem.ground <= Ground::Declared && self.has_ground(Ground::Universal) && has_slip,
            () if has_slip => self.has_ground(Ground::Declared),
            () => {
                self.has_ground(Ground::Universal)
                    && problem.senses.iter().all(|it| it.place.is_none() || !it.symbol.is_plain())
            }
        }
    }

    fn is_whole_statement(&self, has_slip: bool) -> bool {
        let (problem, stance) = (self.problem, &self.chain.stance);
        let is_bound = problem.goal == Goal::Other && has_slip && self.size() >= SMALL;
        let is_claimed = !problem.is_plain
            || (stance.concludes || stance.is_universal || is_bound) && problem.imbalance() == 0
            || stance.is_universal && problem.goal == Goal::Equation && problem.variables.len() == 1;
        match problem.declared {
            _ if problem.is_range() => false,
            Declared::Partly => false,
            Declared::Loosely => self.chain.is_in_statement && self.is_widely_false() && has_slip,
            _ if self.chain.is_in_statement => true,
            declared => declared == Declared::Here && !self.link.may_define && is_claimed,
        }
    }

    /// Whether the two sides differ by no more than the rounding of their printed decimals can explain.
    fn is_within_rounding(&self) -> bool {
        let mut lengths = Vec::new();
        self.problem.claim.visit(&mut |part, _| match &part.op {
            Op::Number(digits) if digits.contains('.') => {
                lengths.push(digits.replace('.', "").trim_start_matches('0').len())
            }
            _ => {}
        });
        let digits = match (&lengths[..], lengths.iter().filter(|length| **length > 1).min()) {
            ([only], _) if *only > MACHINE_DIGITS => MACHINE_DIGITS,
            ([_, _, ..], Some(least)) => *least,
            _ => return false,
        };
        self.relative_gap().is_some_and(|gap| gap <= 10f64.powi(1 - digits as i32))
    }

    fn is_near_miss(&self) -> bool {
        self.relative_gap().is_some_and(|gap| gap < NEAR_MISS)
    }

    fn relative_gap(&self) -> Option<f64> {
        let [left, right] = self.sides() else { return None };
        let [left, right] = [left, right].map(|side| self.checker.estimate(self.problem, side).0.map(|[real, _]| real));
        Some(((left? - right?) / left?).abs())
    }

    /// `others` are all the readings of the link that were tried.
    pub(super) fn objection(&self, others: &[Attempt], repairs: &Repairs, is_certified: bool) -> Option<Objection> {
        let (problem, stance) = (self.problem, &self.chain.stance);
        let is_open_rival = |it: &Attempt| {
            matches!(it.truth, Truth::Undecided)
                && it.problem.ground <= problem.ground
                && it.problem.imbalance() <= problem.imbalance()
                && it.problem.narrowing.is_none()
                && it.problem.given.is_empty()
                && it.problem.claim != problem.claim
                && it.problem.variables.len() <= problem.variables.len()
                && self.true_neighbours == 0
                && (!it.problem.has_departed || repairs.slips.is_empty())
        };
        let is_induction = !repairs.slips.is_empty()
            && problem.unknown.is_empty()
            && self.sides()[0].any(&|it| matches!(it.op, Op::Bind(Binder::Over("sum" | "prod"), _)))
            && problem.imbalance() == 0
            && stance.lasts;
        let because = |is_so: bool, why: &str| is_so.then(|| Objection::OtherMeaning(why.into()));
        let objections = [
            stance.hedge.clone().and_then(|hedge| match hedge {
                Hedge::Withheld(why) => Some(Objection::Withheld(why)),
                // The reading of a rounded decimal or of a cut series allows for that already.
                Hedge::Approximate(_) if problem.goal == Goal::Rounding || problem.is_cut => None,
                // No approximation changes just one sign or digit of an identity.
                Hedge::Approximate(_)
                    if !self.is_closed() && repairs.slips.iter().any(|it| it.kind <= SlipKind::Index) =>
                {
                    None
                }
                Hedge::Approximate(why) | Hedge::Qualified(why) => Some(Objection::OtherMeaning(why)),
            }),
            // A closed form of a sum is supposed only for an induction.
            (self.is_supposed() && !is_induction).then_some(Objection::Supposed),
            if let Unread::Property(why) = &problem.unread { Some(Objection::Property(why.clone())) } else { None },
            problem.doubt.clone().map(Objection::OtherMeaning),
            because(
                problem.ground == Ground::Conceded
                    && !(problem.has_only_own_senses() && self.has_ground(Ground::Distant)),
                "the reading is only a guess",
            ),
            because(
                self.link.pair.is_approximation() && problem.goal != Goal::Rounding && problem.variables.len() > 1,
                "it is an approximation",
            ),
            because(self.is_closed() && self.is_within_rounding(), "its decimals may be rounded"),
            because(self.link.pair.lacks_modulus(), "its modulus is not given"),
            because(
                self.link.may_define && stance.announces && problem.senses.is_empty(),
                "it may define the function anew",
            ),
            because(others.iter().any(is_open_rival), "another reading could not be decided"),
            (!is_certified).then_some(Objection::Uncertified),
        ];
        objections.into_iter().flatten().min()
    }

    pub(super) fn look(&self) -> Look {
        let problem = self.problem;
        let is_new_meaning = self.restates()
            || problem.only_names
            || problem.ground >= Ground::Unnamed
            || self.chain.stance.announces
            || !self.has_ground(Ground::Declared);
        let guessed = || {
            problem
                .senses
                .iter()
                .find(|it| it.ground >= Ground::Earlier && !self.is_corroborated(it))
                .map(|it| &it.symbol)
        };
        if self.link.may_define && (is_new_meaning || !problem.unknown.is_empty() || problem.imbalance() > 0) {
            Look::Definition
        } else if let Some(symbol) = problem.unknown.first().or_else(guessed) {
            Look::Unknown(if symbol.term.is_empty() { symbol.to_string() } else { symbol.term.clone() })
        } else if !problem.hints.is_empty() && self.is_widely_false() {
            // Whoever wrote the hint wants the formula checked.
            Look::Identity
        } else if problem.imbalance() > 0 && !self.is_closed()
            || problem.goal == Goal::Other
                && !self.is_closed()
                && (problem.is_plain || problem.declared > Declared::Wholly)
        {
            Look::Constraint
        } else if !self.is_widely_false() {
            Look::Edge
        } else if problem.is_plain && !self.is_closed() && (self.true_neighbours == 0 || problem.variables.len() > 1)
            || problem.has_arrays()
            || problem.has_chance()
            || self.has_open_premise()
        {
            Look::Constraint
        } else {
            Look::Identity
        }
    }
}
