//! The manuscript in reading order, cut into blocks that the page can hide and lay out one by one.

use super::formula::{FormulaView, Mark};
use super::printed::{displayed, inline};
use crate::documents::markup::{Escaped, Markup};
use crate::documents::paper::{Anchor, Anchors};
use language::results::{Passage, Results, work_of};
use serde::Serialize;
use std::borrow::Cow;

/// The stored text. Results of release 0.2.0 have none, so their formulas stand under the names of their sections.
pub(super) fn passages(results: &Results) -> Cow<'_, [Passage]> {
    if !results.run.passages.is_empty() {
        return Cow::Borrowed(&results.run.passages);
    }
    let (mut passages, mut work, mut within) = (Vec::new(), None, None);
    for (at, formula) in results.formulas.iter().enumerate() {
        let own = work_of(&results.run.works, &formula.file).or(work).or(Some(0));
        passages.extend(own.filter(|_| own != work).map(|number| Passage::Work { number }));
        let heading = formula.within.as_ref().filter(|name| Some(*name) != within);
        passages.extend(heading.map(|name| Passage::Heading { level: 1, text: name.clone() }));
        passages.push(Passage::Math { latex: formula.latex(), display: true, formulas: vec![at] });
        (work, within) = (own, formula.within.as_ref());
    }
    Cow::Owned(passages)
}

/// A heading, or a paragraph or a theorem with its formulas.
#[derive(Serialize)]
pub(super) struct Block {
    anchor: Anchor,
    /// For a heading, how deep it stands. That of a whole work is 0.
    depth: Option<usize>,
    title: Option<Escaped>,
    pieces: Vec<Piece>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Piece {
    Prose {
        text: Escaped,
        is_item: bool,
    },
    /// A display that holds no listed formula.
    Display {
        math: Escaped,
    },
    Formula {
        place: usize,
        is_inline: bool,
    },
}

pub(super) struct Text<'a> {
    results: &'a Results,
    formula_anchors: &'a [Anchor],
    markup: &'a dyn Markup,
    anchors: Anchors,
    pub(super) blocks: Vec<Block>,
    /// By their places among the results.
    pub(super) formulas: Vec<Option<FormulaView>>,
    /// How many theorems, proofs and the like are open.
    depth: usize,
    is_block_open: bool,
    /// The paragraph so far, and the listed formulas within it.
    prose: Vec<Escaped>,
    is_item: bool,
    inline_formulas: Vec<usize>,
}

impl<'a> Text<'a> {
    pub(super) fn new(results: &'a Results, formula_anchors: &'a [Anchor], markup: &'a dyn Markup) -> Self {
        let (anchors, blocks, depth, is_block_open, prose, is_item, inline_formulas) = Default::default();
        let formulas = results.formulas.iter().map(|_| None).collect();
        let mut text = Self {
            results,
            formula_anchors,
            markup,
            anchors,
            blocks,
            formulas,
            depth,
            is_block_open,
            prose,
            is_item,
            inline_formulas,
        };
        let passages = passages(results);
        let is_filled = |next: &&Passage| !matches!(next, Passage::Text { text } if text.trim().is_empty());
        for (at, passage) in passages.iter().enumerate() {
            text.add(passage, passages[at + 1..].iter().find(is_filled));
        }
        text.end_paragraph();
        text
    }

    fn add(&mut self, passage: &Passage, next: Option<&Passage>) {
        let markup = self.markup;
        match passage {
            Passage::Work { number } => {
                self.depth = 0;
                self.end_block();
                let works = &self.results.run.works;
                works.get(*number).filter(|_| works.len() > 1).into_iter().for_each(|it| self.heading(0, &it.title));
            }
            Passage::Heading { level, text } => self.heading(usize::from(*level).max(1), text),
            Passage::Begin { text } => {
                self.end_paragraph();
                self.depth += 1;
                if !text.is_empty() {
                    self.start_block("statement", text, None);
                }
            }
            Passage::End => {
                self.depth = self.depth.saturating_sub(1);
                self.end_block();
            }
            // A display stays with the paragraph that leads to it, which may have its hypotheses.
            Passage::Paragraph if matches!(next, Some(Passage::Math { display: true, .. })) => self.end_paragraph(),
            Passage::Paragraph => self.end_block(),
            Passage::Item => {
                self.end_paragraph();
                self.is_item = true;
            }
            Passage::Text { text } if self.prose.is_empty() && text.trim().is_empty() => {}
            Passage::Text { text } => self.prose.push(markup.line(text)),
            Passage::Math { latex, display, formulas } => self.math(latex, *display, formulas),
        }
    }

    fn math(&mut self, latex: &str, is_display: bool, places: &[usize]) {
        let (markup, all) = (self.markup, &self.results.formulas);
        let places: Vec<usize> = places.iter().copied().filter(|&at| at < all.len()).collect();
        for &at in &places {
            let whole = (places.len() == 1).then_some(latex);
            self.formulas[at] = Some(FormulaView::new(&all[at], self.formula_anchors[at].clone(), whole, markup));
        }
        if is_display {
            self.end_paragraph();
            if places.is_empty() {
                self.push(Piece::Display { math: displayed(latex, markup) });
            }
            places.into_iter().for_each(|place| self.push(Piece::Formula { place, is_inline: false }));
        } else {
            let math = inline(latex, markup);
            self.prose.push(match places.iter().min_by_key(|&&at| all[at].status) {
                Some(&at) => markup.marked_link(math, &self.formula_anchors[at], Mark::of(&all[at]).tone),
                None => math,
            });
            self.inline_formulas.extend(places);
        }
    }

    fn heading(&mut self, depth: usize, title: &str) {
        self.end_paragraph();
        self.start_block("section", title, Some(depth));
    }

    fn start_block(&mut self, kind: &'static str, title: &str, depth: Option<usize>) {
        let anchor = self.anchors.named(kind, title);
        let title = (!title.is_empty()).then(|| self.markup.line(title));
        self.blocks.push(Block { anchor, depth, title, pieces: Vec::new() });
        self.is_block_open = depth.is_none();
    }

    fn push(&mut self, piece: Piece) {
        if !self.is_block_open {
            self.start_block("paragraph", "", None);
        }
        if let Some(block) = self.blocks.last_mut() {
            block.pieces.push(piece);
        }
    }

    /// The paragraphs of a theorem or a proof stay in one block.
    fn end_block(&mut self) {
        self.end_paragraph();
        self.is_block_open &= self.depth > 0;
    }

    /// The formulas within a paragraph open below it.
    fn end_paragraph(&mut self) {
        if !self.prose.is_empty() {
            let text = Escaped::joined(std::mem::take(&mut self.prose), "");
            let is_item = std::mem::take(&mut self.is_item);
            self.push(Piece::Prose { text, is_item });
        }
        for place in std::mem::take(&mut self.inline_formulas) {
            self.push(Piece::Formula { place, is_inline: true });
        }
    }
}
