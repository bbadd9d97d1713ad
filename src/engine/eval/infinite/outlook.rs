//! What the far end of a sum or sequence shows before any value is trusted: that it diverges, that it has a pole or a
//! change of course to come, or from where it behaves as it will in the end.

use super::bounds::{Bounds, least_index};
use super::course::{self, Course};
use super::diverges;
use super::formula::Formula;
use algebra::growth::Horizon;
use algebra::{Answer, Failure, Work};

/// How far we go to reach the index from which a formula has settled.
const LONGEST_WAIT: i64 = 1 << 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Sum,
    Product,
    Limit,
}

pub(super) struct Outlook {
    /// No value before this index says anything of the limit.
    pub(super) settled_at: i64,
    pub(super) course: Course,
    /// Whether the tail may have powers of `log n` in it.
    pub(super) may_have_logarithm: bool,
    /// Whether a divisor comes back to 0 again and again, or may.
    pub(super) has_poles: bool,
    /// Whether the formula is shown to tend to 0.
    pub(super) vanishes: bool,
}

impl Outlook {
    pub(super) fn of(formula: &Formula, goal: Goal, first: i64, work: &mut Work) -> Answer<Self> {
        let mut bounds = Bounds::new(formula, Horizon::FARTHEST, work);
        let (far, is_sure) = (bounds.change(goal != Goal::Product)?, !bounds.assumes_values && formula.is_numeric());
        let (vague_parts, has_poles) = (bounds.vague_parts(), bounds.may_meet_pole);
        let may_have_logarithm = far.is_none_or(|far| !far.is_sharp()) || bounds.has_logarithm();
        let outlook =
            Self { settled_at: first, course: Course::Smooth, may_have_logarithm, has_poles, vanishes: false };
        if let Some(far) = far {
            let stays_large = if goal == Goal::Sum { !far.tends_to_zero() } else { far.swells() };
            if far.tends_to_infinity() || far.is_sharp() && stays_large {
                return Err(diverges());
            }
            if goal == Goal::Limit && far.tends_to_zero() && is_sure {
                return Ok(Self { vanishes: true, ..outlook });
            }
        }
        let (course, samples) = course::of(&mut bounds, goal, far)?;
        let has_settled = |from| {
            let mut bounds = Bounds::new(formula, from, work);
            let change = bounds.change(goal != Goal::Product)?;
            // A term that will fall must have begun to.
            let has_hump = far.is_some_and(|far| far.is_sharp() && far.tends_to_zero())
                && change.is_none_or(|change| !change.log_sizes(&bounds.horizon).high.is_finite());
            let is_sharp = (has_poles || !bounds.may_meet_pole) && bounds.vague_parts() <= vague_parts;
            for &sample in &samples {
                bounds.of(sample)?;
            }
            Ok(!has_hump && is_sharp && !bounds.horizon.is_early)
        };
        let last = first.max(0).saturating_add(LONGEST_WAIT);
        match least_index(first.max(formula.last_named_index.saturating_add(1)), last, has_settled)? {
            Some(settled_at) => Ok(Self { settled_at, course, ..outlook }),
            None => Err(Failure::undecided(
                "an infinite sum, product or limit changes its course beyond the values that are in reach",
            )),
        }
    }
}
