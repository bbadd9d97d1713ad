//! The first cases of a claim, for another program to try.

use crate::search::{Budget, Leaf, Plan, Point, Runner, Settings, Shells, generic_cases};
use language::results::Witness;
use language::spec::Claim;
use std::ops::ControlFlow;

/// At most `count` of them. They meet the hypotheses, and the proposition is not evaluated.
pub fn first_cases(claim: &Claim, count: usize) -> Vec<Witness> {
    let (plan, allowance, mut cases) = (Plan::new(claim), Budget::large(1), Vec::new());
    let runner = &mut Runner::new(&plan, allowance, None);
    if plan.is_generic() {
        cases = generic_cases(runner, count, Settings::DEFAULT_SEED, allowance);
    } else {
        Shells::new(runner, allowance).run(runner, &mut |runner: &mut Runner, leaf: &Leaf, _: &mut u64| {
            cases.extend((!leaf.has_failed()).then(|| runner.values(leaf)));
            if cases.len() < count { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
    }
    let printed = |values: Point| {
        runner.machine.work.allow(allowance);
        let shown = plan.free_steps().map(|step| {
            let text = runner.machine.display(values[step.parameter].as_ref()?).ok()?;
            Some((claim.parameter(step.parameter).name.to_string(), text))
        });
        shown.collect::<Option<Witness>>()
    };
    cases.into_iter().filter_map(printed).collect()
}
