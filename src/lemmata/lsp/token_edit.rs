//! Carries an edit of a claim's one-line form over to the claim as it is laid out, with its line breaks and comments.

use language::source::common_ends;
use language::syntax::{Class, pieces};
use std::ops::Range;

fn tokens(text: &str) -> Vec<(Range<usize>, &str)> {
    let code = pieces(text).into_iter().filter(|piece| piece.1 != Class::Comment);
    code.map(|(bytes, _)| (bytes.clone(), &text[bytes])).collect()
}

/// The bytes of `source` to replace and their new text, where `region` begins with the tokens of `original`.
pub(super) fn in_place(
    source: &str,
    region: Range<usize>,
    original: &str,
    edited: &str,
) -> Option<(Range<usize>, String)> {
    let laid_out = &source[region.clone()];
    let (written, old, new) = (tokens(laid_out), tokens(original), tokens(edited));
    let (before, after) = common_ends(&old, &new, |old, new| old.1 == new.1);
    let (old_end, new_end) = (old.len() - after, new.len() - after);
    if written.len() < old_end || written.iter().zip(&old[..old_end]).any(|(written, old)| written.1 != old.1) {
        return None;
    }
    let end_of = |tokens: &[(Range<usize>, &str)], count: usize| tokens[..count].last().map_or(0, |token| token.0.end);
    let start_of = |tokens: &[(Range<usize>, &str)], at: usize| tokens.get(at).map(|token| token.0.start);
    // The gaps on both sides are the edited text's, unless one holds a line break or nothing follows in the edited
    // text.
    let (mut start, mut end) = (end_of(&written, before), end_of(&written, old_end));
    let (mut from, mut to) = (end_of(&new, before), end_of(&new, new_end));
    if let (Some(next), Some(new_next)) = (start_of(&written, old_end), start_of(&new, new_end))
        && !laid_out[end..next].contains('\n')
    {
        (end, to) = (next, new_next);
    }
    if let Some(first) = start_of(&written, before).filter(|_| before < old_end)
        && (before == 0 || laid_out[start..first].contains('\n'))
    {
        (start, from) = (first, start_of(&new, before).unwrap_or(to).min(to));
    }
    Some((region.start + start..region.start + end, edited[from..to].into()))
}

#[cfg(test)]
mod tests {
    use super::in_place;

    #[test]
    fn an_edit_keeps_the_layout_around_it() {
        for (source, original, edited, wanted) in [
            ("a + b # sum\n  = c", "a + b = c", "a - b = c", "a - b # sum\n  = c"),
            ("a + b # sum\n  = c", "a + b = c", "a + b^2 = c", "a + b^2 # sum\n  = c"),
            ("a + b # sum\n  = c", "a + b = c", "a + b <= c", "a + b # sum\n  <= c"),
            ("2x = y\n  + 1\n  expect verified", "2x = y + 1", "2x = y + 2", "2x = y\n  + 2\n  expect verified"),
            ("2x = y expect verified", "2x = y", "n x = y", "n x = y expect verified"),
            ("2x = y expect verified", "2x = y", "2x = y + 1", "2x = y + 1 expect verified"),
            ("x = y", "x = y", "-x = y", "-x = y"),
            ("  x <- 2 x", "x <- 2 x", "x <- x", "  x <- x"),
        ] {
            let (bytes, text) = in_place(source, 0..source.len(), original, edited).unwrap();
            assert_eq!([&source[..bytes.start], &text, &source[bytes.end..]].concat(), wanted);
        }
        assert_eq!(in_place("a = b", 0..5, "c = d", "c = e"), None);
    }
}
