//! A formula that the report has set, read back as a manuscript, is the same formula.

use super::typeset;
use engine::search::{self, Settings};
use language::source::Snapshot;
use language::syntax::ast::Verdict;
use manuscript::Manuscript;
use testing::{Dice, with_large_stack, with_spec};

/// Each `_` is filled with a formula, and each `#` with a positive integer.
const FORMS: [&str; 30] = [
    "_ + _",
    "_ - _",
    "_ - _ + _",
    "_ * _",
    "_ * _ * _",
    "_/_",
    "-_",
    "_^#",
    "_^(-#)",
    "2^# * _",
    "(-1)^# * _",
    "#!",
    "#!!",
    "binomial(# + #, #)",
    "rising(_, #)",
    "sqrt(#)",
    "root(#, 3)",
    "abs(_)",
    "floor(_)",
    "ceil(_)",
    "sin(_)",
    "cos(_)^2",
    "log(#) * _",
    "exp(1/#)",
    "gcd(#, #)",
    "chebyshev't(#, _)",
    "fibonacci(#)",
    "gamma(#)",
    "sum(k * _ for k in 1..#)",
    "prod(j + _ for j in 0..#) * _",
];
const CLAUSES: &str =
    "for a, b, x in Real for n in 1.. try a in [2/7] try b in [5/3] try x in [3/11, 9/5] try n in 1..3 samples 0";

fn formula(dice: &mut Dice, depth: u32) -> String {
    if depth == 0 {
        return dice.pick(&["a", "b", "x", "n", "2", "3", "10"]).into();
    }
    let fill = |(character, dice): (char, &mut Dice)| match character {
        '_' => {
            let depth = dice.between(0, i64::from(depth) - 1) as u32;
            format!("({})", formula(dice, depth))
        }
        '#' => dice.pick(&["n", "(n + 1)", "(2n)", "2", "3"]).into(),
        '\'' => "_".into(),
        other => other.to_string(),
    };
    dice.pick(&FORMS).chars().map(|character| fill((character, &mut *dice))).collect()
}

#[test]
fn typeset_formulas_read_back_as_the_same_claims() {
    with_large_stack(|| {
        let (mut dice, mut verified) = (Dice::new(16), 0);
        for _ in 0..200 {
            let original = formula(&mut dice, 3);
            let latex = with_spec(&format!("claim 7y = {original} for y in Real {CLAUSES}"), |unit| {
                unit.claims().next().map(|claim| typeset(&claim.proposition, &claim.program).latex())
            });
            let latex = latex.unwrap_or_else(|| panic!("{original} is no formula"));
            let manuscript = Manuscript::of_formula(&Snapshot::default(), &latex, &[]).unwrap();
            let [draft] = manuscript.readings(&manuscript.formulas[0])[..] else { panic!("{latex} is not read") };
            let read = draft.proposition.strip_prefix("7y = ").unwrap();
            let verdict = with_spec(&format!("claim {original} = {read} {CLAUSES}"), |unit| {
                let claim = unit.claims().next().unwrap_or_else(|| panic!("{latex} is read as {read}"));
                search::check(claim, &Settings::new(1, 1, None), &unit.library.sources, None).unwrap().0.verdict
            });
            assert_ne!(verdict, Verdict::Counterexampled, "{original} is set as {latex}, and read as {read}");
            verified += usize::from(verdict == Verdict::Verified);
        }
        assert!(verified > 160, "only {verified} could be compared");
    });
}
