//! The structure of a manuscript: sections, environments and sentences, with the formulas in them.

mod displays;
mod numbering;

use super::layout::lay_out;
use super::tex::{Cursor, Lexeme, Token, plain_text};
pub(super) use displays::{Display, Inline};
use language::source::Span;
use numbering::Counters;
use std::collections::HashMap;

/// Their text is not prose.
const OPAQUE: [&str; 8] =
    ["tikzpicture", "picture", "pspicture", "thebibliography", "algorithmic", "tabular", "tikzcd", "axis"];
const WITH_A_KEY: &str = "label pageref vpageref cite citep citet index href vspace \
    hspace includegraphics bibliography bibliographystyle color textcolor address email date keywords pagestyle";
const REFERENCES: [&str; 8] = ["ref", "eqref", "cref", "Cref", "autoref", "vref", "labelcref", "refeq"];
const ABBREVIATIONS: [&str; 10] = ["e", "g", "i", "cf", "eq", "eqs", "resp", "fig", "sec", "thm"];

/// What an environment is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A theorem or its like.
    Statement,
    Definition,
    Remark,
    Proof,
    /// An example, an exercise or a figure, whose notation is its own.
    Aside,
    List,
}

/// A section or a statement, as the manuscript names it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Heading {
    /// `section`, `theorem`, `lemma` and so on.
    pub kind: String,
    pub number: Option<String>,
    pub title: Option<String>,
    /// The key by which the text refers to it.
    pub label: Option<String>,
}

impl Heading {
    /// `Lemma 2` or `Section 3.1`. `None` before the first section.
    pub fn name(&self) -> Option<String> {
        let mut letters = self.kind.trim_start_matches("sub").chars();
        let kind: String = letters.next()?.to_uppercase().chain(letters).collect();
        Some(self.number.iter().fold(kind, |kind, number| format!("{kind} {number}")))
    }
}

#[allow(dead_code)]
pub(super) enum Part {
    /// A word in lower case, or a mark of punctuation.
    Word(String),
    Inline(Inline),
    Display(Box<Display>),
    /// The label that `\eqref` or one of its kind refers to. A list of labels gives one part for each.
    Reference(String),
    Hint(String, Span),
}

pub(super) enum Block {
    Sentence(Vec<Part>),
    Paragraph,
    Item,
    Section(Heading),
    Begin(Role, Heading),
    End,
}

#[derive(Default)]
pub(super) struct Document {
    pub(super) title: Option<String>,
    pub(super) authors: Vec<String>,
    /// The hints of the preamble.
    pub(super) hints: Vec<(String, Span)>,
    pub(super) blocks: Vec<Block>,
}

struct Reader<'a> {
    cursor: Cursor<'a>,
    counters: Counters,
    /// The names of the environments that have a `Begin` and no `End` yet.
    open: Vec<String>,
    sentence: Vec<Part>,
    document: Document,
}

/// `numbers` are those of the `.aux` file, by label.
pub(super) fn read(tokens: &[Token], numbers: HashMap<String, String>) -> Document {
    let (cursor, counters) = (Cursor::new(tokens), Counters::new(numbers));
    let mut reader = Reader { cursor, counters, open: Vec::new(), sentence: Vec::new(), document: Document::default() };
    while let Some(token) = reader.cursor.next() {
        reader.token(token);
    }
    reader.end_sentence();
    reader.document
}

pub(super) use numbering::numbers_in_aux;

fn role_of(kind: &str) -> Option<Role> {
    let starts = |stems: &str| stems.split(' ').any(|stem| kind.starts_with(stem));
    Some(match () {
        () if starts("theo thm teo satz lem cor prop conj claim fact identit result") => Role::Statement,
        () if starts("def notation convention") => Role::Definition,
        () if starts("rem note obs") => Role::Remark,
        () if starts("proof pf sol dem dim bew answer hint") => Role::Proof,
        () if starts("ex prob question figure table abstract algorithm activity") => Role::Aside,
        () if starts("itemize enumerate description compact parts") => Role::List,
        () => return None,
    })
}

impl<'a> Reader<'a> {
    fn end_sentence(&mut self) {
        if !self.sentence.is_empty() {
            self.document.blocks.push(Block::Sentence(std::mem::take(&mut self.sentence)));
        }
    }

    fn block(&mut self, block: Block) {
        self.end_sentence();
        self.document.blocks.push(block);
    }

    fn follows_display(&self) -> bool {
        matches!(self.sentence.last(), Some(Part::Display(_)))
    }

    fn token(&mut self, token: &'a Token) {
        match &token.lexeme {
            Lexeme::Char('$') if self.cursor.rest.first().is_some_and(|next| next.is('$')) => {
                self.cursor.next();
                self.display("$$", token.place);
            }
            Lexeme::Char('$') => self.inline(token.place, |token| token.is('$')),
            Lexeme::Char('.') if self.is_after_abbreviation() => {}
            Lexeme::Char(mark @ ('.' | '?' | '!')) => {
                self.sentence.push(Part::Word(mark.to_string()));
                self.end_sentence();
            }
            Lexeme::Char(mark @ (',' | ';' | ':' | '(' | ')')) => self.sentence.push(Part::Word(mark.to_string())),
            Lexeme::Char(first) if first.is_alphanumeric() => self.word(*first),
            Lexeme::Hint(hint) => self.sentence.push(Part::Hint(hint.to_string(), token.place)),
            // Authors often set a display apart with empty lines in the middle of a sentence.
            Lexeme::Paragraph if self.follows_display() || !self.sentence.is_empty() && self.is_before_display() => {}
            Lexeme::Paragraph => self.block(Block::Paragraph),
            Lexeme::Command(name) => self.command(name, token.place),
            _ => {}
        }
    }

    fn is_after_abbreviation(&self) -> bool {
        matches!(self.sentence.last(), Some(Part::Word(word)) if ABBREVIATIONS.contains(&word.as_str()))
    }

    fn is_before_display(&self) -> bool {
        let mut ahead = self.cursor.clone();
        match ahead.find(|token| !matches!(token.lexeme, Lexeme::Space | Lexeme::Paragraph | Lexeme::Hint(_))) {
            Some(token) if token.is('$') => ahead.eat('$'),
            Some(token) if token.command() == Some("begin") => displays::is_display(&ahead.name()),
            token => token.and_then(Token::command) == Some("["),
        }
    }

    fn word(&mut self, first: char) {
        if first.is_uppercase() && self.follows_display() {
            self.end_sentence();
        }
        let mut word: String = first.to_lowercase().collect();
        while let Some(Lexeme::Char(next)) = self.cursor.rest.first().map(|token| &token.lexeme)
            && (next.is_alphanumeric() || *next == '-')
        {
            word.extend(next.to_lowercase());
            self.cursor.next();
        }
        self.sentence.push(Part::Word(word));
    }

    fn inline(&mut self, start: Span, closes: impl Fn(&Token) -> bool) {
        let all = self.cursor.rest;
        let Some(tokens) = displays::inline(&mut self.cursor, closes) else { return };
        let place = start.join(all[tokens.len()].place);
        let in_undecided_branch = tokens.iter().any(|token| token.in_undecided_branch);
        self.sentence.push(Part::Inline(Inline { nodes: lay_out(tokens), place, in_undecided_branch }));
        if tokens.last().is_some_and(|last| last.is('.')) {
            self.end_sentence();
        }
    }

    fn display(&mut self, kind: &str, start: Span) {
        let display = Display::read(kind, start, &mut self.cursor, &mut self.counters);
        let ends_sentence = display.ends_sentence;
        if !display.nodes.is_empty() {
            self.sentence.push(Part::Display(Box::new(display)));
        }
        if ends_sentence {
            self.end_sentence();
        }
    }

    fn command(&mut self, name: &str, place: Span) {
        match name {
            "[" => self.display("[", place),
            "(" => self.inline(place, |token| token.command() == Some(")")),
            "begin" => {
                let name = self.cursor.name();
                self.begin(name, place);
            }
            "end" => {
                let name = self.cursor.name();
                if name == "document" {
                    self.cursor.rest = &[];
                }
                self.counters.leave(&name);
                let depth = self.open.iter().rposition(|open| *open == name).unwrap_or(self.open.len());
                self.open.split_off(depth).iter().for_each(|_| self.block(Block::End));
            }
            "chapter" | "section" | "subsection" => {
                let number = (!self.cursor.eat('*')).then(|| self.counters.step(name));
                self.cursor.option();
                let title = Some(self.cursor.name()).filter(|title| !title.is_empty());
                let label = self.label_ahead();
                self.block(Block::Section(Heading { kind: name.into(), number, title, label }));
            }
            "item" => self.block(Block::Item),
            "par" | "paragraph" | "subsubsection" => self.block(Block::Paragraph),
            "title" | "author" => {
                self.cursor.option();
                let text = self.cursor.argument().unwrap_or_default();
                if name == "title" {
                    self.document.title = Some(plain_text(text)).filter(|title| !title.is_empty());
                } else {
                    // An address often follows a name, on a line of its own.
                    let names = text.split(|token| token.command() == Some("and"));
                    let names = names.filter_map(|author| author.split(|token| token.command() == Some("\\")).next());
                    self.document.authors.extend(names.map(plain_text).filter(|author| !author.is_empty()));
                }
            }
            _ if REFERENCES.contains(&name) => {
                self.cursor.eat('*');
                let labels = self.cursor.name();
                self.sentence.extend(labels.split(',').map(|label| Part::Reference(label.trim().into())));
            }
            _ if WITH_A_KEY.split(' ').any(|known| known == name) => {
                self.cursor.eat('*');
                self.cursor.option();
                self.cursor.argument();
            }
            _ => self.counters.declare(name, &mut self.cursor),
        }
    }

    fn label_ahead(&self) -> Option<String> {
        let mut ahead = self.cursor.clone();
        ahead.skip_spaces();
        ahead.next().filter(|token| token.command() == Some("label"))?;
        Some(ahead.name())
    }

    fn begin(&mut self, name: String, place: Span) {
        if displays::is_display(&name) {
            return self.display(&name, place);
        }
        if name == "document" {
            self.end_sentence();
            for block in std::mem::take(&mut self.document.blocks) {
                let Block::Sentence(parts) = block else { continue };
                let hints = parts.into_iter().filter_map(|part| match part {
                    Part::Hint(hint, place) => Some((hint, place)),
                    _ => None,
                });
                self.document.hints.extend(hints);
            }
            return self.open.clear();
        }
        if OPAQUE.contains(&name.as_str()) {
            while let Some(token) = self.cursor.next() {
                if token.command() == Some("end") && [name.as_str(), "document"].contains(&&*self.cursor.name()) {
                    break;
                }
            }
            return;
        }
        let (printed_name, number) = self.counters.enter(&name);
        let kind = printed_name.clone().unwrap_or_else(|| name.trim_end_matches('*').to_lowercase());
        let Some(role) = role_of(&kind).or(role_of(&name)).or(printed_name.map(|_| Role::Statement)) else { return };
        let title = self.cursor.option().map(plain_text).filter(|title| !title.is_empty());
        let label = self.label_ahead();
        let number = label.as_deref().and_then(|label| self.counters.of_label(label)).or(number);
        self.open.push(name);
        self.block(Block::Begin(role, Heading { kind, number, title, label }));
    }
}
