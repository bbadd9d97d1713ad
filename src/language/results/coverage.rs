//! Which cases a verdict rests on.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cases {
    /// Cases that met the hypotheses and were decided, in order from small to large.
    pub exhaustive: u64,
    /// Likewise, aimed at boundaries, zeros and thin sets. No case is in two of these three counts.
    #[serde(default)]
    pub aimed: u64,
    /// Likewise, drawn at random. The case of an `expect … at` counts here.
    pub random: u64,
    /// Cases that were skipped, and are in no count above.
    pub too_large: u64,
    pub undecided: u64,
}

/// Why the cases of a verified claim are too few to go on, and what would give more.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Thin {
    pub reason: String,
    pub cure: String,
}

/// Which cases the exhaustive ones were, and what the verdict rests on.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Coverage {
    pub whole_domain: bool,
    /// Every case with all its values in these ranges was tried. Empty if there is no such box.
    pub ranges: Vec<Tried>,
    /// The `Real` and `Complex` parameters that were tried at rational points only.
    pub at_rational_points: Vec<String>,
    /// The `Formal` parameters, each with the power through which it was compared if it is a series.
    pub formal: IndexMap<String, Option<i64>>,
    pub enclosures: bool,
    pub apparent_limit: bool,
    /// The digits that equality took, if an integral was enclosed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub integral_digits: Option<u32>,
    pub probable_prime: bool,
    /// Whether an infinite sum or product of series was cut with no proof that its tail lies beyond the cut.
    pub unproved_cut: bool,
    /// Whether a `Formal` parameter was tested, as by `!=` or `if`, so that the verdict need not hold for its values.
    #[serde(default)]
    pub tested_indeterminate: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tried {
    pub parameter: String,
    /// `1..12` for a run of integers, and otherwise a phrase such as `its first 9 values`.
    pub values: String,
}

/// The claim holds as an equation of rational functions, wherever both sides are defined.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Identity {
    pub indeterminates: Vec<String>,
    /// The values of the other parameters for which that was shown.
    pub ranges: Vec<Tried>,
}
