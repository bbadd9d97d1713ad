//! Carries a large power, factorial or binomial coefficient from one term or case to the next. Where its arguments have
//! moved only a little, its new value is the old one times a few words.

use super::machine::Machine;
use super::memo::Kept;
use algebra::{Answer, BASE_PRECISION, Failure, Marks, Number, Rational, Work};
use language::builtins::{Action, Builtin, Id, Value};
use language::spec::ir::Expr;
use smallvec::SmallVec;

/// A value with fewer bits is as quickly made afresh as carried.
const FEWEST_BITS: u64 = 1024;
/// No smaller argument gives a quotient of factorials with `FEWEST_BITS`.
const SMALLEST_ARGUMENT: i64 = 128;
const MOST_FACTORS: u64 = 16;
const CARRY_COST: u64 = 80;

/// What a node last worked out, which is also how to work it out afresh.
#[derive(Clone)]
enum Recipe {
    /// The base is in lowest terms.
    Power(Rational, u64),
    Gammas(&'static Builtin, SmallVec<[i64; 2]>),
}

pub(super) struct Carried {
    term: Recipe,
    value: Rational,
    /// Whether the value came from an earlier one.
    is_derived: bool,
}

/// The last value of a node that multiplies `count` factors together.
pub(super) struct LastProduct {
    count: i64,
    precision: u64,
    product: Number,
}

impl Recipe {
    fn afresh(&self, work: &mut Work) -> Answer<Number> {
        match self {
            Self::Power(base, exponent) => base.pow(*exponent, work).map(Number::from),
            Self::Gammas(builtin, words) => {
                let Action::Plain(code) = builtin.action else { unreachable!("`carried_call` takes no other") };
                code(&words.iter().map(|&word| word.into()).collect::<SmallVec<[Value; 2]>>(), work)?.into_number()
            }
        }
    }

    /// Derives the value from an earlier one. Gives `None` if their arguments are too far apart.
    fn after(&self, earlier: &Carried, work: &mut Work) -> Answer<Option<Rational>> {
        match (self, &earlier.term) {
            (Self::Power(base, exponent), Self::Power(same, lower))
                if (*lower..=lower + MOST_FACTORS).contains(exponent) && base.structural_order(same).is_eq() =>
            {
                base.pow_from(&earlier.value, *lower, *exponent, work).map(Some)
            }
            (Self::Gammas(builtin, now), Self::Gammas(_, before)) => {
                ratio(builtin, now, before, work)?.map(|ratio| earlier.value.mul(&ratio, work)).transpose()
            }
            _ => Ok(None),
        }
    }
}

/// The quotient of two values of a built-in, by Γ(z + 1) = z Γ(z). `None` if a gamma function may have a pole at
/// either.
fn ratio(builtin: &Builtin, now: &[i64], before: &[i64], work: &mut Work) -> Answer<Option<Rational>> {
    let mut ratio = Rational::ONE;
    for gamma in builtin.gammas {
        let [new, old] = [now, before].map(|words| {
            let terms =
                gamma.multiples.iter().zip(words).map(|(&multiple, &word)| i128::from(multiple) * i128::from(word));
            i128::from(gamma.constant) + terms.sum::<i128>()
        });
        if new.min(old) < 1 || new.abs_diff(old) > MOST_FACTORS.into() {
            return Ok(None);
        }
        for factor in new.min(old)..new.max(old) {
            let factor = Rational::from(factor).pow(gamma.power.unsigned_abs(), work)?;
            ratio =
                if (new > old) == (gamma.power > 0) { ratio.mul(&factor, work)? } else { ratio.div(&factor, work)? };
        }
    }
    Ok(Some(ratio))
}

impl Carried {
    /// A fault in any step of a chain is in its last value too, so that one vouches for them all.
    fn audit(&self, work: &mut Work) -> Answer<()> {
        if self.is_derived && !self.term.afresh(work)?.equate(&self.value.clone().into(), work)?.decided()? {
            return Err(Failure::undecided("a value that was carried from term to term is not the one made afresh"));
        }
        Ok(())
    }
}

impl Machine<'_> {
    /// Gives `None` for a power that is not worth carrying. `node` tells one power of the tree from another.
    #[inline]
    pub(super) fn carried_power(&mut self, node: &Expr, base: &Number, exponent: &Number) -> Option<Answer<Value>> {
        let (base, exponent) = (base.as_rational()?, u64::try_from(exponent.as_word()?).ok()?);
        if self.is_worth_enclosing(base, exponent) {
            return Some(self.enclosed_power(node, base, exponent));
        }
        let is_worth_it =
            exponent > MOST_FACTORS && (2..128).contains(&base.bits()) && exponent > FEWEST_BITS / base.bits();
        is_worth_it
            .then(|| base.reduced(&mut self.work).and_then(|base| self.carry(node, Recipe::Power(base, exponent))))
    }

    /// Gives `None` for a call that is not worth carrying.
    #[inline]
    pub(super) fn carried_call(
        &mut self,
        node: &Expr,
        builtin: &'static Builtin,
        arguments: &[Value],
    ) -> Option<Answer<Value>> {
        if matches!(builtin.id, Id::Q_POCHHAMMER | Id::RISING | Id::FALLING)
            && let [operands @ .., count] = arguments
            && let Some(count @ 2..) = count.as_word()
            && (arguments.len() == 3 || builtin.id != Id::Q_POCHHAMMER)
            && (arguments.len() == 3 || operands[0].as_word().is_none())
            && !self.work.plain
            && !self.trace.is_on
        {
            return Some(self.extended_product(node, builtin, operands, count));
        }
        let is_large = |argument: &Value| argument.as_word().is_some_and(|word| word >= SMALLEST_ARGUMENT);
        if builtin.gammas.is_empty() || !arguments.iter().any(is_large) || !matches!(builtin.action, Action::Plain(_)) {
            return None;
        }
        let words = arguments.iter().map(Value::as_word).collect::<Option<_>>()?;
        Some(self.carry(node, Recipe::Gammas(builtin, words)))
    }

    #[inline(never)]
    fn carry(&mut self, node: &Expr, term: Recipe) -> Answer<Value> {
        self.work.charge(CARRY_COST)?;
        let (address, work) = (std::ptr::from_ref(node).addr(), &mut self.work);
        let earlier = self.memo.carried.get(&address);
        let derived = earlier.map(|earlier| term.after(earlier, work)).transpose()?.flatten();
        let is_derived = derived.is_some();
        if let Some(ended) = earlier.filter(|_| work.plain && !is_derived) {
            ended.audit(work)?;
        }
        let number = derived.map_or_else(|| term.afresh(work), |value| Ok(value.into()))?.held(work)?;
        if let Some(value) = number.as_rational().filter(|value| is_derived || value.bits() >= FEWEST_BITS) {
            self.memo.carried.insert(address, Carried { term, value: value.clone(), is_derived });
        }
        Ok(number.into())
    }

    /// Whether a small power is longer than the enclosure that its infinite sum will make of it. A sum that has needed
    /// more precision may have terms that cancel, and those are better left exact.
    fn is_worth_enclosing(&self, base: &Rational, exponent: u64) -> bool {
        self.accuracy.rounding.is_some()
            && !self.work.plain
            && self.work.precision <= BASE_PRECISION
            && base.as_word_fraction().is_some_and(|(numerator, denominator)| numerator.abs() < denominator)
            && exponent > self.work.precision / base.bits().max(2)
            && !base.is_zero()
    }

    /// Gives a node's last number of factors and their product, if that was made from the same operands.
    fn last_product(&self, node: &Expr, operands: &[Value]) -> Option<(i64, Number)> {
        let kept = self.memo.products.get(&std::ptr::from_ref(node).addr())?;
        let is_same = kept.value.precision == self.work.precision && kept.is_for(operands.iter().map(Some));
        is_same.then(|| (kept.value.count, kept.value.product.clone()))
    }

    fn keep_product(&mut self, node: &Expr, operands: &[Value], count: i64, product: Number) -> Value {
        let value = LastProduct { count, precision: self.work.precision, product: product.clone() };
        // A product of numbers sets no marks that its operands do not carry.
        let kept = Kept::new(operands.iter().map(Some), value, Marks::NONE);
        self.memo.products.extend(kept.map(|kept| (std::ptr::from_ref(node).addr(), kept)));
        product.into()
    }

    #[inline(never)]
    fn enclosed_power(&mut self, node: &Expr, base: &Rational, exponent: u64) -> Answer<Value> {
        self.work.charge(CARRY_COST)?;
        self.accuracy.rounding = Some(true);
        let (operands, base, exponent) = ([base.clone().into()], Number::from(base.clone()), exponent as i64);
        let power = match self.last_product(node, &operands) {
            Some((lower, power)) if exponent.checked_sub(lower).is_some_and(|steps| steps as u64 <= MOST_FACTORS) => {
                power.mul(&base.pow(&(exponent - lower).into(), &mut self.work)?, &mut self.work)?
            }
            _ => base.enclose(&mut self.work)?.pow(exponent as u64, &mut self.work)?.into(),
        };
        Ok(self.keep_product(node, &operands, exponent, power))
    }

    /// A `q_pochhammer`, `rising` or `falling`, as the last one at this node times the factors that it has gained.
    #[inline(never)]
    fn extended_product(
        &mut self,
        node: &Expr,
        builtin: &'static Builtin,
        operands: &[Value],
        count: i64,
    ) -> Answer<Value> {
        self.work.charge(CARRY_COST)?;
        let earlier = self.last_product(node, operands).filter(|(known, _)| (count / 2..=count).contains(known));
        let mut arguments: SmallVec<[Value; 3]> = operands.iter().cloned().collect();
        if let Some((known, _)) = earlier {
            let (first, work) = (operands[0].number()?, &mut self.work);
            arguments[0] = Value::from(match builtin.id {
                Id::RISING => first.add(&known.into(), work)?,
                Id::FALLING => first.sub(&known.into(), work)?,
                _ => first.mul(&operands[1].number()?.pow(&known.into(), work)?, work)?,
            });
        }
        let (known, earlier) = earlier.unwrap_or((0, Number::ONE));
        arguments.push((count - known).into());
        let product = earlier.mul(self.call_builtin(builtin, &arguments)?.number()?, &mut self.work)?;
        Ok(self.keep_product(node, operands, count, product))
    }

    /// The plain way would make a long sum of large terms unaffordable, so it carries them too, and then checks each.
    #[cold]
    pub(super) fn audit_carried(&mut self) -> Answer<()> {
        self.memo.carried.drain(..).try_for_each(|(_, carried)| carried.audit(&mut self.work))
    }
}
