//! Lists, and the combinatorial families. A family's size is checked before it is built.

use super::{ListBuilder, Value};
use algebra::memory::LARGE_BITS;
use algebra::{Answer, Failure, Number, Work};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

impl Value {
    /// Counts a new value against the limit on memory. The large elements of a list are counted on their own.
    pub fn held(self, work: &mut Work) -> Answer<Self> {
        match self {
            Self::Number(number) => return number.held(work).map(Self::Number),
            Self::List(ref list) => work.hold(list, self.bits().min(list.len() as u64 * LARGE_BITS))?,
            _ => {}
        }
        Ok(self)
    }
}

pub fn integer_range(low: &BigInt, high: &BigInt, work: &mut Work) -> Answer<Value> {
    let length: BigInt = high - low + 1;
    let length = if length.is_negative() { 0 } else { length.to_u64().unwrap_or(u64::MAX) };
    ListBuilder::check_length(length)?;
    work.charge(length.saturating_mul(low.bits() / 64))?;
    Value::list((0..length).map(|offset| Value::from(low + offset)), work)
}

pub(super) fn len(arguments: &[Value], _: &mut Work) -> Answer<Value> {
    Ok((arguments[0].elements()?.len() as i64).into())
}

pub(super) fn reverse(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    Value::list(arguments[0].elements()?.iter().rev().cloned(), work)
}

pub(super) fn sort(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    require_real(&arguments[0], work)?;
    Value::list(merge_sort(arguments[0].elements()?, work)?, work)
}

/// A sort need not compare every entry, so they are all looked at first.
fn require_real(value: &Value, work: &mut Work) -> Answer<()> {
    work.charge(5)?;
    match value {
        Value::List(list) => list.iter().try_for_each(|element| require_real(element, work)),
        _ if value.number()?.is_real(work)? => Ok(()),
        _ => Err(Failure::undefined("only real numbers have an order")),
    }
}

/// Numbers by size, and lists as in a dictionary.
fn order(a: &Value, b: &Value, work: &mut Work) -> Answer<std::cmp::Ordering> {
    work.charge(15)?;
    let Value::List(a) = a else { return a.number()?.compare(b.number()?, work)?.decided() };
    let b = b.elements()?;
    let difference =
        a.iter().zip(b.iter()).map(|(a, b)| order(a, b, work)).find(|order| !matches!(order, Ok(o) if o.is_eq()));
    difference.unwrap_or(Ok(a.len().cmp(&b.len())))
}

/// The standard sorts cannot stop when a comparison has no answer.
fn merge_sort(elements: &[Value], work: &mut Work) -> Answer<Vec<Value>> {
    if elements.len() < 2 {
        return Ok(elements.to_vec());
    }
    let (left, right) = elements.split_at(elements.len() / 2);
    let mut right = merge_sort(right, work)?.into_iter().peekable();
    let mut merged = Vec::with_capacity(elements.len());
    for element in merge_sort(left, work)? {
        while let Some(next) = right.peek()
            && order(next, &element, work)?.is_lt()
        {
            merged.extend(right.next());
        }
        merged.push(element);
    }
    merged.extend(right);
    Ok(merged)
}

pub(super) fn partial_sums(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let (mut sums, mut sum) = (ListBuilder::default(), Number::ZERO);
    for element in arguments[0].elements()?.iter() {
        sum = sum.add(element.number()?, work)?;
        sums.push(sum.clone().into(), work)?;
    }
    sums.finish().held(work)
}

/// Lists the sequences that can be built a step at a time, in the order of the steps.
///
/// `steps` gives the values that may follow a beginning, or `None` if it is complete. The family has about `members`
/// sequences of about `length` values.
fn family<S: Iterator<Item = usize>>(
    (members, length): (u64, u64),
    steps: impl Fn(&[usize]) -> Option<S>,
    member: impl Fn(&[usize]) -> Vec<Value>,
    work: &mut Work,
) -> Answer<Value> {
    let values = members.max(1).saturating_mul(length.saturating_add(3));
    ListBuilder::check_length(values)?;
    work.require(15 * values)?;
    let (mut found, mut beginning, mut open) = (ListBuilder::default(), Vec::new(), Vec::<S>::new());
    loop {
        work.charge(20 + beginning.len() as u64)?;
        match steps(&beginning) {
            Some(choices) => open.push(choices),
            None => found.push(Value::list(member(&beginning), work)?, work)?,
        }
        loop {
            let Some(choices) = open.last_mut() else { return found.finish().held(work) };
            if let Some(step) = choices.next() {
                beginning.truncate(open.len() - 1);
                beginning.push(step);
                break;
            }
            open.pop();
        }
    }
}

fn integers(sequence: &[usize]) -> Vec<Value> {
    sequence.iter().map(|&value| Value::from(value as i64)).collect()
}

fn power(base: u64, exponent: u64) -> u64 {
    base.saturating_pow(exponent.min(64) as u32)
}

pub(super) fn tuples(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let (pool, n) = (arguments[0].elements()?, arguments[1].natural(work)?);
    let steps = |so_far: &[usize]| (so_far.len() < n as usize).then(|| 0..pool.len());
    family((power(pool.len() as u64, n), n), steps, |places| places.iter().map(|&at| pool[at].clone()).collect(), work)
}

pub(super) fn permutations(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let n = arguments[0].natural(work)?;
    let unused = |so_far: &[usize]| (1..=n as usize).filter(|value| !so_far.contains(value)).collect::<Vec<_>>();
    let steps = |so_far: &[usize]| (so_far.len() < n as usize).then(|| unused(so_far).into_iter());
    family(((1..=n.min(21)).fold(1, u64::saturating_mul), n), steps, integers, work)
}

/// In the order of binary counting, with the first element as the lowest bit.
pub(super) fn subsets(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let pool = arguments[0].elements()?;
    let steps = |so_far: &[usize]| (so_far.len() < pool.len()).then_some(0..2);
    let member = |bits: &[usize]| {
        pool.iter().zip(bits.iter().rev()).filter(|pair| *pair.1 == 1).map(|pair| pair.0.clone()).collect()
    };
    family((power(2, pool.len() as u64), pool.len() as u64 / 2), steps, member, work)
}

pub(super) fn partitions(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let n = arguments[0].natural(work)? as usize;
    let members =
        super::sequences::partition_count(&[Value::from(n.min(200) as i64)], work)?.as_word().unwrap_or(i64::MAX);
    let steps = |so_far: &[usize]| {
        let rest = n - so_far.iter().sum::<usize>();
        (rest > 0).then(|| (1..=so_far.last().map_or(rest, |&last| last.min(rest))).rev())
    };
    family((members as u64, n.isqrt() as u64), steps, integers, work)
}

pub(super) fn dyck_paths(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let n = arguments[0].natural(work)?;
    let members = super::counting::catalan(&[Value::from(n.min(30) as i64)], work)?.as_word().unwrap_or(i64::MAX);
    let steps = |heights: &[usize]| {
        let steps_left = (2 * n as usize).checked_sub(heights.len())?;
        let next = heights.last().map_or([Some(0), None], |&height| [height.checked_sub(1), Some(height + 1)]);
        Some(next.into_iter().flatten().filter(move |&height| height <= steps_left))
    };
    family((members as u64, 2 * n + 1), steps, integers, work)
}
