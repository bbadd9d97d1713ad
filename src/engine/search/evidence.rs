//! What the cases that were tried came to.

use super::variety::Variety;
use algebra::Marks;
use language::builtins::Value;
use language::results::Tried;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// Each kind of failure carries its reason.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    Holds,
    /// The premise of an `implies` is false.
    Vacuous,
    Fails,
    Undefined(String),
    /// It fails at an extrapolated value, and rests on no other doubt.
    Suspect,
    Undecided(String),
    TooLarge(String),
    /// The spec is at fault.
    Misuse(String),
}

impl Outcome {
    pub fn is_true(&self) -> bool {
        matches!(self, Self::Holds | Self::Vacuous)
    }

    pub fn is_decided(&self) -> bool {
        self.is_telling() || self.is_true()
    }

    /// Whether the case was decided, and not for want of a premise.
    pub(super) fn is_telling(&self) -> bool {
        matches!(self, Self::Holds | Self::Fails | Self::Undefined(_))
    }

    pub fn is_like(&self, other: &Self) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other)
    }

    /// Whether there is no point in going on after it.
    pub(super) fn is_final(&self) -> bool {
        matches!(self, Self::Fails | Self::Misuse(_))
    }

    pub(super) fn reason(&self) -> Option<&str> {
        match self {
            Self::Holds | Self::Vacuous | Self::Fails => None,
            Self::Suspect => Some(
                "it fails at the value that a sum, limit, integral or solution appears to have, which is no proof \
                 that it is false",
            ),
            Self::Undefined(why) | Self::Undecided(why) | Self::TooLarge(why) | Self::Misuse(why) => Some(why),
        }
    }
}

/// The values of a case, by the parameter's number. `None` for one that is formal, or that the case does not reach.
pub type Point = Vec<Option<Value>>;

#[derive(Clone, Debug)]
pub struct Case {
    pub values: Point,
    pub outcome: Outcome,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Tally {
    pub decided: u64,
    /// Decided cases that hold, and not for want of a premise.
    pub held: u64,
    pub too_large: u64,
    pub undecided: u64,
    /// What the decided cases rest on.
    pub marks: Marks,
}

impl Tally {
    #[inline]
    pub(super) fn count(&mut self, outcome: &Outcome, marks: Marks) {
        match outcome {
            Outcome::TooLarge(_) => self.too_large += 1,
            Outcome::Suspect | Outcome::Undecided(_) | Outcome::Misuse(_) => self.undecided += 1,
            _ => {
                self.decided += 1;
                self.held += u64::from(matches!(outcome, Outcome::Holds));
                self.marks |= marks;
            }
        }
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.decided += other.decided;
        self.held += other.held;
        self.too_large += other.too_large;
        self.undecided += other.undecided;
        self.marks |= other.marks;
    }

    pub(super) fn is_clean(&self) -> bool {
        self.too_large == 0 && self.undecided == 0
    }
}

#[derive(Debug, Default)]
pub struct Evidence {
    pub exhaustive: Tally,
    pub aimed: Tally,
    pub random: Tally,
    /// The first case of each kind that does not hold. An undecided random case is not among them.
    pub firsts: Vec<Case>,
    /// Whether the exhaustive cases came to their end.
    pub(super) is_exhausted: bool,
    pub(super) ranges: Vec<Tried>,
    pub(super) timed_out: bool,
    pub(super) named_is_too_large: bool,
    /// What the small and the random cases cost, and what the aimed ones did.
    pub spent: u64,
    pub spent_aiming: u64,
    /// What each of the first few small cases cost, ascending.
    pub(super) first_costs: Vec<u64>,
    /// The first cases of each kind that hold, for trying edited claims on.
    pub small_cases: Vec<Point>,
    pub aimed_cases: Vec<Point>,
    pub random_cases: Vec<Point>,
    /// The fingerprints of the cases that were tried, those of a sweep aside, and whether each was decided.
    pub(super) visited: FxHashMap<u64, bool>,
    pub(super) variety: Variety,
    /// Whether any case that does not hold is answer enough.
    pub stops_at_first: bool,
}

impl Evidence {
    pub fn first(&self, is_wanted: impl Fn(&Outcome) -> bool) -> Option<&Case> {
        self.firsts.iter().find(|case| is_wanted(&case.outcome))
    }

    pub(super) fn is_new(&self, outcome: &Outcome) -> bool {
        !outcome.is_true() && self.first(|known| known.is_like(outcome)).is_none()
    }

    pub(super) fn is_answered(&self) -> bool {
        self.first(|outcome| outcome.is_final() || self.stops_at_first && !matches!(outcome, Outcome::TooLarge(_)))
            .is_some()
    }

    /// The cases of every kind together. An aimed one that was not decided was only a guess, and is left out.
    pub(super) fn total(&self) -> Tally {
        let mut total = Tally { too_large: 0, undecided: 0, ..self.aimed };
        total.add(&self.exhaustive);
        total.add(&self.random);
        total
    }

    /// Whether nothing speaks against the claim, and too little for it.
    pub(super) fn wants_more(&self) -> bool {
        self.variety.is_thin(self.total().held)
            && self.first(|outcome| !matches!(outcome, Outcome::TooLarge(_))).is_none()
    }

    /// The median of the first few cases, which a single trivial or huge one does not sway.
    pub(super) fn typical_cost(&self) -> u64 {
        self.first_costs.get(self.first_costs.len() / 2).copied().unwrap_or(0)
    }

    pub(super) fn rests_on_enclosures(&self) -> bool {
        self.exhaustive.marks.has(Marks::ENCLOSED)
    }

    /// Keeps a case in place of any other of its kind.
    pub fn keep(&mut self, case: Case) {
        self.firsts.retain(|known| !known.outcome.is_like(&case.outcome));
        self.firsts.push(case);
    }
}
