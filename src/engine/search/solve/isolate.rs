//! Undoes the operations around the one part of an equation that holds the unknown: `N exp(-k t) = c` for t.

use super::degree::{Dependence, MOST_DEPTH};
use super::roots::roots;
use crate::eval::Machine;
use algebra::{Answer, Failure, FailureKind, Number, Work};
use language::builtins::{Id, Sort};
use language::spec::ir::*;
use language::spec::uses;

/// Each even function doubles the values that the inner part may have.
const MOST_TARGETS: usize = 8;

type Inverse = fn(&Number, &mut Work) -> Answer<Number>;

/// The principal inverse of a built-in of one argument.
fn inverse_of(id: Id) -> Option<Inverse> {
    Some(match id {
        Id::EXP => Number::log,
        Id::LOG => Number::exp,
        Id::SQRT => |root, work| root.mul(root, work),
        Id::ABS => |size, _| Ok(size.clone()),
        Id::SIN => Number::asin,
        Id::COS => Number::acos,
        Id::TAN => Number::atan,
        Id::ASIN => Number::sin,
        Id::ACOS => Number::cos,
        Id::ATAN => Number::tan,
        Id::SINH => Number::asinh,
        Id::COSH => Number::acosh,
        Id::TANH => Number::atanh,
        Id::ASINH => Number::sinh,
        Id::ACOSH => Number::cosh,
        Id::ATANH => Number::tanh,
        _ => return None,
    })
}

impl<'a> Dependence<'_, 'a> {
    /// The expressions from one side of an equation inwards, each the only operand of the last that varies, and the
    /// other side. `None` unless just one side varies.
    pub(super) fn layers(self, sides: [&'a Expr; 2]) -> Option<(Vec<&'a Expr>, &'a Expr)> {
        let varying = self.varying();
        let varies = |part: &&Expr| uses(part, self.program).parameters.meets(varying);
        let (mut layers, other) = match sides.map(|side| varies(&side)) {
            [true, false] => (vec![sides[0]], sides[1]),
            [false, true] => (vec![sides[1]], sides[0]),
            _ => return None,
        };
        while layers.len() < MOST_DEPTH as usize {
            let (outer, mut operands) = (layers[layers.len() - 1], Vec::new());
            match &outer.kind {
                Kind::Parameter(number) => operands.extend(self.formula_of(*number)),
                Kind::Apply(number, none) if none.is_empty() => {
                    operands.extend(self.program.definitions[*number].formula())
                }
                Kind::Builtin(builtin, arguments) if arguments.len() > 1 || inverse_of(builtin.id).is_none() => {}
                Kind::Negate(_) | Kind::Sum(_) | Kind::Product(_) | Kind::Power(_) | Kind::Builtin(..) => {
                    outer.each_child(&mut |operand| operands.push(operand))
                }
                _ => {}
            }
            operands.retain(varies);
            match operands[..] {
                [inner] if inner.sort != Sort::List => layers.push(inner),
                _ => break,
            }
        }
        Some((layers, other))
    }

    /// For each value that the innermost layer may have, its difference from that.
    pub(super) fn isolated(self, sides: [&'a Expr; 2], machine: &mut Machine) -> Answer<Vec<Vec<Number>>> {
        let (layers, other) = self.layers(sides).ok_or_else(|| Failure::undecided("both sides hold the unknown"))?;
        let is_complex = self.program.parameters[self.unknown].domain.base_set() == Some(Set::Complex);
        let mut targets = vec![machine.eval(other)?.into_number()?];
        for pair in layers.windows(2) {
            let mut inner_targets = Vec::new();
            for target in &targets {
                match undone(pair[0], pair[1], target, is_complex, machine) {
                    Ok(values) => inner_targets.extend(values),
                    Err(failure) if failure.kind() == FailureKind::Undefined => {}
                    Err(failure) => return Err(failure),
                }
            }
            inner_targets.truncate(MOST_TARGETS);
            targets = inner_targets;
        }
        let innermost = layers[layers.len() - 1];
        // The square of a real vector's norm is a polynomial in its entries.
        let value = match innermost.as_call(Id::NORM) {
            Some([vector]) => {
                let (entries, work) = (machine.eval(vector)?.numbers()?, &mut machine.work);
                targets = targets.iter().map(|target| target.mul(target, work)).collect::<Answer<_>>()?;
                entries.iter().try_fold(Number::ZERO, |sum, entry| sum.add(&entry.mul(entry, work)?, work))?
            }
            _ => machine.eval(innermost)?.into_number()?,
        };
        targets.iter().map(|target| Ok(vec![value.sub(target, &mut machine.work)?])).collect()
    }
}

/// Values of the operand `inner` that may give `outer` the target value.
fn undone(outer: &Expr, inner: &Expr, target: &Number, is_complex: bool, machine: &mut Machine) -> Answer<Vec<Number>> {
    let (mut value, is_inner) = (target.clone(), |operand: &Expr| std::ptr::eq(operand, inner));
    match &outer.kind {
        Kind::Negate(_) => value = value.neg(&mut machine.work)?,
        Kind::Sum(terms) => {
            for (operator, term) in terms.iter().filter(|term| !is_inner(&term.1)) {
                let undo = if *operator == SumOperator::Minus { Number::add } else { Number::sub };
                value = undo(&value, machine.eval(term)?.number()?, &mut machine.work)?;
            }
            if terms.iter().any(|(operator, term)| is_inner(term) && *operator == SumOperator::Minus) {
                value = value.neg(&mut machine.work)?;
            }
        }
        Kind::Product(factors) => {
            for (operator, factor) in factors.iter().filter(|factor| !is_inner(&factor.1)) {
                let undo = if *operator == ProductOperator::Over { Number::mul } else { Number::div };
                value = undo(&value, machine.eval(factor)?.number()?, &mut machine.work)?;
            }
            if factors.iter().any(|(operator, factor)| is_inner(factor) && *operator == ProductOperator::Over) {
                value = value.reciprocal(&mut machine.work)?;
            }
        }
        Kind::Power(parts) if is_inner(&parts[1]) => {
            value = value.log_to_base(machine.eval(&parts[0])?.number()?, &mut machine.work)?;
        }
        Kind::Power(parts) => {
            let (exponent, work) = (machine.eval(&parts[1])?.into_number()?, &mut machine.work);
            match exponent.as_word() {
                Some(whole) if whole != 0 && !value.is_plainly_zero() => {
                    let power = if whole < 0 { value.reciprocal(work)? } else { value };
                    return roots(&[(0, power.neg(work)?), (whole.unsigned_abs(), Number::ONE)], is_complex, work);
                }
                _ => value = value.pow(&exponent.reciprocal(work)?, work)?,
            }
        }
        Kind::Builtin(builtin, _) if let Some(inverse) = inverse_of(builtin.id) => {
            let work = &mut machine.work;
            value = inverse(&value, work)?;
            match builtin.id {
                Id::ABS | Id::COS | Id::COSH => return Ok(vec![value.clone(), value.neg(work)?]),
                Id::SIN => return Ok(vec![value.clone(), Number::pi().sub(&value, work)?]),
                _ => {}
            }
        }
        _ => {}
    }
    Ok(vec![value])
}
