//! Checks a LaTeX manuscript as it is. Each stage keeps the places of what it reads, and uses only those above it,
//! but for the conditions under a sum, which are read as prose is. The drafts are ordinary specs.

mod tex;

mod layout;

mod document;

mod tree;

mod parse;

mod context;

mod draft;

mod check;

mod import;

#[cfg(test)]
mod tests;

pub use check::{Checked, Checker, Memo};
use context::Hint;
pub use draft::Formula;
pub use import::specs;
use language::results::{Excerpt, Problem};
use language::source::{FileId, shown};
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
pub use tex::{Fault, Texts};

/// A manuscript that has been read, with the drafts of its formulas.
pub struct Manuscript {
    pub texts: Texts,
    pub title: Option<String>,
    pub authors: Vec<String>,
    /// In the order of the text.
    pub formulas: Vec<Formula>,
    /// What kept a part of the text from being read.
    pub warnings: Vec<Fault>,
    /// What is wrong with hints.
    pub errors: Vec<Fault>,
}

/// Whether a path is meant as a manuscript. A PDF is, so that its owner is told what to give instead.
pub fn is_manuscript(path: &Path) -> bool {
    path.extension()
        .is_some_and(|end| ["tex", "ltx", "latex", "pdf"].iter().any(|known| end.eq_ignore_ascii_case(known)))
}

fn open(texts: &mut Texts, path: &Path) -> Result<FileId, Problem> {
    let unreadable =
        |cause| Problem { file: Some(shown(path)), ..Problem::of_call(format!("cannot read this file: {cause}")) };
    texts.open(path).map_err(unreadable)
}

impl Manuscript {
    /// Reads the manuscript at `path`, with the hints in the spec files `uses`. `unsaved` has texts to be taken in
    /// place of the files at their paths.
    pub fn read(path: &Path, uses: &[PathBuf], unsaved: BTreeMap<PathBuf, String>) -> Result<Self, Problem> {
        let (mut texts, mut aux) = (Texts::with_unsaved(unsaved), Texts::default());
        open(&mut texts, path)?;
        let numbers = aux.open(&path.with_extension("aux")).map(|file| document::numbers_in_aux(aux.content(file)));
        Self::of_texts(texts, uses, numbers.unwrap_or_default())
    }

    /// A manuscript that is just this formula.
    pub fn of_formula(latex: &str, uses: &[PathBuf]) -> Result<Self, Problem> {
        let (mut texts, latex) = (Texts::default(), latex.trim());
        let is_display =
            ["$$", r"\[", r"\begin{eq", r"\begin{align}", r"\begin{align*"].iter().any(|it| latex.starts_with(it));
        let bare = latex.strip_prefix('$').and_then(|rest| rest.strip_suffix('$')).unwrap_or(latex);
        texts.add("<formula>".into(), if is_display { latex.into() } else { format!(r"\[ {bare} \]") });
        Self::of_texts(texts, uses, HashMap::new())
    }

    fn of_texts(mut texts: Texts, uses: &[PathBuf], numbers: HashMap<String, String>) -> Result<Self, Problem> {
        let tex::Expanded { tokens, faults: warnings } = tex::expand(&mut texts);
        let (mut hints, mut errors) = (Vec::new(), Vec::new());
        for path in uses {
            let file = open(&mut texts, path)?;
            for hint in Hint::all_in(texts.content(file), file) {
                hint.map_or_else(|fault| errors.push(fault), |hint| hints.push(hint));
            }
        }
        let document = document::read(&tokens, numbers);
        let formulas = draft::draft(&document, hints, &texts, &mut errors);
        Ok(Self { texts, title: document.title, authors: document.authors, formulas, warnings, errors })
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
