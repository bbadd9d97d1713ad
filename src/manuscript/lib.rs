//! Checks a manuscript as it is. Each stage keeps the places of what it reads, and uses only those above it,
//! but for the conditions under a sum, which are read as prose is. The drafts are ordinary specs.

mod tex;

mod layout;

mod document;

mod formats;

mod tree;

mod parse;

mod ledger;

mod problem;

mod judge;

mod import;

mod hint_usage;

#[cfg(test)]
mod tests;

pub use document::Printed;
pub use formats::{documents, is_manuscript};
pub use import::specs;
pub use judge::{Checked, Checker, Memo};
use language::results::{Excerpt, Problem};
use language::source::{FileId, Project, Span, shown};
pub use ledger::Formula;
use ledger::{Hint, Ledger};
pub use problem::Draft;
use std::path::{Path, PathBuf};
pub use tex::{Fault, Texts};

/// A manuscript that has been read, with the drafts of its formulas.
pub struct Manuscript {
    pub texts: Texts,
    /// The file that was asked for. It is the first of the texts, unless it is a chapter.
    pub given: FileId,
    pub title: Option<String>,
    pub authors: Vec<String>,
    /// In the order of the text.
    pub formulas: Vec<Formula>,
    pub printed: Vec<Printed>,
    ledger: Ledger,
    cells: Vec<(Span, usize)>,
    /// What kept a macro, a figure or a package from being read.
    pub warnings: Vec<Fault>,
    /// What kept a part of the text from being read, and what is wrong with hints.
    pub errors: Vec<Fault>,
}

impl Manuscript {
    /// Reads the manuscript or the chapter at `path`, with the hints in the spec files `uses`.
    pub fn read(project: &dyn Project, path: &Path, uses: &[PathBuf]) -> Result<Self, Problem> {
        Self::of_read(project, formats::read(project, path)?, uses)
    }

    /// A manuscript that is just this formula.
    pub fn of_formula(project: &dyn Project, latex: &str, uses: &[PathBuf]) -> Result<Self, Problem> {
        Self::of_read(project, formats::read_formula(latex), uses)
    }

    fn of_read(project: &dyn Project, read: document::Read, uses: &[PathBuf]) -> Result<Self, Problem> {
        let (document, tex::Expanded { mut texts, warnings, mut errors, chapter }) = (read.document, read.files);
        let mut hints = Vec::new();
        for path in uses {
            let file = formats::open(project, &mut texts, path)?;
            for hint in Hint::all_in(texts.content(file), file) {
                hint.map_or_else(|fault| errors.push(fault), |hint| hints.push(hint));
            }
        }
        let (ledger, mut formulas) = ledger::build(&document, hints, &mut errors);
        let own_files = chapter.map(|chapter| chapter.files).unwrap_or_default();
        formulas.retain(|formula| own_files.is_empty() || own_files.contains(&formula.place.file));
        let given = own_files.first().copied().unwrap_or_default();
        let document::Document { title, authors, printed, cells, .. } = document;
        Ok(Self { texts, given, title, authors, formulas, printed, ledger, cells, warnings, errors })
    }

    /// Gives each formula the hints that `hints_of` finds for it and its source text, as if they stood above it.
    pub fn add_hints(&mut self, hints_of: impl Fn(&Formula, &str) -> Vec<(String, Span)>) {
        for formula in &self.formulas {
            let found = hints_of(formula, self.texts.at(formula.place)).into_iter();
            let hints = found.map(|(text, place)| Hint::new(&text, place));
            let hints: Vec<_> = hints.filter_map(|hint| hint.map_err(|fault| self.errors.push(fault)).ok()).collect();
            self.ledger.add_hints(formula, &hints);
        }
    }

    /// For each link of a formula, its likeliest reading as a spec. One that gives every symbol a meaning comes first.
    pub fn readings(&self, formula: &Formula) -> Vec<&Draft> {
        let chains = self.ledger.chains[formula.chains.clone()].iter();
        let links = chains.flat_map(|chain| &problem::drafted(&self.ledger, chain).links);
        links
            .filter_map(|link| {
                link.problems.iter().min_by_key(|it| (!it.unknown.is_empty(), it.has_numbered_variable()))
            })
            .map(|it| &it.draft)
            .collect()
    }

    /// The number of the notebook's cell that a place lies in, from 1.
    pub fn cell(&self, place: Span) -> Option<usize> {
        let before = self.cells.partition_point(|(cell, _)| cell.start <= place.start);
        self.cells[..before].last().map(|(_, number)| *number)
    }

    pub fn problem(&self, Fault { place, message }: &Fault) -> Problem {
        let lines = self.texts.whole_lines(*place);
        let (text, start) =
            (self.texts.at(lines).lines().next().unwrap_or_default(), (place.start - lines.start) as usize);
        let excerpt = Excerpt { text: text.into(), start, end: text.len().min(start + place.range().len()) };
        Problem {
            file: Some(shown(self.texts.path(place.file))),
            line: Some(self.texts.lines(*place).0),
            column: text.get(..start).map(|before| before.chars().count() + 1),
            message: message.clone(),
            excerpt: (text.len() <= 240).then_some(excerpt),
        }
    }
}
