//! The walk over the tree, and arithmetic.

use super::Convention;
use super::machine::{Explanation, Machine, Values};
use super::memo::Kept;
use algebra::{Answer, Failure, Number, Rational};
use language::builtins::matrices::arithmetic;
use language::builtins::{self, Action, Builtin, Code, Id, ListBuilder, Sort, Value};
use language::spec::ir::*;
use num_traits::ToPrimitive;
use smallvec::SmallVec;

/// The price of visiting a node that is no leaf, and of each of its operands.
pub(super) const NODE_COST: u64 = 10;
const OPERAND_COST: u64 = 4;

impl Machine<'_> {
    #[inline(always)]
    pub fn eval(&mut self, expr: &Expr) -> Answer<Value> {
        let leaf = match &expr.kind {
            Kind::Numeral(value, _) => return Ok(value.clone().into()),
            Kind::Parameter(number) => &self.parameters[*number],
            Kind::Local(local) if let Some(value) = self.local(local.slot) => value,
            _ => return self.eval_branch(expr),
        };
        Ok(leaf.as_word().map_or_else(|| leaf.copied(), Value::from))
    }

    #[inline(always)]
    pub(super) fn number(&mut self, expr: &Expr) -> Answer<Number> {
        self.eval(expr)?.into_number()
    }

    #[inline]
    pub(super) fn values(&mut self, exprs: &[Expr]) -> Answer<Values> {
        self.work.charge(OPERAND_COST * exprs.len() as u64)?;
        let mut values = Values::new();
        for expr in exprs {
            values.push(self.eval(expr)?);
        }
        Ok(values)
    }

    fn eval_branch(&mut self, expr: &Expr) -> Answer<Value> {
        if expr.integer_nodes > 0 && !self.work.plain {
            self.work.charge(OPERAND_COST * u64::from(expr.integer_nodes))?;
            if let Some(word) = self.as_index(expr) {
                return Ok(word.into());
            }
            if let Some(integer) = self.in_words(expr) {
                return Ok(Rational::from(integer).into());
            }
        }
        self.work.charge(NODE_COST)?;
        self.stack.depth += 1;
        let answer = match &expr.hoisted {
            Some(uses) if !self.work.plain => self.hoisted(expr, **uses),
            _ => self.node(expr),
        };
        self.stack.depth -= 1;
        if self.trace.is_on {
            self.explain(expr, answer.is_err());
        }
        if let Err(failure) = answer {
            return Err(failure.at(expr.span));
        }
        answer
    }

    #[cold]
    fn explain(&mut self, expr: &Expr, failed: bool) {
        let passes_on = match &expr.kind {
            Kind::Compare(_) | Kind::Not(_) | Kind::If(_) | Kind::With(..) | Kind::Apply(..) | Kind::Call { .. } => {
                true
            }
            Kind::Logic(connective, _) => matches!(connective, Connective::And | Connective::Implies),
            Kind::Binder(binder) => binder.reduction == builtins::Reduction::All,
            Kind::Builtin(builtin, _) => {
                builtin.sort == Sort::Truth
                    && matches!(builtin.action, Action::Plain(_) | Action::Asymptotic(_))
                    && !failed
            }
            _ => false,
        };
        if !passes_on {
            self.trace.explanation = None;
        }
    }

    #[inline(never)]
    fn hoisted(&mut self, expr: &Expr, uses: Uses) -> Answer<Value> {
        let address = std::ptr::from_ref(expr).addr();
        if let Some(kept) = self.memo.hoisted.get(&address).filter(|kept| self.has_inputs_of(kept, uses)) {
            self.work.marks |= kept.marks;
            return Ok(kept.value.copied());
        }
        self.work.charge(4 * NODE_COST)?;
        let (value, marks) = self.with_own_marks(|this| this.node(expr))?;
        if let Some(kept) = Kept::new(self.inputs(uses), value.copied(), marks) {
            self.memo.hoisted.insert(address, kept);
        }
        Ok(value)
    }

    #[inline(always)]
    fn node(&mut self, expr: &Expr) -> Answer<Value> {
        match &expr.kind {
            Kind::Sum(terms) => self.sum(terms),
            Kind::Product(factors) => self.product(factors),
            Kind::Power(parts) => self.power(expr, parts),
            Kind::Builtin(builtin, arguments) => self.builtin(expr, builtin, arguments),
            Kind::Apply(definition, operands) => self.apply_to(*definition, operands),
            Kind::Binder(binder) => self.binder(binder),
            Kind::Compare(comparison) => self.comparison(comparison).map(Value::Truth),
            Kind::Numeral(..) | Kind::Parameter(_) => self.rarely(|this| this.eval(expr)),
            Kind::Local(local) => self.rarely(|this| this.variable(local, None)),
            Kind::Assigned(local, outer) => self.rarely(|this| this.variable(local, outer.as_deref())),
            Kind::Partial(definition, indices) => self.rarely(|this| {
                let uses = Uses::of_parameters(this.program.definitions[*definition].parameters);
                this.values(indices).and_then(|indices| this.closure(Code::Definition(*definition), uses, indices))
            }),
            Kind::BuiltinValue(builtin) => {
                self.rarely(|this| this.closure(Code::Builtin(builtin), Uses::default(), Values::new()))
            }
            Kind::Lambda(lambda) => {
                self.rarely(|this| this.closure(Code::Lambda(lambda.clone()), lambda.captures, Values::new()))
            }
            Kind::Call { function, arguments, .. } => self.rarely(|this| {
                let (function, arguments) = (this.eval(function)?, this.values(arguments)?);
                this.call(&function, &arguments)
            }),
            Kind::Negate(operand) => self.rarely(|this| arithmetic::negative(&this.eval(operand)?, &mut this.work)),
            Kind::List(elements) => self.rarely(|this| this.list(elements)),
            Kind::Element(parts) => self.rarely(|this| this.element(parts)),
            Kind::Range(low, Some(high)) => self
                .rarely(|this| builtins::integer_range(&this.range_end(low)?, &this.range_end(high)?, &mut this.work)),
            Kind::Member(parts) => self.rarely(|this| {
                let element = this.eval(&parts[0])?;
                this.is_member(&element, &parts[1]).map(Value::Truth)
            }),
            Kind::Not(operand) => self.rarely(|this| Ok(Value::of_bool(!this.holds(operand)?))),
            Kind::Logic(connective, operands) => {
                self.rarely(|this| this.logic(*connective, operands).map(Value::Truth))
            }
            Kind::If(parts) => self.rarely(|this| this.branch(parts).and_then(|branch| this.eval(branch))),
            Kind::With(bindings, body) => self.rarely(|this| this.with(bindings, |this| this.eval(body))),
            Kind::Block(statements) => self.rarely(|this| this.block(statements)),
            Kind::Range(_, None) | Kind::Set(_) | Kind::Tuples(_) | Kind::Invalid => {
                Err(Failure::misuse("a domain stands where a value is needed"))
            }
        }
    }

    /// Keeps the code and the stack of a rarer kind of node out of the common path.
    #[inline(never)]
    fn rarely(&mut self, evaluate: impl FnOnce(&mut Self) -> Answer<Value>) -> Answer<Value> {
        self.work.charge(2 * NODE_COST)?;
        evaluate(self)
    }

    /// `outer` is what its name means until it is assigned.
    fn variable(&mut self, local: &Local, outer: Option<&Expr>) -> Answer<Value> {
        match (self.local(local.slot), outer) {
            (Some(value), _) => Ok(value.clone()),
            (None, Some(outer)) => self.eval(outer),
            (None, None) => Err(Failure::undefined(format!("`{}` has not been given a value", local.name))),
        }
    }

    fn list(&mut self, elements: &[Expr]) -> Answer<Value> {
        let mut list = ListBuilder::default();
        elements.iter().try_for_each(|element| list.push(self.eval(element)?, &mut self.work))?;
        self.work.charge(60).map(|()| list.finish())
    }

    fn element(&mut self, [list, index]: &[Expr; 2]) -> Answer<Value> {
        let (list, index) = (self.eval(list)?, self.eval(index)?);
        let index = if let Some(word) = index.as_word() { Some(word) } else { index.integer(&mut self.work)?.to_i64() };
        let at = index.and_then(|index| usize::try_from(index).ok()?.checked_sub(1)).unwrap_or(usize::MAX);
        list.elements()?.get(at).cloned().ok_or_else(|| Failure::undefined("an index is out of range"))
    }

    /// The branch that an `if` takes.
    pub(super) fn branch<'e>(&mut self, [condition, yes, no]: &'e [Expr; 3]) -> Answer<&'e Expr> {
        let branch = if self.holds(condition)? { yes } else { no };
        self.trace.explanation = None;
        Ok(branch)
    }

    /// Rationals are kept out of their wrappings for as long as they last.
    #[inline(never)]
    fn sum(&mut self, terms: &[(SumOperator, Expr)]) -> Answer<Value> {
        self.work.charge(OPERAND_COST * terms.len() as u64)?;
        let mut total = match self.eval(&terms[0].1)? {
            Value::Number(Number::Rational(first)) => first,
            first => return self.sum_from(first, None, &terms[1..]),
        };
        for (at, (operator, term)) in terms.iter().enumerate().skip(1) {
            let term = match self.eval(term)? {
                Value::Number(Number::Rational(term)) => term,
                term => return self.sum_from(total.into(), Some(term), &terms[at..]),
            };
            total = match operator {
                SumOperator::Plus => total.add(&term, &mut self.work)?,
                SumOperator::Minus => total.sub(&term, &mut self.work)?,
            };
        }
        Ok(total.into())
    }

    /// Goes on from `total`. `next` is the value of the first of `terms`, if that is known.
    #[inline(never)]
    fn sum_from(&mut self, mut total: Value, mut next: Option<Value>, terms: &[(SumOperator, Expr)]) -> Answer<Value> {
        for (operator, written) in terms {
            let (term, work) = (next.take().map_or_else(|| self.eval(written), Ok)?, &mut self.work);
            total = match (operator, &total, &term) {
                (SumOperator::Plus, ..) => arithmetic::sum(&total, &term, work)?,
                (SumOperator::Minus, Value::Number(total), Value::Number(term)) => total.sub(term, work)?.into(),
                (SumOperator::Minus, ..) => arithmetic::sum(&total, &arithmetic::negative(&term, work)?, work)?,
            };
        }
        Ok(total)
    }

    #[inline(never)]
    fn product(&mut self, factors: &[(ProductOperator, Expr)]) -> Answer<Value> {
        self.work.charge(OPERAND_COST * factors.len() as u64)?;
        let mut total = match self.eval(&factors[0].1)? {
            Value::Number(Number::Rational(first)) => first,
            first => return self.product_from(first, None, &factors[1..]),
        };
        for (at, (operator, written)) in factors.iter().enumerate().skip(1) {
            let factor = match self.eval(written)? {
                Value::Number(Number::Rational(factor)) => factor,
                factor => return self.product_from(total.into(), Some(factor), &factors[at..]),
            };
            total = match operator {
                ProductOperator::Over => {
                    total.div(&factor, &mut self.work).map_err(|failure| failure.blaming(written.span))?
                }
                _ => total.mul(&factor, &mut self.work)?,
            };
        }
        Ok(total.into())
    }

    /// As `sum_from`.
    #[inline(never)]
    fn product_from(
        &mut self,
        mut total: Value,
        mut next: Option<Value>,
        factors: &[(ProductOperator, Expr)],
    ) -> Answer<Value> {
        for (operator, written) in factors {
            let factor = next.take().map_or_else(|| self.eval(written), Ok)?;
            total = match operator {
                ProductOperator::Over => arithmetic::quotient(&total, &factor, &mut self.work)
                    .map_err(|failure| failure.blaming(written.span))?,
                _ => arithmetic::product(&total, &factor, &mut self.work)?,
            };
        }
        Ok(total)
    }

    #[inline(never)]
    fn power(&mut self, expr: &Expr, [base, exponent]: &[Expr; 2]) -> Answer<Value> {
        self.work.charge(3 * OPERAND_COST)?;
        let (mut value, exponent) = match (self.eval(base)?, self.number(exponent)?) {
            (Value::Number(value), exponent) => (value, exponent),
            (list, exponent) => return arithmetic::power(&list, &exponent, &mut self.work),
        };
        if self.trace.is_on {
            self.trace.conventions.extend(Convention::of_power(&value, &exponent));
        }
        // A term such as `(1 + 1/n)^(n^2)` is far too long to keep exactly, and a limit does not need it so.
        let may_round = self.accuracy.rounding.is_some()
            && match &value {
                Number::Rational(base) => base.as_word().is_none() || exponent.as_word().is_some_and(i64::is_negative),
                Number::Quadratic(_) => true,
                _ => false,
            };
        let length = |exponent: i64| value.bits().saturating_mul(exponent.unsigned_abs());
        if may_round && exponent.as_word().is_some_and(|exponent| length(exponent) > 1 << 14) {
            (value, self.accuracy.rounding) = (value.enclose(&mut self.work)?.into(), Some(true));
        }
        if let Some(carried) = self.carried_power(expr, &value, &exponent) {
            return carried;
        }
        value.pow(&exponent, &mut self.work).map_err(|failure| failure.blaming(base.span)).map(Value::from)
    }

    #[inline(never)]
    fn builtin(&mut self, expr: &Expr, builtin: &'static Builtin, arguments: &[Expr]) -> Answer<Value> {
        if builtin.id == Id::INTEGRAL {
            return self.integral(arguments).map(Value::from);
        }
        if let Action::Statistic(statistic) = builtin.action {
            return self.statistic(statistic, arguments);
        }
        if let Some(action) = builtin.at_infinity
            && let [others @ .., last] = arguments
            && let Some(sign) = last.as_infinity()
        {
            let mut arguments = self.values(others)?;
            arguments.push(sign.into());
            return self.act(action, &arguments);
        }
        if let (Action::Plain(code), [a, b], false) = (builtin.action, arguments, self.trace.is_on) {
            self.work.charge(2 * OPERAND_COST)?;
            let arguments = [self.eval(a)?, self.eval(b)?];
            return self.carried_call(expr, builtin, &arguments).unwrap_or_else(|| code(&arguments, &mut self.work));
        }
        if let (Action::Numeric(code), [a, b], false) = (builtin.action, arguments, self.trace.is_on) {
            self.work.charge(2 * (NODE_COST + OPERAND_COST))?;
            let (a, b) = (self.eval(a)?, self.eval(b)?);
            return code(&[a.into_number()?, b.into_number()?], &mut self.work).map(Value::from);
        }
        self.work.charge(2 * NODE_COST)?;
        let arguments = self.values(arguments)?;
        self.carried_call(expr, builtin, &arguments).unwrap_or_else(|| self.call_builtin(builtin, &arguments))
    }

    pub(super) fn call_builtin(&mut self, builtin: &'static Builtin, arguments: &[Value]) -> Answer<Value> {
        if self.trace.is_on {
            self.trace.explanation =
                (builtin.sort == Sort::Truth).then(|| Explanation::Test(builtin.name, arguments.to_vec()));
            self.trace.conventions.extend(Convention::of_call(builtin.id, arguments));
        }
        self.act(builtin.action, arguments)
    }

    #[inline]
    fn act(&mut self, action: Action, arguments: &[Value]) -> Answer<Value> {
        match action {
            Action::Plain(code) => code(arguments, &mut self.work),
            Action::Unary(code) => code(arguments[0].number()?, &mut self.work).map(Value::from),
            Action::Numeric(code) => {
                let numbers = arguments.iter().map(|argument| argument.number().cloned());
                code(&numbers.collect::<Answer<SmallVec<[Number; 4]>>>()?, &mut self.work).map(Value::from)
            }
            Action::Reduce(reduction) => self.reduce_values(reduction, arguments),
            Action::Calculus(operation) => self.calculus(operation, arguments),
            Action::Differential(operator) => self.differential(operator, arguments),
            Action::Statistic(_) => Err(Failure::undecided("a probability or a moment is taken only of a formula")),
            Action::Asymptotic(relation) => self.asymptotic(relation, arguments, false),
            Action::AsymptoticAtInfinity(relation) => self.asymptotic(relation, arguments, true),
        }
    }

    /// Runs `task` under the bindings of a `with`.
    pub(super) fn with<T>(
        &mut self,
        bindings: &[(Target, Expr)],
        task: impl FnOnce(&mut Self) -> Answer<T>,
    ) -> Answer<T> {
        let mut parameters = Vec::new();
        self.work.charge(4 * NODE_COST * bindings.len() as u64)?;
        for (target, value) in bindings {
            let value = self.eval(value)?;
            match target {
                Target::Local(local) => self.set_local(local, value),
                Target::Parameter(number) => parameters.push((*number, value)),
            }
        }
        self.rebound(parameters, task)
    }
}
