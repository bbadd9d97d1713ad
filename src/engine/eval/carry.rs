//! Carries a large power, factorial or binomial coefficient from one term or case to the next. Where its arguments have
//! moved only a little, its new value is the old one times a few words.

use super::machine::Machine;
use algebra::{Answer, Failure, Number, Rational, Work};
use language::builtins::{Action, Builtin, Value};
use language::spec::ir::Expr;
use smallvec::SmallVec;

/// A smaller value is as quickly made afresh.
const FEWEST_BITS: u64 = 1024;
/// No smaller argument gives a quotient of factorials of that size.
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

    /// `None` if the earlier term is not near enough.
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
    /// `None` for a power that is not worth carrying. `node` tells one power of the tree from another.
    #[inline]
    pub(super) fn carried_power(&mut self, node: &Expr, base: &Number, exponent: &Number) -> Option<Answer<Value>> {
        let (base, exponent) = (base.as_rational()?, u64::try_from(exponent.as_word()?).ok()?);
        let is_worth_it =
            exponent > MOST_FACTORS && (2..128).contains(&base.bits()) && exponent > FEWEST_BITS / base.bits();
        is_worth_it
            .then(|| base.reduced(&mut self.work).and_then(|base| self.carry(node, Recipe::Power(base, exponent))))
    }

    /// `None` for a call that is not worth carrying.
    #[inline]
    pub(super) fn carried_call(
        &mut self,
        node: &Expr,
        builtin: &'static Builtin,
        arguments: &[Value],
    ) -> Option<Answer<Value>> {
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

    /// The plain way would make a long sum of large terms unaffordable, so it carries them too, and then checks each.
    #[cold]
    pub(super) fn audit_carried(&mut self) -> Answer<()> {
        self.memo.carried.drain(..).try_for_each(|(_, carried)| carried.audit(&mut self.work))
    }
}
