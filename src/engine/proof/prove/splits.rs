//! Case distinctions that let a law apply to an atom to which none does yet.

use super::search::Prover;
use super::survey::{atoms, equations, is_chebyshev, subject};
use algebra::Answer;
use checker::{Context, Formula, Goal, Rule, Sort, is_integer};
use language::builtins::Id;
use language::symbolic::Head;
use num_traits::ToPrimitive;

type Step<'t> = Answer<Option<Rule<Formula<'t>>>>;

/// Conditions that would settle an atom, if their truth were known.
pub(super) fn open_conditions<'t>(context: &Context<'t>, atom: Formula<'t>) -> Answer<Vec<Formula<'t>>> {
    let mut conditions = match (atom.head(), &atom.parts()[..]) {
        (Head::If, &[condition, ..]) => vec![condition],
        (Head::Power, &[base, exponent]) if exponent.rational().is_none() => vec![base.equals(0)],
        (Head::Call(Id::BINOMIAL), &[_, k]) => vec![k.at_least(0)],
        (Head::Call(Id::RISING), &[x, n]) if context.is_integer(x)? => vec![x.at_least(1), (x + n).at_least(1)],
        (Head::Call(Id::SQRT), &[x]) if context.sort(x)? <= Sort::Real => vec![x.at_least(0)],
        (Head::Call(id), &[_, x]) if is_chebyshev(atom) && id != Id::CHEBYSHEV_T => vec![x.equals(1), x.equals(-1)],
        _ => Vec::new(),
    };
    let mut open = Vec::new();
    conditions.reverse();
    while let Some(condition) = conditions.pop() {
        match condition.head() {
            _ if context.decide(condition)?.is_some() => {}
            Head::And | Head::Or | Head::Not => conditions.extend(condition.parts().into_iter().rev()),
            _ => open.push(condition),
        }
    }
    Ok(open)
}

impl<'t> Prover<'t> {
    pub(super) fn case_split(&mut self, goal: &Goal<'t>) -> Step<'t> {
        let (context, Some(subject)) = (&goal.context, subject(goal.claim)) else { return Ok(None) };
        let (mut own, mut integers) = (atoms(context, subject)?, Vec::new());
        // A lemma may have brought in orders that the claim lacks.
        for (fact, _) in equations(context)? {
            own.splice(
                ..0,
                atoms(context, fact.parts()[0] - fact.parts()[1])?.into_iter().filter(|&atom| is_chebyshev(atom)),
            );
        }
        // The innermost come first.
        own.reverse();
        for atom in own {
            let parts = atom.parts();
            match atom.head() {
                Head::Call(Id::FLOOR | Id::FIBONACCI | Id::FACTORIAL) => integers.push(parts[0]),
                Head::Call(Id::GCD) if parts[1].word().is_some() => integers.push(parts[0] / parts[1]),
                Head::Call(Id::GCD) if parts[0].word().is_some() => integers.push(parts[1] / parts[0]),
                Head::Power if parts[1].rational().is_none() => integers.push(parts[1]),
                Head::Fold(_) => integers.extend(&parts[..2]),
                _ if is_chebyshev(atom) => integers.push(parts[0]),
                _ => {}
            }
            if let Some(rule) = integers.drain(..).find_map(|integer| self.towards_whole(goal, integer).transpose()) {
                return rule.map(Some);
            }
            for condition in open_conditions(context, atom)? {
                if let Some(rule) = self.by_divisibility(goal, condition)? {
                    return Ok(Some(rule));
                }
                if context.is_defined(condition)? {
                    return Ok(Some(Rule::Cases { condition }));
                }
            }
        }
        self.by_divisibility(goal, goal.claim)
    }

    /// Where a divisibility chooses among formulas, its cases are best settled before all else.
    pub(super) fn residues_for_rules(&mut self, goal: &Goal<'t>) -> Step<'t> {
        for choice in goal.claim.subterms()?.into_iter().filter(|part| part.head() == Head::If && part.is_closed()) {
            for test in open_conditions(&goal.context, choice)? {
                if let Some(rule @ Rule::Residues { integer, .. }) = self.by_divisibility(goal, test)?
                    && integer.head() == Head::Symbol
                {
                    return Ok(Some(rule));
                }
            }
        }
        Ok(None)
    }

    fn by_divisibility(&mut self, goal: &Goal<'t>, test: Formula<'t>) -> Step<'t> {
        match subject(test) {
            Some(quotient) if !matches!(test.head(), Head::Compare(_)) => self.towards_whole(goal, quotient),
            _ => Ok(None),
        }
    }

    /// A step after which a polynomial in integers has fewer fractions for coefficients.
    fn towards_whole(&mut self, goal: &Goal<'t>, formula: Formula<'t>) -> Step<'t> {
        let (context, theory) = (&goal.context, self.theory);
        let Some(polynomial) = context.polynomial(formula)? else { return Ok(None) };
        if context.sort_of_atoms(&polynomial)? != Sort::Integer {
            return Ok(None);
        }
        for (monomial, coefficient) in polynomial.terms().iter().filter(|term| !is_integer(&term.1)) {
            let denominator = coefficient.raw_parts().1.to_i64().unwrap_or(1);
            let Some(modulus) = (2..=61).find(|divisor| denominator % divisor == 0) else { continue };
            let factors: Vec<_> = monomial.powers().iter().map(|power| theory.at(power.0)).collect();
            // A power of a multiple of the modulus is one too, once its exponent is counted from its bound.
            for power in factors.iter().filter(|factor| factor.head() == Head::Power) {
                let [base, exponent] = power.parts()[..] else { continue };
                let low = context
                    .range(&language::symbolic::Polynomial::atom(exponent.term))?
                    .low
                    .and_then(|end| end.value.as_word());
                if let (Head::Symbol, Some(low), true) = (exponent.head(), low, context.is_integer(base / modulus)?) {
                    return match low {
                        0 => Ok(Some(Rule::Cases { condition: exponent.at_least(1) })),
                        _ => self.recount(goal, exponent, theory.integer(low), 1).map(Some),
                    };
                }
            }
            if let Some(&integer) = factors.first() {
                // What its own form says of a power is lost once it is written by a quotient.
                let bound = integer.at_least(1);
                if integer.head() == Head::Power && !context.facts().contains(&bound) && context.holds(bound)? {
                    return Ok(Some(Rule::Have { fact: bound }));
                }
                return Ok(Some(Rule::Residues { name: self.letter(goal, "mpqhlij"), integer, modulus }));
            }
        }
        Ok(None)
    }
}
