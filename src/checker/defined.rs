//! When a formula has a value. Each condition here is enough for the evaluator to give one, and some ask for more.

use super::{Context, Formula};
use algebra::{Answer, Failure};
use language::builtins::{Id, Reduction};
use language::spec::ir::{Relation, Set};
use language::symbolic::Head;

/// A sum, product or loop of up to this constant length is written out.
const LONGEST_WRITTEN: u64 = 120;

impl<'t> Context<'t> {
    pub fn is_defined(&self, formula: Formula<'t>) -> Answer<bool> {
        if self.defined.contains(&formula.term) {
            return Ok(true);
        }
        self.remembered_definedness(formula.term, || {
            let is_call = matches!(formula.head(), Head::Apply(_) | Head::Iterate(_));
            if (is_call || matches!(formula.head(), Head::Fold(_))) && self.is_known_call(formula)? {
                return Ok(true);
            }
            let Some(conditions) = self.conditions(formula, false)? else { return Ok(false) };
            Ok(self.holds(conditions)?
                && (!is_call || self.is_concrete(formula)? && self.is_defined(self.unfolded(formula)?)?))
        })
    }

    /// Whether it is a call that is known to be defined, with operands that are written differently.
    fn is_known_call(&self, call: Formula<'t>) -> Answer<bool> {
        let parts = call.parts();
        for known in self.defined_calls.iter().filter(|known| known.head() == call.head()) {
            let mut pairs = parts.iter().zip(known.parts()).filter(|(own, other)| **own != *other);
            let are_equal = pairs.try_fold(true, |all, (&own, other)| -> Answer<bool> {
                let is_number = own.head() != Head::Lambda && other.head() != Head::Lambda;
                Ok(all && is_number && self.is_defined(own)? && self.normal(own - other)?.is_zero())
            })?;
            if are_equal && known.parts().len() == parts.len() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether a call's indices, or the length of a range, are small constants.
    pub fn is_concrete(&self, formula: Formula<'t>) -> Answer<bool> {
        let sizes = match formula.head() {
            Head::Fold(_) | Head::Iterate(_) => vec![formula.parts()[1] - formula.parts()[0]],
            _ => self.index_places(formula)?.into_iter().map(|place| formula.parts()[place]).collect(),
        };
        let is_small =
            |size| Ok(self.normal(size)?.as_word().is_some_and(|size| size.unsigned_abs() <= LONGEST_WRITTEN));
        sizes.iter().try_fold(!sizes.is_empty(), |all, &size| Ok(all && is_small(size)?))
    }

    /// The operands over which a call may recur: its indices, or else its arguments that are integers.
    pub fn index_places(&self, call: Formula<'t>) -> Answer<Vec<usize>> {
        let Head::Apply(number) = call.head() else {
            return Ok(vec![usize::from(!matches!(call.head(), Head::Call(_)))]);
        };
        let (definition, parts) = (&self.theory.program.definitions[number], call.parts());
        let mut places = Vec::from_iter(0..definition.indices);
        for place in (0..definition.arguments).filter(|_| definition.indices == 0) {
            places.extend((parts[place].head() != Head::Lambda && self.is_integer(parts[place])?).then_some(place));
        }
        Ok(places)
    }

    /// A formula in earlier values that equals this one wherever this is defined, and is then defined itself.
    pub fn unfolded(&self, formula: Formula<'t>) -> Answer<Formula<'t>> {
        let (theory, parts) = (self.theory, formula.parts());
        Ok(match (formula.head(), &parts[..]) {
            (Head::Apply(_) | Head::Iterate(_), _) => {
                theory.at(theory.with(|work| theory.lowering.borrow_mut().unfold(&theory.terms, formula.term, work))?)
            }
            (head @ Head::Fold(reduction @ (Reduction::Sum | Reduction::Product)), &[low, high, body]) => {
                let (earlier, last) = (theory.node(head, [low, high - 1, body]), body.open(high)?);
                match reduction {
                    Reduction::Sum => high.at_least(low).choose(earlier + last, 0),
                    _ => high.at_least(low).choose(earlier * last, 1),
                }
            }
            (Head::Call(Id::HARMONIC), &[n]) => n.at_least(1).choose((n - 1).apply(Id::HARMONIC) + n.inverse(), 0),
            (Head::Call(id @ Id::DOUBLE_FACTORIAL), &[n]) => n.at_least(1).choose(n * (n - 2).apply(id), 1),
            (Head::Call(id @ Id::LEGENDRE_P), &[n, x]) => {
                let earlier = (n * 2 - 1) * x * (n - 1).apply_with(id, x) - (n - 1) * (n - 2).apply_with(id, x);
                n.at_least(1).choose(earlier / n, n.at_least(-1).choose(1, (-n - 1).apply_with(id, x)))
            }
            _ => return Err(Failure::misuse("this formula has no recurrence")),
        })
    }

    /// A proposition that says that the formula is defined, in terms of its parts. `None` if it is not modelled.
    pub fn definedness(&self, formula: Formula<'t>) -> Answer<Option<Formula<'t>>> {
        self.conditions(formula, true)
    }

    /// Without `unfolds`, only what a call needs of its operands.
    fn conditions(&self, formula: Formula<'t>, unfolds: bool) -> Answer<Option<Formula<'t>>> {
        let (theory, parts) = (self.theory, formula.parts());
        let each = |parts: &[Formula<'t>], set| {
            let conditions = parts.iter().flat_map(|part| [part.defined(), part.is_in(set)]);
            theory.node(Head::And, conditions.collect::<Vec<_>>())
        };
        let numbers = || each(&parts, Set::Complex);
        let proposition = |part: Formula<'t>| if is_proposition(part) { part.defined() } else { theory.truth(false) };
        let then_unfolded = |first: Formula<'t>| -> Answer<_> {
            Ok(if unfolds { first.and(self.unfolded(formula)?.defined()) } else { first })
        };
        Ok(Some(match (formula.head(), &parts[..]) {
            (Head::Number | Head::Truth(_) | Head::Defined, _) => theory.truth(true),
            (Head::Symbol, _) => theory.truth(self.symbols().any(|symbol| symbol == formula)),
            (Head::Undefined, _) => theory.truth(false),
            (Head::Sum | Head::Product | Head::Compare(Relation::Equal | Relation::Unequal), _) => numbers(),
            (Head::Compare(Relation::HasDigits), _) => return Ok(None),
            (Head::Compare(_), _) => each(&parts, Set::Real),
            (Head::Power, &[base, exponent]) => numbers().and(match exponent.rational() {
                Some(value) if value.sign().is_ge() => theory.truth(true),
                Some(_) => base.differs(0),
                None => base.differs(0).or(exponent.is_in(Set::Real).and(exponent.at_least(0))),
            }),
            (Head::Given, _) => theory.node(Head::And, parts.iter().rev().map(|part| part.defined())),
            (Head::If, &[condition, yes, no]) => {
                proposition(condition).and(condition.implies(yes.defined())).and((!condition).implies(no.defined()))
            }
            (Head::Not | Head::Iff, _) => theory.node(Head::And, parts.iter().map(|&part| proposition(part))),
            (head @ (Head::And | Head::Or | Head::Implies), &[first, ref rest @ ..]) => {
                let rest = theory.node(if head == Head::Or { Head::Or } else { Head::And }, rest.iter().copied());
                proposition(first).and(if head == Head::Or { !first } else { first }.implies(proposition(rest)))
            }
            (Head::Congruent, &[_, _, modulus]) => each(&parts, Set::Integer).and(modulus.differs(0)),
            (Head::Member(Set::Complex), _) => parts[0].defined(),
            (Head::Member(Set::Integer | Set::Real), _) => numbers(),
            (Head::ForAll(set), &[body]) => {
                let any = theory.symbol("?");
                proposition(body.open(any)?).for_all(any, set)?
            }
            (Head::Fold(reduction @ (Reduction::Sum | Reduction::Product | Reduction::All)), &[low, high, body]) => {
                let index = theory.symbol("?");
                let term = body.open(index)?;
                let has_value =
                    if reduction == Reduction::All { proposition(term) } else { each(&[term], Set::Complex) };
                let throughout = index.at_least(low).and(index.at_most(high)).implies(has_value);
                each(&parts[..2], Set::Integer).and(throughout.for_all(index, Set::Integer)?)
            }
            (Head::Apply(_), _) => then_unfolded(numbers())?,
            (Head::Iterate(_), _) => then_unfolded(each(&parts[..2], Set::Integer))?,
            (Head::Call(id @ (Id::DIFF | Id::COEFF | Id::CONVERGENCE_ORDER)), _) => {
                return self.conditions_in_calculus(id, &parts);
            }
            (Head::Call(id), _) => match (id, &parts[..]) {
                (Id::PI | Id::I | Id::SQRT | Id::ABS | Id::RE | Id::IM | Id::CONJ | Id::IS_INTEGER, _) => numbers(),
                (Id::EXP | Id::COS | Id::SIN | Id::COSH | Id::SINH, _) => numbers(),
                (Id::LOG, &[x]) => numbers().and(x.differs(0)),
                (Id::TAN, &[x]) => numbers().and(x.apply(Id::COS).differs(0)),
                (Id::TANH, &[x]) => numbers().and(x.apply(Id::COSH).differs(0)),
                (Id::FLOOR | Id::CEIL | Id::ROUND | Id::SIGN | Id::ATAN | Id::ASINH, [_]) => each(&parts, Set::Real),
                (Id::MIN | Id::MAX, _) => each(&parts, Set::Real),
                (Id::MOD, &[_, modulus]) => each(&parts, Set::Real).and(modulus.differs(0)),
                (Id::IS_EVEN | Id::IS_ODD | Id::DIVIDES | Id::FIBONACCI | Id::LUCAS, _) | (Id::GCD, [_, _]) => {
                    each(&parts, Set::Integer)
                }
                (Id::FACTORIAL | Id::CATALAN | Id::HARMONIC, &[n]) => each(&parts, Set::Integer).and(n.at_least(0)),
                (Id::DOUBLE_FACTORIAL, &[n]) => each(&parts, Set::Integer).and(n.at_least(-1)),
                (Id::BINOMIAL, &[_, k]) => numbers().and(k.is_in(Set::Integer)),
                (Id::RISING | Id::FALLING, &[x, n]) => {
                    let reciprocal = if id == Id::RISING { x + n } else { x - n }.apply_with(id, -n);
                    numbers().and(n.is_in(Set::Integer)).and(n.at_least(0).or(reciprocal.differs(0)))
                }
                (Id::CHEBYSHEV_T | Id::CHEBYSHEV_U | Id::CHEBYSHEV_V | Id::CHEBYSHEV_W | Id::LEGENDRE_P, &[n, _]) => {
                    numbers().and(n.is_in(Set::Integer))
                }
                _ => return Ok(None),
            },
            _ => return Ok(None),
        }))
    }
}

/// Whether its value, if it has one, is true or false.
pub(super) fn is_proposition(formula: Formula) -> bool {
    let mut pending = vec![formula];
    // A bound on the walk, since branches may share their parts.
    for _ in 0..10_000 {
        let Some(part) = pending.pop() else { return true };
        match part.head() {
            Head::Given => pending.push(part.parts()[0]),
            Head::If => pending.extend_from_slice(&part.parts()[1..]),
            Head::Truth(_) | Head::Not | Head::And | Head::Or | Head::Implies | Head::Iff | Head::Undefined => {}
            Head::Compare(_) | Head::Congruent | Head::Member(_) | Head::Defined | Head::ForAll(_) => {}
            Head::Fold(Reduction::All) | Head::Call(Id::IS_INTEGER | Id::IS_EVEN | Id::IS_ODD | Id::DIVIDES) => {}
            _ => return false,
        }
    }
    false
}
