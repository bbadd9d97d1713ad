//! `do` blocks. An assigned name hides an outer one from its first assignment on, so each read must know whether that
//! has happened: always, never, or perhaps.

use super::{Assignment, Meaning, Resolver, SlotState, common_sort};
use crate::builtins::Sort;
use crate::spec::ir::*;
use crate::syntax::ast::{self, Name};

fn each_assigned<'a>(statements: &'a [ast::Statement], visit: &mut impl FnMut(&'a Name)) {
    for statement in statements {
        match statement {
            ast::Statement::Assign(name, _) => visit(name),
            ast::Statement::For(_, body) => each_assigned(body, visit),
            ast::Statement::If(_, yes, no) => [yes, no].into_iter().for_each(|branch| each_assigned(branch, visit)),
            ast::Statement::Return(_) => {}
        }
    }
}

impl Resolver<'_> {
    pub(super) fn block(&mut self, statements: &[ast::Statement]) -> (Kind, Sort) {
        each_assigned(statements, &mut |name| match self.meaning(&name.text, name.span) {
            Meaning::Local(operand) => self.locals[operand].state = SlotState::Variable(Assignment::Always),
            _ if self.variable(name).is_some() => {}
            _ => drop(self.push_local(name, Sort::Unknown, SlotState::Variable(Assignment::Never))),
        });
        let mut returned = Vec::new();
        (Kind::Block(self.statements(statements, &mut returned)), common_sort(returned))
    }

    fn variable(&self, name: &Name) -> Option<usize> {
        self.locals.iter().rposition(|slot| slot.name == name.text)
    }

    fn roles(&self) -> Vec<SlotState> {
        self.locals.iter().map(|slot| slot.state).collect()
    }

    /// Joins the present path through the block with another.
    fn join(&mut self, other: &[SlotState]) {
        self.locals.iter_mut().zip(other).filter(|(slot, state)| slot.state != **state).for_each(|(slot, _)| {
            slot.state = SlotState::Variable(Assignment::Perhaps);
        });
    }

    fn statements(&mut self, written: &[ast::Statement], returned: &mut Vec<Sort>) -> Vec<Statement> {
        written.iter().map(|statement| self.statement(statement, returned)).collect()
    }

    fn statement(&mut self, written: &ast::Statement, returned: &mut Vec<Sort>) -> Statement {
        match written {
            ast::Statement::Assign(name, value) => {
                let (value, slot) = (self.expr(value), self.variable(name).unwrap_or_default());
                let variable = &mut self.locals[slot];
                // Only whether it is a function bears on how a use of it is read.
                variable.sort = if value.sort.is_function() { value.sort } else { Sort::Unknown };
                if let SlotState::Variable(assignment) = &mut variable.state {
                    *assignment = Assignment::Always;
                }
                Statement::Assign(Local { slot, name: name.text.clone() }, value)
            }
            ast::Statement::Return(value) => {
                let value = self.expr(value);
                returned.push(value.sort);
                Statement::Return(value)
            }
            ast::Statement::If(condition, yes, no) => {
                let (condition, before) = (self.of_sort(condition, Sort::Truth), self.roles());
                let yes = self.statements(yes, returned);
                let after_yes = self.roles();
                self.locals.iter_mut().zip(before).for_each(|(slot, state)| slot.state = state);
                let no = self.statements(no, returned);
                self.join(&after_yes);
                Statement::If(condition, yes, no)
            }
            ast::Statement::For(parts, body) => {
                // From its second turn, a loop sees what it assigned in the first.
                each_assigned(body, &mut |name| {
                    if let Some(SlotState::Variable(assignment)) =
                        self.variable(name).map(|slot| &mut self.locals[slot].state)
                    {
                        *assignment = (*assignment).max(Assignment::Perhaps);
                    }
                });
                let before = self.roles();
                let statement = self.scoped(|this| Statement::For(this.loops(parts), this.statements(body, returned)));
                self.join(&before);
                statement
            }
        }
    }
}
