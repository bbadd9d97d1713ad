//! Where a long formula may break. Browsers do not break MathML, so each piece is set as a formula of its own.

use super::Math;

/// What is narrower than this, in ems, fits on a phone and stays whole.
const WHOLE: f32 = 15.0;

/// The parts between which a line may break.
pub fn pieces(math: &Math) -> Vec<Math> {
    lines(math, WHOLE)
}

/// Lines that are no wider than `width` ems, where the formula allows it.
pub fn lines(math: &Math, width: f32) -> Vec<Math> {
    let mut runs = vec![Vec::new()];
    split(math, width, &mut runs);
    let mut lines: Vec<(f32, Vec<Math>)> = Vec::new();
    for run in runs.into_iter().filter(|run| !run.is_empty()) {
        let needed: f32 = run.iter().map(Math::width).sum();
        match lines.last_mut() {
            Some((used, line)) if *used + needed <= width => {
                *used += needed;
                line.extend(run);
            }
            _ => lines.push((needed, run)),
        }
    }
    lines.into_iter().map(|(_, line)| Math::Row(line)).collect()
}

/// Opens only what is too wide, so that the outermost breaks are the ones that are taken.
fn split(math: &Math, width: f32, runs: &mut Vec<Vec<Math>>) {
    let is_wide = math.width() > width;
    match math {
        Math::Row(parts) if is_wide => parts.iter().for_each(|part| split(part, width, runs)),
        Math::Fenced(open, inner, close) if is_wide => {
            let delimiter = |side: &str, symbol: &str| match inner.is_tall() {
                true => Math::token(format!(r"\bigg{side}{symbol}")),
                false => Math::token(symbol),
            };
            for part in [&delimiter("l", open), &**inner, &delimiter("r", close)] {
                split(part, width, runs);
            }
        }
        Math::Marked(inner) if is_wide && matches!(**inner, Math::Row(_)) => {
            for part in inner.parts() {
                split(&if *part == Math::Gap { Math::Gap } else { Math::Marked(Box::new(part.clone())) }, width, runs);
            }
        }
        _ => match runs.last_mut() {
            Some(run) if !matches!(math.first(), Math::Operator(_) | Math::Gap) => run.push(math.clone()),
            _ => runs.push(vec![math.clone()]),
        },
    }
}
