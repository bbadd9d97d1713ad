//! The names that an edit may write.

use language::spec::ir::*;
use language::spec::{Claim, uses};

/// A name that can be written where a number is.
#[derive(Clone)]
pub(in crate::insight) struct Variable {
    pub(in crate::insight) name: String,
    /// Whether it may be an integer, so that `(-1)^n` and `n!` make sense.
    pub(in crate::insight) counts: bool,
}

/// The names that an edit may write into a claim: its parameters, and those that it declares but leaves unused.
pub(in crate::insight) fn variables_of(claim: &Claim) -> Vec<Variable> {
    let named = uses(&claim.proposition, &claim.program).parameters;
    let is_own = |parameter: &Parameter| parameter.span.file == claim.span.file;
    let parameters = claim
        .program
        .parameters
        .iter()
        .enumerate()
        .filter(|(number, parameter)| named.contains(*number) || is_own(parameter));
    parameters.filter(|(_, parameter)| is_number(parameter)).map(|(_, parameter)| as_variable(parameter)).collect()
}

fn is_number(parameter: &Parameter) -> bool {
    let domain = &parameter.domain;
    !matches!(domain.kind, Kind::Tuples(_)) && domain.as_matrices().is_none() && !domain.has_arbitrary_objects()
}

fn as_variable(parameter: &Parameter) -> Variable {
    Variable {
        name: parameter.name.to_string(),
        counts: matches!(parameter.domain.base_set(), None | Some(Set::Integer | Set::Prime)),
    }
}

/// The parameters of a rule's definition, and its own operands.
pub(in crate::insight) fn variables_of_rule(rule: &Rule, definition: &Definition, program: &Program) -> Vec<Variable> {
    let parameters = definition.parameters.iter().map(|number| as_variable(&program.parameters[number]));
    let operands = rule.patterns.iter().enumerate().filter_map(|(operand, pattern)| {
        let Pattern::Name { name, .. } = pattern else { return None };
        Some(Variable { name: name.to_string(), counts: operand < definition.indices || definition.indices == 0 })
    });
    parameters.chain(operands).collect()
}
