//! Random cases, drawn with quickcheck within each parameter's bounds. Each parameter's values grow for as long as
//! the cases stay cheap, so one that drives the cost stays small while the others become huge.

use super::axis::{Axis, Integers, Values, tuple};
use super::rationals::Interval;
use super::runner::{Leaf, Opened, Runner};
use super::scatter::{Grain, Scatter, telling_degree};
use algebra::{Answer, Rational, Work, primes};
use language::builtins::Value;
use language::spec::Claim;
use language::spec::ir::Kind;
use num_bigint::BigInt;
use quickcheck::{Arbitrary, Gen};

const FIRST_BITS: u64 = 3;
const MOST_BITS: u64 = 200;
/// Primality is certain up to here, and quick.
const MOST_PRIME_BITS: u64 = 62;

/// A seed that depends on the run's own and on a text, and on nothing else.
pub(super) fn seed_of(seed: u64, text: &str) -> u64 {
    language::source::fingerprint(&[&seed.to_le_bytes(), text.as_bytes()])
}

pub struct Sampler {
    random: Gen,
    /// The most bits that each parameter is now given, and those of its last value.
    ceilings: Vec<u64>,
    drawn: Vec<u64>,
    /// The numerals of the claim, near which it may well change its behaviour.
    landmarks: Vec<Rational>,
    /// The least degree of a function that is drawn.
    degree: u64,
}

impl Sampler {
    pub fn new(claim: &Claim, seed: u64) -> Self {
        let mut landmarks = vec![Rational::ZERO];
        claim.proposition.each_node(&mut |node| {
            landmarks.extend(if let Kind::Numeral(value, _) = &node.kind { Some(value.clone()) } else { None })
        });
        let count = claim.program.parameters.len();
        let (random, degree) = (Gen::from_size_and_seed(100, seed_of(seed, &claim.text)), telling_degree(claim));
        Self { random, ceilings: vec![FIRST_BITS; count], drawn: vec![0; count], landmarks, degree }
    }

    /// quickcheck's own integers favour edge values, but `choose` is uniform.
    fn byte(&mut self) -> u8 {
        const BYTES: [u8; 256] = {
            let (mut bytes, mut at) = ([0; 256], 0);
            while at < 256 {
                bytes[at] = at as u8;
                at += 1;
            }
            bytes
        };
        self.random.choose(&BYTES).copied().unwrap_or(0)
    }

    pub fn below(&mut self, bound: u64) -> u64 {
        (0..6).fold(0, |bits, _| bits << 8 | u64::from(self.byte())) % bound.max(1)
    }

    /// A natural number below `2^bits`.
    fn natural(&mut self, bits: u64) -> Rational {
        let bytes: Vec<u8> = (0..bits.div_ceil(8)).map(|_| self.byte()).collect();
        (BigInt::from_bytes_le(num_bigint::Sign::Plus, &bytes) >> (bits.next_multiple_of(8) - bits)).into()
    }

    fn signed(&mut self, size: Rational, work: &mut Work) -> Answer<Rational> {
        if bool::arbitrary(&mut self.random) { size.neg(work) } else { Ok(size) }
    }

    /// Now and then, a value at or beside an end, a power of two or ten, or a numeral of the claim.
    fn edge(&mut self, interval: &Interval, bits: u64, step: &Rational, work: &mut Work) -> Answer<Option<Rational>> {
        if self.below(6) != 0 {
            return Ok(None);
        }
        let powers = [Rational::from(2i64).pow(bits, work)?, Rational::from(10i64).pow(bits * 3 / 10, work)?];
        let landmark = self.random.choose(&self.landmarks).cloned();
        let anchors: Vec<Rational> = powers.into_iter().chain(landmark).collect();
        let anchor = self.random.choose(&anchors).cloned().unwrap_or(Rational::ZERO);
        let anchors: Vec<Rational> =
            [Some(self.signed(anchor.clone(), work)?), Some(anchor), interval.low.clone(), interval.high.clone()]
                .into_iter()
                .flatten()
                .collect();
        let shift = step.mul(&(self.below(3) as i64 - 1).into(), work)?;
        let value = self.random.choose(&anchors).unwrap_or(&Rational::ZERO).add(&shift, work)?;
        Ok(interval.contains(&value, work)?.then_some(value))
    }

    fn integer(&mut self, integers: &Integers, bits: u64, work: &mut Work) -> Answer<Rational> {
        let bits = if integers.primes_only { bits.min(MOST_PRIME_BITS) } else { bits };
        let Integers { interval, center, .. } = integers;
        let mut value = match self.edge(interval, bits, &Rational::ONE, work)? {
            Some(edge) => edge.floor(work)?,
            None => {
                let size = self.natural(bits);
                let goes_down = integers.above == 0 || integers.below > 0 && bool::arbitrary(&mut self.random);
                let end = if goes_down { &interval.low } else { &interval.high };
                let reach =
                    end.as_ref().map(|end| end.sub(center, work)?.abs(work)?.add(&Rational::ONE, work)).transpose()?;
                let size = reach.map_or(Ok(size.clone()), |reach| size.modulo(&reach, work))?;
                if goes_down { center.sub(&size, work)? } else { center.add(&size, work)? }
            }
        };
        while integers.primes_only && !primes::is_prime(&value.raw_parts().0, work)? {
            value = value.add(&Rational::ONE, work)?;
        }
        Ok(value)
    }

    fn rational(&mut self, interval: &Interval, bits: u64, work: &mut Work) -> Answer<Rational> {
        let denominator_bits = self.below(bits + 1);
        let denominator = self.natural(denominator_bits).add(&Rational::ONE, work)?;
        if let Some(edge) = self.edge(interval, bits, &Rational::ONE.div(&denominator, work)?, work)? {
            return edge.reduced(work);
        }
        let size = self.natural(bits).div(&denominator, work)?;
        let size =
            if size.is_zero() || bool::arbitrary(&mut self.random) { size } else { Rational::ONE.div(&size, work)? };
        let plain = self.signed(size.clone(), work)?;
        if interval.contains(&plain, work)? { plain } else { interval.place(&size, work)? }.reduced(work)
    }

    fn value(&mut self, axis: &Axis, bits: u64, work: &mut Work) -> Answer<Option<Value>> {
        work.charge(400 + 4 * bits)?;
        Ok(match &axis.0 {
            Values::Empty => None,
            Values::Single(value) => Some(value.clone()),
            Values::List(list) => self.random.choose(list).cloned(),
            Values::Integers(integers) => Some(self.integer(integers, bits, work)?.into()),
            Values::Rationals(rationals) => Some(self.rational(&rationals.interval, bits, work)?.into()),
            Values::Solved(solved) => self.value(&solved.others, bits, work)?,
            Values::Objects(objects) => {
                let grain = if self.below(2) == 0 { Grain::Small(bits.min(12)) } else { Grain::Generic };
                objects.member(&mut Scatter::new(self.below(u64::MAX), grain, self.degree + bits / 8), work)?
            }
            Values::Matrices(matrices) => {
                let coordinates = matrices.domain.places().map(|_| self.value(&matrices.entries, bits, work));
                let coordinates = coordinates.collect::<Answer<Option<Vec<_>>>>()?;
                coordinates.map(|coordinates| matrices.domain.member(&coordinates, work)).transpose()?
            }
            Values::Tuples { entries, length, is_complex, .. } => {
                let entries =
                    (0..*length).map(|_| self.value(entries, bits, work)).collect::<Answer<Option<Vec<_>>>>()?;
                // Entries of one sign are rare among many, and hypotheses often ask for them.
                let entries = entries.map(|entries| match self.below(3) {
                    0 => entries
                        .iter()
                        .map(|entry| {
                            entry.number().and_then(|number| number.abs(work)).map_or(entry.clone(), Value::from)
                        })
                        .collect(),
                    _ => entries,
                });
                entries.map(|entries| tuple(entries, *is_complex, work)).transpose()?
            }
        })
    }

    /// Takes the next step with a random value.
    pub fn take(&mut self, runner: &mut Runner, leaf: &Leaf) -> Option<Leaf> {
        let parameter = runner.next_parameter(leaf);
        let ceiling = self.ceilings[parameter];
        self.drawn[parameter] = if bool::arbitrary(&mut self.random) { ceiling } else { 1 + self.below(ceiling) };
        match runner.open(leaf, false) {
            Opened::Axis(axis, leaf) => {
                let value = self.value(&axis, self.drawn[parameter], &mut runner.machine.work).ok()??;
                runner.take_drawn(&leaf, &axis, value, self.drawn[parameter])
            }
            Opened::Broken(leaf) => Some(leaf),
            Opened::Excluded => None,
        }
    }

    /// Learns from what the last case cost, as a share of what it was allowed.
    pub fn adapt(&mut self, cost: u64, allowance: u64) {
        for (ceiling, drawn) in self.ceilings.iter_mut().zip(&mut self.drawn) {
            let was_high = 4 * std::mem::take(drawn) > 3 * *ceiling;
            if was_high && cost < allowance / 32 {
                *ceiling = (*ceiling + 1 + *ceiling / 3).min(MOST_BITS);
            } else if was_high && cost > allowance / 4 {
                *ceiling = (*ceiling * 2 / 3).max(1);
            }
        }
    }
}
