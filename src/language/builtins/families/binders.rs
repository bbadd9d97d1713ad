//! Sums, products, quantifiers and the truth values.

use crate::builtins::entry::*;
use crate::builtins::{Sort, Value};

pub(super) static FAMILY: Family = Family {
    title: "Binders",
    introduction: "Each takes a binder, as in `sum(k^2 for k in 1..n where is_odd(k))`, or a list. The language\n\
        reference says [what happens over an infinite range](language.md#infinite-ranges).",
    entries: ENTRIES,
};

entries! {
    SUM = entry("sum", "e for k in a..b | list", Sort::Number, Action::Reduce(Reduction::Sum))
        .row("The sum, which is 0 if there are no terms.", "sum(1/k^2 for k in 1..4)", "205/144")
        .gp_exact("vecsum");
    PROD = entry("prod", "e for k in a..b | list", Sort::Number, Action::Reduce(Reduction::Product))
        .row("The product, which is 1 if there are no terms.", "prod(1 - 1/k^2 for k in 2..10)", "11/20")
        .gp_exact("vecprod");
    MIN = entry("min", "a, b, …", Sort::Number, Action::Reduce(Reduction::Min))
        .row("The least and the greatest of one or more real numbers, given as arguments, a list or a binder.",
             "[min(3/2, sqrt(2)), max(k(7 - k) for k in 0..7)]", "[sqrt(2), 12]")
        .plain(&[r"\min"]).spellings(&[r"\min(#1,#2)"]).symmetry(Symmetry::Commutative).confusable(&[Id::MAX])
        .gp_exact("vecmin");
    MAX = entry("max", "a, b, …", Sort::Number, Action::Reduce(Reduction::Max))
        .plain(&[r"\max"]).spellings(&[r"\max(#1,#2)"]).symmetry(Symmetry::Commutative).gp_exact("vecmax");
    GCD = entry("gcd", "a, b, …", Sort::Number, Action::Reduce(Reduction::Gcd))
        .row("The greatest common divisor and the least common multiple of integers, given as arguments, a list or a \
              binder. Never negative.",
             "[gcd(12, -18), lcm(k for k in 1..10)]", "[6, 2520]")
        .plain(&[r"\gcd"]).spellings(&[r"\gcd(#1,#2)"]).symmetry(Symmetry::Commutative).confusable(&[Id::LCM])
        .gp_exact("gcd");
    LCM = entry("lcm", "a, b, …", Sort::Number, Action::Reduce(Reduction::Lcm))
        .spellings(&[r"\operatorname{lcm}(#1,#2)"]).symmetry(Symmetry::Commutative).gp_exact("lcm");
    FIRST = entry("first", "e for k in a.. where c | list", Sort::Unknown, Action::Reduce(Reduction::First))
        .row("The first term. Undefined if there is none.", "first(n for n in 100.. where is_prime(n))", "101")
        .gp_exact("(v) -> v[1]");
    ALL = entry("all", "c for k in a..b | list", Sort::Truth, Action::Reduce(Reduction::All))
        .row("Whether every proposition is true. It stops at the first false one, and is true if there are none.",
             "all(is_prime(2^2^k + 1) for k in 0..4)", "true")
        .gp_exact("(v) -> vecprod(v)");
    ANY = entry("any", "c for k in a..b | list", Sort::Truth, Action::Reduce(Reduction::Any))
        .row("Whether some proposition is true. It stops at the first true one, and is false if there are none.",
             "any(k^2 = 2 (mod 7) for k in 0..6)", "true")
        .gp_exact("(v) -> vecsum(v) > 0");
    COUNT = entry("count", "c for k in a..b | list", Sort::Number, Action::Reduce(Reduction::Count))
        .row("How many of the propositions are true.", "count(gcd(k, 12) = 1 for k in 1..12)", "4")
        .gp_exact("vecsum");
    TRUE = test("true", "", |_, _| Ok(Value::of_bool(true)))
        .row("The two truth values.", "false implies true", "true")
        .gp_exact("1");
    FALSE = test("false", "", |_, _| Ok(Value::of_bool(false)))
        .gp_exact("0");
}
