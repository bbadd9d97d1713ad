//! Makes a random failing case smaller. Every candidate goes through the plan, so none leaves the domain.

use super::{Case, Runner};
use algebra::{Answer, Number, Rational, Work};
use language::builtins::Value;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;
use quickcheck::Arbitrary;

/// Smaller integers, the boldest first. Those too large for quickcheck first lose their low bits.
fn smaller_integers(value: &BigInt) -> Vec<BigInt> {
    match value.to_i128() {
        Some(word) if word != i128::MIN => word.shrink().map(BigInt::from).collect(),
        _ => [value.bits(), value.bits() / 2, 16, 1].into_iter().map(|shift| value >> shift).collect(),
    }
}

/// The first convergents of a fraction, each after a few semiconvergents that lead up to it.
fn approximations(numerator: &BigInt, denominator: &BigInt) -> Vec<(BigInt, BigInt)> {
    let (mut found, mut rest) = (Vec::new(), (numerator.clone(), denominator.clone()));
    let (mut earlier, mut later): ((BigInt, BigInt), (BigInt, BigInt)) = ((0.into(), 1.into()), (1.into(), 0.into()));
    while rest.1 != BigInt::ZERO && found.len() < 200 {
        let (term, remainder) = rest.0.div_mod_floor(&rest.1);
        let step = |times: &BigInt| (times * &later.0 + &earlier.0, times * &later.1 + &earlier.1);
        found.extend((0..term.bits().min(24)).map(|bits| step(&(BigInt::from(1) << bits))).chain([step(&term)]));
        let next = step(&term);
        (earlier, rest) = (std::mem::replace(&mut later, next), (rest.1, remainder));
    }
    found
}

fn smaller_rationals(value: &Rational, work: &mut Work) -> Answer<Vec<Rational>> {
    let (numerator, denominator) = value.lowest_terms(work)?.into_raw();
    let mut pairs: Vec<(BigInt, BigInt)> = Vec::new();
    if denominator > BigInt::from(1) {
        // Nearly the same value, with fewer digits.
        pairs.push((&numerator / &denominator, 1.into()));
        pairs.extend(approximations(&numerator, &denominator).into_iter().filter(|pair| pair.1 < denominator));
    }
    pairs.extend(smaller_integers(&numerator).into_iter().map(|smaller| (smaller, denominator.clone())));
    pairs.extend(
        smaller_integers(&denominator)
            .into_iter()
            .filter(|smaller| *smaller > BigInt::ZERO)
            .map(|smaller| (numerator.clone(), smaller)),
    );
    pairs
        .into_iter()
        .map(|(numerator, denominator)| Rational::ratio(numerator, denominator, work)?.reduced(work))
        .collect()
}

fn is_symmetric(rows: &[Value]) -> bool {
    let entry = |i: usize, j: usize| rows[i].elements().ok().filter(|row| row.len() == rows.len()).map(|row| &row[j]);
    let is_mirrored = |i, j| entry(i, j).zip(entry(j, i)).is_some_and(|(a, b)| a.is_identical(b));
    (0..rows.len()).all(|i| (0..=i).all(|j| is_mirrored(i, j)))
}

/// The symmetric matrix with the lower triangle of a square one. A change to one entry alone would leave its domain.
fn mirrored(rows: &[Value], work: &mut Work) -> Answer<Value> {
    let row = |i: usize| {
        let entries = (0..rows.len()).map(|j| Ok(rows[i.max(j)].elements()?[i.min(j)].clone()));
        Value::list(entries.collect::<Answer<Vec<_>>>()?, work)
    };
    Value::list((0..rows.len()).map(row).collect::<Answer<Vec<_>>>()?, work)
}

fn smaller_values(value: &Value, work: &mut Work) -> Answer<Vec<Value>> {
    let mut smaller = Vec::new();
    match value {
        Value::Number(Number::Rational(value)) => {
            smaller.extend(smaller_rationals(value, work)?.into_iter().map(Value::from))
        }
        Value::Number(Number::Quadratic(value)) => {
            let with_surd = smaller_rationals(&value.surd, work)?
                .into_iter()
                .map(|surd| value.sibling(value.rational.clone(), surd));
            let with_rational = smaller_rationals(&value.rational, work)?
                .into_iter()
                .map(|part| value.sibling(part, value.surd.clone()));
            smaller.extend(with_surd.chain(with_rational).map(Value::from));
        }
        Value::List(entries) => {
            for (place, entry) in entries.iter().enumerate() {
                for other in smaller_values(entry, work)?.into_iter().take(12) {
                    let changed = entries
                        .iter()
                        .enumerate()
                        .map(|(at, own)| if at == place { other.clone() } else { own.clone() });
                    smaller.push(Value::list(changed, work)?);
                }
            }
            if is_symmetric(entries) {
                let mirrored = smaller.iter().map(|changed| mirrored(changed.elements()?, work));
                smaller.extend(mirrored.collect::<Answer<Vec<_>>>()?);
            }
        }
        _ => {}
    }
    Ok(smaller)
}

/// Stops at a case that no candidate improves, or when the runner has spent `limit`.
pub(super) fn shrink(mut case: Case, runner: &mut Runner, limit: u64) -> Case {
    let parameters: Vec<usize> = runner.plan.free_steps().map(|step| step.parameter).collect();
    let mut unimproved = 0;
    for &parameter in parameters.iter().cycle() {
        runner.machine.work.allow(runner.allowance);
        let candidates =
            case.values[parameter].as_ref().and_then(|value| smaller_values(value, &mut runner.machine.work).ok());
        let mut attempt = |candidate: Value| {
            let mut values = case.values.clone();
            values[parameter] = Some(candidate);
            let leaf = runner.descend_to(&values).filter(|_| runner.spent() <= limit)?;
            let (outcome, _) = runner.judge(&leaf);
            outcome.is_like(&case.outcome).then(|| runner.case(&leaf, outcome))
        };
        match candidates.into_iter().flatten().find_map(&mut attempt) {
            Some(smaller) => (case, unimproved) = (smaller, 0),
            None => unimproved += 1,
        }
        if unimproved == parameters.len() || runner.spent() > limit {
            break;
        }
    }
    case
}
