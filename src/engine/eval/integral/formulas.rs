//! Built-ins in the operations of a graph. A few are operations of their own, and the rest go by their entries.

use super::graph::{Call, Graph, NodeId, Op, Operand, Unary};
use crate::eval::machine::Machine;
use algebra::{Answer, Number, Work};
use language::builtins::{Builtin, Closure, Code, Id, ListBuilder, Value};
use language::symbolic::builtin_formula;
use std::sync::Arc;

impl Machine<'_> {
    pub(super) fn compile_builtin(
        &mut self,
        graph: &mut Graph,
        builtin: &'static Builtin,
        operands: &[Operand],
    ) -> Answer<NodeId> {
        if let Some(node) = graph.primitive(builtin.id, operands, &mut self.work)? {
            return Ok(node);
        }
        let has_equation = !builtin.functional_equation.is_empty();
        let text = if has_equation { builtin.functional_equation } else { builtin.definition };
        // A call inside the built-in's own functional equation gets no formula, or the equation would never end.
        let formula = match builtin_formula(text, operands.len()).filter(|_| graph.writing_out != Some(builtin.id)) {
            Some(lambda) => {
                let nodes = operands.iter().map(|operand| graph.node_of(operand, &mut self.work));
                let varying = lambda.arguments.iter().zip(nodes).map(|(local, node)| Ok((local.slot, node?)));
                let varying = varying.collect::<Answer<Vec<_>>>()?;
                let outer = graph.writing_out.replace(builtin.id);
                let formula = self.compile(graph, &lambda.body, &varying);
                graph.writing_out = outer;
                Some(formula?)
            }
            None => None,
        };
        // A function with steps is written out too, so that the steps can be seen.
        if let Some(node) = formula.filter(|_| (builtin.is_shorthand || builtin.jumps) && !has_equation) {
            return Ok(node);
        }
        let closure = Closure { code: Code::Builtin(builtin), captured: ListBuilder::default().into_list() };
        let call = Call { function: Value::Function(Arc::new(closure)), operands: operands.to_vec(), formula };
        graph.push(Op::Call(call), &mut self.work)
    }
}

impl Graph {
    pub(super) fn power(&mut self, base: NodeId, exponent: NodeId, work: &mut Work) -> Answer<NodeId> {
        match (self.op(base), self.as_constant(exponent).and_then(Number::as_word)) {
            // An even power of `abs(z)` is a power of `z conj(z)`, which has no kink where z vanishes.
            (&Op::Unary(Unary::Abs, z), Some(even @ 2..)) if even % 2 == 0 => {
                let norm = self.unary(Unary::Conj, z, work).and_then(|conjugate| self.product(z, conjugate, work))?;
                self.unary(Unary::Re, norm, work).and_then(|norm| self.raised(norm, even / 2, work))
            }
            _ => self.push(Op::Power([base, exponent]), work),
        }
    }

    /// The greater of two nodes if `is_max`, and else the lesser.
    pub(super) fn extreme(&mut self, a: NodeId, b: NodeId, is_max: bool, work: &mut Work) -> Answer<NodeId> {
        let gap = self.difference(a, b, work)?;
        self.push(Op::Switch(gap, if is_max { [b, a, a] } else { [a, a, b] }), work)
    }

    fn primitive(&mut self, id: Id, operands: &[Operand], work: &mut Work) -> Answer<Option<NodeId>> {
        Ok(Some(match (id, operands) {
            (Id::EXP, &[Operand::Varying(x)]) => self.unary(Unary::Exp, x, work)?,
            (Id::LOG, &[Operand::Varying(x)]) => self.unary(Unary::Log, x, work)?,
            (Id::RE, &[Operand::Varying(x)]) => self.unary(Unary::Re, x, work)?,
            (Id::CONJ, &[Operand::Varying(x)]) => self.unary(Unary::Conj, x, work)?,
            (Id::ABS, &[Operand::Varying(x)]) => self.unary(Unary::Abs, x, work)?,
            (Id::FLOOR, &[Operand::Varying(x)]) => self.unary(Unary::Floor, x, work)?,
            (Id::SIGN, &[Operand::Varying(x)]) => self.by_sign(x, [-1, 0, 1], work)?,
            (Id::MIN | Id::MAX, [first, others @ ..]) => {
                others.iter().try_fold(self.node_of(first, work)?, |best, other| {
                    self.node_of(other, work).and_then(|other| self.extreme(best, other, id == Id::MAX, work))
                })?
            }
            (Id::ROOT, [Operand::Varying(x), Operand::Fixed(index)]) if let Some(index @ 1..) = index.as_word() => {
                let base = if index % 2 == 0 { *x } else { self.unary(Unary::Abs, *x, work)? };
                let root = self.raised(base, Number::fraction(1, index), work)?;
                let negative = self.scaled(root, -1, work)?;
                if index % 2 == 0 { root } else { self.push(Op::Switch(*x, [negative, root, root]), work)? }
            }
            _ => return Ok(None),
        }))
    }
}
