//! What a run prints and writes, and that it is the same each time.

use crate::support::{Project, claim, claims, lemmata, list, text};
use crate::{FALSE, REPORT_FILES, TRUE, paper};

#[test]
fn any_number_of_jobs_gives_the_same_bytes() {
    let project = paper();
    project.write(
        "theorems/large.thm",
        "claim a + b != 290 or a < 140 for a, b in 1..150\nclaim n + 1 > n for n in 1..20000\n",
    );
    let [one, eight] = [1, 8].map(|jobs| project.run(&format!("verify --jobs {jobs} --out {jobs}")).exits(1));
    assert_eq!(one.stdout, eight.stdout);
    assert_eq!(project.names_in("1"), REPORT_FILES);
    project.assert_same_files("1", "8");
}

#[test]
fn the_report_does_not_depend_on_where_the_project_is() {
    let [here, there] = [paper(), paper()];
    for project in [&here, &there] {
        project.run("verify --quick").exits(0);
    }
    for name in REPORT_FILES.map(|name| format!("reports/{name}")) {
        assert!(here.read(&name) == there.read(&name), "{name} differs");
    }
}

#[test]
fn nothing_else_in_the_output_folder_is_touched() {
    let own = [("reports/notes.txt", "mine"), ("reports/.hidden", "mine too"), ("reports/old/index.html", "last year")];
    let project = Project::with(&own);
    project.write("theorems/a.thm", TRUE);
    project.run("verify").exits(0).remarks("Wrote reports/index.html");
    project.write("theorems/a.thm", FALSE);
    project.run("verify").exits(1);
    assert!(project.read("reports/README.md").contains("counterexampled"));
    assert_eq!(project.names_in("reports").len(), own.len() + REPORT_FILES.len());
    for (path, content) in own {
        assert_eq!(project.read(path), content);
    }
}

#[test]
fn a_committed_report_is_replaced_in_a_clone_that_lacks_the_ignored_files() {
    let project = Project::with(&[("theorems/a.thm", TRUE)]);
    project.run("verify").exits(0);
    for ignored in ["reports/index.html", "reports/results.json"] {
        std::fs::remove_file(project.path(ignored)).unwrap();
    }
    project.run("verify").exits(0);
    assert_eq!(project.names_in("reports"), REPORT_FILES);
}

#[test]
fn a_run_of_a_part_writes_a_report_only_with_out() {
    let project = Project::with(&[("theorems/a.thm", TRUE)]);
    for part in ["theorems/a.thm", "theorems", "--claim holds", "--shard 1/2"] {
        project.run(&format!("verify {part}")).exits(0).remarks("No report was written");
    }
    project.run("verify --no-report").exits(0);
    project.run("check '1 = 1'").exits(0);
    assert_eq!(project.names_in("."), ["theorems/a.thm"]);
    project.run("verify theorems/a.thm --out new/folder").exits(0);
    assert_eq!(project.names_in("new/folder"), REPORT_FILES);
}

#[test]
fn the_printed_json_is_the_stored_json() {
    let project = paper();
    assert_eq!(project.run("verify --quick --format json").exits(0).stdout, project.read("reports/results.json"));
}

#[test]
fn piped_output_has_no_colour_and_no_progress_bar() {
    let project = Project::with(&[("theorems/a.thm", FALSE), ("theorems/b.thm", "claim 1 +\n")]);
    for arguments in ["verify", "check '1 = 2'", "eval '1/0'", "help", "help verify", "--help", "--nonsense"] {
        let ran = project.run(arguments);
        let printed = ran.stdout + &ran.stderr;
        assert!(!printed.is_empty() && !printed.contains(['\u{1b}', '\r']), "{arguments}: {printed:?}");
    }
    let forced = project.command("verify").env("CLICOLOR_FORCE", "1").output().unwrap();
    assert!(forced.stdout.contains(&0x1b) && forced.stderr.contains(&0x1b));
}

#[test]
fn a_closed_pipe_changes_neither_the_status_nor_the_report() {
    let project = Project::with(&[("theorems/a.thm", FALSE)]);
    for (arguments, status) in [
        ("verify", 1),
        ("verify --format json", 1),
        ("verify --format github", 1),
        ("verify --format junit", 1),
        ("eval '10^9000'", 0),
        ("eval '1/0'", 2),
        ("completions bash", 0),
        ("help", 0),
        ("--help", 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ended = project.command(arguments).stderr(writer.try_clone().unwrap()).stdout(writer).status().unwrap();
        assert_eq!(ended.code(), Some(status), "{arguments}");
    }
    assert_eq!(project.names_in("reports"), REPORT_FILES);
}

#[test]
fn a_failure_shows_its_place_its_witness_and_both_sides() {
    let project = Project::with(&[("theorems/a.thm", "\nclaim 3^n < 20n for n in 1..9\n")]);
    let shown = ["theorems/a.thm:2", "n = 4", "left  81", "right  80", "replay  lemmata check"];
    shown.into_iter().fold(project.run("verify").exits(1), |ran, text| ran.prints(text));
}

#[test]
fn a_huge_value_is_cut_for_people_and_whole_in_json() {
    let whole = format!("1{}", "0".repeat(500));
    assert!(!lemmata("check '10^500 = 1' --quick").prints("(501 digits)").stdout.contains(&whole));
    assert_eq!(claims(&lemmata("check '10^500 = 1' --quick --format json").json())[0]["sides"]["left"], whole);
}

#[test]
fn replay_commands_reach_the_same_verdict_at_the_same_witness() {
    let project = paper();
    let awkward = "for x in Rational where x > 0\nlet f'(t) = 2t\nclaim f'(x) >= x^2\nclaim -x > 0\n\
                   for y in 1..3\nclaim len(p) < y + 2 for p in partitions(4)\nclaim z^2 != -4 for z in Complex\n";
    project.write("theorems/it's a \"file\" $HOME.thm", awkward);
    project.write("theorems/late.thm", "claim n < 10^9 for n in 0.. try n in 0..5\n");
    let results = project.run("verify --quick --seed 7 --format json").exits(1).json();
    assert_eq!(claims(&results).iter().filter(|claim| claim["as_expected"] == false).count(), 5);
    for claim in claims(&results) {
        let arguments = text(&claim["replay"]).strip_prefix("lemmata ").unwrap();
        let replayed = project.run(&format!("{arguments} --quick --format json")).json();
        let [again] = claims(&replayed)[..] else { panic!("{arguments}: {replayed:#}") };
        // A claim that cannot be typed at its witness is replayed from its file, with the `expect` that it has there.
        let is_as_expected = arguments.starts_with("check") || claim["as_expected"] == true;
        assert!(again["as_expected"] == is_as_expected && arguments.matches(" where ").count() < 2, "{arguments}");
        for field in ["verdict", "witness", "sides"] {
            assert_eq!(again[field], claim[field], "the {field} of {arguments}");
        }
    }
}

#[test]
fn one_claim_has_the_cases_that_it_has_in_a_full_run() {
    let project = paper();
    let whole = project.run("verify --seed 5 --format json").exits(0).json();
    for name in ["cubes", "printed", "geometric"] {
        let alone = project.run(&format!("verify --seed 5 --claim {name} --format json")).exits(0).json();
        assert_eq!(claims(&alone), [claim(&whole, name)]);
    }
    assert_ne!(claim(&whole, "geometric")["cases"]["random"], 0);
    let line = &claim(&whole, "cubes")["line"];
    let by_line = project.run(&format!("verify theorems/1-cubes.thm --seed 5 --claim {line} --format json")).json();
    assert_eq!(claims(&by_line), [claim(&whole, "cubes")]);
}

#[test]
fn one_true_claim_does_not_make_its_statement_verified() {
    let results = paper().run("verify --claim corrected --format json").exits(0).json();
    assert_eq!(results["statements"][0]["verdict"], "inconclusive");
}

#[test]
fn quick_leaves_out_the_suggestions_and_keeps_the_verdicts() {
    let project = paper();
    let [full, quick] =
        ["", "--quick"].map(|flag| project.run(&format!("verify --format json {flag}")).exits(0).json());
    assert!(text(&claim(&full, "printed")["repairs"][0]).contains("(2n + 1)"));
    assert_ne!(claim(&full, "corrected")["planted"]["tried"], 0);
    for (full, quick) in claims(&full).into_iter().zip(claims(&quick)) {
        assert_eq!([&full["verdict"], &full["cases"]], [&quick["verdict"], &quick["cases"]]);
        assert!(list(&quick["repairs"]).is_empty() && list(&quick["hypotheses"]).is_empty());
        assert!(quick["planted"]["tried"] == 0 && quick["identity"] == full["identity"]);
    }
}

#[test]
fn effort_widens_the_search() {
    let cases = |effort: u64| {
        let results =
            lemmata(&format!("check 'x^2 >= 0 for x in Real' --quick --effort {effort} --format json")).json();
        claims(&results)[0]["cases"]["exhaustive"].as_u64().unwrap()
    };
    assert!(cases(3) > cases(1));
}

#[test]
fn a_failure_is_explained_in_a_mathematicians_words() {
    let minors = "let minor(A, k) = det([[A[i][j] for j in 1..k] for i in 1..k])\n\
        let pd(A) = all(minor(A, k) > 0 for k in 1..len(A))\n";
    let project = Project::with(&[("minors.thm", minors)]);
    for (claim, said) in [
        ("is_prime(n^2 + n + 41) for n in 0..", "1681 = 41^2 is not prime"),
        ("is_prime(2^32 + 1)", "4294967297 = 641 * 6700417 is not prime"),
        ("not is_prime(n) for n in 8..", "why  11 is prime"),
        ("n < 9 for n in 0.. where n > 2 or n = 0", "or n = 0 expect counterexampled at n = 9"),
        ("is_square(n) for n in 2..", "why  2 is not a square"),
        ("divides(4, 2^n) for n in 1..", "4 does not divide 2"),
        ("pd([[1, 1], [1, 1]])", "`minor(A, k) > 0` is false for A = [[1, 1], [1, 1]], k = 2"),
        ("1 < 2 < 3/2", "`2 < 3/2` is false"),
        ("sum(1/k^2 for k in 1..200) ~ 1.6349", "left  ~1.63994655"),
        ("(-pi/1000) ~ -3.15e-3", "the numeral is `-3.14e-3`"),
        ("1/30 ~ 0.04", "the numeral is `0.03`"),
    ] {
        project.run(&format!("check '{claim}' --use minors.thm --quick")).exits(1).prints(said);
    }
}

#[test]
fn a_witness_comes_with_the_values_between_it_and_the_sides() {
    let spec =
        "for n in 3..\nlet m = n + 1\nclaim old: m^2 = 2 (m^2 + n)/2\nclaim new: m^2 = 2 (m^2 + 0)/2 corrects old\n";
    let results = Project::with(&[("theorems/a.thm", spec)]).run("verify --format json").exits(1).json();
    let working = serde_json::json!({ "values": { "m": "4" }, "bracket": { "printed": "19", "corrected": "16" } });
    assert_eq!(claim(&results, "old")["working"], working);
}
