//! Rounding, divisibility and modular arithmetic.

use crate::builtins::entry::*;
use crate::builtins::numbers;
use algebra::Number;

pub(super) static FAMILY: Family = Family { title: "Numbers", introduction: "", entries: ENTRIES };

entries! {
    ABS = unary("abs", "x", Number::abs)
        .row("The absolute value of a real or complex number.", "abs(3 + 4I)", "5")
        .notation(Notation::Fenced(r"\lvert", r"\rvert")).spellings(&[r"\lvert #1 \rvert"])
        .symmetry(Symmetry::Even).gp_exact("abs");
    SIGN = unary("sign", "x", numbers::sign)
        .row("-1, 0 or 1, for a real x.", "sign(7/5 - sqrt(2))", "-1")
        .plain(&[r"\mathrm{sgn}"]).spellings(&[r"\operatorname{sgn}(#1)", r"\operatorname{sign}(#1)"])
        .symmetry(Symmetry::Odd).gp_exact("sign").jumps();
    FLOOR = unary("floor", "x", Number::floor)
        .row("The nearest integer at or below a real x, and the nearest at or above it.",
             "[floor(-7/2), ceil(sqrt(10))]", "[-4, 4]")
        .notation(Notation::Fenced(r"\lfloor", r"\rfloor")).spellings(&[r"\lfloor #1 \rfloor"])
        .confusable(&[Id::CEIL]).gp_exact("floor").jumps();
    CEIL = unary("ceil", "x", numbers::ceil)
        .notation(Notation::Fenced(r"\lceil", r"\rceil")).spellings(&[r"\lceil #1 \rceil"]).gp_exact("ceil").jumps()
        .definition("x -> -floor(-x)");
    ROUND = unary("round", "x", numbers::round)
        .row("The integer nearest to a real x. A half goes away from zero.", "[round(5/2), round(-5/2)]", "[3, -3]")
        .symmetry(Symmetry::Odd)
        .gp_exact("(x) -> sign(x) * floor(abs(x) + 1/2)").jumps()
        .definition("x -> sign(x) floor(abs(x) + 1/2)");
    MOD = number("mod", "a, m", numbers::modulo)
        .row("The remainder a - m floor(a/m), which has the sign of m. For real a and m, with m not 0.",
             "[mod(-7, 3), mod(7/2, 1)]", "[2, 1/2]")
        .notation(Notation::Modulo("#1")).on_words(numbers::word_modulo)
        .gp_exact("(a, m) -> a - m * floor(a/m)").jumps()
        // `sign` keeps the formula from having a value at a modulus that is not real.
        .definition("(a, m) -> a - sign(m) abs(m) floor(a/m)");
    NUMERATOR = number("numerator", "q", numbers::numerator)
        .row("The parts of a rational in lowest terms. The denominator is positive.",
             "[numerator(-6/4), denominator(-6/4)]", "[-3, 2]").confusable(&[Id::DENOMINATOR]).needs_rational()
        .gp_exact("numerator");
    DENOMINATOR = number("denominator", "q", numbers::denominator).needs_rational()
        .gp_exact("denominator");
    IS_INTEGER = test("is_integer", "x", numbers::is_integer)
        .row("Whether a real or complex number is an integer.",
             "is_integer((1 + sqrt(2))^4 + (1 - sqrt(2))^4)", "true")
        .notation(Notation::Property(" is an integer")).gp_exact("is_whole");
    IS_EVEN = test("is_even", "n", |n, work| numbers::has_parity(&n[0], false, work))
        .row("The parity of an integer.", "is_even(0) and is_odd(-3)", "true")
        .notation(Notation::Property(" is even")).confusable(&[Id::IS_ODD]).gp_exact("(n) -> n % 2 == 0").jumps();
    IS_ODD = test("is_odd", "n", |n, work| numbers::has_parity(&n[0], true, work))
        .notation(Notation::Property(" is odd")).gp_exact("(n) -> n % 2 == 1").jumps();
    IS_SQUARE = test("is_square", "q", numbers::is_square)
        .row("Whether a rational is the square of a rational.", "[is_square(9/4), is_square(8)]", "[true, false]")
        .notation(Notation::Property(" is a square")).gp_exact("issquare");
    DIVIDES = test("divides", "a, b", numbers::divides)
        .row("Whether the integer b is a multiple of the integer a. The only multiple of 0 is 0.",
             "divides(641, 2^32 + 1)", "true")
        .notation(Notation::Relation(r"\mid")).gp_exact("(a, b) -> if(a, b % a == 0, b == 0)");
    VALUATION = number("valuation", "q, p", numbers::valuation)
        .row("How often p divides the numerator of q, less how often it divides the denominator. For a rational q \
              other than 0, and an integer p >= 2.",
             "[valuation(100!, 5), valuation(3/8, 2)]", "[24, -3]")
        .plain(&[r"\mathrm{v}_{#2}"]).spellings(&["v_{#2}(#1)", r"\nu_{#2}(#1)", r"\operatorname{ord}_{#2}(#1)"])
        .needs_rational()
        .gp_exact("valuation");
    POWER_MOD = number("power_mod", "a, e, m", numbers::power_mod)
        .row("mod(a^e, m) for integers, without forming the power. m is not 0, and a negative e needs a coprime to m.",
             "power_mod(2, 340, 341)", "1")
        .notation(Notation::Modulo("#1^{#2}")).gp_exact("(a, e, m) -> my(r = lift(Mod(a, m)^e)); r - m * floor(r/m)");
    INVERSE_MOD = number("inverse_mod", "a, m", numbers::inverse_mod)
        .row("The inverse of a modulo m, with the sign of m. For coprime integers, with m not 0.",
             "inverse_mod(3, 7)", "5")
        .notation(Notation::Modulo("#1^{-1}")).gp_exact("(a, m) -> my(r = lift(1/Mod(a, m))); r - m * floor(r/m)");
    DIGITS = list("digits", "n, base", numbers::digits)
        .row("The digits of an integer n >= 0, the leading one first, in an integer base >= 2. 0 has one digit.",
             "digits(13, 2)", "[1, 1, 0, 1]")
        .gp_exact("(n, base) -> if(n, digits(n, base), [0])");
}
