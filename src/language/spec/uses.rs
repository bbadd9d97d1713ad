//! What each expression depends on, and so what can be kept from one turn of a loop to the next.

use super::ir::*;
use crate::builtins::Reduction;
use std::sync::Arc;

impl Uses {
    pub fn with(self, other: Self) -> Self {
        Self { locals: self.locals.with(other.locals), parameters: self.parameters.with(other.parameters) }
    }

    fn without(self, other: Self) -> Self {
        Self { locals: self.locals.without(other.locals), parameters: self.parameters.without(other.parameters) }
    }

    pub fn meets(self, other: Self) -> bool {
        self.locals.meets(other.locals) || self.parameters.meets(other.parameters)
    }

    pub fn of_locals(locals: Slots) -> Self {
        Self { locals, parameters: Slots::NONE }
    }

    pub fn of_parameters(parameters: Slots) -> Self {
        Self { locals: Slots::NONE, parameters }
    }
}

pub fn uses(expr: &Expr, program: &Program) -> Uses {
    uses_given(expr, &|definition| program.definitions[definition].parameters)
}

/// The locals that a node binds for its children.
fn bound_by(expr: &Expr) -> Slots {
    match &expr.kind {
        Kind::Binder(binder) => binder.loops.iter().map(|each| each.variable.slot).collect(),
        Kind::Lambda(lambda) => lambda.arguments.iter().map(|argument| argument.slot).collect(),
        _ => Slots::NONE,
    }
}

/// `parameters_of` gives the parameters of a definition.
fn uses_given(expr: &Expr, parameters_of: &impl Fn(usize) -> Slots) -> Uses {
    let mut found = match &expr.kind {
        Kind::Local(local) | Kind::Assigned(local, _) => Uses::of_locals(Slots::only(local.slot)),
        Kind::Parameter(parameter) => Uses::of_parameters(Slots::only(*parameter)),
        Kind::Apply(definition, _) | Kind::Partial(definition, _) => Uses::of_parameters(parameters_of(*definition)),
        Kind::With(bindings, body) => {
            let (mut in_body, mut in_values) = (uses_given(body, parameters_of), Uses::default());
            for (target, value) in bindings.iter().rev() {
                match target {
                    Target::Parameter(parameter) => {
                        in_body.parameters = in_body.parameters.without(Slots::only(*parameter))
                    }
                    Target::Local(local) => {
                        let bound = Uses::of_locals(Slots::only(local.slot));
                        (in_body, in_values) = (in_body.without(bound), in_values.without(bound));
                    }
                }
                in_values = in_values.with(uses_given(value, parameters_of));
            }
            return in_body.with(in_values);
        }
        _ => Uses::default(),
    };
    expr.each_child(&mut |child| found = found.with(uses_given(child, parameters_of)));
    found.without(Uses::of_locals(bound_by(expr)))
}

/// For each definition, the parameters that it needs and whether it can reach itself.
pub(super) fn analyse_definitions(rules: &[Vec<Rule>]) -> Vec<(Slots, bool)> {
    let expressions = |definition: usize| rules[definition].iter().flat_map(Rule::expressions);
    let mut callers = vec![Vec::new(); rules.len()];
    for caller in 0..rules.len() {
        expressions(caller).for_each(|root| {
            root.each_node(&mut |node| {
                if let Kind::Apply(callee, _) | Kind::Partial(callee, _) = node.kind {
                    callers[callee].push(caller);
                }
            });
        });
    }
    let mut parameters = vec![Slots::NONE; rules.len()];
    let mut stale: std::collections::BTreeSet<usize> = (0..rules.len()).collect();
    while let Some(definition) = stale.pop_first() {
        let each = expressions(definition).map(|root| uses_given(root, &|callee| parameters[callee]).parameters);
        let found = each.fold(Slots::NONE, Slots::with);
        if found != std::mem::replace(&mut parameters[definition], found) {
            stale.extend(&callers[definition]);
        }
    }
    parameters.into_iter().zip(on_cycles(&callers)).collect()
}

/// Peels off what nothing calls, again and again, and what calls nothing. What is left is on a cycle or between two.
fn on_cycles(callers: &[Vec<usize>]) -> Vec<bool> {
    let mut callees = vec![Vec::new(); callers.len()];
    callers.iter().enumerate().for_each(|(callee, all)| all.iter().for_each(|&caller| callees[caller].push(callee)));
    let mut left = vec![true; callers.len()];
    for (incoming, outgoing) in [(callers, &callees[..]), (&callees[..], callers)] {
        let mut degrees: Vec<usize> = incoming.iter().map(Vec::len).collect();
        let mut loose: Vec<usize> = (0..degrees.len()).filter(|&node| degrees[node] == 0).collect();
        while let Some(node) = loose.pop() {
            left[node] = false;
            for &next in &outgoing[node] {
                degrees[next] -= 1;
                loose.extend((degrees[next] == 0).then_some(next));
            }
        }
    }
    left
}

/// Whether a value costs more to work out than to look up.
fn is_costly(expr: &Expr) -> bool {
    let mut costly = false;
    expr.each_node(&mut |node| {
        costly |= match &node.kind {
            Kind::Apply(..) | Kind::Binder(_) | Kind::Call { .. } | Kind::List(_) | Kind::Range(..) => true,
            Kind::Builtin(_, arguments) => !arguments.is_empty(),
            Kind::Product(factors) => factors.iter().any(|factor| factor.0 == ProductOperator::Over),
            Kind::Power(parts) => parts[1].as_word().is_none(),
            _ => false,
        };
    });
    costly && !expr.sort.is_function() && !matches!(expr.kind, Kind::Range(..) | Kind::Tuples(_))
}

/// Fills in what functions capture, and marks what to keep while only `changing` changes.
pub(super) fn annotate(expr: &mut Expr, mut changing: Uses, parameters_of: &impl Fn(usize) -> Slots) {
    let own = uses_given(expr, parameters_of);
    if !own.meets(changing) && is_costly(expr) && !matches!(expr.kind, Kind::Block(_)) {
        expr.hoisted = Some(Box::new(own));
        changing = own;
    }
    let bound = bound_by(expr);
    match &mut expr.kind {
        Kind::Lambda(lambda) => {
            Arc::get_mut(lambda).into_iter().for_each(|lambda| lambda.captures = own);
            changing = Uses::of_locals(bound);
        }
        Kind::Binder(binder) => {
            binder.resumable = resumable(binder, parameters_of);
            for each in &mut binder.loops {
                annotate(&mut each.domain, changing, parameters_of);
                changing = Uses::of_locals(Slots::only(each.variable.slot));
                each.conditions.iter_mut().for_each(|condition| annotate(condition, changing, parameters_of));
            }
            return annotate(&mut binder.body, changing, parameters_of);
        }
        Kind::Block(_) => changing = Uses::of_locals(Slots::ALL),
        _ => {}
    }
    expr.each_child_mut(&mut |child| annotate(child, changing, parameters_of));
    expr.integer_nodes = integer_nodes(expr);
}

/// For a node whose children have been counted.
fn integer_nodes(expr: &Expr) -> u32 {
    let keeps_integers = match &expr.kind {
        Kind::Numeral(value, _) => value.as_word().is_some(),
        Kind::Local(_) | Kind::Parameter(_) | Kind::Negate(_) | Kind::Sum(_) | Kind::Power(_) => true,
        Kind::Product(factors) => factors.iter().all(|factor| factor.0 != ProductOperator::Over),
        Kind::Builtin(builtin, _) => builtin.on_words.is_some(),
        _ => false,
    };
    let mut nodes = keeps_integers.then_some(1);
    expr.each_child(&mut |child| {
        nodes = nodes.filter(|_| child.integer_nodes > 0).map(|nodes| nodes + child.integer_nodes)
    });
    nodes.unwrap_or(0)
}

/// What the terms of a sum or product depend on, if its upper bound depends on something else.
fn resumable(binder: &Binder, parameters_of: &impl Fn(usize) -> Slots) -> Option<Uses> {
    let ([only], Reduction::Sum | Reduction::Product) = (binder.loops.as_slice(), binder.reduction) else {
        return None;
    };
    let Kind::Range(_, Some(high)) = &only.domain.kind else { return None };
    let terms = only.conditions.iter().chain([&binder.body]).map(|part| uses_given(part, parameters_of));
    let terms = terms.fold(Uses::default(), Uses::with).without(Uses::of_locals(Slots::only(only.variable.slot)));
    let beyond = uses_given(high, parameters_of).without(terms);
    (!beyond.locals.is_empty() || !beyond.parameters.is_empty()).then_some(terms)
}
