//! An author's Markdown, less whatever could run, load something or break out of its place.

use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd};

fn parser(markdown: &str) -> Parser<'_> {
    Parser::new_ext(markdown, Options::ENABLE_MATH | Options::ENABLE_TABLES | Options::ENABLE_SMART_PUNCTUATION)
}

/// Raw HTML becomes text, an image becomes its description, and a link stays only if it leads to the web or to mail.
/// The headings go below one of `level`.
pub(super) fn harmless_events(markdown: &str, level: usize) -> impl Iterator<Item = Event<'_>> {
    // The title has taken the first level of a README.
    let lowered =
        move |own: HeadingLevel| HeadingLevel::try_from(level + (own as usize).max(2) - 1).unwrap_or(HeadingLevel::H6);
    let mut kept_links = Vec::new();
    parser(markdown).filter_map(move |event| {
        Some(match event {
            Event::Html(raw) | Event::InlineHtml(raw) => Event::Text(raw),
            Event::Start(Tag::HtmlBlock) => Event::Start(Tag::Paragraph),
            Event::End(TagEnd::HtmlBlock) => Event::End(TagEnd::Paragraph),
            Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => return None,
            Event::Start(Tag::Link { ref dest_url, .. }) => {
                let is_kept = ["https://", "http://", "mailto:"].iter().any(|scheme| dest_url.starts_with(scheme));
                kept_links.push(is_kept);
                return is_kept.then_some(event);
            }
            Event::End(TagEnd::Link) => return kept_links.pop()?.then_some(event),
            Event::Start(Tag::Heading { level, .. }) => {
                Event::Start(Tag::Heading { level: lowered(level), id: None, classes: Vec::new(), attrs: Vec::new() })
            }
            Event::End(TagEnd::Heading(level)) => Event::End(TagEnd::Heading(lowered(level))),
            _ => event,
        })
    })
}

/// The paragraph that the text opens with, if it does, and the rest. The first keeps the rest's link definitions.
pub fn split_first_paragraph(markdown: &str) -> (String, &str) {
    let mut events = parser(markdown).into_offset_iter();
    let Some((Event::Start(Tag::Paragraph), first)) = events.next() else { return (String::new(), markdown) };
    let definitions = events.reference_definitions().iter().map(|(_, definition)| &markdown[definition.span.clone()]);
    let parts: Vec<&str> = [&markdown[..first.end]].into_iter().chain(definitions).collect();
    (parts.join("\n\n"), &markdown[first.end..])
}
