//! The report's documents: a web page, Markdown pages, and the errata in LaTeX. Evaluates nothing and reads no disk.
//!
//! `paper` pairs the results with the trees that were checked, `formula` lays those out, and `view` says what the
//! report says. Every string in a view has gone through a `markup`, so the templates escape nothing themselves.

mod figures;
mod formula;
mod markup;
mod pages;
mod paper;
mod templates;
mod view;

#[cfg(test)]
mod tests;

use language::results::Results;
use language::source::Files;
use language::spec::{Library, Unit};
use markup::{Html, Latex, Markdown};
use paper::{Anchors, Paper};
use rayon::prelude::*;
use std::path::Path;
use templates::Templates;
use view::{Letter, ManuscriptLetter, ManuscriptPage, Page};

/// A name as the report sets it, for the formulas of a proof.
pub fn latex_name(written: &str) -> String {
    formula::name(written).latex()
}

fn with_paper<T>(results: &Results, write: impl FnOnce(&Paper, &Templates) -> Result<T, String>) -> Result<T, String> {
    let mut library = Library::new(Files::stored(results.run.files.clone()));
    let modules: Vec<_> = results.statements.iter().map(|statement| library.load(Path::new(&statement.file))).collect();
    let units: Vec<Unit> = modules.into_par_iter().map(|module| Unit::new(&library, module)).collect();
    write(&Paper::new(results, &units), &Templates::new()?)
}

/// The first manuscript always gets its errata, so that those of an earlier run cannot outlast their correction.
fn render_manuscripts(results: &Results) -> Result<Vec<(String, String)>, String> {
    let (templates, mut anchors) = (Templates::new()?, Anchors::default());
    let (page, markdown) = rayon::join(
        || templates.html("html/manuscript.html", &ManuscriptPage::new(results, &Html::new()?)),
        || templates.markdown("markdown/manuscript.md", &ManuscriptPage::summary(results, &Markdown)),
    );
    let mut documents = [vec![("index.html".into(), page?)], pages::paginated(&markdown?)].concat();
    for (at, work) in results.run.works.iter().enumerate() {
        let letter = ManuscriptLetter::new(results, at, &Latex);
        if at == 0 || letter.has_errata() {
            let stem = if at == 0 { "errata".into() } else { anchors.named("work", &work.path).file_stem("errata") };
            documents.push((format!("{stem}.tex"), templates.latex("latex/manuscript.tex", &letter)?));
            let letter = ManuscriptLetter::new(results, at, &Markdown);
            documents.push((format!("{stem}.md"), templates.markdown("markdown/letter.md", &letter)?));
        }
    }
    Ok(documents)
}

/// Each document's file name and text. The web page comes first.
pub fn render(results: &Results) -> Result<Vec<(String, String)>, String> {
    if !results.formulas.is_empty() {
        return render_manuscripts(results);
    }
    with_paper(results, |paper, templates| {
        let (page, markdown) = rayon::join(
            || templates.html("html/page.html", &Page::new(paper, &Html::new()?)),
            || templates.markdown("markdown/page.md", &Page::new(paper, &Markdown)),
        );
        let mut documents = [vec![("index.html".into(), page?)], pages::paginated(&markdown?)].concat();
        for (at, work) in paper.works.iter().enumerate() {
            let letter = Letter::new(paper, work, &Latex);
            if at == 0 || letter.has_errata() {
                let stem = if at == 0 { "errata".into() } else { work.anchor.file_stem("errata") };
                documents.push((stem + ".tex", templates.latex("latex/errata.tex", &letter)?));
            }
        }
        Ok(documents)
    })
}

/// The first Markdown page, for a place where it stands alone.
pub fn job_summary(results: &Results) -> Result<String, String> {
    let markdown = match results.formulas.is_empty() {
        true => {
            with_paper(results, |paper, templates| templates.markdown("markdown/page.md", &Page::new(paper, &Markdown)))
        }
        false => Templates::new()?.markdown("markdown/manuscript.md", &ManuscriptPage::summary(results, &Markdown)),
    };
    markdown.map(|markdown| pages::first_alone(&markdown))
}
