//! Puts the user's functions into the graph of an integrand. One that cannot be taken apart stays a call.

use super::graph::{Call, Graph, NodeId, Op, Operand, UNSUPPORTED, unsupported};
use crate::eval::calls::no_rule;
use crate::eval::machine::{Machine, Values};
use algebra::{Answer, Number};
use language::builtins::{Closure, Code, Value};
use language::spec::ir::*;

impl Machine<'_> {
    pub(super) fn compile_call(&mut self, graph: &mut Graph, function: &Value, operands: &[Operand]) -> Answer<NodeId> {
        self.work.charge(10 * graph.calls.len() as u64)?;
        let is_same = |(known, given, _): &&(Value, Vec<Operand>, NodeId)| {
            given.len() == operands.len()
                && given.iter().zip(operands).all(|(a, b)| a.is_identical(b))
                && known.is_identical(function)
        };
        if let Some((.., node)) = graph.calls.iter().find(is_same) {
            return Ok(*node);
        }
        let node = match self.in_frame(|this| this.put_in(graph, function.function()?, operands)) {
            Err(failure) if failure.why() == UNSUPPORTED => {
                let call = Call { function: function.clone(), operands: operands.to_vec(), formula: None };
                graph.push(Op::Call(call), &mut self.work)?
            }
            node => node?,
        };
        graph.calls.push((function.clone(), operands.to_vec(), node));
        Ok(node)
    }

    /// Compiles the body of a function at these operands. The caller must have opened a new frame.
    fn put_in(&mut self, graph: &mut Graph, function: &Closure, operands: &[Operand]) -> Answer<NodeId> {
        let mut captured = function.captured.iter().cloned();
        match &function.code {
            Code::Builtin(builtin) if builtin.arity.contains(&operands.len()) => {
                self.compile_builtin(graph, builtin, operands)
            }
            Code::Lambda(lambda)
                if let Some(lambda) = lambda.downcast_ref::<Lambda>()
                    && lambda.arguments.len() == operands.len() =>
            {
                lambda.captures.locals.iter().zip(&mut captured).for_each(|(slot, value)| self.set_slot(slot, value));
                let mut varying = Vec::new();
                for (local, operand) in lambda.arguments.iter().zip(operands) {
                    self.bind_operand(local, operand.clone(), &mut varying);
                }
                let parameters = lambda.captures.parameters.iter().zip(captured);
                self.rebound(parameters, |this| this.compile(graph, &lambda.body, &varying))
            }
            &Code::Definition(number) => {
                let definition = &self.program.definitions[number];
                let parameters: Vec<_> = definition.parameters.iter().zip(&mut captured).collect();
                let operands: Vec<_> = captured.map(Operand::Fixed).chain(operands.iter().cloned()).collect();
                let has_fixed_indices = operands.iter().take(definition.indices).all(|index| index.as_node().is_none());
                if operands.len() != definition.indices + definition.arguments || !has_fixed_indices {
                    return Err(unsupported());
                }
                self.rebound(parameters, |this| this.compile_rules(graph, definition, &definition.rules, &operands))
            }
            _ => Err(unsupported()),
        }
    }

    pub(super) fn bind_operand(&mut self, local: &Local, operand: Operand, varying: &mut Vec<(usize, NodeId)>) {
        match operand {
            Operand::Fixed(value) => self.set_local(local, value),
            Operand::Varying(node) => varying.push((local.slot, node)),
        }
    }

    /// The first of the rules that applies, which may depend on the variables.
    fn compile_rules(
        &mut self,
        graph: &mut Graph,
        definition: &Definition,
        rules: &[std::sync::Arc<Rule>],
        operands: &[Operand],
    ) -> Answer<NodeId> {
        let Some((rule, later)) = rules.split_first() else { return Err(no_rule(definition)) };
        let (mut stand_ins, mut varying, mut conditions) = (Values::new(), Vec::new(), Vec::new());
        for (slot, (pattern, operand)) in rule.patterns.iter().zip(operands).enumerate() {
            stand_ins.push(match (operand, pattern) {
                (_, Pattern::Name { same_as: Some(_), .. }) => return Err(unsupported()),
                (Operand::Fixed(value), _) => value.clone(),
                (&Operand::Varying(node), Pattern::Name { offset: 0, .. }) => {
                    varying.push((slot, node));
                    Number::ZERO.into()
                }
                (&Operand::Varying(node), &Pattern::Integer(stated)) => {
                    let gap = graph.plus(node, Number::from(stated).neg(&mut self.work)?, &mut self.work)?;
                    conditions.push(graph.by_sign(gap, [0, 1, 0], &mut self.work)?);
                    stated.into()
                }
                _ => return Err(unsupported()),
            });
        }
        self.check_indices(definition, &stand_ins)?;
        let mut applies = self.matches(rule, &stand_ins, &definition.lowest)?;
        match rule
            .guard
            .as_ref()
            .filter(|_| applies)
            .map(|guard| self.compile_operand(graph, guard, &varying))
            .transpose()?
        {
            Some(Operand::Fixed(truth)) => applies = truth.truth()?.decided()?,
            Some(Operand::Varying(truth)) => conditions.push(truth),
            None => {}
        }
        self.stack.keep(operands.len());
        let otherwise = |this: &mut Self, graph: &mut Graph| this.compile_rules(graph, definition, later, operands);
        if !applies {
            return self.within_depth(graph, otherwise);
        }
        if conditions.is_empty() {
            return self.compile(graph, &rule.body, &varying);
        }
        let yes = self.compile_branch(graph, |this, graph| this.compile(graph, &rule.body, &varying))?;
        let no = self.compile_branch(graph, otherwise)?;
        conditions
            .into_iter()
            .rev()
            .try_fold(yes, |yes, test| graph.push(Op::Switch(test, [no, no, yes]), &mut self.work))
    }
}
