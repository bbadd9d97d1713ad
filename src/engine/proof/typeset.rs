//! The formulas of a proof as text: LaTeX for the report, and the spec language for a terminal.

use checker::Formula;
use language::builtins::{Id, Notation as Form, Reduction};
use language::spec::ir::Relation;
use language::symbolic::Head;
use std::cell::Cell;

/// A formula with more parts than this is no help to a reader.
const MOST_PARTS: usize = 220;

/// A fraction with more signs than this in a line does not fit on a phone.
const WIDEST_FRACTION: usize = 30;

/// About how many signs some LaTeX prints.
fn glyphs(latex: &str) -> usize {
    let without_command =
        |(place, run)| if place == 0 { run } else { str::trim_start_matches(run, char::is_alphabetic) };
    let printed = latex.split('\\').enumerate().flat_map(|run| without_command(run).chars());
    printed.map(|sign| if "+-".contains(sign) { 2 } else { usize::from(!"{}^_, ".contains(sign)) }).sum()
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Logic,
    Sum,
    Product,
    Power,
    Atom,
}

#[derive(Clone, Copy)]
pub struct Notation {
    /// Sets a name in LaTeX. Without it, the text is plain.
    pub latex_name: Option<fn(&str) -> String>,
}

impl Notation {
    pub const PLAIN: Self = Self { latex_name: None };

    /// Between dollars or backticks. `None` if it is too long.
    pub(super) fn quote(self, formula: Formula) -> Option<String> {
        let printer = Printer { notation: self, parts: Cell::new(0), root: formula };
        let (text, mark) = (printer.at(formula, Level::Logic, &[]), if self.latex_name.is_some() { '$' } else { '`' });
        (printer.parts.get() <= MOST_PARTS).then(|| format!("{mark}{text}{mark}"))
    }

    pub fn or_else(self, formula: Formula, words: &str) -> String {
        self.quote(formula).unwrap_or_else(|| words.into())
    }

    /// A proposition as a clause.
    pub(super) fn sentence(self, proposition: Formula) -> String {
        match (proposition.head(), &proposition.parts()[..]) {
            (Head::Truth(false), _) => "some rule of each definition applies".into(),
            (Head::Defined, &[formula]) => format!("{} has a value", self.or_else(formula, "a long formula")),
            (Head::Member(set), &[formula]) => {
                format!("{} is in `{}`", self.or_else(formula, "a long formula"), set.name())
            }
            _ => self.or_else(proposition, "a long condition holds"),
        }
    }
}

struct Printer<'t> {
    notation: Notation,
    parts: Cell<usize>,
    root: Formula<'t>,
}

impl<'t> Printer<'t> {
    fn pick<'a>(&self, latex: &'a str, plain: &'a str) -> &'a str {
        if self.notation.latex_name.is_some() { latex } else { plain }
    }

    /// Puts the texts for `#1`, `#2` and so on.
    fn fill(&self, latex: &str, plain: &str, texts: &[String]) -> String {
        let mut pieces = self.pick(latex, plain).split('#');
        let first = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(first, |text, piece| {
            let place = piece.get(..1).and_then(|digit| digit.parse::<usize>().ok()?.checked_sub(1));
            text + place.and_then(|place| texts.get(place)).map_or("", String::as_str)
                + piece.get(1..).unwrap_or_default()
        })
    }

    fn name(&self, name: &str) -> String {
        let stem = name.split(['~', '#']).next().unwrap_or_default();
        self.notation.latex_name.map_or_else(|| stem.into(), |set| set(stem))
    }

    fn at(&self, formula: Formula<'t>, least: Level, bound: &[String]) -> String {
        self.parts.set(self.parts.get() + 1);
        let (text, level) =
            if self.parts.get() > MOST_PARTS { (String::new(), Level::Atom) } else { self.own(formula, bound) };
        if level < least { self.fill(r"\left(#1\right)", "(#1)", &[text]) } else { text }
    }

    fn all(&self, parts: &[Formula<'t>], least: Level, bound: &[String]) -> Vec<String> {
        parts.iter().map(|&part| self.at(part, least, bound)).collect()
    }

    /// A function's argument, with a name that nothing around it has, and its body.
    fn function(&self, function: Formula<'t>, least: Level, bound: &[String]) -> [String; 2] {
        let is_free = |letter: &String| !bound.contains(letter) && !self.root.mentions(self.root.theory.symbol(letter));
        let letter = "kjiltuv".chars().map(String::from).find(is_free).unwrap_or_else(|| format!("k_{}", bound.len()));
        let body = function
            .parts()
            .first()
            .map(|&body| self.at(body, least, &[bound, std::slice::from_ref(&letter)].concat()));
        [letter, body.unwrap_or_default()]
    }

    fn own(&self, formula: Formula<'t>, bound: &[String]) -> (String, Level) {
        let (theory, parts) = (formula.theory, formula.parts());
        let each = |least| self.all(&parts, least, bound);
        let logic = |latex, plain| (each(Level::Sum).join(self.pick(latex, plain)), Level::Logic);
        match formula.head() {
            Head::Symbol => (self.name(&theory.terms.name(formula.term).unwrap_or_default()), Level::Atom),
            Head::Bound(level) => (bound.iter().rev().nth(level as usize).cloned().unwrap_or_default(), Level::Atom),
            Head::Number | Head::Product => self.product(formula, bound),
            Head::Power if parts[1].rational().is_some_and(|exponent| exponent.sign().is_lt()) => {
                self.product(formula, bound)
            }
            Head::Power => {
                let exponent = self.at(
                    parts[1],
                    if self.notation.latex_name.is_some() { Level::Logic } else { Level::Atom },
                    bound,
                );
                (self.fill("{#1}^{#2}", "#1^#2", &[self.at(parts[0], Level::Atom, bound), exponent]), Level::Power)
            }
            Head::Sum => {
                let signed = |sum: String, term: String| match term.strip_prefix('-') {
                    _ if sum.is_empty() => term,
                    Some(size) => format!("{sum} - {size}"),
                    None => format!("{sum} + {term}"),
                };
                let mut terms = each(Level::Sum);
                // One writes s - r, and not -r + s.
                let lead = terms.iter().position(|term| !term.starts_with('-')).unwrap_or(0);
                terms[..=lead].rotate_right(1);
                (terms.into_iter().fold(String::new(), signed), Level::Sum)
            }
            Head::Given => self.own(parts[0], bound),
            Head::Apply(number) => {
                let (definition, texts) =
                    (&theory.program.definitions[number], |range| self.all(&parts[range], Level::Logic, bound));
                let (name, count) = (self.name(&definition.name), definition.indices + definition.arguments);
                let [indices, arguments] = [0..definition.indices, definition.indices..count]
                    .map(|range: std::ops::Range<usize>| texts(range).join(", "));
                let head = if indices.is_empty() { name } else { self.fill("{#1}_{#2}", "#1[#2]", &[name, indices]) };
                (if arguments.is_empty() { head } else { format!("{head}({arguments})") }, Level::Atom)
            }
            Head::Iterate(variable) => {
                let texts = [(variable + 1).to_string(), self.at(parts[1], Level::Logic, bound)];
                (self.fill(r"\mathrm{var}_{#1}(#2)", "var_#1(#2)", &texts), Level::Atom)
            }
            Head::Fold(reduction) => {
                let texts =
                    [self.all(&parts[..2], Level::Logic, bound), self.function(parts[2], Level::Product, bound).into()]
                        .concat();
                let (latex, plain) = match reduction {
                    Reduction::Sum => (r"\sum_{#3 = #1}^{#2} #4", "sum(#4 for #3 in #1..#2)"),
                    Reduction::Product => (r"\prod_{#3 = #1}^{#2} #4", "prod(#4 for #3 in #1..#2)"),
                    _ => (r"#4 \text{ for } #1 \le #3 \le #2", "all(#4 for #3 in #1..#2)"),
                };
                (
                    self.fill(latex, plain, &texts),
                    if self.notation.latex_name.is_some() { Level::Sum } else { Level::Atom },
                )
            }
            Head::Lambda => {
                (self.fill(r"#1 \mapsto #2", "#1 -> #2", &self.function(formula, Level::Logic, bound)), Level::Logic)
            }
            Head::ForAll(_) => (
                self.fill(r"\forall #1 : #2", "#2 for each #1", &self.function(parts[0], Level::Logic, bound)),
                Level::Logic,
            ),
            Head::Call(id) => self.call(id, &parts, bound),
            Head::Compare(Relation::Unequal) => logic(r" \ne ", " != "),
            Head::Compare(Relation::AtMost) => logic(r" \le ", " <= "),
            Head::Compare(Relation::AtLeast) => logic(r" \ge ", " >= "),
            Head::Compare(relation) => (each(Level::Sum).join(&format!(" {} ", relation.symbol())), Level::Logic),
            Head::And => (each(Level::Logic).join(self.pick(r" \text{ and } ", " and ")), Level::Logic),
            Head::Or => logic(r" \text{ or } ", " or "),
            Head::Implies => logic(r" \Rightarrow ", " implies "),
            Head::Iff => logic(r" \Leftrightarrow ", " iff "),
            head => {
                let (latex, plain) = match head {
                    Head::If => (r"#2 \text{ if } #1 \text{, else } #3", "if #1 then #2 else #3"),
                    Head::Not => (r"\text{not } (#1)", "not (#1)"),
                    Head::Congruent => (r"#1 \equiv #2 \pmod{#3}", "#1 = #2 (mod #3)"),
                    Head::Member(language::spec::ir::Set::Integer) => (r"#1 \in \mathbb{Z}", "#1 in Integer"),
                    Head::Member(language::spec::ir::Set::Real) => (r"#1 \in \mathbb{R}", "#1 in Real"),
                    Head::Member(_) | Head::Defined => (r"#1 \text{ exists}", "#1 exists"),
                    Head::Truth(true) => (r"\text{true}", "true"),
                    Head::Truth(false) => (r"\text{false}", "false"),
                    _ => (r"\text{undefined}", "undefined"),
                };
                (self.fill(latex, plain, &each(Level::Logic)), Level::Logic)
            }
        }
    }

    fn product(&self, formula: Formula<'t>, bound: &[String]) -> (String, Level) {
        let factors = if formula.head() == Head::Product { formula.parts().to_vec() } else { vec![formula] };
        let (mut sign, mut lines) = ("", [Vec::new(), Vec::new()]);
        for factor in factors {
            let exponent =
                factor.parts().get(1).and_then(|exponent| exponent.rational()).filter(|_| factor.head() == Head::Power);
            if let Some(value) = factor.rational() {
                let (numerator, denominator) = value.raw_parts();
                sign = if value.sign().is_lt() { "-" } else { sign };
                self.parts.set(self.parts.get() + (value.bits() / 16) as usize);
                for (line, part) in
                    lines.iter_mut().zip([numerator, denominator]).filter(|_| self.parts.get() <= MOST_PARTS)
                {
                    line.extend(Some((part.magnitude().to_string(), Level::Atom)).filter(|part| part.0 != "1"));
                }
            } else {
                let is_below = exponent.is_some_and(|exponent| exponent.sign().is_lt());
                let factor = if is_below { factor.parts()[0].pow(-factor.parts()[1]) } else { factor };
                self.parts.set(self.parts.get() + 1);
                lines[usize::from(is_below)].extend((self.parts.get() <= MOST_PARTS).then(|| self.own(factor, bound)));
            }
        }
        let is_alone = !lines[1].is_empty() && self.notation.latex_name.is_some();
        let [above, below] = lines.each_ref().map(|line| {
            let set = |(place, (text, level)): (usize, &(String, Level))| match *level < Level::Product
                || text.starts_with('-')
            {
                true if !(is_alone && line.len() == 1) => {
                    self.fill(r"\left(#1\right)", "(#1)", std::slice::from_ref(text))
                }
                _ if place > 0 && text.trim_start_matches('{').starts_with(|c: char| c.is_ascii_digit()) => {
                    format!("{}{text}", self.pick(r"\cdot ", "* "))
                }
                _ => text.clone(),
            };
            if line.is_empty() {
                "1".into()
            } else {
                let factors: Vec<_> = line.iter().enumerate().map(set).collect();
                factors.join(self.pick(r"\,", " ")).replace(r"\,\cdot", r" \cdot")
            }
        });
        let text = match lines[1].len() {
            0 => above,
            // A line can break on either side of a slash and between the terms, but never within a fraction.
            _ if is_alone && glyphs(&above).max(glyphs(&below)) > WIDEST_FRACTION => {
                let [above, below] =
                    [above, below].map(|line| if glyphs(&line) > 1 { format!(r"\left({line}\right)") } else { line });
                return (format!("{sign}{above} / {below}"), Level::Sum);
            }
            1 if lines[1][0].1 != Level::Product => self.fill(r"\frac{#1}{#2}", "(#1/#2)", &[above, below]),
            _ => self.fill(r"\frac{#1}{#2}", "(#1/(#2))", &[above, below]),
        };
        let is_digits = formula.word().is_some_and(|word| word >= 0);
        (
            format!("{sign}{text}"),
            if is_digits {
                Level::Atom
            } else if sign.is_empty() {
                Level::Product
            } else {
                Level::Sum
            },
        )
    }

    fn call(&self, id: Id, parts: &[Formula<'t>], bound: &[String]) -> (String, Level) {
        let (entry, texts) = (id.entry(), self.all(parts, Level::Logic, bound));
        let by_name = |name: String, rest: &[String]| match rest {
            [] => name,
            _ => name + &self.fill(r"\left(#1\right)", "(#1)", &[rest.join(", ")]),
        };
        let template = match (id, entry.notation) {
            _ if self.notation.latex_name.is_none() => return (by_name(entry.name.into(), &texts), Level::Atom),
            (Id::FACTORIAL | Id::DOUBLE_FACTORIAL, _) => {
                return (
                    self.at(parts[0], Level::Atom, bound) + if id == Id::FACTORIAL { "!" } else { "!!" },
                    Level::Power,
                );
            }
            (Id::SQRT, _) => r"\sqrt{#1}".into(),
            (Id::RISING, _) => r"\left(#1\right)_{#2}".into(),
            (Id::DIFF, _) => r"\left(#1\right)^{(#2)}".into(),
            (_, Form::Plain(templates, _) | Form::Symbol(templates, _)) => templates[0].into(),
            (_, Form::Fenced(left, right)) => format!(r"\left{left} #1 \right{right}"),
            (_, Form::Relation(sign)) => return (texts.join(&format!(" {sign} ")), Level::Logic),
            _ => self.name(entry.name),
        };
        let placed = (1..=texts.len()).take_while(|place| template.contains(&format!("#{place}"))).count();
        (by_name(self.fill(&template, "", &texts), &texts[placed..]), Level::Atom)
    }
}
