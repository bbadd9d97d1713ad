//! How a context is given new symbols and facts, and what it learns from each.

use super::assumptions::{Assumptions, Narrowing, QUESTION_COST};
use super::signs::Signs;
use super::sorts::Sort;
use super::{Context, Formula, Theory};
use algebra::{Answer, Failure};
use language::builtins::Id;
use language::spec::ir::Set;
use language::symbolic::{Head, Term};

/// The work of looking at one fact.
const FACT_COST: u64 = 20;

/// `atom^degree = value`, where the value has a lower degree in the atom.
#[derive(Clone, Copy)]
pub struct Rewrite<'t> {
    pub atom: Formula<'t>,
    pub degree: u32,
    pub value: Formula<'t>,
}

impl<'t> Context<'t> {
    pub(super) fn empty(theory: &'t Theory<'t>) -> Self {
        Self::new(theory, Assumptions::default())
    }

    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = Formula<'t>> {
        self.symbols.iter().map(|symbol| symbol.0)
    }

    pub fn facts(&self) -> &[Formula<'t>] {
        &self.facts
    }

    pub fn rewrites(&self) -> &[Rewrite<'t>] {
        &self.rewrites
    }

    pub fn is_generic(&self, symbol: Formula<'t>) -> bool {
        self.generic.contains(&symbol)
    }

    /// With a new symbol, and that symbol.
    pub fn declaring(&self, name: &str, sort: Sort) -> Answer<(Self, Formula<'t>)> {
        let (mut context, symbol) = (self.copy()?, self.theory.symbol(name));
        if self.symbols().any(|known| known == symbol) {
            return Err(Failure::misuse(format!("`{name}` is already in use")));
        }
        context.edit().symbols.push((symbol, sort));
        Ok((context, symbol))
    }

    /// With a new symbol whose name no certificate can use.
    pub fn with_unnamed(&self, sort: Sort) -> Answer<(Self, Formula<'t>)> {
        self.declaring(&format!("?{}", self.symbols.len()), sort)
    }

    /// The body of a sum or product, at any index of its range.
    pub fn within(&self, fold: Formula<'t>) -> Answer<(Self, Formula<'t>)> {
        let (parts, (context, offset)) = (fold.parts(), self.aside()?.with_unnamed(Sort::Integer)?);
        let index = parts[0] + offset;
        Ok((context.assuming(offset.at_least(0).and(index.at_most(parts[1])))?, parts[2].open(index)?))
    }

    /// Without what is known of sums, loops and conditionals. To look inside one takes a new context, in which the
    /// facts about it would have it looked into again.
    pub(super) fn aside(&self) -> Answer<Self> {
        let (mut context, terms) = (self.copy()?, &self.theory.terms);
        let opens_context = |part: Term| matches!(terms.head(part), Head::Lambda | Head::If);
        let is_plain =
            |atom: Term| terms.head(atom) == Head::Symbol || !terms.subterms(atom).into_iter().any(opens_context);
        self.theory.charge(QUESTION_COST * self.known.len() as u64)?;
        context.edit().known.retain(|known| known.0.atoms().into_iter().all(is_plain));
        Ok(context)
    }

    /// The points at which a proposition is defined and true.
    pub fn assuming(&self, fact: Formula<'t>) -> Answer<Self> {
        let mut context = self.copy()?;
        context.assume(fact)?;
        Ok(context)
    }

    fn assume(&mut self, fact: Formula<'t>) -> Answer<()> {
        self.theory.terms.shallow(fact.term)?;
        self.theory.charge(FACT_COST + self.facts.len() as u64)?;
        let parts = fact.parts();
        match fact.head() {
            Head::Truth(true) => {}
            Head::Truth(false) => self.edit().is_absurd = true,
            _ if self.facts.contains(&fact) || self.is_absurd => {}
            Head::And => parts.into_iter().try_for_each(|part| self.assume(part))?,
            Head::Given => {
                self.mark_defined(fact)?;
                self.assume(parts[0])?;
            }
            Head::Not if !parts[0] != fact => self.assume(!parts[0])?,
            Head::If if let Some(branch) = self.decide(parts[0])? => self.assume(parts[if branch { 1 } else { 2 }])?,
            Head::If if parts[2].head() == Head::Undefined => self.assume(parts[0].and(parts[1]))?,
            Head::Implies if self.decide(parts[0])? == Some(true) => self.assume(parts[1])?,
            Head::ForAll(_) => self.narrow(Narrowing::Fact(fact)),
            Head::Defined => {
                self.narrow(Narrowing::Fact(fact));
                self.mark_defined(parts[0])?;
            }
            head => {
                let learnt = match head {
                    Head::Compare(relation) => self.learn(parts[0] - parts[1], Signs::of_relation(relation))?,
                    _ if self.decide(fact)? == Some(false) => None,
                    Head::Member(Set::Real) => self.learn(parts[0], Signs::REAL)?,
                    _ => Some(Vec::new()),
                };
                self.narrow(Narrowing::Fact(fact));
                // The old answers are still true, but a fact that tells something new may allow better ones.
                if learnt.as_ref().is_none_or(|learnt| !learnt.is_empty()) || !matches!(head, Head::Compare(_)) {
                    let assumptions = self.edit();
                    assumptions.is_absurd |= learnt.is_none();
                    assumptions.known.extend(learnt.into_iter().flatten());
                }
                self.mark_defined(fact)?;
            }
        }
        Ok(())
    }

    fn mark_defined(&mut self, formula: Formula<'t>) -> Answer<()> {
        let theory = self.theory;
        let strict = theory.with(|work| theory.terms.strict_parts(formula.term, work))?;
        let mut new: Vec<_> = strict.into_iter().filter(|part| !self.defined.contains(part)).collect();
        new.sort();
        theory.charge(4 * self.defined.len() as u64)?;
        self.narrow(Narrowing::Defined(new.clone()));
        for part in new.into_iter().map(|part| theory.at(part)) {
            match part.head() {
                Head::Apply(_) | Head::Iterate(_) | Head::Fold(_) => self.narrow(Narrowing::DefinedCall(part)),
                Head::Call(Id::CHEBYSHEV_T | Id::CHEBYSHEV_U | Id::CHEBYSHEV_V | Id::CHEBYSHEV_W | Id::FIBONACCI)
                    if !self.is_integer(part.parts()[0])? =>
                {
                    self.assume(part.parts()[0].is_in(Set::Integer))?;
                }
                Head::If if let Some(branch) = self.decide(part.parts()[0])? => {
                    self.mark_defined(part.parts()[if branch { 1 } else { 2 }])?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Reads the facts afresh, after a change to the symbols or the rewrites. The plainest come first, since the
    /// others' normal forms may depend on them.
    pub(super) fn reread(&self, change: impl FnOnce(&mut Assumptions<'t>) -> Answer<()>) -> Answer<Self> {
        let mut changed = self.copy()?;
        change(changed.edit())?;
        let Assumptions { symbols, generic, rewrites, facts, is_absurd, .. } = std::mem::take(changed.edit());
        let kept = Assumptions { symbols, generic, rewrites, is_absurd, ..Assumptions::default() };
        let mut context = Self::new(self.theory, kept);
        let mut ranked = Vec::new();
        for &fact in &facts {
            let is_plain = |part: &Formula| match part.head() {
                Head::Power => part.parts()[1].word().is_some(),
                head => matches!(head, Head::Number | Head::Symbol | Head::Sum | Head::Product | Head::Compare(_)),
            };
            ranked.push((!fact.subterms()?.iter().all(is_plain), fact));
        }
        ranked.sort_by_key(|ranked| ranked.0);
        ranked.into_iter().try_for_each(|(_, fact)| context.assume(fact))?;
        Ok(context)
    }

    /// With a formula that does not mention a symbol put for it throughout.
    pub(super) fn without(&self, symbol: Formula<'t>, value: Formula<'t>) -> Answer<Self> {
        let put = |formula: Formula<'t>| formula.replace(&[(symbol, value)]);
        let membership = value.is_in(self.sort(symbol)?.set());
        self.reread(|context| {
            context.symbols.retain(|known| known.0 != symbol);
            context.generic.retain(|&known| known != symbol);
            context.facts = context.facts.iter().map(|&fact| put(fact)).collect::<Answer<_>>()?;
            context.facts.extend([value.defined(), membership]);
            context.rewrites.retain(|rewrite| !rewrite.atom.mentions(symbol) && !rewrite.value.mentions(symbol));
            Ok(())
        })
    }
}
