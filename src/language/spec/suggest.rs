//! What the writer of an unknown name may have meant.

use super::ir::Set;
use crate::builtins::BUILTINS;
use crate::source::nearest;
use std::collections::BTreeSet;

/// Names from other systems, in lower case, each with our spelling.
const ELSEWHERE: &[(&[&str], &str)] = &[
    (&["c", "choose", "binom", "comb", "ncr"], "a binomial coefficient is `binomial(n, k)`"),
    (&["sum", "summation", "add"], "a sum is written `sum(k for k in 1..n)`"),
    (&["prod", "product", "mul"], "a product is written `prod(k for k in 1..n)`"),
    (&["e"], "Euler's number is `exp(1)`; a parameter is declared with `for e in …`"),
    (&["i"], "the imaginary unit is `I`; a parameter is declared with `for i in …`"),
    (&["ln"], "the natural logarithm is `log`"),
    (&["log2", "log10"], "write `log(x)/log(2)` for another base"),
    (&["sine"], "write `sin(x)`"),
    (&["cosine"], "write `cos(x)`"),
    (&["determinant"], "write `det(A)`"),
    (&["conjugate"], "write `conj(z)`"),
    (&["ceiling"], "write `ceil(x)`"),
    (&["sgn", "signum"], "write `sign(x)`"),
    (&["length"], "write `len(v)`"),
    (&["fib"], "write `fibonacci(n)`"),
    (&["fact"], "write `n!`"),
    (&["phi", "φ", "eulerphi"], "Euler's function is `totient(n)`"),
    (&["mu", "μ", "mobius"], "the Möbius function is `moebius(n)`"),
    (&["sigma", "σ"], "the sum of the divisors is `divisor_sigma(1, n)`"),
    (&["legendre", "jacobi"], "the symbol is `kronecker(a, n)`, and the polynomial `legendre_p(n, x)`"),
    (&["oo", "inf", "infinity"], "an infinite range is written `1..`"),
    (
        &["n", "ℕ", "nat", "natural", "naturals"],
        "the natural numbers are `0..`; a parameter is declared with `for n in 0..`",
    ),
    (&["ℤ", "zz", "int"], "the integers are `Integer`"),
    (&["ℚ", "qq"], "the rationals are `Rational`"),
    (&["ℝ", "rr"], "the reals are `Real`"),
    (&["ℂ", "cc"], "the complex numbers are `Complex`"),
    (&["forall", "exists"], "write `all(… for k in 1..n)` or `any(… for k in 1..n)`"),
    (&["ours", "shows"], "as a clause of a claim, this word starts an indented line of its own"),
    (&["range"], "a range is written `1..n`, with both ends included"),
];

/// Whether a word is likely to be a slip for a built-in's name, and not the name of a function that we lack. Those
/// differ from ours by a letter in front or behind (`lgamma`, `sinc`), or by one that is changed (`coth`, `bessel_h`).
fn may_be_slip(word: &str, builtin: &str) -> bool {
    const SHORT: usize = 5;
    let word = word.to_lowercase().replacen("arc", "a", usize::from(word.starts_with("arc")));
    let letters = |name: &str| name.chars().filter(|letter| *letter != '_').collect::<BTreeSet<char>>();
    let (own, other) = (letters(&word), letters(builtin));
    let suffix = |name: &str| name.rsplit_once('_').map(|(_, last)| last.to_owned()).filter(|last| last.len() == 1);
    let is_sibling = suffix(&word).is_some_and(|own| suffix(builtin) != Some(own))
        || word.ends_with(|last: char| last.is_ascii_digit() && !builtin.ends_with(last));
    let is_extended = word.starts_with(builtin) && own != other;
    word.chars().next() == builtin.chars().next()
        && word.len() < 2 * builtin.len()
        && strsim::osa_distance(&word, builtin) <= 1 + usize::from(builtin.len() > 2 * SHORT)
        && !is_sibling
        && !is_extended
        && (builtin.len() > SHORT || own == other || word.len() < builtin.len() && word.len() > 2)
}

/// The word as known names and numerals side by side.
fn split<'a>(word: &'a str, is_known: &impl Fn(&str) -> bool, parts_left: usize) -> Option<Vec<&'a str>> {
    if is_known(word) {
        return Some(vec![word]);
    }
    let cuts = word.char_indices().skip(1).map(|(at, _)| word.split_at(at));
    cuts.filter(|(first, _)| parts_left > 1 && is_known(first))
        .find_map(|(first, rest)| Some([vec![first], split(rest, is_known, parts_left - 1)?].concat()))
}

/// `own` are the user's names that are in scope. `is_called` says whether a bracket follows the name.
pub(super) fn for_unknown_name(word: &str, own: &[&str], is_called: bool) -> String {
    let builtins = || BUILTINS.iter().map(|builtin| builtin.name);
    let is_known = |part: &str| own.contains(&part) || builtins().any(|name| name == part);
    if let Some(parts) = split(word, &is_known, 4).filter(|parts| parts.iter().any(|part| own.contains(part))) {
        return format!("for a product, write `{}`", parts.join(" "));
    }
    if let Some((base, index)) =
        word.split_once('_').filter(|(base, _)| own.contains(base) || base.chars().count() == 1)
    {
        return format!(
            "an index is written in square brackets: `{base}[{}]`",
            if index.is_empty() { "…" } else { index }
        );
    }
    if let Some(base) = word.strip_suffix('\'') {
        return format!("a derivative is written `diff({}, 1, x)`", base.trim_end_matches('\''));
    }
    let is_letter = word.len() == 1 && !(word == "C" && is_called || matches!(word, "e" | "i" | "N"));
    let elsewhere = ELSEWHERE.iter().find(|(names, _)| !is_letter && names.contains(&word.to_lowercase().as_str()));
    let slips = builtins().filter(|builtin| may_be_slip(word, builtin));
    let meant = nearest(word, own.iter().copied().chain(Set::NAMED.map(Set::name))).into_iter().chain(slips);
    match (elsewhere, meant.min_by_key(|name| strsim::osa_distance(word, name))) {
        (Some((_, hint)), _) => (*hint).into(),
        (None, Some(name)) => format!("did you mean `{name}`?"),
        (None, None) if is_called => format!("define it with `let {word}(x) = …`"),
        (None, None) => format!("declare it with `for {word} in …`, or define it with `let {word} = …`"),
    }
}

#[cfg(test)]
mod tests {
    use super::for_unknown_name;

    #[test]
    fn a_slip_is_mended_and_another_function_is_not_taken_for_one() {
        let slips = [("binomal", "binomial"), ("sqr", "sqrt"), ("flor", "floor"), ("Sin", "sin"), ("arctan", "atan")];
        for (word, meant) in slips.into_iter().chain([("sni", "sin"), ("chebyshevt", "chebyshev_t")]) {
            assert_eq!(for_unknown_name(word, &[], true), format!("did you mean `{meant}`?"));
        }
        for word in ["cas", "sinz", "cish", "traverse", "chebyshev_c", "stirling3", "dfactorial", "lid"] {
            assert_eq!(for_unknown_name(word, &[], true), format!("define it with `let {word}(x) = …`"));
        }
    }
}
