//! Describes the box that the small cases filled, drawn in to the values that decided cases had.

use super::axis::{Axis, Values};
use super::runner::{Leaf, Opened, Runner};
use super::variety::{FEW_VALUES, Taken, Variety};
use algebra::{Answer, Rational, Work};
use language::builtins::Value;
use language::results::Tried;

/// Values are named only if that takes no more bytes than this.
const LONGEST_LIST: usize = 70;
/// How many are named before the dots.
const LEADING_VALUES: usize = 4;

/// The values that each free parameter took in so many complete shells. `None` stands for all of them.
pub(super) fn ranges(runner: &mut Runner, shells: Option<u64>, variety: &Variety) -> Vec<Tried> {
    let plan = runner.plan;
    let tries_whole = !plan.is_exhaustible();
    let steps = plan.steps.iter().zip(&variety.steps).enumerate().filter(|(_, (step, _))| step.is_free());
    let described = steps.map(|(place, (step, taken))| {
        let count = shells.filter(|_| !(tries_whole && step.is_tried()));
        let within =
            taken.first.iter().filter(|(_, shell)| shell.is_some_and(|shell| shells.is_none_or(|end| shell < end)));
        let decided: Vec<Value> = within.map(|(value, _)| value.clone()).collect();
        let opened = step.is_independent(&plan.claim.program).then(|| runner.open(&Leaf::after(place), true));
        let values = match opened {
            Some(Opened::Axis(axis, _)) => describe(&axis, count, (taken, &decided), &mut runner.machine.work).ok(),
            _ if step.system.is_some() && count.is_some() && decided.len() <= FEW_VALUES => {
                let list = listed(&decided, &mut runner.machine.work).map(|list| format!("[{list}]"));
                list.ok().filter(|list| list.len() <= LONGEST_LIST)
            }
            _ => None,
        };
        let values = values.unwrap_or_else(|| count.map_or("its whole range".into(), first_values));
        (!decided.is_empty() || shells.is_none()).then(|| Tried { parameter: plan.name(step), values })
    });
    described.collect::<Option<_>>().unwrap_or_default()
}

fn first_values(count: u64) -> String {
    if count == 1 { "its first value".into() } else { format!("its first {count} values") }
}

fn listed(values: &[Value], work: &mut Work) -> Answer<String> {
    Ok(values.iter().map(|value| value.display(&[], work)).collect::<Answer<Vec<_>>>()?.join(", "))
}

/// The axis's values at the places below `count`. `decided` are the first that cases within the box had.
fn describe(axis: &Axis, count: Option<u64>, (taken, decided): (&Taken, &[Value]), work: &mut Work) -> Answer<String> {
    // A sweep notes no values but its integers.
    let is_all_known = count.is_some() && decided.len() <= FEW_VALUES;
    let count = count.into_iter().chain(axis.len()).min().unwrap_or(1).max(1);
    if let Values::Integers(integers) = &axis.0 {
        let [mut low, mut high] = integers.ends(count, work)?;
        if let Some(((least, most), (own_low, own_high))) = taken.reach.0.zip(low.as_word().zip(high.as_word())) {
            [low, high] = [least, most].map(|end| Rational::from(end.clamp(own_low, own_high)));
        }
        return Ok(format!("{}..{}", low.display(work)?, high.display(work)?));
    }
    let named = match decided.len() {
        _ if is_all_known || decided.len() as u64 == count => format!("[{}]", listed(decided, work)?),
        known => format!("[{}, …] (of its first {count} values)", listed(&decided[..known.min(LEADING_VALUES)], work)?),
    };
    Ok(match (axis.len() == Some(count), count) {
        _ if named.len() <= LONGEST_LIST && !decided.is_empty() => named,
        (true, 1) => "its only value".into(),
        (true, _) => format!("all its {count} values"),
        (false, _) => first_values(count),
    })
}
