//! A symbol as it is printed: its name, with the decorations that belong to that, and where its operands stand.

use super::calculus::derivative_of_letter;
use super::terms::whole_term;
use crate::layout::{Form, Node, Phrase, latex, split_at_commas};
use crate::tree::{Derivative, Symbol};

pub(super) fn stacked_name(open: char) -> &'static str {
    match open {
        '(' => "binom",
        '[' => "brack",
        '{' => "brace",
        _ => "angle",
    }
}

/// The arguments in a bracket, where `a, b \atop c` is `a, b; c`.
pub(super) fn arguments_in(inside: &[Node]) -> Vec<&[Node]> {
    let groups = inside.split(|node| node.is_one_of(";∣")).flat_map(|group| match group {
        [Node { form: Form::Stack(rows), .. }] => rows.iter().map(Vec::as_slice).collect(),
        [Node { form: Form::Table(rows), .. }] => rows.iter().flatten().map(Vec::as_slice).collect(),
        _ => vec![group],
    });
    groups.flat_map(split_at_commas).collect()
}

pub(super) fn script_parts(script: &[Node]) -> Vec<&[Node]> {
    match script {
        [] => Vec::new(),
        [only] if only.is_bare() => split_at_commas(only.in_parentheses().unwrap_or(script)).collect(),
        _ => split_at_commas(script).collect(),
    }
}

/// Whether a subscript such as `ij` or `i1` is several indices with no comma between them. `2n` is a product.
pub(super) fn is_index_row(script: &[Node]) -> bool {
    let is_index = |node: &Node| node.letter().is_some() || matches!(&node.form, Form::Digits(it) if it.len() == 1);
    let is_multiple = matches!(script, [Node { form: Form::Digits(first), .. }, ..] if first != "1");
    (2..=4).contains(&script.len()) && script.iter().all(|node| node.is_bare() && is_index(node)) && !is_multiple
}

/// The word that a script adds to a name, if it is a label and no index or exponent.
fn label_in(script: &[Node]) -> Option<String> {
    Some(match script {
        [Node { form: Form::Word(label), .. }] => label.clone(),
        [Node { form: Form::Letter(label), .. }] if label.len() > 3 && !label.contains('_') => label.clone(),
        [Node { form: Form::Text(words), .. }] => {
            let words = words.iter().filter_map(Phrase::word).flat_map(str::chars);
            words.filter(|letter| letter.is_alphanumeric()).collect()
        }
        [mark] if mark.is_one_of("·⋆") => "star".into(),
        [mark] if mark.is_one_of("+-") => if mark.is('+') { "plus" } else { "minus" }.into(),
        [mark] if mark.is_one_of("⊥∞") => if mark.is('⊥') { "perp" } else { "inf" }.into(),
        _ => return None,
    })
}

/// A letter's name with its labels, and the subscript and superscript that remain.
pub(super) fn decorated<'n>(letter: &str, node: &'n Node) -> (String, &'n [Node], &'n [Node]) {
    let (mut name, mut scripts) = (letter.to_owned(), [&node.lower[..], &node.upper]);
    for script in &mut scripts {
        if let Some(label) = label_in(script) {
            (name, *script) = (format!("{name}_{label}"), &[]);
        }
    }
    (name, scripts[0], scripts[1])
}

/// The symbol for a name with so many primes. Dots over a letter are derivatives in time.
pub(super) fn primed(name: &str, primes: usize) -> Symbol {
    let in_time = |suffix, order| Some((name.strip_suffix(suffix)?, Derivative::By(vec!["t".into(); order])));
    let by_primes = (name, if primes == 0 { Derivative::None } else { Derivative::Primes(primes) });
    let (name, derivative) = in_time("_dot", 1).or(in_time("_ddot", 2)).unwrap_or(by_primes);
    Symbol { derivative, ..Symbol::plain(name) }
}

/// The one letter that an increment such as `\Delta x` amounts to.
pub(super) fn increment(sign: &Node, next: &Node) -> Option<Node> {
    let name = format!("{}{}", sign.letter().filter(|it| ["Δ", "δ"].contains(it) && sign.is_bare())?, next.letter()?);
    let is_plain = name.chars().count() == 2;
    let (place, base) = (sign.place.join(next.place), sign.place.join(next.base));
    is_plain.then(|| Node { form: Form::Letter(name), place, base, ..next.clone() })
}

/// What stands in the square brackets of a signal such as `h[n - 1]`.
pub(super) fn signal_index(bracket: &Node) -> Option<&[Node]> {
    let Form::Fence('[', ']', inside) = &bracket.form else { return None };
    let counts = |letter: &str| "ijklmnℓLMN".contains(letter);
    let is_index = |node: &Node| node.upper.is_empty() && node.letter().map_or(node.children().is_empty(), counts);
    (bracket.lower.is_empty() && inside.iter().all(is_index)).then_some(inside)
}

/// What begins the name of a symbol that is a pair of brackets.
pub const FENCED: &str = "fenced_";

/// Brackets as a symbol, which an author may define as often happens with `\|x\|` or `[n]_q`.
pub(super) fn fenced(node: &Node) -> Option<Head<'_>> {
    let Form::Fence(open, _, inside) = &node.form else { return None };
    let kind = match open {
        _ if matches!(inside[..], [Node { form: Form::Stack(_) | Form::Table(_), .. }]) => return None,
        '(' if !node.lower.is_empty() => "round",
        '[' => "square",
        '{' => "curly",
        '⟨' => "angle",
        '‖' => "norm",
        '⟦' => "double",
        _ => return None,
    };
    let (lower, arguments) = (script_parts(&node.lower), arguments_in(inside));
    let symbol = Symbol { lower: lower.len(), ..Symbol::function(&format!("{FENCED}{kind}"), arguments.len()) };
    Some(Head { symbol, operands: [lower, arguments].concat() })
}

/// One symbol with its operands, as on the left of a definition.
pub struct Head<'n> {
    pub symbol: Symbol,
    pub operands: Vec<&'n [Node]>,
}

impl<'n> Head<'n> {
    pub fn of(nodes: &'n [Node]) -> Option<Self> {
        if let Some((head, length)) = whole_term(nodes, false) {
            return (length == nodes.len() && nodes[length - 1].upper.is_empty()).then_some(head);
        }
        let (node, after) = nodes.split_first()?;
        let (name, arguments) = match (&node.form, after) {
            (Form::Letter(name) | Form::Word(name), []) => (name.as_str(), Vec::new()),
            (Form::Letter(d), [next]) if d == "d" && node.is_bare() && next.is_bare() && next.letter().is_some() => {
                let symbol = Symbol { derivative: Derivative::Differential, ..Symbol::plain(next.letter()?) };
                return Some(Self { symbol, operands: Vec::new() });
            }
            (_, [next]) if let Some(letter) = increment(node, next).filter(Node::is_bare) => {
                return Some(Self { symbol: Symbol::plain(letter.letter()?), operands: Vec::new() });
            }
            (Form::Letter(name) | Form::Word(name), [next]) if next.is_bare() => {
                (name.as_str(), arguments_in(next.in_parentheses().or(signal_index(next))?))
            }
            (Form::Fraction(above, below), []) if node.is_bare() => {
                return Some(Self { symbol: derivative_of_letter(above, below)?, operands: Vec::new() });
            }
            (_, [])
                if let Some(head) = fenced(node).filter(|it| {
                    node.upper.is_empty()
                        && it.operands.iter().all(|it| matches!(it, [only] if only.letter().is_some()))
                }) =>
            {
                return Some(head);
            }
            (Form::Fence(open, _, inside), []) if *open != '(' || !node.lower.is_empty() => {
                let [Node { form: Form::Stack(rows), .. }] = &inside[..] else { return None };
                (stacked_name(*open), rows.iter().map(Vec::as_slice).collect())
            }
            _ => return None,
        };
        let (name, lower, upper) = decorated(name, node);
        let lower = if is_index_row(lower) { lower.chunks(1).collect() } else { script_parts(lower) };
        let is_parameter = match upper {
            [only] => only.in_parentheses().is_some() || only.letter().is_some() && lower.len() + arguments.len() > 0,
            upper => upper.is_empty(),
        };
        let is_transposed = latex(upper) == "T";
        let upper = script_parts(upper);
        let counts = Symbol { lower: lower.len(), upper: upper.len(), ..primed(&name, node.primes) };
        let symbol = Symbol { arguments: arguments.len(), ..counts };
        (is_parameter && !is_transposed).then(|| Self { symbol, operands: [lower, upper, arguments].concat() })
    }
}
