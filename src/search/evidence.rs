//! What the cases that were tried came to.

use crate::algebra::Marks;
use crate::builtins::Value;
use crate::results::Tried;
use serde::{Deserialize, Serialize};

/// Each kind of failure carries its reason.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Outcome {
    Holds,
    /// The premise of an `implies` is false.
    Vacuous,
    Fails,
    Undefined(String),
    /// It fails at an apparent value, and rests on no other doubt.
    Suspect,
    Undecided(String),
    TooLarge(String),
    /// The spec is at fault.
    Misuse(String),
}

impl Outcome {
    pub(crate) fn is_true(&self) -> bool {
        matches!(self, Self::Holds | Self::Vacuous)
    }

    pub(crate) fn is_like(&self, other: &Self) -> bool {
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
                "it fails at the value that a sum, limit or integral appears to have, which is no proof that it is false",
            ),
            Self::Undefined(why) | Self::Undecided(why) | Self::TooLarge(why) | Self::Misuse(why) => Some(why),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Case {
    /// By the parameter's number. `None` for one that is formal, or that the case does not reach.
    pub(crate) values: Vec<Option<Value>>,
    pub(crate) outcome: Outcome,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Tally {
    pub(crate) decided: u64,
    /// Decided cases that hold, and not for want of a premise.
    pub(crate) held: u64,
    pub(crate) too_large: u64,
    pub(crate) undecided: u64,
    /// What the decided cases rest on.
    pub(crate) marks: Marks,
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
pub(crate) struct Evidence {
    pub(crate) exhaustive: Tally,
    pub(crate) random: Tally,
    /// The first case of each kind that does not hold. An undecided random case is not among them.
    pub(crate) firsts: Vec<Case>,
    /// Whether the exhaustive cases came to their end.
    pub(super) is_exhausted: bool,
    pub(super) ranges: Vec<Tried>,
    pub(super) timed_out: bool,
    pub(super) named_is_too_large: bool,
    /// What the search cost.
    pub(crate) spent: u64,
    /// The first exhaustive cases that hold, and the random ones, for trying edited claims on.
    pub(crate) small_cases: Vec<Vec<Option<Value>>>,
    pub(crate) random_cases: Vec<Vec<Option<Value>>>,
}

impl Evidence {
    pub(crate) fn first(&self, is_wanted: impl Fn(&Outcome) -> bool) -> Option<&Case> {
        self.firsts.iter().find(|case| is_wanted(&case.outcome))
    }

    pub(super) fn is_new(&self, outcome: &Outcome) -> bool {
        !outcome.is_true() && self.first(|known| known.is_like(outcome)).is_none()
    }

    pub(super) fn is_settled(&self) -> bool {
        self.first(Outcome::is_final).is_some()
    }

    /// Keeps a case in place of any other of its kind.
    pub(crate) fn keep(&mut self, case: Case) {
        self.firsts.retain(|known| !known.outcome.is_like(&case.outcome));
        self.firsts.push(case);
    }
}
