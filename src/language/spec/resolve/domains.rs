//! What follows `in`: ranges, the named sets, tuples of them, and lists.

use super::{Meaning, Resolver, SlotState, common_sort};
use crate::builtins::{Id, Reduction, Sort, Structure};
use crate::source::nearest;
use crate::source::{Diagnostic, Span};
use crate::spec::ir::*;
use crate::spec::names::repeated;
use crate::syntax::ast::{self, ExprKind, Piece, PieceKind};

const MAX_SERIES_ORDER: i64 = 10_000;

impl Resolver<'_> {
    pub(in crate::spec) fn domain(&mut self, written: &ast::Expr) -> Expr {
        match self.infinite_domain(written) {
            Some(domain) => domain,
            None => match &written.kind {
                ExprKind::Range(low, high) => self.range(low, high.as_deref(), written),
                _ => self.of_sort(written, Sort::List),
            },
        }
    }

    fn range(&mut self, low: &ast::Expr, high: Option<&ast::Expr>, whole: &ast::Expr) -> Expr {
        let mut end = |end| Box::new(self.of_sort(end, Sort::Number));
        Expr::new(Kind::Range(end(low), high.map(end)), whole.span, Sort::List)
    }

    fn means(&self, name: &str, span: Span, id: Id) -> bool {
        matches!(self.meaning(name, span), Meaning::Builtin(builtin) if builtin.id == id)
    }

    /// `infinity` or `-infinity`, for the places that admit them. Anywhere else the name is an error.
    pub(super) fn infinity(&self, written: &ast::Expr) -> Option<Expr> {
        let kind = match &written.kind {
            ExprKind::Negate(operand) => Kind::Negate(Box::new(self.infinity(operand)?)),
            ExprKind::Run(pieces)
                if let [Piece { kind: PieceKind::Name(name), span, .. }] = pieces.as_slice()
                    && self.means(name, *span, Id::INFINITY) =>
            {
                Kind::Builtin(Id::INFINITY.entry(), Vec::new())
            }
            _ => return None,
        };
        Some(Expr::new(kind, written.span, Sort::Number))
    }

    /// A domain that is no list.
    fn infinite_domain(&mut self, written: &ast::Expr) -> Option<Expr> {
        let kind = match &written.kind {
            ExprKind::Range(low, None) => return Some(self.range(low, None, written)),
            ExprKind::Range(low, Some(high)) if self.infinity(high).and_then(|end| end.as_infinity()) == Some(1) => {
                return Some(self.range(low, None, written));
            }
            ExprKind::SeriesDomain { through, .. } if *through > MAX_SERIES_ORDER => {
                return Some(
                    self.invalid(Diagnostic::error(
                        written.span,
                        format!("the order may be at most {MAX_SERIES_ORDER}"),
                    )),
                );
            }
            &ExprKind::SeriesDomain { through, at_infinity } => Kind::Set(Set::Series { through, at_infinity }),
            ExprKind::Run(pieces) => match pieces.as_slice() {
                [Piece { kind: PieceKind::Name(name), span, .. }]
                    if matches!(self.meaning(name, *span), Meaning::Unknown) =>
                {
                    match Set::NAMED.into_iter().find(|set| set.name() == &**name) {
                        Some(set) => Kind::Set(set),
                        None if self.names.is_partial => return None,
                        None => return Some(self.unknown_domain(name, written)),
                    }
                }
                [Piece { kind: PieceKind::Name(name), span, .. }, brackets @ ..]
                    if let Meaning::Builtin(builtin) = self.meaning(name, *span)
                        && let Some(arguments) = arguments_in(brackets)
                        && let Some(domain) = self.arbitrary(builtin, arguments, written.span) =>
                {
                    return Some(domain);
                }
                [Piece { kind: PieceKind::Name(name), span, .. }, Piece { kind: PieceKind::Round(group), .. }]
                    if self.means(name, *span, Id::TUPLES) =>
                {
                    let [set, length] = group.elements.as_slice() else { return None };
                    let entries = self.infinite_domain(set)?;
                    Kind::Tuples(Box::new([self.inner_domain(entries), self.of_sort(length, Sort::Number)]))
                }
                [Piece { kind: PieceKind::Name(name), span, .. }, Piece { kind: PieceKind::Round(group), .. }]
                    if let Meaning::Builtin(builtin) = self.meaning(name, *span)
                        && let Some(structure) = Structure::of(builtin.id)
                        && builtin.arity.contains(&group.elements.len())
                        && group.parts.is_empty() =>
                {
                    let (entries, sizes) = group.elements.split_at(structure.names_entries().into());
                    let mut arguments =
                        entries.iter().map(|set| self.infinite_domain(set)).collect::<Option<Vec<_>>>()?;
                    arguments.extend(sizes.iter().map(|size| self.of_sort(size, Sort::Number)));
                    Kind::Builtin(builtin, arguments)
                }
                _ => return None,
            },
            _ => return None,
        };
        Some(Expr::new(kind, written.span, Sort::List))
    }

    fn unknown_domain(&mut self, name: &str, written: &ast::Expr) -> Expr {
        let sets = Set::NAMED.map(Set::name);
        let meant = match name {
            "N" | "ℕ" | "Nat" | "Natural" | "Naturals" => Some("0.."),
            "Z" | "ℤ" | "ZZ" | "Int" => Some("Integer"),
            "Q" | "ℚ" | "QQ" => Some("Rational"),
            "R" | "ℝ" | "RR" => Some("Real"),
            "C" | "ℂ" | "CC" => Some("Complex"),
            _ if !self.gives_hints => None,
            _ => nearest(name, sets.into_iter().chain(self.names.all_in(self.place.module))),
        };
        let all = format!("a domain is a range such as `1..` or `0..n`, a list, or one of `{}`", sets.join("`, `"));
        let error = Diagnostic::error(written.span, format!("unknown domain `{}`", self.quote(written.span)));
        self.invalid(error.hint(meant.map_or(all, |meant| format!("did you mean `{meant}`?"))))
    }

    /// Declares the variables of a binder or of a block's loop. The caller ends their scope.
    pub(super) fn loops(&mut self, parts: &[ast::ForPart]) -> Vec<Loop> {
        let mut loops = Vec::new();
        for part in parts {
            repeated(&part.names).into_iter().for_each(|error| self.report(error));
            let first = self.locals.len();
            for name in &part.names {
                let mut domain = self.domain(&part.domain);
                if domain.is_infinite()
                    && !matches!(domain.kind, Kind::Range(..) | Kind::Set(Set::Integer | Set::Prime))
                {
                    let error = Diagnostic::error(domain.span, "only a parameter can range over this domain");
                    domain = self.invalid(error.hint("put the `for` after the whole claim, outside any brackets"));
                }
                let variable = self.push_local(name, element_sort(&domain), SlotState::Reserved);
                loops.push(Loop { variable, domain, conditions: Vec::new() });
            }
            self.release(first);
            let conditions = part.conditions.iter().map(|condition| self.of_sort(condition, Sort::Truth)).collect();
            if let Some(last) = loops.last_mut() {
                last.conditions = conditions;
            }
        }
        loops
    }
}

/// The arguments after a name, if it has nothing else after it.
fn arguments_in(brackets: &[Piece]) -> Option<&[ast::Expr]> {
    match brackets {
        [] => Some(&[]),
        [Piece { kind: PieceKind::Round(group), .. }] if group.parts.is_empty() => Some(&group.elements),
        _ => None,
    }
}

/// The sort of a domain's members.
pub(in crate::spec) fn element_sort(domain: &Expr) -> Sort {
    match &domain.kind {
        Kind::Range(..) | Kind::Set(_) => Sort::Number,
        Kind::Tuples(parts) => element_sort(&parts[0]).list_of(),
        _ if let Some(domain) = domain.as_arbitrary() => super::arbitrary::member_sort(domain),
        _ if domain.as_matrices().is_some() => Sort::List,
        Kind::List(elements) if elements.iter().all(|element| element.sort != Sort::Unknown) => {
            common_sort(elements.iter().map(|element| element.sort))
        }
        Kind::Binder(binder) if binder.reduction == Reduction::List => binder.body.sort,
        _ if domain.sort == Sort::Functions => Sort::Function,
        _ => Sort::Unknown,
    }
}
