//! Means, compositions and combinations.

use super::matrices::arithmetic;
use super::{ListBuilder, Value};
use algebra::{Answer, Work};

pub(super) fn mean(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let data = arguments[0].elements()?;
    work.charge(20 * data.len() as u64)?;
    let total = data.iter().try_fold(Value::from(0), |total, datum| arithmetic::sum(&total, datum, work))?;
    arithmetic::quotient(&total, &(data.len() as i64).into(), work)
}

/// Visits each ascending list of `length` places below `bound`, in dictionary order.
fn each_choice(bound: usize, length: usize, mut visit: impl FnMut(&[usize]) -> Answer<()>) -> Answer<()> {
    if length > bound {
        return Ok(());
    }
    ListBuilder::check_length(length as u64)?;
    let mut places: Vec<usize> = (0..length).collect();
    loop {
        visit(&places)?;
        let Some(raised) = (0..length).rfind(|&at| places[at] + length - at < bound) else { return Ok(()) };
        let start = places[raised] + 1;
        places[raised..].iter_mut().zip(start..).for_each(|(place, next)| *place = next);
    }
}

pub(super) fn combinations(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let (elements, length) = (arguments[0].elements()?, arguments[1].natural(work)?);
    let mut all = ListBuilder::default();
    each_choice(elements.len(), length as usize, |places| {
        all.push(Value::list(places.iter().map(|&place| elements[place].clone()), work)?, work)
    })?;
    Ok(all.finish())
}

pub(super) fn compositions(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    let total = arguments[0].natural(work)? as usize;
    let length = arguments.get(1).map(|length| length.natural(work)).transpose()?.map(|length| length as usize);
    let mut all = ListBuilder::default();
    let mut add = |parts: &[usize]| all.push(Value::list(parts.iter().map(|&part| (part as i64).into()), work)?, work);
    match length {
        Some(0) | None if total == 0 => add(&[])?,
        Some(length) if length == 0 || total == 0 => {}
        // A composition is a choice of the gaps between units at which a part ends.
        Some(length) => each_choice(total - 1, length - 1, |gaps| {
            let ends: Vec<usize> = [0].into_iter().chain(gaps.iter().map(|gap| gap + 1)).chain([total]).collect();
            add(&ends.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>())
        })?,
        None => {
            ListBuilder::check_length(1 << total.min(62))?;
            let mut parts = vec![1; total];
            add(&parts)?;
            while let (Some(last), Some(before)) = (parts.pop(), parts.pop()) {
                parts.push(before + 1);
                parts.resize(parts.len() + last - 1, 1);
                add(&parts)?;
            }
        }
    }
    Ok(all.finish())
}
