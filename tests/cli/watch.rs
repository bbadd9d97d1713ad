//! `lemmata verify --watch`.

use crate::support::{Project, claim};
use crate::{FALSE, REPORT_FILES, TRUE};
use serde_json::Value;
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Watcher {
    child: Child,
    /// The line with which each round ends.
    rounds: Receiver<String>,
}

impl Watcher {
    fn start(project: &Project) -> Self {
        let mut child = project.command("verify --watch").stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(child.stderr.take().unwrap()).lines().map_while(Result::ok);
        let (sender, rounds) = channel();
        std::thread::spawn(move || {
            lines.filter(|line| line.contains("Watching")).try_for_each(|line| sender.send(line))
        });
        Self { child, rounds }
    }

    /// Waits for the next round, and gives its last line and the results that it wrote.
    fn round(&self, project: &Project) -> (String, Value) {
        let line = self.rounds.recv_timeout(PATIENCE).expect("the watch ends a round");
        (line, serde_json::from_str(&project.read("reports/results.json")).unwrap())
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        drop(self.child.kill().and_then(|()| self.child.wait()));
    }
}

#[test]
fn a_saved_definition_is_checked_again_in_the_claims_that_use_it() {
    let project = Project::with(&[
        ("theorems/apart.thm", TRUE),
        ("theorems/user.thm", "use \"../shared.thm\"\nclaim user: c = 1\n"),
        ("shared.thm", "let c = 1\n"),
    ]);
    let watcher = Watcher::start(&project);
    assert_eq!(claim(&watcher.round(&project).1, "user")["verdict"], "verified");
    project.write("shared.thm", "let c = 2\n");
    let (line, results) = watcher.round(&project);
    assert_eq!(claim(&results, "user")["verdict"], "counterexampled");
    assert!(line.starts_with("1 claim had not changed"), "{line}");

    drop(watcher);
    assert_eq!(project.names_in("reports"), REPORT_FILES);
    project.run("verify --out afresh").exits(1);
    project.assert_same_files("reports", "afresh");
}

#[test]
fn a_watch_follows_a_file_that_is_added_broken_mended_and_removed() {
    let project = Project::with(&[("theorems/a.thm", TRUE)]);
    let watcher = Watcher::start(&project);
    watcher.round(&project);
    project.write("theorems/new/b.thm", "claim 1 +\n");
    assert_eq!(watcher.round(&project).1["errors"][0]["file"], "theorems/new/b.thm");
    project.write("theorems/new/b.thm", FALSE);
    let (_, results) = watcher.round(&project);
    assert!(results["errors"][0].is_null() && claim(&results, "fails")["verdict"] == "counterexampled");
    std::fs::remove_file(project.path("theorems/new/b.thm")).unwrap();
    assert!(watcher.round(&project).1["statements"][1].is_null());
}
