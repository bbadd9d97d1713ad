//! Cases in growing shells: shell s has those in which the furthest that any parameter has gone is its place s.
//!
//! The beginnings that still have cases to come are kept as a tree, so nothing is visited twice.

use super::axis::Axis;
use super::runner::{Leaf, Opened, Runner};
use language::builtins::Value;
use std::ops::ControlFlow;

/// How many beginnings may be kept, which bounds the memory.
const MOST_BRANCHES: usize = 200_000;
/// The price of keeping the tree, for each value that is taken.
const PLACE_COST: u64 = 120;

/// A step whose earlier ones have been taken.
struct Branch {
    leaf: Leaf,
    axis: Axis,
    next: u64,
    is_at_end: bool,
    /// The values taken so far that have cases to come.
    live: Vec<(Value, Branch)>,
}

pub struct Shells {
    root: Option<Branch>,
    /// How many shells are complete.
    pub complete: u64,
    is_exhausted: bool,
    /// Whether a `try` range is gone through whole in every shell.
    tries_whole: bool,
    branches: usize,
    /// The runner's spending at which to stop. A walk that was stopped cannot go on.
    pub limit: u64,
}

/// Is given each case, and may move the limit.
pub trait Visit: FnMut(&mut Runner, &Leaf, &mut u64) -> ControlFlow<()> {}
impl<F: FnMut(&mut Runner, &Leaf, &mut u64) -> ControlFlow<()>> Visit for F {}

impl Shells {
    pub fn new(runner: &Runner, limit: u64) -> Self {
        Self {
            root: None,
            complete: 0,
            is_exhausted: false,
            tries_whole: !runner.plan.is_exhaustible(),
            branches: 0,
            limit,
        }
    }

    pub fn is_exhausted(&self) -> bool {
        self.is_exhausted
    }

    pub fn next_shell(&mut self, runner: &mut Runner, visit: &mut impl Visit) -> ControlFlow<()> {
        self.root = match (self.root.take(), self.complete) {
            (Some(root), _) => self.advance(root, runner, visit)?,
            (None, 0) => match runner.start() {
                Some(leaf) => self.enter(leaf, runner, visit)?,
                None => None,
            },
            (None, _) => return ControlFlow::Break(()),
        };
        self.complete += 1;
        self.is_exhausted = self.root.is_none();
        ControlFlow::Continue(())
    }

    /// Goes through shells until `visit`, the limit or the domain ends it.
    pub fn run(&mut self, runner: &mut Runner, visit: &mut impl Visit) {
        while !self.is_exhausted() && self.next_shell(runner, visit).is_continue() {}
    }

    /// Visits the cases with this beginning, as far as the present shell, and gives the branch if more are to come.
    fn enter(&mut self, leaf: Leaf, runner: &mut Runner, visit: &mut impl Visit) -> ControlFlow<(), Option<Branch>> {
        let opened =
            if leaf.steps == runner.plan.steps.len() { Opened::Broken(leaf) } else { runner.open(&leaf, true) };
        match opened {
            Opened::Axis(axis, leaf) => {
                return self.advance(Branch { leaf, axis, next: 0, is_at_end: false, live: Vec::new() }, runner, visit);
            }
            Opened::Broken(case) => visit(runner, &case, &mut self.limit)?,
            Opened::Excluded => {}
        }
        ControlFlow::Continue(None)
    }

    fn advance(
        &mut self,
        mut branch: Branch,
        runner: &mut Runner,
        visit: &mut impl Visit,
    ) -> ControlFlow<(), Option<Branch>> {
        let step = branch.leaf.steps;
        for (value, child) in std::mem::take(&mut branch.live) {
            runner.restore(step, value.clone());
            self.branches -= 1;
            let child = self.advance(child, runner, visit)?;
            self.keep(&mut branch, value, child);
        }
        let is_whole = self.tries_whole && runner.plan.steps[step].is_tried();
        while !branch.is_at_end && (is_whole || branch.next <= self.complete) {
            if runner.spent() > self.limit || self.branches > MOST_BRANCHES || runner.machine.work.timed_out() {
                return ControlFlow::Break(());
            }
            runner.machine.work.allow(PLACE_COST);
            if runner.machine.work.charge(PLACE_COST).is_err() {
                return ControlFlow::Break(());
            }
            let taken = runner.take_place(&branch.leaf, &mut branch.axis, branch.next);
            branch.next += 1;
            branch.is_at_end = taken.is_none() || branch.axis.len() == Some(branch.next);
            match taken.flatten() {
                Some(leaf) if leaf.steps == step => visit(runner, &leaf, &mut self.limit)?,
                Some(leaf) => {
                    let value = runner.machine.parameters[runner.plan.steps[step].parameter].clone();
                    let child = self.enter(leaf, runner, visit)?;
                    self.keep(&mut branch, value, child);
                }
                None => {}
            }
        }
        ControlFlow::Continue((!branch.is_at_end || !branch.live.is_empty()).then_some(branch))
    }

    fn keep(&mut self, branch: &mut Branch, value: Value, child: Option<Branch>) {
        self.branches += usize::from(child.is_some());
        branch.live.extend(child.map(|child| (value, child)));
    }
}
