//! The conditionals of TeX, and the tests of `ifthen`. Where one cannot be decided, both of its branches are read.

use super::lexer::Lexer;
use super::macros::NO_VALUE;
use super::meanings::{Action, Meaning, Test};
use super::{Expander, Fault, Lexeme, Token, is_among, source_text};
use language::source::Span;

/// A conditional whose `\fi` has not come yet.
struct Open {
    place: Span,
    /// How many of it and those round it are undecided.
    undecided: usize,
    is_decided: bool,
}

#[derive(Default)]
pub(super) struct Conditionals {
    open: Vec<Open>,
    /// For each test that is reading its operands, how many conditionals were open when it began.
    testing: Vec<usize>,
}

impl Conditionals {
    pub(super) fn count(&self) -> usize {
        self.open.len()
    }

    fn undecided_among(&self, count: usize) -> usize {
        self.open[..count.min(self.open.len())].last().map_or(0, |open| open.undecided)
    }

    pub(super) fn has_undecided_after(&self, count: usize) -> bool {
        self.undecided_among(self.open.len()) > self.undecided_among(count)
    }

    pub(super) fn is_undecided(&self) -> bool {
        self.has_undecided_after(0)
    }

    /// The place of the first undecided conditional but for the outermost `count`.
    pub(super) fn first_undecided_after(&self, count: usize) -> Option<Span> {
        self.open.iter().skip(count).find(|open| !open.is_decided).map(|open| open.place)
    }

    pub(super) fn truncate(&mut self, count: usize) {
        self.open.truncate(count);
    }

    /// Closes the innermost conditionals whose places pass a test.
    pub(super) fn forget(&mut self, is_lost: impl Fn(Span) -> bool) {
        while self.open.pop_if(|open| is_lost(open.place)).is_some() {}
    }

    fn begin(&mut self, place: Span, is_decided: bool) {
        let undecided = self.undecided_among(self.open.len()) + usize::from(!is_decided);
        self.open.push(Open { place, undecided, is_decided });
    }
}

/// What TeX says of its modes depends on the boxes that it is building.
pub(super) const SWITCHES: [(&str, Option<bool>); 6] = [
    ("iftrue", Some(true)),
    ("iffalse", Some(false)),
    ("if@undecided", None),
    ("ifvmode", None),
    ("ifhmode", None),
    ("ifinner", None),
];

pub(super) const TESTS: &[(&str, Test)] = &[
    ("if", |tex| Some(tex.character_operand()? == tex.character_operand()?)),
    ("ifcat", |tex| {
        let class = |operand: Option<Lexeme>| match operand {
            Some(Lexeme::Char(character)) if character.is_ascii_alphabetic() => Some(Lexeme::Char('a')),
            Some(Lexeme::Char(character)) if !"$&#^_~".contains(character) => Some(Lexeme::Char('0')),
            other => other,
        };
        Some(class(tex.character_operand()?) == class(tex.character_operand()?))
    }),
    ("ifx", |tex| {
        let (first, second) = (tex.input.next()?, tex.input.next()?);
        Some(tex.meaning_of(&first) == tex.meaning_of(&second))
    }),
    ("ifnum", |tex| tex.comparison(Expander::integer)),
    ("ifdim", |tex| tex.comparison(Expander::length)),
    ("ifodd", |tex| Some(tex.integer()? % 2 != 0)),
    ("ifdefined", |tex| tex.input.next().map(|token| tex.meaning_of(&token).is_some())),
    ("ifcsname", |tex| {
        let name = tex.name_until_endcsname();
        // LaTeX defines `\r@label` from the `.aux` file of its last run, so that a later label counts too.
        Some(tex.is_defined(&name)).filter(|is_defined| *is_defined || !name.starts_with("r@"))
    }),
    ("ifmmode", |tex| Some(tex.is_in_formula)),
    ("if@undecidedbranch", |tex| Some(tex.conditionals.is_undecided())),
    ("ifvoid", |tex| tex.integer().and(None)),
    ("ifeof", |tex| tex.integer().and(None)),
    ("if@novalue", |tex| Some(matches!(&tex.input.argument()[..], [only] if only.command() == Some(NO_VALUE)))),
    ("if@blank", |tex| Some(tex.input.argument().iter().all(|token| token.lexeme == Lexeme::Space))),
    ("if@same", |tex| Some(source_text(&tex.input.argument()) == source_text(&tex.input.argument()))),
    ("if@holds", |tex| tex.compound_test()),
    ("if@exists", |tex| tex.file_exists()),
];

pub(super) const EXPANDABLE: &[(&str, Action)] = &[
    ("else", |tex, place| tex.end_branch("else", place)),
    ("or", |tex, place| tex.end_branch("or", place)),
    ("fi", |tex, place| tex.end_branch("fi", place)),
    ("unless", |tex, place| {
        let truth = tex.next_test();
        tex.branch(truth.map(|truth| !truth), place);
    }),
    ("ifcase", |tex, place| {
        let case = tex.testing(Expander::integer);
        tex.conditionals.begin(place, case.is_some());
        let mut left = case.unwrap_or(0);
        while left != 0 && tex.skip_branch(place, true) == Some("or") {
            left = left.saturating_sub(1);
        }
    }),
    // `\@decide\ifx\a\b{yes}{no}` is the form in which LaTeX's tests are written.
    ("@decide", |tex, place| {
        let truth = tex.next_test();
        tex.choose(truth, place);
    }),
    // A loop whose condition cannot be decided is run once.
    ("@again", |tex, place| {
        if tex.conditionals.open.last().is_some_and(|open| open.is_decided) {
            tex.push_code(r"\expandafter\iterate", place);
        }
    }),
];

/// The places at which formulas may begin or end, among those tokens that stand in the text and come from no macro.
fn own_formulas(tokens: &[Token]) -> impl Iterator<Item = Span> {
    let spelling = |token: &Token| match token.command() {
        Some(name @ ("[" | "(" | "begin")) => Some(name.len() + 1),
        _ => token.is('$').then_some(1),
    };
    tokens.iter().filter(move |token| spelling(token) == Some(token.place.range().len())).map(|token| token.place)
}

impl Expander<'_> {
    /// Whether a command with no definition is likely to be a conditional of a package that is not at hand. The tests
    /// that take their branches as arguments are followed by a brace.
    pub(super) fn is_foreign_conditional(&mut self, token: &Token) -> bool {
        token.command().is_some_and(|name| name.starts_with("if") && name.len() > 3 && !name.contains(':'))
            && self.input.peek().is_none_or(|next| next.lexeme != Lexeme::Open)
    }

    fn testing<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        self.conditionals.testing.push(self.conditionals.count());
        let found = read(self);
        self.conditionals.testing.pop();
        found
    }

    pub(super) fn test(&mut self, conditional: &Meaning) -> Option<bool> {
        match conditional {
            Meaning::Conditional(_, test) => self.testing(|tex| test(tex)),
            Meaning::Switch(truth) => *truth,
            _ => None,
        }
    }

    fn next_test(&mut self) -> Option<bool> {
        let token = self.input.next()?;
        let meaning = self.meanings.get(token.command()?)?.clone();
        self.test(&meaning)
    }

    /// What a switch such as `if@mainmatter` says.
    pub fn switch(&self, name: &str) -> Option<bool> {
        if let Meaning::Switch(truth) = self.meanings.get(name)? { *truth } else { None }
    }

    pub fn set_switch(&mut self, name: &str, truth: bool, is_global: bool) {
        self.meanings.set(name.into(), Meaning::Switch(Some(truth)), is_global);
    }

    pub(super) fn branch(&mut self, truth: Option<bool>, place: Span) {
        if truth.is_none() && self.takes_idiom_of_choice() {
            return self.choose(None, place);
        }
        self.conditionals.begin(place, truth.is_some());
        if truth == Some(false) {
            self.skip_branch(place, false);
        }
    }

    /// Takes the code by which a conditional chooses one of two arguments. It would go wrong if both branches ran.
    fn takes_idiom_of_choice(&mut self) -> bool {
        let idiom = ["expandafter", "oftwo", "else", "expandafter", "oftwo", "fi"];
        let next = |end: &&str| self.input.next_if(|token| token.command().is_some_and(|name| name.ends_with(end)));
        let taken: Vec<Token> = idiom.iter().map_while(next).collect();
        let is_whole = taken.len() == idiom.len();
        if !is_whole {
            self.input.push(taken);
        }
        is_whole
    }

    /// Reads one of the next two arguments, or both if the test could not be decided.
    fn choose(&mut self, truth: Option<bool>, place: Span) {
        let (yes, no) = (self.input.argument(), self.input.argument());
        let named = |name| vec![Token::named(name, place)];
        // A macro that sets its argument in one of two ways prints that argument whichever is taken.
        let is_same_text = || own_formulas(&yes).next().is_some() && own_formulas(&yes).eq(own_formulas(&no));
        self.input.push(match truth.or_else(|| is_same_text().then_some(true)) {
            Some(true) => yes,
            Some(false) => no,
            None => [named("if@undecided"), yes, named("relax"), no, named("relax"), named("fi")].concat(),
        });
    }

    fn end_branch(&mut self, name: &str, place: Span) {
        // As in TeX, the end of a branch also ends a number that its own test is still reading.
        if self.conditionals.testing.last() == Some(&self.conditionals.count()) {
            return self.input.push(vec![Token::named("relax", place), Token::named(name, place)]);
        }
        match self.conditionals.open.last() {
            Some(_) if name == "fi" => drop(self.conditionals.open.pop()),
            Some(&Open { is_decided: true, place, .. }) => while self.skip_branch(place, false) == Some("else") {},
            _ => {}
        }
    }

    /// Drops the input up to this conditional's `\else`, `\fi`, or perhaps `\or`, and says which it was.
    fn skip_branch(&mut self, place: Span, stops_at_or: bool) -> Option<&'static str> {
        let (mut depth, mut is_named) = (0, false);
        while let Some(token) = self.input.next() {
            let Some(name) = token.command() else { continue };
            match self.meanings.get(name) {
                Some(Meaning::Expandable("fi", _)) if depth == 0 => {
                    self.conditionals.open.pop();
                    return Some("fi");
                }
                Some(Meaning::Expandable("fi", _)) => depth -= 1,
                Some(Meaning::Expandable("else", _)) if depth == 0 => return Some("else"),
                Some(Meaning::Expandable("or", _)) if depth == 0 && stops_at_or => return Some("or"),
                Some(Meaning::Conditional(..) | Meaning::Switch(_) | Meaning::Expandable("ifcase", _)) => depth += 1,
                None => depth += usize::from(!is_named && self.is_foreign_conditional(&token)),
                _ => {}
            }
            is_named = is_among("newif let def ifx ifdefined", name);
        }
        self.conditionals.open.pop();
        let message = "no `\\fi` closes this, so the rest of this file is not read".into();
        if self.files.is_in_package() || self.input.lexer().file() != Some(place.file) {
            self.warn(place, message);
        } else {
            self.files.errors.push(Fault { place, message });
        }
        None
    }

    /// An operand of `\if`. The inner `None` stands for any command, and the outer for a number that is not known.
    fn character_operand(&mut self) -> Option<Option<Lexeme>> {
        let token = self.next_expanded()?;
        match self.meaning_of(&token) {
            _ if token.command() == Some(super::counters::UNKNOWN) => None,
            Some(Meaning::Alias(Lexeme::Command(_))) => Some(None),
            Some(Meaning::Alias(lexeme)) => Some(Some(lexeme)),
            _ => Some(None),
        }
    }

    fn comparison(&mut self, operand: fn(&mut Self) -> Option<i32>) -> Option<bool> {
        let left = operand(self);
        let relation = self.take_character("<=>")?;
        let order = Option::zip(left, operand(self)).map(|(left, right)| left.cmp(&right))?;
        Some(relation == ['<', '=', '>'][(order as i32 + 1) as usize])
    }

    /// The test of `\ifthenelse` or `\ifboolexpr`. Both join their parts from left to right.
    fn compound_test(&mut self) -> Option<bool> {
        /// The truth so far, whether the next part is joined to it by "or", and whether that part is negated.
        #[derive(Clone, Copy)]
        struct Partial(Option<bool>, bool, bool);
        const START: Partial = Partial(Some(true), false, false);

        let tokens = self.input.argument();
        self.input.open(Lexer::default());
        self.input.push(tokens);
        let (mut partial, mut outer) = (START, Vec::new());
        while let Some(word) = self.word_of_test() {
            let truth = match &*word {
                "not" | "and" | "or" | "(" => {
                    match &*word {
                        "not" => partial.2 ^= true,
                        "(" => outer.push(std::mem::replace(&mut partial, START)),
                        _ => partial.1 = word == "or",
                    }
                    continue;
                }
                ")" => std::mem::replace(&mut partial, outer.pop().unwrap_or(START)).0,
                "boolean" | "bool" | "togl" => {
                    let prefix = if word == "togl" { "if@toggle@" } else { "if" };
                    let name = format!("{prefix}{}", self.name());
                    self.meanings.get(&name).cloned().and_then(|meaning| self.test(&meaning))
                }
                "equal" => {
                    let texts = [self.input.argument(), self.input.argument()].map(|it| source_text(&self.shown(it)));
                    (!texts.concat().contains(super::counters::UNKNOWN)).then(|| texts[0] == texts[1])
                }
                "isempty" => Some(self.input.argument().is_empty()),
                "isundefined" => self.input.argument().first().map(|token| self.meaning_of(token).is_none()),
                "isodd" => self.integer_argument().map(|number| number % 2 != 0),
                "" => self.comparison(Self::integer).or_else(|| self.input.next().and(None)),
                _ => self.input.group().and(None),
            };
            let Partial(so_far, is_or, is_negated) = partial;
            let truth = truth.map(|truth| truth != is_negated);
            let is_settled = [so_far, truth].contains(&Some(is_or));
            partial = Partial(if is_settled { Some(is_or) } else { so_far.and(truth) }, false, false);
        }
        self.input.close();
        partial.0
    }

    /// The next keyword of a compound test, in lower case. It is empty before a comparison of numbers.
    fn word_of_test(&mut self) -> Option<String> {
        self.input.skip_spaces();
        let first = self.input.next()?;
        let is_letter = |token: &Token| matches!(token.lexeme, Lexeme::Char(it) if it.is_ascii_alphabetic());
        let word = match &first.lexeme {
            Lexeme::Command(name) => name.to_lowercase(),
            Lexeme::Char(bracket @ ('(' | ')')) => bracket.to_string(),
            _ if is_letter(&first) => {
                let rest: Vec<Token> = std::iter::from_fn(|| self.input.next_if(is_letter)).collect();
                return Some(source_text(&[vec![first], rest].concat()));
            }
            _ => String::new(),
        };
        if is_among("not and or ( ) boolean equal isempty isundefined isodd lengthtest", &word) {
            return Some(word);
        }
        self.input.put_back(first);
        Some(String::new())
    }
}
