//! A term as a function of its index, in which every part that is free of the index is a constant.

use super::holds_series;
use algebra::{Answer, FailureKind, Number, Work};
use language::builtins::{Id, Truth, Value};
use language::symbolic::{Head, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;

/// A longer fraction is not put in lowest terms to become a numeral.
const LONGEST_NUMERAL: u64 = 4096;
const HIGHEST_DEGREE: u32 = 256;

pub(super) struct Formula {
    pub(super) terms: Terms,
    pub(super) index: Term,
    pub(super) whole: Term,
    /// Whether the index takes whole values only.
    pub(super) is_discrete: bool,
    /// The largest integer that a rule or a comparison names, in the parts that are not modelled.
    pub(super) last_named_index: i64,
    /// Each recurrence that has a value at every integer from its first, with that integer and its parameters.
    pub(super) total_sequences: Vec<(usize, i64, Vec<Term>)>,
    /// What is known of each part that has no envelope of its own, such as a call of a recurrence.
    pub(super) hidden: FxHashMap<Term, Hidden>,
    /// What each symbol stands for, but for the index and the variables of inner binders.
    constants: RefCell<FxHashMap<Term, Value>>,
    functions: RefCell<FxHashMap<Term, Option<Number>>>,
}

/// What stands behind a call of a recurrence, or behind an expression that is not modelled.
pub(super) struct Hidden {
    /// Whether the index only counts the steps of an iteration, and does not enter its rules.
    pub(super) is_autonomous: bool,
    /// The rules of a recurrence at the index of the call, or the terms of an inner sum at the ends of its range.
    pub(super) parts: Vec<Term>,
}

/// `None` for what has no value, or none that can be found.
pub(super) fn if_known<T>(answer: Answer<T>) -> Answer<Option<T>> {
    match answer {
        Err(failure) if matches!(failure.kind(), FailureKind::Undefined | FailureKind::Undecided) => Ok(None),
        answer => answer.map(Some),
    }
}

impl Formula {
    /// The index itself.
    pub(super) fn new(is_discrete: bool) -> Self {
        let (terms, total_sequences, hidden, constants, functions) = <(Terms, _, _, _, _)>::default();
        let index = terms.symbol("#index");
        Self {
            terms,
            index,
            whole: index,
            is_discrete,
            last_named_index: 0,
            total_sequences,
            hidden,
            constants,
            functions,
        }
    }

    /// A part of an inner sum will be met with other operands once that sum is opened, so it goes by its head alone.
    pub(super) fn hide(&mut self, part: Term, hidden: Hidden) {
        let key = if self.terms.is_closed(part) { part } else { self.terms.node(self.terms.head(part), &[]) };
        let is_autonomous = hidden.is_autonomous;
        self.hidden.entry(key).or_insert(hidden).is_autonomous &= is_autonomous;
    }

    /// A formula from the entry of a built-in, at these operands.
    pub(super) fn of_entry(&self, text: &'static str, operands: &[Term], work: &mut Work) -> Answer<Option<Term>> {
        let Some(mut term) = self.terms.builtin_formula(text, operands, work)? else { return Ok(None) };
        for (id, value) in [(Id::I, Number::imaginary_unit()), (Id::PI, Number::pi())] {
            let call = self.terms.call(id, &[]);
            if text.contains(id.entry().name) {
                term = self.terms.substitute(term, &[(call, self.constant_term(&value.into(), work)?)], work)?;
            }
        }
        Ok(Some(term))
    }

    pub(super) fn constant_term(&self, value: &Value, work: &mut Work) -> Answer<Term> {
        let mut constants = self.constants.borrow_mut();
        work.charge(100 + 10 * constants.len() as u64)?;
        Ok(match value {
            Value::Number(Number::Rational(value)) if value.bits() <= LONGEST_NUMERAL => {
                self.terms.number(value, work)?
            }
            Value::Truth(truth @ (Truth::True | Truth::False)) => self.terms.truth(*truth == Truth::True),
            _ if let Some((&symbol, _)) = constants.iter().find(|known| known.1.is_identical(value)) => symbol,
            _ => {
                let symbol = self.terms.symbol(&format!("#constant {}", constants.len()));
                constants.insert(symbol, value.clone());
                symbol
            }
        })
    }

    pub(super) fn constant(&self, term: Term) -> Option<Value> {
        match self.terms.head(term) {
            Head::Number => self.terms.rational(term).map(Value::from),
            Head::Truth(truth) => Some(Value::of_bool(truth)),
            Head::Symbol => self.constants.borrow().get(&term).cloned(),
            _ => None,
        }
    }

    /// A constant that is a number with no indeterminate.
    pub(super) fn number(&self, term: Term) -> Option<Number> {
        self.constant(term)?.into_number().ok().filter(Number::is_constant)
    }

    /// The symbols of the constants that are wanted.
    pub(super) fn symbols_where(&self, is_wanted: impl Fn(&Value) -> bool) -> Vec<Term> {
        self.constants.borrow().iter().filter(|known| is_wanted(known.1)).map(|known| *known.0).collect()
    }

    /// Whether it has no indeterminate or series.
    pub(super) fn is_numeric(&self) -> bool {
        let is_formal = |value: &Value| matches!(value, Value::Number(Number::Formal(_))) || holds_series(value, 0);
        let formal = self.symbols_where(is_formal);
        !formal.into_iter().any(|symbol| self.terms.mentions(self.whole, symbol))
    }

    fn is_rational(&self, term: Term, seen: &mut FxHashSet<Term>) -> bool {
        let operands = self.terms.operands(term);
        let has_small =
            |range: std::ops::RangeInclusive<i64>| self.terms.word(operands[1]).is_some_and(|n| range.contains(&n));
        let is_allowed = match self.terms.head(term) {
            Head::Sum | Head::Product => true,
            Head::Power => has_small(-256..=256),
            Head::Call(Id::BINOMIAL) => has_small(0..=8),
            _ => term == self.index || self.number(term).is_some(),
        };
        is_allowed && (!seen.insert(term) || operands.iter().all(|&operand| self.is_rational(operand, seen)))
    }

    /// Its value at an index that has an indeterminate, if it is a rational function of the index.
    pub(super) fn rational_at(&self, term: Term, index: &Number, work: &mut Work) -> Answer<Option<Number>> {
        let mut seen = FxHashSet::default();
        let is_rational = self.is_rational(term, &mut seen);
        work.charge(60 * (1 + seen.len() as u64))?;
        let mut leaf =
            |part, _: &mut Work| Ok(if part == self.index { Some(index.clone()) } else { self.number(part) });
        if is_rational { if_known(self.terms.value(term, &mut leaf, work)) } else { Ok(None) }
    }

    /// As a rational function of the indeterminate 0.
    pub(super) fn rational(&self, term: Term, work: &mut Work) -> Answer<Option<Number>> {
        if let Some(known) = self.functions.borrow().get(&term) {
            return Ok(known.clone());
        }
        let function = self.rational_at(term, &Number::indeterminate(0), work)?;
        self.functions.borrow_mut().insert(term, function.clone());
        Ok(function)
    }

    /// Its coefficients from the constant one up, if it is a polynomial in the index and divides by nothing that
    /// varies.
    pub(super) fn polynomial(&self, term: Term, work: &mut Work) -> Answer<Option<Vec<Number>>> {
        let Some(function) = self.rational(term, work)? else { return Ok(None) };
        let function = function.to_rational_function();
        let degree = function.numerator().degrees().exponent(0);
        if !function.denominator().is_one() || degree > HIGHEST_DEGREE || !self.divisors(term).is_empty() {
            return Ok(None);
        }
        work.charge(200 + 20 * u64::from(degree))?;
        let mut coefficients = vec![Number::ZERO; degree as usize + 1];
        for (power, coefficient) in function.numerator().terms() {
            coefficients[power.exponent(0) as usize] = coefficient.clone();
        }
        Ok(Some(coefficients))
    }

    pub(super) fn linear(&self, term: Term, work: &mut Work) -> Answer<Option<Linear>> {
        Ok(match self.polynomial(term, work)?.as_deref() {
            Some([offset]) => Some(Linear { slope: Number::ZERO, offset: offset.clone() }),
            Some([offset, slope]) => Some(Linear { slope: slope.clone(), offset: offset.clone() }),
            _ => None,
        })
    }

    /// The bases of the negative whole powers in it.
    pub(super) fn divisors(&self, term: Term) -> Vec<Term> {
        let base = |part| match (self.terms.head(part), &*self.terms.operands(part)) {
            (Head::Power, &[base, exponent]) => self.terms.word(exponent).is_some_and(i64::is_negative).then_some(base),
            _ => None,
        };
        self.terms.subterms(term).into_iter().filter_map(base).collect()
    }
}

/// `slope * index + offset`.
#[derive(Clone)]
pub(super) struct Linear {
    pub(super) slope: Number,
    pub(super) offset: Number,
}

impl Linear {
    /// `constant` plus the given multiples of `parts`.
    pub(super) fn combined(constant: i64, multiples: &[i64], parts: &[Self], work: &mut Work) -> Answer<Self> {
        let (mut slope, mut offset) = (Number::ZERO, Number::from(constant));
        for (&multiple, part) in multiples.iter().zip(parts) {
            slope = slope.add(&part.slope.mul(&multiple.into(), work)?, work)?;
            offset = offset.add(&part.offset.mul(&multiple.into(), work)?, work)?;
        }
        Ok(Self { slope, offset })
    }

    /// As a polynomial in the indeterminate 0, with `shift` added.
    pub(super) fn plus(&self, shift: i64, work: &mut Work) -> Answer<Number> {
        Number::indeterminate(0).mul(&self.slope, work)?.add(&self.offset.add(&shift.into(), work)?, work)
    }
}
