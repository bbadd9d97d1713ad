//! Splits what is printed on a line into words and single formulas.

use crate::layout::{Form, Node, Phrase, any_node};
use crate::parse::is_enumeration;

fn has_relation(nodes: &[Node]) -> bool {
    nodes.iter().any(Node::is_relation)
}

/// The phrases that are relations, each with its place.
pub(super) fn relations(phrases: &[Phrase]) -> impl Iterator<Item = (usize, &[Node])> {
    phrases.iter().enumerate().filter_map(|(at, phrase)| match phrase {
        Phrase::Math(nodes) if has_relation(nodes) => Some((at, &nodes[..])),
        _ => None,
    })
}

/// Whether this is like `n \to \infty`.
pub(super) fn is_approach(nodes: &[Node]) -> bool {
    matches!(nodes, [variable, arrow, ..] if variable.letter().is_some() && variable.is_bare() && arrow.is('→'))
}

/// Whether a relation has the look of a condition: a plain bound, a list of values, or membership.
pub fn is_condition(nodes: &[Node]) -> bool {
    let is_measure =
        |node: &Node| matches!(&node.form, Form::Word(word) if ["Re", "Im", "ph", "arg", "gcd"].contains(&&**word));
    let is_heavy = |node: &Node| {
        node.is_one_of("∑∏∫") || matches!(node.form, Form::Word(_)) && !is_measure(node) && !node.is_word("mod")
    };
    let is_subject = |side: &[Node]| match side {
        [Node { form: Form::Fence('|', ..), .. }] => true,
        [first, ..] if is_measure(first) => true,
        _ => {
            side.iter().any(|it| it.letter().is_some())
                && side.iter().all(|it| {
                    it.letter().is_some() && it.upper.is_empty()
                        || it.is_one_of(",+-")
                        || matches!(it.form, Form::Digits(_) | Form::Modulus(_))
                })
        }
    };
    let is_equation = nodes.iter().any(|node| node.is_one_of("=≔≕≈∼"));
    let is_gcd = nodes.first().is_some_and(|first| {
        first.is_word("gcd") || first.in_parentheses().is_some_and(|it| it.iter().any(|it| it.is(',')))
    }) && nodes.last().is_some_and(|last| last.form == Form::Digits("1".into()));
    has_relation(nodes)
        && (is_enumeration(nodes)
            || is_gcd
            || nodes.iter().any(|node| node.is_one_of("∈∉"))
            || !is_equation && nodes.split(Node::is_relation).any(is_subject) && !any_node(nodes, &is_heavy))
}

/// Whether a piece after a comma goes on with the relation before it, as in `n = 1, 2` and `0 < x, y < 1`.
fn continues(before: &[Node], piece: &[Node]) -> bool {
    let is_less = |node: &Node| node.is_one_of("<≤");
    match (before, piece) {
        ([.., dots], _) if dots.form == Form::Dots => !has_relation(piece),
        ([first, .., sign, last], [next, second_sign, ..]) if is_less(second_sign) => {
            let has_one = before.iter().filter(|node| node.is_relation()).count() == 1;
            has_one
                && first.letter().is_none()
                && (is_less(sign) || sign.is(','))
                && last.letter().and(next.letter()).is_some()
        }
        _ => !has_relation(piece) && !piece.iter().any(|node| node.letter().is_some()),
    }
}

/// Splits at those commas that part one formula from the next.
fn push_formulas(nodes: &[Node], phrases: &mut Vec<Phrase>) {
    let is_comma = |node: &Node| node.is_one_of(",;");
    let mut formulas: Vec<Vec<Node>> = Vec::new();
    let pieces: Vec<&[Node]> = nodes.split_inclusive(is_comma).collect();
    for (at, whole) in pieces.iter().enumerate() {
        let piece = whole
            .strip_suffix(&whole[whole.len() - 1..])
            .filter(|_| is_comma(&whole[whole.len() - 1]))
            .unwrap_or(whole);
        let is_trailing = !pieces[at..].iter().any(|later| has_relation(later));
        match formulas.last_mut() {
            Some(last) if !has_relation(last) || is_trailing || continues(&last[..last.len() - 1], piece) => {
                last.extend_from_slice(whole);
            }
            _ => formulas.push(whole.to_vec()),
        }
    }
    for mut formula in formulas {
        let had_comma = formula.last().is_some_and(is_comma);
        while formula.pop_if(|last| last.is_one_of(",;.:") && last.is_bare()).is_some() {}
        formula.drain(..formula.iter().take_while(|node| is_comma(node)).count());
        phrases.extend((!formula.is_empty()).then_some(Phrase::Math(formula)));
        phrases.extend(had_comma.then(|| Phrase::Word(",".into())));
    }
}

pub fn phrases_of(nodes: &[Node]) -> Vec<Phrase> {
    let (mut phrases, mut run) = (Vec::new(), Vec::<Node>::new());
    let word = |word: &str| vec![Phrase::Word(word.into())];
    for (at, node) in nodes.iter().enumerate() {
        let is_loose = |inside: &[Node]| inside.iter().any(|it| it.is_relation() || matches!(it.form, Form::Text(_)));
        let is_argument = run.last().is_some_and(|last| {
            matches!(last.letter(), Some("P" | "p" | "E" | "I" | "bbP" | "bbE" | "bfP" | "bb1"))
                || matches!(last.form, Form::Word(_))
        });
        // In the middle of a formula, brackets around a relation are an argument.
        let is_inner = run.last().is_some_and(|last| !last.is_one_of(",;"))
            && nodes
                .get(at + 1)
                .is_some_and(|next| next.is_relation() || next.is_additive() || next.letter().is_some());
        let apart = match &node.form {
            Form::Gap | Form::Tab | Form::Break => {
                let next = nodes[at..].iter().find(|next| !matches!(next.form, Form::Gap | Form::Tab | Form::Break));
                let starts_anew =
                    next.is_some_and(|next| next.is('-')) && run.last().is_some_and(|last| last.is_one_of(",;"));
                if !starts_anew && (next.is_some_and(Node::is_operator) || run.last().is_some_and(Node::is_operator))
                    || next.is_some_and(|next| matches!(next.form, Form::Modulus(_)) || next.is_word("mod"))
                {
                    continue;
                }
                Vec::new()
            }
            Form::Text(text) => text
                .iter()
                .flat_map(|it| if let Phrase::Math(math) = it { phrases_of(math) } else { vec![it.clone()] })
                .collect(),
            Form::Fence('(', ')', inside) if node.is_bare() && is_loose(inside) && !is_argument && !is_inner => {
                [word("("), phrases_of(inside), word(")")].concat()
            }
            Form::Sign('∀') => word("for"),
            Form::Sign('∃') => word("exists"),
            Form::Sign('∧') if has_relation(&run) => word("and"),
            Form::Sign('∨') if has_relation(&run) => word("or"),
            Form::Sign('⇒') => word("⇒"),
            Form::Sign('⇔') => word("⇔"),
            _ => {
                run.push(node.clone());
                continue;
            }
        };
        push_formulas(&std::mem::take(&mut run), &mut phrases);
        phrases.extend(apart);
    }
    push_formulas(&run, &mut phrases);
    phrases
}
