//! From the verdicts on a link's readings to its status. Accusing a true formula is the worst fault, so a
//! counterexample is an accusation only if something shows that the reading is the author's.

use super::trial::Trial;
use crate::context::names_in;
use crate::draft::{Reading, Stance, Trust};
use language::results::{FormulaStatus, Strength};
use language::syntax::ast::Verdict;

/// Smaller relations of plain arithmetic are far more often equations to solve than identities.
const SIZE_OF_AN_IDENTITY: usize = 24;

pub(super) const POSED: &str = "it is supposed, or is to be solved";

pub(super) struct Judgement {
    pub(super) status: FormulaStatus,
    pub(super) reason: Option<String>,
}

pub(super) trait Because {
    fn because(self, reason: impl Into<String>) -> Judgement;
}

impl Because for FormulaStatus {
    fn because(self, reason: impl Into<String>) -> Judgement {
        Judgement { status: self, reason: Some(reason.into()) }
    }
}

impl Trial {
    pub(super) fn is_false(&self) -> bool {
        self.finding.verdict == Verdict::Counterexampled || self.finding.suspect.is_some()
    }

    pub(super) fn holds(&self, reading: &Reading) -> bool {
        match self.finding.verdict {
            Verdict::Verified => {
                self.held > 1 || reading.is_one_case || self.finding.strength == Some(Strength::Proved)
            }
            Verdict::Undefined => reading.may_be_partial && self.held > 2 && 2 * self.held >= self.unheld,
            _ => false,
        }
    }

    fn is_widely_false(&self, reading: &Reading) -> bool {
        self.finding.extent.map_or(reading.is_one_case, |extent| 4 * extent.failing >= 3 * extent.tried)
    }

    /// Whether a small edit makes it true, and leaves alone the variables that we may have missed a meaning of.
    pub(super) fn is_repaired(&self, reading: &Reading) -> bool {
        let count = |text: &str, name: &str| names_in(text).filter(|word| *word == name).count();
        let mut own = self.finding.edits.iter().filter(|edit| edit.definition.is_none());
        // With no variable, some numeral can always be made to fit.
        !reading.is_closed
            && own.any(|edit| reading.loose.iter().all(|name| count(&edit.original, name) == count(&edit.text, name)))
    }
}

/// Why a false relation is no claim at all, if its form or its sentence shows that.
pub(super) fn excuse(stance: &Stance, reading: &Reading) -> Option<Judgement> {
    let is_small = reading.is_plain && !reading.is_closed && reading.size < SIZE_OF_AN_IDENTITY;
    // One edit can make the sides of `sin x = cos x` the same.
    let is_tiny = reading.size <= 5;
    match stance {
        Stance::Posed if is_small || reading.is_closed || !reading.is_equation => {
            Some(FormulaStatus::Skipped.because(POSED))
        }
        Stance::Supposed(reason) => Some(FormulaStatus::Skipped.because(reason)),
        Stance::Restates { symbol, is_announced, is_plain }
            if *is_announced || *is_plain && reading.trust > Trust::Announced || reading.trust >= Trust::Unnamed =>
        {
            Some(FormulaStatus::Definition.because(format!("it gives {symbol} a new meaning")))
        }
        Stance::Restates { .. } => None,
        _ if is_small && reading.is_equation && (is_tiny || reading.has_constant_side && !reading.has_functions) => {
            Some(FormulaStatus::Skipped.because("it is an equation, and no identity"))
        }
        _ if reading.is_plain && !reading.is_closed && !reading.is_equation && !reading.is_stated => {
            Some(FormulaStatus::Skipped.because("it is a condition"))
        }
        _ => None,
    }
}

/// What else is known about a link that is false.
#[derive(Clone, Copy)]
pub(super) struct Circumstances {
    pub(super) is_in_statement: bool,
    pub(super) is_in_definition: bool,
    /// Whether another link of its formula holds, which shows the notation to be understood.
    pub(super) has_true_neighbour: bool,
    /// Whether a reading as likely as this one could not be decided, or a letter in it may be an abbreviation.
    pub(super) has_open_rival: bool,
}

pub(super) fn of_false(stance: &Stance, reading: &Reading, trial: &Trial, around: Circumstances) -> Judgement {
    use FormulaStatus::{Definition, Doubtful, Fails, Skipped};
    let (is_repaired, is_widely_false) = (trial.is_repaired(reading), trial.is_widely_false(reading));
    let is_known = reading.trust <= Trust::Announced && !reading.has_unread_condition && !around.has_open_rival;
    let is_asserted = *stance == Stance::Asserted || reading.trust == Trust::Universal;
    let is_at_an_edge = !reading.is_stated && trial.finding.extent.is_some_and(|it| 4 * it.failing < it.tried);
    let is_balanced = reading.imbalance == 0 || !reading.is_plain && (reading.has_constant_side || reading.is_stated);
    let is_weighty = is_balanced && (!reading.is_plain || around.has_true_neighbour);
    match stance {
        Stance::Posed if !is_repaired || is_at_an_edge || reading.trust >= Trust::Unnamed => Skipped.because(POSED),
        _ if reading.trust >= Trust::Unnamed
            && !is_repaired
            && (is_widely_false || trial.finding.suspect.is_some()) =>
        {
            Skipped.because("its symbols do not have the meanings that were tried")
        }
        _ if trial.finding.verdict != Verdict::Counterexampled => {
            Doubtful.because("it is numerically false, but that is not certified")
        }
        Stance::Hedged(reason) => Doubtful.because(format!("it is false as read, but {reason}")),
        _ if around.is_in_definition => Doubtful.because("it is false as read, but it stands in a definition"),
        _ if let Some(doubt) = &reading.doubt => Doubtful.because(format!("it is false as read, but {doubt}")),
        _ if reading.has_unread_condition && is_repaired => {
            Doubtful.because("it is false as read, but one of its conditions was not understood")
        }
        _ if is_repaired && !is_at_an_edge && reading.is_equation && reading.trust < Trust::Stale => {
            Fails.because("it is false, and a small change makes it true")
        }
        _ if is_known && is_asserted && reading.is_closed => Fails.because("it is false"),
        _ if is_known && is_asserted && is_widely_false && is_weighty && reading.loose.is_empty() => {
            Fails.because("it is false in nearly every case")
        }
        _ if is_known && is_asserted && reading.is_stated && around.is_in_statement && reading.loose.is_empty() => {
            Fails.because("it is false in a case that its conditions allow")
        }
        Stance::Restates { symbol, .. } if is_widely_false && !around.is_in_statement && reading.is_casual => {
            Definition.because(format!("it gives {symbol} a new meaning"))
        }
        _ if reading.is_plain
            && !reading.is_closed
            && !is_repaired
            && is_widely_false
            && !around.has_true_neighbour =>
        {
            Skipped.because("it is an equation, and no identity")
        }
        _ if !reading.loose.is_empty() && is_widely_false && trial.finding.edits.is_empty() => {
            Skipped.because(format!("`{}` has no definition", reading.loose[0]))
        }
        _ if !reading.loose.is_empty() => {
            Doubtful.because(format!("it is false as read, but {} may stand for something", reading.loose.join(" or ")))
        }
        _ if is_widely_false => Doubtful.because("it is false as read, but a symbol may have another meaning"),
        _ => Doubtful.because("it is false in some cases, which a condition that was not read may rule out"),
    }
}
