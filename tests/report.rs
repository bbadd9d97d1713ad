//! The report's documents, as the program writes them from real specs.

use pulldown_cmark::{Event, Options, Parser, Tag};
use std::path::Path;
use std::process::Command;
use tempfile::TempDir;

const HOSTILE_SPECS: &str = "tests/hostile-text";
const DOCUMENTS: [&str; 3] = ["index.html", "README.md", "errata.tex"];

/// The documents that a call of the program writes.
struct Report(TempDir);

impl Report {
    fn of(command: &str, input: impl AsRef<Path>) -> Self {
        let out = TempDir::new().unwrap();
        let mut program = Command::new(env!("CARGO_BIN_EXE_lemmata"));
        let output = program.arg(command).arg(input.as_ref()).arg("--out").arg(out.path()).output().unwrap();
        assert!(out.path().join("index.html").exists(), "{}", String::from_utf8_lossy(&output.stderr));
        Self(out)
    }

    fn of_spec(name: &str, text: &str) -> Self {
        let specs = TempDir::new().unwrap();
        std::fs::write(specs.path().join(name), text).unwrap();
        Self::of("verify", specs.path())
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// What is inside each `<…>` of the page's content.
    fn tags(&self) -> Vec<String> {
        let page = self.read("index.html");
        let content = page.split_once("<body>").unwrap().1.split_once("<footer>").unwrap().0;
        content.split('<').skip(1).map(|rest| rest.split_once('>').unwrap().0.into()).collect()
    }
}

fn assert_no_live_html(report: &Report) {
    let tags = report.tags();
    assert!(tags.len() > 100);
    for tag in tags {
        let name = tag.split(' ').next().unwrap();
        assert!(!["script", "style", "img", "iframe"].contains(&name), "{tag}");
        // Every other piece is outside a quoted value.
        let names: String = tag.split('"').step_by(2).collect();
        assert!(!names.contains(" on") && !names.contains(" src"), "{tag}");
        assert!(!names.contains("href") || tag.contains("href=\"#"), "{tag}");
    }
}

#[test]
fn hostile_text_stays_text_in_the_page() {
    let report = Report::of("verify", HOSTILE_SPECS);
    assert_no_live_html(&report);
    assert!(report.read("index.html").contains("<title>&lt;script&gt;"));
}

#[cfg(unix)]
#[test]
fn a_hostile_file_name_stays_text() {
    let report = Report::of_spec("\"><img src=x onerror=a> \\input{x}.thm", "claim 1 = 2");
    assert_no_live_html(&report);
    assert!(report.read("index.html").contains("&lt;img src=x") && !report.read("errata.tex").contains(r"\input"));
}

#[test]
fn hostile_text_stays_text_in_the_markdown() {
    let markdown = Report::of("verify", HOSTILE_SPECS).read("README.md");
    let own_tags = [
        "<!-- Written by Lemmata.",
        "<a id=\"",
        "</a>",
        "<span>",
        "</span>",
        "<code>",
        "</code>",
        "<details><summary>",
        "</details>",
    ];
    for event in Parser::new_ext(&markdown, Options::ENABLE_TABLES) {
        match event {
            Event::Html(html) | Event::InlineHtml(html) => {
                assert!(own_tags.iter().any(|tag| html.starts_with(tag)), "{html}")
            }
            Event::Start(Tag::Link { dest_url, .. }) => assert!(dest_url.starts_with('#'), "{dest_url}"),
            Event::Start(Tag::Image { dest_url, .. }) => panic!("an image from {dest_url}"),
            _ => {}
        }
    }
    let cells = |row: &str| row.replace(r"\\", "").replace(r"\|", "").matches('|').count();
    let tables: Vec<&str> = markdown.split("\n\n").filter(|block| block.starts_with('|')).collect();
    assert!(tables.len() >= 2);
    for table in tables {
        assert!(table.lines().all(|row| cells(row) == cells(table.lines().next().unwrap())), "{table}");
    }
}

#[test]
fn hostile_text_runs_no_tex_command() {
    let latex = Report::of("verify", HOSTILE_SPECS).read("errata.tex");
    for command in [r"\input", r"\include", r"\write", r"\openout", r"\immediate", "^^", "中"] {
        assert!(!latex.contains(command), "{command}");
    }
    assert_eq!(latex.matches(r"\end{document}").count(), 1);
    assert!(latex.contains(r"\ensuremath{\backslash}immediate"));
}

#[test]
fn stored_results_give_the_same_bytes() {
    let first = Report::of("verify", HOSTILE_SPECS);
    let second = Report::of("report", first.0.path().join("results.json"));
    for name in DOCUMENTS {
        assert!(first.read(name) == second.read(name), "{name} differs");
    }
}

#[test]
fn a_misprint_is_reported_with_its_witness_and_its_correction() {
    let spec = "theorem 2 \"Squares\"\nfor n in 0..\n\
        claim printed: sum(2k + 1 for k in 1..n) = n^2\n  source \"(3)\"\n  expect counterexampled\n\
        claim mended: sum(2k - 1 for k in 1..n) = n^2\n  corrects printed\n";
    let markdown = Report::of_spec("squares.thm", spec).read("README.md");
    for part in
        ["1 claim is false as printed.", "Theorem 2, (3)", r"\boxed{{-}}", "False at $`n = 1`$.", "Left side: $`3`$"]
    {
        assert!(markdown.contains(part), "no `{part}` in {markdown}");
    }
}

#[test]
fn the_deepest_formula_that_is_checked_is_also_reported() {
    let nested = (0..40).fold("x".to_owned(), |inner, _| format!("1/(1 + {inner})"));
    let report = Report::of_spec("deep.thm", &format!("claim {nested} > 0 for x in 1..3"));
    assert!(report.read("index.html").matches("<mfrac").count() >= 40);
}
