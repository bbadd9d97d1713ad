//! Recursive definitions and loops: showing that their values exist, and writing later values by earlier ones.

use super::search::{Effort, Prover, Steps};
use super::survey::{is_call, recurrent_atoms, stem};
use algebra::Answer;
use checker::{Context, Formula, Goal, Rule, Sort};
use language::builtins::Id;
use language::spec::ir::Set;
use language::symbolic::{Head, Polynomial};

const LARGEST_GROUP: usize = 8;
const MOST_UNFOLDINGS: usize = 40;

/// A call as a function of its one index, with the first index.
fn sequence_of<'t>(context: &Context<'t>, call: Formula<'t>) -> Answer<Option<(Formula<'t>, i64)>> {
    let (theory, mut parts) = (context.theory, call.parts());
    let (place, start) = match call.head() {
        Head::Iterate(_) => (1, parts[0].word().and_then(|low| low.checked_sub(1))),
        Head::Apply(number) if theory.program.definitions[number].indices <= 1 => {
            let definition = &theory.program.definitions[number];
            let varying = if call.is_closed() { context.index_places(call)? } else { vec![0] };
            let Some(&place) = varying.first() else { return Ok(None) };
            (place, Some(definition.lowest[place].unwrap_or(0)))
        }
        _ => return Ok(None),
    };
    let index = theory.symbol("? index");
    parts[place] = theory.integer(0);
    let is_fixed = parts.iter().all(|part| part.is_closed() && !part.mentions(index));
    parts[place] = index;
    start.filter(|_| is_fixed).map(|start| Ok((theory.node(call.head(), parts).close(index)?, start))).transpose()
}

/// The indices of a recurrent atom without their constant terms, and the sum of those terms.
fn position<'t>(context: &Context<'t>, atom: Formula<'t>) -> Answer<Option<(Vec<Polynomial>, i64)>> {
    let (mut stems, mut total, parts) = (Vec::new(), 0, atom.parts());
    for place in context.index_places(atom)? {
        let Some((own, offset)) = stem(context, parts[place])? else { return Ok(None) };
        stems.push(own);
        total += offset;
    }
    Ok(Some((stems, total)))
}

/// Whether unfolding one of two recurrent atoms may give an atom like the other.
fn are_related<'t>(a: Formula<'t>, b: Formula<'t>) -> bool {
    match (a.head(), b.head()) {
        (Head::Apply(_), Head::Apply(_)) | (Head::Iterate(_), Head::Iterate(_)) => true,
        (Head::Fold(_), _) => a.head() == b.head() && [0, 2].iter().all(|&place| a.parts()[place] == b.parts()[place]),
        (head, other) => head == other,
    }
}

impl<'t> Prover<'t> {
    /// With a lemma for each sequence of the claim: that all its values exist, and whatever that takes.
    pub(super) fn with_sequences(&mut self, steps: &mut Steps<'t>, goal: &Goal<'t>) -> Answer<Goal<'t>> {
        let mut goal = goal.clone();
        for call in goal.claim.subterms()?.into_iter().filter(|&part| is_call(part)) {
            let Some((sequence, start)) = sequence_of(&goal.context, call)? else { continue };
            if call.is_closed() && goal.context.is_concrete(call)? || self.is_examined(&goal, sequence)? {
                continue;
            }
            let (group, start, order) = self.group_of(&goal, sequence, start)?;
            let (before, obstacle) = (self.examined.len(), self.obstacles.condition);
            // A lemma would let a weak invariant pass, where later steps need the strong one.
            let uses_lemmas = std::mem::take(&mut self.uses_lemmas);
            self.examined.extend(group.iter().map(|sequence| sequence.parts()[0]));
            if let Some(informed) = self.attempt(80, |this| this.with_invariant(steps, &goal, &group, start, order)) {
                self.examined.truncate(before);
                goal = informed;
            }
            (self.obstacles.condition, self.uses_lemmas) = (obstacle, uses_lemmas);
        }
        Ok(goal)
    }

    fn is_examined(&self, goal: &Goal<'t>, sequence: Formula<'t>) -> Answer<bool> {
        let body = sequence.parts()[0];
        let is_about = |fact: &Formula<'t>| fact.head() == Head::ForAll(Set::Integer) && fact.mentions(body.defined());
        // Within the proof for a sequence, its symbols may have been changed.
        Ok(self.examined.iter().any(|examined| examined.head() == body.head())
            || goal.context.facts().iter().any(is_about))
    }

    /// The sequences to which the rules of `first` lead, where they start, and how far back a rule reaches.
    fn group_of(&self, goal: &Goal<'t>, first: Formula<'t>, mut start: i64) -> Answer<(Vec<Formula<'t>>, i64, i64)> {
        let ((context, index), mut group, mut order, mut next) =
            (goal.context.declaring("? index", Sort::Integer)?, vec![first], 1, 0);
        while let Some(&sequence) = group.get(next).filter(|_| next < LARGEST_GROUP) {
            for call in context.unfolded(sequence.open(index)?)?.subterms()?.into_iter().filter(|&part| is_call(part)) {
                let Some((other, own_start)) = sequence_of(&context, call)? else { continue };
                if !group.contains(&other) && !self.is_examined(goal, other)? {
                    group.push(other);
                    start = start.max(own_start);
                }
                if let Some((_, offset)) = call.is_closed().then(|| position(&context, call)).transpose()?.flatten() {
                    order = order.max(-offset);
                }
            }
            next += 1;
        }
        Ok((group, start, order))
    }

    fn with_invariant(
        &mut self,
        steps: &mut Steps<'t>,
        goal: &Goal<'t>,
        group: &[Formula<'t>],
        start: i64,
        order: i64,
    ) -> Answer<Goal<'t>> {
        let (theory, index) = (self.theory, self.theory.symbol("? index"));
        let values = group.iter().map(|sequence| sequence.open(index)).collect::<Answer<Vec<_>>>()?;
        let (mut divisors, mut is_partial) = (Vec::new(), false);
        for sequence in group {
            let mut parts = goal.context.unfolded(sequence.open(index + order)?)?.subterms()?;
            for derivative in
                parts.clone().into_iter().filter(|part| part.head() == Head::Call(Id::DIFF) && part.is_closed())
            {
                parts.extend(derivative.parts()[0].open(derivative.parts()[2])?.subterms()?);
            }
            for part in
                parts.into_iter().filter(|part| part.is_closed() && values.iter().any(|value| part.mentions(*value)))
            {
                let is_quotient =
                    part.head() == Head::Power && part.parts()[1].word().is_none_or(|exponent| exponent < 0);
                is_partial |= is_quotient || matches!(part.head(), Head::Call(_));
                let is_plain = |inner: &Formula<'t>| !matches!(inner.head(), Head::Call(_) | Head::Fold(_));
                if is_quotient && part.parts()[0].subterms()?.iter().all(is_plain) && order == 1 {
                    divisors.extend(Some(part.parts()[0]).filter(|divisor| !divisors.contains(divisor)));
                }
            }
            is_partial |= order > 1;
        }
        let each = |test: &dyn Fn(Formula<'t>) -> Formula<'t>, all: &[Formula<'t>]| {
            theory.node(Head::And, all.iter().map(|&one| test(one)))
        };
        let dividing: Vec<_> =
            values.iter().copied().filter(|value| divisors.iter().any(|divisor| divisor.mentions(*value))).collect();
        let (positive, nonzero) =
            (each(&|value| value.above(0), &values), each(&|divisor| divisor.differs(0), &divisors));
        let mut invariants = vec![positive, theory.truth(true)];
        if is_partial {
            let beyond = each(&|value| value.pow(2).above(1), &dividing);
            invariants.extend([positive.and(nonzero), beyond, each(&|value| value.differs(0), &values)]);
            invariants.extend([each(&|value| value.above(1), &values), each(&|value| value.at_least(0), &values)]);
        }
        if !is_partial || order > 1 {
            invariants.swap(0, 1);
        }
        let (exists, mut tried) = (each(&|value| value.defined(), &values), Vec::new());
        for invariant in invariants {
            let property = exists.and(invariant);
            if tried.contains(&property) {
                continue;
            }
            tried.push(property);
            let fact = index.at_least(start).implies(property).for_all(index, Set::Integer)?;
            let effort = Effort { unfoldings: group.len() as u8, estimates: 2, ..Effort::SIDE };
            let name = self.letter(goal, "jiklm");
            if let Some(proof) =
                self.attempt(80, |this| this.induct(&goal.aiming(fact), &name, order, [effort; 2], false))
            {
                let rule = Rule::Have { fact };
                let informed = goal.apply(&rule, &[])?.swap_remove(1);
                steps.extend([rule].into_iter().chain(proof));
                return Ok(informed);
            }
        }
        Err(super::search::stuck())
    }

    /// With each recurrent atom written by the earliest related one, as far as its recurrence allows.
    pub(super) fn with_unfoldings(&mut self, steps: &mut Steps<'t>, goal: &Goal<'t>) -> Answer<Goal<'t>> {
        let mut goal = goal.clone();
        while goal.context.rewrites().len() < MOST_UNFOLDINGS
            && let Some(call) = self.next_unfolding(&goal)?
        {
            goal = self.advance(steps, &goal, Rule::Unfold { call }, Effort::SIDE)?;
        }
        Ok(goal)
    }

    fn next_unfolding(&mut self, goal: &Goal<'t>) -> Answer<Option<Formula<'t>>> {
        let (context, mut placed) = (&goal.context, Vec::new());
        for atom in recurrent_atoms(goal)? {
            placed.extend(position(context, atom)?.map(|(stems, offset)| (offset, stems, atom)));
        }
        placed.sort_by_key(|each| each.0);
        for (offset, stems, atom) in &placed {
            let earliest = placed.iter().find(|other| other.1 == *stems && are_related(*atom, other.2));
            let lowest = earliest.map_or(*offset, |earliest| earliest.0);
            if *offset == lowest || *offset - lowest > MOST_UNFOLDINGS as i64 || !context.is_defined(*atom)? {
                continue;
            }
            let mut stays_above = true;
            for earlier in context.unfolded(*atom)?.subterms()?.into_iter().filter(|part| part.is_closed()) {
                if super::survey::is_recurrent(earlier) && are_related(*atom, earlier) {
                    stays_above &= position(context, earlier)?.is_none_or(|own| own.0 != *stems || own.1 >= lowest);
                }
            }
            if stays_above {
                return Ok(Some(*atom));
            }
        }
        Ok(None)
    }
}
