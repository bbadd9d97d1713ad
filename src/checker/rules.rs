//! The rules of inference. Each turns a goal into goals that together imply it. `docs/proofs.md` says why.

use super::defined::is_proposition;
use super::{Context, Formula, Rewrite, Rule, Sort};
use algebra::{Answer, Failure};
use language::builtins::Reduction;
use language::spec::ir::{Relation, Set};
use language::symbolic::{Fraction, Head};

/// The most earlier instances, residues or terms at an end of a sum that one step may deal with.
const MOST_CASES: i64 = 64;

/// That a proposition is defined and true at every point of a context.
#[derive(Clone)]
pub struct Goal<'t> {
    pub context: Context<'t>,
    pub claim: Formula<'t>,
}

pub(super) fn require(condition: bool, otherwise: &'static str) -> Answer<()> {
    if condition { Ok(()) } else { Err(Failure::misuse(otherwise)) }
}

impl<'t> Goal<'t> {
    pub fn of(statement: Formula<'t>) -> Self {
        Self { context: Context::empty(statement.theory), claim: statement }
    }

    /// Another claim in the same context.
    pub fn aiming(&self, claim: Formula<'t>) -> Self {
        Self { context: self.context.clone(), claim }
    }

    fn knowing(&self, fact: Formula<'t>, claim: Formula<'t>) -> Answer<Self> {
        Ok(Self { context: self.context.assuming(fact)?, claim })
    }

    /// With a call or a sum written from now on as a formula that equals it.
    fn rewriting(&self, call: Formula<'t>, value: Formula<'t>) -> Answer<Self> {
        let rewrite = Rewrite { atom: self.context.tidied(call)?, degree: 1, value };
        let context = self.context.reread(|context| {
            context.facts.push(value.defined());
            context.rewrites.push(rewrite);
            Ok(())
        });
        Ok(Self { context: context?, claim: self.claim })
    }

    pub(super) fn require_defined(&self, formulas: &[Formula<'t>]) -> Answer<()> {
        formulas.iter().try_for_each(|&each| require(self.context.is_defined(each)?, "a formula may be undefined"))
    }

    fn declaring(&self, name: &str, sort: Sort) -> Answer<(Context<'t>, Formula<'t>)> {
        let is_name = (1..=256).contains(&name.len()) && !name.starts_with(['?', '#']) && sort != Sort::Other;
        require(is_name, "a symbol's name is not allowed").and_then(|()| self.context.declaring(name, sort))
    }

    /// What is left to show after a step. `lemmas` are statements that have been proved.
    pub fn apply(&self, rule: &Rule<Formula<'t>>, lemmas: &[Formula<'t>]) -> Answer<Vec<Self>> {
        let (context, claim, theory) = (&self.context, self.claim, self.context.theory);
        // A stray symbol could be captured by a later step.
        rule.map(&mut |formula| {
            let is_known = |part: Formula<'t>| part.head() != Head::Symbol || context.symbols().any(|own| own == part);
            require(formula.is_closed() && formula.subterms()?.into_iter().all(is_known), "a symbol is not in scope")
        })?;
        Ok(match *rule {
            Rule::Evident => {
                let is_evident = context.is_absurd || context.is_defined(claim)? && context.holds(claim)?;
                require(is_evident, "a goal is not evident").map(|()| Vec::new())?
            }
            Rule::Split => self.split()?,
            Rule::Introduce { ref name } => {
                let Head::ForAll(set) = claim.head() else { return Err(Failure::misuse("there is no variable")) };
                let sort = if set == Set::Formal { Some(Sort::Real) } else { Sort::of(set) };
                let (mut context, symbol) = self.declaring(name, sort.unwrap_or(Sort::Other))?;
                if set == Set::Formal {
                    context.edit().generic.push(symbol);
                    context = context.assuming(symbol.above(1))?;
                }
                vec![Self { context, claim: claim.parts()[0].open(symbol)? }]
            }
            Rule::Have { fact } => vec![self.aiming(fact), self.knowing(fact, claim)?],
            Rule::Cases { condition } => {
                require(is_proposition(condition), "a condition is no proposition")?;
                vec![
                    self.aiming(condition.defined()),
                    self.knowing(condition, claim)?,
                    self.knowing(!condition, claim)?,
                ]
            }
            Rule::Lemma { number } => {
                vec![
                    self.knowing(*lemmas.get(number).ok_or_else(|| Failure::misuse("there is no such lemma"))?, claim)?,
                ]
            }
            Rule::Instance { fact, ref values } => {
                require(context.facts.contains(&fact), "a fact is not known")?;
                let (premises, conclusion) = instance(fact, values)?;
                vec![self.aiming(premises), self.knowing(conclusion, claim)?]
            }
            Rule::Induction { ref name, depth } => self.induction(name, depth)?,
            Rule::Residues { ref name, integer, modulus } => {
                require((1..=MOST_CASES).contains(&modulus), "a modulus is out of range")?;
                let (inside, quotient) = self.declaring(name, Sort::Integer)?;
                let case =
                    |rest| Ok(Self { context: inside.assuming(integer.equals(quotient * modulus + rest))?, claim });
                [Ok(self.aiming(integer.is_in(Set::Integer)))]
                    .into_iter()
                    .chain((0..modulus).map(case))
                    .collect::<Answer<_>>()?
            }
            Rule::Substitute { symbol, value } => {
                require(symbol.head() == Head::Symbol && !value.mentions(symbol), "a symbol cannot be replaced")?;
                let rest = Self { context: context.without(symbol, value)?, claim: claim.replace(&[(symbol, value)])? };
                vec![self.aiming(symbol.equals(value)), rest]
            }
            Rule::Reparametrise { ref name, sort, symbol, witness, value, condition } => {
                let is_free = !value.mentions(symbol) && !condition.mentions(symbol);
                require(symbol.head() == Head::Symbol && is_free, "a symbol cannot be replaced")?;
                let exists =
                    witness.is_in(sort.set()).and(condition.open(witness)?).and(symbol.equals(value.open(witness)?));
                let (mut inside, new) = self.declaring(name, sort)?;
                let value = value.open(new)?;
                let is_own = value.subterms()?.into_iter().all(|part| match part.head() {
                    Head::Power => part.parts()[1].word().is_some(),
                    head => part == new || matches!(head, Head::Number | Head::Sum | Head::Product),
                });
                inside.edit().generic.extend((is_own && context.is_generic(symbol)).then_some(new));
                inside.edit().facts.insert(0, condition.open(new)?);
                let rest = Self { context: inside.without(symbol, value)?, claim: claim.replace(&[(symbol, value)])? };
                vec![self.aiming(exists), rest]
            }
            Rule::Generic { ref symbols } => {
                require(is_rational_identity(context, claim, symbols)?, "the sides are not rational functions")?;
                let is_free = |formula: &Formula<'t>| !symbols.iter().any(|&symbol| formula.mentions(symbol));
                let general = context.reread(|context| {
                    context.facts.retain(is_free);
                    context.rewrites.clear();
                    context.symbols.iter_mut().filter(|own| !is_free(&own.0)).for_each(|own| own.1 = Sort::Real);
                    context.generic.extend(symbols);
                    context.facts.extend(symbols.iter().map(|symbol| symbol.above(1)));
                    Ok(())
                })?;
                vec![self.aiming(claim.defined()), Self { context: general, claim }]
            }
            Rule::Unfold { call } => {
                self.require_defined(&[call])?;
                vec![self.rewriting(call, context.unfolded(call)?)?]
            }
            Rule::Cut { sum, after } => {
                let (head @ Head::Fold(Reduction::Sum), &[low, high, body]) = (sum.head(), &sum.parts()[..]) else {
                    return Err(Failure::misuse("only a sum can be cut"));
                };
                self.require_defined(&[sum])?;
                let is_inside = after.is_in(Set::Integer).and(after.at_least(low - 1)).and(after.at_most(high));
                let halves = theory.node(head, [low, after, body]) + theory.node(head, [after + 1, high, body]);
                vec![self.aiming(is_inside), self.knowing(is_inside, claim)?.rewriting(sum, halves)?]
            }
            Rule::Eliminate { fact, atom } => {
                require(
                    fact.head() == Head::Compare(Relation::Equal) && context.facts.contains(&fact),
                    "an equation is not known",
                )?;
                let equation = context.vanishing_part(&context.normal(fact.parts()[0] - fact.parts()[1])?)?;
                let coefficients = theory.with(|work| equation.coefficients(atom.term, work))?;
                let degree = coefficients.len() as u32 - 1;
                require(degree > 0, "an equation does not have that atom")?;
                let leading = &coefficients[degree as usize];
                let value = theory.with(|work| {
                    let top = Fraction::atom(atom.term).pow(degree.into(), work)?;
                    top.sub(&Fraction::of(&equation, work)?.div(&Fraction::of(leading, work)?, work)?, work)
                })?;
                let (value, is_solvable) = (theory.fraction(&value)?, theory.polynomial(leading)?.differs(0));
                let atoms = theory.node(Head::And, equation.atoms().into_iter().map(|own| theory.at(own).defined()));
                let before = context.assuming(atoms)?;
                let rewritten = before.reread(|context| {
                    context.facts.push(is_solvable);
                    context.rewrites.push(Rewrite { atom, degree, value });
                    Ok(())
                });
                vec![Self { context: before, claim: is_solvable }, Self { context: rewritten?, claim }]
            }
            Rule::Telescope { ref name, low, high, ref weights, ref sums, potential } => {
                self.telescope(name, [low, high], weights, sums, potential)?
            }
            Rule::Periodic { ref orbits } => self.periodic(orbits)?,
            Rule::Enclose { symbol, ref cuts } => self.enclose(symbol, cuts)?,
        })
    }

    fn split(&self) -> Answer<Vec<Self>> {
        let (theory, parts) = (self.context.theory, self.claim.parts());
        let supposing = |premise: Formula<'t>, conclusion| {
            require(is_proposition(premise), "a condition is no proposition")?;
            Ok(vec![self.aiming(premise.defined()), self.knowing(premise, conclusion)?])
        };
        let equivalent = match (self.claim.head(), &parts[..]) {
            (Head::And, &[first, ref rest @ ..]) => {
                return Ok(vec![
                    self.aiming(first),
                    self.knowing(first, theory.node(Head::And, rest.iter().copied()))?,
                ]);
            }
            (Head::Implies, &[premise, conclusion]) => return supposing(premise, conclusion),
            (Head::Or, &[first, ref rest @ ..]) => {
                return supposing(!first, theory.node(Head::Or, rest.iter().copied()));
            }
            (Head::Iff, &[left, right]) => Some(left.implies(right).and(right.implies(left))),
            (Head::If, &[condition, yes, no]) => Some(condition.implies(yes).and((!condition).implies(no))),
            (Head::Given, &[value, ref others @ ..]) => {
                Some(theory.node(Head::And, others.iter().map(|other| other.defined())).and(value))
            }
            (Head::Not, &[inner]) if inner.head() == Head::Given => {
                Some(theory.node(Head::Given, [!inner.parts()[0]].into_iter().chain(inner.parts().drain(1..))))
            }
            (Head::Not, &[inner]) => Some(!inner).filter(|&inward| inward != self.claim),
            (Head::Defined, &[formula]) => self.context.definedness(formula)?,
            (Head::Fold(Reduction::All), &[low, high, body]) => {
                let index = theory.symbol("?");
                let each = index.at_least(low).and(index.at_most(high)).implies(body.open(index)?);
                Some(low.is_in(Set::Integer).and(high.is_in(Set::Integer)).and(each.for_all(index, Set::Integer)?))
            }
            _ => None,
        };
        Ok(vec![self.aiming(equivalent.ok_or_else(|| Failure::misuse("a goal cannot be taken apart"))?)])
    }

    /// For the claim that each integer from some first one has a property.
    fn induction(&self, name: &str, depth: i64) -> Answer<Vec<Self>> {
        require(
            self.claim.head() == Head::ForAll(Set::Integer) && (1..=MOST_CASES).contains(&depth),
            "this is no induction",
        )?;
        let (inside, n) = self.declaring(name, Sort::Integer)?;
        let body = self.claim.parts()[0].open(n)?;
        let (Head::Implies, &[bound, property]) = (body.head(), &body.parts()[..]) else {
            return Err(Failure::misuse("an induction has no start"));
        };
        let start = bound.parts().get(1).copied().filter(|&start| bound == n.at_least(start) && !start.mentions(n));
        let start = start.ok_or_else(|| Failure::misuse("an induction has no start"))?;
        let (at, earlier) = (|index| property.replace(&[(n, index)]), self.context.theory.symbol("?"));
        let mut goals = vec![self.aiming(start.is_in(Set::Integer))];
        let all_earlier = earlier.at_least(start).and(earlier.at_most(n)).implies(at(earlier)?);
        let mut step = inside.assuming(bound.and(all_earlier.for_all(earlier, Set::Integer)?))?;
        for offset in 0..depth {
            goals.push(self.aiming(at(start + offset)?));
            step = step.assuming(at(n + offset)?)?;
        }
        goals.push(Self { context: step, claim: at(n + depth)? });
        Ok(goals)
    }

    fn telescope(
        &self,
        name: &str,
        [low, high]: [Formula<'t>; 2],
        weights: &[Formula<'t>],
        sums: &[Formula<'t>],
        potential: Formula<'t>,
    ) -> Answer<Vec<Self>> {
        let (context, theory) = (&self.context, self.context.theory);
        let are_sums = weights.len() == sums.len() && sums.iter().all(|sum| sum.head() == Head::Fold(Reduction::Sum));
        require(are_sums && !sums.is_empty(), "only sums can telescope")?;
        self.require_defined(&[&[low, high], sums].concat())?;
        let (inside, k) = self.declaring(name, Sort::Integer)?;
        let (mut whole, mut each, mut ends) = (theory.integer(0), theory.integer(0), theory.integer(0));
        let (mut inner_facts, mut outer_facts) = (k.at_least(low).and(k.at_most(high)), theory.truth(true));
        for (&weight, &sum) in weights.iter().zip(sums) {
            let parts = sum.parts();
            let margin = |gap| Ok(context.normal(gap)?.as_word().filter(|gap| (0..=MOST_CASES).contains(gap)));
            let margins: Answer<_> = margin(low - parts[0]).and_then(|before| Ok(before.zip(margin(parts[1] - high)?)));
            let (before, after) =
                margins?.ok_or_else(|| Failure::misuse("a sum's range is too far from the common one"))?;
            for index in (1..=before).map(|step| low - step).chain((1..=after).map(|step| high + step)) {
                ends = theory.at(theory.terms.shallow((ends + weight * parts[2].open(index)?).term)?);
                outer_facts = outer_facts.and(parts[2].open(index)?.defined());
            }
            (whole, each) = (whole + weight * sum, each + weight * parts[2].open(k)?);
            inner_facts = inner_facts.and(parts[2].open(k)?.defined());
        }
        let step = each.equals(potential.open(k + 1)? - potential.open(k)?);
        let result = whole.equals(potential.open(high + 1)? - potential.open(low)? + ends);
        Ok(vec![
            self.aiming(high.at_least(low - 1)),
            Self { context: inside.assuming(inner_facts)?, claim: step },
            self.knowing(outer_facts, result.defined())?,
            self.knowing(result, self.claim)?,
        ])
    }
}

/// Whether a claim consists of equations between rational functions of these distinct symbols.
pub fn is_rational_identity<'t>(context: &Context<'t>, claim: Formula<'t>, symbols: &[Formula<'t>]) -> Answer<bool> {
    let is_new =
        |(place, symbol): (usize, &Formula<'t>)| symbol.head() == Head::Symbol && !symbols[..place].contains(symbol);
    context.theory.charge((symbols.len() as u64).pow(2))?;
    let mut all = !symbols.is_empty() && symbols.iter().enumerate().all(is_new);
    for equation in if claim.head() == Head::And { claim.parts().to_vec() } else { vec![claim] } {
        all &= equation.head() == Head::Compare(Relation::Equal);
        all = equation
            .parts()
            .into_iter()
            .try_fold(all, |all, side| -> Answer<_> { Ok(all && context.is_rational_in(side, symbols)?) })?;
    }
    Ok(all)
}

/// What a fact about all values asks of some, and what it then gives.
pub fn instance<'t>(fact: Formula<'t>, values: &[Formula<'t>]) -> Answer<(Formula<'t>, Formula<'t>)> {
    let (mut premises, mut rest, mut values) = (fact.theory.truth(true), fact, values.iter());
    loop {
        match rest.head() {
            Head::Implies => (premises, rest) = (premises.and(rest.parts()[0]), rest.parts()[1]),
            Head::ForAll(set) if let Some(&value) = values.next() => {
                require(Sort::of(set).is_some(), "a variable has no values")?;
                (premises, rest) = (premises.and(value.is_in(set)), rest.parts()[0].open(value)?);
            }
            _ => return Ok((premises, rest)),
        }
    }
}
