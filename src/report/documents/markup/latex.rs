//! LaTeX for pdflatex with its default fonts. The template defines `\changed`, `\piece`, `\step` and the environments.

use super::tex::normalised;
use super::{Escaped, Markup, is_algorithm, printable};
use crate::documents::formula::{Math, Step, greek_command, pieces};
use crate::documents::paper::Anchor;

const MARK: &str = r"{\changed{@}}";

/// In ems. A wider piece could not be read once it is scaled to the page, and might be more than TeX can measure.
const MAX_WIDTH: f32 = 200.0;
/// A wider formula in a sentence is set in pieces, which are made to fit.
const INLINE_WIDTH: f32 = 28.0;

/// The letters beyond ASCII that LaTeX can build in its default encoding.
const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
    ĀāĂăĆćČčĎďĒēĖėĚěĞğĪīİıŁłŃńŇňŌōŐőŒœŘřŚśŞşŠšŤťŪūŮůŰűŹźŻżŽžȘșȚț";

#[rustfmt::skip]
const SYMBOLS: [(char, &str); 43] = [
    ('\\', r"\ensuremath{\backslash}"), ('{', r"\ensuremath{\lbrace}"), ('}', r"\ensuremath{\rbrace}"),
    ('<', r"\ensuremath{<}"), ('>', r"\ensuremath{>}"), ('|', r"\ensuremath{\vert}"), ('~', r"\ensuremath{\sim}"),
    ('^', r"\^{}"), ('#', r"\#"), ('$', r"{\char36}"), ('%', r"\%"), ('&', r"\&"), ('_', r"\_"),
    ('"', "''"), ('`', "{`}"),
    ('[', "{[}"), (']', "{]}"), ('‘', "`"), ('’', "'"), ('“', "``"), ('”', "''"), ('–', "--"), ('—', "---"),
    ('…', r"\ldots{}"), ('\u{a0}', "~"), ('§', r"\ensuremath{\mathsection}"), ('−', r"\ensuremath{-}"),
    ('×', r"\ensuremath{\times}"), ('·', r"\ensuremath{\cdot}"), ('±', r"\ensuremath{\pm}"), ('≤', r"\ensuremath{\le}"),
    ('≥', r"\ensuremath{\ge}"), ('≠', r"\ensuremath{\ne}"), ('≈', r"\ensuremath{\approx}"), ('∈', r"\ensuremath{\in}"),
    ('∞', r"\ensuremath{\infty}"), ('→', r"\ensuremath{\to}"), ('√', r"\ensuremath{\surd}"),
    ('²', r"\ensuremath{{}^2}"),
    ('³', r"\ensuremath{{}^3}"), ('ℝ', r"\ensuremath{\mathbb{R}}"), ('ℤ', r"\ensuremath{\mathbb{Z}}"),
    ('ℕ', r"\ensuremath{\mathbb{N}}"),
];

/// TeX reads a line, and sets a paragraph, in a fixed memory. This many characters fit however they are escaped.
const MAX_TEXT: usize = 2000;

pub struct Latex;

fn shortened(text: &str) -> impl Iterator<Item = char> {
    printable(text).take(MAX_TEXT).chain(text.chars().nth(MAX_TEXT).map(|_| '…'))
}

/// A character that the fonts lack is given by its code point.
fn escape(character: char) -> String {
    match SYMBOLS.iter().find(|(symbol, _)| *symbol == character) {
        Some((_, latex)) => (*latex).into(),
        None if character.is_ascii() || ACCENTED.contains(character) => character.into(),
        None => match greek_command(&character.to_string()) {
            Some(command) => format!(r"\ensuremath{{{command}}}"),
            None => format!("{{[}}U+{:04X}{{]}}", u32::from(character)),
        },
    }
}

/// In a formula of ours, anything beyond ASCII is part of a name, and so inside a `\text`.
fn formula(math: &Math) -> String {
    if math.width() > MAX_WIDTH {
        return r"\text{[too long to set here]}".into();
    }
    math.marked_latex(MARK).chars().map(|each| if each.is_ascii() { each.into() } else { escape(each) }).collect()
}

/// A line breaks between them only where it must.
fn displayed_pieces(math: &Math) -> String {
    pieces(math).iter().map(|piece| format!(r"\piece{{{}}}", formula(piece))).collect::<Vec<_>>().join("\\penalty500\n")
}

impl Markup for Latex {
    fn text(&self, text: &str) -> Escaped {
        let mut escaped = String::new();
        for character in shortened(text) {
            let opens_quote = character == '"' && (escaped.is_empty() || escaped.ends_with([' ', '(']));
            escaped += &escape(if opens_quote { '“' } else { character });
            // So that an address can break.
            escaped += if character == '/' && text.contains("://") { r"\allowbreak{}" } else { "" };
        }
        Escaped(escaped)
    }

    fn code(&self, code: &str) -> Escaped {
        // The typewriter font has every ASCII sign in its own place. A line may break after any of them.
        let typed = |character: char| match character.is_ascii_punctuation() {
            true => format!(r"\char{}\allowbreak{{}}", u32::from(character)),
            false => escape(character),
        };
        Escaped(format!(r"\texttt{{{}}}", shortened(code).map(typed).collect::<String>()))
    }

    fn inline(&self, math: &Math) -> Escaped {
        Escaped(if math.width() > INLINE_WIDTH { displayed_pieces(math) } else { format!("${}$", formula(math)) })
    }

    fn display(&self, math: &Math) -> Escaped {
        Escaped(format!("\\begin{{formula}}\n{}\n\\end{{formula}}", displayed_pieces(math)))
    }

    fn definitions(&self, definitions: &[Vec<Step>]) -> Escaped {
        let step = |step: &Step| format!("\\step{{{}}}{}\\par\n", step.depth, displayed_pieces(&step.math));
        let group = |group: &[Vec<Step>]| match group {
            [steps] if is_algorithm(steps) => steps.iter().map(step).collect(),
            _ => group.iter().flatten().map(|rule| displayed_pieces(&rule.math)).collect::<Vec<_>>().join(",\\qquad\n"),
        };
        let groups = definitions.chunk_by(|one, next| !is_algorithm(one) && !is_algorithm(next));
        let body = groups.map(group).collect::<Vec<String>>().join("\\par\n");
        Escaped(format!("\\begin{{ragged}}\n{}\n\\end{{ragged}}", body.trim_end()))
    }

    fn authors_math(&self, latex: &str) -> Escaped {
        let sound = normalised(latex).filter(|sound| sound.is_ascii());
        // With each on a line of its own, a note may hold any number of formulas.
        sound.map_or_else(|| self.code(latex), |sound| Escaped(format!("\\({sound}%\n\\)")))
    }

    fn listing(&self, code: &str) -> Escaped {
        let lines = Escaped::joined(code.lines().map(|line| self.code(line)), "\\par\n");
        Escaped(format!("\\begin{{formula}}\n{}\n\\end{{formula}}", lines.0))
    }

    fn link(&self, label: Escaped, _: &Anchor) -> Escaped {
        label
    }
}
