//! Turns the syntax tree into the resolved one. An error is recorded and resolution goes on, so that one run shows all.

mod arbitrary;
mod arithmetic;
mod blocks;
mod domains;
mod integrals;
mod juxtaposition;
mod operands;

pub(super) use domains::element_sort;

use super::ir::*;
use super::library::Library;
use super::names::{Binding, Lookup, Names, Place, repeated};
use super::suggest;
use crate::builtins::{self, Builtin, Sort};
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{self, ExprKind, Name};
use arithmetic::arithmetic;
use std::sync::Arc;

/// How deep the resolved tree may be. The evaluator's stack is sized by it.
const MAX_DEPTH: usize = 250;

/// What one call passes for one operand of a definition.
pub(super) struct Vote {
    pub(super) definition: usize,
    pub(super) operand: usize,
    pub(super) sort: Sort,
    pub(super) span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum SlotState {
    Plain,
    /// An operand of a definition that nothing calls, so that it may be a function or not.
    Uncalled,
    /// A block's variable, and whether it has a value at this point of the block.
    Variable(Assignment),
    /// Holds its slot, but its name is not in scope yet.
    Reserved,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Assignment {
    Never,
    Perhaps,
    Always,
}

#[derive(Clone)]
struct Slot {
    name: Arc<str>,
    sort: Sort,
    state: SlotState,
}

enum Meaning {
    Local(usize),
    Parameter(usize, Sort),
    Definition(usize),
    Builtin(&'static Builtin),
    /// Of a broken item, or of two imports.
    Faulty(Option<Diagnostic>),
    Unknown,
}

pub(super) struct Resolver<'a> {
    library: &'a Library,
    names: &'a Names,
    pub(super) place: Place,
    /// The text that spans point into.
    text: &'a str,
    /// A claim's own parameters, which are numbered after all the others.
    pub(super) own_parameters: Vec<(Arc<str>, Sort)>,
    locals: Vec<Slot>,
    depth: usize,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) votes: Vec<Vote>,
    /// Whether anything failed to resolve, even where the error was reported elsewhere.
    pub(super) failed: bool,
    /// Whether to search all the names for one that an unknown name may stand for, which is slow in a large file.
    pub(super) gives_hints: bool,
}

impl<'a> Resolver<'a> {
    pub(super) fn new(library: &'a Library, names: &'a Names, place: Place, text: &'a str) -> Self {
        let (own_parameters, locals, diagnostics, votes, failed, gives_hints) = Default::default();
        Self { library, names, place, text, own_parameters, locals, depth: 0, diagnostics, votes, failed, gives_hints }
    }

    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        self.failed |= diagnostic.is_error();
        self.diagnostics.push(diagnostic);
    }

    fn invalid(&mut self, error: Diagnostic) -> Expr {
        let span = error.span;
        self.report(error);
        Expr::new(Kind::Invalid, span, Sort::Unknown)
    }

    /// What is written there, on one line and cut if it is long.
    fn quote(&self, span: Span) -> String {
        let written = self.text[span.range()].split_whitespace().take(60).collect::<Vec<_>>().join(" ");
        written.char_indices().nth(60).map_or(written.clone(), |(end, _)| format!("{}…", &written[..end]))
    }

    fn push_local(&mut self, name: &Name, sort: Sort, state: SlotState) -> Local {
        if self.locals.len() == MAX_SLOTS {
            self.report(Diagnostic::error(name.span, format!("more than {MAX_SLOTS} local names are in use here")));
        }
        self.locals.push(Slot { name: name.text.clone(), sort, state });
        Local { slot: self.locals.len() - 1, name: name.text.clone() }
    }

    /// Runs `resolve`, and then forgets the locals that it made.
    fn scoped<T>(&mut self, resolve: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.locals.len();
        let resolved = resolve(self);
        self.locals.truncate(outer);
        resolved
    }

    /// Brings the locals reserved since `first` into scope.
    fn release(&mut self, first: usize) {
        self.locals[first..].iter_mut().for_each(|slot| slot.state = SlotState::Plain);
    }

    /// What a name means, passing over the locals from slot `below` on.
    fn meaning_below(&self, name: &str, span: Span, below: usize) -> Meaning {
        let in_scope = |slot: &Slot| {
            *slot.name == *name && !matches!(slot.state, SlotState::Reserved | SlotState::Variable(Assignment::Never))
        };
        if let Some(slot) = self.locals[..below].iter().rposition(in_scope) {
            return Meaning::Local(slot);
        }
        if let Some(own) = self.own_parameters.iter().rposition(|parameter| *parameter.0 == *name) {
            return Meaning::Parameter(self.names.parameter_sorts.len() + own, self.own_parameters[own].1);
        }
        match self.names.look_up(name, self.place) {
            Lookup::Found(Binding::Definition(number)) => Meaning::Definition(number),
            Lookup::Found(Binding::Parameter(number)) => Meaning::Parameter(number, self.names.parameter_sorts[number]),
            Lookup::Found(Binding::Broken) => Meaning::Faulty(None),
            Lookup::Ambiguous(first, second) => {
                let cause = format!(
                    "`{name}` is defined in both `{}` and `{}`",
                    self.library.name(first),
                    self.library.name(second)
                );
                Meaning::Faulty(Some(
                    Diagnostic::error(span, cause).hint("rename one of them, or define it in this file"),
                ))
            }
            Lookup::DeclaredBelow | Lookup::Unknown => builtins::find(name).map_or(Meaning::Unknown, Meaning::Builtin),
        }
    }

    fn meaning(&self, name: &str, span: Span) -> Meaning {
        self.meaning_below(name, span, self.locals.len())
    }

    /// The parameter that a `try` or an `at` names.
    pub(super) fn parameter(&mut self, name: &Name) -> Option<usize> {
        match self.meaning(&name.text, name.span) {
            Meaning::Parameter(number, _) => return Some(number),
            Meaning::Faulty(None) => self.failed = true,
            _ => self.report(Diagnostic::error(name.span, format!("`{}` is not a parameter of this claim", name.text))),
        }
        None
    }

    fn unknown_name(&mut self, name: &str, span: Span, is_called: bool) {
        self.failed = true;
        if self.names.is_partial || self.diagnostics.len() > 50 {
            return;
        }
        let error = Diagnostic::error(span, format!("unknown name `{}`", self.quote(span)));
        if !self.gives_hints {
            return self.report(error);
        }
        let locals = self.locals.iter().map(|slot| &*slot.name).chain(self.own_parameters.iter().map(|own| &*own.0));
        let own: Vec<&str> =
            locals.chain(self.names.all_in(self.place.module)).filter(|known| *known != name).collect();
        let hint = match self.names.look_up(name, self.place) {
            Lookup::DeclaredBelow => "a `for` item declares parameters for what stands below it: move it up".into(),
            _ if self.locals.iter().any(|slot| *slot.name == *name) => "it is used before it is given a value".into(),
            _ if Set::NAMED.map(Set::name).contains(&name) => format!("`{name}` is a domain: write `for x in {name}`"),
            _ if name.len() > 64 => "a name this long may be a product: put spaces between its factors".into(),
            _ => suggest::for_unknown_name(name, &own, is_called),
        };
        self.report(error.hint(hint));
    }

    /// Reports an expression that is known not to be of the sort wanted.
    fn require(&mut self, expr: Expr, wanted: Sort) -> Expr {
        if expr.sort == Sort::Unknown || expr.sort.noun() == wanted.noun() || wanted == Sort::List && expr.may_be_list()
        {
            return expr;
        }
        let written = self.quote(expr.span);
        let cause = format!("`{written}` is {}, where {} is needed", expr.sort.noun(), wanted.noun());
        let error = Diagnostic::error(expr.outer, cause);
        self.invalid(match (&expr.kind, expr.sort, wanted) {
            (Kind::Partial(number, _), ..) => {
                error.hint(format!("it is used as `{}`", self.names.signatures[*number].usage()))
            }
            (Kind::BuiltinValue(_), ..) => {
                error.hint(format!("its argument goes in brackets, and any power after them: `{written}(x)`"))
            }
            (_, Sort::Number, Sort::Truth) => error.hint("compare it with something, as in `… = 0`"),
            (_, Sort::Truth, Sort::Number) => error.hint("to count it as 1 or 0, write `(if … then 1 else 0)`"),
            (_, Sort::List, Sort::Number) => error.hint("square brackets make a list; round ones group"),
            (_, Sort::Number, Sort::List) if matches!(expr.kind, Kind::Numeral(..)) => {
                error.hint(format!("as a square matrix of size n, it is written `{written} identity(n)`"))
            }
            (_, _, Sort::Function) => error.hint(format!("write it as a function, such as `t -> {written}`")),
            _ => error,
        })
    }

    pub(super) fn of_sort(&mut self, written: &ast::Expr, wanted: Sort) -> Expr {
        let expr = self.expr(written);
        self.require(expr, wanted)
    }

    /// Anything but a function.
    fn comparable(&mut self, written: &ast::Expr) -> Expr {
        let expr = self.expr(written);
        if expr.sort.is_function() { self.require(expr, Sort::Number) } else { expr }
    }

    /// Counts one more level of the tree for the length of `resolve`.
    fn deeper(&mut self, span: Span, resolve: impl FnOnce(&mut Self) -> Expr) -> Expr {
        if self.depth >= MAX_DEPTH {
            return self
                .invalid(Diagnostic::error(span, "this is nested too deeply").hint("name a part of it with `let`"));
        }
        let outer = self.depth;
        self.depth += 1;
        let expr = resolve(self);
        self.depth = outer;
        expr
    }

    pub(super) fn expr(&mut self, written: &ast::Expr) -> Expr {
        self.deeper(written.span, |this| this.node(written))
    }

    fn node(&mut self, written: &ast::Expr) -> Expr {
        let (kind, sort) = match &written.kind {
            ExprKind::Run(pieces) => return self.run(pieces, written.span),
            ExprKind::Negate(operand) => {
                let operand = self.expr(operand);
                return arithmetic(Kind::Negate(Box::new(self.summand(operand))), written.span);
            }
            ExprKind::Product(operands) => return arithmetic(self.product(operands), written.span),
            ExprKind::Sum(terms) => return arithmetic(self.sum(terms), written.span),
            ExprKind::Range(_, Some(_)) => return self.domain(written),
            ExprKind::Range(_, None) | ExprKind::SeriesDomain { .. } => {
                let error = Diagnostic::error(written.span, "this is a domain, and not a value");
                return self
                    .invalid(error.hint("it may follow `in`; a range's end stands on the same line as its `..`"));
            }
            ExprKind::Compare { first, links, modulus } => {
                (self.comparison(first, links, modulus.as_deref()), Sort::Truth)
            }
            ExprKind::Member(element, domain) => {
                let (element, domain) = (self.expr(element), self.domain(domain));
                let is_unfit = element.sort.is_function() && !domain.has_arbitrary_objects();
                let element = if is_unfit { self.require(element, Sort::Number) } else { element };
                (Kind::Member(Box::new([element, domain])), Sort::Truth)
            }
            ExprKind::Not(operand) => (Kind::Not(Box::new(self.of_sort(operand, Sort::Truth))), Sort::Truth),
            ExprKind::Logic(connective, operands) => {
                let operands = operands.iter().map(|operand| self.of_sort(operand, Sort::Truth));
                (Kind::Logic(*connective, operands.collect()), Sort::Truth)
            }
            ExprKind::If(parts) => {
                let parts = [self.of_sort(&parts[0], Sort::Truth), self.expr(&parts[1]), self.expr(&parts[2])];
                let sort = common_sort([parts[1].sort, parts[2].sort]);
                (Kind::If(Box::new(parts)), sort)
            }
            ExprKind::Lambda(names, body) => self.scoped(|this| {
                repeated(names).into_iter().for_each(|error| this.report(error));
                let arguments =
                    names.iter().map(|name| this.push_local(name, Sort::Unknown, SlotState::Plain)).collect();
                let body = this.expr(body);
                let sort = body.sort.function_to();
                (Kind::Lambda(Arc::new(Lambda { arguments, body, captures: Uses::default() })), sort)
            }),
            ExprKind::With(body, bindings) => self.scoped(|this| this.with(body, bindings)),
            ExprKind::Block(statements) => self.scoped(|this| this.block(statements)),
        };
        Expr::new(kind, written.span, sort)
    }

    fn comparison(&mut self, first: &ast::Expr, links: &[(Relation, ast::Expr)], modulus: Option<&ast::Expr>) -> Kind {
        let mut sides = vec![self.comparable(first)];
        for (relation, written) in links {
            let right = self.comparable(written);
            let unsigned = if let Kind::Negate(inner) = &right.kind { inner } else { &right };
            if *relation == Relation::HasDigits && !matches!(unsigned.kind, Kind::Numeral(..) | Kind::Invalid) {
                self.report(
                    Diagnostic::error(right.span, "the right side of `~` must be a numeral").hint("as in `pi ~ 3.14`"),
                );
            }
            let left = sides.remove(sides.len() - 1);
            let is_equation = matches!(relation, Relation::Equal | Relation::Unequal) && modulus.is_none();
            // 0 stands for a zero of any shape.
            if is_equation
                && [&left, &right].iter().any(|side| side.as_word() == Some(0))
                && [&left, &right].iter().any(|side| side.sort == Sort::List)
            {
                sides.extend([left, right]);
                continue;
            }
            let sort = if is_equation {
                [left.sort, right.sort]
                    [usize::from(left.sort == Sort::Unknown || right.sort == Sort::List && left.may_be_list())]
            } else {
                Sort::Number
            };
            sides.extend([self.require(left, sort), self.require(right, sort)]);
        }
        let modulus = modulus.map(|modulus| self.of_sort(modulus, Sort::Number));
        Kind::Compare(Box::new(Comparison { sides, relations: links.iter().map(|link| link.0).collect(), modulus }))
    }

    /// Values are worked out outside the `with`, as under an "evaluated at" bar, but may use a new name before them.
    fn with(&mut self, body: &ast::Expr, written: &[(Name, ast::Expr)]) -> (Kind, Sort) {
        repeated(written.iter().map(|binding| &binding.0)).into_iter().for_each(|error| self.report(error));
        let first = self.locals.len();
        let bindings = written.iter().map(|(name, value)| {
            let value = self.expr(value);
            let target = match self.meaning(&name.text, name.span) {
                Meaning::Parameter(number, _) => Target::Parameter(number),
                Meaning::Unknown => Target::Local(self.push_local(name, value.sort, SlotState::Plain)),
                _ => Target::Local(self.push_local(name, value.sort, SlotState::Reserved)),
            };
            (target, value)
        });
        let bindings = bindings.collect();
        self.release(first);
        let body = self.expr(body);
        let sort = body.sort;
        (Kind::With(bindings, Box::new(body)), sort)
    }

    pub(super) fn rule(&mut self, definition: usize, written: &ast::LetItem, span: Span) -> Rule {
        let mut patterns = Vec::new();
        for (pattern, passed) in
            written.indices.iter().chain(&written.arguments).zip(&self.names.signatures[definition].operands)
        {
            patterns.push(match pattern {
                ast::Pattern::Integer(value) => {
                    self.push_local(&Name { text: "".into(), span }, Sort::Number, SlotState::Reserved);
                    Pattern::Integer(*value)
                }
                ast::Pattern::Name(name, offset) => {
                    let same_as = self.locals.iter().position(|slot| slot.name == name.text);
                    self.push_local(
                        name,
                        passed.unwrap_or(Sort::Unknown),
                        if passed.is_some() { SlotState::Plain } else { SlotState::Uncalled },
                    );
                    Pattern::Name { name: name.text.clone(), offset: *offset, same_as }
                }
            });
        }
        let guard = written.guard.as_ref().map(|guard| self.of_sort(guard, Sort::Truth));
        Rule { span, patterns, guard, body: self.expr(&written.body) }
    }
}

/// The sort that those of them which are known share.
pub(super) fn common_sort(sorts: impl IntoIterator<Item = Sort>) -> Sort {
    let mut known = sorts.into_iter().filter(|sort| *sort != Sort::Unknown);
    known.next().filter(|first| known.all(|sort| sort == *first)).unwrap_or(Sort::Unknown)
}
