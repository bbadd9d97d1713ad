//! What a file says of itself apart from its mathematics: its header, and the names of its claims.

use crate::source::{Diagnostic, nearest};
use crate::syntax::ast::{Clause, Item, ItemKind};
use std::collections::BTreeSet;

/// Finding what was meant takes time in proportion to the names in the file, so only the first errors get a hint.
pub(super) const MOST_HINTS: usize = 50;

#[derive(Default)]
pub(super) struct Header {
    pub(super) kind: Option<&'static str>,
    pub(super) number: Option<String>,
    pub(super) title: Option<String>,
    pub(super) source: Option<String>,
}

impl Header {
    pub(super) fn read(items: &[Item], errors: &mut Vec<Diagnostic>) -> Self {
        let mut header = Self::default();
        for item in items {
            let repeated = |what: &str| Diagnostic::error(item.span, format!("this file already has a {what}"));
            match &item.kind {
                ItemKind::Header { .. } if header.kind.is_some() => {
                    errors.push(repeated("header").hint("each statement has a file of its own"));
                }
                ItemKind::Header { kind, number, title } => {
                    (header.kind, header.number, header.title) = (Some(*kind), number.clone(), title.clone());
                }
                ItemKind::Source(_) if header.source.is_some() => {
                    errors.push(repeated("`source`").hint("indent the line to give it to the claim above"));
                }
                ItemKind::Source(source) => header.source = Some(source.clone()),
                _ => {}
            }
        }
        header
    }
}

/// No two claims have one name, and each `corrects` names another claim.
pub(super) fn check_claim_names(items: &[Item], errors: &mut Vec<Diagnostic>) {
    let names = items.iter().filter_map(|item| match &item.kind {
        ItemKind::Claim(claim) => claim.name.as_ref(),
        ItemKind::Broken { is_claim: true, names } => names.first(),
        _ => None,
    });
    let mut known = BTreeSet::new();
    for name in names {
        if !known.insert(&*name.text) {
            errors.push(Diagnostic::error(name.span, format!("another claim in this file is named `{}`", name.text)));
        }
    }
    for item in items {
        let ItemKind::Claim(claim) = &item.kind else { continue };
        let is_other = |name: &&str| claim.name.as_ref().is_none_or(|own| *own.text != **name);
        for clause in &claim.clauses {
            if let Clause::Corrects(target) = clause
                && !known.get(&*target.text).is_some_and(is_other)
            {
                let others = known.iter().copied().filter(is_other);
                let meant = if errors.len() < MOST_HINTS { nearest(&target.text, others) } else { None };
                let hint = meant.map(|name| format!("did you mean `{name}`?"));
                let cause = format!("no other claim in this file is named `{}`", target.text);
                let hint = hint.unwrap_or(format!("name it: `claim {}: …`", target.text));
                errors.push(Diagnostic::error(target.span, cause).hint(hint));
            }
        }
    }
}
