//! Comparing texts: what two have in common, and a fingerprint of one.

/// How many items two sequences share at their start, and then how many of the rest they share at their end.
pub fn common_ends<T>(old: &[T], new: &[T], is_same: impl Fn(&T, &T) -> bool) -> (usize, usize) {
    let start = old.iter().zip(new).take_while(|(old, new)| is_same(old, new)).count();
    let rests = old[start..].iter().rev().zip(new[start..].iter().rev());
    (start, rests.take_while(|(old, new)| is_same(old, new)).count())
}

/// Each of two texts as the start that they share, its own part, and the end that they share.
pub fn around_change<'a>(old: &'a str, new: &'a str) -> [[&'a str; 3]; 2] {
    let (start, end) = common_ends(old.as_bytes(), new.as_bytes(), u8::eq);
    [old, new].map(|text| {
        let (start, end) = (text.floor_char_boundary(start), text.ceil_char_boundary(text.len() - end));
        [&text[..start], &text[start..end], &text[end..]]
    })
}

/// The FNV-1a hash of the parts, one after another. Seeds, seals and keys are stored, so this must never change, as the
/// hashers of the standard library may.
pub const fn fingerprint(mut parts: &[&[u8]]) -> u64 {
    let mut hash = 0xcbf2_9ce4_8422_2325_u64;
    while let [part, later_parts @ ..] = parts {
        let mut rest = *part;
        while let [byte, later @ ..] = rest {
            (hash, rest) = ((hash ^ *byte as u64).wrapping_mul(0x100_0000_01b3), later);
        }
        parts = later_parts;
    }
    hash
}
