//! What can be read from a definition that calls itself.

use super::bounds::Bounds;
use super::formula::{Formula, Hidden};
use super::reading::Reader;
use algebra::growth::Horizon;
use algebra::{Answer, FailureKind, Work};
use language::builtins::Reduction;
use language::spec::ir::*;
use language::spec::uses;
use language::symbolic::{Head, Scope, Term};

/// How many first values of a sequence are worked out, as the base of the induction that shows it to be total.
const BASE_CASES: i64 = 6;

impl<'a: 'p, 'p> Reader<'_, 'a, 'p> {
    /// The call, or its rules if they show that it comes to be 0.
    pub(super) fn recurrence(&mut self, number: usize, call: Term) -> Answer<Term> {
        self.note_named_indices(Some(number), None)?;
        let inputs = self.formula.terms.operands(call);
        let definition = &self.program.definitions[number];
        let counters: Slots = (0..inputs.len()).filter(|&slot| self.formula.constant(inputs[slot]).is_none()).collect();
        let bodies = definition.rules.iter().flat_map(|rule| rule.expressions());
        let is_autonomous = counters.iter().all(|slot| slot < definition.indices + definition.arguments)
            && is_autonomous(self.program, bodies, counters, &mut self.machine.work)?;
        if !self.formula.terms.is_closed(call) {
            self.formula.hide(call, Hidden { is_autonomous, parts: Vec::new() });
            return Ok(call);
        }
        let rules = self.unfolded(call)?;
        let mut far = Bounds::new(&self.formula, Horizon::FARTHEST, &mut self.machine.work);
        if far.of(rules)?.is_some_and(|values| values.is_zero) {
            return Ok(rules);
        }
        self.formula.hide(call, Hidden { is_autonomous, parts: vec![rules] });
        self.note_if_total(number, &inputs)?;
        Ok(call)
    }

    fn unfolded(&mut self, call: Term) -> Answer<Term> {
        let rules = self.lowering.unfold(&self.formula.terms, call, &mut self.machine.work)?;
        self.is_unfolding = true;
        let rules = self.resolve(rules, false);
        self.is_unfolding = false;
        rules
    }

    /// Shows by induction that a sequence always has a value.
    fn note_if_total(&mut self, number: usize, inputs: &[Term]) -> Answer<()> {
        let definition = &*self.program.definitions[number];
        let (&[Some(first @ -64..=64)], [_, parameters @ ..], true) =
            (definition.lowest.as_slice(), inputs, self.formula.is_discrete)
        else {
            return Ok(());
        };
        let is_known = self.formula.total_sequences.iter().any(|known| known.0 == number);
        if is_known || parameters.iter().any(|&parameter| self.formula.constant(parameter).is_none()) {
            return Ok(());
        }
        let call_at = |formula: &Formula, at| formula.terms.node(Head::Apply(number), &[&[at], parameters].concat());
        let rules = self.unfolded(call_at(&self.formula, self.formula.index))?;
        let (terms, start) = (&self.formula.terms, first.max(0) + BASE_CASES);
        let looks_back =
            |part| (1..=BASE_CASES).any(|back| part == call_at(&self.formula, terms.plus(self.formula.index, -back)));
        if !terms.subterms(rules).into_iter().all(|part| terms.head(part) != Head::Apply(number) || looks_back(part)) {
            return Ok(());
        }
        self.formula.total_sequences.push((number, first, parameters.to_vec()));
        let mut bounds = Bounds::new(&self.formula, start as f64, &mut self.machine.work);
        let mut is_total = bounds.of(rules)?.is_some() && !bounds.assumes_values;
        let values: Vec<_> = parameters.iter().filter_map(|&parameter| self.formula.constant(parameter)).collect();
        for at in first..start {
            is_total = is_total
                && match self.machine.within(100_000, |machine| machine.apply_with(number, &[at.into()], &values)) {
                    Err(failure) if matches!(failure.kind(), FailureKind::NeedsPrecision | FailureKind::NeedsTerms) => {
                        return Err(failure);
                    }
                    value => value.is_ok_and(|value| value.number().is_ok()),
                };
        }
        self.formula.total_sequences.pop_if(|_| !is_total);
        Ok(())
    }

    /// For a sequence with a first value, and a rule that multiplies the value before by something free of it.
    pub(super) fn as_product(&mut self, number: usize, inputs: &[Term]) -> Answer<Option<Term>> {
        let definition = &*self.program.definitions[number];
        let ([start, step], [at, parameters @ ..], 1) = (definition.rules.as_slice(), inputs, definition.indices)
        else {
            return Ok(None);
        };
        let (&[Pattern::Integer(low)], &[Pattern::Name { offset: offset @ 0..=1, .. }], None, None) =
            (start.patterns.as_slice(), step.patterns.as_slice(), &start.guard, &step.guard)
        else {
            return Ok(None);
        };
        if parameters.iter().any(|&parameter| self.formula.constant(parameter).is_none()) {
            return Ok(None);
        }
        let mut scope = Scope::of(self.program, &self.formula.terms);
        definition.parameters.iter().zip(parameters).for_each(|(number, &value)| scope.parameters[number] = value);
        let first = self.lower(&start.body, &scope)?;
        scope.set(0, self.formula.terms.plus(self.formula.index, -offset));
        let next = self.lower(&step.body, &scope)?;
        let Formula { terms, index, .. } = &self.formula;
        let previous = terms.node(Head::Apply(number), &[&[terms.plus(*index, -1)], parameters].concat());
        let mut factors = terms.operands(next).to_vec();
        let (Head::Product, Some(place)) = (terms.head(next), factors.iter().position(|&factor| factor == previous))
        else {
            return Ok(None);
        };
        factors.remove(place);
        let factor = terms.product(&factors);
        if terms.subterms(factor).into_iter().any(|part| matches!(terms.head(part), Head::Apply(_))) {
            return Ok(None);
        }
        let factor = terms.close(*index, factor, &mut self.machine.work)?;
        let product =
            terms.product(&[first, terms.node(Head::Fold(Reduction::Product), &[terms.integer(low + 1), *at, factor])]);
        let has_begun = terms.compare(*at, Relation::AtLeast, terms.integer(low));
        Ok(Some(terms.node(Head::If, &[has_begun, product, terms.node(Head::Undefined, &[])])))
    }

    /// What is not modelled may still name the index at which it changes its course.
    pub(super) fn note_named_indices(&mut self, definition: Option<usize>, expr: Option<&Expr>) -> Answer<()> {
        let rules_of = |number: usize| self.program.definitions[number].rules.iter();
        let own = definition.into_iter().flat_map(rules_of).flat_map(|rule| rule.expressions());
        let rules = self.program.reachable(own.chain(expr)).into_iter().chain(definition).flat_map(rules_of);
        let (mut nodes, mut last_named_index) = (0, self.formula.last_named_index);
        let mut roots = Vec::from_iter(expr);
        for rule in rules {
            let stated = rule.patterns.iter().map(|pattern| if let Pattern::Integer(n) = pattern { *n } else { 0 });
            last_named_index = stated.fold(last_named_index, i64::max);
            roots.extend(rule.expressions());
        }
        for root in roots {
            root.each_node(&mut |node| {
                nodes += 1;
                if let Kind::Compare(comparison) = &node.kind {
                    last_named_index =
                        comparison.sides.iter().filter_map(written_integer).fold(last_named_index, i64::max);
                }
            });
        }
        self.formula.last_named_index = last_named_index;
        self.machine.work.charge(20 * nodes)
    }
}

/// Whether the locals in `counters` do nothing but count steps: they stand only in the operands of definitions that use
/// them in the same way, in the ends of ranges, and in comparisons with written integers. Such an iteration applies one
/// rule for ever, so it has no change of course in store.
pub(super) fn is_autonomous<'p>(
    program: &'p Program,
    roots: impl IntoIterator<Item = &'p Expr>,
    counters: Slots,
    work: &mut Work,
) -> Answer<bool> {
    let (mut pending, mut seen): (Vec<_>, _) = (roots.into_iter().map(|root| (root, counters)).collect(), Vec::new());
    while let Some((expr, counters)) = pending.pop() {
        work.charge(100 + seen.len() as u64)?;
        let is_count = |expr: &Expr| {
            let mut is_plain = true;
            expr.each_node(&mut |node| {
                is_plain &= matches!(node.kind, Kind::Sum(_) | Kind::Product(_) | Kind::Negate(_))
                    || matches!(node.kind, Kind::Numeral(..) | Kind::Local(_) | Kind::Parameter(_));
            });
            is_plain && uses(expr, program).locals.meets(counters)
        };
        match &expr.kind {
            Kind::Local(local) | Kind::Assigned(local, _) if counters.contains(local.slot) => return Ok(false),
            Kind::Apply(number, operands) | Kind::Partial(number, operands) => {
                let passed: Slots = (0..operands.len()).filter(|&slot| is_count(&operands[slot])).collect();
                pending.extend(operands.iter().filter(|it| !is_count(it)).map(|operand| (operand, counters)));
                if !passed.is_empty() && !seen.contains(&(*number, passed)) {
                    seen.push((*number, passed));
                    let rules = program.definitions[*number].rules.iter();
                    pending.extend(rules.flat_map(|rule| rule.expressions()).map(|part| (part, passed)));
                }
            }
            Kind::Compare(chain)
                if chain.modulus.is_none()
                    && let [a, b] = &chain.sides[..]
                    && [(a, b), (b, a)]
                        .iter()
                        .any(|(count, end)| matches!(count.kind, Kind::Local(_)) && written_integer(end).is_some()) => {
            }
            Kind::Binder(binder) => {
                let mut counters = counters;
                for each in &binder.loops {
                    match &each.domain.kind {
                        Kind::Range(low, Some(high))
                            if is_count(high) && (is_count(low) || low.as_word().is_some()) =>
                        {
                            counters = counters.with(Slots::only(each.variable.slot));
                        }
                        _ => pending.push((&each.domain, counters)),
                    }
                    pending.extend(each.conditions.iter().map(|condition| (condition, counters)));
                }
                pending.push((&binder.body, counters));
            }
            _ => expr.each_child(&mut |child| pending.push((child, counters))),
        }
    }
    Ok(true)
}

/// A numeral, or a power such as `10^6`.
fn written_integer(expr: &Expr) -> Option<i64> {
    match &expr.kind {
        Kind::Power(parts) => Some(parts[0].as_word()?.saturating_pow(parts[1].as_word()?.try_into().ok()?)),
        _ => expr.as_word(),
    }
}
