//! The functions that stand for arbitrary ones: polynomials for smooth functions, and periodic sequences.

use super::{Closure, Code, ListBuilder, Symmetry, Value};
use algebra::{Answer, Failure, Number, Work};
use num_integer::Integer;
use num_traits::ToPrimitive;
use std::sync::Arc;

/// How the numbers of an argument or of a value are laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Number,
    Vector(usize),
    Matrix(usize, usize),
}

impl Layout {
    pub fn count(self) -> usize {
        match self {
            Self::Number => 1,
            Self::Vector(length) => length,
            Self::Matrix(height, width) => height * width,
        }
    }

    /// The value that holds these numbers, row by row.
    pub fn filled(self, numbers: &[Number], work: &mut Work) -> Answer<Value> {
        let vector = |numbers: &[Number], work: &mut Work| Value::list(numbers.iter().cloned().map(Value::from), work);
        match self {
            Self::Number => Ok(numbers[0].clone().into()),
            Self::Vector(_) => vector(numbers, work),
            Self::Matrix(_, width) => {
                let rows = numbers.chunks(width.max(1)).map(|row| vector(row, work)).collect::<Answer<Vec<_>>>()?;
                Value::list(rows, work)
            }
        }
    }

    /// The numbers of a value, row by row. It is undefined unless the value has this layout.
    pub fn numbers(self, value: &Value) -> Answer<Vec<Number>> {
        let misfit = || Failure::undefined("the argument does not have the shape that the function takes");
        let (length, inner) = match self {
            Self::Number => return Ok(vec![value.number()?.clone()]),
            Self::Vector(length) => (length, Self::Number),
            Self::Matrix(height, width) => (height, Self::Vector(width)),
        };
        let parts = Some(value.elements()?).filter(|parts| parts.len() == length).ok_or_else(misfit)?;
        Ok(parts.iter().map(|part| inner.numbers(part)).collect::<Answer<Vec<_>>>()?.concat())
    }

    /// How each number is picked from a value of this name.
    fn picks(self, name: &str) -> Vec<String> {
        match self {
            Self::Number => vec![name.into()],
            Self::Vector(length) => (1..=length).map(|i| format!("{name}[{i}]")).collect(),
            Self::Matrix(height, width) => {
                (1..=height).flat_map(|i| (1..=width).map(move |j| format!("{name}[{i}, {j}]"))).collect()
            }
        }
    }

    fn written(self, numbers: &[String]) -> String {
        let list = |parts: &[String]| format!("[{}]", parts.join(", "));
        match self {
            Self::Number => numbers[0].clone(),
            Self::Vector(_) => list(numbers),
            Self::Matrix(_, width) => list(&numbers.chunks(width.max(1)).map(list).collect::<Vec<_>>()),
        }
    }
}

/// A set of smooth functions, with its sizes worked out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FunctionSpace {
    pub arguments: Vec<Layout>,
    pub value: Layout,
    /// What negating all the arguments does.
    pub parity: Option<Symmetry>,
    pub is_positive: bool,
    pub greatest_degree: Option<u64>,
}

impl FunctionSpace {
    /// How many real variables its functions have.
    pub fn variables(&self) -> usize {
        self.arguments.iter().map(|argument| argument.count()).sum()
    }

    /// Whether a member may have a term of this total degree.
    pub fn admits(&self, degree: u64) -> bool {
        let has_parity = self.parity.is_none_or(|parity| degree.is_even() == (parity == Symmetry::Even));
        has_parity && self.greatest_degree.is_none_or(|greatest| degree <= greatest)
    }
}

/// A member of a `FunctionSpace`. A positive one is a positive constant plus the square of its polynomial.
#[derive(Clone, Debug)]
pub struct PolynomialFunction {
    pub space: Arc<FunctionSpace>,
    /// The exponent of each variable, in each term.
    pub monomials: Arc<[Vec<u32>]>,
    /// Those of the terms of each component in turn, and then the constant of a positive function.
    pub coefficients: Vec<Number>,
}

impl PolynomialFunction {
    pub fn into_value(self) -> Value {
        let (code, captured) = (Code::Polynomial(Arc::new(self)), ListBuilder::default().into_list());
        Value::Function(Arc::new(Closure { code, captured }))
    }

    fn components(&self) -> impl Iterator<Item = &[Number]> {
        let terms = self.monomials.len();
        (0..self.space.value.count()).map(move |place| &self.coefficients[place * terms..][..terms])
    }

    /// The constant that keeps a positive function above 0.
    pub fn floor(&self) -> Option<&Number> {
        self.coefficients.last().filter(|_| self.space.is_positive)
    }

    /// For as many arguments as it takes.
    pub fn call(&self, arguments: &[Value], work: &mut Work) -> Answer<Value> {
        work.charge(100 + 30 * (self.coefficients.len() + self.monomials.len() * self.space.variables()) as u64)?;
        let numbers = self.space.arguments.iter().zip(arguments).map(|(layout, argument)| layout.numbers(argument));
        let variables = numbers.collect::<Answer<Vec<_>>>()?.concat();
        let mut powers: Vec<Vec<Number>> = variables.iter().map(|_| vec![Number::ONE]).collect();
        let mut terms = Vec::new();
        for monomial in self.monomials.iter() {
            let mut term = Number::ONE;
            for ((variable, powers), &exponent) in variables.iter().zip(&mut powers).zip(monomial) {
                while powers.len() <= exponent as usize {
                    powers.push(powers[powers.len() - 1].mul(variable, work)?);
                }
                term = term.mul(&powers[exponent as usize], work)?;
            }
            terms.push(term);
        }
        let component = |coefficients: &[Number]| {
            let mut pairs = coefficients.iter().zip(&terms);
            let sum = pairs.try_fold(Number::ZERO, |sum, (factor, term)| sum.add(&factor.mul(term, work)?, work))?;
            self.floor().map_or(Ok(sum.clone()), |floor| sum.mul(&sum, work)?.add(floor, work))
        };
        let components = self.components().map(component).collect::<Answer<Vec<_>>>()?;
        self.space.value.filled(&components, work)
    }

    /// As a spec would write it: `t -> 1 - 2 t^3`.
    pub(super) fn display(&self, work: &mut Work) -> Answer<String> {
        let names: Vec<String> = match self.space.arguments[..] {
            [Layout::Number] => vec!["t".into()],
            ref few if few.len() <= 3 => ["x", "y", "z"].map(String::from)[..few.len()].to_vec(),
            ref many => (1..=many.len()).map(|place| format!("x{place}")).collect(),
        };
        let variables: Vec<String> =
            self.space.arguments.iter().zip(&names).flat_map(|(layout, name)| layout.picks(name)).collect();
        let mut components = Vec::new();
        for coefficients in self.components() {
            let sum = written_sum(coefficients, &self.monomials, &variables, work)?;
            components.push(match self.floor() {
                Some(floor) => format!("{} + ({sum})^2", floor.display(&[], work)?),
                None => sum,
            });
        }
        let head = if let [only] = &names[..] { only.clone() } else { format!("({})", names.join(", ")) };
        Ok(format!("{head} -> {}", self.space.value.written(&components)))
    }
}

fn written_sum(coefficients: &[Number], monomials: &[Vec<u32>], names: &[String], work: &mut Work) -> Answer<String> {
    let mut sum = String::new();
    for (coefficient, monomial) in coefficients.iter().zip(monomials).filter(|term| !term.0.is_plainly_zero()) {
        let is_negative = coefficient.as_rational().is_some_and(|value| value.sign().is_lt());
        let size = if is_negative { coefficient.neg(work)? } else { coefficient.clone() }.display(&[], work)?;
        let powers = names.iter().zip(monomial).filter(|power| *power.1 > 0);
        let mut factors: Vec<String> = powers
            .map(|(name, exponent)| if *exponent == 1 { name.clone() } else { format!("{name}^{exponent}") })
            .collect();
        if size != "1" || factors.is_empty() {
            let is_bare = size.bytes().all(|byte| byte.is_ascii_digit())
                || factors.is_empty() && coefficient.as_rational().is_some();
            factors.insert(0, if is_bare { size } else { format!("({size})") });
        }
        sum += match (sum.is_empty(), is_negative) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        sum += &factors.join(" ");
    }
    Ok(if sum.is_empty() { "0".into() } else { sum })
}

/// The sequence with so many indices that repeats a table, which has a level of lists for each index.
pub fn periodic_sequence(table: Value, indices: usize, work: &mut Work) -> Answer<Value> {
    let mut captured = ListBuilder::default();
    captured.push(table, work)?;
    Ok(Value::Function(Arc::new(Closure { code: Code::Periodic(indices), captured: captured.into_list() })))
}

pub(super) fn periodic(arguments: &[Value], work: &mut Work) -> Answer<Value> {
    arguments[0].elements()?;
    let indices =
        arguments.get(1).map_or(Ok(1), |count| count.positive_integer(work).and_then(|_| count.natural(work)));
    periodic_sequence(arguments[0].clone(), indices? as usize, work)
}

/// The entry of a periodic sequence with this table.
pub fn periodic_entry(table: &Value, indices: &[Value], work: &mut Work) -> Answer<Value> {
    let entry = indices.iter().try_fold(table, |table, index| {
        let period = table.elements()?;
        if period.is_empty() {
            return Err(Failure::undefined("a sequence repeats an empty list"));
        }
        let place = match index.as_word() {
            Some(word) => word.rem_euclid(period.len() as i64) as usize,
            None => index.integer(work)?.mod_floor(&period.len().into()).to_usize().unwrap_or(0),
        };
        Ok(&period[place])
    });
    entry.cloned()
}
