//! Dots in a sum or a product. They are read only where one simple pattern gives the terms around them.

use super::Parser;
use super::series::remainder_after;
use crate::tree::{Binder, Expr, Op, Point, Read, fresh, integer, name, simplified};

/// Longer rows of terms are not searched for a pattern.
const LARGEST_TERM: usize = 150;
const MOST_BEFORE: usize = 8;

/// A general term, and where the printed terms stand in it.
struct Run {
    term: Expr,
    /// The index of the term just before the dots, and of that just after.
    before: i64,
    after: Option<Expr>,
}

/// How a run accounts for the terms before the dots.
#[derive(Clone, Copy)]
struct Fit {
    length: usize,
    /// One term within that length that departs from the pattern, counted back from the dots.
    stray: Option<usize>,
}

/// Whether two terms are the same. Numerals are compared one by one, since every term of `(2 - 1) + (3 - 2)` is 1.
fn agree(first: &Expr, second: &Expr) -> bool {
    let are_numerals = first.op == Op::Add
        && second.op == Op::Add
        && first.operands.len() == second.operands.len()
        && first.operands.iter().all(|it| it.integer().is_some());
    let pairs = first.operands.iter().zip(&second.operands);
    Point::agree(first, second)
        && (!are_numerals || pairs.into_iter().all(|(a, b)| Point::trials()[0].value(a) == Point::trials()[0].value(b)))
}

impl Run {
    fn at(&self, index: &str, value: i64) -> Expr {
        self.term.substituted(index, &integer(value))
    }

    fn fit(&self, index: &str, printed: &[Expr], may_stray: bool) -> Option<Fit> {
        let matches =
            printed.iter().rev().zip(0..).map(|(term, back)| agree(term, &self.at(index, self.before - back)));
        let matches: Vec<bool> = matches.collect();
        let streak = |from: usize| matches.iter().skip(from).take_while(|fits| **fits).count();
        let (near, far) = (streak(0), streak(streak(0) + 1));
        let least = if self.after.is_some() { printed.len().min(2) } else { 3 };
        match () {
            () if may_stray && far > 0 && near + far >= 2 => Some(Fit { length: near + 1 + far, stray: Some(near) }),
            () => (near >= least).then_some(Fit { length: near, stray: None }),
        }
    }
}

/// The runs that come from the term after the dots, by letting some occurrences of one of its letters vary.
fn from_last(last: &Expr, index: &str) -> Vec<Run> {
    let mut runs = Vec::new();
    for letter in last.free_names() {
        let mut count = 0;
        last.visit(&mut |part, _| count += u32::from(part.name() == Some(letter)));
        let all = (1u32 << count.min(16)) - 1;
        for varying in (1..=all).rev().take(if count <= 4 { 15 } else { 1 }) {
            let mut seen = 0;
            let term = last.rewritten(&mut |part| {
                seen += u32::from(part.name() == Some(letter));
                (part.name() == Some(letter) && varying >> (seen - 1).min(15) & 1 == 1).then(|| name(index))
            });
            runs.extend((0..=7).map(|before| Run { term: term.clone(), before, after: Some(name(letter)) }));
        }
    }
    runs
}

/// A part of a term that moves by a constant step: its value at index 0, and the step.
type Hole = (Expr, i64);

/// How the numerals of successive terms grow.
#[derive(Clone, Copy, PartialEq)]
enum Growth {
    Linear,
    Geometric,
    Square,
}

/// Finds the term that is one expression at index 0 and another at index `apart`.
struct Generaliser<'a> {
    apart: i64,
    growth: Growth,
    index: &'a str,
    holes: Vec<Hole>,
}

/// A product as powers of its factors.
fn powers(term: &Expr) -> Vec<(&Expr, Expr)> {
    let factors = term.parts(&Op::Multiply).iter();
    factors
        .map(|it| if it.op == Op::Power { (&it.operands[0], it.operands[1].clone()) } else { (it, integer(1)) })
        .collect()
}

impl Generaliser<'_> {
    fn stepping(&mut self, start: Expr, step: i64) -> Expr {
        self.holes.push((start.clone(), step));
        simplified(&start.plus(Op::Multiply.of([integer(step), name(self.index)])), 1)
    }

    fn numerals(&mut self, first: i64, second: i64) -> Option<Expr> {
        if self.growth == Growth::Square {
            let [low, high] = [first, second].map(|square| square.checked_isqrt().filter(|root| root * root == square));
            return Some(Op::Power.of([self.stepping(integer(low?), high? - low?), integer(2)]));
        }
        let ratio = second.checked_div(first).filter(|ratio| ratio * first == second)?;
        Some(Op::Multiply.of([integer(first), Op::Power.of([integer(ratio), self.stepping(integer(0), 1)])]))
    }

    fn term(&mut self, first: &Expr, second: &Expr) -> Option<Expr> {
        if first == second {
            return Some(first.clone());
        }
        if let (Some(first), Some(second), false) = (first.integer(), second.integer(), self.growth == Growth::Linear) {
            return self.numerals(first, second);
        }
        let step = simplified(&second.clone().minus(first.clone()), self.apart).integer();
        if let Some(step) = step.filter(|step| *step != 0) {
            return Some(self.stepping(first.clone(), step));
        }
        let is_alike = first.op == second.op && first.operands.len() == second.operands.len();
        if is_alike && !first.operands.is_empty() {
            let pairs = first.operands.iter().zip(&second.operands);
            return Some(first.op.clone().of(pairs.map(|(a, b)| self.term(a, b)).collect::<Option<Vec<_>>>()?));
        }
        // Powers 0 and 1 are not printed, as in a^n + a^(n-1) b.
        let (fewer, more) = (powers(first), powers(second));
        if first.size() == 1 && second.size() == 1 || !fewer.iter().all(|(base, _)| more.iter().any(|it| it.0 == *base))
        {
            return None;
        }
        let factors = more.iter().map(|(base, exponent)| {
            let earlier = fewer.iter().find(|it| it.0 == *base).map_or(integer(0), |it| it.1.clone());
            Some(Op::Power.of([(*base).clone(), self.term(&earlier, exponent)?]))
        });
        Some(Op::Multiply.joining(factors.collect::<Option<_>>()?))
    }
}

/// The runs that come from comparing two of the terms before the dots.
fn from_first(printed: &[Expr], last: Option<&Expr>, index: &str) -> Vec<Run> {
    let size = |term: &Expr| if term.op == Op::Negate { term.operands[0].clone() } else { term.clone() };
    let (mut runs, count) = (Vec::new(), printed.len());
    let ways = [(1, Growth::Linear), (2, Growth::Linear), (1, Growth::Geometric), (1, Growth::Square)];
    for (at, (apart, growth)) in ways.into_iter().flat_map(|way| (0..count).map(move |at| (at, way))) {
        let (first, mut generaliser) =
            (&printed[at], Generaliser { apart: apart as i64, growth, index, holes: Vec::new() });
        let Some(general) = printed.get(at + apart).and_then(|second| generaliser.term(&size(first), &size(second)))
        else {
            continue;
        };
        let holes = generaliser.holes;
        let alternating = Op::Multiply.of([Op::Power.of([integer(-1), name(index)]), general.clone()]);
        for term in [general, alternating] {
            let term = if first.op == Op::Negate { term.negated() } else { term };
            let mut ends = Vec::new();
            if let Some(last) = last {
                last.visit(&mut |part, _| {
                    ends.extend(
                        holes.iter().map(|(start, step)| simplified(&part.clone().minus(start.clone()), *step)),
                    );
                });
            }
            let after = ends.into_iter().find(|end| last.is_some_and(|it| agree(it, &term.substituted(index, end))));
            if after.is_some() == last.is_some() && !holes.is_empty() {
                runs.push(Run { term, before: (count - 1 - at) as i64, after });
            }
        }
    }
    runs
}

/// Replaces the dots at `dots`, and the terms around them that follow their pattern, by a sum or a product.
fn fill(kind: &'static str, terms: &[Expr], dots: usize, has_no_end: bool) -> Option<Vec<Expr>> {
    let start = terms[..dots].iter().rposition(is_dots).map_or(0, |at| at + 1).max(dots.saturating_sub(MOST_BEFORE));
    let (printed, last) = (&terms[start..dots], terms.get(dots + 1).filter(|_| !has_no_end));
    if printed.is_empty() || printed.iter().chain(last).any(|term| is_too_costly(term) || is_dots(term)) {
        return None;
    }
    let index = fresh("kjmrs", terms);
    let runs = last
        .map(|last| from_last(last, &index))
        .unwrap_or_default()
        .into_iter()
        .chain(from_first(printed, last, &index));
    let fitted = runs.filter_map(|run| Some((run.fit(&index, printed, kind == "sum" && last.is_some())?, run)));
    let plausible = fitted.filter(|(fit, run)| {
        // A numeral that is left over, as the 2 of 2 + 3 + 5 + 7, shows that the pattern is another.
        let has_stranger = fit.length < printed.len() && printed.iter().all(|term| term.integer().is_some());
        !has_stranger && (fit.length > 1 || run.before <= 1)
    });
    let (fit, run) = plausible.min_by_key(|(fit, run)| {
        let ends_in_fraction = run.after.iter().any(|end| end.any(&|part| part.op == Op::Divide));
        (usize::from(fit.stray.is_some()) + MOST_BEFORE - fit.length, ends_in_fraction, fit.stray)
    })?;
    let (mut to, mut end) = (run.after.clone(), dots + 1 + usize::from(last.is_some()));
    while let (Some(current), Some(next)) = (&to, terms.get(end)) {
        let following = simplified(&current.clone().plus(integer(1)), 1);
        // After a general term, dots that end the row carry it on for ever.
        match () {
            () if is_dots(next) && end + 1 == terms.len() && current.integer().is_none() => to = None,
            () if agree(next, &run.term.substituted(&index, &following)) => to = Some(following),
            () => break,
        }
        end += 1;
    }
    if to.as_ref().and_then(Expr::integer).is_some_and(|to| to <= run.before) {
        return None;
    }
    let range = Op::Range.of([integer(run.before + 1 - fit.length as i64)].into_iter().chain(to).collect::<Vec<_>>());
    let mut filled = terms[..dots - fit.length].to_vec();
    filled.push(Op::Bind(Binder::Over(kind), index.clone()).of([run.term.clone(), range]));
    if let Some(back) = fit.stray {
        filled.extend([run.at(&index, run.before - back as i64).negated(), terms[dots - 1 - back].clone()]);
    }
    Some([&filled, &terms[end..]].concat())
}

/// Each guess at a pattern evaluates the terms, and that work is under no budget.
fn is_too_costly(term: &Expr) -> bool {
    let is_loop = |part: &Expr| matches!(part.op, Op::Bind(Binder::Over(_), _));
    term.size() > LARGEST_TERM || term.any(&|part| is_loop(part) && part.operands.iter().any(|it| it.any(&is_loop)))
}

fn is_dots(term: &Expr) -> bool {
    term.op == Op::Dots || term.op == Op::Negate && term.operands[0].op == Op::Dots
}

impl Parser<'_> {
    pub(super) fn sum_with_dots(&mut self, mut terms: Vec<Expr>) -> Read<Expr> {
        // The plus sign before the last dots is often left out.
        if let Some(last) = terms.last_mut().filter(|last| last.any(&|part| part.op == Op::Dots) && !is_dots(last)) {
            *last = last.rewritten(&mut |part| match &part.operands[..] {
                [factors @ .., dots] if dots.op == Op::Dots => Some(Op::Multiply.joining(factors.to_vec())),
                _ => None,
            });
            terms.push(Op::Dots.of([]));
        }
        self.with_dots("sum", terms).map(|terms| Op::Add.joining(terms))
    }

    pub(super) fn product_with_dots(&mut self, factors: Vec<Expr>) -> Read<Expr> {
        let dots = factors.iter().position(is_dots);
        // Dots that stand alone, or after a term, belong to the sum.
        if dots.is_none_or(|at| at + 1 == factors.len() && fill("prod", &factors, at, true).is_none()) {
            return Ok(Op::Multiply.joining(factors));
        }
        let flat = factors.iter().flat_map(|factor| match factor.operands.iter().all(|it| it.integer().is_some()) {
            true => factor.parts(&Op::Multiply),
            false => std::slice::from_ref(factor),
        });
        self.with_dots("prod", flat.cloned().collect()).map(|factors| Op::Multiply.joining(factors))
    }

    fn with_dots(&mut self, kind: &'static str, mut terms: Vec<Expr>) -> Read<Vec<Expr>> {
        while let Some(dots) = terms.iter().position(is_dots) {
            let is_last = dots + 1 == terms.len();
            let mirrored = || {
                let reversed: Vec<Expr> = terms.iter().rev().cloned().collect();
                fill(kind, &reversed, terms.len() - 1 - dots, false).map(|filled| filled.into_iter().rev().collect())
            };
            let bounded = (!is_last).then(|| fill(kind, &terms, dots, false).or_else(mirrored)).flatten();
            let is_open = bounded.is_none() && terms.last().is_some_and(is_dots);
            let infinite = is_open.then(|| fill(kind, &terms, dots, true)).flatten();
            let remainder = (is_open && kind == "sum").then(|| remainder_after(&terms[..dots])).flatten();
            match (bounded, remainder) {
                (None, Some(remainder)) if infinite.is_none() || self.choices.decide("a series is cut", true) => {
                    self.choices.assume("the dots stand for higher terms of a series");
                    terms[dots] = remainder;
                }
                (bounded, _) => {
                    terms = bounded.or(infinite).ok_or("no simple pattern gives the terms around the dots")?;
                    self.choices.assume("the dots continue the pattern of the printed terms");
                }
            }
        }
        Ok(terms)
    }
}
