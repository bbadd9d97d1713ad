//! Goes through a manuscript in order, and drafts the claims of each formula in the light of what has been said.

mod chains;
mod cues;
mod domains;
mod doubts;
mod kinds;
mod lets;
mod reading;
mod resolve;
mod rewrite;
mod rows;
mod sentences;
mod write;

use super::context::{Context, Hint, Reach, stem};
use super::document::{Block, Document, Heading, Part, Role};
use super::layout::Node;
use super::tex::{Fault, Texts};
use language::source::Span;
pub use reading::Reading;
pub use resolve::Trust;
pub use write::Item;

/// How the text puts a relation forward.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stance {
    Asserted,
    /// If it is false, the author may know. With the reason to think so.
    Hedged(String),
    /// The text supposes it or sets it to be solved, so it is a claim only if it is nearly an identity.
    Posed,
    /// If it is no identity, it is no claim. With the reason.
    Supposed(String),
    /// It has the form of a definition, of a symbol that has a meaning already.
    Restates {
        symbol: String,
        is_announced: bool,
        is_plain: bool,
    },
}

/// One relation between two sides.
#[derive(Clone, Debug)]
pub struct Link {
    /// The likeliest first. There is at least one.
    pub readings: Vec<Reading>,
    pub stance: Stance,
    /// The two sides in standard LaTeX, with the manuscript's macros expanded.
    pub printed: String,
    pub place: Span,
}

/// A display, a group of its rows, or an inline formula of a statement.
#[derive(Clone, Debug, Default)]
pub struct Formula {
    pub place: Span,
    pub label: Option<String>,
    pub number: Option<String>,
    /// The statement or the section that it stands in.
    pub heading: Heading,
    pub is_inline: bool,
    pub is_in_statement: bool,
    pub is_in_definition: bool,
    pub links: Vec<Link>,
    /// Why some of its parts gave no link.
    pub unread: Vec<String>,
    /// The symbols that it gives a meaning.
    pub defines: Vec<String>,
}

impl Formula {
    /// A name for its claims: from its number or its label, or else from its first line.
    pub fn name(&self, line: usize) -> String {
        let given = self.number.as_ref().or(self.label.as_ref()).map(|given| given.trim_start_matches("eq:"));
        given.map_or(format!("line_{line}"), |given| {
            format!("eq_{}", given.replace(|it: char| !it.is_ascii_alphanumeric(), "_"))
        })
    }
}

struct Drafter<'a> {
    texts: &'a Texts,
    context: Context,
    /// The section, and then the environments that are open.
    headings: Vec<Heading>,
    /// The statement that a proof would belong to.
    last_closed: Option<Heading>,
    /// How many of the context's hints hold for the whole document.
    lasting_hints: usize,
    /// The end of the last display, which the next one may go on from.
    last_side: Vec<Node>,
    formulas: Vec<Formula>,
    faults: &'a mut Vec<Fault>,
}

/// `hints` are those that apply to the whole document, besides its own. Faulty hints are added to `faults`.
pub(super) fn draft(document: &Document, hints: Vec<Hint>, texts: &Texts, faults: &mut Vec<Fault>) -> Vec<Formula> {
    let (context, headings) = (Context::default(), vec![Heading::default()]);
    let (last_side, formulas) = Default::default();
    let mut drafter =
        Drafter { texts, context, headings, last_closed: None, lasting_hints: 0, last_side, formulas, faults };
    drafter.context.hints = hints;
    document.hints.iter().for_each(|(text, place)| drafter.hint(text, *place));
    drafter.lasting_hints = drafter.context.hints.len();
    let words = document.blocks.iter().flat_map(|block| match block {
        Block::Sentence(parts) => {
            parts.iter().filter_map(|it| if let Part::Word(word) = it { Some(word.clone()) } else { None }).collect()
        }
        Block::Section(heading) | Block::Begin(_, heading) => {
            heading.title.iter().map(|it| it.to_lowercase()).collect()
        }
        _ => Vec::new(),
    });
    let words = words.chain(document.title.iter().map(|title| title.to_lowercase()));
    drafter.context.stems = words.flat_map(|text| text.split([' ', '-']).map(stem).collect::<Vec<_>>()).collect();
    document.blocks.iter().for_each(|block| drafter.block(block));
    drafter.formulas
}

impl Drafter<'_> {
    fn hint(&mut self, text: &str, place: Span) {
        match Hint::new(text, place) {
            Ok(hint) => self.context.hints.push(hint),
            Err(fault) => self.faults.push(fault),
        }
    }

    fn block(&mut self, block: &Block) {
        match block {
            Block::Sentence(parts) => {
                self.context.begin_sentence();
                self.sentence(parts);
                self.last_closed = None;
            }
            Block::Paragraph => self.context.forget(Reach::Paragraph),
            Block::Item => self.context.forget(Reach::Scope),
            Block::Section(heading) => {
                self.context.begin_section();
                self.headings[0] = heading.clone();
            }
            Block::Begin(role, heading) => {
                self.context.begin(*role);
                let outer = self.headings.last().cloned().unwrap_or_default();
                self.headings.push(match role {
                    Role::Statement => heading.clone(),
                    Role::Proof => self.last_closed.take().unwrap_or(outer),
                    _ => outer,
                });
            }
            Block::End => {
                self.context.end();
                self.last_closed = self.headings.pop();
            }
        }
    }
}
