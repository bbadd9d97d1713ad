//! Proofs as a user meets them: lemmas, the reasons for having none, and `lemmata recheck`.

use crate::support::{Project, claim, claims, lemmata, list, text};
use serde_json::Value;

/// The prover finds the closed form only from the step below `proof`.
const WITH_LEMMAS: &str = "\
claim main: sum(binomial(n^2, 2k) for k in 0..floor(n^2/2)) = 2^(n^2 - 1) for n in 1..
proof
claim step: sum(binomial(N, 2k) for k in 0..floor(N/2)) = 2^(N - 1) for N in 1..
";

fn verified(spec: &str) -> (Project, Value) {
    let project = Project::with(&[("theorems/a.thm", spec)]);
    let results = project.run("verify --format json").exits(0).json();
    (project, results)
}

#[test]
fn a_statement_rests_on_the_steps_of_its_proof_and_carries_their_certificates() {
    let (project, results) = verified(WITH_LEMMAS);
    let main = claim(&results, "main");
    assert_eq!(main["strength"], "proved", "{main:#}");
    let lines: Vec<_> = list(&main["proof"]["certificate"]).iter().map(|link| link["line"].as_u64()).collect();
    assert_eq!(lines, [Some(3), Some(1)]);
    let alone = project.run("verify --claim main --format json").exits(0).json();
    assert_eq!(claim(&alone, "main")["proof"], main["proof"]);
}

#[test]
fn claims_that_are_only_verified_do_not_prove_each_other() {
    let twin = "prod(2 sin(k pi/n) for k in 1..n-1) = n for n in 1.. try n in 1..12";
    let (_, results) = verified(&format!("claim first: {twin}\nproof\nclaim second: {twin}\n"));
    for claim in claims(&results) {
        assert_eq!(claim["strength"], "exact");
        assert!(text(&claim["unproved"]).contains("an angle such as `pi/n`"), "{claim:#}");
    }
}

#[test]
fn a_divisor_that_may_vanish_is_named() {
    let typed = "(x^2 - 2y^2)/(x^2 - 2y^2) = 1 for x, y in 1..";
    lemmata(&format!("check '{typed}'")).exits(0).prints("true wherever it is defined").prints("x^2 - 2 y^2 != 0");
}

#[test]
fn recheck_refuses_a_certificate_once_its_claim_or_its_lemma_has_changed() {
    let (project, _) = verified(WITH_LEMMAS);
    project.run("recheck reports/results.json").exits(0).prints("accepted: 2. Refused: 0.");
    let stored = project.read("reports/results.json");
    for (old, new, refused) in [("2^(n^2 - 1)", "2^(n^2 + 1)", "Refused: 1."), ("N in 1..", "N in 0..", "Refused: 2.")]
    {
        project.write("edited.json", stored.replace(old, new));
        project.run("recheck edited.json").exits(1).prints(refused).remarks("is refused");
    }
}

#[test]
fn recheck_passes_only_if_each_claim_that_is_shown_as_proved_is_so() {
    let spec =
        "claim sign: x^2 >= 0 for x in Real\nclaim few: n < 9 for n in 0..5\nclaim many: is_square(n^2) for n in 0..\n";
    let (project, results) = verified(spec);
    project.run("recheck reports/results.json").exits(0).prints("accepted: 1.").prints("every case: 1.");
    let edits = [
        ("/statements/0/claims/0/proof", Value::Null, "no certificate"),
        ("/statements/0/claims/0/proposition", "x^2 < 0".into(), "another claim"),
        ("/statements/0/claims/1/text", "n < 3 for n in 0..5".into(), "another claim"),
        ("/statements/0/claims/1/line", 7.into(), "no claim there"),
        ("/statements/0/claims/2/strength", "proved".into(), "no certificate"),
        ("/statements/0/claims/2/in_proof", true.into(), "not all its claims"),
    ];
    for (path, value, cause) in edits {
        let mut edited = results.clone();
        *edited.pointer_mut(path).unwrap() = value;
        project.write("edited.json", edited.to_string());
        project.run("recheck edited.json").exits(1).remarks(cause);
    }
    project.write("edited.json", results.to_string().replace("n < 9", "n < 4"));
    project.run("recheck edited.json").exits(1).remarks("it is counterexampled");
}

#[test]
fn recheck_reads_the_results_of_a_typed_claim_and_of_a_manuscript() {
    let project = Project::with(&[("a.tex", "\\begin{document}\n\\[ 3^2 + 4^2 = 5^2 \\]\n\\end{document}\n")]);
    let typed = project.run("check 'n^2 >= n for n in Integer' --format json").exits(0).json();
    project.write("typed.json", typed.to_string());
    project.run("recheck typed.json").exits(0).prints("accepted: 1.");
    let read = project.run("verify a.tex --format json").exits(0).json().to_string();
    project.write("read.json", &read);
    project.run("recheck read.json").exits(0).prints("every case: 1.");
    project.write("read.json", read.replace("5^2", "6^2"));
    project.run("recheck read.json").exits(1);
}

#[test]
fn a_test_of_an_indeterminate_is_warned_of() {
    let ran = lemmata("check 'x^2 != 4 for x in Formal' --quick").exits(0).remarks("shown for an indeterminate");
    assert!(!ran.stdout.contains("whole domain"), "{}", ran.stdout);
}

#[test]
fn a_claim_is_exported_to_lean_or_refused_with_the_cause() {
    let spec = "claim a: x/x = 1 for x in Real where x > 0\nclaim b: n^2 > n for n in 0..\n\
                claim c: atan(x) < 2 for x in Real\n";
    let project = Project::with(&[("a.thm", spec)]);
    project.run("export a.thm --claim a --to lean").exits(0).prints("x ≠ 0 ∧\n  x / x = 1").prints("theorem proof");
    project.run("export a.thm --claim b --to lean").exits(0).prints("∃ (n : Int)").prints("theorem refutation");
    project.run("export a.thm --claim c --to lean").exits(2).remarks("`atan(x)` has no translation");
}
