//! A name as a mathematician would write it: `alpha` is α, `x_0` has a subscript, and `u_hat` an accent.

use super::Math;
use language::source::{greek_letter, greek_name};

const FONTS: [&str; 5] = ["bf", "cal", "bb", "sf", "frak"];
const ACCENTS: [&str; 3] = ["hat", "bar", "tilde"];

/// The command for a Greek letter, given as itself or by its name.
pub fn greek_command(written: &str) -> Option<String> {
    let letter = greek_letter(written).or(written.parse().ok())?;
    greek_name(letter).map(|name| format!(r"\{name}"))
}

fn letter(written: &str) -> Option<String> {
    let is_latin = matches!(written.as_bytes(), [only] if only.is_ascii_alphabetic());
    if is_latin { Some(written.into()) } else { greek_command(written).or_else(|| in_font(written)) }
}

/// A manuscript's `\mathcal{K}` is `calK` in a spec.
fn in_font(written: &str) -> Option<String> {
    let (font, rest) = FONTS.iter().find_map(|font| Some((font, written.strip_prefix(font)?)))?;
    let only: char = rest.parse().ok()?;
    match greek_command(rest) {
        Some(greek) => (*font == "bf").then(|| format!(r"\boldsymbol{{{greek}}}")),
        None if only.is_ascii_uppercase() || *font == "bf" && only.is_ascii_lowercase() => {
            Some(format!(r"\math{font}{{{only}}}"))
        }
        None => None,
    }
}

/// Drops what no name can hold, so that one from edited JSON is harmless too.
fn word(written: &str) -> String {
    let kept: String = written.chars().filter(|&each| each.is_alphanumeric() || "_'".contains(each)).collect();
    let is_plain = kept.chars().all(|each| each.is_ascii_alphanumeric() || each == '_');
    format!(r"\{}{{{}}}", if is_plain { "mathrm" } else { "text" }, kept.replace('_', r"\_"))
}

fn decorated_letter(written: &str) -> Option<String> {
    let (head, tail) = written.split_once('_').filter(|(_, tail)| !tail.is_empty())?;
    if ACCENTS.contains(&head) {
        return Some(format!(r"\{head}{{{}}}", letter(tail)?));
    }
    let head = letter(head)?;
    Some(match tail {
        _ if ACCENTS.contains(&tail) => format!(r"\{tail}{{{head}}}"),
        _ if tail.bytes().all(|byte| byte.is_ascii_digit()) => format!("{head}_{{{tail}}}"),
        _ => format!("{head}_{{{}}}", letter(tail).unwrap_or_else(|| word(tail))),
    })
}

pub fn name(written: &str) -> Math {
    let stem = written.trim_end_matches('\'');
    let latex = letter(stem).or_else(|| decorated_letter(stem)).unwrap_or_else(|| word(stem));
    // The braces let a primed name take an exponent.
    Math::Token(if stem == written { latex } else { format!("{{{latex}{}}}", &written[stem.len()..]) })
}
