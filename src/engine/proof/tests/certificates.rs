//! What the checker makes of certificates that were damaged, or written to deceive it.

use super::super::library::recheck_with;
use super::{TWINS, place, proof_of_last};
use checker::{Caching, Place};
use language::results::Proof;
use language::spec::Unit;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use testing::{Dice, with_large_stack, with_spec};

const RULES: usize = 18;

/// The checker's answer on a certificate for the last claim of a spec.
fn verdict(unit: &Unit, certificate: &Value, caching: Caching) -> Result<(), String> {
    let proof = Proof { method: String::new(), steps: Vec::new(), certificate: certificate.clone() };
    let find = |place: &Place| unit.claims().nth(place.line.checked_sub(1)?);
    recheck_with(&proof, &place(unit.claims().count()), find, 1, caching).map(drop)
}

fn is_out_of_work(why: &str) -> bool {
    why.contains("work") || why.contains("too large") || why.contains("too deep")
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
            let edited = [("1", "2"), ("+", "*"), (">", "<")].map(|(old, new)| text.replacen(old, new, 1));
            let others = ["evident", "split", "bound:0", "true", "false"].map(String::from);
            json!(dice.pick(&[&edited[..], &others, &[format!("{text} 0")]].concat()))
        }
        Value::Array(all) if !all.is_empty() => {
            let (mut changed, at) = (all.clone(), dice.between(0, all.len() as i64 - 1) as usize);
            match dice.between(0, 2) {
                0 => changed.swap(at, (at + 1) % all.len()),
                _ => drop(changed.remove(at)),
            }
            json!(changed)
        }
        _ => Value::Null,
    }
}

/// Some copies of a certificate, each with one field damaged. Each rule that it uses has a share of them.
fn damaged_copies(certificate: &Value, dice: &mut Dice) -> Vec<Value> {
    let (mut fields, mut rules) = (Vec::new(), BTreeSet::new());
    paths(certificate, "", &mut fields);
    let mut chosen: Vec<String> = (0..12).map(|_| dice.pick(&fields)).collect();
    for step in fields.iter().filter_map(|path| path.strip_suffix("rule")) {
        if rules.insert(certificate.pointer(&format!("{step}rule")).unwrap().to_string()) {
            chosen.extend(fields.iter().filter(|path| path.starts_with(step)).take(4).cloned());
        }
    }
    let copy = |path: String| {
        let mut copy = certificate.clone();
        let field = copy.pointer_mut(&path).unwrap();
        *field = damaged(field, dice);
        copy
    };
    chosen.into_iter().map(copy).filter(|copy| copy != certificate).collect()
}

/// A damaged certificate may still prove a true claim, so each is also offered for a false one.
#[test]
fn certificates_of_every_rule_get_the_same_answer_without_caches_and_prove_no_false_claim() {
    with_large_stack(|| {
        let (mut dice, mut rules) = (Dice::new(1), BTreeSet::new());
        let (mut tried, mut compared, mut survivors) = (0, 0, 0);
        for [truth, falsehood] in TWINS.map(|twins| twins.map(|text| format!("claim {text}"))) {
            with_spec(&truth, |unit| {
                let good = proof_of_last(unit).expect(&truth).certificate;
                let steps = good.as_array().unwrap().iter().flat_map(|link| link["steps"].as_array().unwrap());
                rules.extend(steps.map(|step| step["rule"].to_string()));
                assert_eq!(verdict(unit, &good, Caching::On), Ok(()), "{truth}");
                with_spec(&falsehood, |twin| {
                    assert!(proof_of_last(twin).is_none(), "{falsehood}");
                    for certificate in damaged_copies(&good, &mut dice).iter().chain([&good]) {
                        assert!(verdict(twin, certificate, Caching::On).is_err(), "{falsehood} {certificate}");
                        let [with, without] = [Caching::On, Caching::Off].map(|mode| verdict(unit, certificate, mode));
                        if !without.as_ref().is_err_and(|why| is_out_of_work(why)) {
                            assert_eq!(with, without, "{truth} {certificate}");
                            compared += 1;
                        }
                        tried += 1;
                        survivors += usize::from(with.is_ok() && *certificate != good);
                    }
                });
            });
        }
        assert_eq!(rules.len(), RULES, "{rules:?}");
        assert!(tried > 300 && compared * 10 > tried * 8 && survivors * 5 < tried, "{tried} {compared} {survivors}");
    });
}

/// The cause for which a certificate is refused. A step is its rule and then its fields, as in `have fact 3`.
fn refusal(claim: &str, formulas: &[impl AsRef<str>], steps: &str) -> String {
    let step = |text: &str| {
        let words: Vec<&str> = text.split_whitespace().collect();
        let mut step = json!({ "rule": words[0] });
        for field in words[1..].chunks(2) {
            step[field[0]] = field[1].parse().unwrap_or(json!(field[1]));
        }
        step
    };
    let (formulas, steps): (Vec<_>, Vec<_>) =
        (formulas.iter().map(AsRef::as_ref).collect(), steps.split(';').map(step).collect());
    let certificate = json!([{ "file": "test", "line": 1, "lemmas": [], "formulas": formulas, "steps": steps }]);
    with_spec(&format!("claim {claim}"), |unit| verdict(unit, &certificate, Caching::On).expect_err(claim))
}

#[test]
fn what_is_found_in_one_case_does_not_reach_the_other() {
    with_large_stack(|| {
        // Where `false` is assumed, each condition holds, and the `if` is worked out as x.
        let formulas = ["false", "symbol:x", "call:abs 1", "= 2 1", "call:floor 2", "call:abs 4", "call:harmonic 5"];
        let steps = "introduce name x; cases condition 0; evident; unfold call 6; evident; evident";
        assert_eq!(refusal("abs(x) = x for x in Real", &formulas, steps), "at step 6, a goal is not evident");
    });
}

#[test]
fn a_derivative_does_not_change_where_a_formula_is_defined() {
    with_large_stack(|| {
        // With c for `if defined(x/x) then 1 else 0`, the derivative of c t is c, and not 1.
        let formulas = [
            ["symbol:x", "number:-1/1", "^ 0 1", "* 0 2", "defined 3", "number:1/1", "number:0/1", "if 4 5 6"],
            ["bound:0", "* 7 8", "lambda 9", "call:diff 10 5 6", "= 11 5", "true", "true", "true"],
        ];
        let why = refusal("x = 1 for x in Real", &formulas.concat(), "introduce name x; have fact 12; evident");
        assert_eq!(why, "at step 3, a goal is not evident");
    });
}

#[test]
fn the_rule_for_a_power_is_not_used_where_its_result_has_no_value() {
    with_large_stack(|| {
        // The derivative of t^n exists at n = 0 and t = 0, and n t^(n - 1) does not.
        let formulas = ["symbol:n", "symbol:x", "bound:0", "^ 2 0", "lambda 3", "number:1/1", "call:diff 4 5 1"];
        let at_zero = "substitute symbol 0 value 7; evident; substitute symbol 1 value 7; evident; evident";
        let steps = format!(
            "introduce name n; split; evident; introduce name x; split; evident; \
             have fact 8; {at_zero}; eliminate fact 8 atom 0; {at_zero}; {at_zero}"
        );
        let claim = "1 = 2 for n in Integer for x in Real where n = 0 and x = 0";
        let why = refusal(claim, &[&formulas[..], &["number:0/1", "= 6 7"]].concat(), &steps);
        assert_eq!(why, "at step 13, an equation does not have that atom");
    });
}

#[test]
fn a_certificate_of_huge_formulas_is_refused_for_its_size_within_the_budget() {
    with_large_stack(|| {
        let growing = |first: &str, step: &str, length: usize| {
            let steps = (0..length).map(|at| step.replace('#', &at.to_string()));
            [first.to_owned()].into_iter().chain(steps).chain([format!("> {length} 0")]).collect::<Vec<_>>()
        };
        let (two, n) = ("number:2/1", "symbol:n");
        for (first, step, length) in [(two, "^ # #", 30), (n, "* # #", 30), (n, "call:floor #", 2000)] {
            let steps = format!("introduce name n; have fact {}; evident", length + 1);
            let why = refusal("n > 0 for n in Integer", &growing(first, step, length), &steps);
            assert!(is_out_of_work(&why), "{step}: {why}");
        }
        // Each level shares its parts, so a walk that forgot that would take 2^150 steps and charge for none.
        let mut shared = vec![n.to_owned(), "number:0/1".into(), "> 0 1".into(), "< 0 1".into()];
        for level in 1..150 {
            let (a, b) = (2 * level, 2 * level + 1);
            shared.extend([format!("and {a} {b}"), format!("or {a} {b}")]);
        }
        let why = refusal("n > 0 for n in Integer", &shared, "introduce name n; cases condition 300; evident");
        assert!(is_out_of_work(&why), "{why}");
    });
}
