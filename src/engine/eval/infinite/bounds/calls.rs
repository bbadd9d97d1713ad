//! Envelopes of the elementary built-ins.

use super::{Bound, Bounds, NODE_COST};
use algebra::Answer;
use algebra::growth::{Envelope, Range};
use language::builtins::Id;
use language::symbolic::Term;

impl Bounds<'_> {
    pub(super) fn of_call(&mut self, id: Id, operands: &[Term]) -> Bound {
        self.work.charge(3 * NODE_COST)?;
        let Some(arguments) = self.all(operands)? else { return Ok(None) };
        arguments.iter().for_each(|argument| argument.note_size(&mut self.horizon));
        let horizon = &mut self.horizon;
        Ok(match (id, arguments.as_slice()) {
            (Id::ABS, &[x]) => Some(x.abs()),
            (Id::RE | Id::CONJ, &[x]) if x.is_real => Some(x),
            (Id::CONJ, &[x]) => Some(x * Envelope::UNIT),
            (Id::RE | Id::IM, &[x]) => Some(x.abs() * Envelope::at_most(Range::new(-1.0, 1.0))),
            (Id::SIGN, &[x]) if x.is_real => Some(match x.sign() {
                Some(sign) => f64::from(sign as i8).into(),
                None => Envelope::integer_in(-1.0, 1.0),
            }),
            (Id::FLOOR | Id::CEIL, &[x]) if x.is_real => Some(x.rounded(id == Id::FLOOR, horizon)),
            (Id::ROUND, &[x]) if x.is_real => Some(x.rounded(true, horizon).either(x.rounded(false, horizon))),
            (Id::MIN | Id::MAX, &[a, b]) if a.is_real && b.is_real => {
                let gap = self.of(self.formula.terms.difference(operands[0], operands[1]))?;
                let takes_first = gap.and_then(Envelope::sign).map(|sign| sign.is_lt() == (id == Id::MIN));
                Some(takes_first.map_or(a.either(b), |takes_first| if takes_first { a } else { b }))
            }
            (Id::MOD, &[x, modulus]) if x.is_real && modulus.is_positive() => {
                self.note_order(&arguments);
                let mut remainder = modulus.or_zero();
                remainder.is_integer &= x.is_integer;
                Some(remainder)
            }
            (Id::EXP, _) => {
                let addends = self.addends(operands[0])?;
                let power = addends.into_iter().fold(Envelope::ONE, |power, addend| power * addend.exp(&self.horizon));
                Some(power)
            }
            (Id::LOG, &[x]) => match self.log_near_one(operands[0])? {
                None => self.nonzero(x).map(|x| x.log(&mut self.horizon)),
                small => small,
            },
            (Id::SIN, &[x]) => Some(x.sin(horizon)),
            (Id::COS, &[x]) => Some(x.cos(horizon)),
            (Id::SINH, &[x]) => Some(x.sinh(horizon)),
            (Id::COSH, &[x]) => Some(x.cosh(horizon)),
            (Id::TAN | Id::TANH | Id::ASIN | Id::ATANH, &[x]) if let Some(small) = x.near_zero(horizon) => Some(small),
            (Id::TANH, &[x]) if x.is_real => x.rising_odd(libm::tanh, horizon),
            (Id::TAN | Id::TANH, &[x]) => {
                let (above, below) =
                    if id == Id::TAN { (x.sin(horizon), x.cos(horizon)) } else { (x.sinh(horizon), x.cosh(horizon)) };
                self.nonzero(below).map(|below| above * below.power(-Range::ONE, true))
            }
            (Id::COT | Id::COTH | Id::ACOT | Id::ACOTH, &[x]) => {
                let terms = &self.formula.terms;
                let over = |term| terms.power(term, terms.integer(-1));
                match id {
                    Id::COT => self.of(terms.quotient(terms.call(Id::COS, operands), terms.call(Id::SIN, operands)))?,
                    Id::COTH if x.is_real => self.of(over(terms.call(Id::TANH, operands)))?,
                    Id::COTH => {
                        self.of(terms.quotient(terms.call(Id::COSH, operands), terms.call(Id::SINH, operands)))?
                    }
                    _ => self.of(over(operands[0]))?.and_then(|small| small.near_zero(&self.horizon)),
                }
            }
            (Id::ROOT, &[x, _])
                if x.is_nonnegative()
                    && let Some(index @ 1..=1_000_000) = self.formula.terms.word(operands[1]) =>
            {
                Some(x.power(Range::from(index as f64).reciprocal(), false))
            }
            (Id::ATAN, &[x]) => x.rising_odd(libm::atan, horizon),
            (Id::ASINH, &[x]) => x.rising_odd(libm::asinh, horizon),
            _ => self.of_counting(id, operands, &arguments)?,
        })
    }

    /// A function of several arguments is early while one that grows is below one that does not.
    pub(super) fn note_order(&mut self, arguments: &[Envelope]) {
        let sizes = |is_growing: bool| {
            let kind = arguments.iter().filter(move |argument| argument.tends_to_infinity() == is_growing);
            kind.filter(|argument| !argument.is_vague && !argument.is_zero)
                .map(|argument| argument.log_sizes(&self.horizon))
        };
        let least = sizes(true).map(|size| size.low).fold(f64::INFINITY, f64::min);
        let is_early = sizes(false).any(|size| size.low > least);
        self.horizon.is_early |= is_early;
    }

    /// Their envelopes, if they are all integers.
    pub(super) fn integers(&mut self, operands: &[Term]) -> Answer<Option<Vec<Envelope>>> {
        let envelopes = operands.iter().map(|&operand| self.of_whole(operand)).collect::<Answer<Option<Vec<_>>>>()?;
        envelopes.iter().for_each(|envelopes| self.note_order(envelopes));
        Ok(envelopes.filter(|envelopes| envelopes.iter().all(|envelope| envelope.is_integer)))
    }
}
