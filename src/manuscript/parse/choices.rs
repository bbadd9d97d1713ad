//! The points at which a formula can be read in more than one way, and the search through them.

use crate::tree::Read;
use std::collections::{BTreeMap, VecDeque};

/// The most combinations of choices that are drafted, and the most choices in one that depart from the likeliest.
const MOST_ATTEMPTS: usize = 28;
const MOST_DEPARTURES: usize = 3;

#[derive(Clone, Debug, Default)]
pub struct Choices {
    /// The option taken at each point, where it is not the first.
    departures: BTreeMap<String, usize>,
    /// The points that were met, in order, each with its number of options.
    met: Vec<(String, usize)>,
    /// The guesses that the options taken amount to, as sentences for the reader.
    pub assumed: Vec<String>,
    /// Whether the less likely of two options was taken anywhere.
    pub has_departed: bool,
    /// Whether a rarer convention or a wild guess was taken, by which no formula may be found false.
    pub has_conceded: bool,
    /// The narrower domain that was taken, as a clause. A formula that needs it neither holds nor fails.
    pub narrowing: Option<String>,
}

impl Choices {
    /// One of `count` options, of which the first is the likeliest. A point gets the same answer each time it is met.
    pub fn pick(&mut self, point: &str, count: usize) -> usize {
        if count > 1 && !self.met.iter().any(|(known, _)| known == point) {
            self.met.push((point.into(), count));
        }
        self.departures.get(point).copied().filter(|option| *option < count).unwrap_or(0)
    }

    pub fn decide(&mut self, point: &str, likelier: bool) -> bool {
        let is_first = self.pick(point, 2) == 0;
        self.has_departed |= !is_first;
        likelier == is_first
    }

    /// Whether the less likely option is taken, which is then noted as a guess.
    pub fn departs(&mut self, guess: &str) -> bool {
        let is_taken = self.decide(guess, false);
        if is_taken {
            self.assume(guess);
        }
        is_taken
    }

    /// As `departs`, for a rarer convention. A formula may hold in it, but is never found false by it.
    pub fn concedes(&mut self, guess: &str) -> bool {
        let is_taken = self.departs(guess);
        self.has_conceded |= is_taken;
        is_taken
    }

    /// Whether the guessed domain is narrowed as this clause says.
    pub fn narrows(&mut self, clause: &str) -> bool {
        let is_taken = self.decide(clause, false);
        if is_taken {
            self.narrowing.get_or_insert(clause.into());
        }
        is_taken
    }

    pub fn assume(&mut self, guess: impl Into<String>) {
        let guess = guess.into();
        if !self.assumed.contains(&guess) {
            self.assumed.push(guess);
        }
    }

    /// Every reading that succeeds, those with fewer departures first. If none does, why the likeliest did not.
    pub fn explore<T>(mut read: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let (mut found, mut first_reason) = (Vec::new(), None);
        let (mut waiting, mut seen) = (VecDeque::from([BTreeMap::new()]), Vec::new());
        while let Some(departures) = waiting.pop_front() {
            let mut choices = Self { departures, ..Self::default() };
            match read(&mut choices) {
                Ok(reading) => found.push(reading),
                Err(reason) => drop(first_reason.get_or_insert(reason)),
            }
            let open = choices.met.iter().filter(|(point, _)| !choices.departures.contains_key(point));
            for (point, option) in open.flat_map(|(point, count)| (1..*count).map(move |option| (point, option))) {
                let mut next = choices.departures.clone();
                next.insert(point.clone(), option);
                if next.len() <= MOST_DEPARTURES && seen.len() < MOST_ATTEMPTS && !seen.contains(&next) {
                    seen.push(next.clone());
                    waiting.push_back(next);
                }
            }
        }
        first_reason.filter(|_| found.is_empty()).map_or(Ok(found), Err)
    }
}
