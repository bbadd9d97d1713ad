//! The first phase of the simplex method, in exact arithmetic, with Bland's rule against cycling.

use algebra::{Answer, Rational, Work};

const ENTRY_COST: u64 = 4;

/// A solution with no negative entry. Each row has its right side last.
pub(super) fn nonnegative_solution(mut rows: Vec<Vec<Rational>>, work: &mut Work) -> Answer<Option<Vec<Rational>>> {
    let (height, width) = (rows.len(), rows.first().map_or(0, |row| row.len() - 1));
    // Each row starts with an artificial unknown in the basis. The last row is the sum of those, which must reach zero.
    let (mut basis, mut total) = (Vec::from_iter(width..width + height), vec![Rational::ZERO; width + 1]);
    for row in &mut rows {
        let is_negative = row[width].sign().is_lt();
        for (entry, sum) in row.iter_mut().zip(&mut total) {
            *entry = if is_negative { entry.neg(work)? } else { entry.clone() };
            *sum = sum.add(entry, work)?;
        }
    }
    rows.push(total);
    while let Some(column) = rows[height][..width].iter().position(|entry| entry.sign().is_gt()) {
        work.charge(ENTRY_COST * (height * width) as u64)?;
        let mut best: Option<(Rational, usize)> = None;
        for (place, row) in rows[..height].iter().enumerate().filter(|row| row.1[column].sign().is_gt()) {
            let ratio = row[width].div(&row[column], work)?;
            let order = best
                .as_ref()
                .map(|best| ratio.compare(&best.0, work).map(|order| order.then(basis[place].cmp(&basis[best.1]))));
            if order.transpose()?.is_none_or(|order| order.is_lt()) {
                best = Some((ratio, place));
            }
        }
        let Some((_, place)) = best else { return Ok(None) };
        let pivot = rows[place]
            .iter()
            .map(|entry| entry.div(&rows[place][column], work)?.reduced(work))
            .collect::<Answer<Vec<_>>>()?;
        for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
            let factor = row[column].clone();
            for (entry, own) in row.iter_mut().zip(&pivot).filter(|pair| !pair.1.is_zero()) {
                *entry = entry.sub(&factor.mul(own, work)?, work)?.reduced(work)?;
            }
        }
        (rows[place], basis[place]) = (pivot, column);
    }
    let value =
        |column| basis.iter().position(|&own| own == column).map_or(Rational::ZERO, |place| rows[place][width].clone());
    Ok(rows[height][width].is_zero().then(|| (0..width).map(value).collect()))
}
