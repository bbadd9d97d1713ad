//! What the page of a manuscript says: its counts, each formula as printed beside as read, and what was skipped.

use super::formula::{notation, scope, typeset};
use super::markup::{Escaped, Markup};
use crate::formulas::{evidence, excerpts, hint, name, place, skipped, tally};
use crate::sentences::counted;
use language::results::{FormulaResult, FormulaStatus, LinkResult, Results};
use language::source::Files;
use language::spec::{Library, Unit};
use serde::Serialize;
use std::path::Path;

/// Each status with the title of its part, what it means, and the verdict whose colour and sign it takes.
const PARTS: [(FormulaStatus, &str, &str, &str); 5] = [
    (FormulaStatus::Fails, "Fail", "False, and the reading seems to be the author’s.", "counterexampled"),
    (FormulaStatus::Doubtful, "Doubtful", "False or undefined as read. The fault may be the reading’s.", "undefined"),
    (FormulaStatus::Undecided, "Undecided", "Read, but their cases could not be decided.", "inconclusive"),
    (FormulaStatus::Holds, "Hold", "True in the cases tried, which is evidence and no proof.", "verified"),
    (FormulaStatus::Definition, "Definitions", "They give a name a meaning, and claim nothing.", "unjudged"),
];

#[derive(Serialize)]
pub(super) struct ManuscriptPage {
    title: Escaped,
    authors: Escaped,
    headline: Escaped,
    notices: Vec<Escaped>,
    parts: Vec<Part>,
    skipped_count: usize,
    causes: Vec<Cause>,
    colophon: Escaped,
}

#[derive(Serialize)]
struct Part {
    status: &'static str,
    title: &'static str,
    meaning: &'static str,
    tone: &'static str,
    formulas: Vec<Entry>,
}

#[derive(Serialize)]
struct Entry {
    place: Escaped,
    name: Escaped,
    links: Vec<Link>,
    notes: Vec<(&'static str, Escaped)>,
}

#[derive(Serialize)]
struct Link {
    printed: Escaped,
    read: Escaped,
    scope: Option<Escaped>,
    definitions: Option<Escaped>,
    notes: Vec<(&'static str, Escaped)>,
    spec: Escaped,
}

#[derive(Serialize)]
struct Cause {
    reason: Escaped,
    count: Escaped,
    places: Escaped,
    hint: Escaped,
}

impl Link {
    fn new(link: &LinkResult, markup: &dyn Markup) -> Self {
        let path = Path::new("draft.thm");
        let mut library = Library::new(Files::of_text(path, &link.spec));
        let module = library.load(path);
        let unit = Unit::new(&library, module);
        let claim = unit.claims().next();
        let mut notes: Vec<_> = evidence(link).into_iter().map(|(label, text)| (label, markup.text(&text))).collect();
        for correction in &link.corrections {
            notes.push(match &correction.edit {
                Some(edit) => {
                    let [old, new] = excerpts(edit).map(|parts| parts.concat());
                    ("repair", markup.listing(&format!("{}:{}\n- {old}\n+ {new}", edit.file, edit.line)))
                }
                None => ("repair", markup.code(&correction.proposition)),
            });
        }
        let read = claim.map(|claim| markup.display(&typeset(&claim.proposition, &claim.program)));
        Self {
            printed: markup.authors_math(&format!(r"\displaystyle {}", link.printed)),
            read: read.unwrap_or_else(|| markup.code(&link.proposition)),
            scope: claim.and_then(scope).map(|scope| markup.inline(&scope)),
            definitions: claim.map(notation).filter(|all| !all.is_empty()).map(|all| markup.definitions(&all)),
            notes,
            spec: markup.listing(&link.spec),
        }
    }
}

impl Entry {
    fn new(formula: &FormulaResult, markup: &dyn Markup) -> Self {
        let lists = [("assumed", &formula.assumed), ("not read", &formula.unread)];
        let lists =
            lists.into_iter().filter(|(_, list)| !list.is_empty()).map(|(label, list)| (label, list.join("; ")));
        let notes = formula.reason.clone().map(|reason| ("why", reason)).into_iter().chain(lists);
        let hint = hint(formula).map(|hint| ("hint", markup.code(&hint)));
        Self {
            place: markup.text(&place(formula)),
            name: markup.text(&name(formula)),
            links: formula.links.iter().map(|link| Link::new(link, markup)).collect(),
            notes: notes.map(|(label, text)| (label, markup.line(&text))).chain(hint).collect(),
        }
    }
}

impl ManuscriptPage {
    pub(super) fn new(results: &Results, markup: &dyn Markup) -> Self {
        let (works, formulas) = (&results.run.works, &results.formulas);
        let parts = PARTS.map(|(status, title, meaning, tone)| {
            let own = formulas.iter().filter(|formula| formula.status == status);
            Part {
                status: status.name(),
                title,
                meaning,
                tone,
                formulas: own.map(|it| Entry::new(it, markup)).collect(),
            }
        });
        let causes = skipped(formulas).into_iter().map(|(reason, group)| Cause {
            reason: markup.line(reason),
            count: markup.text(&counted(group.len() as u64, "formula")),
            places: Escaped::joined(group.iter().map(|formula| markup.text(&place(formula))), ", "),
            hint: markup.code(&hint(group[0]).unwrap_or_default()),
        });
        let problems = results.errors.iter().chain(&results.warnings);
        Self {
            title: Escaped::joined(works.iter().map(|work| markup.text(&work.title)), "; "),
            authors: Escaped::listed(works.iter().flat_map(|work| &work.authors).map(|it| markup.text(it)).collect()),
            headline: markup.text(&tally(formulas)),
            notices: problems.map(|it| markup.line(&format!("{}: {}", it.place(), it.message))).collect(),
            parts: parts.into(),
            skipped_count: formulas.iter().filter(|formula| formula.status == FormulaStatus::Skipped).count(),
            causes: causes.collect(),
            colophon: markup
                .text(&format!("Checked by Lemmata {} with seed {}.", results.run.version, results.run.seed)),
        }
    }
}
