//! What checking one claim found. These types are the claim's part of the JSON, so a field is never renamed or removed.

use crate::syntax::ast::Verdict;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// Each parameter's value, as `lemmata eval` prints it, in the order of declaration. `Formal` ones are left out.
pub(crate) type Witness = IndexMap<String, String>;

/// The strongest comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Strength {
    Proved,
    Exact,
    Probable,
    Numerical,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Finding {
    pub(crate) verdict: Verdict,
    /// `None` for an inconclusive claim.
    pub(crate) strength: Option<Strength>,
    pub(crate) as_expected: bool,
    pub(crate) cases: Cases,
    pub(crate) coverage: Coverage,
    /// The failing or undefined case. An inconclusive claim has none, but may have `undecided_at`.
    pub(crate) witness: Option<Witness>,
    pub(crate) undecided_at: Option<Witness>,
    /// The two sides of the comparison that fails there, or that could not be decided.
    pub(crate) sides: Option<Sides>,
    /// Why a case is undefined, why the claim is inconclusive, or why the `at` case is not as expected.
    pub(crate) reason: Option<String>,
    /// What would help an inconclusive claim.
    pub(crate) advice: Option<String>,
    /// One for each condition of the claim's `needs` clauses.
    pub(crate) needs: Vec<Omission>,
    /// The `text` of each of `edits` that is to the claim itself.
    pub(crate) repairs: Vec<String>,
    /// At most three, the best first.
    pub(crate) edits: Vec<Repair>,
    /// Conditions under each of which a failing claim holds, as `needs` takes them.
    pub(crate) hypotheses: Vec<String>,
    pub(crate) extent: Option<Extent>,
    pub(crate) planted: Planted,
    pub(crate) identity: Option<Identity>,
    /// For a failing claim. For one with `needs`, the map is of the claim without them.
    pub(crate) map: Option<CaseMap>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Cases {
    /// Cases that met the hypotheses and were decided, in order from small to large.
    pub(crate) exhaustive: u64,
    /// Likewise, drawn at random. The case of an `expect … at` counts here.
    pub(crate) random: u64,
    /// Cases that were skipped, and are in neither count above.
    pub(crate) too_large: u64,
    pub(crate) undecided: u64,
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
    pub(crate) probable_prime: bool,
    /// Whether an endless sum or product of series was cut with no proof that its tail lies beyond the cut.
    pub(crate) unproved_cut: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Tried {
    pub(crate) parameter: String,
    /// `1..12` for a run of integers, and otherwise a phrase such as `its first 9 values`.
    pub(crate) values: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Sides {
    /// As `lemmata eval` prints them. For a congruence, the two residues.
    pub(crate) left: String,
    pub(crate) right: String,
    /// Left minus right, as a short decimal, where they are numbers that agree for many digits.
    pub(crate) difference: Option<String>,
}

/// What happens where a condition of a `needs` fails.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Omission {
    pub(crate) condition: String,
    /// `counterexampled` or `undefined` if something goes wrong there. `verified` is a warning that nothing does.
    pub(crate) verdict: Verdict,
    pub(crate) witness: Option<Witness>,
    pub(crate) sides: Option<Sides>,
    pub(crate) reason: Option<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Repair {
    pub(crate) file: String,
    pub(crate) line: usize,
    /// The name of the definition that is edited. `None` if it is the claim.
    pub(crate) definition: Option<String>,
    /// The claim on one line, or the edited line of the `let` item, before and after.
    pub(crate) original: String,
    pub(crate) text: String,
    /// How many verified claims of the run the edit to a definition would break.
    pub(crate) breaks: usize,
}

/// How widely a claim fails, among its first cases.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Extent {
    pub(crate) failing: u64,
    pub(crate) tried: u64,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Planted {
    pub(crate) tried: u64,
    pub(crate) caught: u64,
    /// The proposition with each edit that no case caught.
    pub(crate) survivors: Vec<String>,
    /// Likewise for those that were caught.
    #[serde(default)]
    pub(crate) caught_typos: Vec<String>,
    /// Typos that made every case too large. They are not among those tried.
    #[serde(default)]
    pub(crate) out_of_reach: u64,
}

/// The claim holds as an equation of rational functions, wherever both sides are defined.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Identity {
    pub(crate) indeterminates: Vec<String>,
    /// The values of the other parameters for which that was shown.
    pub(crate) ranges: Vec<Tried>,
}

/// Outcomes over the first two parameters, or the only one. A cell has the worst over a few values of the others.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct CaseMap {
    pub(crate) across: MapAxis,
    pub(crate) down: Option<MapAxis>,
    /// A row for each value of `down`, and in it a letter for each value of `across`: `h` holds, `f` fails,
    /// `u` is undefined, `?` is undecided or too large, and `-` is outside the domain.
    pub(crate) rows: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct MapAxis {
    pub(crate) parameter: String,
    /// Ascending, where they have an order.
    pub(crate) values: Vec<String>,
}
