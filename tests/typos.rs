//! Repairs, missing hypotheses, planted typos and identities, as the JSON gives them.

use serde_json::Value;
use std::process::Command;

const BABYLONIAN: &str = "\
for x, r in Real where x > 0 and r > 0
let b = (x - r^2)/2
let M = (x + r^2)/2
let u[0] = r
let u[n+1] = u[n]/2 + x/(2 u[n])
";

fn claims(spec: &str, flags: &[&str]) -> Vec<Value> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("spec.thm"), spec).unwrap();
    let mut lemmata = Command::new(env!("CARGO_BIN_EXE_lemmata"));
    let output =
        lemmata.args(["verify", "spec.thm", "--format", "json"]).args(flags).current_dir(&folder).output().unwrap();
    let results: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(results["errors"], serde_json::json!([]));
    results["statements"][0]["claims"].as_array().unwrap().clone()
}

fn claim(text: &str) -> Value {
    claims(&format!("{BABYLONIAN}claim {text}"), &[]).remove(0)
}

#[test]
fn the_first_repair_undoes_each_kind_of_typo() {
    let typos = [
        ("u[3] = u[2] - b^4/(4 r M (2M^2 - b^4))", "b^4))", "b^2))"),
        ("u[2] = 4999/7000 where x = 51 and r = 7", "7000", "700"),
        ("sum(k^4 for k in 1..n) = n(n + 1)(2n + 1)(3n^2 + 3n - 1)/47 for n in 0..", "47", "30"),
        ("chebyshev_t(n, chebyshev_t(m, X)) = chebyshev_t(n + m, X) for n, m in 0.. for X in Formal", "n + m", "n m"),
        ("chebyshev_v(k, cos(2j pi/(2k + 1))) = 0 for k in 1.. for j in 1..k", "_v", "_w"),
        ("fibonacci(n + 1) fibonacci(n - 1) - fibonacci(n)^2 = 1 for n in 1..", "= 1", "= (-1)^n"),
        ("sum(2^k for k in 0..n) = 2^n - 1 for n in 0..", "0..n)", "0..n - 1)"),
        ("(s + t)^3 = s^3 + 3s^2 t - 3s t^2 + t^3 for s, t in Real", "- 3s", "+ 3s"),
        ("binomial(k, n) = n!/(k! (n - k)!) for n in 0.. for k in 0..n", "(k, n)", "(n, k)"),
        ("chebyshev_t(3, S) = 4s^3 - 3s for s, S in Real", "3, S", "3, s"),
        ("sum(1/k^2 for k in 1..) = pi^2/5", "5", "6"),
    ];
    for (printed, wrong, right) in typos {
        assert_eq!(claim(printed)["repairs"][0], printed.replace(wrong, right));
    }
}

#[test]
fn two_typos_are_repaired_together() {
    let printed = "(s + t)^3 = s^3 + 2s^2 t + 2s t^2 + t^3 for s, t in Real";
    assert_eq!(claim(printed)["repairs"][0], printed.replace("+ 2s", "+ 3s"));
}

#[test]
fn a_repair_in_a_definition_has_its_line_and_breaks_no_other_claim() {
    let spec = "let half(n) = n/2\nlet triangle(n) = (n - 1) half(n)\n\
                claim half(2n) = n for n in 0..\nclaim triangle(n) = sum(k for k in 1..n) for n in 0..\n";
    let claim = claims(spec, &[]).remove(1);
    let in_definitions: Vec<&Value> =
        claim["edits"].as_array().unwrap().iter().filter(|edit| !edit["definition"].is_null()).collect();
    assert_eq!(in_definitions[0]["text"], "let triangle(n) = (n + 1) half(n)");
    assert_eq!((&in_definitions[0]["line"], &in_definitions[0]["breaks"]), (&2.into(), &0.into()));
}

#[test]
fn no_repair_makes_a_claim_trivial_or_weaker() {
    for printed in [
        "is_prime(n^2 + n + 41) for n in 0..",
        "is_prime(2^p + 1) for p in Prime",
        "s t = t t for s, t in Real",
        "sum(1/k! for k in 1..n) = 0 for n in 1..",
        "n^2 < 10^9 for n in 0..",
        "sin(1) = cos(1)",
    ] {
        assert_eq!(claim(printed)["repairs"], serde_json::json!([]), "{printed}");
    }
}

#[test]
fn a_missing_hypothesis_is_named_and_a_wide_failure_is_counted() {
    let conditions = [
        ("u[1] = (b/r) (M/b)", "x != r^2"),
        ("catalan(n) = sum(catalan(k) catalan(n - 1 - k) for k in 0..n-1) for n in 0..", "n >= 1"),
        ("(-1)^d + 1 = 0 for d in 1..", "is_odd(d)"),
        ("sqrt(t^2) = t for t in Real", "t >= 0"),
    ];
    for (text, condition) in conditions {
        assert_eq!(claim(text)["hypotheses"][0], condition);
    }
    let wide = claim("n^2 = 3n for n in 0..239");
    assert_eq!(
        (&wide["hypotheses"], &wide["extent"]),
        (&serde_json::json!([]), &serde_json::json!({"failing": 238, "tried": 240}))
    );
}

#[test]
fn a_late_counterexample_is_not_struck_out_as_a_missing_hypothesis() {
    let late = claim("n != 1000 for n in 0..");
    assert_eq!(late["verdict"], "counterexampled");
    assert_eq!(late["hypotheses"], serde_json::json!([]));
    assert_eq!(claim("n != 7 for n in 0..")["hypotheses"][0], "n != 7");
}

#[test]
fn a_hypothesis_survives_the_hunt_and_is_the_widest() {
    let conditions = [
        ("sin(3t)/sin(t) = 4 cos(t)^2 - 1 for t in Real", "sin(t) != 0"),
        ("tan(t) cos(t) = sin(t) for t in Real", "cos(t) != 0"),
        ("abs(3t - 7) = 3t - 7 for t in Real", "3 t - 7 >= 0"),
        ("(t^2 - 8100)/(t - 90) = t + 90 for t in Real", "t != 90"),
        ("a n^2 + a^2 = n^2 + a for a in Integer for n in 1..", "a = 1"),
        ("binomial(3i + 1, k) > 0 for i, k in 0..", "k <= 3 i + 1"),
    ];
    for (text, condition) in conditions {
        assert_eq!(claim(text)["hypotheses"][0], condition, "{text}");
    }
    assert_eq!(claim("2^(n - 1) = 1 (mod n) implies is_prime(n) for n in 2..500")["hypotheses"], serde_json::json!([]));
}

#[test]
fn a_failure_that_turns_on_a_convention_says_so() {
    let notes = [
        ("binomial(n - k, k) = 0 or 2k <= n for n, k in 0..", "negative top"),
        ("sum(1 for k in 3..n) = n - 2 for n in 0..", "runs backwards"),
        ("0^n = 0 for n in 0..", "0^0"),
    ];
    for (text, words) in notes {
        assert!(claim(text)["advice"].as_str().is_some_and(|advice| advice.contains(words)), "{text}");
    }
    assert!(claim("binomial(n - 3, 2) < 10 for n in 0..")["advice"].is_null());
}

#[test]
fn equality_a_sign_and_a_lost_term_are_repaired() {
    let typos = [
        ("(t - 77)^2 > 0 for t in Real", ">", ">="),
        ("t sqrt(1 + 1/t^2) = sqrt(t^2 + 1) for t in Real where t != 0", "t sqrt(1 +", "sign(t) t sqrt(1 +"),
        ("(s + t)^3 = s^3 + 3s^2 t + t^3 for s, t in Real", "t^3 for", "t^3 + 3 s t^2 for"),
        ("sum(k^3 for k in 1..n) = n^4/4 + n^2/4 for n in 0..", "/4 for", "/4 + n^3/2 for"),
    ];
    for (printed, wrong, right) in typos {
        assert_eq!(claim(printed)["repairs"][0], printed.replace(wrong, right));
    }
}

#[test]
fn the_tightest_repair_of_an_inequality_comes_first() {
    let printed = "s^2 + t^2 >= 3s t for s, t in Real where s > 0 and t > 0";
    assert_eq!(claim(printed)["repairs"][0], printed.replace("3s", "2s"));
}

#[test]
fn planted_typos_show_what_one_example_hides() {
    let formula = "u[3] = u[2] - b^4/(4 r M (2M^2 - b^2))";
    let everywhere = claim(formula)["planted"].clone();
    assert_eq!((&everywhere["tried"], &everywhere["caught"]), (&12.into(), &12.into()));
    let at_one = claim("b^4 b^3 b^2 = b^9 where x = 51 and r = 7")["planted"].clone();
    assert!(!at_one["survivors"].as_array().unwrap().is_empty(), "{at_one}");
}

#[test]
fn an_identity_is_claimed_only_for_rational_functions() {
    let identity = claim("u[n+1]^2 - x = (u[n]^2 - x)^2/(2 u[n])^2 for n in 0..3");
    assert_eq!(
        identity["identity"],
        serde_json::json!({"indeterminates": ["x", "r"], "ranges": [{"parameter": "n", "values": "0..3"}]})
    );
    // It is the certificate that proves the claim, and not the identity.
    assert_eq!(identity["strength"] == "proved", identity["proof"].is_object());
    for text in ["abs(x) = x", "(if x = 12345/678 then 1 else 0) = 0", "sqrt(x)^2 = x"] {
        assert!(claim(text)["identity"].is_null(), "{text}");
    }
}

#[test]
fn a_difference_that_is_not_zero_leads_to_a_witness() {
    let spec = "claim prod(t - k for k in 1..5) = 0 for t in Real try t in 1..5 samples 0";
    assert_eq!(claims(spec, &["--quick"])[0]["verdict"], "counterexampled");
    assert_eq!(claims(spec, &[])[0]["verdict"], "counterexampled");
}

#[test]
fn quick_leaves_all_of_it_out() {
    let found = claims("claim 1/n = 2/n for n in 0..\nclaim t + t = 2t for t in Real", &["--quick"]);
    assert_eq!((&found[0]["repairs"], &found[0]["hypotheses"]), (&serde_json::json!([]), &serde_json::json!([])));
    assert_eq!(found[1]["planted"]["tried"], 0);
}

#[test]
fn generic_objects_show_each_planted_typo() {
    let spec = "\
for n in 1..
claim v^2 = 2g h for g, h, m, v in Positive where m g h = m v^2/2 try generic
claim trace(A outer(u, v)) = dot(v, A u) for A in matrices(Real, n, n) for u, v in vectors(n) try generic
claim sum(a[k+1] - a[k] for k in 0..n) = a[n+1] - a[0] for a in sequences(Real) try generic
claim diff(t -> f(t)/g(t), 1, x) g(x)^2 = diff(f, 1, x) g(x) - f(x) diff(g, 1, x)
  for f, g in smooth_functions(Real, Real) for x in Real try generic
claim variance(c X + Y) = c^2 variance(X) + variance(Y) for X, Y in independent_variables(Real) for c in Real
  try generic
";
    let planted: Vec<Value> = claims(spec, &[]).into_iter().map(|claim| claim["planted"].clone()).collect();
    let total = |key: &str| planted.iter().map(|each| each[key].as_u64().unwrap()).sum::<u64>();
    // A few edits leave a claim true, such as a constant that is added to a random variable under a variance.
    assert!(total("tried") >= 50 && total("caught") + 4 >= total("tried"), "{planted:#?}");
}
