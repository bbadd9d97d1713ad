//! Checks an open manuscript, and makes a note of each formula.

use super::checker::Turn;
use super::document::Document;
use super::notes::{Fix, Note, verdict_in_full};
use language::results::{FormulaResult, FormulaStatus, LinkResult};
use language::source::shown;
use lsp_types::DiagnosticSeverity;
use manuscript::{Checked, Checker, Fault, Formula, Manuscript, Memo};
use rayon::prelude::*;
use report::sentences;
use std::collections::BTreeMap;
use std::path::PathBuf;

/// For each document by its path, what its drafts came to and the text that they were last read from.
#[derive(Default)]
pub(super) struct Manuscripts(BTreeMap<PathBuf, (Memo, String)>);

impl Manuscripts {
    pub(super) fn check(&mut self, turn: &Turn) {
        let Turn { document, workspace, settings, board } = *turn;
        self.0.retain(|path, _| workspace.documents().iter().any(|open| open.path == *path));
        let Ok(manuscript) = Manuscript::read(&workspace.project(document), &document.path, &[]) else { return };
        let file = manuscript.given;
        let (memo, earlier_text) = self.0.entry(document.path.clone()).or_default();
        let note = |fault: &Fault, severity| {
            Note::of_problem(&manuscript.problem(fault), severity, document, &shown(&document.path))
        };
        // TeX that cannot be followed is only hinted at, since an author is often half-way through typing it.
        let warnings = manuscript.warnings.iter().filter(|fault| fault.place.file == file);
        let warnings = warnings.map(|fault| note(fault, DiagnosticSeverity::HINT));
        let errors = manuscript.errors.iter().map(|fault| note(fault, DiagnosticSeverity::ERROR));
        board.revise(document, |notes| *notes = warnings.chain(errors).collect());

        let edited_at = earlier_text.bytes().zip(document.text().bytes()).take_while(|(old, new)| old == new).count();
        document.text().clone_into(earlier_text);
        let mut formulas: Vec<&Formula> = manuscript.formulas.iter().filter(|each| each.place.file == file).collect();
        // The formula that is being typed comes first, even if the others have not been checked yet.
        formulas
            .sort_by_key(|each| edited_at.clamp(each.place.range().start, each.place.range().end).abs_diff(edited_at));
        let checker = Checker { settings, quick: false, memo };
        formulas.into_iter().take_while(|_| !settings.is_cancelled()).par_bridge().for_each(|formula| {
            let checked = checker.check(formula, &manuscript);
            if !settings.is_cancelled() {
                let errors = checked.errors.iter().map(|fault| note(fault, DiagnosticSeverity::ERROR));
                board.revise(document, |notes| notes.extend(errors.chain(formula_notes(formula, &checked, document))));
            }
        });
        if !settings.is_cancelled() {
            memo.forget_unused();
        }
    }
}

/// How it was read, and what came of that.
fn reading(result: &FormulaResult) -> String {
    let mut lines = vec![
        [Some(result.status.name()), result.reason.as_deref()].into_iter().flatten().collect::<Vec<_>>().join(": "),
    ];
    lines.extend(
        result
            .links
            .iter()
            .map(|link| format!("\n{}\n{}", link.spec.trim_end(), sentences::what_was_tried(&link.finding))),
    );
    lines.extend(result.assumed.iter().map(|guess| format!("Assumed: {guess}")));
    lines.extend(
        result.unread.iter().filter(|why| Some(*why) != result.reason.as_ref()).map(|why| format!("Not read: {why}")),
    );
    lines.join("\n")
}

fn repairs<'a>(link: &'a LinkResult, document: &'a Document) -> impl Iterator<Item = Fix> + 'a {
    let edits = link.corrections.iter().filter_map(|correction| correction.edit.as_ref());
    edits.filter(|edit| edit.file == shown(&document.path)).map(|edit| {
        let title = match (&document.text()[edit.start..edit.end], &edit.replacement) {
            (old, new) if new.is_empty() => format!("Repair: remove {old}"),
            ("", new) => format!("Repair: insert {new}"),
            (old, new) => format!("Repair: {new} for {old}"),
        };
        Fix {
            title: sentences::abbreviated(&title),
            elsewhere: None,
            bytes: edit.start..edit.end,
            text: edit.replacement.clone(),
        }
    })
}

/// A hint applies to the formula that follows, so it goes on a line of its own above.
fn hint(formula: &Formula, text: &str, document: &Document) -> Fix {
    let start = document.line(document.position(formula.place.range().start).line as usize).start;
    let comment = sentences::hint_comment(&shown(&document.path), text);
    Fix { title: format!("Add {comment}"), elsewhere: None, bytes: start..start, text: comment + "\n" }
}

/// One note for the whole formula, and one for each link that is to be underlined.
fn formula_notes(formula: &Formula, Checked { result, places, .. }: &Checked, document: &Document) -> Vec<Note> {
    // A line of its own would break the JSON of a notebook.
    let is_notebook = document.path.extension().is_some_and(|extension| extension == "ipynb");
    let hints = || result.hint.iter().filter(|_| !is_notebook).map(|text| hint(formula, text, document));
    let mut notes = Vec::new();
    for (link, place) in result.links.iter().zip(places) {
        let severity = match link.status {
            _ if link.status != result.status => continue,
            _ if !result.as_expected => DiagnosticSeverity::ERROR,
            FormulaStatus::Fails => DiagnosticSeverity::HINT,
            FormulaStatus::Doubtful => DiagnosticSeverity::INFORMATION,
            _ => continue,
        };
        let doubt = result.reason.as_ref().filter(|_| link.status == FormulaStatus::Doubtful);
        let message = doubt.map_or(String::new(), |why| format!("Doubtful: {why}\n")) + &verdict_in_full(&link.finding);
        let is_own = place.file == formula.place.file && !place.is_nowhere();
        let bytes = if is_own { place.range() } else { formula.place.range() };
        notes.push(Note {
            bytes,
            underline: Some((severity, message)),
            hover: None,
            fixes: repairs(link, document).chain(hints()).collect(),
        });
    }
    if !formula.is_inline || !result.links.is_empty() {
        let fixes = if notes.is_empty() { hints().collect() } else { Vec::new() };
        notes.push(Note { bytes: formula.place.range(), underline: None, hover: Some(reading(result)), fixes });
    }
    notes
}
