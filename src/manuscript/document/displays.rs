//! Finds where a formula ends, and the label and number of each row of a display.

use super::numbering::Counters;
use crate::layout::{Form, Node, lay_out};
use crate::tex::{Cursor, Lexeme, Token, plain_text};
use language::source::Span;

const NUMBERED_BY_ROW: [&str; 7] = ["align", "alignat", "flalign", "gather", "eqnarray", "IEEEeqnarray", "xalignat"];
const NUMBERED_ONCE: [&str; 3] = ["equation", "multline", "dmath"];

pub(super) fn is_display(environment: &str) -> bool {
    let name = environment.trim_end_matches('*');
    NUMBERED_BY_ROW.contains(&name) || NUMBERED_ONCE.contains(&name) || name == "displaymath"
}

/// A formula in the running text.
#[allow(dead_code)]
pub struct Inline {
    pub nodes: Vec<Node>,
    /// The span includes the dollar signs.
    pub place: Span,
    /// Whether some of it stands in a branch of a conditional that could not be decided, and so may not be printed.
    pub in_undecided_branch: bool,
}

pub struct Row {
    pub place: Span,
    pub label: Option<String>,
    pub number: Option<String>,
}

#[allow(dead_code)]
pub struct Display {
    pub place: Span,
    pub nodes: Vec<Node>,
    /// One for each part that can have a number.
    pub rows: Vec<Row>,
    /// Those that stand inside it.
    pub hints: Vec<(String, Span)>,
    /// Whether some of it stands in a branch of a conditional that could not be decided, and so may not be printed.
    pub in_undecided_branch: bool,
    pub(super) ends_sentence: bool,
}

/// The tokens of an inline formula, unless the paragraph ends first.
pub(super) fn inline<'a>(cursor: &mut Cursor<'a>, closes: impl Fn(&Token) -> bool) -> Option<&'a [Token]> {
    let paragraph = || cursor.rest.iter().take(4000).take_while(|token| token.lexeme != Lexeme::Paragraph);
    let mut depth = 0;
    let outside_braces = paragraph().position(|token| {
        depth += i32::from(token.lexeme == Lexeme::Open) - i32::from(token.lexeme == Lexeme::Close);
        depth <= 0 && closes(token)
    });
    let (tokens, rest) = cursor.rest.split_at(outside_braces.or_else(|| paragraph().position(&closes))?);
    cursor.rest = &rest[1..];
    Some(tokens)
}

/// The tokens of a display, and the place of what closes it. One that is never closed ends with its paragraph.
fn body<'a>(kind: &str, cursor: &mut Cursor<'a>) -> (&'a [Token], Option<Span>) {
    let (all, mut ahead) = (cursor.rest, cursor.clone());
    while let Some(token) = ahead.next() {
        let length = all.len() - ahead.rest.len() - 1;
        let is_end = match token.command() {
            Some("]") => kind == "[",
            Some("end") => ahead.name() == kind,
            Some("[" | "section") => break,
            Some("begin") if is_display(&ahead.name()) => break,
            None if kind == "$$" && token.lexeme == Lexeme::Paragraph => break,
            _ => kind == "$$" && token.is('$') && ahead.rest.first().is_some_and(|next| next.is('$')) && ahead.eat('$'),
        };
        if is_end {
            *cursor = ahead;
            return (&all[..length], Some(all[all.len() - cursor.rest.len() - 1].place));
        }
    }
    let seen = &all[..(all.len() - ahead.rest.len()).saturating_sub(1)];
    let ends = |token: &Token| token.lexeme == Lexeme::Paragraph || matches!(token.command(), Some("begin" | "end"));
    let (tokens, rest) = all.split_at(seen.iter().position(ends).unwrap_or(seen.len()));
    cursor.rest = rest;
    (tokens, None)
}

impl Display {
    /// `kind` is the name of the environment, or `[` or `$$`.
    pub(super) fn read(kind: &str, start: Span, cursor: &mut Cursor, counters: &mut Counters) -> Self {
        if kind.starts_with("dmath") {
            cursor.option();
        } else if kind.contains("alignat") || kind.starts_with("IEEE") {
            cursor.argument();
        }
        let (tokens, end) = body(kind, cursor);
        let place = start.join(end.or(tokens.last().map(|last| last.place)).unwrap_or(start));
        let mut nodes = lay_out(tokens);
        if end.is_none() {
            nodes = vec![Node::new(Form::Unread("the display is never closed".into()), place)];
        }
        let (by_row, mut depth) = (NUMBERED_BY_ROW.contains(&kind.trim_end_matches('*')), 0);
        let rows = tokens.split(|token| {
            depth += i32::from(token.lexeme == Lexeme::Open || token.command() == Some("begin"));
            depth -= i32::from(token.lexeme == Lexeme::Close || token.command() == Some("end"));
            by_row && depth == 0 && token.command() == Some("\\")
        });
        let is_numbered = NUMBERED_BY_ROW.contains(&kind) || NUMBERED_ONCE.contains(&kind);
        let rows = rows.map(|tokens| row(tokens, is_numbered, counters)).collect();
        let hints = tokens.iter().filter_map(|token| match &token.lexeme {
            Lexeme::Hint(hint) => Some((hint.to_string(), token.place)),
            _ => None,
        });
        let last = nodes.iter().rfind(|node| !matches!(node.form, Form::Gap | Form::Break | Form::Tab));
        let ends_sentence = last.is_some_and(|last| last.is('.'));
        let in_undecided_branch = tokens.iter().any(|token| token.in_undecided_branch);
        Self { place, rows, hints: hints.collect(), in_undecided_branch, ends_sentence, nodes }
    }
}

fn row(tokens: &[Token], mut is_numbered: bool, counters: &mut Counters) -> Row {
    let (mut label, mut tag, mut cursor) = (None, None, Cursor::new(tokens));
    while let Some(token) = cursor.next() {
        match token.command() {
            Some("label") => label = cursor.argument().map(plain_text),
            Some("nonumber" | "notag") => is_numbered = false,
            Some("tag") => {
                cursor.eat('*');
                tag = Some(cursor.name());
            }
            _ => {}
        }
    }
    let counted = tag.or_else(|| is_numbered.then(|| counters.step_equation()));
    Row {
        place: tokens.iter().fold(Span::default(), |place, token| place.join(token.place)),
        number: label.as_deref().and_then(|label| counters.of_label(label)).or(counted),
        label,
    }
}
