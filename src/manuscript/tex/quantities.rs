//! Reads integers and lengths as TeX does. `None` is a quantity whose value is not known here.

use super::lexer::Lexer;
use super::meanings::Meaning;
use super::{Expander, Lexeme, Token};

/// Lengths are counted in hundredths of a point. An em and an ex are those of a ten-point font.
const UNITS: [(&str, f64); 12] = [
    ("pt", 100.0),
    ("bp", 100.4),
    ("pc", 1200.0),
    ("in", 7227.0),
    ("cm", 2845.3),
    ("mm", 284.5),
    ("em", 1000.0),
    ("ex", 430.0),
    ("mu", 55.6),
    ("dd", 107.0),
    ("sp", 0.0015),
    ("fil", 1e6),
];

impl Expander<'_> {
    fn next_solid(&mut self) -> Option<Token> {
        std::iter::from_fn(|| self.next_expanded()).find(|token| token.lexeme != Lexeme::Space)
    }

    /// Takes the next character, after expansion and any spaces, if it is one of these.
    pub(super) fn take_character(&mut self, wanted: &str) -> Option<char> {
        let token = self.next_solid()?;
        match token.lexeme {
            Lexeme::Char(character) if wanted.contains(character) => return Some(character),
            _ => self.input.put_back(token),
        }
        None
    }

    /// Takes a keyword such as `by`, if it is written out next.
    pub(super) fn take_keyword(&mut self, keyword: &str) -> bool {
        self.input.skip_spaces();
        let taken: Vec<Token> = keyword.chars().map_while(|letter| self.input.next_if(|it| it.is(letter))).collect();
        let is_whole = taken.len() == keyword.len();
        if !is_whole {
            self.input.push(taken);
        }
        is_whole
    }

    fn sign(&mut self) -> i32 {
        std::iter::from_fn(|| self.take_character("+-")).fold(1, |sign, next| if next == '-' { -sign } else { sign })
    }

    /// The characters that pass a test, and one space after them.
    fn numeral(&mut self, is_part: impl Fn(char) -> bool) -> String {
        let mut digits = String::new();
        while let Some(token) = self.next_expanded() {
            match token.lexeme {
                Lexeme::Char(digit) if is_part(digit) => {
                    digits.push(digit);
                    continue;
                }
                Lexeme::Space => {}
                _ => self.input.put_back(token),
            }
            break;
        }
        digits
    }

    pub(super) fn integer(&mut self) -> Option<i32> {
        let (sign, first) = (self.sign(), self.next_solid()?);
        if first.command() == Some("numexpr") {
            return self.integer_expression()?.checked_mul(sign);
        }
        self.unsigned(first)?.checked_mul(sign)
    }

    fn unsigned(&mut self, first: Token) -> Option<i32> {
        let radix = match &first.lexeme {
            Lexeme::Char('`') => {
                let code = match self.input.next()?.lexeme {
                    Lexeme::Char(character) => character,
                    Lexeme::Command(name) => name.chars().next()?,
                    _ => return None,
                };
                return Some(code as i32);
            }
            Lexeme::Char('"') => 16,
            Lexeme::Char('\'') => 8,
            Lexeme::Command(name) => match self.meanings.get(name) {
                Some(Meaning::Count(key)) => return self.registers.value(key),
                Some(Meaning::Constant(value)) => return Some(*value),
                // A command with no definition is taken for a register of a package that is not at hand.
                None | Some(Meaning::Blank | Meaning::Length) if !super::names::is_standard(name) => return None,
                _ => {
                    self.input.put_back(first);
                    return None;
                }
            },
            _ => {
                self.input.put_back(first);
                10
            }
        };
        i32::from_str_radix(&self.numeral(|digit| digit.is_digit(radix)), radix).ok()
    }

    /// What follows `\numexpr`. Open brackets are kept in a list, so that their depth costs no stack.
    fn integer_expression(&mut self) -> Option<i32> {
        /// The sum of the finished terms, the term that is being read, and the operator before its next factor.
        type Partial = (Option<i32>, Option<i32>, char);
        const START: Partial = (Some(0), Some(1), '*');

        let ((mut sum, mut term, mut operator), mut outer) = (START, Vec::<(Partial, i32, bool)>::new());
        loop {
            let (sign, first) = (self.sign(), self.next_solid()?);
            if first.is('(') || first.command() == Some("numexpr") {
                outer.push(((sum, term, operator), sign, first.is('(')));
                (sum, term, operator) = START;
                continue;
            }
            let mut factor = self.unsigned(first).and_then(|value| value.checked_mul(sign));
            loop {
                term = term.zip(factor).and_then(|(term, factor)| match operator {
                    '*' => term.checked_mul(factor),
                    _ => (factor != 0).then(|| (f64::from(term) / f64::from(factor)).round() as i32),
                });
                let (next, total) = (self.take_character("+-*/"), sum.zip(term).and_then(|(a, b)| a.checked_add(b)));
                match next {
                    Some(sign @ ('+' | '-')) => {
                        (sum, term, operator) = (total, Some(if sign == '+' { 1 } else { -1 }), '*')
                    }
                    Some(other) => operator = other,
                    None => {
                        let enclosing = outer.pop();
                        let is_bracket = enclosing.is_some_and(|(.., is_bracket)| is_bracket);
                        self.input.next_if(|it| if is_bracket { it.is(')') } else { it.command() == Some("relax") });
                        let Some((partial, sign, _)) = enclosing else { return total };
                        (sum, term, operator) = partial;
                        factor = total.and_then(|total| total.checked_mul(sign));
                        continue;
                    }
                }
                break;
            }
        }
    }

    /// The value of the next argument, which may be an expression, as with the package `calc`.
    pub(super) fn integer_argument(&mut self) -> Option<i32> {
        let tokens = self.input.argument();
        self.input.open(Lexer::default());
        self.input.push(tokens);
        let value = self.integer_expression().filter(|_| self.next_solid().is_none());
        self.input.close();
        value
    }

    /// A length, in hundredths of a point.
    pub(super) fn length(&mut self) -> Option<i32> {
        let sign = f64::from(self.sign());
        let factor = self.numeral(|digit| digit.is_ascii_digit() || digit == '.').parse::<f64>().ok();
        self.take_keyword("true");
        if let Some(factor) = factor
            && let Some((unit, size)) = UNITS.iter().find(|(unit, _)| self.take_keyword(unit))
        {
            while *unit == "fil" && self.take_keyword("l") {}
            self.input.skip_spaces();
            return Some((sign * factor * size) as i32);
        }
        let token = self.next_solid()?;
        match token.command() {
            Some("wd" | "ht" | "dp") => _ = self.integer(),
            Some("dimexpr") => drop(self.input.until(&[Lexeme::Command("relax".into())], false)),
            Some(_) => _ = self.unsigned(token),
            None => self.input.put_back(token),
        }
        None
    }

    /// A length with its stretch and shrink.
    pub(super) fn glue(&mut self) -> Option<i32> {
        let length = self.length();
        for keyword in ["plus", "minus"] {
            self.next_solid().into_iter().for_each(|token| self.input.put_back(token));
            if self.take_keyword(keyword) {
                self.length();
            }
        }
        length
    }
}
