//! The exponential, the trigonometric and hyperbolic functions, and their inverses.

use crate::algebra::Number;
use crate::builtins::entry::*;

pub(super) static FAMILY: Family = Family {
    title: "Elementary functions",
    introduction: "These take real and complex numbers, and series. Where a value is not exact it is an enclosure:\n\
        an interval that is certain to hold it, narrowed as far as the question needs.",
    entries: ENTRIES,
};

entries! {
    EXP = unary("exp", "x", Number::exp)
        .row("The exponential. Exact at rational multiples of pi I. Euler's number is exp(1).",
             "[exp(pi I), exp(1) ~ 2.718]", "[-1, true]")
        .plain(&[r"\exp"]).spellings(&[r"\exp(#1)"]).gp("exp");
    LOG = unary("log", "x", Number::log)
        .row("The principal natural logarithm, for x other than 0.", "log(2) ~ 0.693147", "true")
        .plain(&[r"\log"]).spellings(&[r"\log(#1)", r"\ln(#1)"]).gp("log");
    COS = unary("cos", "x", Number::cos)
        .row("The cosine and the sine, in radians. Exact at rational multiples of pi.",
             "[cos(pi/3), sin(1) ~ 0.84147]", "[1/2, true]")
        .plain(&[r"\cos"]).spellings(&[r"\cos(#1)"]).gp("cos").symmetry(Symmetry::Even);
    SIN = unary("sin", "x", Number::sin)
        .plain(&[r"\sin"]).spellings(&[r"\sin(#1)"]).gp("sin").symmetry(Symmetry::Odd).kin(&[Id::COS, Id::TAN]);
    TAN = unary("tan", "x", Number::tan)
        .row("The tangent, wherever the cosine is not 0. Exact at rational multiples of pi.", "tan(pi/4)", "1")
        .plain(&[r"\tan"]).spellings(&[r"\tan(#1)"]).gp("tan").symmetry(Symmetry::Odd);
    ACOS = unary("acos", "x", Number::acos)
        .row("The principal inverse cosine and inverse sine. They are complex for a real x outside -1 <= x <= 1.",
             "acos(1/3) ~ 1.23096 and asin(1/3) ~ 0.33984", "true")
        .plain(&[r"\arccos"]).spellings(&[r"\arccos(#1)", r"\cos^{-1}(#1)"]).gp("acos");
    ASIN = unary("asin", "x", Number::asin)
        .plain(&[r"\arcsin"]).spellings(&[r"\arcsin(#1)", r"\sin^{-1}(#1)"]).gp("asin").kin(&[Id::ACOS, Id::ATAN]);
    ATAN = unary("atan", "x", Number::atan)
        .row("The principal inverse tangent, for x other than I and -I.",
             "4 atan(1/5) - atan(1/239) ~ 0.785398", "true")
        .plain(&[r"\arctan"]).spellings(&[r"\arctan(#1)", r"\tan^{-1}(#1)"]).gp("atan");
    COSH = unary("cosh", "x", Number::cosh)
        .row("The hyperbolic cosine, sine and tangent.",
             "cosh(1) ~ 1.543 and sinh(1) ~ 1.175 and tanh(1) ~ 0.7616", "true")
        .plain(&[r"\cosh"]).spellings(&[r"\cosh(#1)"]).gp("cosh").symmetry(Symmetry::Even);
    SINH = unary("sinh", "x", Number::sinh)
        .plain(&[r"\sinh"]).spellings(&[r"\sinh(#1)"]).gp("sinh").symmetry(Symmetry::Odd).kin(&[Id::COSH, Id::TANH]);
    TANH = unary("tanh", "x", Number::tanh)
        .plain(&[r"\tanh"]).spellings(&[r"\tanh(#1)"]).gp("tanh").symmetry(Symmetry::Odd);
    ACOSH = unary("acosh", "x", Number::acosh)
        .row("The principal inverse hyperbolic cosine and sine.", "acosh(2) ~ 1.317 and asinh(2) ~ 1.4436", "true")
        .plain(&[r"\mathrm{arcosh}"])
        .spellings(&[r"\operatorname{arcosh}(#1)", r"\operatorname{arccosh}(#1)", r"\cosh^{-1}(#1)"]).gp("acosh");
    ASINH = unary("asinh", "x", Number::asinh)
        .plain(&[r"\mathrm{arsinh}"])
        .spellings(&[r"\operatorname{arsinh}(#1)", r"\operatorname{arcsinh}(#1)", r"\sinh^{-1}(#1)"]).gp("asinh");
}
