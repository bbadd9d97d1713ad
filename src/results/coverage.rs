//! Which cases a verdict rests on.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Cases {
    /// Cases that met the hypotheses and were decided, in order from small to large.
    pub(crate) exhaustive: u64,
    /// Likewise, aimed at boundaries, zeros and thin sets. No case is in two of these three counts.
    #[serde(default)]
    pub(crate) aimed: u64,
    /// Likewise, drawn at random. The case of an `expect … at` counts here.
    pub(crate) random: u64,
    /// Cases that were skipped, and are in no count above.
    pub(crate) too_large: u64,
    pub(crate) undecided: u64,
}

/// Why the cases of a verified claim are too few to go on, and what would give more.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Thin {
    pub(crate) reason: String,
    pub(crate) cure: String,
}

/// Which cases the exhaustive ones were, and what the verdict rests on.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Coverage {
    pub(crate) whole_domain: bool,
    /// Every case with all its values in these ranges was tried. Empty if there is no such box.
    pub(crate) ranges: Vec<Tried>,
    /// The `Real` and `Complex` parameters that were tried at rational points only.
    pub(crate) at_rational_points: Vec<String>,
    /// The `Formal` parameters, each with the power through which it was compared if it is a series.
    pub(crate) formal: IndexMap<String, Option<i64>>,
    pub(crate) enclosures: bool,
    pub(crate) apparent_limit: bool,
    /// The digits that equality took, if an integral was enclosed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) integral_digits: Option<u32>,
    pub(crate) probable_prime: bool,
    /// Whether an endless sum or product of series was cut with no proof that its tail lies beyond the cut.
    pub(crate) unproved_cut: bool,
    /// Whether a `Formal` parameter was tested, as by `!=` or `if`, so that the verdict need not hold for its values.
    #[serde(default)]
    pub(crate) tested_indeterminate: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Tried {
    pub(crate) parameter: String,
    /// `1..12` for a run of integers, and otherwise a phrase such as `its first 9 values`.
    pub(crate) values: String,
}

/// The claim holds as an equation of rational functions, wherever both sides are defined.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Identity {
    pub(crate) indeterminates: Vec<String>,
    /// The values of the other parameters for which that was shown.
    pub(crate) ranges: Vec<Tried>,
}
