//! The short names by which a proof shows formulas that the checker has written out.

use algebra::Answer;
use checker::{Context, Formula, Theory};
use language::spec::ir::{Kind, Set};
use language::symbolic::{Fraction, Head, Lowering, Scope, Term};

/// The letters that a proof may bring in. The others mean something else in some proof.
const LETTERS: &str = "ABCDPQRSYZ";
const HIGHEST_POWER: i64 = 16;

#[derive(Clone, Default)]
pub(super) struct Abbreviations {
    /// Each pair is a formula and an equal one that is shorter. They are put in one after another, the last first.
    pairs: Vec<(Term, Term)>,
    /// The value and the name of each of the source's own.
    definitions: Vec<(Term, Term)>,
    /// The sums, products and powers that the proof has named. Only what it works out is written by these.
    letters: Vec<(Term, Term)>,
}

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
                all.definitions.push((value, theory.symbol(&definition.name).term));
            }
        }
        Ok(all)
    }

    /// A constant factor merges with its neighbours, so it is what stands beside it that gets the name.
    pub(super) fn add<'t>(&mut self, value: Formula<'t>, name: Formula<'t>) {
        match (value.head(), &value.parts()[..]) {
            (Head::Product, &[factor, rest]) if factor.rational().is_some_and(|own| !own.is_zero()) => {
                self.pairs.extend([(rest.term, (name / factor).term), (rest.inverse().term, (factor / name).term)]);
            }
            (Head::Power, &[base, exponent]) if exponent.word() == Some(2) => {
                self.pairs.extend((1..=HIGHEST_POWER).map(|power| (base.pow(2 * power).term, name.pow(power).term)));
            }
            (_, []) => {}
            _ => self.pairs.push((value.term, name.term)),
        }
    }

    /// Follows a step that puts a value for a symbol.
    pub(super) fn replace<'t>(&mut self, symbol: Formula<'t>, value: Formula<'t>) -> Answer<()> {
        for (own, _) in &mut self.definitions {
            *own = symbol.theory.at(*own).replace(&[(symbol, value)])?.term;
        }
        Ok(())
    }

    pub(super) fn shorten<'t>(&self, formula: Formula<'t>) -> Formula<'t> {
        let put = |formula: Formula<'t>, &(long, short): &(Term, Term)| {
            formula.replace(&[(formula.theory.at(long), formula.theory.at(short))]).unwrap_or(formula)
        };
        self.pairs.iter().rev().fold(formula, put)
    }

    /// A letter for a formula, with the equation that says so if the letter is new.
    pub(super) fn letter<'t>(
        &mut self,
        context: &Context<'t>,
        long: Formula<'t>,
    ) -> (Formula<'t>, Option<Formula<'t>>) {
        let (theory, program) = (context.theory, context.theory.program);
        if let Some(known) = self.letters.iter().find(|own| own.0 == long.term) {
            return (theory.at(known.1), None);
        }
        let is_free = |letter: &String| {
            let symbol = theory.symbol(letter);
            context.symbols().all(|own| own != symbol)
                && self.letters.iter().all(|own| own.1 != symbol.term)
                && program.definitions.iter().all(|own| *own.name != **letter)
                && program.parameters.iter().all(|own| *own.name != **letter)
        };
        let Some(letter) = LETTERS.chars().map(String::from).find(is_free) else { return (long, None) };
        let letter = theory.symbol(&letter);
        self.letters.push((long.term, letter.term));
        (letter, Some(letter.equals(self.shorten(long))))
    }

    /// The normal form of a formula as briefly as it can be shown, and the equations for the letters that it brings in.
    pub(super) fn worked_out<'t>(
        &mut self,
        context: &Context<'t>,
        formula: Formula<'t>,
    ) -> Answer<(Formula<'t>, Vec<Formula<'t>>)> {
        let theory = context.theory;
        let (mut form, mut named) = (theory.factored(&context.normal(formula)?)?, theory.integer(1));
        for &(value, name) in &self.definitions {
            let value = theory.factored(&context.normal(theory.at(value))?)?;
            for exponent in [1, -1].into_iter().filter(|_| !value.is_zero()) {
                let rest: Fraction = theory.with(|work| form.div(&value.pow(exponent, work)?, work))?;
                if rest.size() + 1 < form.size() {
                    (form, named) = (rest, named * theory.at(name).pow(exponent));
                }
            }
        }
        let (mut pairs, mut equations) = (Vec::new(), Vec::new());
        for atom in form.atoms().into_iter().map(|atom| theory.at(atom)) {
            let is_tower = atom.head() == Head::Power
                && atom.parts()[0].rational().is_none()
                && !atom.parts()[1].parts().is_empty();
            if is_tower || matches!(atom.head(), Head::Fold(_)) {
                let (letter, equation) = self.letter(context, atom);
                pairs.push((atom, letter));
                equations.extend(equation);
            }
        }
        Ok((named * self.shorten(theory.fraction(&form)?.replace(&pairs)?), equations))
    }
}
