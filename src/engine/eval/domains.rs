//! Going through the members of a binder's domain, and telling whether a value is in a domain.

use super::Convention;
use super::expr::NODE_COST;
use super::machine::Machine;
use algebra::{Answer, Failure, Number, Work, primes};
use language::builtins::{List, Truth, Value};
use language::spec::ir::*;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::ops::ControlFlow;
use std::sync::Arc;

/// Most searches end before they have passed over so many values, and need not pay to learn whether they must.
const SHORT_SEARCH: u64 = 256;

#[derive(Clone)]
pub(super) enum Items {
    Words(std::ops::RangeInclusive<i64>),
    Integers {
        next: BigInt,
        last: Option<BigInt>,
    },
    List(Arc<List>, usize),
    /// The primes between two numbers.
    Primes {
        after: u64,
        end: i64,
    },
    /// 0, 1, -1, 2, …, from `next` on, while they are below `end` in size.
    Signed {
        next: i64,
        end: i64,
    },
}

impl Items {
    #[inline]
    pub(super) fn next(&mut self, work: &mut Work) -> Answer<Option<Value>> {
        work.charge(NODE_COST)?;
        Ok(match self {
            Self::Words(range) => range.next().map(Value::from),
            Self::Integers { next, last } => {
                work.charge(40 + next.bits() / 32)?;
                last.as_ref().is_none_or(|last| *next <= *last).then(|| std::mem::replace(next, &*next + 1).into())
            }
            Self::List(list, at) => list.get(std::mem::replace(at, *at + 1)).cloned(),
            Self::Primes { after, end } => loop {
                *after += 1;
                if *after as i64 >= *end || primes::is_word_prime(*after, work)? {
                    break Some(*after as i64).filter(|prime| prime < end).map(Value::from);
                }
            },
            Self::Signed { next, end } => {
                (next.abs() < *end).then(|| std::mem::replace(next, i64::from(*next <= 0) - *next).into())
            }
        })
    }

    /// For infinite items that are words: 1 if they go up, and -1 too if they go down as well.
    pub(super) fn directions(&self) -> &'static [i64] {
        match self {
            Self::Words(_) | Self::Primes { .. } => &[1],
            Self::Signed { .. } => &[1, -1],
            Self::Integers { .. } | Self::List(..) => &[],
        }
    }

    /// Leaves out those that are `limit` or more, in each of their directions.
    pub(super) fn end_before(&mut self, limit: i64) {
        match self {
            Self::Words(range) => *range = *range.start()..=limit - 1,
            Self::Primes { end, .. } | Self::Signed { end, .. } => *end = limit,
            Self::Integers { .. } | Self::List(..) => {}
        }
    }

    pub(super) fn remaining(&self) -> u64 {
        match self {
            Self::Words(range) if range.is_empty() => 0,
            Self::Words(range) => range.end().abs_diff(*range.start()).saturating_add(1),
            Self::Integers { next, last: Some(last) } => {
                (last - next + 1i32).max(BigInt::ZERO).to_u64().unwrap_or(u64::MAX)
            }
            Self::List(list, at) => list.len().saturating_sub(*at) as u64,
            Self::Integers { last: None, .. } => u64::MAX,
            Self::Primes { after, end } => end.unsigned_abs().saturating_sub(*after),
            Self::Signed { next, end } => end.unsigned_abs().saturating_sub(next.unsigned_abs()),
        }
    }
}

impl Machine<'_> {
    pub fn range_end(&mut self, end: &Expr) -> Answer<BigInt> {
        let value = self.number(end)?;
        self.as_range_end(&value)
    }

    fn as_range_end(&mut self, value: &Number) -> Answer<BigInt> {
        value.to_integer(&mut self.work)?.ok_or_else(|| Failure::undefined("the end of a range is not an integer"))
    }

    #[inline]
    pub(super) fn items(&mut self, domain: &Expr) -> Answer<Items> {
        Ok(match &domain.kind {
            Kind::Range(low, Some(high))
                if !self.trace.is_on
                    && !self.work.plain
                    && let (Some(low), Some(high)) = (self.as_index(low), self.as_index(high)) =>
            {
                self.work.charge(NODE_COST)?;
                Items::Words(low..=high)
            }
            Kind::Range(low, high) => {
                let (low, high) = (self.number(low)?, high.as_ref().map(|high| self.number(high)).transpose()?);
                if let (true, Some(high)) = (self.trace.is_on, &high) {
                    self.trace.conventions.extend(Convention::of_range(&low, high));
                }
                match (low.as_word(), high.as_ref().map(Number::as_word)) {
                    (Some(low), Some(Some(high))) => Items::Words(low..=high),
                    // No budget reaches the end of this.
                    (Some(low), None) if low < i64::MAX / 2 => Items::Words(low..=i64::MAX),
                    _ => Items::Integers {
                        next: self.as_range_end(&low)?,
                        last: high.map(|high| self.as_range_end(&high)).transpose()?,
                    },
                }
            }
            Kind::Set(Set::Prime) => Items::Primes { after: 1, end: i64::MAX },
            Kind::Set(_) => Items::Signed { next: 0, end: i64::MAX },
            _ => Items::List(self.eval(domain)?.elements()?.clone(), 0),
        })
    }

    /// Gives a loop's variable its value, and says whether the loop's conditions hold there.
    #[inline]
    pub(super) fn enter(&mut self, each: &Loop, item: Value) -> Answer<bool> {
        self.set_local(&each.variable, item);
        for condition in &each.conditions {
            self.work.charge(2 * NODE_COST)?;
            if !self.holds(condition)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Calls `visit` at each turn of the nested loops, until it breaks.
    pub(super) fn each<B>(
        &mut self,
        loops: &[Loop],
        visit: &mut impl FnMut(&mut Self) -> Answer<ControlFlow<B>>,
    ) -> Answer<ControlFlow<B>> {
        self.turns(loops, false, visit)
    }

    /// Like `each`. With `must_end` it refuses an infinite loop that its conditions are not seen to end.
    pub(super) fn turns<B>(
        &mut self,
        loops: &[Loop],
        must_end: bool,
        visit: &mut impl FnMut(&mut Self) -> Answer<ControlFlow<B>>,
    ) -> Answer<ControlFlow<B>> {
        let Some((outer, inner)) = loops.split_first() else { return visit(self) };
        let mut items = self.items(&outer.domain)?;
        if must_end && outer.is_infinite() && !self.bound_by_conditions(outer, &mut items)? {
            return Err(Failure::undecided(
                "only `sum`, `prod`, `first`, `all` and `any` can run over an infinite range, unless a `where` bounds \
                 it",
            ));
        }
        self.stack.depth += 1;
        let mut turns = || {
            let mut passed_over = 0;
            while let Some(item) = items.next(&mut self.work)? {
                if !self.enter(outer, item)? {
                    passed_over += 1;
                    if passed_over == SHORT_SEARCH && !must_end && outer.is_infinite() {
                        self.bound_by_conditions(outer, &mut items)?;
                    }
                } else if let stop @ ControlFlow::Break(_) = self.turns(inner, must_end, visit)? {
                    return Ok(stop);
                }
            }
            Ok(ControlFlow::Continue(()))
        };
        let flow = turns();
        self.stack.depth -= 1;
        flow
    }

    pub fn is_member(&mut self, element: &Value, domain: &Expr) -> Answer<Truth> {
        match (&domain.kind, element) {
            (Kind::Range(low, high), _) => {
                let (low, high) = (self.range_end(low)?, high.as_ref().map(|high| self.range_end(high)).transpose()?);
                let integer = element.number()?.to_integer(&mut self.work)?;
                Ok(integer.is_some_and(|integer| low <= integer && high.is_none_or(|high| integer <= high)).into())
            }
            (Kind::Set(set), _) => self.is_in_set(element.number()?, *set).map(Truth::from),
            _ if let Some(matrices) = domain.as_matrices() => self.is_among_matrices(element, &matrices),
            _ if let Some(arbitrary) = domain.as_arbitrary() => self.is_among_arbitrary(element, arbitrary),
            (Kind::Tuples(parts), _) => {
                let (length, entries) = (self.eval(&parts[1])?.natural(&mut self.work)?, element.elements()?);
                let mut outside = entries
                    .iter()
                    .map(|entry| self.is_member(entry, &parts[0]))
                    .filter(|truth| !matches!(truth, Ok(Truth::True)));
                if entries.len() as u64 == length {
                    outside.next().unwrap_or(Ok(Truth::True))
                } else {
                    Ok(Truth::False)
                }
            }
            _ => {
                let mut best = Truth::False;
                for candidate in self.eval(domain)?.elements()?.iter() {
                    self.work.charge(NODE_COST)?;
                    match element.equate(candidate, &mut self.work)?.into() {
                        Truth::True => return Ok(Truth::True),
                        Truth::Supported => best = Truth::Supported,
                        Truth::False => {}
                    }
                }
                Ok(best)
            }
        }
    }

    pub(super) fn is_in_set(&mut self, number: &Number, set: Set) -> Answer<bool> {
        let work = &mut self.work;
        if set.is_formal() {
            return Err(Failure::misuse("`Formal` is a kind of parameter, and has no members"));
        }
        let Some(number) = number.constant_value(work)? else {
            return Err(Failure::undecided(
                "a value that depends on an indeterminate is in no set of numbers; define it with `let`",
            ));
        };
        match set {
            Set::Integer => Ok(number.to_integer(work)?.is_some()),
            Set::Prime => number.to_integer(work)?.map_or(Ok(false), |integer| primes::is_prime(&integer, work)),
            Set::Rational => Ok(number.to_rational(work)?.is_some()),
            Set::Real => number.is_real(work),
            _ => Ok(true),
        }
    }
}
