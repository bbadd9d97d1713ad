//! Whose statements they are, and what a spec says is wrong in them.

use serde::{Deserialize, Serialize};

/// A paper or a collection, with counts and errata of its own.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Work {
    /// Its folder, or its only file. A statement belongs to the work with the longest path that holds it.
    pub(crate) path: String,
    pub(crate) title: String,
    pub(crate) authors: Vec<String>,
}

/// The `erratum` item that a claim shows.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Cause {
    /// With the name, it tells one cause from another.
    pub(crate) file: String,
    pub(crate) name: String,
    pub(crate) text: String,
}
