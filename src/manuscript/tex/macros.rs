//! Macros: their parameters in the notations of TeX, LaTeX and xparse, and their calls.

use super::input::Input;
use super::{Cursor, Lexeme, Token, is_display, plain_text};
use language::source::Span;

/// The command that stands for an optional argument that was not given, as in xparse.
pub(super) const NO_VALUE: &str = "-NoValue-";

#[derive(Clone, Debug)]
pub(super) enum Parameter {
    Plain,
    /// All up to these tokens.
    Until(Vec<Lexeme>),
    /// All up to the next opening brace.
    UntilBrace,
    /// What stands between an opener and a closer, or else the default.
    Between(Lexeme, Lexeme, Option<Vec<Token>>),
    /// Whether this token comes next.
    Flag(Lexeme),
    /// The argument after this token, such as `^`, or else the default.
    Marked(Lexeme, Option<Vec<Token>>),
    /// Verbatim text, which is left out.
    Verbatim,
    /// The body of an environment.
    Body,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Macro {
    /// What a call must have before its first argument.
    pub(super) opening: Vec<Lexeme>,
    pub(super) parameters: Vec<Parameter>,
    pub(super) body: Vec<Token>,
    /// Whether an argument that ends with a delimiter may hold several paragraphs.
    pub(super) is_long: bool,
    /// Whether `\edef` leaves it as it is.
    pub(super) is_protected: bool,
    /// Whether the body is a piece of the author's text that was put aside, whose tokens keep their own places.
    pub(super) is_stored_text: bool,
}

/// The parameters that follow the name in `\newcommand`.
pub(super) fn latex_parameters(input: &mut Input) -> Vec<Parameter> {
    let count = input.option().and_then(|count| plain_text(&count).parse::<usize>().ok()).unwrap_or(0);
    let mut parameters = vec![Parameter::Plain; count.min(9)];
    if let (Some(default), Some(first)) = (input.option(), parameters.first_mut()) {
        *first = Parameter::Between(Lexeme::Char('['), Lexeme::Char(']'), Some(default));
    }
    parameters
}

/// The parameters of an xparse signature such as `s O{1} m`.
pub(super) fn xparse_parameters(signature: &[Token]) -> Vec<Parameter> {
    let (mut cursor, mut parameters) = (Cursor::new(signature), Vec::new());
    while let Some(token) = cursor.next() {
        let Lexeme::Char(letter) = token.lexeme else { continue };
        let mut next = || cursor.argument().unwrap_or_default();
        let lexeme = |tokens: &[Token]| tokens.first().map_or(Lexeme::Space, |token| token.lexeme.clone());
        let (opener, closer) = match letter.to_ascii_lowercase() {
            'o' => (Lexeme::Char('['), Lexeme::Char(']')),
            'g' => (Lexeme::Open, Lexeme::Close),
            'd' | 'r' => (lexeme(next()), lexeme(next())),
            'e' => {
                let (marks, mut defaults) = (next(), Cursor::new(if letter == 'E' { next() } else { &[] }));
                let marks = marks.iter().filter(|mark| mark.lexeme != Lexeme::Space);
                let marked = |mark: &Token| Parameter::Marked(mark.lexeme.clone(), defaults.argument().map(Vec::from));
                parameters.extend(marks.map(marked));
                continue;
            }
            _ => {
                parameters.push(match letter {
                    'm' => Parameter::Plain,
                    's' => Parameter::Flag(Lexeme::Char('*')),
                    't' => Parameter::Flag(lexeme(next())),
                    'u' => Parameter::Until(next().iter().map(|token| token.lexeme.clone()).collect()),
                    'l' => Parameter::UntilBrace,
                    'v' => Parameter::Verbatim,
                    'b' => Parameter::Body,
                    '>' | '=' => {
                        next();
                        continue;
                    }
                    _ => continue,
                });
                continue;
            }
        };
        parameters.push(Parameter::Between(opener, closer, letter.is_uppercase().then(|| next().to_vec())));
    }
    parameters.truncate(9);
    parameters
}

/// Whether these tokens begin a display.
pub(super) fn opens_display(tokens: &[Token]) -> bool {
    tokens.iter().enumerate().any(|(at, token)| match token.command() {
        Some("begin") => is_display(&Cursor::new(&tokens[at + 1..tokens.len().min(at + 20)]).name()),
        Some(name) => name == "[" || is_display(name),
        None => token.is('$') && tokens.get(at + 1).is_some_and(|next| next.is('$')),
    })
}

/// An argument without the one pair of braces that holds all of it.
pub(super) fn unbraced(mut tokens: Vec<Token>) -> Vec<Token> {
    let mut depth = 0;
    let first_closed = tokens.iter().position(|token| {
        depth += token.nesting();
        depth == 0
    });
    if tokens.len() > 1 && first_closed == Some(tokens.len() - 1) {
        tokens.pop();
        tokens.remove(0);
    }
    tokens
}

impl Macro {
    pub(super) fn new(parameters: Vec<Parameter>, body: Vec<Token>) -> Self {
        Self { parameters, body, is_long: true, ..Self::default() }
    }

    /// Reads what follows the name in `\def`.
    pub(super) fn of_tex(input: &mut Input) -> Option<Self> {
        let (mut made, mut heading) = (Self::default(), until_brace(input)?.into_iter());
        while let Some(token) = heading.next() {
            match made.parameters.last_mut() {
                _ if token.is('#') && heading.next().is_some() => made.parameters.push(Parameter::Plain),
                Some(last) if token.is('#') => *last = Parameter::UntilBrace,
                Some(Parameter::Until(closer)) => closer.push(token.lexeme),
                Some(last) => *last = Parameter::Until(vec![token.lexeme]),
                None if token.is('#') => {}
                None => made.opening.push(token.lexeme),
            }
        }
        Some(Self { body: input.group()?, ..made })
    }

    /// Whether `\ifx` finds two macros equal.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        self.parameters.len() == other.parameters.len()
            && self.body.len() == other.body.len()
            && self.body.iter().zip(&other.body).all(|(own, other)| own.lexeme == other.lexeme)
    }

    fn argument(&self, parameter: &Parameter, input: &mut Input, place: Span) -> Option<Vec<Token>> {
        let or_default = |given: Option<Vec<Token>>, default: &Option<Vec<Token>>| {
            let placed = |default: &Vec<Token>| default.iter().map(|it| Token { place, ..it.clone() }).collect();
            given.or_else(|| default.as_ref().map(placed)).unwrap_or_else(|| vec![Token::named(NO_VALUE, place)])
        };
        Some(match parameter {
            Parameter::Plain => input.argument(),
            Parameter::Until(closer) => unbraced(input.until(closer, self.is_long)?),
            Parameter::UntilBrace => until_brace(input)?,
            Parameter::Between(opener, closer, default) => or_default(input.between(opener, closer), default),
            Parameter::Marked(mark, default) => or_default(input.take(mark).map(|_| input.argument()), default),
            Parameter::Flag(flag) => {
                vec![Token::named(if input.take(flag).is_some() { "BooleanTrue" } else { "BooleanFalse" }, place)]
            }
            Parameter::Verbatim => {
                input.group().or_else(|| input.next().and_then(|first| input.until(&[first.lexeme], false)));
                Vec::new()
            }
            Parameter::Body => input.body()?,
        })
    }

    /// Takes a call's arguments, and gives its expansion, of which at most `input.room()` tokens are made. The
    /// arguments keep their own places, and the rest has that of the whole call. `None` if the call does not match.
    pub(super) fn call(&self, input: &mut Input, call: &Token, is_in_formula: bool) -> Option<Vec<Token>> {
        for expected in &self.opening {
            input.next_if(|token| token.lexeme == *expected)?;
        }
        let (mut place, mut arguments) = (call.place, Vec::<Vec<Token>>::new());
        input.last_place = place;
        for parameter in &self.parameters {
            let Some(argument) = self.argument(parameter, input, call.place) else {
                // The arguments that were taken may hold formulas, which must not be lost.
                input.push(arguments.into_iter().flat_map(|argument| Token::braced(argument, place)).collect());
                return None;
            };
            arguments.push(argument);
            place = place.join(input.last_place);
        }
        if self.is_stored_text || self.parameters.is_empty() && !is_in_formula && self.holds_a_display() {
            let placed = |token: &Token| if token.place.is_nowhere() { place } else { token.place };
            return Some(self.body.iter().map(|token| Token { place: placed(token), ..token.clone() }).collect());
        }
        let (mut result, mut body, room) = (Vec::with_capacity(self.body.len()), self.body.iter(), input.room());
        while let Some(token) = body.next().filter(|_| result.len() <= room) {
            let argument = match body.as_slice().first().filter(|_| token.is('#')).map(|next| &next.lexeme) {
                Some(Lexeme::Char(digit @ '1'..='9')) => arguments.get(*digit as usize - '1' as usize),
                Some(Lexeme::Char('#')) => body.next().and(None),
                _ => None,
            };
            match argument {
                Some(argument) => result.extend(body.next().map_or(&[][..], |_| argument).iter().cloned()),
                None => result.push(Token {
                    lexeme: token.lexeme.clone(),
                    place,
                    in_undecided_branch: token.in_undecided_branch || call.in_undecided_branch,
                }),
            }
        }
        Some(result)
    }

    /// Whether the body has a whole display with a relation, which the author would look for where it is written.
    fn holds_a_display(&self) -> bool {
        let has = |test: fn(&Token) -> bool| self.body.iter().any(test);
        has(|token| token.is('='))
            && has(|token| token.is('$') || matches!(token.command(), Some("]" | "end")))
            && !has(|token| token.is('#'))
            && opens_display(&self.body)
    }
}

fn until_brace(input: &mut Input) -> Option<Vec<Token>> {
    let mut tokens = input.scan(true, |tokens| (tokens.last()?.lexeme == Lexeme::Open).then_some(0))?;
    input.put_back(tokens.pop()?);
    Some(tokens)
}
