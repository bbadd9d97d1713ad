//! Two edits at once.

use super::{Edit, SLIGHT, SMALL, Size};

const MOST_SINGLES: usize = 300;
/// The number of pairs that are kept is limited, and the limit falls as the text grows.
const MOST_PAIRS: usize = 800;
const STRETCH: usize = 40;

/// Pairs of slight edits. The same edit at two places comes first, since a slip is often copied.
pub(in crate::insight) fn pairs(singles: &[Edit], text: &str) -> Vec<Edit> {
    let likely: Vec<&Edit> =
        singles.iter().filter(|edit| edit.size <= SMALL && edit.changes.len() == 1).take(MOST_SINGLES).collect();
    let is_twin = |a: &Edit, b: &Edit| {
        a.changes[0].1 == b.changes[0].1 && text[a.changes[0].0.clone()] == text[b.changes[0].0.clone()]
    };
    let mut pairs: Vec<(bool, Size, usize, usize)> = Vec::new();
    for (second, b) in likely.iter().enumerate() {
        let partners =
            likely[..second].iter().enumerate().filter(|(_, a)| a.size + b.size <= 2 * SLIGHT || is_twin(a, b));
        pairs.extend(partners.map(|(first, a)| (!is_twin(a, b), a.size + b.size, second, first)));
    }
    pairs.sort_unstable();
    pairs
        .into_iter()
        .filter_map(|(_, _, second, first)| likely[first].and(likely[second]))
        .take(MOST_PAIRS * (1 + text.len() / STRETCH))
        .collect()
}
