//! A formula as it is printed: letters, signs, scripts, fractions and brackets. What they mean is left open.

mod brackets;
mod commands;
mod latex;
mod reader;
mod vocabulary;

use super::tex::Token;
use language::source::Span;
pub(super) use latex::{latex, letter as latex_letter};
pub(super) use vocabulary::{FUNCTIONS, greek};

/// Words with formulas among them, in the prose or inside a formula.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Phrase {
    Word(String),
    Math(Vec<Node>),
}

impl Phrase {
    pub(super) fn word(&self) -> Option<&str> {
        if let Self::Word(word) = self { Some(word) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Form {
    /// With its font or accent, as a name of the spec language.
    Letter(String),
    Digits(String),
    /// An operator, a relation or a mark of punctuation.
    Sign(char),
    /// An upright name, such as `sin`.
    Word(String),
    Text(Vec<Phrase>),
    /// The opening and the closing bracket, where `.` is none.
    Fence(char, char, Vec<Node>),
    Fraction(Vec<Node>, Vec<Node>),
    /// Rows with no rule between them.
    Stack(Vec<Vec<Node>>),
    /// The degree, which may be empty, and the radicand.
    Root(Vec<Node>, Vec<Node>),
    /// A line above, or else below.
    Line(bool, Vec<Node>),
    Table(Vec<Vec<Vec<Node>>>),
    Modulus(Vec<Node>),
    /// A macro that is defined nowhere, with its argument.
    Macro(String, Vec<Node>),
    Dots,
    /// What scripts before a letter hang on.
    Empty,
    /// A wide space.
    Gap,
    Tab,
    Break,
    /// A bracket that has not been paired yet.
    Opening(char),
    Closing(char),
    /// With the reason.
    Unread(String),
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) form: Form,
    pub(super) lower: Vec<Node>,
    pub(super) upper: Vec<Node>,
    pub(super) primes: usize,
    /// Of the whole, and of the part that bears the scripts.
    pub(super) place: Span,
    pub(super) base: Span,
}

/// Two nodes are equal if they are printed alike.
impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        (&self.form, &self.lower, &self.upper, self.primes) == (&other.form, &other.lower, &other.upper, other.primes)
    }
}

pub(super) fn lay_out(tokens: &[Token]) -> Vec<Node> {
    reader::Reader::new(tokens, 0, "").formula()
}

pub(super) fn place_of(nodes: &[Node]) -> Span {
    nodes.iter().fold(Span::default(), |place, node| place.join(node.place))
}

/// Whether some node passes a test, at any depth.
pub(super) fn any_node(nodes: &[Node], test: &impl Fn(&Node) -> bool) -> bool {
    nodes.iter().any(|node| test(node) || node.children().into_iter().any(|inner| any_node(inner, test)))
}

pub(super) fn has_letter(nodes: &[Node], letter: &str) -> bool {
    any_node(nodes, &|node| node.letter() == Some(letter))
}

pub(super) fn letters_in(nodes: &[Node]) -> Vec<&str> {
    nodes
        .iter()
        .flat_map(|node| node.letter().into_iter().chain(node.children().into_iter().flat_map(letters_in)))
        .collect()
}

pub(super) fn split_at_commas(nodes: &[Node]) -> impl Iterator<Item = &[Node]> {
    nodes.split(|node| node.is(',') || node.is(';'))
}

impl Node {
    pub(super) fn new(form: Form, place: Span) -> Self {
        Self { form, lower: Vec::new(), upper: Vec::new(), primes: 0, place, base: place }
    }

    pub(super) fn is(&self, sign: char) -> bool {
        self.form == Form::Sign(sign)
    }

    pub(super) fn is_one_of(&self, signs: &str) -> bool {
        matches!(self.form, Form::Sign(sign) if signs.contains(sign))
    }

    pub(super) fn is_word(&self, word: &str) -> bool {
        matches!(&self.form, Form::Word(own) if own == word)
    }

    pub(super) fn is_relation(&self) -> bool {
        self.is_one_of("=≠<≤>≥≡≢≈∼≍∝≅∈∉∤≔≕→↦←⊂≪") || self.is('∣') && self.is_bare()
    }

    pub(super) fn is_additive(&self) -> bool {
        self.is_one_of("+-±∓")
    }

    /// Whether it stands between two operands.
    pub(super) fn is_operator(&self) -> bool {
        self.is_relation() || self.is_additive() || self.is_one_of("·×/")
    }

    pub(super) fn is_bare(&self) -> bool {
        self.lower.is_empty() && self.upper.is_empty() && self.primes == 0
    }

    pub(super) fn letter(&self) -> Option<&str> {
        if let Form::Letter(letter) = &self.form { Some(letter) } else { None }
    }

    /// What it holds, if it is a pair of round brackets around anything but a binomial coefficient.
    pub(super) fn in_parentheses(&self) -> Option<&[Node]> {
        match &self.form {
            Form::Fence('(', ')', inside)
                if !matches!(inside[..], [Node { form: Form::Stack(_) | Form::Table(_), .. }]) =>
            {
                Some(inside)
            }
            _ => None,
        }
    }

    pub(super) fn children(&self) -> Vec<&[Node]> {
        let mut children: Vec<&[Node]> = match &self.form {
            Form::Fence(_, _, inside) | Form::Line(_, inside) | Form::Modulus(inside) | Form::Macro(_, inside) => {
                vec![inside]
            }
            Form::Fraction(first, second) | Form::Root(first, second) => vec![first, second],
            Form::Stack(rows) => rows.iter().map(Vec::as_slice).collect(),
            Form::Table(rows) => rows.iter().flatten().map(Vec::as_slice).collect(),
            _ => Vec::new(),
        };
        children.extend([&self.lower[..], &self.upper].into_iter().filter(|script| !script.is_empty()));
        children
    }
}
