//! What is known of one built-in: how it is evaluated, analysed, typeset, read and exported.
//!
//! A *template* is LaTeX with `#1` to `#9` for the arguments, in the order of the call. A *formula* is a function in
//! the spec language, such as `x -> 1/cos(x)`, with a line for each number of arguments that it covers.

use super::{Sort, Value};
use algebra::{Answer, Number, Work};
use std::ops::RangeInclusive;

/// Which built-in one is. `entries!` makes a constant for each, such as `Id::FACTORIAL`, which a pattern can match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(u64);

impl Id {
    /// The FNV-1a hash of the constant's name, so that no central list has to number them.
    pub(super) const fn of(constant: &str) -> Self {
        Self(crate::source::fingerprint(&[constant.as_bytes()]))
    }
}

/// What a binder does with its terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reduction {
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
pub enum Calculus {
    Derivative,
    Coefficient,
    Degree,
    ConvergenceOrder,
    Limit,
    LimitAtInfinity,
}

/// What is said of the growth of a function near a point or at infinity. Its code is in the evaluator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Asymptotic {
    BigO,
    LittleO,
    Equivalent,
    TendsToInfinity,
}

impl Asymptotic {
    /// How many functions stand before the point.
    pub const fn functions(self) -> usize {
        if matches!(self, Self::TendsToInfinity) { 1 } else { 2 }
    }
}

type Code = fn(&[Value], &mut Work) -> Answer<Value>;

#[derive(Clone, Copy, Debug)]
pub enum Action {
    Plain(Code),
    /// A function of one number.
    Unary(fn(&Number, &mut Work) -> Answer<Number>),
    /// A function of numbers alone.
    Numeric(fn(&[Number], &mut Work) -> Answer<Number>),
    Reduce(Reduction),
    Calculus(Calculus),
    Differential(super::Differential),
    Statistic(super::Statistic),
    Asymptotic(Asymptotic),
    AsymptoticAtInfinity(Asymptotic),
}

/// How the report sets a call.
///
/// A list of templates has one for each number of arguments, from the fewest, and its last serves for the rest.
/// Arguments that a template does not place follow it in round brackets.
#[derive(Clone, Copy, Debug)]
pub enum Notation {
    /// Its own name, and its arguments.
    Name,
    /// What every reader knows, such as `\sin` or `\binom{#1}{#2}`.
    Plain(&'static [&'static str], Binding),
    /// A symbol that the report explains in these words. Set Latin letters upright, so that none is taken for one of
    /// the author's.
    Symbol(&'static [&'static str], &'static str),
    /// Its argument between delimiters.
    Fenced(&'static str, &'static str),
    /// Its argument, and then words.
    Property(&'static str),
    /// A sign between its two arguments.
    Relation(&'static str),
    /// A template, reduced modulo the last argument.
    Modulo(&'static str),
}

/// How tightly a notation holds together, which decides where it needs brackets.
#[derive(Clone, Copy, Debug)]
pub enum Binding {
    Atom,
    Factorial,
    /// It cannot take an exponent.
    Power,
}

/// What may be done to the arguments, wherever there is a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symmetry {
    /// Negating the first changes nothing.
    Even,
    /// Negating the first negates the value.
    Odd,
    /// Their order does not matter.
    Commutative,
}

/// The values of one argument at which a built-in is sure to have a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    Any,
    NonZero,
    Integer,
    /// An integer from 0 on.
    Natural,
    /// An integer from 1 on.
    Positive,
    /// Any number but the poles of the gamma function: 0, -1, -2, …
    NoPole,
}

/// A factor `Γ(constant + multiples · arguments)^power` of a built-in that is a quotient of gamma functions.
#[derive(Clone, Copy, Debug)]
pub struct GammaFactor {
    pub constant: i64,
    pub multiples: &'static [i64],
    pub power: i64,
}

pub(super) const fn gamma_above(constant: i64, multiples: &'static [i64]) -> GammaFactor {
    GammaFactor { constant, multiples, power: 1 }
}

pub(super) const fn gamma_below(constant: i64, multiples: &'static [i64]) -> GammaFactor {
    GammaFactor { constant, multiples, power: -1 }
}

/// A row of the manual. The example is an expression for `lemmata eval`, and the value is what that prints.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub meaning: &'static str,
    pub example: &'static str,
    pub value: &'static str,
}

#[derive(Debug)]
pub struct Builtin {
    pub id: Id,
    pub name: &'static str,
    /// The names of its arguments, for the manual. A `|` stands between two ways to call it.
    pub usage: &'static str,
    /// A constant takes none.
    pub arity: RangeInclusive<usize>,
    pub sort: Sort,
    pub action: Action,
    /// What runs instead where the last argument is written `infinity` or `-infinity`. It gets 1 or -1 in that place.
    pub at_infinity: Option<Action>,
    /// A short cut for two word-sized arguments. `None` from it leaves them to `action`.
    pub on_words: Option<fn(i64, i64) -> Option<i128>>,
    /// `None` where it shares the row of the entry before it.
    pub row: Option<Row>,
    pub notation: Notation,
    /// The templates by which authors write it.
    pub spellings: &'static [&'static str],
    /// The name of PARI/GP's function with the same arguments and conventions, or else a GP closure `(x, y) -> …`.
    /// For a constant it is an expression. Several lines are for its numbers of arguments, from the fewest. A closure
    /// may call the functions of `export/prelude.gp`.
    pub gp: Option<&'static str>,
    /// Whether GP makes no floating-point number of rational arguments.
    pub is_exact: bool,
    /// Whether it has a step or a cut at which a rounding error in GP would change its value.
    pub jumps: bool,
    pub symmetry: Option<Symmetry>,
    /// Its symbolic form, if it is a quotient of gamma functions wherever none of them has a pole.
    pub gammas: &'static [GammaFactor],
    /// It has a value wherever each argument is of its kind. Arguments beyond the list may be any number, and an empty
    /// list says nothing.
    pub domain: &'static [Argument],
    /// A formula in simpler built-ins, which equals it wherever the formula has a value, on branch cuts too.
    pub definition: &'static str,
    /// Whether the definition has exactly its values and is as cheap, so that analysis can always put it in its place.
    pub is_shorthand: bool,
    /// Another formula that equals it, and that has an expansion where it has no power series. It may call the built-in
    /// itself at another point.
    pub functional_equation: &'static str,
    /// A formula for its derivative. The checker relies on it.
    pub derivative: &'static str,
    /// A formula that is at least its size, up to a factor that is exponential in the index of a sum. It shows whether
    /// falling terms may turn and grow, and no enclosure rests on it.
    pub growth: &'static str,
    /// With it, these are a set of which any is easily written for another. One member states the set.
    pub confusable: &'static [Id],
    /// Whether it has no value at an irrational first argument.
    pub needs_rational: bool,
}

/// The numbers of arguments in the shortest and the longest way to call a built-in. `…` allows any number from one.
const fn arity_of(usage: &str) -> RangeInclusive<usize> {
    let (mut least, mut most, mut count, mut depth) = (usize::MAX, 0, !usage.is_empty() as usize, 0);
    let mut rest = usage.as_bytes();
    loop {
        match rest {
            [] | [b'|', ..] => {
                least = if count < least { count } else { least };
                most = if count > most { count } else { most };
                count = 1;
            }
            [b'[', ..] => depth += 1,
            [b']', ..] => depth -= 1,
            [b',', ..] if depth == 0 => count += 1,
            [0xe2, 0x80, 0xa6, ..] if depth == 0 => return 1..=usize::MAX,
            _ => {}
        }
        let [_, later @ ..] = rest else { return least..=most };
        rest = later;
    }
}

pub(super) const fn entry(name: &'static str, usage: &'static str, sort: Sort, action: Action) -> Builtin {
    Builtin {
        id: Id::of(name),
        name,
        usage,
        arity: arity_of(usage),
        sort,
        action,
        at_infinity: None,
        on_words: None,
        row: None,
        notation: Notation::Name,
        spellings: &[],
        gp: None,
        is_exact: false,
        jumps: false,
        symmetry: None,
        gammas: &[],
        domain: &[],
        definition: "",
        is_shorthand: false,
        functional_equation: "",
        derivative: "",
        growth: "",
        confusable: &[],
        needs_rational: false,
    }
}

/// From one number to a number.
pub(super) const fn unary(
    name: &'static str,
    usage: &'static str,
    code: fn(&Number, &mut Work) -> Answer<Number>,
) -> Builtin {
    entry(name, usage, Sort::Number, Action::Unary(code))
}

/// From numbers to a number.
pub(super) const fn numeric(
    name: &'static str,
    usage: &'static str,
    code: fn(&[Number], &mut Work) -> Answer<Number>,
) -> Builtin {
    entry(name, usage, Sort::Number, Action::Numeric(code))
}

/// From numbers and lists to a number.
pub(super) const fn number(name: &'static str, usage: &'static str, code: Code) -> Builtin {
    entry(name, usage, Sort::Number, Action::Plain(code))
}

pub(super) const fn test(name: &'static str, usage: &'static str, code: Code) -> Builtin {
    entry(name, usage, Sort::Truth, Action::Plain(code))
}

pub(super) const fn list(name: &'static str, usage: &'static str, code: Code) -> Builtin {
    entry(name, usage, Sort::List, Action::Plain(code))
}

/// Each of these sets the field that it names.
impl Builtin {
    pub(super) const fn id(self, id: Id) -> Self {
        Self { id, ..self }
    }

    pub(super) const fn row(self, meaning: &'static str, example: &'static str, value: &'static str) -> Self {
        Self { row: Some(Row { meaning, example, value }), ..self }
    }

    pub(super) const fn at_infinity(self, action: Action) -> Self {
        Self { at_infinity: Some(action), ..self }
    }

    pub(super) const fn on_words(self, short_cut: fn(i64, i64) -> Option<i128>) -> Self {
        Self { on_words: Some(short_cut), ..self }
    }

    pub(super) const fn notation(self, notation: Notation) -> Self {
        Self { notation, ..self }
    }

    /// `Notation::Plain`, for one that needs no brackets.
    pub(super) const fn plain(self, templates: &'static [&'static str]) -> Self {
        self.notation(Notation::Plain(templates, Binding::Atom))
    }

    /// `Notation::Symbol`.
    pub(super) const fn symbol(self, templates: &'static [&'static str], meaning: &'static str) -> Self {
        self.notation(Notation::Symbol(templates, meaning))
    }

    pub(super) const fn spellings(self, spellings: &'static [&'static str]) -> Self {
        Self { spellings, ..self }
    }

    pub(super) const fn gp(self, gp: &'static str) -> Self {
        Self { gp: Some(gp), ..self }
    }

    /// `gp`, and `is_exact`.
    pub(super) const fn gp_exact(self, gp: &'static str) -> Self {
        Self { is_exact: true, ..self.gp(gp) }
    }

    pub(super) const fn jumps(self) -> Self {
        Self { jumps: true, ..self }
    }

    pub(super) const fn symmetry(self, symmetry: Symmetry) -> Self {
        Self { symmetry: Some(symmetry), ..self }
    }

    pub(super) const fn gammas(self, gammas: &'static [GammaFactor]) -> Self {
        Self { gammas, ..self }
    }

    pub(super) const fn domain(self, domain: &'static [Argument]) -> Self {
        Self { domain, ..self }
    }

    pub(super) const fn definition(self, definition: &'static str) -> Self {
        Self { definition, ..self }
    }

    /// `definition`, and `is_shorthand`.
    pub(super) const fn short_for(self, definition: &'static str) -> Self {
        Self { definition, is_shorthand: true, ..self }
    }

    pub(super) const fn functional_equation(self, functional_equation: &'static str) -> Self {
        Self { functional_equation, ..self }
    }

    pub(super) const fn derivative(self, derivative: &'static str) -> Self {
        Self { derivative, ..self }
    }

    pub(super) const fn growth(self, growth: &'static str) -> Self {
        Self { growth, ..self }
    }

    pub(super) const fn confusable(self, confusable: &'static [Id]) -> Self {
        Self { confusable, ..self }
    }

    pub(super) const fn needs_rational(self) -> Self {
        Self { needs_rational: true, ..self }
    }
}

/// A section of the manual.
pub(super) struct Family {
    pub(super) title: &'static str,
    /// Markdown that stands above its table.
    pub(super) introduction: &'static str,
    pub(super) entries: &'static [Builtin],
}

/// Declares `ENTRIES`, and a constant of `Id` for each.
macro_rules! entries {
    ($($constant:ident = $entry:expr;)*) => {
        impl Id {
            $(pub const $constant: Self = Self::of(stringify!($constant));)*
        }

        const ENTRIES: &[Builtin] = &[$($entry.id(Id::$constant)),*];
    };
}
pub(super) use entries;
