//! The ways in which an operation gives no value.

use std::borrow::Cow;

pub(crate) type Answer<T> = Result<T, Failure>;

/// "There is no value" is a fact about the mathematics. Every other kind is a fact about us.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FailureKind {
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

/// Boxed, so that an `Answer` is no larger than its value.
#[derive(Clone, Debug)]
pub(crate) struct Failure(Box<(FailureKind, Cow<'static, str>)>);

impl Failure {
    #[cold]
    pub(crate) fn new(kind: FailureKind, why: impl Into<Cow<'static, str>>) -> Self {
        Self(Box::new((kind, why.into())))
    }

    pub(crate) fn undefined(why: impl Into<Cow<'static, str>>) -> Self {
        Self::new(FailureKind::Undefined, why)
    }

    pub(crate) fn undecided(why: impl Into<Cow<'static, str>>) -> Self {
        Self::new(FailureKind::Undecided, why)
    }

    pub(crate) fn too_large(why: impl Into<Cow<'static, str>>) -> Self {
        Self::new(FailureKind::TooLarge, why)
    }

    pub(crate) fn misuse(why: impl Into<Cow<'static, str>>) -> Self {
        Self::new(FailureKind::Misuse, why)
    }

    pub(crate) fn division_by_zero() -> Self {
        Self::undefined("division by zero")
    }

    pub(crate) fn needs_precision() -> Self {
        Self::new(FailureKind::NeedsPrecision, "the enclosures are too wide")
    }

    pub(crate) fn needs_terms() -> Self {
        Self::new(FailureKind::NeedsTerms, "a series vanishes as far as it is known")
    }

    pub(crate) fn kind(&self) -> FailureKind {
        self.0.0
    }

    pub(crate) fn why(&self) -> &str {
        &self.0.1
    }
}
