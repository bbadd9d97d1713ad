//! Cuts a file into items by its first column, so that a fault in one leaves the others readable.

use super::ast::{Item, ItemKind, Name};
use super::items::parse_item;
use super::lexer::is_blank;
use crate::source::{Diagnostic, FileId, Span, UNDECODED};

enum Chunk {
    Code(Span),
    Prose(Span, String),
}

pub fn parse_file(text: &str, file: FileId, diagnostics: &mut Vec<Diagnostic>) -> Vec<Item> {
    let mut items = Vec::new();
    for chunk in chunks(text, file) {
        let (kind, span) = match chunk {
            Chunk::Prose(span, prose) => (Ok(ItemKind::Prose(prose)), span),
            Chunk::Code(span) => (parse_code(text, span), span),
        };
        let kind = kind.unwrap_or_else(|error| {
            diagnostics.push(error);
            broken_item(text, span)
        });
        // A stray line may be the rest of the claim above, which must then not be checked without it.
        if let Some(above) = items.last_mut()
            && let Some(error) = cuts_short(above, &kind, span, text)
        {
            diagnostics.push(error);
            above.kind = broken_item(text, above.span);
        }
        items.push(Item { kind, span });
    }
    items
}

fn parse_code(text: &str, span: Span) -> Result<ItemKind, Diagnostic> {
    let written = &text[span.range()];
    let first = span.end as usize - written.trim_start_matches(is_blank).len();
    if first > span.start as usize {
        let word = text[first..].find(is_blank).unwrap_or(text.len() - first);
        return Err(Diagnostic::error(
            Span::new(span.file, first..first + word),
            "this line is indented, but continues no item",
        )
        .hint("an item starts in the first column, and each line of prose with `>`"));
    }
    parse_item(text, span)
}

fn cuts_short(above: &Item, kind: &ItemKind, span: Span, text: &str) -> Option<Diagnostic> {
    let between = &text[above.span.end as usize..span.start as usize];
    let is_parted = between.lines().skip(1).any(|line| line.chars().all(is_blank));
    (matches!((&above.kind, kind), (ItemKind::Claim(_), ItemKind::Prose(_))) && !is_parted).then(|| {
        Diagnostic::error(
            Span { end: span.start + 1, ..span },
            "this `>` can be read in two ways: as prose, or as \"greater than\"",
        )
        .hint("for prose, put an empty line above it; to continue the claim, indent it")
    })
}

fn chunks(text: &str, file: FileId) -> Vec<Chunk> {
    let mut chunks = Vec::new();
    let mut start = 0;
    for line in text.split('\n') {
        let span = Span::new(file, start..start + line.len());
        start += line.len() + 1;
        let content = line.trim_start_matches(is_blank);
        let prose = line.strip_prefix('>').map(|rest| rest.strip_prefix([' ', '\u{a0}']).unwrap_or(rest));
        match (chunks.last_mut(), prose) {
            _ if content.is_empty() || content.starts_with('#') => {}
            (Some(Chunk::Prose(open, so_far)), Some(prose)) if open.end + 1 == span.start => {
                *open = open.to(span);
                so_far.extend(["\n", prose]);
            }
            (_, Some(prose)) => chunks.push(Chunk::Prose(span, prose.into())),
            (Some(Chunk::Code(open)), None) if content.len() < line.len() => *open = open.to(span),
            // The byte may be a non-breaking space, and the item above must not be checked without this line.
            (Some(Chunk::Code(open)), None) if line.starts_with(UNDECODED) => *open = open.to(span),
            (_, None) => chunks.push(Chunk::Code(span)),
        }
    }
    chunks
}

/// Guesses what a broken item names, so that each use of those names is not reported as a further error.
fn broken_item(text: &str, span: Span) -> ItemKind {
    let written = &text[span.range()];
    let mut words = written.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
    let keyword = words.next().unwrap_or_default();
    let names: Vec<&str> = match keyword {
        "let" => words.take(1).collect(),
        "claim" => words
            .take(1)
            .filter(|name| written.split_once(name).is_some_and(|(_, rest)| rest.starts_with(':')))
            .collect(),
        "for" => words.take_while(|word| *word != "in").take(8).collect(),
        _ => Vec::new(),
    };
    ItemKind::Broken {
        is_claim: keyword == "claim",
        names: names.into_iter().map(|text| Name { text: text.into(), span }).collect(),
    }
}
