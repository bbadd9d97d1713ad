//! The small edits that a typo is made of. Each replaces a span of the user's own text and leaves the rest alone.

mod integrals;
mod matrices;
mod objects;
mod operands;
mod operators;
mod pairs;
mod variables;

pub(super) use pairs::pairs;
pub(super) use variables::{Variable, variables_of, variables_of_rule};

use language::builtins::Sort;
use language::source::Span;
use language::spec::Precedence;
use language::spec::ir::*;
use std::ops::Range;

/// How unlikely an edit is as a typo. A pair of edits has the sum of their sizes.
pub(super) type Size = u32;
pub(super) const SLIGHT: Size = 2;
pub(super) const SMALL: Size = 3;
pub(super) const LARGE: Size = 4;
/// Another value altogether for a numeral.
pub(super) const GUESS: Size = 5;

#[derive(Clone, Debug)]
pub(super) struct Edit {
    /// The ranges ascend, and do not touch.
    pub(super) changes: Vec<(Range<usize>, String)>,
    pub(super) size: Size,
    /// Whether it only puts one numeral for another.
    pub(super) is_to_numeral: bool,
}

impl Edit {
    pub(super) fn new(range: Range<usize>, new: impl Into<String>, size: Size) -> Self {
        Self { changes: vec![(range, new.into())], size, is_to_numeral: false }
    }

    pub(super) fn apply(&self, text: &str) -> String {
        let mut edited = String::new();
        let mut join = |part: &str| {
            // Two words that were apart must not become one, but `2n` is two as it stands.
            let before_digits = edited.trim_end_matches(|last: char| last.is_ascii_digit());
            let is_coefficient = !before_digits
                .ends_with(|last: char| last.is_alphabetic() || matches!(last, '_' | '^'))
                && part.starts_with(|first: char| first.is_alphabetic() && !matches!(first, 'e' | 'E'));
            if edited.ends_with(char::is_alphanumeric) && part.starts_with(char::is_alphanumeric) && !is_coefficient {
                edited.push(' ');
            }
            edited.push_str(part);
        };
        let end = self.changes.iter().fold(0, |start, (range, new)| {
            join(&text[start..range.start]);
            join(new);
            range.end
        });
        join(&text[end..]);
        edited
    }

    /// Both, if they touch different places.
    pub(super) fn and(&self, other: &Self) -> Option<Self> {
        let mut changes = [self.changes.clone(), other.changes.clone()].concat();
        changes.sort_by_key(|change| change.0.start);
        let is_apart = changes.windows(2).all(|pair| pair[0].0.end < pair[1].0.start);
        is_apart.then_some(Self {
            changes,
            size: self.size + other.size,
            is_to_numeral: self.is_to_numeral && other.is_to_numeral,
        })
    }
}

/// What an expression is to the one around it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    /// A side of a comparison, a binder's body, a branch.
    Whole,
    /// An argument, an index or a bound.
    Index,
    Exponent,
    Term,
    Factor,
    /// The base of a power, or what a factorial is of.
    Base,
}

impl Position {
    /// What an expression must be to stand there without brackets.
    fn least(self) -> Precedence {
        match self {
            Self::Whole | Self::Index => Precedence::Sum,
            Self::Term => Precedence::Product,
            Self::Factor => Precedence::Power,
            Self::Exponent | Self::Base => Precedence::Atom,
        }
    }
}

struct Editor<'a> {
    text: &'a str,
    /// Where `text` starts in the file that spans point into.
    offset: usize,
    program: &'a Program,
    variables: Vec<Variable>,
    /// Where each name that can be exchanged is written.
    mentions: Vec<(Range<usize>, &'a str, (usize, usize))>,
    edits: Vec<Edit>,
}

/// Every single edit of `root`, whose text starts at `offset` of its file. Some may not parse.
pub(super) fn edits_of<'a>(
    root: &'a Expr,
    (text, offset): (&'a str, usize),
    program: &'a Program,
    mut variables: Vec<Variable>,
) -> Vec<Edit> {
    root.each_node(&mut |node| {
        if let Kind::Apply(definition, operands) = &node.kind
            && operands.is_empty()
            && node.sort != Sort::List
        {
            let name = program.definitions[*definition].name.to_string();
            variables
                .extend(variables.iter().all(|known| known.name != name).then_some(Variable { name, counts: false }));
        }
    });
    let mut editor = Editor { text, offset, program, variables, mentions: Vec::new(), edits: Vec::new() };
    editor.visit(root, Position::Whole);
    editor.exchange_names();
    let mut edits: Vec<(String, Edit)> = editor.edits.into_iter().map(|edit| (edit.apply(text), edit)).collect();
    edits.sort_by(|a, b| (&a.0, a.1.size).cmp(&(&b.0, b.1.size)));
    edits.dedup_by(|later, kept| later.0 == kept.0);
    edits.retain(|(edited, _)| edited != text);
    edits.sort_by_key(|(edited, edit)| (edit.size, edited.len()));
    edits.into_iter().map(|(_, edit)| edit).collect()
}

/// Whether a factor is of the kind that gets lost or doubled: `2`, `n`, `(-1)^n`, `(n + 1)`, `n!`.
fn is_slight(expr: &Expr) -> bool {
    let mut nodes = 0;
    expr.each_node(&mut |node| nodes += if matches!(node.kind, Kind::Binder(_)) { 9 } else { 1 });
    nodes <= 4 && !is_call(expr)
}

/// Whether it is written as a name with operands.
fn is_call(expr: &Expr) -> bool {
    let has_operands = matches!(&expr.kind, Kind::Apply(_, all) | Kind::Builtin(_, all) if !all.is_empty());
    has_operands && expr.as_postfix().is_none() && expr.as_outcome().is_none() || matches!(expr.kind, Kind::Call { .. })
}

impl<'a> Editor<'a> {
    fn range(&self, span: Span) -> Range<usize> {
        span.start as usize - self.offset..span.end as usize - self.offset
    }

    fn written(&self, span: Span) -> &'a str {
        &self.text[self.range(span)]
    }

    fn between(&self, left: &Expr, right: &Expr) -> Range<usize> {
        self.range(left.outer).end..self.range(right.outer).start
    }

    fn add(&mut self, range: Range<usize>, new: impl Into<String>, size: Size) {
        self.edits.push(Edit::new(range, new, size));
    }

    /// Puts other text, which holds together as `level` says, in the place of an expression.
    fn replace(&mut self, expr: &Expr, position: Position, new: String, level: Precedence, size: Size) {
        let needs_brackets = level < position.least() || position == Position::Term && new.starts_with('-');
        self.add(self.range(expr.outer), if needs_brackets { format!("({new})") } else { new }, size);
    }

    /// Its text, in brackets if it is looser than `level`.
    fn at_least(&self, expr: &Expr, level: Precedence) -> String {
        let written = self.written(expr.span);
        if Precedence::of(expr) < level { format!("({written})") } else { written.into() }
    }

    fn swap(&mut self, a: &Expr, b: &Expr, size: Size) {
        let changes = vec![
            (self.range(a.outer), self.written(b.outer).into()),
            (self.range(b.outer), self.written(a.outer).into()),
        ];
        self.edits.push(Edit { changes, size, is_to_numeral: false });
    }

    fn visit(&mut self, expr: &'a Expr, position: Position) {
        if expr.as_infinity().is_some() {
            return;
        }
        let is_number = matches!(expr.sort, Sort::Number | Sort::Unknown) && Precedence::of(expr) >= Precedence::Sum;
        let is_matrix = self.is_matrix(expr, position);
        if is_matrix {
            self.matrix(expr, position);
        }
        if (is_number || is_matrix) && !matches!(position, Position::Factor | Position::Base) {
            self.scale(expr, position);
        }
        let is_bracketed = expr.is_bracketed() && !matches!(expr.kind, Kind::Negate(_));
        if is_number
            && (matches!(position, Position::Index | Position::Exponent | Position::Whole)
                || is_bracketed
                || self.is_variable(expr))
        {
            self.shift(expr, position);
        }
        if expr.sort == Sort::Truth {
            self.of_events(expr);
        }
        let is_call = is_call(expr);
        if is_number && (is_call || expr.is_bracketed()) && !matches!(position, Position::Base | Position::Exponent) {
            let end = self.range(expr.outer).end;
            self.add(end..end, "^2", SMALL);
            if !is_call && is_slight(expr) {
                self.add(end..end, "!", SMALL);
            }
        }
        match &expr.kind {
            Kind::Numeral(..) => self.numeral(expr, position),
            _ if let Some(number) = expr.as_outcome() => self.random(expr, position, number),
            _ if self.is_variable(expr) => self.variable(expr, position),
            Kind::Negate(operand) => {
                self.add(self.range(expr.span).start..self.range(operand.outer).start, "", SLIGHT);
                self.visit(
                    operand,
                    if matches!(operand.kind, Kind::Numeral(..)) { Position::Base } else { Position::Factor },
                );
            }
            Kind::Sum(terms) => self.sum(expr, position, terms),
            Kind::Product(factors) => self.product(expr, position, factors),
            Kind::Power(parts) => {
                let [base, exponent] = &**parts;
                if is_slight(exponent) {
                    self.add(
                        self.range(base.outer).end..self.range(expr.span).end,
                        "",
                        if exponent.as_word() == Some(2) { SLIGHT } else { SMALL },
                    );
                }
                self.swap(base, exponent, LARGE);
                self.visit(base, Position::Base);
                self.visit(exponent, Position::Exponent);
            }
            _ if let Some((variable, integrand, ends)) = expr.as_integral() => self.integral(variable, integrand, ends),
            Kind::Builtin(..) if let Some((operand, _)) = expr.as_postfix() => {
                self.add(self.range(operand.outer).end..self.range(expr.span).end, "", SMALL);
                self.visit(operand, Position::Base);
            }
            Kind::Apply(_, operands)
            | Kind::Partial(_, operands)
            | Kind::Builtin(_, operands)
            | Kind::Call { arguments: operands, .. } => {
                self.callee(expr);
                self.arbitrary_call(expr, position);
                operands.windows(2).for_each(|pair| self.swap(&pair[0], &pair[1], SMALL));
                operands.iter().for_each(|operand| self.visit(operand, Position::Index));
            }
            Kind::Range(..) | Kind::Element(_) => expr.each_child(&mut |part| {
                self.visit(part, if part.sort == Sort::List { Position::Base } else { Position::Index })
            }),
            Kind::Parameter(number) if expr.sort.is_function() => self.other_objects(expr, *number),
            Kind::Compare(comparison) => self.comparison(comparison),
            // A premise says when the claim is made, and an edit to it only makes the claim narrower or wider.
            Kind::Logic(Connective::Implies, operands) => self.visit(&operands[operands.len() - 1], Position::Whole),
            Kind::Binder(binder) => self.binder(expr, binder),
            Kind::Lambda(lambda) => {
                self.with_variables(&lambda.arguments, false, |this| this.visit(&lambda.body, Position::Whole))
            }
            _ => expr.each_child(&mut |part| self.visit(part, Position::Whole)),
        }
    }

    fn with_variables(
        &mut self,
        locals: impl IntoIterator<Item = &'a Local>,
        counts: bool,
        visit: impl FnOnce(&mut Self),
    ) {
        let outer = self.variables.len();
        self.variables.extend(locals.into_iter().map(|local| Variable { name: local.name.to_string(), counts }));
        visit(self);
        self.variables.truncate(outer);
    }

    fn is_variable(&self, expr: &Expr) -> bool {
        let is_name = matches!(&expr.kind, Kind::Local(_) | Kind::Assigned(..) | Kind::Parameter(_))
            || matches!(&expr.kind, Kind::Apply(_, none) if none.is_empty());
        is_name && matches!(expr.sort, Sort::Number | Sort::Unknown)
    }
}
