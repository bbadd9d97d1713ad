//! What the `cites` items make of a failure: which statements rest on one that fails, or that was not checked.

use super::Statement;

/// Each list has the places of statements that it relies on, directly or not, in the paper's order.
#[derive(Default)]
pub struct Reliance {
    pub failing: Vec<usize>,
    pub unchecked: Vec<usize>,
}

pub(super) fn trace(statements: &mut [Statement]) {
    let mut cited_by = vec![Vec::new(); statements.len()];
    for (citing, statement) in statements.iter().enumerate() {
        statement.cites.iter().for_each(|&cited| cited_by[cited].push(citing));
    }
    let mut reached_from = vec![usize::MAX; statements.len()];
    for origin in 0..statements.len() {
        let fails = statements[origin].fails();
        let mut pending = if fails || statements[origin].is_unchecked() { vec![origin] } else { continue };
        reached_from[origin] = origin;
        while let Some(reached) = pending.pop() {
            for &citing in &cited_by[reached] {
                if std::mem::replace(&mut reached_from[citing], origin) != origin {
                    let Reliance { failing, unchecked } = &mut statements[citing].rests_on;
                    if fails { failing } else { unchecked }.push(origin);
                    pending.push(citing);
                }
            }
        }
    }
}
