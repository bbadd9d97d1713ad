//! The outcomes of a claim over its first two parameters.

use super::subject::Subject;
use crate::search::{Case, Leaf, MILLION, Outcome, Plan, Point, Runner};
use language::builtins::Value;
use language::results::{CaseMap, MapAxis};
use language::spec::ir::Kind;

/// The most values along each side, and along a lone parameter.
const ACROSS: usize = 17;
const DOWN: usize = 8;
const ALONE: usize = 60;
/// How many values of the other parameters a cell is tried at.
const DEPTH: u64 = 3;
const BUDGET: u64 = 12 * MILLION;

/// The worst comes first.
const LETTERS: [char; 5] = ['f', 'u', '?', 'h', '-'];

fn rank(outcome: &Outcome) -> usize {
    match outcome {
        Outcome::Fails => 0,
        Outcome::Undefined(_) => 1,
        Outcome::Holds | Outcome::Vacuous => 3,
        _ => 2,
    }
}

/// The case with some parameters pinned, and the others at one place of their axes.
fn reach(runner: &mut Runner, pinned: &[(usize, &Value)], place: u64) -> Option<Leaf> {
    runner.descend(|runner, leaf| match pinned.iter().find(|pin| pin.0 == runner.next_parameter(leaf)) {
        Some((_, value)) => runner.take_if_member(leaf, (*value).clone()),
        None => runner.descend_at(leaf, place).or_else(|| runner.descend_at(leaf, 0).filter(|_| place > 0)),
    })
}

/// Small integers where the domain has them, since a curve such as `x = r^2` shows on an even grid.
fn axis(runner: &mut Runner, parameter: usize, (first_cases, known): (&[Point], &[Case]), most: usize) -> Vec<Value> {
    let is_numeric = matches!(runner.plan.claim.parameter(parameter).domain.kind, Kind::Range(..) | Kind::Set(_));
    let integers = (0..3 * most as i64).flat_map(|size| [size, -size]).skip(1).map(Value::from).filter(|_| is_numeric);
    let mut values: Vec<Value> = integers
        .filter(|value| {
            [0, 1, 2, 3, most as u64].into_iter().any(|place| reach(runner, &[(parameter, value)], place).is_some())
        })
        .take(most)
        .collect();
    let others = first_cases.iter().filter(|_| values.len() < most / 2).collect::<Vec<_>>();
    for (value, is_known) in known
        .iter()
        .map(|case| (&case.values, true))
        .chain(others.into_iter().map(|case| (case, false)))
        .map(|(case, is_known)| (&case[parameter], is_known))
    {
        let is_wanted = |value: &&Value| {
            (is_known || values.len() < most)
                && value.bits() < 2000
                && !values.iter().any(|own| own.is_identical(value))
        };
        values.extend(value.as_ref().filter(is_wanted).cloned());
    }
    if values.iter().all(|value| value.number().is_ok_and(|number| number.as_rational().is_some())) {
        let work = &mut runner.machine.work;
        values.sort_by(|a, b| {
            a.rational(work).and_then(|a| a.compare(&b.rational(work)?, work)).unwrap_or(std::cmp::Ordering::Equal)
        });
    }
    values
}

/// `known` are cases that go wrong, which the map is to show even if it would not come upon them.
pub(super) fn draw(subject: &Subject, plan: &Plan, known: &[Case]) -> Option<CaseMap> {
    // A map is a grid of special values.
    if plan.is_generic() {
        return None;
    }
    let mut parameters: Vec<usize> = plan.free_steps().map(|step| step.parameter).collect();
    parameters.sort_unstable();
    let (across, down) = (*parameters.first()?, parameters.get(1).copied());
    let known: Vec<Case> = known.iter().filter(|case| rank(&case.outcome) < 2).cloned().collect();
    let (first_cases, limit) = (subject.first_cases(plan, 120), subject.scaled(BUDGET));
    subject.with_runner(plan, limit / 8, |runner| {
        let columns = axis(runner, across, (&first_cases, &known), if down.is_some() { ACROSS } else { ALONE });
        let rows = down.map(|down| axis(runner, down, (&first_cases, &known), DOWN));
        let row_pins: Vec<Option<(usize, &Value)>> =
            rows.as_ref().map_or(vec![None], |rows| rows.iter().map(|row| down.zip(Some(row))).collect());
        let mut cells = vec![vec![LETTERS.len() - 1; columns.len()]; row_pins.len()];
        // Place by place, so that a budget that runs out leaves the map even.
        for place in (0..if parameters.len() > 2 { DEPTH } else { 1 }).take_while(|_| subject.is_within(u64::MAX)) {
            let is_affordable = place == 0 || runner.spent() < limit / 2;
            for (row, row_pin) in cells.iter_mut().zip(&row_pins).filter(|_| is_affordable) {
                for (cell, column) in row.iter_mut().zip(&columns) {
                    let pinned: Vec<_> = row_pin.iter().copied().chain([(across, column)]).collect();
                    let is_here = |case: &&Case| {
                        pinned.iter().all(|(parameter, value)| {
                            case.values[*parameter].as_ref().is_some_and(|own| own.is_identical(value))
                        })
                    };
                    let judged = reach(runner, &pinned, place).and_then(|leaf| {
                        match (runner.spent() < limit).then(|| rank(&runner.judge(&leaf).0)) {
                            Some(2) | None => (place == 0).then_some(2),
                            decided => decided,
                        }
                    });
                    *cell = known
                        .iter()
                        .filter(is_here)
                        .map(|case| rank(&case.outcome))
                        .chain(judged)
                        .fold(*cell, usize::min);
                }
            }
        }
        let mut labelled = |parameter: usize, values: &[Value]| {
            runner.machine.work.allow(limit);
            let values = values.iter().map(|value| runner.machine.display(value).ok()).collect::<Option<_>>()?;
            Some(MapAxis { parameter: plan.claim.parameter(parameter).name.to_string(), values })
        };
        let down = down
            .zip(rows.as_ref())
            .map(|(down, rows)| labelled(down, rows))
            .map_or(Some(None), |axis| axis.map(Some))?;
        let rows: Vec<String> = cells.iter().map(|row| row.iter().map(|&cell| LETTERS[cell]).collect()).collect();
        let shows_a_fault = rows.iter().any(|row| row.contains(['f', 'u']));
        Some(CaseMap { across: labelled(across, &columns)?, down, rows }).filter(|_| shows_a_fault)
    })
}
