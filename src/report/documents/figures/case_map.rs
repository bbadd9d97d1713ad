//! A claim's outcomes over two of its parameters, as a grid of cells.

use crate::documents::markup::{Escaped, Markup};
use language::results::{CaseMap, MapAxis};
use serde::Serialize;
use std::ops::Range;

const CELL: usize = 14;
const MAX_ROWS: usize = 64;
/// As many as can be read on a phone.
const MAX_COLUMNS: usize = 22;
const MAX_LABEL: usize = 9;
/// About the width of a digit in a label.
const DIGIT: usize = 5;
/// Room for an axis's name.
const MARGIN: usize = 18;

/// Each letter of a map with its class, its meaning, and a sign that needs no colour, drawn from a cell's centre.
const OUTCOMES: [(char, &str, &str, &str); 4] = [
    ('h', "holds", "holds", ""),
    ('f', "fails", "fails", "m-3-3l6 6m0-6l-6 6"),
    ('u', "no-value", "undefined", "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0"),
    ('?', "undecided", "undecided", "m-3 0h6"),
];

#[derive(Serialize)]
pub struct MapFigure {
    view_box: String,
    width: usize,
    layers: Vec<Layer>,
    grid: String,
    labels: Vec<Label>,
    has_other_parameters: bool,
    description: Escaped,
    has_blanks: bool,
    /// How many cells that fail or are undefined lie in columns that are left out.
    faults_beyond: usize,
}

#[derive(Serialize)]
struct Layer {
    class: &'static str,
    meaning: &'static str,
    sign: &'static str,
    cells: String,
    signs: String,
}

#[derive(Serialize)]
struct Label {
    class: &'static str,
    x: isize,
    y: isize,
    text: Escaped,
}

fn labels(axis: Option<&MapAxis>, shown: Range<usize>) -> Vec<String> {
    let short = |value: &String| match value.chars().count() {
        0..=MAX_LABEL => value.replace('-', "−"),
        _ => value.chars().take(MAX_LABEL - 1).chain(['…']).collect(),
    };
    axis.iter().flat_map(|axis| &axis.values).skip(shown.start).take(shown.len()).map(short).collect()
}

fn is_fault(cell: &char) -> bool {
    matches!(cell, 'f' | 'u')
}

/// The columns to draw: the first ones, or else those around the first that has a fault.
fn window(map: &CaseMap) -> Range<usize> {
    let first = map.rows.iter().filter_map(|row| row.chars().position(|cell| is_fault(&cell))).min().unwrap_or(0);
    let last_start = map.across.values.len().saturating_sub(MAX_COLUMNS);
    let start = if first < MAX_COLUMNS { 0 } else { (first - MAX_COLUMNS / 3).min(last_start) };
    start..start + MAX_COLUMNS
}

fn longest(labels: &[String]) -> usize {
    labels.iter().map(|label| label.chars().count()).max().unwrap_or(0)
}

impl MapFigure {
    /// The second parameter grows upwards, as on a graph. `parameters` is how many the claim has. `None` if there
    /// is at most one cell.
    pub fn new(map: &CaseMap, parameters: usize, markup: &dyn Markup) -> Option<Self> {
        let shown = window(map);
        let (across, up) = (labels(Some(&map.across), shown.clone()), labels(map.down.as_ref(), 0..MAX_ROWS));
        let drawn = map.rows.iter().take(up.len().max(1));
        let rows: Vec<Vec<char>> =
            drawn.clone().rev().map(|row| row.chars().skip(shown.start).take(across.len()).collect()).collect();
        if rows.iter().map(Vec::len).sum::<usize>() <= 1 {
            return None;
        }
        let (inner_width, inner_height) = (across.len() * CELL, rows.len() * CELL);
        let is_turned = longest(&across) > 2;
        let left = if up.is_empty() { 2 } else { longest(&up) * DIGIT + 6 + MARGIN };
        let below = MARGIN + if is_turned { longest(&across) * DIGIT + 6 } else { 14 };
        let (width, height) = (left + inner_width + 2, inner_height + below + 2);

        let label = |class, x: usize, y: usize, text: &str| Label {
            class,
            x: x as isize - left as isize,
            y: y as isize,
            text: markup.text(text),
        };
        let (class, drop) = if is_turned { ("turned", 4) } else { ("across", 8) };
        let centre = |at: usize| at * CELL + CELL / 2;
        let mut labels: Vec<Label> = across
            .iter()
            .enumerate()
            .map(|(at, text)| label(class, left + centre(at), inner_height + drop, text))
            .collect();
        labels.extend(
            up.iter().take(rows.len()).rev().enumerate().map(|(at, text)| label("up", left - 4, centre(at), text)),
        );
        labels.push(label("axis", left + inner_width / 2, inner_height + below - MARGIN / 2, &map.across.parameter));
        labels.extend(map.down.iter().filter(|_| !up.is_empty()).map(|axis| {
            label(
                if axis.parameter.len() > 2 { "axis upright" } else { "axis" },
                MARGIN / 2,
                inner_height / 2,
                &axis.parameter,
            )
        }));

        let columns = (1..across.len()).map(|at| format!("M{} 0v{inner_height}", at * CELL));
        let grid = columns.chain((1..rows.len()).map(|at| format!("M0 {}h{inner_width}", at * CELL))).collect();
        let count = |letter| rows.iter().flatten().filter(|cell| **cell == letter).count();
        let present = OUTCOMES.into_iter().filter(|outcome| count(outcome.0) > 0);
        let counts: Vec<String> =
            present.clone().map(|(letter, _, meaning, _)| format!("{meaning}: {}", count(letter))).collect();
        Some(Self {
            view_box: format!("-{left} -2 {width} {height}"),
            width,
            layers: present.map(|outcome| layer(outcome, &rows)).collect(),
            grid,
            labels,
            has_other_parameters: parameters > 1 + usize::from(map.down.is_some()),
            description: markup.text(&format!("Map of small cases. Cells by outcome: {}.", counts.join(", "))),
            has_blanks: count('-') > 0,
            faults_beyond: drawn.flat_map(|row| row.chars().skip(shown.end)).filter(is_fault).count(),
        })
    }
}

fn layer(
    (letter, class, meaning, sign): (char, &'static str, &'static str, &'static str),
    rows: &[Vec<char>],
) -> Layer {
    let (mut cells, mut signs) = (String::new(), String::new());
    for (row, top) in rows.iter().zip((0..).step_by(CELL)) {
        let mut left = 0;
        for run in row.chunk_by(|one, next| one == next) {
            let length = run.len() * CELL;
            if run[0] == letter {
                cells += &format!("M{left} {top}h{length}v{CELL}h-{length}z");
                let centres = (left + CELL / 2..left + length).step_by(CELL).filter(|_| !sign.is_empty());
                signs.extend(centres.map(|x| format!("M{x} {}{sign}", top + CELL / 2)));
            }
            left += length;
        }
    }
    Layer { class, meaning, sign, cells, signs }
}
