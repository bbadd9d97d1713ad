//! The `cites` graph in columns: a statement stands to the right of those that it relies on.

use crate::documents::markup::{Escaped, Markup};
use crate::documents::paper::{Anchor, Paper, Statement, Work};
use crate::text::plain;
use language::syntax::ast::Verdict;
use serde::Serialize;
use std::collections::{BTreeMap, BTreeSet};

const NODE_WIDTH: usize = 140;
const NODE_HEIGHT: usize = 32;
const COLUMN: usize = NODE_WIDTH + 32;
/// Places are counted in half rows: a box takes two, and a line that passes through a column takes one.
const HALF_ROW: usize = 22;
/// The characters that a box holds: on one line, or on each of two in smaller type.
const ONE_LINE: usize = 15;
const SMALL_LINE: usize = 21;

#[derive(Serialize)]
pub struct CitesFigure {
    width: usize,
    height: usize,
    node_width: usize,
    node_height: usize,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// The marks that some box has.
    legend: Vec<&'static Mark>,
}

#[derive(Serialize)]
struct Node {
    x: usize,
    y: usize,
    anchor: Anchor,
    lines: Vec<Escaped>,
    is_small: bool,
    description: Escaped,
    verdict: Option<Verdict>,
    marks: Vec<&'static Mark>,
}

/// A letter on a box, for what its verdict alone would hide.
#[derive(Serialize)]
struct Mark {
    class: &'static str,
    letter: char,
    meaning: &'static str,
    #[serde(skip)]
    applies: fn(&Statement) -> bool,
}

static MARKS: [Mark; 5] = [
    Mark {
        class: "proved",
        letter: 'P',
        meaning: "is proved for all its parameters",
        applies: |each| each.result.is_proved(),
    },
    Mark {
        class: "undermined",
        letter: '!',
        meaning: "relies, directly or not, on a statement that fails",
        applies: |statement| !statement.rests_on.failing.is_empty(),
    },
    Mark {
        class: "unfounded",
        letter: '?',
        meaning: "relies on something that could not be checked",
        applies: |statement| !statement.rests_on.unchecked.is_empty() || !statement.lost_cites.is_empty(),
    },
    Mark {
        class: "slipped",
        letter: 'S',
        meaning: "has a slip in its proof",
        applies: |each| each.has_slip_in_proof(),
    },
    Mark {
        class: "conditional",
        letter: 'H',
        meaning: "needs a hypothesis that it leaves out",
        applies: |statement| statement.lacking().next().is_some(),
    },
];

#[derive(Serialize)]
struct Edge {
    path: String,
    carries_failure: bool,
}

/// A statement's box, or the place where the lines from it cross a later column.
type Slot = (usize, usize);

impl CitesFigure {
    /// Of the work's statements and those that they cite. `None` if none of them cites another.
    pub fn new(paper: &Paper, work: &Work, markup: &dyn Markup) -> Option<Self> {
        let mut cites: Vec<&[usize]> = vec![&[]; paper.statements.len()];
        work.statements.iter().for_each(|&at| cites[at] = &paper.statements[at].cites);
        let columns = columns(&cites);
        let mut heights: BTreeMap<Slot, usize> = BTreeMap::new();
        let mut top = 0;
        for component in components(&cites) {
            top = place(&component, &cites, &columns, top, &mut heights);
        }
        let left = |column: usize| column * COLUMN + 2;
        let middle = |slot: Slot| heights.get(&slot).map_or(0, |height| height * HALF_ROW / 2);

        let boxes = heights.keys().filter(|(statement, column)| columns[*statement] == *column);
        let nodes = boxes.map(|&(at, column)| {
            let statement = &paper.statements[at];
            let (name, result) = (plain(&statement.name()), statement.result);
            let verdict = result.verdict.map_or("no claim outside its proof", Verdict::name);
            let marks: Vec<&Mark> = MARKS.iter().filter(|mark| (mark.applies)(statement)).collect();
            let warning: String = marks.iter().flat_map(|mark| ["; it ", mark.meaning]).collect();
            Node {
                x: left(column),
                y: middle((at, column)).saturating_sub(NODE_HEIGHT / 2),
                anchor: statement.anchor.clone(),
                lines: label_lines(&name).iter().map(|line| markup.text(line)).collect(),
                is_small: name.chars().count() > ONE_LINE,
                description: markup.text(&format!("{name}: {verdict}{warning}")),
                verdict: result.verdict,
                marks,
            }
        });
        let edge = |(cited, citing): (usize, usize)| {
            let (mut x, mut y) = (left(columns[cited]) + NODE_WIDTH, middle((cited, columns[cited])));
            let mut path = format!("M{x} {y}");
            for slot in
                (columns[cited] + 1..columns[citing]).map(|column| (cited, column)).chain([(citing, columns[citing])])
            {
                let (next_x, next_y) = (left(slot.1), middle(slot));
                path += &format!("C{} {y} {} {next_y} {} {next_y}", x + 16, next_x as isize - 20, next_x as isize - 6);
                (x, y) = (next_x + NODE_WIDTH, next_y);
                path += &format!("H{}", if slot.0 == citing { next_x } else { x });
            }
            let source = &paper.statements[cited];
            Edge { path, carries_failure: source.fails() || !source.rests_on.failing.is_empty() }
        };
        let nodes: Vec<Node> = nodes.collect();
        Some(Self {
            width: nodes.iter().map(|node| node.x).max()? + NODE_WIDTH + 10,
            height: top * HALF_ROW,
            node_width: NODE_WIDTH,
            node_height: NODE_HEIGHT,
            legend: MARKS
                .iter()
                .filter(|mark| nodes.iter().flat_map(|node| &node.marks).any(|own| own.letter == mark.letter))
                .collect(),
            nodes,
            edges: links(&cites).map(edge).collect(),
        })
    }
}

/// At most two.
fn label_lines(name: &str) -> Vec<String> {
    let letters: Vec<char> = name.chars().collect();
    if letters.len() <= SMALL_LINE {
        return vec![name.into()];
    }
    let end = letters[..=SMALL_LINE].iter().rposition(|letter| *letter == ' ').unwrap_or(SMALL_LINE);
    let (first, rest) = letters.split_at(end);
    let second = rest.iter().take(SMALL_LINE + 1).chain((rest.len() > SMALL_LINE + 1).then_some(&'…'));
    vec![first.iter().collect(), second.collect::<String>().trim().into()]
}

/// Each pair of a cited and a citing statement.
fn links(cites: &[&[usize]]) -> impl Iterator<Item = (usize, usize)> {
    let pairs = cites.iter().enumerate().flat_map(|(citing, all)| all.iter().map(move |&cited| (cited, citing)));
    pairs.filter(|(cited, citing)| cited != citing)
}

/// The length of the longest chain of citations below each statement. A citation that closes a cycle does not count.
fn columns(cites: &[&[usize]]) -> Vec<usize> {
    let mut columns: Vec<Option<usize>> = vec![None; cites.len()];
    let mut is_reached = vec![false; cites.len()];
    for start in 0..cites.len() {
        let mut path = vec![start];
        while let Some(&at) = path.last() {
            is_reached[at] = true;
            match cites[at].iter().find(|&&cited| !is_reached[cited]) {
                Some(&cited) => path.push(cited),
                None => {
                    let past_cited = cites[at].iter().filter_map(|&cited| Some(columns[cited]? + 1)).max();
                    columns[at].get_or_insert(past_cited.unwrap_or(0));
                    path.pop();
                }
            }
        }
    }
    columns.into_iter().flatten().collect()
}

/// The groups of statements that citations connect.
fn components(cites: &[&[usize]]) -> Vec<BTreeSet<usize>> {
    let mut neighbours: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for (one, other) in links(cites) {
        neighbours.entry(one).or_default().push(other);
        neighbours.entry(other).or_default().push(one);
    }
    let mut components = Vec::new();
    while let Some(&first) = neighbours.keys().next() {
        let (mut component, mut pending) = (BTreeSet::new(), vec![first]);
        while let Some(at) = pending.pop() {
            component.insert(at);
            pending.extend(neighbours.remove(&at).unwrap_or_default());
        }
        components.push(component);
    }
    components
}

/// Puts each slot near the mean height of those that lead to it. Heights are of centres, in quarter rows. Gives the
/// half row at which the next component starts.
fn place(
    component: &BTreeSet<usize>,
    cites: &[&[usize]],
    columns: &[usize],
    top: usize,
    heights: &mut BTreeMap<Slot, usize>,
) -> usize {
    let mut by_column: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
    for &citing in component {
        by_column.entry(columns[citing]).or_default().insert(citing);
        for &cited in cites[citing] {
            for column in columns[cited] + 1..columns[citing] {
                by_column.entry(column).or_default().insert(cited);
            }
        }
    }
    let mut bottom = top;
    for (column, statements) in by_column {
        let wish = |at: usize| {
            let sources = if columns[at] == column { cites[at] } else { &[at][..] };
            let known: Vec<usize> =
                sources.iter().filter_map(|&source| heights.get(&(source, column.checked_sub(1)?)).copied()).collect();
            (known.iter().sum::<usize>() / known.len().max(1), at)
        };
        let wishes: BTreeSet<(usize, usize)> = statements.into_iter().map(wish).collect();
        let mut free = 2 * top;
        for (wish, at) in wishes {
            let half_size = if columns[at] == column { 2 } else { 1 };
            let height = wish.max(free + half_size);
            heights.insert((at, column), height);
            free = height + half_size;
        }
        bottom = bottom.max(free.div_ceil(2));
    }
    bottom
}
