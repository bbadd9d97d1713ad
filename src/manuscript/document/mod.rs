//! The structure of a manuscript: sections, environments and sentences, with the formulas in them. Each format has a
//! front end that tells one `Builder` what is printed.

mod builder;
mod formulas;
mod latex;
mod markdown;
mod quotation;
#[cfg(test)]
mod tests;

use super::layout::Node;
use language::source::Span;
pub(super) use latex::{Read, read_latex};
pub(super) use markdown::{read_markdown, read_notebook};
use quotation::Quotation;

/// What an environment is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A theorem or its like.
    Statement,
    Definition,
    Remark,
    Proof,
    /// An example, an exercise or a figure, whose notation is its own.
    Aside,
    List,
}

/// A section or a statement, as the manuscript names it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Heading {
    /// `section`, `theorem`, `lemma` and so on.
    pub kind: String,
    pub number: Option<String>,
    pub title: Option<String>,
    /// The key by which the text refers to it.
    pub label: Option<String>,
}

impl Heading {
    /// `Lemma 2`, `Section 3.1` or `Section “Proofs”`. `None` before the first section.
    pub fn name(&self) -> Option<String> {
        let mut letters = self.kind.trim_start_matches("sub").chars();
        let kind: String = letters.next()?.to_uppercase().chain(letters).collect();
        Some(match (&self.number, &self.title) {
            (Some(number), _) => format!("{kind} {number}"),
            (None, Some(title)) => format!("{kind} “{title}”"),
            (None, None) => kind,
        })
    }
}

pub(super) enum Part {
    /// A word in lower case, or a mark of punctuation.
    Word(String),
    Inline(Inline),
    Display(Box<Display>),
    /// The label that `\eqref` or one of its kind refers to. A list of labels gives one part for each.
    Reference(String),
    Hint(String, Span),
}

pub(super) enum Block {
    Sentence(Vec<Part>),
    Paragraph,
    Item,
    Section(Heading),
    Begin(Role, Heading),
    End,
}

#[derive(Default)]
pub(super) struct Document {
    pub(super) title: Option<String>,
    pub(super) authors: Vec<String>,
    /// The hints of the preamble.
    pub(super) hints: Vec<(String, Span)>,
    pub(super) blocks: Vec<Block>,
    pub(super) printed: Vec<Printed>,
    /// In a notebook, the span of each Markdown cell, and its number among all the cells, from 1.
    pub(super) cells: Vec<(Span, usize)>,
}

impl Document {
    fn all_hints(&self) -> Vec<(String, Span)> {
        let parts = self.blocks.iter().flat_map(|it| if let Block::Sentence(parts) = it { &parts[..] } else { &[] });
        let hints = parts.flat_map(|part| match part {
            Part::Hint(text, place) => vec![(text.clone(), *place)],
            Part::Display(display) => display.hints.clone(),
            _ => Vec::new(),
        });
        self.hints.iter().cloned().chain(hints).collect()
    }
}

/// A formula in the running text.
pub struct Inline {
    pub nodes: Vec<Node>,
    /// The span includes the dollar signs.
    pub place: Span,
    /// Whether some of it stands in a branch of a conditional that could not be decided, and so may not be printed.
    pub in_undecided_branch: bool,
}

pub struct Row {
    pub place: Span,
    pub label: Option<String>,
    pub number: Option<String>,
}

pub struct Display {
    pub place: Span,
    pub nodes: Vec<Node>,
    /// One for each part that can have a number.
    pub rows: Vec<Row>,
    /// Those that stand inside it.
    pub hints: Vec<(String, Span)>,
    /// Whether some of it stands in a branch of a conditional that could not be decided, and so may not be printed.
    pub in_undecided_branch: bool,
}

/// The manuscript as a reader sees it, in reading order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Printed {
    /// The level is 0 for a chapter, 1 for a section, and so on. The text has the number too.
    Heading {
        level: u8,
        text: String,
    },
    /// An environment with its name, such as `Lemma 2 (Abel)`. The name of a list or a table is empty.
    Begin(String),
    End,
    Paragraph,
    Item,
    Text(String),
    /// A formula with its macros expanded. The rows of a display stand in `aligned` or `gathered`.
    Math {
        span: Span,
        quotation: Quotation,
        is_display: bool,
    },
}

fn role_of(kind: &str) -> Option<Role> {
    let starts = |stems: &str| stems.split(' ').any(|stem| kind.starts_with(stem));
    Some(match () {
        () if starts("theo thm teo satz lem cor prop conj claim fact identit result") => Role::Statement,
        () if starts("def notation convention") => Role::Definition,
        () if starts("rem note obs") => Role::Remark,
        () if starts("proof pf sol dem dim bew answer hint") => Role::Proof,
        () if starts("ex prob question figure table abstract algorithm activity") => Role::Aside,
        () if starts("itemize enumerate description compact parts") => Role::List,
        () => return None,
    })
}
