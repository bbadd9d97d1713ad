//! No run loses a user's file, a user's edits, or its own output without a word.

use crate::support::Project;
use crate::{FALSE, REPORT_FILES, TRUE};

/// The beginnings and ends of the pages of release 0.1.0.
const FIRST_RELEASE_PAGES: [(&str, &str); 3] = [
    (
        "reports/README.md",
        "# Report\n\n**All hold.**\n\n| Verdict | Claims | Statements | Meaning |\n| --- | ---: | ---: | --- |\n\n\
         <!-- Written by Lemmata. The next run replaces this file. -->\n",
    ),
    (
        "reports/errata.tex",
        "% Written by Lemmata. Compile with pdflatex.\n\\documentclass[a4paper]{article}\n\
         {\\small Checked by Lemmata 0.1.0, with seed 1 and effort 1.\\par}\n\\end{document}\n",
    ),
    (
        "reports/index.html",
        "<!DOCTYPE html>\n<html lang=\"en\">\n<footer><p>Checked by Lemmata 0.1.0, with seed 1 and effort \
         1.</p></footer>\n\
         <script>\n</script>\n</body>\n</html>\n",
    ),
];

#[track_caller]
fn assert_kept(name: &str, content: &[u8]) {
    let (project, path) = (Project::with(&[("theorems/a.thm", TRUE)]), format!("reports/{name}"));
    project.write(&path, content);
    project.run("verify --quick").exits(2).remarks(name).prints("1 verified");
    assert_eq!(project.names_in("reports"), [name]);
    assert_eq!(std::fs::read(project.path(&path)).unwrap(), content);
}

#[test]
fn a_file_of_the_users_is_not_replaced() {
    for name in REPORT_FILES {
        assert_kept(name, b"mine");
        assert_kept(name, b"M\xf6bius");
    }
    assert_kept("results.json", br#"{"format": 1, "statements": [], "run": 7}"#);
}

#[test]
fn nor_is_one_that_has_stored_results_beside_it() {
    let project = Project::with(&[("README.md", "mine"), ("theorems/a.thm", TRUE)]);
    project.write("results.json", project.run("verify --no-report --format json").stdout);
    project.run("report results.json --out .").exits(2).remarks("README.md");
    assert_eq!(project.read("README.md"), "mine");
}

#[cfg(unix)]
#[test]
fn nor_is_one_that_cannot_be_read() {
    let project = Project::with(&[("theorems/a.thm", TRUE), ("reports/errata.tex/notes.txt", "mine")]);
    std::os::unix::fs::symlink("../unmounted/notes.md", project.path("reports/README.md")).unwrap();
    project.run("verify --quick").exits(2).remarks("README.md, which cannot be read").remarks("not a plain file");
    assert!(project.path("reports/README.md").is_symlink());
}

#[test]
fn nor_is_a_page_with_notes_before_after_or_inside_it() {
    let project = Project::with(&[("theorems/a.thm", TRUE)]);
    project.run("verify --quick").exits(0);
    for (path, old) in FIRST_RELEASE_PAGES {
        let (name, new) = (path.trim_start_matches("reports/"), project.read(path));
        for page in [old, &new] {
            assert_kept(name, format!("# My notes\n\n{page}").as_bytes());
            assert_kept(name, format!("{page}\nMy notes\n").as_bytes());
        }
        assert_kept(name, new.replacen('\n', "\nDear colleague,\n", 1).as_bytes());
    }
}

#[test]
fn our_own_pages_are_replaced_whatever_their_release_or_line_ends() {
    let project = Project::with(&FIRST_RELEASE_PAGES);
    for (spec, status) in [(TRUE, 0), (FALSE, 1)] {
        for (path, _) in FIRST_RELEASE_PAGES {
            project.write(path, project.read(path).replace('\n', "\r\n"));
        }
        project.write("theorems/a.thm", spec);
        project.run("verify --quick").exits(status).remarks("Wrote reports/index.html");
    }
    assert!(project.read("reports/README.md").contains("counterexampled"));
}

#[test]
fn a_renamed_copy_of_a_page_is_the_users() {
    let project = Project::with(&[("theorems/a.thm", FALSE)]);
    project.run("verify --quick").exits(1);
    project.write("reports/errata-sent.tex", project.read("reports/errata.tex"));
    project.run("verify --quick").exits(1);
    assert_eq!(project.read("reports/errata-sent.tex"), project.read("reports/errata.tex"));
}

#[cfg(target_os = "linux")]
#[test]
fn output_that_cannot_be_written_is_an_error() {
    let project = Project::with(&[("theorems/a.thm", TRUE)]);
    let formats = ["text", "json", "junit", "github"].map(|format| format!("verify --quick --format {format}"));
    for arguments in formats.iter().map(String::as_str).chain(["eval 1", "help sum", "--version", "completions bash"]) {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let ran = crate::support::Ran::from(project.command(arguments).stdout(full).output().unwrap());
        ran.exits(2).remarks("cannot write to standard output");
    }
}
