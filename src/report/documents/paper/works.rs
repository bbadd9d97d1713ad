//! The works of a run, and which of their failing claims make one erratum.

use super::{Anchor, Anchors, Statement};
use indexmap::IndexMap;
use language::results::{self, Problem, Results, work_of};

pub struct Work<'a> {
    /// `None` for the statements that are in no work.
    pub declared: Option<&'a results::Work>,
    pub anchor: Anchor,
    pub statements: Vec<usize>,
    /// In the work's own order. The first is number 1.
    pub slips: Vec<Slip>,
    pub errors: Vec<&'a Problem>,
}

/// One cause, with the failing claims that show it.
pub struct Slip {
    pub anchor: Anchor,
    /// The place of each one's statement, and its own place there. Printed ones come first.
    pub claims: Vec<(usize, usize)>,
}

/// The declared ones that have a statement, and then the rest as one. There is always at least one. Tells each claim
/// which slip it shows.
pub(super) fn works<'a>(results: &'a Results, statements: &mut [Statement], anchors: &mut Anchors) -> Vec<Work<'a>> {
    let declared = &results.run.works;
    let mut members: IndexMap<Option<usize>, Vec<usize>> = IndexMap::new();
    for (at, statement) in statements.iter().enumerate() {
        members.entry(work_of(declared, &statement.result.file)).or_default().push(at);
    }
    if members.is_empty() {
        members.insert((!declared.is_empty()).then_some(0), Vec::new());
    }
    members.sort_by_key(|owner, _| owner.is_none());
    let work = |(&own, places): (&Option<usize>, &Vec<usize>)| {
        let concerns = |error: &&Problem| {
            let owner = error.file.as_deref().map(|file| work_of(declared, file));
            owner.is_none_or(|owner| owner == own || !members.contains_key(&owner))
        };
        let declared = own.map(|at| &declared[at]);
        let folder = declared.map_or("others", |work| work.path.rsplit('/').next().unwrap_or_default());
        Work {
            declared,
            anchor: anchors.named("work", folder),
            statements: places.clone(),
            slips: slips(statements, places),
            errors: results.errors.iter().filter(concerns).collect(),
        }
    };
    members.iter().map(work).collect()
}

fn slips(statements: &mut [Statement], places: &[usize]) -> Vec<Slip> {
    #[derive(PartialEq, Eq, Hash)]
    enum Key<'a> {
        Named(&'a str, &'a str),
        Alone(usize, usize),
    }
    let mut by_cause: IndexMap<Key, Vec<(usize, usize)>> = IndexMap::new();
    for &place in places {
        let statement = &statements[place];
        for (at, claim) in statement.claims.iter().enumerate().filter(|(_, claim)| statement.is_slip(claim)) {
            let named = claim.result.shows.as_ref().map(|cause| Key::Named(&cause.file, &cause.name));
            by_cause.entry(named.unwrap_or(Key::Alone(place, at))).or_default().push((place, at));
        }
    }
    let slip = |mut claims: Vec<(usize, usize)>| {
        claims.sort_by_key(|&(place, at)| !statements[place].claims[at].is_printed());
        Slip { anchor: statements[claims[0].0].claims[claims[0].1].anchor.part("erratum"), claims }
    };
    let slips: Vec<Slip> = by_cause.into_values().map(slip).collect();
    for (slip, number) in slips.iter().zip(1..) {
        for &(place, at) in &slip.claims {
            statements[place].claims[at].erratum = Some((number, slip.anchor.clone()));
        }
    }
    slips
}
