//! The signs of one polynomial. Each test gives a set that holds them all, so the tests are intersected.

use super::signs::Signs;
use super::sorts::Sort;
use super::{Context, Formula, Rewrite};
use algebra::field::{SturmChain, Univariate};
use algebra::{Answer, FailureKind, Number, Order, Rational, Work};
use language::builtins::Id;
use language::symbolic::{Head, Monomial, Polynomial, Term};
use std::collections::BTreeMap;

/// Larger polynomials get only the cheap tests.
const MOST_TERMS: usize = 60;
/// Each question about a sum or product looks inside it, which is costly.
const MOST_TERMS_WITH_SUM: usize = 4;
const MAX_DEGREE: u32 = 64;

type Test<'t> = fn(&Context<'t>, &Polynomial) -> Answer<Signs>;

impl<'t> Context<'t> {
    /// For a polynomial that is not constant.
    pub fn signs_of_factor(&self, polynomial: &Polynomial) -> Answer<Signs> {
        self.guarded(
            |cache| &cache.factor_signs,
            polynomial,
            Signs::all(),
            || {
                self.theory.charge(100 * (polynomial.terms().len() + self.known.len()) as u64)?;
                let stated = self.known.iter().filter(|known| known.0 == *polynomial).map(|known| known.1);
                let mut signs = stated.fold(Signs::all(), |signs, stated| signs & stated);
                let tests: [Test<'t>; 10] = [
                    Self::by_terms,
                    Self::by_content,
                    |this, p| Ok(if this.is_transcendental(p)? { Signs::NONZERO } else { Signs::all() }),
                    Self::by_value,
                    |this, p| this.range(p).map(|range| range.signs()),
                    Self::by_shifting,
                    Self::by_roots,
                    Self::by_ratio,
                    Self::by_conjugate,
                    Self::by_dominance,
                ];
                let has_sum =
                    polynomial.atoms().into_iter().any(|atom| matches!(self.theory.at(atom).head(), Head::Fold(_)));
                let most_terms = if has_sum { MOST_TERMS_WITH_SUM } else { MOST_TERMS };
                let is_small = polynomial.terms().len() <= most_terms && polynomial.total_degree() <= MAX_DEGREE;
                let count = if is_small && self.sort_of_atoms(polynomial)? <= Sort::Real { tests.len() } else { 4 };
                for test in &tests[..count] {
                    if !signs.is_settled() {
                        // A later test may ask about this polynomial again, and gets what is known so far.
                        self.note(|cache| &cache.factor_signs, polynomial, signs);
                        signs &= test(self, polynomial)?;
                    }
                }
                Ok(signs)
            },
        )
    }

    pub(super) fn signs_of_monomial(&self, monomial: &Monomial) -> Answer<Signs> {
        monomial.powers().iter().try_fold(Signs::POSITIVE, |product, &(atom, exponent)| {
            Ok(product.times(self.signs_of_factor(&Polynomial::atom(atom))?.to_the(exponent.into())))
        })
    }

    fn by_terms(&self, polynomial: &Polynomial) -> Answer<Signs> {
        if let Some(atom) = polynomial.as_atom() {
            return self.own_signs(self.theory.at(atom));
        }
        polynomial.terms().iter().try_fold(Signs::ZERO, |sum, (monomial, coefficient)| {
            if sum == Signs::all() || sum == Signs::REAL && self.sort_of_atoms(polynomial)? <= Sort::Real {
                return Ok(sum);
            }
            Ok(sum.plus(self.signs_of_monomial(monomial)?.times(Signs::of_order(coefficient.sign()))))
        })
    }

    /// A multiple of an integer is not equal to a constant that the integer does not divide.
    fn by_content(&self, polynomial: &Polynomial) -> Answer<Signs> {
        let constant = polynomial.constant_term();
        if constant.is_zero() || polynomial.terms().len() < 2 || self.sort_of_atoms(polynomial)? != Sort::Integer {
            return Ok(Signs::all());
        }
        let ratio = self.theory.with(|work| {
            let content = polynomial.sub(&Polynomial::constant(constant.clone()), work)?.primitive(work)?.0;
            constant.div(&content, work)?.reduced(work)
        })?;
        Ok(if super::normal::is_integer(&ratio) { Signs::all() } else { Signs::NONZERO })
    }

    /// A constant is evaluated, exactly or in enclosures.
    fn by_value(&self, polynomial: &Polynomial) -> Answer<Signs> {
        let theory = self.theory;
        if polynomial.atoms().into_iter().any(|atom| theory.terms.has_symbols(atom)) {
            return Ok(Signs::all());
        }
        let constant = theory.polynomial(polynomial)?;
        let signs = theory.with(|work| {
            let value = theory.terms.value(constant.term, &mut |_, _| Ok(None), work)?;
            Ok(match value.is_real(work)?.then(|| value.compare(&Number::ZERO, work)).transpose()? {
                _ if work.marks.is_doubtful() => Signs::all(),
                None => Signs::NOT_REAL,
                Some(Order::Agrees) => Signs::all(),
                Some(order) => Signs::of_order(order.decided()?),
            })
        });
        signs.or_else(
            |failure: algebra::Failure| {
                if failure.kind() == FailureKind::TooLarge { Err(failure) } else { Ok(Signs::all()) }
            },
        )
    }

    /// The signs of the terms, once each atom is measured from its bound.
    fn by_shifting(&self, polynomial: &Polynomial) -> Answer<Signs> {
        if polynomial.total_degree() < 2 {
            return Ok(Signs::all());
        }
        let (mut shifted, mut distances) = (polynomial.clone(), BTreeMap::new());
        for atom in polynomial.atoms() {
            let (alone, range) = (Polynomial::atom(atom), self.range(&Polynomial::atom(atom))?);
            let ends = range.low.map(|end| (end, Signs::POSITIVE)).or(range.high.map(|end| (end, Signs::NEGATIVE)));
            let Some((end, side)) = ends else {
                distances.insert(atom, self.signs_of_factor(&alone)?);
                continue;
            };
            distances.insert(atom, if end.is_strict { side } else { side | Signs::ZERO });
            if !end.value.is_zero() {
                let start = Polynomial::constant(end.value);
                shifted = self.theory.with(|work| shifted.substitute(atom, &alone.add(&start, work)?, work))?;
            }
        }
        Ok(shifted.terms().iter().fold(Signs::ZERO, |sum, (monomial, coefficient)| {
            let powers = monomial.powers().iter().map(|(atom, exponent)| distances[atom].to_the((*exponent).into()));
            sum.plus(powers.fold(Signs::of_order(coefficient.sign()), Signs::times))
        }))
    }

    /// For one atom: the signs at every point that the facts about that atom allow.
    fn by_roots(&self, polynomial: &Polynomial) -> Answer<Signs> {
        let [atom] = polynomial.atoms()[..] else { return Ok(Signs::all()) };
        let mut conditions = self.conditions_on(atom)?;
        if conditions.iter().map(|known| &known.0).chain([polynomial]).all(|each| each.total_degree() < 2) {
            return Ok(Signs::all());
        }
        conditions.push((polynomial.clone(), Signs::all()));
        let is_integer = self.sort(self.theory.at(atom))? == Sort::Integer;
        self.theory.with(|work| possible_signs(&conditions, is_integer, work))
    }

    /// Its bounds, and the facts that mention no other atom.
    pub fn conditions_on(&self, atom: Term) -> Answer<Vec<(Polynomial, Signs)>> {
        let (alone, range) = (Polynomial::atom(atom), self.range(&Polynomial::atom(atom))?);
        let is_usable = |known: &Polynomial| known.atoms() == [atom] && known.total_degree() <= MAX_DEGREE;
        let mut conditions: Vec<_> = self.known.iter().filter(|known| is_usable(&known.0)).cloned().collect();
        for (end, side) in [(range.low, Signs::POSITIVE), (range.high, Signs::NEGATIVE)] {
            let Some(end) = end else { continue };
            let distance = self.theory.with(|work| alone.sub(&Polynomial::constant(end.value), work))?;
            conditions.push((distance, if end.is_strict { side } else { side | Signs::ZERO }));
        }
        Ok(conditions)
    }

    /// A homogeneous polynomial in x and y, where y is not zero, is a power of y times a polynomial in x/y.
    fn by_ratio(&self, polynomial: &Polynomial) -> Answer<Signs> {
        let degree = polynomial.total_degree();
        let is_homogeneous = degree > 1 && polynomial.terms().iter().all(|term| term.0.degree() == degree);
        let (&[x, y], true) = (&polynomial.atoms()[..], is_homogeneous) else { return Ok(Signs::all()) };
        let [of_x, of_y] = [x, y].map(|atom| self.signs_of_factor(&Polynomial::atom(atom)));
        let (of_x, of_y) = (of_x?, of_y?);
        if of_y.contains(Signs::ZERO) {
            return Ok(Signs::all());
        }
        self.theory.with(|work| {
            let section = polynomial.substitute(y, &Polynomial::constant(1i64), work)?;
            let conditions = [(Polynomial::atom(x), of_x.times(of_y)), (section, Signs::all())];
            Ok(possible_signs(&conditions, false, work)?.times(of_y.to_the(degree.into())))
        })
    }

    /// a + b r, where r^2 is known, has the sign of whichever part has the larger square.
    fn by_conjugate(&self, polynomial: &Polynomial) -> Answer<Signs> {
        let theory = self.theory;
        let is_root = |&atom: &Term| matches!(theory.at(atom).head(), Head::Call(Id::SQRT | Id::ABS));
        let roots: Vec<Term> = polynomial.atoms().into_iter().filter(is_root).collect();
        let is_outermost =
            |&&root: &&Term| !roots.iter().any(|&other| other != root && theory.terms.mentions(other, root));
        let Some(&root) = roots.iter().find(is_outermost).filter(|_| polynomial.terms().len() > 1) else {
            return Ok(Signs::all());
        };
        let parts = theory.with(|work| polynomial.coefficients(root, work))?;
        let (Some(Rewrite { atom, degree: 2, value }), [plain, other]) = (self.relation(theory.at(root))?, &parts[..])
        else {
            return Ok(Signs::all());
        };
        if value.mentions(atom) {
            return Ok(Signs::all());
        }
        let (a, b) = (theory.polynomial(plain)?, theory.polynomial(other)?);
        let gap = self.signs_of_form(&self.normal(a.pow(2) - b.pow(2) * value)?)?;
        let of_root = self.signs_of_factor(&Polynomial::atom(root))?;
        Ok(larger_part(gap, self.signs_of_polynomial(plain)?, self.signs_of_polynomial(other)?.times(of_root)))
    }

    /// a P + b Q, where P/Q is a power q^e with q^2 >= 1, has the sign of a P if that is the larger at the least e.
    fn by_dominance(&self, polynomial: &Polynomial) -> Answer<Signs> {
        let theory = self.theory;
        let is_power =
            |atom: Term| theory.at(atom).head() == Head::Power && theory.at(atom).parts()[1].rational().is_none();
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for (monomial, coefficient) in polynomial.terms() {
            let part = |wanted| Monomial::new(monomial.powers().iter().copied().filter(|p| is_power(p.0) == wanted));
            groups.entry(part(true)).or_default().push((part(false), coefficient.clone()));
        }
        let Ok([first, second]) = <[_; 2]>::try_from(Vec::from_iter(groups)) else { return Ok(Signs::all()) };
        let mut exponents = BTreeMap::<Term, Formula<'t>>::new();
        for (monomial, sign) in [(&first.0, 1), (&second.0, -1)] {
            for &(atom, times) in monomial.powers() {
                let parts = theory.at(atom).parts();
                let signs = self.signs(parts[0])?;
                let is_real = signs.within(Signs::NEGATIVE | Signs::POSITIVE) && self.sort(parts[1])? == Sort::Integer;
                if !(is_real || signs == Signs::POSITIVE && self.sort(parts[1])? <= Sort::Real) {
                    return Ok(Signs::all());
                }
                let total = exponents.entry(parts[0].term).or_insert(theory.integer(0));
                *total = *total + parts[1] * (sign * i64::from(times));
            }
        }
        exponents.remove(&theory.integer(-1).term);
        // `square` is q^2, and the same exponent must serve each base up to a whole multiple.
        let Some(&exponent) = exponents.values().next() else { return Ok(Signs::all()) };
        let exponent = self.normal(exponent)?;
        let exponent = theory.fraction(&exponent)?
            / theory.number(if exponent.is_zero() { Rational::ONE } else { exponent.scale().clone() });
        let mut square = theory.integer(1);
        for (&base, &own) in &exponents {
            let Some(times) = self.normal(own / exponent)?.as_word() else { return Ok(Signs::all()) };
            if !self.normal(own - exponent * times)?.is_zero() {
                return Ok(Signs::all());
            }
            square = square * theory.at(base).pow(theory.integer(times) * 2);
        }
        let (large, small, square) = match self.signs_of_form(&self.normal(square - 1)?)? {
            signs if signs.within(Signs::AT_LEAST_ZERO) => (first, second, square),
            signs if signs.within(Signs::AT_MOST_ZERO) => (second, first, square.inverse()),
            _ => return Ok(Signs::all()),
        };
        let Some(least) = [2, 1, 0].into_iter().try_fold(None, |found: Option<i64>, least| -> Answer<_> {
            Ok(if found.is_none() && self.holds(exponent.at_least(least))? { Some(least) } else { found })
        })?
        else {
            return Ok(Signs::all());
        };
        let [a, b] = [large.1, small.1].map(|terms| theory.with(|work| Polynomial::collect(terms, work)));
        let (a, b) = (a?, b?);
        let gap = theory.polynomial(&a)?.pow(2) * square.pow(least) - theory.polynomial(&b)?.pow(2);
        let gap = self.signs_of_form(&self.normal(gap)?)?;
        if !gap.within(Signs::AT_LEAST_ZERO) {
            return Ok(Signs::all());
        }
        let of_large = self.signs_of_polynomial(&a)?.times(self.signs_of_monomial(&large.0)?);
        Ok(larger_part(gap | Signs::POSITIVE, of_large, Signs::REAL))
    }
}

/// The signs of a sum of two real parts, given those of the first one's square less the second one's.
fn larger_part(gap: Signs, first: Signs, second: Signs) -> Signs {
    let cases = [
        (Signs::POSITIVE, first - Signs::ZERO),
        (Signs::NEGATIVE, second - Signs::ZERO),
        (Signs::NOT_REAL, Signs::all()),
    ];
    let level = if gap.contains(Signs::ZERO) { first & second | Signs::ZERO } else { Signs::empty() };
    cases.into_iter().filter(|case| gap.contains(case.0)).fold(level, |signs, case| signs | case.1)
}

/// The signs of the last polynomial, over the reals or the integers at which each has one of the signs beside it.
fn possible_signs(conditions: &[(Polynomial, Signs)], is_integer: bool, work: &mut Work) -> Answer<Signs> {
    let polynomials = conditions.iter().map(|condition| condition.0.univariate(work)).collect::<Answer<Vec<_>>>()?;
    let product = polynomials.iter().try_fold(Univariate::one(), |product, each| product.mul(each, work))?;
    let signs_at = |point: &Rational, work: &mut Work| -> Answer<Vec<Signs>> {
        polynomials.iter().map(|each| Ok(Signs::of_order(each.evaluate(point, work)?.sign()))).collect()
    };
    let mut roots = product.real_roots(work)?;
    let mut samples = vec![signs_at(&Rational::ZERO, work)?];
    if is_integer {
        // Each run of integers between two roots begins or ends next to one of them.
        for root in &mut roots {
            root.narrow(&Rational::ONE, work)?;
            let below = root.low().floor(work)?;
            for offset in -1..=2i64 {
                samples.push(signs_at(&below.add(&offset.into(), work)?, work)?);
            }
        }
    } else {
        let chains = polynomials.iter().map(|each| SturmChain::new(each, work)).collect::<Answer<Vec<_>>>()?;
        for (place, root) in roots.iter().enumerate() {
            let mut at_root = signs_at(root.high(), work)?;
            for (signs, chain) in at_root.iter_mut().zip(&chains) {
                *signs = if chain.count(Some(root.low()), Some(root.high()), work)? > 0 { Signs::ZERO } else { *signs };
            }
            // Intervals meet at most in an end that is no root, so halfway to the next is between two roots.
            let next = roots.get(place + 1).map_or(root.high().add(&Rational::ONE, work)?, |next| next.low().clone());
            let between = root.high().add(&next, work)?.mul(&Rational::fraction(1, 2), work)?;
            samples.extend([at_root, signs_at(&between, work)?]);
        }
        if let Some(first) = roots.first() {
            samples.push(signs_at(&first.low().sub(&Rational::ONE, work)?, work)?);
        }
    }
    let allowed = samples.iter().filter(|signs| signs.iter().zip(conditions).all(|(sign, known)| sign.within(known.1)));
    Ok(allowed.filter_map(|signs| signs.last().copied()).collect())
}
