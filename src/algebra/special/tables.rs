//! Enclosures that are computed once and shared by all claims. Each depends only on its key, and is priced as a look-up
//! whether or not it is there yet, so that no claim's result depends on another's.

use super::term::{Sheet, Term};
use crate::bernoulli::scaled_bernoulli_numbers;
use crate::enclosure::ComplexBall;
use crate::{Answer, Number, Work};
use rustc_hash::FxHashMap;
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

/// Beyond these nothing is kept, which bounds both the memory and the work that is not charged.
const MOST_PRECISION: u64 = 2048;
const MOST_BERNOULLI_NUMBERS: usize = 512;
const LOOK_UP_COST: u64 = 150;

type Table<K, V> = LazyLock<Mutex<FxHashMap<K, V>>>;

fn open<K, V>(table: &'static Table<K, V>) -> MutexGuard<'static, FxHashMap<K, V>> {
    table.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Work that is not charged, at a precision that many calls share. `None` if the precision is too high to keep.
fn shared_work(precision: u64) -> Option<Work> {
    let mut work = Work::new(u64::MAX / 2, None);
    work.precision = precision.next_multiple_of(64);
    (precision <= MOST_PRECISION).then_some(work)
}

/// A function whose values are kept.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kept {
    Gamma,
    Log,
    /// `log(x pi)/2`.
    HalfLogOfPiTimes,
    Zeta,
}

/// `compute(numerator/denominator)`, of which the caller asks for a few hundred at most.
pub(super) fn kept<'s>(
    sheet: &'s Sheet<'s>,
    function: Kept,
    (numerator, denominator): (i64, i64),
    compute: for<'t> fn(Term<'t>) -> Term<'t>,
) -> Term<'s> {
    static VALUES: Table<(Kept, i64, i64, u64), Answer<Number>> = LazyLock::new(Mutex::default);
    let Some(mut work) = shared_work(sheet.precision()) else { return compute(sheet.fraction(numerator, denominator)) };
    let key = (function, numerator, denominator, work.precision);
    sheet.write(sheet.with_work(|work| work.charge(LOOK_UP_COST)).and_then(|()| {
        let known = open(&VALUES).get(&key).cloned();
        known.unwrap_or_else(|| {
            let value = compute(Sheet::new(&mut work).fraction(numerator, denominator)).value();
            open(&VALUES).insert(key, value.clone());
            value
        })
    }))
}

fn bernoulli_table(count: usize, work: &mut Work) -> Answer<Arc<[Number]>> {
    Ok(scaled_bernoulli_numbers(count as u64, work)?.into_iter().map(|ball| ComplexBall::from(ball).into()).collect())
}

/// `B(2k)/(2k)!` for k from 1 to `count` at least.
pub(super) fn bernoulli_coefficients(count: usize, work: &mut Work) -> Answer<Arc<[Number]>> {
    static COEFFICIENTS: Table<u64, Arc<[Number]>> = LazyLock::new(Mutex::default);
    let Some(mut shared) = shared_work(work.precision).filter(|_| count <= MOST_BERNOULLI_NUMBERS) else {
        return bernoulli_table(count, work);
    };
    work.charge(LOOK_UP_COST)?;
    if let Some(known) = open(&COEFFICIENTS).get(&shared.precision).filter(|known| known.len() >= count) {
        return Ok(known.clone());
    }
    let found = bernoulli_table(count.next_power_of_two(), &mut shared)?;
    open(&COEFFICIENTS).insert(shared.precision, found.clone());
    Ok(found)
}
