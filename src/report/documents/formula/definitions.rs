//! A definition's rules as equations, and a `do` block as pseudocode.

use super::printer::{Printer, applied};
use super::{Math, name};
use crate::spec::ir::{Definition, Kind, Pattern, Program, Rule, Statement};

/// One line of a definition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    /// 0 for a rule's own line, and more for the lines of its block.
    pub(crate) depth: usize,
    pub(crate) math: Math,
}

pub(crate) fn definition(number: usize, program: &Program) -> Vec<Step> {
    let (definition, printer) = (&program.definitions[number], Printer::new(program));
    let mut steps = Vec::new();
    for (at, rule) in definition.rules.iter().enumerate() {
        let is_fallback = definition.rules[..at].iter().any(|earlier| may_overlap(earlier, rule));
        let condition = match (&rule.guard, is_fallback) {
            (Some(guard), false) => vec![Math::words("if "), printer.bare(guard)],
            (Some(guard), true) => vec![Math::words("else, if "), printer.bare(guard)],
            (None, true) => vec![Math::words("otherwise")],
            (None, false) => Vec::new(),
        };
        let space = (!condition.is_empty()).then(|| [Math::token(r"\quad"), Math::Gap]).into_iter().flatten();
        let line = |start: Math| Step { depth: 0, math: Math::row([start].into_iter().chain(space).chain(condition)) };
        if let Kind::Block(statements) = &rule.body.kind {
            steps.push(line(Math::Row(vec![keyword("procedure "), head(definition, rule)])));
            printer.block(statements, 1, &mut steps);
        } else {
            steps.push(line(head(definition, rule).infix("=", printer.bare(&rule.body))));
        }
    }
    steps
}

/// Whether the later rule would seem to cover a case that the earlier one takes from it.
fn may_overlap(earlier: &Rule, later: &Rule) -> bool {
    earlier.patterns.iter().zip(&later.patterns).all(|pair| match pair {
        (Pattern::Integer(one), Pattern::Integer(other)) => one == other,
        (Pattern::Integer(_), Pattern::Name { offset, .. }) => *offset == 0,
        (Pattern::Name { .. }, _) => true,
    })
}

fn head(definition: &Definition, rule: &Rule) -> Math {
    let operand = |pattern: &Pattern| match pattern {
        Pattern::Integer(value) => Math::token(value.to_string()),
        Pattern::Name { name: written, offset: 0, .. } => name(written),
        Pattern::Name { name: written, offset, .. } => {
            name(written).infix(if *offset < 0 { "-" } else { "+" }, Math::token(offset.unsigned_abs().to_string()))
        }
    };
    let mut indices: Vec<Math> = rule.patterns.iter().map(operand).collect();
    let arguments = indices.split_off(definition.indices.min(indices.len()));
    applied(name(&definition.name), indices, arguments)
}

fn keyword(word: &'static str) -> Math {
    Math::token(format!(r"\textbf{{{word}}}"))
}

impl Printer<'_> {
    fn block(self, statements: &[Statement], depth: usize, steps: &mut Vec<Step>) {
        let step = |parts: Vec<Math>| Step { depth, math: Math::row(parts) };
        for statement in statements {
            match statement {
                Statement::Assign(target, value) => {
                    steps.push(step(vec![name(&target.name).infix(r"\leftarrow", self.bare(value))]));
                }
                Statement::Return(value) => steps.push(step(vec![keyword("return "), self.bare(value)])),
                Statement::For(loops, body) => {
                    steps.push(step(vec![keyword("for "), self.loops(loops), keyword(" do")]));
                    self.block(body, depth + 1, steps);
                }
                Statement::If(condition, yes, no) => {
                    steps.push(step(vec![keyword("if "), self.bare(condition), keyword(" then")]));
                    self.block(yes, depth + 1, steps);
                    steps.extend((!no.is_empty()).then(|| step(vec![keyword("else")])));
                    self.block(no, depth + 1, steps);
                }
            }
        }
    }
}
