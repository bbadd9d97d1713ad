//! `lemmata report` on the results of a whole run.

use crate::support::{Project, list, repository};
use crate::{REPORT_FILES, paper};
use serde_json::{Value, json};

/// Written by release 0.1.0. Every later release must open it, so it is never written again.
const FORMAT_1: &str = include_str!("format-1.json");

/// A later release may add fields, but may not drop or change one.
#[track_caller]
fn assert_keeps(old: &Value, new: &Value, place: &str) {
    match old {
        Value::Object(fields) => {
            for (name, field) in fields {
                let kept = new.get(name).unwrap_or_else(|| panic!("{place}/{name} is lost"));
                assert_keeps(field, kept, &format!("{place}/{name}"));
            }
        }
        Value::Array(elements) => {
            assert_eq!(elements.len(), list(new).len(), "{place}");
            for (at, element) in elements.iter().enumerate() {
                assert_keeps(element, &new[at], &format!("{place}/{at}"));
            }
        }
        _ => assert_eq!(old, new, "{place}"),
    }
}

#[test]
fn results_of_format_1_open_whole_and_render() {
    let project = Project::with(&[("old.json", FORMAT_1)]);
    // The run that they are from had a broken file.
    let read = project.run("report old.json --format json").exits(2).json();
    assert_keeps(&serde_json::from_str(FORMAT_1).unwrap(), &read, "");
    assert_eq!(project.names_in("reports"), REPORT_FILES);
    for document in ["reports/index.html", "reports/README.md"].map(|path| project.read(path)) {
        for text in ["Notes on sums", "Sums of cubes", "cubes is a square", "where it means", "broken.thm"] {
            assert!(document.contains(text), "`{text}` is not in the report");
        }
    }
    project.run("report old.json").prints("n = 1").prints("(2n + 1)");
}

#[test]
fn stored_results_give_the_report_of_their_run() {
    let project = paper();
    let run = project.run("verify").exits(0);
    std::fs::remove_dir_all(project.path("theorems")).unwrap();
    assert_eq!(project.run("report reports/results.json --out again").exits(0).stdout, run.stdout);
    project.assert_same_files("reports", "again");
}

#[test]
fn results_saved_by_a_windows_shell_or_with_further_fields_open() {
    let mut results: Value = serde_json::from_str(FORMAT_1).unwrap();
    results["added_later"] = json!(true);
    results["statements"][0]["claims"][0]["added_later"] = json!([1]);
    let project = Project::empty();
    let text = format!("\u{feff}{results:#}").replace('\n', "\r\n");
    project.write("results.json", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    project.run("report results.json --no-report").exits(2).prints("Sums of cubes");
}

#[test]
fn what_is_not_results_is_refused_with_its_cause() {
    for (content, cause) in [
        (&FORMAT_1[..FORMAT_1.find("\"run\"").unwrap()], "EOF"),
        ("", "not a results.json"),
        ("{\"name\": \"other\"}", "not a results.json"),
        ("{\"format\": 2}", "it is in format 2"),
    ] {
        let project = Project::with(&[("results.json", content)]);
        project.run("report results.json").exits(2).remarks("results.json").remarks(cause);
        assert!(!project.path("reports").exists());
    }
}

/// The files of `release-0.2.0/` were written by that release, and are never written again.
#[test]
fn results_of_release_0_2_0_open_whole_recheck_and_report() {
    let project = Project::with_copy("tests/cli/release-0.2.0", ".");
    for (name, status, words) in [("specs", 0, "Proof by"), ("manuscript", 1, "Sums of powers")] {
        let stored = std::fs::read(repository(&format!("tests/cli/release-0.2.0/{name}.json"))).unwrap();
        let read = project.run(&format!("report {name}.json --format json --out {name}")).exits(status).json();
        assert_keeps(&serde_json::from_slice(&stored).unwrap(), &read, name);
        assert!(project.read(&format!("{name}/index.html")).contains(words), "{name}");
    }
    project.run("recheck specs.json").exits(0).prints("Refused: 0");
}
