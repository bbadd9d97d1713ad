//! Every built-in name: how many arguments it takes, what it gives, and its code. `docs/builtins.md` has a row for each.

use super::chebyshev::{self, Kind};
use super::{Value, counting, lists, numbers, polynomials, primes, sequences};
use crate::algebra::{Answer, Number, Work};
use std::ops::RangeInclusive;

/// What kind of value an expression has, as far as can be told before it runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Number,
    Truth,
    List,
    /// A list whose elements are functions.
    Functions,
    Function,
    /// A function whose values are functions, as `T` is in `T[n](x)`.
    Family,
    Unknown,
}

impl Sort {
    pub(crate) fn is_function(self) -> bool {
        matches!(self, Self::Function | Self::Family)
    }

    /// The sort of a function that gives values of this sort.
    pub(crate) fn function_to(self) -> Self {
        if self.is_function() { Self::Family } else { Self::Function }
    }

    /// The sort of a list with elements of this sort.
    pub(crate) fn list_of(self) -> Self {
        if self == Self::Function { Self::Functions } else { Self::List }
    }

    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Number => "a number",
            Self::Truth => "a proposition",
            Self::List | Self::Functions => "a list",
            Self::Function | Self::Family => "a function",
            Self::Unknown => "a value",
        }
    }
}

/// What a binder does with its terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reduction {
    Sum,
    Product,
    Min,
    Max,
    Gcd,
    Lcm,
    First,
    All,
    Any,
    Count,
    List,
}

/// The built-ins that call a user's function, whose code is in the evaluator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Calculus {
    Derivative,
    Coefficient,
    Degree,
    ConvergenceOrder,
    Limit,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Action {
    Plain(fn(&[Value], &mut Work) -> Answer<Value>),
    /// A function of one number.
    Unary(fn(&Number, &mut Work) -> Answer<Number>),
    Reduce(Reduction),
    Calculus(Calculus),
}

#[derive(Debug)]
pub(crate) struct Builtin {
    pub(crate) name: &'static str,
    /// A constant takes none.
    pub(crate) arity: RangeInclusive<usize>,
    pub(crate) sort: Sort,
    pub(crate) action: Action,
    /// A short cut for two word-sized arguments. `None` from it leaves them to `action`.
    pub(crate) on_words: Option<fn(i64, i64) -> Option<i128>>,
}

type Code = fn(&[Value], &mut Work) -> Answer<Value>;

const fn plain(name: &'static str, arity: RangeInclusive<usize>, sort: Sort, code: Code) -> Builtin {
    Builtin { name, arity, sort, action: Action::Plain(code), on_words: None }
}

const fn number(name: &'static str, arguments: usize, code: Code) -> Builtin {
    plain(name, arguments..=arguments, Sort::Number, code)
}

const fn test(name: &'static str, arguments: usize, code: Code) -> Builtin {
    plain(name, arguments..=arguments, Sort::Truth, code)
}

const fn list(name: &'static str, arguments: usize, code: Code) -> Builtin {
    plain(name, arguments..=arguments, Sort::List, code)
}

const fn unary(name: &'static str, code: fn(&Number, &mut Work) -> Answer<Number>) -> Builtin {
    Builtin { name, arity: 1..=1, sort: Sort::Number, action: Action::Unary(code), on_words: None }
}

const fn binder(name: &'static str, most_arguments: usize, sort: Sort, reduction: Reduction) -> Builtin {
    Builtin { name, arity: 1..=most_arguments, sort, action: Action::Reduce(reduction), on_words: None }
}

const fn calculus(name: &'static str, arity: RangeInclusive<usize>, operation: Calculus) -> Builtin {
    Builtin { name, arity, sort: Sort::Number, action: Action::Calculus(operation), on_words: None }
}

pub(crate) fn find(name: &str) -> Option<&'static Builtin> {
    BUILTINS.iter().find(|builtin| builtin.name == name)
}

pub(crate) static BUILTINS: &[Builtin] = &[
    binder("sum", 1, Sort::Number, Reduction::Sum),
    binder("prod", 1, Sort::Number, Reduction::Product),
    binder("min", usize::MAX, Sort::Number, Reduction::Min),
    binder("max", usize::MAX, Sort::Number, Reduction::Max),
    binder("gcd", usize::MAX, Sort::Number, Reduction::Gcd),
    binder("lcm", usize::MAX, Sort::Number, Reduction::Lcm),
    binder("first", 1, Sort::Unknown, Reduction::First),
    binder("all", 1, Sort::Truth, Reduction::All),
    binder("any", 1, Sort::Truth, Reduction::Any),
    binder("count", 1, Sort::Number, Reduction::Count),
    test("true", 0, |_, _| Ok(Value::of_bool(true))),
    test("false", 0, |_, _| Ok(Value::of_bool(false))),
    unary("abs", Number::abs),
    unary("sign", numbers::sign),
    unary("floor", Number::floor),
    unary("ceil", numbers::ceil),
    unary("round", numbers::round),
    Builtin { on_words: Some(numbers::word_modulo), ..number("mod", 2, numbers::modulo) },
    number("numerator", 1, numbers::numerator),
    number("denominator", 1, numbers::denominator),
    test("is_integer", 1, numbers::is_integer),
    test("is_even", 1, |arguments, work| numbers::has_parity(&arguments[0], false, work)),
    test("is_odd", 1, |arguments, work| numbers::has_parity(&arguments[0], true, work)),
    test("is_square", 1, numbers::is_square),
    test("divides", 2, numbers::divides),
    number("valuation", 2, numbers::valuation),
    number("power_mod", 3, numbers::power_mod),
    number("inverse_mod", 2, numbers::inverse_mod),
    list("digits", 2, numbers::digits),
    test("is_prime", 1, primes::is_prime),
    number("prime", 1, primes::prime),
    number("prime_pi", 1, primes::prime_pi),
    list("factor", 1, primes::factor),
    test("is_squarefree", 1, primes::is_squarefree),
    list("divisors", 1, primes::divisors),
    number("totient", 1, primes::totient),
    number("moebius", 1, primes::moebius),
    number("divisor_sigma", 2, primes::divisor_sigma),
    number("kronecker", 2, primes::kronecker),
    Builtin { on_words: Some(counting::tabled_binomial), ..number("binomial", 2, counting::binomial) },
    number("factorial", 1, |arguments, work| counting::factorial(&arguments[0], work).map(Value::from)),
    number("rising", 2, counting::rising),
    number("falling", 2, counting::falling),
    number("catalan", 1, counting::catalan),
    number("fibonacci", 1, sequences::fibonacci),
    number("lucas", 1, sequences::lucas),
    number("harmonic", 1, sequences::harmonic),
    plain("bernoulli", 1..=2, Sort::Number, sequences::bernoulli),
    number("stirling1", 2, sequences::stirling1),
    number("stirling2", 2, sequences::stirling2),
    number("bell", 1, sequences::bell),
    number("partition_count", 1, sequences::partition_count),
    plain("q_pochhammer", 2..=3, Sort::Number, polynomials::q_pochhammer),
    number("q_binomial", 3, polynomials::q_binomial),
    number("chebyshev_t", 2, |arguments, work| chebyshev::chebyshev(Kind::T, arguments, work)),
    number("chebyshev_u", 2, |arguments, work| chebyshev::chebyshev(Kind::U, arguments, work)),
    number("chebyshev_v", 2, |arguments, work| chebyshev::chebyshev(Kind::V, arguments, work)),
    number("chebyshev_w", 2, |arguments, work| chebyshev::chebyshev(Kind::W, arguments, work)),
    number("legendre_p", 2, polynomials::legendre),
    number("cyclotomic", 2, polynomials::cyclotomic),
    number("len", 1, lists::len),
    list("reverse", 1, lists::reverse),
    list("sort", 1, lists::sort),
    list("partial_sums", 1, lists::partial_sums),
    number("det", 1, super::determinant::det),
    list("tuples", 2, lists::tuples),
    list("permutations", 1, lists::permutations),
    list("subsets", 1, lists::subsets),
    list("partitions", 1, lists::partitions),
    list("dyck_paths", 1, lists::dyck_paths),
    unary("sqrt", Number::sqrt),
    number("root", 2, numbers::root),
    number("pi", 0, |_, _| Ok(Number::pi().into())),
    number("I", 0, |_, _| Ok(Number::imaginary_unit().into())),
    unary("re", Number::re),
    unary("im", Number::im),
    unary("conj", Number::conj),
    unary("exp", Number::exp),
    unary("log", Number::log),
    unary("cos", Number::cos),
    unary("sin", Number::sin),
    unary("tan", Number::tan),
    unary("acos", Number::acos),
    unary("asin", Number::asin),
    unary("atan", Number::atan),
    unary("cosh", Number::cosh),
    unary("sinh", Number::sinh),
    unary("tanh", Number::tanh),
    unary("acosh", Number::acosh),
    unary("asinh", Number::asinh),
    calculus("diff", 3..=3, Calculus::Derivative),
    calculus("coeff", 2..=2, Calculus::Coefficient),
    calculus("degree", 1..=1, Calculus::Degree),
    calculus("convergence_order", 2..=2, Calculus::ConvergenceOrder),
    calculus("limit", 1..=2, Calculus::Limit),
];
