//! One page in headless Chromium, driven over the DevTools pipe.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(120);
const NAMES: [&str; 3] = ["chromium", "chromium-browser", "google-chrome"];

#[rustfmt::skip]
const FLAGS: [&str; 8] = [
    "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync", "--remote-debugging-pipe",
];

/// Chromium reads descriptor 3 and writes to 4, which a shell can give it. It will not start as root with its sandbox.
const LAUNCH: &str =
    r#"if [ "$(id -u)" = 0 ]; then set -- "$@" --no-sandbox; fi; exec "$@" 3<&0 4>&1 </dev/null >/dev/null"#;

pub(super) struct Chromium {
    process: Child,
    commands: ChildStdin,
    messages: Receiver<Value>,
    session: Option<String>,
    last_id: u64,
    /// Those since the page was last opened.
    pub(super) events: Vec<Value>,
}

fn find_program() -> Result<PathBuf, String> {
    let folders: Vec<PathBuf> = std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).collect();
    let mut candidates = NAMES.iter().flat_map(|name| folders.iter().map(move |folder| folder.join(name)));
    candidates.find(|path| path.is_file()).ok_or(format!("none of {} is on PATH", NAMES.join(", ")))
}

impl Chromium {
    pub(super) fn start(profile: &Path) -> Result<Self, String> {
        let mut process = Command::new("sh")
            .args(["-c", LAUNCH, "sh"])
            .arg(find_program()?)
            .args(FLAGS)
            .arg(format!("--user-data-dir={}", profile.display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .map_err(|error| format!("cannot start Chromium: {error}"))?;
        let (commands, output) = process.stdin.take().zip(process.stdout.take()).ok_or("Chromium has no pipes")?;
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            let frames = BufReader::new(output).split(0).map_while(Result::ok);
            frames.filter_map(|frame| serde_json::from_slice(&frame).ok()).try_for_each(|message| sender.send(message))
        });
        let mut browser = Self { process, commands, messages, session: None, last_id: 0, events: Vec::new() };
        let target = browser.call("Target.createTarget", json!({ "url": "about:blank" }))?;
        let attached =
            browser.call("Target.attachToTarget", json!({ "targetId": target["targetId"], "flatten": true }))?;
        browser.session = attached["sessionId"].as_str().map(String::from);
        for domain in ["Page", "Runtime", "Log", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}))?;
        }
        Ok(browser)
    }

    /// The first message that is wanted. Those before it are kept as events.
    fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Result<Value, String> {
        loop {
            let message =
                self.messages.recv_timeout(PATIENCE).map_err(|error| format!("Chromium does not answer: {error}"))?;
            if is_wanted(&message) {
                return Ok(message);
            }
            self.events.push(message);
        }
    }

    pub(super) fn call(&mut self, method: &str, parameters: Value) -> Result<Value, String> {
        self.last_id += 1;
        let id = self.last_id;
        let mut command = json!({ "id": id, "method": method, "params": parameters });
        if let Some(session) = &self.session {
            command["sessionId"] = json!(session);
        }
        write!(self.commands, "{command}\0").map_err(|error| format!("cannot reach Chromium: {error}"))?;
        let mut answer = self.wait_for(|message| message["id"] == id)?;
        if answer["error"].is_null() {
            Ok(answer["result"].take())
        } else {
            Err(format!("{method}: {}", answer["error"]))
        }
    }

    pub(super) fn open(&mut self, file: &Path, width: u32) -> Result<(), String> {
        let file = file.canonicalize().map_err(|error| format!("cannot find {}: {error}", file.display()))?;
        let path = file.to_string_lossy().replace('%', "%25").replace('#', "%23").replace('?', "%3F");
        let metrics = json!({ "width": width, "height": 800, "deviceScaleFactor": 1, "mobile": false });
        self.call("Emulation.setDeviceMetricsOverride", metrics)?;
        // By way of an empty page, since going to the same file again would keep its state.
        for url in ["about:blank".into(), format!("file://{path}")] {
            self.load("Page.navigate", json!({ "url": url }))?;
        }
        Ok(())
    }

    pub(super) fn reload(&mut self) -> Result<(), String> {
        self.load("Page.reload", json!({}))
    }

    fn load(&mut self, method: &str, parameters: Value) -> Result<(), String> {
        self.events.clear();
        self.call(method, parameters)?;
        let is_loaded = |message: &Value| message["method"] == "Page.loadEventFired";
        if self.events.iter().any(is_loaded) { Ok(()) } else { self.wait_for(is_loaded).map(drop) }
    }

    pub(super) fn evaluate(&mut self, expression: &str) -> Result<Value, String> {
        let mut answer = self.call(
            "Runtime.evaluate",
            json!({ "expression": expression, "returnByValue": true, "awaitPromise": true }),
        )?;
        match answer["exceptionDetails"]["exception"]["description"].as_str() {
            Some(description) => Err(description.lines().next().unwrap_or_default().into()),
            None => Ok(answer["result"]["value"].take()),
        }
    }

    /// Presses and releases a key, by its name and its Windows key code.
    pub(super) fn press(&mut self, key: &str, code: u32) -> Result<(), String> {
        for kind in ["keyDown", "keyUp"] {
            self.call("Input.dispatchKeyEvent", json!({ "type": kind, "key": key, "windowsVirtualKeyCode": code }))?;
        }
        Ok(())
    }
}

impl Drop for Chromium {
    fn drop(&mut self) {
        self.session = None;
        if self.call("Browser.close", json!({})).is_err() {
            // It may have ended already, and then there is nothing to do.
            self.process.kill().ok();
        }
        self.process.wait().ok();
    }
}
