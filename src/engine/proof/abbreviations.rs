//! The short names by which a proof shows formulas that the checker has written out.

use algebra::Answer;
use checker::{Formula, Theory};
use language::spec::ir::{Kind, Set};
use language::symbolic::{Head, Lowering, Scope, Term};

/// Each pair is a formula and an equal one that is shorter. They are put in one after another, the last first.
#[derive(Clone, Default)]
pub(super) struct Abbreviations(Vec<(Term, Term)>);

impl Abbreviations {
    /// The definitions that name one formula in the claim's real or complex parameters, such as a paper's `M` and `b`.
    pub(super) fn of_definitions<'t>(theory: &'t Theory<'t>) -> Answer<Self> {
        let (program, mut all) = (theory.program, Self::default());
        let scope = Scope::of(program, &theory.terms);
        // An integer's name is also that of the variable of an induction on it, which has other values.
        let is_fixed =
            |number: usize| matches!(program.parameters[number].domain.kind, Kind::Set(set) if set != Set::Integer);
        for definition in program.definitions.iter().filter(|own| own.indices + own.arguments == 0) {
            let has_parameters = !definition.parameters.is_empty() && definition.parameters.iter().all(is_fixed);
            let is_hidden = program.parameters.iter().any(|parameter| parameter.name == definition.name);
            if let Some(body) = definition.formula().filter(|_| has_parameters && !is_hidden) {
                let value = theory.with(|work| Lowering::new(program).lower(&theory.terms, body, &scope, work))?;
                all.add(theory.at(value), theory.symbol(&definition.name));
            }
        }
        Ok(all)
    }

    /// A constant factor merges with its neighbours, so it is what stands beside it that gets the name.
    pub(super) fn add<'t>(&mut self, value: Formula<'t>, name: Formula<'t>) {
        let (long, short) = match (value.head(), &value.parts()[..]) {
            (Head::Product, &[factor, rest]) if factor.rational().is_some_and(|own| !own.is_zero()) => {
                (rest, name / factor)
            }
            _ => (value, name),
        };
        if !long.parts().is_empty() {
            self.0.push((long.term, short.term));
        }
    }

    pub(super) fn shorten<'t>(&self, formula: Formula<'t>) -> Formula<'t> {
        let put = |formula: Formula<'t>, &(long, short): &(Term, Term)| {
            formula.replace(&[(formula.theory.at(long), formula.theory.at(short))]).unwrap_or(formula)
        };
        self.0.iter().rev().fold(formula, put)
    }
}
