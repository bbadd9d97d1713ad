//! Makes a random failing case smaller. Every candidate goes through the plan, so none leaves the domain.

use super::further::fingerprint;
use super::generic::coincidences;
use super::solve::map_coordinates;
use super::{Case, Runner};
use crate::eval::Machine;
use algebra::{Answer, Number, Rational, Work};
use language::builtins::{Code, Value, periodic_sequence};
use language::spec::ir::{Arbitrary, Expr, Random};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;
use quickcheck::Arbitrary as _;

/// How many smaller objects are made at a time.
const MOST_CANDIDATES: usize = 60;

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

/// A sequence, a function or a random variable with a shorter list, or with one coordinate smaller.
fn smaller_objects(domain: &Expr, object: &Value, machine: &mut Machine) -> Answer<Vec<Value>> {
    let prefixes = |list: &Value, work: &mut Work| {
        let elements = list.elements()?;
        (1..elements.len()).map(|length| Value::list(elements[..length].to_vec(), work)).collect::<Answer<Vec<_>>>()
    };
    let work = &mut machine.work;
    let mut smaller = match object {
        Value::Function(closure) if let Code::Periodic(indices) = closure.code => {
            let tables = prefixes(&closure.captured[0], work)?.into_iter();
            tables.map(|table| periodic_sequence(table, indices, work)).collect::<Answer<_>>()?
        }
        _ if matches!(domain.as_arbitrary(), Some(Arbitrary::Random(Random::Joint { .. }))) => prefixes(object, work)?,
        _ => Vec::new(),
    };
    let mut coordinates = Vec::new();
    map_coordinates(domain, object, machine, &mut |own, _| coordinates.push_mut(own).clone())?;
    // Clearing the last coordinates takes the highest terms from a polynomial.
    for (place, own) in coordinates.iter().enumerate().rev() {
        for other in smaller_values(&own.clone().into(), &mut machine.work)?.into_iter().take(3) {
            let (other, mut places) = (other.into_number()?, 0..);
            let mut change = |own, _: &mut Machine| if places.next() == Some(place) { other.clone() } else { own };
            smaller.push(map_coordinates(domain, object, machine, &mut change)?);
        }
        if smaller.len() > MOST_CANDIDATES {
            break;
        }
    }
    Ok(smaller)
}

/// Stops at a case that no candidate improves, or when the runner has spent `limit`.
pub(super) fn shrink(mut case: Case, runner: &mut Runner, limit: u64) -> Case {
    let parameters: Vec<usize> = runner.plan.free_steps().map(|step| step.parameter).collect();
    let mut unimproved = 0;
    for &parameter in parameters.iter().cycle() {
        runner.machine.work.allow(runner.allowance);
        let (plan, machine) = (runner.plan, &mut runner.machine);
        let domain = &plan.claim.parameter(parameter).domain;
        let candidates = case.values[parameter].as_ref().and_then(|value| match domain.has_arbitrary_objects() {
            true => smaller_objects(domain, value, machine).ok(),
            false => smaller_values(value, &mut machine.work).ok(),
        });
        let is_solved = plan.steps.iter().any(|step| step.parameter == parameter && step.system.is_some());
        let mut attempt = |candidate: Value| {
            let mut values = case.values.clone();
            values[parameter] = Some(candidate);
            let leaf = (runner.spent() <= limit).then(|| runner.descend_near(&values))??;
            // A value that is solved for may have been put back, or made larger.
            let (reached, wanted) = (runner.values(&leaf), &values[parameter]);
            let mut print = |value: &Option<Value>| fingerprint(value, &mut runner.machine.work);
            if is_solved && domain.is_continuum() && print(&reached[parameter]) != print(wanted)
                || is_solved && print(&reached[parameter]) == print(&case.values[parameter])
            {
                return None;
            }
            let (outcome, _) = runner.judge(&leaf);
            let smaller = outcome.is_like(&case.outcome).then(|| runner.case(&leaf, outcome));
            smaller.filter(|smaller| {
                !plan.is_generic() || coincidences(plan, &smaller.values) <= coincidences(plan, &case.values)
            })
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
