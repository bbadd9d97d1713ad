//! Linear relations between sums over one range, by creative telescoping.

use super::scope::{Hypothesis, Writer, stuck};
use super::syntax::{Lean, Name, Operator, Quantifier, Shape, Type};
use algebra::{Answer, Rational};
use engine::proof::combination;
use language::spec::ir::Relation;
use language::symbolic::{Fraction, Monomial, Polynomial, Term};
use std::collections::BTreeSet;

const MOST_UNKNOWNS: usize = 40;

/// The functions that a term calls, in their order. Only terms that agree in these are combined.
fn calls(term: &Lean) -> Vec<&Shape> {
    let own = matches!(term.shape, Shape::Call(_) | Shape::Binary(Operator::Power)).then_some(&term.shape);
    own.into_iter().chain(term.parts.iter().flat_map(calls)).collect()
}

impl Writer {
    /// Learns a relation for each two or three like sums of the scope that have one. Says whether there were any.
    pub(super) fn relate_sums(&mut self) -> Answer<bool> {
        let sums = self.scope.atoms.iter().map(|atom| atom.formula.clone());
        let mut groups: Vec<(Vec<Lean>, [Polynomial; 2])> = Vec::new();
        for sum in sums.filter(|atom| atom.shape == Shape::Call("sum".into())).collect::<Vec<_>>() {
            let ends = [self.index(&sum.parts[1])?, self.index(&sum.parts[2])?];
            match groups.iter_mut().find(|own| own.1 == ends && calls(&own.0[0].parts[0]) == calls(&sum.parts[0])) {
                Some(group) => group.0.push(sum),
                None => groups.push((vec![sum], ends)),
            }
        }
        let mut is_related = false;
        for (sums, _) in groups {
            is_related |= [2, 3].into_iter().any(|count| {
                sums.windows(count).filter(|sums| self.attempt(|this| this.relate(sums)).is_ok()).count() > 0
            });
        }
        Ok(is_related)
    }

    fn relate(&mut self, sums: &[Lean]) -> Answer<()> {
        let (name, low, high): (Name, _, _) = (self.name("k").into(), &sums[0].parts[1], &sums[0].parts[2]);
        let k = Lean::variable(&name, Type::Integer);
        let terms: Vec<_> = sums.iter().map(|sum| sum.parts[0].open(&k)).collect();
        let (kernel, candidates) = self.within(&k, [low, high], |this| this.potentials(&name, &terms))?;
        let (weights, factor) =
            self.within(&k, [low, high], |this| this.gosper(&name, &terms, &kernel, &candidates))?;
        let potential = factor.with(Operator::Multiply, &kernel);
        let potential = potential.under(Shape::Bind(Quantifier::Function, name, Type::Integer));
        let (last, zero) = (&sums[sums.len() - 1].parts[0], Lean::integer(0));
        let functions = [&sums[0].parts[0], &sums[1].parts[0], last, &potential, low, high];
        let arguments = [&functions[..], &[&weights[0], &weights[1], weights.get(2).unwrap_or(&zero)]].concat();
        let law = self.cite("sum_telescope", &arguments)?;
        let proof = self.step(law.proof);
        self.learn(&proof, &law.proposition);
        // Where the last weight may vanish, this asks for that case to be taken apart.
        drop(self.prove(&weights[sums.len() - 1].compare(Relation::Unequal, Type::Field, &zero)));
        Ok(())
    }

    /// Looks at formulas for any index of a range. Nothing that it proves there is kept.
    pub(super) fn within<T>(
        &mut self,
        k: &Lean,
        [low, high]: [&Lean; 2],
        task: impl FnMut(&mut Self) -> Answer<T>,
    ) -> Answer<T> {
        let range =
            [low.at_most(k), k.at_most(high)].map(|proposition| Hypothesis { proof: String::new(), proposition });
        self.assuming(range.into(), true, |this| this.aside(task).0)
    }

    /// Their values, once each family of atoms is written by the same member.
    fn forms(&mut self, formulas: &[Lean]) -> Answer<Vec<Fraction>> {
        let forms = formulas.iter().map(|formula| Ok(self.value(formula)?.form)).collect();
        if self.scope.is_stale { Err(stuck()) } else { forms }
    }

    /// A factor that the terms share, and the monomials whose combinations with it are tried as the potential.
    fn potentials(&mut self, k: &Name, terms: &[Lean]) -> Answer<(Lean, Vec<Lean>)> {
        let (forms, index) = (self.forms(terms)?, Lean::variable(k, Type::Integer).under(Shape::Cast));
        let forms = forms.iter().map(|form| form.factored(&mut self.work)).collect::<Answer<Vec<_>>>()?;
        let own = self.value(&index)?.above.as_atom().ok_or_else(stuck)?;
        let common = Fraction::common_factor(&forms.iter().collect::<Vec<_>>(), &mut self.work)?;
        let kernel = common.part(|factor, exponent| exponent < 0 || factor.degree(own) == 0);
        let (mut degree, mut monomials) = (0, BTreeSet::new());
        for form in &forms {
            let cofactor = form.cofactor(&kernel, &mut self.work)?;
            degree = degree.max(cofactor.degree(own));
            let varies = |power: &(Term, u32)| power.0 != own && self.atom(power.0).formula.mentions(k);
            let varying = |monomial: &Monomial| Monomial::new(monomial.powers().iter().copied().filter(varies));
            monomials.extend(cofactor.terms().iter().map(|term| varying(&term.0)));
        }
        let all = (0..=degree + 1).flat_map(|power| {
            let others = monomials.iter().map(|monomial| monomial.powers().iter().copied());
            others.map(move |powers| Monomial::new(powers.chain((power > 0).then_some((own, power)))))
        });
        let written = |monomial| self.written(&Polynomial::term(monomial, Rational::ONE), Type::Field);
        let candidates = all.take(MOST_UNKNOWNS).map(written).collect::<Answer<_>>()?;
        Ok((self.reaching(&kernel, k, own)?, candidates))
    }

    /// The kernel as a formula that has a value one index further on too. A power that falls with the index, and whose
    /// base may be zero, is taken one index earlier.
    fn reaching(&mut self, kernel: &Fraction, k: &Name, index: Term) -> Answer<Lean> {
        let (mut rest, mut raised) = (kernel.clone(), Vec::new());
        for atom in kernel.factors().filter(|factor| factor.1 == 1).filter_map(|factor| factor.0.as_atom()) {
            let power = self.atom(atom).formula.clone();
            if let (Shape::Binary(Operator::Power), [_, exponent]) = (&power.shape, &power.parts[..])
                && self.index(exponent)?.derivative(index, &mut self.work)?.constant_term().sign().is_lt()
            {
                rest = rest.div(&Fraction::atom(atom), &mut self.work)?;
                raised.push(power.substitute(&[(k.clone(), Lean::variable(k, Type::Integer).plus(-1))]));
            }
        }
        Ok(raised.iter().fold(self.written_product(&rest)?, |kernel, power| kernel.with(Operator::Multiply, power)))
    }

    /// Weights for the terms, and what the kernel is multiplied by in a potential for their weighted sum.
    fn gosper(&mut self, k: &Name, terms: &[Lean], kernel: &Lean, candidates: &[Lean]) -> Answer<(Vec<Lean>, Lean)> {
        let next = [(k.clone(), Lean::variable(k, Type::Integer).plus(1))];
        let difference = |candidate: &Lean| {
            let potential = candidate.with(Operator::Multiply, kernel);
            potential.substitute(&next).with(Operator::Subtract, &potential)
        };
        let columns =
            self.forms(&candidates.iter().map(difference).chain(terms.iter().cloned()).collect::<Vec<_>>())?;
        let varying: Vec<_> =
            self.scope.atoms.iter().filter(|own| own.formula.mentions(k)).map(|own| own.symbol).collect();
        let is_unknown = |atom| varying.contains(&atom);
        let mut found = combination(&self.terms, &columns, is_unknown, &mut self.work)?.ok_or_else(stuck)?;
        found.push(Fraction::word(-1));
        let present: Vec<_> = found.iter().filter(|weight| !weight.is_zero()).collect();
        let common = Fraction::common_factor(&present, &mut self.work)?;
        let (mut weights, mut factor) = (Vec::new(), Lean::integer(0));
        for (place, weight) in found.iter().enumerate() {
            let weight = weight.div(&common, &mut self.work)?;
            match candidates.get(place) {
                Some(_) if weight.is_zero() => {}
                Some(candidate) => {
                    factor =
                        factor.with(Operator::Add, &self.written_product(&weight)?.with(Operator::Multiply, candidate));
                }
                None => {
                    let opposite = weight.neg(&mut self.work)?;
                    weights.push(self.written_product(&opposite)?);
                }
            }
        }
        Ok((weights, factor))
    }
}
