//! When a link that is false as we read it is the author's error. A false accusation is the worst fault, so there
//! must be evidence that our reading is the author's, and no objection.

use language::results::FormulaStatus;

/// What shows that the reading is the author's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Evidence {
    /// One edit of the kind that a hand makes turns it into an identity that says something.
    Slip,
    /// The links around it hold with the same symbols, and it is false nearly everywhere.
    Corroboration,
    /// It has only numerals and functions that everyone writes alike.
    Closed,
    /// It evaluates a sum, an integral, a derivative or a limit, and is false nearly everywhere.
    Evaluation,
    /// Its passage declares every variable, and all of its hypotheses were understood.
    WholeStatement,
    /// A hint says that it is false.
    Hint,
}

/// Why the author may be right all the same. Each has its reason, as a clause. The weightiest comes first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Objection {
    /// The text denies it, asks it or may not print it.
    Withheld(String),
    /// The text supposes it, or sets it to be solved.
    Supposed,
    /// An object has a property that the counterexample may lack.
    Property(String),
    /// A symbol or a sign may have another meaning.
    OtherMeaning(String),
    /// The counterexample rests on an extrapolated value.
    Uncertified,
}

/// What a false link looks like, where there is no evidence against it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Look {
    /// It gives its left side a value.
    Definition,
    /// It has this symbol, whose meaning we do not know.
    Unknown(String),
    /// It is an equation or a condition that the variables are meant to obey.
    Constraint,
    /// It is true in much of a domain that we guessed.
    Edge,
    /// It has all the looks of an identity.
    Identity,
}

pub(super) struct Judgement {
    pub(super) status: FormulaStatus,
    pub(super) reason: Option<String>,
}

impl Judgement {
    pub(super) fn plain(status: FormulaStatus) -> Self {
        Self { status, reason: None }
    }

    pub(super) fn new(status: FormulaStatus, reason: impl Into<String>) -> Self {
        Self { status, reason: Some(reason.into()) }
    }
}

impl Evidence {
    fn reason(self) -> &'static str {
        match self {
            Self::Slip => "it is false, and a small change makes it true",
            Self::Corroboration => "it is false, although the steps around it hold",
            Self::Closed => "it is false",
            Self::Evaluation => "it is false in nearly every case",
            Self::WholeStatement => "it is false in a case that its conditions allow",
            Self::Hint => "it is false, as its hint expects",
        }
    }
}

/// The one table from evidence to status.
pub(super) fn judgement(evidence: Option<Evidence>, objection: Option<Objection>, look: Look) -> Judgement {
    use FormulaStatus::{Definition, Doubtful, Fails, Skipped, Undecided};
    let (status, reason) = match (evidence, objection, look) {
        (Some(evidence @ Evidence::Hint), ..) | (Some(evidence), None, _) => (Fails, evidence.reason().into()),
        (_, Some(Objection::Withheld(why)), look) if look != Look::Definition => {
            (Skipped, format!("it is not asserted: {why}"))
        }
        (Some(Evidence::Slip), Some(Objection::Supposed), Look::Identity) => {
            (Doubtful, "it is only supposed, but a small change makes it an identity".into())
        }
        (Some(_), Some(Objection::OtherMeaning(why)), _) => (Doubtful, format!("it is false as read, but {why}")),
        (Some(_), Some(Objection::Uncertified), _) => {
            (Doubtful, "it is numerically false, but that is not certified".into())
        }
        (_, _, Look::Definition) => return Judgement::plain(Definition),
        (_, Some(Objection::Supposed), _) => (Skipped, "it is supposed, or is to be solved".into()),
        (_, _, Look::Unknown(symbol)) => (Skipped, format!("`{symbol}` has no definition")),
        (_, _, Look::Constraint) => (Skipped, "it is an equation or a condition, and no identity".into()),
        (_, Some(Objection::Property(why) | Objection::OtherMeaning(why)), _) => {
            (Undecided, format!("it is false as read, but {why}"))
        }
        (_, _, Look::Edge) => {
            (Undecided, "it is false in a part of its guessed domain, which the text may rule out".into())
        }
        (_, _, Look::Identity) => {
            (Doubtful, "it is false as read, but it may rest on something that was not read".into())
        }
    };
    Judgement::new(status, reason)
}
