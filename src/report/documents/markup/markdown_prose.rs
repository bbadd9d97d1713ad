//! Writes an author's Markdown again from its filtered events, so that none of the original text is passed on raw.

use super::Markup;
use super::markdown::{Markdown, math_block};
use super::prose::harmless_events;
use super::tex::normalised;
use pulldown_cmark::{Alignment, Event, Tag};

/// Deeper quotes and lists are set at this depth, which keeps the output's size in proportion to the input's.
const MAX_INDENTED: usize = 16;

/// Stands on both sides of a formula within emphasis or a link, where GitHub would show it raw. No text has it.
const APART: char = '\0';

pub(super) fn rewritten(markdown: &str, level: usize) -> String {
    // The elements that are open, each with what has been written inside it.
    let mut open: Vec<(Option<Tag>, String)> = vec![(None, String::new())];
    for event in harmless_events(markdown, level) {
        let inside =
            |is_it: fn(&Tag) -> bool| open.iter().rev().take(2).any(|(tag, _)| tag.as_ref().is_some_and(is_it));
        let written = match event {
            Event::Start(tag) => {
                open.push((Some(tag), String::new()));
                continue;
            }
            Event::End(_) => {
                let Some((Some(tag), content)) = open.pop() else { break };
                let parent = open.last().and_then(|(parent, _)| parent.as_ref());
                if open.len() > MAX_INDENTED {
                    Markdown.text(&content.replace(APART, "")).0
                } else {
                    element(&tag, parent, &content)
                }
            }
            Event::Text(code) if inside(|tag| matches!(tag, Tag::CodeBlock(_))) => code.into_string(),
            Event::Text(text) => Markdown.text(&text).0,
            Event::Code(code) => Markdown.code(&code).0,
            Event::DisplayMath(latex)
                if matches!(open.last(), Some((Some(Tag::Paragraph), _)))
                    && let Some(sound) = normalised(&latex) =>
            {
                block(&math_block(&sound))
            }
            Event::InlineMath(latex) | Event::DisplayMath(latex) => {
                let is_phrase = |tag: &Tag| matches!(tag, Tag::Emphasis | Tag::Strong | Tag::Link { .. });
                let math = Markdown.authors_math(&latex).0;
                if inside(is_phrase) { format!("{APART}{math}{APART}") } else { math }
            }
            Event::HardBreak => "<br>".into(),
            Event::Rule => block("---"),
            _ => " ".into(),
        };
        open.last_mut().into_iter().for_each(|(_, content)| content.push_str(&written));
    }
    open.into_iter().map(|(_, content)| content).collect::<String>().replace(APART, "").trim().into()
}

fn block(content: &str) -> String {
    format!("\n\n{}\n\n", content.trim())
}

fn element(tag: &Tag, parent: Option<&Tag>, content: &str) -> String {
    let tidy = || content.trim().replace("\n\n\n\n", "\n\n");
    match tag {
        Tag::Heading { level, .. } => block(&format!("{} {content}", "#".repeat(*level as usize))),
        Tag::BlockQuote(_) => block(&format!("> {}", tidy().replace('\n', "\n> "))),
        Tag::CodeBlock(_) => block(&Markdown.listing(content).0),
        Tag::Item => {
            let marker = if let Some(Tag::List(Some(first))) = parent { format!("{first}. ") } else { "- ".into() };
            format!("{marker}{}\n", tidy().replace('\n', &format!("\n{}", " ".repeat(marker.len()))))
        }
        Tag::TableHead => {
            let columns = if let Some(Tag::Table(columns)) = parent { &columns[..] } else { &[] };
            let rules = columns.iter().map(|alignment| match alignment {
                Alignment::Right => " ---: |",
                Alignment::Center => " :---: |",
                Alignment::Left | Alignment::None => " --- |",
            });
            format!("|{content}\n|{}\n", rules.collect::<String>())
        }
        Tag::TableRow => format!("|{content}\n"),
        Tag::TableCell => format!(" {content} |"),
        Tag::Emphasis => around_words(content, "*", "*"),
        Tag::Strong => around_words(content, "**", "**"),
        Tag::Link { dest_url, .. } => {
            let has_words = content.split(APART).step_by(2).any(|words| !words.trim().is_empty());
            let label = if has_words { content.into() } else { format!("{content} →") };
            around_words(&label, "[", &format!("]({})", percent_encoded(dest_url)))
        }
        _ => block(content),
    }
}

/// Marks each run of words, and leaves the formulas between them outside.
fn around_words(content: &str, opener: &str, closer: &str) -> String {
    let part = |(at, part): (usize, &str)| match part.trim() {
        words if at % 2 == 0 && !words.is_empty() => part.replacen(words, &format!("{opener}{words}{closer}"), 1),
        _ => part.into(),
    };
    content.split(APART).enumerate().map(part).collect::<Vec<_>>().join(&APART.to_string())
}

fn percent_encoded(address: &str) -> String {
    let encode = |byte: u8| match byte.is_ascii_alphanumeric() || b"-._~:/?#@&=+,;%".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    address.bytes().map(encode).collect()
}
