//! The formulas that the entries of the built-ins give in spec text: definitions, derivatives and rates of growth.

use super::{Lowering, Scope, Term, Terms};
use crate::builtins::BUILTINS;
use crate::source::{Files, Snapshot};
use crate::spec::ir::{Kind, Lambda, Program};
use crate::spec::{Library, Unit};
use algebra::{Answer, Work};
use rustc_hash::FxHashMap;
use std::sync::{Arc, LazyLock, OnceLock};

/// The line of an entry's formula that takes so many arguments. Each is resolved when it is first needed.
pub fn builtin_formula(text: &'static str, arity: usize) -> Option<&'static Arc<Lambda>> {
    static RESOLVED: LazyLock<FxHashMap<&str, OnceLock<Arc<Lambda>>>> = LazyLock::new(|| {
        let texts = BUILTINS.iter().flat_map(|it| [it.definition, it.functional_equation, it.derivative, it.growth]);
        texts.flat_map(str::lines).map(|line| (line, OnceLock::new())).collect()
    });
    let mut lambdas = text.lines().map(|line| RESOLVED[line].get_or_init(|| resolved(line)));
    lambdas.find(|lambda| lambda.arguments.len() == arity)
}

fn resolved(line: &str) -> Arc<Lambda> {
    let mut library = Library::new(Files::stored(Snapshot::default()));
    let (module, span) = library.typed("built-in", line, &[]);
    let unit = Unit::of_expression(&library, module, span).ok();
    match unit.as_ref().and_then(|unit| unit.claims().next()).map(|claim| &claim.proposition.kind) {
        Some(Kind::Lambda(lambda)) => lambda.clone(),
        _ => panic!("the formula `{line}` of a built-in is no function"),
    }
}

impl Terms {
    /// An entry's formula at these arguments. `None` if it has no line for so many.
    pub fn builtin_formula(&self, text: &'static str, arguments: &[Term], work: &mut Work) -> Answer<Option<Term>> {
        let Some(lambda) = builtin_formula(text, arguments.len()) else { return Ok(None) };
        let program = Program::default();
        let mut scope = Scope::of(&program, self);
        lambda.arguments.iter().zip(arguments).for_each(|(local, &argument)| scope.set(local.slot, argument));
        Lowering::new(&program).lower(self, &lambda.body, &scope, work).map(Some)
    }
}
