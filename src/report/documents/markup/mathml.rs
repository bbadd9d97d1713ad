//! LaTeX to MathML. The converter lets some markup through, so its output is held against a list of what is allowed.

use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};
use quick_xml::Reader;
use quick_xml::events::{Event, attributes::Attribute};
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
    let (mut reader, mut open) = (Reader::from_str(mathml), Vec::<&str>::new());
    loop {
        let is_first = reader.buffer_position() == 0;
        let (tag, is_empty) = match reader.read_event() {
            Ok(Event::Start(tag)) => (tag, false),
            Ok(Event::Empty(tag)) => (tag, true),
            Ok(Event::End(_)) if open.pop().is_some() => continue,
            Ok(Event::Text(_) | Event::GeneralRef(_)) if !open.is_empty() => continue,
            Ok(Event::Eof) => return !is_first && open.is_empty(),
            _ => return false,
        };
        let Some(name) = ELEMENTS.into_iter().find(|element| tag.name().as_ref() == *element) else { return false };
        // HTML leaves MathML at a `b` that is anywhere but in text.
        let is_in_place = match (name, open.last()) {
            ("math", _) => is_first,
            ("b", parent) => parent == Some(&"mtext") && !is_empty,
            (_, parent) => parent.is_some(),
        };
        if !is_in_place || !tag.attributes().all(|attribute| attribute.is_ok_and(|it| is_allowed_attribute(&it))) {
            return false;
        }
        open.extend((!is_empty).then_some(name));
    }
}

/// A value has no brackets, so a style can load nothing.
fn is_allowed_attribute(Attribute { key, value }: &Attribute) -> bool {
    let is_plain = |character: char| character.is_ascii_alphanumeric() || " .:;%#-".contains(character);
    ATTRIBUTES.contains(&key.as_ref()) && value.chars().all(is_plain) && !value.contains("position")
}
