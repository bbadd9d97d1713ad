//! Checks the open documents in the background, and drops that work whenever one of them changes.

use super::document::{Document, Language, Workspace};
use super::manuscripts::Manuscripts;
use super::notes::{Board, Note};
use super::specs::CheckedSpecs;
use crate::run::Threads;
use algebra::{Canceller, Deadline};
use engine::search::Settings;
use language::results::Problem;
use lsp_types::DiagnosticSeverity;
use std::sync::{Arc, mpsc};
use std::thread::JoinHandle;

pub(super) struct Checker {
    orders: mpsc::Sender<(Workspace, Deadline)>,
    canceller: Canceller,
    thread: JoinHandle<()>,
}

/// One document's turn to be checked.
pub(super) struct Turn<'a> {
    pub(super) document: &'a Arc<Document>,
    pub(super) workspace: &'a Workspace,
    pub(super) settings: Settings,
    pub(super) board: &'a Board,
}

impl Checker {
    pub(super) fn start(board: Arc<Board>) -> Result<Self, Problem> {
        let (threads, (orders, received)) = (Threads::start(None)?, mpsc::channel::<(Workspace, Deadline)>());
        let thread = std::thread::spawn(move || {
            let (mut specs, mut manuscripts) = (CheckedSpecs::default(), Manuscripts::default());
            for (workspace, deadline) in received {
                let settings = Settings::new(Settings::DEFAULT_SEED, 1, None).until(deadline);
                for document in workspace.documents().iter().take_while(|_| !deadline.is_cancelled()) {
                    let turn = Turn { document, workspace: &workspace, settings, board: &board };
                    let checked = threads.run(|| match document.language {
                        Language::Spec => specs.check(&turn),
                        Language::Manuscript | Language::Markdown => manuscripts.check(&turn),
                        Language::Package => {}
                    });
                    if let Err(fault) = checked {
                        let note = Note::of_problem(&fault, DiagnosticSeverity::ERROR, document, "");
                        board.revise(document, |notes| notes.push(note));
                    }
                }
            }
        });
        Ok(Self { orders, canceller: Canceller::default(), thread })
    }

    pub(super) fn check(&self, workspace: Workspace) {
        self.canceller.cancel();
        drop(self.orders.send((workspace, self.canceller.deadline())));
    }

    pub(super) fn stop(self) {
        self.canceller.cancel();
        drop(self.orders);
        drop(self.thread.join());
    }
}
