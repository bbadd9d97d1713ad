//! The numbers that a list, a sequence, a function or a random variable is made of, as far as each can be moved alone.

use crate::eval::Machine;
use algebra::{Answer, Number};
use language::builtins::{Code, Layout, PolynomialFunction, Structure, Value, periodic_sequence};
use language::spec::ir::{Arbitrary, Expr, Kind, Random, Set};

/// Whether the members of a domain have real or complex coordinates to solve for.
pub(super) fn has_coordinates(domain: &Expr) -> bool {
    match (&domain.kind, domain.as_matrices(), domain.as_arbitrary()) {
        (Kind::Tuples(parts), ..) => has_coordinates(&parts[0]),
        (_, Some(matrices), _) => {
            !matches!(matrices.structure, Structure::Orthogonal | Structure::PositiveDefinite)
                && matches!(domain.base_set(), Some(Set::Rational | Set::Real | Set::Complex))
        }
        (.., Some(Arbitrary::Sequences { entries, .. })) => has_coordinates(entries),
        (.., Some(Arbitrary::Random(random))) => {
            !matches!(random, Random::Distributed(_)) && random.values().is_some_and(has_coordinates)
        }
        (.., Some(_)) => true,
        _ => domain.is_continuum(),
    }
}

pub(in crate::search) trait Change: FnMut(Number, &mut Machine) -> Number {}
impl<F: FnMut(Number, &mut Machine) -> Number> Change for F {}

/// A member of the domain with each coordinate changed, in a fixed order. The result need not be a member.
pub(in crate::search) fn map_coordinates(
    domain: &Expr,
    member: &Value,
    machine: &mut Machine,
    change: &mut impl Change,
) -> Answer<Value> {
    let of_law = |law: &Value, machine: &mut Machine, change: &mut _| {
        let parts = law.elements()?;
        Value::list([map_numbers(&parts[0], machine, change)?, parts[1].clone()], &mut machine.work)
    };
    match domain.as_arbitrary() {
        Some(Arbitrary::Random(Random::Independent { .. })) => of_law(member, machine, change),
        Some(Arbitrary::Random(Random::IndependentList { are_alike, .. })) => {
            let mut laws: Vec<Value> = Vec::new();
            for law in member.elements()?.iter() {
                let first = laws.first().filter(|_| are_alike).cloned();
                laws.push(first.map_or_else(|| of_law(law, machine, change), Ok)?);
            }
            Value::list(laws, &mut machine.work)
        }
        _ if let Some(written) = domain.as_matrices().filter(|matrices| matrices.structure.is_linear()) => {
            let matrices = machine.matrix_domain(&written)?;
            let (height, width) = (matrices.height as usize, matrices.width as usize);
            let layout = if matrices.has_vectors { Layout::Vector(height) } else { Layout::Matrix(height, width) };
            let entries = layout.numbers(member)?;
            let changed = |(i, j): (u64, u64)| change(entries[i as usize * width + j as usize].clone(), machine).into();
            matrices.member(&matrices.places().map(changed).collect::<Vec<_>>(), &mut machine.work)
        }
        _ => map_numbers(member, machine, change),
    }
}

fn map_numbers(value: &Value, machine: &mut Machine, change: &mut impl Change) -> Answer<Value> {
    machine.work.charge(50)?;
    Ok(match value {
        Value::Number(number) => change(number.clone(), machine).into(),
        Value::List(parts) => {
            let parts = parts.iter().map(|part| map_numbers(part, machine, change)).collect::<Answer<Vec<_>>>()?;
            Value::list(parts, &mut machine.work)?
        }
        Value::Function(closure) if let Code::Polynomial(function) = &closure.code => {
            let coefficients = function.coefficients.iter().map(|each| change(each.clone(), machine)).collect();
            PolynomialFunction { coefficients, space: function.space.clone(), monomials: function.monomials.clone() }
                .into_value()
        }
        Value::Function(closure) if let Code::Periodic(indices) = closure.code => {
            periodic_sequence(map_numbers(&closure.captured[0], machine, change)?, indices, &mut machine.work)?
        }
        _ => value.clone(),
    })
}
