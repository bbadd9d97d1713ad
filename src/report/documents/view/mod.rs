//! What the report says, as the data that the templates read. The same code fills it for every kind of document.

mod attention;
mod claim;
mod errata;
mod failure;
mod fault;
mod hypotheses;
mod manuscript;
mod misprint;
mod proof;
mod statement;
mod summary;
mod terms;
mod typesetter;
mod writer;

use super::figures::CitesFigure;
use super::markup::{Escaped, Markup, PageMarkup, split_first_paragraph};
use super::paper::{Anchor, Paper, Work};
use crate::sentences::listed;
use crate::text::plain;
use attention::{Attention, Notice};
use errata::Errata;
use language::results::Run;
pub(super) use manuscript::{ManuscriptLetter, ManuscriptPage};
use serde::Serialize;
use statement::StatementView;
use summary::Summary;

const DEFAULT_TITLE: &str = "Checked statements";

/// What was found in one work.
#[derive(Serialize)]
struct WorkView {
    anchor: Anchor,
    title: Option<Escaped>,
    authors: Option<Escaped>,
    summary: Summary,
    errata: Errata,
    graph: Option<CitesFigure>,
}

/// One work's errata, and enough around them to be sent on their own.
#[derive(Serialize)]
pub(super) struct Letter {
    work: WorkView,
    errors: Vec<Notice>,
    colophon: Escaped,
}

/// The whole report.
#[derive(Serialize)]
pub(super) struct Page {
    title: Escaped,
    /// For a browser's tab, where there is no markup.
    plain_title: Escaped,
    /// The introduction's first paragraph stands above the summary, and its rest below.
    opening: Escaped,
    introduction: Escaped,
    attention: Attention,
    works: Vec<WorkView>,
    terms: Vec<(&'static str, Escaped)>,
    /// What the statements can be filtered by: a class of claims, and its label.
    filters: Vec<(&'static str, &'static str)>,
    sections: Vec<SectionView>,
    colophon: Escaped,
}

#[derive(Serialize)]
struct SectionView {
    anchor: Anchor,
    depth: usize,
    /// Of its heading. Its statements' headings are one below.
    level: usize,
    title: Option<Escaped>,
    introduction: Escaped,
    /// The stem of the Markdown page that starts here, if one may.
    page: Option<String>,
    statements: Vec<StatementView>,
}

fn colophon(run: &Run, markup: &dyn Markup) -> Escaped {
    let quick = if run.quick { " This was a quick run: it looked for no repairs and planted no typos." } else { "" };
    markup
        .text(&format!("Checked by Lemmata {}, with seed {} and effort {}.{quick}", run.version, run.seed, run.effort))
}

/// The work's own, or else what tells the statements that are in no work from the others.
fn title_of<'a>(paper: &'a Paper, work: &'a Work) -> Option<&'a str> {
    match work.declared {
        Some(declared) => Some(&declared.title),
        None if paper.works.len() > 1 => Some("Other statements"),
        None => paper.readme.title.as_deref(),
    }
}

impl WorkView {
    fn new(paper: &Paper, work: &Work, markup: &dyn Markup) -> Self {
        let authors = work.declared.map(|declared| &declared.authors).filter(|authors| !authors.is_empty());
        let errata = Errata::new(paper, work, markup);
        Self {
            anchor: work.anchor.clone(),
            title: title_of(paper, work).map(|title| markup.line(title)),
            authors: authors.map(|authors| markup.text(&listed(authors))),
            summary: Summary::new(paper, work, &errata, markup),
            errata,
            graph: CitesFigure::new(paper, work, markup),
        }
    }
}

impl Letter {
    pub(super) fn new(paper: &Paper, work: &Work, markup: &dyn Markup) -> Self {
        Self {
            work: WorkView::new(paper, work, markup),
            errors: work.errors.iter().map(|error| Notice::of_problem(error, markup)).collect(),
            colophon: colophon(&paper.results.run, markup),
        }
    }

    pub(super) fn has_errata(&self) -> bool {
        self.work.errata.concern_source
    }
}

impl Page {
    pub(super) fn new(paper: &Paper, markup: &dyn PageMarkup) -> Self {
        let line = |text: &str| (markup as &dyn Markup).line(text);
        let (opening, introduction) = split_first_paragraph(&paper.readme.body);
        let sections = paper.sections.iter().enumerate().map(|(at, section)| {
            let level = (section.depth + 2).min(5);
            let statement = |&at: &usize| StatementView::new(&paper.statements[at], paper, markup, level + 1);
            // A heading with no statement of its own stays with the section that follows.
            let may_start_page = at == 0 || !paper.sections[at - 1].statements.is_empty();
            let filled = paper.sections[at..].iter().find(|section| !section.statements.is_empty());
            SectionView {
                anchor: section.anchor.clone(),
                depth: section.depth,
                level,
                title: section.readme.title.as_deref().map(line),
                introduction: markup.prose(&section.readme.body, level),
                page: filled.filter(|_| may_start_page).map(|section| section.anchor.file_stem("statements")),
                statements: section.statements.iter().map(statement).collect(),
            }
        });
        let only_title = if let [only] = &paper.works[..] { title_of(paper, only) } else { None };
        let title = paper.readme.title.as_deref().or(only_title).unwrap_or(DEFAULT_TITLE);
        Self {
            title: line(title),
            plain_title: markup.text(&plain(title)),
            opening: markup.prose(&opening, 1),
            introduction: markup.prose(introduction, 1),
            attention: Attention::new(paper, markup),
            works: paper.works.iter().map(|work| WorkView::new(paper, work, markup)).collect(),
            terms: terms::TERMS.iter().map(|(term, meaning)| (*term, line(meaning))).collect(),
            filters: claim::filters(paper),
            sections: sections.collect(),
            colophon: colophon(&paper.results.run, markup),
        }
    }
}
