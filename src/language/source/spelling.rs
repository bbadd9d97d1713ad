//! Names that are the same, or nearly, but are not spelt alike.

use unicode_normalization::UnicodeNormalization;

/// With each accent joined to its letter. macOS keeps them apart, and the two spellings look the same.
pub fn composed(name: &str) -> String {
    name.nfc().collect()
}

/// With each accent apart from its letter.
pub fn decomposed(name: &str) -> String {
    name.nfd().collect()
}

/// The known name that the word may be a misspelling of.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lower = word.to_lowercase();
    let distances = known.into_iter().filter(|name| name.len() < 40 && word.len() < 40);
    let distances = distances.map(|name| (strsim::osa_distance(&lower, &name.to_lowercase()), name));
    distances.filter(|(distance, _)| *distance <= word.chars().count() / 3).min().map(|(_, name)| name)
}
