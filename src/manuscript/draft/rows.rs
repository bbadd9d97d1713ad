//! Sorts the rows of a display into formulas: a row may go on with a term or a chain, or start afresh.

use crate::manuscript::context::{is_condition, phrases_of};
use crate::manuscript::layout::{Form, Node, Phrase};

fn is_layout(node: &Node) -> bool {
    matches!(node.form, Form::Tab | Form::Gap | Form::Empty) && node.is_bare()
}

fn is_operator(node: &Node) -> bool {
    node.is_relation() || node.is_additive() || node.is_one_of("·/")
}

/// In `align`, every second `&` parts two formulas, and the others only align.
fn without_alignment(row: &[Node]) -> Vec<Node> {
    let mut tabs = 0;
    let nodes = row.iter().filter_map(|node| {
        tabs += usize::from(node.form == Form::Tab);
        match node.form {
            Form::Tab => (tabs % 2 == 0).then(|| Node::new(Form::Gap, node.place)),
            _ => Some(node.clone()),
        }
    });
    let mut nodes: Vec<Node> = nodes.skip_while(is_layout).collect();
    while nodes.pop_if(|last| is_layout(last)).is_some() {}
    nodes
}

/// Where the remark at the end of a row begins, such as "by (3)".
fn remark_in(row: &[Node]) -> usize {
    let is_apart =
        |pair: &[Node]| pair[0].form == Form::Gap && !is_operator(&pair[1]) || matches!(pair[1].form, Form::Text(_));
    let start = row
        .windows(2)
        .enumerate()
        .position(|(at, pair)| is_apart(pair) && (at == 0 || !is_operator(&row[at - 1]) || pair[0].form != Form::Gap));
    start.map_or(row.len(), |at| at + 1)
}

pub(super) fn groups(nodes: &[Node]) -> Vec<Vec<Node>> {
    // A brace at the left only ties a system of equations together.
    if let [Node { form: Form::Fence('{', '.', inside), .. }, after @ ..] = nodes
        && let [Node { form: Form::Table(rows), .. }] = &inside[..]
        && after.iter().all(|node| node.is_one_of(",."))
    {
        return rows.iter().map(|row| row.concat()).filter(|row| !row.is_empty()).collect();
    }
    let mut groups: Vec<(Vec<Node>, Vec<Node>)> = Vec::new();
    for mut row in nodes.split(|node| node.form == Form::Break).map(without_alignment).filter(|row| !row.is_empty()) {
        let has_relation = |nodes: &[Node]| nodes.iter().any(Node::is_relation);
        let is_new_equation = |before: &[Node]| {
            has_relation(before)
                && row[0].is('-')
                && has_relation(&row)
                && before.last().is_some_and(|last| !is_operator(last))
        };
        let goes_on = groups.last().is_some_and(|(before, _)| {
            let ends_open = before.last().is_some_and(is_operator);
            let ends_closed = before.last().is_some_and(|last| last.is_one_of(",.;"));
            let is_words = matches!(row[0].form, Form::Text(_)) || row[0].is_one_of("⇒⇔");
            ends_open
                || is_operator(&row[0]) && !is_new_equation(before)
                || !is_words && !ends_closed && !has_relation(&row) && has_relation(before)
        });
        let has_only_conditions = phrases_of(&row).iter().all(|phrase| match phrase {
            Phrase::Math(math) => is_condition(math) || math.len() == 1,
            _ => true,
        });
        match groups.last_mut() {
            Some((before, remarks)) if goes_on => {
                remarks.extend(before.split_off(remark_in(before).min(before.len())));
                while before.pop_if(|last| is_layout(last) || last.is_one_of(",.")).is_some() {}
                // An operator at the end of a row is often repeated at the start of the next.
                before.pop_if(|last| is_operator(last) && *last == row[0] && !last.is('-'));
                before.append(&mut row);
            }
            Some((before, remarks)) if has_only_conditions && before.iter().any(|node| node.is('=')) => {
                remarks.extend([Node::new(Form::Gap, row[0].place)].into_iter().chain(row));
            }
            _ => groups.push((row, Vec::new())),
        }
    }
    let joined = groups.into_iter().map(|(mut formula, remarks)| {
        formula.extend(remarks.first().map(|first| Node::new(Form::Sign(','), first.place)).into_iter().chain(remarks));
        formula
    });
    joined.collect()
}
