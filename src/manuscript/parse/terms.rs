//! Terms such as `E[X^2]` and `p(x \mid y)`, which are numbers although their insides are not read. Each is taken as
//! one symbol, so that the algebra around it can still be checked.

use super::Head;
use crate::layout::{Form, Node, any_node, latex, letters_in};
use crate::tree::Symbol;

const FUNCTIONALS: [&str; 15] =
    ["sfE", "sfP", "sfV", "bbE", "bbP", "bbV", "bb1", "bfE", "bfP", "Pr", "Var", "var", "Cov", "cov", "Prob"];

/// Whether a letter or a name before this bracket is an expectation, a probability or the like.
fn is_functional(name: &str, bracket: &Node, inside: &[Node]) -> bool {
    let is_square = matches!(bracket.form, Form::Fence('[' | '{', ..));
    let has_capital = letters_in(inside).iter().any(|letter| letter.starts_with(char::is_uppercase));
    let is_event = inside.iter().any(|node| node.is_relation() || node.is_one_of("∩∪∖"));
    let has_words = inside.iter().any(|node| matches!(node.form, Form::Text(_))) && name.is_ascii();
    FUNCTIONALS.contains(&name)
        || matches!(name, "E" | "P" | "V" | "I") && (has_capital && name != "I" && name != "V" || is_square || is_event)
        || has_words
        || matches!(name, "p" | "q" | "H") && is_event && inside.len() < 12
}

/// The letters that such a term may depend on as numbers.
fn small_letters<'n>(nodes: &'n [Node], found: &mut Vec<&'n [Node]>) {
    for node in nodes {
        let is_small = node.letter().is_some_and(|it| it.chars().count() == 1 && it.starts_with(char::is_lowercase));
        if is_small && node.is_bare() && !found.contains(&std::slice::from_ref(node)) {
            found.push(std::slice::from_ref(node));
        }
        node.children().into_iter().for_each(|inner| small_letters(inner, found));
    }
}

/// The term that begins these nodes, and how many of them it takes. With `is_forced`, any letter before a bracket
/// makes one, and so does any one node.
pub(super) fn whole_term(nodes: &[Node], is_forced: bool) -> Option<(Head<'_>, usize)> {
    let (first, next) = (nodes.first()?, nodes.get(1));
    let name = if let Form::Letter(name) | Form::Word(name) = &first.form { name.as_str() } else { "" };
    let inside = match next {
        Some(bracket @ Node { form: Form::Fence('(' | '[' | '{', _, inside), .. })
            if !name.is_empty() && (is_forced || is_functional(name, bracket, inside)) =>
        {
            Some(&inside[..])
        }
        Some(next) if FUNCTIONALS.contains(&name) && name != "bb1" && next.letter().is_some() => Some(&nodes[1..2]),
        _ if is_forced || name == "bb1" && !first.lower.is_empty() => None,
        _ => return None,
    };
    let length = 1 + usize::from(inside.is_some());
    // The exponent of a bracket is that of the whole term.
    let mut printed = nodes[..length].to_vec();
    if let Some(last) = printed.last_mut().filter(|last| matches!(last.form, Form::Fence(..))) {
        last.upper.clear();
    }
    // In `P(X = k)` any value may stand for k.
    let value = inside.and_then(|inside| {
        let [variable, sign, value @ ..] = inside else { return None };
        let is_number = |node: &Node| !node.is_relation() && !node.is(',') && !matches!(node.form, Form::Text(_));
        let is_random = |node: &Node| node.letter().is_some_and(|letter| letter.starts_with(char::is_uppercase));
        (is_random(variable)
            && variable.is_bare()
            && sign.is_one_of("=<>≤≥")
            && value.iter().all(is_number)
            && !any_node(value, &is_random))
        .then_some(value)
    });
    let mut operands = Vec::from_iter(value);
    match (value, printed.last_mut()) {
        (Some(_), Some(Node { form: Form::Fence(_, _, inside), .. })) => {
            inside.truncate(2);
            inside.push(Node::new(Form::Sign('·'), first.place));
        }
        _ => small_letters(&nodes[..length], &mut operands),
    }
    // Round, square and curly brackets make the same term.
    if let [_, Node { form: Form::Fence(open, close, _), .. }] = &mut printed[..] {
        (*open, *close) = ('(', ')');
    }
    let term = latex(&printed);
    let words =
        term.split(|it: char| !it.is_alphanumeric()).filter(|word| !["", "left", "right", "cdot"].contains(word));
    let words = words.filter(|word| !word.starts_with("math") && *word != "operatorname").take(8);
    let name = words.collect::<Vec<_>>().join("_");
    let name = if name.starts_with(char::is_alphabetic) { format!("{name}_") } else { format!("term_{name}") };
    Some((Head { symbol: Symbol { term, ..Symbol::function(&name, operands.len()) }, operands }, length))
}
