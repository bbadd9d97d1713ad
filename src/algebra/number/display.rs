//! Numbers as expressions of the spec language. An exact one reads back as the same number.

use super::Number;
use crate::algebraic::{Cyclotomic, Quadratic, Tower};
use crate::formal::{Expansion, Polynomial, Series};
use crate::memory::Room;
use crate::{Answer, Rational, Work, kernel};
use num_bigint::BigInt;
use num_traits::{One, Signed};

const ENCLOSURE_DIGITS: u32 = 100;

/// A rational multiple of a product of factors that are already written out.
#[derive(Clone)]
struct Summand {
    coefficient: Rational,
    /// The square roots of integers, multiplied into one.
    surd: BigInt,
    factors: Vec<String>,
}

impl Summand {
    fn new(coefficient: Rational, factors: impl IntoIterator<Item = String>) -> Self {
        Self { coefficient, surd: BigInt::one(), factors: factors.into_iter().collect() }
    }

    /// Writes the summand without its sign.
    fn write(&self, work: &mut Work) -> Answer<String> {
        let (numerator, denominator) = self.coefficient.lowest_terms(work)?.into_raw();
        let mut factors = self.factors.clone();
        if !self.surd.is_one() {
            factors.insert(0, format!("sqrt({})", kernel::decimal(&self.surd, work)?));
        }
        if factors.is_empty() || !numerator.abs().is_one() {
            factors.insert(0, kernel::decimal(&numerator.abs(), work)?);
        }
        let product = factors.join(" ");
        Ok(if denominator.is_one() { product } else { format!("{product}/{}", kernel::decimal(&denominator, work)?) })
    }
}

fn write_sum(terms: &[Summand], work: &mut Work) -> Answer<String> {
    let mut text = String::new();
    for term in terms.iter().filter(|term| !term.coefficient.is_zero()) {
        text += match (text.is_empty(), term.coefficient.sign().is_lt()) {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        };
        text += &term.write(work)?;
    }
    Ok(if text.is_empty() { "0".into() } else { text })
}

fn power(base: &str, exponent: i64) -> Option<String> {
    (exponent != 0).then(|| if exponent == 1 { base.to_owned() } else { format!("{base}^{exponent}") })
}

impl Number {
    /// `names` are those of the indeterminates and series variables, by their number.
    pub fn display(&self, names: &[String], work: &mut Work) -> Answer<String> {
        match self {
            Self::Rational(value) => value.display(work),
            Self::Ball(_) => Ok(format!("~{}", self.decimal(ENCLOSURE_DIGITS, work)?)),
            Self::Series(series) => display_series(series, names, work),
            Self::Formal(function) => {
                let lowest = function.simplified(work)?;
                let numerator = polynomial_terms(lowest.numerator(), names, work)?;
                let top = write_sum(&numerator, work)?;
                if lowest.denominator().is_one() {
                    return Ok(top);
                }
                let bottom = write_sum(&polynomial_terms(lowest.denominator(), names, work)?, work)?;
                let enclosed = |text: String| if text.contains([' ', '/']) { format!("({text})") } else { text };
                Ok(format!("{}/{}", enclosed(top), enclosed(bottom)))
            }
            _ => write_sum(&self.terms(names, work)?, work),
        }
    }

    fn terms(&self, names: &[String], work: &mut Work) -> Answer<Vec<Summand>> {
        if self.is_algebraic()
            && let Some(rational) = self.to_rational(work)?
        {
            return Ok(vec![Summand::new(rational, None)]);
        }
        match self {
            Self::Quadratic(value) => Ok(quadratic_terms(value)),
            Self::Cyclotomic(_) | Self::Radical(_) => tower_terms(&self.to_tower(work)?, work),
            Self::Pi(value) => Ok(vec![value.coefficient.times(power("pi", value.power.into()), names, work)?]),
            _ => Ok(vec![Summand::new(Rational::ONE, [format!("({})", self.display(names, work)?)])]),
        }
    }

    /// This number times further factors, as one term.
    fn times(&self, factors: impl IntoIterator<Item = String>, names: &[String], work: &mut Work) -> Answer<Summand> {
        let mut term = match <[Summand; 1]>::try_from(self.terms(names, work)?) {
            Ok([only]) => only,
            Err(terms) => Summand::new(Rational::ONE, [format!("({})", write_sum(&terms, work)?)]),
        };
        term.factors.extend(factors);
        Ok(term)
    }
}

fn quadratic_terms(value: &Quadratic) -> Vec<Summand> {
    let unit = (!value.is_real()).then(|| "I".to_owned());
    let surd = Summand { surd: value.radicand.abs(), ..Summand::new(value.surd.clone(), unit) };
    [Summand::new(value.rational.clone(), None), surd].into_iter().filter(|term| !term.coefficient.is_zero()).collect()
}

fn cyclotomic_terms(value: &Cyclotomic, work: &mut Work) -> Answer<Vec<Summand>> {
    let number = Number::from(Tower::of_cyclotomic(value.clone(), work)?);
    let mean = Number::from(value.mean_of_conjugates(work)?);
    let offset = number.sub(&mean, work)?;
    if value.len() <= 64
        && let Some(square) = offset.mul(&offset, work)?.to_rational(work)?
    {
        let root = Number::from(square).sqrt(work)?;
        let is_principal = offset.equate(&root, work)?.decided()?;
        return if is_principal { mean.add(&root, work)? } else { mean.sub(&root, work)? }.terms(&[], work);
    }
    let (is_real, order) = (number.is_real(work)?, value.order() as i64);
    let mut angles: std::collections::BTreeMap<i64, Rational> = Default::default();
    for (mut coefficient, exponent) in value.terms(work)? {
        // In half turns over `order`. A real sum is that of its real parts, whose angles fold into a quarter turn.
        let mut angle = 2 * exponent as i64;
        if is_real {
            angle = angle.min(2 * order - angle);
            if 2 * angle > order {
                (angle, coefficient) = (order - angle, coefficient.neg(work)?);
            }
        }
        let sum = angles.entry(angle).or_insert(Rational::ZERO);
        *sum = sum.add(&coefficient, work)?;
    }
    let angles = angles.into_iter().filter(|(angle, sum)| !(sum.is_zero() || is_real && 2 * angle == order));
    let terms = angles.map(|(angle, coefficient)| {
        let (function, unit) = if is_real { ("cos", "pi") } else { ("exp", "pi I") };
        let argument = Summand::new(Rational::fraction(angle, order), [unit.to_owned()]).write(work)?;
        Ok(Summand::new(coefficient, (angle != 0).then(|| format!("{function}({argument})"))))
    });
    terms.collect()
}

fn tower_terms(value: &Tower, work: &mut Work) -> Answer<Vec<Summand>> {
    let extension = match value {
        Tower::Rational(value) => return Ok(vec![Summand::new(value.clone(), None)]),
        Tower::Cyclotomic(value) => return cyclotomic_terms(value, work),
        Tower::Extension(extension) => extension,
    };
    let radical = &extension.radical;
    let radicand = write_sum(&tower_terms(&radical.radicand, work)?, work)?;
    let root =
        if radical.index == 2 { format!("sqrt({radicand})") } else { format!("root({radicand}, {})", radical.index) };
    let mut terms = Vec::new();
    for (exponent, coefficient) in &extension.terms {
        for mut term in tower_terms(coefficient, work)? {
            // A radicand is written out in each term, so the text may double with each level of nesting.
            work.charge(200 + 32 * root.len() as u64)?;
            Room::POLYNOMIAL.check(8 * root.len() as u64 * terms.len() as u64)?;
            match &radical.radicand {
                Tower::Rational(integer) if radical.index == 2 && *exponent == 1 => {
                    term.surd *= &*integer.raw_parts().0
                }
                _ => term.factors.extend(power(&root, *exponent as i64)),
            }
            terms.push(term);
        }
    }
    Ok(terms)
}

fn name(names: &[String], variable: usize) -> &str {
    names.get(variable).map_or("t", String::as_str)
}

fn polynomial_terms(polynomial: &Polynomial, names: &[String], work: &mut Work) -> Answer<Vec<Summand>> {
    let terms = polynomial.terms().iter().rev().map(|(monomial, coefficient)| {
        let powers = monomial.exponents().iter().enumerate().filter_map(|(i, &e)| power(name(names, i), e.into()));
        coefficient.times(powers, names, work)
    });
    terms.collect()
}

fn display_series(series: &Series, names: &[String], work: &mut Work) -> Answer<String> {
    let (end, direction) = match series.variable.expansion {
        Expansion::Parameter { through, at_infinity } => {
            (series.order().min(through + 1), if at_infinity { -1 } else { 1 })
        }
        Expansion::Step | Expansion::PositiveStep => (series.order(), 1),
    };
    let variable_to = |exponent: i64| power(name(names, series.variable.id), direction * exponent);
    let shown = (series.start()..end).zip(series.coefficients());
    let mut terms =
        shown.map(|(exponent, c)| c.times(variable_to(exponent), names, work)).collect::<Answer<Vec<_>>>()?;
    terms.push(Summand::new(Rational::ONE, [format!("O({})", variable_to(end).unwrap_or_else(|| "1".into()))]));
    write_sum(&terms, work)
}
