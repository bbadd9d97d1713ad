//! Makes a `Formula` from the term of a loop or from a function: lowers it, and works out what is free of the index.

use super::Ray;
use super::formula::{Formula, Hidden};
use super::recurrences::is_autonomous;
use crate::eval::Machine;
use algebra::{Answer, FailureKind};
use language::builtins::{Code, Reduction, Value};
use language::spec::ir::*;
use language::spec::uses;
use language::symbolic::{Head, Lowering, Scope, Term};
use rustc_hash::FxHashMap;

/// How deeply functions that hold other functions are looked into.
const DEEPEST_FUNCTION: usize = 4;
/// The number of an opaque part that has no expression behind it.
const UNMODELLED: u32 = u32::MAX;

pub(super) struct Reader<'m, 'a, 'p> {
    pub(super) machine: &'m mut Machine<'a>,
    pub(super) program: &'p Program,
    pub(super) lowering: Lowering<'p>,
    pub(super) formula: Formula,
    resolved: FxHashMap<Term, Term>,
    /// Whether the rules of a recurrence are being read, in which its calls stay calls.
    pub(super) is_unfolding: bool,
}

impl Machine<'_> {
    /// The conditions of the first of `loops`, where its variable is `direction` times the index. With a `binder` it is
    /// that binder's term instead, in which the total over the other loops is a part that is not modelled.
    pub(super) fn formula_of_loop(
        &mut self,
        loops: &[Loop],
        binder: Option<&Binder>,
        direction: i64,
    ) -> Answer<Formula> {
        let (each, inner) = (&loops[0], &loops[1..]);
        let parts = loops.iter().flat_map(|each| &each.conditions).chain(inner.iter().map(|each| &each.domain));
        let parts = parts.chain(binder.map(|binder| &binder.body));
        let used = parts.map(|part| uses(part, self.program)).fold(Uses::default(), Uses::with);
        let used = Uses { locals: used.locals.without(loops.iter().map(|each| each.variable.slot).collect()), ..used };
        let inputs: Vec<Option<Value>> = self.inputs(used).map(Option::<&Value>::cloned).collect();
        let mut reader = Reader::new(self, true);
        let mut scope = reader.scope(used, inputs.iter().map(Option::as_ref), DEEPEST_FUNCTION)?;
        let terms = &reader.formula.terms;
        scope.set(each.variable.slot, terms.product(&[terms.integer(direction), reader.formula.index]));
        let conditions = each.conditions.iter().map(|condition| reader.lower(condition, &scope));
        let conditions = conditions.collect::<Answer<Vec<_>>>()?;
        let whole = match binder {
            None => reader.formula.terms.node(Head::And, &conditions),
            Some(binder) if inner.is_empty() => reader.term_where(binder, &conditions, &scope)?,
            Some(binder) => {
                let parts = reader.sample_terms(binder, inner, scope)?;
                let Formula { terms, index, hidden, .. } = &mut reader.formula;
                let total = terms.node(Head::Opaque(UNMODELLED), &[*index]);
                hidden.insert(total, Hidden { is_autonomous: false, parts });
                terms.node(Head::If, &[terms.node(Head::And, &conditions), total, terms.integer(0)])
            }
        };
        reader.finish(whole)
    }

    /// A function, over a divisor if there is one, at `direction` times the index.
    pub(super) fn formula_of_function(&mut self, ray: Ray) -> Answer<Formula> {
        let (mut reader, mut parts) = (Reader::new(self, ray.is_discrete), Vec::new());
        for (function, power) in [ray.function].into_iter().chain(ray.divisor).zip([1, -1]) {
            let function = reader.value(function, DEEPEST_FUNCTION)?;
            let Formula { terms, index, .. } = &reader.formula;
            let at = terms.product(&[terms.integer(ray.direction), *index]);
            let value = match terms.head(function) {
                Head::Lambda => terms.open(function, at, &mut reader.machine.work)?,
                _ => terms.node(Head::Opaque(UNMODELLED), &[at]),
            };
            parts.push(terms.power(value, terms.integer(power)));
        }
        let whole = reader.formula.terms.product(&parts);
        reader.finish(whole)
    }
}

impl<'m, 'a: 'p, 'p> Reader<'m, 'a, 'p> {
    fn new(machine: &'m mut Machine<'a>, is_discrete: bool) -> Self {
        let (formula, program) = (Formula::new(is_discrete), machine.program);
        let lowering = Lowering::new(program).varying(formula.index);
        Self { machine, program, lowering, formula, resolved: FxHashMap::default(), is_unfolding: false }
    }

    fn finish(mut self, whole: Term) -> Answer<Formula> {
        self.formula.whole = self.resolve(whole, true)?;
        Ok(self.formula)
    }

    pub(super) fn lower(&mut self, expr: &'p Expr, scope: &Scope) -> Answer<Term> {
        self.lowering.lower(&self.formula.terms, expr, scope, &mut self.machine.work)
    }

    /// `inputs` are the values of the locals that are used, and then of the parameters.
    fn scope(&mut self, used: Uses, inputs: impl Iterator<Item = Option<&'p Value>>, depth: usize) -> Answer<Scope> {
        self.machine.work.charge(1000 + 200 * self.program.parameters.len() as u64)?;
        let (mut scope, mut slots, mut parameters) =
            (Scope::of(self.program, &self.formula.terms), used.locals.iter(), used.parameters.iter());
        for input in inputs {
            let term = input.map(|value| self.value(value, depth)).transpose()?;
            match (slots.next(), term) {
                (Some(slot), Some(term)) => scope.set(slot, term),
                (None, Some(term)) if let Some(number) = parameters.next() => scope.parameters[number] = term,
                _ => {}
            }
        }
        Ok(scope)
    }

    /// A function of one argument becomes a `Lambda`, and anything else a constant.
    fn value(&mut self, value: &'p Value, depth: usize) -> Answer<Term> {
        let (Value::Function(closure), 1..) = (value, depth) else {
            return self.formula.constant_term(value, &mut self.machine.work);
        };
        let argument = self.lowering.temporary(&self.formula.terms);
        let body = match &closure.code {
            Code::Builtin(builtin) if builtin.arity.contains(&1) => self.formula.terms.call(builtin.id, &[argument]),
            Code::Lambda(code)
                if let Some(lambda) = code.downcast_ref::<Lambda>()
                    && let [local] = lambda.arguments.as_slice() =>
            {
                let mut scope = self.scope(lambda.captures, closure.captured.iter().map(Some), depth - 1)?;
                scope.set(local.slot, argument);
                self.lower(&lambda.body, &scope)?
            }
            &Code::Definition(number)
                if let definition = &self.program.definitions[number]
                    && let (parameters, indices) = closure.captured.split_at(definition.parameters.iter().count())
                    && indices.len() + 1 == definition.indices + definition.arguments =>
            {
                let operands = indices.iter().chain(parameters).map(|value| self.value(value, depth - 1));
                let mut operands = operands.collect::<Answer<Vec<_>>>()?;
                operands.insert(indices.len(), argument);
                let call = self.formula.terms.node(Head::Apply(number), &operands);
                match definition.is_recursive {
                    true => call,
                    false => self.lowering.unfold(&self.formula.terms, call, &mut self.machine.work)?,
                }
            }
            _ => return self.value(value, 0),
        };
        self.formula.terms.close(argument, body, &mut self.machine.work)
    }

    /// Puts a constant for each part that is one. `is_needed` says whether every term evaluates this part.
    pub(super) fn resolve(&mut self, term: Term, is_needed: bool) -> Answer<Term> {
        let (head, operands) = (self.formula.terms.head(term), self.formula.terms.operands(term));
        if let Some(known) = self.resolved.get(&term).copied().or(self.formula.constant(term).map(|_| term)) {
            return Ok(known);
        }
        if head == Head::Opaque(UNMODELLED) {
            return Ok(term);
        }
        self.machine.work.charge(300)?;
        let mut parts = Vec::new();
        for &operand in operands.iter() {
            let is_lazy = matches!(head, Head::If | Head::And | Head::Or | Head::Implies) && !parts.is_empty();
            let is_passed_over =
                is_lazy && head == Head::If && self.formula.terms.head(parts[0]) == Head::Truth(parts.len() == 2);
            let is_needed = is_needed && !is_lazy && !matches!(head, Head::Lambda | Head::Opaque(_));
            parts.push(if is_passed_over { operand } else { self.resolve(operand, is_needed)? });
        }
        if let Head::Call(id) = head
            && id.entry().is_shorthand
            && parts.iter().any(|&part| self.formula.constant(part).is_none())
            && let Some(definition) = self.formula.of_entry(id.entry().definition, &parts, &mut self.machine.work)?
        {
            self.resolved.extend(parts.iter().map(|&part| (part, part)));
            let resolved = self.resolve(definition, false)?;
            self.resolved.insert(term, resolved);
            return Ok(resolved);
        }
        let mut resolved = if parts.is_empty() { term } else { self.formula.terms.node(head, &parts) };
        if let Some(value) = self.worked_out(resolved, is_needed)? {
            resolved = self.formula.constant_term(&value, &mut self.machine.work)?;
        } else if let Head::Apply(number) = head {
            match self.as_product(number, &parts)? {
                Some(product) => resolved = self.resolve(product, false)?,
                None if self.is_unfolding => {}
                None => resolved = self.recurrence(number, resolved)?,
            }
        } else if let Head::Opaque(number) = head {
            self.note_named_indices(None, Some(self.lowering.opaque(number)))?;
            self.note_opaque(resolved, self.lowering.opaque(number), &parts)?;
        }
        self.resolved.insert(term, self.formula.terms.shallow(resolved)?);
        Ok(resolved)
    }

    /// Notes how an expression that is not modelled depends on the index. `inputs` are the values that it uses.
    fn note_opaque(&mut self, term: Term, expr: &'p Expr, inputs: &[Term]) -> Answer<()> {
        let used = uses(expr, self.program);
        let (locals, parameters) = inputs.split_at(used.locals.iter().count());
        let varies = |input: Term| self.formula.constant(input).is_none();
        let counters = used.locals.iter().zip(locals).filter(|local| varies(*local.1)).map(|local| local.0).collect();
        let is_autonomous = !parameters.iter().any(|&parameter| varies(parameter))
            && is_autonomous(self.program, [expr], counters, &mut self.machine.work)?;
        let mut parts = Vec::new();
        if let Kind::Binder(binder) = &expr.kind
            && binder.reduction == Reduction::Sum
            && self.formula.terms.is_closed(term)
        {
            let mut scope = Scope::of(self.program, &self.formula.terms);
            used.locals.iter().zip(locals).for_each(|(slot, &value)| scope.set(slot, value));
            used.parameters.iter().zip(parameters).for_each(|(number, &value)| scope.parameters[number] = value);
            parts = self.sample_terms(binder, &binder.loops, scope)?;
        }
        self.formula.hide(term, Hidden { is_autonomous, parts });
        Ok(())
    }

    /// The term of a binder where the variables of these loops are at their lower ends, and at their upper ends. Empty
    /// if a loop runs over something that has no ends to be read.
    fn sample_terms(&mut self, binder: &'p Binder, loops: &'p [Loop], mut scope: Scope) -> Answer<Vec<Term>> {
        let mut samples = Vec::new();
        for is_upper in [false, true] {
            let mut conditions = Vec::new();
            for each in loops {
                let end = match &each.domain.kind {
                    Kind::Range(_, Some(high)) if is_upper => self.lower(high, &scope)?,
                    Kind::Range(low, _) => self.lower(low, &scope)?,
                    Kind::Set(Set::Integer) => self.formula.terms.integer(1),
                    Kind::List(all) if let Some(end) = if is_upper { all.last() } else { all.first() } => {
                        self.lower(end, &scope)?
                    }
                    _ => return Ok(Vec::new()),
                };
                scope.set(each.variable.slot, end);
                for condition in &each.conditions {
                    conditions.push(self.lower(condition, &scope)?);
                }
            }
            let term = self.term_where(binder, &conditions, &scope)?;
            samples.push(self.resolve(term, false)?);
        }
        Ok(samples)
    }

    /// The term of a sum or the factor of a product, which changes nothing unless the conditions hold.
    fn term_where(&mut self, binder: &'p Binder, conditions: &[Term], scope: &Scope) -> Answer<Term> {
        let (term, terms) = (self.lower(&binder.body, scope)?, &self.formula.terms);
        let neutral = terms.integer((binder.reduction == Reduction::Product).into());
        Ok(terms.node(Head::If, &[terms.node(Head::And, conditions), term, neutral]))
    }

    /// The value of a term whose operands are constants.
    fn worked_out(&mut self, term: Term, is_needed: bool) -> Answer<Option<Value>> {
        let Self { machine, formula, .. } = self;
        let operands = formula.terms.operands(term);
        let Some(values) = operands.iter().map(|&operand| formula.constant(operand)).collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let allowance = if is_needed { u64::MAX } else { machine.work.left() / 16 };
        let answer = machine.within(allowance, |machine| match formula.terms.head(term) {
            Head::Opaque(number) => machine.in_frame(|machine| {
                let expr = self.lowering.opaque(number);
                let (used, mut values) = (uses(expr, machine.program), values.into_iter());
                used.locals.iter().zip(&mut values).for_each(|(slot, value)| machine.set_slot(slot, value));
                machine.rebound(used.parameters.iter().zip(values), |machine| machine.eval(expr))
            }),
            _ => machine.value_of(formula, term, None),
        });
        match answer.as_ref().map_err(|failure| failure.kind()) {
            Ok(_) | Err(FailureKind::NeedsPrecision | FailureKind::NeedsTerms) => answer.map(Some),
            Err(FailureKind::TooLarge | FailureKind::NeedsStack) if is_needed => answer.map(Some),
            Err(_) => Ok(None),
        }
    }
}
