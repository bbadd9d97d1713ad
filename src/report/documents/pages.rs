//! Cuts the Markdown report into pages that GitHub renders whole, and leads its links from one to another.
//!
//! The templates mark where a cut may fall with control characters, which no markup lets through from a user's text.

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag};
use std::collections::BTreeMap;
use std::ops::Range;

/// Followed by a file's stem, to the end of the line.
pub(super) const NEW_PAGE: char = '\u{1}';
/// Where a page that is too long is cut by choice, and then by need.
pub(super) const CUTS: [char; 2] = ['\u{2}', '\u{3}'];

const FIRST_PAGE: &str = "README.md";

/// GitHub stops setting maths past a cost of 2,000 on a page, and cuts a README at 500 KiB. This leaves a margin.
const LIMIT: Size = Size { maths: 1_800, bytes: 400 << 10 };

#[derive(Clone, Copy, Default)]
struct Size {
    maths: usize,
    bytes: usize,
}

impl Size {
    fn of(markdown: &str) -> Self {
        Self { maths: formulas(markdown).map(|place| cost(&markdown[place])).sum(), bytes: markdown.len() }
    }

    fn plus(self, other: Self) -> Self {
        Self { maths: self.maths + other.maths, bytes: self.bytes + other.bytes }
    }

    fn fits(self) -> bool {
        self.maths <= LIMIT.maths && self.bytes <= LIMIT.bytes
    }
}

fn cost(formula: &str) -> usize {
    1 + formula.matches('{').count()
}

fn events(markdown: &str) -> impl Iterator<Item = (Event<'_>, Range<usize>)> {
    Parser::new_ext(markdown, Options::ENABLE_TABLES).into_offset_iter()
}

/// Each `math` block, and each code span with the dollar signs around it.
fn formulas(markdown: &str) -> impl Iterator<Item = Range<usize>> {
    events(markdown).filter_map(|(event, place)| match event {
        Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))) if &*language == "math" => Some(place),
        Event::Code(_) if markdown[..place.start].ends_with('$') && markdown[place.end..].starts_with('$') => {
            Some(place.start - 1..place.end + 1)
        }
        _ => None,
    })
}

/// The places are in order, and apart.
fn edited(text: &str, edits: impl Iterator<Item = (Range<usize>, String)>) -> String {
    let (mut result, mut done) = (String::new(), 0);
    for (place, new) in edits {
        result.extend([&text[done..place.start], &new]);
        done = place.end;
    }
    result + &text[done..]
}

/// For what cannot be cut: the formulas that pass the limit are shown as their LaTeX.
fn within_limit(markdown: &str) -> String {
    let mut left = LIMIT.maths;
    let edits = formulas(markdown).filter_map(|place| {
        let formula = &markdown[place.clone()];
        if let Some(rest) = left.checked_sub(cost(formula)) {
            left = rest;
            return None;
        }
        let inline = formula.strip_prefix('$').and_then(|rest| rest.strip_suffix('$'));
        Some((place, inline.map_or_else(|| formula.replacen("math", "latex", 1), String::from)))
    });
    edited(markdown, edits)
}

fn without_marks(markdown: &str) -> String {
    let mut lines: Vec<&str> =
        markdown.trim().lines().filter(|line| !line.starts_with(NEW_PAGE) && !line.starts_with(CUTS)).collect();
    lines.dedup_by(|line, previous| line.is_empty() && previous.is_empty());
    lines.join("\n").trim().to_owned() + "\n\n"
}

/// Adds the text to the last page, or else to a new one, or else cuts it at the first of `cuts`.
fn pack(markdown: &str, cuts: &[char], pages: &mut Vec<(Size, String)>) {
    let text = without_marks(markdown);
    let size = Size::of(&text);
    match (pages.last_mut(), cuts) {
        (Some((used, page)), _) if used.plus(size).fits() => {
            *used = used.plus(size);
            page.push_str(&text);
        }
        _ if size.fits() => pages.push((size, text)),
        (_, [cut, finer @ ..]) => markdown.split(*cut).for_each(|part| pack(part, finer, pages)),
        (_, []) => pages.push((LIMIT, within_limit(&text))),
    }
}

/// Each page's name and text, with links that know nothing of pages.
fn cut(markdown: &str) -> Vec<(String, String)> {
    let whole = without_marks(markdown);
    if Size::of(&whole).fits() {
        return vec![(FIRST_PAGE.into(), whole)];
    }
    let mut named: Vec<(String, String)> = Vec::new();
    let mut uses: BTreeMap<&str, usize> = BTreeMap::new();
    for (at, part) in markdown.split(NEW_PAGE).enumerate() {
        let (stem, text) = if at == 0 { ("summary", part) } else { part.split_once('\n').unwrap_or((part, "")) };
        let mut pages = Vec::new();
        pack(text, &CUTS, &mut pages);
        for (_, page) in pages.into_iter().filter(|(_, page)| !page.trim().is_empty()) {
            let name = match uses.entry(stem).and_modify(|count| *count += 1).or_insert(1) {
                _ if named.is_empty() => FIRST_PAGE.into(),
                1 => format!("{stem}.md"),
                number => format!("{stem}.{number}.md"),
            };
            named.push((name, page));
        }
    }
    named
}

fn anchors(markdown: &str) -> impl Iterator<Item = &str> {
    events(markdown).filter_map(|(event, place)| match event {
        Event::InlineHtml(_) => markdown[place].strip_prefix("<a id=\"")?.strip_suffix("\">"),
        _ => None,
    })
}

/// Each link to an anchor: its place, its label, and the anchor.
fn links(markdown: &str) -> impl Iterator<Item = (Range<usize>, &str, &str)> {
    events(markdown).filter_map(|(event, place)| match event {
        Event::Start(Tag::Link { dest_url, .. }) if dest_url.starts_with('#') => {
            let inside = markdown[place.clone()].strip_prefix('[')?.strip_suffix(')')?;
            inside.rsplit_once("](#").map(|(label, anchor)| (place, label, anchor))
        }
        _ => None,
    })
}

/// Each page's file name and text. A report that fits on one page stays on one.
pub(super) fn paginated(markdown: &str) -> Vec<(String, String)> {
    let pages = cut(markdown);
    let homes: BTreeMap<&str, &str> =
        pages.iter().flat_map(|(name, text)| anchors(text).map(move |anchor| (anchor, &**name))).collect();
    let linked = |(at, (name, text)): (usize, &(String, String))| {
        let edits = links(text).filter_map(|(place, label, anchor)| {
            homes.get(anchor).filter(|home| **home != name).map(|home| (place, format!("[{label}]({home}#{anchor})")))
        });
        let back =
            at.checked_sub(1).map(|last| format!("[Summary]({FIRST_PAGE}) · [Previous page]({})", pages[last].0));
        let next = pages.get(at + 1).map(|(next, _)| format!("[Next page]({next})"));
        let top = back.as_ref().map_or(String::new(), |back| format!("{back}\n\n"));
        let bottom = back.into_iter().chain(next).collect::<Vec<_>>().join(" · ");
        (name.clone(), format!("{top}{}{bottom}", edited(text, edits)).trim_end().to_owned() + "\n")
    };
    pages.iter().enumerate().map(linked).collect()
}

/// The first page, with its links to the others as plain words.
pub(super) fn first_alone(markdown: &str) -> String {
    let pages = cut(markdown);
    let Some((_, text)) = pages.first() else { return String::new() };
    let own: std::collections::BTreeSet<&str> = anchors(text).collect();
    let leaving = links(text).filter(|(.., anchor)| !own.contains(anchor));
    let rest = if pages.len() > 1 { "The rest is in the report's own files.\n" } else { "" };
    edited(text, leaving.map(|(place, label, _)| (place, label.into()))) + rest
}
