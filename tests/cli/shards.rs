//! `--shard`, each in a process of its own, and `lemmata report` on what they write.

use crate::support::{Project, Ran, claim, claims, list};
use crate::{FALSE, TRUE, paper};
use serde_json::{Value, json};
use std::process::Stdio;

/// Finite domains that are large enough to split. The last three go wrong far from their first cases.
const LARGE: &str = "\
claim long: is_even(n^2 + n) for n in 1..20000
claim wide: gcd(a, b) <= a for a in 1..150 for b in 1..a + 50
claim late: mod(n, 9001) != 9000 for n in 1..20000
claim corner: a + b != 270 for a, b in 1..150
claim hole: 1/(n - 15000) != 0 for n in 1..20000
";

/// Runs all the shards at once, and gives the paths of their results.
fn run_shards(project: &Project, count: usize, flags: &str) -> Vec<String> {
    let start = |index| {
        let mut command = project.command(&format!("verify --shard {index}/{count} --out {count}-{index} {flags}"));
        command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
    };
    for mut child in (1..=count).map(start).collect::<Vec<_>>() {
        child.wait().unwrap();
    }
    (1..=count).map(|index| format!("{count}-{index}/results.json")).collect()
}

fn stored(project: &Project, path: &str) -> Value {
    serde_json::from_str(&project.read(path)).unwrap()
}

#[test]
fn merged_shards_equal_a_single_run() {
    let project = paper();
    project.write("theorems/large.thm", LARGE);
    let single = project.run("verify --seed 3 --out single").exits(1);
    let results = stored(&project, "single/results.json");
    assert_eq!(claim(&results, "long")["strength"], "proved");
    assert_eq!(claim(&results, "long")["cases"]["exhaustive"], 20000);
    assert_eq!(claim(&results, "late")["witness"], json!({"n": "9000"}));
    assert_eq!(claim(&results, "hole")["verdict"], "undefined");

    let runs = [1, 3].map(|count| run_shards(&project, count, "--seed 3"));
    // The machine that merges need not have the specs.
    std::fs::remove_dir_all(project.path("theorems")).unwrap();
    for mut shards in runs {
        shards.reverse();
        let merged = project.run(&format!("report {} --out merged", shards.join(" "))).exits(1);
        assert_eq!(merged.stdout, single.stdout);
        project.assert_same_files("merged", "single");
    }
}

#[test]
fn each_shard_has_its_own_claims_and_a_part_of_a_large_domain() {
    let project = paper();
    project.write("theorems/large.thm", LARGE.lines().next().unwrap());
    let whole = project.run("verify --quick --format json").exits(0).json();
    let mut shared = Vec::new();
    for path in run_shards(&project, 3, "--quick") {
        let shard = stored(&project, &path);
        let [split] = list(&shard["shard"]["splits"]) else { panic!("{shard:#}") };
        assert_eq!(split["file"], "theorems/large.thm");
        assert!(!split["chunks"].as_object().unwrap().is_empty() && !claims(&shard).is_empty());
        shared.extend(claims(&shard).into_iter().cloned());
    }
    assert_eq!(shared.len() + 1, claims(&whole).len());
    assert!(shared.iter().all(|claim| claims(&whole).contains(&claim)));
    assert_eq!(project.names_in("3-1"), ["results.json"]);
}

#[test]
fn idle_shards_errors_and_warnings_merge_too() {
    let project = Project::with(&[
        ("theorems/a.thm", "let u[n] = 1\nlet u[0] = 2\nclaim u[0] = 1\nclaim len(first([1])) = 1\n"),
        ("theorems/b.thm", "claim 1 +\n"),
        ("theorems/c.thm", "remark \"No claims\"\nerratum \"A wrong reference.\"\n"),
    ]);
    project.run("verify --out single").exits(2);
    project.run(&format!("report {}", run_shards(&project, 5, "").join(" "))).exits(2);
    project.assert_same_files("reports", "single");
}

#[test]
fn merging_takes_the_stored_verdicts_and_runs_no_case_again() {
    let project = Project::with(&[("theorems/a.thm", &[TRUE, FALSE].concat())]);
    let shards = run_shards(&project, 2, "");
    let mut first = stored(&project, &shards[0]);
    first["statements"][0]["claims"][0]["cases"]["exhaustive"] = json!(12345);
    project.write(&shards[0], first.to_string());
    let merged = project.run(&format!("report {} --format json", shards.join(" "))).exits(1).json();
    assert_eq!(claim(&merged, "holds")["cases"]["exhaustive"], 12345);
}

#[test]
fn only_the_shards_of_one_run_are_merged() {
    let project = Project::with(&[("theorems/a.thm", &[TRUE, FALSE].concat())]);
    for (folder, flags) in [
        ("first", "--shard 1/2"),
        ("second", "--shard 2/2"),
        ("whole", ""),
        ("seed", "--shard 2/2 --seed 2"),
        ("effort", "--shard 2/2 --effort 2"),
        ("quick", "--shard 2/2 --quick"),
        ("thirds", "--shard 2/3"),
    ] {
        project.run(&format!("verify --out {folder} {flags}"));
    }
    for folder in ["first", "second"] {
        let mut shard = stored(&project, &format!("{folder}/results.json"));
        shard["run"]["version"] = json!("0.0.1");
        project.write(&format!("old-{folder}/results.json"), shard.to_string());
    }
    project.write("theorems/a.thm", [TRUE, TRUE, FALSE].concat().replacen("holds", "added", 1));
    project.run("verify --out edited --shard 2/2");

    let merge = |folders: &str| -> Ran {
        project
            .run(&folders.split(' ').fold("report".to_owned(), |line, folder| format!("{line} {folder}/results.json")))
    };
    for (folders, cause) in [
        ("first", "shard 2/2 is missing"),
        ("first second first", "shard 1/2 is repeated"),
        ("first whole", "holds a whole run"),
        ("whole whole", "holds a whole run"),
        ("first edited", "other specs"),
        ("first seed", "another seed"),
        ("first effort", "`--effort`"),
        ("first quick", "`--quick`"),
        ("first thirds", "another number of shards"),
        ("first old-second", "another release"),
        ("old-first old-second", "must be merged by that release"),
    ] {
        merge(folders).exits(2).remarks(cause);
        assert!(!project.path("reports").exists(), "{folders}");
    }
    merge("first second").exits(1).remarks("Wrote reports/index.html");
}

#[test]
fn a_shard_is_k_of_n_and_of_a_whole_run() {
    let project = Project::with(&[("theorems/a.thm", TRUE)]);
    for share in ["0/2", "3/2", "1/0", "1", "a/b"] {
        project.run(&format!("verify --shard {share}")).exits(2).remarks("write K/N");
    }
    for flag in ["--watch", "--claim holds"] {
        project.run(&format!("verify --shard 1/2 {flag}")).exits(2).remarks("cannot be used with");
    }
}
