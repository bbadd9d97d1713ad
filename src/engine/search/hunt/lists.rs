//! Lists and matrices under a hypothesis that few meet. One that meets it is changed a little at a time, and grown.

use super::Hunt;
use super::point::{entry, paths, set_of, sizes, with_entry};
use super::solve::bind;
use crate::eval::Machine;
use crate::search::Point;
use crate::search::plan::Step;
use algebra::{Answer, Number, Work};
use language::builtins::Value;
use language::spec::ir::{Expr, Kind, Set};
use std::cmp::Ordering;

const MOST_SIZES: usize = 40;
/// How many changes are made at each size, and at the last.
const CHANGES: usize = 12;
const LAST_CHANGES: usize = 300;
const MOST_ENTRIES: usize = 400;

/// What a list's new entries are. In a matrix the rule goes down the diagonal.
#[derive(Clone, Copy)]
struct Filling {
    /// Each is the one before it times this fraction, plus `step`.
    ratio: (i64, i64),
    step: i64,
    off_diagonal: i64,
    /// Whether the old entries are thrown away, and whether the new list is then turned round.
    is_fresh: bool,
    is_reversed: bool,
}

/// Rising, falling, constant and fast-changing lists: first as continuations, then anew, then turned round.
fn fillings() -> impl Iterator<Item = Filling> {
    let rules = [((1, 1), 1, 0), ((1, 1), -1, 0), ((1, 1), 0, 0), ((1, 2), 0, 0), ((2, 1), 1, 1), ((0, 1), 0, 0)];
    [(false, false), (true, false), (true, true)].into_iter().flat_map(move |(is_fresh, is_reversed)| {
        rules.map(|(ratio, step, off_diagonal)| Filling { ratio, step, off_diagonal, is_fresh, is_reversed })
    })
}

impl Filling {
    /// The value for the part of a domain at `path`. `last` is the diagonal's latest entry.
    fn fill(
        self,
        domain: &Expr,
        (old, path): (Option<&Value>, &[usize]),
        last: &mut Option<Number>,
        machine: &mut Machine,
    ) -> Answer<Value> {
        if let Kind::Tuples(parts) = &domain.kind {
            let length = machine.eval(&parts[1])?.natural(&mut machine.work)? as usize;
            machine.work.charge(100u64.saturating_mul(length as u64))?;
            let part = |place: usize| self.fill(&parts[0], (old, &[path, &[place]].concat()), last, machine);
            let mut entries = (0..length).map(part).collect::<Answer<Vec<_>>>()?;
            if self.is_reversed {
                entries.reverse();
            }
            return Value::list(entries, &mut machine.work);
        }
        let kept = old.filter(|_| !self.is_fresh).and_then(|old| entry(old, path)).cloned();
        if path.iter().any(|place| *place != path[0]) {
            return Ok(kept.unwrap_or(self.off_diagonal.into()));
        }
        let work = &mut machine.work;
        let number = match (kept, last.take()) {
            (Some(kept), _) => kept.into_number()?,
            (None, Some(last)) => {
                last.mul(&Number::fraction(self.ratio.0, self.ratio.1), work)?.add(&self.step.into(), work)?
            }
            (None, None) => Number::ONE,
        };
        Ok(last.insert(number).clone().into())
    }
}

fn sorted(list: &Value, wanted: Ordering, work: &mut Work) -> Answer<Value> {
    let mut sorted: Vec<Value> = Vec::new();
    for value in list.elements()?.iter() {
        let mut place = sorted.len();
        while place > 0 && value.number()?.compare(sorted[place - 1].number()?, work)?.decided()? == wanted {
            place -= 1;
        }
        sorted.insert(place, value.clone());
    }
    Value::list(sorted, work)
}

impl<'a> Hunt<'a, '_> {
    pub(super) fn vary_lists(&mut self) {
        let is_list = |step: &&Step| matches!(step.domain.kind, Kind::Tuples(_)) && set_of(step.domain).is_some();
        let lists: Vec<&Step> = self.plan.free_steps().filter(is_list).collect();
        let Some(mut current) = self.bases.first().filter(|_| !lists.is_empty()).cloned() else { return };
        let sizes = sizes(self.plan);
        let fresh: Vec<Point> = fillings().filter_map(|filling| self.try_filled(&current, &lists, filling)).collect();
        current = fresh.into_iter().next().unwrap_or(current);
        for _ in 0..if sizes.is_empty() { 0 } else { MOST_SIZES } {
            current = self.wander(current, &lists, CHANGES);
            // A hypothesis may admit only every second size.
            let grown = [1, 2].into_iter().find_map(|more| {
                let larger = |(parameter, value): (usize, &Option<Value>)| {
                    let size = value.as_ref().and_then(Value::as_word).filter(|_| sizes.contains(parameter));
                    size.map(|size| size.saturating_add(more).into()).or(value.clone())
                };
                let larger: Point = current.iter().enumerate().map(larger).collect();
                fillings().find_map(|filling| self.try_filled(&larger, &lists, filling))
            });
            let Some(grown) = grown else { break };
            current = grown;
        }
        self.wander(current, &lists, LAST_CHANGES);
    }

    /// Gives each list the shape that the other parameters call for.
    fn try_filled(&mut self, point: &Point, lists: &[&Step], filling: Filling) -> Option<Point> {
        let plan = self.plan;
        let filled = self.consult(|machine| {
            bind(plan, point, machine)?;
            let mut filled = point.clone();
            for step in lists {
                let old = (point[step.parameter].as_ref(), &[][..]);
                filled[step.parameter] = Some(filling.fill(step.domain, old, &mut None, machine)?);
            }
            Ok(filled)
        })?;
        self.try_lists(&filled, lists)
    }

    fn try_lists(&mut self, point: &Point, lists: &[&Step]) -> Option<Point> {
        let held = sizes(self.plan).with(lists.iter().map(|step| step.parameter).collect());
        let completions = self.completions(point, &[]);
        completions.iter().find_map(|point| self.try_point(point, |parameter| held.contains(parameter)))
    }

    /// A random walk that stays in the domain.
    fn wander(&mut self, mut current: Point, lists: &[&Step], changes: usize) -> Point {
        for _ in 0..changes {
            let step = lists[self.sampler.below(lists.len() as u64) as usize];
            let mut changed = current.clone();
            let Some(list) = current[step.parameter].as_ref().filter(|_| !self.is_over()) else { break };
            changed[step.parameter] =
                self.changed(list, matches!(set_of(step.domain), Some(Set::Integer | Set::Prime)));
            if changed[step.parameter].is_some() {
                current = self.try_lists(&changed, lists).unwrap_or(current);
            }
        }
        current
    }

    /// One entry is shifted, replaced or exchanged. Then its mirror image may follow it, or the list be sorted.
    fn changed(&mut self, list: &Value, is_whole: bool) -> Option<Value> {
        let all = paths(list, MOST_ENTRIES);
        let mut draw = |bound: usize| self.sampler.below(bound as u64) as usize;
        let (path, other) = (all.get(draw(all.len()))?, &all[draw(all.len())]);
        let small =
            Number::fraction([1, -1, 2, -2, 3, 5, -7, 0][draw(8)], if is_whole { 1 } else { [1, 1, 2, 4][draw(4)] });
        let (change, sequel) = (draw(5), draw(6));
        let (old, elsewhere) = (entry(list, path)?, entry(list, other)?);
        self.compute(|work| {
            work.charge(60 * all.len() as u64)?;
            let (list, new) = match change {
                0 => (with_entry(list, other, old.clone(), work)?, elsewhere.number()?.clone()),
                1 => (list.clone(), small.clone()),
                _ => (list.clone(), old.number()?.add(&small, work)?),
            };
            let list = with_entry(&list, path, new.clone().into(), work)?;
            match (path.as_slice(), sequel) {
                (&[row, column], 0..=2) => with_entry(&list, &[column, row], new.into(), work),
                (&[row, column], 3) => with_entry(&list, &[column, row], new.neg(work)?.into(), work),
                ([_], 0) => sorted(&list, Ordering::Less, work),
                ([_], 1) => sorted(&list, Ordering::Greater, work),
                _ => Ok(list),
            }
        })
    }
}
