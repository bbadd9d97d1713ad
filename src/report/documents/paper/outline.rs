//! The sections of a report, from the specs' folders and their `README.md` files.

use super::{Anchor, Anchors};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

#[derive(Default)]
pub struct Readme {
    pub title: Option<String>,
    pub body: String,
}

/// A heading, and the statements up to the next.
pub struct Section {
    pub anchor: Anchor,
    /// 0 for the specs' own folder.
    pub depth: usize,
    pub readme: Readme,
    pub statements: Vec<usize>,
}

pub(super) fn sections<'a>(
    paths: impl Iterator<Item = &'a str>,
    readme: &mut impl FnMut(&[&str]) -> Readme,
    anchors: &mut Anchors,
) -> Vec<Section> {
    let mut section = |folders: &[&str], readme| Section {
        anchor: anchors.named("section", &folders.join("/")),
        depth: folders.len(),
        readme,
        statements: Vec::new(),
    };
    let mut sections = vec![section(&[], Readme::default())];
    let mut open: Vec<&str> = Vec::new();
    for (at, path) in paths.enumerate() {
        let folders: Vec<&str> = path.split('/').filter(|part| !part.is_empty()).collect();
        let folders = &folders[..folders.len().saturating_sub(1)];
        let shared = open.iter().zip(folders).take_while(|(one, other)| one == other).count();
        if shared == folders.len() && shared < open.len() {
            // Back in an outer folder: without a heading, this would seem to belong to the subfolder above.
            let further = Readme { title: Some("Further statements".into()), body: String::new() };
            sections.push(Section { depth: shared + 1, ..section(folders, further) });
        }
        for depth in shared + 1..=folders.len() {
            let mut readme = readme(&folders[..depth]);
            readme.title.get_or_insert_with(|| folders[depth - 1].replace(['-', '_'], " "));
            sections.push(section(&folders[..depth], readme));
        }
        open = folders.to_vec();
        sections.last_mut().into_iter().for_each(|section| section.statements.push(at));
    }
    sections
}

impl Readme {
    /// The first heading is the title.
    pub(super) fn new(text: &str) -> Self {
        let mut events = Parser::new_ext(text, Options::ENABLE_MATH).into_offset_iter();
        let Some((_, heading)) = events.find(|(event, _)| matches!(event, Event::Start(Tag::Heading { .. }))) else {
            return Self { title: None, body: text.into() };
        };
        // A title is a line like any other in the report: text, with maths and code.
        let inside = events.take_while(|(event, _)| !matches!(event, Event::End(TagEnd::Heading(_))));
        let words = inside.map(|(event, place)| match event {
            Event::Text(words) => words.into_string(),
            Event::Start(_) | Event::End(_) => String::new(),
            _ => text[place].into(),
        });
        let title: String = words.collect();
        let body = format!("{}\n{}", &text[..heading.start], &text[heading.end..]);
        Self { title: (!title.is_empty()).then_some(title), body }
    }
}
