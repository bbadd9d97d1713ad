//! The frames of locals, and how deep the evaluation has gone.

use super::calls::Call;
use super::machine::Machine;
use algebra::{Answer, Number};
use language::builtins::Value;
use language::spec::ir::{Expr, Local};

/// Nodes under evaluation, beyond which no further call is entered.
pub(super) const MAX_DEPTH: usize = 2500;

#[derive(Default)]
pub(super) struct Stack {
    /// The frames, the current one from `frame` on. A block's variable is `None` until it is assigned.
    locals: Vec<Option<Value>>,
    frame: usize,
    pub(super) depth: usize,
    /// Whether a recursive definition is being evaluated, and its innermost call if the stack ran out.
    pub(super) in_recursion: bool,
    pub(super) deferred: Option<Call>,
}

impl Stack {
    /// Leaves the current frame only its first locals.
    #[inline(always)]
    pub(super) fn keep(&mut self, slots: usize) {
        while self.locals.len() > self.frame + slots {
            // Nearly all are rationals, which are quicker to drop once that is seen.
            if let Some(Some(Value::Number(Number::Rational(value)))) = self.locals.pop() {
                drop(value);
            }
        }
    }
}

impl Machine<'_> {
    #[inline(always)]
    pub(super) fn local(&self, slot: usize) -> Option<&Value> {
        self.stack.locals.get(self.stack.frame + slot)?.as_ref()
    }

    #[inline(always)]
    pub(super) fn set_local(&mut self, local: &Local, value: Value) {
        self.set_slot(local.slot, value);
    }

    #[inline(always)]
    pub(super) fn set_slot(&mut self, slot: usize, value: Value) {
        let at = self.stack.frame + slot;
        match self.stack.locals.get_mut(at) {
            Some(place) => *place = Some(value),
            None => {
                while self.stack.locals.len() < at {
                    self.stack.locals.push(None);
                }
                self.stack.locals.push(Some(value));
            }
        }
    }

    /// Evaluates a part of a definition or a binder on its own, with these values in the slots of its locals.
    pub fn eval_with(&mut self, expr: &Expr, locals: &[(usize, Value)]) -> Answer<Value> {
        self.work.charge(10 * locals.len() as u64)?;
        self.in_frame(|this| {
            locals.iter().for_each(|(slot, value)| this.set_slot(*slot, value.clone()));
            this.eval(expr)
        })
    }

    /// Runs `task` in a new frame of locals.
    #[inline]
    pub(super) fn in_frame<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.stack.frame, self.stack.locals.len());
        let result = task(self);
        self.stack.keep(0);
        self.stack.frame = outer;
        result
    }
}
