//! The places where authors define things in different ways, so that a claim may fail only by our choice.

use algebra::Number;
use language::builtins::{Id, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Convention {
    NegativeTop,
    NegativeBottom,
    ZeroToTheZero,
    BackwardRange,
    NegativeRemainder,
    PrincipalValue,
}

fn is_negative(number: &Number) -> bool {
    number.as_rational().is_some_and(|value| value.sign().is_lt())
}

impl Convention {
    pub(super) fn of_call(id: Id, arguments: &[Value]) -> Option<Self> {
        let negative = |place: usize| arguments.get(place).is_some_and(|each| each.number().is_ok_and(is_negative));
        match id {
            Id::BINOMIAL if negative(0) => Some(Self::NegativeTop),
            Id::BINOMIAL if negative(1) => Some(Self::NegativeBottom),
            Id::MOD if negative(0) || negative(1) => Some(Self::NegativeRemainder),
            Id::SQRT | Id::LOG if negative(0) => Some(Self::PrincipalValue),
            _ => None,
        }
    }

    pub(super) fn of_power(base: &Number, exponent: &Number) -> Option<Self> {
        match (base.as_word(), exponent.as_word()) {
            (Some(0), Some(0)) => Some(Self::ZeroToTheZero),
            (_, None) => is_negative(base).then_some(Self::PrincipalValue),
            _ => None,
        }
    }

    /// All agree that a range which ends just before it starts is empty.
    pub(super) fn of_range(low: &Number, high: &Number) -> Option<Self> {
        (high.as_word()? < low.as_word()?.saturating_sub(1)).then_some(Self::BackwardRange)
    }

    /// What a case does that turns on it.
    pub fn description(self) -> &'static str {
        match self {
            Self::NegativeTop => "has a negative top in a `binomial`: here binomial(-1, 2) is 1, where some take 0",
            Self::NegativeBottom => "has a negative bottom in a `binomial`, which is 0 here",
            Self::ZeroToTheZero => "has 0^0, which is 1 here",
            Self::BackwardRange => "has a range that runs backwards, which is empty here",
            Self::NegativeRemainder => "has a negative number in `mod`, whose value here has the sign of the modulus",
            Self::PrincipalValue => {
                "has a root, power or logarithm of a negative number, which is the principal one here"
            }
        }
    }
}
