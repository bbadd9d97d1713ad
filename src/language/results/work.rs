//! Whose statements they are, and what a spec says is wrong in them.

use serde::{Deserialize, Serialize};

/// A paper or a collection, with counts and errata of its own.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Work {
    /// Its folder, or its only file. A statement belongs to the work with the longest path that holds it.
    pub path: String,
    pub title: String,
    pub authors: Vec<String>,
}

/// The place among `works` of the one that holds this file.
pub fn work_of(works: &[Work], file: &str) -> Option<usize> {
    let holding = works.iter().enumerate().filter(|(_, work)| std::path::Path::new(file).starts_with(&work.path));
    holding.max_by_key(|(_, work)| work.path.len()).map(|(at, _)| at)
}

/// The `erratum` item that a claim shows.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Cause {
    /// With the name, it tells one cause from another.
    pub file: String,
    pub name: String,
    pub text: String,
}
