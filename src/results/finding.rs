//! What checking one claim found.

use super::{CaseMap, Cases, Coverage, Extent, Identity, Planted, Repair, Thin};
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
    #[serde(default)]
    pub(crate) thin: Option<Thin>,
    /// The failing or undefined case. An inconclusive claim has none, but may have `undecided_at`.
    pub(crate) witness: Option<Witness>,
    pub(crate) undecided_at: Option<Witness>,
    /// The two sides of the comparison that fails there, or that could not be decided.
    pub(crate) sides: Option<Sides>,
    /// The sides at `undecided_at`, if an apparent value is stable far beyond the digits in which they differ.
    #[serde(default)]
    pub(crate) suspect: Option<Sides>,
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
    #[serde(default)]
    pub(crate) working: Option<super::Working>,
    pub(crate) extent: Option<Extent>,
    pub(crate) planted: Planted,
    pub(crate) identity: Option<Identity>,
    /// For a failing claim. For one with `needs`, the map is of the claim without them.
    pub(crate) map: Option<CaseMap>,
    /// For a claim that is proved by an argument, and not by trying every case.
    #[serde(default)]
    pub(crate) proof: Option<super::Proof>,
    /// For a verified claim that is not proved: what stood in the way.
    #[serde(default)]
    pub(crate) unproved: Option<String>,
}

impl Finding {
    pub(crate) fn is_proved(&self) -> bool {
        self.verdict == Verdict::Verified && self.strength == Some(Strength::Proved)
    }

    pub(crate) fn unchecked(reason: &str) -> Self {
        Self {
            verdict: Verdict::Inconclusive,
            strength: None,
            as_expected: false,
            cases: Cases::default(),
            coverage: Coverage::default(),
            thin: None,
            witness: None,
            undecided_at: None,
            sides: None,
            suspect: None,
            reason: Some(reason.into()),
            advice: None,
            needs: Vec::new(),
            repairs: Vec::new(),
            edits: Vec::new(),
            hypotheses: Vec::new(),
            working: None,
            extent: None,
            planted: Planted::default(),
            identity: None,
            map: None,
            proof: None,
            unproved: None,
        }
    }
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
