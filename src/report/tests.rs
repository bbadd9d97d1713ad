//! Whatever is wrong with a spec, its errors can be shown.

use testing::{Dice, with_large_stack, with_spec};

const SAMPLE: &str = "\
lemma A.1 \"Title\"
use \"test.thm\"
for x, r in Real where x > 0 and r ≠ 1

> Prose with $x$.

let T[0](X) = 1
let T[n+1](X) = 2X T[n](X) - 1e-3 where X != 0
let run(g, n) = do
  s <- [0.5, π]
  for i in 1..n where is_odd(i)
    if i > 2
      return g(s[1])
    else
      s <- [(x with x = i), 3!!]
  return sum(k^2 for k in s)
claim first: run(t -> t/2, n) = T[n](r) (mod 7) implies not n in 1..3
  for n in 0.. for q in Formal order 5 at infinity
  needs n >= 1 try n in 1..4 samples 3
  expect counterexampled at n = 2 and x = 1 and r = 2
proof
claim 1 ~ 1.0 corrects first source \"(1)\"
";

#[test]
fn a_mangled_spec_gets_errors_that_point_into_it_and_never_a_panic() {
    let splinters = [
        "(", ")", "[", "]", "\n", "\n  ", "\t", "\"", "^", "!", "..", ",", " for ", " in ", "->", "<-", "é", "\u{a0}",
        "−", "#", ">", "=", "0", "e", "T", "\0",
    ];
    with_large_stack(|| {
        let (mut dice, mut accepted) = (Dice::new(21), 0);
        let whole: Vec<char> = SAMPLE.replace("use \"test.thm\"\n", "").chars().collect();
        for round in 0..3000 {
            let mut text = if round % 50 == 0 { SAMPLE.chars().collect() } else { whole.clone() };
            for _ in 0..dice.between(1, 3) {
                let start = dice.between(0, text.len() as i64 - 9) as usize;
                let splinter = dice.pick(&splinters).repeat(dice.pick(&[0, 1, 1, 1, 2, 300]));
                text.splice(start..start + dice.pick(&[0, 0, 1, 8]), splinter.chars());
            }
            with_spec(&String::from_iter(text), |unit| {
                for diagnostic in &unit.diagnostics {
                    let problem = language::results::Problem::new(diagnostic, &unit.library.sources);
                    assert!(crate::terminal::error(&problem).contains("test.thm:"));
                }
                accepted += usize::from(unit.claims().count() == 2);
            });
        }
        assert!((50..2500).contains(&accepted), "{accepted} mangled specs were accepted");
    });
}

#[test]
fn a_huge_decimal_is_shortened_with_an_exponent() {
    let value = format!("~2{}.163…", "7".repeat(42));
    assert_eq!(crate::sentences::abbreviated(&value), format!("~2.{}…e42", "7".repeat(19)));
}
