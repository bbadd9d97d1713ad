//! All that a manuscript says, taken down before anything is checked: its formulas, its definitions, and the
//! conditions and kinds of its symbols, each with the part of the text in which it holds.

mod adjectives;
mod build;
mod chains;
mod definitions;
mod descriptions;
mod displays;
mod facts;
mod hints;
mod kinds;
mod phrases;
mod rows;
mod sentences;
mod stance;
mod standard;
mod wording;

use crate::document::Heading;
use crate::parse::Lexicon;
use crate::tree::Symbol;
pub(crate) use build::build;
pub(crate) use chains::{Chain, Side};
pub(crate) use definitions::{Clause, Definition, labelled};
pub(crate) use descriptions::{Property, is_among, propositions_in};
pub(crate) use facts::Fact;
pub(crate) use hints::{Hint, HintKind, names_in};
pub(crate) use kinds::Kind;
use language::source::Span;
pub(crate) use stance::{Hedge, Mood};
pub(crate) use standard::{Meaning, Naming, Standard, standard_meanings};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// A stretch of the text, such as a sentence, an environment or a section.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Scope(usize);

/// Where in the text something is said.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Moment {
    /// A count that grows with each thing that is taken down.
    pub(crate) tick: usize,
    pub(crate) sentence: usize,
    /// The outermost environment, a statement and its proof counting as one. Outside all, it is the paragraph.
    pub(crate) passage: Scope,
    /// The section, with its subsections.
    pub(crate) section: Scope,
}

impl Moment {
    /// Whether a reader at this moment still has in mind what was said at another.
    pub(crate) fn is_near(self, earlier: Self) -> bool {
        const SENTENCES: usize = 6;
        self.passage == earlier.passage
            || self.section == earlier.section && self.sentence.abs_diff(earlier.sentence) <= SENTENCES
    }
}

/// A display, a group of its rows, or an inline relation.
#[derive(Debug, Default)]
pub struct Formula {
    pub place: Span,
    pub label: Option<String>,
    pub number: Option<String>,
    /// The statement or the section that it stands in.
    pub heading: Heading,
    pub is_inline: bool,
    pub is_in_statement: bool,
    /// In standard LaTeX, with the manuscript's macros expanded.
    pub(crate) printed: String,
    /// Its chains of relations, among the ledger's.
    pub(crate) chains: Range<usize>,
    /// Why it has no chain, if it has none.
    pub(crate) no_claim: Option<String>,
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

#[derive(Default)]
pub(crate) struct Ledger {
    /// In the order in which they are read, where "where" comes before the formula that it explains.
    pub(crate) chains: Vec<Chain>,
    /// The tick at which each scope ends.
    ends: Vec<usize>,
    /// Each list in these two is in the order of the text.
    definitions: HashMap<Symbol, Vec<Definition>>,
    facts: HashMap<String, Vec<Fact>>,
    /// The kinds that a section's formulas give its letters by their use, with and without a subscript.
    marks: HashMap<(Scope, String, bool), Vec<(Kind, Moment)>>,
    /// The letters that a section applies to arguments.
    applied: HashSet<(Scope, String)>,
    sections_with_matrices: HashSet<Scope>,
    /// From where on a section computes in another ring, and the words that say so.
    rings: HashMap<Scope, (usize, String)>,
    /// Where the text speaks of independence, in its order.
    independence: Vec<Moment>,
    names: standard::Names,
    /// The chains that each label stands for.
    labels: HashMap<String, Range<usize>>,
    /// The hints for the whole document.
    hints: Vec<Hint>,
}

/// The ledger as it stands for one formula.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub(crate) ledger: &'a Ledger,
    pub(crate) now: Moment,
    pub(crate) chain: Option<&'a Chain>,
}

impl Ledger {
    pub(crate) fn view<'a>(&'a self, chain: &'a Chain) -> View<'a> {
        View { ledger: self, now: chain.moment, chain: Some(chain) }
    }

    /// The entries of a list in the order of the text that have been made and still hold, the latest first. Only so
    /// many are looked at that a long text costs no more for each formula than a short one.
    fn in_force<'a, T>(
        &'a self,
        entries: &'a [T],
        tick: usize,
        extent: impl Fn(&T) -> (Moment, Scope) + Copy + 'a,
    ) -> impl Iterator<Item = &'a T> {
        const LOOKED_AT: usize = 200;
        let made = &entries[..entries.partition_point(|entry| extent(entry).0.tick < tick)];
        made.iter().rev().take(LOOKED_AT).filter(move |entry| tick <= self.ends[extent(entry).1.0])
    }
}

impl<'a> View<'a> {
    pub(crate) fn hints(self) -> impl Iterator<Item = &'a Hint> + Clone {
        self.ledger.hints.iter().chain(self.chain.into_iter().flat_map(|chain| &chain.hints))
    }

    pub(crate) fn hinted(self, symbol: &Symbol) -> impl Iterator<Item = &'a Hint> + use<'a> {
        let shape = HintKind::Let((symbol.spelling(), symbol.indices(), symbol.arguments));
        self.hints().filter(move |hint| hint.kind == shape)
    }

    /// Whether a hint gives a variable its domain.
    pub(crate) fn is_declared_by_hint(self, name: &str) -> bool {
        self.hints().any(|hint| matches!(&hint.kind, HintKind::For(names) if names.iter().any(|it| it == name)))
    }

    /// The words by which the section has left ordinary arithmetic, if it has.
    pub(crate) fn ring(self) -> Option<&'a str> {
        self.ledger.rings.get(&self.now.section).filter(|(tick, _)| *tick <= self.now.tick).map(|(_, words)| &**words)
    }

    pub(crate) fn speaks_of_independence(self) -> bool {
        let all = &self.ledger.independence;
        all[..all.partition_point(|it| it.sentence <= self.now.sentence + 1)]
            .last()
            .is_some_and(|it| self.now.is_near(*it))
    }

    pub(crate) fn has_matrices(self) -> bool {
        self.ledger.sections_with_matrices.contains(&self.now.section)
    }
}

impl Lexicon for View<'_> {
    fn has_meaning(&self, symbol: &Symbol) -> bool {
        self.definitions(symbol).next().is_some()
            || self.hinted(symbol).next().is_some()
            || standard_meanings(symbol).iter().any(|standard| self.is_candidate(standard))
    }

    fn is_applied(&self, letter: &str) -> bool {
        self.ledger.applied.contains(&(self.now.section, letter.into()))
    }

    fn is_vector(&self, letter: &str, is_indexed: bool) -> bool {
        matches!(self.kind(letter, is_indexed), Kind::Vector { .. })
    }

    fn brackets_are_floors(&self) -> bool {
        self.ledger.names.has_floor
    }
}
