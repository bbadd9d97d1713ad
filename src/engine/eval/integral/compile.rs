//! From an integrand to its graph. What is free of the variables is evaluated, and finite sums are unrolled.

use super::graph::{End, Graph, NodeId, Op, Operand, unsupported};
use crate::eval::machine::{Machine, Values};
use algebra::{Answer, FailureKind};
use language::builtins::{Code, Id, Reduction, Sort};
use language::spec::ir::*;
use language::spec::uses;
use std::ops::ControlFlow;

const MAX_DEPTH: u32 = 400;

/// The locals of the present frame that depend on a variable of integration, by their slots.
type Varying<'a> = &'a [(usize, NodeId)];

impl Machine<'_> {
    pub(super) fn within_depth<T>(
        &mut self,
        graph: &mut Graph,
        task: impl FnOnce(&mut Self, &mut Graph) -> Answer<T>,
    ) -> Answer<T> {
        graph.depth += 1;
        let answer = if graph.depth > MAX_DEPTH { Err(unsupported()) } else { task(self, graph) };
        graph.depth -= 1;
        answer
    }

    /// Compiles a branch, which needs a value only where it is chosen.
    pub(super) fn compile_branch(
        &mut self,
        graph: &mut Graph,
        task: impl FnOnce(&mut Self, &mut Graph) -> Answer<NodeId>,
    ) -> Answer<NodeId> {
        match self.within_depth(graph, task) {
            Err(failure) if failure.kind() == FailureKind::Undefined => {
                graph.push(Op::Undefined(failure), &mut self.work)
            }
            node => node,
        }
    }

    pub(super) fn compile(&mut self, graph: &mut Graph, expr: &Expr, varying: Varying) -> Answer<NodeId> {
        let operand = self.compile_operand(graph, expr, varying)?;
        graph.node_of(&operand, &mut self.work)
    }

    fn compile_operands(&mut self, graph: &mut Graph, exprs: &[Expr], varying: Varying) -> Answer<Vec<Operand>> {
        exprs.iter().map(|expr| self.compile_operand(graph, expr, varying)).collect()
    }

    pub(super) fn compile_operand(&mut self, graph: &mut Graph, expr: &Expr, varying: Varying) -> Answer<Operand> {
        let mut nodes = 0;
        expr.each_node(&mut |_| nodes += 1);
        self.work.charge(50 + 20 * nodes)?;
        if !uses(expr, self.program).locals.meets(varying.iter().map(|(slot, _)| *slot).collect()) {
            return self.eval(expr).map(Operand::Fixed);
        }
        if !matches!(expr.sort, Sort::Number | Sort::Truth | Sort::Unknown) {
            return Err(unsupported());
        }
        self.within_depth(graph, |this, graph| this.varying_node(graph, expr, varying)).map(Operand::Varying)
    }

    fn varying_node(&mut self, graph: &mut Graph, expr: &Expr, varying: Varying) -> Answer<NodeId> {
        match &expr.kind {
            Kind::Local(local) => {
                varying.iter().rfind(|(slot, _)| *slot == local.slot).map(|bound| bound.1).ok_or_else(unsupported)
            }
            Kind::Negate(operand) => {
                self.compile(graph, operand, varying).and_then(|node| graph.scaled(node, -1, &mut self.work))
            }
            Kind::Sum(terms) => {
                let term =
                    |(operator, term): &(SumOperator, Expr)| match (operator, self.compile(graph, term, varying)?) {
                        (SumOperator::Plus, node) => Ok(node),
                        (SumOperator::Minus, node) => graph.scaled(node, -1, &mut self.work),
                    };
                let terms = terms.iter().map(term).collect::<Answer<_>>()?;
                graph.push(Op::Sum(terms), &mut self.work)
            }
            Kind::Product(factors) => factors[1..].iter().try_fold(
                self.compile(graph, &factors[0].1, varying)?,
                |so_far, (operator, factor)| match (operator, self.compile(graph, factor, varying)?) {
                    (ProductOperator::Over, factor) => graph.quotient(so_far, factor, &mut self.work),
                    (_, factor) => graph.product(so_far, factor, &mut self.work),
                },
            ),
            Kind::Power(parts) => {
                let (base, exponent) =
                    (self.compile(graph, &parts[0], varying)?, self.compile(graph, &parts[1], varying)?);
                graph.power(base, exponent, &mut self.work)
            }
            Kind::Builtin(builtin, arguments) if builtin.id == Id::INTEGRAL => {
                self.inner_integral(graph, arguments, varying)
            }
            Kind::Builtin(builtin, arguments) if arguments.iter().all(|argument| argument.as_infinity().is_none()) => {
                let operands = self.compile_operands(graph, arguments, varying)?;
                self.compile_builtin(graph, builtin, &operands)
            }
            Kind::Apply(number, operands) => {
                let parameters = Uses::of_parameters(self.program.definitions[*number].parameters);
                let function = self.closure(Code::Definition(*number), parameters, Values::new())?;
                let operands = self.compile_operands(graph, operands, varying)?;
                self.compile_call(graph, &function, &operands)
            }
            Kind::Call { function, arguments, .. } => match self.compile_operand(graph, function, varying)? {
                Operand::Fixed(function) => {
                    let operands = self.compile_operands(graph, arguments, varying)?;
                    self.compile_call(graph, &function, &operands)
                }
                Operand::Varying(_) => Err(unsupported()),
            },
            Kind::With(bindings, body) => {
                let (mut varying, mut parameters) = (varying.to_vec(), Vec::new());
                for (target, value) in bindings {
                    match (target, self.compile_operand(graph, value, &varying)?) {
                        (Target::Local(local), operand) => self.bind_operand(local, operand, &mut varying),
                        (Target::Parameter(number), Operand::Fixed(value)) => parameters.push((*number, value)),
                        (Target::Parameter(_), Operand::Varying(_)) => return Err(unsupported()),
                    }
                }
                self.rebound(parameters, |this| this.compile(graph, body, &varying))
            }
            Kind::Binder(binder) => self.unrolled(graph, binder, varying),
            _ => self.compile_choice(graph, expr, varying),
        }
    }

    /// An `if`, or a proposition.
    fn compile_choice(&mut self, graph: &mut Graph, expr: &Expr, varying: Varying) -> Answer<NodeId> {
        let (tests, stops_at_true) = match &expr.kind {
            Kind::If(parts) => {
                let test = match self.compile_operand(graph, &parts[0], varying)? {
                    Operand::Varying(test) => test,
                    Operand::Fixed(truth) => {
                        let [_, yes, no] = &**parts;
                        return self.compile(graph, if truth.truth()?.decided()? { yes } else { no }, varying);
                    }
                };
                let mut branch = |part| self.compile_branch(graph, |this, graph| this.compile(graph, part, varying));
                let (yes, no) = (branch(&parts[1])?, branch(&parts[2])?);
                return graph.push(Op::Switch(test, [no, no, yes]), &mut self.work);
            }
            Kind::Not(operand) => {
                let test = self.compile(graph, operand, varying)?;
                return graph.by_sign(test, [1, 1, 0], &mut self.work);
            }
            Kind::Compare(comparison) if comparison.modulus.is_none() => {
                (self.compile_links(graph, comparison, varying)?, false)
            }
            Kind::Logic(connective @ (Connective::And | Connective::Or), operands) => {
                let test = |operand| self.compile_branch(graph, |this, graph| this.compile(graph, operand, varying));
                (operands.iter().map(test).collect::<Answer<_>>()?, *connective == Connective::Or)
            }
            _ => return Err(unsupported()),
        };
        let stop = graph.constant(i64::from(stops_at_true), &mut self.work)?;
        let (last, earlier) = tests.split_last().ok_or_else(unsupported)?;
        earlier.iter().rev().try_fold(*last, |later, test| {
            graph.push(
                Op::Switch(*test, if stops_at_true { [later, later, stop] } else { [stop, stop, later] }),
                &mut self.work,
            )
        })
    }

    fn compile_links(&mut self, graph: &mut Graph, comparison: &Comparison, varying: Varying) -> Answer<Vec<NodeId>> {
        let sides =
            comparison.sides.iter().map(|side| self.compile(graph, side, varying)).collect::<Answer<Vec<_>>>()?;
        let link = |(pair, relation): (&[NodeId], &Relation)| {
            let truths = match relation {
                Relation::Less => [1, 0, 0],
                Relation::AtMost => [1, 1, 0],
                Relation::Equal => [0, 1, 0],
                Relation::Unequal => [1, 0, 1],
                Relation::AtLeast => [0, 1, 1],
                Relation::Greater => [0, 0, 1],
                Relation::HasDigits => return Err(unsupported()),
            };
            let gap = graph.difference(pair[0], pair[1], &mut self.work)?;
            graph.by_sign(gap, truths, &mut self.work)
        };
        sides.windows(2).zip(&comparison.relations).map(link).collect()
    }

    fn unrolled(&mut self, graph: &mut Graph, binder: &Binder, varying: Varying) -> Answer<NodeId> {
        let slots: Slots = varying.iter().map(|(slot, _)| *slot).collect();
        let is_fixed = |expr: &Expr| !uses(expr, self.program).locals.meets(slots);
        let is_plain = |each: &Loop| !each.is_infinite() && each.conditions.iter().chain([&each.domain]).all(is_fixed);
        let is_of_numbers =
            matches!(binder.reduction, Reduction::Sum | Reduction::Product | Reduction::Min | Reduction::Max);
        if !is_of_numbers || !binder.loops.iter().all(is_plain) {
            return Err(unsupported());
        }
        let mut terms = Vec::new();
        let _: ControlFlow<()> = self.each(&binder.loops, &mut |this| {
            terms.push(this.compile(graph, &binder.body, varying)?);
            Ok(ControlFlow::Continue(()))
        })?;
        let work = &mut self.work;
        match binder.reduction {
            Reduction::Sum => graph.push(Op::Sum(terms), work),
            Reduction::Product => {
                terms.into_iter().try_fold(graph.constant(1, work)?, |so_far, term| graph.product(so_far, term, work))
            }
            extreme => {
                let (&first, others) = terms.split_first().ok_or_else(unsupported)?;
                others.iter().try_fold(first, |best, &term| graph.extreme(best, term, extreme == Reduction::Max, work))
            }
        }
    }

    fn inner_integral(&mut self, graph: &mut Graph, arguments: &[Expr], varying: Varying) -> Answer<NodeId> {
        let Kind::Lambda(lambda) = &arguments[0].kind else { return Err(unsupported()) };
        let mut end = |end: &Expr| match end.as_infinity() {
            Some(sign) => Ok(End::Infinity(sign)),
            None => self.compile(graph, end, varying).map(End::At),
        };
        let ends = [end(&arguments[1])?, end(&arguments[2])?];
        graph.level += 1;
        let level = graph.level;
        let integral = graph.variable(level, &mut self.work).and_then(|variable| {
            let body =
                self.compile(graph, &lambda.body, &[varying, &[(lambda.arguments[0].slot, variable)]].concat())?;
            graph.integral(level, variable, ends, body, &mut self.work)
        });
        graph.level -= 1;
        integral
    }
}
