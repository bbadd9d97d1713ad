//! Proofs that a polynomial has a sign. Each operation here mirrors one lemma of `Has`, and refuses what that would.

use super::quotients::{Value, whole};
use super::scope::{Split, Writer, stuck};
use super::syntax::{Lean, Shape, Type};
use algebra::{Answer, Rational};
use language::spec::ir::Relation;
use language::symbolic::{Fraction, Polynomial};

/// Cases are distinguished at the roots up to this size.
const FARTHEST_ROOT: i64 = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Sign {
    Zero,
    Positive,
    Nonnegative,
    Nonzero,
    Any,
}

use Sign::*;

impl Sign {
    fn plus(self, other: Self) -> Self {
        match (self, other) {
            (Zero, sign) | (sign, Zero) => sign,
            (Nonnegative, Nonnegative) => Nonnegative,
            (Positive | Nonnegative, Positive | Nonnegative) => Positive,
            _ => Any,
        }
    }

    fn times(self, other: Self) -> Self {
        match (self, other) {
            (Zero, _) | (_, Zero) => Zero,
            (Positive, sign) | (sign, Positive) => sign,
            _ if self == other => self,
            _ => Any,
        }
    }

    pub(super) fn gives(self, other: Self) -> bool {
        self == other && self != Any || matches!((self, other), (Zero | Positive, Nonnegative) | (Positive, Nonzero))
    }

    pub(super) fn is_bound(self) -> bool {
        matches!(self, Positive | Nonnegative)
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Zero => ".zero",
            Positive => ".pos",
            Nonnegative => ".nonneg",
            Nonzero => ".nonzero",
            Any => ".any",
        }
    }
}

/// A proof of `Has c sign polynomial`.
#[derive(Clone)]
pub(super) struct Has {
    pub(super) proof: String,
    pub(super) sign: Sign,
    pub(super) polynomial: Polynomial,
}

fn require(condition: bool) -> Answer<()> {
    if condition { Ok(()) } else { Err(stuck()) }
}

impl Writer {
    fn has(&mut self, proof: String, sign: Sign, polynomial: Polynomial) -> Has {
        Has { proof: self.step(proof), sign, polynomial }
    }

    /// For an integer that is not negative.
    pub(super) fn number(&mut self, value: &Rational) -> Answer<Has> {
        let (context, whole) = (&self.scope.context, whole(value).filter(|_| value.sign().is_ge()).ok_or_else(stuck)?);
        let (proof, sign) = match value.is_zero() {
            true => (format!("Has.zero {context}"), Zero),
            false => (format!("Has.number {context} {whole}"), Positive),
        };
        Ok(self.has(proof, sign, Polynomial::constant(value.clone())))
    }

    pub(super) fn any(&mut self, polynomial: &Polynomial) -> Answer<Has> {
        Ok(self.has(format!("Has.any {} {}", self.scope.context, self.literal(polynomial)?), Any, polynomial.clone()))
    }

    pub(super) fn square(&mut self, root: &Polynomial) -> Answer<Has> {
        let square = root.pow(2, &mut self.work)?;
        Ok(self.has(format!("Has.square {} {}", self.scope.context, self.literal(root)?), Nonnegative, square))
    }

    pub(super) fn add(&mut self, a: &Has, b: &Has) -> Answer<Has> {
        let sum = a.polynomial.add(&b.polynomial, &mut self.work)?;
        Ok(self.has(format!("{}.add {}", a.proof, b.proof), a.sign.plus(b.sign), sum))
    }

    pub(super) fn mul(&mut self, a: &Has, b: &Has) -> Answer<Has> {
        if let Some(one) =
            [a, b].iter().position(|own| own.sign == Positive && own.polynomial == Polynomial::constant(1i64))
        {
            return Ok([b, a][one].clone());
        }
        let product = a.polynomial.mul(&b.polynomial, &mut self.work)?;
        Ok(self.has(format!("{}.mul {}", a.proof, b.proof), a.sign.times(b.sign), product))
    }

    pub(super) fn product(&mut self, factors: &[Has]) -> Answer<Has> {
        let one = self.number(&Rational::ONE)?;
        factors.iter().try_fold(one, |product, factor| self.mul(&product, factor))
    }

    /// With its polynomial written out, and a sign that follows from its own.
    pub(super) fn weakened(&mut self, has: &Has, sign: Sign) -> Answer<Has> {
        require(has.sign.gives(sign))?;
        let proof = format!("{}.to {} {}", has.proof, sign.name(), self.literal(&has.polynomial)?);
        Ok(self.has(proof, sign, has.polynomial.clone()))
    }

    pub(super) fn over(&mut self, has: &Has, factor: &Has) -> Answer<Has> {
        require(
            !factor.polynomial.is_zero() && (factor.sign == Positive || factor.sign == Nonzero && has.sign == Zero),
        )?;
        let rest = has.polynomial.exact_quotient(&factor.polynomial, &mut self.work)?.ok_or_else(stuck)?;
        Ok(self.has(format!("{}.over {} {}", has.proof, factor.proof, self.literal(&rest)?), has.sign, rest))
    }

    /// That a factor of what is not zero is not zero.
    pub(super) fn factor(&mut self, has: &Has, factor: &Polynomial) -> Answer<Has> {
        require(has.sign.gives(Nonzero))?;
        let rest = has.polynomial.exact_quotient(factor, &mut self.work)?.ok_or_else(stuck)?;
        let proof = format!("{}.factor {} {}", has.proof, self.literal(&rest)?, self.literal(factor)?);
        Ok(self.has(proof, Nonzero, factor.clone()))
    }

    pub(super) fn strict(&mut self, bound: &Has, nonzero: &Has) -> Answer<Has> {
        require(bound.sign == Nonnegative && nonzero.sign.gives(Nonzero) && bound.polynomial == nonzero.polynomial)?;
        Ok(self.has(format!("{}.strict {}", bound.proof, nonzero.proof), Positive, bound.polynomial.clone()))
    }

    pub(super) fn opposite(&mut self, polynomial: &Polynomial) -> Answer<Polynomial> {
        polynomial.scale(&(-1i64).into(), &mut self.work)
    }

    /// The numerator of a value, with its factors.
    fn numerator(&mut self, value: &Value) -> Answer<Fraction> {
        let scale = Rational::from(value.form.scale().raw_parts().1.into_owned());
        value.form.part(|_, exponent| exponent > 0).times(&scale, &mut self.work)
    }

    /// The polynomial whose sign decides a comparison with this difference, with its factors.
    pub(super) fn deciding(&mut self, difference: &Value, sign: Sign) -> Answer<Fraction> {
        let above = self.numerator(difference)?;
        if !sign.is_bound() || above.is_zero() {
            return Ok(above);
        }
        let work = &mut self.work;
        let mut product = above.times(&difference.form.scale().raw_parts().1.into_owned().into(), work)?;
        for (factor, exponent) in difference.form.factors().filter(|factor| factor.1 < 0) {
            product = product.mul(&Fraction::of(factor, work)?.pow((-exponent).into(), work)?, work)?;
        }
        Ok(product)
    }

    pub(super) fn sign_of_numerator(&mut self, value: &Value, sign: Sign) -> Answer<Has> {
        let product = self.numerator(value)?;
        self.sign_of_product(&product, sign)
    }

    pub(super) fn sign_of(&mut self, polynomial: &Polynomial, sign: Sign) -> Answer<Has> {
        let product = Fraction::of(polynomial, &mut self.work)?;
        self.sign_of_product(&product, sign)
    }

    /// Factor by factor, as far as that goes. The result has at least the sign that is asked for.
    pub(super) fn sign_of_product(&mut self, product: &Fraction, sign: Sign) -> Answer<Has> {
        let polynomial = product.numerator(&mut self.work)?;
        if sign == Zero || product.is_zero() {
            return self.vanishing(&polynomial).and_then(|has| require(has.sign.gives(sign)).map(|()| has));
        }
        let (settled, open) = self.settled(product, sign)?;
        let found = match open.as_constant() {
            Some(constant) if constant.sign().is_gt() => settled,
            Some(_) if sign == Nonzero => {
                let minus = self.opposite(&Polynomial::constant(1i64))?;
                require(open == minus)?;
                let opposite = self.opposite(&settled.polynomial)?;
                self.factor(&settled, &opposite)?
            }
            _ => {
                let rest = self.remembered(&open, sign)?;
                self.mul(&settled, &rest)?
            }
        };
        require(found.polynomial == polynomial && found.sign.gives(sign)).map(|()| found)
    }

    /// The factors that are found to have the sign, and what is left of the product.
    pub(super) fn settled(&mut self, product: &Fraction, sign: Sign) -> Answer<(Has, Polynomial)> {
        let product = product.factored(&mut self.work)?;
        let (size, mut open) =
            (product.scale().abs(&mut self.work)?, Polynomial::constant(product.scale().sign() as i64));
        let mut factors = vec![self.number(&size)?];
        for (factor, exponent) in product.factors() {
            let (exponent, opposite) = (exponent.unsigned_abs(), self.opposite(factor)?);
            let mut left = exponent;
            if sign != Nonzero
                && exponent > 1
                && let Ok(square) = self.signed_square(factor, sign)
            {
                factors.extend(std::iter::repeat_n(square, exponent as usize / 2));
                left %= 2;
            }
            if left == 0 {
                continue;
            } else if let Ok(own) = self.remembered(factor, sign) {
                factors.extend(std::iter::repeat_n(own, left as usize));
            } else if sign != Nonzero
                && left == 1
                && let Ok(own) = self.remembered(&opposite, sign)
            {
                factors.push(own);
                open = self.opposite(&open)?;
            } else {
                open = open.mul(&factor.pow(left, &mut self.work)?, &mut self.work)?;
            }
        }
        Ok((self.product(&factors)?, open))
    }

    fn signed_square(&mut self, root: &Polynomial, sign: Sign) -> Answer<Has> {
        let square = self.square(root)?;
        if sign == Nonnegative {
            return Ok(square);
        }
        let nonzero = self.remembered(root, Nonzero)?;
        let nonzero = self.mul(&nonzero, &nonzero)?;
        self.strict(&square, &nonzero)
    }

    /// Looks for a sign once, and again only if more has been learnt.
    pub(super) fn remembered(&mut self, polynomial: &Polynomial, sign: Sign) -> Answer<Has> {
        let (key, count) =
            ((polynomial.clone(), sign, [self.scope.is_thorough, self.scope.is_reducing]), self.scope.facts.len());
        match self.scope.signs.get(&key) {
            Some(Ok(has)) => return Ok(has.clone()),
            Some(Err(earlier)) if *earlier == count => return Err(stuck()),
            _ => self.scope.signs.insert(key.clone(), Err(count)),
        };
        let stated = self.scope.facts.iter().find(|fact| fact.polynomial == *polynomial && fact.sign.gives(sign));
        let has = match stated.cloned() {
            Some(fact) => fact,
            None => self
                .deeper(|this| if sign == Nonzero { this.nonzero(polynomial) } else { this.bound(polynomial, sign) })?,
        };
        require(has.polynomial == *polynomial && has.sign.gives(sign))?;
        self.scope.signs.insert(key, Ok(has.clone()));
        Ok(has)
    }

    fn nonzero(&mut self, polynomial: &Polynomial) -> Answer<Has> {
        for fact in self.scope.facts.clone().iter().filter(|fact| fact.sign == Nonzero && !fact.polynomial.is_zero()) {
            if let Ok(has) = self.factor(fact, polynomial) {
                return Ok(has);
            }
        }
        let opposite = self.opposite(polynomial)?;
        let positive = self.remembered(polynomial, Positive).or_else(|_| self.remembered(&opposite, Positive));
        let multiple = positive.or_else(|_| self.by_equations(polynomial, Nonzero)).or_else(|_| {
            let square = polynomial.pow(2, &mut self.work)?;
            self.by_equations(&square, Nonzero).or_else(|failure| match polynomial.as_atom() {
                Some(_) => self.by_linear_bounds(&square, Positive),
                None => Err(failure),
            })
        });
        let multiple = multiple.inspect_err(|_| drop(self.suggest_root(polynomial)))?;
        self.factor(&multiple, polynomial)
    }

    /// A polynomial in one integer has a sign on each side of a root, and one in another atom may on each side of 0.
    fn suggest_root(&mut self, polynomial: &Polynomial) -> Answer<()> {
        let ([atom], true) = (&polynomial.atoms()[..], self.scope.is_thorough) else { return Ok(()) };
        let Some(n) = self.atom(*atom).integer.clone() else {
            let formula = self.atom(*atom).formula.clone();
            self.suggest(Lean::integer(0).compare(Relation::AtMost, Type::Field, &formula));
            return Ok(());
        };
        let (polynomial, mut signs) = (polynomial.univariate(&mut self.work)?, Vec::new());
        for value in -FARTHEST_ROOT..=FARTHEST_ROOT {
            signs.push((value, polynomial.evaluate(&value.into(), &mut self.work)?.sign()));
        }
        for pair in signs.windows(2).filter(|pair| pair[0].1 != pair[1].1) {
            let relation = if pair[0].1.is_eq() { Relation::Equal } else { Relation::AtMost };
            self.suggest(n.compare(relation, Type::Integer, &Lean::integer(pair[0].0)));
        }
        Ok(())
    }

    fn suggest(&mut self, test: Lean) {
        if self.briefly(|this| this.prove(&test).or_else(|_| this.prove(&test.under(Shape::Not)))).is_err() {
            self.scope.splits.push(Split::Whether(test));
        }
    }

    /// Keeps a fact, without the factors whose signs are known.
    pub(super) fn keep(&mut self, fact: &Has, product: &Fraction) -> Answer<()> {
        if product.is_zero() {
            self.scope.facts.extend(fact.sign.gives(Nonzero).then(|| fact.clone()));
            return Ok(());
        }
        if fact.sign.gives(Nonzero) {
            for (factor, _) in product.factored(&mut self.work)?.factors() {
                if !self.scope.facts.iter().any(|known| known.polynomial == *factor && known.sign.gives(Nonzero)) {
                    let nonzero = self.factor(fact, factor)?;
                    self.scope.facts.push(nonzero);
                }
            }
        }
        if fact.sign != Nonzero {
            let (known, open) =
                self.briefly(|this| this.settled(product, if fact.sign == Zero { Nonzero } else { Positive }))?;
            if open != Polynomial::constant(1i64) || fact.sign == Zero {
                let rest = self.over(fact, &known)?;
                let opposite = self.opposite(&rest.polynomial)?;
                let is_opposite = |own: &&Has| own.sign == Nonnegative && own.polynomial == opposite;
                let rest = match self.scope.facts.iter().find(is_opposite).filter(|_| rest.sign == Nonnegative) {
                    Some(other) => self.has(format!("{}.both {}", rest.proof, other.proof), Zero, rest.polynomial),
                    None => rest,
                };
                self.scope.facts.push(rest.clone());
                self.sharpen(&rest)?;
            }
        }
        Ok(())
    }

    /// A bound on an atom may settle a factor of an earlier bound on its square.
    fn sharpen(&mut self, bound: &Has) -> Answer<()> {
        let atoms = bound.polynomial.atoms();
        let is_square =
            |own: &&Has| own.sign.is_bound() && own.polynomial.total_degree() == 2 && own.polynomial.atoms() == atoms;
        let is_linear = atoms.len() == 1 && bound.polynomial.total_degree() == 1;
        for fact in Vec::from_iter(self.scope.facts.iter().filter(|own| is_linear && is_square(own)).cloned()) {
            let product = Fraction::of(&fact.polynomial, &mut self.work)?;
            let (known, open) = self.briefly(|this| this.settled(&product, Positive))?;
            if open.total_degree() == 1 {
                let rest = self.over(&fact, &known)?;
                self.scope.facts.push(rest);
            }
        }
        Ok(())
    }
}
