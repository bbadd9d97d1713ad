//! Exit statuses, the JSON that goes with them, and how far a fault reaches.

use crate::support::{Project, claim, claims, lemmata, list, text};
use crate::{FALSE, TRUE, paper};
use serde_json::json;

#[test]
fn the_status_says_whether_each_verdict_was_expected() {
    for (typed, verdict, status) in [
        ("1 + 1 = 2", "verified", 0),
        ("1 + 1 = 3", "counterexampled", 1),
        ("1/0 = 1", "undefined", 1),
        ("n > 0 for n in 1..5 where n > 9", "inconclusive", 1),
        ("1 + 1 = 3 expect counterexampled", "counterexampled", 0),
        ("1/0 = 1 expect undefined", "undefined", 0),
        ("1 + 1 = 2 expect counterexampled", "verified", 1),
        ("n < 3 for n in 0..9 expect counterexampled at n = 1", "counterexampled", 1),
        ("-1 < 0", "verified", 0),
    ] {
        lemmata(&format!("check '{typed}'")).exits(status).prints(verdict);
        let results = lemmata(&format!("check '{typed}' --format json")).exits(status).json();
        let claim = claims(&results)[0];
        assert_eq!((text(&claim["verdict"]), &claim["as_expected"]), (verdict, &json!(status == 0)), "{typed}");
        assert_eq!(results["errors"], json!([]));
    }
}

#[test]
fn a_decided_claim_that_was_expected_to_be_inconclusive_is_only_a_warning() {
    for typed in ["1 = 1 expect inconclusive", "n < 3 for n in 0.. expect inconclusive at n = 5"] {
        let results = lemmata(&format!("check '{typed}' --format json")).exits(0).json();
        assert!(text(&results["warnings"][0]["message"]).contains("expected to be inconclusive"), "{typed}");
    }
}

#[test]
fn a_named_case_that_is_too_large_leaves_the_claim_inconclusive() {
    let typed = "2^(2^n) > n for n in 0.. expect counterexampled at n = 5000";
    let results = lemmata(&format!("check '{typed}' --quick --format json")).exits(1).json();
    let claim = claims(&results)[0];
    assert_eq!((text(&claim["verdict"]), &claim["undecided_at"]), ("inconclusive", &json!({"n": "5000"})));
}

#[test]
fn thin_evidence_is_marked_and_fails_a_strict_run() {
    let few = "check 'x^4 = 16 for x in Real where x^2 = 4' --quick";
    lemmata(few).exits(0).prints("1 verified (1 on thin evidence)").prints("only 2 cases");
    let results = lemmata(&format!("{few} --strict --format json")).exits(1).json();
    assert_eq!(claims(&results)[0]["coverage"]["ranges"], json!([{"parameter": "x", "values": "[2, -2]"}]));
    lemmata("check 'm n >= n for m, n in 1.. where m^2 < 2 m' --quick --strict").exits(1).prints("`m` took only one");
    for sound in ["n^2 >= n for n in 0..", "n < 4 for n in 1..3", "c n >= n for c in [2] for n in 0.."] {
        lemmata(&format!("check '{sound}' --quick --strict")).exits(0);
    }
}

#[test]
fn json_has_the_statement_the_counts_and_the_witness() {
    let spec = "conjecture 2.1 \"Euler\"\nclaim euler: is_prime(n^2 + n + 41) for n in 0..\n  source \"(7)\"\n";
    let results = Project::with(&[("theorems/euler.thm", spec)]).run("verify --quick --format json").exits(1).json();
    let expected = [
        ("/format", json!(1)),
        ("/statements/0/file", json!("theorems/euler.thm")),
        ("/statements/0/kind", json!("conjecture")),
        ("/statements/0/number", json!("2.1")),
        ("/statements/0/verdict", json!("counterexampled")),
        ("/statements/0/claims/0/name", json!("euler")),
        ("/statements/0/claims/0/source", json!("(7)")),
        ("/statements/0/claims/0/line", json!(2)),
        ("/statements/0/claims/0/strength", json!("exact")),
        ("/statements/0/claims/0/cases/exhaustive", json!(41)),
        ("/statements/0/claims/0/cases/random", json!(0)),
        ("/statements/0/claims/0/witness", json!({"n": "40"})),
    ];
    for (pointer, value) in expected {
        assert_eq!(results.pointer(pointer), Some(&value), "{pointer}");
    }
}

#[test]
fn a_statement_has_the_worst_verdict_above_its_proof() {
    let project = Project::with(&[
        ("theorems/1.thm", "claim 1 = 1\nclaim 1/0 = 1\nclaim 1 = 2 expect counterexampled\n"),
        ("theorems/2.thm", "claim 1 = 1\nproof\nclaim 1 = 2\n"),
    ]);
    let results = project.run("verify --quick --format json").exits(1).json();
    let verdicts: Vec<&str> = list(&results["statements"]).iter().map(|each| text(&each["verdict"])).collect();
    assert_eq!(verdicts, ["counterexampled", "verified"]);
}

#[test]
fn every_cause_of_status_2_has_an_entry_in_errors() {
    let project = Project::with(&[("good.thm", TRUE), ("definitions.thm", "let a = 1\n"), ("taken", "")]);
    for (arguments, cause) in [
        ("verify", "`lemmata init`"),
        ("verify absent.thm", "no such file"),
        ("verify definitions.thm", "no claim to check"),
        ("verify good.thm --claim hold", "did you mean `holds`?"),
        ("verify good.thm --out taken", "cannot write the report"),
        ("verify good.thm --jobs 0", "--jobs"),
        ("verify good.thm --effort 0", "--effort"),
        ("verify good.thm --timeout 0", "positive number of seconds"),
        ("verify good.thm --shard 3/2", "K from 1 to N"),
        ("verify good.thm --colour", "--colour"),
        ("check '1 +'", "the item ends here"),
        ("check '1 = 1' --use absent.thm", "no such file"),
        ("report absent.json", "cannot read this file"),
    ] {
        project.run(arguments).exits(2).remarks(cause);
        let results = project.run(&format!("{arguments} --format json")).exits(2).json();
        let has_cause = list(&results["errors"]).iter().any(|error| text(&error["message"]).contains(cause));
        assert!(has_cause, "{arguments}: {results:#}");
    }
}

#[test]
fn a_broken_file_leaves_the_others_checked_and_reported() {
    let project = Project::with(&[
        ("theorems/a.thm", TRUE),
        ("theorems/b.thm", "\nlet f(x) = (x +\nclaim f(1) = 1\n"),
        ("theorems/c.thm", FALSE),
    ]);
    let results = project.run("verify --format json").exits(2).json();
    assert_eq!(claim(&results, "holds")["verdict"], "verified");
    assert_eq!(claim(&results, "fails")["witness"], json!({"n": "2"}));
    let [error] = list(&results["errors"]) else { panic!("{results:#}") };
    assert_eq!([&error["file"], &error["line"], &error["column"]], [&json!("theorems/b.thm"), &json!(2), &json!(16)]);
    assert!(project.read("reports/index.html").contains("b.thm"));
}

#[test]
fn a_broken_claim_leaves_its_neighbours_checked() {
    let spec = format!(
        "claim syntax: 1 + = 2\nclaim name: y = 2\n{TRUE}claim misuse: len(first([1])) = 1\nclaim huge: 2^2^99 > 0\n\
         {FALSE}"
    );
    let results = Project::with(&[("theorems/a.thm", &spec)]).run("verify --quick --format json").exits(2).json();
    let lines: Vec<_> = list(&results["errors"]).iter().map(|error| &error["line"]).collect();
    assert_eq!(lines, [1, 2, 4]);
    for name in ["syntax", "name", "misuse", "huge"] {
        assert_eq!(claim(&results, name)["verdict"], "inconclusive", "{name}");
    }
    assert_eq!(claim(&results, "holds")["verdict"], "verified");
    assert_eq!(claim(&results, "fails")["verdict"], "counterexampled");
}

#[test]
fn a_claim_whose_clause_lost_its_indentation_is_not_checked_without_it() {
    let project = Project::with(&[("theorems/a.thm", "claim cut: n > 0 for n in 0..5\nwhere n > 0\n")]);
    assert_eq!(claim(&project.run("verify --format json").exits(2).json(), "cut")["verdict"], "inconclusive");
}

#[test]
fn a_warning_changes_no_status() {
    let project = Project::with(&[("theorems/a.thm", "let u[n] = 1\nlet u[0] = 2\nclaim u[0] = 1\n")]);
    project.run("verify").exits(0).remarks("warning");
}

#[test]
fn a_timeout_makes_a_claim_inconclusive() {
    let slow = "check 'n >= 0 for n in 0..10^12' --effort 20 --timeout 0.05 --format json";
    let results = lemmata(slow).exits(1).json();
    assert_eq!(claims(&results)[0]["verdict"], "inconclusive");
    assert!(text(&claims(&results)[0]["reason"]).contains("time limit"));
}

#[test]
fn eval_prints_values_that_read_back() {
    for (expression, value) in [
        ("-0.25", "-1/4"),
        ("(1 + sqrt(2))^2", "3 + 2 sqrt(2)"),
        ("[2 > 1, divisors(4)]", "[true, [1, 2, 4]]"),
        ("(1 + I)/(1 - I)", "I"),
    ] {
        assert_eq!(lemmata(&format!("eval '{expression}'")).exits(0).stdout, format!("{value}\n"));
        assert_eq!(lemmata(&format!("eval '{value}'")).exits(0).stdout, format!("{value}\n"));
    }
    lemmata("eval 'exp(1)'").exits(0).prints("~2.718281828459045235360287");
    assert_eq!(paper().run("eval 'triangle(100)' --use theorems/definitions.thm").exits(0).stdout, "5050\n");
}

#[test]
fn eval_exits_2_where_there_is_no_value() {
    for (expression, cause) in
        [("1/0", "undefined"), ("floor(log(8)/log(2))", "undecided"), ("2^2^99", "too large"), ("x", "unknown name")]
    {
        assert_eq!(lemmata(&format!("eval '{expression}'")).exits(2).remarks(cause).stdout, "");
    }
}
