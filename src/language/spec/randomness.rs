//! Refuses a probability or a moment of a name that holds one outcome of a random value. It would be taken as a
//! constant, where the reader sees a random variable.

use super::Claim;
use super::ir::*;
use super::uses::uses;
use crate::builtins::Sort;
use crate::source::{Diagnostic, Span};
use std::collections::BTreeSet;

struct Randomness<'a> {
    program: &'a Program,
    /// The definitions whose values depend on the outcome.
    random: BTreeSet<usize>,
    /// The definitions that take a probability or a moment of something that depends on their operands.
    averaging: BTreeSet<usize>,
}

impl Randomness<'_> {
    /// Whether its value depends on the outcome, where these locals do.
    fn is_random(&self, expr: &Expr, locals: Slots) -> bool {
        match &expr.kind {
            _ if let Some((statistic, arguments)) = expr.as_statistic() => {
                let given = arguments.get(statistic.operands());
                given.is_some_and(|given| given.sort != Sort::Truth && self.is_random(given, locals))
            }
            Kind::Local(local) | Kind::Assigned(local, _) => locals.contains(local.slot),
            Kind::Apply(number, _) | Kind::Partial(number, _) if self.random.contains(number) => true,
            _ => {
                let mut is_random = expr.as_outcome().is_some();
                expr.each_child(&mut |child| is_random = is_random || self.is_random(child, locals));
                is_random
            }
        }
    }

    /// Whether this node itself averages what is passed to it.
    fn averages(&self, node: &Expr) -> bool {
        node.as_statistic().is_some() || matches!(node.kind, Kind::Apply(number, _) if self.averaging.contains(&number))
    }

    /// The first place at which one outcome is averaged. `locals` are those that hold one.
    fn fault(&self, expr: &Expr, mut locals: Slots) -> Option<Span> {
        match &expr.kind {
            _ if self.averages(expr) && uses(expr, self.program).locals.meets(locals) => return Some(expr.span),
            Kind::Apply(_, operands) if self.averages(expr) => {
                if let Some(operand) = operands.iter().find(|operand| self.is_random(operand, locals)) {
                    return Some(operand.span);
                }
            }
            Kind::With(bindings, _) => {
                for (target, value) in bindings {
                    match target {
                        _ if !self.is_random(value, locals) => {}
                        Target::Local(local) => locals = locals.with(Slots::only(local.slot)),
                        Target::Parameter(_) => return Some(value.span),
                    }
                }
            }
            // An index up to a random bound is a plain number, but an entry of a random list is an outcome.
            Kind::Binder(binder) => {
                for each in binder.loops.iter().filter(|each| !matches!(each.domain.kind, Kind::Range(..))) {
                    if self.is_random(&each.domain, locals) {
                        locals = locals.with(Slots::only(each.variable.slot));
                    }
                }
            }
            _ => {}
        }
        let mut found = None;
        expr.each_child(&mut |child| found = found.or_else(|| self.fault(child, locals)));
        found
    }
}

impl Claim {
    pub(super) fn averaged_outcome(&self) -> Option<Diagnostic> {
        self.parameters.iter().find_map(|number| self.parameter(number).as_random())?;
        let (program, definitions) = (&self.program, self.definitions());
        let mut known = Randomness { program, random: BTreeSet::new(), averaging: BTreeSet::new() };
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for &number in &definitions {
                let (mut is_random, mut averages) = (false, false);
                for body in program.definitions[number].rules.iter().flat_map(|rule| rule.expressions()) {
                    let operands: Slots = (0..program.definitions[number].lowest.len()).collect();
                    is_random |= known.is_random(body, Slots::NONE);
                    body.each_node(&mut |node| {
                        averages |= known.averages(node) && uses(node, program).locals.meets(operands);
                    });
                }
                has_grown |= is_random && known.random.insert(number);
                has_grown |= averages && known.averaging.insert(number);
            }
        }
        let span = self.expressions().find_map(|root| known.fault(root, Slots::NONE))?;
        let error = Diagnostic::error(
            span,
            "a random value that is given a local name becomes one number, which is not random",
        );
        Some(error.hint("write it out inside the average, or name it with a `let` that has no arguments"))
    }
}
