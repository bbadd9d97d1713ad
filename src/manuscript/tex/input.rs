//! The tokens that are still to be read, and the arguments that they make. Nothing is expanded here.

use super::lexer::{Categories, Lexer};
use super::{Lexeme, Token};
use language::source::{FileId, Span};

/// Work is counted in tokens that are put into the input. This much is allowed for one macro call in the text, with
/// all the calls that it leads to, and more for each token of its arguments.
const WORK_OF_A_CALL: i64 = 500_000;
const WORK_PER_TOKEN: i64 = 100;
/// This much is allowed for a whole manuscript, and more for each byte of its files.
const WORK_OF_A_MANUSCRIPT: i64 = 5_000_000;
const WORK_PER_BYTE: i64 = 40;
/// No more tokens than this wait at once, which bounds the memory.
const MOST_WAITING: usize = 4_000_000;

/// A file that is being read, or a list of tokens that is expanded by itself.
struct Level {
    lexer: Lexer,
    /// How many of the waiting tokens come after it.
    floor: usize,
}

pub(super) struct Input {
    /// The tokens that come before the rest of the innermost file, the next one last.
    waiting: Vec<Token>,
    levels: Vec<Level>,
    pub(super) categories: Categories,
    /// The place of the last token that was taken.
    pub(super) last_place: Span,
    left_for_call: i64,
    left_in_all: i64,
}

impl Input {
    pub(super) fn new() -> Self {
        Self {
            waiting: Vec::new(),
            levels: vec![Level { lexer: Lexer::default(), floor: 0 }],
            categories: Categories::standard(false),
            last_place: Span::default(),
            left_for_call: WORK_OF_A_CALL,
            left_in_all: WORK_OF_A_MANUSCRIPT,
        }
    }

    /// Until `close` is called, the input ends where this text does. So no fault in it can swallow what follows.
    pub(super) fn open(&mut self, lexer: Lexer) {
        self.levels.push(Level { lexer, floor: self.waiting.len() });
    }

    pub(super) fn close(&mut self) {
        self.waiting.truncate(self.floor());
        self.levels.truncate((self.levels.len() - 1).max(1));
    }

    fn floor(&self) -> usize {
        self.levels.last().map_or(0, |level| level.floor)
    }

    pub(super) fn lexer(&mut self) -> &mut Lexer {
        &mut self.levels.last_mut().expect("the outermost level is never closed").lexer
    }

    pub(super) fn file(&self) -> Option<FileId> {
        self.levels.iter().rev().find_map(|level| level.lexer.file())
    }

    /// Whether the next token comes straight from a file.
    pub(super) fn is_at_source(&self) -> bool {
        self.waiting.len() == self.floor()
    }

    pub(super) fn allow_for_bytes(&mut self, bytes: usize) {
        self.left_in_all += WORK_PER_BYTE * bytes as i64;
    }

    pub(super) fn allow_for_arguments(&mut self, tokens: usize) {
        self.left_for_call += WORK_PER_TOKEN * tokens as i64;
    }

    pub(super) fn begin_call(&mut self) {
        self.left_for_call = WORK_OF_A_CALL;
    }

    pub(super) fn charge(&mut self, work: usize) {
        self.left_for_call -= work as i64;
        self.left_in_all -= work as i64;
    }

    pub(super) fn charge_to_manuscript(&mut self, work: usize) {
        self.left_in_all -= work as i64;
    }

    /// How many more tokens the present call may make.
    pub(super) fn room(&self) -> usize {
        (self.left_for_call.min(self.left_in_all).max(0) as usize).min(MOST_WAITING.saturating_sub(self.waiting.len()))
    }

    pub(super) fn is_spent(&self) -> bool {
        self.left_in_all <= 0
    }

    /// Takes out the waiting tokens that came from a place, and gives them in the order of the text.
    pub(super) fn drop_those_from(&mut self, place: Span) -> Vec<Token> {
        let mut own = self.waiting.split_off(self.floor());
        self.charge_to_manuscript(own.len());
        self.waiting.extend(own.extract_if(.., |token| !place.contains(token.place) && !token.place.is_nowhere()));
        own.reverse();
        own
    }

    pub(super) fn next(&mut self) -> Option<Token> {
        let level = self.levels.last_mut()?;
        let token = if self.waiting.len() > level.floor {
            self.waiting.pop()?
        } else {
            let token = level.lexer.next(&self.categories)?;
            self.left_for_call += WORK_PER_TOKEN;
            token
        };
        self.last_place = token.place;
        Some(token)
    }

    pub(super) fn put_back(&mut self, token: Token) {
        self.waiting.push(token);
    }

    pub(super) fn push(&mut self, tokens: Vec<Token>) {
        self.charge(tokens.len() + 1);
        self.waiting.extend(tokens.into_iter().rev());
    }

    pub(super) fn next_if(&mut self, is_wanted: impl FnOnce(&Token) -> bool) -> Option<Token> {
        let (before, token) = (self.last_place, self.next()?);
        if is_wanted(&token) {
            return Some(token);
        }
        self.put_back(token);
        self.last_place = before;
        None
    }

    pub(super) fn peek(&mut self) -> Option<&Token> {
        self.next_if(|_| false);
        self.waiting[self.floor()..].last()
    }

    /// Gives the last of the spaces, if there were any.
    pub(super) fn skip_spaces(&mut self) -> Option<Token> {
        std::iter::from_fn(|| self.next_if(|token| token.lexeme == Lexeme::Space)).last()
    }

    /// Takes the next token that is not a space, if it is this one.
    pub(super) fn take(&mut self, lexeme: &Lexeme) -> Option<Token> {
        let (before, space) = (self.last_place, self.skip_spaces());
        let taken = self.next_if(|token| token.lexeme == *lexeme);
        if taken.is_none() {
            self.waiting.extend(space);
            self.last_place = before;
        }
        taken
    }

    pub(super) fn eat(&mut self, character: char) -> bool {
        self.take(&Lexeme::Char(character)).is_some()
    }

    /// Takes tokens until `ends` says of those outside braces how many of the last ones are the closer. Gives the
    /// others. If the file or the enclosing braces end first, or a paragraph does unless `is_long`, nothing is taken.
    pub(super) fn scan(
        &mut self,
        is_long: bool,
        mut ends: impl FnMut(&[Token]) -> Option<usize>,
    ) -> Option<Vec<Token>> {
        let (mut tokens, mut depth, before) = (Vec::new(), 0, self.last_place);
        while let Some(token) = self.next().filter(|_| !self.is_spent()) {
            let (is_outside, is_paragraph) = (depth == 0, token.lexeme == Lexeme::Paragraph);
            depth += token.nesting();
            tokens.push(token);
            if let Some(closer) = (is_outside || depth == 0).then(|| ends(&tokens)).flatten() {
                tokens.truncate(tokens.len() - closer);
                return Some(tokens);
            }
            if depth < 0 || is_paragraph && !is_long || tokens.len() > MOST_WAITING {
                break;
            }
        }
        self.push(tokens);
        self.last_place = before;
        None
    }

    /// The tokens before the first `closer` outside braces, which is taken too.
    pub(super) fn until(&mut self, closer: &[Lexeme], is_long: bool) -> Option<Vec<Token>> {
        self.scan(is_long, |tokens| {
            let last = tokens.get(tokens.len().checked_sub(closer.len())?..)?;
            last.iter().map(|token| &token.lexeme).eq(closer).then_some(closer.len())
        })
    }

    /// What stands between two delimiters, which may nest, if the first comes next.
    pub(super) fn between(&mut self, opener: &Lexeme, closer: &Lexeme) -> Option<Vec<Token>> {
        let (before, first, mut depth) = (self.last_place, self.take(opener)?, 1);
        let inside = self.scan(*opener == Lexeme::Open, |tokens| {
            let last = &tokens.last()?.lexeme;
            depth += if last == closer { -1 } else { i32::from(last == opener) };
            (depth == 0).then_some(1)
        });
        if inside.is_none() {
            self.put_back(first);
            self.last_place = before;
        }
        inside
    }

    pub(super) fn group(&mut self) -> Option<Vec<Token>> {
        self.between(&Lexeme::Open, &Lexeme::Close)
    }

    pub(super) fn option(&mut self) -> Option<Vec<Token>> {
        self.between(&Lexeme::Char('['), &Lexeme::Char(']'))
    }

    /// One token, or what a pair of braces holds. An argument that is missing is empty.
    pub(super) fn argument(&mut self) -> Vec<Token> {
        self.skip_spaces();
        let single = self.next_if(|token| token.nesting() == 0 && token.lexeme != Lexeme::Paragraph);
        single.map(|token| vec![token]).or_else(|| self.group()).unwrap_or_default()
    }

    /// The body of an environment that has begun. Its `\end` is left in place.
    pub(super) fn body(&mut self) -> Option<Vec<Token>> {
        let mut depth = 1;
        let mut body = self.scan(true, |tokens| {
            let last = tokens.last()?.command();
            depth += i32::from(last == Some("begin")) - i32::from(last == Some("end"));
            (depth == 0).then_some(0)
        })?;
        self.waiting.extend(body.pop());
        Some(body)
    }

    /// Drops all that comes before `\begin{name}` or `\end{name}`. Says whether that was found.
    pub(super) fn skip_to(&mut self, command: &str, name: &str) -> bool {
        while !self.is_at_source() {
            let Some(token) = self.next().filter(|token| token.command() == Some(command)) else { continue };
            let Some(found) = self.group() else { continue };
            if super::plain_text(&found) == name {
                self.push([vec![token], Token::braced(found, self.last_place)].concat());
                return true;
            }
        }
        self.lexer().skip_to(&format!("\\{command}{{{name}}}"))
    }
}
