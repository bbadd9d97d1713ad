//! Macros: reading their definitions, and their calls.

use super::{Lexeme, Token, lex, plain_text};
use language::source::{FileId, Span};

/// The tokens that are still to be read, the next one last.
#[derive(Default)]
pub(super) struct Input(pub(super) Vec<Token>);

/// The search for the end of an argument gives up here, so that many unclosed braces cost no more than a few.
const LONGEST_ARGUMENT: usize = 20_000;

impl Input {
    pub(super) fn push(&mut self, tokens: Vec<Token>) {
        self.0.extend(tokens.into_iter().rev());
    }

    fn skip_spaces(&mut self) {
        while self.0.pop_if(|token| token.lexeme == Lexeme::Space).is_some() {}
    }

    pub(super) fn eat(&mut self, character: char) -> bool {
        let is_there =
            self.0.iter().rfind(|token| token.lexeme != Lexeme::Space).is_some_and(|next| next.is(character));
        if is_there {
            self.skip_spaces();
            self.0.pop();
        }
        is_there
    }

    /// The tokens before the first `end` outside braces, which is taken too and added to `reach`.
    fn until(&mut self, end: &Lexeme, reach: &mut Span) -> Option<Vec<Token>> {
        let mut depth = 0;
        let length = self.0.iter().rev().take(LONGEST_ARGUMENT).position(|token| {
            let is_end = depth == 0 && token.lexeme == *end;
            depth += i32::from(token.lexeme == Lexeme::Open) - i32::from(token.lexeme == Lexeme::Close);
            is_end
        })?;
        let inside = self.0.drain(self.0.len() - length..).rev().collect();
        *reach = reach.join(self.0.pop()?.place);
        Some(inside)
    }

    fn argument_within(&mut self, reach: &mut Span) -> Option<Vec<Token>> {
        self.skip_spaces();
        let first = self.0.pop_if(|token| token.lexeme != Lexeme::Close)?;
        *reach = reach.join(first.place);
        if first.lexeme == Lexeme::Open { self.until(&Lexeme::Close, reach) } else { Some(vec![first]) }
    }

    pub(super) fn argument(&mut self) -> Option<Vec<Token>> {
        self.argument_within(&mut Span::default())
    }

    pub(super) fn option(&mut self) -> Option<Vec<Token>> {
        self.eat('[').then(|| self.until(&Lexeme::Char(']'), &mut Span::default()))?
    }

    /// The command that a definition is about.
    pub(super) fn defined_name(&mut self) -> Option<String> {
        self.eat('*');
        self.argument()?.iter().find_map(|token| token.command().map(String::from))
    }

    /// The name in the braces that come next, which are left in place.
    pub(super) fn environment_ahead(&self) -> Option<String> {
        let mut ahead = self.0.iter().rev().skip_while(|token| token.lexeme == Lexeme::Space);
        ahead.next().filter(|token| token.lexeme == Lexeme::Open)?;
        Some(plain_text(&ahead.take(40).take_while(|token| token.lexeme != Lexeme::Close).cloned().collect::<Vec<_>>()))
    }
}

#[derive(Clone, Debug)]
enum Parameter {
    Plain,
    /// With its default.
    Optional(Vec<Token>),
    Until(Lexeme),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Macro {
    /// Whether a star and a size may come first, which only change how it looks.
    is_sized: bool,
    /// What a call must have before its first argument.
    opening: Vec<Lexeme>,
    parameters: Vec<Parameter>,
    pub(super) body: Vec<Token>,
}

impl Macro {
    pub(super) fn of_body(body: Vec<Token>) -> Self {
        Self { body, ..Self::default() }
    }

    /// What follows the name in `\newcommand`.
    pub(super) fn of_latex(input: &mut Input) -> Option<Self> {
        let count = input.option().map_or(Some(0), |count| plain_text(&count).parse::<u8>().ok())?;
        let mut parameters = vec![Parameter::Plain; count.min(9).into()];
        if let (Some(default), Some(first)) = (input.option(), parameters.first_mut()) {
            *first = Parameter::Optional(default);
        }
        Some(Self { parameters, ..Self::of_body(input.argument()?) })
    }

    /// What follows the name in `\def`.
    pub(super) fn of_tex(input: &mut Input) -> Option<Self> {
        input.skip_spaces();
        let (mut made, heading) = (Self::default(), input.until(&Lexeme::Open, &mut Span::default())?);
        let mut heading = heading.into_iter();
        while let Some(token) = heading.next() {
            match made.parameters.last_mut() {
                _ if token.is('#') => made.parameters.extend(heading.next().map(|_| Parameter::Plain)),
                Some(last) => *last = Parameter::Until(token.lexeme),
                None => made.opening.push(token.lexeme),
            }
        }
        Some(Self { body: input.until(&Lexeme::Close, &mut Span::default())?, ..made })
    }

    /// What follows the name in `\NewDocumentCommand`, if its arguments are all mandatory.
    pub(super) fn of_signature(input: &mut Input) -> Option<Self> {
        let (signature, body) = (plain_text(&input.argument()?).replace(' ', ""), input.argument()?);
        let parameters = signature.chars().map(|kind| (kind == 'm').then_some(Parameter::Plain));
        Some(Self { parameters: parameters.collect::<Option<_>>()?, ..Self::of_body(body) })
    }

    pub(super) fn of_operator(input: &mut Input) -> Option<Self> {
        Some(Self::of_body(
            [lex(r"\operatorname{", FileId(0), false), input.argument()?, lex("}", FileId(0), false)].concat(),
        ))
    }

    pub(super) fn of_delimiters(input: &mut Input) -> Option<Self> {
        let body =
            [lex(r"\left", FileId(0), false), input.argument()?, lex(r"#1\right", FileId(0), false), input.argument()?]
                .concat();
        Some(Self { is_sized: true, parameters: vec![Parameter::Plain], ..Self::of_body(body) })
    }

    /// Takes a call's arguments. They keep their own places, and the rest of the result has that of the whole call.
    pub(super) fn call(&self, input: &mut Input, mut place: Span, most_tokens: usize) -> Option<Vec<Token>> {
        if self.is_sized {
            input.eat('*');
            input.option();
        }
        for expected in &self.opening {
            input.0.pop_if(|token| token.lexeme == *expected)?;
        }
        let arguments = self.parameters.iter().map(|parameter| match parameter {
            Parameter::Plain => input.argument_within(&mut place),
            Parameter::Until(end) => input.until(end, &mut place),
            Parameter::Optional(_) if input.eat('[') => input.until(&Lexeme::Char(']'), &mut place),
            Parameter::Optional(default) => {
                Some(default.iter().map(|token| Token { place, ..token.clone() }).collect())
            }
        });
        let arguments: Vec<Vec<Token>> = arguments.collect::<Option<_>>()?;
        let (mut result, mut body) = (Vec::new(), self.body.iter());
        while let Some(token) = body.next().filter(|_| result.len() <= most_tokens) {
            let marked = if token.is('#') { body.next() } else { None };
            match marked.map(|marked| &marked.lexeme) {
                Some(Lexeme::Char(digit @ '1'..='9')) => {
                    result.extend_from_slice(arguments.get(*digit as usize - '1' as usize)?);
                }
                _ => result.push(Token { place, ..token.clone() }),
            }
        }
        Some(result)
    }
}
