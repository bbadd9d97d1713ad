//! The templates, the style sheet, the script and the fonts, all built into the program.

use super::markup::keep_punctuation_with_formulas;
use super::pages::{CUTS, NEW_PAGE};
use base64::Engine;
use serde::Serialize;
use tera::{Context, Tera};

macro_rules! embedded {
    ($read:ident, $($name:literal),+) => {
        [$(($name, $read!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../templates/", $name)) as _)),+]
    };
}

const TEMPLATES: &[(&str, &str)] = &embedded!(
    include_str,
    "html/frame.html",
    "html/page.html",
    "html/manuscript.html",
    "html/formula.html",
    "html/parts.html",
    "html/summary.html",
    "html/errata.html",
    "html/statements.html",
    "html/claim.html",
    "html/figures.html",
    "html/fonts.css",
    "html/report.css",
    "html/search.js",
    "html/place.js",
    "html/reading.js",
    "markdown/page.md",
    "markdown/manuscript.md",
    "markdown/parts.md",
    "markdown/errata.md",
    "markdown/statements.md",
    "markdown/letter.md",
    "latex/opening.tex",
    "latex/errata.tex",
    "latex/manuscript.tex"
);

const FONTS: [(&str, &[u8]); 4] = embedded!(
    include_bytes,
    "fonts/stix-two-math.woff2",
    "fonts/stix-two-text.woff2",
    "fonts/stix-two-text-italic.woff2",
    "fonts/stix-two-text-semibold.woff2"
);

pub(super) struct Templates(Tera);

impl Templates {
    pub(super) fn new() -> Result<Self, String> {
        let mut tera = Tera::new();
        tera.autoescape_on(Vec::<&str>::new());
        // A checkout may have given the files CRLF line ends.
        let templates = TEMPLATES.iter().map(|(name, text)| (*name, text.replace("\r\n", "\n")));
        tera.add_raw_templates(templates).map_err(|error| format!("a report template is faulty: {error}"))?;
        Ok(Self(tera))
    }

    pub(super) fn html(&self, template: &str, page: &impl Serialize) -> Result<String, String> {
        let encode = |(name, bytes)| (name, base64::engine::general_purpose::STANDARD.encode(bytes));
        let mut context = context(page)?;
        context.insert("fonts", &std::collections::BTreeMap::from(FONTS.map(encode)));
        Ok(keep_punctuation_with_formulas(&self.render(template, &context)?))
    }

    /// With the marks at which `pages` may cut it.
    pub(super) fn markdown(&self, template: &str, page: &impl Serialize) -> Result<String, String> {
        let mut context = context(page)?;
        context.insert("new_page", &NEW_PAGE.to_string());
        context.insert("cuts", &CUTS.map(String::from));
        self.render(template, &context)
    }

    pub(super) fn latex(&self, template: &str, letter: &impl Serialize) -> Result<String, String> {
        self.render(template, &context(letter)?)
    }

    /// Tags leave empty lines behind, of which one in a row is kept.
    fn render(&self, name: &str, context: &Context) -> Result<String, String> {
        let text = self.0.render(name, context).map_err(|error| format!("cannot fill in {name}: {error}"))?;
        let mut lines: Vec<&str> = text.trim().lines().map(str::trim_end).collect();
        lines.dedup_by(|line, previous| line.is_empty() && previous.is_empty());
        Ok(lines.join("\n") + "\n")
    }
}

fn context(view: &impl Serialize) -> Result<Context, String> {
    Context::from_serialize(view).map_err(|error| format!("cannot prepare the report: {error}"))
}
