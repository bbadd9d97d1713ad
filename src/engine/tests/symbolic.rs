use super::value;
use algebra::{Equality, Number};
use language::symbolic::*;
use testing::{Dice, ample_work, with_spec};

/// Lowers the two sides of an equation in `x`, `y` and `n`, below some definitions.
fn with_sides<T>(definitions: &str, equation: &str, task: impl FnOnce(&Terms, Term, Term) -> T) -> T {
    with_spec(&format!("for x, y in Real\nfor n in 0..\n{definitions}\nclaim {equation}"), |unit| {
        let (claim, terms) = (unit.claims().next().unwrap(), Terms::default());
        let scope = Scope::of(&claim.program, &terms);
        let lowered = Lowering::new(&claim.program).lower(&terms, &claim.proposition, &scope, &mut ample_work());
        let sides = terms.operands(lowered.unwrap());
        task(&terms, sides[0], sides[1])
    })
}

fn is_identity(terms: &Terms, left: Term, right: Term) -> bool {
    terms.normal_form(terms.difference(left, right), &mut ample_work()).unwrap().is_zero()
}

#[test]
fn normal_forms_tell_equal_formulas_from_others() {
    let definitions = "let twice(f, t) = f(f(t))\nlet g = x^2 + y";
    for (equation, expected) in [
        ("(x^3 - y^3)/(x^2 - y^2) = (x^2 + x y + y^2)/(x + y)", true),
        ("cos(x - y) sin(y - x) = -cos(y - x) sin(x - y)", true),
        ("sum(k (k + x) for k in 1..n) = sum(j^2 + x j for j in 1..n)", true),
        ("twice(t -> t^2 + 1, x) = x^4 + 2x^2 + 2", true),
        ("(g with x = y and y = x) = y^2 + x", true),
        ("(-1)^(n + 3) = -(-1)^n", true),
        ("sqrt(x^2) = x", false),
        ("sum(sum(j for j in 1..k) for k in 1..n) = sum(sum(k for j in 1..k) for k in 1..n)", false),
    ] {
        assert_eq!(with_sides(definitions, equation, is_identity), expected, "{equation}");
    }
}

#[test]
fn a_term_keeps_every_pole_of_its_source() {
    for equation in ["0 (1/x) = 0", "1/x - 1/x = 0", "one(1/x) = 1", "(1 with y = 1/x) = 1"] {
        with_sides("let one(t) = 1", equation, |terms, left, _| {
            let at_zero =
                terms.value(left, &mut |part, _| Ok(terms.name(part).map(|_| Number::ZERO)), &mut ample_work());
            assert!(at_zero.is_err_and(|failure| failure.why() == "division by zero"), "{equation}");
        });
    }
}

#[test]
fn definitions_are_shared_and_not_copied() {
    let levels: String = (1..=40).map(|i| format!("let f{i}(t) = f{0}(t) (f{0}(t) + 1)\n", i - 1)).collect();
    let size =
        with_sides(&format!("let f0(t) = t\n{levels}"), "f40(x) = 0", |terms, left, _| terms.subterms(left).len());
    assert!((40..200).contains(&size), "{size}");
}

#[test]
fn derivatives_follow_the_chain_rule() {
    let equation = "sin(x^2) exp(x y)/x = 2 cos(x^2) exp(x y) + sin(x^2) exp(x y) (x y - 1)/x^2";
    assert!(with_sides("", equation, |terms, left, right| {
        is_identity(terms, terms.derivative(left, terms.symbol("x"), &mut ample_work()).unwrap().unwrap(), right)
    }));
}

fn formula(dice: &mut Dice, depth: u32) -> String {
    if depth == 0 {
        return dice.pick(&["x", "y", "x", "y", "n", "1", "2", "(x - y)", "(x + 1)", "(x^2 - 1)"]).into();
    }
    let (a, b) = (formula(dice, depth - 1), formula(dice, depth - 1));
    dice.pick(&["(A + B)", "(A - B)", "(A * B)", "(A / B)", "(A^2 - B^2)"]).replace('A', &a).replace('B', &b)
}

#[test]
fn normal_and_factored_forms_keep_the_value() {
    let (mut dice, mut decided) = (Dice::new(1), 0);
    for _ in 0..150 {
        let text = formula(&mut dice, 3);
        with_sides("", &format!("{text} + 0 x = 0"), |terms, left, _| {
            let work = &mut ample_work();
            let mut point = |part, _: &mut _| Ok(terms.name(part).map(|name| i64::from(name.as_bytes()[0]).into()));
            if terms.value(left, &mut point, work).is_err() {
                return;
            }
            let expected = value(&format!("{text} with x = 120 and y = 121 and n = 110")).into_number().unwrap();
            let form = terms.normal_form(left, work).unwrap().factored(work).unwrap();
            let found = terms.value(terms.of_fraction(&form, work).unwrap(), &mut point, work).unwrap();
            assert!(matches!(found.equate(&expected, work), Ok(Equality::Equal)), "{text}");
            decided += 1;
        });
    }
    assert!(decided > 100);
}
