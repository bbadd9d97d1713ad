//! `sum`, `prod` and the other binders, over a range or a list.

use super::domains::Items;
use super::expr::NODE_COST;
use super::machine::Machine;
use super::memo::{Kept, Partial};
use algebra::{Answer, Failure, FailureKind, Number, Order, Work, kernel};
use language::builtins::{ListBuilder, Reduction, Sort, Truth, Value};
use language::spec::ir::*;
use std::ops::ControlFlow;

/// A running total of this size is set aside, to be combined later with one of its own size.
const SPLIT_BITS: u64 = 2048;
/// An unbounded search that was stopped before this many terms was too large, and after them is undecided.
const FAIR_SEARCH: u64 = 1000;
const LONGEST_SEARCH: u64 = 1 << 22;

/// A sum or product by binary splitting, so that large operands meet others of their size.
pub(super) struct Total {
    is_sum: bool,
    running: Number,
    /// Earlier parts, each larger than the next.
    set_aside: Vec<(Number, u64)>,
}

impl Total {
    pub(super) fn new(reduction: Reduction) -> Self {
        let is_sum = reduction == Reduction::Sum;
        Self { is_sum, running: i64::from(!is_sum).into(), set_aside: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn combine(&self, a: &Number, b: &Number, work: &mut Work) -> Answer<Number> {
        if self.is_sum { a.add(b, work) } else { a.mul(b, work) }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, term: &Number, work: &mut Work) -> Answer<()> {
        self.running = self.combine(&self.running, term, work)?;
        match &self.running {
            Number::Rational(value) if value.bits() > SPLIT_BITS && !work.plain => self.split(work),
            // A product of polynomials gains as well. Roots of unity do not: a sparse factor is the cheap one.
            Number::Formal(_) if !self.is_sum && !work.plain && self.running.bits() > 4 * SPLIT_BITS => {
                self.split(work)
            }
            _ => Ok(()),
        }
    }

    fn split(&mut self, work: &mut Work) -> Answer<()> {
        let mut part = std::mem::replace(&mut self.running, i64::from(!self.is_sum).into());
        while let Some((earlier, _)) = self.set_aside.pop_if(|(_, bits)| *bits <= 2 * part.bits()) {
            part = self.combine(&earlier, &part, work)?;
        }
        let bits = part.bits();
        self.set_aside.push((part, bits));
        Ok(())
    }

    #[inline]
    pub(super) fn finish(&self, work: &mut Work) -> Answer<Number> {
        self.set_aside
            .iter()
            .rev()
            .try_fold(self.running.clone(), |later, (earlier, _)| self.combine(earlier, &later, work))
    }
}

/// What a binder has made of its terms so far.
enum Reducer {
    Total(Total),
    Extreme(Order, Option<Number>),
    Divisibility(Reduction, num_bigint::BigInt),
    First,
    All(Truth),
    Any,
    Count(i64),
    List(ListBuilder),
}

impl Reducer {
    fn new(reduction: Reduction) -> Self {
        match reduction {
            Reduction::Sum | Reduction::Product => Self::Total(Total::new(reduction)),
            Reduction::Min => Self::Extreme(Order::Less, None),
            Reduction::Max => Self::Extreme(Order::Greater, None),
            Reduction::Gcd | Reduction::Lcm => {
                Self::Divisibility(reduction, i32::from(reduction == Reduction::Lcm).into())
            }
            Reduction::First => Self::First,
            Reduction::All => Self::All(Truth::True),
            Reduction::Any => Self::Any,
            Reduction::Count => Self::Count(0),
            Reduction::List => Self::List(ListBuilder::default()),
        }
    }

    /// Breaks with the result as soon as that is known.
    fn take(&mut self, term: Answer<Value>, work: &mut Work) -> Answer<ControlFlow<Value>> {
        let term =
            term.map_err(|failure| if let Self::All(so_far) = self { so_far.doubting(failure) } else { failure })?;
        match self {
            Self::Total(total) => total.push(term.number()?, work)?,
            Self::Extreme(_, best @ None) if term.number()?.is_real(work)? => *best = Some(term.number()?.clone()),
            Self::Extreme(_, None) => return Err(Failure::undefined("only real numbers have an order")),
            Self::Extreme(wanted, Some(best)) => match term.number()?.compare(best, work)? {
                Order::Agrees => *best = best.either(term.number()?, work)?,
                order if order == *wanted => *best = term.number()?.clone(),
                _ => {}
            },
            Self::Divisibility(reduction, so_far) => {
                let combine = if *reduction == Reduction::Gcd { kernel::gcd } else { kernel::lcm };
                *so_far = combine(so_far, &term.integer(work)?, work)?;
            }
            Self::First => return Ok(ControlFlow::Break(term)),
            Self::All(_) if term.truth()? == Truth::False => return Ok(ControlFlow::Break(term)),
            Self::All(so_far) => *so_far = so_far.weaker(term.truth()?),
            Self::Any if term.truth()? != Truth::False => return Ok(ControlFlow::Break(term)),
            Self::Any => {}
            Self::Count(count) => *count += i64::from(term.truth()?.decided()?),
            Self::List(list) => list.push(term, work)?,
        }
        Ok(ControlFlow::Continue(()))
    }

    fn finish(self, work: &mut Work) -> Answer<Value> {
        Ok(match self {
            Self::Total(total) => total.finish(work)?.into(),
            Self::Extreme(_, best) => {
                best.ok_or_else(|| Failure::undefined("there is no least or greatest of nothing"))?.into()
            }
            Self::Divisibility(_, value) => value.into(),
            Self::First => return Err(Failure::undefined("`first` found nothing")),
            Self::All(truth) => Value::Truth(truth),
            Self::Any => Value::of_bool(false),
            Self::Count(count) => count.into(),
            Self::List(list) => work.charge(60).and_then(|()| list.finish().held(work))?,
        })
    }
}

impl Machine<'_> {
    /// `sum(list)`, or `min(a, b)`.
    pub(super) fn reduce_values(&mut self, reduction: Reduction, arguments: &[Value]) -> Answer<Value> {
        let terms = if let [Value::List(list)] = arguments { &list[..] } else { arguments };
        self.work.charge(3 * NODE_COST * (terms.len() as u64 + 2))?;
        if let (Reduction::Sum | Reduction::Product, [first @ Value::List(_), later @ ..]) = (reduction, terms) {
            let first = self.joined(reduction, None, first.clone())?;
            return later.iter().try_fold(first, |total, term| self.joined(reduction, Some(total), term.clone()));
        }
        let mut reducer = Reducer::new(reduction);
        for term in terms {
            if let ControlFlow::Break(result) = reducer.take(Ok(term.clone()), &mut self.work)? {
                return Ok(result);
            }
        }
        reducer.finish(&mut self.work)
    }

    #[inline(never)]
    pub(super) fn binder(&mut self, binder: &Binder) -> Answer<Value> {
        match binder.reduction {
            Reduction::Sum | Reduction::Product if binder.body.sort == Sort::List => self.total_of_lists(binder),
            Reduction::Sum | Reduction::Product => match self.total(binder, 0) {
                Err(failure) if Self::may_have_met_list(&failure) && !binder.loops.iter().any(Loop::is_infinite) => {
                    self.total_of_lists(binder)
                }
                total => total.map(Value::from),
            },
            Reduction::First | Reduction::All | Reduction::Any if binder.loops.iter().any(Loop::is_infinite) => {
                self.search_infinite_range(binder)
            }
            _ => self.reduce(binder, &mut 0, None),
        }
    }

    /// Counts the terms in `turns`, and gives up at `most_turns`. Without that limit, the loops must be finite.
    fn reduce(&mut self, binder: &Binder, turns: &mut u64, most_turns: Option<u64>) -> Answer<Value> {
        let mut reducer = Reducer::new(binder.reduction);
        let flow = self.turns(&binder.loops, most_turns.is_none(), &mut |this| {
            *turns += 1;
            this.work.charge(3 * NODE_COST)?;
            if most_turns.is_some_and(|most| *turns > most) {
                return Err(Failure::too_large("the search is too long"));
            }
            let term = this.term(binder);
            reducer.take(term, &mut this.work)
        })?;
        flow.break_value().map_or_else(|| reducer.finish(&mut self.work), Ok)
    }

    #[inline(always)]
    fn term(&mut self, binder: &Binder) -> Answer<Value> {
        self.note_term(binder);
        self.eval(&binder.body)
    }

    #[inline(always)]
    pub(super) fn note_term(&mut self, binder: &Binder) {
        if self.trace.is_on {
            self.trace.binders_with_terms.insert(binder.body.span);
            self.trace.explanation = None;
        }
    }

    fn search_infinite_range(&mut self, binder: &Binder) -> Answer<Value> {
        let (mut turns, outer) = (0, &binder.loops[0].variable);
        let first = self.items(&binder.loops[0].domain)?.next(&mut self.work)?;
        match self.within(self.work.left() / 2, |this| this.reduce(binder, &mut turns, Some(LONGEST_SEARCH))) {
            Err(failure) if failure.kind() == FailureKind::TooLarge => {
                // Turns that a condition passed over count too.
                let reached =
                    self.local(outer.slot).and_then(Value::as_word).zip(first.and_then(|first| first.as_word()));
                let turns = reached.map_or(turns, |(last, first)| turns.max(last.abs_diff(first)));
                Err(if turns < FAIR_SEARCH {
                    failure
                } else {
                    Failure::undecided("an unbounded search did not come to an end")
                })
            }
            answer => answer,
        }
    }

    /// The sum or product over the loops from `level` inward.
    fn total(&mut self, binder: &Binder, level: usize) -> Answer<Number> {
        let each = &binder.loops[level];
        let mut items = self.items(&each.domain)?;
        if each.is_infinite() && !self.bound_by_conditions(each, &mut items)? {
            return self.infinite_total(binder, level, items);
        }
        match (&items, binder.resumable) {
            (Items::Words(range), Some(uses)) if !range.is_empty() && !self.work.plain && !self.trace.is_on => {
                self.resumed_total(binder, uses, *range.start(), *range.end())
            }
            _ => self.total_over(binder, level, items),
        }
    }

    /// What the loop at `level` adds or multiplies for the present value of its variable.
    #[inline(always)]
    pub(super) fn inner_total(&mut self, binder: &Binder, level: usize) -> Answer<Number> {
        if level + 1 == binder.loops.len() {
            return self.term(binder)?.into_number();
        }
        self.stack.depth += 1;
        let total = self.total(binder, level + 1);
        self.stack.depth -= 1;
        total
    }

    fn total_over(&mut self, binder: &Binder, level: usize, mut items: Items) -> Answer<Number> {
        self.work.require(items.remaining().saturating_mul(NODE_COST))?;
        let mut total = Total::new(binder.reduction);
        while let Some(item) = items.next(&mut self.work)? {
            if self.enter(&binder.loops[level], item)? {
                total.push(&self.inner_total(binder, level)?, &mut self.work)?;
            }
        }
        total.finish(&mut self.work)
    }

    /// Goes on from where the same sum or product last ended, if its terms are unchanged.
    fn resumed_total(&mut self, binder: &Binder, uses: Uses, low: i64, high: i64) -> Answer<Number> {
        self.work.charge(6 * NODE_COST)?;
        let address = std::ptr::from_ref(binder).addr();
        let is_start = |kept: &&Kept<Partial>| kept.value.low == low && kept.value.high < high.saturating_add(1);
        let kept = self.memo.partials.get(&address).filter(is_start).filter(|kept| self.has_inputs_of(kept, uses));
        let earlier = kept.map(|kept| (kept.value.high + 1, kept.value.total.clone(), kept.marks));
        let (total, marks) = self.with_own_marks(|this| {
            let Some((next, earlier, marks)) = earlier else {
                return this.total_over(binder, 0, Items::Words(low..=high));
            };
            this.work.marks |= marks;
            // As a rule it has gained one term.
            let rest = if next == high && binder.loops[0].conditions.is_empty() {
                this.work.charge(2 * NODE_COST)?;
                this.set_local(&binder.loops[0].variable, high.into());
                this.inner_total(binder, 0)?
            } else {
                this.total_over(binder, 0, Items::Words(next..=high))?
            };
            Total::new(binder.reduction).combine(&earlier, &rest, &mut this.work)
        })?;
        let partial = Partial { low, high, total: total.clone() };
        // A recursive definition may have come back to this binder meanwhile, with other inputs.
        let is_current = self.memo.partials.get(&address).is_some_and(|kept| self.has_inputs_of(kept, uses));
        if let Some(kept) = self.memo.partials.get_mut(&address).filter(|_| is_current) {
            (kept.value, kept.marks) = (partial, marks);
        } else if let Some(kept) = Kept::new(self.inputs(uses), partial, marks) {
            self.memo.partials.insert(address, kept);
        }
        Ok(total)
    }
}
