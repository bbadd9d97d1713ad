//! What checking one claim found.

use super::{CaseMap, Cases, Coverage, Extent, Identity, Planted, Repair, Thin};
use crate::syntax::ast::Verdict;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// Each parameter's value, as `lemmata eval` prints it, in the order of declaration. `Formal` ones are left out.
pub type Witness = IndexMap<String, String>;

/// The strongest comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Strength {
    Proved,
    Exact,
    Probable,
    Numerical,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Finding {
    pub verdict: Verdict,
    /// `None` for an inconclusive claim.
    pub strength: Option<Strength>,
    pub as_expected: bool,
    pub cases: Cases,
    pub coverage: Coverage,
    #[serde(default)]
    pub thin: Option<Thin>,
    /// The failing or undefined case. An inconclusive claim has none, but may have `undecided_at`.
    pub witness: Option<Witness>,
    pub undecided_at: Option<Witness>,
    /// The two sides of the comparison that fails there, or that could not be decided.
    pub sides: Option<Sides>,
    /// The sides at `undecided_at`, if an extrapolated value is stable far beyond the digits in which they differ.
    #[serde(default)]
    pub suspect: Option<Sides>,
    /// Why a case is undefined, why the claim is inconclusive, or why the `at` case is not as expected.
    pub reason: Option<String>,
    /// What would help an inconclusive claim.
    pub advice: Option<String>,
    /// One for each condition of the claim's `needs` clauses.
    pub needs: Vec<Omission>,
    /// The `text` of each of `edits` that is to the claim itself.
    pub repairs: Vec<String>,
    /// At most three, the best first.
    pub edits: Vec<Repair>,
    /// Conditions under each of which a failing claim holds, as `needs` takes them.
    pub hypotheses: Vec<String>,
    #[serde(default)]
    pub working: Option<super::Working>,
    pub extent: Option<Extent>,
    pub planted: Planted,
    pub identity: Option<Identity>,
    /// For a failing claim. For one with `needs`, the map is of the claim without them.
    pub map: Option<CaseMap>,
    /// For a claim that is proved by an argument, and not by trying every case.
    #[serde(default)]
    pub proof: Option<super::Proof>,
    /// For a verified claim that is not proved: what stood in the way.
    #[serde(default)]
    pub unproved: Option<String>,
}

impl Finding {
    pub fn is_proved(&self) -> bool {
        self.verdict == Verdict::Verified && self.strength == Some(Strength::Proved)
    }

    pub fn unchecked(reason: &str) -> Self {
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
pub struct Sides {
    /// As `lemmata eval` prints them. For a congruence, the two residues.
    pub left: String,
    pub right: String,
    /// Left minus right, as a short decimal, where they are numbers that agree for many digits.
    pub difference: Option<String>,
}

/// What happens where a condition of a `needs` fails.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Omission {
    pub condition: String,
    /// `counterexampled` or `undefined` if something goes wrong there. `verified` is a warning that nothing does.
    pub verdict: Verdict,
    pub witness: Option<Witness>,
    pub sides: Option<Sides>,
    pub reason: Option<String>,
}
