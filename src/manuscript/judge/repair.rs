//! Seeks the slips that make a false problem hold, and not trivially.

use super::Checker;
use super::slips::{Slip, SlipKind, slips_of};
use super::trial::Sample;
use crate::problem::{Goal, Problem};
use crate::tree::{Expr, Op, Relation};
use engine::search::MILLION;
use std::collections::HashSet;

const MOST_REPAIRS: usize = 3;
const MOST_EDITS: usize = 2500;
/// What all the edits of one problem may cost, and the price of reading one as a spec.
const BUDGET: u64 = 400 * MILLION;
const READING_COST: u64 = MILLION / 8;
/// In how many generic cases an edit must hold before it gets a whole search.
const CASES: usize = 3;

#[derive(Default)]
pub(super) struct Repairs {
    /// The likeliest first.
    pub(super) slips: Vec<Slip>,
    /// Whether some edit makes the two sides alike, so that the formula may just say that two like things are equal.
    pub(super) is_nearly_trivial: bool,
}

fn are_close([a, b]: [f64; 2], [c, d]: [f64; 2]) -> bool {
    (a - c).hypot(b - d) <= 1e-7 * a.hypot(b).max(c.hypot(d))
}

impl Checker<'_> {
    /// The rough value of one side of an equation. The other stays in the spec, so that the case is the same.
    pub(super) fn estimate(&self, problem: &Problem, side: &Expr) -> (Option<[f64; 2]>, u64) {
        let whole =
            side.clone().is(Relation::Equal, problem.claim.operands[0].clone().plus(problem.claim.operands[1].clone()));
        problem
            .proposition(&whole)
            .map_or((None, 0), |text| self.memo.estimate(problem.draft.text_with(&text), self.settings))
    }

    /// An edit that is not `is_worth_trying` is only looked at, to see whether it makes the two sides alike.
    pub(super) fn repairs(&self, problem: &Problem, is_worth_trying: &dyn Fn(&Slip) -> bool) -> Repairs {
        let mut slips = slips_of(&problem.claim, &problem.variables);
        let mut repairs = Repairs::default();
        if !slips.iter().any(is_worth_trying) {
            return repairs;
        }
        slips.retain(|slip| problem.has_arrays() || !slip.claim.any(&|part| part.op == Op::Call("transpose")));
        // An edit must take out any variable that the other side lacks, if that side has some of its own.
        if problem.one_sided.iter().all(|own| !own.is_empty()) {
            slips.retain(|slip| slip.removes.is_some() || slip.kind >= SlipKind::Letter);
        }
        // Where a side is dear, it is worked out once, and only the other is worked out for each edit.
        let is_compared = problem.is_costly
            && problem.goal == Goal::Equation
            && problem.given.is_empty()
            && problem.claim.op != Op::Or;
        let sides =
            [0, 1].map(|at| if is_compared { self.estimate(problem, &problem.claim.operands[at]) } else { (None, 0) });
        slips.sort_by_key(|slip| sides[slip.side].1 > 20 * sides[1 - slip.side].1.max(READING_COST));
        let (mut spent, budget) = (0, self.settings.scaled(BUDGET));
        let mut seen = HashSet::from([problem.claim.canonical(!problem.has_arrays()).to_string()]);
        for slip in slips.into_iter().take(MOST_EDITS) {
            let is_worse =
                repairs.slips.first().is_some_and(|first| first.kind < slip.kind && problem.claim.size() > 25);
            if spent > budget || is_worse || self.settings.is_cancelled() {
                break;
            }
            if !seen.insert(slip.claim.canonical(!problem.has_arrays()).to_string()) {
                continue;
            }
            if problem.is_trivial(&slip.claim) {
                repairs.is_nearly_trivial = true;
                continue;
            }
            if repairs.slips.len() == MOST_REPAIRS || !is_worth_trying(&slip) {
                continue;
            }
            let Ok(proposition) = problem.proposition(&slip.claim) else { continue };
            spent += READING_COST;
            if let Some(wanted) = sides[1 - slip.side].0 {
                let (value, cost) = self.estimate(problem, &slip.claim.operands[slip.side]);
                spent += cost;
                if !value.is_some_and(|value| are_close(value, wanted)) {
                    continue;
                }
            }
            let spec = problem.draft.text_with(&proposition);
            let Ok(sample) = self.memo.sample(spec.clone(), CASES, true, self.settings) else { continue };
            spent += sample.spent;
            let is_empty = |sample: Sample| sample.zeros == sample.held;
            let says_something = || {
                slip.claim.operands.iter().any(|side| side.integer() == Some(0))
                    || !is_empty(sample)
                    || !is_empty(self.survey(problem, spec.clone()))
            };
            if sample.failed + sample.undecided == 0
                && sample.held > 0
                && says_something()
                && self.confirms(problem, spec.clone()).is_some()
            {
                repairs.slips.push(slip);
            }
        }
        repairs
    }
}
