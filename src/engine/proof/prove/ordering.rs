//! Polynomial inequalities by successive differences: once quantities that are not negative have been put in order, the
//! polynomial is often one with positive coefficients in their differences.

use super::equations::bracketed;
use super::search::{Effort, Prover, Steps, stuck};
use algebra::{Answer, Rational};
use checker::{Formula, Goal, Rule, Signs};
use language::symbolic::{Monomial, Polynomial, Term};

const MOST_ATOMS: usize = 4;
const MOST_COMPARISONS: u32 = 7;

/// A polynomial in coordinates, each of which stands for a formula that is not negative.
#[derive(Clone)]
struct Chart<'t> {
    polynomial: Polynomial,
    coordinates: Vec<(Term, Formula<'t>)>,
}

impl<'t> Chart<'t> {
    /// With the difference of two coordinates in place of the larger.
    fn ordered(&self, larger: (Term, Formula<'t>), smaller: (Term, Formula<'t>)) -> Answer<Self> {
        let polynomial = larger.1.theory.with(|work| {
            self.polynomial.substitute(
                larger.0,
                &Polynomial::atom(larger.0).add(&Polynomial::atom(smaller.0), work)?,
                work,
            )
        })?;
        let others = self.coordinates.iter().copied().filter(|own| own.0 != larger.0);
        Ok(Self { polynomial, coordinates: others.chain([(larger.0, larger.1 - smaller.1)]).collect() })
    }
}

impl<'t> Prover<'t> {
    pub(super) fn by_ordering(
        &mut self,
        goal: &Goal<'t>,
        polynomial: &Polynomial,
        is_strict: bool,
        effort: Effort,
    ) -> Answer<Steps<'t>> {
        let (context, theory, atoms) = (&goal.context, self.theory, polynomial.atoms());
        if !(2..=MOST_ATOMS).contains(&atoms.len()) {
            return Err(stuck());
        }
        let coordinate = |place: usize| theory.symbol(&format!("? {place}")).term;
        let mut bounds: Vec<Polynomial> = context.known_inequalities()?.into_iter().map(|known| known.0).collect();
        bounds.retain(|bound| bound.total_degree() == 1 && bound.atoms().iter().all(|atom| atoms.contains(atom)));
        for &atom in &atoms {
            let low = context.range(&Polynomial::atom(atom))?.low;
            bounds.extend(
                low.map(|end| theory.with(|work| Polynomial::atom(atom).sub(&Polynomial::constant(end.value), work)))
                    .transpose()?,
            );
        }
        // Bounds on several atoms make the narrowest cone, and an upper bound serves to make it homogeneous.
        bounds.sort_by_key(|bound| {
            (
                bound.terms().iter().all(|term| term.0.degree() == 0 || term.1.sign().is_lt()),
                std::cmp::Reverse(bound.atoms().len()),
            )
        });
        let mut bounds =
            bounds.into_iter().map(|bound| Ok((theory.polynomial(&bound)?, bound))).collect::<Answer<Vec<_>>>()?;
        let (mut chart, mut free) = (Chart { polynomial: polynomial.clone(), coordinates: Vec::new() }, atoms);
        while let Some((place, atom)) = bounds
            .iter()
            .enumerate()
            .find_map(|(place, bound)| Some((place, *free.iter().find(|&&atom| bound.1.degree(atom) > 0)?)))
        {
            let ((formula, bound), own) = (bounds.remove(place), coordinate(chart.coordinates.len()));
            theory.with(|work| -> Answer<()> {
                let parts = bound.coefficients(atom, work)?;
                let value = Polynomial::atom(own)
                    .sub(&parts[0], work)?
                    .scale(&Rational::ONE.div(&parts[1].constant_term(), work)?, work)?;
                for other in bounds.iter_mut().map(|other| &mut other.1).chain([&mut chart.polynomial]) {
                    *other = other.substitute(atom, &value, work)?;
                }
                Ok(())
            })?;
            chart.coordinates.push((own, formula));
            free.retain(|&other| other != atom);
        }
        for atom in free {
            let (own, formula) = (coordinate(chart.coordinates.len()), theory.at(atom));
            let is_even = chart.polynomial.terms().iter().all(|term| term.0.exponent(atom) % 2 == 0);
            let is_negative = context.signs(formula)?.within(Signs::AT_MOST_ZERO);
            if !is_even && !is_negative {
                let rule = Rule::Cases { condition: formula.at_least(0) };
                return self.by(goal, rule, Effort { estimates: effort.estimates + 1, ..effort });
            }
            let value = Polynomial::term(Monomial::new([(own, 1)]), (if is_even { 1i64 } else { -1 }).into());
            let halved = chart.polynomial.terms().iter().map(|(monomial, coefficient)| {
                let powers = monomial
                    .powers()
                    .iter()
                    .map(|&(own, power)| (own, if own == atom && is_even { power / 2 } else { power }));
                (Monomial::new(powers), coefficient.clone())
            });
            chart.polynomial =
                theory.with(|work| Polynomial::collect(halved.collect(), work)?.substitute(atom, &value, work))?;
            chart.coordinates.push((own, if is_even { formula.pow(2) } else { -formula }));
        }
        let degree = chart.polynomial.total_degree();
        if chart.polynomial.terms().iter().any(|term| term.0.degree() < degree) {
            let is_cap = |bound: &Polynomial| {
                bound.terms().iter().all(|term| (term.0.degree() == 0) == term.1.sign().is_gt())
                    && bound.terms().len() > 1
            };
            let own = coordinate(chart.coordinates.len());
            let (formula, bound) = bounds
                .into_iter()
                .find(|bound| is_cap(&bound.1))
                .unwrap_or((theory.integer(1), Polynomial::constant(1i64)));
            chart.coordinates.push((own, formula));
            chart.polynomial = theory.with(|work| {
                let top = bound.constant_term();
                let one = Polynomial::atom(own)
                    .sub(&bound, work)?
                    .add(&Polynomial::constant(top.clone()), work)?
                    .scale(&Rational::ONE.div(&top, work)?, work)?;
                chart.polynomial.terms().iter().try_fold(Polynomial::default(), |sum, (monomial, coefficient)| {
                    let term = Polynomial::term(monomial.clone(), coefficient.clone());
                    sum.add(&term.mul(&one.pow(degree - monomial.degree(), work)?, work)?, work)
                })
            })?;
        }
        // The whole tree is found first, since most attempts fail.
        let plan = self.comparisons(&chart, 0)?.ok_or_else(stuck)?;
        self.follow(goal, &mut plan.into_iter(), is_strict)
    }

    /// In preorder: a comparison of two coordinates, or the witness for a case.
    fn comparisons(&self, chart: &Chart<'t>, depth: u32) -> Answer<Option<Vec<Formula<'t>>>> {
        let (theory, terms) = (self.theory, chart.polynomial.terms());
        let Some((negative, _)) =
            terms.iter().filter(|term| term.1.sign().is_lt()).min_by_key(|term| term.0.powers().len())
        else {
            let pairs: Vec<_> =
                chart.coordinates.iter().map(|&(own, formula)| (theory.at(own), bracketed(formula))).collect();
            return Ok(Some(vec![theory.polynomial(&chart.polynomial)?.replace(&pairs)?]));
        };
        if depth == MOST_COMPARISONS {
            return Ok(None);
        }
        let involved: Vec<_> = chart.coordinates.iter().copied().filter(|own| negative.exponent(own.0) > 0).collect();
        let mut options = Vec::new();
        for (place, &first) in involved.iter().enumerate() {
            for &second in &involved[place + 1..] {
                options
                    .push((first.1.at_least(second.1), [chart.ordered(first, second)?, chart.ordered(second, first)?]));
            }
        }
        let negatives = |case: &Chart| case.polynomial.terms().iter().filter(|term| term.1.sign().is_lt()).count();
        let best = options.into_iter().min_by_key(|option| option.1.iter().map(negatives).sum::<usize>());
        let Some((comparison, cases)) = best else { return Ok(None) };
        let mut plan = vec![comparison];
        for case in cases {
            let Some(rest) = self.comparisons(&case, depth + 1)? else { return Ok(None) };
            plan.extend(rest);
        }
        Ok(Some(plan))
    }

    fn follow(
        &mut self,
        goal: &Goal<'t>,
        plan: &mut impl Iterator<Item = Formula<'t>>,
        is_strict: bool,
    ) -> Answer<Steps<'t>> {
        let next = plan.next().ok_or_else(stuck)?;
        if !matches!(next.head(), language::symbolic::Head::Compare(_) | language::symbolic::Head::Truth(_)) {
            return if self.is_evident(goal) {
                Ok(vec![Rule::Evident])
            } else {
                self.by_witness(goal, next, is_strict)
            };
        }
        let mut steps = vec![Rule::Cases { condition: next }, Rule::Evident];
        for case in &goal.apply(&steps[0], &[])?[1..] {
            steps.extend(self.follow(case, plan, is_strict)?);
        }
        Ok(steps)
    }
}
