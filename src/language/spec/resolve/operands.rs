//! One operand of a run: a numeral, a bracket, or a name with the brackets that belong to it.

use super::juxtaposition::Rest;
use super::{Assignment, Meaning, Resolver, SlotState, Vote, element_sort};
use crate::builtins::{Action, Builtin, Id, Reduction, Sort};
use crate::source::{Diagnostic, Span};
use crate::spec::ir::*;
use crate::syntax::ast::{Group, PieceKind};

impl Resolver<'_> {
    pub(super) fn operand(&mut self, rest: &mut Rest) -> Expr {
        let (kind, span) = (rest.take_if(Some), rest.last);
        match kind {
            Some(PieceKind::Numeral(numeral)) => self.numeral(numeral, span),
            Some(PieceKind::Name(name)) => self.named(name, rest, self.locals.len()),
            Some(PieceKind::Round(group)) => match group.elements.as_slice() {
                [inner] if group.parts.is_empty() => Expr { outer: span, ..self.expr(inner) },
                [_] => self.invalid(misplaced_for(span)),
                _ => self.invalid(self.with_comma_hint(
                    Diagnostic::error(span, "round brackets hold one expression"),
                    span,
                    "a list is written `[1, 2]`",
                )),
            },
            Some(PieceKind::Square(group)) if !group.parts.is_empty() => {
                self.binder(Reduction::List, Sort::List, group, span)
            }
            Some(PieceKind::Square(group)) => {
                let list = Expr::new(Kind::List(self.operands(group, span)), span, Sort::List);
                Expr { sort: element_sort(&list).list_of(), ..list }
            }
            _ => self.invalid(Diagnostic::error(span, "expected a number, a name or a bracket")),
        }
    }

    fn with_comma_hint(&self, error: Diagnostic, span: Span, otherwise: impl Into<String>) -> Diagnostic {
        let is_decimal_comma =
            |three: &[u8]| three[0].is_ascii_digit() && three[1] == b',' && three[2].is_ascii_digit();
        let hint = otherwise.into();
        let has_one = self.text.as_bytes()[span.range()].windows(3).any(is_decimal_comma);
        error.hint(if has_one { format!("{hint}; a decimal is written with a point, as in `1.5`") } else { hint })
    }

    fn numeral(&mut self, numeral: &Numeral, span: Span) -> Expr {
        if let Some(at) = numeral.text.find(['e', 'E'])
            && let (mantissa, (letter, exponent)) = (&numeral.text[..at], numeral.text[at..].split_at(1))
            && !matches!(self.meaning(letter, span), Meaning::Unknown)
        {
            return self.invalid(Diagnostic::two_readings(
                span,
                &format!("{mantissa} * 10^{exponent}"),
                &format!("{mantissa} {letter} {exponent}"),
            ));
        }
        Expr::new(Kind::Numeral((&numeral.value).into(), Box::new(numeral.clone())), span, Sort::Number)
    }

    /// A name, with the brackets that belong to it. Locals from slot `below` on are passed over.
    fn named(&mut self, name: &str, rest: &mut Rest, below: usize) -> Expr {
        let span = rest.last;
        match self.meaning_below(name, span, below) {
            Meaning::Local(slot) => self.local(slot, rest),
            Meaning::Parameter(number, sort) => super::arbitrary::mention(number, sort, span),
            Meaning::Definition(number) => self.definition(number, rest),
            Meaning::Builtin(builtin) if builtin.id == Id::INFINITY => self.invalid(
                Diagnostic::error(span, "`infinity` is no number")
                    .hint("it may end a range, as in `1..infinity`, or be the argument of a built-in that admits it"),
            ),
            Meaning::Builtin(builtin) if builtin.id == Id::INTEGRAL => self.integral(rest.round(), span.to(rest.last)),
            Meaning::Builtin(builtin) if builtin.arity == (0..=0) => {
                Expr::new(Kind::Builtin(builtin, Vec::new()), span, builtin.sort)
            }
            Meaning::Builtin(builtin) => match rest.round() {
                Some(group) => self.builtin(builtin, group, span.to(rest.last)),
                None => Expr::new(Kind::BuiltinValue(builtin), span, Sort::Function),
            },
            faulty => {
                self.failed = true;
                match faulty {
                    Meaning::Faulty(error) => self.diagnostics.extend(error),
                    _ => self.unknown_name(name, span, matches!(rest.next_kind(), Some(PieceKind::Round(_)))),
                }
                Expr::new(Kind::Invalid, span, Sort::Unknown)
            }
        }
    }

    fn local(&mut self, slot: usize, rest: &mut Rest) -> Expr {
        let (span, own) = (rest.last, self.locals[slot].clone());
        let local = Local { slot, name: own.name.clone() };
        let SlotState::Variable(assignment) = own.state else {
            let has_arguments = matches!(rest.next_kind(), Some(PieceKind::Round(group)) if group.elements.len() > 1);
            return Expr::new(
                Kind::Local(local),
                span,
                if own.state == SlotState::Uncalled && has_arguments { Sort::Function } else { own.sort },
            );
        };
        let outer = self.meaning_below(&own.name, span, slot);
        let is_indexed = matches!(outer, Meaning::Definition(number) if self.names.signatures[number].indices > 0);
        if is_indexed && matches!(rest.next_kind(), Some(PieceKind::Square(_))) {
            return self.named(&own.name, rest, slot);
        }
        if assignment == Assignment::Always {
            return Expr::new(Kind::Local(local), span, own.sort);
        }
        let until_assigned = match outer {
            Meaning::Unknown | Meaning::Faulty(_) => None,
            _ => Some(self.named(&own.name, &mut Rest { pieces: &[], last: span }, slot)),
        };
        let until_assigned = until_assigned.filter(|outer| outer.sort.is_function() == own.sort.is_function());
        Expr::new(Kind::Assigned(local, until_assigned.map(Box::new)), span, own.sort)
    }

    fn definition(&mut self, number: usize, rest: &mut Rest) -> Expr {
        let (start, signature) = (rest.last, &self.names.signatures[number]);
        let indices = if signature.indices > 0 { rest.square() } else { None };
        let is_indexed = indices.is_some() || signature.indices == 0;
        let arguments = if signature.arguments > 0 && is_indexed { rest.round() } else { None };
        let span = start.to(rest.last);
        let operands: Vec<Expr> =
            indices.into_iter().chain(arguments).flat_map(|group| self.operands(group, span)).collect();
        let is_wrong = |group: Option<&Group>, count| group.is_some_and(|group| group.elements.len() != count);
        let has_other_bracket = match rest.next_kind() {
            Some(PieceKind::Round(_)) => !is_indexed,
            Some(PieceKind::Square(_)) => signature.arguments > 0 && arguments.is_none(),
            _ => false,
        };
        if is_wrong(indices, signature.indices) || is_wrong(arguments, signature.arguments) || has_other_bracket {
            let error = Diagnostic::error(span, format!("`{}` is not used as it is defined", signature.name));
            return self.invalid(self.with_comma_hint(error, span, format!("write `{}`", signature.usage())));
        }
        for (operand, passed) in operands.iter().enumerate() {
            let is_open =
                matches!(&passed.kind, Kind::Local(local) if self.locals[local.slot].state == SlotState::Uncalled);
            if !is_open && !matches!(passed.kind, Kind::Invalid) {
                let sort = if passed.sort.is_function() { passed.sort } else { Sort::Unknown };
                self.votes.push(Vote { definition: number, operand, sort, span: passed.outer });
            }
        }
        if operands.len() == signature.indices + signature.arguments {
            return Expr::new(Kind::Apply(number, operands), span, signature.sort);
        }
        let sort = if !is_indexed && signature.arguments > 0 { Sort::Family } else { signature.sort.function_to() };
        Expr::new(Kind::Partial(number, operands), span, sort)
    }

    fn builtin(&mut self, builtin: &'static Builtin, group: &Group, span: Span) -> Expr {
        if let (Action::Reduce(reduction), false) = (builtin.action, group.parts.is_empty()) {
            return self.binder(reduction, builtin.sort, group, span);
        }
        if !builtin.arity.contains(&group.elements.len()) {
            let (least, most, name) = (*builtin.arity.start(), *builtin.arity.end(), builtin.name);
            let wanted = match most - least {
                0 | 9.. => least.to_string(),
                1 => format!("{least} or {most}"),
                _ => format!("{least} to {most}"),
            };
            let cause = format!(
                "`{name}` takes {wanted} argument{}, not {}",
                if wanted == "1" { "" } else { "s" },
                group.elements.len()
            );
            let hint = match builtin.action {
                Action::Reduce(_) => format!("write `{name}(e for k in 1..n)`, or give it a list"),
                _ => format!("`lemmata help {name}` shows how it is used"),
            };
            return self.invalid(self.with_comma_hint(Diagnostic::error(span, cause), span, hint));
        }
        let count = group.elements.len();
        let admits_infinity = builtin.at_infinity.is_some() && count > 1 && group.parts.is_empty();
        let arguments = match group.elements.split_last().filter(|_| admits_infinity) {
            Some((last, others)) if let Some(infinity) = self.infinity(last) => {
                others.iter().map(|other| self.expr(other)).chain([infinity]).collect()
            }
            _ => self.operands(group, span),
        };
        let arguments = arguments.into_iter().enumerate().map(|(at, argument)| match builtin.action {
            Action::Statistic(statistic) => self.random_argument(statistic, at, argument),
            _ if builtin.id == Id::INDICATOR => self.require(argument, Sort::Truth),
            Action::Differential(_) => self.require(argument, if at == 0 { Sort::Function } else { Sort::List }),
            Action::Asymptotic(relation) => {
                self.require(argument, if at < relation.functions() { Sort::Function } else { Sort::Number })
            }
            Action::Calculus(_) if at == 0 => self.require(argument, Sort::Function),
            Action::Reduce(_) if count == 1 && *builtin.arity.end() == 1 => self.require(argument, Sort::List),
            Action::Unary(_) | Action::Numeric(_) | Action::Calculus(_) => self.require(argument, Sort::Number),
            _ if argument.sort.is_function() || argument.sort == Sort::Truth => self.require(argument, Sort::Number),
            _ => argument,
        });
        Expr::new(Kind::Builtin(builtin, arguments.collect()), span, builtin.sort)
    }

    fn binder(&mut self, reduction: Reduction, sort: Sort, group: &Group, span: Span) -> Expr {
        let (loops, body) = self.scoped(|this| {
            let (loops, written) = (this.loops(&group.parts), &group.elements[0]);
            match reduction {
                Reduction::First | Reduction::List => (loops, this.expr(written)),
                Reduction::All | Reduction::Any | Reduction::Count => (loops, this.of_sort(written, Sort::Truth)),
                Reduction::Sum | Reduction::Product => {
                    let term = this.expr(written);
                    (loops, this.summand(term))
                }
                _ => (loops, this.of_sort(written, Sort::Number)),
            }
        });
        let sort = match reduction {
            Reduction::First => body.sort,
            Reduction::Sum | Reduction::Product if body.sort == Sort::List => Sort::List,
            Reduction::List => body.sort.list_of(),
            _ => sort,
        };
        Expr::new(Kind::Binder(Box::new(Binder { reduction, loops, body, resumable: None })), span, sort)
    }

    fn operands(&mut self, group: &Group, span: Span) -> Vec<Expr> {
        if !group.parts.is_empty() {
            return vec![self.invalid(misplaced_for(span))];
        }
        group.elements.iter().map(|element| self.expr(element)).collect()
    }

    pub(super) fn call(&mut self, function: Expr, group: &Group, subscript: bool, span: Span) -> Expr {
        if !function.sort.is_function() {
            let error = Diagnostic::error(span, format!("`{}` is not a function", self.quote(function.span)));
            return self.invalid(self.with_comma_hint(
                error,
                span,
                "a bracket after a number is a factor, and holds one expression",
            ));
        }
        if let (Kind::BuiltinValue(builtin), true) = (&function.kind, subscript) {
            let error = Diagnostic::error(span, format!("`{}` takes its arguments in round brackets", builtin.name));
            return self.invalid(error.hint(format!("write `{}(…)`", builtin.name)));
        }
        let sort = if function.sort == Sort::Family { Sort::Function } else { Sort::Unknown };
        Expr::new(
            Kind::Call { function: Box::new(function), arguments: self.operands(group, span), subscript },
            span,
            sort,
        )
    }

    /// `rows[i, j]` is `rows[i][j]`.
    pub(super) fn elements_of(&mut self, list: Expr, group: &Group, span: Span) -> Expr {
        if !(1..=8).contains(&group.elements.len()) {
            return self.invalid(Diagnostic::error(span, "an element is picked by its place, as in `p[1]`"));
        }
        self.operands(group, span).into_iter().fold(list, |list, index| {
            let parts = [self.require(list, Sort::List), self.require(index, Sort::Number)];
            let sort = element_sort(&parts[0]);
            Expr::new(Kind::Element(Box::new(parts)), span, sort)
        })
    }
}

fn misplaced_for(span: Span) -> Diagnostic {
    Diagnostic::error(span, "a `for` cannot stand in these brackets")
        .hint("it belongs in `sum(…)`, `prod(…)` and their like, or in square brackets for a list: `[e for k in 1..n]`")
}
