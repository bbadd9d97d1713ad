use super::evaluate;
use algebra::Equality;
use language::spec::print;
use testing::{Dice, Writer, ample_work, with_expression};

#[test]
fn what_is_printed_reads_back_as_the_same_tree_with_the_same_value() {
    let mut writer = Writer { dice: Dice::new(20), names: Vec::new(), forms: &[] };
    let mut with_values = 0;
    for round in 0..600 {
        let text = if round % 3 == 0 { writer.proposition(3) } else { writer.number(3) };
        let read = |text: &str| {
            let found = with_expression(text, |claim| {
                (print(&claim.proposition, &claim.program), evaluate(claim, false, 3_000_000).ok())
            });
            found.unwrap_or_else(|| panic!("`{text}` has an error"))
        };
        let (printed, value) = read(&text);
        let (printed_again, value_again) = read(&printed);
        assert_eq!(printed, printed_again, "from `{text}`");
        if let (Some(value), Some(again)) = (value, value_again) {
            assert_eq!(value.equate(&again, &mut ample_work()).unwrap(), Equality::Equal, "`{text}` and `{printed}`");
            with_values += 1;
        }
    }
    assert!(with_values > 400, "only {with_values} expressions had a value");
}

#[test]
fn only_the_brackets_that_matter_are_printed() {
    for (text, printed) in [
        ("((1 + 2)) * (3)", "(1 + 2) * 3"),
        ("(-2)^(2) - (3 - 4)", "(-2)^2 - (3 - 4)"),
        ("1/(2 pi) + -(2^3)", "1/(2 pi) + -2^3"),
    ] {
        assert_eq!(with_expression(text, |claim| print(&claim.proposition, &claim.program)).unwrap(), printed);
    }
}
