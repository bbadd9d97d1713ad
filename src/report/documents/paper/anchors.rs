//! The names of places in the documents.

use serde::Serialize;
use std::collections::BTreeMap;

/// The name of a place in a document. It has only `a-z`, `0-9` and `-`, so it needs no escaping.
#[derive(Clone, Debug, Serialize)]
pub struct Anchor(String);

impl Anchor {
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// For a file that belongs to this place: `kind` stands for the anchor's own.
    pub fn file_stem(&self, kind: &str) -> String {
        /// Well within what file systems allow. The end of a name is what tells it from its neighbours.
        const LONGEST: usize = 100;
        match self.0.split_once('-') {
            Some((_, name)) => format!("{kind}-{}", &name[name.len().saturating_sub(LONGEST)..]),
            None => kind.into(),
        }
    }

    /// Another place that belongs to this one. No anchor that `Anchors` hands out has two hyphens in a row.
    pub fn part(&self, suffix: &'static str) -> Self {
        Self(format!("{}--{suffix}", self.0))
    }
}

/// Hands out anchors that follow from names, so that they last from one run to the next.
#[derive(Default)]
pub struct Anchors(BTreeMap<String, usize>);

impl Anchors {
    pub fn named(&mut self, kind: &'static str, name: &str) -> Anchor {
        let words = name.split(|character: char| !character.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let stem = [kind].into_iter().chain(words).collect::<Vec<_>>().join("-").to_ascii_lowercase();
        let uses = self.0.entry(stem.clone()).or_default();
        *uses += 1;
        Anchor(if *uses == 1 { stem } else { format!("{stem}--{uses}") })
    }
}
