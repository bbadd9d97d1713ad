//! The language, held to known mathematics. The cases are data, in `tests/language/`.
//!
//! In a `.thm` file each claim must have its expected verdict. A comment on a claim's first line may ask for more, in
//! parts that semicolons separate:
//!
//! | After `# =>` | Meaning |
//! | --- | --- |
//! | `proved`, `exact`, `probable`, `numerical` | It has this strength. |
//! | `not proved` | It has any other, also once the prover has tried it. |
//! | `false` | It is counterexampled, although no `expect` lengthens its search. |
//! | `n = 5` | The witness has this value. |
//! | `2000 cases` | At least so many small cases were tried. |
//! | `or inconclusive` | The verdict is out of reach so far. Once it is reached the test fails, so remove this. |
//! | `suspect` | An extrapolated value makes it false. |
//!
//! The two tables, `values.txt` and `repairs.txt`, explain themselves at the top.

mod support;

use serde_json::Value;
use std::process::Command;
use support::{Ran, claims, entries, list, repository, text};

fn read(name: &str) -> String {
    std::fs::read_to_string(repository("tests/language").join(name)).unwrap()
}

fn run(arguments: &[&str]) -> Ran {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lemmata"));
    command.args(arguments).current_dir(repository("tests/language")).output().unwrap().into()
}

#[track_caller]
fn assert_none(faults: &[String]) {
    assert!(faults.is_empty(), "{} cases failed:\n\n{}\n", faults.len(), faults.join("\n\n"));
}

fn meets(claim: &Value, demand: &str) -> bool {
    if let Some((name, value)) = demand.split_once(" = ") {
        return claim["witness"][name] == value;
    }
    if let Some(count) = demand.strip_suffix(" cases") {
        return claim["cases"]["exhaustive"].as_u64().unwrap() >= count.parse().unwrap();
    }
    match demand {
        "proved" | "exact" | "probable" | "numerical" => claim["strength"] == demand,
        "false" => claim["verdict"] == "counterexampled",
        "not proved" => claim["strength"] != "proved",
        "suspect" => claim["suspect"].is_object(),
        _ => panic!("`{demand}` is nothing that a case can ask for"),
    }
}

/// `line` is the claim's first line in its file.
fn is_right(claim: &Value, line: &str) -> bool {
    let demands: Vec<&str> = line.split_once("# => ").map_or(Vec::new(), |(_, rest)| rest.split("; ").collect());
    if demands.contains(&"or inconclusive") {
        return claim["verdict"] == "inconclusive" && (claim["suspect"].is_null() || claim["expected"] != "verified");
    }
    // The program forgives a claim that was expected to be inconclusive and is decided. These tests do not.
    let is_as_expected = claim["as_expected"] == true && claim["verdict"] == claim["expected"];
    (is_as_expected || demands.contains(&"false")) && demands.iter().all(|demand| meets(claim, demand))
}

fn check_spec(name: &str) {
    let results = run(&["verify", name, "--quick", "--no-report", "--format", "json"]).json();
    assert!(list(&results["errors"]).is_empty(), "{:#}", results["errors"]);
    let spec = read(name);
    let lines: Vec<_> = (1..).zip(spec.lines()).filter(|(_, line)| line.starts_with("claim ")).collect();
    let claims = claims(&results);
    // A quick run leaves the prover out, so each claim that must not be proved is checked again with it.
    for (number, line) in lines.iter().filter(|(_, line)| line.contains("not proved")) {
        let full = run(&["verify", name, "--claim", &number.to_string(), "--no-report", "--format", "json"]).json();
        assert!(is_right(support::claims(&full)[0], line), "tests/language/{name}:{number}: {line}");
    }
    assert_eq!(claims.len(), lines.len());
    let wrong = lines.into_iter().zip(claims).filter(|((_, line), claim)| !is_right(claim, line));
    let faults = wrong.map(|((number, line), claim)| {
        let found = ["verdict", "strength", "witness", "cases", "reason"].map(|key| format!("{key} {}", claim[key]));
        format!("tests/language/{name}:{number}: {line}\n  {}", found.join(", "))
    });
    assert_none(&faults.collect::<Vec<_>>());
}

/// `fault` is given each row of a table, and says what came out instead.
fn check_table(name: &str, fault: impl Fn(&str) -> Option<String>) {
    let table = read(name);
    let rows = (1..).zip(table.lines()).filter(|(_, row)| !row.is_empty() && !row.starts_with('#'));
    let faults =
        rows.filter_map(|(number, row)| Some(format!("tests/language/{name}:{number}: {row}\n  {}", fault(row)?)));
    assert_none(&faults.collect::<Vec<_>>());
}

macro_rules! topics {
    ($($topic:ident),*) => {
        $(#[test]
        fn $topic() {
            check_spec(concat!(stringify!($topic), ".thm"));
        })*

        #[test]
        fn every_spec_has_a_test() {
            for path in entries(&repository("tests/language")) {
                let is_spec = path.extension().is_some_and(|extension| extension == "thm");
                let is_tested = [$(concat!(stringify!($topic), ".thm")),*].iter().any(|name| path.ends_with(name));
                assert!(is_tested || !is_spec, "{path:?}");
            }
        }
    };
}

topics!(
    names,
    imports,
    substitution,
    recurrences,
    algorithms,
    hypotheses,
    cases,
    aimed,
    algebraic,
    formal,
    enclosures,
    elementary,
    special,
    integrals,
    matrices,
    premises,
    vectors,
    sequences,
    functions,
    probability,
    bounded_tails,
    extrapolated,
    far_ends,
    expansions,
    asymptotics,
    doubt,
    classics
);

#[test]
fn values() {
    check_table("values.txt", |row| {
        let (expression, expected) = row.rsplit_once(" => ").expect("a row is `expression => value`");
        let Ran { status, stdout, stderr } = run(&["eval", expression]);
        let is_right = if let Some(words) = expected.strip_prefix("error: ") {
            status == Some(2) && stderr.contains(words)
        } else if let Some(start) = expected.strip_suffix('…') {
            status == Some(0) && stdout.starts_with(start)
        } else {
            status == Some(0) && stdout.trim_end() == expected
        };
        (!is_right).then(|| stdout + &stderr)
    });
}

#[test]
fn repairs() {
    check_table("repairs.txt", |row| {
        let parts: Vec<&str> = row.split(['{', '|', '}']).collect();
        let [before, wrong, right, after] = parts[..] else { panic!("there is no one `{{wrong|right}}` in: {row}") };
        let results = run(&["check", &[before, wrong, after].concat(), "--format", "json"]).json();
        let offered: Vec<&str> = list(&claims(&results)[0]["repairs"]).iter().take(3).map(text).collect();
        let unspaced = |claim: &str| claim.replace(' ', "");
        let correct = unspaced(&[before, right, after].concat());
        (!offered.iter().any(|repair| unspaced(repair) == correct)).then(|| format!("{offered:?}"))
    });
}
