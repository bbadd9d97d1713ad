//! The domains of intervals, sequences, functions and random variables, and the calls that only those give sense to.

use super::{Resolver, element_sort};
use crate::builtins::{Builtin, Id, OUTCOME, Sort, Statistic, Structure, Symmetry};
use crate::source::{Diagnostic, Span};
use crate::spec::ir::*;
use crate::syntax::ast;

/// Whether a function's argument, or its value, may lie in this domain.
fn is_real_space(domain: &Expr) -> bool {
    let is_real = |domain: &Expr| matches!(domain.kind, Kind::Set(Set::Real));
    match (&domain.kind, domain.as_matrices()) {
        (Kind::Tuples(parts), _) => is_real(&parts[0]),
        (_, Some(Matrices { structure: Structure::General | Structure::Vector, entries, .. })) => {
            entries.is_none_or(is_real)
        }
        _ => is_real(domain) || matches!(domain.kind, Kind::Invalid),
    }
}

/// The sort of the members of such a domain.
pub(super) fn member_sort(domain: Arbitrary) -> Sort {
    match domain {
        Arbitrary::Interval(_) => Sort::Number,
        Arbitrary::Sequences { entries, .. } => element_sort(entries).function_to(),
        Arbitrary::Functions { .. } | Arbitrary::Polynomials(_) => Sort::Function,
        Arbitrary::Random(Random::IndependentList { .. }) => Sort::RandomList,
        Arbitrary::Random(random) => match random.values().map(element_sort) {
            None | Some(Sort::Truth) => Sort::Event,
            Some(Sort::List) => Sort::RandomList,
            Some(_) => Sort::RandomNumber,
        },
    }
}

/// A mention of a parameter. That of a random one is its value at the outcome that is being averaged over.
pub(super) fn mention(number: usize, sort: Sort, span: Span) -> Expr {
    let parameter = |sort| Expr::new(Kind::Parameter(number), span, sort);
    match sort.at_outcome() {
        Some(sort) => Expr::new(Kind::Builtin(&OUTCOME, vec![parameter(Sort::Unknown)]), span, sort),
        None => parameter(sort),
    }
}

impl Resolver<'_> {
    /// `None` unless the built-in names such a domain, and takes so many arguments.
    pub(super) fn arbitrary(&mut self, builtin: &'static Builtin, written: &[ast::Expr], span: Span) -> Option<Expr> {
        if !builtin.arity.contains(&written.len()) {
            return None;
        }
        let arguments: Vec<Expr> = match builtin.id {
            Id::POSITIVE | Id::EVENTS | Id::INDEPENDENT_EVENTS | Id::INTERVAL | Id::POLYNOMIALS => {
                written.iter().map(|number| self.of_sort(number, Sort::Number)).collect()
            }
            Id::DISTRIBUTED => written.iter().map(|list| self.of_sort(list, Sort::List)).collect(),
            Id::SEQUENCES | Id::RANDOM_VARIABLES | Id::INDEPENDENT_VARIABLES | Id::IID_VARIABLES => {
                let entries = self.domain(&written[0]);
                let entries = match self.inner_domain(entries) {
                    entries if entries.base_set().is_some_and(Set::is_formal) => self.invalid(Diagnostic::error(
                        entries.span,
                        format!("`{}` takes no `Formal` values", builtin.name),
                    )),
                    entries => entries,
                };
                [entries].into_iter().chain(written.get(1).map(|count| self.of_sort(count, Sort::Number))).collect()
            }
            Id::SMOOTH_FUNCTIONS | Id::EVEN_FUNCTIONS | Id::ODD_FUNCTIONS => {
                written.iter().map(|domain| self.domain(domain)).collect()
            }
            _ => return None,
        };
        let domain = Expr::new(Kind::Builtin(builtin, arguments), span, Sort::List);
        if let Some(Arbitrary::Functions { arguments, values, parity }) = domain.as_arbitrary() {
            let is_positive = values.as_call(Id::POSITIVE).is_some() && parity != Some(Symmetry::Odd);
            let unfit = arguments.iter().chain((!is_positive).then_some(values)).find(|each| !is_real_space(each));
            if arguments.is_empty() || unfit.is_some() {
                let cause = "a smooth function needs the domain of each argument, and last that of its value";
                return Some(self.invalid(Diagnostic::error(unfit.map_or(span, |unfit| unfit.span), cause).hint(
                    "each is `Real`, `vectors(n)` or `matrices(Real, m, n)`, and the last may be `Positive` unless \
                     the function is odd",
                )));
            }
        }
        Some(domain)
    }

    /// Refuses random variables as the entries of another domain, where nothing would say how they are related.
    pub(super) fn inner_domain(&mut self, entries: Expr) -> Expr {
        if !matches!(entries.as_arbitrary(), Some(Arbitrary::Random(_))) {
            return entries;
        }
        self.invalid(Diagnostic::error(entries.span, "random variables cannot be the entries of another domain").hint(
            "a list of them is in `random_variables(vectors(n))`, `independent_variables(Real, n)` or \
             `iid_variables(Real, n)`",
        ))
    }

    /// The argument at this place of a probability, an expectation or their like.
    pub(super) fn random_argument(&mut self, statistic: Statistic, place: usize, argument: Expr) -> Expr {
        match statistic {
            _ if argument.sort.is_function() => self.require(argument, Sort::Number),
            _ if place >= statistic.operands() => argument,
            Statistic::Probability => self.require(argument, Sort::Truth),
            _ if argument.sort == Sort::List => argument,
            _ => self.require(argument, Sort::Number),
        }
    }
}
