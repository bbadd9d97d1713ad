//! Why a case fails, in a mathematician's words: the test or the comparison that it turns on.

use super::shown;
use crate::eval::{FalseLink, Machine};
use algebra::{Answer, Number, Work, primes};
use language::builtins::{Action, Id, Value, find};
use language::results::Sides;
use language::source::{Sources, Span};
use language::spec::ir::{Expr, Kind, Numeral};
use num_bigint::BigInt;

/// A longer value says little within a sentence.
const LONGEST_VALUE: usize = 60;

pub(in crate::search) enum Cause {
    Said(String),
    /// A comparison inside the claim, or in a definition: its place, and what its local names stood for.
    Inside(Span, Vec<String>),
}

impl Cause {
    pub(in crate::search) fn words(&self, sources: &Sources) -> Option<String> {
        let (span, locals) = match self {
            Self::Said(words) => return Some(words.clone()),
            Self::Inside(span, locals) => (*span, locals),
        };
        let text = sources.text(span).filter(|text| text.len() <= 200 && !text.contains('#'))?;
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let case = if locals.is_empty() { String::new() } else { format!(" for {}", locals.join(", ")) };
        Some(format!("`{text}` is false{case}"))
    }

    /// `1681 = 41^2 is not prime`. `None` for the constant `false`.
    pub(super) fn of_test(name: &str, arguments: &[Value], machine: &mut Machine, allowance: u64) -> Option<Self> {
        let texts: Vec<String> = arguments.iter().map(|argument| shown(argument, machine, allowance)).collect();
        machine.work.allow(allowance);
        let (builtin, call) = (find(name).filter(|_| !texts.is_empty())?, format!("`{name}({})`", texts.join(", ")));
        // Under a `not`, it is by being true that a test makes its claim fail.
        let Action::Plain(test) = builtin.action else { return None };
        let Ok(holds) = test(arguments, &mut machine.work).and_then(|answer| answer.truth()?.decided()) else {
            return Some(Self::Said(format!("it turns on {call}")));
        };
        machine.work.allow(allowance);
        let (id, not) = (builtin.id, if holds { "" } else { "not " });
        Some(Self::Said(match (id, &texts[..], name.strip_prefix("is_")) {
            (Id::DIVIDES, [divisor, multiple], _) if holds => format!("{divisor} divides {multiple}"),
            (Id::DIVIDES, [divisor, multiple], _) => format!("{divisor} does not divide {multiple}"),
            (Id::IS_INTEGER, [number], _) => format!("{number} is {not}an integer"),
            (_, [subject], Some(property)) => {
                let turns_on_factors = matches!(id, Id::IS_PRIME | Id::IS_SQUARE | Id::IS_SQUAREFREE);
                let number = arguments[0].integer(&mut machine.work).ok().filter(|_| turns_on_factors);
                let product = number.and_then(|number| factored(&number, &mut machine.work, allowance));
                let product = product.filter(|product| product != subject).map(|product| format!(" = {product}"));
                let article = if id == Id::IS_SQUARE { "a " } else { "" };
                format!("{subject}{} is {not}{article}{}", product.unwrap_or_default(), property.replace('_', " "))
            }
            _ => format!("{call} is {holds}"),
        }))
    }

    /// `None` if the comparison is the whole claim, whose two sides say it all. For a `~`, `sides` become decimals.
    pub(super) fn of_link(
        link: &FalseLink,
        (left, sides): (&Value, &mut Sides),
        claim: &Expr,
        machine: &mut Machine,
        allowance: u64,
    ) -> Option<Self> {
        if let Some(numeral) = &link.numeral {
            machine.work.allow(allowance);
            return digits(left.number().ok()?, numeral, sides, &mut machine.work).ok().map(Self::Said);
        }
        let is_whole = matches!(&claim.kind, Kind::Compare(chain) if chain.sides.len() == 2 || chain.modulus.is_some());
        let locals = link.locals.iter().map(|(name, value)| (name, shown(value, machine, allowance)));
        let locals = locals.filter(|(_, value)| value.len() <= LONGEST_VALUE);
        (!is_whole).then(|| Self::Inside(link.span, locals.map(|(name, value)| format!("{name} = {value}")).collect()))
    }
}

/// As far as the allowance reaches: the last factor of a large number may be composite.
fn factored(number: &BigInt, work: &mut Work, allowance: u64) -> Option<String> {
    if *number < BigInt::from(2) || number.bits() > 1 << 12 {
        return None;
    }
    let factors = primes::factor(number, work).or_else(|_| {
        work.allow(allowance);
        let (small, rest) = primes::split_small_primes(number, work)?;
        let small = small.into_iter().map(|(prime, exponent)| (prime.into(), exponent));
        Answer::Ok(small.chain((rest != BigInt::from(1)).then_some((rest, 1))).collect())
    });
    let power =
        |(base, exponent): (BigInt, u64)| if exponent == 1 { base.to_string() } else { format!("{base}^{exponent}") };
    Some(factors.ok()?.into_iter().map(power).collect::<Vec<_>>().join(" * "))
}

/// Gives the numeral that the value rounds to, with the places and the exponent of the written one.
fn digits(value: &Number, written: &Numeral, sides: &mut Sides, work: &mut Work) -> Answer<String> {
    let (mantissa, exponent) = written.text.split_at(written.text.find(['e', 'E']).unwrap_or(written.text.len()));
    let places = mantissa.split_once('.').map_or(0, |(_, places)| places.len());
    let unit = Number::from(algebra::Rational::from(&written.unit));
    let units = value.abs(work)?.div(&unit, work)?.add(&Number::fraction(1, 2), work)?.floor(work)?;
    let figures = format!("{:0>width$}", units.display(&[], work)?, width = places + 1);
    let is_negative = value.compare(&Number::from(0), work)?.decided()?.is_lt() && figures.contains(|each| each != '0');
    let (whole, fraction) = figures.split_at(figures.len() - places);
    let [sign, point] = [(is_negative, "-"), (places > 0, ".")].map(|(is_due, text)| if is_due { text } else { "" });
    let decimal = value.decimal(u32::try_from(figures.len()).unwrap_or(0).saturating_add(4), work)?;
    // A value that is short as it stands stays exact.
    if sides.left.len() > decimal.len() {
        sides.left = format!("~{decimal}");
    }
    sides.right = format!("{}{}", if sides.right.starts_with('-') { "-" } else { "" }, written.text);
    Ok(format!("to these places, the numeral is `{sign}{whole}{point}{fraction}{exponent}`"))
}
