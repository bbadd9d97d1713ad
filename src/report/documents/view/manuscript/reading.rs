//! How one link of a formula was read, and what came of checking that.

use crate::documents::formula::{compared, typeset};
use crate::documents::markup::{Escaped, Markup};
use crate::documents::view::fault::Fault;
use crate::documents::view::misprint::Version;
use crate::documents::view::typesetter::Typesetter;
use crate::documents::view::writer::Layout;
use crate::formulas::excerpts;
use crate::sentences;
use language::results::{FormulaStatus, LinkResult};
use language::source::Files;
use language::spec::{Library, Unit};
use serde::Serialize;
use std::path::Path;

#[derive(Serialize)]
pub(super) struct Reading {
    pub(super) read: Version,
    pub(super) fault: Option<Fault>,
    /// The best repair of the reading, with its difference marked.
    pub(super) suggested: Option<Version>,
    /// Each repair as an edit of the source.
    edits: Vec<Escaped>,
    spec: Escaped,
}

impl Reading {
    /// A suggestion is left out where the formula is shown with its correction in the author's own notation.
    pub(super) fn new(link: &LinkResult, is_corrected: bool, markup: &dyn Markup) -> Self {
        let path = Path::new("draft.thm");
        let mut library = Library::new(Files::of_text(path, &link.spec));
        let module = library.load(path);
        let unit = Unit::new(&library, module);
        let typesetter = Typesetter { unit: &unit, tree: unit.claims().next(), markup };
        let holds = link.status == FormulaStatus::Holds;
        let standing = if holds { Some(sentences::what_was_tried(&link.finding)) } else { None };
        let suggested = link.corrections.first().filter(|_| !is_corrected).map(|correction| {
            let both = typesetter.tree.zip(typesetter.proposition(&correction.proposition));
            let marked = both.map(|(old, new)| compared(&typeset(&old.proposition, &old.program), &new).1);
            let layout = marked.map(|proposition| Layout { proposition, scope: None, definitions: Vec::new() });
            let standing = Some(markup.text("With this edit, it held in every case tried."));
            Version { standing, ..Version::new("Suggested", layout, &correction.proposition, markup) }
        });
        let edits = link.corrections.iter().filter_map(|correction| correction.edit.as_ref()).map(|edit| {
            let [old, new] = excerpts(edit).map(|parts| parts.concat());
            markup.listing(&format!("{}:{}\n- {old}\n+ {new}", edit.file, edit.line))
        });
        Self {
            read: Version {
                standing: standing.or_else(|| sentences::extent(&link.finding)).map(|words| markup.text(&words)),
                ..Version::new("As read", typesetter.tree.map(Layout::new), &link.proposition, markup)
            },
            fault: Fault::of_link(typesetter, &link.finding).filter(|_| !holds),
            suggested,
            edits: edits.collect(),
            spec: markup.listing(&link.spec),
        }
    }
}
