//! The roots of a polynomial, in forms that a spec can write. A real root with no such form is given approximately.

use algebra::field::{RealRoot, Univariate};
use algebra::{Answer, Failure, Number, Rational, Work};
use num_integer::Integer;

const HIGHEST_DEGREE: u64 = 40;
/// Roots of unity are looked for up to this order.
const HIGHEST_ORDER: u64 = 30;
/// An approximate root is off by less than 1 in this.
const CLOSENESS: i64 = 1 << 44;

/// `terms` are the powers, ascending, with coefficients that are not zero. Those of a linear polynomial may hold
/// indeterminates. Roots that are not real may be left out unless they are `wanted`.
pub(in crate::search) fn roots(terms: &[(u64, Number)], complex_wanted: bool, work: &mut Work) -> Answer<Vec<Number>> {
    let (Some(&(lowest, _)), Some(&(highest, _))) = (terms.first(), terms.last()) else { return Ok(Vec::new()) };
    let mut found = if lowest > 0 { vec![Number::ZERO] } else { Vec::new() };
    // It is a polynomial in this power of its variable.
    let stride = terms.iter().fold(0, |stride: u64, (power, _)| stride.gcd(&(power - lowest)));
    if stride == 0 {
        return Ok(found);
    }
    if (highest - lowest) / stride > HIGHEST_DEGREE {
        return Err(Failure::too_large("the degree is too high"));
    }
    let mut dense = vec![Number::ZERO; ((highest - lowest) / stride) as usize + 1];
    terms.iter().for_each(|(power, coefficient)| dense[((power - lowest) / stride) as usize] = coefficient.clone());
    let rational: Option<Vec<Rational>> = dense.iter().map(|each| each.as_rational().cloned()).collect();
    let powers = match rational {
        Some(rational) if dense.len() > 3 => {
            of_rational(&Univariate::of_coefficients(rational, work)?.squarefree(work)?, complex_wanted, work)?
        }
        _ => by_formula(&dense, work)?,
    };
    for power in powers {
        found.extend(all_roots(&power, stride, complex_wanted, work)?);
    }
    Ok(found)
}

pub(in crate::search) fn root_of_unity(turns: i64, order: u64, work: &mut Work) -> Answer<Number> {
    let angle = Number::pi().mul(&Number::fraction(2 * turns, order as i64), work)?;
    angle.mul(&Number::imaginary_unit(), work)?.exp(work)
}

/// The solutions of `t^index = power`.
fn all_roots(power: &Number, index: u64, complex_wanted: bool, work: &mut Work) -> Answer<Vec<Number>> {
    if index == 1 {
        return Ok(vec![power.clone()]);
    }
    if complex_wanted {
        let root = power.principal_root(index, work)?;
        let turns = 0..index.min(HIGHEST_ORDER) as i64;
        return turns.map(|turns| root_of_unity(turns, index, work)?.mul(&root, work)).collect();
    }
    if !power.is_real(work)? {
        return Ok(Vec::new());
    }
    let size = power.abs(work)?.principal_root(index, work)?;
    Ok(match (power.sign(work)?.is_lt(), index.is_even()) {
        (true, true) => Vec::new(),
        (true, false) => vec![size.neg(work)?],
        (false, true) => vec![size.clone(), size.neg(work)?],
        (false, false) => vec![size],
    })
}

/// From the constant term upwards.
fn by_formula(coefficients: &[Number], work: &mut Work) -> Answer<Vec<Number>> {
    let Some((leading, lower)) = coefficients.split_last() else { return Ok(Vec::new()) };
    let monic = lower.iter().map(|each| each.div(leading, work)).collect::<Answer<Vec<_>>>()?;
    match monic.as_slice() {
        [] => Ok(Vec::new()),
        [constant] => Ok(vec![constant.neg(work)?]),
        [constant, linear] => {
            let middle = linear.div(&(-2).into(), work)?;
            let offset = middle.mul(&middle, work)?.sub(constant, work)?.sqrt(work)?;
            Ok(vec![middle.add(&offset, work)?, middle.sub(&offset, work)?])
        }
        [constant, linear, square] if monic.iter().all(Number::is_algebraic) => {
            cardano([constant, linear, square], work)
        }
        _ => Err(Failure::undecided("there is no formula for its roots")),
    }
}

/// With `t = u + v - a/3`, the equation `t^3 + a t^2 + b t + c = 0` fixes the product `u v` and the sum `u^3 + v^3`.
fn cardano([c, b, a]: [&Number; 3], work: &mut Work) -> Answer<Vec<Number>> {
    let shift = a.div(&3.into(), work)?;
    let product = shift.mul(&shift, work)?.sub(&b.div(&3.into(), work)?, work)?;
    let shift_cubed = shift.pow(&3.into(), work)?;
    let sum = shift.mul(b, work)?.sub(c, work)?.sub(&shift_cubed.add(&shift_cubed, work)?, work)?;
    let cubes = by_formula(&[product.pow(&3.into(), work)?, sum.neg(work)?, Number::ONE], work)?;
    let cube = &cubes[usize::from(cubes[0].is_zero(work)?)];
    let mut halves = all_roots(cube, 3, false, work)?;
    halves.extend(all_roots(cube, 3, true, work)?);
    // A reciprocal costs far less before the root is taken.
    let ratio = product.div(cube, work)?;
    halves.iter().map(|u| u.mul(u, work)?.mul(&ratio, work)?.add(u, work)?.sub(&shift, work)).collect()
}

/// For a polynomial with simple roots. Factors of low degree are split off, and solved by formula.
fn of_rational(polynomial: &Univariate<Rational>, complex_wanted: bool, work: &mut Work) -> Answer<Vec<Number>> {
    let (mut rest, mut found, mut irrational) = (polynomial.primitive(work)?, Vec::new(), Vec::new());
    let leading = rest.leading().unwrap_or(&Rational::ONE).abs(work)?;
    for mut root in polynomial.real_roots(work)? {
        match root.rational(work)? {
            Some(root) => split_off(&[root.neg(work)?, Rational::ONE], &mut rest, &mut found, work).map(drop)?,
            None => irrational.push(approximation(&mut root, work)?),
        }
    }
    while rest.degree() > Some(3)
        && let Some(first) = irrational.pop()
    {
        let mut partner = None;
        for (place, second) in irrational.iter().enumerate() {
            // The denominators of a monic factor divide the leading coefficient.
            let (product, sum) = (first.mul(second, work)?, first.add(second, work)?.neg(work)?);
            let factor = [rounded(&product, &leading, work)?, rounded(&sum, &leading, work)?, Rational::ONE];
            if split_off(&factor, &mut rest, &mut found, work)? {
                partner = Some(place);
                break;
            }
        }
        match partner {
            Some(place) => drop(irrational.remove(place)),
            None => found.push(first.into()),
        }
    }
    if let Some(degree @ ..=3) = rest.degree() {
        let coefficients: Vec<Number> = (0..=degree).map(|power| rest.coefficient(power).into()).collect();
        found.extend(by_formula(&coefficients, work).unwrap_or_default());
        found.extend(irrational.into_iter().filter(|_| degree == 3).map(Number::from));
    } else if complex_wanted {
        for order in 3..=HIGHEST_ORDER {
            let circle = Univariate::of_terms(vec![(0, (-1i64).into()), (order, Rational::ONE)], work)?;
            let common = rest.gcd(&circle, work)?;
            let turns = (1..order).filter(|turns| common.degree() > Some(0) && turns.gcd(&order) == 1);
            found.extend(turns.map(|turns| root_of_unity(turns as i64, order, work)).collect::<Answer<Vec<_>>>()?);
            rest = rest.divide(&common, work)?.0;
        }
    }
    Ok(found)
}

/// Takes a factor out of `rest`, if it is one, and adds its roots to `found`.
fn split_off(
    factor: &[Rational],
    rest: &mut Univariate<Rational>,
    found: &mut Vec<Number>,
    work: &mut Work,
) -> Answer<bool> {
    let (quotient, remainder) = rest.divide(&Univariate::of_coefficients(factor.iter().cloned(), work)?, work)?;
    if remainder.is_zero() {
        *rest = quotient;
        found.extend(by_formula(&factor.iter().cloned().map(Number::from).collect::<Vec<_>>(), work)?);
    }
    Ok(remainder.is_zero())
}

fn approximation(root: &mut RealRoot, work: &mut Work) -> Answer<Rational> {
    root.narrow(&Rational::fraction(1, CLOSENESS), work)?;
    Ok(root.low().clone())
}

/// The nearest fraction over this denominator.
fn rounded(value: &Rational, denominator: &Rational, work: &mut Work) -> Answer<Rational> {
    value.mul(denominator, work)?.add(&Rational::fraction(1, 2), work)?.floor(work)?.div(denominator, work)
}
