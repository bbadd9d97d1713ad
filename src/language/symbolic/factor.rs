//! Common factors and partial factorisation. Every split is an exact division, so a miss costs nothing but size.

use super::polynomial::TERM_COST;
use super::{Monomial, Polynomial, Term};
use algebra::{Answer, Failure, Rational, Work, formal, kernel};
use num_bigint::BigInt;
use num_traits::{One, Zero};

/// Larger polynomials are left whole.
const MOST_TERMS: usize = 120;
const MAX_DEGREE: u32 = 64;

impl Polynomial {
    /// The number and the monomial that leave coprime integer coefficients, the last of them positive, and what they
    /// leave. For a polynomial that is not zero.
    pub fn primitive(&self, work: &mut Work) -> Answer<(Rational, Monomial, Self)> {
        work.charge(TERM_COST * self.terms().len() as u64)?;
        let Some((top, leading)) = self.terms().last() else { return Err(Failure::division_by_zero()) };
        let mut content = leading.clone();
        for (_, coefficient) in self.terms() {
            content = common_measure(&content, coefficient, work)?;
        }
        let content = if leading.sign().is_lt() { content.neg(work)? } else { content };
        let least = |atom| self.terms().iter().map(|term| term.0.exponent(atom)).min().unwrap_or(0);
        let common = Monomial::new(top.powers().iter().map(|&(atom, _)| (atom, least(atom))));
        if content.as_word() == Some(1) && common.powers().is_empty() {
            return Ok((content, common, self.clone()));
        }
        let terms = self
            .terms()
            .iter()
            .filter_map(|(monomial, own)| monomial.div(&common).map(|rest| Ok((rest, own.div(&content, work)?))));
        let rest = Self::collect(terms.collect::<Answer<_>>()?, work)?;
        Ok((content, common, rest))
    }

    /// Up to a constant factor.
    pub fn gcd(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        let mut atoms = [self.atoms(), other.atoms()].concat();
        atoms.sort();
        atoms.dedup();
        work.charge(TERM_COST * ((self.terms().len() + other.terms().len()) * (atoms.len() + 2)) as u64)?;
        let numbered = |polynomial: &Self| {
            let exponents = |monomial: &Monomial| formal::Monomial::new(atoms.iter().map(|&a| monomial.exponent(a)));
            formal::Polynomial::of_ascending(polynomial.terms().iter().map(|(m, c)| (exponents(m), c.clone().into())))
        };
        let common = numbered(self).gcd(&numbered(other), work)?;
        let terms = common.terms().iter().filter_map(|(monomial, coefficient)| {
            let powers = atoms.iter().copied().zip(monomial.exponents().iter().copied());
            Some((Monomial::new(powers), coefficient.as_rational()?.clone()))
        });
        Self::collect(terms.collect(), work)
    }

    /// A polynomial whose square this is.
    pub fn square_root(&self, work: &mut Work) -> Answer<Option<Self>> {
        let Some((top, leading)) = self.terms().last() else { return Ok(Some(Self::default())) };
        let Some(coefficient) = rational_root(leading, work)? else { return Ok(None) };
        let half = Monomial::new(top.powers().iter().map(|&(atom, exponent)| (atom, exponent / 2)));
        let twice = coefficient.add(&coefficient, work)?;
        let mut root = Self::term(half.clone(), coefficient);
        let mut rest = self.sub(&root.mul(&root, work)?, work)?;
        for _ in 0..=self.terms().len() {
            let Some((top, leading)) = rest.terms().last() else { return Ok(Some(root)) };
            let Some(next) = top.div(&half).filter(|next| *next < half) else { break };
            let longer = root.add(&Self::term(next, leading.div(&twice, work)?.reduced(work)?), work)?;
            rest = rest.sub(&longer.add(&root, work)?.mul(&longer.sub(&root, work)?, work)?, work)?;
            root = longer;
        }
        Ok(None)
    }

    /// A factor that is not constant and not the whole, for a primitive polynomial.
    pub(super) fn proper_factor(&self, work: &mut Work) -> Answer<Option<Self>> {
        if !(2..=MOST_TERMS).contains(&self.terms().len()) || !(2..=MAX_DEGREE).contains(&self.total_degree()) {
            return Ok(None);
        }
        let mut atoms = self.atoms();
        atoms.sort_by_key(|&atom| self.degree(atom));
        let content = self.content_in(atoms[0], work)?;
        if content.as_constant().is_none() || self.degree(atoms[0]) == 1 {
            return Ok(content.as_constant().is_none().then_some(content));
        }
        for &atom in &atoms {
            if let Some(factor) = self.quadratic_factor(atom, work)? {
                return Ok(Some(factor));
            }
        }
        let repeated = self.gcd(&self.derivative(atoms[0], work)?, work)?;
        if repeated.as_constant().is_none() {
            return Ok(Some(repeated));
        }
        self.linear_factor(&atoms, work)
    }

    fn content_in(&self, atom: Term, work: &mut Work) -> Answer<Self> {
        let mut coefficients = self.coefficients(atom, work)?;
        coefficients.retain(|coefficient| !coefficient.is_zero());
        coefficients.sort();
        let mut content = coefficients[0].primitive(work)?.2;
        for coefficient in &coefficients[1..] {
            if content.as_constant().is_none() && coefficient.exact_quotient(&content, work)?.is_none() {
                content = content.gcd(coefficient, work)?;
            }
        }
        Ok(content)
    }

    /// For `a y^2 + b y + c` with a square discriminant, where y is a power of the atom.
    fn quadratic_factor(&self, atom: Term, work: &mut Work) -> Answer<Option<Self>> {
        let half = self.degree(atom) / 2;
        if self.terms().iter().any(|term| ![0, half, 2 * half].contains(&term.0.exponent(atom))) {
            return Ok(None);
        }
        let coefficients = self.coefficients(atom, work)?;
        let [c, b, a] = [0, 1, 2].map(|power| &coefficients[power * half as usize]);
        let discriminant = b.mul(b, work)?.sub(&a.mul(c, work)?.scale(&4i64.into(), work)?, work)?;
        let Some(root) = discriminant.square_root(work)? else { return Ok(None) };
        let leading = a.mul(&Self::term(Monomial::new([(atom, half)]), 2i64.into()), work)?;
        let multiple = leading.add(b, work)?.add(&root, work)?.primitive(work)?.2;
        let factor = multiple.exact_quotient(&multiple.content_in(atom, work)?, work)?;
        Ok(factor.filter(|factor| factor.as_constant().is_none()))
    }

    /// `x - c`, or `x - c y` in two atoms, where c is a root of what is left with y = 1.
    fn linear_factor(&self, atoms: &[Term], work: &mut Work) -> Answer<Option<Self>> {
        let one = Self::constant(1i64);
        let (section, unit) = match *atoms {
            [_] => (self.clone(), one),
            [_, y] if self.terms().iter().all(|term| term.0.degree() == self.total_degree()) => {
                (self.substitute(y, &one, work)?, Self::atom(y))
            }
            _ => return Ok(None),
        };
        // With coefficients of one sign, the costly search would find little that a sign test needs.
        if self.total_degree() > 8 && self.terms().iter().all(|term| term.1.sign().is_gt()) {
            return Ok(None);
        }
        let roots = match self.total_degree() {
            2 => Vec::new(),
            3..=8 => section.univariate(work)?.rational_roots(work)?,
            _ => vec![Rational::ONE, (-1i64).into()],
        };
        for root in roots {
            let factor = Self::atom(atoms[0]).sub(&unit.scale(&root, work)?, work)?;
            if self.exact_quotient(&factor, work)?.is_some() {
                return Ok(Some(factor));
            }
        }
        Ok(None)
    }
}

/// The largest positive rational of which both are integer multiples.
fn common_measure(a: &Rational, b: &Rational, work: &mut Work) -> Answer<Rational> {
    if let (Some(a), Some(b)) = (a.as_word(), b.as_word()) {
        return Ok((kernel::word_gcd(a.unsigned_abs(), b.unsigned_abs()) as i64).into());
    }
    let ((a, b), (c, d)) = (a.raw_parts(), b.raw_parts());
    work.charge(3 * TERM_COST)?;
    Ok(Rational::from_coprime(kernel::gcd(&a, &c, work)?, kernel::lcm(&b, &d, work)?))
}

/// The positive square root of a value in lowest terms, if it is rational.
pub fn rational_root(value: &Rational, work: &mut Work) -> Answer<Option<Rational>> {
    work.charge(20 * kernel::product_cost(value.bits(), value.bits()))?;
    let root = |integer: &BigInt| (*integer > BigInt::zero()).then(|| integer.sqrt()).filter(|r| r * r == *integer);
    let (numerator, denominator) = value.raw_parts();
    let denominator = if denominator.is_one() { Some(BigInt::one()) } else { root(&denominator) };
    Ok(root(&numerator).zip(denominator).map(|(numerator, denominator)| Rational::from_coprime(numerator, denominator)))
}
