//! Expands macros and carries out assignments, and hands on the tokens that would be typeset.

use super::conditionals::{self, Conditionals};
use super::counters::{self, Registers};
use super::defining::{self, Prefixes};
use super::inclusion::{self, Chapter, Inclusion};
use super::input::Input;
use super::lexer::Lexer;
use super::macros::opens_display;
use super::meanings::{Action, Meaning, Meanings};
use super::{Fault, Lexeme, Texts, Token, lex, plain_text, source_text};
use language::source::{FileId, Project, Span};
use std::sync::Arc;

/// The command that stands for an expansion that was cut off. No text can spell it.
pub const RUNAWAY: &str = "runaway macro";
/// Primitives such as `\csname` and `\ifnum` expand their operands by recursion, which ends at this depth.
const DEEPEST: usize = 200;
/// A token that is typeset costs the later stages about as much as expanding this many costs here.
const WORK_OF_TYPESETTING: usize = 8;

pub struct Expander<'a> {
    pub(super) input: Input,
    pub(super) meanings: Meanings,
    pub(super) conditionals: Conditionals,
    pub(super) registers: Registers,
    pub(super) prefixes: Prefixes,
    pub(super) files: Inclusion<'a>,
    /// What `\ifmmode` says. Only the reader of the tokens knows where a formula begins.
    pub is_in_formula: bool,
    /// Whether the formulas are for MathJax, under which every definition is global.
    pub is_mathjax: bool,
    depth: usize,
    /// The call at which the allowance for expansion ran out.
    runaway: Option<Token>,
}

const EXPANDABLE: [(&str, Action); 9] = [
    ("expandafter", |tex, _| {
        let Some(first) = tex.input.next() else { return };
        if let Some(unexpanded) = tex.input.next().and_then(|second| tex.expand(second)) {
            tex.input.put_back(unexpanded);
        }
        tex.input.put_back(first);
    }),
    ("noexpand", |_, _| {}),
    ("csname", |tex, place| {
        let name = tex.name_until_endcsname();
        if tex.meanings.defined(&name).is_none() && !super::names::is_standard(&name) {
            tex.meanings.set(name.clone(), Meaning::Blank, false);
        }
        tex.input.push(vec![Token::new(Lexeme::Command(name), place)]);
    }),
    ("string", |tex, place| {
        let text = source_text(tex.input.next().as_slice());
        tex.input.push(Token::spelling(text.trim_end(), place));
    }),
    ("detokenize", |tex, place| {
        let text = source_text(&tex.expanded_opening_group());
        tex.input.push(Token::spelling(&text, place));
    }),
    ("expanded", |tex, _| {
        let tokens = tex.expanded_opening_group();
        let tokens = tex.expand_all(tokens, false);
        tex.input.push(tokens);
    }),
    // In LaTeX this is no expandable command, but a title must be expanded here without being typeset.
    ("@ifnextchar", |tex, _| {
        let (wanted, yes, no) = (tex.input.argument(), tex.input.argument(), tex.input.argument());
        tex.input.skip_spaces();
        let next = tex.input.peek().cloned();
        let is_there =
            next.zip(wanted.first()).is_some_and(|(next, wanted)| tex.meaning_of(&next) == tex.meaning_of(wanted));
        tex.input.push(if is_there { yes } else { no });
    }),
    // `\@each\command{a,b}` gives `\command{a}\command{b}`.
    ("@each", |tex, place| {
        let (command, list) = (tex.input.argument(), tex.input.argument());
        let calls = items(&list).map(|item| [command.clone(), Token::braced(item.to_vec(), place)].concat());
        tex.input.push(calls.flatten().take(tex.input.room()).collect());
    }),
    // `\@withkey\command{key,synonym}{options}` gives `\command{value}`. A key with no value has an empty one.
    ("@withkey", |tex, place| {
        let (command, keys, options) = (tex.input.argument(), plain_text(&tex.input.argument()), tex.input.argument());
        let value = items(&options).find_map(|item| {
            let mut halves = item.splitn(2, |token| token.is('='));
            let key = plain_text(halves.next()?);
            keys.split(',').any(|known| known == key).then(|| trimmed(halves.next().unwrap_or_default()).to_vec())
        });
        if let Some(value) = value {
            tex.input.push([command, Token::braced(super::macros::unbraced(value), place)].concat());
        }
    }),
];

const COMMANDS: [(&str, Action); 6] = [
    ("relax", |_, _| {}),
    ("endcsname", |_, _| {}),
    ("begingroup", |tex, _| tex.meanings.open(false)),
    ("endgroup", |tex, _| tex.meanings.close(false, &mut tex.input.categories)),
    ("unexpanded", |tex, _| {
        let tokens = tex.expanded_opening_group();
        tex.input.push(tokens);
    }),
    // What is written to a file is printed later, if at all. Its displays are read in place.
    ("write", |tex, _| {
        tex.integer();
        let tokens = tex.expanded_opening_group();
        if opens_display(&tokens) {
            tex.input.push(tokens);
        }
    }),
];

fn trimmed(tokens: &[Token]) -> &[Token] {
    let is_solid = |token: &Token| !matches!(token.lexeme, Lexeme::Space | Lexeme::Paragraph);
    tokens.iter().position(is_solid).zip(tokens.iter().rposition(is_solid)).map_or(&[], |(a, b)| &tokens[a..=b])
}

/// The members of a list with commas.
fn items(list: &[Token]) -> impl Iterator<Item = &[Token]> {
    let mut depth = 0;
    let parts = list.split(move |token| {
        depth += token.nesting();
        depth == 0 && token.is(',')
    });
    parts.map(trimmed).filter(|item| !item.is_empty())
}

impl<'a> Expander<'a> {
    /// An expander that knows LaTeX, and has nothing to read yet. The first of `texts` is the root document.
    pub fn new(project: &'a dyn Project, texts: Texts, chapter: Option<Chapter>) -> Self {
        let mut tex = Self {
            input: Input::new(),
            meanings: Meanings::default(),
            conditionals: Conditionals::default(),
            registers: Registers::default(),
            prefixes: Prefixes::default(),
            files: Inclusion::new(project, texts, chapter),
            is_in_formula: false,
            is_mathjax: false,
            depth: 0,
            runaway: None,
        };
        let expandable = [&EXPANDABLE[..], conditionals::EXPANDABLE, counters::EXPANDABLE, inclusion::EXPANDABLE];
        let commands = [&COMMANDS[..], defining::COMMANDS, counters::COMMANDS, inclusion::COMMANDS];
        let primitives = (expandable.concat().into_iter().map(|(name, run)| (name, Meaning::Expandable(name, run))))
            .chain(commands.concat().into_iter().map(|(name, run)| (name, Meaning::Command(name, run))))
            .chain(conditionals::TESTS.iter().map(|&(name, test)| (name, Meaning::Conditional(name, test))));
        primitives.for_each(|(name, meaning)| tex.meanings.set(name.into(), meaning, true));
        for (name, truth) in conditionals::SWITCHES {
            tex.meanings.set(name.into(), Meaning::Switch(truth), true);
        }
        for code in [include_str!("definitions/latex.tex"), include_str!("definitions/usual.tex")] {
            tex.open_built_in(code);
            while tex.next().is_some() {}
        }
        tex
    }

    /// The next token that is typeset. Packages typeset nothing.
    pub fn next(&mut self) -> Option<Token> {
        loop {
            if self.input.is_spent() {
                self.give_up();
                return None;
            }
            if let Some(call) = self.runaway.take() {
                self.cut_off(&call);
                if !self.files.is_in_package() {
                    return Some(Token::named(RUNAWAY, call.place));
                }
            }
            let is_at_source = self.input.is_at_source();
            if is_at_source {
                self.input.begin_call();
            }
            let Some(token) = self.input.next() else {
                self.close_file()?;
                continue;
            };
            let Some(mut token) = self.expand(token).and_then(|token| self.carry_out(token)) else { continue };
            self.prefixes = Prefixes::default();
            if !self.files.is_in_package() || matches!(token.lexeme, Lexeme::Hint(_)) {
                self.input.charge(if is_at_source { 0 } else { WORK_OF_TYPESETTING });
                token.in_undecided_branch |= self.conditionals.is_undecided();
                return Some(token);
            }
        }
    }

    fn cut_off(&mut self, call: &Token) {
        let hides_display = opens_display(&self.input.drop_those_from(call.place));
        self.conditionals.forget(|place| call.place.contains(place));
        self.input.begin_call();
        let name = call.command().unwrap_or_default();
        let message =
            format!("the macro `\\{name}` expands without end, or past the limit, so what uses it is not read");
        if hides_display && !self.files.is_in_package() && !call.place.is_nowhere() {
            self.files.errors.push(Fault { place: call.place, message });
        } else {
            self.warn(call.place, message);
        }
    }

    pub fn warn(&mut self, place: Span, message: String) {
        if !place.is_nowhere() {
            self.files.warnings.push(Fault { place, message });
        }
    }

    /// Expands a token once. One that cannot be expanded is given back.
    pub(super) fn expand(&mut self, token: Token) -> Option<Token> {
        let meaning = match &token.lexeme {
            Lexeme::Command(name) => self.meanings.get(name),
            // `\newunicodechar` gives such a character a definition.
            Lexeme::Char(other) if !other.is_ascii() => self.meanings.get(other.encode_utf8(&mut [0; 4])),
            _ => return Some(token),
        };
        let meaning = match meaning {
            Some(
                it @ (Meaning::Macro(_) | Meaning::Expandable(..) | Meaning::Conditional(..) | Meaning::Switch(_)),
            ) => it.clone(),
            None | Some(Meaning::Blank) => {
                if !self.is_foreign_conditional(&token) {
                    return Some(token);
                }
                Meaning::Switch(None)
            }
            _ => return Some(token),
        };
        if self.runaway.is_some() || self.input.room() == 0 || self.depth > DEEPEST {
            self.runaway.get_or_insert(token);
            return None;
        }
        self.depth += 1;
        let mut unmatched = None;
        match meaning {
            Meaning::Macro(called) => match called.call(&mut self.input, &token, self.is_in_formula) {
                Some(result) => {
                    let place = result.iter().fold(token.place, |place, made| place.join(made.place));
                    self.input.push(result);
                    if self.input.room() == 0 {
                        self.runaway = Some(Token { place, ..token });
                    }
                }
                None => unmatched = Some(token),
            },
            Meaning::Expandable(_, run) => run(self, token.place),
            conditional => {
                let truth = self.test(&conditional);
                self.branch(truth, token.place);
            }
        }
        self.depth -= 1;
        unmatched
    }

    /// Carries out an assignment or another primitive. A token that is to be typeset is given back.
    fn carry_out(&mut self, mut token: Token) -> Option<Token> {
        match token.command().and_then(|name| self.meanings.get(name)).cloned() {
            Some(Meaning::Command(_, run)) => {
                run(self, token.place);
                return None;
            }
            Some(register @ (Meaning::Count(_) | Meaning::Tokens(_) | Meaning::Length)) => {
                self.assign(&register);
                return None;
            }
            Some(Meaning::Alias(lexeme)) if !defining::is_undefined(&lexeme) => token.lexeme = lexeme,
            _ => {}
        }
        match token.lexeme {
            Lexeme::Open => self.meanings.open(true),
            Lexeme::Close => self.meanings.close(true, &mut self.input.categories),
            _ => {}
        }
        Some(token)
    }

    /// The next token that cannot be expanded, as the operand of a primitive.
    pub(super) fn next_expanded(&mut self) -> Option<Token> {
        loop {
            let token = self.input.next()?;
            if token.command() == Some("noexpand") {
                return self.input.next();
            }
            if let Some(token) = self.expand(token) {
                return Some(token);
            }
        }
    }

    /// The group that comes next, once the macros before its opening brace are expanded.
    pub(super) fn expanded_opening_group(&mut self) -> Vec<Token> {
        let first = std::iter::from_fn(|| self.next_expanded()).find(|token| token.lexeme != Lexeme::Space);
        first.into_iter().for_each(|token| self.input.put_back(token));
        self.input.group().unwrap_or_default()
    }

    pub(super) fn name_until_endcsname(&mut self) -> Arc<str> {
        let mut name = String::new();
        while let Some(token) = self.next_expanded() {
            match &token.lexeme {
                Lexeme::Char(character) => name.push(*character),
                Lexeme::Space => name.push(' '),
                Lexeme::Command(command) if **command == *"endcsname" => break,
                Lexeme::Command(command) if !matches!(&**command, "[" | "begin") => name.push_str(command),
                _ => {
                    self.input.put_back(token);
                    break;
                }
            }
        }
        name.into()
    }

    /// Expands a list of tokens by itself, as `\edef` does. For text that is to be shown, protected macros expand too.
    pub(super) fn expand_all(&mut self, tokens: Vec<Token>, is_shown: bool) -> Vec<Token> {
        let (mut done, open_before) = (Vec::new(), self.conditionals.count());
        self.input.open(Lexer::default());
        self.input.push(tokens);
        while let Some(token) = self.input.next() {
            match token.command().and_then(|name| self.meanings.get(name)) {
                Some(Meaning::Expandable("noexpand", _)) => done.extend(self.input.next()),
                Some(Meaning::Command("unexpanded", _)) => done.extend(self.expanded_opening_group()),
                Some(Meaning::Macro(called)) if called.is_protected && !is_shown => done.push(token),
                _ => {
                    let is_undecided = self.conditionals.has_undecided_after(open_before);
                    let marked =
                        |it: Token| Token { in_undecided_branch: it.in_undecided_branch || is_undecided, ..it };
                    done.extend(self.expand(token).map(marked));
                }
            }
        }
        self.conditionals.truncate(open_before);
        self.input.close();
        done
    }

    /// Puts tokens before the rest of the input.
    pub fn push(&mut self, tokens: Vec<Token>) {
        self.input.push(tokens);
    }

    /// Puts tokens from outside any file before the rest of the input, with the allowance that their text would have.
    pub fn feed(&mut self, tokens: Vec<Token>) {
        self.input.allow_for_bytes(tokens.len());
        self.input.begin_call();
        self.input.allow_for_arguments(tokens.len());
        self.input.push(tokens);
    }

    /// Puts built-in code before the rest of the input, as if it stood at `place`.
    pub fn push_code(&mut self, code: &str, place: Span) {
        self.input.push(lex(code, FileId::default(), true).into_iter().map(|it| Token { place, ..it }).collect());
    }

    /// The text that a macro such as `thesection` expands to. `None` if a part of it is not known.
    pub fn evaluate(&mut self, name: &str) -> Option<String> {
        self.known_text(vec![Token::named(name, Span::default())])
    }

    /// The text that some tokens expand to. `None` if it has a number that is not known.
    pub fn known_text(&mut self, tokens: Vec<Token>) -> Option<String> {
        let tokens = self.expand_all(tokens, true);
        let is_unknown = |token: &Token| {
            let is_number = |name: &str| name.starts_with("the") && name != "theta" || name.contains('@');
            token.in_undecided_branch || token.command().is_some_and(is_number)
        };
        Some(plain_text(&tokens)).filter(|text| !text.is_empty() && !tokens.iter().any(is_unknown))
    }

    pub fn shown(&mut self, tokens: Vec<Token>) -> Vec<Token> {
        self.expand_all(tokens, true)
    }

    pub fn argument(&mut self) -> Vec<Token> {
        self.input.argument()
    }

    /// The text that the next argument expands to.
    pub fn name(&mut self) -> String {
        let (tokens, place) = (self.input.argument(), self.input.last_place);
        let name = plain_text(&self.shown(tokens));
        self.input.last_place = place;
        name
    }

    pub fn option(&mut self) -> Option<Vec<Token>> {
        self.input.option()
    }

    pub fn eat(&mut self, character: char) -> bool {
        self.input.eat(character)
    }

    pub fn skip_spaces(&mut self) {
        self.input.skip_spaces();
    }

    /// Passes over beamer's `<2->`, which says on which slides something is shown.
    pub fn skip_overlay(&mut self) {
        if self.input.peek().is_some_and(|next| next.is('<')) {
            self.input.between(&Lexeme::Char('<'), &Lexeme::Char('>'));
        }
    }

    /// The next token as it stands, unexpanded.
    pub fn peek(&mut self) -> Option<&Token> {
        self.input.peek()
    }

    /// The place of the last token that was taken.
    pub fn last_place(&self) -> Span {
        self.input.last_place
    }

    /// Puts braces round those of the next arguments that are single macros, so that each stays one argument.
    pub fn brace_arguments(&mut self, count: usize) {
        let mut tokens = Vec::new();
        for _ in 0..count {
            self.input.skip_spaces();
            let Some(first) = self.input.peek().cloned() else { break };
            if let Some(Meaning::Macro(called)) = first.command().and_then(|name| self.meanings.get(name))
                && called.parameters.is_empty()
            {
                tokens.extend(Token::braced(self.input.argument(), first.place));
            } else if let Some(inside) = self.input.group() {
                tokens.extend([first].into_iter().chain(inside));
                tokens.push(Token::new(Lexeme::Close, self.input.last_place));
            } else {
                tokens.extend(self.input.next_if(|token| matches!(token.lexeme, Lexeme::Char(_))));
            }
        }
        self.input.push(tokens);
    }

    /// Whether the manuscript or a package defines this macro. If so, also whether it begins a display.
    pub fn macro_named(&self, name: &str) -> Option<bool> {
        match self.meanings.defined(name)? {
            Meaning::Macro(defined) => Some(opens_display(&defined.body)),
            Meaning::Alias(Lexeme::Command(target)) if super::names::is_fixed(target) => {
                Some(super::is_display(target))
            }
            _ => None,
        }
    }

    /// Opens a group, and gives the depth for `close_groups`.
    pub fn open_group(&mut self) -> usize {
        self.meanings.open(false);
        self.meanings.depth() - 1
    }

    pub fn close_groups(&mut self, depth: usize) {
        self.meanings.close_to(depth, &mut self.input.categories);
    }

    /// Passes over verbatim text, up to the end of the environment that began at `place`.
    pub fn skip_environment(&mut self, name: &str, place: Span) {
        if !self.input.skip_to("end", name) {
            let message = format!("`{name}` is never closed, so the rest of this file is not read");
            self.files.errors.push(Fault { place, message });
        }
    }
}
