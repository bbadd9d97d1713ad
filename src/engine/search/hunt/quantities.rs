//! The quantities in a claim at whose zeros something happens: differences of sides, divisors and arguments. They are
//! found inside definitions and binders too. A quantity only guides the choice of cases, so a misreading does no harm.

use crate::eval::Machine;
use crate::search::plan::{Plan, Source};
use algebra::{Answer, Failure, Number};
use language::builtins::{Reduction, Sort, Value};
use language::spec::ir::*;
use language::spec::uses;

const MOST_NODES: usize = 2000;
const MOST_QUANTITIES: usize = 48;
const MOST_SCOPES: usize = 6;

/// The likeliest to lead to a counterexample comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Purpose {
    /// An equation that a hypothesis or a premise asks for.
    Constraint,
    /// An inequality that the claim asserts, turned so that the quantity is to be positive.
    Margin,
    /// Two sides that the claim says are not equal.
    Apart,
    /// Any other comparison.
    Boundary,
    Divisor,
    /// What a built-in is called on.
    Argument,
    /// An equation that the claim asserts. Its poles matter, and not its zeros.
    Equation,
}

/// What gives values to the locals of a quantity.
#[derive(Clone, Copy)]
enum Scope<'a> {
    Call(&'a Rule, &'a [Expr]),
    /// A turn of a loop: the first, or else the last.
    Turn(&'a Loop, bool),
    With(&'a [(Target, Expr)]),
}

/// `left - right`.
#[derive(Clone)]
pub(super) struct Quantity<'a> {
    scopes: Vec<Scope<'a>>,
    left: &'a Expr,
    right: Option<&'a Expr>,
    pub(super) purpose: Purpose,
    /// The parameters that the quantity depends on, directly or through computed ones.
    pub(super) parameters: Slots,
    /// Whether both sides vary, so that their ratio says more than their difference.
    pub(super) is_two_sided: bool,
}

/// What the claim says of a proposition within it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stance {
    Asserted(bool),
    Assumed(bool),
    Neutral,
}

/// What there is to aim at in a claim.
pub(super) struct Targets<'a> {
    pub(super) quantities: Vec<Quantity<'a>>,
    /// The numbers that it names, and the ends of its ranges.
    pub(super) landmarks: Vec<&'a Expr>,
}

struct Walk<'a> {
    plan: &'a Plan<'a>,
    scopes: Vec<Scope<'a>>,
    nodes: usize,
    found: Targets<'a>,
}

impl<'a> Targets<'a> {
    pub(super) fn of(plan: &'a Plan<'a>) -> Self {
        let found = Self { quantities: Vec::new(), landmarks: Vec::new() };
        let mut walk = Walk { plan, scopes: Vec::new(), nodes: 0, found };
        for step in &plan.steps {
            step.domain.each_node(&mut |node| {
                if let Kind::Range(..) | Kind::List(_) = node.kind {
                    node.each_child(&mut |end| walk.found.landmarks.push(end));
                }
            });
            if let Source::Computed(value, _) = step.source {
                walk.visit(value, Stance::Neutral);
            }
        }
        plan.conditions.iter().for_each(|condition| walk.visit(condition.expr, Stance::Assumed(condition.wanted)));
        walk.nodes = 0;
        walk.visit(&plan.claim.proposition, Stance::Asserted(true));
        walk.found.quantities.sort_by_key(|quantity| (quantity.purpose, quantity.scopes.len()));
        walk.found.quantities.truncate(MOST_QUANTITIES);
        walk.found
    }
}

impl<'a> Walk<'a> {
    fn visit(&mut self, expr: &'a Expr, stance: Stance) {
        self.nodes += 1;
        if self.nodes > MOST_NODES {
            return;
        }
        let program = &self.plan.claim.program;
        let own = uses(expr, program);
        if own.locals.is_empty() && own.parameters.is_empty() && matches!(expr.sort, Sort::Number | Sort::Unknown) {
            self.found.landmarks.push(expr);
        }
        match &expr.kind {
            Kind::Compare(comparison) if comparison.modulus.is_none() => self.comparison(comparison, stance),
            Kind::Logic(connective, operands) => return self.logic(*connective, operands, stance),
            Kind::Not(operand) => return self.visit(operand, stance.negated()),
            Kind::Binder(binder) => {
                let is_every = binder.reduction == Reduction::All && stance == Stance::Asserted(true);
                return self.loops(&binder.loops, &binder.body, if is_every { stance } else { Stance::Neutral });
            }
            Kind::With(bindings, body) => {
                bindings.iter().for_each(|(_, value)| self.visit(value, Stance::Neutral));
                return self.within(Scope::With(bindings), |walk| walk.visit(body, stance));
            }
            Kind::Apply(number, operands) => self.call(&program.definitions[*number], operands, stance),
            Kind::Product(factors) => {
                let divisors = factors.iter().filter(|(operator, _)| *operator == ProductOperator::Over);
                divisors.for_each(|(_, divisor)| self.add(divisor, None, Purpose::Divisor));
            }
            Kind::Power(parts) if parts[1].as_word().is_none() => self.add(&parts[0], None, Purpose::Divisor),
            Kind::Builtin(_, arguments) => arguments.iter().for_each(|each| self.add(each, None, Purpose::Argument)),
            _ => {}
        }
        expr.each_child(&mut |child| self.visit(child, Stance::Neutral));
    }

    fn within(&mut self, scope: Scope<'a>, visit: impl FnOnce(&mut Self)) {
        if self.scopes.len() < MOST_SCOPES {
            self.scopes.push(scope);
            visit(self);
            self.scopes.pop();
        }
    }

    fn call(&mut self, definition: &'a Definition, operands: &'a [Expr], stance: Stance) {
        let stance = if definition.rules.len() == 1 { stance } else { Stance::Neutral };
        for rule in &definition.rules {
            if !self.scopes.iter().any(|scope| matches!(scope, Scope::Call(open, _) if std::ptr::eq(*open, &**rule))) {
                self.within(Scope::Call(rule, operands), |walk| {
                    rule.guard.iter().for_each(|guard| walk.visit(guard, Stance::Neutral));
                    walk.visit(&rule.body, stance);
                });
            }
        }
    }

    fn loops(&mut self, loops: &'a [Loop], body: &'a Expr, stance: Stance) {
        let Some((outer, inner)) = loops.split_first() else { return self.visit(body, stance) };
        self.visit(&outer.domain, Stance::Neutral);
        for is_first in [true, false] {
            self.within(Scope::Turn(outer, is_first), |walk| {
                outer.conditions.iter().for_each(|condition| walk.visit(condition, Stance::Neutral));
                walk.loops(inner, body, stance);
            });
        }
    }

    fn logic(&mut self, connective: Connective, operands: &'a [Expr], stance: Stance) {
        for (place, operand) in operands.iter().enumerate() {
            let own = match (connective, stance) {
                (Connective::Implies, Stance::Asserted(true)) if place + 1 < operands.len() => Stance::Assumed(true),
                (Connective::Implies, Stance::Asserted(true))
                | (Connective::And | Connective::Or, Stance::Asserted(_))
                | (Connective::And, Stance::Assumed(true))
                | (Connective::Or, Stance::Assumed(false)) => stance,
                _ => Stance::Neutral,
            };
            self.visit(operand, own);
        }
    }

    fn comparison(&mut self, comparison: &'a Comparison, stance: Stance) {
        let is_denied = matches!(stance, Stance::Asserted(false) | Stance::Assumed(false));
        for (pair, &written) in comparison.sides.windows(2).zip(&comparison.relations).take(MOST_QUANTITIES) {
            let relation = if is_denied { written.negated() } else { Some(written) };
            let (left, right, purpose) = match (stance, relation) {
                (Stance::Assumed(_), Some(Relation::Equal)) => (0, 1, Purpose::Constraint),
                (Stance::Asserted(_), Some(Relation::Equal | Relation::HasDigits)) => (0, 1, Purpose::Equation),
                (Stance::Asserted(_), Some(Relation::Unequal)) => (0, 1, Purpose::Apart),
                (Stance::Asserted(_), Some(Relation::Greater | Relation::AtLeast)) => (0, 1, Purpose::Margin),
                (Stance::Asserted(_), Some(Relation::Less | Relation::AtMost)) => (1, 0, Purpose::Margin),
                _ => (0, 1, Purpose::Boundary),
            };
            self.add(&pair[left], Some(&pair[right]), purpose);
        }
    }

    fn add(&mut self, left: &'a Expr, right: Option<&'a Expr>, purpose: Purpose) {
        let [of_left, of_right] = [Some(left), right].map(|side| side.map_or(Slots::NONE, |side| self.reach(side)));
        let parameters = of_left.with(of_right);
        if !parameters.is_empty() && matches!(left.sort, Sort::Number | Sort::Unknown) {
            let is_two_sided = !of_left.is_empty() && !of_right.is_empty();
            self.found.quantities.push(Quantity {
                scopes: self.scopes.clone(),
                left,
                right,
                purpose,
                parameters,
                is_two_sided,
            });
        }
    }

    /// The parameters that an expression may depend on, where it stands.
    fn reach(&self, expr: &Expr) -> Slots {
        let program = &self.plan.claim.program;
        let mut found = uses(expr, program);
        for scope in self.scopes.iter().rev() {
            let sources: Vec<&Expr> = match scope {
                Scope::Call(_, operands) => {
                    std::mem::take(&mut found.locals).iter().filter_map(|slot| operands.get(slot)).collect()
                }
                Scope::Turn(each, _) if found.locals.contains(each.variable.slot) => vec![&each.domain],
                Scope::Turn(..) => Vec::new(),
                Scope::With(bindings) => bindings.iter().map(|(_, value)| value).collect(),
            };
            found = sources.into_iter().fold(found, |found, source| found.with(uses(source, program)));
        }
        self.plan.steps.iter().rev().fold(found.parameters, |found, step| match step.source {
            Source::Computed(value, _) if found.contains(step.parameter) => found.with(uses(value, program).parameters),
            _ => found,
        })
    }
}

impl Stance {
    fn negated(self) -> Self {
        match self {
            Self::Asserted(truth) => Self::Asserted(!truth),
            Self::Assumed(truth) => Self::Assumed(!truth),
            Self::Neutral => self,
        }
    }
}

impl Quantity<'_> {
    /// Its two sides, for the values that the machine's parameters have.
    pub(super) fn sides(&self, machine: &mut Machine) -> Answer<[Number; 2]> {
        let (mut locals, outer) = (Vec::new(), machine.parameters.clone());
        let sides = self.scopes.iter().try_for_each(|scope| scope.enter(&mut locals, machine)).and_then(|()| {
            let mut side = |side: &Expr| machine.eval_with(side, &locals)?.into_number();
            Ok([side(self.left)?, self.right.map_or(Ok(Number::ZERO), side)?])
        });
        machine.parameters = outer;
        sides
    }
}

impl Scope<'_> {
    fn enter(self, locals: &mut Vec<(usize, Value)>, machine: &mut Machine) -> Answer<()> {
        match self {
            Self::Call(rule, operands) => {
                let operand = |(slot, (operand, pattern)): (usize, (&Expr, &Pattern))| {
                    let value = machine.eval_with(operand, locals)?;
                    Ok(match pattern {
                        Pattern::Name { offset, .. } if *offset != 0 => {
                            (slot, value.number()?.sub(&(*offset).into(), &mut machine.work)?.into())
                        }
                        _ => (slot, value),
                    })
                };
                *locals = operands.iter().zip(&rule.patterns).enumerate().map(operand).collect::<Answer<_>>()?;
            }
            Self::Turn(each, is_first) => {
                let value = match &each.domain.kind {
                    Kind::Range(_, Some(high)) if !is_first => Some(machine.eval_with(high, locals)?),
                    Kind::Range(low, _) => Some(machine.eval_with(low, locals)?),
                    _ => {
                        let list = machine.eval_with(&each.domain, locals)?;
                        if is_first { list.elements()?.first() } else { list.elements()?.last() }.cloned()
                    }
                };
                locals.push((each.variable.slot, value.ok_or_else(|| Failure::undefined("the list is empty"))?));
            }
            Self::With(bindings) => {
                for (target, value) in bindings {
                    let value = machine.eval_with(value, locals)?;
                    match target {
                        Target::Local(local) => locals.push((local.slot, value)),
                        Target::Parameter(number) => machine.parameters[*number] = value,
                    }
                }
            }
        }
        Ok(())
    }
}
