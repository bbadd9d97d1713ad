//! HTML, with formulas in MathML.

use super::mathml::Converter;
use super::prose::harmless_events;
use super::tex::normalised;
use super::{Escaped, Markup, PageMarkup, is_algorithm, printable, printable_lines};
use crate::documents::formula::{Math, Step, narrowed, pieces};
use crate::documents::paper::Anchor;
use math_core::MathDisplay;
use pulldown_cmark::Event;

/// The converter has no command for a class, so a marked part is given a colour, which then becomes one.
const MARK: &str = r"{\color{red}@}";
const CONVERTED_MARK: &str = r#"style="color:#FF0000;""#;

pub struct Html(Converter);

impl Html {
    pub fn new() -> Result<Self, String> {
        Converter::new().map(Self)
    }

    /// Side by side, so that the browser can break the line between them.
    fn pieces(&self, math: &Math, display: MathDisplay) -> String {
        let convert = |piece: &Math| match self.0.convert(&piece.marked_latex(MARK), display) {
            Some(mathml) => mathml
                .replacen(r#"display="block""#, r#"displaystyle="true""#, 1)
                .replace(CONVERTED_MARK, r#"class="changed""#),
            None => self.code(&piece.latex()).0,
        };
        pieces(math).iter().map(convert).collect::<Vec<_>>().join("<wbr>")
    }

    fn displayed_pieces(&self, math: &Math) -> String {
        self.pieces(math, MathDisplay::Block)
    }

    fn checked_math(&self, latex: &str, display: MathDisplay) -> Escaped {
        let mathml = normalised(latex).and_then(|latex| self.0.convert(&latex, display));
        mathml.map_or_else(|| self.code(latex), Escaped)
    }
}

fn escape(text: impl Iterator<Item = char>) -> String {
    let mut escaped = String::new();
    for character in text {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            _ => escaped.push(character),
        }
    }
    escaped
}

impl Markup for Html {
    fn text(&self, text: &str) -> Escaped {
        Escaped(escape(printable(text)))
    }

    fn code(&self, code: &str) -> Escaped {
        Escaped(format!("<code>{}</code>", self.text(code).0))
    }

    fn inline(&self, math: &Math) -> Escaped {
        Escaped(self.pieces(math, MathDisplay::Inline))
    }

    fn display(&self, math: &Math) -> Escaped {
        let block = |class, math: &Math| format!(r#"<div class="{class}">{}</div>"#, self.displayed_pieces(math));
        Escaped(match narrowed(math) {
            Some(narrow) => block("formula wide", math) + &block("formula narrow", &narrow),
            None => block("formula", math),
        })
    }

    fn definitions(&self, definitions: &[Vec<Step>]) -> Escaped {
        let step =
            |step: &Step| format!(r#"<div style="--depth:{}">{}</div>"#, step.depth, self.displayed_pieces(&step.math));
        let definition = |steps: &Vec<Step>| match is_algorithm(steps) {
            true => format!(r#"<div class="algorithm">{}</div>"#, steps.iter().map(step).collect::<String>()),
            false => steps.iter().map(|rule| self.display(&rule.math).0).collect(),
        };
        Escaped(format!(r#"<div class="definitions">{}</div>"#, definitions.iter().map(definition).collect::<String>()))
    }

    fn authors_math(&self, latex: &str) -> Escaped {
        self.checked_math(latex, MathDisplay::Inline)
    }

    fn listing(&self, code: &str) -> Escaped {
        Escaped(format!("<pre><code>{}</code></pre>", escape(printable_lines(code).chars())))
    }

    fn link(&self, label: Escaped, target: &Anchor) -> Escaped {
        Escaped(format!(r##"<a href="#{}">{}</a>"##, target.as_str(), label.0))
    }

    fn marked_link(&self, label: Escaped, target: &Anchor, class: &'static str) -> Escaped {
        Escaped(format!(r##"<a class="marked {class}" href="#{}">{}</a>"##, target.as_str(), label.0))
    }
}

impl PageMarkup for Html {
    fn prose(&self, markdown: &str, level: usize) -> Escaped {
        let events = harmless_events(markdown, level).map(|event| match event {
            Event::InlineMath(latex) => Event::InlineHtml(self.authors_math(&latex).0.into()),
            Event::DisplayMath(latex) => Event::InlineHtml(self.checked_math(&latex, MathDisplay::Block).0.into()),
            _ => event,
        });
        let mut html = String::new();
        pulldown_cmark::html::push_html(&mut html, events);
        Escaped(html)
    }
}

/// A browser may break a line on either side of a formula, which would leave a comma at the start of the next.
pub fn keep_punctuation_with_formulas(page: &str) -> String {
    let mut parts = page.split("<math>");
    let mut kept = String::from(parts.next().unwrap_or_default());
    for part in parts {
        let (formula, after) = part.split_once("</math>").unwrap_or((part, ""));
        let rest = after.trim_start_matches([',', '.', ';', ':', ')']);
        let (open, close) = if rest == after { ("", "") } else { (r#"<span class="whole">"#, "</span>") };
        kept.extend([open, "<math>", formula, "</math>", &after[..after.len() - rest.len()], close, rest]);
    }
    kept
}
