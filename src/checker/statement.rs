//! A claim as one closed proposition, which is defined and true only if the claim is so on its whole domain.

use super::rules::{is_rational_identity, require};
use super::{Context, Formula, Sort, Theory};
use algebra::{Answer, Failure};
use language::spec::Claim;
use language::spec::ir::{Definition, Kind, Program, Set};
use language::symbolic::{Head, Lowering, Scope, Term};
use rustc_hash::FxHashMap;

/// What a statement is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Goal,
    /// An identity of rational functions holds at each number at which both sides are defined.
    Lemma,
}

impl<'t> Theory<'t> {
    /// For the claim whose definitions this theory has.
    pub fn statement(&'t self, claim: &'t Claim) -> Answer<Formula<'t>> {
        let parts = self.lowered(claim, &mut self.lowering.borrow_mut())?;
        let (mut context, mut formal) = (Context::empty(self), Vec::new());
        for &(symbol, set, condition) in &parts.0 {
            formal.extend((set == Set::Formal).then_some(symbol));
            let is_free = !formal.iter().any(|&indeterminate| condition.mentions(indeterminate));
            refuse_unless(is_free, "a hypothesis mentions a `Formal` parameter")?;
            context.edit().symbols.push((symbol, Sort::of(set).unwrap_or(Sort::Complex)));
            context = if claim.parameters.iter().any(|p| claim.parameter(p).is_formal()) {
                context.assuming(condition)?
            } else {
                context
            };
        }
        let is_identity = formal.is_empty() || is_rational_identity(&context, parts.1, &formal)?;
        refuse_unless(is_identity, "it is not an identity of rational functions in its `Formal` parameters")?;
        quantified(parts, Purpose::Goal)
    }

    /// The statement of another claim that has been proved, in terms of this theory's definitions.
    pub fn lemma(&'t self, claim: &'t Claim) -> Answer<Formula<'t>> {
        let mut lowering = Lowering::new(&claim.program);
        let statement = quantified(self.lowered(claim, &mut lowering)?, Purpose::Lemma)?;
        let mut import = Import { theory: self, program: &claim.program, done: FxHashMap::default(), met: Vec::new() };
        let statement = import.formula(statement)?;
        // The same text may be read in another way in another file.
        let mut next = 0;
        while let Some(&number) = import.met.get(next) {
            let definition = &claim.program.definitions[number];
            let count = definition.indices + definition.arguments + definition.parameters.iter().count();
            let call = self.node(Head::Apply(number), (0..count).map(|place| self.symbol(&format!("?{place}"))));
            let theirs = self.at(self.with(|work| lowering.unfold(&self.terms, call.term, work))?);
            require(import.formula(theirs)? == Context::empty(self).unfolded(import.formula(call)?)?, UNRELATED)?;
            next += 1;
        }
        Ok(statement)
    }

    /// Each parameter with its set and the conditions that can be read once it has a value, and the proposition.
    fn lowered(&'t self, claim: &'t Claim, lowering: &mut Lowering<'t>) -> Answer<Parts<'t>> {
        let (scope, terms) = (Scope::of(&claim.program, &self.terms), &self.terms);
        let (mut hypotheses, mut parameters) = (claim.hypotheses.iter().peekable(), Vec::new());
        for number in claim.parameters.iter() {
            let (symbol, domain) = (self.at(scope.parameters[number]), &claim.parameter(number).domain);
            let (set, mut condition) = match &domain.kind {
                Kind::Set(Set::Series { .. }) => {
                    return Err(Failure::undecided("series are compared only to a finite order"));
                }
                Kind::Set(Set::Prime) => (Set::Integer, symbol.at_least(2)),
                Kind::Set(Set::Rational) => (Set::Real, self.truth(true)),
                Kind::Set(set) => (*set, self.truth(true)),
                kind => {
                    let membership = self.with(|work| lowering.membership(terms, symbol.term, domain, &scope, work))?;
                    let membership = membership
                        .ok_or_else(|| Failure::undecided("a domain is a computed list or a set of tuples"))?;
                    (if matches!(kind, Kind::Range(..)) { Set::Integer } else { Set::Complex }, self.at(membership))
                }
            };
            while let Some(next) = hypotheses.next_if(|next| next.parameters.iter().all(|own| own <= number)) {
                condition =
                    condition.and(self.at(self.with(|work| lowering.lower(terms, &next.condition, &scope, work))?));
            }
            parameters.push((symbol, set, condition));
        }
        let mut lower = |expr| self.with(|work| lowering.lower(terms, expr, &scope, work)).map(|term| self.at(term));
        let rest = hypotheses.map(|hypothesis| lower(&hypothesis.condition)).collect::<Answer<Vec<_>>>()?;
        Ok((parameters, self.node(Head::And, rest).implies(lower(&claim.proposition)?)))
    }
}

type Parts<'t> = (Vec<(Formula<'t>, Set, Formula<'t>)>, Formula<'t>);

const UNRELATED: &str = "a lemma uses a definition that this claim does not have";

fn refuse_unless(condition: bool, why: &'static str) -> Answer<()> {
    if condition { Ok(()) } else { Err(Failure::undecided(why)) }
}

fn quantified<'t>((parameters, mut statement): Parts<'t>, purpose: Purpose) -> Answer<Formula<'t>> {
    if purpose == Purpose::Lemma && parameters.iter().any(|parameter| parameter.1 == Set::Formal) {
        statement = statement.defined().implies(statement);
    }
    for (symbol, set, condition) in parameters.into_iter().rev() {
        let set = if purpose == Purpose::Lemma && set == Set::Formal { Set::Complex } else { set };
        statement = condition.implies(statement).for_all(symbol, set)?;
    }
    // A certificate could give a symbol that is left over a meaning of its own choice.
    require(!statement.theory.terms.has_symbols(statement.term), "a parameter has no domain")?;
    Ok(statement)
}

/// Renumbers the definitions of another file.
struct Import<'t> {
    theory: &'t Theory<'t>,
    program: &'t Program,
    done: FxHashMap<Term, Formula<'t>>,
    met: Vec<usize>,
}

impl<'t> Import<'t> {
    fn formula(&mut self, formula: Formula<'t>) -> Answer<Formula<'t>> {
        for part in formula.subterms()? {
            let mut parts: Vec<_> = part.parts().iter().map(|operand| self.done[&operand.term]).collect();
            let head = match part.head() {
                Head::Opaque(_) => return Err(Failure::misuse(UNRELATED)),
                Head::Apply(number) => {
                    Head::Apply(self.definition(number, &mut parts).ok_or_else(|| Failure::misuse(UNRELATED))?)
                }
                head => head,
            };
            let is_leaf = matches!(head, Head::Number | Head::Symbol);
            self.done.insert(part.term, if is_leaf { part } else { self.theory.node(head, parts) });
        }
        Ok(self.done[&formula.term])
    }

    /// Its number here. The values of its parameters are put in this file's order.
    fn definition(&mut self, number: usize, inputs: &mut Vec<Formula<'t>>) -> Option<usize> {
        let (theirs, program) = (&self.program.definitions[number], self.theory.program);
        let place = |definition: &Definition| {
            (definition.rules.first().map(|rule| rule.span), definition.indices, definition.arguments)
        };
        let own = program.definitions.iter().position(|own| place(own) == place(theirs))?;
        let values = inputs.split_off(theirs.indices + theirs.arguments);
        for parameter in program.definitions[own].parameters.iter().map(|parameter| &program.parameters[parameter]) {
            let is_same = |other: usize| {
                (self.program.parameters[other].span, &self.program.parameters[other].name)
                    == (parameter.span, &parameter.name)
            };
            inputs.push(values[theirs.parameters.iter().position(is_same)?]);
        }
        self.met.extend((!self.met.contains(&number)).then_some(number));
        Some(own)
    }
}
