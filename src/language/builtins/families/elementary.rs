//! The exponential, the trigonometric and hyperbolic functions, and their inverses.

use crate::builtins::Value;
use crate::builtins::entry::*;
use algebra::enclosure::{ComplexBall, RealBall};
use algebra::{Answer, Number, Work};

pub(super) static FAMILY: Family = Family {
    title: "Elementary functions",
    introduction: "These take real and complex numbers, and series. Where a value is not exact it is an enclosure:\n\
        an interval that is certain to hold it, narrowed as far as the question needs. A pole is undefined.\n\n\
        Each inverse is the principal one. On its branch cut it takes the value that it nears from one side:\n\n\
        | Function | Cut | The side taken |\n\
        | --- | --- | --- |\n\
        | `log`, `arg`, `sqrt`, `x^a` | x < 0 | Above |\n\
        | `acosh` | x < 1 | Above |\n\
        | `asin`, `acos`, `atanh` | x < -1 and x > 1 | Above on the left, and below on the right |\n\
        | `acoth` | -1 < x < 1 | Below for x <= 0, and above for x > 0 |\n\
        | `atan`, `asinh` | y I, for y < -1 and y > 1 | The left for y < -1, and the right for y > 1 |\n\
        | `acot` | y I, for -1 < y < 1 | The right for y <= 0, and the left for y > 0 |",
    entries: ENTRIES,
};

fn log(arguments: &[Number], work: &mut Work) -> Answer<Number> {
    match arguments {
        [x, base] => x.log_to_base(base, work),
        _ => arguments[0].log(work),
    }
}

fn constant(value: Answer<RealBall>) -> Answer<Value> {
    Ok(ComplexBall::from(value?).into())
}

entries! {
    EXP = unary("exp", "x", Number::exp)
        .row("The exponential. Exact at rational multiples of pi I. Euler's number is exp(1).",
             "[exp(pi I), exp(1) ~ 2.718]", "[-1, true]")
        .plain(&[r"\exp"]).spellings(&[r"\exp(#1)"]).gp("exp")
        .derivative("x -> exp(x)");
    LOG = numeric("log", "x | x, base", log)
        .row("The natural logarithm, for x other than 0, or log(x)/log(base). That is exact for powers of one \
         rational.",
             "[log(2) ~ 0.693147, log(8, 4)]", "[true, 3/2]")
        .plain(&[r"\log", r"\log_{#2}"]).spellings(&[r"\log(#1)", r"\ln(#1)", r"\log_{#2}(#1)"])
        .gp("(x, base = exp(1)) -> log(x)/log(base)")
        .short_for("(x, base) -> log(x)/log(base)").derivative("x -> 1/x")
        .growth("x -> 1");
    COS = unary("cos", "x", Number::cos)
        .row("The cosine and the sine, in radians. Exact at rational multiples of pi.",
             "[cos(pi/3), sin(1) ~ 0.84147]", "[1/2, true]")
        .plain(&[r"\cos"]).spellings(&[r"\cos(#1)"]).gp("cos").symmetry(Symmetry::Even)
        .definition("x -> (exp(I x) + exp(-I x))/2").derivative("x -> -sin(x)");
    SIN = unary("sin", "x", Number::sin)
        .plain(&[r"\sin"]).spellings(&[r"\sin(#1)"]).gp("sin").symmetry(Symmetry::Odd).confusable(&[Id::COS, Id::TAN])
        .definition("x -> I (exp(-I x) - exp(I x))/2").derivative("x -> cos(x)");
    TAN = unary("tan", "x", Number::tan)
        .row("The tangent, wherever the cosine is not 0. Exact at rational multiples of pi.", "tan(pi/4)", "1")
        .plain(&[r"\tan"]).spellings(&[r"\tan(#1)"]).gp("tan").symmetry(Symmetry::Odd)
        .definition("x -> sin(x)/cos(x)").derivative("x -> tan(x)^2 + 1");
    COT = unary("cot", "x", Number::cot)
        .row("The cotangent, the secant and the cosecant. Exact at rational multiples of pi.",
             "[cot(pi/2), sec(pi/3), csc(pi/2)]", "[0, 2, 1]")
        .plain(&[r"\cot"]).spellings(&[r"\cot(#1)"]).gp("cotan").symmetry(Symmetry::Odd)
        .confusable(&[Id::TAN, Id::COTH])
        .definition("x -> cos(x)/sin(x)").derivative("x -> -(cot(x)^2 + 1)");
    SEC = unary("sec", "x", |x, work| x.cos(work)?.reciprocal(work))
        .plain(&[r"\sec"]).spellings(&[r"\sec(#1)"]).gp("(x) -> 1/cos(x)").symmetry(Symmetry::Even)
        .confusable(&[Id::CSC, Id::SECH])
        .short_for("x -> 1/cos(x)").derivative("x -> sec(x) tan(x)");
    CSC = unary("csc", "x", |x, work| x.sin(work)?.reciprocal(work))
        .plain(&[r"\csc"]).spellings(&[r"\csc(#1)", r"\operatorname{cosec}(#1)"]).gp("(x) -> 1/sin(x)")
        .symmetry(Symmetry::Odd).confusable(&[Id::CSCH])
        .short_for("x -> 1/sin(x)").derivative("x -> -csc(x) cot(x)");
    SINC = unary("sinc", "x", Number::sinc)
        .row("sin(x)/x, and 1 at 0.", "[sinc(0), sinc(pi)]", "[1, 0]")
        .plain(&[r"\mathrm{sinc}"]).spellings(&[r"\operatorname{sinc}(#1)"]).gp("sinc").symmetry(Symmetry::Even)
        .short_for("x -> if x = 0 then 1 else sin(x)/x").functional_equation("x -> sin(x)/x");
    ACOS = unary("acos", "x", Number::acos)
        .row("The principal inverse cosine and inverse sine. They are complex for a real x outside -1 <= x <= 1.",
             "acos(1/3) ~ 1.23096 and asin(1/3) ~ 0.33984", "true")
        .plain(&[r"\arccos"]).spellings(&[r"\arccos(#1)", r"\cos^{-1}(#1)"]).gp("acos")
        .domain(&[Argument::Any]).definition("x -> pi/2 - asin(x)")
        .growth("x -> 1");
    ASIN = unary("asin", "x", Number::asin)
        .plain(&[r"\arcsin"]).spellings(&[r"\arcsin(#1)", r"\sin^{-1}(#1)"]).gp("asin")
        .confusable(&[Id::ACOS, Id::ATAN])
        .domain(&[Argument::Any]).definition("x -> 2 atan(x/(1 + sqrt(1 - x^2)))")
        .growth("x -> 1");
    ATAN = unary("atan", "x", Number::atan)
        .row("The principal inverse tangent, for x other than I and -I.",
             "4 atan(1/5) - atan(1/239) ~ 0.785398", "true")
        .plain(&[r"\arctan"]).spellings(&[r"\arctan(#1)", r"\tan^{-1}(#1)"]).gp("atan")
        .functional_equation("x -> 2 atan(x/(1 + sqrt(1 + x^2)))").derivative("x -> 1/(x^2 + 1)")
        .growth("x -> 1");
    ACOT = unary("acot", "x", Number::acot)
        .row("atan(1/x), and pi/2 at 0. It is negative for x < 0.", "acot(-1) = -pi/4", "true")
        .plain(&[r"\mathrm{arccot}"]).spellings(&[r"\operatorname{arccot}(#1)", r"\cot^{-1}(#1)"])
        .gp("(x) -> if(x, atan(1/x), Pi/2)").confusable(&[Id::ATAN])
        .definition("x -> atan(1/x)")
        .growth("x -> 1");
    ATAN2 = numeric("atan2", "y, x", |point, work| point[0].atan2(&point[1], work))
        .row("The angle of the point (x, y), above -pi and up to pi, and 0 at the origin. For complex numbers it is \
              -I log((x + I y)/sqrt(x^2 + y^2)).",
             "atan2(1, -1) = 3 pi/4", "true")
        .plain(&[r"\mathrm{atan2}"]).spellings(&[r"\operatorname{atan2}(#1,#2)"])
        .gp("(y, x) -> if(x || y, -I*log((x + I*y)/sqrt(x^2 + y^2)), 0)");
    ARG = unary("arg", "z", Number::arg)
        .row("The argument, atan2(im(z), re(z)).", "arg(-I) = -pi/2", "true")
        .plain(&[r"\arg"]).spellings(&[r"\arg(#1)", r"\operatorname{ph}(#1)"]).gp("(z) -> if(z, arg(z), 0)")
        .domain(&[Argument::Any]).short_for("z -> if z = 0 then 0 else im(log(z))");
    COSH = unary("cosh", "x", Number::cosh)
        .row("The hyperbolic cosine, sine and tangent.",
             "cosh(1) ~ 1.543 and sinh(1) ~ 1.175 and tanh(1) ~ 0.7616", "true")
        .plain(&[r"\cosh"]).spellings(&[r"\cosh(#1)"]).gp("cosh").symmetry(Symmetry::Even)
        .definition("x -> (exp(x) + exp(-x))/2").derivative("x -> sinh(x)");
    SINH = unary("sinh", "x", Number::sinh)
        .plain(&[r"\sinh"]).spellings(&[r"\sinh(#1)"]).gp("sinh").symmetry(Symmetry::Odd)
        .confusable(&[Id::COSH, Id::TANH])
        .definition("x -> (exp(x) - exp(-x))/2").derivative("x -> cosh(x)");
    TANH = unary("tanh", "x", Number::tanh)
        .plain(&[r"\tanh"]).spellings(&[r"\tanh(#1)"]).gp("tanh").symmetry(Symmetry::Odd)
        .definition("x -> sinh(x)/cosh(x)").derivative("x -> 1 - tanh(x)^2")
        .growth("x -> 1");
    COTH = unary("coth", "x", Number::coth)
        .row("The hyperbolic cotangent, secant and cosecant.",
             "coth(1) ~ 1.313 and sech(1) ~ 0.648 and csch(1) ~ 0.851", "true")
        .plain(&[r"\coth"]).spellings(&[r"\coth(#1)"]).gp("cotanh").symmetry(Symmetry::Odd).confusable(&[Id::TANH])
        .definition("x -> 1/tanh(x)").derivative("x -> 1 - coth(x)^2")
        .growth("x -> 1");
    SECH = unary("sech", "x", |x, work| x.cosh(work)?.reciprocal(work))
        .plain(&[r"\mathrm{sech}"]).spellings(&[r"\operatorname{sech}(#1)"]).gp("(x) -> 1/cosh(x)")
        .symmetry(Symmetry::Even).confusable(&[Id::CSCH])
        .short_for("x -> 1/cosh(x)").derivative("x -> -sech(x) tanh(x)");
    CSCH = unary("csch", "x", |x, work| x.sinh(work)?.reciprocal(work))
        .plain(&[r"\mathrm{csch}"]).spellings(&[r"\operatorname{csch}(#1)", r"\operatorname{cosech}(#1)"])
        .gp("(x) -> 1/sinh(x)").symmetry(Symmetry::Odd)
        .short_for("x -> 1/sinh(x)").derivative("x -> -csch(x) coth(x)");
    ACOSH = unary("acosh", "x", Number::acosh)
        .row("The principal inverse hyperbolic cosine and sine.", "acosh(2) ~ 1.317 and asinh(2) ~ 1.4436", "true")
        .plain(&[r"\mathrm{arcosh}"])
        .spellings(&[r"\operatorname{arcosh}(#1)", r"\operatorname{arccosh}(#1)", r"\cosh^{-1}(#1)"]).gp("acosh")
        .domain(&[Argument::Any]).definition("x -> log(x + sqrt(x + 1) sqrt(x - 1))")
        .growth("x -> 1");
    ASINH = unary("asinh", "x", Number::asinh)
        .plain(&[r"\mathrm{arsinh}"])
        .spellings(&[r"\operatorname{arsinh}(#1)", r"\operatorname{arcsinh}(#1)", r"\sinh^{-1}(#1)"]).gp("asinh")
        .confusable(&[Id::ACOSH, Id::ATANH])
        .domain(&[Argument::Any]).definition("x -> log(x + sqrt(x^2 + 1))")
        .growth("x -> 1");
    ATANH = unary("atanh", "x", Number::atanh)
        .row("The inverse hyperbolic tangent, and its value at 1/x. acoth(0) is pi I/2.",
             "atanh(1/2) = acoth(2) = log(3)/2", "true")
        .plain(&[r"\mathrm{artanh}"])
        .spellings(&[r"\operatorname{artanh}(#1)", r"\operatorname{arctanh}(#1)", r"\tanh^{-1}(#1)"]).gp("atanh")
        .confusable(&[Id::ATAN])
        .definition("x -> (log(1 + x) - log(1 - x))/2").derivative("x -> 1/(1 - x^2)")
        .growth("x -> 1");
    ACOTH = unary("acoth", "x", Number::acoth)
        .plain(&[r"\mathrm{arcoth}"])
        .spellings(&[r"\operatorname{arcoth}(#1)", r"\operatorname{arccoth}(#1)", r"\coth^{-1}(#1)"])
        .gp("(x) -> if(x, atanh(1/x), I*Pi/2)").confusable(&[Id::ATANH])
        .definition("x -> atanh(1/x)")
        .growth("x -> 1");
    EULER_GAMMA = number("euler_gamma", "", |_, work| constant(RealBall::euler_gamma(work)))
        .row("Euler's constant, and Catalan's.", "euler_gamma ~ 0.577216 and catalan_constant ~ 0.915966", "true")
        .symbol(&[r"\gamma"], "Euler's constant").spellings(&[r"\gamma"]).gp("Euler");
    CATALAN_CONSTANT = number("catalan_constant", "", |_, work| constant(RealBall::catalan(work)))
        .symbol(&[r"\mathrm{G}"], "Catalan's constant").gp("Catalan");
}
