//! `--format github` and `--format junit`, in which a user's text must stay text.

use crate::support::{Project, Ran};
use crate::{FALSE, TRUE, paper};

/// Text that means something to a workflow runner, an XML parser or a terminal.
const HOSTILE: &str = "100%0A::error::forged, ##[group] </testsuite><b a='1'>&amp; ]]> \u{1b}[31m\u{1}\u{ffff}";

fn hostile() -> Project {
    let spec = format!("theorem 1 \"{HOSTILE}\"\nclaim hostile: 2 < 1\n  source \"{HOSTILE}\"\n");
    let broken = format!("use \"{HOSTILE}\"\n");
    Project::with(&[("theorems/a, 100% & b.thm", &spec), ("theorems/broken.thm", &broken)])
}

fn annotations(ran: &Ran) -> Vec<&str> {
    ran.stdout.lines().filter(|line| line.trim_start().starts_with("::")).collect()
}

#[test]
fn github_annotates_each_line_that_needs_a_look() {
    let expected_failure = "claim known: 1 = 2 expect counterexampled\n";
    let project = Project::with(&[
        ("theorems/a.thm", &[TRUE, FALSE, expected_failure].concat()),
        ("theorems/b.thm", "\nlet a = 2 ** 3\n"),
    ]);
    let ran = project.run("verify --format github").exits(2);
    let [error, failure, known] = annotations(&ran)[..] else { panic!("{}", ran.stdout) };
    assert!(error.starts_with("::error file=theorems/b.thm,line=2,col=11::"), "{error}");
    assert!(failure.starts_with("::error file=theorems/a.thm,line=2,") && failure.contains("n = 2"), "{failure}");
    assert!(known.starts_with("::notice file=theorems/a.thm,line=3,"), "{known}");
}

#[test]
fn github_appends_the_report_to_the_job_summary() {
    let project = paper();
    project.write("summary.md", "An earlier step.\n");
    let ran = project.command("verify --quick --format github").env("GITHUB_STEP_SUMMARY", "summary.md").output();
    Ran::from(ran.unwrap()).exits(0);
    let summary = project.read("summary.md");
    assert!(summary.starts_with("An earlier step.\n") && summary.contains("Sums of cubes"), "{summary}");
}

#[test]
fn text_cannot_start_a_workflow_command_or_a_tag_in_the_summary() {
    let project = hostile();
    let ran = project.command("verify --format github").env("GITHUB_STEP_SUMMARY", "summary.md").output();
    let ran = Ran::from(ran.unwrap()).exits(2).prints("file=theorems/a%2C 100%25 & b.thm,line=2,");
    assert_eq!(annotations(&ran).len(), 2, "{}", ran.stdout);
    assert!(ran.stdout.contains("100%250A"), "{}", ran.stdout);
    for live in ["100%0A", "##[", "\u{1b}"] {
        assert!(!ran.stdout.contains(live) && !ran.stderr.contains(live), "{live:?} is in {ran:#?}");
    }
    let summary = project.read("summary.md");
    let outside_code: String = summary.split('`').step_by(2).collect();
    assert!(summary.contains("forged") && !outside_code.replace("\\<", "").contains("<b a="), "{summary}");
}

#[cfg(unix)]
#[test]
fn a_file_name_cannot_start_a_workflow_command() {
    let project = Project::with(&[("theorems/a\n::warning::b\r::notice::c.thm", FALSE)]);
    let ran = project.run("verify --format github").exits(1);
    assert!(annotations(&ran).len() == 1 && !ran.stdout.contains('\r'), "{}", ran.stdout);
}

/// The names of the elements in order, after checking that they nest and that all else is escaped.
fn elements(xml: &str) -> Vec<&str> {
    assert!(!xml.contains(|c: char| c.is_control() && c != '\n' || c == '\u{ffff}') && !xml.contains("]]>"), "{xml}");
    for rest in xml.split('&').skip(1) {
        assert!(["amp;", "lt;", "gt;", "quot;", "apos;", "#"].iter().any(|name| rest.starts_with(name)), "{xml}");
    }
    let (mut all, mut open) = (Vec::new(), Vec::new());
    for part in xml.split('<').skip(2) {
        let (tag, _) = part.split_once('>').unwrap();
        assert_eq!(tag.matches('"').count(), 2 * tag.matches("=\"").count(), "{tag}");
        match tag.strip_prefix('/') {
            Some(name) => assert_eq!(open.pop(), Some(name), "{xml}"),
            None => [&mut all, &mut open].into_iter().for_each(|names| names.extend(tag.split(' ').next())),
        }
    }
    assert!(open.is_empty(), "{xml}");
    all
}

#[test]
fn junit_has_a_test_case_for_each_claim_and_fails_only_the_unexpected() {
    let spec = [TRUE, FALSE, "claim known: 1 = 2 expect counterexampled\n"].concat();
    let ran = Project::with(&[("theorems/a.thm", &spec)]).run("verify --format junit").exits(1);
    let ran = ran.prints("tests=\"3\" failures=\"1\" errors=\"0\"").prints("name=\"fails\"").prints("n = 2");
    let cases = ["testcase", "system-out", "testcase", "failure", "testcase", "system-out"];
    assert_eq!(elements(&ran.stdout)[2..], cases);
}

#[test]
fn text_cannot_add_an_element_to_junit() {
    let ran = hostile().run("verify --format junit").exits(2).prints("forged");
    let suites = ["testsuites", "testsuite", "testcase", "failure", "testsuite", "testcase", "error"];
    assert_eq!(elements(&ran.stdout), suites);
}

#[test]
fn text_cannot_steer_a_terminal() {
    let output = hostile().command("verify").env("CLICOLOR_FORCE", "1").output().unwrap();
    let ran = Ran::from(output).exits(2).prints("forged").remarks("forged");
    assert!(!(ran.stdout + &ran.stderr).contains(['\u{1}', '\r']));
}

#[test]
fn github_gets_the_most_serious_annotations_and_a_count_of_the_rest() {
    let spec = "claim 1/0 = 1\n".repeat(12) + "claim last: 1 = 2\n";
    let ran = Project::with(&[("theorems/a.thm", &spec)]).run("verify --quick --format github").exits(1);
    let sent = annotations(&ran);
    assert!(sent.len() == 10 && sent[0].contains("line=13,") && sent[9].contains("4 more errors"), "{sent:#?}");
}

#[test]
fn a_junit_class_is_named_after_its_file() {
    let project = Project::with(&[("theorems/sums/2.1.thm", TRUE)]);
    project.run("verify --quick --format junit").exits(0).prints("classname=\"theorems.sums.2_1\"");
}

#[test]
fn a_terminal_shows_titles_without_tex_and_nothing_that_reorders_text() {
    let spec = format!("theorem 1 \"The $p$-th root, $\\alpha \\le \\sqrt{{x}}$ \u{202e}\"\n{TRUE}{FALSE}");
    Project::with(&[("theorems/a.thm", &spec)]).run("verify --quick").prints("The p-th root, α ≤ sqrt(x) \u{fffd}");
}
