//! What is known of each open document, as underlines, hovers and quick fixes.

use super::document::Document;
use super::wire;
use language::results::{Finding, Problem};
use lsp_server::Notification;
use lsp_types::notification::{Notification as _, PublishDiagnostics};
use lsp_types::*;
use report::sentences::{self, abbreviated};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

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
    opened: Instant,
    /// Whether the notes have changed since the editor was told of them.
    is_revised: bool,
    /// What the editor was last told of this version, and when it may be told again.
    published: Option<(Vec<Diagnostic>, Instant)>,
}

/// The protocol sends all of a document's diagnostics each time, so the pause between two messages grows with their
/// number, and with the time that the check has taken. That bounds the traffic, however slowly findings arrive.
const PAUSE: Duration = Duration::from_millis(20);
const PAUSE_PER_DIAGNOSTIC: Duration = Duration::from_millis(10);

fn pause(diagnostics: usize, since_edit: Duration) -> Duration {
    PAUSE + (PAUSE_PER_DIAGNOSTIC * diagnostics as u32).min(since_edit / 4)
}

fn publish(uri: Url, diagnostics: Vec<Diagnostic>, version: Option<i32>) {
    let parameters = PublishDiagnosticsParams { uri, diagnostics, version };
    wire::send(Notification::new(PublishDiagnostics::METHOD.into(), parameters));
}

impl Sheet {
    fn publish_if_due(&mut self) {
        if !self.is_revised || self.published.as_ref().is_some_and(|(_, due)| Instant::now() < *due) {
            return;
        }
        let mut diagnostics: Vec<_> = self.notes.iter().filter_map(|note| note.diagnostic(&self.document)).collect();
        diagnostics.sort_by_key(|diagnostic| diagnostic.range.start);
        if self.published.as_ref().is_none_or(|(earlier, _)| *earlier != diagnostics) {
            publish(self.document.uri.clone(), diagnostics.clone(), Some(self.document.version));
        }
        let due = Instant::now() + pause(diagnostics.len(), self.opened.elapsed());
        (self.is_revised, self.published) = (false, Some((diagnostics, due)));
    }
}

/// The notes on the present version of each document. Any on an earlier one are dropped, however late they come.
#[derive(Default)]
pub(super) struct Board {
    sheets: Mutex<BTreeMap<String, Sheet>>,
    revised: Condvar,
}

impl Board {
    /// Starts the thread that tells the editor of changes. It ends with the process.
    pub(super) fn start() -> Arc<Self> {
        let board = Arc::new(Self::default());
        let shared = board.clone();
        std::thread::spawn(move || {
            loop {
                let waited = shared.revised.wait_while(shared.sheets(), |all| !all.values().any(|it| it.is_revised));
                waited.unwrap_or_else(PoisonError::into_inner).values_mut().for_each(Sheet::publish_if_due);
                std::thread::sleep(PAUSE);
            }
        });
        board
    }

    fn sheets(&self) -> MutexGuard<'_, BTreeMap<String, Sheet>> {
        self.sheets.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn open(&self, document: Arc<Document>) {
        let sheet = Sheet { document, notes: Vec::new(), opened: Instant::now(), is_revised: false, published: None };
        self.sheets().insert(sheet.document.uri.as_str().into(), sheet);
    }

    pub(super) fn close(&self, uri: Url) {
        self.sheets().remove(uri.as_str());
        publish(uri, Vec::new(), None);
    }

    /// Changes a document's notes. The editor is soon told, if that changes what is underlined.
    pub(super) fn revise(&self, document: &Arc<Document>, change: impl FnOnce(&mut Vec<Note>)) {
        let mut sheets = self.sheets();
        let current = sheets.get_mut(document.uri.as_str()).filter(|sheet| Arc::ptr_eq(&sheet.document, document));
        let Some(sheet) = current else { return };
        change(&mut sheet.notes);
        sheet.is_revised = true;
        self.revised.notify_one();
    }

    /// Adds a note with a hover, in the place of an earlier one on the same bytes.
    pub(super) fn post(&self, document: &Arc<Document>, note: Note) {
        self.revise(document, |notes| {
            notes.retain(|earlier| earlier.bytes != note.bytes || earlier.hover.is_none());
            notes.push(note);
        });
    }

    pub(super) fn hover(&self, uri: &Url, position: Position) -> Option<Hover> {
        let sheets = self.sheets();
        let Sheet { document, notes, .. } = sheets.get(uri.as_str())?;
        let offset = document.offset(position);
        let around = notes.iter().filter(|note| note.hover.is_some() && note.bytes.contains(&offset));
        let note = around.min_by_key(|note| note.bytes.len())?;
        Some(plain_hover(note.hover.clone()?, document.range(&note.bytes)))
    }

    /// Those of every note on the lines of the range, since an editor asks with the cursor anywhere on a line.
    pub(super) fn quick_fixes(&self, uri: &Url, range: lsp_types::Range) -> Vec<CodeActionOrCommand> {
        let sheets = self.sheets();
        let Some(Sheet { document, notes, .. }) = sheets.get(uri.as_str()) else { return Vec::new() };
        let (start, end) = (document.line(range.start.line as usize).start, document.line(range.end.line as usize).end);
        let (mut actions, mut offered) = (Vec::new(), BTreeSet::new());
        for note in notes.iter().filter(|note| note.bytes.start <= end && start <= note.bytes.end) {
            // The links of one formula share its hint.
            let fixes = note.fixes.iter().enumerate();
            for (rank, fix) in fixes.filter(|(_, fix)| offered.insert((&fix.title, fix.bytes.start, &fix.text))) {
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

#[cfg(test)]
mod tests {
    use super::{Duration, pause};

    #[test]
    fn findings_are_each_sent_a_few_dozen_times_however_slowly_they_come() {
        const FINDINGS: usize = 2000;
        for gap in [1, 30, 300].map(Duration::from_millis) {
            let (mut due, mut sent) = (Duration::ZERO, 0);
            for found in 1..=FINDINGS {
                let now = gap * found as u32;
                if now >= due {
                    (due, sent) = (now + pause(found, now), sent + found);
                }
            }
            assert!(sent < 40 * FINDINGS, "{gap:?}: {sent}");
        }
    }
}
