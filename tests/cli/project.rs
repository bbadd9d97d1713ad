//! Nothing outside the project, and nothing hidden in it, is read.

use crate::TRUE;
use crate::support::{Project, Ran};

const SECRET: &str = "let password = 31415926\n";

/// A repository in `work/`, with a secret beside it and another hidden in it.
fn repository() -> Project {
    Project::with(&[("notes.txt", SECRET), ("work/.git/config", SECRET), ("work/theorems/a.thm", TRUE)])
}

/// Runs in a folder of the project, and checks that no secret is in the output.
#[track_caller]
fn keeps_the_secret(project: &Project, folder: &str, arguments: &str) -> Ran {
    let mut command = project.command(&format!("{arguments} --quick --no-report --format json"));
    let ran = Ran::from(command.current_dir(project.path(folder)).output().unwrap());
    assert!(!ran.stdout.contains("31415926"), "{}", ran.stdout);
    ran
}

#[test]
fn a_spec_takes_in_nothing_outside_or_hidden() {
    for item in ["use", "cites"] {
        for (target, cause) in [("../../notes.txt", "outside the project"), ("../.git/config", "hidden")] {
            let project = repository();
            project.write("work/theorems/b.thm", format!("{item} \"{target}\"\n{TRUE}"));
            keeps_the_secret(&project, "work", "verify").exits(2).prints(cause);
            keeps_the_secret(&project, "", "verify work/theorems").exits(2).prints(cause);
        }
    }
}

#[cfg(unix)]
#[test]
fn a_link_does_not_lead_out() {
    for (link, target, status) in [
        ("README.md", "../../notes.txt", 0),
        ("b.thm", "../../notes.txt", 2),
        ("b.thm", "../.git/config", 2),
        ("folder", "../..", 2),
    ] {
        let project = repository();
        std::os::unix::fs::symlink(target, project.path(&format!("work/theorems/{link}"))).unwrap();
        keeps_the_secret(&project, "work", "verify").exits(status).prints("cannot read this");
    }
}

#[test]
fn the_project_is_the_repository_or_the_working_directory_or_the_folder_given() {
    let project =
        Project::with(&[("p/one.thm", "let one = 1\n"), ("p/q/a.thm", "use \"../one.thm\"\nclaim one = 1\n")]);
    project.write("other/empty", "");
    keeps_the_secret(&project, "", "verify p/q/a.thm").exits(0);
    keeps_the_secret(&project, "other", "verify ../p").exits(0);
    keeps_the_secret(&project, "other", "verify ../p/q/a.thm").exits(2).prints("outside the project");
    keeps_the_secret(&project, "p/q", "verify a.thm").exits(2).prints("outside the project");
    keeps_the_secret(&project, "p/q", "verify a.thm --root ..").exits(0);
    project.write("p/.git", "gitdir: elsewhere");
    keeps_the_secret(&project, "p/q", "verify a.thm").exits(0);
    keeps_the_secret(&project, "p/q", "verify a.thm --root .").exits(2);
}

#[test]
fn a_file_is_named_by_its_normalised_path_from_the_working_directory() {
    let project = repository();
    let absolute = format!("'{}'", project.path("work/theorems/a.thm").canonicalize().unwrap().display());
    for path in ["./theorems/../theorems//a.thm", "../work/theorems", &absolute] {
        let results = keeps_the_secret(&project, "work", &format!("verify {path}")).exits(0).json();
        assert_eq!(results["statements"][0]["file"], "theorems/a.thm");
    }
}

#[cfg(unix)]
#[test]
fn stored_results_follow_a_path_out_of_a_linked_folder_without_the_disk() {
    let spec = "use \"../one.thm\"\nclaim (x + one)^2 = x^2 + 2x + 1 for x in Real\n";
    let project = Project::with(&[("shared/one.thm", "let one = 1\n"), ("shared/specs/a.thm", spec)]);
    project.write("theorems/one.thm", "let one = 2\n");
    std::os::unix::fs::symlink("../shared/specs", project.path("theorems/linked")).unwrap();
    project.run("verify").exits(0);
    Project::with(&[("results.json", &project.read("reports/results.json"))]).run("recheck results.json").exits(0);
}
