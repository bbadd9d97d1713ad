//! Chooses the front end for a file, and reads a chapter with its root.

use crate::document::{Read, read_latex, read_markdown, read_notebook};
use crate::tex::{Chapter, Root, Texts, is_report, is_root, roots_of};
use language::results::Problem;
use language::source::{FileId, InMemory, Project};
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Latex,
    Markdown,
    Notebook,
    /// It is not read, but its owner is told what to give instead.
    Pdf,
}

fn format_of(path: &Path) -> Option<Format> {
    Some(match &*path.extension()?.to_str()?.to_ascii_lowercase() {
        "tex" | "ltx" | "latex" => Format::Latex,
        "md" | "markdown" | "qmd" | "rmd" => Format::Markdown,
        "ipynb" => Format::Notebook,
        "pdf" => Format::Pdf,
        _ => return None,
    })
}

/// Whether a path is meant as a manuscript.
pub fn is_manuscript(path: &Path) -> bool {
    format_of(path).is_some()
}

/// The root documents, Markdown files and notebooks in a folder. If no `.tex` file there is a root, each is listed.
pub fn documents(project: &dyn Project, folder: &Path) -> Vec<PathBuf> {
    let mut files = project.files_below(folder);
    files.retain(|path| format_of(path).is_some_and(|format| format != Format::Pdf) && !is_report(project, path));
    let is_latex = |path: &PathBuf| format_of(path) == Some(Format::Latex);
    let whole: Vec<PathBuf> = files.iter().filter(|path| !is_latex(path) || is_root(project, path)).cloned().collect();
    if whole.iter().any(is_latex) { whole } else { files }
}

fn unreadable(project: &dyn Project, path: &Path, cause: &str) -> Problem {
    Problem { file: Some(project.name(path)), ..Problem::of_call(format!("cannot read this file: {cause}")) }
}

pub(super) fn open(project: &dyn Project, texts: &mut Texts, path: &Path) -> Result<FileId, Problem> {
    texts.open(project, path).map_err(|failure| unreadable(project, path, &failure.cause))
}

pub(super) fn read(project: &dyn Project, path: &Path) -> Result<Read, Problem> {
    let (format, mut texts) = (format_of(path).unwrap_or(Format::Latex), Texts::default());
    if format == Format::Pdf {
        return Err(unreadable(project, path, "it is a PDF\ngive the .tex file that it was made from"));
    }
    open(project, &mut texts, path)?;
    match format {
        Format::Markdown => Ok(read_markdown(project, texts)),
        Format::Notebook => read_notebook(project, texts).map_err(|cause| unreadable(project, path, &cause)),
        _ => Ok(read_chapter(project, path).unwrap_or_else(|| read_latex(project, texts, None))),
    }
}

/// Reads a file as a part of the first document that includes it, or else of the first that names it.
fn read_chapter(project: &dyn Project, path: &Path) -> Option<Read> {
    let mut switched_off = None;
    for Root { path: root, is_named } in roots_of(project, path) {
        let mut texts = Texts::default();
        if texts.open(project, &root).is_err() || switched_off.is_some() && !is_named {
            continue;
        }
        let mut read = read_latex(project, texts, Some(Chapter::at(path)));
        let Some(chapter) = read.files.chapter.as_ref().filter(|chapter| !chapter.files.is_empty()) else { continue };
        // That another chapter cannot be read is no fault of this one.
        read.files.errors.retain(|fault| chapter.files.contains(&fault.place.file));
        if !chapter.is_appended {
            return Some(read);
        }
        switched_off = switched_off.or(is_named.then_some(read));
    }
    switched_off
}

pub(super) fn read_formula(latex: &str) -> Read {
    let (mut texts, latex) = (Texts::default(), latex.trim());
    let is_display =
        ["$$", r"\[", r"\begin{eq", r"\begin{align}", r"\begin{align*"].iter().any(|it| latex.starts_with(it));
    let bare = latex.strip_prefix('$').and_then(|rest| rest.strip_suffix('$')).unwrap_or(latex);
    texts.sources.add("<formula>".into(), if is_display { latex.into() } else { format!(r"\[ {bare} \]") });
    read_latex(&InMemory::default(), texts, None)
}
