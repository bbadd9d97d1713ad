//! Numbers that can be written in formulas. A `Term` is a handle to a number on a `Sheet`, or to the failure that took
//! its place, which every operation passes on. Knows nothing of any particular function.

mod expansion;
mod facts;
mod operations;
mod reach;

pub(super) use reach::Reach;

use crate::{Answer, Failure, FailureKind, Number, Work};
use std::cell::{Cell, RefCell};
use std::ops::Range;

const MAX_PRECISION: u64 = 1 << 17;
/// What an entry on the sheet costs, beside its arithmetic.
const ENTRY_COST: u64 = 25;
/// How many spent entries a loop may leave behind before they are dropped.
const MOST_SPENT_ENTRIES: usize = 64;

pub struct Sheet<'s> {
    work: RefCell<&'s mut Work>,
    entries: RefCell<Vec<Answer<Number>>>,
    /// How many series variables of our own are in use.
    variables: Cell<usize>,
}

#[derive(Clone, Copy)]
pub struct Term<'s> {
    pub sheet: &'s Sheet<'s>,
    place: usize,
}

fn out_of_reach() -> Failure {
    Failure::too_large("a special function is out of reach there")
}

/// A pole inside a formula says nothing of the function that the formula is for.
fn passed_on(failure: &Failure) -> Failure {
    if failure.kind() == FailureKind::Undefined { out_of_reach() } else { failure.clone() }
}

impl<'s> Sheet<'s> {
    pub fn new(work: &'s mut Work) -> Self {
        Self { work: RefCell::new(work), entries: RefCell::new(Vec::with_capacity(128)), variables: Cell::new(0) }
    }

    pub fn write(&'s self, value: Answer<Number>) -> Term<'s> {
        let mut entries = self.entries.borrow_mut();
        entries.push(value);
        Term { sheet: self, place: entries.len() - 1 }
    }

    pub fn number(&'s self, value: impl Into<Number>) -> Term<'s> {
        self.write(Ok(value.into()))
    }

    pub fn fraction(&'s self, numerator: i64, denominator: i64) -> Term<'s> {
        self.number(Number::fraction(numerator, denominator))
    }

    pub fn pi(&'s self) -> Term<'s> {
        self.number(Number::pi())
    }

    pub fn i(&'s self) -> Term<'s> {
        self.number(Number::imaginary_unit())
    }

    /// For a function that certainly has no value. It stays so only if it is returned as it is.
    pub fn undefined(&'s self, why: &'static str) -> Term<'s> {
        self.write(Err(Failure::undefined(why)))
    }

    pub fn out_of_reach(&'s self) -> Term<'s> {
        self.write(Err(out_of_reach()))
    }

    pub fn too_wide(&'s self) -> Term<'s> {
        self.write(Err(Failure::needs_precision()))
    }

    /// Runs code that uses no terms.
    pub fn with_work<T>(&self, task: impl FnOnce(&mut Work) -> T) -> T {
        task(&mut self.work.borrow_mut())
    }

    pub fn precision(&self) -> u64 {
        self.work.borrow().precision
    }

    pub fn at_precision(&'s self, precision: u64, task: impl FnOnce() -> Term<'s>) -> Term<'s> {
        if precision > MAX_PRECISION {
            return self.out_of_reach();
        }
        let outer = self.with_work(|work| std::mem::replace(&mut work.precision, precision));
        let value = task();
        self.with_work(|work| work.precision = outer);
        value
    }

    /// Makes room for about so many bits of cancellation.
    pub fn with_more_bits(&'s self, bits: f64, task: impl FnOnce() -> Term<'s>) -> Term<'s> {
        self.at_precision(self.precision().saturating_add(bits as u64), task)
    }

    /// Applies `step` to a state until it gives `None`. If any part of the state fails, all of it does. `step` is `Fn`
    /// so that it cannot keep a term, since those that it makes are dropped along the way.
    pub fn iterate<S: AsMut<[Term<'s>]>>(&'s self, mut state: S, step: impl Fn(i64, &S) -> Option<S>) -> S {
        let mark = self.entries.borrow().len();
        for count in 0.. {
            if let Some(&failed) = state.as_mut().iter().find(|term| term.has_failed()) {
                state.as_mut().fill(failed.map(|number, _| Ok(number.clone())));
                break;
            }
            if self.entries.borrow().len() > mark + MOST_SPENT_ENTRIES {
                let kept: Vec<_> = state.as_mut().iter().map(|term| term.value()).collect();
                self.entries.borrow_mut().truncate(mark);
                state.as_mut().iter_mut().zip(kept).for_each(|(term, value)| *term = self.write(value));
            }
            let Some(next) = step(count, &state) else { break };
            state = next;
        }
        state
    }

    /// Applies `step` once for each index.
    pub fn repeat<S: AsMut<[Term<'s>]>>(&'s self, indices: Range<i64>, mut state: S, step: impl Fn(i64, &S) -> S) -> S {
        let steps = indices.end.saturating_sub(indices.start).max(0);
        if let Err(failure) = self.with_work(|work| work.require((steps as u64).saturating_mul(8 * ENTRY_COST))) {
            state.as_mut().fill(self.write(Err(failure)));
        }
        self.iterate(state, |count, state| (count < steps).then(|| step(indices.start + count, state)))
    }

    pub fn sum(&'s self, indices: Range<i64>, term: impl Fn(i64) -> Term<'s>) -> Term<'s> {
        self.repeat(indices, [self.number(0)], |index, &[sum]| [sum + term(index)])[0]
    }

    pub fn product(&'s self, indices: Range<i64>, factor: impl Fn(i64) -> Term<'s>) -> Term<'s> {
        self.repeat(indices, [self.number(1)], |index, &[product]| [product * factor(index)])[0]
    }
}

impl<'s> Term<'s> {
    pub fn value(self) -> Answer<Number> {
        self.sheet.entries.borrow()[self.place].clone()
    }

    pub fn has_failed(self) -> bool {
        self.sheet.entries.borrow()[self.place].is_err()
    }

    /// Tries another way if this one gave no value.
    pub fn or_else(self, other: impl FnOnce() -> Self) -> Self {
        if self.has_failed() { other() } else { self }
    }

    /// Reads its number. `reader` must use no terms.
    pub fn read<T>(self, reader: impl FnOnce(&Number, &mut Work) -> Answer<T>) -> Answer<T> {
        let entries = self.sheet.entries.borrow();
        let number = entries[self.place].as_ref().map_err(passed_on)?;
        self.sheet.with_work(|work| reader(number, work)).map_err(|failure| passed_on(&failure))
    }

    pub fn map(self, operation: impl FnOnce(&Number, &mut Work) -> Answer<Number>) -> Self {
        self.sheet.write(self.read(|number, work| work.charge(ENTRY_COST).and_then(|()| operation(number, work))))
    }

    fn combine(self, other: Self, operation: impl FnOnce(&Number, &Number, &mut Work) -> Answer<Number>) -> Self {
        self.map(|number, work| {
            let entries = self.sheet.entries.borrow();
            operation(number, entries[other.place].as_ref().map_err(passed_on)?, work)
        })
    }
}
