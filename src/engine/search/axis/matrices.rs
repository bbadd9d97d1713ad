//! The members of a domain of matrices, in an order that meets full ones early.
//!
//! Small coordinates in shells give only sparse matrices for a very long time, and most false claims about matrices are
//! true of those. So every second member has scattered coordinates. None comes twice, and in the end each comes.

use super::{Axis, ByHeight, INFINITE, Interval, Pick, Values, advance_in_shells};
use crate::eval::Machine;
use crate::search::scatter::scattered;
use algebra::{Answer, Work};
use language::builtins::{MatrixDomain, Value};
use language::spec::ir::Matrices;
use rustc_hash::FxHashSet;

pub(in crate::search) struct MatrixAxis {
    pub(in crate::search) domain: MatrixDomain,
    /// The values of one coordinate.
    pub(in crate::search) entries: Axis,
    /// The places in `entries` of the next coordinates in shells.
    next: Vec<u64>,
    turns: u64,
    seen: FxHashSet<Vec<u64>>,
    /// Unless the domain is linear, several lists of coordinates may give one member. Its text tells them apart.
    printed: FxHashSet<String>,
    found: Vec<Value>,
}

impl MatrixAxis {
    pub(super) fn open(written: &Matrices, machine: &mut Machine) -> Answer<Self> {
        let domain = machine.matrix_domain(written)?;
        machine.work.charge(domain.height * domain.width)?;
        let entries = match written.entries {
            Some(entries) => Axis::open(entries, &[], machine)?,
            None => Axis(Values::Rationals(ByHeight::new(Interval::default(), &mut machine.work)?)),
        };
        let next = vec![0; domain.places().count()];
        Ok(Self {
            domain,
            entries,
            next,
            turns: 0,
            seen: Default::default(),
            printed: Default::default(),
            found: Vec::new(),
        })
    }

    pub(in crate::search) fn len(&self) -> Option<u64> {
        let choices = || self.entries.len()?.checked_pow(self.next.len() as u32).filter(|&count| count < INFINITE);
        self.domain.few_members().or_else(choices)
    }

    fn next_places(&mut self) -> Vec<u64> {
        self.turns += 1;
        if self.turns % 2 == 1 {
            let places = self.next.clone();
            advance_in_shells(&mut self.next);
            return places;
        }
        let spread = (1 + 2 * u64::from(self.turns.ilog2())).min(self.entries.len().unwrap_or(u64::MAX));
        (0..self.next.len() as u64).map(|at| scattered(self.turns << 32 | at) % spread).collect()
    }

    /// The member at a position, which must be below the length of the axis.
    pub(super) fn get(&mut self, position: u64, work: &mut Work) -> Answer<Value> {
        while self.found.len() as u64 <= position {
            // What is passed over for want of budget must be met again.
            let before = (self.next.clone(), self.turns);
            self.find_next(work).inspect_err(|_| (self.next, self.turns) = before)?;
        }
        Ok(self.found[position as usize].clone())
    }

    fn find_next(&mut self, work: &mut Work) -> Answer<()> {
        work.charge(60 + 10 * self.next.len() as u64)?;
        let places = self.next_places();
        if self.seen.contains(&places) {
            return Ok(());
        }
        let mut coordinates = Vec::new();
        for &place in &places {
            let Pick::Value(value) = self.entries.get(place, work)? else { return Ok(()) };
            coordinates.push(value);
        }
        let member = self.domain.member(&coordinates, work)?;
        if self.domain.structure.is_linear() || self.printed.insert(member.display(&[], work)?) {
            self.found.push(member);
        }
        self.seen.insert(places);
        Ok(())
    }
}
