//! What goes wrong without each hypothesis that the source leaves out.

use super::verdict::conclude;
use super::{Budget, Explorer, Plan};
use language::results::{Finding, Omission};
use language::source::Sources;
use language::spec::{Claim, print};

/// Each search has this share of the claim's budget.
const SHARE: u64 = 4;
/// The price of making a plan, for each byte of the claim.
const PLANNING_COST: u64 = 400;

/// One for each needed hypothesis: what happens where it fails, and those before it hold.
pub(super) fn omissions(claim: &Claim, seed: u64, budget: Budget, sources: &Sources) -> Vec<Omission> {
    let (mut left, budget) = (budget.large, budget.share(SHARE));
    let mut search = |place: usize| {
        left = left.checked_sub(PLANNING_COST * claim.text.len() as u64).filter(|_| !budget.is_out_of_time())?;
        let plan = Plan::with_hypotheses(claim, |other| {
            (other <= place || !claim.hypotheses[other].is_needed).then_some(other != place)
        });
        let mut explorer = Explorer::new(&plan, Budget { large: budget.starting, ..budget });
        explorer.evidence.stops_at_first = true;
        let evidence = explorer.explore(seed, None);
        left = left.saturating_sub(evidence.spent + evidence.spent_aiming);
        Some(conclude(&plan, &evidence, &budget, sources).unwrap_or_else(|error| Finding::unchecked(&error.cause)))
    };
    let needed = claim.hypotheses.iter().enumerate().filter(|(_, hypothesis)| hypothesis.is_needed);
    let omissions = needed.map(|(place, hypothesis)| {
        let Finding { verdict, witness, sides, reason, .. } =
            search(place).unwrap_or_else(|| Finding::unchecked("the conditions before it used up the budget"));
        Omission { condition: print(&hypothesis.condition, &claim.program), verdict, witness, sides, reason }
    });
    omissions.collect()
}
