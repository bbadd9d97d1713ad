//! Finds the Markdown cells of a Jupyter notebook. A JSON library gives no places, so it only checks the syntax and
//! decodes the escapes.

use super::excerpt::Excerpt;
use std::ops::Range;

pub(super) struct Cell {
    /// Its number among all the cells, from 1.
    pub(super) number: usize,
    pub(super) source: Excerpt,
}

/// An object or an array that is open.
#[derive(Default)]
struct Container<'a> {
    is_object: bool,
    /// The key whose value is being read.
    key: &'a str,
    is_markdown: bool,
    /// The strings under its key `source`, without their quotes.
    source: Vec<Range<usize>>,
}

/// The error is the cause.
pub(super) fn markdown_cells(json: &str) -> Result<Vec<Cell>, String> {
    serde_json::from_str::<serde::de::IgnoredAny>(json).map_err(|error| format!("it is no valid notebook: {error}"))?;
    let (mut open, mut cells, mut count, mut at) = (Vec::<Container>::new(), Vec::new(), 0, 0);
    while let Some(length) = json[at..].find(['{', '[', '}', ']', '"']) {
        at += length + 1;
        match json.as_bytes()[at - 1] {
            bracket @ (b'{' | b'[') => open.push(Container { is_object: bracket == b'{', ..Container::default() }),
            b'"' => {
                let string = at..end_of_string(json, at);
                at = string.end + 1;
                let is_key = json[at..].trim_start().starts_with(':');
                match open.iter_mut().rev().take(2).find(|container| container.is_object) {
                    Some(object) if is_key => object.key = &json[string],
                    Some(object) if object.key == "cell_type" => object.is_markdown = &json[string] == "markdown",
                    Some(object) if object.key == "source" => object.source.push(string),
                    _ => {}
                }
            }
            _ => {
                let closed = open.pop().unwrap_or_default();
                if matches!(&open[..], [.., Container { key: "cells", .. }, Container { is_object: false, .. }]) {
                    count += 1;
                    cells.extend(
                        closed.is_markdown.then(|| Cell { number: count, source: decoded(json, closed.source) }),
                    );
                }
            }
        }
    }
    if count == 0 { Err("it is no notebook, or has no cells".into()) } else { Ok(cells) }
}

fn end_of_string(json: &str, mut at: usize) -> usize {
    loop {
        at += json[at..].find(['"', '\\']).unwrap_or(json.len() - at);
        if !json[at..].starts_with('\\') {
            return at;
        }
        at += 2;
    }
}

fn decoded(json: &str, strings: Vec<Range<usize>>) -> Excerpt {
    let mut text = Excerpt::default();
    for Range { mut start, end } in strings {
        while start < end {
            let rest = &json[start..end];
            // A character beyond the basic plane is written as two escapes, of which the first is from D800 to DBFF.
            let is_pair = matches!(rest.as_bytes(), [_, _, b'd' | b'D', b'8' | b'9' | b'a' | b'b' | b'A' | b'B', ..]);
            let length = match rest.as_bytes() {
                [b'\\', b'u', ..] if is_pair && rest[6..].starts_with("\\u") => 12,
                [b'\\', b'u', ..] => 6,
                [b'\\', ..] => 2,
                _ => rest.find('\\').unwrap_or(rest.len()),
            };
            let piece = serde_json::from_str::<String>(&format!("\"{}\"", &rest[..length]));
            text.push(piece.as_deref().unwrap_or("\u{fffd}"), start..start + length);
            start += length;
        }
    }
    text
}
