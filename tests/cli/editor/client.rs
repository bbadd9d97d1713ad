//! As much of an editor as it takes to speak to `lemmata lsp`.

use crate::support::{Project, list, text};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

/// Only so that a server that never answers fails the test, and does not hang it.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    pub project: Project,
    server: Child,
    received: Receiver<Value>,
    /// Diagnostics that came while an answer was awaited.
    unread: Vec<Value>,
    version: i32,
}

/// The library's reader refuses a response whose id is `null`.
fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let header: Vec<String> = output.by_ref().lines().map_while(Result::ok).take(2).collect();
    let length = header.first()?.strip_prefix("Content-Length: ")?.parse().ok()?;
    serde_json::from_reader(output.take(length)).ok()
}

impl Editor {
    pub fn start(project: Project) -> Self {
        let mut server = project.command("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, received)) = (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|message| sender.send(message).ok())
        });
        let mut editor = Self { project, server, received, unread: Vec::new(), version: 0 };
        assert_eq!(editor.ask("initialize", json!({"capabilities": {}}))["capabilities"]["hoverProvider"], true);
        editor.tell("initialized", json!({}));
        editor
    }

    pub fn uri(&self, file: &str) -> String {
        let path =
            self.project.path(file).to_string_lossy().replace('\\', "/").replace(' ', "%20").replace('é', "%C3%A9");
        format!("file:///{}", path.trim_start_matches('/'))
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    pub fn tell(&mut self, method: &str, parameters: Value) {
        self.send(Notification::new(method.into(), parameters));
    }

    /// The whole response.
    pub fn request(&mut self, method: &str, parameters: Value) -> Value {
        self.send(Request::new(1.into(), method.into(), parameters));
        self.response()
    }

    pub fn send_text(&mut self, text: &str) {
        write!(self.server.stdin.as_mut().unwrap(), "Content-Length: {}\r\n\r\n{text}", text.len()).unwrap();
    }

    pub fn response(&mut self) -> Value {
        loop {
            match self.received.recv_timeout(PATIENCE).unwrap() {
                notification if notification.get("id").is_none() => self.unread.push(notification["params"].clone()),
                response => return response,
            }
        }
    }

    pub fn ask(&mut self, method: &str, parameters: Value) -> Value {
        let response = self.request(method, parameters);
        assert_eq!(response["error"], Value::Null);
        response["result"].clone()
    }

    pub fn ask_at(&mut self, method: &str, file: &str, (line, character): (u32, u32)) -> Value {
        let at = json!({"textDocument": {"uri": self.uri(file)}, "position": {"line": line, "character": character}});
        self.ask(&format!("textDocument/{method}"), at)
    }

    pub fn open(&mut self, file: &str, text: &str) {
        self.open_as("", file, text);
    }

    pub fn open_as(&mut self, language: &str, file: &str, text: &str) {
        self.version += 1;
        let document = json!({"uri": self.uri(file), "languageId": language, "version": self.version, "text": text});
        self.tell("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn type_in(&mut self, file: &str, text: &str) {
        self.version += 1;
        self.unread.clear();
        let document = json!({"uri": self.uri(file), "version": self.version});
        self.tell("textDocument/didChange", json!({"textDocument": document, "contentChanges": [{"text": text}]}));
    }

    /// The next diagnostics of the file that are as wanted.
    pub fn underlined(&mut self, file: &str, is_wanted: impl Fn(&[Value]) -> bool) -> Vec<Value> {
        loop {
            let published = match self.unread.is_empty().then(|| self.received.recv_timeout(PATIENCE).unwrap()) {
                None => self.unread.remove(0),
                Some(notification) if notification.get("id").is_none() => notification["params"].clone(),
                Some(other) => panic!("nothing asked for {other:?}"),
            };
            if published["uri"] == self.uri(file) && is_wanted(list(&published["diagnostics"])) {
                return list(&published["diagnostics"]).to_vec();
            }
        }
    }

    /// Asks again until the answer is as wanted, since advice comes later than the verdict.
    pub fn eventually(&mut self, mut ask: impl FnMut(&mut Self) -> Option<Value>) -> Value {
        let pause = Duration::from_millis(20);
        let mut answers = (0..PATIENCE.as_millis() / pause.as_millis()).map(|_| {
            std::thread::sleep(pause);
            ask(self)
        });
        answers.find_map(|answer| answer).expect("the answer never came")
    }

    /// The file that the quick fix with these words in its title edits, and the edit.
    pub fn quick_fix(&mut self, file: &str, range: &Value, words: &str) -> (String, Value) {
        let asked = json!({"textDocument": {"uri": self.uri(file)}, "range": range, "context": {"diagnostics": []}});
        let action = self.eventually(|editor| {
            let actions = editor.ask("textDocument/codeAction", asked.clone());
            list(&actions).iter().find(|action| text(&action["title"]).contains(words)).cloned()
        });
        let (uri, edits) = action["edit"]["changes"].as_object().unwrap().iter().next().unwrap();
        (uri.clone(), edits[0].clone())
    }

    pub fn leave(mut self, shuts_down: bool) -> Option<i32> {
        if shuts_down {
            self.ask("shutdown", Value::Null);
        }
        self.tell("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        drop(self.server.kill().and_then(|()| self.server.wait()));
    }
}

/// The byte of a position, as an editor finds it.
fn offset(document: &str, position: &Value) -> usize {
    let [line, units] = ["line", "character"].map(|field| position[field].as_u64().unwrap() as usize);
    let start: usize = document.split_inclusive('\n').take(line).map(str::len).sum();
    start + String::from_utf16(&document[start..].encode_utf16().take(units).collect::<Vec<_>>()).unwrap().len()
}

pub fn covered<'a>(document: &'a str, range: &Value) -> &'a str {
    &document[offset(document, &range["start"])..offset(document, &range["end"])]
}

pub fn edited(document: &str, edit: &Value) -> String {
    let [start, end] = ["start", "end"].map(|side| offset(document, &edit["range"][side]));
    [&document[..start], text(&edit["newText"]), &document[end..]].concat()
}
