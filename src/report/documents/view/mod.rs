//! What the report says, as the data that the templates read. The same code fills it for every kind of document.

mod attention;
mod claim;
mod errata;
mod fault;
mod hypotheses;
mod misprint;
mod statement;
mod summary;
mod writer;

use super::figures::CitesFigure;
use super::markup::{Escaped, Markup, PageMarkup, split_first_paragraph};
use super::paper::{Anchor, Paper};
use attention::Attention;
use errata::Errata;
use serde::Serialize;
use statement::StatementView;
use summary::Summary;

const DEFAULT_TITLE: &str = "Checked statements";

/// The errata, and enough around them to be sent on their own.
#[derive(Serialize)]
pub(super) struct Letter {
    title: Escaped,
    has_title: bool,
    summary: Summary,
    attention: Attention,
    errata: Errata,
    colophon: Escaped,
}

/// The whole report.
#[derive(Serialize)]
pub(super) struct Page {
    #[serde(flatten)]
    letter: Letter,
    /// For a browser's tab, where there is no markup.
    plain_title: Escaped,
    /// The introduction's first paragraph stands above the summary, and its rest below.
    opening: Escaped,
    introduction: Escaped,
    sections: Vec<SectionView>,
    graph: Option<CitesFigure>,
}

#[derive(Serialize)]
struct SectionView {
    anchor: Anchor,
    depth: usize,
    /// Of its heading. Its statements' headings are one below.
    level: usize,
    title: Option<Escaped>,
    introduction: Escaped,
    statements: Vec<StatementView>,
}

fn title<'a>(paper: &'a Paper) -> &'a str {
    paper.readme.title.as_deref().unwrap_or(DEFAULT_TITLE)
}

impl Letter {
    pub(super) fn new(paper: &Paper, markup: &dyn Markup) -> Self {
        let run = &paper.results.run;
        let quick =
            if run.quick { " This was a quick run: it looked for no repairs and planted no typos." } else { "" };
        let colophon =
            format!("Checked by Lemmata {}, with seed {} and effort {}.{quick}", run.version, run.seed, run.effort);
        Self {
            title: markup.line(title(paper)),
            has_title: paper.readme.title.is_some(),
            summary: Summary::new(paper, markup),
            attention: Attention::new(paper, markup),
            errata: Errata::new(paper, markup),
            colophon: markup.text(&colophon),
        }
    }
}

impl Page {
    pub(super) fn new(paper: &Paper, markup: &dyn PageMarkup) -> Self {
        let line = |text: &str| (markup as &dyn Markup).line(text);
        let (opening, introduction) = split_first_paragraph(&paper.readme.body);
        let sections = paper.sections.iter().map(|section| {
            let level = (section.depth + 2).min(5);
            let statement = |&at: &usize| StatementView::new(&paper.statements[at], paper, markup, level + 1);
            SectionView {
                anchor: section.anchor.clone(),
                depth: section.depth,
                level,
                title: section.readme.title.as_deref().map(line),
                introduction: markup.prose(&section.readme.body, level),
                statements: section.statements.iter().map(statement).collect(),
            }
        });
        Self {
            letter: Letter::new(paper, markup),
            plain_title: markup.text(&title(paper).replace('$', "")),
            opening: markup.prose(&opening, 1),
            introduction: markup.prose(introduction, 1),
            sections: sections.collect(),
            graph: CitesFigure::new(paper, markup),
        }
    }
}
