//! Using the known equations, by pseudo-division. The quotients are the cofactors that Lean is given.

use super::bounds::common_denominator;
use super::quotients::whole;
use super::scope::{Atom, Writer, stuck};
use super::signs::{Has, Sign};
use super::syntax::{Operator, Shape};
use algebra::{Answer, FailureKind, Rational};
use engine::proof::combination;
use language::symbolic::{Fraction, Monomial, Polynomial, Term};

/// The work of looking at one fact.
const FACT_COST: u64 = 300;

/// An equation that is solved for the highest power of an atom, whose coefficient is `leading`. If that may be zero,
/// the equation serves only where the coefficient divides.
struct Solved {
    equation: Has,
    atom: Term,
    leading: Has,
}

/// That `multiplier * polynomial - rest` is zero, for the polynomial that is being reduced.
struct Reduction {
    multiplier: Has,
    rest: Polynomial,
    difference: Has,
}

impl Writer {
    /// Those of some facts that are linked to a polynomial through shared atoms, the latest first.
    pub(super) fn linked(&mut self, polynomial: &Polynomial, is_wanted: impl Fn(&Has) -> bool) -> Answer<Vec<Has>> {
        let (mut atoms, mut found) = (polynomial.atoms(), Vec::new());
        self.work.charge(FACT_COST * self.scope.facts.len() as u64)?;
        let wanted = self.scope.facts.iter().rev().filter(|fact| is_wanted(fact));
        let mut rest: Vec<_> = wanted.map(|fact| (fact, fact.polynomial.atoms())).collect();
        while let Some(place) = rest
            .iter()
            .position(|(_, own)| polynomial.is_zero() || own.is_empty() || own.iter().any(|atom| atoms.contains(atom)))
        {
            let (fact, own) = rest.remove(place);
            atoms.extend(own.into_iter().filter(|atom| !atoms.contains(atom)).collect::<Vec<_>>());
            found.push(fact.clone());
        }
        Ok(found)
    }

    pub(super) fn vanishing(&mut self, polynomial: &Polynomial) -> Answer<Has> {
        if polynomial.is_zero() { self.number(&Rational::ZERO) } else { self.by_equations(polynomial, Sign::Zero) }
    }

    /// Shows a sign from that of the remainder. For `Nonzero`, the result may be about a multiple of the polynomial.
    pub(super) fn by_equations(&mut self, polynomial: &Polynomial, sign: Sign) -> Answer<Has> {
        let equations = self.linked(polynomial, |fact| fact.sign == Sign::Zero)?;
        let attempt = |this: &mut Self, prefers_late: bool| {
            let chain = this.triangular(equations.clone(), prefers_late)?;
            let Reduction { multiplier, rest, difference } = this.remainder(polynomial, &chain)?;
            let multiple = match sign {
                Sign::Zero if rest.is_zero() => difference,
                Sign::Zero => return Err(stuck()),
                _ if rest == *polynomial => return Err(stuck()),
                _ => this.sign_of(&rest, sign).and_then(|rest| this.add(&difference, &rest))?,
            };
            if sign == Sign::Nonzero { Ok(multiple) } else { this.over(&multiple, &multiplier) }
        };
        if equations.is_empty() || std::mem::replace(&mut self.scope.is_reducing, true) {
            return Err(stuck());
        }
        let found = attempt(self, true)
            .or_else(|failure| if self.scope.is_thorough { attempt(self, false) } else { Err(failure) });
        self.scope.is_reducing = false;
        match found {
            Err(failure) if failure.kind() == FailureKind::TooLarge && sign == Sign::Zero => {
                self.by_combination(polynomial, &equations)
            }
            found => found,
        }
    }

    /// Where a remainder grows too long, the polynomial may be a combination of the equations whose weights are
    /// polynomials with no sum or product in them.
    fn by_combination(&mut self, polynomial: &Polynomial, equations: &[Has]) -> Answer<Has> {
        let is_fold =
            |own: &&Atom| matches!(&own.formula.shape, Shape::Call(name) if matches!(&**name, "sum" | "prod"));
        let folds: Vec<_> = self.scope.atoms.iter().filter(is_fold).map(|own| own.symbol).collect();
        let columns = equations.iter().map(|own| &own.polynomial).chain([polynomial]);
        let columns = columns.map(|own| Fraction::of(own, &mut self.work)).collect::<Answer<Vec<_>>>()?;
        let weights =
            combination(&self.terms, &columns, |atom| folds.contains(&atom), &mut self.work)?.ok_or_else(stuck)?;
        let scale = common_denominator(weights.iter().map(Fraction::scale));
        let mut sum = self.number(&Rational::ZERO)?;
        for (weight, equation) in weights.iter().zip(equations) {
            let weight = weight.times(&scale, &mut self.work)?;
            let above = weight.numerator(&mut self.work)?;
            let weight =
                above.exact_quotient(&weight.denominator(&mut self.work)?, &mut self.work)?.ok_or_else(stuck)?;
            let term = self.any(&weight).and_then(|weight| self.mul(&weight, equation))?;
            sum = self.add(&sum, &term)?;
        }
        let scale = self.number(&scale)?;
        Some(self.over(&sum, &scale)?).filter(|has| has.polynomial == *polynomial).ok_or_else(stuck)
    }

    /// Solves one equation after another, each for an atom that is then taken out of the rest.
    fn triangular(&mut self, mut equations: Vec<Has>, prefers_late: bool) -> Answer<Vec<Solved>> {
        let mut chain = Vec::new();
        loop {
            let mut choices = Vec::new();
            for (place, Has { polynomial, .. }) in equations.iter().enumerate() {
                for atom in
                    polynomial.atoms().into_iter().filter(|&atom| chain.iter().all(|own: &Solved| own.atom != atom))
                {
                    let leading = polynomial.coefficients(atom, &mut self.work)?.pop().unwrap_or_default();
                    // An equation most likely defines a sum or a sequence, and least likely a parameter.
                    let kind = match &self.atom(atom).formula.shape {
                        Shape::Call(name) => u8::from(&**name == "basis"),
                        Shape::Binary(Operator::Power) => 2,
                        _ => 3,
                    };
                    let age = if prefers_late { usize::MAX - self.place(atom) } else { self.place(atom) };
                    let degree = polynomial.degree(atom);
                    choices.push((
                        (kind.min(3 * u8::from(prefers_late)), degree, leading.total_degree().min(1), age),
                        place,
                        atom,
                        leading,
                    ));
                }
            }
            choices.sort_by_key(|choice| choice.0);
            let solved = choices.iter().find_map(|(_, place, atom, leading)| {
                Some((*place, self.solved(&equations[*place], *atom, leading).ok()?))
            });
            let (place, solved) = match (solved, choices.first()) {
                (Some(solved), _) => solved,
                (None, Some((_, place, atom, leading))) => {
                    (*place, Solved { equation: equations[*place].clone(), atom: *atom, leading: self.any(leading)? })
                }
                (None, None) => return Ok(chain),
            };
            equations.remove(place);
            for equation in std::mem::take(&mut equations) {
                let Reduction { multiplier, rest, difference } =
                    self.remainder(&equation.polynomial, std::slice::from_ref(&solved))?;
                if rest == equation.polynomial {
                    equations.push(equation);
                } else if !rest.is_zero() {
                    let (multiple, minus) =
                        (self.mul(&multiplier, &equation)?, self.any(&Polynomial::constant(-1i64))?);
                    let rest = self.mul(&minus, &difference).and_then(|opposite| self.add(&multiple, &opposite))?;
                    equations.push(self.without_nonzero_factors(&rest)?);
                }
            }
            chain.push(solved);
        }
    }

    fn without_nonzero_factors(&mut self, equation: &Has) -> Answer<Has> {
        let product = Fraction::of(&equation.polynomial, &mut self.work)?;
        let (known, _) = self.briefly(|this| this.settled(&product, Sign::Nonzero))?;
        self.over(equation, &known)
    }

    /// With a positive leading coefficient where that can be had, since an inequality can be multiplied by no other.
    fn solved(&mut self, equation: &Has, atom: Term, leading: &Polynomial) -> Answer<Solved> {
        let opposite = self.opposite(leading)?;
        self.briefly(|this| {
            if let Ok(leading) = this.sign_of(&opposite, Sign::Positive) {
                let minus = this.any(&Polynomial::constant(-1i64))?;
                return Ok(Solved { equation: this.mul(&minus, equation)?, atom, leading });
            }
            let leading = this.sign_of(leading, Sign::Positive).or_else(|_| this.sign_of(leading, Sign::Nonzero))?;
            Ok(Solved { equation: equation.clone(), atom, leading })
        })
    }

    fn remainder(&mut self, polynomial: &Polynomial, chain: &[Solved]) -> Answer<Reduction> {
        let (mut multiplier, mut difference) = (self.number(&Rational::ONE)?, self.number(&Rational::ZERO)?);
        let mut rest = polynomial.clone();
        // A later equation may bring back a high power of an earlier one's atom.
        for Solved { equation, atom, leading } in chain.iter().chain(chain) {
            let (degree, mut quotient, mut factors) =
                (equation.polynomial.degree(*atom), Polynomial::default(), Vec::new());
            while let Some(excess) = rest.degree(*atom).checked_sub(degree).filter(|_| !rest.is_zero()) {
                let work = &mut self.work;
                let top = rest.coefficients(*atom, work)?.pop().unwrap_or_default();
                let exact = top.exact_quotient(&leading.polynomial, work)?;
                let exact = exact.filter(|own| own.terms().iter().all(|term| whole(&term.1).is_some()));
                if exact.is_none() && leading.sign == Sign::Any {
                    break;
                } else if exact.is_none() {
                    (rest, quotient) = (rest.mul(&leading.polynomial, work)?, quotient.mul(&leading.polynomial, work)?);
                    factors.push(leading.clone());
                }
                let step = exact
                    .unwrap_or(top)
                    .mul(&Polynomial::term(Monomial::new([(*atom, excess)]), Rational::ONE), work)?;
                (rest, quotient) =
                    (rest.sub(&step.mul(&equation.polynomial, work)?, work)?, quotient.add(&step, work)?);
            }
            if !quotient.is_zero() {
                let (factor, quotient) = (self.product(&factors)?, self.any(&quotient)?);
                let (earlier, latest) = (self.mul(&factor, &difference)?, self.mul(&quotient, equation)?);
                (multiplier, difference) = (self.mul(&multiplier, &factor)?, self.add(&earlier, &latest)?);
            }
        }
        Ok(Reduction { multiplier, rest, difference })
    }
}
