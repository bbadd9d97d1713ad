//! Gathers the evidence against a false link, and the objections to accusing it.

use super::Checker;
use super::attempt::{Attempt, Truth};
use super::evidence::{Evidence, Look, Objection};
use super::repair::Repairs;
use super::slips::{Slip, SlipKind};
use super::trial::Sample;
use crate::ledger::{Chain, Hedge, Ledger, Mood};
use crate::problem::{Declared, Goal, Ground, Link, Pair, Problem, Sense, Unread, drafted, problems};
use crate::tree::{Binder, Expr, Op};
use std::cell::OnceCell;

/// Relations of plain arithmetic with fewer parts are far more often equations to solve than identities.
const SMALL: usize = 12;
/// With fewer parts than this they are so even in the middle of a calculation.
const TINY: usize = 8;
/// A relation with this many parts that is one edit from a tautology was miscopied, and states no symmetry.
pub(super) const LARGE: usize = 30;
/// How many other links are tried, to see whether one holds with a symbol's meaning.
const MOST_WITNESSES: usize = 8;

/// A false reading of a link, with all that surrounds it.
pub(super) struct Suspect<'a> {
    pub(super) checker: &'a Checker<'a>,
    pub(super) ledger: &'a Ledger,
    pub(super) chain: &'a Chain,
    pub(super) link: &'a Link,
    pub(super) problem: &'a Problem,
    /// How many of the two links beside it hold, or define.
    pub(super) true_neighbours: usize,
    pub(super) sample: Sample,
    /// Whether each of its meanings holds in another link, once that has been asked.
    pub(super) corroborated: Vec<OnceCell<bool>>,
}

fn evaluates(side: &Expr) -> bool {
    side.any(&|part| {
        matches!(part.op, Op::Bind(Binder::Over(_) | Binder::With, _) | Op::Call("diff" | "limit" | "det" | "coeff"))
    })
}

impl Suspect<'_> {
    fn is_widely_false(&self) -> bool {
        self.sample.failed > 0 && self.sample.failed >= 3 * self.sample.held
            || self.sample.held == 0 && self.sample.undefined > 0
    }

    fn is_closed(&self) -> bool {
        self.problem.variables.is_empty()
    }

    /// Whether it gives a symbol that has a definition a second one.
    fn restates(&self) -> bool {
        let is_defined = |sense: &Sense| Some(&sense.symbol) == self.chain.defines.as_ref() && sense.place.is_some();
        let is_general =
            self.problem.claim.parts(&Op::Or)[0].operands[0].operands.iter().all(|operand| operand.integer().is_none());
        self.link.may_define && is_general && self.problem.senses.iter().any(is_defined)
    }

    /// Whether another link nearby holds with this meaning.
    fn is_corroborated(&self, sense: &Sense) -> bool {
        let at = self.problem.senses.iter().position(|own| own == sense).unwrap_or_default();
        *self.corroborated[at].get_or_init(|| self.has_witness(sense))
    }

    fn has_witness(&self, sense: &Sense) -> bool {
        let letter = sense.symbol.name.split('_').next().unwrap_or_default();
        let others = self
            .ledger
            .neighbours(self.chain)
            .filter(|other| other.letters.contains(letter) || other.letters.contains(&sense.symbol.name));
        let links = std::iter::once(self.chain)
            .chain(others)
            .take(4 * MOST_WITNESSES)
            .flat_map(|it| &drafted(self.ledger, it).links);
        let has_it = |problem: &Problem| {
            problem
                .senses
                .iter()
                .any(|it| (&it.symbol, &it.meaning, it.place) == (&sense.symbol, &sense.meaning, sense.place))
        };
        let mut witnesses = links.filter(|link| link.problems.iter().any(has_it)).take(MOST_WITNESSES);
        witnesses.any(|link| {
            self.checker.as_identity(link).iter().any(|it| {
                it.holds() && it.problem.goal != Goal::Other && it.problem.claim.size() > 4 && has_it(&it.problem)
            })
        })
    }

    /// Whether each meaning has at least this ground, or else holds in another link.
    fn has_ground(&self, ground: Ground) -> bool {
        self.problem.senses.iter().all(|sense| sense.ground <= ground || self.is_corroborated(sense))
    }

    /// Whether some equation in reach, which is no identity and was not used, may tie its variables.
    fn has_open_premise(&self) -> bool {
        let is_used = |premise: &Chain| self.problem.senses.iter().any(|sense| sense.place == Some(premise.place));
        let [named, recent] = self.checker.premises(self.ledger, self.chain);
        let has_variable = |premise: &Chain| {
            self.problem.variables.iter().any(|it| premise.letters.contains(it.split('_').next().unwrap_or_default()))
        };
        // The definition of another symbol ties nothing.
        let ties = |premise: &Chain| {
            premise.defines.as_ref().is_none_or(|symbol| self.problem.variables.contains(&symbol.name))
        };
        let open = named.iter().chain(&recent).filter(|(it, _)| !is_used(it) && has_variable(it) && ties(it));
        open.count() > self.problem.given.len()
    }

    /// Whether the sides before and after one of its own are equal, so that this side alone is out of step.
    fn is_bridged(&self) -> bool {
        let [from, to] = self.link.pair.sides;
        let pairs = [from.checked_sub(1).map(|from| (from, to)), Some((from, to + 1))].into_iter().flatten();
        pairs.filter_map(|(from, to)| Pair::of(self.chain, from, to)).filter(Pair::is_equality).any(|pair| {
            let Ok(problems) = problems(&pair, &[], pair.view(self.ledger, self.chain)) else { return false };
            let link = Link { pair, problems, may_define: false, is_shortcut: true };
            self.checker
                .as_identity(&link)
                .iter()
                .any(|it| it.holds() && it.problem.senses.len() <= self.problem.senses.len())
        })
    }

    /// Whether a slip could show that the reading is right. It saves the search where none could.
    pub(super) fn may_have_slip(&self) -> bool {
        let (problem, stance) = (self.problem, &self.chain.stance);
        let is_renamed = problem.imbalance() > 2 && problem.one_sided.iter().all(|own| !own.is_empty());
        let is_declared = problem.declared <= Declared::Wholly && problem.unread == Unread::Nothing;
        !problem.only_names
            && !is_renamed
            && !matches!(stance.hedge, Some(Hedge::Withheld(_)))
            && (stance.mood != Mood::Supposed
                || self.true_neighbours > 0
                || !problem.is_plain && problem.imbalance() == 0)
            && (problem.goal != Goal::Other || is_declared)
            && !(self.restates() && stance.announces)
    }

    /// Whether a slip that mends it is unlikely to do so by chance.
    pub(super) fn is_telling(&self, slip: &Slip, repairs: &Repairs) -> bool {
        let (problem, size) = (self.problem, self.problem.claim.size());
        let has_constant_side = problem.one_sided.iter().any(|own| own.len() == problem.variables.len());
        let has_function = problem.claim.any(&|part| {
            matches!(part.op, Op::Call(_) | Op::Bind(..) | Op::Defined(_, 1..) | Op::Postfix(_))
                || matches!(part.op, Op::Defined(..)) && !part.operands.is_empty()
        });
        let is_small = !has_function
            && problem.variables.len() < 2
            && (size < TINY || size < SMALL && self.true_neighbours == 0)
            && problem.given.is_empty();
        // A letter that only one side has may be short for the one that mends it, unless the text never has it.
        let is_stray = |letter: &String| {
            !problem.stand_ins.contains(letter)
                && !letter.contains('_')
                && self.ledger.view(self.chain).facts(letter).is_empty()
                && !self.ledger.neighbours(self.chain).take(12).any(|other| other.letters.contains(letter))
        };
        let is_loose = |letter: &&String| {
            let is_gone = !problem.given.is_empty() && !slip.claim.mentions(letter);
            is_gone || problem.one_sided.iter().any(|own| own.contains(letter)) || problem.stand_ins.contains(letter)
        };
        // An edit that moves a loose letter may only be saying what that letter's value is.
        let keeps_values = match slip.removes.as_ref().filter(is_loose) {
            Some(letter) => is_stray(letter),
            None => {
                slip.adds.as_ref().filter(is_loose).is_none()
                    || slip.kind == SlipKind::Letter && self.true_neighbours > 0
            }
        };
        let is_miscopied = size >= LARGE && self.true_neighbours > 0;
        let is_often_false =
            self.sample.failed * 2 >= self.sample.held && (self.true_neighbours > 0 || !problem.given.is_empty());
        let is_well_placed =
            (problem.declared <= Declared::Wholly || is_often_false) && (!has_constant_side || size >= SMALL);
        problem.goal == Goal::Equation
            && !self.is_closed()
            && !is_small
            && !(has_constant_side && size < TINY)
            && (!repairs.is_nearly_trivial || is_miscopied || problem.has_arrays() && size > 8)
            && keeps_values
            && !(has_constant_side
                && slip.is_whole_side
                && slip.kind > SlipKind::Digit
                && !problem.claim.operands.iter().any(evaluates))
            && (slip.kind != SlipKind::Variable || !has_constant_side || size >= 2 * SMALL)
            && (self.is_widely_false() || is_well_placed && problem.unread <= Unread::Mention)
            && (problem.given.is_empty()
                || (self.chain.stance.concludes || size >= LARGE) && size >= TINY && slip.kind <= SlipKind::Factor)
            && (!self.restates()
                || problem.ground <= Ground::Declared && (self.chain.stance.concludes || size >= LARGE))
            && self.has_ground(Ground::Earlier)
    }

    pub(super) fn evidence(&self, repairs: &Repairs) -> Option<Evidence> {
        let (problem, stance) = (self.problem, &self.chain.stance);
        if repairs.slips.iter().any(|slip| self.is_telling(slip, repairs)) {
            return Some(Evidence::Slip);
        }
        if repairs.slips.is_empty() && problem.senses.iter().any(|sense| sense.has_rivals) {
            return None;
        }
        let is_bound = problem.goal == Goal::Other && !repairs.slips.is_empty() && problem.claim.size() >= SMALL;
        let is_understood = problem.unknown.is_empty() && problem.unread == Unread::Nothing && !problem.only_names;
        let is_balanced = problem.imbalance() == 0 && problem.goal != Goal::Other && problem.given.is_empty();
        let is_plainly_false = is_balanced && self.is_widely_false() && !problem.has_arrays();
        // Too much is left unsaid about the limit of an estimate for it ever to be more than doubtful.
        if problem.goal == Goal::Estimate {
            return None;
        }
        let evidence = if is_balanced
            && self.is_widely_false()
            && problem.unread <= Unread::Mention
            && !problem.only_names
            && !self.restates()
            && self.is_bridged()
        {
            Evidence::Corroboration
        } else if self.is_closed() && !self.restates() && problem.claim.size() > 3 {
            // A value that the text gave a letter is often that of another example.
            let has_small_value =
                problem.claim.operands.iter().any(|side| side.integer().is_some_and(|it| it.abs() < 10));
            // Any small value is one slip from any other, and many sequences share a letter.
            if has_small_value
                && problem.claim.size() < TINY
                && problem.senses.iter().any(|it| it.place.is_none() && it.ground > Ground::Declared)
            {
                return None;
            }
            let is_firm =
                self.has_ground(Ground::Universal) || self.has_ground(Ground::Declared) && !repairs.slips.is_empty();
            return is_firm.then_some(Evidence::Closed);
        } else if !is_understood
            || problem.has_arrays() && problem.variables.len() < 3
            || self.restates()
            || stance.runs_on
        {
            return None;
        } else if is_plainly_false && problem.claim.operands.iter().any(evaluates) {
            Evidence::Evaluation
        } else if is_plainly_false
            && problem.variables.len() == 1
            && (self.true_neighbours == 2 || self.true_neighbours == 1 && problem.claim.size() >= LARGE)
        {
            Evidence::Corroboration
        } else if problem.declared <= Declared::Wholly
            && !self.is_closed()
            && (self.chain.is_in_statement
                || problem.declared == Declared::Here
                    && !self.link.may_define
                    && (!problem.is_plain || (stance.concludes || is_bound) && problem.imbalance() == 0))
        {
            Evidence::WholeStatement
        } else {
            return None;
        };
        let ground = if self.chain.is_in_statement { Ground::Declared } else { Ground::Universal };
        (self.has_ground(ground) && !self.has_open_premise()).then_some(evidence)
    }

    /// `others` are all the readings of the link that were tried.
    pub(super) fn objection(&self, others: &[Attempt], is_certified: bool) -> Option<Objection> {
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
        };
        let because = |is_so: bool, why: &str| is_so.then(|| Objection::OtherMeaning(why.into()));
        let objections = [
            stance.hedge.clone().and_then(|hedge| match hedge {
                Hedge::Withheld(why) => Some(Objection::Withheld(why)),
                // The reading of a rounded decimal or of a cut series allows for that already.
                Hedge::Approximate(_) if problem.goal == Goal::Rounding || problem.is_cut => None,
                Hedge::Approximate(why) | Hedge::Qualified(why) => Some(Objection::OtherMeaning(why)),
            }),
            // Nobody supposes a chain of steps.
            (stance.mood == Mood::Supposed && self.true_neighbours == 0).then_some(Objection::Supposed),
            if let Unread::Property(why) = &problem.unread { Some(Objection::Property(why.clone())) } else { None },
            problem.doubt.clone().map(Objection::OtherMeaning),
            because(problem.ground == Ground::Conceded, "the reading is only a guess"),
            because(
                self.link.pair.is_approximation() && problem.goal != Goal::Rounding && problem.variables.len() > 1,
                "it is an approximation",
            ),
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
        } else if problem.imbalance() > 0 && !self.is_closed()
            || problem.goal == Goal::Other
                && !self.is_closed()
                && (problem.is_plain || problem.declared == Declared::Partly)
        {
            Look::Constraint
        } else if !self.is_widely_false() {
            Look::Edge
        } else if problem.is_plain && !self.is_closed() && (self.true_neighbours == 0 || problem.variables.len() > 1)
            || problem.has_arrays()
            || self.has_open_premise()
        {
            Look::Constraint
        } else {
            Look::Identity
        }
    }
}
