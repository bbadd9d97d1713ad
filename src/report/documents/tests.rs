//! The documents that given results lead to. The results are written out here, so that nothing is evaluated.

use super::render;
use language::results::{Cases, Coverage, Planted};
use language::source::{Files, Snapshot};
use language::spec::{Claim, Library, Unit};
use serde_json::{Value, json};

pub(super) fn snapshot(files: &[(&str, &str)]) -> Snapshot {
    let entries = files.iter().map(|(path, text)| (path.to_string(), json!({ "Text": text })));
    serde_json::from_value(Value::Object(entries.collect())).unwrap()
}

/// Each claim is verified, but for the fields that `findings` has under its name.
fn results(files: &[(&str, &str)], findings: Value) -> Value {
    let mut library = Library::new(Files::stored(snapshot(files)));
    let specs = files.iter().filter(|(path, _)| path.ends_with(".thm"));
    let modules: Vec<_> = specs.map(|(path, _)| library.load(path.as_ref())).collect();
    let claim = |claim: &Claim| {
        let mut result = json!({
            "name": claim.name.as_deref(), "source": claim.source, "line": library.sources.position(claim.span).0,
            "text": claim.text, "in_proof": false, "corrects": claim.corrects.as_deref(), "expected": claim.expected,
            "replay": "lemmata check", "verdict": "verified", "strength": "exact", "as_expected": true,
            "cases": Cases { exhaustive: 12, ..Cases::default() }, "coverage": Coverage::default(),
            "planted": Planted::default(), "needs": [], "repairs": [], "edits": [], "hypotheses": [],
        });
        let given = findings[claim.name.as_deref().unwrap_or_default()].as_object().cloned();
        given.into_iter().flatten().for_each(|(field, value)| result[field] = value);
        result
    };
    let statement = |module| {
        let unit = Unit::new(&library, module);
        assert!(unit.diagnostics.is_empty(), "{:?}", unit.diagnostics);
        let claims: Vec<Value> = unit.claims().map(claim).collect();
        // The verdicts happen to be in alphabetical order, but for one that these tests do not mix with others.
        let verdict = claims.iter().filter_map(|claim| claim["verdict"].as_str()).min();
        json!({
            "file": unit.file(), "kind": unit.kind, "number": unit.number, "title": unit.title, "source": unit.source,
            "verdict": verdict, "cites": unit.cites(), "errata": [], "claims": claims,
        })
    };
    let run = json!({
        "version": "1", "seed": 0, "effort": 1, "quick": false, "root": "", "specs": [], "files": snapshot(files)
    });
    let statements: Vec<Value> = modules.into_iter().map(statement).collect();
    json!({ "format": 1, "statements": statements, "errors": [], "warnings": [], "run": run })
}

/// The page's body, the Markdown and the LaTeX.
fn documents(results: Value) -> [String; 3] {
    let documents = render(&serde_json::from_value(results).unwrap()).unwrap();
    let [(_, html), (_, markdown), (_, latex)]: [(String, String); 3] = documents.try_into().unwrap();
    [html.split_once("<body>").unwrap().1.split_once("<footer>").unwrap().0.into(), markdown, latex]
}

#[track_caller]
fn assert_in_order(document: &str, parts: &[&str]) {
    parts
        .iter()
        .fold(document, |rest, part| rest.split_once(part).unwrap_or_else(|| panic!("no `{part}` in {rest}")).1);
}

fn failing() -> Value {
    json!({
        "verdict": "counterexampled", "witness": { "n": "-1/2" },
        "sides": { "left": "1/16", "right": "[1, 2]", "difference": "1.5e-7" }
    })
}

fn with(mut finding: Value, field: &str, value: Value) -> Value {
    finding[field] = value;
    finding
}

#[test]
fn one_sound_conjecture_makes_a_plain_report() {
    let [html, markdown, latex] =
        documents(results(&[("a.thm", "conjecture \"Squares\"\nclaim n^2 >= 0 for n in 0..")], json!({})));
    assert_in_order(
        &html,
        &["Checked statements", "The claim held in every case tried.", "no proof", "Squares", "<msup>"],
    );
    assert_in_order(&markdown, &["# Checked statements", "```math\nn^{2} \\ge 0\n```", "Tried 12 small cases."]);
    assert!(!html.contains("Errata") && !html.contains("Not as expected") && !markdown.contains("Errata"));
    assert!(latex.contains("No erratum was found."));
}

const MISPRINT: &str = "theorem 1\nfor n in Rational\nclaim old: n^4 = n n\n  source \"(7)\"\n";

#[test]
fn a_misprint_is_shown_beside_its_correction() {
    let spec = format!("{MISPRINT}claim new: n^2 = n n\n  corrects old");
    let [html, markdown, latex] = documents(results(&[("a.thm", &spec)], json!({ "old": failing() })));
    assert_in_order(
        &html,
        &["Theorem 1, (7)", "As printed", "class=\"changed\"", "Corrected", "class=\"changed\"", "False at"],
    );
    assert_in_order(
        &markdown,
        &[r"\boxed{n^{4}}", r"\boxed{n^{2}}", r"False at $`n = -\frac{1}{2}`$", r"\frac{1}{16}", "10^{-7}"],
    );
    assert_in_order(
        &latex,
        &[r"For ${\changed{n^{4}}} = n n$ read ${\changed{n^{2}}} = n n$.", "held in all 12 cases tried."],
    );
}

#[test]
fn a_correction_that_fails_is_not_recommended() {
    let spec = format!("{MISPRINT}claim new: n^3 = n n\n  corrects old");
    let [.., latex] = documents(results(&[("a.thm", &spec)], json!({ "old": failing(), "new": failing() })));
    assert!(latex.contains("This correction is itself counterexampled.") && !latex.contains(" read "));
    assert_eq!(latex.matches("\n\\erratum{").count(), 1);
}

#[test]
fn repairs_are_shown_as_suggestions() {
    let edit = |definition: Value, text| {
        json!({
            "file": "a.thm", "line": 3, "definition": definition, "original": "x", "text": text, "breaks": 2
        })
    };
    let finding = with(failing(), "edits", json!([edit(Value::Null, "n^2 = n n"), edit("b".into(), "let b = 2")]));
    let [_, markdown, _] = documents(results(&[("a.thm", MISPRINT)], json!({ "old": finding })));
    assert_in_order(
        &markdown,
        &["perhaps read", "*Suggested*", r"\boxed{n^{2}}", "+ let b = 2", "breaks 2 verified claims"],
    );
}

#[test]
fn a_missing_hypothesis_is_one_erratum_however_it_is_typed() {
    let spec = "for n in Integer\nclaim a: n/n = 1 needs n != 0\nclaim b: 0/n = 0 needs (n) ≠ 0\n\
        claim c: 1/n = 1/n\nclaim d: n = n needs n > 5";
    let needs = |condition, verdict| {
        json!({
            "needs": [{ "condition": condition, "verdict": verdict, "witness": { "n": "0" } }]
        })
    };
    let findings = json!({
        "a": needs("n != 0", "undefined"), "b": needs("(n) ≠ 0", "undefined"), "d": needs("n > 5", "verified"),
        "c": { "verdict": "undefined", "witness": { "n": "0" }, "hypotheses": ["n != 0"] },
    });
    let [html, _, latex] = documents(results(&[("a.thm", spec)], findings));
    assert_eq!(latex.matches("\n\\erratum{").count(), 1);
    assert_in_order(&latex, &[r"Assume $n \ne 0$", "3 claims are undefined"]);
    assert_in_order(&html, &["Not as expected", "nothing went wrong in the cases tried without it", "Errata"]);
}

#[test]
fn slips_come_in_the_order_of_their_source_and_before_the_notes() {
    let files =
        [("a.thm", "lemma 1\nproof\nclaim slip: 1 = 2"), ("b.thm", "remark\nclaim aside: 1 = 3"), ("c.thm", MISPRINT)];
    let mut results = results(
        &files,
        json!({ "slip": with(failing(), "in_proof", true.into()), "aside": failing(), "old": failing() }),
    );
    (0..2).for_each(|at| results["statements"][at]["errata"] = json!(["A wrong reference."]));
    let [.., latex] = documents(results);
    let order =
        ["3 faults were", "Lemma 1, proof", "Remark", "Theorem 1", "{N1}{Lemma 1 and Remark}", "A wrong reference."];
    assert_in_order(&latex, &order);
    assert!(!latex.contains("{N2}"));
}

#[test]
fn a_statement_is_warned_of_every_false_or_unchecked_one_below_it() {
    let files = [
        ("a.thm", MISPRINT),
        ("b.thm", "lemma 2\nclaim old: 1 = 2"),
        ("c.thm", "lemma 3\nclaim open: 1 = 1"),
        ("d.thm", "lemma 4\ncites \"a.thm\"\ncites \"b.thm\"\ncites \"c.thm\"\nclaim 1 = 1"),
    ];
    let mut results = results(&files, json!({ "old": failing(), "open": { "verdict": "inconclusive" } }));
    results["run"]["files"]["d.thm"]["Text"] = format!("{}\ncites \"lost.thm\"", files[3].1).into();
    let [_, markdown, _] = documents(results);
    let failing = "It relies on [Theorem 1](#statement-a) and [Lemma 2](#statement-b), where a claim fails.";
    assert_in_order(&markdown, &[failing, "[Lemma 3](#statement-c), which could not", "It cites `lost.thm`"]);
}

#[test]
fn a_suspect_claim_is_listed_apart_and_is_no_slip() {
    let sides = json!({ "left": "~1.5", "right": "2" });
    let finding = json!({ "verdict": "inconclusive", "suspect": sides, "sides": sides, "undecided_at": { "n": "1" } });
    let [html, _, latex] = documents(results(&[("a.thm", MISPRINT)], json!({ "old": finding })));
    for document in [html, latex] {
        assert_in_order(&document, &["1 claim seems false", "Numerically false, not certified", "S1"]);
        assert!(!document.contains("fault was found"));
    }
}

#[test]
fn a_wide_map_is_drawn_around_its_first_fault() {
    let values: Vec<String> = (0..60).map(|value| value.to_string()).collect();
    let map = json!({ "across": { "parameter": "n", "values": values }, "rows": ["h".repeat(30) + &"f".repeat(30)] });
    let [html, ..] = documents(results(&[("a.thm", MISPRINT)], json!({ "old": with(failing(), "map", map) })));
    assert_in_order(&html, &["holds: 7, fails: 15", ">23<", ">44<", "15 more cells with a fault"]);
}

#[test]
fn a_failure_marks_all_that_rely_on_it_even_in_a_cycle() {
    let files = [
        ("a.thm", MISPRINT),
        ("b.thm", "lemma 2\ncites \"a.thm\"\ncites \"c.thm\"\ncites \"d.thm\"\nclaim 1 = 1"),
        ("c.thm", "lemma 3\ncites \"b.thm\"\nclaim 1 = 1"),
        ("d.thm", "lemma 4\nclaim 1 = 1"),
    ];
    let [html, markdown, _] = documents(results(&files, json!({ "old": failing() })));
    assert_eq!((html.matches("<rect").count(), html.matches("verified undermined").count()), (4, 2));
    assert_eq!(markdown.matches("It relies on [Theorem 1](#statement-a)").count(), 2);
}

#[test]
fn folders_are_sections_under_their_readmes() {
    let claim = "claim 1 = 1";
    let files = [
        ("README.md", "# Paper\n\nOpening.\n\nRest."),
        ("a/README.md", "# *One* $x$\nIntro."),
        ("a/b_c/x.thm", claim),
        ("a/y.thm", claim),
    ];
    let [_, markdown, _] = documents(results(&files, json!({})));
    assert_in_order(
        &markdown,
        &[
            "# Paper",
            "Opening.",
            "| Verdict",
            "Rest.",
            "\n### One $`x`$",
            "Intro.",
            "\n#### b c",
            "x.thm",
            "Further statements",
            "y.thm",
        ],
    );
}

#[test]
fn a_map_has_a_sign_in_each_failing_cell() {
    let axis = |parameter| json!({ "parameter": parameter, "values": ["1", "2"] });
    let map = json!({ "across": axis("n"), "down": axis("k"), "rows": ["ff", "h-"] });
    let [html, ..] = documents(results(&[("a.thm", MISPRINT)], json!({ "old": with(failing(), "map", map) })));
    assert_in_order(
        &html,
        &[
            "holds: 1, fails: 2",
            r#"class="holds" d="M0 0h14v14h-14z""#,
            r#"class="fails" d="M0 14h28"#,
            "M7 21m",
            "M21 21m",
        ],
    );
}

#[test]
fn edited_results_are_shown_as_text_and_never_panic() {
    let map = json!({
        "across": { "parameter": "", "values": ["1", "2", "3"] }, "down": { "parameter": "k", "values": [] },
        "rows": ["é?x?", ""]
    });
    let finding = json!({
        "verdict": "counterexampled", "line": 99, "text": "edited <claim>", "witness": { "<n>": "((" }, "map": map,
        "hypotheses": ["?"], "cases": { "exhaustive": u64::MAX, "random": u64::MAX, "too_large": 0, "undecided": 0 },
    });
    let mut results = results(&[("a.thm", MISPRINT)], json!({ "old": finding }));
    let lost = with(results["statements"][0].clone(), "file", "/../lost.thm".into());
    results["statements"].as_array_mut().unwrap().push(lost);
    results["errors"] = json!([{ "message": "bad\nhint", "excerpt": { "text": "é", "start": 1, "end": 0 } }]);
    let [html, ..] = documents(results);
    assert_in_order(&html, &["The check is incomplete", "bad; hint", "edited &lt;claim&gt;", "(("]);
}
