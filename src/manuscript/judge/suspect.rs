//! A false reading of a link, and what the text around it shows about that reading.

use super::Checker;
use super::trial::Sample;
use super::verdict::Step;
use crate::ledger::{Chain, Ledger, Mood};
use crate::problem::{Goal, Ground, Link, Pair, Problem, Sense, drafted, problems};
use crate::tree::{Binder, Expr, Op, Symbol};
use std::cell::OnceCell;

// The sizes of relations, in parts. The smaller a false one is, the likelier it is one edit from a true one by chance.

/// `x + y = 2x` has 7 parts.
pub(super) const TINY: usize = 8;
/// `(x + 1)^2 = x^2 + 1` has 11.
pub(super) const SMALL: usize = 12;
/// `(x + 1)^2 = x^2 + 2x + 1` has 14.
pub(super) const MIDDLING: usize = 15;
/// This is about a line of print.
pub(super) const LARGE: usize = 30;

/// How many other links are tried, to see whether one holds with a symbol's meaning, and how many sentences away.
const MOST_WITNESSES: usize = 8;
const WITNESS_REACH: usize = 20;
/// The next example may use a letter anew without a formula that says so.
const RIVALLED_REACH: usize = 3;

pub(super) struct Suspect<'a> {
    pub(super) checker: &'a Checker<'a>,
    pub(super) ledger: &'a Ledger,
    pub(super) chain: &'a Chain,
    pub(super) link: &'a Link,
    pub(super) problem: &'a Problem,
    /// How many of the two links beside it hold.
    pub(super) true_neighbours: usize,
    pub(super) sample: Sample,
    /// Whether each of its meanings holds in another link, once that has been asked.
    corroborated: Vec<OnceCell<bool>>,
}

pub(super) fn evaluates(side: &Expr) -> bool {
    side.any(&|part| {
        matches!(part.op, Op::Bind(Binder::Over(_) | Binder::With, _) | Op::Call("diff" | "limit" | "det" | "coeff"))
    })
}

impl<'a> Suspect<'a> {
    pub(super) fn new(Step { checker, ledger, chain, link, true_neighbours }: Step<'a>, problem: &'a Problem) -> Self {
        let sample = if problem.only_names { Sample::default() } else { checker.survey(problem, problem.draft.text()) };
        let corroborated = vec![OnceCell::new(); problem.senses.len()];
        Self { checker, ledger, chain, link, problem, true_neighbours, sample, corroborated }
    }

    pub(super) fn size(&self) -> usize {
        self.problem.claim.parts(&Op::Or)[0].size()
    }

    pub(super) fn sides(&self) -> &[Expr] {
        &self.problem.claim.parts(&Op::Or)[0].operands
    }

    /// The cases that held, but for those in which both sides just vanish, as binomial coefficients soon do.
    pub(super) fn telling_holds(&self) -> usize {
        self.sample.held - if self.problem.has_zero_side { 0 } else { self.sample.zeros }
    }

    pub(super) fn is_widely_false(&self) -> bool {
        self.sample.failed > 0 && self.sample.failed >= 3 * self.telling_holds()
            || self.sample.held == 0 && self.sample.undefined > 0
    }

    /// Whether the text supposes it. Only the first link of a chain can be supposed, since the others are steps.
    pub(super) fn is_supposed(&self) -> bool {
        self.chain.stance.mood == Mood::Supposed
            && self.true_neighbours == 0
            && !(self.link.pair.sides[0] > 0 && self.chain.defines.is_some())
    }

    pub(super) fn is_closed(&self) -> bool {
        self.problem.variables.is_empty()
    }

    /// Whether it gives a symbol that has a definition a second one.
    pub(super) fn restates(&self) -> bool {
        // The letter may be defined under a longer name, as `u_x` is.
        let is_head = |symbol: &Symbol| {
            self.chain.defines.iter().any(|head| {
                head == symbol
                    || symbol.is_plain()
                        && self.sides()[0].operands.is_empty()
                        && symbol.name.starts_with(&format!("{}_", head.name))
            })
        };
        let is_defined = |sense: &Sense| is_head(&sense.symbol) && sense.place.is_some();
        let is_general = self.sides()[0].operands.iter().all(|operand| operand.integer().is_none());
        self.link.may_define && is_general && self.problem.senses.iter().any(is_defined)
    }

    /// Whether another link nearby holds with this meaning.
    pub(super) fn is_corroborated(&self, sense: &Sense) -> bool {
        let at = self.problem.senses.iter().position(|own| own == sense).unwrap_or_default();
        *self.corroborated[at].get_or_init(|| self.has_witness(sense))
    }

    fn has_witness(&self, sense: &Sense) -> bool {
        let reach = match sense.place {
            Some(_) if sense.has_rivals => RIVALLED_REACH,
            Some(_) => usize::MAX,
            None => WITNESS_REACH,
        };
        let letter = sense.symbol.name.split('_').next().unwrap_or_default();
        let others = self
            .ledger
            .neighbours(self.chain)
            .filter(|other| other.moment.sentence.abs_diff(self.chain.moment.sentence) <= reach)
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
                it.holds() && it.problem.goal != Goal::Other && it.problem.claim.size() >= TINY && has_it(&it.problem)
            })
        })
    }

    /// Whether each meaning has at least this ground, or else holds in another link.
    pub(super) fn has_ground(&self, ground: Ground) -> bool {
        self.problem.senses.iter().all(|sense| sense.ground <= ground || self.is_corroborated(sense))
    }

    /// Whether some equation in reach, which is no identity and was not used, may tie its variables.
    pub(super) fn has_open_premise(&self) -> bool {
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
    pub(super) fn is_bridged(&self) -> bool {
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
}
