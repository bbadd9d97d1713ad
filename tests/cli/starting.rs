//! `init`, `new`, `help` and `completions`.

use crate::TRUE;
use crate::support::{Project, claims, lemmata};

const STARTER_FILES: [&str; 3] = [".github/workflows/lemmata.yml", "theorems/README.md", "theorems/example.thm"];

#[test]
fn init_and_new_write_specs_that_verify() {
    let project = Project::empty();
    project.run("init").exits(0);
    assert_eq!(project.names_in("."), STARTER_FILES);
    project.run("new primes/twin-primes").exits(0).prints("theorems/primes/twin-primes.thm");
    let results = project.run("verify --quick --format json").exits(0).json();
    assert_eq!(claims(&results).len(), 2);
    assert_eq!(results["statements"][1]["title"], "twin primes");
    assert!(project.read(STARTER_FILES[0]).contains("lemmata verify --format github"));
}

#[test]
fn init_beside_a_manuscript_writes_a_workflow_that_checks_it() {
    let main = "\\documentclass{article}\n\\begin{document}\n\\input{part}\n\\end{document}\n";
    let project = Project::with(&[("-my ${{ paper }}: 1.tex", main), ("part.tex", "\\[ 2 + 3 = 5 \\]\n")]);
    project.run("init").exits(0).prints("Next, run `lemmata verify './-my");
    let workflow = project.read(STARTER_FILES[0]);
    let step = workflow.lines().find_map(|line| line.strip_prefix("      - run: ")).unwrap();
    assert!(!step.contains("${{") && !step.contains("part.tex"), "{step}");
    let command: String = serde_json::from_str(step).unwrap();
    project.run(command.strip_prefix("lemmata ").unwrap()).exits(0).prints("1 holds");
    project.run("verify --quick").exits(0);
}

#[test]
fn init_makes_the_folder_that_it_is_given() {
    let project = Project::empty();
    project.run("init 'my papers/first'").exits(0);
    assert_eq!(project.names_in("my papers/first"), STARTER_FILES);
}

#[test]
fn init_keeps_each_file_that_exists_and_writes_the_rest() {
    for own in STARTER_FILES {
        let project = Project::with(&[(own, "mine")]);
        project.run("init").exits(0).prints(&format!("Kept {own}"));
        assert_eq!(project.read(own), "mine");
        assert_eq!(project.names_in("."), STARTER_FILES);
    }
}

#[test]
fn new_never_overwrites() {
    let project = Project::with(&[("theorems/pell.thm", TRUE)]);
    for name in ["pell", "pell.thm", "theorems/pell.thm"] {
        project.run(&format!("new {name}")).exits(2).remarks("exists already");
    }
    assert_eq!(project.names_in("."), ["theorems/pell.thm"]);
    assert_eq!(project.read("theorems/pell.thm"), TRUE);
}

#[test]
fn new_refuses_a_name_that_verify_would_not_find_or_read() {
    let project = Project::empty();
    for name in ["../outside", "a/../../outside", ".hidden", "a\"b", ""] {
        project.run(&format!("new '{name}'")).exits(2).remarks("cannot name a spec");
    }
    assert!(project.names_in(".").is_empty());
}

#[test]
fn help_shows_a_builtin_with_an_example_that_runs() {
    for name in ["binomial", "pi", "ceil", "sum", "limit"] {
        let entry = lemmata(&format!("help {name}")).exits(0).prints(name).stdout;
        let (_, example) = entry.split_once("$ lemmata ").unwrap();
        let (arguments, value) = example.split_once('\n').unwrap();
        assert_eq!(lemmata(arguments).exits(0).stdout.trim(), value.trim());
    }
}

#[test]
fn help_lists_commands_and_builtins_and_corrects_a_slip() {
    lemmata("help").exits(0).prints("verify").prints("chebyshev_t");
    lemmata("help verify").exits(0).prints("--watch");
    lemmata("--help").exits(0).prints("Examples:").prints("Exit status");
    lemmata("help binomal").exits(2).remarks("did you mean `binomial`?");
    lemmata("").exits(2).remarks("Usage");
}

#[test]
fn the_version_is_the_crates() {
    assert_eq!(lemmata("--version").exits(0).stdout, format!("lemmata {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn completions_know_the_commands_and_flags() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        lemmata(&format!("completions {shell}")).exits(0).prints("lemmata").prints("verify").prints("no-report");
    }
    lemmata("completions cmd").exits(2).remarks("bash");
}

#[cfg(unix)]
#[test]
fn init_in_a_repository_writes_a_workflow_at_its_top_that_needs_no_spec() {
    let project = Project::with(&[(".git/HEAD", ""), ("my paper/p.tex", "\\documentclass{article} \\[ 2 + 3 = 5 \\]")]);
    project.run("init 'my paper'").exits(0);
    assert!(!project.path("my paper/.github").exists());
    let workflow = project.read(".github/workflows/lemmata-my paper.yml");
    assert!(workflow.contains("if: ${{ !cancelled()"), "{workflow}");
    let run_steps = || -> Vec<_> {
        let program = std::path::Path::new(env!("CARGO_BIN_EXE_lemmata")).parent().unwrap();
        let run = |step: &str| {
            let mut shell = std::process::Command::new("sh");
            shell.args(["-ec", &serde_json::from_str::<String>(step).unwrap()]).current_dir(project.path("."));
            shell.env("PATH", format!("{}:/usr/bin:/bin", program.display())).env_remove("GITHUB_STEP_SUMMARY");
            shell.output().unwrap().status.code().unwrap()
        };
        workflow.lines().filter_map(|line| line.strip_prefix("      - run: ")).map(run).collect()
    };
    project.write("my paper/theorems/example.thm", crate::FALSE);
    assert_eq!(run_steps(), [0, 1]);
    std::fs::remove_dir_all(project.path("my paper/theorems")).unwrap();
    assert_eq!(run_steps(), [0, 0]);
}
