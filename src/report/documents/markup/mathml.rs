//! LaTeX to MathML. The converter lets some markup through, so its output is held against a list of what is allowed.

use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};
use std::panic::{AssertUnwindSafe, catch_unwind};

#[rustfmt::skip]
const ELEMENTS: [&str; 24] = [
    "math", "mfrac", "mi", "mmultiscripts", "mn", "mo", "mover", "mpadded", "mphantom", "mprescripts", "mroot", "mrow",
    "mspace", "msqrt", "msub", "msubsup", "msup", "mtable", "mtd", "mtext", "mtr", "munder", "munderover", "b",
];

#[rustfmt::skip]
const ATTRIBUTES: [&str; 21] = [
    "accent", "accentunder", "depth", "display", "displaystyle", "form", "height", "largeop", "linethickness", "lspace",
    "mathvariant", "maxsize", "minsize", "movablelimits", "rspace", "scriptlevel", "stretchy", "style", "symmetric",
    "voffset", "width",
];

/// What the converter lacks, in terms of what it has.
const RESPELLINGS: [(&str, &str); 3] = [
    (r"\begin{smallmatrix}", r"{\scriptstyle\begin{matrix}"),
    (r"\end{smallmatrix}", r"\end{matrix}}"),
    (r"\widetilde", r"\tilde"),
];

/// The font's own fraction bar is no whole number of pixels, and would come out thick in one place and thin in the
/// next. Its primes are drawn for running text, and the style sheet mends them where they are scripts.
const TOUCHES: [(&str, &str); 4] = [
    ("<mfrac>", r#"<mfrac linethickness="1px">"#),
    ("<mo>′", r#"<mo class="prime">′"#),
    ("<mo>″", r#"<mo class="prime">″"#),
    ("<mo>‴", r#"<mo class="prime">‴"#),
];

/// The converter recurses, so what is nested deeper is not given to it.
const MAX_NESTING: usize = 64;

pub(super) struct Converter(LatexToMathML);

impl Converter {
    pub(super) fn new() -> Result<Self, String> {
        let macros = vec![("substack".into(), r"\begin{subarray}{c}#1\end{subarray}".into())];
        let converter = LatexToMathML::new(MathCoreConfig { macros, ..MathCoreConfig::default() });
        converter.map(Self).map_err(|(error, ..)| format!("cannot set up the MathML converter: {error}"))
    }

    /// `None` if it cannot be converted, or gives anything that is not on the lists.
    pub(super) fn convert(&self, latex: &str, display: MathDisplay) -> Option<String> {
        if nesting(latex) > MAX_NESTING {
            return None;
        }
        let latex = RESPELLINGS.iter().fold(latex.to_owned(), |latex, (old, new)| latex.replace(old, new));
        // A fault of the converter's on one formula must not cost the whole report.
        let converted = catch_unwind(AssertUnwindSafe(|| self.0.convert_with_local_state(&latex, display).ok()));
        let mathml = converted.ok()??.mathml;
        is_allowed(&mathml).then(|| TOUCHES.iter().fold(mathml, |mathml, (old, new)| mathml.replace(old, new)))
    }
}

fn nesting(latex: &str) -> usize {
    let depths = latex.char_indices().scan(0_usize, |depth, (at, character)| {
        let starts = |commands: [&str; 2]| commands.iter().any(|command| latex[at..].starts_with(command));
        if character == '{' || starts([r"\left", r"\begin"]) {
            *depth += 1;
        } else if character == '}' || starts([r"\right", r"\end"]) {
            *depth = depth.saturating_sub(1);
        }
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}

/// Whether it is one well-nested `math` element, with only the listed elements and attributes.
pub(super) fn is_allowed(mathml: &str) -> bool {
    let mut open: Vec<&str> = Vec::new();
    let is_sound = |(at, chunk): (usize, &'_ str), open: &mut Vec<_>| -> Option<()> {
        let (tag, _text) = chunk.split_once('>')?;
        if let Some(name) = tag.strip_prefix('/') {
            return (open.pop()? == name).then_some(());
        }
        let (name, attributes) = tag.trim_end_matches('/').split_once(' ').unwrap_or((tag.trim_end_matches('/'), ""));
        let name = *ELEMENTS.iter().find(|element| **element == name)?;
        // HTML leaves MathML at a `b` that is anywhere but in text.
        let is_in_place = match (name, open.last()) {
            ("math", _) => at == 0,
            ("b", parent) => parent == Some(&"mtext") && !tag.ends_with('/'),
            (_, parent) => parent.is_some(),
        };
        open.extend((!tag.ends_with('/')).then_some(name));
        (is_in_place && has_allowed_attributes(attributes)).then_some(())
    };
    mathml.starts_with("<math")
        && mathml.split('<').skip(1).enumerate().all(|chunk| is_sound(chunk, &mut open).is_some())
        && open.is_empty()
}

/// A value has no brackets, so a style can load nothing.
fn has_allowed_attributes(attributes: &str) -> bool {
    let parts: Vec<&str> = attributes.split('"').collect();
    let (pairs, rest) = parts.as_chunks::<2>();
    let is_plain = |character: char| character.is_ascii_alphanumeric() || " .:;%#-".contains(character);
    matches!(rest, [blank] if blank.trim().is_empty())
        && pairs.iter().all(|[name, value]| {
            name.trim_start().strip_suffix('=').is_some_and(|name| ATTRIBUTES.contains(&name))
                && value.chars().all(is_plain)
                && !value.contains("position")
        })
}
