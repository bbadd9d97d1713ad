//! Power series that end in dots or in an `O` term. Only their printed terms are compared.

use super::Parser;
use crate::layout::Node;
use crate::tree::{Expr, Op, Point, Read, call};

/// The power of the variable that a term is a multiple of, if it is a monomial.
fn degree(term: &Expr, variable: &str) -> Option<i64> {
    let degrees = Point::trials().map(|point| {
        let [first, second, third] = [0.25, 0.5, 1.0].map(|at| point.with(variable, at).value(term));
        let degree = (second / first).log2();
        (Point::are_close(second / first, third / second) && (degree - degree.round()).abs() < 1e-9)
            .then_some(degree.round() as i64)
    });
    let mut known = degrees.into_iter().flatten();
    known.next().filter(|first| known.all(|other| other == *first))
}

/// What the dots after these terms stand for, if the powers of some variable rise or fall in them.
pub fn remainder_after(terms: &[Expr]) -> Option<Expr> {
    let mut variables = terms.last()?.free_names();
    variables.sort_by_key(|variable| "xztqyu".find(variable).unwrap_or(usize::MAX));
    variables.into_iter().filter(|variable| !["e", "π", "i", "ⅈ", "n"].contains(variable)).find_map(|variable| {
        let degrees: Vec<i64> = terms.iter().rev().map_while(|term| degree(term, variable)).collect();
        let [last, before, ..] = degrees[..] else { return None };
        let at_infinity = last < before;
        let through = if at_infinity { -last } else { last };
        let remainder = Op::Remainder { variable: variable.into(), through, at_infinity };
        (last != before && (1..=200).contains(&through)).then(|| remainder.of([]))
    })
}

impl Parser<'_> {
    /// An `O` term. A power of a variable ends a power series, and anything else is a bound on growth.
    pub(super) fn remainder(&mut self, inside: &[Node], is_little: bool) -> Read<Expr> {
        let size = self.value(inside)?;
        let power = if let [variable] = size.free_names()[..] {
            degree(&size, variable).map(|it| (variable, it))
        } else {
            None
        };
        let power = power.filter(|(variable, power)| {
            (-200..0).contains(power) || (1..=200).contains(power) && "xzthqεuys".contains(variable)
        });
        let is_analytic = power.is_some_and(|(_, power)| power > 0) || !self.usage.has_steps;
        let Some((variable, power)) = power.filter(|_| self.choices.decide("O ends a power series", is_analytic))
        else {
            return Ok(call(if is_little { "little_o" } else { "big_o" }, [size]));
        };
        self.choices.assume(format!("{variable} tends to {}", if power < 0 { "infinity" } else { "0" }));
        let through = power.abs() - i64::from(!is_little);
        Ok(Op::Remainder { variable: variable.into(), through, at_infinity: power < 0 }.of([]))
    }
}
