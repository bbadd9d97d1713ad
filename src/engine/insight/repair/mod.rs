//! The smallest edits under which a failing claim holds. Each is screened on known cases, and then searched in full.

mod additions;
mod asserted;
mod harm;
mod lost_term;
mod numerals;
mod screen;
mod site;
mod triviality;

use super::edits::{Edit, GUESS, SLIGHT, Size, edits_of, pairs};
use super::equivalence::are_same_formula;
use super::subject::{LONGEST_TEXT, Subject};
use crate::search::{Case, Evidence, MILLION, Plan};
use additions::{RELAXING, relaxations, sign_factors};
use language::results::Repair;
use language::spec::ir::{Expr, Relation};
use language::spec::{Claim, Unit};
use screen::Screen;
use site::Site;
use std::sync::Arc;
use triviality::are_written_alike;

const MOST_OFFERED: usize = 3;
/// Many edits mend an inequality by making it loose, so more are found than are offered.
const MOST_RANKED: usize = 8;
/// No edit is tried that is larger than a known repair by more than this.
const SIZE_MARGIN: Size = 2;

/// The work for the single edits to the claim. The edits to its definitions get as much again.
const SINGLES: u64 = 300 * MILLION;
/// A costly case adds so many times its allowance to that, up to a bound, so that its edits can be tried at all.
const COSTLY_CASES: u64 = 10;
const MOST_ADDED: u64 = 1_200 * MILLION;
/// The work for the edits to definitions, once the claim itself has a repair.
const AFTERTHOUGHT: u64 = 30 * MILLION;
/// Pairs of edits have this share of what singles have, and solving for numerals that share.
const PAIRS_SHARE: u64 = 4;
const SOLVING_SHARE: u64 = 3;
/// The price of listing an edit, and of each byte of the text that it is made in.
const EDIT_COST: u64 = 500;
const EDITED_BYTE_COST: u64 = 2;

/// Which edits a claim is open to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Latitude {
    Any,
    /// With no parameter nearly anything can be made to fit, so only a numeral may change.
    Numerals,
    /// An inequality that first fails far out is false, and a looser one would only fail further out.
    EqualityAlone,
}

struct Found {
    size: Size,
    /// How loose its inequalities are. 0 if it has none.
    slack: u32,
    repair: Repair,
    proposition: Arc<Expr>,
}

impl Found {
    /// Harmless before harmful, then small before large, then short before long.
    fn plausibility(&self) -> (bool, Size, isize) {
        (self.repair.breaks > 0, self.size, self.repair.text.len() as isize - self.repair.original.len() as isize)
    }
}

struct Search<'a> {
    subject: &'a Subject<'a>,
    units: &'a [Unit<'a>],
    screen: Screen<'a>,
    latitude: Latitude,
    /// How many repairs are enough.
    wanted: usize,
    found: Vec<Found>,
}

/// `fails_late` says that none of the claim's first cases fails.
pub(super) fn find(
    subject: &Subject,
    case: &Case,
    fails_late: bool,
    evidence: &Evidence,
    units: &[Unit],
) -> Vec<Repair> {
    let claim = &subject.claim;
    let is_inequality = asserted::inequalities(&claim.proposition).next().is_some();
    let is_exclusion = asserted::links(&claim.proposition).any(|(_, relation)| relation == Relation::Unequal);
    let is_closed = Plan::new(claim).free_steps().next().is_none()
        && !claim.parameters.iter().any(|number| claim.parameter(number).is_formal());
    let latitude = match (fails_late && (is_inequality || is_exclusion), is_closed) {
        (true, _) => Latitude::EqualityAlone,
        (false, true) => Latitude::Numerals,
        (false, false) => Latitude::Any,
    };
    let wanted = if is_inequality { MOST_RANKED } else { MOST_OFFERED };
    let mut search =
        Search { subject, units, screen: Screen::new(subject, case, evidence), latitude, wanted, found: Vec::new() };
    search.run(&Site::of_claim(claim));
    let mut found = search.found;
    found.sort_by_key(|each| (each.repair.breaks > 0, each.slack, each.plausibility()));
    if found.first().is_some_and(|best| best.repair.breaks == 0) {
        found.retain(|each| each.repair.breaks == 0);
    }
    found.into_iter().map(|each| each.repair).take(MOST_OFFERED).collect()
}

impl Search<'_> {
    fn run(&mut self, own: &Site) {
        let subject = self.subject;
        let budget = SINGLES + (COSTLY_CASES * self.screen.allowance).min(MOST_ADDED);
        if own.text.len() <= LONGEST_TEXT {
            self.try_edits(own, &relaxations(own), subject.limit(budget));
        }
        // A claim that fails only at equality needs no other change.
        if self.latitude == Latitude::EqualityAlone || !self.found.is_empty() {
            return;
        }
        let singles = self.try_singles(own, subject.limit(budget));
        let limit = subject.limit(if self.found.is_empty() { budget } else { AFTERTHOUGHT });
        for site in Site::of_rules(subject).take_while(|_| subject.is_within(limit)) {
            self.try_singles(&site, limit);
        }
        if self.found.is_empty() && self.latitude == Latitude::Any {
            self.try_edits(own, &pairs(&singles, own.text), subject.limit(budget / PAIRS_SHARE));
        }
    }

    /// Gives the edits, for pairs to be made of.
    fn try_singles(&mut self, site: &Site, limit: u64) -> Vec<Edit> {
        let subject = self.subject;
        if site.text.len() > LONGEST_TEXT || !subject.is_within(limit) {
            return Vec::new();
        }
        let mut edits = numerals::solved_numerals(
            subject,
            (site.root, site.offset()),
            |edit| site.read(edit, subject),
            (&self.screen.failing[0], self.screen.allowance),
            subject.spent() + (limit - subject.spent()) / SOLVING_SHARE,
        );
        edits.extend(edits_of(site.root, (site.text, site.offset()), &subject.claim.program, site.variables.clone()));
        subject.charge(edits.len() as u64 * (EDIT_COST + EDITED_BYTE_COST * site.text.len() as u64));
        if self.latitude == Latitude::Numerals {
            edits.retain(|edit| edit.is_to_numeral && edit.size < GUESS);
        } else if site.rule.is_none() {
            edits.extend(sign_factors(site));
            edits.extend(lost_term::lost_terms(site, subject, &self.screen));
        }
        edits.sort_by_cached_key(|edit| (edit.size, edit.apply(site.text).len()));
        let mut texts = std::collections::BTreeSet::new();
        edits.retain(|edit| texts.insert(edit.apply(site.text)));
        self.try_edits(site, &edits, limit);
        edits
    }

    /// The edits must come from the most plausible to the least.
    fn try_edits(&mut self, site: &Site, edits: &[Edit], limit: u64) {
        for edit in edits {
            if !self.subject.is_within(limit) || self.is_outranked(site, edit) {
                return;
            }
            self.try_edit(site, edit);
        }
    }

    fn is_outranked(&self, site: &Site, edit: &Edit) -> bool {
        let growth = edit.apply(site.text).len() as isize - site.text.len() as isize;
        let better = || self.found.iter().filter(|each| each.plausibility() <= (false, edit.size, growth));
        better().count() >= self.wanted
            || better().any(|each| each.size + SIZE_MARGIN < edit.size || each.size == RELAXING && edit.size > RELAXING)
    }

    fn try_edit(&mut self, site: &Site, edit: &Edit) {
        let Some(variant) = site.read(edit, self.subject) else { return };
        if !self.screen.passes(&variant)
            || site.rule.is_none() && self.is_repetition(&variant, edit.size)
            || !self.screen.finds_substance(&variant)
        {
            return;
        }
        if let Err(cases) = self.subject.verify(&variant) {
            return self.screen.learn(cases);
        }
        let breaks = site.rule.map_or(0, |_| {
            harm::count_broken(self.subject, self.units, (site.span, &edit.apply(site.text)), self.screen.allowance)
        });
        if breaks == 0 || edit.size <= SLIGHT {
            let (slack, repair) = (self.screen.slack(&variant), site.describe(edit, breaks, self.subject));
            self.found.push(Found { size: edit.size, slack, repair, proposition: variant.proposition });
        }
    }

    /// Whether it is an earlier repair over again: `2(n + 1) - 1` after `2n + 1`, or one sign in another place.
    fn is_repetition(&self, variant: &Claim, size: Size) -> bool {
        let parts = |proposition| {
            let mut parts = Vec::new();
            Expr::each_child(proposition, &mut |part| parts.push(part));
            parts
        };
        let own = parts(&*variant.proposition);
        let mut earlier = self.found.iter().filter(|each| each.repair.definition.is_none());
        earlier.any(|each| {
            let is_same = |(a, b): (&&Expr, &&Expr)| {
                if each.size < size {
                    are_same_formula(a, b, &variant.program)
                } else {
                    are_written_alike(a, b, &variant.program)
                }
            };
            parts(&*each.proposition).iter().zip(&own).all(is_same)
        })
    }
}
