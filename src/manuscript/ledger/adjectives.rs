//! What single words and declarations say of a letter: that it is odd, positive, a matrix or a set.

use super::Kind;
use super::descriptions::{Property, is_among};
use crate::layout::{Form, Node};
use crate::parse::Parser;
use crate::tree::{Expr, Op, Relation, call, constant, integer};

pub(super) const FILLERS: &str = "a an the any all every each both two three four five also fixed given arbitrary \
    number numbers constant constants parameter parameters variable variables value values strictly and pairwise \
    relatively index";
const VARYING: &str = "function functions random polynomial polynomials sequence sequences signal signals";
const NO_NUMBERS: &str = "set sets subset subsets operator operators group groups subgroup graph graphs ring ideal \
    space subspace permutation permutations event events map maps mapping tree trees word words string strings \
    quaternion quaternions element elements morphism homomorphism automorphism transformation transformations tensor \
    tensors form forms module algebra relation language proposition ordinal ordinals cardinal cardinals";
/// A letter that is one of these obeys an equation that may not be printed.
pub(super) const TIED: &str = "root roots zeros solution solutions eigenvalue eigenvalues eigenvector \
    eigenvectors idempotent involution nilpotent angles generator";
/// The special matrices that can be generated.
const MATRIX_DOMAINS: [(&str, &str); 9] = [
    ("definite", "positive_definite_matrices"),
    ("positive-definite", "positive_definite_matrices"),
    ("symmetric", "symmetric_matrices"),
    ("skew-symmetric", "skew_matrices"),
    ("antisymmetric", "skew_matrices"),
    ("orthogonal", "orthogonal_matrices"),
    ("diagonal", "diagonal_matrices"),
    ("invertible", ""),
    ("nonsingular", ""),
];

/// The kind that some words give a letter, unless it is that of a number.
pub(super) fn kind_in(words: &[&str]) -> Option<Kind> {
    let has = |nouns| words.iter().any(|word| is_among(nouns, word));
    let special = MATRIX_DOMAINS.iter().find(|(adjective, _)| words.contains(adjective));
    let domain = special.map(|special| special.1).filter(|domain| !domain.is_empty());
    Some(match () {
        () if has("matrix matrices") => Kind::Matrix { size: None, domain },
        () if has(NO_NUMBERS) => Kind::Unknown,
        () if has("vector vectors") => Kind::VECTOR,
        () if has(VARYING) => Kind::Varying,
        () if has("symmetric definite positive-definite skew-symmetric nonsingular") => {
            Kind::Matrix { size: None, domain }
        }
        () => return None,
    })
}

/// The kinds that a formula such as `A, B \in \mathbb{R}^{m \times n}` or `f \colon X \to Y` gives its first letters.
pub(super) fn declared_kind(nodes: &[Node], parser: &mut Parser) -> Option<(usize, Kind)> {
    let at = nodes.iter().position(|node| node.letter().is_none() && !node.is(',')).filter(|at| *at > 0)?;
    let (sign, set) = (&nodes[at], &nodes[at + 1..]);
    let is_product = |size: &[Node]| size.iter().any(|node| node.is('×'));
    let kind = match set {
        _ if sign.is(':') && set.iter().any(|node| node.is('→')) => {
            let is_numeric =
                set.last().is_some_and(|last| matches!(last.letter(), Some("bbR" | "bbC")) && last.is_bare());
            if is_numeric || matches!(nodes[0].letter(), Some("f" | "g" | "h")) { Kind::Varying } else { Kind::Unknown }
        }
        _ if !sign.is('∈') => return None,
        [field] if matches!(field.letter(), Some("bbR" | "bbC" | "bbF" | "bfR")) && is_product(&field.upper) => {
            let size: Vec<_> = field.upper.split(|node| node.is('×')).filter_map(|it| parser.value(it).ok()).collect();
            Kind::Matrix { size: size.try_into().ok(), domain: None }
        }
        [field]
            if field.letter()?.starts_with("bb") && field.upper.iter().any(|it| !matches!(it.form, Form::Sign(_))) =>
        {
            let is_real = field.letter() == Some("bbR");
            if is_real { Kind::Vector { length: parser.value(&field.upper).ok() } } else { Kind::Unknown }
        }
        // These letters name groups, rings and spaces far more often than sets of numbers.
        [set, ..] if matches!(set.letter(), Some("G" | "H" | "V" | "W" | "M" | "R" | "K" | "F")) => Kind::Unknown,
        _ => return None,
    };
    Some((at, kind))
}

fn adjective(word: &str, subject: &Expr) -> Option<Vec<Expr>> {
    let within = |domain| subject.clone().is(Relation::In, constant(domain));
    let sign = |relation| subject.clone().is(relation, integer(0));
    Some(match word.replace('-', "").as_str() {
        "positive" => vec![sign(Relation::Greater)],
        "negative" => vec![sign(Relation::Less)],
        "nonnegative" => vec![sign(Relation::AtLeast)],
        "nonpositive" => vec![sign(Relation::AtMost)],
        "nonzero" => vec![sign(Relation::Unequal)],
        "integer" | "integers" | "whole" => vec![within("Integer")],
        "natural" | "naturals" => vec![within("Integer"), sign(Relation::Greater)],
        "real" | "reals" => vec![within("Real")],
        "complex" => vec![within("Complex")],
        "rational" | "rationals" => vec![within("Rational")],
        "irrational" => vec![within("Real"), subject.clone().is(Relation::NotIn, constant("Rational"))],
        "prime" | "primes" => vec![within("Prime")],
        "composite" => {
            let is_large = subject.clone().is(Relation::AtLeast, integer(4));
            vec![within("Integer"), is_large, subject.clone().is(Relation::NotIn, constant("Prime"))]
        }
        "odd" => vec![call("is_odd", [subject.clone()])],
        "even" => vec![call("is_even", [subject.clone()])],
        "squarefree" => vec![call("is_squarefree", [subject.clone()])],
        "halfinteger" => vec![call("is_integer", [subject.clone().minus(Op::Divide.of([integer(1), integer(2)]))])],
        _ => return None,
    })
}

/// The properties that a run of words gives.
pub(super) fn properties(words: &[&str], subject: &Expr) -> Vec<Property> {
    let known = words.iter().filter(|word| !(**word == "prime" && words.contains(&"relatively")));
    let all: Vec<Expr> = known.filter_map(|word| adjective(word, subject)).flatten().collect();
    match kind_in(words) {
        // In "a positive function" the sign is a property of its own.
        Some(kind @ Kind::Varying) => all
            .into_iter()
            .filter(|it| it.op != Op::Compare(Relation::In))
            .map(Property::Condition)
            .chain([Property::Kind(kind)])
            .collect(),
        Some(kind) => vec![Property::Kind(kind)],
        None if words.contains(&"not") && !all.is_empty() => {
            vec![Property::Condition(Op::Not.of([Op::And.joining(all)]))]
        }
        None => all.into_iter().map(Property::Condition).collect(),
    }
}

pub(super) fn is_descriptive(word: &str) -> bool {
    is_among(FILLERS, word)
        || is_among("not square smooth differentiable continuous column", word)
        || adjective(word, &integer(0)).is_some()
        || kind_in(&[word]).is_some()
        || MATRIX_DOMAINS.iter().any(|(adjective, _)| *adjective == word)
}
