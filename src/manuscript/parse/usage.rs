//! How one formula uses its letters, which settles how some of them are read.

use crate::layout::{FUNCTIONS, Form, Node, has_letter, place_of, split_at_commas};
use language::source::Span;
use std::collections::BTreeSet;

#[derive(Debug, Default)]
pub struct Usage {
    /// Those that somewhere stand with no bracket after them, with whether they have a subscript there.
    pub(super) alone: BTreeSet<(String, bool)>,
    /// Those that somewhere stand before a bracket that could hardly be a factor.
    pub applied: BTreeSet<String>,
    /// Those that somewhere stand with no square bracket after them.
    pub(super) unbracketed: BTreeSet<String>,
    /// Those that somewhere have no letter after them.
    final_letters: BTreeSet<String>,
    /// Those that stand in a sum in an exponent, and so are numbers.
    pub in_exponents: BTreeSet<String>,
    pub(super) has_composition: bool,
    /// The variables of its densities, if one of those has a condition.
    pub(super) densities: Vec<String>,
    sides: Vec<Span>,
    pub is_complex: bool,
    /// Whether `d` seems to be a variable, and so makes no differentials.
    pub(super) has_free_d: bool,
    /// The letters that stand after a `d`. Two of them leave no doubt that these are differentials.
    pub(super) after_d: BTreeSet<String>,
    /// Whether it has a fraction, a root or a named function, as a formula about numbers does.
    pub is_analytic: bool,
    /// Whether `T` stands anywhere but in an exponent, and so marks no transpose.
    pub(super) has_free_t: bool,
    /// Whether `j` stands as engineers write the imaginary unit: after a numeral in a sum, or in a power of e.
    pub has_imaginary_j: bool,
    /// Whether it has an integral, a limit or an exponential, beside which a logarithm is the natural one.
    pub(super) has_calculus: bool,
    pub(super) has_floor_signs: bool,
    /// Whether it has a sum, a factorial or a floor, which as a rule has no power series at infinity.
    pub(super) has_steps: bool,
    pub(super) has_greatest_divisor: bool,
}

impl Usage {
    pub fn of(nodes: &[Node]) -> Self {
        let mut usage = Self::default();
        usage.note(nodes);
        if !super::densities::note_densities(nodes, &mut usage.densities) {
            usage.densities.clear();
        }
        usage.sides = nodes.split(Node::is_relation).map(place_of).collect();
        usage.has_composition = nodes.iter().any(|node| node.is('∘'));
        usage
    }

    /// Whether a letter stands somewhere with neither subscript nor argument.
    pub fn has_bare(&self, letter: &str) -> bool {
        self.alone.contains(&(letter.into(), false))
    }

    /// Whether a letter always has another letter after it, as a sign such as `δ` in `δx` does.
    pub(super) fn is_prefix(&self, letter: &str) -> bool {
        !self.final_letters.contains(letter)
    }

    pub(super) fn is_whole_side(&self, nodes: &[Node]) -> bool {
        self.sides.contains(&place_of(nodes))
    }

    fn note(&mut self, nodes: &[Node]) {
        for (at, node) in nodes.iter().enumerate() {
            let next = nodes.get(at + 1);
            match (node.letter(), next.and_then(Node::in_parentheses)) {
                (Some(letter), Some(inside))
                    if (next.is_some_and(Node::is_bare) || letter.chars().all(char::is_uppercase))
                        && is_argument(inside) =>
                {
                    self.applied.insert(letter.into());
                }
                (Some(letter), None) if node.primes == 0 => {
                    self.alone.insert((letter.into(), !node.lower.is_empty()));
                }
                _ => {}
            }
            if !matches!(next, Some(Node { form: Form::Fence('[', ']', _), .. })) {
                self.unbracketed.extend(node.letter().map(String::from));
            }
            self.final_letters
                .extend(node.letter().filter(|_| next.and_then(Node::letter).is_none()).map(String::from));
            let is_differential = || {
                node.lower.is_empty()
                    && next.is_some_and(|it| {
                        it.letter().is_some()
                            || it.in_parentheses().is_some()
                            || it.is('/') && nodes.get(at + 2).and_then(Node::letter) == Some("d")
                    })
            };
            self.has_free_d |=
                node.letter() == Some("c") || node.letter() == Some("d") && nodes.len() > 1 && !is_differential();
            self.after_d.extend(
                next.and_then(Node::letter).filter(|_| node.letter() == Some("d") && node.is_bare()).map(String::from),
            );
            self.is_analytic |=
                matches!(node.form, Form::Fraction(..) | Form::Root(..)) || FUNCTIONS.iter().any(|it| node.is_word(it));
            self.has_free_t |= node.letter() == Some("T") && nodes.len() > 1 && !nodes[0].is('-')
                || node.is_one_of("∑∏∫") && has_letter(&node.upper, "T");
            let ends_term = node.letter() == Some("j") && node.is_bare() && next.is_none() && at > 2;
            self.has_imaginary_j |= node.letter() == Some("e") && has_letter(&node.upper, "j")
                || ends_term
                    && matches!(nodes[at - 1].form, Form::Digits(_))
                    && matches!(nodes[at - 3].form, Form::Digits(_));
            self.has_floor_signs |= matches!(node.form, Form::Fence('⌊' | '⌈', ..));
            self.has_steps |= node.is_one_of("∑∏!") || self.has_floor_signs;
            self.has_calculus |= node.is_one_of("∫∞")
                || node.is_word("lim")
                || node.is_word("exp")
                || node.letter() == Some("e") && !node.upper.is_empty();
            self.in_exponents.extend(
                node.upper
                    .iter()
                    .filter(|_| node.upper.iter().any(Node::is_additive))
                    .filter_map(Node::letter)
                    .map(String::from),
            );
            self.is_complex |= matches!(node.letter(), Some("z" | "w" | "ⅈ" | "i"));
            self.has_greatest_divisor |= node.in_parentheses().is_some_and(|it| split_at_commas(it).count() == 2)
                && !nodes[..at].last().is_some_and(|sign| sign.is_one_of("·×"))
                && next.is_some_and(|sign| sign.is_one_of("=>"))
                && nodes.get(at + 2).is_some_and(|it| matches!(it.form, Form::Digits(_)));
            node.children().into_iter().for_each(|inner| self.note(inner));
        }
    }
}

/// Whether nobody would put this in brackets only to multiply by it.
pub(super) fn is_argument(inside: &[Node]) -> bool {
    inside.iter().any(|node| node.is_one_of(",;")) || !inside.iter().any(Node::is_additive) && inside.len() <= 2
}
