//! The domains that built-ins name beside those of matrices: intervals, sequences, functions and random variables.

use super::{Expr, Kind, Parameter, Set};
use crate::builtins::{Action, Id, Sort, Statistic, Symmetry};

/// A call of a built-in that names such a domain.
#[derive(Clone, Copy)]
pub enum Arbitrary<'a> {
    /// The reals between two ends, or with no ends the positive ones.
    Interval(Option<[&'a Expr; 2]>),
    Sequences {
        entries: &'a Expr,
        indices: Option<&'a Expr>,
    },
    Functions {
        arguments: &'a [Expr],
        values: &'a Expr,
        parity: Option<Symmetry>,
    },
    /// With the greatest degree.
    Polynomials(&'a Expr),
    Random(Random<'a>),
}

/// A domain of random variables. Where `values` is `None`, they are events.
#[derive(Clone, Copy)]
pub enum Random<'a> {
    /// A member lists its values at the equally likely outcomes that all such parameters share.
    Joint { values: Option<&'a Expr> },
    /// A member is a law: a list of values, and a list of their probabilities.
    Independent { values: Option<&'a Expr> },
    /// A member is a list of laws.
    IndependentList { values: &'a Expr, length: &'a Expr, are_alike: bool },
    /// The two lists of its only law.
    Distributed(&'a [Expr]),
}

impl<'a> Arbitrary<'a> {
    fn of(id: Id, arguments: &'a [Expr]) -> Option<Self> {
        let functions = |parity| {
            let (values, arguments) = arguments.split_last()?;
            Some(Self::Functions { arguments, values, parity })
        };
        Some(match (id, arguments) {
            (Id::POSITIVE, []) => Self::Interval(None),
            (Id::INTERVAL, [low, high]) => Self::Interval(Some([low, high])),
            (Id::SEQUENCES, [entries, indices @ ..]) => Self::Sequences { entries, indices: indices.first() },
            (Id::SMOOTH_FUNCTIONS, _) => functions(None)?,
            (Id::EVEN_FUNCTIONS, _) => functions(Some(Symmetry::Even))?,
            (Id::ODD_FUNCTIONS, _) => functions(Some(Symmetry::Odd))?,
            (Id::POLYNOMIALS, [degree]) => Self::Polynomials(degree),
            (Id::RANDOM_VARIABLES | Id::EVENTS, _) => Self::Random(Random::Joint { values: arguments.first() }),
            (Id::INDEPENDENT_VARIABLES | Id::IID_VARIABLES, [values, length]) => {
                Self::Random(Random::IndependentList { values, length, are_alike: id == Id::IID_VARIABLES })
            }
            (Id::INDEPENDENT_VARIABLES | Id::INDEPENDENT_EVENTS, _) => {
                Self::Random(Random::Independent { values: arguments.first() })
            }
            (Id::DISTRIBUTED, [_, _]) => Self::Random(Random::Distributed(arguments)),
            _ => return None,
        })
    }

    /// The set that the numbers of a member are drawn from, if it is a named one.
    pub(super) fn base_set(self) -> Option<Set> {
        match self {
            Self::Interval(_) | Self::Functions { .. } | Self::Polynomials(_) => Some(Set::Real),
            Self::Sequences { entries, .. } => entries.base_set(),
            Self::Random(random) => random.values()?.base_set(),
        }
    }
}

impl<'a> Random<'a> {
    /// The domain that the value of one variable lies in. `None` for an event.
    pub fn values(self) -> Option<&'a Expr> {
        match self {
            Self::Joint { values } | Self::Independent { values } => values,
            Self::IndependentList { values, .. } => Some(values),
            Self::Distributed(law) => law.first(),
        }
    }
}

impl Expr {
    pub fn as_arbitrary(&self) -> Option<Arbitrary<'_>> {
        let Kind::Builtin(builtin, arguments) = &self.kind else { return None };
        Arbitrary::of(builtin.id, arguments)
    }

    /// The number of the parameter, if this is the value of a random one at an outcome.
    pub fn as_outcome(&self) -> Option<usize> {
        if let [Self { kind: Kind::Parameter(number), .. }] = self.as_call(Id::OUTCOME)? { Some(*number) } else { None }
    }

    pub fn as_statistic(&self) -> Option<(Statistic, &[Expr])> {
        let Kind::Builtin(builtin, arguments) = &self.kind else { return None };
        if let Action::Statistic(statistic) = builtin.action { Some((statistic, arguments)) } else { None }
    }

    /// Whether it is a domain whose members are numbers from an interval of the real line or from the plane.
    pub fn is_continuum(&self) -> bool {
        matches!(self.kind, Kind::Set(Set::Rational | Set::Real | Set::Complex))
            || matches!(self.as_arbitrary(), Some(Arbitrary::Interval(_)))
    }

    /// Whether it is a domain of sequences, functions or random variables, or of tuples of those.
    pub fn has_arbitrary_objects(&self) -> bool {
        match &self.kind {
            Kind::Tuples(parts) => parts[0].has_arbitrary_objects(),
            _ => self.as_arbitrary().is_some_and(|domain| !matches!(domain, Arbitrary::Interval(_))),
        }
    }
}

impl Parameter {
    pub fn as_random(&self) -> Option<Random<'_>> {
        if let Arbitrary::Random(random) = self.domain.as_arbitrary()? { Some(random) } else { None }
    }
}

impl Sort {
    /// For a random parameter, the sort of its value at one outcome.
    pub(in crate::spec) fn at_outcome(self) -> Option<Self> {
        match self {
            Self::RandomNumber => Some(Self::Number),
            Self::RandomList => Some(Self::List),
            Self::Event => Some(Self::Truth),
            _ => None,
        }
    }
}
