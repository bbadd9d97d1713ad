//! The single edits that undo a slip of the hand. Each is also an edit of the author's text, where the part that
//! changes is written out there.

use super::typing::{misprinted, oddities};
use crate::layout::latex_letter;
use crate::tree::{Binder, Expr, Op, call, integer, name};
use language::source::Span;

/// Functions that are written for one another, each with its LaTeX.
const CONFUSED: [&[(&str, &str)]; 5] = [
    &[("sin", r"\sin"), ("cos", r"\cos"), ("sinh", r"\sinh")],
    &[("cosh", r"\cosh"), ("sinh", r"\sinh"), ("cos", r"\cos")],
    &[("tan", r"\tan"), ("cot", r"\cot"), ("tanh", r"\tanh")],
    &[("sec", r"\sec"), ("csc", r"\csc")],
    &[("floor", ""), ("ceil", "")],
];
const LARGEST_FACTOR: i64 = 4;
const LONGEST_NUMERAL: usize = 6;

/// The commoner kinds come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum SlipKind {
    Sign,
    Digit,
    Index,
    Exponent,
    Letter,
    Function,
    Factor,
    Bracket,
    Order,
    Transpose,
    /// A variable is lost or strays in as a factor.
    Variable,
}

/// How the text of the manuscript changes.
#[derive(Clone, Debug)]
pub(super) enum Rewording {
    /// The term changes its sign.
    Sign,
    /// The part is replaced by a template, in which `#0` is its own text and `#1` and `#2` are those of these parts.
    Template(String, Vec<Span>),
    /// The part must be written as the first text, and is replaced by the second.
    Leaf(String, String),
    /// The first occurrence of a command in the part is replaced.
    Command(&'static str, &'static str),
    None,
}

#[derive(Clone, Debug)]
pub(super) struct Slip {
    pub(super) kind: SlipKind,
    /// The claim without the slip.
    pub(super) claim: Expr,
    /// Which side changes.
    pub(super) side: usize,
    pub(super) place: Span,
    pub(super) rewording: Rewording,
    /// The free variable that is taken out, if one is.
    pub(super) removes: Option<String>,
    /// The free variable that is put in, if one is.
    pub(super) adds: Option<String>,
    pub(super) is_whole_side: bool,
}

/// What a part is to the one around it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    /// A side, a term of a sum, or anything else that may begin with a sign.
    Term,
    /// A term under its minus sign.
    Size,
    Factor,
    /// An exponent, a subscript, or a bound of a sum.
    Index,
    Base,
}

struct Finder<'a> {
    claim: &'a Expr,
    other_sign: Option<&'a Expr>,
    variables: &'a [String],
    path: Vec<usize>,
    bound: Vec<&'a str>,
    slips: Vec<Slip>,
}

fn replaced(expr: &Expr, path: &[usize], new: Expr) -> Expr {
    let Some((at, inner)) = path.split_first() else { return new };
    let mut operands = expr.operands.clone();
    operands[*at] = replaced(&operands[*at], inner, new);
    expr.op.clone().of(operands).at(expr.place)
}

fn template(text: &str) -> Rewording {
    Rewording::Template(text.into(), Vec::new())
}

fn keeping(text: &str, parts: &[&Expr]) -> Rewording {
    Rewording::Template(text.into(), parts.iter().map(|part| part.place).collect())
}

impl<'a> Finder<'a> {
    fn add(&mut self, kind: SlipKind, old: &Expr, new: Expr, rewording: Rewording) {
        let count = |expr: &Expr, variable: &str| {
            let mut count = 0;
            expr.visit(&mut |part, _| count += usize::from(part.name() == Some(variable)));
            count
        };
        let free = || self.variables.iter().filter(|it| !self.bound.contains(&it.as_str()));
        let removes = free().find(|it| count(old, it) > count(&new, it)).cloned();
        let adds = free().find(|it| count(old, it) < count(&new, it)).cloned();
        let mut claim = replaced(self.claim, &self.path, new.clone());
        // In a numerical example nothing need be simplified yet.
        if !self.variables.is_empty() && oddities(&claim) > oddities(self.claim) {
            return;
        }
        // The two claims of a `±` are edited as one.
        if let Some(other) = self.other_sign {
            claim = Op::Or.of([
                claim,
                other.rewritten(&mut |part| (part == old && part.place == old.place).then(|| new.clone())),
            ]);
        }
        self.slips.push(Slip {
            kind,
            claim,
            side: self.path[0],
            place: old.place,
            rewording,
            removes,
            adds,
            is_whole_side: self.path.len() == 1,
        });
    }

    fn letters(&self) -> Vec<&'a str> {
        self.bound
            .iter()
            .rev()
            .copied()
            .chain(
                self.variables
                    .iter()
                    .map(String::as_str)
                    .filter(|it| self.claim.mentions(it) || it.chars().count() == 1),
            )
            .take(8)
            .collect()
    }

    fn visit(&mut self, part: &'a Expr, position: Position) {
        // A part with no place comes from a definition or from dots, and is not printed here.
        if !part.place.is_nowhere() {
            self.of_position(part, position);
            self.of_form(part, position);
        }
        for (at, operand) in part.operands.iter().enumerate() {
            let inner = match (&part.op, at) {
                (Op::Negate, _) => Position::Size,
                (Op::Multiply, _) => Position::Factor,
                (Op::Power, 0) => Position::Base,
                (
                    Op::Power | Op::Range | Op::Postfix(_) | Op::Call("binomial" | "rising" | "fibonacci" | "lucas"),
                    _,
                ) => Position::Index,
                (Op::Defined(_, indices), _) if at < *indices => Position::Index,
                (Op::Call(function), 0) if part.operands.len() > 1 && function.contains('_') => Position::Index,
                _ => Position::Term,
            };
            let outer = self.bound.len();
            self.bound.extend(part.binds_in(at));
            self.path.push(at);
            self.visit(operand, inner);
            self.path.pop();
            self.bound.truncate(outer);
        }
    }

    /// A whole side may have a small letter for a capital, or the other way round.
    fn of_case(&mut self, side: &Expr) {
        let pairs = self.variables.iter().flat_map(|old| self.variables.iter().map(move |new| (old, new)));
        for (old, new) in pairs.filter(|(old, new)| old != new && old.eq_ignore_ascii_case(new) && side.mentions(old)) {
            self.add(SlipKind::Letter, side, side.substituted(old, &name(new)), Rewording::None);
        }
    }

    /// What may be lost around a part, by where it stands.
    fn of_position(&mut self, part: &'a Expr, position: Position) {
        use SlipKind::*;
        if matches!(part.op, Op::Range | Op::List | Op::Bind(Binder::Function, _) | Op::Compare(_)) {
            return;
        }
        if part.is_infinite() {
            if self.path.len() == 1 {
                self.add(Sign, part, part.clone().negated(), Rewording::Sign);
            }
            return;
        }
        let (own, is_sum) = (|| part.clone(), part.op == Op::Add);
        let grouped = if is_sum { r"\left(#0\right)" } else { "#0" };
        if matches!(position, Position::Term | Position::Index)
            || position == Position::Base && part.integer().is_some()
        {
            let rewording = if is_sum { template(r"-\left(#0\right)") } else { Rewording::Sign };
            self.add(if is_sum { Bracket } else { Sign }, part, own().negated(), rewording);
        }
        if position == Position::Index {
            for step in [1, -1] {
                let (new, text) = match part.integer() {
                    Some(value) => (integer(value + step), (value + step).to_string()),
                    None => (
                        crate::tree::simplified(&own().plus(integer(step)), 1),
                        format!("#0 {} 1", if step > 0 { '+' } else { '-' }),
                    ),
                };
                self.add(Index, part, new, template(&text));
            }
        }
        if position != Position::Factor && position != Position::Base && part.op != Op::Negate {
            for factor in (2..=LARGEST_FACTOR).filter(|_| part.integer() != Some(0)) {
                let sign = if part.to_string().starts_with(|it: char| it.is_ascii_digit()) && !is_sum {
                    r" \cdot "
                } else {
                    " "
                };
                self.add(
                    Factor,
                    part,
                    part.integer().map_or_else(|| Op::Multiply.of([integer(factor), own()]), |it| integer(factor * it)),
                    template(&format!("{factor}{sign}{grouped}")),
                );
                self.add(
                    Factor,
                    part,
                    Op::Divide.of([own(), integer(factor)]),
                    template(&format!(r"\frac{{#0}}{{{factor}}}")),
                );
            }
            for letter in self.letters() {
                let (new, text) =
                    (Op::Multiply.of([own(), name(letter)]), format!("{grouped} {}", latex_letter(letter)));
                self.add(Variable, part, new, template(&text));
                // A term of a polynomial may lose its whole power.
                let is_constant_term = part.free_names().is_empty()
                    && self.variables.len() == 1
                    && self.path.len() > 1
                    && self.claim.operands[self.path[0]].parts(&Op::Add).len() > 2
                    && position != Position::Index;
                for exponent in (2..=5).filter(|_| is_constant_term) {
                    let new = Op::Multiply.of([own(), Op::Power.of([name(letter), integer(exponent)])]);
                    self.add(Variable, part, new, template(&format!("{text}^{exponent}")));
                }
            }
            let pi = Op::Constant("pi").of([]);
            self.add(Variable, part, Op::Multiply.of([pi, own()]), template(&format!(r"\pi {grouped}")));
        }
        let is_atom = part.operands.is_empty() || matches!(part.op, Op::Defined(..));
        if position != Position::Base
            && !matches!(part.op, Op::Negate | Op::Multiply | Op::Power)
            && part.integer().is_none_or(|it| it > 1)
        {
            let base = if is_atom || position == Position::Factor && is_sum { "#0" } else { r"\left(#0\right)" };
            let is_bracketed = position == Position::Factor && is_sum;
            let around = |text: String| if is_bracketed { Rewording::None } else { template(&text) };
            for (exponent, kind) in [(2, Exponent), (3, Variable), (-1, Bracket)] {
                self.add(
                    kind,
                    part,
                    Op::Power.of([own(), integer(exponent)]),
                    around(format!("{base}^{{{exponent}}}")),
                );
            }
            if position != Position::Index
                && !part.any(&|it| matches!(it.op, Op::Call(_) | Op::Defined(..) | Op::Bind(..) | Op::Divide))
            {
                self.add(Bracket, part, Op::Postfix("!").of([own()]), around(format!("{base}!")));
            }
            self.add(Transpose, part, call("transpose", [own()]), around(format!("{base}^T")));
        }
        if position != Position::Index && part.op != Op::Negate && part.integer().is_none_or(|it| it > 1) {
            self.add(Bracket, part, call("sqrt", [own()]), template(r"\sqrt{#0}"));
        }
    }

    /// What may be wrong in a part itself.
    fn of_form(&mut self, part: &'a Expr, position: Position) {
        use SlipKind::*;
        let with = |operands: Vec<Expr>| part.op.clone().of(operands);
        match (&part.op, &part.operands[..]) {
            (Op::Number(digits), _) if digits.len() <= LONGEST_NUMERAL => {
                // A far bound or index only empties a sum.
                let is_close = |new: &String| {
                    new.parse().ok().zip(part.integer()).is_none_or(|(new, old): (i64, i64)| new <= old + 2 || old > 9)
                };
                let zero =
                    (position == Position::Index || self.path.len() == 1 && digits.len() == 1).then(|| "0".to_owned());
                let scaled = part
                    .integer()
                    .into_iter()
                    .flat_map(|it| [2 * it, it / 2].into_iter().filter(move |new| *new > 9 && it % 2 == 0));
                for new in misprinted(digits)
                    .into_iter()
                    .filter(|new| position != Position::Index || is_close(new))
                    .chain(zero)
                    .chain(scaled.map(|it| it.to_string()))
                    .filter(|new| new != digits)
                {
                    self.add(Digit, part, Op::Number(new.clone()).of([]), Rewording::Leaf(digits.clone(), new));
                }
                let letters = if position == Position::Index { self.letters() } else { self.bound.clone() };
                for letter in letters.into_iter().filter(|_| digits.len() == 1) {
                    self.add(Letter, part, name(letter), Rewording::Leaf(digits.clone(), latex_letter(letter)));
                }
            }
            (Op::Name(own), _) => {
                // To free a bound letter takes a factor out of its sum or integral, which mends too much.
                let is_bound = |letter: &str| self.bound.contains(&letter);
                let others = self
                    .letters()
                    .into_iter()
                    .filter(|other| other != own && (is_bound(other) || !is_bound(own) || position == Position::Index));
                let others: Vec<_> = others.map(|it| (name(it), latex_letter(it))).collect();
                let numerals = [1, 2]
                    .into_iter()
                    .filter(|_| !self.bound.contains(&own.as_str()) || position == Position::Index)
                    .map(|it| (integer(it), it.to_string()));
                for (new, text) in others.into_iter().chain(numerals).collect::<Vec<_>>() {
                    self.add(
                        if new.name().is_some() { Letter } else { Variable },
                        part,
                        new,
                        Rewording::Leaf(latex_letter(own), text),
                    );
                }
            }
            (Op::Power, [base, exponent]) => {
                let text = if base.operands.is_empty() { "#1" } else { r"\left(#1\right)" };
                self.add(Exponent, part, base.clone(), keeping(text, &[base]));
                if let [first, rest @ ..] = exponent.parts(&Op::Add)
                    && !rest.is_empty()
                {
                    let terms = [&[with(vec![base.clone(), first.clone()])], rest].concat();
                    self.add(Bracket, part, Op::Add.of(terms), Rewording::None);
                }
            }
            (Op::Postfix(_) | Op::Call("sqrt" | "transpose"), [inner]) => {
                let text = if inner.op == Op::Add { r"\left(#1\right)" } else { "#1" };
                self.add(
                    if part.op == Op::Call("transpose") { Transpose } else { Bracket },
                    part,
                    inner.clone(),
                    keeping(text, &[inner]),
                );
            }
            (Op::Divide, [above, below]) => {
                self.add(
                    Order,
                    part,
                    with(vec![below.clone(), above.clone()]),
                    keeping(r"\frac{#2}{#1}", &[above, below]),
                );
                if below.size() <= 3 {
                    let text = if above.op == Op::Add { r"\left(#1\right)" } else { "#1" };
                    self.add(
                        if below.integer().is_some() { Factor } else { Variable },
                        part,
                        above.clone(),
                        keeping(text, &[above]),
                    );
                }
            }
            (Op::Multiply, factors) => {
                for (at, factor) in factors.iter().enumerate() {
                    let others = || Op::Multiply.joining([&factors[..at], &factors[at + 1..]].concat());
                    if factor.operands.is_empty() {
                        let (kind, slips) =
                            (if factor.integer().is_some() { Factor } else { Variable }, self.slips.len());
                        self.add(kind, part, others(), template(""));
                        self.slips[slips..].iter_mut().for_each(|slip| slip.place = factor.place);
                    }
                    let Some(next) = factors.get(at + 1) else { continue };
                    let mut swapped = factors.to_vec();
                    swapped.swap(at, at + 1);
                    let is_whole = factors.len() == 2 && factor.op != Op::Add && next.op != Op::Add;
                    let either = |text| if is_whole { keeping(text, &[factor, next]) } else { Rewording::None };
                    self.add(Order, part, with(swapped), either("#2 #1"));
                    let terms = [&factors[..=at], &factors[at + 1..]].map(|half| Op::Multiply.joining(half.to_vec()));
                    self.add(Bracket, part, Op::Add.of(terms), either("#1 + #2"));
                }
            }
            (Op::Add, terms) => {
                for at in 1..terms.len() {
                    // A bracket is lost after a factor or a minus sign, or a plus is printed for a product.
                    let mut joined = terms.to_vec();
                    let last = joined.remove(at);
                    let (size, before) = (terms[at - 1].parts(&Op::Negate)[0].clone(), &mut joined[at - 1]);
                    let inner = match size.parts(&Op::Multiply) {
                        [others @ .., own] if !others.is_empty() => {
                            Op::Multiply.of([others, &[own.clone().plus(last)]].concat())
                        }
                        _ if before.op == Op::Negate => size.plus(last),
                        _ => Op::Multiply.of([size, last]),
                    };
                    *before = if before.op == Op::Negate { inner.negated() } else { inner };
                    self.add(Bracket, part, Op::Add.joining(joined), Rewording::None);
                    // A 1 may stray into an argument, as it does in `Γ(a + 1)` for `Γ(a)`.
                    if at + 1 == terms.len()
                        && terms[at].integer().is_some_and(|it| it.abs() == 1)
                        && at == 1
                        && self.path.len() > 1
                    {
                        self.add(Index, part, terms[0].clone(), keeping("#1", &[&terms[0]]));
                    }
                }
            }
            (Op::Call(function), arguments) => {
                let groups =
                    CONFUSED.iter().filter_map(|group| Some((group.iter().find(|it| it.0 == *function)?, group)));
                for (own, other) in groups.flat_map(|(own, group)| group.iter().map(move |other| (own, other))) {
                    let rewording = if own.1.is_empty() { Rewording::None } else { Rewording::Command(own.1, other.1) };
                    if own != other {
                        self.add(Function, part, call(other.0, arguments), rewording);
                    }
                }
                if let ("binomial" | "cross", [first, second]) = (*function, arguments) {
                    self.add(Order, part, with(vec![second.clone(), first.clone()]), Rewording::None);
                }
            }
            (Op::Bind(Binder::Over(kind @ ("sum" | "prod")), index), operands) => {
                let (other, from, to) =
                    if *kind == "sum" { ("prod", r"\sum", r"\prod") } else { ("sum", r"\prod", r"\sum") };
                self.add(
                    Function,
                    part,
                    Op::Bind(Binder::Over(other), index.clone()).of(operands),
                    Rewording::Command(from, to),
                );
            }
            _ => {}
        }
    }
}

/// Every edit of the two sides of a claim, those for the commoner slips first.
pub(super) fn slips_of(claim: &Expr, variables: &[String]) -> Vec<Slip> {
    let (claim, other_sign) = (&claim.parts(&Op::Or)[0], claim.parts(&Op::Or).get(1));
    let mut finder = Finder { claim, other_sign, variables, path: Vec::new(), bound: Vec::new(), slips: Vec::new() };
    for (at, side) in claim.operands.iter().enumerate().take(2).rev() {
        finder.path = vec![at];
        finder.visit(side, Position::Term);
        finder.of_case(side);
    }
    finder.slips.sort_by_key(|slip| slip.kind);
    finder.slips
}
