//! The smallest edits under which a failing claim holds.

use super::edits::{Edit, GUESS, SLIGHT, SMALL, Size, Variable, edits_of};
use super::equivalence::are_same_formula;
use super::solve::solved_numerals;
use super::subject::{Subject, Values, outcome_at};
use super::triviality::{Substance, are_written_alike};
use crate::results::Repair;
use crate::search::{Case, Evidence, Outcome, Plan};
use crate::source::Span;
use crate::spec::ir::*;
use crate::spec::{Claim, Unit, uses};
use std::sync::Arc;

const MOST_OFFERED: usize = 3;
/// How many cases that hold a candidate is screened on, beside those that fail.
const SCREENING_CASES: usize = 12;
const MOST_PAIRS: usize = 800;
/// A longer text would take the whole budget just to list its edits.
pub(super) const LONGEST_TEXT: usize = 4000;

/// Where edits are made: in the claim, or in one rule of a definition.
#[derive(Clone, Copy)]
struct Site<'a> {
    /// The numbers of the definition and of its rule.
    rule: Option<(usize, usize)>,
    root: &'a Expr,
    text: &'a str,
    span: Span,
}

struct Found {
    size: Size,
    repair: Repair,
    proposition: Arc<Expr>,
}

impl Found {
    /// Harmless before harmful, then small before large, then short before long.
    fn rank(&self) -> (bool, Size, isize) {
        (self.repair.breaks > 0, self.size, self.repair.text.len() as isize - self.repair.original.len() as isize)
    }
}

struct Search<'a> {
    subject: &'a Subject<'a>,
    units: &'a [Unit<'a>],
    /// The cases that a candidate must get right first. Each one that defeats a candidate later is added.
    failing: Vec<Values>,
    passing: Vec<&'a Values>,
    allowance: u64,
    /// With no parameter nearly anything can be made to fit, so only a numeral may change.
    is_closed: bool,
    found: Vec<Found>,
}

/// The names that an edit may write into a claim: its parameters, and those that it declares but leaves unused.
pub(super) fn variables_of(claim: &Claim) -> Vec<Variable> {
    let named = uses(&claim.proposition, &claim.program).parameters;
    let is_own = |parameter: &Parameter| parameter.span.file == claim.span.file;
    let parameters = claim
        .program
        .parameters
        .iter()
        .enumerate()
        .filter(|(number, parameter)| named.contains(*number) || is_own(parameter));
    parameters
        .filter(|(_, parameter)| !matches!(parameter.domain.kind, Kind::Tuples(_)))
        .map(|(_, parameter)| as_variable(parameter))
        .collect()
}

fn as_variable(parameter: &Parameter) -> Variable {
    Variable {
        name: parameter.name.to_string(),
        counts: matches!(parameter.domain.base_set(), None | Some(Set::Integer | Set::Prime)),
    }
}

pub(super) fn find(subject: &Subject, case: &Case, evidence: &Evidence, units: &[Unit]) -> Vec<Repair> {
    let (claim, plan) = (&subject.claim, Plan::new(&subject.claim));
    let before = subject.spent();
    subject.with_runner(&plan, subject.scaled(200), |runner| outcome_at(runner, &case.values));
    let spread = evidence.small_cases.iter().step_by(1 + evidence.small_cases.len().min(60) / SCREENING_CASES);
    let mut search = Search {
        subject,
        units,
        failing: vec![case.values.clone()],
        passing: spread.take(SCREENING_CASES).collect(),
        allowance: (8 * (subject.spent() - before)).max(2_000_000),
        is_closed: plan.free_steps().next().is_none()
            && !claim.parameters.iter().any(|number| claim.parameter(number).is_formal()),
        found: Vec::new(),
    };
    let own = Site { rule: None, root: &claim.proposition, text: &claim.text, span: claim.span };
    // A costly case buys a larger budget, so that its edits can be tried at all.
    let millions = 300 + (search.allowance / 100_000).min(1200);
    let singles = search.try_singles(own, variables_of(claim), subject.limit(millions));
    let limit = subject.limit(if search.found.is_empty() { millions } else { 30 });
    for (site, variables) in rule_sites(subject) {
        search.try_singles(site, variables, limit);
    }
    if search.found.is_empty() && !search.is_closed {
        search.try_edits(own, &pairs(&singles, own.text), subject.limit(millions / 4));
    }
    let mut found = search.found;
    found.sort_by_key(Found::rank);
    let has_harmless = found.first().is_some_and(|best| best.repair.breaks == 0);
    found
        .into_iter()
        .map(|each| each.repair)
        .filter(|repair| repair.breaks == 0 || !has_harmless)
        .take(MOST_OFFERED)
        .collect()
}

/// The rules that the proposition uses, the last defined first, with the names that each may be given.
fn rule_sites<'a>(subject: &'a Subject) -> Vec<(Site<'a>, Vec<Variable>)> {
    let program = &subject.claim.program;
    let definitions = program.reachable([&*subject.claim.proposition]).into_iter().rev();
    let rules = definitions.flat_map(|number| {
        program.definitions[number].rules.iter().enumerate().map(move |(place, rule)| ((number, place), rule))
    });
    let sites = rules.filter_map(|(place, rule)| {
        let definition = &program.definitions[place.0];
        let mut variables: Vec<Variable> =
            definition.parameters.iter().map(|number| as_variable(&program.parameters[number])).collect();
        for (operand, pattern) in rule.patterns.iter().enumerate() {
            if let Pattern::Name { name, .. } = pattern {
                variables.push(Variable {
                    name: name.to_string(),
                    counts: operand < definition.indices || definition.indices == 0,
                });
            }
        }
        Some((
            Site {
                rule: Some(place),
                root: &rule.body,
                text: subject.unit.library.sources.text(rule.span)?,
                span: rule.span,
            },
            variables,
        ))
    });
    sites.collect()
}

/// Pairs of slight edits. The same edit at two places comes first, since a slip is often copied.
fn pairs(singles: &[Edit], text: &str) -> Vec<Edit> {
    let likely: Vec<&Edit> =
        singles.iter().filter(|edit| edit.size <= SMALL && edit.changes.len() == 1).take(300).collect();
    let is_twin = |a: &Edit, b: &Edit| {
        a.changes[0].1 == b.changes[0].1 && text[a.changes[0].0.clone()] == text[b.changes[0].0.clone()]
    };
    let mut pairs: Vec<(bool, Size, usize, usize)> = Vec::new();
    for (second, b) in likely.iter().enumerate() {
        let partners =
            likely[..second].iter().enumerate().filter(|(_, a)| a.size + b.size <= 2 * SLIGHT || is_twin(a, b));
        pairs.extend(partners.map(|(first, a)| (!is_twin(a, b), a.size + b.size, second, first)));
    }
    pairs.sort_unstable();
    pairs
        .into_iter()
        .filter_map(|(_, _, second, first)| likely[first].and(likely[second]))
        .take(MOST_PAIRS * (1 + text.len() / 40))
        .collect()
}

impl Search<'_> {
    /// The claim with an edit made.
    fn read(&self, site: Site, edit: &Edit) -> Option<Claim> {
        let text = edit.apply(site.text);
        let Some(rule) = site.rule else { return self.subject.variant(&text) };
        self.subject.charge_reading(&text);
        let definitions = self.subject.unit.with_rule(rule, &text)?;
        Some(with_definitions(&self.subject.claim, definitions))
    }

    /// Gives the edits, for pairs to be made of.
    fn try_singles(&mut self, site: Site, variables: Vec<Variable>, limit: u64) -> Vec<Edit> {
        if site.text.len() > LONGEST_TEXT || !self.subject.is_within(limit) {
            return Vec::new();
        }
        let offset = site.span.start as usize;
        let solving_limit = self.subject.spent() + (limit - self.subject.spent()) / 3;
        let mut edits = solved_numerals(
            self.subject,
            (site.root, offset),
            |edit| self.read(site, edit),
            (&self.failing[0], self.allowance),
            solving_limit,
        );
        edits.extend(edits_of(site.root, (site.text, offset), &self.subject.claim.program, variables));
        self.subject.charge(edits.len() as u64 * (500 + 2 * site.text.len() as u64));
        edits.retain(|edit| !self.is_closed || edit.is_to_numeral && edit.size < GUESS);
        edits.sort_by_cached_key(|edit| (edit.size, edit.apply(site.text).len()));
        self.try_edits(site, &edits, limit);
        edits
    }

    /// For edits in the order in which they would be offered.
    fn try_edits(&mut self, site: Site, edits: &[Edit], limit: u64) {
        let mut seen = std::collections::BTreeSet::new();
        for edit in edits.iter().filter(|edit| seen.insert(edit.apply(site.text))) {
            let (size, growth) = (edit.size, edit.apply(site.text).len() as isize - site.text.len() as isize);
            let better = self.found.iter().filter(|each| each.rank() <= (false, size, growth));
            if !self.subject.is_within(limit)
                || better.clone().count() >= MOST_OFFERED
                || better.into_iter().any(|each| each.size + 2 < size)
            {
                return;
            }
            if let Some(variant) = self.read(site, edit).filter(|variant| {
                self.passes_screening(variant)
                    && !(site.rule.is_none() && self.is_repetition(variant, size))
                    && self.has_substance(variant)
            }) {
                match self.subject.verify(&variant) {
                    Ok(()) => {
                        let repair = self.describe(site, edit);
                        self.found.extend((repair.breaks == 0 || edit.size <= SLIGHT).then_some(Found {
                            size,
                            repair,
                            proposition: variant.proposition,
                        }));
                    }
                    Err(cases) => self.failing.extend(
                        cases.into_iter().filter(|case| case.outcome == Outcome::Fails).map(|case| case.values),
                    ),
                }
            }
        }
    }

    fn passes_screening(&self, variant: &Claim) -> bool {
        self.subject.with_runner(&Plan::new(variant), self.allowance, |runner| {
            let mut is_right = |case, may_be_large| {
                outcome_at(runner, case)
                    .is_none_or(|outcome| outcome.is_true() || may_be_large && matches!(outcome, Outcome::TooLarge(_)))
            };
            self.failing.iter().enumerate().all(|(place, case)| is_right(case, place > 0))
                && self.passing.iter().all(|case| is_right(case, true))
        })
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

    fn has_substance(&self, variant: &Claim) -> bool {
        let mut cases = self.subject.first_cases(&Plan::new(&self.subject.claim), 24);
        cases.extend(self.failing.iter().cloned());
        let cases: Vec<&Values> = cases.iter().collect();
        let substance = |claim| Substance::of(self.subject, claim, &cases, self.allowance);
        substance(variant).keeps(substance(&self.subject.claim))
    }

    fn describe(&self, site: Site, edit: &Edit) -> Repair {
        let (sources, edited) = (&self.subject.unit.library.sources, edit.apply(site.text));
        let Some((definition, _)) = site.rule else {
            let (file, line) = (self.subject.unit.file().into(), sources.position(self.subject.original.span).0);
            return Repair { file, line, definition: None, original: site.text.into(), text: edited, breaks: 0 };
        };
        let differing: Vec<_> =
            site.text.lines().zip(edited.lines()).enumerate().filter(|(_, (old, new))| old != new).collect();
        let (skipped, (original, text)) = match differing.as_slice() {
            [only] if site.text.lines().count() == edited.lines().count() => *only,
            _ => (0, (site.text, &*edited)),
        };
        Repair {
            file: sources.file(site.span.file).name.clone(),
            line: sources.position(site.span).0 + skipped,
            definition: Some(self.subject.claim.program.definitions[definition].name.to_string()),
            original: original.trim().into(),
            text: text.trim().into(),
            breaks: self.count_broken(site.span, &edited),
        }
    }

    /// How many other claims of the run hold in one of their first cases, and would not with the rule at `span` edited.
    fn count_broken(&self, span: Span, edited: &str) -> usize {
        let (subject, limit) = (self.subject, self.subject.limit(20));
        let in_unit = |unit: &Unit| {
            let all = &unit.claims().next()?.program.definitions;
            let rule = all
                .iter()
                .enumerate()
                .find_map(|(number, each)| Some((number, each.rules.iter().position(|rule| rule.span == span)?)))?;
            let definitions = unit.with_rule(rule, edited)?;
            let users = unit
                .claims()
                .filter(|other| other.span != subject.original.span && other.definitions().contains(&rule.0));
            let is_broken = |other: &&Claim| {
                let (cases, changed) =
                    (subject.first_cases(&Plan::new(other), 12), with_definitions(other, definitions.clone()));
                let truths = |claim| {
                    subject.with_runner(&Plan::new(claim), self.allowance, |runner| {
                        cases.iter().map(|case| outcome_at(runner, case)).collect::<Vec<_>>()
                    })
                };
                let goes_wrong =
                    |outcome: &Option<Outcome>| matches!(outcome, Some(Outcome::Fails | Outcome::Undefined(_)));
                !truths(other).iter().any(goes_wrong) && truths(&changed).iter().any(goes_wrong)
            };
            let mut broken = 0;
            // Once some are known, counting them all is not worth much.
            users.for_each(|other| {
                broken +=
                    usize::from(subject.is_within(if broken == 0 { 8 * limit } else { limit }) && is_broken(&other))
            });
            Some(broken)
        };
        self.units.iter().filter_map(in_unit).sum()
    }
}

fn with_definitions(claim: &Claim, definitions: Arc<[Arc<Definition>]>) -> Claim {
    let mut changed = claim.clone();
    changed.program.definitions = definitions;
    changed
}
