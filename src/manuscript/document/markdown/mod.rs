//! The front end for Markdown, Quarto, R Markdown, MyST and notebooks. The formulas go through the reader for LaTeX, so
//! a macro that one defines holds in the rest.

mod blocks;
mod excerpt;
mod maths;
mod notebook;

use super::latex::{Read, Reader};
use super::{Heading, Role};
use crate::tex::{Expander, Lexeme, Texts, Token, lex};
use excerpt::Excerpt;
use language::source::{FileId, Project, Span};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use std::collections::VecDeque;

const OPTIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_HEADING_ATTRIBUTES);
/// The character that keeps the place of a formula while the text is parsed.
const PLACEHOLDER: char = '\u{fffc}';
/// Blocks nest no deeper than this, as in TeX.
const DEEPEST: usize = 255;

struct Maths {
    body: Excerpt,
    /// The span includes the delimiters.
    place: Span,
    is_display: bool,
    label: Option<String>,
}

/// What stands in the text, and is not CommonMark.
enum Insert {
    Maths(Maths),
    Reference(String),
    Hint(String, Span),
    Begin(Role, Heading),
    End,
    /// A comment, or code in HTML.
    Nothing,
}

struct Markdown<'a> {
    reader: Reader<'a>,
    /// What is still to come, each with its byte in the text that is parsed.
    inserts: VecDeque<(usize, Insert)>,
    /// The text of the heading that is being read.
    heading: Option<String>,
    /// How many blocks of code and pictures are open.
    silent: usize,
    is_in_tag: bool,
}

pub fn read_markdown(project: &dyn Project, texts: Texts) -> Read {
    let (mut whole, text) = (Excerpt::default(), texts.content(FileId(0)));
    whole.push(text, 0..text.len());
    let mut markdown = Markdown::new(project, texts);
    markdown.text(&whole);
    markdown.reader.finish()
}

/// The error is why the file is no notebook.
pub fn read_notebook(project: &dyn Project, texts: Texts) -> Result<Read, String> {
    let cells = notebook::markdown_cells(texts.content(FileId(0)))?;
    let mut markdown = Markdown::new(project, texts);
    for cell in cells.iter().filter(|cell| !cell.source.text.is_empty()) {
        markdown.reader.out.document.cells.push((cell.source.span(0..cell.source.text.len()), cell.number));
        markdown.text(&cell.source);
    }
    Ok(markdown.reader.finish())
}

impl<'a> Markdown<'a> {
    fn new(project: &'a dyn Project, texts: Texts) -> Self {
        let mut tex = Expander::new(project, texts, None);
        tex.is_mathjax = true;
        Self { reader: Reader::new(tex), inserts: VecDeque::new(), heading: None, silent: 0, is_in_tag: false }
    }

    fn text(&mut self, source: &Excerpt) {
        let blocks::Plain { text: plain, inserts, title, authors } = blocks::split(source);
        let document = &mut self.reader.out.document;
        document.title = document.title.take().or(title);
        document.authors.extend(authors);
        let mut found = maths::find(&plain);
        found.extend(inserts.into_iter().map(|(at, insert)| (at..at, insert)));
        found.sort_by_key(|(range, _)| (range.start, range.end));
        let (mut text, mut start) = (String::new(), 0);
        for (range, insert) in found {
            text.push_str(&plain.text[start..range.start.max(start)].replace(PLACEHOLDER, " "));
            self.inserts.push_back((text.len(), insert));
            text.extend((!range.is_empty()).then_some(PLACEHOLDER));
            start = start.max(range.end);
        }
        text.push_str(&plain.text[start..].replace(PLACEHOLDER, " "));
        for (event, range) in Parser::new_ext(&text, OPTIONS).into_offset_iter() {
            // What the parser does not give back, such as a formula in the address of a link, is still read.
            if !matches!(event, Event::End(_)) {
                self.insert_before(range.start, &text);
            }
            self.event(event, range.start, &text);
        }
        self.insert_before(usize::MAX, &text);
        self.reader.out.paragraph();
    }

    /// Takes the inserts before a byte, and those at it that have no placeholder.
    fn insert_before(&mut self, byte: usize, text: &str) {
        let is_due = |(at, insert): &mut (usize, Insert)| {
            *at < byte
                || *at == byte
                    && (matches!(insert, Insert::Begin(..) | Insert::End) || !text[byte..].starts_with(PLACEHOLDER))
        };
        while let Some((_, insert)) = self.inserts.pop_front_if(is_due) {
            self.insert(insert);
        }
    }

    fn event(&mut self, event: Event, start: usize, text: &str) {
        let out = &mut self.reader.out;
        match event {
            Event::Start(Tag::Heading { .. }) => self.heading = Some(String::new()),
            Event::End(TagEnd::Heading(level)) => self.end_heading(level as u8),
            Event::Start(Tag::List(_)) if out.depth() < DEEPEST => out.begin(Role::List, Heading::default()),
            Event::Start(Tag::Table(_)) if out.depth() < DEEPEST => out.begin(Role::Aside, Heading::default()),
            Event::End(TagEnd::List(_) | TagEnd::Table) => out.end(),
            Event::Start(Tag::Item | Tag::TableRow) => out.item(),
            Event::End(TagEnd::TableCell) => {
                out.character(' ');
                out.end_sentence();
            }
            Event::Start(Tag::CodeBlock(_) | Tag::Image { .. }) => self.silent += 1,
            Event::End(TagEnd::CodeBlock | TagEnd::Image) => self.silent -= 1,
            Event::End(TagEnd::Paragraph | TagEnd::HtmlBlock) | Event::Rule => {
                out.paragraph();
                self.is_in_tag = false;
            }
            Event::SoftBreak | Event::HardBreak => self.words(" ", start, text, false),
            Event::Text(words) | Event::Code(words) => self.words(&words, start, text, false),
            Event::Html(words) | Event::InlineHtml(words) => self.words(&words, start, text, true),
            _ => {}
        }
    }

    /// Reads some words, which begin at `start` in the parsed text, with the inserts whose placeholders they have.
    fn words(&mut self, words: &str, mut start: usize, text: &str, is_html: bool) {
        for character in words.chars() {
            match character {
                PLACEHOLDER => {
                    start += text[start..].find(PLACEHOLDER).map_or(0, |length| length + PLACEHOLDER.len_utf8());
                    while let Some((_, insert)) = self.inserts.pop_front_if(|(at, _)| *at < start) {
                        self.insert(insert);
                    }
                }
                '<' | '>' if is_html => self.is_in_tag = character == '<',
                _ if self.silent > 0 || is_html && self.is_in_tag => {}
                _ => match &mut self.heading {
                    Some(heading) => heading.push(character),
                    None => self.reader.out.character(character),
                },
            }
        }
    }

    fn end_heading(&mut self, level: u8) {
        let (out, title) = (&mut self.reader.out, self.heading.take().unwrap_or_default().trim().to_owned());
        if out.is_blank() {
            out.end_preamble();
            out.document.title.get_or_insert_with(|| title.clone());
        }
        match out.document.printed.last() {
            // In Quarto, the heading that opens a theorem is its title.
            Some(super::Printed::Begin(_)) => out.revise(|_, heading| heading.title = Some(title)),
            _ if out.depth() > 0 => out.section(level.max(3), None, title),
            _ => out.section(level.saturating_sub(1).max(1), None, title),
        }
    }

    fn insert(&mut self, insert: Insert) {
        let out = &mut self.reader.out;
        match insert {
            Insert::Maths(maths) => match &mut self.heading {
                Some(heading) if !maths.is_display => heading.push_str(&maths.body.text),
                _ => self.maths(&maths),
            },
            Insert::Reference(label) => out.reference(&label, false),
            Insert::Hint(hint, place) => out.hint(&hint, place),
            Insert::Begin(role, heading) if out.depth() < DEEPEST => out.begin(role, heading),
            Insert::End => out.end(),
            Insert::Begin(..) | Insert::Nothing => {}
        }
    }

    fn maths(&mut self, Maths { body, place, is_display, label }: &Maths) {
        let (opener, closer) = if *is_display { ("[", "]") } else { ("(", ")") };
        let (first, last) = (Span { end: place.start + 1, ..*place }, Span { start: place.end - 1, ..*place });
        let mut tokens = vec![Token::named(opener, first)];
        // Bookdown writes a label as `(\#eq:name)`, inside the display.
        let inner = body.text.find("(\\#").and_then(|start| Some(start..start + body.text[start..].find(')')? + 1));
        if let Some(label) = label.as_deref().or(inner.clone().map(|it| &body.text[it.start + 3..it.end - 1])) {
            tokens.push(Token::named("label", first));
            tokens.extend(Token::braced(Token::spelling(label, first), first));
        }
        let is_kept = |token: &Token| inner.as_ref().is_none_or(|label| !label.contains(&token.place.range().start));
        tokens.extend(lex(&body.text, FileId(0), false).into_iter().filter(is_kept).map(|token| {
            let lexeme = if token.lexeme == Lexeme::Paragraph { Lexeme::Space } else { token.lexeme };
            Token::new(lexeme, body.span(token.place.range()))
        }));
        tokens.push(Token::named(closer, last));
        self.reader.tex.feed(tokens);
        while let Some(step) = self.reader.step() {
            self.reader.take(step);
        }
    }
}
