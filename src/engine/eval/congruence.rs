//! Congruences. Long sums, products and high powers are worked out in residues where every divisor is a unit.

use super::expr::NODE_COST;
use super::machine::{Explanation, Machine};
use super::stack::MAX_DEPTH;
use algebra::residue::{Residue, Residues, vanishes_modulo};
use algebra::{Answer, Failure, FailureKind, Number, Rational, kernel};
use language::builtins::{Id, Reduction, Truth, Value};
use language::spec::ir::*;
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use std::cell::Cell;
use std::ops::ControlFlow;

/// A sum of up to this many terms that can go on from the last case is cheaper exactly than afresh in residues.
const RESUMED_TERMS: i64 = 1 << 17;

/// How many calls of definitions, one inside another, residues are taken through.
const MOST_CALLS: usize = 4;

/// How many nodes are looked at for a large number. Definitions that call one another may unfold to far more.
const MOST_NODES: u32 = 1000;

/// Whether the exact value may involve a large number, which residues would avoid.
fn may_swell(expr: &Expr, program: &Program, calls: usize) -> bool {
    may_swell_within(expr, program, calls, &Cell::new(MOST_NODES))
}

fn may_swell_within(expr: &Expr, program: &Program, calls: usize, nodes_left: &Cell<u32>) -> bool {
    if nodes_left.replace(nodes_left.get().saturating_sub(1)) == 0 {
        return true;
    }
    let swells = |part: &Expr| may_swell_within(part, program, calls, nodes_left);
    match &expr.kind {
        Kind::Sum(terms) => terms.iter().any(|term| swells(&term.1)),
        Kind::Product(factors) => factors.iter().any(|factor| swells(&factor.1)),
        Kind::Negate(operand) | Kind::With(_, operand) => swells(operand),
        Kind::If(parts) => parts[1..].iter().any(swells),
        Kind::Power(parts) => parts[1].as_word().is_none_or(|exponent| exponent > 16) || swells(&parts[0]),
        Kind::Binder(_) => true,
        Kind::Builtin(builtin, _) => matches!(builtin.id, Id::FACTORIAL | Id::DOUBLE_FACTORIAL),
        Kind::Apply(number, _) => {
            let body = program.definitions[*number].formula().filter(|_| calls > 0);
            body.is_some_and(|body| may_swell_within(body, program, calls - 1, nodes_left))
        }
        Kind::Numeral(..) | Kind::Local(_) | Kind::Assigned(..) | Kind::Parameter(_) | Kind::Partial(..) => false,
        Kind::BuiltinValue(_) | Kind::Call { .. } | Kind::Lambda(_) | Kind::List(_) | Kind::Element(_) => false,
        Kind::Range(..) | Kind::Set(_) | Kind::Tuples(_) | Kind::Compare(_) | Kind::Member(_) | Kind::Not(_) => false,
        Kind::Logic(..) | Kind::Block(_) | Kind::Invalid => false,
    }
}

fn not_rational() -> Failure {
    Failure::undecided("a congruence is decided only between rational numbers, modulo an integer")
}

impl Machine<'_> {
    pub(super) fn congruence(&mut self, comparison: &Comparison, modulus: &Expr) -> Answer<Truth> {
        let modulus = self.number(modulus)?;
        if !modulus.is_constant() {
            return Err(not_rational());
        }
        let modulus = Value::from(modulus).integer(&mut self.work)?.abs();
        if modulus.is_zero() {
            return Err(Failure::undefined("the modulus is zero"));
        }
        // Like any chain, it stops at the first link that is false.
        for (pair, relation) in comparison.sides.windows(2).zip(&comparison.relations) {
            self.trace.explanation = None;
            if self.congruent(&pair[0], &pair[1], &modulus)? != (*relation == Relation::Equal) {
                return Ok(Truth::False);
            }
        }
        Ok(Truth::True)
    }

    fn congruent(&mut self, left: &Expr, right: &Expr, modulus: &BigInt) -> Answer<bool> {
        if !modulus.is_one() && [left, right].iter().any(|side| may_swell(side, self.program, MOST_CALLS)) {
            // The plain way is exact. Where that is out of reach, residues are the only way there is.
            if self.work.plain {
                match self.within(self.work.left() / 8, |this| this.congruent_exactly(left, right, modulus)) {
                    Err(failure) if failure.kind() == FailureKind::TooLarge => {}
                    answer => return answer,
                }
            }
            let residues = &mut Residues::new(modulus);
            if let Some(a) = self.residue(left, residues)?
                && let Some(b) = self.residue(right, residues)?
                && let Some(congruent) = residues.congruent(&a, &b, &mut self.work)?
            {
                self.explain_residues([a, b], residues)?;
                return Ok(congruent);
            }
        }
        self.congruent_exactly(left, right, modulus)
    }

    fn explain_residues(&mut self, [a, b]: [Residue; 2], residues: &Residues) -> Answer<()> {
        if self.trace.is_on {
            let least = residues.least(&a, &mut self.work)?.zip(residues.least(&b, &mut self.work)?);
            self.trace.explanation = least.map(|(a, b)| Explanation::Sides(a.into(), b.into()));
        }
        Ok(())
    }

    fn congruent_exactly(&mut self, left: &Expr, right: &Expr, modulus: &BigInt) -> Answer<bool> {
        let (left, right) = (self.number(left)?, self.number(right)?);
        self.trace.explanation = None;
        let difference = left.sub(&right, &mut self.work)?.to_rational(&mut self.work)?.ok_or_else(not_rational)?;
        self.work.charge(4 * kernel::linear_cost(modulus.bits()))?;
        let congruent = vanishes_modulo(&difference, modulus, &mut self.work)?;
        if let (true, Some(a), Some(b)) = (self.trace.is_on, left.as_rational(), right.as_rational()) {
            let (mut residues, work) = (Residues::new(modulus), &mut self.work);
            let both = [residues.of(&a.reduced(work)?, work)?, residues.of(&b.reduced(work)?, work)?];
            self.explain_residues(both, &residues)?;
            self.trace.explanation.get_or_insert(Explanation::Sides(left.into(), right.into()));
        }
        Ok(congruent)
    }

    /// Gives `None` if some part of the expression is not rational.
    fn residue(&mut self, expr: &Expr, residues: &mut Residues) -> Answer<Option<Residue>> {
        self.work.charge(2 * NODE_COST)?;
        let is_leaf = matches!(expr.kind, Kind::Numeral(..) | Kind::Parameter(_) | Kind::Local(_));
        if (is_leaf || expr.integer_nodes > 0 && !matches!(expr.kind, Kind::Power(_))) && !self.work.plain {
            self.work.charge(2 * u64::from(expr.integer_nodes))?;
            if let Some(integer) = self.in_words(expr) {
                return residues.of(&integer.into(), &mut self.work).map(Some);
            }
        }
        self.stack.depth += 1;
        let residue = self.residue_of_parts(expr, residues);
        self.stack.depth -= 1;
        residue.map_err(|failure| failure.at(expr.span))
    }

    fn residue_of_parts(&mut self, expr: &Expr, residues: &mut Residues) -> Answer<Option<Residue>> {
        let mut total;
        match &expr.kind {
            Kind::Negate(operand) => {
                return self.residue(operand, residues)?.map(|a| residues.neg(&a, &mut self.work)).transpose();
            }
            Kind::Sum(terms) => {
                total = residues.of(&Rational::ZERO, &mut self.work)?;
                for (operator, term) in terms {
                    let Some(term) = self.residue(term, residues)? else { return Ok(None) };
                    let term =
                        if *operator == SumOperator::Minus { residues.neg(&term, &mut self.work)? } else { term };
                    total = residues.add(&total, &term, &mut self.work)?;
                }
            }
            Kind::Product(factors) => {
                total = residues.of(&Rational::ONE, &mut self.work)?;
                for (operator, factor) in factors {
                    let Some(factor) = self.residue(factor, residues)? else { return Ok(None) };
                    let factor = if *operator == ProductOperator::Over {
                        residues.reciprocal(&factor, &mut self.work)?
                    } else {
                        factor
                    };
                    total = residues.mul(&total, &factor, &mut self.work)?;
                }
            }
            Kind::Power(parts) => {
                let Some(base) = self.residue(&parts[0], residues)? else { return Ok(None) };
                let Number::Rational(exponent) = self.number(&parts[1])? else { return Ok(None) };
                return residues.pow(&base, &exponent, &mut self.work);
            }
            Kind::Builtin(builtin, arguments) if matches!(builtin.id, Id::FACTORIAL | Id::DOUBLE_FACTORIAL) => {
                let (n, step) = (self.eval(&arguments[0])?, 1 + usize::from(builtin.id == Id::DOUBLE_FACTORIAL));
                let Some(n @ 1..) = n.as_word() else { return self.residue_of_value(expr, residues) };
                self.work.require(n.unsigned_abs().saturating_mul(6) / step as u64)?;
                total = residues.of(&Rational::ONE, &mut self.work)?;
                for k in (2..=n).rev().step_by(step) {
                    let factor = residues.of(&k.into(), &mut self.work)?;
                    total = residues.mul(&total, &factor, &mut self.work)?;
                }
            }
            Kind::Binder(binder) if self.is_for_residues(binder)? => return self.residue_of_binder(binder, residues),
            Kind::If(parts) => return self.branch(parts).and_then(|branch| self.residue(branch, residues)),
            Kind::With(bindings, body) => return self.with(bindings, |this| this.residue(body, residues)),
            Kind::Apply(number, operands)
                if let Some(body) = self.program.definitions[*number].formula()
                    && may_swell(body, self.program, MOST_CALLS - 1) =>
            {
                return self.residue_of_call(expr, operands, body, residues);
            }
            _ => return self.residue_of_value(expr, residues),
        }
        Ok(Some(total))
    }

    fn residue_of_value(&mut self, expr: &Expr, residues: &mut Residues) -> Answer<Option<Residue>> {
        self.number(expr)?.as_rational().map(|value| residues.of(value, &mut self.work)).transpose()
    }

    /// The exact value comes first where it is cheap, since it may be kept for later cases.
    fn residue_of_call(
        &mut self,
        call: &Expr,
        operands: &[Expr],
        body: &Expr,
        residues: &mut Residues,
    ) -> Answer<Option<Residue>> {
        match self.within(self.work.left() / 16, |this| this.number(call)) {
            Err(failure) if failure.kind() == FailureKind::TooLarge && self.stack.depth < MAX_DEPTH => {}
            value => return value?.as_rational().map(|value| residues.of(value, &mut self.work)).transpose(),
        }
        let operands = self.values(operands)?;
        self.in_frame(|this| {
            operands.into_iter().enumerate().for_each(|(slot, operand)| this.set_slot(slot, operand));
            this.residue(body, residues)
        })
    }

    fn is_for_residues(&mut self, binder: &Binder) -> Answer<bool> {
        if !matches!(binder.reduction, Reduction::Sum | Reduction::Product)
            || binder.loops.iter().any(Loop::is_infinite)
        {
            return Ok(false);
        }
        let items = self.items(&binder.loops[0].domain)?;
        self.work.require(items.remaining().saturating_mul(30))?;
        Ok(binder.resumable.is_none() || self.work.plain || items.remaining() > RESUMED_TERMS as u64)
    }

    fn residue_of_binder(&mut self, binder: &Binder, residues: &mut Residues) -> Answer<Option<Residue>> {
        let is_sum = binder.reduction == Reduction::Sum;
        let mut total = residues.of(&i64::from(!is_sum).into(), &mut self.work)?;
        let flow = self.each(&binder.loops, &mut |this| {
            this.note_term(binder);
            let Some(term) = this.residue(&binder.body, residues)? else { return Ok(ControlFlow::Break(())) };
            total = if is_sum {
                residues.add(&total, &term, &mut this.work)?
            } else {
                residues.mul(&total, &term, &mut this.work)?
            };
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(flow.is_continue().then_some(total))
    }
}
