//! Calls of definitions and of function values.

use super::call_table::Inputs;
use super::machine::{Machine, Values};
use super::stack::MAX_DEPTH;
use algebra::{Answer, Failure, FailureKind, Number, Order};
use language::builtins::{Closure, Code, ListBuilder, Value};
use language::spec::ir::*;
use std::sync::Arc;

const CALL_COST: u64 = 25;
const KEEP_COST: u64 = 60;
/// The value of a definition that does not recur is kept only if it cost this much.
const WORTH_KEEPING: u64 = 300;
/// How often the stack may run out on the way down to a base case.
const MAX_DEFERRED: usize = 2048;
const LONGEST_DENOMINATOR: u64 = 1 << 12;

/// A call, with the values of the parameters that its definition needs.
pub(super) struct Call {
    definition: usize,
    operands: Values,
    parameters: Values,
}

fn out_of_stack() -> Failure {
    Failure::new(FailureKind::NeedsStack, "calls are nested too deeply; a base case may be missing")
}

pub(super) fn no_rule(definition: &Definition) -> Failure {
    Failure::undefined(format!("the definition of `{}` does not cover this case", definition.name))
}

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn apply_to(&mut self, definition: usize, operands: &[Expr]) -> Answer<Value> {
        self.work.charge(4 * operands.len() as u64)?;
        match operands {
            [] => self.apply(definition, &[]),
            [only] => {
                let operands = [self.eval(only)?];
                self.apply(definition, &operands)
            }
            [first, second] => {
                let operands = [self.eval(first)?, self.eval(second)?];
                self.apply(definition, &operands)
            }
            _ => {
                let operands = self.values(operands)?;
                self.apply(definition, &operands)
            }
        }
    }

    fn apply(&mut self, number: usize, operands: &[Value]) -> Answer<Value> {
        self.work.charge(CALL_COST)?;
        let inputs = Inputs { operands, needed: self.program.definitions[number].parameters, all: &self.parameters };
        if let Some((value, marks)) = self.memo.calls.find(number, inputs) {
            self.work.marks |= *marks;
            self.trace.explanation = None;
            return Ok(value.copied());
        }
        if self.program.definitions[number].is_recursive && !self.stack.in_recursion {
            return self.start_recursion(number, operands);
        }
        self.apply_afresh(number, operands)
    }

    fn apply_afresh(&mut self, number: usize, operands: &[Value]) -> Answer<Value> {
        let definition = &*self.program.definitions[number];
        if self.stack.depth > MAX_DEPTH {
            return Err(out_of_stack());
        }
        let spent = self.work.spent();
        let answer = self.with_own_marks(|this| this.in_frame(|this| this.first_match(definition, operands)));
        let (value, marks) = answer.inspect_err(|failure| self.defer_if_innermost(number, operands, failure))?;
        let value =
            if definition.is_recursive && self.accuracy.rounding.is_some() { self.rounded(value)? } else { value };
        if definition.is_recursive || self.work.spent() - spent > WORTH_KEEPING && self.memo.calls.has_spare_room() {
            self.work.charge(KEEP_COST)?;
            let inputs = Inputs { operands, needed: definition.parameters, all: &self.parameters };
            self.memo.calls.keep(number, inputs, value.copied(), marks)?;
        }
        Ok(value)
    }

    /// The digits of an iteration may double at each step, long before it has converged.
    fn rounded(&mut self, value: Value) -> Answer<Value> {
        match &value {
            Value::Number(number @ Number::Rational(fraction))
                if fraction.raw_parts().1.bits() > LONGEST_DENOMINATOR =>
            {
                self.accuracy.rounding = Some(true);
                number.enclose(&mut self.work).map(Value::from)
            }
            _ => Ok(value),
        }
    }

    /// When the stack has run out, notes the innermost call whose value is sure to be kept.
    #[cold]
    fn defer_if_innermost(&mut self, definition: usize, operands: &[Value], failure: &Failure) {
        let Definition { parameters, is_recursive, .. } = *self.program.definitions[definition];
        if is_recursive && failure.kind() == FailureKind::NeedsStack && self.stack.deferred.is_none() {
            let parameters = parameters.iter().map(|number| self.parameters[number].clone()).collect();
            self.stack.deferred = Some(Call { definition, operands: operands.into(), parameters });
        }
    }

    /// Fills a recurrence from below: when the stack runs out, the innermost call is made first, and its value is in
    /// the memo at the next attempt.
    fn start_recursion(&mut self, definition: usize, operands: &[Value]) -> Answer<Value> {
        self.stack.in_recursion = true;
        let mut waiting: Vec<Call> = Vec::new();
        let answer = loop {
            self.stack.deferred = None;
            let attempt = match waiting.last() {
                None => self.apply_afresh(definition, operands),
                Some(call) => self.apply_with(call.definition, &call.operands, &call.parameters),
            };
            match attempt {
                Err(failure) if failure.kind() == FailureKind::NeedsStack => match self.stack.deferred.take() {
                    Some(call) if waiting.len() < MAX_DEFERRED => waiting.push(call),
                    _ => break Err(failure.recast(FailureKind::TooLarge)),
                },
                Ok(_) if waiting.pop().is_some() => {}
                answer => break answer,
            }
        };
        self.stack.in_recursion = false;
        answer
    }

    pub(super) fn apply_with(&mut self, definition: usize, operands: &[Value], parameters: &[Value]) -> Answer<Value> {
        let bindings = self.program.definitions[definition].parameters.iter().zip(parameters.iter().cloned());
        self.rebound(bindings, |this| this.apply(definition, operands))
    }

    /// The order of an operand against an integer, or `None` if it is no real number.
    #[inline]
    fn against(&mut self, operand: &Value, bound: i64) -> Answer<Option<std::cmp::Ordering>> {
        if let Some(word) = operand.as_word() {
            return Ok(Some(word.cmp(&bound)));
        }
        let number = operand.number()?;
        if !number.is_real(&mut self.work)? {
            return Ok(None);
        }
        number.compare(&bound.into(), &mut self.work).and_then(Order::decided).map(Some)
    }

    pub(super) fn check_indices(&mut self, definition: &Definition, operands: &[Value]) -> Answer<()> {
        for (index, lowest) in operands.iter().zip(&definition.lowest).take(definition.indices) {
            if let Some(lowest) = lowest
                && self.against(index, *lowest)?.is_some_and(|order| order.is_lt())
            {
                return Err(Failure::undefined(format!("`{}` starts at index {lowest}", definition.name)));
            }
        }
        Ok(())
    }

    fn first_match(&mut self, definition: &Definition, operands: &[Value]) -> Answer<Value> {
        self.check_indices(definition, operands)?;
        for rule in &definition.rules {
            self.work.charge(4)?;
            if self.matches(rule, operands, &definition.lowest)?
                && rule.guard.as_ref().map_or(Ok(true), |guard| self.holds(guard))?
            {
                // A block's variables must start with no value, in slots that the guard may have used.
                self.stack.keep(operands.len());
                self.trace.explanation = None;
                return self.eval(&rule.body);
            }
            self.stack.keep(0);
        }
        Err(no_rule(definition))
    }

    /// Binds the rule's names as it goes.
    #[inline]
    pub(super) fn matches(&mut self, rule: &Rule, operands: &[Value], lowest: &[Option<i64>]) -> Answer<bool> {
        for (slot, (pattern, operand)) in rule.patterns.iter().zip(operands).enumerate() {
            let (offset, same_as) = match pattern {
                Pattern::Integer(stated) if self.are_equal(operand, &(*stated).into())? => continue,
                Pattern::Integer(_) => return Ok(false),
                Pattern::Name { offset, same_as, .. } => (*offset, *same_as),
            };
            let mut value = operand.copied();
            if offset != 0 {
                value = match value.as_word().and_then(|word| word.checked_sub(offset)) {
                    Some(word) => word.into(),
                    None => value.number()?.sub(&Number::from(offset), &mut self.work)?.into(),
                };
                if let Some(lowest) = lowest[slot]
                    && !self.against(&value, lowest)?.is_some_and(|order| order.is_ge())
                {
                    return Ok(false);
                }
            }
            if let Some(earlier) = same_as.and_then(|earlier| self.local(earlier)).cloned()
                && !self.are_equal(&earlier, &value)?
            {
                return Ok(false);
            }
            self.set_slot(slot, value);
        }
        Ok(true)
    }

    #[inline]
    fn are_equal(&mut self, a: &Value, b: &Value) -> Answer<bool> {
        match (a.as_word(), b.as_word()) {
            (Some(a), Some(b)) => Ok(a == b),
            _ => a.equate(b, &mut self.work)?.decided(),
        }
    }

    /// A function value, which keeps the present values of `uses` and then `indices`.
    pub(super) fn closure(&mut self, code: Code, uses: Uses, indices: Values) -> Answer<Value> {
        let inputs: Option<Values> = self.inputs(uses).map(|input| input.cloned()).collect();
        let inputs =
            inputs.ok_or_else(|| Failure::undefined("a function uses a variable that has not been given a value"))?;
        let mut captured = ListBuilder::default();
        self.work.charge(60)?;
        inputs.into_iter().chain(indices).try_for_each(|value| captured.push(value, &mut self.work))?;
        Ok(Value::Function(Arc::new(Closure { code, captured: captured.into_list() })))
    }

    pub(super) fn call(&mut self, function: &Value, arguments: &[Value]) -> Answer<Value> {
        self.work.charge(2 * CALL_COST)?;
        let Closure { code, captured } = &**function.function()?;
        let wrong_count = || Failure::misuse(format!("this function does not take {} arguments", arguments.len()));
        match code {
            Code::Builtin(builtin) if builtin.arity.contains(&arguments.len()) => self.call_builtin(builtin, arguments),
            Code::Polynomial(function) if function.space.arguments.len() == arguments.len() => {
                function.call(arguments, &mut self.work)
            }
            &Code::Periodic(indices) if indices == arguments.len() => {
                language::builtins::periodic_entry(&captured[0], arguments, &mut self.work)
            }
            Code::Builtin(_) | Code::Polynomial(_) | Code::Periodic(_) | Code::Outcome => Err(wrong_count()),
            &Code::Definition(number) => {
                let definition = &self.program.definitions[number];
                let (parameters, indices) = captured.split_at(definition.parameters.iter().count());
                let operands: Values = indices.iter().chain(arguments).cloned().collect();
                match operands.len() {
                    count if count == definition.indices + definition.arguments => {
                        self.apply_with(number, &operands, parameters)
                    }
                    count if count == definition.indices => self.closure(
                        code.clone(),
                        Uses::default(),
                        parameters.iter().cloned().chain(operands).collect(),
                    ),
                    _ => Err(wrong_count()),
                }
            }
            Code::Lambda(lambda) => {
                let lambda = lambda.downcast_ref::<Lambda>().filter(|lambda| lambda.arguments.len() == arguments.len());
                self.call_lambda(lambda.ok_or_else(wrong_count)?, captured, arguments)
            }
        }
    }

    fn call_lambda(&mut self, lambda: &Lambda, captured: &[Value], arguments: &[Value]) -> Answer<Value> {
        if self.stack.depth > MAX_DEPTH {
            return Err(out_of_stack());
        }
        self.in_frame(|this| {
            let mut captured = captured.iter().cloned();
            lambda.captures.locals.iter().zip(&mut captured).for_each(|(slot, value)| this.set_slot(slot, value));
            lambda.arguments.iter().zip(arguments).for_each(|(local, value)| this.set_local(local, value.clone()));
            this.rebound(lambda.captures.parameters.iter().zip(captured), |this| this.eval(&lambda.body))
        })
    }
}
