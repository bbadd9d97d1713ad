//! From bytes to text.

use super::Unreadable;

/// The character that stands for each byte that could not be decoded.
pub const UNDECODED: char = char::REPLACEMENT_CHARACTER;

/// What to say of an item or a formula that has an [`UNDECODED`] in it.
pub const NOT_UTF8: &str = "a byte here is not UTF-8 (Latin-1 or Windows-1252, perhaps); save the file as UTF-8";

/// Reads UTF-8, or UTF-16 after its byte order mark. Every line then ends in `\n`, perhaps after a `\r`, and the
/// offsets of a UTF-8 file's bytes are kept, so that an edit can be applied to the file.
pub fn decode(bytes: &[u8]) -> Result<String, Unreadable> {
    let (text, ..) = encoding_rs::UTF_8.decode(bytes);
    if text.contains('\0') {
        return Err(Unreadable::because("it is not a text file; save it as UTF-8"));
    }
    let mut text = text.into_owned();
    let lone = text.match_indices('\r').map(|(at, _)| at).filter(|at| !text[at + 1..].starts_with('\n'));
    for at in lone.collect::<Vec<_>>() {
        text.replace_range(at..=at, "\n");
    }
    Ok(text)
}

/// The text with `\n` for every kind of line end, and no byte order mark.
pub fn plain_lines(text: &str) -> String {
    text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n")
}
