//! The first cases of a claim, for another program to try.

use crate::search::{Budget, Leaf, Plan, Runner, Shells};
use language::results::Witness;
use language::spec::Claim;
use std::ops::ControlFlow;

/// At most `count` of them. They meet the hypotheses, and the proposition is not evaluated.
pub fn first_cases(claim: &Claim, count: usize) -> Vec<Witness> {
    let (plan, allowance, mut cases) = (Plan::new(claim), Budget::large(1), Vec::new());
    let runner = &mut Runner::new(&plan, allowance, None);
    Shells::new(runner, allowance).run(runner, &mut |runner: &mut Runner, leaf: &Leaf, _: &mut u64| {
        runner.machine.work.allow(allowance);
        let values = runner.values(leaf);
        let shown = plan.free_steps().map(|step| {
            let text = runner.machine.display(values[step.parameter].as_ref()?).ok()?;
            Some((claim.parameter(step.parameter).name.to_string(), text))
        });
        cases.extend(shown.collect::<Option<Witness>>().filter(|_| !leaf.has_failed()));
        if cases.len() < count { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    cases
}
