//! Sparse polynomials over the rationals, whose indeterminates are terms: the *atoms*.

use super::Term;
use algebra::field::Univariate;
use algebra::sparse::{self, PowerProduct};
use algebra::{Answer, Failure, Rational, Work};
use smallvec::SmallVec;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

pub(super) const TERM_COST: u64 = 70;
const MAX_DEGREE: u32 = 1 << 16;
const MOST_TERMS: usize = 1 << 17;

/// Atoms in ascending order, each with a positive exponent.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial(SmallVec<[(Term, u32); 4]>);

impl Clone for Monomial {
    /// The derived one would push the powers one by one.
    #[inline]
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

/// Lexicographic, with the least atom as the most significant.
impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        let differing = self.0.iter().zip(&other.0).find(|(a, b)| a != b);
        differing.map_or(self.0.len().cmp(&other.0.len()), |(a, b)| b.0.cmp(&a.0).then(a.1.cmp(&b.1)))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Monomial {
    /// The atoms must come in ascending order.
    pub fn new(powers: impl IntoIterator<Item = (Term, u32)>) -> Self {
        Self(powers.into_iter().filter(|power| power.1 > 0).collect())
    }

    pub fn powers(&self) -> &[(Term, u32)] {
        &self.0
    }

    pub fn exponent(&self, atom: Term) -> u32 {
        self.0.iter().find(|power| power.0 == atom).map_or(0, |power| power.1)
    }

    pub fn degree(&self) -> u32 {
        self.0.iter().map(|power| power.1).sum()
    }

    pub fn without(&self, atom: Term) -> Self {
        Self(self.0.iter().copied().filter(|power| power.0 != atom).collect())
    }

    pub fn div(&self, other: &Self) -> Option<Self> {
        let divides = other.0.iter().all(|&(atom, exponent)| self.exponent(atom) >= exponent);
        divides.then(|| Self::new(self.0.iter().map(|&(atom, exponent)| (atom, exponent - other.exponent(atom)))))
    }
}

impl PowerProduct for Monomial {
    fn times(&self, other: &Self) -> Answer<Self> {
        let (mut product, mut rest) = (SmallVec::new(), &other.0[..]);
        for &(atom, mut exponent) in &self.0 {
            while let [first, later @ ..] = rest
                && first.0 <= atom
            {
                if first.0 == atom {
                    exponent += first.1
                } else {
                    product.push(*first)
                }
                rest = later;
            }
            product.push((atom, exponent));
        }
        product.extend_from_slice(rest);
        Ok(Self(product))
    }

    fn over(&self, other: &Self) -> Option<Self> {
        self.div(other)
    }
}

/// Adds up like terms, and brings their coefficients to lowest terms.
fn collected(terms: Vec<(Monomial, Rational)>, work: &mut Work) -> Answer<Vec<(Monomial, Rational)>> {
    work.charge(TERM_COST * (terms.len() as u64 + 1))?;
    let mut terms = sparse::add_like_terms(terms, work)?;
    for (_, coefficient) in terms.iter_mut().filter(|term| term.1.as_word_fraction().is_none()) {
        *coefficient = coefficient.reduced(work)?;
    }
    if terms.len() > MOST_TERMS { Err(Failure::too_large("a polynomial is too long")) } else { Ok(terms) }
}

/// Terms ascend, and each coefficient is in lowest terms and not zero.
#[derive(Clone, Debug, Default)]
pub struct Polynomial(Rc<[(Monomial, Rational)]>);

impl Ord for Polynomial {
    fn cmp(&self, other: &Self) -> Ordering {
        if Rc::ptr_eq(&self.0, &other.0) {
            return Ordering::Equal;
        }
        let by_terms =
            self.0.iter().zip(&*other.0).map(|(a, b)| a.0.cmp(&b.0).then_with(|| a.1.structural_order(&b.1)));
        self.0
            .len()
            .cmp(&other.0.len())
            .then_with(|| { by_terms }.find(|order| order.is_ne()).unwrap_or(Ordering::Equal))
    }
}

impl PartialOrd for Polynomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Polynomial {}

impl Hash for Polynomial {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        for (monomial, coefficient) in self.terms() {
            monomial.hash(hasher);
            coefficient.hash_structure(hasher);
        }
    }
}

impl Polynomial {
    /// The coefficient must be in lowest terms.
    pub fn term(monomial: Monomial, coefficient: Rational) -> Self {
        if coefficient.is_zero() { Self::default() } else { Self([(monomial, coefficient)].into()) }
    }

    /// The value must be in lowest terms.
    pub fn constant(value: impl Into<Rational>) -> Self {
        Self::term(Monomial::default(), value.into())
    }

    pub fn atom(atom: Term) -> Self {
        Self::term(Monomial::new([(atom, 1)]), Rational::ONE)
    }

    /// Adds up terms that come in any order.
    pub fn collect(terms: Vec<(Monomial, Rational)>, work: &mut Work) -> Answer<Self> {
        Ok(Self(collected(terms, work)?.into()))
    }

    pub fn terms(&self) -> &[(Monomial, Rational)] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn as_constant(&self) -> Option<Rational> {
        self.0.last().is_none_or(|term| term.0.0.is_empty()).then(|| self.constant_term())
    }

    pub fn constant_term(&self) -> Rational {
        self.0.first().filter(|term| term.0.0.is_empty()).map_or(Rational::ZERO, |term| term.1.clone())
    }

    pub fn as_atom(&self) -> Option<Term> {
        let [(monomial, coefficient)] = self.terms() else { return None };
        if let ([(atom, 1)], Some(1)) = (monomial.powers(), coefficient.as_word()) { Some(*atom) } else { None }
    }

    /// Gives the atoms in ascending order.
    pub fn atoms(&self) -> Vec<Term> {
        Self::atoms_of([self])
    }

    pub(super) fn atoms_of<'a>(polynomials: impl IntoIterator<Item = &'a Self>) -> Vec<Term> {
        let mut atoms = Vec::new();
        for (monomial, _) in polynomials.into_iter().flat_map(Self::terms) {
            for (atom, _) in monomial.powers() {
                if let Err(place) = atoms.binary_search(atom) {
                    atoms.insert(place, *atom);
                }
            }
        }
        atoms
    }

    pub fn degree(&self, atom: Term) -> u32 {
        self.0.iter().map(|term| term.0.exponent(atom)).max().unwrap_or(0)
    }

    pub fn total_degree(&self) -> u32 {
        self.0.iter().map(|term| term.0.degree()).max().unwrap_or(0)
    }

    /// Gives the coefficient of each power of the atom, from the zeroth to the highest.
    pub fn coefficients(&self, atom: Term, work: &mut Work) -> Answer<Vec<Self>> {
        let degree = self.degree(atom);
        work.charge(TERM_COST * (self.0.len() as u64 + u64::from(degree)))?;
        let mut groups = vec![Vec::new(); degree as usize + 1];
        for (monomial, coefficient) in self.terms() {
            groups[monomial.exponent(atom) as usize].push((monomial.without(atom), coefficient.clone()));
        }
        Ok(groups.into_iter().map(|group| Self(group.into())).collect())
    }

    /// The polynomial must have at most one atom.
    pub fn univariate(&self, work: &mut Work) -> Answer<Univariate<Rational>> {
        Univariate::of_terms(self.0.iter().map(|term| (term.0.degree().into(), term.1.clone())).collect(), work)
    }

    pub fn add(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        Self::collect([self.terms(), other.terms()].concat(), work)
    }

    pub fn sub(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        self.add(&other.scale(&(-1i64).into(), work)?, work)
    }

    pub fn scale(&self, factor: &Rational, work: &mut Work) -> Answer<Self> {
        if factor.as_word() == Some(1) {
            return Ok(self.clone());
        }
        work.charge(TERM_COST * (self.0.len() as u64 + 1))?;
        let mut terms: Rc<[_]> = if factor.is_zero() { &[] } else { self.terms() }.into();
        for (_, coefficient) in Rc::make_mut(&mut terms) {
            *coefficient = coefficient.mul(factor, work)?.reduced(work)?;
        }
        Ok(Self(terms))
    }

    pub fn mul(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let (short, long) = if self.0.len() <= other.0.len() { (self, other) } else { (other, self) };
        if let Some(factor) = short.as_constant() {
            return long.scale(&factor, work);
        }
        if self.total_degree() + other.total_degree() > MAX_DEGREE {
            return Err(Failure::too_large("a polynomial's degree is too high"));
        }
        work.charge(TERM_COST * short.0.len() as u64 * long.0.len() as u64)?;
        Ok(Self(sparse::product(short.terms(), long.terms(), work, collected)?.into()))
    }

    pub fn pow(&self, exponent: u32, work: &mut Work) -> Answer<Self> {
        match (self.terms(), exponent) {
            (_, 0) => Ok(Self::constant(1i64)),
            ([(monomial, coefficient)], _) if monomial.degree().saturating_mul(exponent) <= MAX_DEGREE => {
                let powers = monomial.0.iter().map(|&(atom, own)| (atom, own * exponent));
                Ok(Self::term(Monomial::new(powers), coefficient.pow(exponent.into(), work)?.reduced(work)?))
            }
            _ => (1..exponent).try_fold(self.clone(), |power, _| power.mul(self, work)),
        }
    }

    pub fn derivative(&self, atom: Term, work: &mut Work) -> Answer<Self> {
        let single = Monomial::new([(atom, 1)]);
        let terms = self.0.iter().filter_map(|(monomial, coefficient)| {
            let lower = monomial.div(&single)?;
            Some(coefficient.mul(&i64::from(monomial.exponent(atom)).into(), work).map(|product| (lower, product)))
        });
        Self::collect(terms.collect::<Answer<_>>()?, work)
    }

    pub fn substitute(&self, atom: Term, value: &Self, work: &mut Work) -> Answer<Self> {
        let coefficients = self.coefficients(atom, work)?;
        coefficients.iter().rev().try_fold(Self::default(), |total, next| total.mul(value, work)?.add(next, work))
    }

    /// `self / divisor`, if that is a polynomial.
    pub fn exact_quotient(&self, divisor: &Self, work: &mut Work) -> Answer<Option<Self>> {
        let Some((lead, lead_coefficient)) = divisor.0.last() else { return Ok(None) };
        let (Some(first), Some(last)) = (self.0.first(), self.0.last()) else { return Ok(Some(Self::default())) };
        work.charge(TERM_COST)?;
        let (Some(least), Some(_)) = (first.0.div(&divisor.0[0].0), last.0.div(lead)) else { return Ok(None) };
        work.charge(2 * TERM_COST * self.0.len() as u64)?;
        let Some(top_degree) = self.total_degree().checked_sub(divisor.total_degree()) else { return Ok(None) };
        let next_coefficient = |monomial: &Monomial, top: &Rational, work: &mut Work| {
            if *monomial < least || monomial.degree() > top_degree {
                return Ok(None);
            }
            let coefficient = top.div(lead_coefficient, work)?.reduced(work)?;
            work.charge(3 * TERM_COST * divisor.0.len() as u64).map(|()| Some(coefficient))
        };
        let normalise = |rest: Rational, work: &mut Work| rest.reduced(work);
        let quotient = sparse::exact_quotient(self.terms(), divisor.terms(), work, next_coefficient, normalise)?;
        Ok(quotient.map(|terms| Self(terms.into())))
    }
}
