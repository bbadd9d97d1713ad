//! What the prover must reach, and what the checker must refuse.

use super::{Candidate, Notation, Proofs, recheck};
use crate::search::{self, Settings};
use checker::Place;
use language::results::Proof;
use language::spec::Claim;
use language::syntax::ast::Verdict;
use serde_json::{Value, json};
use testing::{Dice, with_large_stack, with_spec};

/// True claims, one for each kind of rule, each with a false one that differs little from it.
const TWINS: [[&str; 2]; 9] = [
    ["(x^2 - 4)/(x - 2) = x + 2 for x in Real where x > 2", "(x^2 - 4)/(x - 2) = x + 2 for x in Real where x >= 2"],
    [
        "sum(k^2 for k in 1..n) = n(n + 1)(2n + 1)/6 for n in 0..",
        "sum(k^2 for k in 1..n) = n(n + 1)(2n + 1)/6 for n in -2..",
    ],
    [
        "sum(k binomial(n, k) for k in 0..n) = n 2^(n - 1) for n in 0..",
        "sum(k binomial(n, k) for k in 0..n) = n 2^n for n in 0..",
    ],
    ["3^n > n^2 + 1 for n in 1..", "3^n > n^2 + 1 for n in 0.."],
    ["divides(9, 4^n + 6n - 1) for n in 0..", "divides(27, 4^n + 6n - 1) for n in 0.."],
    ["floor(n/2) + floor((n + 1)/2) = n for n in Integer", "floor(n/2) + floor((n + 2)/2) = n for n in Integer"],
    [
        "chebyshev_t(2n, x) = 2 chebyshev_t(n, x)^2 - 1 for n in 0.. for x in Real",
        "chebyshev_t(2n, x) = 2 chebyshev_t(n, x) - 1 for n in 0.. for x in Real",
    ],
    [
        "a^3 + b^3 + c^3 >= 3a b c for a, b, c in Real where a > 0 and b > 0 and c > 0",
        "a^3 + b^3 + c^3 > 3a b c for a, b, c in Real where a > 0 and b > 0 and c > 0",
    ],
    ["exp(x) > 2x + 1/2 for x in Real where 0 <= x <= 3", "exp(x) > 2x + 2/3 for x in Real where 0 <= x <= 3"],
];

fn place() -> Place {
    Place { file: "test".into(), line: 1 }
}

fn with_claim<T>(text: &str, task: impl FnOnce(&Claim, &language::source::Sources) -> T) -> T {
    with_spec(&format!("claim {text}"), |unit| task(unit.claims().next().expect(text), &unit.library.sources))
}

fn proof_of(claim: &Claim) -> Option<Proof> {
    let proofs = Proofs::new(vec![Candidate { claim, place: place(), label: String::new(), sees: Vec::new() }], 1);
    proofs.of(claim, Notation::PLAIN, None).ok().map(|found| found.0)
}

fn is_accepted(claim: &Claim, proof: &Proof) -> bool {
    recheck(proof, &place(), |_| Some(claim), 1).is_ok()
}

/// The claims of a spec that are proved, or those that are not.
fn texts_where(spec: &str, is_proved: bool) -> Vec<String> {
    with_spec(spec, |unit| {
        assert_eq!(unit.claims().count(), spec.matches("\nclaim ").count());
        unit.claims().filter(|claim| proof_of(claim).is_some() == is_proved).map(|claim| claim.text.clone()).collect()
    })
}

#[test]
fn each_method_proves_its_claims() {
    with_large_stack(|| assert_eq!(texts_where(include_str!("provable.thm"), false), [""; 0]));
}

#[test]
fn no_claim_with_a_failing_case_is_proved() {
    with_large_stack(|| assert_eq!(texts_where(include_str!("unprovable.thm"), true), [""; 0]));
}

#[test]
fn no_planted_typo_that_a_case_refutes_is_proved() {
    with_large_stack(|| {
        let (mut dice, mut refuted) = (Dice::new(1), 0);
        let slips = [
            ("+", "-"),
            ("- ", "+ "),
            ("1", "2"),
            ("2", "3"),
            ("3", "1"),
            ("0..", "-1.."),
            (" > ", " >= "),
            (">=", "<="),
        ];
        for text in TWINS.iter().flat_map(|twins| [twins[0]; 3]) {
            let places: Vec<_> = slips
                .iter()
                .flat_map(|&(old, new)| text.match_indices(old).map(move |(at, _)| (at, old, new)))
                .collect();
            let (at, old, new) = dice.pick(&places);
            let edited = format!("{}{new}{}", &text[..at], &text[at + old.len()..]);
            with_claim(&edited, |claim, sources| {
                let verdict = search::check(claim, &Settings::new(1, 1, None), sources, None).unwrap().0.verdict;
                if matches!(verdict, Verdict::Counterexampled | Verdict::Undefined) {
                    assert!(proof_of(claim).is_none(), "{edited}");
                    refuted += 1;
                }
            });
        }
        assert!(refuted >= 12, "{refuted}");
    });
}

/// The path of each value inside another.
fn paths(value: &Value, own: &str, found: &mut Vec<String>) {
    found.push(own.into());
    match value {
        Value::Array(all) => all.iter().enumerate().for_each(|(at, each)| paths(each, &format!("{own}/{at}"), found)),
        Value::Object(all) => all.iter().for_each(|(key, each)| paths(each, &format!("{own}/{key}"), found)),
        _ => {}
    }
}

fn damaged(value: &Value, dice: &mut Dice) -> Value {
    match value {
        Value::Number(number) => json!(number.as_i64().unwrap() + dice.pick(&[-1, 1, 2, 1 << 40])),
        Value::String(text) => {
            let changed = [
                text.replacen('1', "2", 1),
                text.replacen('+', "*", 1),
                text.replacen('>', "<", 1),
                format!("{text} 0"),
            ];
            json!(
                dice.pick(
                    &[&changed[..], &["evident".into(), "split".into(), "bound:0".into(), "true".into()]].concat()
                )
            )
        }
        Value::Array(all) if !all.is_empty() => {
            let mut shorter = all.clone();
            shorter.remove(dice.between(0, all.len() as i64 - 1) as usize);
            json!(shorter)
        }
        _ => Value::Null,
    }
}

/// A damaged certificate may still prove a true claim, so each is also offered for a false one.
#[test]
fn a_damaged_certificate_proves_no_false_claim_and_seldom_its_own() {
    with_large_stack(|| {
        let (mut dice, mut tried, mut survivors) = (Dice::new(1), 0, 0);
        for [truth, falsehood] in TWINS {
            with_claim(truth, |claim, _| {
                let (proof, mut fields) = (proof_of(claim).expect(truth), Vec::new());
                assert!(is_accepted(claim, &proof), "{truth}");
                paths(&proof.certificate, "", &mut fields);
                with_claim(falsehood, |twin, _| {
                    assert!(!is_accepted(twin, &proof) && proof_of(twin).is_none(), "{falsehood}");
                    for path in &fields {
                        let mut copy = proof.clone();
                        let field = copy.certificate.pointer_mut(path).unwrap();
                        *field = damaged(field, &mut dice);
                        assert!(!is_accepted(twin, &copy), "{falsehood} {path}");
                        tried += 1;
                        survivors += usize::from(copy.certificate != proof.certificate && is_accepted(claim, &copy));
                    }
                });
            });
        }
        assert!(tried > 300 && survivors * 5 < tried, "{survivors} of {tried}");
    });
}

#[test]
fn a_hostile_certificate_is_refused_within_the_budget() {
    with_large_stack(|| {
        let growing = |first: &str, step: &str| {
            let steps = (0..2000).map(|at| step.replace('#', &at.to_string()));
            [first.to_owned()].into_iter().chain(steps).collect::<Vec<_>>()
        };
        let (two, n) = ("number:2/1", "symbol:n");
        for formulas in
            [growing(two, "^ # #"), growing(n, "* # #"), growing(n, "call:factorial #"), growing(n, "+ # 2001")]
        {
            for length in [30, 300, 2001] {
                let formulas = [&formulas[..length], &[format!("> {} 0", length - 1)]].concat();
                let steps =
                    json!([{"rule": "introduce", "name": "n"}, {"rule": "have", "fact": length}, {"rule": "evident"}]);
                let certificate =
                    json!([{"file": "test", "line": 1, "lemmas": [], "formulas": formulas, "steps": steps}]);
                let proof = Proof { method: String::new(), steps: Vec::new(), certificate };
                with_claim("n > 0 for n in Integer", |claim, _| assert!(!is_accepted(claim, &proof)));
            }
        }
    });
}
