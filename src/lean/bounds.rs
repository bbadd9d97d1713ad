//! That a polynomial is positive or not negative, as a sum of products of what is known to be so.

use super::scope::{Writer, stuck};
use super::signs::{Has, Sign};
use super::simplex::nonnegative_solution;
use algebra::{Answer, Rational};
use language::symbolic::{Monomial, Polynomial};
use num_bigint::BigInt;
use num_integer::Integer;
use std::collections::BTreeSet;

const MOST_FACTS: usize = 14;
const MOST_PRODUCTS: usize = 160;
const MOST_COORDINATES: usize = 9;
/// How many choices of coordinates are tried, without and with the costly methods.
const MOST_CHARTS: [usize; 2] = [4, 100];

/// A product of facts and squares. Its proof is written only once it is used.
#[derive(Clone)]
struct Product {
    facts: Vec<Has>,
    roots: Vec<Polynomial>,
    polynomial: Polynomial,
}

impl Product {
    fn of(fact: &Has) -> Self {
        Self { facts: vec![fact.clone()], roots: Vec::new(), polynomial: fact.polynomial.clone() }
    }

    fn one() -> Self {
        Self { facts: Vec::new(), roots: Vec::new(), polynomial: Polynomial::constant(1i64) }
    }

    fn is_positive(&self) -> bool {
        self.roots.is_empty() && self.facts.iter().all(|fact| fact.sign == Sign::Positive)
    }
}

pub(super) fn common_denominator<'a>(values: impl Iterator<Item = &'a Rational>) -> Rational {
    values.fold(BigInt::from(1), |all, own| all.lcm(&own.raw_parts().1)).into()
}

impl Writer {
    pub(super) fn bound(&mut self, polynomial: &Polynomial, sign: Sign) -> Answer<Has> {
        type Method = fn(&mut Writer, &Polynomial, Sign) -> Answer<Has>;
        let methods: [Method; 6] = [
            Self::by_linear_bounds,
            Self::by_coordinates,
            Self::by_strictness,
            Self::by_products,
            Self::by_squares,
            Self::by_equations,
        ];
        // Whatever uses an atom's sign asks for it first, so that must need nothing else.
        let count = if polynomial.total_degree() < 2 && !self.scope.is_thorough { 3 } else { methods.len() };
        methods[..count]
            .iter()
            .find_map(|method| method(self, polynomial, sign).ok().filter(|has| has.sign.gives(sign)))
            .ok_or_else(stuck)
    }

    /// A proof of `False`.
    pub(super) fn contradiction(&mut self) -> Answer<String> {
        let zero = Polynomial::default();
        let stated = self.scope.facts.iter().find(|fact| fact.polynomial.is_zero()).cloned();
        let found = stated.map_or_else(|| self.by_linear_bounds(&zero, Sign::Positive), Ok).or_else(|failure| {
            let facts = self.scope.facts.clone();
            let mut apart = facts.iter().filter(|fact| fact.sign == Sign::Nonzero);
            apart
                .find_map(|fact| {
                    let (equal, minus) = (
                        self.briefly(|this| this.vanishing(&fact.polynomial)).ok()?,
                        self.any(&Polynomial::constant(-1i64)).ok()?,
                    );
                    self.mul(&minus, &equal).and_then(|opposite| self.add(fact, &opposite)).ok()
                })
                .ok_or(failure)
        })?;
        Ok(format!("({}.absurd)", found.proof))
    }

    fn times(&mut self, a: &Product, b: &Product) -> Answer<Product> {
        let (facts, roots) = ([&a.facts[..], &b.facts].concat(), [&a.roots[..], &b.roots].concat());
        Ok(Product { facts, roots, polynomial: a.polynomial.mul(&b.polynomial, &mut self.work)? })
    }

    fn square_of(&mut self, root: &Polynomial) -> Answer<Product> {
        Ok(Product { facts: Vec::new(), roots: vec![root.clone()], polynomial: root.pow(2, &mut self.work)? })
    }

    /// The proof for a polynomial that is the sum of these products with these weights.
    fn weighted(&mut self, terms: &[(Rational, Product)]) -> Answer<Has> {
        let (scale, mut sum) = (common_denominator(terms.iter().map(|term| &term.0)), None);
        for (weight, Product { facts, roots, .. }) in terms.iter().filter(|term| !term.0.is_zero()) {
            let weight = weight.mul(&scale, &mut self.work)?.reduced(&mut self.work)?;
            let mut factors = [vec![self.number(&weight)?], facts.clone()].concat();
            for root in roots {
                factors.push(self.square(root)?);
            }
            let term = self.product(&factors)?;
            sum = Some(sum.map_or(Ok(term.clone()), |sum| self.add(&sum, &term))?);
        }
        let scale = self.number(&scale)?;
        self.over(&sum.ok_or_else(stuck)?, &scale)
    }

    /// The inequalities that bear on a polynomial, with each equation as two.
    fn inequalities(&mut self, polynomial: &Polynomial) -> Answer<Vec<Product>> {
        let mut found = Vec::new();
        for fact in self.linked(polynomial, |fact| fact.sign != Sign::Nonzero)?.iter().take(MOST_FACTS) {
            if fact.sign == Sign::Zero {
                let minus = self.any(&Polynomial::constant(-1i64))?;
                found.push(Product::of(&self.mul(&minus, fact)?));
            }
            found.push(Product::of(fact));
        }
        Ok(found)
    }

    /// Looks for the multipliers by linear programming, with each monomial as an unknown of its own.
    fn combination(&mut self, polynomial: &Polynomial, sign: Sign, mut products: Vec<Product>) -> Answer<Has> {
        products.truncate(MOST_PRODUCTS);
        products.push(Product::one());
        let mut columns: Vec<_> = products.iter().map(|own| own.polynomial.clone()).collect();
        let offered: BTreeSet<Monomial> =
            columns.iter().flat_map(|own| own.terms().iter().map(|term| term.0.clone())).collect();
        if polynomial.terms().iter().any(|term| !offered.contains(&term.0)) {
            return Err(stuck());
        }
        // For a strict sign the polynomial has a weight of its own, and the positive products have the weight 1 in all.
        let is_strict = sign == Sign::Positive;
        columns.extend(is_strict.then(|| self.opposite(polynomial)).transpose()?);
        columns.push(if is_strict { Polynomial::default() } else { polynomial.clone() });
        let entry = |own: &Polynomial, monomial: &Monomial| {
            own.terms().iter().find(|term| term.0 == *monomial).map_or(Rational::ZERO, |term| term.1.clone())
        };
        let mut rows: Vec<Vec<_>> =
            offered.iter().map(|monomial| columns.iter().map(|own| entry(own, monomial)).collect()).collect();
        rows.extend(is_strict.then(|| {
            products.iter().map(|own| i64::from(own.is_positive())).chain([0, 1]).map(Rational::from).collect()
        }));
        let mut weights = nonnegative_solution(rows, &mut self.work)?.ok_or_else(stuck)?;
        if let Some(own) = weights.pop_if(|_| is_strict).filter(|_| !polynomial.is_zero()) {
            weights = weights
                .iter()
                .map(|weight| weight.div(&own, &mut self.work)?.reduced(&mut self.work))
                .collect::<Answer<_>>()?;
        }
        self.weighted(&weights.into_iter().zip(products).collect::<Vec<_>>())
    }

    pub(super) fn by_linear_bounds(&mut self, polynomial: &Polynomial, sign: Sign) -> Answer<Has> {
        let facts = self.inequalities(polynomial)?;
        self.combination(polynomial, sign, facts)
    }

    fn by_strictness(&mut self, polynomial: &Polynomial, sign: Sign) -> Answer<Has> {
        let opposite = self.opposite(polynomial)?;
        let is_apart = |fact: &&Has| fact.sign == Sign::Nonzero && [polynomial, &opposite].contains(&&fact.polynomial);
        let fact =
            self.scope.facts.iter().find(is_apart).filter(|_| sign == Sign::Positive).cloned().ok_or_else(stuck)?;
        let bound = self.remembered(polynomial, Sign::Nonnegative)?;
        let (bound, apart) = (self.weakened(&bound, Sign::Nonnegative)?, self.factor(&fact, polynomial)?);
        self.strict(&bound, &apart)
    }

    /// The sign that an atom or its opposite has by linear bounds.
    fn signed_atom(&mut self, atom: &Polynomial) -> Answer<Has> {
        let opposite = self.opposite(atom)?;
        let questions = [atom, &opposite].into_iter().flat_map(|own| [(own, Sign::Positive), (own, Sign::Nonnegative)]);
        self.briefly(|this| { questions }.find_map(|(own, sign)| this.remembered(own, sign).ok())).ok_or_else(stuck)
    }

    /// The monomial or its opposite, whichever is seen not to be negative.
    fn signed_monomial(&mut self, monomial: &Monomial) -> Answer<Product> {
        let mut product = Product::one();
        for &(atom, exponent) in monomial.powers() {
            let atom = Polynomial::atom(atom);
            let (factor, count) = match self.signed_atom(&atom) {
                Ok(fact) => (Product::of(&fact), exponent),
                Err(_) if exponent % 2 == 0 => (self.square_of(&atom)?, exponent / 2),
                Err(failure) => return Err(failure),
            };
            product = (0..count).try_fold(product, |product, _| self.times(&product, &factor))?;
        }
        Ok(product)
    }

    /// Also with the facts times monomials, and times one another.
    fn by_products(&mut self, polynomial: &Polynomial, sign: Sign) -> Answer<Has> {
        let facts = self.inequalities(polynomial)?;
        let (mut products, own) = (facts.clone(), || polynomial.terms().iter().map(|term| &term.0));
        let stated = facts.iter().flat_map(|fact| fact.polynomial.terms()).map(|term| &term.0);
        for monomial in own().chain(stated).filter(|monomial| monomial.degree() > 1).collect::<BTreeSet<_>>() {
            products.extend(self.signed_monomial(monomial));
        }
        for fact in &facts {
            let divisors = fact.polynomial.terms().iter().map(|term| &term.0).filter(|divisor| divisor.degree() > 0);
            let quotients: BTreeSet<_> =
                divisors.flat_map(|divisor| own().filter_map(|monomial| monomial.div(divisor))).collect();
            for quotient in
                quotients.iter().filter(|quotient| quotient.degree() > 0 && fact.polynomial.terms().len() > 1)
            {
                if let Ok(factor) = self.signed_monomial(quotient) {
                    products.push(self.times(&factor, fact)?);
                }
            }
        }
        for (place, first) in facts.iter().enumerate().filter(|_| polynomial.total_degree() > 1) {
            for second in &facts[..=place] {
                if self.scope.is_thorough
                    && first.polynomial.total_degree() + second.polynomial.total_degree() <= polynomial.total_degree()
                {
                    products.push(self.times(first, second)?);
                }
            }
        }
        self.combination(polynomial, sign, products)
    }

    fn by_squares(&mut self, polynomial: &Polynomial, _: Sign) -> Answer<Has> {
        let mut terms = Vec::new();
        for (weight, root) in engine::proof::sum_of_squares(polynomial, &mut self.work)?.ok_or_else(stuck)? {
            let (scale, work) = (common_denominator(root.terms().iter().map(|term| &term.1)), &mut self.work);
            let (weight, root) = (weight.div(&scale.pow(2, work)?, work)?.reduced(work)?, root.scale(&scale, work)?);
            terms.push((
                weight,
                if root == Polynomial::constant(1i64) { Product::one() } else { self.square_of(&root)? },
            ));
        }
        self.weighted(&terms)
    }

    /// Takes some linear facts for coordinates, in which each term of the polynomial is to have a plus sign.
    fn by_coordinates(&mut self, polynomial: &Polynomial, sign: Sign) -> Answer<Has> {
        let atoms = polynomial.atoms();
        if polynomial.total_degree() < 2 {
            return Err(stuck());
        }
        let is_linear = |fact: &Has| {
            fact.sign.is_bound()
                && fact.polynomial.total_degree() == 1
                && fact.polynomial.atoms().iter().all(|atom| atoms.contains(atom))
        };
        let mut facts = self.linked(polynomial, is_linear)?;
        for &atom in &atoms {
            if facts.iter().all(|fact| fact.polynomial.atoms() != [atom]) {
                facts.extend(self.signed_atom(&Polynomial::atom(atom)));
            }
        }
        facts.truncate(MOST_COORDINATES);
        let covered = atoms.iter().filter(|&&atom| facts.iter().any(|fact| fact.polynomial.degree(atom) > 0)).count();
        let choices =
            (0..1u32 << facts.len()).filter(|choice| choice.count_ones() as usize == covered.min(facts.len()));
        for choice in choices.take(MOST_CHARTS[usize::from(self.scope.is_thorough)]) {
            let chosen: Vec<_> =
                facts.iter().enumerate().filter(|(place, _)| choice >> place & 1 == 1).map(|own| own.1).collect();
            if let Ok(terms) = self.in_coordinates(polynomial, &chosen)
                && (sign != Sign::Positive || terms.iter().any(|term| term.1.is_positive()))
            {
                return self.weighted(&terms);
            }
        }
        Err(stuck())
    }

    fn in_coordinates(&mut self, polynomial: &Polynomial, facts: &[&Has]) -> Answer<Vec<(Rational, Product)>> {
        let coordinates: Vec<_> =
            (0..facts.len()).map(|place| self.terms.symbol(&format!("coordinate {place}"))).collect();
        let mut all: Vec<_> = facts.iter().map(|fact| fact.polynomial.clone()).chain([polynomial.clone()]).collect();
        for (place, &coordinate) in coordinates.iter().enumerate() {
            let work = &mut self.work;
            let atom = all[place].atoms().into_iter().find(|atom| !coordinates.contains(atom)).ok_or_else(stuck)?;
            let parts = all[place].coefficients(atom, work)?;
            let value = Polynomial::atom(coordinate)
                .sub(&parts[0], work)?
                .scale(&Rational::ONE.div(&parts[1].constant_term(), work)?, work)?;
            for later in &mut all[place + 1..] {
                *later = later.substitute(atom, &value, work)?;
            }
        }
        let changed = all.pop().filter(|own| own.terms().iter().all(|term| term.1.sign().is_gt())).ok_or_else(stuck)?;
        let mut terms = Vec::new();
        for (monomial, weight) in changed.terms() {
            let mut product = Product::one();
            for &(atom, exponent) in monomial.powers() {
                let (factor, count) = match coordinates.iter().position(|&own| own == atom) {
                    Some(place) => (Product::of(facts[place]), exponent),
                    None if exponent % 2 == 0 => (self.square_of(&Polynomial::atom(atom))?, exponent / 2),
                    None => return Err(stuck()),
                };
                product = (0..count).try_fold(product, |product, _| self.times(&product, &factor))?;
            }
            terms.push((weight.clone(), product));
        }
        Ok(terms)
    }
}
