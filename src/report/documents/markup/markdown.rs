//! The Markdown and maths that GitHub renders.

use super::tex::normalised;
use super::{Escaped, Markup, PageMarkup, is_algorithm, markdown_prose, printable, printable_lines};
use crate::documents::formula::{Math, Step, lines};
use crate::documents::paper::Anchor;

const MARK: &str = r"{\color{red}\boxed{@}}";

/// About what GitHub's column holds, in ems.
const LINE_WIDTH: f32 = 44.0;

pub struct Markdown;

/// More backticks in a row than the code has, and at least `least`.
fn fence(code: &str, least: usize) -> String {
    let longest = code.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

/// A bar would end a table's cell, `<b` can be taken for a tag, and GitHub refuses `\operatorname`. None of the three
/// is ever inside a `\text`.
fn for_github(latex: &str) -> String {
    const SPELLINGS: [(&str, &str); 4] = [(r"\|", r"\Vert "), ("|", r"\vert "), ("<", r"\lt "), (">", r"\gt ")];
    let latex: String = printable(latex).collect();
    let latex = SPELLINGS.iter().fold(latex, |latex, (old, new)| latex.replace(old, new));
    let mut parts = latex.trim().split(r"\operatorname");
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |done, part| {
        // Only the starred form takes its scripts below.
        let (limits, part) = part.strip_prefix('*').map_or((r"\nolimits ", part), |starred| ("", starred));
        let (name, rest) = part.split_once('}').unwrap_or((part, ""));
        format!(r"{done}\mathop{{\mathrm{name}}}}}{limits}{rest}").trim_end().into()
    })
}

fn inline_math(latex: &str) -> Escaped {
    Escaped(format!("$`{}`$", for_github(latex)))
}

pub(super) fn math_block(latex: &str) -> String {
    format!("```math\n{}\n```", for_github(latex))
}

fn stacked(rows: Vec<String>) -> Escaped {
    Escaped(math_block(&match &rows[..] {
        [only] => only.clone(),
        _ => format!(r"\begin{{aligned}} & {} \end{{aligned}}", rows.join(r" \\ & ")),
    }))
}

fn rows(math: &Math, depth: usize) -> Vec<String> {
    let row = |(at, line): (usize, &Math)| r"\quad ".repeat(depth + 2 * at.min(1)) + &line.marked_latex(MARK);
    lines(math, LINE_WIDTH).iter().enumerate().map(row).collect()
}

impl Markup for Markdown {
    fn text(&self, text: &str) -> Escaped {
        let mut escaped = String::new();
        let mut characters = printable(text).peekable();
        while let Some(character) = characters.next() {
            let is_before_space = characters.peek().is_none_or(|next| *next == ' ');
            let opens_block = match character {
                '-' | '+' | '=' => escaped.trim().is_empty(),
                '.' | ')' => {
                    is_before_space && !escaped.is_empty() && escaped.trim().bytes().all(|byte| byte.is_ascii_digit())
                }
                _ => false,
            };
            match character {
                // GitHub looks for maths after it has read the escapes.
                '$' => escaped += "<span>$</span>",
                '<' => escaped += "&lt;",
                '&' => escaped += "&amp;",
                ' ' if escaped.ends_with(' ') => {}
                _ if opens_block || r"\`*_[]>|~#!".contains(character) => escaped.extend(['\\', character]),
                _ => escaped.push(character),
            }
        }
        Escaped(escaped)
    }

    fn code(&self, code: &str) -> Escaped {
        let code: String = printable(code).collect();
        // No way of writing a bar in a code span is right both inside a table and outside.
        if code.contains(['|', '`']) || code.trim().is_empty() {
            return Escaped(format!("<code>{}</code>", self.text(&code).0));
        }
        Escaped(format!("`{code}`"))
    }

    fn inline(&self, math: &Math) -> Escaped {
        inline_math(&math.marked_latex(MARK))
    }

    fn display(&self, math: &Math) -> Escaped {
        stacked(rows(math, 0))
    }

    fn definitions(&self, definitions: &[Vec<Step>]) -> Escaped {
        let groups = definitions.chunk_by(|one, next| !is_algorithm(one) && !is_algorithm(next));
        let blocks =
            groups.map(|group| stacked(group.iter().flatten().flat_map(|step| rows(&step.math, step.depth)).collect()));
        Escaped::joined(blocks, "\n\n")
    }

    fn authors_math(&self, latex: &str) -> Escaped {
        normalised(latex)
            .filter(|sound| !sound.is_empty())
            .map_or_else(|| self.code(latex), |sound| inline_math(&sound))
    }

    fn listing(&self, code: &str) -> Escaped {
        let fence = fence(code, 3);
        Escaped(format!("{fence}\n{}\n{fence}", printable_lines(code)))
    }

    fn link(&self, label: Escaped, target: &Anchor) -> Escaped {
        // GitHub sets no maths inside a link.
        let (before, label) =
            if label.0.contains("$`") { (label.0 + " ", "→".into()) } else { (String::new(), label.0) };
        Escaped(format!("{before}[{label}](#{})", target.as_str()))
    }
}

impl PageMarkup for Markdown {
    fn prose(&self, markdown: &str, level: usize) -> Escaped {
        Escaped(markdown_prose::rewritten(markdown, level))
    }
}
