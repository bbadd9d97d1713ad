//! The GP functions that a translation may call. A script gets only those that it needs.

use std::collections::BTreeSet;

/// Each paragraph defines one name.
const PRELUDE: &str = include_str!("prelude.gp");

/// The lines that are no comment.
fn code(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.starts_with(r"\\"))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    code(text).flat_map(|line| line.split(|character: char| !character.is_ascii_alphanumeric() && character != '_'))
}

pub(super) fn mentions(text: &str, name: &str) -> bool {
    words(text).any(|word| word == name)
}

/// The paragraphs that this code needs, directly or through others.
pub(super) fn needed_by(script: &str) -> String {
    let mut paragraphs: Vec<(&str, bool)> =
        PRELUDE.split("\n\n").map(|paragraph| (paragraph.trim_end(), false)).collect();
    let mut wanted: BTreeSet<&str> = words(script).collect();
    while let Some((paragraph, is_taken)) = paragraphs
        .iter_mut()
        .find(|(paragraph, is_taken)| !is_taken && words(paragraph).next().is_some_and(|name| wanted.contains(name)))
    {
        *is_taken = true;
        wanted.extend(words(paragraph));
    }
    paragraphs.into_iter().filter(|each| each.1).map(|(paragraph, _)| format!("{paragraph}\n")).collect()
}
