//! `do` blocks.

use super::machine::Machine;
use algebra::{Answer, Failure};
use language::builtins::Value;
use language::spec::ir::Statement;
use std::ops::ControlFlow;

impl Machine<'_> {
    pub(super) fn block(&mut self, statements: &[Statement]) -> Answer<Value> {
        self.statements(statements)?.break_value().ok_or_else(|| Failure::undefined("a block reached no `return`"))
    }

    fn statements(&mut self, statements: &[Statement]) -> Answer<ControlFlow<Value>> {
        for statement in statements {
            self.work.charge(super::expr::NODE_COST)?;
            self.stack.depth += 1;
            let flow = self.statement(statement);
            self.stack.depth -= 1;
            if let returned @ ControlFlow::Break(_) = flow? {
                return Ok(returned);
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn statement(&mut self, statement: &Statement) -> Answer<ControlFlow<Value>> {
        match statement {
            Statement::Assign(variable, value) => {
                let value = self.eval(value)?;
                self.set_local(variable, value);
                Ok(ControlFlow::Continue(()))
            }
            Statement::Return(value) => self.eval(value).map(ControlFlow::Break),
            Statement::If(condition, yes, no) => {
                let branch = if self.holds(condition)? { yes } else { no };
                self.statements(branch)
            }
            Statement::For(loops, body) => self.each(loops, &mut |this| this.statements(body)),
        }
    }
}
