//! Edits to arbitrary functions, sequences and random variables: one for another, and a derivative or a bar lost.

use super::{Editor, Position, SLIGHT, SMALL};
use language::builtins::{Id, Sort};
use language::spec::ir::*;
use language::spec::{Precedence, print};

impl<'a> Editor<'a> {
    /// Another parameter from the same domain, in the place of this mention.
    pub(super) fn other_objects(&mut self, mention: &Expr, number: usize) {
        let (program, range) = (self.program, self.range(mention.span));
        let domain = print(&program.parameters[number].domain, program);
        let alike = program.parameters.iter().filter(|other| print(&other.domain, program) == domain);
        alike.for_each(|other| self.add(range.clone(), &*other.name, SLIGHT));
    }

    pub(super) fn random(&mut self, mention: &Expr, position: Position, number: usize) {
        self.other_objects(mention, number);
        let name = self.written(mention.span);
        match mention.sort {
            Sort::Truth => self.add(self.range(mention.span), format!("(not {name})"), SMALL),
            Sort::Number if position != Position::Base => {
                self.replace(mention, position, format!("{name}^2"), Precedence::Power, SLIGHT)
            }
            _ => {}
        }
    }

    pub(super) fn arbitrary_call(&mut self, call: &'a Expr, position: Position) {
        match &call.kind {
            Kind::Call { function, arguments, subscript } if let Kind::Parameter(number) = function.kind => {
                self.other_objects(function, number);
                if let ([point], false) = (&arguments[..], subscript) {
                    let (function, point) = (self.written(function.span), self.written(point.span));
                    let derivative = format!("{}({function}, 1, {point})", Id::DIFF.entry().name);
                    self.replace(call, position, derivative, Precedence::Atom, SLIGHT);
                }
            }
            _ if let Some((statistic, [.., last, condition])) = call.as_statistic()
                && call.as_statistic().is_some_and(|(_, arguments)| arguments.len() > statistic.operands()) =>
            {
                self.add(self.range(last.outer).end..self.range(condition.outer).end, "", SMALL);
                if last.sort == Sort::Truth && condition.sort == Sort::Truth {
                    self.add(self.between(last, condition), " and ", SMALL);
                }
            }
            _ => {}
        }
    }

    /// A union for an intersection, and a complement lost.
    pub(super) fn of_events(&mut self, expr: &'a Expr) {
        let mut is_random = false;
        expr.each_node(&mut |node| is_random |= node.as_outcome().is_some());
        match &expr.kind {
            Kind::Logic(connective @ (Connective::And | Connective::Or), operands) if is_random => {
                let other = if *connective == Connective::And { " or " } else { " and " };
                operands.windows(2).for_each(|pair| self.add(self.between(&pair[0], &pair[1]), other, SLIGHT));
            }
            Kind::Not(operand) if is_random && self.written(expr.span).starts_with("not") => {
                self.add(self.range(expr.span).start..self.range(operand.outer).start, "", SLIGHT);
            }
            _ => {}
        }
    }
}
