//! From a link of the ledger to the problems that it may pose. Each problem is one reading, with its symbols resolved,
//! its variables in their domains, and its premises, written out as a spec.

mod bounds;
mod chance;
mod derivatives;
mod domains;
mod doubts;
mod estimates;
mod forms;
mod ladder;
mod lets;
mod limits;
mod links;
mod reading;
mod resolve;
mod rewrite;
mod shapes;
mod unknowns;
mod write;

use crate::tree::{Expr, Op, Read, Relation, Symbol};
use language::source::Span;
pub(crate) use links::{Drafted, Link, Pair, drafted};
pub(crate) use reading::problems;
use shapes::Shapes;
pub use write::Draft;
pub(crate) use write::Item;

/// What ground there is for the meaning of a symbol, the firmest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Ground {
    #[default]
    Universal,
    /// A hint, a definition close by, or a standard meaning that the text names beside the symbol.
    Declared,
    /// A definition further back in the section.
    Earlier,
    /// A definition in another section, or a named sequence that the author may have shifted.
    Distant,
    /// A standard meaning that the text does not tie to the symbol.
    Unnamed,
    /// A rarer convention, a wild guess, or a meaning that a later one has replaced.
    Conceded,
}

/// The meaning that a reading gives a symbol.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sense {
    pub(crate) symbol: Symbol,
    /// A phrase such as "the Fibonacci number".
    pub(crate) meaning: String,
    /// Where the manuscript or a hint gives it.
    pub(crate) place: Option<Span>,
    pub(crate) ground: Ground,
    /// Whether the text defines the symbol more than once, as a row of examples does.
    pub(crate) has_rivals: bool,
}

/// What kind of relation a problem is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Equation,
    /// A value is rounded to a printed decimal.
    Rounding,
    /// It has an `O` term.
    Estimate,
    /// An inequality, a congruence or the like, which one edit mends all too easily.
    Other,
}

/// How far the text says which values the variables take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Declared {
    /// Every variable has its domain in the sentence itself, or in the one before.
    Here,
    /// Every variable has its domain in the passage.
    Wholly,
    /// Likewise, but it is not said where some integer begins.
    Loosely,
    Partly,
}

/// What the text says about the variables, beside their domains.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Unread {
    Nothing,
    /// The prose speaks of a variable, in words that were not taken in.
    Mention,
    Condition,
    /// An object has a property that cannot be generated. With the reason, as a clause.
    Property(String),
}

/// A definition that is one formula, so that a use of it can be replaced by that.
#[derive(Clone, Debug)]
struct Abbreviation {
    op: Op,
    parameters: Vec<String>,
    value: Expr,
}

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) draft: Draft,
    /// The relation as it is printed, with the places of its parts.
    pub(crate) claim: Expr,
    pub(crate) goal: Goal,
    shapes: Shapes,
    approach: Option<estimates::Approach>,
    abbreviations: Vec<Abbreviation>,
    /// Its premises and the equations of its definitions.
    givens: Vec<Expr>,
    pub(crate) assumed: Vec<String>,
    pub(crate) senses: Vec<Sense>,
    pub(crate) ground: Ground,
    /// The symbols that have no meaning, and are tried as anything of their kind.
    pub(crate) unknown: Vec<Symbol>,
    /// The variables that stand for some of those.
    pub(crate) stand_ins: Vec<String>,
    pub(crate) variables: Vec<String>,
    /// The variables that only the left side has, and those that only the right side has.
    pub(crate) one_sided: [Vec<String>; 2],
    pub(crate) declared: Declared,
    pub(crate) unread: Unread,
    /// Why it may be false although the formula is true, as a clause.
    pub(crate) doubt: Option<String>,
    /// The narrower domain that it takes, as a clause.
    pub(crate) narrowing: Option<String>,
    /// Whether its left side is a symbol that nothing else in it has, so that it only gives that a value.
    pub(crate) only_names: bool,
    /// Whether it has only arithmetic and elementary functions, as an equation to be solved would.
    pub(crate) is_plain: bool,
    /// Whether a case with no value is no fault, since some variable is continuous or has a guessed domain.
    pub(crate) may_be_partial: bool,
    pub(crate) has_dense_variable: bool,
    /// Whether a letter that only one side has was left as a variable, although the text has just defined it.
    pub(crate) ignores_definition: bool,
    /// Whether one side has variables and the other has none.
    pub(crate) has_constant_side: bool,
    /// Whether one side of an equation is printed as 0, so that it is meant to be 0.
    pub(crate) has_zero_side: bool,
    /// Whether it takes some piece of notation in a way that is not the likeliest.
    pub(crate) has_departed: bool,
    /// Whether it compares only the first terms of a series.
    pub(crate) is_cut: bool,
    /// Whether a case takes milliseconds.
    pub(crate) is_costly: bool,
    /// Whether it has no variable, or only that of a series.
    pub(crate) is_one_case: bool,
    /// The premises that it is tried under, each by its number or its formula.
    pub(crate) given: Vec<String>,
    /// Whether each of those is cited, or stands in its sentence or in the one before.
    pub(crate) has_premises_at_hand: bool,
    /// Where the hints that it uses stand.
    pub(crate) hints: Vec<Span>,
}

impl Problem {
    pub(crate) fn imbalance(&self) -> usize {
        self.one_sided[0].len() + self.one_sided[1].len()
    }

    /// Whether it takes a symbol such as `F_3` for a variable.
    pub(crate) fn has_numbered_variable(&self) -> bool {
        self.variables.iter().any(|name| name.contains('_'))
    }

    pub(crate) fn has_chance(&self) -> bool {
        !self.shapes.random.is_empty()
    }

    pub(crate) fn has_arrays(&self) -> bool {
        self.shapes.has_arrays()
    }

    /// The spec text of the claim, or of an edited copy of it.
    pub(crate) fn proposition(&self, claim: &Expr) -> Read<String> {
        Ok(estimates::lowered(self.shapes.lowered(claim)?, self.approach.as_ref())?.to_string())
    }

    /// Whether it is an inequality such as `x + y > 0` among variables whose signs we may have guessed.
    pub(crate) fn only_restates_signs(&self) -> bool {
        self.goal == Goal::Other
            && self.is_plain
            && self.declared > Declared::Wholly
            && !matches!(self.claim.op, Op::Congruent(_))
            && self.claim.operands.iter().any(|side| side.integer() == Some(0))
    }

    /// Whether it takes the notation in the likeliest way, and each meaning from the author's definitions.
    pub(crate) fn has_only_own_senses(&self) -> bool {
        !self.has_departed && !self.senses.is_empty() && self.senses.iter().all(|sense| sense.place.is_some())
    }

    /// Whether it only bounds a lone letter by a number, as the condition of a case does.
    pub(crate) fn is_range(&self) -> bool {
        matches!(self.claim.op, Op::Compare(relation) if relation.is_order())
            && self.has_constant_side
            && self.given.is_empty()
            && self.claim.operands.iter().any(|side| side.name().is_some())
    }

    /// A symbol whose meaning is a guess, if the claim is so weak that it would be true in many meanings.
    pub(crate) fn unconfirmed_symbol(&self) -> Option<&Symbol> {
        let is_order = matches!(self.claim.op, Op::Compare(relation) if relation.is_order());
        let vanishes = self.has_zero_side && self.claim.operands.iter().any(|side| side.op == Op::Call("limit"));
        let is_guess = |sense: &&Sense| match sense.place {
            Some(_) => sense.has_rivals || sense.ground >= Ground::Earlier,
            None => sense.ground == Ground::Unnamed,
        };
        self.senses.iter().find(is_guess).filter(|_| is_order || vanishes).map(|sense| &sense.symbol)
    }

    /// Whether its claim says nothing. To put several definitions together is a step, though the sides then look alike.
    pub(crate) fn is_idle(&self) -> bool {
        self.is_trivial(&self.claim)
            && (self.abbreviations.len() < 2
                || self.claim.is_tautology(true)
                || self.givens.iter().any(|given| self.claim.repeats(given, true)))
    }

    /// Whether a claim is true by its very form: its sides are alike once the definitions are written out, or it
    /// repeats a premise or a definition.
    pub(crate) fn is_trivial(&self, claim: &Expr) -> bool {
        let (commutes, written_out) =
            (!self.has_arrays(), lets::written_out(claim, &self.abbreviations).without_with());
        let is_first_value = claim.op == Op::Compare(Relation::Equal)
            && claim.size() <= 4
            && self
                .givens
                .iter()
                .any(|given| given.operands[0].op == claim.operands[0].op && given.operands[1] == claim.operands[1]);
        is_first_value
            || [claim, &written_out].iter().any(|claim| {
                claim.is_tautology(commutes) || self.givens.iter().any(|given| claim.repeats(given, commutes))
            })
    }
}
