//! Walks over terms, and substitution. Each visits a shared part once.

use super::{Head, Term, Terms};
use algebra::{Answer, Failure, Work};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) const NODE_COST: u64 = 120;
/// Walks recurse, so no term that one builds is deeper than this.
const MAX_DEPTH: u32 = 400;

impl Terms {
    /// The term, unless it is too deep to be walked.
    pub fn shallow(&self, term: Term) -> Answer<Term> {
        if self.summary(term).depth > MAX_DEPTH { Err(Failure::too_large("a formula is too deep")) } else { Ok(term) }
    }

    /// Whether it uses the argument of no function around it.
    pub fn is_closed(&self, term: Term) -> bool {
        self.summary(term).unbound == 0
    }

    pub fn has_symbols(&self, term: Term) -> bool {
        self.summary(term).symbols != 0
    }

    /// The parts that `enters` admits, each once and after its own parts.
    pub fn subterms_where(&self, term: Term, enters: impl Fn(Term) -> bool) -> Vec<Term> {
        let (mut seen, mut found, mut pending) = (FxHashSet::default(), Vec::new(), vec![(term, false)]);
        while let Some((part, is_finished)) = pending.pop() {
            if is_finished {
                found.push(part);
            } else if enters(part) && seen.insert(part) {
                pending.push((part, true));
                pending.extend(self.operands(part).iter().rev().map(|&operand| (operand, false)));
            }
        }
        found
    }

    pub fn subterms(&self, term: Term) -> Vec<Term> {
        self.subterms_where(term, |_| true)
    }

    fn may_mention(&self, term: Term, part: Term) -> bool {
        let (term, part) = (self.summary(term), self.summary(part));
        term.symbols & part.symbols == part.symbols && term.depth >= part.depth
    }

    pub fn mentions(&self, term: Term, part: Term) -> bool {
        term == part
            || self.may_mention(term, part)
                && self.subterms_where(term, |inner| self.may_mention(inner, part)).contains(&part)
    }

    /// Rebuilds a term from the top. `change` gets each part with the number of functions around it, and may give what
    /// stands for that part.
    fn rewritten(
        &self,
        (term, level): (Term, u32),
        change: &impl Fn(Term, u32) -> Option<Term>,
        done: &mut FxHashMap<(Term, u32), Term>,
        work: &mut Work,
    ) -> Answer<Term> {
        if let Some(result) = change(term, level).or_else(|| done.get(&(term, level)).copied()) {
            return Ok(result);
        }
        let (head, operands) = (self.head(self.shallow(term)?), self.operands(term));
        work.charge(NODE_COST + 20 * operands.len() as u64)?;
        let inner = level + u32::from(head == Head::Lambda);
        let changed = operands.iter().map(|&operand| self.rewritten((operand, inner), change, done, work));
        let changed = changed.collect::<Answer<Vec<_>>>()?;
        let result = if *changed == *operands { term } else { self.shallow(self.node(head, &changed))? };
        done.insert((term, level), result);
        Ok(result)
    }

    /// Puts the second of each pair for the first, all at once. All of them must be closed.
    pub fn substitute(&self, term: Term, pairs: &[(Term, Term)], work: &mut Work) -> Answer<Term> {
        let change = |part, _| match pairs.iter().find(|pair| pair.0 == part) {
            Some(pair) => Some(pair.1),
            None => (!pairs.iter().any(|pair| self.may_mention(part, pair.0))).then_some(part),
        };
        self.rewritten((term, 0), &change, &mut FxHashMap::default(), work)
    }

    /// The body of a closed function, with a closed value for its argument.
    pub fn open(&self, function: Term, value: Term, work: &mut Work) -> Answer<Term> {
        let (Head::Lambda, &[body]) = (self.head(function), &*self.operands(function)) else {
            return Err(Failure::misuse("a function is needed"));
        };
        let change = |part, level| match self.head(part) {
            Head::Bound(own) if own == level => Some(value),
            _ => (self.summary(part).unbound <= level).then_some(part),
        };
        self.rewritten((body, 0), &change, &mut FxHashMap::default(), work)
    }

    /// A closed term as a function of one of its symbols.
    pub fn close(&self, symbol: Term, body: Term, work: &mut Work) -> Answer<Term> {
        let change = |part, level| match part == symbol {
            true => Some(self.node(Head::Bound(level), &[])),
            false => (!self.may_mention(part, symbol)).then_some(part),
        };
        Ok(self.node(Head::Lambda, &[self.rewritten((body, 0), &change, &mut FxHashMap::default(), work)?]))
    }

    /// `value`, made to have none unless each of `others` has one.
    pub(super) fn given(&self, value: Term, others: &[Term], work: &mut Work) -> Answer<Term> {
        let is_total = |part| match self.head(part) {
            Head::Number | Head::Symbol | Head::Sum | Head::Product | Head::Truth(_) => true,
            Head::Power => self.word(self.operands(part)[1]).is_some_and(|exponent| exponent >= 0),
            _ => false,
        };
        let (mut doubtful, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), others.to_vec());
        while let Some(part) = pending.pop() {
            work.charge(NODE_COST)?;
            match seen.insert(part) {
                true if is_total(part) => pending.extend_from_slice(&self.operands(part)),
                true if self.head(part) != Head::Lambda => doubtful.push(part),
                _ => {}
            }
        }
        if !doubtful.is_empty() {
            let needed = self.strict_parts(value, work)?;
            doubtful.retain(|part| !needed.contains(part));
        }
        doubtful.insert(0, value);
        Ok(self.node(Head::Given, &doubtful))
    }

    /// The term and those parts without whose values it has none.
    pub fn strict_parts(&self, term: Term, work: &mut Work) -> Answer<FxHashSet<Term>> {
        let (mut found, mut pending) = (FxHashSet::default(), vec![term]);
        while let Some(part) = pending.pop() {
            work.charge(NODE_COST / 3)?;
            if found.insert(part) {
                let operands = self.operands(part);
                let count = match self.head(part) {
                    Head::Lambda | Head::Opaque(_) | Head::Defined | Head::Iterate(_) => 0,
                    Head::If | Head::And | Head::Or | Head::Implies => 1,
                    _ => operands.len(),
                };
                pending.extend(operands.iter().take(count));
            }
        }
        Ok(found)
    }
}
