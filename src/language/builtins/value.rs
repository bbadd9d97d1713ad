//! What an expression evaluates to.

use super::{Builtin, PolynomialFunction, Sort};
use algebra::{Answer, Equality, Failure, FailureKind, Number, Rational, Work};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use std::any::Any;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// The memory that a list may take, those inside it included: 96 MiB.
const MAX_LIST_BITS: u64 = 768 << 20;
/// The memory that any value takes beside its contents.
const VALUE_BITS: u64 = 192;
/// A list within this size is recognised by its elements, and a larger one by its address.
const SHORT_LIST_BITS: u64 = 64 * VALUE_BITS;

#[derive(Clone, Debug)]
pub enum Value {
    Number(Number),
    Truth(Truth),
    List(Arc<List>),
    Function(Arc<Closure>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Truth {
    False,
    /// True as far as enclosures or truncated series show. It may be asserted, but nothing may be decided by it.
    Supported,
    True,
}

impl Truth {
    pub fn decided(self) -> Answer<bool> {
        if self == Self::Supported { Equality::Agrees.decided() } else { Ok(self == Self::True) }
    }

    /// A failure in what is evaluated only because this holds. If this is merely supported, it may never be reached.
    pub fn doubting(self, failure: Failure) -> Failure {
        if self == Self::Supported && failure.kind() == FailureKind::Undefined {
            return Failure::undecided("there is no value after an equation that is not certain");
        }
        failure
    }

    /// Both, where neither is false.
    pub fn weaker(self, other: Self) -> Self {
        if self == Self::True { other } else { self }
    }
}

impl From<bool> for Truth {
    fn from(holds: bool) -> Self {
        if holds { Self::True } else { Self::False }
    }
}

impl From<Equality> for Truth {
    fn from(equality: Equality) -> Self {
        match equality {
            Equality::Equal => Self::True,
            Equality::Agrees => Self::Supported,
            Equality::Unequal => Self::False,
        }
    }
}

#[derive(Debug)]
pub struct List {
    elements: Vec<Value>,
    bits: u64,
    depth: u32,
}

impl std::ops::Deref for List {
    type Target = [Value];
    fn deref(&self) -> &[Value] {
        &self.elements
    }
}

/// Holds a list to its limits as it grows.
#[derive(Default)]
pub struct ListBuilder {
    elements: Vec<Value>,
    bits: u64,
    depth: u32,
}

impl ListBuilder {
    /// Refuses at once a list that is known to be too long.
    pub fn check_length(values: u64) -> Answer<()> {
        Self::check(values.saturating_mul(VALUE_BITS), 0)
    }

    fn check(bits: u64, depth: u32) -> Answer<()> {
        if bits > MAX_LIST_BITS {
            return Err(Failure::too_large("a list is too long"));
        }
        if depth >= 200 { Err(Failure::too_large("lists or functions are nested too deeply")) } else { Ok(()) }
    }

    pub fn push(&mut self, element: Value, work: &mut Work) -> Answer<()> {
        work.charge(30)?;
        self.bits += element.bits();
        self.depth = self.depth.max(element.depth());
        self.elements.push(element);
        Self::check(self.bits, self.depth)
    }

    pub fn into_list(self) -> List {
        List { elements: self.elements, bits: self.bits + 3 * VALUE_BITS, depth: self.depth + 1 }
    }

    pub fn finish(self) -> Value {
        Value::List(Arc::new(self.into_list()))
    }
}

/// What a function value runs.
#[derive(Clone, Debug)]
pub enum Code {
    Builtin(&'static Builtin),
    /// The number of a definition.
    Definition(usize),
    /// The evaluator's own form of a `t -> …`.
    Lambda(Arc<dyn Any + Send + Sync>),
    Polynomial(Arc<PolynomialFunction>),
    /// A sequence with so many indices, which repeats the table that it has captured.
    Periodic(usize),
    /// A random parameter while its outcomes are gone through. It has captured its own value, and then the outcome.
    Outcome,
}

#[derive(Debug)]
pub struct Closure {
    pub code: Code,
    /// The values that it keeps from where it was made, in an order that the code knows.
    pub captured: List,
}

impl Closure {
    fn code_address(&self) -> usize {
        match &self.code {
            Code::Builtin(builtin) => std::ptr::from_ref(*builtin).addr(),
            Code::Definition(number) => *number,
            Code::Lambda(lambda) => Arc::as_ptr(lambda).addr(),
            Code::Polynomial(function) => Arc::as_ptr(function).addr(),
            Code::Periodic(indices) => usize::MAX - indices,
            Code::Outcome => usize::MAX,
        }
    }
}

impl<T: Into<Number>> From<T> for Value {
    #[inline]
    fn from(number: T) -> Self {
        Self::Number(number.into())
    }
}

impl Value {
    pub fn of_bool(holds: bool) -> Self {
        Self::Truth(holds.into())
    }

    pub fn list(elements: impl IntoIterator<Item = Self>, work: &mut Work) -> Answer<Self> {
        let mut list = ListBuilder::default();
        work.charge(50)?;
        elements.into_iter().try_for_each(|element| list.push(element, work))?;
        list.finish().held(work)
    }

    /// About how much memory it takes.
    pub fn bits(&self) -> u64 {
        match self {
            Self::Number(number) => match number.bits() {
                0..=128 => VALUE_BITS,
                bits => bits + 4 * VALUE_BITS,
            },
            Self::Truth(_) => VALUE_BITS,
            Self::List(list) => list.bits,
            Self::Function(closure) if let Code::Polynomial(function) = &closure.code => {
                function.coefficients.iter().map(|coefficient| coefficient.bits() + VALUE_BITS).sum()
            }
            Self::Function(closure) => closure.captured.bits,
        }
    }

    fn depth(&self) -> u32 {
        match self {
            Self::List(list) => list.depth,
            Self::Function(closure) => closure.captured.depth,
            _ => 0,
        }
    }

    #[cold]
    pub fn misused_as(&self, wanted: Sort) -> Failure {
        let found = match self {
            Self::Number(_) => Sort::Number,
            Self::Truth(_) => Sort::Truth,
            Self::List(_) => Sort::List,
            Self::Function(_) => Sort::Function,
        };
        Failure::misuse(format!("{} stands where {} is needed", found.noun(), wanted.noun()))
    }

    #[inline]
    pub fn number(&self) -> Answer<&Number> {
        if let Self::Number(number) = self { Ok(number) } else { Err(self.misused_as(Sort::Number)) }
    }

    #[inline(always)]
    pub fn into_number(self) -> Answer<Number> {
        if let Self::Number(number) = self { Ok(number) } else { Err(self.misused_as(Sort::Number)) }
    }

    pub fn truth(&self) -> Answer<Truth> {
        if let Self::Truth(truth) = self { Ok(*truth) } else { Err(self.misused_as(Sort::Truth)) }
    }

    pub fn elements(&self) -> Answer<&Arc<List>> {
        if let Self::List(list) = self { Ok(list) } else { Err(self.misused_as(Sort::List)) }
    }

    /// The elements of a list of numbers.
    pub fn numbers(&self) -> Answer<Vec<Number>> {
        self.elements()?.iter().map(|element| element.number().cloned()).collect()
    }

    pub fn function(&self) -> Answer<&Arc<Closure>> {
        if let Self::Function(closure) = self { Ok(closure) } else { Err(self.misused_as(Sort::Function)) }
    }

    #[inline(always)]
    pub fn as_word(&self) -> Option<i64> {
        if let Self::Number(number) = self { number.as_word() } else { None }
    }

    /// A clone, with no call for the commonest kind.
    #[inline(always)]
    pub fn copied(&self) -> Self {
        match self {
            Self::Number(Number::Rational(value)) => value.clone().into(),
            _ => self.clone(),
        }
    }

    pub fn rational(&self, work: &mut Work) -> Answer<Rational> {
        self.number()?.to_rational(work)?.ok_or_else(|| Failure::undefined("a rational number is needed"))
    }

    pub fn integer(&self, work: &mut Work) -> Answer<BigInt> {
        self.number()?.to_integer(work)?.ok_or_else(|| Failure::undefined("an integer is needed"))
    }

    pub fn positive_integer(&self, work: &mut Work) -> Answer<BigInt> {
        Some(self.integer(work)?)
            .filter(Signed::is_positive)
            .ok_or_else(|| Failure::undefined("a positive integer is needed"))
    }

    /// An integer that the work will grow with, so that one beyond 2^40 is too large.
    #[inline]
    pub fn index(&self, work: &mut Work) -> Answer<i64> {
        let word = match self.as_word() {
            Some(word) => Some(word),
            None => self.integer(work)?.to_i64(),
        };
        word.filter(|word| word.unsigned_abs() >> 40 == 0).ok_or_else(|| Failure::too_large("an argument is too large"))
    }

    /// As `index`, and undefined if negative.
    pub fn natural(&self, work: &mut Work) -> Answer<u64> {
        if self.as_word().is_none_or(i64::is_negative) && self.integer(work)?.is_negative() {
            return Err(Failure::undefined("an integer that is not negative is needed"));
        }
        Ok(self.index(work)? as u64)
    }

    pub fn equate(&self, other: &Self, work: &mut Work) -> Answer<Equality> {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.equate(b, work),
            (Self::List(a), Self::List(b)) if a.len() == b.len() => {
                Equality::of_all(a.iter().zip(b.iter()).map(|(a, b)| work.charge(8).and_then(|()| a.equate(b, work))))
            }
            (Self::Truth(a), Self::Truth(b)) if a.decided()? == b.decided()? => Ok(Equality::Equal),
            // 0 stands for a zero of any shape.
            (Self::List(list), zero) | (zero, Self::List(list)) if zero.as_word() == Some(0) => {
                Equality::of_all(list.iter().map(|entry| work.charge(8).and_then(|()| entry.equate(zero, work))))
            }
            // This lets a vector equal the matrix that has it as its one column.
            (Self::List(row), number @ Self::Number(_)) | (number @ Self::Number(_), Self::List(row))
                if let [entry] = &row[..] =>
            {
                entry.equate(number, work)
            }
            (Self::List(_), Self::List(_)) | (Self::Truth(_), Self::Truth(_)) => Ok(Equality::Unequal),
            (Self::Function(_), _) | (_, Self::Function(_)) => {
                Err(Failure::misuse("functions cannot be compared; compare their values at a `Formal` parameter"))
            }
            (Self::Number(_), _) => Err(other.misused_as(Sort::Number)),
            (Self::List(_), _) => Err(other.misused_as(Sort::List)),
            (Self::Truth(_), _) => Err(other.misused_as(Sort::Truth)),
        }
    }

    /// Whether the two are so plainly the same that one may stand for the other in a cache.
    #[inline]
    pub fn is_identical(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.is_identical(b),
            (Self::Truth(a), Self::Truth(b)) => a == b,
            (Self::List(a), Self::List(b)) => a.is_identical(b),
            (Self::Function(a), Self::Function(b)) => {
                a.code_address() == b.code_address() && a.captured.is_identical(&b.captured)
            }
            _ => false,
        }
    }

    /// A hash that identical values share.
    #[inline]
    pub fn hash_identity(&self, hasher: &mut impl Hasher) {
        match self {
            Self::Number(number) => number.hash_identity(hasher),
            Self::Truth(truth) => truth.hash(hasher),
            Self::List(list) => list.hash_identity(hasher),
            Self::Function(closure) if let Code::Polynomial(_) = closure.code => closure.code_address().hash(hasher),
            Self::Function(closure) => closure.captured.hash_identity(hasher),
        }
    }

    /// `names` are those of the indeterminates.
    pub fn display(&self, names: &[String], work: &mut Work) -> Answer<String> {
        work.charge(100)?;
        Ok(match self {
            Self::Number(number) => number.display(names, work)?,
            Self::Truth(truth) => (*truth != Truth::False).to_string(),
            Self::List(list) => {
                let elements = list.iter().map(|element| element.display(names, work)).collect::<Answer<Vec<_>>>()?;
                format!("[{}]", elements.join(", "))
            }
            Self::Function(closure) => match &closure.code {
                Code::Builtin(builtin) => builtin.name.into(),
                Code::Polynomial(function) => function.display(work)?,
                Code::Periodic(1) => format!("periodic({})", closure.captured[0].display(names, work)?),
                Code::Periodic(indices) => {
                    format!("periodic({}, {indices})", closure.captured[0].display(names, work)?)
                }
                _ => "a function".into(),
            },
        })
    }

    /// Whether what `display` gives reads back as this value.
    pub fn reads_back(&self) -> bool {
        match self {
            Self::Number(number) => number.is_constant() && !matches!(number, Number::Ball(_)),
            Self::Truth(truth) => *truth != Truth::Supported,
            Self::List(list) => list.iter().all(Self::reads_back),
            Self::Function(closure) => match &closure.code {
                Code::Polynomial(function) => {
                    function.coefficients.iter().all(|each| Self::from(each.clone()).reads_back())
                }
                Code::Periodic(_) => closure.captured[0].reads_back(),
                _ => false,
            },
        }
    }
}

impl List {
    fn is_identical(&self, other: &Self) -> bool {
        let alike = || self.len() == other.len() && self.iter().zip(other.iter()).all(|(a, b)| a.is_identical(b));
        std::ptr::eq(self, other) || self.bits <= SHORT_LIST_BITS && alike()
    }

    fn hash_identity(&self, hasher: &mut impl Hasher) {
        if self.bits > SHORT_LIST_BITS {
            return std::ptr::from_ref(self).hash(hasher);
        }
        self.iter().for_each(|element| element.hash_identity(hasher));
    }
}
