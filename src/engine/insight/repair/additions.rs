//! Edits that are tried as repairs, and never planted as typos: equality admitted, and a sign's factor.

use super::asserted::{asserted, links};
use super::site::Site;
use crate::insight::edits::{Edit, LARGE, Size};
use language::spec::Precedence;
use language::spec::ir::*;

/// Less than that of any other edit.
pub(super) const RELAXING: Size = 0;

/// `<=` for `<`: for each strict relation, and for all at once. It mends a claim that fails only at equality.
pub(super) fn relaxations(claim: &Site) -> Vec<Edit> {
    let links = links(claim.root);
    let relaxed = links.filter_map(|(pair, relation)| {
        let symbol = match relation {
            Relation::Less => " <= ",
            Relation::Greater => " >= ",
            _ => return None,
        };
        Some(Edit::new(pair[0].outer.range().end..pair[1].outer.range().start, symbol, RELAXING))
    });
    let mut edits: Vec<Edit> = relaxed.collect();
    let all =
        Edit { changes: edits.iter().flat_map(|edit| edit.changes.clone()).collect(), size: 1, is_to_numeral: false };
    edits.extend((edits.len() > 1).then_some(all));
    edits
}

/// A side or one of its terms times `sign(v)`, as where the root of a square was taken to be its base.
pub(super) fn sign_factors(claim: &Site) -> Vec<Edit> {
    let mut edits = Vec::new();
    for side in asserted(claim.root).into_iter().flat_map(|each| &each.sides) {
        let terms = if let Kind::Sum(terms) = &side.kind { terms.as_slice() } else { &[] };
        for part in terms.iter().map(|term| &term.1).chain([side]).filter(|part| part.as_word() != Some(0)) {
            let written = &claim.text[part.outer.range()];
            for name in claim.variables.iter().map(|variable| &variable.name) {
                let new = match written {
                    "1" => format!("sign({name})"),
                    _ if Precedence::of(part) < Precedence::Product && !part.is_bracketed() => {
                        format!("sign({name}) ({written})")
                    }
                    _ if let Some(rest) = written.strip_prefix('-') => format!("-sign({name}) * {rest}"),
                    _ if written.starts_with(|first: char| first.is_ascii_digit()) => {
                        format!("sign({name}) * {written}")
                    }
                    _ => format!("sign({name}) {written}"),
                };
                edits.push(Edit::new(part.outer.range(), new, LARGE));
            }
        }
    }
    edits
}
