//! Gathers characters into words and sentences, and keeps the text as it is printed beside them.

use super::{Block, Display, Document, Heading, Inline, Part, Printed, Quotation, Role};
use crate::layout::Form;
use language::source::{Span, composed};
use rustc_hash::FxHashMap;

const ABBREVIATIONS: [&str; 10] = ["e", "g", "i", "cf", "eq", "eqs", "resp", "fig", "sec", "thm"];

/// Where a heading stands in the blocks and in the printed text.
#[derive(Clone, Copy)]
struct Position {
    block: usize,
    printed: usize,
}

/// A reference whose number is printed once all labels are known.
struct Reference {
    /// The piece of printed text, and the byte in it.
    at: (usize, usize),
    label: String,
}

#[derive(Default)]
pub(super) struct Builder {
    pub(super) document: Document,
    sentence: Vec<Part>,
    word: String,
    /// After an empty line, the hints that have come since. Only what follows shows whether the sentence has ended.
    after_break: Option<Vec<Part>>,
    section: Option<Position>,
    open: Vec<Position>,
    references: Vec<Reference>,
    /// The printed number of each label.
    pub(super) numbers: FxHashMap<String, String>,
}

fn is_combining(character: char) -> bool {
    ('\u{300}'..='\u{36f}').contains(&character)
}

fn printed_name(role: Role, heading: &Heading) -> String {
    let name = Heading { title: None, ..heading.clone() }.name().filter(|_| role != Role::List).unwrap_or_default();
    heading.title.iter().filter(|_| role != Role::List).fold(name, |name, title| format!("{name} ({title})"))
}

impl Builder {
    fn print(&mut self, text: &str) {
        match self.document.printed.last_mut() {
            Some(Printed::Text(before)) if text == " " && before.ends_with(' ') => {}
            // A citation is not printed, which would leave the space before it.
            Some(Printed::Text(before)) if matches!(text, "," | ".") && before.ends_with(' ') => {
                before.pop();
                before.push_str(text);
            }
            Some(Printed::Text(before)) => before.push_str(text),
            Some(Printed::Math { is_display: false, .. }) => self.document.printed.push(Printed::Text(text.into())),
            _ if text == " " => {}
            _ => self.document.printed.push(Printed::Text(text.into())),
        }
    }

    pub(super) fn text(&mut self, text: &str) {
        text.chars().for_each(|character| self.character(character));
    }

    pub(super) fn character(&mut self, character: char) {
        self.print(if character.is_whitespace() { ' ' } else { character }.encode_utf8(&mut [0; 4]));
        // A point between digits is part of a numeral, which only the next character shows.
        if self.word.ends_with('.') && !character.is_ascii_digit() {
            self.end_word();
        }
        let goes_on =
            character == '-' || is_combining(character) || character == '.' && self.word.ends_with(char::is_numeric);
        if character.is_alphanumeric() || goes_on && !self.word.is_empty() {
            if self.word.is_empty() {
                self.settle_break();
                if character.is_uppercase() && self.follows_display() {
                    self.end_sentence();
                }
            }
            return self.word.extend(character.to_lowercase());
        }
        self.end_word();
        let is_abbreviated = matches!(self.sentence.last(), Some(Part::Word(it)) if ABBREVIATIONS.contains(&&**it));
        match character {
            '.' if is_abbreviated => {}
            '.' | '?' | '!' | ',' | ';' | ':' | '(' | ')' => self.mark(character),
            '。' => self.mark('.'),
            '、' => self.mark(','),
            // The full-width forms of Chinese and Japanese lie at a fixed distance from ASCII.
            '．' | '？' | '！' | '，' | '；' | '：' | '（' | '）' => {
                self.mark(char::from((character as u32 - 0xfee0) as u8))
            }
            _ => {}
        }
    }

    fn mark(&mut self, mark: char) {
        self.part(Part::Word(mark.into()));
        if matches!(mark, '.' | '?' | '!') {
            self.end_sentence();
        }
    }

    pub(super) fn end_word(&mut self) {
        if self.word.is_empty() {
            return;
        }
        let word = self.word.trim_end_matches('.');
        self.sentence.push(Part::Word(if word.is_ascii() { word.into() } else { composed(word) }));
        let has_point = self.word.ends_with('.');
        self.word.clear();
        if has_point {
            self.mark('.');
        }
    }

    pub(super) fn end_sentence(&mut self) {
        self.end_word();
        if !self.sentence.is_empty() {
            self.document.blocks.push(Block::Sentence(self.sentence.drain(..).collect()));
        }
    }

    fn follows_display(&self) -> bool {
        matches!(self.sentence.last(), Some(Part::Display(_)))
    }

    fn settle_break(&mut self) {
        if let Some(hints) = self.after_break.take() {
            self.end_sentence();
            self.document.blocks.push(Block::Paragraph);
            self.sentence = hints;
        }
    }

    fn part(&mut self, part: Part) {
        self.end_word();
        self.settle_break();
        self.sentence.push(part);
    }

    fn block(&mut self, block: Block, printed: Printed) -> Position {
        self.end_word();
        self.settle_break();
        self.end_sentence();
        self.document.blocks.push(block);
        self.document.printed.push(printed);
        Position { block: self.document.blocks.len() - 1, printed: self.document.printed.len() - 1 }
    }

    /// Authors often set a display apart with empty lines in the middle of a sentence, so these do not end it.
    pub(super) fn paragraph(&mut self) {
        self.end_word();
        if matches!(self.document.printed.last(), Some(Printed::Text(_) | Printed::Math { .. })) {
            self.document.printed.push(Printed::Paragraph);
        }
        if !self.follows_display() {
            self.after_break.get_or_insert_default();
        }
    }

    pub(super) fn item(&mut self) {
        self.block(Block::Item, Printed::Item);
    }

    /// Whether nothing but hints has been printed.
    pub(super) fn is_blank(&self) -> bool {
        self.document.printed.is_empty()
    }

    /// The level is 0 for a chapter. A heading below a subsection, or inside an environment, only begins a paragraph.
    pub(super) fn section(&mut self, level: u8, number: Option<String>, title: String) {
        let text = number.iter().fold(title.clone(), |title, number| format!("{number} {title}"));
        let Some(kind) = ["chapter", "section", "subsection"].get(usize::from(level)) else {
            let position = self.block(Block::Paragraph, Printed::Heading { level, text });
            self.text(&title);
            self.end_sentence();
            self.section = None;
            return self.document.printed.truncate(position.printed + 1);
        };
        let heading =
            Heading { kind: (*kind).into(), number, title: Some(title).filter(|it| !it.is_empty()), label: None };
        self.section = Some(self.block(Block::Section(heading), Printed::Heading { level, text }));
    }

    pub(super) fn begin(&mut self, role: Role, heading: Heading) {
        let printed = Printed::Begin(printed_name(role, &heading));
        let position = self.block(Block::Begin(role, heading), printed);
        self.open.push(position);
    }

    pub(super) fn end(&mut self) {
        if self.open.pop().is_some() {
            self.block(Block::End, Printed::End);
        }
    }

    pub(super) fn depth(&self) -> usize {
        self.open.len()
    }

    /// Changes the innermost environment.
    pub(super) fn revise(&mut self, change: impl FnOnce(&mut Role, &mut Heading)) {
        if let Some(position) = self.open.last()
            && let Block::Begin(role, heading) = &mut self.document.blocks[position.block]
        {
            change(role, heading);
            self.document.printed[position.printed] = Printed::Begin(printed_name(*role, heading));
        }
    }

    /// Gives a label to the innermost environment, or to the section that has just begun. `known` is the number that
    /// TeX itself gave to the label.
    pub(super) fn label(&mut self, label: String, known: Option<String>) {
        let has_just_begun = |position: &Position| position.printed + 1 == self.document.printed.len();
        let Some(position) = self.section.filter(has_just_begun) else {
            return self.revise(|role, heading| {
                if *role != Role::List && heading.label.is_none() {
                    // A label in a proof or an unnumbered environment has the number of the section.
                    heading.number = heading.number.take().map(|own| known.unwrap_or(own));
                    heading.label = Some(label);
                }
            });
        };
        if let Block::Section(heading) = &mut self.document.blocks[position.block] {
            heading.label = Some(label);
            heading.number = heading.number.take().map(|own| known.unwrap_or(own));
        }
    }

    pub(super) fn reference(&mut self, label: &str, is_bracketed: bool) {
        self.part(Part::Reference(label.into()));
        self.print(if is_bracketed { "(" } else { "" });
        if let Some(Printed::Text(text)) = self.document.printed.last() {
            self.references.push(Reference { at: (self.document.printed.len() - 1, text.len()), label: label.into() });
        }
        self.print(if is_bracketed { ")" } else { "\u{200b}" });
    }

    pub(super) fn hint(&mut self, text: &str, place: Span) {
        self.end_word();
        self.after_break.as_mut().unwrap_or(&mut self.sentence).push(Part::Hint(text.into(), place));
    }

    pub(super) fn inline(&mut self, inline: Inline, quotation: Quotation) {
        let latex = &quotation.latex;
        let ends_sentence = latex.trim_end().strip_suffix('.').is_some_and(|rest| !rest.trim_end().ends_with("right"));
        self.document.printed.push(Printed::Math { span: inline.place, quotation, is_display: false });
        self.part(Part::Inline(inline));
        if ends_sentence {
            self.end_sentence();
        }
    }

    pub(super) fn display(&mut self, display: Display, quotation: Quotation) {
        self.end_word();
        if !self.sentence.is_empty() {
            self.sentence.extend(self.after_break.take().into_iter().flatten());
        }
        let last = display.nodes.iter().rfind(|node| !matches!(node.form, Form::Gap | Form::Break | Form::Tab));
        let ends_sentence = last.is_some_and(|last| last.is('.'));
        self.document.printed.push(Printed::Math { span: display.place, quotation, is_display: true });
        self.part(Part::Display(Box::new(display)));
        if ends_sentence {
            self.end_sentence();
        }
    }

    /// Drops what has been read so far. Its hints hold for the whole document. A class may print a display that stands
    /// in the preamble, as in an abstract, so those are kept, but without their context they cannot be accused.
    pub(super) fn end_preamble(&mut self) {
        self.end_word();
        self.settle_break();
        self.end_sentence();
        (self.section, self.open, self.references) = Default::default();
        self.document.printed.retain(|printed| matches!(printed, Printed::Math { is_display: true, .. }));
        for block in std::mem::take(&mut self.document.blocks) {
            let Block::Sentence(parts) = block else { continue };
            for part in parts {
                match part {
                    Part::Hint(hint, place) => self.document.hints.push((hint, place)),
                    Part::Display(mut display) => {
                        display.in_undecided_branch = true;
                        self.document.blocks.push(Block::Sentence(vec![Part::Display(display)]));
                    }
                    _ => {}
                }
            }
        }
    }

    /// How many pieces have been printed.
    pub(super) fn printed_so_far(&self) -> usize {
        self.document.printed.len()
    }

    pub(super) fn finish(mut self) -> Document {
        self.end_word();
        self.settle_break();
        self.end_sentence();
        (0..self.depth()).for_each(|_| self.end());
        let mut references = self.references.iter().peekable();
        for (at, printed) in self.document.printed.iter_mut().enumerate() {
            let Printed::Text(text) = printed else { continue };
            let (mut whole, mut start) = (String::new(), 0);
            while let Some(Reference { at: (_, byte), label }) = references.next_if(|it| it.at.0 == at) {
                whole.extend([&text[start..*byte], self.numbers.get(label).unwrap_or(label)]);
                start = *byte;
            }
            *text = (whole + &text[start..]).replace('\u{200b}', "");
        }
        self.document
    }
}
