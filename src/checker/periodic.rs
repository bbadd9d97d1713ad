//! Claims that depend only on the remainders of some integers, settled by going through every combination that occurs.

use super::decide::divisibility;
use super::powers::words;
use super::rules::require;
use super::{Context, Formula, Goal};
use algebra::{Answer, Failure, Rational};
use language::builtins::Id;
use language::spec::ir::Set;
use language::symbolic::{Head, Polynomial, Term};
use num_integer::Integer;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

const LARGEST_MODULUS: i64 = 1 << 31;

/// Integers that depend on an index, and each one at the next index as a polynomial in them all.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Orbit<F> {
    pub index: F,
    pub start: i64,
    pub state: Vec<F>,
    pub next: Vec<F>,
}

/// A part that is `mod(integer, modulus)/scale`, or the proposition that this is zero.
pub struct Remainder<'t> {
    part: Formula<'t>,
    pub integer: Polynomial,
    pub modulus: i64,
    scale: i64,
}

impl<'t> Context<'t> {
    /// The parts of a formula that are remainders of polynomials in integers, by constants.
    pub fn remainders(&self, formula: Formula<'t>) -> Answer<Vec<Remainder<'t>>> {
        let mut found = Vec::new();
        for part in formula.subterms()?.into_iter().filter(|part| part.is_closed()) {
            let is_mod = part.head() == Head::Call(Id::MOD);
            let pair = if is_mod { Some((part.parts()[0], part.parts()[1])) } else { divisibility(part) };
            let Some((multiple, divisor)) = pair else { continue };
            let divisor = self.normal(divisor)?.as_word().filter(|divisor| (1..LARGEST_MODULUS).contains(divisor));
            let (Some(divisor), Some(polynomial)) = (divisor, self.polynomial(multiple)?) else { continue };
            let scale = polynomial.terms().iter().try_fold(1i64, |scale, (_, coefficient)| {
                let own = words(&Rational::from(coefficient.raw_parts().1.into_owned()))?.0;
                Some(scale.lcm(&own)).filter(|scale| scale.saturating_mul(divisor) < LARGEST_MODULUS)
            });
            let Some(scale) = scale else { continue };
            let integer = self.theory.with(|work| polynomial.scale(&scale.into(), work))?;
            if self.is_whole(&integer)? && (scale * divisor > 1 || is_mod) {
                found.push(Remainder { part, integer, modulus: scale * divisor, scale });
            }
        }
        Ok(found)
    }
}

/// A number may be put for a part that equals it wherever it is defined, unless its definedness is in question.
fn is_about_values(proposition: Formula) -> Answer<bool> {
    Ok(proposition.subterms()?.iter().all(|part| part.head() != Head::Defined))
}

/// A polynomial with integer coefficients, ready to be worked out modulo a word.
struct Modular(Vec<(i64, Vec<(usize, u32)>)>);

impl Modular {
    fn new(context: &Context, polynomial: &Polynomial, atoms: &[Term], modulus: i64) -> Answer<Self> {
        let stray = || Failure::misuse("a step of an orbit is no polynomial in its state");
        let terms = polynomial.terms().iter().map(|(monomial, coefficient)| {
            let residue = context.theory.with(|work| coefficient.modulo(&modulus.into(), work)?.reduced(work))?;
            let place = |&(atom, exponent): &(Term, u32)| Some((atoms.iter().position(|&own| own == atom)?, exponent));
            residue.as_word().zip(monomial.powers().iter().map(place).collect()).ok_or_else(stray)
        });
        terms.collect::<Answer<_>>().map(Self)
    }

    fn cost(&self) -> u64 {
        self.0.iter().map(|term| 6 + 6 * term.1.iter().map(|power| u64::from(power.1)).sum::<u64>()).sum()
    }

    fn at(&self, values: &[i64], modulus: i64) -> i64 {
        let term = |(coefficient, powers): &(i64, Vec<(usize, u32)>)| {
            let factors = powers.iter().flat_map(|&(place, exponent)| (0..exponent).map(move |_| values[place]));
            factors.fold(*coefficient, |product, factor| product * factor % modulus)
        };
        self.0.iter().fold(0, |sum, each| (sum + term(each)) % modulus)
    }
}

/// The combinations of remainders that occur, each with the first place in each orbit, and the residue of each other
/// atom, that gives it.
pub struct Combinations<'t> {
    pub modulus: i64,
    /// The number of states of each orbit.
    pub lengths: Vec<usize>,
    /// The claim, and the facts that it may use, with the remainders put in.
    pub cases: Vec<(Formula<'t>, Vec<usize>)>,
}

impl<'t> Goal<'t> {
    pub fn combinations(&self, orbits: &[Orbit<Formula<'t>>]) -> Answer<Combinations<'t>> {
        let (context, theory) = (&self.context, self.context.theory);
        let mut premises = Vec::new();
        for &fact in context.facts.iter().filter(|fact| fact.head() != Head::ForAll(Set::Integer)) {
            premises.extend((is_about_values(fact)? && !context.remainders(fact)?.is_empty()).then_some(fact));
        }
        require(is_about_values(self.claim)?, "remainders do not show that anything is defined")?;
        let question = theory.node(Head::And, premises).implies(self.claim);
        let remainders = context.remainders(question)?;
        let modulus = remainders
            .iter()
            .try_fold(1i64, |all, each| Some(all.lcm(&each.modulus)).filter(|&all| all < LARGEST_MODULUS));
        let modulus = modulus.ok_or_else(|| Failure::too_large("a modulus is too large"))?;
        let (mut atoms, mut axes) = (Vec::new(), Vec::new());
        for orbit in orbits {
            let (own, states) = self.states(orbit, modulus)?;
            atoms.extend(own);
            axes.push(states);
        }
        let lengths = axes.iter().map(Vec::len).collect();
        let others: BTreeSet<Term> = remainders.iter().flat_map(|each| each.integer.atoms()).collect();
        let others: Vec<Term> = others.into_iter().filter(|atom| !atoms.contains(atom)).collect();
        atoms.extend(&others);
        let integers = remainders.iter().map(|each| Modular::new(context, &each.integer, &atoms, modulus));
        let integers = integers.collect::<Answer<Vec<_>>>()?;
        let sizes: Vec<usize> = axes.iter().map(Vec::len).chain(others.iter().map(|_| modulus as usize)).collect();
        let count = sizes.iter().fold(1u64, |count, &size| count.saturating_mul(size as u64));
        theory.charge(
            count.saturating_mul(80 + 10 * atoms.len() as u64 + integers.iter().map(Modular::cost).sum::<u64>()),
        )?;
        let (mut seen, mut cases) = (FxHashSet::default(), Vec::new());
        for mut number in 0..count as usize {
            let mut places = Vec::with_capacity(sizes.len());
            for size in &sizes {
                places.push(number % size);
                number /= size;
            }
            let in_orbits = axes.iter().zip(&places).flat_map(|(states, &place)| states[place].iter().copied());
            let values: Vec<i64> = in_orbits.chain(places[axes.len()..].iter().map(|&place| place as i64)).collect();
            let outcome = |(each, integer): (&Remainder, &Modular)| match integer.at(&values, modulus) % each.modulus {
                rest if each.part.head() == Head::Call(Id::MOD) => rest,
                rest => rest.min(1),
            };
            let outcomes: Vec<i64> = remainders.iter().zip(&integers).map(outcome).collect();
            if !seen.contains(&outcomes) {
                let put = |(each, &rest): (&Remainder<'t>, &i64)| match each.part.head() {
                    Head::Call(Id::MOD) => (each.part, theory.integer(rest) / each.scale),
                    _ => (each.part, theory.truth(rest == 0)),
                };
                cases.push((question.replace(&remainders.iter().zip(&outcomes).map(put).collect::<Vec<_>>())?, places));
                seen.insert(outcomes);
            }
        }
        Ok(Combinations { modulus, lengths, cases })
    }

    /// An orbit's atoms, and their residues at each index until they repeat.
    fn states(&self, orbit: &Orbit<Formula<'t>>, modulus: i64) -> Answer<(Vec<Term>, Vec<Vec<i64>>)> {
        let (context, mut atoms, mut state) = (&self.context, Vec::new(), Vec::new());
        require(orbit.index.head() == Head::Symbol && orbit.state.len() == orbit.next.len(), "an orbit is malformed")?;
        let malformed = || Failure::misuse("an orbit's state is no list of integer atoms with known first values");
        for &entry in &orbit.state {
            atoms.push(context.normal(entry)?.as_atom().ok_or_else(malformed)?);
            let first = context.normal(entry.replace(&[(orbit.index, context.theory.integer(orbit.start))])?)?;
            let first = first.as_constant().filter(super::normal::is_integer).ok_or_else(malformed)?;
            state.extend(context.theory.with(|work| first.modulo(&modulus.into(), work)?.reduced(work))?.as_word());
        }
        // Read with the state as unknowns, so that no fact about the present index has a say.
        let (mut general, mut unknowns) = (Context::empty(context.theory), Vec::new());
        for &entry in &orbit.state {
            let unknown;
            (general, unknown) = general.with_unnamed(super::Sort::Integer)?;
            unknowns.push((entry, unknown));
        }
        let symbols: Vec<Term> = unknowns.iter().map(|pair| pair.1.term).collect();
        let steps = orbit.next.iter().map(|next| {
            let polynomial = general.whole(next.replace(&unknowns)?)?.ok_or_else(malformed)?;
            Modular::new(context, &polynomial, &symbols, modulus)
        });
        let (steps, mut seen, mut states) = (steps.collect::<Answer<Vec<_>>>()?, FxHashSet::default(), Vec::new());
        let cost = 200 + steps.iter().map(|step| 20 + step.cost()).sum::<u64>();
        while seen.insert(state.clone()) {
            context.theory.charge(cost)?;
            let next = steps.iter().map(|step| step.at(&state, modulus)).collect();
            states.push(std::mem::replace(&mut state, next));
        }
        Ok((atoms, states))
    }

    pub(super) fn periodic(&self, orbits: &[Orbit<Formula<'t>>]) -> Answer<Vec<Self>> {
        let theory = self.context.theory;
        self.require_defined(&[self.claim])?;
        for (case, _) in self.combinations(orbits)?.cases {
            require(self.context.holds(case)?, "a combination of remainders fails")?;
        }
        let steps = orbits.iter().map(|Orbit { index, start, state, next }| {
            let (mut all, reached) = (theory.truth(true), index.at_least(*start));
            for (entry, &next) in state.iter().zip(next) {
                all = all.and(entry.defined()).and(entry.replace(&[(*index, *index + 1)])?.equals(next));
            }
            let throughout = reached.implies(all).for_all(*index, Set::Integer)?;
            Ok(self.aiming(index.is_in(Set::Integer).and(reached).and(throughout)))
        });
        steps.collect()
    }
}
