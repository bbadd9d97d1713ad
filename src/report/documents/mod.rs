//! The report's documents: a web page, a Markdown page, and the errata in LaTeX. Evaluates nothing and reads no disk.
//!
//! `paper` pairs the results with the trees that were checked, `formula` lays those out, and `view` says what the
//! report says. Every string in a view has gone through a `markup`, so the templates escape nothing themselves.

mod figures;
mod formula;
mod markup;
mod paper;
mod templates;
mod view;

#[cfg(test)]
mod tests;

use crate::results::Results;
use crate::source::Files;
use crate::spec::{Library, Unit};
use markup::{Html, Latex, Markdown};
use paper::Paper;
use std::path::Path;
use templates::Templates;
use view::{Letter, Page};

/// Each document's file name and text.
pub(crate) fn render(results: &Results) -> Result<Vec<(&'static str, String)>, String> {
    let mut library = Library::new(Files::stored(results.run.files.clone()));
    let modules: Vec<_> = results.statements.iter().map(|statement| library.load(Path::new(&statement.file))).collect();
    let units: Vec<Unit> = modules.into_iter().map(|module| Unit::new(&library, module)).collect();
    let paper = Paper::new(results, &units);
    let templates = Templates::new()?;
    Ok(vec![
        ("index.html", templates.html(&Page::new(&paper, &Html::new()?))?),
        ("README.md", templates.markdown(&Page::new(&paper, &Markdown))?),
        ("errata.tex", templates.latex(&Letter::new(&paper, &Latex::new()?))?),
    ])
}
