//! Generated domains, with a membership test of their own that the search is held to.

use super::SETTINGS;
use crate::search::{Evidence, check};
use language::builtins::Value;
use language::results::Finding;
use language::syntax::ast::Verdict;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use quickcheck::{Arbitrary, Gen};
use testing::{ample_work, check_property, with_large_stack, with_spec};

#[derive(Clone, Debug)]
enum Domain {
    /// From a start, with so many members after it.
    Range(i16, Option<u8>),
    List(Vec<i8>),
    Integer,
    Prime,
    Rational,
    Real,
    Pairs(Box<Domain>),
}

/// A domain, and strict bounds in sevenths on its members if they are numbers.
#[derive(Clone, Debug)]
struct Bounded(Domain, Option<i16>, Option<u16>);

impl Arbitrary for Domain {
    fn arbitrary(random: &mut Gen) -> Self {
        match random.choose(&[0, 1, 2, 3, 4, 5, 6]).unwrap() {
            0 => Self::Range(i16::arbitrary(random), Option::arbitrary(random)),
            1 => Self::List(Vec::arbitrary(random)),
            2 => Self::Integer,
            3 => Self::Prime,
            4 => Self::Rational,
            5 => Self::Real,
            _ => Self::Pairs(Box::new(
                random.choose(&[Self::Integer, Self::Real, Self::Range(3, None)]).unwrap().clone(),
            )),
        }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        match self {
            Self::Range(start, more) => {
                Box::new((*start, *more).shrink().map(|(start, more)| Self::Range(start, more)))
            }
            Self::List(members) => Box::new(members.shrink().map(Self::List)),
            Self::Integer => quickcheck::empty_shrinker(),
            Self::Prime | Self::Rational => quickcheck::single_shrinker(Self::Integer),
            Self::Real => quickcheck::single_shrinker(Self::Rational),
            Self::Pairs(entries) => quickcheck::single_shrinker((**entries).clone()),
        }
    }
}

impl Arbitrary for Bounded {
    fn arbitrary(random: &mut Gen) -> Self {
        match Domain::arbitrary(random) {
            pairs @ Domain::Pairs(_) => Self(pairs, None, None),
            numbers => Self(numbers, Option::arbitrary(random), Option::arbitrary(random)),
        }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new((self.0.clone(), self.1, self.2).shrink().map(|(domain, low, high)| Self(domain, low, high)))
    }
}

fn fraction(top: impl Into<i64>, bottom: i64) -> BigRational {
    BigRational::new(top.into().into(), bottom.into())
}

impl Domain {
    fn text(&self) -> String {
        match self {
            Self::Range(start, None) => format!("{start}.."),
            Self::Range(start, Some(more)) => format!("{start}..{start} + {more}"),
            Self::List(members) => format!("{:?}", Vec::from_iter(std::collections::BTreeSet::from_iter(members))),
            Self::Pairs(entries) => format!("tuples({}, 2)", entries.text()),
            named => format!("{named:?}"),
        }
    }

    fn has(&self, number: &BigRational) -> bool {
        match self {
            Self::Range(start, more) => {
                let place = number - fraction(*start, 1);
                place.is_integer() && place >= fraction(0, 1) && more.is_none_or(|more| place <= fraction(more, 1))
            }
            Self::List(members) => members.iter().any(|member| fraction(*member, 1) == *number),
            Self::Integer => number.is_integer(),
            Self::Prime => number.is_integer() && number.to_u64().is_some_and(num_prime::nt_funcs::is_prime64),
            Self::Rational | Self::Real => true,
            Self::Pairs(entries) => entries.has(number),
        }
    }
}

impl Bounded {
    fn search(&self, proposition: &str) -> (Finding, Evidence) {
        let low = self.1.map_or(String::new(), |low| format!(" where x > {low}/7"));
        let high = self.2.map_or(String::new(), |high| format!(" where 7x < {high}"));
        with_spec(&format!("claim {proposition} for x in {}{low}{high}", self.0.text()), |unit| {
            check(unit.claims().next().unwrap(), &SETTINGS, &unit.library.sources, None).unwrap()
        })
    }

    fn has(&self, number: &BigRational) -> bool {
        self.0.has(number)
            && self.1.is_none_or(|low| *number > fraction(low, 7))
            && self.2.is_none_or(|high| *number < fraction(high, 7))
    }

    fn has_value(&self, value: &Value) -> bool {
        match (value, value.number().ok().and_then(|number| number.as_rational())) {
            (Value::List(entries), _) => entries.len() == 2 && entries.iter().all(|entry| self.has_value(entry)),
            (_, Some(number)) => self.has(&number.lowest_terms(&mut ample_work()).unwrap()),
            _ => self.0.text().contains("Real"),
        }
    }
}

#[test]
fn every_case_is_in_the_domain_and_none_is_repeated() {
    fn holds(domain: Bounded) -> bool {
        let (_, Evidence { small_cases, aimed_cases, random_cases, .. }) = domain.search("[x, 41] = [x, 41]");
        let all = [small_cases, aimed_cases, random_cases].concat();
        let values: Vec<&Value> = all.iter().flatten().flatten().collect();
        let shown = values.iter().map(|value| value.display(&[], &mut ample_work()).unwrap());
        shown.collect::<std::collections::BTreeSet<_>>().len() == values.len()
            && values.iter().all(|value| domain.has_value(value))
    }
    with_large_stack(|| check_property(16, holds as fn(_) -> _));
}

#[test]
fn a_lone_failure_is_found_if_and_only_if_it_is_in_the_domain() {
    fn holds(domain: Bounded, top: i16, is_whole: bool) -> bool {
        let bottom = if is_whole { 1 } else { 13 };
        let x = if matches!(domain.0, Domain::Pairs(_)) { "x[2]" } else { "x" };
        let (finding, _) = domain.search(&format!("(3 * {bottom} {x} - 3 * ({top}))^2 > 0"));
        (finding.verdict == Verdict::Counterexampled) == domain.has(&fraction(top, bottom))
    }
    with_large_stack(|| check_property(24, holds as fn(_, _, _) -> _));
}

#[test]
fn a_square_is_seen_to_vanish_wherever_it_does() {
    let reals = Bounded(Domain::Real, None, None);
    for zero in (20..=120).step_by(5) {
        assert_eq!(reals.search(&format!("(x - {zero})^2 > 0")).0.witness.unwrap()["x"], zero.to_string());
    }
}
