//! Whose statements these are, and what is said to be wrong in them: `work`, `ours`, `shows`, and a named `erratum`.

use super::library::{Library, ModuleId};
use crate::source::nearest;
use crate::source::{Diagnostic, Span};
use crate::syntax::ast::{Attribution, ItemKind, Name, Work};

/// An `erratum` item with a name.
pub struct NamedErratum<'a> {
    pub file: &'a str,
    pub name: &'a Name,
    pub text: &'a str,
}

impl Library {
    pub fn works(&self, module: ModuleId) -> impl Iterator<Item = (&Work, Span)> {
        self.module(module).items.iter().filter_map(|item| match &item.kind {
            ItemKind::Work(work) => Some((work, item.span)),
            _ => None,
        })
    }

    /// The files that its `cites` items name in vain, as they are written.
    pub fn unreadable_cites(&self, module: ModuleId) -> impl Iterator<Item = &str> {
        let module = self.module(module);
        module.items.iter().filter_map(|item| match &item.kind {
            ItemKind::Cites(target) if module.diagnostics.iter().any(|fault| fault.span == item.span) => {
                Some(&**target)
            }
            _ => None,
        })
    }

    /// Of the claim whose item has this span.
    pub fn attribution(&self, module: ModuleId, claim: Span) -> Option<&Attribution> {
        let items = &self.module(module).items;
        let item = &items[items.binary_search_by_key(&claim, |item| item.span).ok()?];
        if let ItemKind::Claim(claim) = &item.kind { Some(&claim.attribution) } else { None }
    }

    fn own_errata(&self, module: ModuleId) -> impl Iterator<Item = NamedErratum<'_>> {
        self.module(module).items.iter().filter_map(move |item| match &item.kind {
            ItemKind::NamedErratum(name, text) => Some(NamedErratum { file: self.name(module), name, text }),
            _ => None,
        })
    }

    /// A file's own come before those of the files that it uses.
    fn visible_errata(&self, module: ModuleId) -> impl Iterator<Item = NamedErratum<'_>> {
        self.closure(module).into_iter().rev().flat_map(|each| self.own_errata(each))
    }

    /// What `shows name` means in this file.
    pub fn erratum(&self, module: ModuleId, name: &str) -> Option<NamedErratum<'_>> {
        self.visible_errata(module).find(|erratum| *erratum.name.text == *name)
    }

    /// A `shows` that names nothing, a name that is given twice, and an erratum that would be lost.
    pub(super) fn faults_in_errata(&self, id: ModuleId) -> Vec<Diagnostic> {
        let module = self.module(id);
        let claims = || {
            module
                .items
                .iter()
                .filter_map(|item| if let ItemKind::Claim(claim) = &item.kind { Some(claim) } else { None })
        };
        let shown: Vec<&Name> = claims().filter_map(|claim| claim.attribution.shows.as_ref()).collect();
        // What is missing may be in an item that could not be read.
        let is_whole = module.diagnostics.is_empty();
        let mut faults = Vec::new();
        for name in shown.iter().filter(|name| is_whole && self.erratum(id, &name.text).is_none()) {
            let meant = nearest(&name.text, self.visible_errata(id).map(|erratum| &*erratum.name.text));
            let hint = meant.map_or(format!("explain it in an item: `erratum {} \"…\"`", name.text), |meant| {
                format!("did you mean `{meant}`?")
            });
            faults.push(Diagnostic::error(name.span, format!("no erratum is named `{}`", name.text)).hint(hint));
        }
        let is_sound = is_whole && faults.is_empty();
        let mut known = std::collections::BTreeSet::new();
        for Name { text, span } in self.own_errata(id).map(|erratum| erratum.name) {
            if !known.insert(text) {
                faults.push(Diagnostic::error(*span, format!("another erratum in this file is named `{text}`")));
            } else if is_sound && claims().next().is_some() && !shown.iter().any(|name| name.text == *text) {
                let hint = format!("give a claim the clause `shows {text}`, or drop the name to make this a note");
                faults.push(Diagnostic::warning(*span, "no claim in this file shows this erratum").hint(hint));
            }
        }
        faults
    }
}
