//! No run loses a user's file, a user's edits, or its own output without a word.

use crate::support::Project;
use crate::{FALSE, REPORT_FILES, TRUE};

const PAGES: [&str; 3] = ["reports/README.md", "reports/errata.tex", "reports/index.html"];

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
    for path in PAGES {
        let (name, new) = (path.trim_start_matches("reports/"), project.read(path));
        assert_kept(name, format!("# My notes\n\n{new}").as_bytes());
        assert_kept(name, format!("{new}\nMy notes\n").as_bytes());
        assert_kept(name, new.replacen('\n', "\nDear colleague,\n", 1).as_bytes());
    }
}

#[test]
fn our_own_pages_are_replaced_whatever_their_line_ends() {
    let project = Project::with(&[("theorems/a.thm", TRUE)]);
    project.run("verify --quick").exits(0);
    for (spec, status) in [(TRUE, 0), (FALSE, 1)] {
        for path in PAGES {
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

#[test]
fn the_report_of_a_part_does_not_replace_that_of_the_whole() {
    let project = Project::with(&[("theorems/a.thm", &format!("{TRUE}claim 1 < 2\n")), ("theorems/b.thm", TRUE)]);
    project.write("paper.tex", r"\[ 2 + 3 = 5 \]");
    project.run("verify --quick").exits(0);
    let whole = project.read("reports/results.json");
    for part in ["theorems/a.thm", "--claim holds", "theorems/b.thm --shard 1/1", "paper.tex"] {
        project.run(&format!("verify {part} --quick --out part")).exits(0);
        project.run("report part/results.json").exits(0).remarks("No report was written");
        assert_eq!(project.read("reports/results.json"), whole, "{part}");
    }
    std::fs::remove_file(project.path("theorems/b.thm")).unwrap();
    project.run("verify --quick --shard 1/1 --out shard").exits(0);
    project.run("report shard/results.json").exits(0).remarks("Wrote reports/index.html");
}

#[test]
fn runs_into_one_folder_do_not_mix_and_leave_nothing_else() {
    let project = Project::with(&[("out/.lemmata-draft-index.html", "cut"), ("out/.lemmata-lock", "")]);
    let start = |number| {
        project.write(&format!("{number}.thm"), format!("theorem \"Run{number}\"\n{FALSE}"));
        let mut command = project.command(&format!("verify {number}.thm --quick --out out"));
        command.stdout(std::process::Stdio::null()).stderr(std::process::Stdio::null()).spawn().unwrap()
    };
    for mut run in (0..6).map(start).collect::<Vec<_>>() {
        assert_eq!(run.wait().unwrap().code(), Some(1));
    }
    project.run("report out/results.json --out again").exits(1);
    project.assert_same_files("out", "again");
}

const SECTIONS: &str = r"\section{One} \[ 2 + 3 = 5 \] \section{Two} \[ 2 + 4 = 6 \]";

#[test]
fn an_interrupted_import_does_not_pass_and_can_be_run_again() {
    let project = Project::with(&[("paper.tex", SECTIONS)]);
    project.run("import paper.tex --out whole").exits(0);
    let names = project.names_in("whole");
    let marker = "An import into this folder was interrupted. Run it again, or delete this file.\n";
    project.write("theorems/00-unfinished-import.thm", marker);
    project.write(&format!("theorems/{}", names[0]), project.read(&format!("whole/{}", names[0])));
    project.write(&format!("theorems/.lemmata-draft-{}", names[1]), "claim 2 +");
    project.run("verify --quick --no-report").exits(2).remarks("was interrupted");
    project.run("import paper.tex").exits(0);
    project.assert_same_files("whole", "theorems");
}

#[cfg(unix)]
#[test]
fn an_import_that_cannot_write_one_spec_writes_none() {
    let project = Project::with(&[("paper.tex", &format!("{SECTIONS}{}", r" \[ 1 + 2 = 3 \]".repeat(60)))]);
    let mut limited = std::process::Command::new("sh");
    limited.args(["-c", "trap '' XFSZ; ulimit -f 1; exec \"$0\" import paper.tex", env!("CARGO_BIN_EXE_lemmata")]);
    let ran = crate::support::Ran::from(limited.current_dir(project.path(".")).output().unwrap());
    ran.exits(2).remarks("cannot write the specs");
    assert!(project.names_in("theorems").is_empty());
    project.run("import paper.tex").exits(0);
}
