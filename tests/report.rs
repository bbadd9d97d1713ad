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
        let output =
            program.args(command.split(' ')).arg(input.as_ref()).arg("--out").arg(out.path()).output().unwrap();
        assert!(out.path().join("index.html").exists(), "{}", String::from_utf8_lossy(&output.stderr));
        Self(out)
    }

    fn of_spec(name: &str, text: &str) -> Self {
        Self::of_specs(&[(name, text)])
    }

    fn of_specs(files: &[(&str, &str)]) -> Self {
        let specs = TempDir::new().unwrap();
        for (name, text) in files {
            let path = specs.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        Self::of("verify --quick", specs.path())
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
        "<!-- Written by Lemmata,",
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
    for part in ["1 slip was found", "Theorem 2, (3)", r"\boxed{{-}}", "False at $`n = 1`$.", "Left side: $`3`$"] {
        assert!(markdown.contains(part), "no `{part}` in {markdown}");
    }
}

#[test]
fn the_deepest_formula_that_is_checked_is_also_reported() {
    let nested = (0..40).fold("x".to_owned(), |inner, _| format!("1/(1 + {inner})"));
    let report = Report::of_spec("deep.thm", &format!("claim {nested} > 0 for x in 1..3"));
    assert!(report.read("index.html").matches("<mfrac").count() >= 40);
}

const PAPER: &str = "work \"On sums\" by \"A. Uthor\", \"B. Other\"\n\
    erratum bound \"Both sums stop too soon.\"\n\
    claim linear: sum(k for k in 1..n-1) = n (n + 1)/2 for n in 1..\n  shows bound\n\
    claim constant: sum(1 for k in 1..n-1) = n for n in 1..\n  shows bound\n\
    claim invented: 17 = 19\n  ours\n\
    claim guarded: n/n = 1 for n in 0.. needs n != 0\n  ours\n";

#[test]
fn each_work_has_its_own_errata_and_each_cause_counts_once() {
    let report = Report::of_specs(&[
        ("1-paper/a.thm", PAPER),
        ("2-table/a.thm", "work \"A table\"\nclaim entry: 2^5 = 33\n"),
        ("3-guesses/a.thm", "work \"Guesses\"\nconjecture\nclaim guess: n < 7 for n in 0..\n"),
    ]);
    let [paper, table] = ["errata.tex", "errata-2-table.tex"].map(|name| report.read(name));
    for part in ["On sums", "A. Uthor and B. Other", "1 fault was found", "Both sums stop too soon."] {
        assert!(paper.contains(part) && (!table.contains(part) || part.starts_with('1')), "{part}");
    }
    assert_eq!(paper.matches("\n\\erratum{").count(), 1, "{paper}");
    assert!(table.contains("33") && !paper.contains("2^{5}") && !paper.contains("17 = 19"));
    assert!(!report.0.path().join("errata-3-guesses.tex").exists());
    for page in ["index.html", "README.md"].map(|name| report.read(name)) {
        assert!(page.contains("1 conjecture is refuted.") && page.contains("Both sums stop too soon."));
        assert!(page.contains("ours, not in the source") && !page.contains("which the source leaves out"));
    }
}

/// By GitHub's rule: an expression costs 1, and 1 more for each `{`.
fn cost_of_maths(markdown: &str) -> usize {
    let inline = markdown.split("$`").skip(1).map(|rest| rest.split_once("`$").unwrap().0);
    let blocks = markdown.split("```math").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    inline.chain(blocks).map(|formula| 1 + formula.matches('{').count()).sum()
}

#[test]
fn no_markdown_page_passes_the_maths_budget_and_every_link_arrives() {
    let powers = |count: usize| (1..=count).map(|power| format!("2^{power}")).collect::<Vec<_>>().join(" + ");
    let many = (0..60).map(|at| format!("claim c{at}: {} < {}\n", powers(40), at % 2)).collect::<String>();
    let prose = format!("> {}\n\nclaim 1 = 1\n", "$x^{2}$, ".repeat(1200));
    let report = Report::of_specs(&[("a/many.thm", &many), ("b/prose.thm", &prose)]);
    let names = std::fs::read_dir(report.0.path()).unwrap().map(|entry| entry.unwrap().file_name());
    let names: Vec<String> =
        names.map(|name| name.into_string().unwrap()).filter(|name| name.ends_with(".md")).collect();
    assert!(names.len() > 3, "{names:?}");
    let mut claims = 0;
    for name in &names {
        let page = report.read(name);
        assert!(cost_of_maths(&page) <= 2000, "{name} costs {}", cost_of_maths(&page));
        assert!(!page.contains(|character: char| character.is_control() && character != '\n'));
        claims += page.matches("Spec and replay").count();
        for event in Parser::new_ext(&page, Options::ENABLE_TABLES) {
            let Event::Start(Tag::Link { dest_url, .. }) = event else { continue };
            let (file, anchor) = dest_url.split_once('#').unwrap_or((&dest_url, ""));
            let target = report.read(if file.is_empty() { name } else { file });
            assert!(anchor.is_empty() || target.contains(&format!("<a id=\"{anchor}\">")), "{name}: {dest_url}");
        }
    }
    assert_eq!(claims, 61);
}
