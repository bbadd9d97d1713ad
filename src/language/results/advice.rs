//! What is found after the verdict: repairs, planted typos and maps.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Repair {
    pub file: String,
    pub line: usize,
    /// The name of the definition that is edited. `None` if it is the claim.
    pub definition: Option<String>,
    /// The claim on one line, or the edited line of the `let` item, before and after.
    pub original: String,
    pub text: String,
    /// How many verified claims of the run the edit to a definition would break.
    pub breaks: usize,
}

/// How widely a claim fails, among its first cases.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Extent {
    pub failing: u64,
    pub tried: u64,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Planted {
    pub tried: u64,
    pub caught: u64,
    /// The proposition with each edit that no case caught.
    pub survivors: Vec<String>,
    /// Likewise for those that were caught.
    #[serde(default)]
    pub caught_typos: Vec<String>,
    /// Typos that made every case too large. They are not among those tried.
    #[serde(default)]
    pub out_of_reach: u64,
}

/// Outcomes over the first two parameters, or the only one. A cell has the worst over a few values of the others.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CaseMap {
    pub across: MapAxis,
    pub down: Option<MapAxis>,
    /// A row for each value of `down`, and in it a letter for each value of `across`: `h` holds, `f` fails,
    /// `u` is undefined, `?` is undecided or too large, and `-` is outside the domain.
    pub rows: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MapAxis {
    pub parameter: String,
    /// Ascending, where they have an order.
    pub values: Vec<String>,
}

/// What lies between a witness and its two sides.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Working {
    /// Named parts of the claim, as spec text, each with its value.
    pub values: indexmap::IndexMap<String, String>,
    pub bracket: Option<Bracket>,
}

/// The values of the smallest sum in brackets that the claim's correction changes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Bracket {
    pub printed: String,
    pub corrected: String,
}
