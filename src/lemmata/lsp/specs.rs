//! Checks an open spec, and makes notes of its errors and verdicts.

use super::checker::Turn;
use super::document::{Document, Language, uri_of};
use super::notes::{Fix, Note, verdict_in_full};
use super::token_edit::in_place;
use crate::run::{Job, Progress, Specs};
use language::results::{Finding, Problem, Repair};
use language::source::{Snapshot, shown};
use language::spec::{Claim, Unit};
use language::syntax::ast::Verdict;
use language::syntax::{Class, pieces};
use lsp_types::DiagnosticSeverity;
use report::sentences;
use std::path::Path;
use std::sync::Arc;

/// The documents whose check ran to its end, each with the texts that it read.
#[derive(Default)]
pub(super) struct CheckedSpecs(Vec<(Arc<Document>, Snapshot)>);

impl CheckedSpecs {
    pub(super) fn check(&mut self, turn: &Turn) {
        let Turn { document, workspace, settings, board } = *turn;
        let specs = Specs::of_file(workspace.files(document), &document.path);
        let (library, own_name) = (&specs.library, shown(&document.path));
        let is_open = |checked: &Arc<Document>| workspace.documents().iter().any(|open| Arc::ptr_eq(open, checked));
        self.0.retain(|(checked, read)| {
            is_open(checked) && (!Arc::ptr_eq(checked, document) || read == library.files.snapshot())
        });
        let Some(module) = specs.modules().first() else { return };
        if self.0.iter().any(|(checked, _)| Arc::ptr_eq(checked, document)) {
            return;
        }
        let note = |problem: &Problem, is_error: bool| {
            let severity = if is_error { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
            Note::of_problem(problem, severity, document, &own_name)
        };
        let diagnostics = Unit::new(library, *module).diagnostics;
        let faults = diagnostics.iter().map(|each| note(&Problem::new(each, &library.sources), each.is_error()));
        board.revise(document, |notes| *notes = faults.collect());
        // Verdicts come sooner without the advice and the proofs, which follow in a second pass.
        for quick in [true, false] {
            let results = Job { quick, ..Job::new(&specs, settings) }.run(&Findings { turn, specs: &specs }).results;
            if settings.is_cancelled() {
                return;
            }
            // A file of definitions has no claim to check, which is an error only in a whole run.
            let errors = results.errors.iter().filter(|error| error.file.is_some()).map(|error| note(error, true));
            board.revise(document, |notes| {
                notes.retain(|note| note.hover.is_some());
                notes.extend(errors.chain(results.warnings.iter().map(|warning| note(warning, false))));
            });
        }
        self.0.push((document.clone(), library.files.snapshot().clone()));
    }
}

struct Findings<'a> {
    turn: &'a Turn<'a>,
    specs: &'a Specs,
}

impl Progress for Findings<'_> {
    fn found(&self, claim: &Claim, finding: &Finding) {
        let severity = match finding.verdict {
            Verdict::Verified if finding.as_expected => None,
            _ if finding.as_expected => Some(DiagnosticSeverity::HINT),
            Verdict::Counterexampled | Verdict::Undefined => Some(DiagnosticSeverity::ERROR),
            Verdict::Verified | Verdict::Inconclusive => Some(DiagnosticSeverity::WARNING),
        };
        let mut message = verdict_in_full(finding);
        if !finding.as_expected && claim.expected != Verdict::Verified {
            message += &format!("\nIt is expected to be {}.", claim.expected.name());
        }
        let evidence = [Some(message.clone()), Some(sentences::what_was_tried(finding)), sentences::strength(finding)];
        let repairs = finding.edits.iter().filter_map(|repair| self.repair(claim, repair));
        let hypotheses = finding.hypotheses.iter().map(|condition| self.hypothesis(claim, condition));
        let note = Note {
            bytes: claim.span.range(),
            underline: severity.map(|severity| (severity, message)),
            hover: Some(evidence.into_iter().flatten().collect::<Vec<_>>().join("\n")),
            fixes: repairs.chain(hypotheses).collect(),
        };
        self.turn.board.post(self.turn.document, note);
    }
}

impl Findings<'_> {
    fn repair(&self, claim: &Claim, repair: &Repair) -> Option<Fix> {
        let own = self.turn.document;
        let elsewhere = if repair.file == shown(&own.path) { None } else { Some(self.other_file(&repair.file)?) };
        let edited = elsewhere.as_ref().unwrap_or(own);
        let region = match repair.definition {
            Some(_) => edited.line(repair.line - 1),
            None => claim.proposition.outer.start as usize..claim.span.end as usize,
        };
        let (bytes, text) = in_place(edited.text(), region, &repair.original, &repair.text)?;
        let clauses = if repair.definition.is_some() { "" } else { &claim.text[claim.proposition_length..] };
        let shown = repair.text.strip_suffix(clauses).unwrap_or(&repair.text).trim();
        Some(Fix { title: format!("Repair: {}", sentences::abbreviated(shown)), elsewhere, bytes, text })
    }

    fn other_file(&self, name: &str) -> Option<Arc<Document>> {
        let open = self.turn.workspace.documents().iter().find(|document| shown(&document.path) == name);
        let text = self.specs.library.files.snapshot().text(name)?;
        open.cloned().or_else(|| Some(Arc::new(Document::new(uri_of(Path::new(name))?, 0, text, Language::Spec))))
    }

    /// The clause goes on a line of its own below the claim, indented as the claim's other clauses are.
    fn hypothesis(&self, claim: &Claim, condition: &str) -> Fix {
        let written = &self.turn.document.text()[claim.span.range()];
        let keywords = pieces(written).into_iter().filter(|piece| piece.1 == Class::Keyword);
        let mut indents = keywords.filter_map(|(bytes, _)| Some(written[..bytes.start].rsplit_once('\n')?.1));
        let indent = indents.rfind(|before| before.trim().is_empty()).unwrap_or("  ");
        let end = claim.span.end as usize;
        let (title, text) = (format!("Add `needs {condition}`"), format!("\n{indent}needs {condition}"));
        Fix { title, elsewhere: None, bytes: end..end, text }
    }
}
