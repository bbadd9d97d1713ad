//! What kind of thing a letter stands for. The text may declare it, or a font or a use may mark it.

use super::build::Builder;
use super::{Property, View};
use crate::layout::{Form, Node, any_node, split_at_commas};
use crate::parse::{Usage, is_inner_product, is_transposed, norm_operand};
use crate::tree::Expr;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Kind {
    #[default]
    Scalar,
    Vector {
        length: Option<Expr>,
    },
    /// `domain` is the set of the spec language for a special kind of matrix.
    Matrix {
        size: Option<[Expr; 2]>,
        domain: Option<&'static str>,
    },
    /// A function or a random variable. Where its letter stands alone, it is a number that depends on something.
    Varying,
    /// Anything that cannot be tried, such as a set, an operator or a member of a group.
    Unknown,
}

impl Kind {
    pub(crate) const VECTOR: Self = Self::Vector { length: None };
    pub(crate) const MATRIX: Self = Self::Matrix { size: None, domain: None };

    pub(crate) fn is_array(&self) -> bool {
        matches!(self, Self::Vector { .. } | Self::Matrix { .. })
    }

    pub(crate) fn is_number(&self) -> bool {
        matches!(self, Self::Scalar | Self::Varying)
    }

    /// By custom a capital is a matrix, and a small letter a vector.
    pub(crate) fn of_array(letter: &str) -> Self {
        if is_capital(letter) { Self::MATRIX } else { Self::VECTOR }
    }
}

fn is_capital(letter: &str) -> bool {
    letter.trim_start_matches("bf").starts_with(char::is_uppercase)
}

fn is_bold(letter: &str) -> bool {
    letter.starts_with("bf") || letter.split('_').any(|part| part == "vec")
}

/// A letter, whether it has a subscript, and the kind that its use gives it.
pub(super) type Mark = (String, bool, Kind);

fn mark(node: &Node, kind: impl Fn(&str) -> Kind, marks: &mut Vec<Mark>) {
    marks.extend(node.letter().map(|letter| (letter.into(), !node.lower.is_empty(), kind(letter))));
}

/// Marks the last factor of each term of something that is no number. The factors before it may be numbers.
fn mark_terms(nodes: &[Node], marks: &mut Vec<Mark>) {
    for term in nodes.split(Node::is_additive) {
        match term {
            [.., function, bracket] if function.letter().is_some() && bracket.in_parentheses().is_some() => {}
            [.., Node { form: Form::Fence('(', ')', inside), .. }] => mark_terms(inside, marks),
            [.., last] => mark(last, Kind::of_array, marks),
            [] => {}
        }
    }
}

/// The kinds that a formula gives its letters by what it does with them.
pub(super) fn marks_in(nodes: &[Node], usage: &Usage, marks: &mut Vec<Mark>) {
    for (at, node) in nodes.iter().enumerate() {
        let next = nodes.get(at + 1);
        match &node.form {
            _ if let Some(inside) = norm_operand(node) => mark_terms(inside, marks),
            Form::Letter(_) if is_transposed(node, next, usage) => mark(node, Kind::of_array, marks),
            Form::Fence('(', ')', inside) if is_transposed(node, next, usage) => {
                mark_terms(inside, marks);
                let capitals = inside.iter().filter(|inner| inner.letter().is_some_and(is_capital));
                capitals.for_each(|inner| mark(inner, Kind::of_array, marks));
            }
            Form::Fence('⟨', '⟩', inside) if is_inner_product(inside) => {
                split_at_commas(inside).for_each(|entry| mark_terms(entry, marks));
            }
            Form::Word(word) if ["det", "tr", "Tr", "trace", "rank"].contains(&&**word) => {
                let operand = next.map_or(&[][..], |next| next.in_parentheses().unwrap_or(std::slice::from_ref(next)));
                let capitals = operand.iter().filter(|inner| inner.letter().is_some_and(is_capital));
                capitals.for_each(|inner| mark(inner, Kind::of_array, marks));
            }
            _ => {}
        }
        // A bold capital in a cross or dot product is a field of vectors.
        if node.is_one_of("·×")
            && let (Some(before), Some(after)) = (nodes[..at].last(), next)
        {
            let bold = [before, after].into_iter().filter(|it| it.letter().is_some_and(is_bold));
            if node.is('×') || before.letter().is_some_and(|it| it == "∇" || it.ends_with("_vec")) {
                bold.for_each(|operand| mark(operand, |_| Kind::VECTOR, marks));
            }
        }
        node.children().into_iter().for_each(|inner| marks_in(inner, usage, marks));
    }
}

impl Builder<'_> {
    pub(super) fn note_use(&mut self, nodes: &[Node]) {
        let (usage, mut marks) = (Usage::of(nodes), Vec::new());
        marks_in(nodes, &usage, &mut marks);
        let section = self.now.section;
        for (letter, is_indexed, kind) in marks {
            if kind == Kind::MATRIX {
                self.ledger.sections_with_matrices.insert(section);
            }
            self.ledger.marks.entry((section, letter, is_indexed)).or_default().push((kind, self.now));
        }
        self.ledger.applied.extend(usage.applied.into_iter().map(|letter| (section, letter)));
    }
}

impl View<'_> {
    /// The kind that the text declares or that the letter's use in the section shows, and whether that is close by.
    fn known_kind(self, letter: &str, is_indexed: bool) -> Option<(Kind, bool)> {
        let facts = self.facts(letter);
        let mut declared =
            facts.iter().filter(|fact| fact.letters.len() == 1).filter_map(|fact| match &fact.property {
                // In "the Hessian at x is symmetric" the word is not about x.
                Property::Kind(Kind::Matrix { size: None, .. }) if !is_capital(letter) => None,
                Property::Kind(kind) => Some((kind.clone(), fact.is_stated(self.now))),
                _ => fact.is_number_set().then(|| (Kind::Scalar, fact.is_stated(self.now))),
            });
        // "A is symmetric" and "A is n by n" add up.
        let latest = declared.next().map(|first| {
            declared.fold(first, |(kind, is_stated), (earlier, _)| match (kind, earlier) {
                (Kind::Matrix { size, domain }, Kind::Matrix { size: other_size, domain: other_domain }) => {
                    (Kind::Matrix { size: size.or(other_size), domain: domain.or(other_domain) }, is_stated)
                }
                (Kind::Vector { length: None }, earlier @ Kind::Vector { .. }) => (earlier, is_stated),
                (kind, _) => (kind, is_stated),
            })
        });
        // A subscript on a small letter picks an entry.
        let latest = latest.filter(|(kind, _)| !is_indexed || is_bold(letter) || !matches!(kind, Kind::Vector { .. }));
        latest.or_else(|| {
            let marks = |is_indexed| self.ledger.marks.get(&(self.now.section, letter.into(), is_indexed));
            let marks = marks(is_indexed).or(marks(false).filter(|_| is_capital(letter)))?;
            let next = marks.partition_point(|(_, moment)| moment.tick < self.now.tick);
            let around = &marks[next.saturating_sub(1)..marks.len().min(next + 1)];
            let (kind, moment) = around.iter().min_by_key(|(_, moment)| moment.tick.abs_diff(self.now.tick))?;
            Some((kind.clone(), moment.passage == self.now.passage))
        })
    }

    /// Whether the formula at hand shows by itself that it is about vectors or matrices.
    pub(crate) fn is_about_arrays(self) -> bool {
        let is_array = |node: &Node| {
            node.letter().is_some_and(|letter| {
                let kind = || self.known_kind(letter, !node.lower.is_empty());
                is_bold(letter) || is_capital(letter) && kind().is_some_and(|(kind, _)| kind.is_array())
            })
        };
        let shows_it = |chain: &super::Chain| !chain.marks.is_empty() || any_node(&chain.nodes, &is_array);
        self.chain.is_some_and(|chain| *chain.is_about_arrays.get_or_init(|| shows_it(chain)))
    }

    pub(crate) fn kind(self, letter: &str, is_indexed: bool) -> Kind {
        let marks = self.chain.into_iter().flat_map(|chain| &chain.marks);
        let own = marks.filter(|mark| mark.0 == letter && mark.1 == is_indexed).map(|mark| mark.2.clone()).next();
        let own = own.or_else(|| {
            is_bold(letter).then(|| if letter.starts_with("bf") { Kind::of_array(letter) } else { Kind::VECTOR })
        });
        match (self.known_kind(letter, is_indexed), own) {
            _ if self.is_declared_by_hint(letter) => Kind::Scalar,
            (Some((kind @ (Kind::Vector { .. } | Kind::Matrix { .. }), _)), Some(_)) => kind,
            (_, Some(own)) => own,
            // A small letter that is a vector in one example is often a number in the next.
            (Some((kind, false)), None) if kind.is_array() && !is_capital(letter) && !self.is_about_arrays() => {
                Kind::Scalar
            }
            (Some((Kind::Unknown, _)), None)
                if !is_capital(letter)
                    && self.chain.is_some_and(|it| it.usage.is_analytic || it.usage.in_exponents.contains(letter)) =>
            {
                Kind::Scalar
            }
            (Some((kind, _)), None) => kind,
            (None, None) if ["cal", "frak", "bb"].iter().any(|font| letter.starts_with(font)) => {
                // Such a font marks a set, unless the letter takes an argument or stands in arithmetic.
                let is_number = |chain: &super::Chain| {
                    chain.usage.applied.contains(letter) || chain.usage.is_analytic && letter.starts_with("cal")
                };
                if self.chain.is_some_and(is_number) { Kind::Scalar } else { Kind::Unknown }
            }
            (None, None) => Kind::Scalar,
        }
    }

    /// Whether nothing says what kind of thing the letter is.
    pub(crate) fn is_unmarked(self, letter: &str, is_indexed: bool) -> bool {
        self.kind(letter, is_indexed) == Kind::Scalar
            && !self.is_declared_by_hint(letter)
            && self.known_kind(letter, is_indexed).is_none()
            && self.facts(letter).iter().all(|fact| fact.condition().is_none())
    }
}
