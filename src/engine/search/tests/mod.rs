mod domains;

use super::*;
use language::builtins::Value;
use language::results::Strength;
use language::syntax::ast::Verdict;
use std::ops::ControlFlow;
use testing::{Dice, Writer, with_large_stack, with_spec};

const SETTINGS: Settings = Settings::new(Settings::DEFAULT_SEED, 1, None);

/// The first cases of a claim, each as its values joined by spaces.
fn first_cases(clauses: &str, count: usize) -> Vec<String> {
    with_spec(&format!("claim {clauses}"), |unit| {
        let (plan, mut cases) = (Plan::new(unit.claims().next().unwrap()), Vec::new());
        let runner = &mut Runner::new(&plan, 1_000_000, None);
        Shells::new(runner, 100_000_000).run(runner, &mut |runner: &mut Runner, leaf: &Leaf, _: &mut u64| {
            let values: Vec<Value> = runner.values(leaf).into_iter().flatten().collect();
            cases.push(values.iter().map(|value| runner.machine.display(value).unwrap()).collect::<Vec<_>>().join(" "));
            if cases.len() < count { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        cases
    })
}

#[test]
fn cases_run_from_small_to_large() {
    assert_eq!(first_cases("n = n for n in -1..3", 9), ["0", "1", "-1", "2", "3"]);
    assert_eq!(first_cases("x = x for x in Real", 8), ["0", "1", "-1", "2", "-2", "1/2", "-1/2", "3"]);
    assert_eq!(first_cases("x = x for x in Real where 0 < x < 1", 3), ["1/2", "1/3", "2/3"]);
    assert_eq!(
        first_cases("x = x for x in Real where x >= 10^20", 2),
        ["100000000000000000000", "100000000000000000001"]
    );
    assert_eq!(first_cases("m = n for m, n in 0..", 5), ["0 0", "0 1", "1 0", "1 1", "0 2"]);
    assert_eq!(first_cases("p = n for p in Prime for n in 3..4 where p < n", 9), ["2 3", "2 4", "3 4"]);
    assert_eq!(
        first_cases("v = v for v in tuples(0.., 2)", 6),
        ["[0, 0]", "[0, 1]", "[1, 0]", "[1, 1]", "[0, 2]", "[1, 2]"]
    );
}

#[test]
fn shells_and_sweep_together_try_each_case_of_a_finite_domain_once() {
    let domains = [
        ("for m in -40..40 for n in 0..99", 8100),
        ("for m in 0..149 for n in 0..m", 11_325),
        ("for m in 1..2 for n in 1..9000 where is_odd(n)", 9000),
        ("for m in Prime for n in 1..3 where m < 10000", 3687),
        ("for m in 1..5000 for n in 0.. where n = m/2", 2500),
    ];
    for (domain, size) in domains {
        with_spec(&format!("claim m + n = n + m {domain}"), |unit| {
            let (finding, _) = check(unit.claims().next().unwrap(), &SETTINGS, &unit.library.sources, None).unwrap();
            assert_eq!((finding.cases.exhaustive, finding.strength), (size, Some(Strength::Proved)), "{domain}");
        });
    }
}

#[test]
fn a_random_failure_is_shrunk_within_the_hypotheses() {
    with_spec("claim n < 10^9 for n in 0.. where is_odd(n)", |unit| {
        let (finding, _) = check(unit.claims().next().unwrap(), &SETTINGS, &unit.library.sources, None).unwrap();
        let witness: u128 = finding.witness.unwrap()["n"].parse().unwrap();
        assert_eq!((finding.verdict, witness % 2), (Verdict::Counterexampled, 1));
        assert!((1_000_000_000..2_000_000_000).contains(&witness), "{witness}");
    });
}

/// quickcheck does not promise its stream. If this fails after an update, one seed no longer gives the same cases.
#[test]
#[cfg(target_pointer_width = "64")]
fn the_random_stream_is_pinned() {
    with_spec("claim n >= 0 for n in 0..", |unit| {
        let mut sampler = Sampler::new(unit.claims().next().unwrap(), 1);
        assert_eq!([(); 4].map(|()| sampler.below(1000)), [673, 640, 356, 23]);
    });
}

/// One machine goes through many cases with its caches and fast paths. Each is then judged on a new, plain one.
#[test]
fn fast_paths_agree_with_plain_ones_on_generated_specs() {
    const FORMS: &[&str] = &[
        "u[#]",
        "f(_)",
        "c",
        "(c with n = #)",
        "(u[#] with x = _)",
        "coeff(t -> (1 + t _)^#/(1 - t), #)",
        "diff(f, #, _)",
        "cyclotomic(# + 1, _)",
        "q'binomial(# + 2, #, _)",
        "q'pochhammer(x, x, # + 2)",
        "falling(x, # + 2)",
        "stirling1(# + 9, #) + stirling2(# + 9, #) + eulerian(# + 3, #) + binomial(# + 131, #)",
        "divisor'sigma(#, 90 + #) + totient(# + 24)",
    ];
    with_large_stack(|| {
        let (mut writer, mut decided) = (Writer { dice: Dice::new(30), names: Vec::new(), forms: &[] }, 0);
        let rounds = std::env::var("LEMMATA_FUZZ_ROUNDS").map_or(150, |rounds| rounds.parse().unwrap());
        for _ in 0..rounds {
            let mut write = |names: &[&str], forms, depth| {
                (writer.names, writer.forms) = (names.iter().map(|name| name.to_string()).collect(), forms);
                (writer.number(depth), writer.proposition(depth))
            };
            let definitions = format!(
                "let c = {}\nlet f(s) = {}\nlet u[0] = x\nlet u[k+1] = u[k]/2 + ({})",
                write(&["x", "n"], &[], 2).0,
                write(&["s", "x"], &[], 2).0,
                write(&["k", "x"], &[], 1).0
            );
            let (number, proposition) = write(&["x", "n"], FORMS, 3);
            let domain =
                writer.dice.pick(&["[2, -1/3, 0]", "[1/2, 7]", "Formal", "[sqrt(2), exp(2 pi I/5)]", "Formal order 4"]);
            let spec = format!(
                "for x in {domain}\nfor n in 0..4\n{definitions}\nclaim [{number}, {proposition}, n] = [0, true, x]\n"
            );
            with_spec(&spec, |unit| {
                decided += compare_with_plain(
                    unit.claims().next().unwrap_or_else(|| panic!("{spec}\n{:?}", unit.diagnostics)),
                    &spec,
                )
            });
        }
        assert!(decided > 3 * rounds, "only {decided} cases had a value");
    });
}

/// Gives the number of cases that had a value both ways, and whose two values could be compared.
fn compare_with_plain(claim: &language::spec::Claim, spec: &str) -> usize {
    use algebra::{Equality, FailureKind};
    let language::spec::ir::Kind::Compare(comparison) = &claim.proposition.kind else { panic!("no comparison") };
    let (plan, mut decided) = (Plan::new(claim), 0);
    let evaluate =
        |runner: &mut Runner| runner.attempt(&mut Default::default(), |machine| machine.eval(&comparison.sides[0]));
    let fast = &mut Runner::new(&plan, 2_000_000, None);
    Shells::new(fast, u64::MAX).run(fast, &mut |fast: &mut Runner, leaf: &Leaf, _: &mut u64| {
        let plain = &mut Runner::new(&plan, 6_000_000, None);
        plain.machine.work.plain = true;
        plain.descend_to(&fast.values(leaf)).unwrap();
        match (evaluate(fast), evaluate(plain)) {
            (Ok(a), Ok(b)) => {
                let equality = a.equate(&b, &mut testing::ample_work());
                assert!(!matches!(equality, Ok(Equality::Unequal)), "{spec}");
                decided += usize::from(equality.is_ok());
            }
            (Ok(_), Err(failure)) | (Err(failure), Ok(_)) => {
                assert_ne!(failure.kind(), FailureKind::Undefined, "{spec}")
            }
            _ => {}
        }
        ControlFlow::Continue(())
    });
    decided
}
