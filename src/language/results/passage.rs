//! The text of a manuscript around its formulas, and a referee's word on a finding.

use serde::{Deserialize, Serialize};

/// One piece of a manuscript, in reading order.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Passage {
    /// What follows belongs to the work with this place among the run's works.
    Work {
        number: usize,
    },
    Heading {
        level: u8,
        text: String,
    },
    /// A theorem, a proof or the like starts here.
    Begin {
        text: String,
    },
    End,
    Paragraph,
    Item,
    Text {
        text: String,
    },
    Math {
        latex: String,
        display: bool,
        /// The places among the results' formulas of those that stand in it.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        formulas: Vec<usize>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Decision {
    Confirmed,
    Dismissed,
}

/// What the review file says of a formula that fails or is doubtful.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Review {
    pub decision: Decision,
    pub note: Option<String>,
}
