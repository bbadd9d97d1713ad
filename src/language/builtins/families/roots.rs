//! Roots, pi, and the parts of a complex number.

use crate::builtins::entry::*;
use crate::builtins::numbers;
use algebra::Number;

pub(super) static FAMILY: Family = Family {
    title: "Roots and complex numbers",
    introduction: "Radicals, roots of unity and whatever arithmetic makes of them are exact.",
    entries: ENTRIES,
};

entries! {
    SQRT = unary("sqrt", "x", Number::sqrt)
        .row("The principal square root of a number or a series. For a real x, sqrt(x^2) is abs(x).",
             "[sqrt(8), sqrt(-4)]", "[2 sqrt(2), 2 I]")
        .notation(Notation::Plain(&[r"\sqrt{#1}"], Binding::Power)).spellings(&[r"\sqrt{#1}"])
        .gp("(x) -> my(r); if(type(x) == \"t_INT\" || type(x) == \"t_FRAC\", if(issquare(x, &r), return(r))); \
         sqrt(x)").jumps()
        .short_for("x -> x^(1/2)").derivative("x -> 1/(2 sqrt(x))");
    ROOT = number("root", "x, p", numbers::root)
        .row("The p-th root, for an integer p >= 1. It is the principal one, x^(1/p), except that an odd root of a \
              negative number is real.",
             "root(-8, 3)", "-2")
        .notation(Notation::Plain(&[r"\sqrt[{#2}]{#1}"], Binding::Power)).spellings(&[r"\sqrt[#2]{#1}"])
        .gp("(x, p) -> if(p % 2 && iferr(x < 0, failure, 0), -(-x)^(1/p), x^(1/p))").jumps();
    PI = number("pi", "", |_, _| Ok(Number::pi().into()))
        .row("The circle constant, also written π.", "pi ~ 3.14159", "true")
        .plain(&[r"\pi"]).spellings(&[r"\pi"]).gp("Pi");
    I = number("I", "", |_, _| Ok(Number::imaginary_unit().into()))
        .row("The imaginary unit. A small i is an ordinary name.", "(1 + I)^2", "2 I")
        .symbol(&[r"\mathrm{i}"], "imaginary unit").spellings(&[r"\mathrm{i}"]).gp("I");
    RE = unary("re", "z", Number::re)
        .row("The real part, the imaginary part and the conjugate of a number.",
             "[re(2 + 3I), im(2 + 3I), conj(2 + 3I)]", "[2, 3, 2 - 3 I]")
        .plain(&[r"\mathrm{Re}"]).spellings(&[r"\operatorname{Re}(#1)", r"\Re(#1)"])
        .confusable(&[Id::IM]).gp_exact("real");
    IM = unary("im", "z", Number::im)
        .plain(&[r"\mathrm{Im}"]).spellings(&[r"\operatorname{Im}(#1)", r"\Im(#1)"]).gp_exact("imag")
        .short_for("z -> re(-I z)");
    CONJ = unary("conj", "z", Number::conj)
        .plain(&[r"\overline{#1}"]).spellings(&[r"\overline{#1}"]).gp_exact("conj");
}
