//! Sorts the rows of a display into formulas: a row may go on with a term or a chain, or start afresh.

use super::phrases::{is_condition, phrases_of};
use crate::layout::{Form, Node, Phrase};

fn is_layout(node: &Node) -> bool {
    matches!(node.form, Form::Tab | Form::Gap | Form::Empty) && node.is_bare()
}

fn is_whole(cell: &[Node]) -> bool {
    let [first, inner @ .., last] = cell else { return false };
    !first.is_operator() && !last.is_operator() && inner.iter().any(Node::is_relation)
}

/// An `&` parts two formulas if both are whole, or if it is every second one, as in `align`. The others only align.
fn without_alignment(row: &[Node]) -> Vec<Node> {
    let mut tabs = 0;
    let cells: Vec<bool> = row.split(|node| node.form == Form::Tab).map(is_whole).collect();
    let nodes = row.iter().filter_map(|node| {
        tabs += usize::from(node.form == Form::Tab);
        match node.form {
            Form::Tab => (tabs % 2 == 0 || cells[tabs - 1] && cells[tabs]).then(|| Node::new(Form::Gap, node.place)),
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
        |pair: &[Node]| pair[0].form == Form::Gap && !pair[1].is_operator() || matches!(pair[1].form, Form::Text(_));
    let start = row
        .windows(2)
        .enumerate()
        .position(|(at, pair)| is_apart(pair) && (at == 0 || !row[at - 1].is_operator() || pair[0].form != Form::Gap));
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
    let mut last_row = 0;
    let rows = nodes.split(|node| node.form == Form::Break);
    let rows = rows.map(|row| (row.first().is_some_and(is_layout), without_alignment(row)));
    let mut rows = rows.filter(|(_, row)| !row.is_empty()).peekable();
    while let Some((is_indented, mut row)) = rows.next() {
        // A long left side often has a row to itself.
        let is_left_side = !is_indented && rows.peek().is_some_and(|(_, next)| next[0].is_relation());
        let has_relation = |nodes: &[Node]| nodes.iter().any(Node::is_relation);
        let is_new_equation = |before: &[Node]| {
            has_relation(before)
                && row[0].is('-')
                && has_relation(&row)
                && before.last().is_some_and(|last| !last.is_operator())
        };
        let goes_on = groups.last().is_some_and(|(before, _)| {
            let ends_open = before.last().is_some_and(Node::is_operator);
            let ends_closed = before.last().is_some_and(|last| last.is_one_of(",.;"));
            let is_words = matches!(row[0].form, Form::Text(_)) || row[0].is_one_of("⇒⇔");
            ends_open
                || row[0].is_operator() && !is_new_equation(before)
                || !is_words && !ends_closed && !is_left_side && !has_relation(&row) && has_relation(before)
        });
        let has_only_conditions = phrases_of(&row).iter().all(|phrase| match phrase {
            Phrase::Math(math) => is_condition(math) || math.len() == 1,
            _ => true,
        });
        match groups.last_mut() {
            Some((before, remarks)) if goes_on => {
                // Only the last row can still have a remark, which keeps a long chain from being searched again.
                remarks.extend(before.split_off(last_row + remark_in(&before[last_row..])));
                while before.pop_if(|last| is_layout(last) || last.is_one_of(",.")).is_some() {}
                // An operator at the end of a row is often repeated at the start of the next.
                before.pop_if(|last| last.is_operator() && *last == row[0] && !last.is('-'));
                last_row = before.len().saturating_sub(1);
                before.append(&mut row);
            }
            Some((before, remarks))
                if has_only_conditions && !is_left_side && before.iter().any(|node| node.is('=')) =>
            {
                remarks.extend([Node::new(Form::Gap, row[0].place)].into_iter().chain(row));
            }
            _ => {
                last_row = 0;
                groups.push((row, Vec::new()));
            }
        }
    }
    let joined = groups.into_iter().map(|(mut formula, remarks)| {
        formula.extend(remarks.first().map(|first| Node::new(Form::Sign(','), first.place)).into_iter().chain(remarks));
        formula
    });
    joined.collect()
}
