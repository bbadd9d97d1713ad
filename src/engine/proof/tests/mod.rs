//! What the prover must reach, and what the checker must refuse.

mod certificates;

use super::{Candidate, Notation, Proofs};
use crate::search::{self, Settings};
use checker::Place;
use language::results::Proof;
use language::spec::{Claim, Unit};
use language::syntax::ast::Verdict;
use testing::{Dice, with_large_stack, with_spec};

/// True claims, one for each kind of rule, each with a false one that differs little from it.
const TWINS: [[&str; 2]; 16] = [
    [
        "sum(x^k for k in 0..n) (x - 1) = x^(n + 1) - 1 for n in 0.. for x in Real",
        "sum(x^k for k in 0..n) = (x^(n + 1) - 1)/(x - 1) for n in 0.. for x in Real",
    ],
    [
        "sqrt(x)^3 + 1 >= x + sqrt(x) for x in Real where x >= 0",
        "sqrt(x)^3 + 1 > x + sqrt(x) for x in Real where x >= 0",
    ],
    ["a^2 = b^2 for a, b in Real where a + b = 0", "a^3 = b^3 for a, b in Real where a + b = 0"],
    ["max(a, b) - a >= 0 and abs(a) >= a for a, b in Real", "max(a, b) - a >= 0 and abs(a) > a for a, b in Real"],
    ["x^4 - y^4 = x^2 - y^2 for x, y in Real where x^2 + y^2 = 1", "x^4 = x^2 for x, y in Real where x^2 + y^2 = 1"],
    [
        "sum(binomial(n, 2k) for k in 0..n) = 2^(n - 1) for n in 1..",
        "sum(binomial(n, 2k) for k in 0..n) = 2^(n - 1) for n in 0..",
    ],
    [
        "sum(k for k in 1..N) = N(N + 1)/2 for N in 0..\nclaim sum(k for k in 1..2^n) = 2^n (2^n + 1)/2 for n in 0..",
        "sum(k for k in 1..N) = N(N + 1)/2 for N in 0..\nclaim sum(k for k in 1..2^n) = 2^n (2^n + 1)/2 for n in -1..",
    ],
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

/// The place of a test's first claim, second claim and so on.
fn place(line: usize) -> Place {
    Place { file: "test".into(), line }
}

fn with_claim<T>(text: &str, task: impl FnOnce(&Claim, &language::source::Sources) -> T) -> T {
    with_spec(&format!("claim {text}"), |unit| task(unit.claims().last().expect(text), &unit.library.sources))
}

/// The last claim may use the others as lemmas.
fn proof_from(claims: &[&Claim]) -> Option<Proof> {
    let candidate = |(number, &claim)| Candidate {
        claim,
        place: place(number + 1),
        label: String::new(),
        sees: (0..number).collect(),
    };
    let proofs = Proofs::new(claims.iter().enumerate().map(candidate).collect(), 1);
    proofs.of(claims.last()?, Notation::PLAIN, None).ok().map(|found| found.0)
}

fn proof_of(claim: &Claim) -> Option<Proof> {
    proof_from(&[claim])
}

fn proof_of_last(unit: &Unit) -> Option<Proof> {
    proof_from(&Vec::from_iter(unit.claims()))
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

#[test]
fn a_proof_keeps_abbreviations_and_numbers_the_hypothesis_that_it_uses() {
    let spec = "for x, r in Real where x > 0 and r > 0\nlet b = (x - r^2)/2\nlet u[0] = 0\nlet u[n+1] = u[n] + b/r\n\
                claim u[n] = n b/r for n in 0..";
    with_large_stack(|| {
        let steps = with_spec(spec, |unit| proof_of_last(unit).unwrap().steps);
        let text = steps.iter().map(|step| &*step.text).collect::<Vec<_>>().join("\n");
        assert!(text.contains("Suppose that `u[n] = (n b/r)`. (E1)") && text.contains("that in (E1)"), "{text}");
        assert!(!text.contains("r^2"), "{text}");
    });
}
