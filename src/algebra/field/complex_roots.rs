//! All the roots of a polynomial with constant coefficients, and their order. Those of its linear factors, and of its
//! rational quadratic ones, are exact. The others are enclosures.

use super::Univariate;
use super::root_boxes::{Cluster, clusters, merged, simple_roots};
use crate::enclosure::ComplexBall;
use crate::{Answer, Failure, Number, Rational, Work, kernel};
use num_bigint::BigInt;
use std::cmp::Ordering;

struct Root {
    value: Number,
    /// The real part may be exact where the root is not.
    real_part: Number,
    /// A number that it shares with its conjugate, which has the same real part.
    pair: Option<usize>,
    multiplicity: usize,
}

#[derive(Default)]
pub struct Roots {
    distinct: Vec<Root>,
    /// If the polynomial is over the Gaussian rationals, this multiple makes its coefficients, and so its roots,
    /// integral.
    denominator: Option<BigInt>,
}

/// Real parts are not compared to more bits than this.
const MOST_SEPARATION_BITS: u64 = 1 << 14;

fn enclosed(numbers: &[Number], work: &mut Work) -> Answer<Vec<ComplexBall>> {
    numbers.iter().map(|number| number.enclose(work)).collect()
}

fn common_denominator(coefficients: &[Number], work: &mut Work) -> Answer<Option<BigInt>> {
    let mut common = BigInt::from(1);
    for coefficient in coefficients {
        for part in [coefficient.re(work)?, coefficient.im(work)?] {
            let Some(part) = part.as_rational() else { return Ok(None) };
            common = kernel::lcm(&common, part.lowest_terms(work)?.denom(), work)?;
        }
    }
    Ok(Some(common))
}

/// Where a reflection permutes the roots: the place of the root that the one at `at` goes to, if only one can be.
fn image(
    clusters: &[Cluster],
    at: usize,
    reflect: impl Fn(&ComplexBall, &mut Work) -> Answer<ComplexBall>,
    work: &mut Work,
) -> Answer<Option<usize>> {
    let (reflected, mut met) = (reflect(&clusters[at].hull, work)?, Vec::new());
    for (place, other) in clusters.iter().enumerate() {
        met.extend(other.hull.overlaps(&reflected, work)?.then_some(place));
    }
    Ok(if let [only] = met[..] { Some(only).filter(|&only| clusters[only].count == 1) } else { None })
}

/// The c such that reflection in the line `re(z) = c` permutes the roots of a monic polynomial, if there is one. Then
/// p(c + I y) is a multiple of a real polynomial in y.
fn vertical_axis(polynomial: &Univariate<Number>, roots: &[Cluster], work: &mut Work) -> Answer<Option<Number>> {
    let degree = roots.len() as u64;
    let center = polynomial.coefficient(degree - 1).re(work)?.div(&(-(degree as i64)).into(), work)?;
    // As a rule the first root already has no mirror image.
    let (mirrored, mut has_image) = (center.enclose(work)?.shifted(1).sub(&roots[0].hull.conj(), work)?, false);
    for root in roots {
        has_image |= root.hull.overlaps(&mirrored, work)?;
    }
    if !has_image {
        return Ok(None);
    }
    let line = Univariate::of_coefficients([center.clone(), Number::imaginary_unit()], work)?;
    let along = (0..=degree).rev().try_fold(Univariate::ZERO, |sum, power| {
        sum.mul(&line, work)?.add(&Univariate::of_coefficients([polynomial.coefficient(power)], work)?, work)
    })?;
    for (_, coefficient) in along.monic(work)?.terms() {
        if !coefficient.is_real(work)? {
            return Ok(None);
        }
    }
    Ok(Some(center))
}

/// A monic factor of degree 1 or 2, if the polynomial is rational and its simple roots show one. By Gauss's lemma, the
/// denominators of a factor divide the leading coefficient of the primitive polynomial.
fn small_factor(
    polynomial: &Univariate<Number>,
    roots: &[Cluster],
    work: &mut Work,
) -> Answer<Option<Univariate<Number>>> {
    let terms = polynomial.terms().iter().map(|(power, value)| Some((*power, value.as_rational()?.clone())));
    let Some(terms) = terms.collect() else { return Ok(None) };
    let leading = Univariate::of_terms(terms, work)?.primitive(work)?.leading().cloned().unwrap_or(Rational::ONE);
    let scale = ComplexBall::of_rational(&leading, work)?;
    let nearest = |ball: &ComplexBall, work: &mut Work| {
        let scaled = ball.mul(&scale, work)?;
        if scaled.log_radius() > -4 || !scaled.contains_integer(work)? {
            return Ok(None);
        }
        Number::from(Number::from(scaled).nearest_integer(work)?).div(&leading.clone().into(), work).map(Some)
    };
    let pairs = (0..roots.len()).flat_map(|i| (0..i).map(move |j| (i, Some(j))));
    for (i, j) in (0..roots.len()).map(|i| (i, None)).chain(pairs) {
        let a = &roots[i].hull;
        let lower = match j.map(|j| &roots[j].hull) {
            None => vec![a.neg()],
            Some(b) if !a.add(b, work)?.mul(&scale, work)?.contains_integer(work)? => continue,
            Some(b) => vec![a.mul(b, work)?, a.add(b, work)?.neg()],
        };
        let lower = lower.iter().map(|ball| nearest(ball, work)).collect::<Answer<Option<Vec<_>>>>()?;
        let Some(lower) = lower else { continue };
        let factor = Univariate::of_coefficients(lower.into_iter().chain([Number::ONE]), work)?;
        if polynomial.divide(&factor, work)?.1.is_zero() {
            return Ok(Some(factor));
        }
    }
    Ok(None)
}

impl Roots {
    pub fn given(values: impl IntoIterator<Item = Number>, work: &mut Work) -> Answer<Self> {
        let mut roots = Self::default();
        values.into_iter().try_for_each(|value| roots.push(value, 1, work))?;
        Ok(roots)
    }

    /// Finds the roots of a monic polynomial, given from its constant term upwards. `are_real` says that the caller
    /// knows them all to be real.
    pub fn of(coefficients: Vec<Number>, are_real: bool, work: &mut Work) -> Answer<Self> {
        let mut roots = Self::default();
        if coefficients.iter().all(Number::is_algebraic) {
            roots.denominator = common_denominator(&coefficients, work)?;
            let found =
                if coefficients.len() > 3 { simple_roots(&enclosed(&coefficients, work)?, work)? } else { None };
            let polynomial = Univariate::of_coefficients(coefficients, work)?;
            if let Some(found) = found {
                return roots.push_parted(&polynomial, &found, 1, work).map(|()| roots);
            }
            for (factor, multiplicity) in polynomial.squarefree_factors(work)? {
                roots.push_simple(&factor, multiplicity as usize, work)?;
            }
            return Ok(roots);
        }
        let zeros = coefficients.iter().take_while(|coefficient| coefficient.is_plainly_zero()).count();
        let balls = enclosed(&coefficients[zeros..], work)?;
        let mut found = clusters(&balls, work)?;
        found.extend((zeros > 0).then(|| Cluster { hull: ComplexBall::default(), count: zeros }));
        let found =
            found.into_iter().map(|each| if are_real { Cluster { hull: each.hull.real_part(), ..each } } else { each });
        roots.push_enclosed(&merged(found, work)?, balls.iter().all(ComplexBall::is_real), None, 1, work)?;
        Ok(roots)
    }

    fn push(&mut self, value: Number, multiplicity: usize, work: &mut Work) -> Answer<()> {
        self.distinct.push(Root { real_part: value.re(work)?, value, pair: None, multiplicity });
        Ok(())
    }

    /// Adds the roots of a monic polynomial that has algebraic coefficients and simple roots.
    fn push_simple(&mut self, polynomial: &Univariate<Number>, multiplicity: usize, work: &mut Work) -> Answer<()> {
        let degree = polynomial.degree().unwrap_or(0);
        let coefficients: Vec<Number> = (0..=degree).map(|power| polynomial.coefficient(power)).collect();
        match &coefficients[..] {
            [constant, _] => return self.push(constant.neg(work)?, multiplicity, work),
            [constant @ Number::Rational(_), linear @ Number::Rational(_), _] => {
                let middle = linear.div(&(-2).into(), work)?;
                let gap = middle.mul(&middle, work)?.sub(constant, work)?.sqrt(work)?;
                self.push(middle.sub(&gap, work)?, multiplicity, work)?;
                return self.push(middle.add(&gap, work)?, multiplicity, work);
            }
            _ => {}
        }
        let found = clusters(&enclosed(&coefficients, work)?, work)?;
        if found.len() < degree as usize {
            return Err(Failure::needs_precision());
        }
        self.push_parted(polynomial, &found, multiplicity, work)
    }

    /// Adds the roots of a monic polynomial with algebraic coefficients, each of which has a box of its own.
    fn push_parted(
        &mut self,
        polynomial: &Univariate<Number>,
        found: &[Cluster],
        multiplicity: usize,
        work: &mut Work,
    ) -> Answer<()> {
        if let Some(factor) = small_factor(polynomial, found, work)? {
            self.push_simple(&factor, multiplicity, work)?;
            return self.push_simple(&polynomial.divide(&factor, work)?.0, multiplicity, work);
        }
        let has_complex_roots = found.iter().any(|root| root.hull.im.excludes_zero());
        let axis = if has_complex_roots { vertical_axis(polynomial, found, work)? } else { None };
        let is_real = polynomial.terms().iter().try_fold(true, |all, term| Answer::Ok(all && term.1.is_real(work)?))?;
        self.push_enclosed(found, is_real, axis, multiplicity, work)
    }

    /// Boxes cannot show that a root is real, or that two have one real part, but the symmetries of the polynomial can.
    fn push_enclosed(
        &mut self,
        found: &[Cluster],
        is_real_polynomial: bool,
        axis: Option<Number>,
        multiplicity: usize,
        work: &mut Work,
    ) -> Answer<()> {
        let first = self.distinct.len();
        for (at, Cluster { hull, count }) in found.iter().enumerate() {
            let conjugate = if is_real_polynomial { image(found, at, |z, _| Ok(z.conj()), work)? } else { None };
            let value = Number::from(if conjugate == Some(at) { hull.real_part() } else { hull.clone() });
            let mut real_part = value.re(work)?;
            if let Some(axis) = &axis {
                let twice = axis.enclose(work)?.shifted(1);
                if image(found, at, |z, work| twice.sub(&z.conj(), work), work)? == Some(at) {
                    real_part = axis.clone();
                }
            }
            let pair = conjugate.map(|other| first + at.min(other));
            self.distinct.push(Root { value, real_part, pair, multiplicity: multiplicity * count });
        }
        Ok(())
    }

    /// Gives the distinct roots, in no particular order.
    pub fn values(&self) -> impl Iterator<Item = &Number> {
        self.distinct.iter().map(|root| &root.value)
    }

    /// Real parts that differ, differ by at least 2 to minus this, by Liouville's argument. With d the denominator,
    /// `d (a + conj(a) - b - conj(b))` is an algebraic integer with at most `(n (n - 1))^2` conjugates over Q(I). None
    /// exceeds 4 d times the largest root, and their product is 0 or at least 1 in size.
    fn separation_bits(&self, work: &mut Work) -> Answer<Option<u64>> {
        let Some(denominator) = &self.denominator else { return Ok(None) };
        let largest = self.values().try_fold(0, |size, root| Answer::Ok(root.enclose(work)?.log_size().max(size)))?;
        let pairs = (self.distinct.len() * self.distinct.len().saturating_sub(1)) as u64;
        Ok(Some(pairs.saturating_pow(2).saturating_mul(3 + denominator.bits() + largest as u64)))
    }

    /// Sorts the roots by real and then by imaginary part, and repeats each as often as its multiplicity.
    pub fn sorted(self, work: &mut Work) -> Answer<Vec<Number>> {
        let is_enclosed = self.values().any(|root| matches!(root, Number::Ball(_)));
        let separation = if is_enclosed { self.separation_bits(work)? } else { None };
        let mut sorted: Vec<Root> = Vec::new();
        for mut root in self.distinct {
            let mut at = sorted.len();
            while let Some(before) = at.checked_sub(1) {
                match order(&sorted[before], &root, separation, work)? {
                    Some(Ordering::Greater) => at = before,
                    Some(_) => break,
                    None => {
                        let earlier = sorted.remove(before);
                        let value = earlier.value.either(&root.value, work)?;
                        let multiplicity = earlier.multiplicity + root.multiplicity;
                        (root, at) = (Root { real_part: value.clone(), value, pair: None, multiplicity }, before);
                    }
                }
            }
            sorted.insert(at, root);
        }
        Ok(sorted.into_iter().flat_map(|root| std::iter::repeat_n(root.value, root.multiplicity)).collect())
    }
}

/// Compares two roots. Gives `None` for two real ones that agree as far as they are known, so that one enclosure can
/// stand for both.
fn order(a: &Root, b: &Root, separation: Option<u64>, work: &mut Work) -> Answer<Option<Ordering>> {
    work.charge(30)?;
    if a.pair.is_none() || a.pair != b.pair {
        match a.real_part.compare(&b.real_part, work)?.decided() {
            Ok(Ordering::Equal) => {}
            Ok(order) => return Ok(Some(order)),
            Err(_) if a.value.enclose(work)?.is_real() && b.value.enclose(work)?.is_real() => return Ok(None),
            Err(_) if let Some(bits @ ..=MOST_SEPARATION_BITS) = separation => {
                if a.real_part.sub(&b.real_part, work)?.enclose(work)?.log_size() >= -(bits as i64) {
                    return Err(Failure::needs_precision());
                }
            }
            Err(_) => return Err(Failure::undecided("two eigenvalues are not seen to differ in their real parts")),
        }
    }
    a.value.im(work)?.compare(&b.value.im(work)?, work)?.decided().map(Some)
}
