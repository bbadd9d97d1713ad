//! Reads tokens into nodes, and hangs each script on its base.

use super::vocabulary::{FUNCTIONS, is_english, is_spelt_out, of_character, space_width};
use super::{Form, Node, Phrase, brackets, place_of};
use crate::tex::{Cursor, Lexeme, Token};
use language::source::Span;

/// These bound the depth of every tree that is made from a formula.
const DEEPEST: usize = 40;
const MOST_NODES_IN_A_ROW: usize = 1500;
const MOST_NODES: usize = 100_000;
/// Small spaces that are this wide together part formulas, as a `\quad` does.
const GAP_WIDTH: i32 = 15;

pub(super) struct Reader<'a> {
    pub(super) cursor: Cursor<'a>,
    pub(super) depth: usize,
    pub(super) font: &'static str,
    pub(super) nodes: Vec<Node>,
    all: &'a [Token],
}

impl<'a> Reader<'a> {
    pub(super) fn new(tokens: &'a [Token], depth: usize, font: &'static str) -> Self {
        Self { cursor: Cursor::new(tokens), depth, font, nodes: Vec::new(), all: tokens }
    }

    pub(super) fn formula(self) -> Vec<Node> {
        brackets::pair(self.row())
    }

    /// The nodes with their brackets unpaired, since braces may part a bracket from its partner.
    pub(super) fn row(mut self) -> Vec<Node> {
        let (mut row_start, mut seen) = (0, 0);
        while let Some(token) = self.cursor.next() {
            seen = seen.min(self.nodes.len());
            row_start =
                self.nodes[seen..].iter().rposition(|it| it.form == Form::Break).map_or(row_start, |at| seen + at);
            seen = self.nodes.len();
            if self.depth > DEEPEST || seen > MOST_NODES.min(row_start + MOST_NODES_IN_A_ROW) {
                let place = self.all[0].place.join(self.all[self.all.len() - 1].place);
                return vec![Node::new(Form::Unread("it is too long, or nested too deeply".into()), place)];
            }
            let Some(mut width) = space_width(token) else {
                self.token(token);
                continue;
            };
            while let Some(more) = self.cursor.rest.first().and_then(space_width) {
                width = width.saturating_add(more);
                self.cursor.next();
            }
            if width >= GAP_WIDTH {
                self.push(Form::Gap, token.place);
            }
        }
        self.nodes
    }

    pub(super) fn inner(&self, tokens: &'a [Token]) -> Self {
        Self::new(tokens, self.depth + 1, self.font)
    }

    pub(super) fn last_place(&self) -> Span {
        self.all[..self.all.len() - self.cursor.rest.len()].last().map(|token| token.place).unwrap_or_default()
    }

    /// Adds a node that reaches from `start` to the last token taken.
    pub(super) fn push(&mut self, form: Form, start: Span) {
        self.nodes.push(Node::new(form, start.join(self.last_place())));
    }

    fn unbalanced(&self) -> Vec<Node> {
        vec![Node::new(Form::Unread("its braces are not balanced".into()), self.last_place())]
    }

    pub(super) fn argument(&mut self) -> Vec<Node> {
        self.cursor.skip_spaces();
        let before = self.cursor.rest;
        match self.cursor.argument() {
            // `x^\frac12` and `x_\mathrm{a}` need no braces.
            Some([only]) if only.command().is_some() && before[0].lexeme != Lexeme::Open => {
                let mut inner = self.inner(before);
                inner.cursor.next();
                if inner.depth <= DEEPEST {
                    inner.token(only);
                }
                self.cursor = inner.cursor;
                inner.nodes
            }
            Some(tokens) => self.inner(tokens).formula(),
            None => self.unbalanced(),
        }
    }

    fn token(&mut self, token: &'a Token) {
        let place = token.place;
        match &token.lexeme {
            Lexeme::Space | Lexeme::Paragraph | Lexeme::Hint(_) | Lexeme::Char('~' | '$') => {}
            Lexeme::Open => match self.cursor.group() {
                Some([]) if self.cursor.ahead().is_some_and(|next| next.is('^') || next.is('_')) => {
                    self.push(Form::Empty, place);
                }
                // Braces print nothing, so they do not group.
                Some(tokens) => self.nodes.extend(self.inner(tokens).row()),
                None => self.nodes.extend(self.unbalanced()),
            },
            Lexeme::Close => self.nodes.extend(self.unbalanced()),
            Lexeme::Command(name) => self.command(name, place),
            Lexeme::Char(mark @ ('^' | '_')) => self.script(*mark == '^', place),
            Lexeme::Char('\'') => self.base(place, |_| false).primes += 1,
            Lexeme::Char('#') => {
                let name = format!("#{}", self.cursor.name());
                self.push(Form::Letter(name), place);
            }
            Lexeme::Char('.') if self.eat_word(".") => {
                while self.eat_word(".") {}
                self.push(Form::Dots, place);
            }
            Lexeme::Char('.') if self.begins_decimal() => {
                let fraction = Self::run_of(self.cursor.rest, char::is_ascii_digit);
                self.eat_word(&fraction);
                self.push(Form::Digits(format!("0.{fraction}")), place);
            }
            Lexeme::Char('1') if matches!(self.font, "bf" | "bb") => self.push(Form::Letter("bb1".into()), place),
            Lexeme::Char(':') if self.cursor.eat('=') => self.push(Form::Sign('≔'), place),
            Lexeme::Char('=') if self.cursor.eat(':') => self.push(Form::Sign('≕'), place),
            Lexeme::Char('<') if self.eat_word("=") => self.push(Form::Sign('≤'), place),
            Lexeme::Char('>') if self.eat_word("=") => self.push(Form::Sign('≥'), place),
            Lexeme::Char(digit) if digit.is_ascii_digit() => self.digits(*digit, place),
            Lexeme::Char(letter) if letter.is_ascii_alphabetic() => self.letters(*letter, place),
            Lexeme::Char(other) => self.push(of_character(*other), place),
        }
    }

    /// Whether the point that was just taken is that of a numeral such as `.25`.
    fn begins_decimal(&self) -> bool {
        let is_open = |last: &Node| last.is_operator() || matches!(last.form, Form::Opening(_) | Form::Tab);
        self.nodes.last().is_none_or(is_open) && !Self::run_of(self.cursor.rest, char::is_ascii_digit).is_empty()
    }

    fn eat_word(&mut self, word: &str) -> bool {
        let ahead = self.cursor.rest.get(..word.len());
        let is_there =
            ahead.is_some_and(|ahead| ahead.iter().zip(word.chars()).all(|(token, letter)| token.is(letter)));
        if is_there {
            self.cursor.rest = &self.cursor.rest[word.len()..];
        }
        is_there
    }

    fn run_of(tokens: &[Token], is_part: impl Fn(&char) -> bool) -> String {
        let characters =
            tokens.iter().map_while(|token| if let Lexeme::Char(it) = token.lexeme { Some(it) } else { None });
        characters.take_while(is_part).collect()
    }

    /// Whether the digits after a comma are the next three of a numeral, and not the next member of a list.
    fn has_thousands(after: &[Token], is_begun: bool) -> bool {
        let ahead = Self::run_of(&after[..after.len().min(8)], |next| next.is_ascii_digit() || *next == ',');
        let mut groups = ahead.split(',').map(str::len);
        groups.next() == Some(3) && (is_begun || ahead.starts_with('0') || groups.next() == Some(3))
    }

    /// A numeral, with its decimal point and the thin spaces or `{,}` between its groups of digits.
    fn digits(&mut self, first: char, place: Span) {
        let mut digits = first.to_string();
        loop {
            let rest = self.cursor.rest;
            let is_space =
                |token: &&Token| token.lexeme == Lexeme::Space || matches!(token.command(), Some("," | ";" | " "));
            let gap = match rest {
                [point, ..] if point.is('.') => 1,
                [comma, after @ ..] if comma.is(',') && Self::has_thousands(after, digits.len() > 3) => 1,
                [open, comma, _, ..] if open.lexeme == Lexeme::Open && comma.is(',') => 3,
                _ => rest.iter().take_while(is_space).count(),
            };
            let (group, is_point) = (Self::run_of(&rest[gap..], char::is_ascii_digit), gap == 1 && rest[0].is('.'));
            if group.is_empty() || gap > 0 && !is_point && group.len() != 3 && !digits.contains('.') {
                return self.push(Form::Digits(digits), place);
            }
            digits.extend(is_point.then_some('.').into_iter().chain(group.chars()));
            self.cursor.rest = &rest[gap + group.len()..];
        }
    }

    fn letters(&mut self, first: char, place: Span) {
        const LONGEST_WORD: usize = 40;
        let ahead = &self.cursor.rest[..self.cursor.rest.len().min(LONGEST_WORD)];
        let mut word = format!("{first}{}", Self::run_of(ahead, char::is_ascii_alphabetic));
        // Italic letters, and a few bold ones, are as a rule factors.
        if self.font.is_empty() && !is_spelt_out(&word) || self.font == "bf" && word.len() < 3 && !is_english(&word) {
            word.truncate(1);
        }
        self.eat_word(&word[1..]);
        let form = match self.font {
            "" if word.len() > 1 && !is_english(&word) => Form::Letter(word),
            "" if word.len() == 1 => {
                match FUNCTIONS.iter().find(|name| name.starts_with(first) && self.eat_word(&name[1..])) {
                    Some(name) => Form::Word((*name).into()),
                    None if matches!(first, 'l' | 'c') && self.eat_word("dots") => Form::Dots,
                    None if first.is_uppercase() && self.is_doubled(first) => Form::Letter(word.repeat(2)),
                    None => Form::Letter(word),
                }
            }
            _ if is_english(&word) => Form::Text(vec![Phrase::Word(word)]),
            _ if word.len() > 1 => Form::Word(word),
            "rm" if first == 'i' => Form::Letter("ⅈ".into()),
            "rm" => Form::Letter(word),
            font => Form::Letter(format!("{font}{word}")),
        };
        self.push(form, place);
    }

    /// Takes the second letter of a name such as `JJ_n`.
    fn is_doubled(&mut self, letter: char) -> bool {
        matches!(self.cursor.rest, [second, mark, ..] if second.is(letter) && mark.is('_')) && self.cursor.eat(letter)
    }

    /// The node that a script goes on. One that `is_taken` is first put in brackets.
    fn base(&mut self, place: Span, is_taken: impl Fn(&Node) -> bool) -> &mut Node {
        let reach = self.last_place();
        let mut base = match self.nodes.pop_if(|last| {
            !last.is_additive()
                && !last.is_one_of("=·×,")
                && !matches!(last.form, Form::Opening(_) | Form::Tab | Form::Gap)
        }) {
            Some(last) if is_taken(&last) && last.letter().is_some() => {
                let place = last.place;
                Node::new(Form::Fence('(', ')', vec![last]), place)
            }
            Some(last) if is_taken(&last) => Node::new(Form::Unread("a script is doubled".into()), last.place),
            Some(last) => last,
            None => Node::new(Form::Empty, place),
        };
        base.place = base.place.join(reach);
        self.nodes.push_mut(base)
    }

    fn script(&mut self, is_upper: bool, place: Span) {
        let mut script = self.argument();
        let primes = script.iter().take_while(|node| is_upper && node.is('′')).count();
        script.drain(..primes);
        let reach = place_of(&script);
        let base = self.base(place, |base| !(if is_upper { &base.upper } else { &base.lower }).is_empty());
        base.primes += primes;
        base.place = base.place.join(reach);
        *(if is_upper { &mut base.upper } else { &mut base.lower }) = script;
    }
}
