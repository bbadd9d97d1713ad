//! The protocol's messages on standard input and output. A message that cannot be read is answered, and passed over.

use lsp_server::{ErrorCode, Message};
use serde_json::json;
use std::io::{ErrorKind, Write};

/// Any thread may send. If the editor has gone away, `receive` finds that out.
pub(super) fn send(message: impl Into<Message>) {
    drop(message.into().write(&mut std::io::stdout().lock()));
}

/// `None` once the editor has closed the connection.
pub(super) fn receive() -> Option<Message> {
    loop {
        match Message::read(&mut std::io::stdin().lock()) {
            Err(error) if error.kind() == ErrorKind::InvalidData => refuse(&error),
            read => return read.ok().flatten(),
        }
    }
}

/// The reply has `null` for an id, which the library's `Response` cannot hold.
fn refuse(error: &std::io::Error) {
    let cause: String = error.to_string().chars().take(200).collect();
    let error = json!({ "code": ErrorCode::ParseError as i32, "message": cause });
    let reply = json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
    let mut output = std::io::stdout().lock();
    drop(write!(output, "Content-Length: {}\r\n\r\n{reply}", reply.len()).and_then(|()| output.flush()));
}
