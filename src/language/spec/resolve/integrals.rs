//! `integral(e for x in a..b)`, which becomes a call with the function `x -> e` and the two ends.

use super::{Resolver, SlotState};
use crate::builtins::{Id, Sort};
use crate::source::{Diagnostic, Span};
use crate::spec::ir::*;
use crate::spec::names::repeated;
use crate::syntax::ast::{self, ExprKind, ForPart, Group, Name};
use std::sync::Arc;

fn misused_integral(span: Span, cause: &str) -> Diagnostic {
    Diagnostic::error(span, cause)
        .hint("write `integral(e for x in a..b)`, where an end may be `infinity` or `-infinity`")
}

impl Resolver<'_> {
    pub(super) fn integral(&mut self, group: Option<&Group>, span: Span) -> Expr {
        let Some(group) = group.filter(|group| group.elements.len() == 1 && !group.parts.is_empty()) else {
            return self.invalid(misused_integral(span, "`integral` takes one expression and a `for`"));
        };
        if let Some(condition) = group.parts.iter().flat_map(|part| &part.conditions).next() {
            let error = Diagnostic::error(condition.span, "an integral takes no `where`");
            return self.invalid(error.hint("put it into the integrand, as in `(if x < 1 then e else 0)`"));
        }
        group.parts.iter().flat_map(|part| repeated(&part.names)).for_each(|error| self.report(error));
        let variables: Vec<_> =
            group.parts.iter().flat_map(|part| part.names.iter().map(move |name| (name, part))).collect();
        self.nested(&variables, &group.elements[0], span)
    }

    /// The first variable is the outermost. An inner integral has the span of its integrand.
    fn nested(&mut self, variables: &[(&Name, &ForPart)], integrand: &ast::Expr, span: Span) -> Expr {
        let Some(((name, part), inner)) = variables.split_first() else { return self.of_sort(integrand, Sort::Number) };
        let ExprKind::Range(low, high) = &part.domain.kind else {
            return self.invalid(misused_integral(part.domain.span, "an integral runs from one end to another"));
        };
        let mut end = |end| self.infinity(end).unwrap_or_else(|| self.of_sort(end, Sort::Number));
        let unwritten = Span { start: part.domain.span.end, ..part.domain.span };
        let infinite = || Expr::new(Kind::Builtin(Id::INFINITY.entry(), Vec::new()), unwritten, Sort::Number);
        let (low, high) = (end(low), high.as_deref().map_or_else(infinite, end));
        let lambda = self.scoped(|this| {
            let arguments = vec![this.push_local(name, Sort::Number, SlotState::Plain)];
            let body = this.deeper(name.span, |this| this.nested(inner, integrand, integrand.span));
            Lambda { arguments, body, captures: Uses::default() }
        });
        let function = Expr::new(Kind::Lambda(Arc::new(lambda)), integrand.span, Sort::Function);
        Expr::new(Kind::Builtin(Id::INTEGRAL.entry(), vec![function, low, high]), span, Sort::Number)
    }
}
