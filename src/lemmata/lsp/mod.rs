//! `lemmata lsp`: a language server for specs and manuscripts. It answers requests on one thread, and checks on others.

mod checker;
mod document;
mod manuscripts;
mod names;
mod notes;
mod specs;
mod token_edit;
mod wire;

use crate::run::Threads;
use checker::Checker;
use document::{Document, Language, Workspace};
use language::results::Problem;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidChangeWatchedFiles, DidCloseTextDocument, DidOpenTextDocument, DidSaveTextDocument, Exit,
    Notification as NotificationKind,
};
use lsp_types::request::{
    CodeActionRequest, Completion, GotoDefinition, HoverRequest, Initialize, Request as RequestKind,
    SemanticTokensFullRequest, Shutdown,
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
    let (mut server, mut was_shut_down) = (None::<Server>, false);
    let refusal = |id, code: ErrorCode, why: &str| Response::new_err(id, code as i32, why.into());
    while let Some(message) = wire::receive() {
        match message {
            Message::Request(request) => wire::send(match (&*request.method, &server) {
                _ if was_shut_down => refusal(request.id, ErrorCode::InvalidRequest, "the server has been shut down"),
                (Initialize::METHOD, None) => {
                    server = Some(Server::start(Workspace::new(&request.params))?);
                    Response::new_ok(
                        request.id,
                        InitializeResult { capabilities: capabilities(), ..Default::default() },
                    )
                }
                (_, None) => refusal(request.id, ErrorCode::ServerNotInitialized, "`initialize` must come first"),
                (Shutdown::METHOD, Some(_)) => {
                    server.take().into_iter().for_each(Server::stop);
                    was_shut_down = true;
                    Response::new_ok(request.id, ())
                }
                (_, Some(server)) => server.answer(request),
            }),
            Message::Notification(notification) if notification.method == Exit::METHOD => break,
            Message::Notification(notification) => server.iter_mut().for_each(|it| it.take_note(&notification)),
            Message::Response(_) => {}
        }
    }
    server.into_iter().for_each(Server::stop);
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
    fn start(workspace: Workspace) -> Result<Self, Problem> {
        let board = Board::start();
        Ok(Self { workspace, checker: Checker::start(board.clone())?, board, reader: Threads::start(Some(1))? })
    }

    fn stop(self) {
        self.checker.stop();
    }

    fn take_note(&mut self, notification: &Notification) {
        if let Some(opened) = parameters::<DidOpenTextDocument>(notification) {
            let TextDocumentItem { uri, language_id, version, text } = opened.text_document;
            let language = Language::of(&uri, &language_id);
            self.update(Document::new(uri, version, &text, language));
        } else if let Some(mut changed) = parameters::<DidChangeTextDocument>(notification) {
            let VersionedTextDocumentIdentifier { uri, version } = changed.text_document;
            let Some(change) = changed.content_changes.pop() else { return };
            // The message that opened it may have been unreadable.
            let language = self.workspace.get(&uri).map_or_else(|| Language::of(&uri, ""), |open| open.language);
            self.update(Document::new(uri, version, &change.text, language));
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
            let document =
                workspace.get(&at.text_document.uri).filter(|document| document.language == Language::Spec)?;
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
                let wants_fixes = asked.context.only.is_none_or(|only| only.contains(&CodeActionKind::QUICKFIX));
                Some(if wants_fixes { board.quick_fixes(&asked.text_document.uri, asked.range) } else { Vec::new() })
            }),
            Completion::METHOD => self.respond::<Completion>(request, |asked| {
                Some(spec_at(&asked.text_document_position)?.completions().into())
            }),
            GotoDefinition::METHOD => self.respond::<GotoDefinition>(request, |asked| {
                Some(spec_at(&asked.text_document_position_params)?.definition()?.into())
            }),
            SemanticTokensFullRequest::METHOD => self.respond::<SemanticTokensFullRequest>(request, |asked| {
                let document =
                    workspace.get(&asked.text_document.uri).filter(|document| document.language == Language::Spec)?;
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
