//! The rest of a large finite domain, after its first shells: in plain nested order, so that caches stay warm, and in
//! fixed chunks. Each chunk has its own machine and budget, and they are merged in order, so the result is the same on
//! any number of threads or computers.

use super::evidence::{Evidence, Outcome, Tally};
use super::runner::{Leaf, Opened, Runner};
use super::variety::Reach;
use super::{Budget, Plan};
use rayon::iter::{ParallelBridge, ParallelIterator};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};
use std::sync::{Mutex, PoisonError};

const MOST_CHUNKS: u64 = 64;
/// A step is split if it offers this many beginnings. Otherwise the next one is.
const ENOUGH_BEGINNINGS: u64 = 8;
/// The last step is what caches serve, so it is not cut finer than this.
const SHORTEST_RUN: u64 = 256;
const MOST_SKIPPED: u64 = 100;

/// The places that each of the first steps is held to.
type Region = Vec<Range<u64>>;

/// What one chunk came to. Shards store these.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Chunk {
    tally: Tally,
    spent: u64,
    is_complete: bool,
    /// The range of integers that each step took in the cases that were decided.
    #[serde(default)]
    reaches: Vec<Reach>,
    /// The first case of each kind that does not hold, by the places of its steps.
    firsts: Vec<(Vec<u64>, Outcome)>,
}

pub(super) struct Sweep<'a> {
    plan: &'a Plan<'a>,
    budget: Budget,
    /// How many shells are done already.
    done: u64,
    last_free: usize,
    regions: Vec<Region>,
}

/// Goes to the beginning that has these places.
fn follow(runner: &mut Runner, places: impl IntoIterator<Item = u64>) -> Option<Leaf> {
    places.into_iter().try_fold(runner.start()?, |leaf, place| runner.descend_at(&leaf, place))
}

/// Whether a chunk would spend much of its work on reaching its first case, as it does where each case goes on from a
/// sum or a recurrence of the one before. It is told from two cases at the start of the second chunk.
fn is_slow_to_start(plan: &Plan, budget: &Budget, beginning: &Region, run: u64) -> bool {
    let runner = &mut Runner::new(plan, budget.large / 16, budget.deadline);
    let costs = (run..run + SHORTEST_RUN).filter_map(|place| {
        let before = runner.spent();
        let leaf = follow(runner, beginning.iter().map(|places| places.start).chain([place]))?;
        Some((runner.judge(&leaf).0.is_true(), runner.spent() - before))
    });
    matches!(costs.take(2).collect::<Vec<_>>()[..], [(true, first), (true, next)] if first / next.max(1) > run / 16)
}

impl<'a> Sweep<'a> {
    pub(super) fn new(plan: &'a Plan<'a>, budget: Budget, done: u64) -> Self {
        let runner = &mut Runner::new(plan, budget.large / 2, budget.deadline);
        let last_free = plan.steps.iter().rposition(|step| step.is_free()).unwrap_or(0);
        let mut regions = vec![Region::new()];
        for step in 0..=last_free {
            let length_at = |region: &Region| match follow(runner, region.iter().map(|places| places.start)) {
                Some(leaf)
                    if leaf.steps == step
                        && let Opened::Axis(axis, _) = runner.open(&leaf, true) =>
                {
                    axis.len()
                }
                _ => None,
            };
            let lengths: Vec<Option<u64>> = regions.iter().map(length_at).collect();
            let total = lengths.iter().flatten().fold(0u64, |total, length| total.saturating_add(*length));
            let run = total.div_ceil(MOST_CHUNKS).max(if step == last_free { SHORTEST_RUN } else { 1 });
            if step == last_free && total > 2 * run && is_slow_to_start(plan, &budget, &regions[0], run) {
                break;
            }
            let cut = |(region, length): (Region, Option<u64>)| match length {
                Some(length) => (0..length.div_ceil(run))
                    .map(|part| region.iter().cloned().chain(Some(part * run..part * run + run)).collect())
                    .collect(),
                None => vec![region],
            };
            regions = regions.into_iter().zip(lengths).flat_map(cut).collect();
            if total >= ENOUGH_BEGINNINGS {
                break;
            }
        }
        Self { plan, budget, done, last_free, regions }
    }

    pub(super) fn len(&self) -> usize {
        self.regions.len()
    }

    /// Whether the merge will stop before a chunk that comes after these.
    fn ends_within<'c>(&self, mut chunks: impl Iterator<Item = &'c Chunk>) -> bool {
        let mut spent = 0u64;
        chunks.any(|chunk| {
            spent = spent.saturating_add(chunk.spent);
            !chunk.is_complete || spent > self.budget.large
        })
    }

    /// Runs the chosen chunks, but for those that the merge is sure not to reach.
    pub(super) fn run(&self, is_chosen: impl Fn(usize) -> bool + Sync) -> BTreeMap<usize, Chunk> {
        let chunks = Mutex::new(BTreeMap::new());
        let finished = || chunks.lock().unwrap_or_else(PoisonError::into_inner);
        (0..self.len()).filter(|&number| is_chosen(number)).par_bridge().for_each(|number| {
            if !self.ends_within(finished().range(..number).map(|(_, chunk)| chunk)) {
                let chunk = self.run_chunk(&self.regions[number]);
                finished().insert(number, chunk);
            }
        });
        let mut chunks = chunks.into_inner().unwrap_or_else(PoisonError::into_inner);
        // Which of the later ones ran depends on timing.
        let unreached =
            chunks.keys().copied().find(|&number| self.ends_within(chunks.range(..number).map(|(_, chunk)| chunk)));
        chunks.retain(|&number, _| unreached.is_none_or(|first| number < first));
        chunks
    }

    fn run_chunk(&self, region: &Region) -> Chunk {
        let mut runner = Runner::new(self.plan, self.budget.large / 2, self.budget.deadline);
        let mut chunk = Chunk { reaches: vec![Reach::default(); self.plan.steps.len()], ..Chunk::default() };
        let flow = runner.start().map(|leaf| self.walk(&leaf, &mut Vec::new(), region, &mut runner, &mut chunk));
        chunk.tally.marks |= runner.exclusion_marks;
        Chunk { spent: runner.spent(), is_complete: flow.is_none_or(|flow| flow.is_continue()), ..chunk }
    }

    fn walk(
        &self,
        leaf: &Leaf,
        places: &mut Vec<u64>,
        region: &Region,
        runner: &mut Runner,
        chunk: &mut Chunk,
    ) -> ControlFlow<()> {
        let step = places.len();
        if leaf.steps < step || step == self.plan.steps.len() {
            return self.visit(leaf, places, runner, chunk);
        }
        let (mut axis, leaf) = match runner.open(leaf, true) {
            Opened::Axis(axis, leaf) => (axis, leaf),
            Opened::Broken(leaf) => return self.visit(&leaf, places, runner, chunk),
            Opened::Excluded => return ControlFlow::Continue(()),
        };
        let Range { start, end } = region.get(step).cloned().unwrap_or(0..u64::MAX);
        let is_in_shells = step == self.last_free && places.iter().all(|&place| place < self.done);
        places.push(0);
        for place in start.max(if is_in_shells { self.done } else { 0 })..end {
            if runner.spent() > self.budget.large / self.len().min(2) as u64
                || place % 64 == 0 && runner.machine.work.timed_out()
            {
                return ControlFlow::Break(());
            }
            places[step] = place;
            match runner.take_place(&leaf, &mut axis, place) {
                Some(Some(next)) => self.walk(&next, places, region, runner, chunk)?,
                Some(None) => {}
                None => break,
            }
        }
        places.pop();
        ControlFlow::Continue(())
    }

    #[inline]
    fn visit(&self, leaf: &Leaf, places: &[u64], runner: &mut Runner, chunk: &mut Chunk) -> ControlFlow<()> {
        if places.iter().all(|&place| place < self.done) {
            return ControlFlow::Continue(());
        }
        let (outcome, marks) = runner.judge(leaf);
        chunk.tally.count(&outcome, marks);
        if outcome.is_telling() {
            let values = self.plan.steps[..leaf.steps].iter().map(|step| &runner.machine.parameters[step.parameter]);
            chunk.reaches.iter_mut().zip(values).for_each(|(reach, value)| reach.add(Reach::of(value)));
        }
        if outcome.is_true() {
            return ControlFlow::Continue(());
        }
        let stops = outcome.is_final() || chunk.tally.too_large + chunk.tally.undecided > MOST_SKIPPED;
        if !chunk.firsts.iter().any(|(_, known)| known.is_like(&outcome)) {
            chunk.firsts.push((places[..leaf.steps].to_vec(), outcome));
        }
        if stops { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Adds the chunks to the evidence. Gives the shell of a failure, if one was found.
    pub(super) fn merge(&self, chunks: &BTreeMap<usize, Chunk>, evidence: &mut Evidence) -> Option<u64> {
        let runner = &mut Runner::new(self.plan, self.budget.large / 2, None);
        let (mut merged, mut failing_shell) = (Vec::new(), None);
        while let Some(chunk) = chunks.get(&merged.len()).filter(|_| !self.ends_within(merged.iter().copied())) {
            evidence.exhaustive.add(&chunk.tally);
            evidence.variety.steps.iter_mut().zip(&chunk.reaches).for_each(|(taken, reach)| taken.reach.add(*reach));
            evidence.spent = evidence.spent.saturating_add(chunk.spent);
            for (places, outcome) in &chunk.firsts {
                if evidence.is_new(outcome)
                    && places.len() <= self.plan.steps.len()
                    && let Some(leaf) = follow(runner, places.iter().copied())
                {
                    evidence.keep(runner.case(&leaf, outcome.clone()));
                    failing_shell =
                        failing_shell.or(places.iter().copied().max().filter(|_| *outcome == Outcome::Fails));
                }
            }
            merged.push(chunk);
        }
        evidence.is_exhausted = merged.len() == self.len() && merged.iter().all(|chunk| chunk.is_complete);
        failing_shell
    }
}
