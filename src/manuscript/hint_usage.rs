//! Which hints bear on some formula.

use super::Manuscript;
use super::ledger::{Hint, HintKind};
use super::problem::drafted;
use language::source::{FileId, Span};
use std::collections::HashMap;

impl Manuscript {
    /// The place of each sound hint, and whether a reading of some formula has it. The comments in the other files of
    /// a chapter's document are left out, since they may be for other chapters.
    pub fn hint_usage(&self) -> HashMap<Span, bool> {
        let chains = || self.formulas.iter().flat_map(|formula| &self.ledger.chains[formula.chains.clone()]);
        let comments = self.texts.hints.iter().filter_map(|(text, place)| Hint::new(text, *place).ok());
        let entry = |hint: &Hint| (hint.place, hint.kind == HintKind::Skip);
        let mut usage: HashMap<Span, bool> = comments.map(|hint| entry(&hint)).collect();
        usage.extend(chains().flat_map(|chain| self.ledger.view(chain).hints().map(entry)));
        if usage.values().any(|is_used| !is_used) {
            let links = chains().flat_map(|chain| &drafted(&self.ledger, chain).links);
            usage.extend(links.flat_map(|link| &link.problems).flat_map(|it| &it.hints).map(|place| (*place, true)));
        }
        let foreign = self.texts.hints.iter().filter(|(_, it)| self.given != FileId(0) && it.file != self.given);
        for (_, place) in foreign {
            usage.remove(place);
        }
        usage
    }
}
