//! The small edits that a typo is made of. Each replaces a span of the user's own text and leaves the rest alone.

use crate::builtins::{Reduction, Sort};
use crate::source::Span;
use crate::spec::Precedence;
use crate::spec::ir::*;
use std::ops::Range;

/// How unlikely an edit is as a typo. A pair of edits has the sum of their sizes.
pub(super) type Size = u32;
pub(super) const SLIGHT: Size = 2;
pub(super) const SMALL: Size = 3;
pub(super) const LARGE: Size = 4;
/// Another value altogether for a numeral.
pub(super) const GUESS: Size = 5;

/// Built-ins that are easily written for one another.
const SIBLINGS: [&[&str]; 13] = [
    &["sin", "cos", "tan"],
    &["sinh", "cosh", "tanh"],
    &["asin", "acos", "atan"],
    &["floor", "ceil"],
    &["min", "max"],
    &["gcd", "lcm"],
    &["re", "im"],
    &["is_even", "is_odd"],
    &["rising", "falling"],
    &["fibonacci", "lucas"],
    &["stirling1", "stirling2"],
    &["numerator", "denominator"],
    &["chebyshev_t", "chebyshev_u", "chebyshev_v", "chebyshev_w"],
];
/// How many other definitions, the nearest in the file, may stand in for one.
const NEIGHBOURS: usize = 6;

#[derive(Clone, Debug)]
pub(super) struct Edit {
    /// Ascending, and apart.
    pub(super) changes: Vec<(Range<usize>, String)>,
    pub(super) size: Size,
    /// Whether it only puts one numeral for another.
    pub(super) is_to_numeral: bool,
}

impl Edit {
    pub(super) fn apply(&self, text: &str) -> String {
        let mut edited = String::new();
        let mut join = |part: &str| {
            // Two words that were apart must not become one.
            if edited.ends_with(char::is_alphanumeric) && part.starts_with(char::is_alphanumeric) {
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

/// A name that can be written where a number is.
#[derive(Clone)]
pub(super) struct Variable {
    pub(super) name: String,
    /// Whether it may be an integer, so that `(-1)^n` and `n!` make sense.
    pub(super) counts: bool,
}

/// What an expression is to the one around it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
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

impl Role {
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
    editor.visit(root, Role::Whole);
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
    nodes <= 4 && !matches!(&expr.kind, Kind::Apply(_, operands) | Kind::Builtin(_, operands) if !operands.is_empty())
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
        self.edits.push(Edit { changes: vec![(range, new.into())], size, is_to_numeral: false });
    }

    /// Puts other text, which holds together as `level` says, in the place of an expression.
    fn replace(&mut self, expr: &Expr, role: Role, new: String, level: Precedence, size: Size) {
        let needs_brackets = level < role.least() || role == Role::Term && new.starts_with('-');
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

    fn visit(&mut self, expr: &'a Expr, role: Role) {
        let is_number = matches!(expr.sort, Sort::Number | Sort::Unknown) && Precedence::of(expr) >= Precedence::Sum;
        if is_number && !matches!(role, Role::Factor | Role::Base) {
            self.scale(expr, role);
        }
        if is_number && (matches!(role, Role::Index | Role::Exponent) || self.is_variable(expr)) {
            self.shift(expr, role);
        }
        match &expr.kind {
            Kind::Numeral(..) => self.numeral(expr, role),
            _ if self.is_variable(expr) => self.variable(expr, role),
            Kind::Negate(operand) => {
                self.add(self.range(expr.span).start..self.range(operand.outer).start, "", SLIGHT);
                self.visit(operand, if matches!(operand.kind, Kind::Numeral(..)) { Role::Base } else { Role::Factor });
            }
            Kind::Sum(terms) => self.sum(expr, role, terms),
            Kind::Product(factors) => self.product(expr, role, factors),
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
                self.visit(base, Role::Base);
                self.visit(exponent, Role::Exponent);
            }
            Kind::Factorial { operand, .. } => {
                self.add(self.range(operand.outer).end..self.range(expr.span).end, "", SMALL);
                self.visit(operand, Role::Base);
            }
            Kind::Apply(_, operands)
            | Kind::Partial(_, operands)
            | Kind::Builtin(_, operands)
            | Kind::Call { arguments: operands, .. } => {
                self.callee(expr);
                operands.windows(2).for_each(|pair| self.swap(&pair[0], &pair[1], SMALL));
                operands.iter().for_each(|operand| self.visit(operand, Role::Index));
            }
            Kind::Range(..) | Kind::Element(_) => expr.each_child(&mut |part| {
                self.visit(part, if part.sort == Sort::List { Role::Base } else { Role::Index })
            }),
            Kind::Compare(comparison) => self.comparison(comparison),
            // A premise says when the claim is made, and an edit to it only makes the claim narrower or wider.
            Kind::Logic(Connective::Implies, operands) => self.visit(&operands[operands.len() - 1], Role::Whole),
            Kind::Binder(binder) => self.binder(expr, binder),
            Kind::Lambda(lambda) => {
                self.with_variables(&lambda.arguments, false, |this| this.visit(&lambda.body, Role::Whole))
            }
            _ => expr.each_child(&mut |part| self.visit(part, Role::Whole)),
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

    /// A dropped sign or factor.
    fn scale(&mut self, expr: &Expr, role: Role) {
        if expr.as_word() == Some(0) {
            return;
        }
        let product = self.at_least(expr, Precedence::Product);
        let (sign, unsigned) = product.strip_prefix(['-', '−']).map_or(("", &*product), |rest| ("-", rest));
        if sign.is_empty() && role != Role::Term {
            self.replace(expr, role, format!("-{product}"), Precedence::Product, SLIGHT);
        }
        let mut factors = vec![("2".to_owned(), SMALL, true)];
        for Variable { name, counts } in &self.variables {
            factors.push((name.clone(), if role == Role::Whole || role == Role::Term { SMALL } else { LARGE }, true));
            if *counts && matches!(role, Role::Whole | Role::Term) {
                factors.push((format!("(-1)^{name}"), SMALL, false));
                factors.extend(
                    [format!("({name} + 1)"), format!("2^{name}"), format!("{name}!")]
                        .map(|factor| (factor, LARGE, true)),
                );
            }
        }
        for (factor, size, may_divide) in factors {
            let times = match (expr.as_word(), unsigned.starts_with(|first: char| first.is_ascii_digit())) {
                (Some(_), _) if factor == "2" => continue,
                (Some(1), _) => Some(factor.clone()),
                (Some(_), _) if !factor.starts_with('2') => Some(format!("{unsigned} {factor}")),
                (_, true) => (factor != "2").then(|| format!("{sign}{factor} * {unsigned}")),
                (_, false) => Some(format!("{sign}{factor} {unsigned}")),
            };
            times.into_iter().for_each(|times| self.replace(expr, role, times, Precedence::Product, size));
            if may_divide {
                self.replace(expr, role, format!("{product}/{factor}"), Precedence::Product, size);
            }
        }
    }

    /// An index off by a little. One that ends in a numeral has that changed instead.
    fn shift(&mut self, expr: &Expr, role: Role) {
        let last = if let Kind::Sum(terms) = &expr.kind { &terms[terms.len() - 1].1 } else { expr };
        let unsigned = if let Kind::Negate(operand) = &last.kind { operand } else { last };
        if matches!(unsigned.kind, Kind::Numeral(..)) {
            return;
        }
        let is_index = matches!(role, Role::Index | Role::Exponent);
        let shifts = [("+ 1", SLIGHT), ("- 1", SLIGHT), ("+ 2", LARGE), ("- 2", LARGE)];
        for (shift, size) in shifts.into_iter().take(if is_index { 4 } else { 2 }) {
            let role = if role == Role::Term { Role::Factor } else { role };
            self.replace(
                expr,
                role,
                format!("{} {shift}", self.written(expr.span)),
                Precedence::Sum,
                if is_index { size } else { LARGE },
            );
        }
    }

    fn numeral(&mut self, expr: &Expr, role: Role) {
        let written = self.written(expr.span);
        let mut others: Vec<(String, Size)> = Vec::new();
        if let Some(value) =
            expr.as_word().filter(|value| *value < 1 << 56 && written.bytes().all(|byte| byte.is_ascii_digit()))
        {
            let near =
                [(value + 1, SLIGHT), (value - 1, SLIGHT), (value + 2, SMALL), (value - 2, SMALL), (value * 2, SMALL)];
            let halved = (value % 2 == 0).then_some((value / 2, SMALL));
            let guesses = (0..=if role == Role::Exponent { 16 } else { 9 }).map(|guess| (guess, GUESS));
            // A factor, an exponent or a term that does nothing is dropped by an edit of its own.
            let least = [(Role::Factor, 2), (Role::Exponent, 2), (Role::Term, 1), (Role::Base, 1)]
                .iter()
                .find(|each| each.0 == role)
                .map_or(0, |each| each.1);
            others.extend(
                near.into_iter()
                    .chain(halved)
                    .chain(guesses)
                    .filter(|other| other.0 >= least)
                    .map(|(other, size)| (other.to_string(), size)),
            );
        }
        if (2..=24).contains(&written.len()) && written.is_ascii() {
            for at in 0..written.len() {
                let (before, digit, after) = (&written[..at], &written[at..=at], &written[at + 1..]);
                others.extend([(format!("{before}{after}"), SMALL), (format!("{before}{digit}{digit}{after}"), SMALL)]);
                others.extend(after.get(..1).map(|next| (format!("{before}{next}{digit}{}", &after[1..]), SMALL)));
            }
        }
        for (other, size) in others.into_iter().filter(|(other, _)| {
            !other.starts_with("00") && (other.len() == 1 || !other.starts_with('0') || other.starts_with("0."))
        }) {
            self.edits.push(Edit { changes: vec![(self.range(expr.span), other)], size, is_to_numeral: true });
        }
        for Variable { name, .. } in
            self.variables.clone().into_iter().filter(|variable| variable.counts && written.len() == 1)
        {
            self.add(self.range(expr.span), name, LARGE);
        }
    }

    fn variable(&mut self, expr: &'a Expr, role: Role) {
        let (name, range) = (self.written(expr.span), self.range(expr.span));
        self.mentions.push((range.clone(), name, (0, 0)));
        for other in self.variables.clone() {
            self.add(range.clone(), other.name.clone(), SLIGHT);
            if other.name == name && other.counts {
                ["1", "2"].into_iter().for_each(|numeral| self.add(range.clone(), numeral, LARGE));
                self.replace(expr, role, format!("{name}!"), Precedence::Factorial, LARGE);
            }
        }
        if role != Role::Base {
            self.replace(expr, role, format!("{name}^2"), Precedence::Power, SMALL);
        }
    }

    fn sum(&mut self, whole: &Expr, role: Role, terms: &'a [(SumOperator, Expr)]) {
        let first = &terms[0].1;
        if !self.written(first.outer).starts_with(['-', '−']) {
            self.add(self.range(first.outer).start..self.range(first.outer).start, "-", SLIGHT);
        }
        for pair in terms.windows(2) {
            let ((_, left), (operator, right)) = (&pair[0], &pair[1]);
            let gap = self.between(left, right);
            let flipped = if *operator == SumOperator::Plus {
                self.text[gap.clone()].replacen('+', "-", 1)
            } else {
                self.text[gap.clone()].replacen(['-', '−', '–'], "+", 1)
            };
            self.add(gap.clone(), flipped, SLIGHT);
            match operator {
                SumOperator::Plus if is_slight(left) && is_slight(right) && right.as_word().is_none() => {
                    self.add(gap.clone(), " ", SMALL)
                }
                SumOperator::Plus => self.add(gap.clone(), " * ", LARGE),
                SumOperator::Minus => self.swap(left, right, SMALL),
            }
            match (left.as_word(), right.as_word()) {
                (_, Some(_)) if terms.len() == 2 => {
                    {
                        // `(2j - 1) pi` becomes `2j pi`, but a divisor keeps its brackets.
                        let is_divisor = self.text[..self.range(whole.outer).start].trim_end().ends_with('/');
                        let role = if role == Role::Factor && !is_divisor && !self.written(left.span).contains('/') {
                            Role::Term
                        } else {
                            role
                        };
                        self.replace(whole, role, self.written(left.span).into(), Precedence::of(left), SLIGHT)
                    }
                }
                (_, Some(_)) => self.add(gap.start..self.range(right.outer).end, "", SLIGHT),
                (Some(_), _) if std::ptr::eq(left, first) && *operator == SumOperator::Plus => {
                    self.add(self.range(left.outer).start..gap.end, "", SMALL)
                }
                _ => {}
            }
        }
        terms.iter().for_each(|(_, term)| self.visit(term, Role::Term));
    }

    fn product(&mut self, whole: &Expr, role: Role, factors: &'a [(ProductOperator, Expr)]) {
        for (at, pair) in factors.windows(2).enumerate() {
            let ((before, left), (operator, right)) = (&pair[0], &pair[1]);
            let (gap, is_over) = (self.between(left, right), *operator == ProductOperator::Over);
            self.add(gap.clone(), if is_over { " * " } else { "/" }, SMALL);
            if !is_over && *before != ProductOperator::Over && (whole.is_bracketed() || role.least() <= Precedence::Sum)
            {
                self.add(gap.clone(), " + ", LARGE);
            }
            let size = |factor: &Expr| if factor.as_word().is_some() { SLIGHT } else { SMALL };
            if is_slight(right) {
                self.add(gap.start..self.range(right.outer).end, "", size(right));
            }
            if at == 0 && is_slight(left) {
                let kept_sign = if matches!(left.kind, Kind::Negate(_)) && !left.is_bracketed() { "-" } else { "" };
                let (end, one) = if is_over { (gap.start, "1") } else { (gap.end, "") };
                self.add(self.range(left.outer).start..end, format!("{kept_sign}{one}"), size(left));
            }
            if is_over && left.as_word() == Some(1) && at == 0 {
                self.add(self.range(left.outer).start..gap.end, "", SMALL);
            } else if is_over {
                self.swap(left, right, SMALL);
            }
        }
        factors.iter().for_each(|(_, factor)| self.visit(factor, Role::Factor));
    }

    fn callee(&mut self, expr: &'a Expr) {
        let start = self.range(expr.span).start;
        let (name, others): (&str, Vec<&str>) = match expr.kind {
            Kind::Builtin(builtin, _) => (
                builtin.name,
                SIBLINGS.iter().filter(|set| set.contains(&builtin.name)).flat_map(|set| set.iter().copied()).collect(),
            ),
            Kind::Apply(number, _) | Kind::Partial(number, _) => {
                let (own, all) = (&self.program.definitions[number], self.program.definitions.iter().enumerate());
                let mut alike: Vec<_> =
                    all.filter(|(_, other)| (other.indices, other.arguments) == (own.indices, own.arguments)).collect();
                alike.sort_by_key(|(other, _)| other.abs_diff(number));
                self.mentions.push((start..start + own.name.len(), &own.name, (own.indices, own.arguments)));
                (&own.name, alike.into_iter().take(1 + NEIGHBOURS).map(|(_, other)| &*other.name).collect())
            }
            _ => return,
        };
        if self.text[start..].starts_with(name) {
            others.into_iter().for_each(|other| self.add(start..start + name.len(), other, SLIGHT));
        }
    }

    /// An inequality may be turned round, but no relation is made weaker.
    fn comparison(&mut self, comparison: &'a Comparison) {
        for (pair, relation) in comparison.sides.windows(2).zip(&comparison.relations) {
            if relation.mirrored() != *relation {
                self.add(self.between(&pair[0], &pair[1]), format!(" {} ", relation.mirrored().symbol()), SMALL);
            }
        }
        comparison.sides.iter().for_each(|side| self.visit(side, Role::Whole));
        // A smaller modulus is a weaker claim, but a wrong exponent there is a common slip.
        if let Some(Kind::Power(parts)) = comparison.modulus.as_ref().map(|modulus| &modulus.kind)
            && parts[1].as_word().is_some()
        {
            self.numeral(&parts[1], Role::Exponent);
        }
    }

    fn binder(&mut self, expr: &Expr, binder: &'a Binder) {
        let start = self.range(expr.span).start;
        match binder.reduction {
            Reduction::Sum => self.add(start..start + "sum".len(), "prod", SMALL),
            Reduction::Product => self.add(start..start + "prod".len(), "sum", SMALL),
            _ => {}
        }
        let outer = self.variables.len();
        for each in &binder.loops {
            self.visit(&each.domain, Role::Base);
            self.variables.push(Variable {
                name: each.variable.name.to_string(),
                counts: matches!(each.domain.kind, Kind::Range(..)),
            });
        }
        self.visit(&binder.body, Role::Whole);
        self.variables.truncate(outer);
    }

    /// Two names of one shape exchanged, everywhere or at two neighbouring places, and `x` for `X` throughout.
    fn exchange_names(&mut self) {
        let mut mentions = std::mem::take(&mut self.mentions);
        mentions.sort_by_key(|mention| mention.0.start);
        mentions.dedup_by_key(|mention| mention.0.start);
        let mut pairs = std::collections::BTreeSet::new();
        for (at, (range, name, shape)) in mentions.iter().enumerate() {
            let Some((next_range, next, _)) =
                mentions[at + 1..].iter().find(|other| other.2 == *shape).filter(|other| other.1 != *name)
            else {
                continue;
            };
            let changes = vec![(range.clone(), (*next).to_owned()), (next_range.clone(), (*name).to_owned())];
            self.edits.push(Edit { changes, size: LARGE, is_to_numeral: false });
            pairs.insert((*name.min(next), *name.max(next)));
        }
        for Variable { name: meant, .. } in &self.variables {
            let miscased = mentions
                .iter()
                .filter(|mention| mention.1 != meant && mention.1.to_lowercase() == meant.to_lowercase());
            let changes = miscased.map(|(range, ..)| (range.clone(), meant.clone())).collect();
            self.edits.push(Edit { changes, size: SMALL, is_to_numeral: false });
        }
        for (a, b) in pairs {
            let exchanged = mentions.iter().filter(|mention| mention.1 == a || mention.1 == b);
            let changes =
                exchanged.map(|(range, name, _)| (range.clone(), if *name == a { b } else { a }.to_owned())).collect();
            self.edits.push(Edit { changes, size: SMALL, is_to_numeral: false });
        }
    }
}
