//! Solves for a numeral. An equation's two sides mostly differ by a Möbius function of any one numeral in it, and
//! three values fix such a function, so they give its root.

use super::asserted::asserted;
use crate::insight::edits::{Edit, SLIGHT, SMALL};
use crate::insight::subject::Subject;
use crate::search::{Plan, Point};
use algebra::{Answer, Failure, Number, Rational, Work};
use language::spec::Claim;
use language::spec::ir::*;
use num_bigint::BigInt;
use num_traits::Signed;
use std::ops::Range;

/// A numeral as a whole number of its last place.
struct Digits {
    count: BigInt,
    places: usize,
}

impl Digits {
    fn of(numeral: &Numeral) -> Option<Self> {
        let places = numeral.text.split_once('.').map_or(0, |(_, places)| places.len());
        (!numeral.text.contains(['e', 'E']))
            .then(|| Self { count: (&numeral.value / &numeral.unit).to_integer(), places })
    }

    fn written(&self, count: &BigInt) -> String {
        let digits = format!("{count:0width$}", width = self.places + 1);
        let (whole, places) = digits.split_at(digits.len() - self.places);
        if places.is_empty() { digits.clone() } else { format!("{whole}.{places}") }
    }
}

/// Left minus right for each asserted equation, and for each entry if the sides are lists.
fn differences(subject: &Subject, claim: &Claim, case: &Point, allowance: u64) -> Option<Vec<Number>> {
    subject.with_runner(&Plan::new(claim), allowance, |runner| {
        runner.descend_to(case)?;
        let found = runner.attempt(&mut Default::default(), |machine| {
            let mut found = Vec::new();
            for comparison in asserted(&claim.proposition) {
                for pair in comparison.sides.windows(2) {
                    let [left, right] = [machine.eval(&pair[0])?, machine.eval(&pair[1])?]
                        .map(|side| side.elements().map_or(vec![side.clone()], |list| list.to_vec()));
                    for (left, right) in left.iter().zip(&right) {
                        found.push(left.number()?.sub(right.number()?, &mut machine.work)?);
                    }
                }
            }
            Ok(found)
        });
        found.ok()
    })
}

/// How far from the first of three consecutive arguments the Möbius function with these values has its root.
fn root_offset([first, second, third]: [&Number; 3], work: &mut Work) -> Answer<BigInt> {
    let above = first.mul(&second.sub(third, work)?, work)?;
    let below = third.mul(&second.sub(first, work)?, work)?.add(&above, work)?;
    let offset = match above.add(&above, work)?.div(&below, work)? {
        Number::Series(series) => series.coefficient(0)?.clone(),
        offset => offset.constant_value(work)?.ok_or_else(|| Failure::undefined("the root is no number"))?,
    };
    offset.add(&Rational::fraction(1, 2).into(), work)?.floor(work)?.nearest_integer(work)
}

/// An edit for each numeral in `root` that has a value at which the failing case would hold, or nearly.
///
/// `read` gives the claim with an edit made. `offset` is where the edited text starts in its file.
pub(super) fn solved_numerals(
    subject: &Subject,
    (root, offset): (&Expr, usize),
    read: impl Fn(&Edit) -> Option<Claim>,
    (case, allowance): (&Point, u64),
    limit: u64,
) -> Vec<Edit> {
    let Some(printed) = differences(subject, &subject.claim, case, allowance).filter(|found| !found.is_empty()) else {
        return Vec::new();
    };
    let mut numerals: Vec<(Range<usize>, &Numeral)> = Vec::new();
    root.each_node(&mut |node| {
        if let Kind::Numeral(_, numeral) = &node.kind
            && numeral.text.len() < 200
        {
            numerals.push((node.span.start as usize - offset..node.span.end as usize - offset, numeral));
        }
    });
    // Long numerals are the likeliest to be wrong, and the least likely to be guessed.
    numerals.sort_by_key(|(range, _)| std::cmp::Reverse(range.len()));
    let solve = |(range, numeral): (Range<usize>, &Numeral)| {
        let digits = Digits::of(numeral)?;
        let edit = |count: &BigInt| {
            let written = digits.written(count);
            let size = if strsim::osa_distance(&written, &numeral.text) == 1 { SLIGHT } else { SMALL };
            Edit { changes: vec![(range.clone(), written)], size, is_to_numeral: true }
        };
        let at = |step: u32| differences(subject, &read(&edit(&(&digits.count + step)))?, case, allowance);
        let (second, third) = (at(1)?, at(2)?);
        let mut work = Work::new(4 * allowance, None);
        let mut offsets =
            printed.iter().zip(&second).zip(&third).filter_map(|((a, b), c)| root_offset([a, b, c], &mut work).ok());
        let count = offsets.find(|offset| *offset != BigInt::ZERO).map(|offset| offset + &digits.count);
        subject.charge(work.spent());
        count.filter(|count| count.is_positive() && count.bits() < digits.count.bits() + 64).map(|count| edit(&count))
    };
    numerals.into_iter().take_while(|_| subject.is_within(limit)).filter_map(solve).collect()
}
