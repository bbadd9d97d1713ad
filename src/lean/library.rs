//! Our own Lean text: the built-ins that a statement may use, and the lemmas that a proof may cite.

use super::reader::{self, Law, words};
use super::syntax::Function;
use rustc_hash::FxHashSet;
use std::sync::LazyLock;

pub(super) const HEADER: &str = include_str!("library/header.lean");
pub(super) const CALCULUS: &str = include_str!("library/calculus.lean");
pub(super) const VOCABULARY: &str = include_str!("library/vocabulary.lean");
pub(super) const LAWS: &str = include_str!("library/laws.lean");
const KEYWORDS: &str = include_str!("library/keywords.txt");

/// Each item's name, what follows the name, and its whole text.
fn items(file: &'static str) -> impl DoubleEndedIterator<Item = (&'static str, &'static str, &'static str)> {
    let texts: Vec<_> = file.split("\n\n").collect();
    texts.into_iter().filter_map(|text| {
        let start = text.rfind("-/\n").map_or(text, |end| &text[end + "-/\n".len()..]);
        let (name, rest) =
            ["theorem ", "def ", "class "].iter().find_map(|word| start.strip_prefix(word))?.split_once(' ')?;
        Some((name, rest, text.trim_end()))
    })
}

pub(super) fn law(name: &str) -> Option<Law> {
    reader::law(items(LAWS).find(|item| item.0 == name)?.1)
}

pub(super) fn functions() -> Vec<Function> {
    let definitions = items(VOCABULARY).chain(items(LAWS)).filter(|item| item.2.contains("def "));
    definitions.filter_map(|(name, rest, _)| reader::function(name, rest)).collect()
}

/// The items of a file that the text after them needs, directly or not.
pub(super) fn needed(file: &'static str, after: &str) -> String {
    let (mut used, mut kept) = (words(after).collect::<FxHashSet<_>>(), Vec::new());
    for (name, rest, text) in items(file).rev() {
        if used.contains(name) {
            used.extend(words(rest));
            kept.push(format!("{text}\n\n"));
        }
    }
    kept.into_iter().rev().collect()
}

/// Whether a name of the spec would be misread: it is a word of Lean, or a name that a statement or a proof uses.
pub(super) fn is_reserved(name: &str) -> bool {
    static NAMES: LazyLock<FxHashSet<&str>> =
        LazyLock::new(|| words(KEYWORDS).chain(items(VOCABULARY).chain(items(LAWS)).map(|item| item.0)).collect());
    name.starts_with("residues_") && !name.ends_with('\'') || NAMES.contains(name)
}

/// The classes that the field must have for some formulas: those of the built-ins that they call.
pub(super) fn classes(text: &str) -> Vec<&'static str> {
    let used = needed(VOCABULARY, text);
    let classes = items(VOCABULARY).filter(|item| item.2.contains("\nclass ") && used.contains(item.2));
    classes.map(|item| item.0).collect()
}
