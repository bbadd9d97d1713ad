//! When a slip that mends a false link shows that we have read it rightly, and when it may mend it by chance.

use super::slips::{Slip, SlipKind};
use super::suspect::{LARGE, MIDDLING, SMALL, Suspect, TINY, evaluates};
use crate::ledger::Hedge;
use crate::problem::{Declared, Goal, Ground, Sense, Unread};
use crate::tree::{Binder, Expr, Op};

fn has_function(side: &Expr) -> bool {
    side.any(&|part| {
        matches!(part.op, Op::Call(_) | Op::Bind(..) | Op::Postfix(_) | Op::Defined(..)) && !part.operands.is_empty()
    })
}

impl Suspect<'_> {
    /// Whether a slip is worth seeking at all.
    pub(super) fn may_have_slip(&self) -> bool {
        let (problem, stance) = (self.problem, &self.chain.stance);
        let is_renamed = problem.imbalance() > 2 && problem.one_sided.iter().all(|own| !own.is_empty());
        let is_declared = problem.declared <= Declared::Loosely && problem.unread == Unread::Nothing;
        let is_put_forward = !self.is_supposed() || !problem.is_plain && problem.imbalance() == 0;
        !problem.only_names
            && !problem.ignores_definition
            && !is_renamed
            && is_put_forward
            && !matches!(stance.hedge, Some(Hedge::Withheld(_)))
            && (problem.goal != Goal::Other || is_declared)
            && !(self.restates() && stance.announces)
    }

    /// Whether an edit could be shown as a repair, if it mends the link.
    pub(super) fn is_worth_trying(&self, slip: &Slip) -> bool {
        match self.problem.goal {
            Goal::Other if matches!(self.problem.claim.op, Op::Congruent(_)) => slip.kind <= SlipKind::Factor,
            // These mend nearly any inequality, and are hardly ever what was meant.
            Goal::Other | Goal::Estimate => {
                !matches!(slip.kind, SlipKind::Sign | SlipKind::Bracket | SlipKind::Variable)
            }
            _ => self.is_closed() || self.is_telling(slip, false),
        }
    }

    /// Whether it has the form of something that is no identity: an equation to solve, a constraint or an update.
    fn may_be_meant_as_equation(&self) -> bool {
        let (problem, sides) = (self.problem, self.sides());
        let is_update = sides[0].name().is_some_and(|letter| sides[1].mentions(letter)) && self.true_neighbours == 0;
        let is_algebraic = !sides.iter().any(has_function);
        let is_constraint = self.problem.has_constant_side
            && (self.size() < TINY
                || !problem.unknown.is_empty()
                || is_algebraic && self.true_neighbours == 0 && self.size() < LARGE);
        // As in `Re s = σ`, which says what a letter is.
        let names_a_letter =
            problem.imbalance() > 0 && self.size() < TINY && sides.iter().any(|it| it.name().is_some());
        (is_update || is_constraint || names_a_letter) && problem.hints.is_empty()
    }

    /// The least size at which a slip is telling, for all that the reading takes for granted.
    fn least_size(&self) -> usize {
        let problem = self.problem;
        let is_bare = problem.senses.iter().all(|sense| sense.ground <= Ground::Declared && sense.place.is_none());
        match () {
            () if !self.has_ground(Ground::Distant) => usize::MAX,
            () if !self.has_ground(Ground::Earlier) => 2 * LARGE,
            () if !self.has_ground(Ground::Declared) => {
                let is_doubtful =
                    |it: &Sense| it.ground > Ground::Declared && (it.has_rivals || it.symbol.indices() == 0);
                if problem.senses.iter().any(is_doubtful) { LARGE } else { MIDDLING }
            }
            () if self.restates() && !self.chain.stance.concludes && !self.sides().iter().any(evaluates) => LARGE,
            () if !problem.unknown.is_empty() => {
                if problem.given.is_empty() {
                    MIDDLING
                } else {
                    SMALL
                }
            }
            () if !problem.given.is_empty() => TINY,
            () if is_bare && (self.sides().iter().any(has_function) || problem.has_arrays()) => 0,
            () if is_bare && (self.true_neighbours > 0 || problem.variables.len() > 1) => TINY,
            () if self.sides().iter().any(evaluates) => TINY,
            () => SMALL,
        }
    }

    /// Whether it is false often enough. One that is false in a few cases only may rule those out in words.
    fn is_false_enough(&self) -> bool {
        let problem = self.problem;
        let has_quotient = problem.claim.any(&|part| part.op == Op::Divide);
        // Two integers in a quotient may well be coprime, by words that we missed.
        let is_a_step = (self.true_neighbours > 0
            && (problem.has_dense_variable || problem.variables.len() == 1 || !has_quotient))
            || !problem.given.is_empty();
        let is_placed =
            problem.declared <= Declared::Wholly || is_a_step && 2 * self.sample.failed >= self.telling_holds();
        let is_mostly_false = self.size() >= 2 * SMALL && !has_quotient && self.sample.failed > self.telling_holds();
        // Another example's definition may well fit in part.
        if problem.senses.iter().any(|sense| sense.has_rivals && sense.ground > Ground::Declared) {
            return self.is_widely_false();
        }
        self.is_widely_false()
            || is_mostly_false && !problem.has_constant_side
            || is_placed
                && problem.unread <= Unread::Mention
                && (!self.problem.has_constant_side || self.size() >= SMALL && problem.declared <= Declared::Wholly)
    }

    /// Whether an edit only moves a letter whose value we may not know, and so may just be saying what that value is.
    fn moves_loose_letter(&self, slip: &Slip) -> bool {
        let problem = self.problem;
        let is_loose = |letter: &&String| {
            let is_gone = !problem.given.is_empty() && !slip.claim.mentions(letter);
            is_gone || problem.one_sided.iter().any(|own| own.contains(letter)) || problem.stand_ins.contains(letter)
        };
        // A letter that the text never has elsewhere can be short for nothing.
        let is_stray = |letter: &String| {
            !problem.stand_ins.contains(letter)
                && !letter.contains('_')
                && self.ledger.view(self.chain).facts(letter).is_empty()
                && !self.ledger.neighbours(self.chain).take(12).any(|other| other.letters.contains(letter))
        };
        let is_evaluation =
            problem.senses.is_empty() && problem.unknown.is_empty() && self.sides().iter().any(evaluates);
        let is_swap_in_a_step = slip.kind == SlipKind::Letter && (self.true_neighbours > 0 || is_evaluation);
        let is_out_of_its_sum = |letter: &str| {
            problem
                .claim
                .any(&|part| part.binds_in(0) == Some(letter) && matches!(part.op, Op::Bind(Binder::Over(_), _)))
        };
        match (slip.removes.as_ref().filter(is_loose), slip.adds.as_ref().filter(is_loose)) {
            (Some(old), Some(new)) if old.eq_ignore_ascii_case(new) && problem.unknown.is_empty() => false,
            (Some(letter), _) => !(is_stray(letter) || slip.kind == SlipKind::Letter && is_out_of_its_sum(letter)),
            (None, added) => added.is_some() && !is_swap_in_a_step,
        }
    }

    /// Whether an edit of this kind can mean anything here. The rarer kinds have more ways to mend by chance.
    fn admits(&self, slip: &Slip) -> bool {
        let (problem, size) = (self.problem, self.size());
        match slip.kind {
            _ if !problem.given.is_empty() => slip.kind <= SlipKind::Function,
            _ if self.restates() && (problem.ground > Ground::Declared || slip.is_whole_side && slip.side == 0) => {
                false
            }
            // A matrix may be a projection or its own inverse, and the letter of one is soon used again.
            SlipKind::Exponent if problem.has_arrays() && !slip.is_whole_side => false,
            kind if problem.has_arrays() && !problem.senses.is_empty() => {
                matches!(kind, SlipKind::Sign | SlipKind::Order | SlipKind::Transpose)
            }
            SlipKind::Sign | SlipKind::Digit => true,
            // Another letter may be the name of a mean or a deviation.
            SlipKind::Letter | SlipKind::Variable if problem.has_chance() => false,
            SlipKind::Bracket | SlipKind::Order | SlipKind::Transpose
                if problem.imbalance() > 0 && !self.sides().iter().any(evaluates) =>
            {
                false
            }
            _ if self.problem.has_constant_side && slip.is_whole_side => {
                slip.kind == SlipKind::Factor && self.sides().iter().any(evaluates)
            }
            SlipKind::Variable | SlipKind::Bracket if self.problem.has_constant_side => size >= 2 * SMALL,
            _ => true,
        }
    }

    /// `is_nearly_trivial` says that some edit makes the two sides alike. The link may then state a symmetry.
    pub(super) fn is_telling(&self, slip: &Slip, is_nearly_trivial: bool) -> bool {
        let is_miscopied = self.size() >= LARGE && self.true_neighbours > 0 && !self.problem.has_arrays();
        let is_reordering =
            self.problem.has_arrays() && matches!(slip.kind, SlipKind::Sign | SlipKind::Order | SlipKind::Transpose);
        self.problem.goal == Goal::Equation
            && !self.is_closed()
            && (!is_nearly_trivial || is_miscopied || is_reordering && self.size() > TINY)
            && !self.may_be_meant_as_equation()
            // A premise such as `AB = BA` can seldom be generated, so a step may follow from it unseen.
            && !(self.problem.has_arrays() && self.problem.given.is_empty() && self.has_open_premise())
            && self.is_false_enough()
            && self.admits(slip)
            && !self.moves_loose_letter(slip)
            && self.size() >= self.least_size()
    }
}
