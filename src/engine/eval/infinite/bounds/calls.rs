//! Envelopes of calls: by a rule for the most basic built-ins, and else by the definition or the domain in an entry.

use super::{Bound, Bounds, NODE_COST};
use crate::eval::infinite::formula::Linear;
use algebra::Answer;
use algebra::growth::{Envelope, Range};
use language::builtins::{Argument, Id};
use language::symbolic::Term;

impl Bounds<'_> {
    pub(super) fn of_call(&mut self, id: Id, operands: &[Term]) -> Bound {
        self.work.charge(3 * NODE_COST)?;
        let Some(arguments) = self.all(operands)? else { return Ok(None) };
        arguments.iter().for_each(|argument| argument.note_size(&mut self.horizon));
        let (entry, may_meet_pole) = (id.entry(), self.may_meet_pole);
        let mut bound = self.by_rule(id, operands, &arguments)?;
        if bound.is_none()
            && let Some(definition) = self.formula.of_entry(entry.definition, operands, self.work)?
        {
            bound = self.of(definition)?;
        }
        if bound.is_some() || entry.domain.is_empty() {
            return Ok(bound);
        }
        let kinds = entry.domain.iter().zip(operands).map(|(&kind, &operand)| self.is_of_kind(operand, kind));
        let has_values = kinds.collect::<Answer<Vec<_>>>()?.into_iter().all(|fits| fits);
        self.may_meet_pole &= may_meet_pole || !has_values;
        Ok(has_values.then_some(Envelope::ANY))
    }

    /// Whether an argument is shown to be of its kind. One that is understood, and strays, is noted as a possible pole.
    fn is_of_kind(&mut self, operand: Term, kind: Argument) -> Answer<bool> {
        let Some(values) = self.of_whole(operand)? else { return Ok(false) };
        let is_in_range = match kind {
            Argument::Any | Argument::Integer => true,
            Argument::NonZero => !values.may_vanish(),
            Argument::Natural => values.is_nonnegative() || values.is_zero,
            Argument::Positive => values.is_positive(),
            Argument::NoPole => {
                values.is_positive()
                    || values.real_parts(&self.horizon).low > 0.0
                    || match self.formula.linear(operand, self.work)? {
                        Some(Linear { slope, offset }) if slope.as_word().is_some() && self.formula.is_discrete => {
                            !offset.enclose(self.work)?.contains_integer(self.work)?
                        }
                        _ => !values.is_real && values.is_off_negative_axis(),
                    }
            }
        };
        self.may_meet_pole |= !is_in_range && !values.is_vague && self.formula.constant(operand).is_none();
        let must_be_whole = matches!(kind, Argument::Integer | Argument::Natural | Argument::Positive);
        Ok(is_in_range && (values.is_integer || !must_be_whole))
    }

    fn by_rule(&mut self, id: Id, operands: &[Term], arguments: &[Envelope]) -> Bound {
        let horizon = &mut self.horizon;
        Ok(match (id, arguments) {
            (Id::ABS, &[x]) => Some(x.abs()),
            (Id::CONJ, &[x]) if x.is_real => Some(x),
            (Id::CONJ, &[x]) => Some(x * Envelope::UNIT),
            (Id::RE, &[x]) => Some(x.real_part()),
            (Id::SIGN, &[x]) if x.is_real => Some(match x.sign() {
                Some(sign) => f64::from(sign as i8).into(),
                None => Envelope::integer_in(-1.0, 1.0),
            }),
            (Id::FLOOR, &[x]) if x.is_real => Some(x.floor(horizon)),
            (Id::MIN | Id::MAX, &[a, b]) if a.is_real && b.is_real => {
                let gap = self.of(self.formula.terms.difference(operands[0], operands[1]))?;
                let takes_first = gap.and_then(Envelope::sign).map(|sign| sign.is_lt() == (id == Id::MIN));
                Some(takes_first.map_or(a.either(b), |takes_first| if takes_first { a } else { b }))
            }
            (Id::MOD, &[x, modulus]) if x.is_real && modulus.is_positive() => {
                self.note_order(arguments);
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
            (Id::ROOT, &[x, _])
                if x.is_nonnegative()
                    && let Some(index @ 1..=1_000_000) = self.formula.terms.word(operands[1]) =>
            {
                Some(x.power(Range::from(index as f64).reciprocal(), false))
            }
            (Id::ATAN, &[x]) => x.rising_odd(libm::atan, horizon),
            (Id::ASINH, &[x]) => x.rising_odd(libm::asinh, horizon),
            _ => self.of_counting(id, operands, arguments)?,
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
