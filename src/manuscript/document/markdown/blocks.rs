//! Takes out of a Markdown text what CommonMark does not know: front matter, and the fenced blocks of Quarto,
//! R Markdown, MyST and MkDocs. Code between fences is dropped here too.

use super::excerpt::Excerpt;
use super::{Insert, Maths};
use crate::document::{Heading, Role, role_of};
use crate::tex::is_among;
use std::ops::Range;

/// The directives and chunks whose text is Markdown, though it stands between the fences of code.
const PROSE: &str = "theorem lemma corollary proposition conjecture definition example exercise solution proof remark \
    note warning tip hint important admonition dropdown margin sidebar figure table list-table tab-item tab-set card \
    topic epigraph attention caution danger error seealso toggle grid grid-item-card block";
/// The prefixes of Quarto's labels that `role_of` does not know, or that are not printed so.
const QUARTO: [(&str, &str); 10] = [
    ("thm", "theorem"),
    ("lem", "lemma"),
    ("cor", "corollary"),
    ("prp", "proposition"),
    ("cnj", "conjecture"),
    ("def", "definition"),
    ("exm", "example"),
    ("exr", "exercise"),
    ("sol", "solution"),
    ("rem", "remark"),
];

/// A text in CommonMark, with what was taken out of it.
#[derive(Default)]
pub(super) struct Plain {
    pub(super) text: Excerpt,
    /// Each with the byte of the text before which it stands.
    pub(super) inserts: Vec<(usize, Insert)>,
    pub(super) title: Option<String>,
    pub(super) authors: Vec<String>,
}

/// A block of prose that is open.
struct Open<'a> {
    /// Its fence, which is empty if it ends with its indentation.
    fence: &'a str,
    /// How many columns to take from the start of its lines.
    indent: usize,
    has_role: bool,
}

struct Splitter<'a> {
    source: &'a Excerpt,
    lines: std::iter::Peekable<std::vec::IntoIter<Range<usize>>>,
    open: Vec<Open<'a>>,
    plain: Plain,
}

pub(super) fn split(source: &Excerpt) -> Plain {
    let mut end = 0;
    let lines = source.text.split_inclusive('\n').map(|line| {
        end += line.len();
        end - line.len()..end
    });
    let lines = lines.collect::<Vec<_>>().into_iter().peekable();
    let mut splitter = Splitter { source, lines, open: Vec::new(), plain: Plain::default() };
    splitter.front_matter();
    while let Some(line) = splitter.lines.next() {
        splitter.line(line);
    }
    while !splitter.open.is_empty() {
        splitter.close();
    }
    splitter.plain
}

/// A line without its indentation, the marks of quotations and the bullet of a list.
fn content(line: &str) -> &str {
    let line = line.trim_start_matches([' ', '\t', '>']).trim_end();
    let after_bullet = line.trim_start_matches(|it: char| it.is_ascii_digit() || "-*+.)".contains(it));
    if after_bullet.starts_with(" ```") { &after_bullet[1..] } else { line }
}

/// The fence that a line begins with, and the rest.
fn fence(content: &str) -> Option<(&str, &str)> {
    let mark = content.chars().next().filter(|first| "`~:".contains(*first))?;
    let (fence, info) = content.split_at(content.len() - content.trim_start_matches(mark).len());
    (fence.len() >= 3 && !(mark == '`' && info.contains('`'))).then(|| (fence, info.trim().trim_end_matches(':')))
}

fn closes(content: &str, opener: &str) -> bool {
    // The fences of Pandoc's divs need not be of one length.
    let length = if opener.starts_with(':') { 3 } else { opener.len() };
    !opener.is_empty() && fence(content).is_some_and(|(it, info)| info.is_empty() && it.starts_with(&opener[..length]))
}

fn unquoted(text: &str) -> String {
    text.trim().trim_matches(['"', '\'']).into()
}

/// The heading in the attributes of a block: `{prf:lemma} Title`, `{#thm-a name="Title"}` or `{theorem, label}`.
fn heading_of(info: &str) -> Heading {
    let (attributes, after) = info.strip_prefix('{').and_then(|it| it.split_once('}')).unwrap_or((info, ""));
    let (names, quoted) = attributes.split_once('"').unwrap_or((attributes, ""));
    let mut names = names.split([' ', ',']).filter(|name| !name.is_empty() && !name.contains('='));
    let label = names.clone().find_map(|name| name.strip_prefix('#'));
    let by_label = QUARTO.iter().find(|(prefix, _)| label.is_some_and(|it| it.split('-').next() == Some(prefix)));
    let named = names.find(|name| !name.starts_with('#')).unwrap_or_default();
    let kind = by_label.map_or(named.trim_start_matches('.').trim_start_matches("prf:"), |(_, kind)| kind);
    let title = Some(unquoted(if after.is_empty() { quoted.split('"').next().unwrap_or_default() } else { after }));
    Heading {
        kind: kind.to_lowercase(),
        number: None,
        title: title.filter(|it| !it.is_empty()),
        label: label.map(Into::into),
    }
}

impl<'a> Splitter<'a> {
    fn at(&self, line: &Range<usize>) -> &'a str {
        &self.source.text[line.clone()]
    }

    fn insert(&mut self, insert: Insert) {
        self.plain.inserts.push((self.plain.text.text.len(), insert));
    }

    /// Reads the title and the authors, and the macros that the YAML has for LaTeX's preamble.
    fn front_matter(&mut self) {
        let text = &self.source.text;
        let is_rule = |line: &str| matches!(line.trim_end(), "---" | "...");
        let mut lines = text.lines();
        let has_key = |line: &str| line.contains(':') || line.starts_with('#');
        let is_there = lines.next().is_some_and(is_rule) && lines.clone().next().is_some_and(has_key);
        let Some(count) = lines.position(is_rule).filter(|_| is_there) else { return };
        for line in self.lines.by_ref().take(count + 2).collect::<Vec<_>>() {
            let words = self.at(&line);
            match words.split_once(':') {
                Some(("title", title)) => self.plain.title = Some(unquoted(title)).filter(|it| !it.is_empty()),
                Some(("author", name)) if !name.trim().is_empty() => self.plain.authors.push(unquoted(name)),
                _ => {
                    let code = words.trim_start_matches([' ', '-']);
                    if super::maths::definition_length(code).is_some() {
                        self.plain.text.push_from(self.source, line.end - code.len()..line.end);
                    }
                }
            }
        }
    }

    fn close(&mut self) {
        if self.open.pop().is_some_and(|open| open.has_role) {
            self.insert(Insert::End);
        }
    }

    fn blank(&mut self, line: &Range<usize>) {
        self.plain.text.push_for("\n", self.source, line.clone());
    }

    fn line(&mut self, line: Range<usize>) {
        let (whole, words) = (self.at(&line), content(self.at(&line)));
        let width = |blank: u8| if blank == b'\t' { 4 } else { 1 };
        let blanks = || whole.bytes().take_while(|byte| matches!(byte, b' ' | b'\t'));
        let indent: usize = blanks().map(width).sum();
        while !words.is_empty() && self.open.last().is_some_and(|open| open.fence.is_empty() && indent < open.indent) {
            self.blank(&line);
            self.close();
        }
        let admonition = ["!!! ", "??? ", "???+ ", "=== "].iter().find_map(|mark| words.strip_prefix(mark));
        if self.open.last().is_some_and(|open| closes(words, open.fence)) {
            self.blank(&line);
            self.close();
        } else if let Some((fence, info)) = fence(words) {
            self.blank(&line);
            self.fenced(fence, info, &line);
        } else if let Some(info) = admonition {
            self.blank(&line);
            self.begin(heading_of(info), "", indent + 4);
        } else {
            let wanted = self.open.last().map_or(0, |open| open.indent);
            let columns = blanks().scan(0, |column, blank| Some(std::mem::replace(column, *column + width(blank))));
            let taken = columns.take_while(|column| *column < wanted);
            self.plain.text.push_from(self.source, line.start + taken.count()..line.end);
        }
    }

    fn begin(&mut self, heading: Heading, fence: &'a str, indent: usize) {
        let role = role_of(&heading.kind).filter(|role| *role != Role::List);
        self.open.push(Open { fence, indent, has_role: role.is_some() });
        role.into_iter().for_each(|role| self.insert(Insert::Begin(role, heading.clone())));
    }

    /// Takes the options of a MyST directive, and gives its label.
    fn options(&mut self) -> Option<String> {
        let (text, mut label) = (&self.source.text, None);
        let option = |line: &Range<usize>| {
            let (key, value) = content(&text[line.clone()]).strip_prefix(':')?.split_once(':')?;
            (!key.is_empty() && !value.starts_with('`')).then_some((key, value))
        };
        while let Some((key, value)) = self.lines.next_if(|line| option(line).is_some()).as_ref().and_then(option) {
            label = label.or(matches!(key, "label" | "name").then(|| unquoted(value)));
        }
        label
    }

    fn fenced(&mut self, fence: &'a str, info: &str, first: &Range<usize>) {
        let (mut heading, is_directive) = (heading_of(info), info.starts_with('{'));
        heading.label = heading.label.or_else(|| is_directive.then(|| self.options())?);
        let is_maths = heading.kind == "math";
        let is_prose =
            fence.starts_with(':') || info.starts_with("{prf:") || is_directive && is_among(PROSE, &heading.kind);
        if is_prose && !is_maths {
            let indent = self.open.last().map_or(0, |open| open.indent);
            return if info.is_empty() {
            } else {
                self.begin(heading, fence, indent)
            };
        }
        let (mut body, mut end, source) = (Excerpt::default(), first.end, self.source);
        for line in self.lines.by_ref() {
            let whole = &source.text[line.clone()];
            end = line.start + whole.trim_end().len();
            if closes(content(whole), fence) {
                break;
            }
            if is_maths {
                let is_quoted = source.text[first.clone()].trim_start().starts_with('>');
                let text = if is_quoted { whole.trim_start_matches([' ', '>']) } else { whole };
                body.push_from(source, line.end - text.len()..line.end);
            }
        }
        if is_maths {
            let place = source.span(first.start..end);
            self.insert(Insert::Maths(Maths { body, place, is_display: true, label: heading.label }));
        }
    }
}
