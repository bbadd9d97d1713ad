//! `lemmata lsp`: a language server for specs and manuscripts. It answers requests on one thread, and checks on others.

mod checker;
mod document;
mod manuscripts;
mod names;
mod notes;
mod specs;
mod token_edit;

use crate::run::Threads;
use checker::Checker;
use document::{Document, Workspace};
use language::results::Problem;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidChangeWatchedFiles, DidCloseTextDocument, DidOpenTextDocument, DidSaveTextDocument, Exit,
    Notification as NotificationKind,
};
use lsp_types::request::{
    CodeActionRequest, Completion, GotoDefinition, HoverRequest, Request as RequestKind, SemanticTokensFullRequest,
};
use lsp_types::*;
use notes::Board;
use std::sync::Arc;

fn capabilities() -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::FULL),
        save: Some(true.into()),
        ..Default::default()
    };
    let full = Some(SemanticTokensFullOptions::Bool(true));
    ServerCapabilities {
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        code_action_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions::default()),
        definition_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(
            SemanticTokensOptions { legend: names::legend(), full, ..Default::default() }.into(),
        ),
        ..Default::default()
    }
}

/// Serves one editor on standard input and output. Says whether the editor asked it to shut down before it left.
pub(crate) fn serve() -> Result<bool, Problem> {
    let broken = |error: &dyn std::error::Error| Problem::of_call(format!("the editor's connection failed: {error}"));
    let (connection, io_threads) = Connection::stdio();
    let capabilities = serde_json::to_value(capabilities()).map_err(|error| broken(&error))?;
    let workspace = Workspace::new(&connection.initialize(capabilities).map_err(|error| broken(&error))?);
    let sender = connection.sender.clone();
    let board = Arc::new(Board::new(move |notification| drop(sender.send(notification.into()))));
    let checker = Checker::start(board.clone())?;
    let mut server = Server { workspace, board, checker, reader: Threads::start(Some(1))? };
    let mut was_shut_down = false;
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request).map_err(|error| broken(&error))? => {
                was_shut_down = true;
                break;
            }
            Message::Request(request) => drop(connection.sender.send(server.answer(request).into())),
            Message::Notification(notification) if notification.method == Exit::METHOD => break,
            Message::Notification(notification) => server.take_note(&notification),
            Message::Response(_) => {}
        }
    }
    server.stop();
    drop(connection);
    io_threads.join().map_err(|error| broken(&error))?;
    Ok(was_shut_down)
}

struct Server {
    workspace: Workspace,
    board: Arc<Board>,
    checker: Checker,
    /// Reads specs for requests, which must not wait for a check.
    reader: Threads,
}

fn parameters<N: NotificationKind>(notification: &Notification) -> Option<N::Params> {
    (notification.method == N::METHOD).then(|| serde_json::from_value(notification.params.clone()).ok())?
}

impl Server {
    fn stop(self) {
        self.checker.stop();
    }

    fn take_note(&mut self, notification: &Notification) {
        if let Some(opened) = parameters::<DidOpenTextDocument>(notification) {
            let TextDocumentItem { uri, language_id, version, text } = opened.text_document;
            let is_manuscript = matches!(&*language_id, "latex" | "tex" | "plaintex");
            self.update(Document::new(uri, version, &text, is_manuscript));
        } else if let Some(mut changed) = parameters::<DidChangeTextDocument>(notification) {
            let VersionedTextDocumentIdentifier { uri, version } = changed.text_document;
            let (Some(open), Some(change)) = (self.workspace.get(&uri), changed.content_changes.pop()) else { return };
            self.update(Document::new(uri, version, &change.text, open.is_manuscript));
        } else if let Some(closed) = parameters::<DidCloseTextDocument>(notification) {
            self.workspace.close(&closed.text_document.uri);
            self.board.close(closed.text_document.uri);
        } else if ![DidSaveTextDocument::METHOD, DidChangeWatchedFiles::METHOD].contains(&&*notification.method) {
            return;
        }
        self.checker.check(self.workspace.clone());
    }

    fn update(&mut self, document: Document) {
        let document = Arc::new(document);
        self.board.open(document.clone());
        self.workspace.put(document);
    }

    fn answer(&self, request: Request) -> Response {
        let (workspace, board) = (&self.workspace, &self.board);
        let spec_at = |at: &TextDocumentPositionParams| {
            let document = workspace.get(&at.text_document.uri).filter(|document| !document.is_manuscript)?;
            Some(names::Cursor::new(workspace, document, at.position))
        };
        match &*request.method {
            HoverRequest::METHOD => self.respond::<HoverRequest>(request, |asked| {
                let at = &asked.text_document_position_params;
                spec_at(at)
                    .and_then(|cursor| cursor.hover())
                    .or_else(|| board.hover(&at.text_document.uri, at.position))
            }),
            CodeActionRequest::METHOD => self.respond::<CodeActionRequest>(request, |asked| {
                Some(board.quick_fixes(&asked.text_document.uri, asked.range))
            }),
            Completion::METHOD => self.respond::<Completion>(request, |asked| {
                Some(spec_at(&asked.text_document_position)?.completions().into())
            }),
            GotoDefinition::METHOD => self.respond::<GotoDefinition>(request, |asked| {
                Some(spec_at(&asked.text_document_position_params)?.definition()?.into())
            }),
            SemanticTokensFullRequest::METHOD => self.respond::<SemanticTokensFullRequest>(request, |asked| {
                let document = workspace.get(&asked.text_document.uri).filter(|document| !document.is_manuscript)?;
                Some(names::highlights(workspace, document).into())
            }),
            method => {
                let message = format!("Lemmata does not answer `{method}`");
                Response::new_err(request.id, ErrorCode::MethodNotFound as i32, message)
            }
        }
    }

    fn respond<R: RequestKind>(
        &self,
        request: Request,
        answer: impl FnOnce(R::Params) -> R::Result + Send,
    ) -> Response {
        let Request { id, params, .. } = request;
        match serde_json::from_value(params).map(|asked| self.reader.run(|| answer(asked))) {
            Ok(Ok(result)) => Response::new_ok(id, result),
            Ok(Err(problem)) => Response::new_err(id, ErrorCode::InternalError as i32, problem.message),
            Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
        }
    }
}
