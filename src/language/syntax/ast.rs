//! The tree of a spec as it is written.

use crate::source::Span;
use num_rational::BigRational;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Name {
    pub text: Arc<str>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Item {
    pub kind: ItemKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ItemKind {
    Header {
        kind: &'static str,
        number: Option<String>,
        title: Option<String>,
    },
    Source(String),
    Use(String),
    Cites(String),
    Prose(String),
    For(Vec<ForPart>),
    Let(Box<LetItem>),
    Claim(Box<Claim>),
    Proof,
    Erratum(String),
    /// The cause of a fault that claims show.
    NamedErratum(Name, String),
    Work(Work),
    /// An item with a syntax error, and the names that it seems to introduce.
    Broken {
        is_claim: bool,
        names: Vec<Name>,
    },
}

/// Makes the file's folder a work.
#[derive(Debug)]
pub struct Work {
    pub title: String,
    pub authors: Vec<String>,
}

pub const HEADER_KINDS: [&str; 8] =
    ["theorem", "lemma", "corollary", "proposition", "conjecture", "algorithm", "example", "remark"];

/// `for x, r in Real where …`, in an item, a claim or a binder.
#[derive(Debug)]
pub struct ForPart {
    pub names: Vec<Name>,
    pub domain: Expr,
    pub conditions: Vec<Expr>,
}

/// One `let` item.
#[derive(Debug)]
pub struct LetItem {
    pub name: Name,
    pub indices: Vec<Pattern>,
    pub arguments: Vec<Pattern>,
    pub body: Expr,
    pub guard: Option<Expr>,
}

#[derive(Debug)]
pub enum Pattern {
    Integer(i64),
    /// The name plus a number, which may be 0.
    Name(Name, i64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
/// The worst comes first.
pub enum Verdict {
    Counterexampled,
    Undefined,
    Inconclusive,
    Verified,
}

impl Verdict {
    pub const ALL: [Self; 4] = [Self::Counterexampled, Self::Undefined, Self::Inconclusive, Self::Verified];

    pub fn name(self) -> &'static str {
        match self {
            Self::Counterexampled => "counterexampled",
            Self::Undefined => "undefined",
            Self::Inconclusive => "inconclusive",
            Self::Verified => "verified",
        }
    }
}

#[derive(Debug)]
pub struct Claim {
    pub name: Option<Name>,
    pub proposition: Expr,
    pub clauses: Vec<Clause>,
    /// The proposition and the clauses that say which cases to try, on one line, as `lemmata check` takes them.
    pub text: String,
    /// The proposition alone, which is how `text` begins.
    pub proposition_length: usize,
    pub attribution: Attribution,
}

/// The clauses that bear on what a report says of a claim's source, and not on how it is checked.
#[derive(Debug, Default)]
pub struct Attribution {
    /// Whether the source does not make this claim.
    pub is_ours: bool,
    /// The erratum that it shows.
    pub shows: Option<Name>,
}

#[derive(Debug)]
pub enum Clause {
    For(Vec<Name>, Expr),
    Where(Expr),
    Needs(Expr),
    Try(Name, Expr),
    /// `try generic`.
    Generic,
    Samples(u64),
    Expect(Verdict, Vec<(Name, Expr)>),
    Corrects(Name),
    Source(String),
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    /// Operands side by side. Whether `n(n+1)^2` is a call or a product waits until names are known.
    Run(Vec<Piece>),
    Negate(Box<Expr>),
    Product(Vec<(ProductOperator, Expr)>),
    Sum(Vec<(SumOperator, Expr)>),
    Range(Box<Expr>, Option<Box<Expr>>),
    Compare {
        first: Box<Expr>,
        links: Vec<(Relation, Expr)>,
        modulus: Option<Box<Expr>>,
    },
    Member(Box<Expr>, Box<Expr>),
    Not(Box<Expr>),
    Logic(Connective, Vec<Expr>),
    If(Box<[Expr; 3]>),
    Lambda(Vec<Name>, Box<Expr>),
    With(Box<Expr>, Vec<(Name, Expr)>),
    /// `Formal order 20 at infinity`.
    SeriesDomain {
        through: i64,
        at_infinity: bool,
    },
    Block(Vec<Statement>),
}

#[derive(Debug)]
pub struct Piece {
    pub kind: PieceKind,
    pub span: Span,
    /// Whether there is white space before it.
    pub spaced: bool,
}

#[derive(Debug)]
pub enum PieceKind {
    Numeral(Box<Numeral>),
    Name(Arc<str>),
    Round(Group),
    Square(Group),
    Caret,
    /// A minus sign after a caret.
    Minus,
    Factorial {
        double: bool,
    },
}

/// What stands between a pair of brackets. With `parts`, there is exactly one element.
#[derive(Debug)]
pub struct Group {
    pub elements: Vec<Expr>,
    pub parts: Vec<ForPart>,
}

#[derive(Clone, Debug)]
pub struct Numeral {
    pub text: Arc<str>,
    pub value: BigRational,
    /// What 1 in the last written digit is worth.
    pub unit: BigRational,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SumOperator {
    Plus,
    Minus,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProductOperator {
    /// Juxtaposition, and the first factor.
    Beside,
    Times,
    Over,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    /// `~`
    HasDigits,
}

impl Relation {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "=",
            Self::Unequal => "!=",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
            Self::HasDigits => "~",
        }
    }

    /// The relation that holds with the sides exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Greater => Self::Less,
            Self::AtLeast => Self::AtMost,
            _ => self,
        }
    }

    pub fn negated(self) -> Option<Self> {
        Some(match self {
            Self::Equal => Self::Unequal,
            Self::Unequal => Self::Equal,
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Greater => Self::AtMost,
            Self::AtLeast => Self::Less,
            Self::HasDigits => return None,
        })
    }
}

/// The loosest comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    Iff,
    /// Groups to the right.
    Implies,
    Or,
    And,
}

impl Connective {
    pub fn word(self) -> &'static str {
        match self {
            Self::Iff => "iff",
            Self::Implies => "implies",
            Self::Or => "or",
            Self::And => "and",
        }
    }
}

#[derive(Debug)]
pub enum Statement {
    Assign(Name, Expr),
    For(Vec<ForPart>, Vec<Statement>),
    If(Expr, Vec<Statement>, Vec<Statement>),
    Return(Expr),
}
