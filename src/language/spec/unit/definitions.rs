//! Gathers resolved rules into definitions.

use crate::source::Diagnostic;
use crate::spec::ir::{Definition, Pattern, Rule, Slots, Uses};
use crate::spec::names::Signature;
use crate::spec::uses::{analyse_definitions, annotate};
use std::sync::Arc;

/// `rules` has the rules of each signature.
pub(super) fn definitions(rules: Vec<Vec<Rule>>, signatures: &[Signature]) -> Arc<[Arc<Definition>]> {
    let (parameters, recursive): (Vec<Slots>, Vec<bool>) = analyse_definitions(&rules).into_iter().unzip();
    let define = |(number, (rules, signature)): (usize, (Vec<Rule>, &Signature))| {
        Arc::new(Definition {
            name: signature.name.clone(),
            indices: signature.indices,
            arguments: signature.arguments,
            lowest: (0..signature.operands.len()).map(|operand| lowest_stated(&rules, operand)).collect(),
            rules: rules.into_iter().map(|rule| finished_rule(rule, &|callee| parameters[callee])).collect(),
            parameters: parameters[number],
            is_recursive: recursive[number],
        })
    };
    rules.into_iter().zip(signatures).enumerate().map(define).collect()
}

pub(super) fn finished_rule(mut rule: Rule, parameters_of: &impl Fn(usize) -> Slots) -> Arc<Rule> {
    let changing = Uses { locals: Slots::ALL, parameters: Slots::ALL };
    rule.guard.iter_mut().chain([&mut rule.body]).for_each(|root| annotate(root, changing, parameters_of));
    Arc::new(rule)
}

fn lowest_stated(rules: &[Rule], operand: usize) -> Option<i64> {
    let patterns = rules.iter().map(|rule| &rule.patterns[operand]);
    patterns.filter_map(|pattern| if let Pattern::Integer(value) = pattern { Some(*value) } else { None }).min()
}

/// A rule below one that matches everything.
pub(super) fn unreachable_rule(rules: &[Rule], name: &str) -> Option<Diagnostic> {
    let matches_anything = |pattern: &Pattern| matches!(pattern, Pattern::Name { offset: 0, same_as: None, .. });
    let general = rules.iter().position(|rule| rule.guard.is_none() && rule.patterns.iter().all(matches_anything))?;
    let hidden = rules.get(general + 1)?;
    Some(if hidden.patterns.is_empty() {
        Diagnostic::error(hidden.span, format!("`{name}` is already defined"))
    } else {
        Diagnostic::warning(
            hidden.span,
            format!("this rule for `{name}` is never used: one above it matches everything"),
        )
        .hint("the first rule that matches wins, so put special cases first")
    })
}
