//! What is known of each open document, as underlines, hovers and quick fixes.

use super::document::Document;
use language::results::{Finding, Problem};
use lsp_server::Notification;
use lsp_types::notification::{Notification as _, PublishDiagnostics};
use lsp_types::*;
use report::sentences::{self, abbreviated};
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// What there is to say of some bytes of a document. All its texts are plain, and never Markdown.
#[derive(Clone)]
pub(super) struct Note {
    pub(super) bytes: Range<usize>,
    /// `None` where nothing is amiss.
    pub(super) underline: Option<(DiagnosticSeverity, String)>,
    pub(super) hover: Option<String>,
    /// The best first.
    pub(super) fixes: Vec<Fix>,
}

#[derive(Clone)]
pub(super) struct Fix {
    pub(super) title: String,
    /// The file that it edits, where that is not the note's own.
    pub(super) elsewhere: Option<Arc<Document>>,
    pub(super) bytes: Range<usize>,
    pub(super) text: String,
}

impl Note {
    /// `own_name` is the document's name in the run. A problem in another file stands on the first line.
    pub(super) fn of_problem(
        problem: &Problem,
        severity: DiagnosticSeverity,
        document: &Document,
        own_name: &str,
    ) -> Self {
        let (bytes, message) = match (problem.line, problem.file.as_deref()) {
            (Some(line), Some(file)) if file == own_name => {
                let line = document.line(line.saturating_sub(1));
                let column =
                    document.text()[line.clone()].char_indices().nth(problem.column.unwrap_or(1).saturating_sub(1));
                let start = column.map_or(line.end, |(at, _)| line.start + at);
                let end = problem.excerpt.as_ref().map_or(line.end, |excerpt| start + excerpt.end - excerpt.start);
                (start..end, problem.message.clone())
            }
            (_, Some(_)) => (document.line(0), format!("{}: {}", problem.place(), problem.message)),
            (_, None) => (document.line(0), problem.message.clone()),
        };
        Self { bytes, underline: Some((severity, message)), hover: None, fixes: Vec::new() }
    }

    fn diagnostic(&self, document: &Document) -> Option<Diagnostic> {
        let (severity, message) = self.underline.clone()?;
        let (range, source) = (document.range(&self.bytes), Some("lemmata".into()));
        Some(Diagnostic { range, severity: Some(severity), source, message, ..Diagnostic::default() })
    }
}

/// A verdict with its case and both sides there.
pub(super) fn verdict_in_full(finding: &Finding) -> String {
    let mut verdict = finding.verdict.name().to_owned();
    verdict[..1].make_ascii_uppercase();
    let case = finding.witness.as_ref().or(finding.undecided_at.as_ref()).filter(|case| !case.is_empty());
    let mut lines = vec![case.map_or(verdict.clone(), |case| format!("{verdict} at {}", sentences::case(case)))];
    if let Some(sides) = &finding.sides {
        lines.push(format!("left {}, right {}", abbreviated(&sides.left), abbreviated(&sides.right)));
    }
    lines.extend(finding.reason.iter().chain(&finding.advice).map(|text| abbreviated(text)));
    lines.join("\n")
}

pub(super) fn plain_hover(text: String, range: lsp_types::Range) -> Hover {
    Hover {
        contents: HoverContents::Markup(MarkupContent { kind: MarkupKind::PlainText, value: text }),
        range: Some(range),
    }
}

struct Sheet {
    document: Arc<Document>,
    notes: Vec<Note>,
    /// What the editor was last told of this version.
    published: Option<Vec<Diagnostic>>,
}

/// The notes on the present version of each document. Any on an earlier one are dropped, however late they come.
pub(super) struct Board {
    sheets: Mutex<BTreeMap<String, Sheet>>,
    send: Box<dyn Fn(Notification) + Send + Sync>,
}

impl Board {
    pub(super) fn new(send: impl Fn(Notification) + Send + Sync + 'static) -> Self {
        Self { sheets: Mutex::default(), send: Box::new(send) }
    }

    fn sheets(&self) -> MutexGuard<'_, BTreeMap<String, Sheet>> {
        self.sheets.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn publish(&self, uri: Uri, diagnostics: Vec<Diagnostic>, version: Option<i32>) {
        let parameters = PublishDiagnosticsParams { uri, diagnostics, version };
        (self.send)(Notification::new(PublishDiagnostics::METHOD.into(), parameters));
    }

    pub(super) fn open(&self, document: Arc<Document>) {
        self.sheets().insert(document.uri.as_str().into(), Sheet { document, notes: Vec::new(), published: None });
    }

    pub(super) fn close(&self, uri: Uri) {
        self.sheets().remove(uri.as_str());
        self.publish(uri, Vec::new(), None);
    }

    /// Changes a document's notes, and tells the editor if that changes what is underlined.
    pub(super) fn revise(&self, document: &Arc<Document>, change: impl FnOnce(&mut Vec<Note>)) {
        let mut sheets = self.sheets();
        let current = sheets.get_mut(document.uri.as_str()).filter(|sheet| Arc::ptr_eq(&sheet.document, document));
        let Some(sheet) = current else { return };
        change(&mut sheet.notes);
        let mut diagnostics: Vec<Diagnostic> =
            sheet.notes.iter().filter_map(|note| note.diagnostic(document)).collect();
        diagnostics.sort_by_key(|diagnostic| diagnostic.range.start);
        if sheet.published.as_ref() != Some(&diagnostics) {
            sheet.published = Some(diagnostics.clone());
            self.publish(document.uri.clone(), diagnostics, Some(document.version));
        }
    }

    /// Adds a note with a hover, in the place of an earlier one on the same bytes.
    pub(super) fn post(&self, document: &Arc<Document>, note: Note) {
        self.revise(document, |notes| {
            notes.retain(|earlier| earlier.bytes != note.bytes || earlier.hover.is_none());
            notes.push(note);
        });
    }

    pub(super) fn hover(&self, uri: &Uri, position: Position) -> Option<Hover> {
        let sheets = self.sheets();
        let Sheet { document, notes, .. } = sheets.get(uri.as_str())?;
        let offset = document.offset(position);
        let around = notes.iter().filter(|note| note.hover.is_some() && note.bytes.contains(&offset));
        let note = around.min_by_key(|note| note.bytes.len())?;
        Some(plain_hover(note.hover.clone()?, document.range(&note.bytes)))
    }

    /// Those of every note on the lines of the range, since an editor asks with the cursor anywhere on a line.
    pub(super) fn quick_fixes(&self, uri: &Uri, range: lsp_types::Range) -> Vec<CodeActionOrCommand> {
        let sheets = self.sheets();
        let Some(Sheet { document, notes, .. }) = sheets.get(uri.as_str()) else { return Vec::new() };
        let (start, end) = (document.line(range.start.line as usize).start, document.line(range.end.line as usize).end);
        let mut actions = Vec::new();
        for note in notes.iter().filter(|note| note.bytes.start <= end && start <= note.bytes.end) {
            for (rank, fix) in note.fixes.iter().enumerate() {
                let edited = fix.elsewhere.as_ref().unwrap_or(document);
                let edit = TextEdit::new(edited.range(&fix.bytes), edited.with_own_line_ends(&fix.text));
                let action = CodeAction {
                    title: fix.title.clone(),
                    kind: Some(CodeActionKind::QUICKFIX),
                    diagnostics: note.diagnostic(document).map(|diagnostic| vec![diagnostic]),
                    edit: Some(WorkspaceEdit::new([(edited.uri.clone(), vec![edit])].into())),
                    is_preferred: Some(rank == 0),
                    ..CodeAction::default()
                };
                actions.push(action.into());
            }
        }
        actions
    }
}
