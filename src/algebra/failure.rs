//! The ways in which an operation gives no value.

use crate::Span;
use std::borrow::Cow;

pub type Answer<T> = Result<T, Failure>;

/// "There is no value" is a fact about the mathematics. Every other kind is a fact about us.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FailureKind {
    /// There is certainly no value.
    Undefined,
    /// There may be a value, but no amount of work would let us find it.
    Undecided,
    /// The budget or a size limit was reached.
    TooLarge,
    /// The spec asks for nonsense, such as the sum of a list and a number.
    Misuse,
    /// Enclosures were too wide: evaluate again at a higher precision.
    NeedsPrecision,
    /// A series was not known far enough: evaluate again with more terms.
    NeedsTerms,
    /// The evaluator's stack is full: work out the innermost call first.
    NeedsStack,
}

/// Why an operation gave no value. The details are boxed, so that an `Answer` is no larger than its value.
#[derive(Clone, Debug)]
pub struct Failure(Box<Details>);

/// Arithmetic gives the kind and the reason. The evaluator adds the places as the failure passes through it.
#[derive(Clone, Debug)]
struct Details {
    kind: FailureKind,
    why: Cow<'static, str>,
    place: Option<Span>,
    divisor: Option<Span>,
}

impl Failure {
    #[cold]
    pub fn new(kind: FailureKind, why: impl Into<Cow<'static, str>>) -> Self {
        Self(Box::new(Details { kind, why: why.into(), place: None, divisor: None }))
    }

    pub fn undefined(why: impl Into<Cow<'static, str>>) -> Self {
        Self::new(FailureKind::Undefined, why)
    }

    pub fn undecided(why: impl Into<Cow<'static, str>>) -> Self {
        Self::new(FailureKind::Undecided, why)
    }

    pub fn too_large(why: impl Into<Cow<'static, str>>) -> Self {
        Self::new(FailureKind::TooLarge, why)
    }

    pub fn misuse(why: impl Into<Cow<'static, str>>) -> Self {
        Self::new(FailureKind::Misuse, why)
    }

    pub fn division_by_zero() -> Self {
        Self::undefined("division by zero")
    }

    pub fn needs_precision() -> Self {
        Self::new(FailureKind::NeedsPrecision, "the enclosures are too wide")
    }

    pub fn needs_terms() -> Self {
        Self::new(FailureKind::NeedsTerms, "a series vanishes as far as it is known")
    }

    pub fn kind(&self) -> FailureKind {
        self.0.kind
    }

    pub fn why(&self) -> &str {
        &self.0.why
    }

    /// Changes the kind, and keeps the reason and the places.
    pub fn recast(mut self, kind: FailureKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// The innermost expression that had no value.
    pub fn place(&self) -> Option<Span> {
        self.0.place
    }

    /// Gives the failure a place, unless it has one already.
    #[cold]
    pub fn at(mut self, span: Span) -> Self {
        self.0.place.get_or_insert(span);
        self
    }

    /// The divisor, or the base of a power, that is zero.
    pub fn divisor(&self) -> Option<Span> {
        self.0.divisor
    }

    /// Notes that the divisor of a division which failed stands at `span`.
    #[cold]
    pub fn blaming(mut self, span: Span) -> Self {
        self.0.divisor = (self.kind() == FailureKind::Undefined).then_some(span);
        self
    }
}
