//! Inequalities: from a form whose sign is plain, from inequalities among the facts, by squaring, and by enclosures.

use super::equations::bracketed;
use super::search::{Effort, Prover, Steps, stuck};
use super::squares::sum_of_squares;
use algebra::{Answer, Rational};
use checker::{Formula, Goal, Rule, Signs, Sort};
use language::builtins::Id;
use language::spec::ir::Relation;
use language::symbolic::{Head, Polynomial};

const MOST_PIECES: usize = 400;
const NARROWEST: u32 = 24;

impl<'t> Prover<'t> {
    pub(super) fn by_estimates(&mut self, goal: &Goal<'t>, effort: Effort) -> Answer<Steps<'t>> {
        let (context, theory, parts) = (&goal.context, self.theory, goal.claim.parts());
        let (Head::Compare(relation), Some(estimates)) = (goal.claim.head(), effort.estimates.checked_sub(1)) else {
            return Err(stuck());
        };
        if relation == Relation::Equal {
            return self.by_squaring(goal, Effort { estimates, ..effort });
        }
        let turn = if matches!(relation, Relation::Less | Relation::AtMost) { -1 } else { 1 };
        let form = theory.factored(&context.normal((parts[0] - parts[1]) * turn)?)?;
        let (mut sign, mut open) = (Signs::of_order(form.scale().sign()), Vec::new());
        for (factor, exponent) in form.factors() {
            let signs = context.signs_of_factor(factor)?.to_the(exponent.into());
            match relation {
                Relation::Unequal => open.extend((exponent > 0 && signs.contains(Signs::ZERO)).then_some(factor)),
                _ if signs.within(Signs::AT_LEAST_ZERO) && exponent % 2 == 0 || signs == Signs::POSITIVE => {}
                _ if signs == Signs::NEGATIVE => sign = sign.times(signs),
                _ if signs == Signs::AT_LEAST_ZERO && matches!(relation, Relation::AtLeast | Relation::AtMost) => {}
                _ => open.push(factor),
            }
        }
        let (inner, is_strict) =
            (Effort { estimates, ..effort }, !matches!(relation, Relation::AtLeast | Relation::AtMost));
        if relation == Relation::Unequal || open.len() > 1 {
            // One factor at a time, whichever sign it has.
            for factor in &open {
                for direction in [1, -1] {
                    let (fact, mut steps) = ((theory.polynomial(factor)? * direction).above(0), Vec::new());
                    let within = Effort { inductions: effort.inductions.min(1), ..effort };
                    if let Some(informed) = self.attempt(60, |this| this.with_estimate(&mut steps, goal, fact, within))
                    {
                        return if self.is_evident(&informed) {
                            Ok([steps, vec![Rule::Evident]].concat())
                        } else {
                            self.by_estimates(&informed, effort).map(|rest| [steps, rest].concat())
                        };
                    }
                }
            }
        }
        if relation != Relation::Unequal && !open.is_empty() {
            let start = Polynomial::constant(if sign == Signs::NEGATIVE { -1i64 } else { 1 });
            let polynomial =
                theory.with(|work| open.iter().try_fold(start, |product, factor| product.mul(factor, work)))?;
            type Method<'t> = fn(&mut Prover<'t>, &Goal<'t>, &Polynomial, bool, Effort) -> Answer<Steps<'t>>;
            let methods: [Method<'t>; 4] =
                [Self::by_squares, Self::by_known_inequality, Self::by_conjugate, Self::by_ordering];
            for method in
                methods.into_iter().filter(|_| context.sort_of_atoms(&polynomial).is_ok_and(|sort| sort <= Sort::Real))
            {
                if let Some(steps) = self.attempt(90, |this| method(this, goal, &polynomial, is_strict, inner)) {
                    return Ok(steps);
                }
            }
        }
        self.by_enclosures(goal)
    }

    fn with_estimate(
        &mut self,
        steps: &mut Steps<'t>,
        goal: &Goal<'t>,
        fact: Formula<'t>,
        effort: Effort,
    ) -> Answer<Goal<'t>> {
        let rule = Rule::Have { fact };
        let [side, main] = <[Goal<'t>; 2]>::try_from(goal.apply(&rule, &[])?).map_err(|_| stuck())?;
        if !side.context.is_defined(fact)? || side.context.decide(fact)?.is_some() {
            return Err(stuck());
        }
        let proof = self.by_estimates(&side, effort)?;
        steps.extend([rule].into_iter().chain(proof));
        Ok(main)
    }

    /// By way of a formula whose own form shows its sign.
    pub(super) fn by_witness(&mut self, goal: &Goal<'t>, witness: Formula<'t>, is_strict: bool) -> Answer<Steps<'t>> {
        let rule = Rule::Have { fact: if is_strict { witness.above(0) } else { witness.at_least(0) } };
        goal.apply(&rule, &[])?.iter().try_for_each(|each| each.apply(&Rule::Evident, &[]).map(drop))?;
        Ok(vec![rule, Rule::Evident, Rule::Evident])
    }

    fn by_squares(
        &mut self,
        goal: &Goal<'t>,
        polynomial: &Polynomial,
        is_strict: bool,
        _: Effort,
    ) -> Answer<Steps<'t>> {
        let (theory, mut witness) = (self.theory, self.theory.integer(0));
        for (weight, root) in theory.with(|work| sum_of_squares(polynomial, work))?.ok_or_else(stuck)? {
            witness = witness + theory.number(weight) * theory.polynomial(&root)?.pow(2);
        }
        self.by_witness(goal, witness, is_strict)
    }

    /// Takes away a multiple of a known inequality that removes the highest power of an atom, and proves the rest.
    fn by_known_inequality(
        &mut self,
        goal: &Goal<'t>,
        polynomial: &Polynomial,
        is_strict: bool,
        effort: Effort,
    ) -> Answer<Steps<'t>> {
        let (context, theory) = (&goal.context, self.theory);
        for &fact in context.facts().iter().rev() {
            let Head::Compare(relation) = fact.head() else { continue };
            let (signs, parts) = (Signs::of_relation(relation), fact.parts());
            let known = match signs - Signs::ZERO {
                Signs::POSITIVE => parts[0] - parts[1],
                Signs::NEGATIVE => parts[1] - parts[0],
                _ => continue,
            };
            let form = context.normal(known)?;
            let (above, below) =
                theory.with(|work| -> Answer<_> { Ok((form.numerator(work)?, form.denominator(work)?)) })?;
            let is_plain = above.atoms().into_iter().all(|atom| theory.at(atom).head() == Head::Symbol);
            let mut shared: Vec<_> =
                above.atoms().into_iter().filter(|&atom| above.degree(atom) <= polynomial.degree(atom)).collect();
            shared.retain(|&atom| {
                above.terms().len() > 1
                    && (theory.at(atom).head() != Head::Symbol || is_plain && above.total_degree() > 1)
            });
            shared.sort_by_key(|&atom| !super::survey::is_recurrent(theory.at(atom)));
            for atom in shared.into_iter().take(2) {
                let top = |of: &Polynomial| -> Answer<_> {
                    let leading = theory.with(|work| of.coefficients(atom, work))?.pop().unwrap_or_default();
                    Ok(theory.polynomial(&leading)? * theory.at(atom).pow(i64::from(of.degree(atom))))
                };
                let weight = context.canonical(top(polynomial)? / top(&above)? * theory.polynomial(&below)?)?;
                if !context.is_defined(weight)? || !context.holds(weight.at_least(0))? {
                    continue;
                }
                let rest = context.canonical(theory.polynomial(polynomial)? - weight * known)?;
                let needs_strict = is_strict && (signs.contains(Signs::ZERO) || !context.holds(weight.above(0))?);
                let (lemma, mut steps) = (if needs_strict { rest.above(0) } else { rest.at_least(0) }, Vec::new());
                let found = self.attempt(80, |this| {
                    let informed = this.advance(&mut steps, goal, Rule::Have { fact: lemma }, effort)?;
                    this.by_witness(&informed, weight * bracketed(known) + bracketed(rest), is_strict)
                });
                if let Some(rest) = found {
                    return Ok([steps, rest].concat());
                }
            }
        }
        Err(stuck())
    }

    /// For a + b r with a square root r: the part that is to be the larger is not negative, and has the larger square.
    fn by_conjugate(
        &mut self,
        goal: &Goal<'t>,
        polynomial: &Polynomial,
        is_strict: bool,
        effort: Effort,
    ) -> Answer<Steps<'t>> {
        let (context, theory) = (&goal.context, self.theory);
        for root in polynomial
            .atoms()
            .into_iter()
            .map(|atom| theory.at(atom))
            .filter(|atom| atom.head() == Head::Call(Id::SQRT))
        {
            let Some((slope, rest)) = super::survey::linear_in(polynomial, root)? else { continue };
            let (larger, smaller) =
                if context.holds(slope.at_least(0))? { (slope * root, rest) } else { (rest, slope * root) };
            let gap = context.canonical(larger.pow(2) - smaller.pow(2))?;
            let facts = [larger.at_least(0), if is_strict { gap.above(0) } else { gap.at_least(0) }];
            let (mut steps, mut goal) = (Vec::new(), goal.clone());
            for fact in facts {
                goal = self.advance(&mut steps, &goal, Rule::Have { fact }, effort)?;
            }
            return goal.apply(&Rule::Evident, &[]).map(|_| [steps, vec![Rule::Evident]].concat());
        }
        Err(stuck())
    }

    /// Two sides that have a sum other than zero are equal if their squares are.
    fn by_squaring(&mut self, goal: &Goal<'t>, effort: Effort) -> Answer<Steps<'t>> {
        let (context, [left, right]) = (&goal.context, [0, 1].map(|place| goal.claim.parts()[place]));
        let has_root = context
            .normal(left - right)?
            .atoms()
            .into_iter()
            .any(|atom| self.theory.at(atom).head() == Head::Call(Id::SQRT));
        if !has_root || !context.normal(left.pow(2) - right.pow(2))?.is_zero() {
            return Err(stuck());
        }
        let (quotient, mut steps) = (bracketed(left.pow(2) - right.pow(2)) / (left + right), Vec::new());
        let apart = self.advance(&mut steps, goal, Rule::Have { fact: (left + right).differs(0) }, effort)?;
        let goals = apart.apply(&Rule::Have { fact: quotient.equals(0) }, &[])?;
        goals.iter().try_for_each(|each| each.apply(&Rule::Evident, &[]).map(drop))?;
        Ok([steps, vec![Rule::Have { fact: quotient.equals(0) }, Rule::Evident, Rule::Evident]].concat())
    }

    /// Halves the interval of the claim's one symbol until enclosures decide each piece.
    fn by_enclosures(&mut self, goal: &Goal<'t>) -> Answer<Steps<'t>> {
        let (context, theory) = (&goal.context, self.theory);
        let [symbol] = context.symbols().filter(|&symbol| goal.claim.mentions(symbol)).collect::<Vec<_>>()[..] else {
            return Err(stuck());
        };
        let range = context.range(&Polynomial::atom(symbol.term))?;
        let (low, high) = range.low.zip(range.high).ok_or_else(stuck)?;
        let (mut cuts, mut pending) = (vec![low.value], vec![(high.value, 0)]);
        while let Some((end, depth)) = pending.pop() {
            let start = &cuts[cuts.len() - 1];
            if goal.is_enclosed(symbol, start, &end)? {
                cuts.push(end);
                continue;
            }
            let middle =
                theory.with(|work| start.add(&end, work)?.mul(&Rational::fraction(1, 2), work)?.reduced(work))?;
            if depth == NARROWEST || cuts.len() > MOST_PIECES || !goal.is_enclosed(symbol, &middle, &middle)? {
                self.obstacles.at_number(&middle);
                return Err(stuck());
            }
            pending.extend([(end, depth + 1), (middle, depth + 1)]);
        }
        self.by(
            goal,
            Rule::Enclose { symbol, cuts: cuts.into_iter().map(|cut| theory.number(cut)).collect() },
            Effort::SIDE,
        )
    }
}
