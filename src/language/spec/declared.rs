//! The names that a file can see, for an editor to complete and to find.

use super::library::{Library, ModuleId};
use crate::source::Span;
use crate::syntax::ast::{ItemKind, Name};

pub struct Declared<'a> {
    pub name: &'a Name,
    pub is_parameter: bool,
    /// The whole `let` or `for` item.
    pub item: Span,
}

impl Library {
    /// In the order in which they are read, so that the file's own come last. A definition comes once for each rule.
    pub fn declared(&self, root: ModuleId) -> Vec<Declared<'_>> {
        let mut declared = Vec::new();
        for item in self.closure(root).into_iter().flat_map(|id| &self.module(id).items) {
            let (names, is_parameter): (Vec<&Name>, _) = match &item.kind {
                ItemKind::Let(rule) => (vec![&rule.name], false),
                ItemKind::For(parts) => (parts.iter().flat_map(|part| &part.names).collect(), true),
                _ => continue,
            };
            declared.extend(names.into_iter().map(|name| Declared { name, is_parameter, item: item.span }));
        }
        declared
    }

    /// The spans of a file's own items.
    pub fn item_spans(&self, id: ModuleId) -> impl Iterator<Item = Span> {
        self.module(id).items.iter().map(|item| item.span)
    }
}
