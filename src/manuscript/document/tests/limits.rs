//! Sources that ask for more than can be given. These run on a thread's ordinary stack.

use super::{read, tex};

#[test]
fn a_macro_without_end_is_cut_off_and_the_rest_is_read() {
    for definition in [
        r"\def\a{\a}",
        r"\def\a{\a\a}",
        r"\def\a{x {\a}}",
        r"\def\a{\b x}\def\b#1{\b{#1#1}}",
        r"\def\a{\csname\a\endcsname}",
        r"\def\a{\ifnum\a=1 \fi}",
        r"\def\a{\expanded{\a}}",
        r"\def\a{\begin{itemize}\a}",
        r"\def\a{\loop\iftrue\repeat}",
    ] {
        let read = tex(&format!(r"{definition} \a \par \[z\]"));
        assert_eq!(read.formulas(), ["z"], "{definition}");
        assert!(read.warnings()[0].contains("expands without end"), "{definition}");
    }
}

#[test]
fn a_display_that_is_lost_with_a_macro_is_an_error() {
    assert!(tex(r"\def\a{\a}\def\b#1{\a#1}\b{\[a\]}").errors()[0].contains("expands without end"));
}

#[test]
fn many_costly_calls_end_in_a_refusal() {
    let levels = (b'a'..b'y').map(|name| format!(r"\def\z{0}{{\z{1}\z{1}}}", name as char, (name + 1) as char));
    let read = tex(&format!(r"{}\def\zy{{x }}{}", levels.collect::<String>(), r"\za ".repeat(2000)));
    assert_eq!(read.errors(), ["macros and included files expand past the limit here, so the rest is not read"]);
}

#[test]
fn nesting_costs_no_stack() {
    for opener in ["{", r"\begin{proof}", r"\expandafter", r"\csname", r"\iftrue", r"\number", r"\numexpr(", r"\the"] {
        let read = tex(&format!(r"\[a\]\number{}", opener.repeat(5000)));
        assert_eq!(read.formulas(), ["a"], "{opener}");
    }
    for opener in ["> ", "- ", "[", "::: proof\n", "$ {", r"\[", "<!--"] {
        assert_eq!(read(&[("a.md", &format!("$$a$$\n\n{}", opener.repeat(5000)))]).formulas(), ["a"], "{opener}");
    }
}
