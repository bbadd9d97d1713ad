//! Only the ignored test needs Lean. `cargo xtask lean` has Lean check the exports themselves.

use super::{export, library, statement};
use engine::search::{self, Settings};
use language::results::Finding;
use language::spec::{Claim, Unit};
use language::syntax::ast::Verdict;
use std::io::Write;
use std::process::{Command, Stdio};
use testing::{Dice, with_large_stack, with_spec};

const EXPORTED: &str = include_str!("exported.thm");

fn finding(claim: &Claim, unit: &Unit) -> Finding {
    search::check(claim, &Settings::new(1, 1, None), &unit.library.sources, None).unwrap().0
}

/// The statement of a spec's last claim on one line, or the reason for having none.
fn stated(spec: &str) -> String {
    with_spec(spec, |unit| match statement::of(unit.claims().last().expect(spec), None) {
        Ok(statement) => statement.formula.in_lines().replace("\n  ", " "),
        Err(failure) => failure.why().into(),
    })
}

#[test]
fn a_statement_asserts_that_each_part_has_a_value() {
    let cases = [
        ("claim x^2/x = x for x in Real", "∀ (x : K), x ≠ 0 ∧ x ^ 2 / x = x"),
        ("claim x > 0 for x in Real where 1/x > 0", "∀ (x : K), x ≠ 0 ∧ (1 / x > 0 → x > 0)"),
        ("claim (1 with y = 1/x) = 1 for x in Real", "∀ (x : K), x ≠ 0 ∧ (1 : Int) = 1"),
        ("claim x^n = 1 for x in Real for n in Integer", "∀ (x : K) (n : Int), (0 ≤ n ∨ x ≠ 0) ∧ x ^ n = 1"),
        ("claim (n - 1)! > 0 for n in 0..", "∀ (n : Int), 0 ≤ n → 0 ≤ n - 1 ∧ (factorial (n - 1) : K) > 0"),
        ("claim n/2 = 0 for n in Integer", "∀ (n : Int), (n : K) / 2 = 0"),
        ("claim x = 0 or sqrt(x) > 0 for x in Real", "∀ (x : K), (¬(x = 0) → 0 ≤ x) ∧ (x = 0 ∨ sqrt x > 0)"),
        (
            "let u[1] = 2\nlet u[n+1] = 1/u[n]\nclaim u[m] > 0 for m in 0..",
            "∀ (m : Int), 0 ≤ m → 1 ≤ m ∧ (∀ n : Int, 2 ≤ n → (u (n - 1) : K) ≠ 0) ∧ (u m : K) > 0",
        ),
        ("claim z = z for z in Complex", "the domain of `z` has no translation"),
        ("claim log(x) > 0 for x in Real", "`log(x)` has no translation"),
        ("claim tan(x) = 0 for x in Real", "∀ (x : K), cos x ≠ 0 ∧ tan x = 0"),
        ("claim fibonacci(n/2) = 0 for n in Integer", "∀ (n : Int), n % 2 = 0 ∧ (fibonacci (n / 2) : K) = 0"),
        ("let f(x) = 1 where x > 0\nclaim f(y) = 1 for y in Real", "∀ (y : K), y > 0 ∧ f y = 1"),
    ];
    with_large_stack(|| cases.into_iter().for_each(|(spec, expected)| assert_eq!(stated(spec), expected)));
}

#[test]
fn each_kind_of_claim_is_exported_with_no_gap_in_its_proof() {
    with_large_stack(|| {
        with_spec(EXPORTED, |unit| {
            assert_eq!(unit.claims().count(), EXPORTED.matches("\nclaim ").count());
            for claim in unit.claims() {
                let witness = (claim.expected != Verdict::Verified).then(|| finding(claim, unit).witness.unwrap());
                let lemma = unit.claims().take_while(|own| own.span != claim.span).last();
                let text = export(claim, witness.as_ref(), lemma.as_slice(), "", 1)
                    .unwrap_or_else(|_| panic!("{}", claim.text));
                assert!(["sorry", "native_decide", "\naxiom"].iter().all(|word| !text.contains(word)));
            }
        });
    });
}

/// Gives each claim that stands by itself a seeded typo, and `task` each pair in which a case refutes the typo.
fn with_refuted_typos(mut task: impl FnMut(&Claim, &Claim) + Send) {
    with_large_stack(|| {
        let (mut dice, mut refuted) = (Dice::new(1), 0);
        let slips = [("+", "-"), ("- ", "+ "), ("1", "2"), ("2", "3"), ("0..", "-1.."), (" > ", " >= "), (">=", "<=")];
        let is_alone = |line: &&str| ["[", "λ", "half", "expect", "1..2^n"].iter().all(|word| !line.contains(word));
        for text in EXPORTED.lines().filter(|line| line.starts_with("claim ")).filter(is_alone) {
            let places =
                slips.iter().flat_map(|&(old, new)| text.match_indices(old).map(move |(at, _)| (at, old, new)));
            let places: Vec<_> = places.collect();
            let Some((at, old, new)) = (!places.is_empty()).then(|| dice.pick(&places)) else { continue };
            with_spec(&format!("{text}\n{}{new}{}", &text[..at], &text[at + old.len()..]), |unit| {
                let [right, wrong] = [0, 1].map(|place| unit.claims().nth(place).expect(text));
                if matches!(finding(wrong, unit).verdict, Verdict::Counterexampled | Verdict::Undefined) {
                    task(right, wrong);
                    refuted += 1;
                }
            });
        }
        assert!(refuted >= 12, "{refuted}");
    });
}

#[test]
fn no_planted_typo_that_a_case_refutes_gets_a_proof() {
    with_refuted_typos(|_, wrong| assert!(export(wrong, None, &[], "", 1).is_err(), "{}", wrong.text));
}

#[test]
#[ignore = "needs Lean"]
fn lean_rejects_each_planted_typo_that_a_case_refutes() {
    with_refuted_typos(|right, wrong| {
        let [stated, edited] = [right, wrong].map(|claim| statement::of(claim, None).unwrap().formula.in_lines());
        let text = export(right, None, &[], "", 1).unwrap().replacen(&stated, &edited, 1);
        let mut lean =
            Command::new("lean").arg("--stdin").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        lean.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
        let said = String::from_utf8(lean.wait_with_output().unwrap().stdout).unwrap();
        // The statement itself must be well formed, so that it is the proof that fails.
        let error = said.lines().find(|line| line.contains(": error")).expect(&wrong.text);
        let line: usize = error.split(':').nth(1).unwrap().parse().unwrap();
        assert!(line > text.lines().position(|line| line.starts_with("theorem proof")).unwrap(), "{said}");
    });
}

#[test]
fn a_word_of_lean_or_of_the_library_is_no_name() {
    assert!(["fun", "K", "sum", "basis_add", "residues_2"].into_iter().all(library::is_reserved));
    assert!(!["x", "T", "fun'", "residues_2'"].into_iter().any(library::is_reserved));
}
