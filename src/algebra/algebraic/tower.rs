//! Polynomials in radicals, over a cyclotomic field: the ring operations, and enclosures.
//!
//! A radical is never assumed to be independent of those below it, so a number that is not written as 0 may still be
//! zero. `tower_division` decides that.

use super::{Cyclotomic, Radical};
use crate::enclosure::{ComplexBall, RealBall};
use crate::field::Field;
use crate::{Answer, Failure, Rational, Work, kernel, sparse};
use num_bigint::BigInt;
use num_traits::One;
use std::cmp::Ordering;
use std::sync::Arc;

/// Operations recurse once for each radical.
const MAX_HEIGHT: u32 = 400;
const NODE_COST: u64 = 80;

#[derive(Clone, Debug)]
pub enum Tower {
    Rational(Rational),
    Cyclotomic(Arc<Cyclotomic>),
    Extension(Arc<Extension>),
}

/// Powers with their coefficients, ascending. No coefficient is written as 0.
pub(super) type Terms = Vec<(u64, Tower)>;

/// A polynomial in `radical` of degree at least 1 and below its index. The coefficients use only lower radicals.
#[derive(Debug)]
pub struct Extension {
    pub radical: Arc<Radical>,
    pub terms: Terms,
    height: u32,
    pub bits: u64,
}

impl Extension {
    /// How many radicals stand on one another in it.
    pub fn radicals(&self) -> u32 {
        self.height
    }
}

enum Levels<'a> {
    NoRadical,
    /// The second number is a constant in the top radical of the first.
    Above(&'a Extension, &'a Tower),
    Same(&'a Extension, &'a Extension),
}

/// The radicals already enclosed at the current precision.
pub(super) type Enclosed = Vec<(Arc<Radical>, ComplexBall)>;

impl Tower {
    pub(super) const ZERO: Self = Self::Rational(Rational::ZERO);
    pub(super) const ONE: Self = Self::Rational(Rational::ONE);

    pub fn of_cyclotomic(value: Cyclotomic, work: &mut Work) -> Answer<Self> {
        Ok(value.plainly_rational(work)?.map_or_else(|| Self::Cyclotomic(Arc::new(value)), Self::Rational))
    }

    pub(super) fn of_terms(radical: &Arc<Radical>, mut terms: Terms) -> Answer<Self> {
        terms.retain(|term| !term.1.is_plainly_zero());
        if terms.last().is_none_or(|term| term.0 == 0) {
            return Ok(terms.pop().map_or(Self::ZERO, |term| term.1));
        }
        let height = 1 + terms.iter().map(|term| term.1.height()).fold(radical.radicand.height(), u32::max);
        let bits = terms.iter().map(|term| term.1.bits() + 512).sum();
        if height > MAX_HEIGHT || bits > 4 * kernel::MAX_BITS {
            return Err(Failure::too_large("a number is made of too many radicals"));
        }
        Ok(Self::Extension(Arc::new(Extension { radical: radical.clone(), terms, height, bits })))
    }

    fn height(&self) -> u32 {
        if let Self::Extension(extension) = self { extension.height } else { 0 }
    }

    pub fn bits(&self) -> u64 {
        match self {
            Self::Rational(value) => value.bits(),
            Self::Cyclotomic(value) => value.bits(),
            Self::Extension(extension) => extension.bits,
        }
    }

    pub(super) fn is_plainly_zero(&self) -> bool {
        matches!(self, Self::Rational(value) if value.is_zero())
    }

    /// How the top radicals of two numbers stand to each other.
    fn levels<'a>(&'a self, other: &'a Self, work: &mut Work) -> Answer<Levels<'a>> {
        work.charge(NODE_COST)?;
        Ok(match (self, other) {
            (Self::Extension(a), Self::Extension(b)) => match a.radical.order(&b.radical, work)? {
                Ordering::Equal => Levels::Same(a, b),
                Ordering::Greater => Levels::Above(a, other),
                Ordering::Less => Levels::Above(b, self),
            },
            (Self::Extension(high), low) | (low, Self::Extension(high)) => Levels::Above(high, low),
            _ => Levels::NoRadical,
        })
    }

    /// Gives a number that has no radical as a sum of roots of unity.
    fn base(&self) -> Arc<Cyclotomic> {
        match self {
            Self::Cyclotomic(value) => value.clone(),
            Self::Rational(value) => Arc::new(Cyclotomic::of_rational(value)),
            Self::Extension(_) => unreachable!("the caller found no top radical"),
        }
    }

    pub fn add(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        if let (Self::Rational(a), Self::Rational(b)) = (self, other) {
            return a.add(b, work).map(Self::Rational);
        }
        let (high, terms) = match self.levels(other, work)? {
            Levels::NoRadical => return Self::of_cyclotomic(self.base().add(&other.base(), work)?, work),
            Levels::Above(high, low) => (high, [&[(0, low.clone())], &high.terms[..]].concat()),
            Levels::Same(a, b) => (a, [&a.terms[..], &b.terms].concat()),
        };
        Self::of_terms(&high.radical, collect(terms, work)?)
    }

    pub fn mul(&self, other: &Self, work: &mut Work) -> Answer<Self> {
        match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => return a.mul(b, work).map(Self::Rational),
            (Self::Rational(unit), factor) | (factor, Self::Rational(unit)) if unit.as_word() == Some(1) => {
                return Ok(factor.clone());
            }
            _ => {}
        }
        match self.levels(other, work)? {
            Levels::NoRadical => Self::of_cyclotomic(self.base().mul(&other.base(), work)?, work),
            Levels::Above(high, low) => {
                let terms = high.terms.iter().map(|(power, coefficient)| Ok((*power, coefficient.mul(low, work)?)));
                Self::of_terms(&high.radical, terms.collect::<Answer<_>>()?)
            }
            Levels::Same(Extension { radical, terms, .. }, b) => {
                let mut terms = sparse::product(terms, &b.terms, work, collect)?;
                for term in terms.iter_mut().filter(|term| term.0 >= radical.index) {
                    *term = (term.0 - radical.index, term.1.mul(&radical.radicand, work)?);
                }
                Self::of_terms(radical, collect(terms, work)?)
            }
        }
    }

    pub(super) fn neg(&self, work: &mut Work) -> Answer<Self> {
        self.mul(&Self::Rational((-1i64).into()), work)
    }

    pub fn conj(&self, work: &mut Work) -> Answer<Self> {
        match self {
            Self::Rational(_) => Ok(self.clone()),
            Self::Cyclotomic(value) => Ok(Self::Cyclotomic(Arc::new(value.conj(work)?))),
            Self::Extension(extension) => {
                let root = Self::of_terms(&extension.radical.conj(work)?, vec![(1, Self::ONE)])?;
                extension.terms.iter().try_fold(Self::ZERO, |sum, (power, coefficient)| {
                    sum.add(&coefficient.conj(work)?.mul(&root.pow(*power, work)?, work)?, work)
                })
            }
        }
    }

    /// A positive integer that this number can be multiplied by to give an algebraic integer.
    pub(super) fn denominator(&self, work: &mut Work) -> Answer<BigInt> {
        match self {
            Self::Rational(value) => Ok(value.raw_parts().1.into_owned()),
            Self::Cyclotomic(value) => Ok(value.denominator().clone()),
            Self::Extension(extension) => {
                let of_root = extension.radical.radicand.denominator(work)?;
                let common = extension.terms.iter().try_fold(BigInt::one(), |common, (_, coefficient)| {
                    kernel::lcm(&common, &coefficient.denominator(work)?, work)
                })?;
                // The radicand's denominator clears every power of the root below its index.
                kernel::mul(&common, &of_root, work)
            }
        }
    }

    pub fn enclose(&self, work: &mut Work) -> Answer<ComplexBall> {
        self.enclose_with(&mut Enclosed::new(), work)
    }

    pub(super) fn enclose_with(&self, known: &mut Enclosed, work: &mut Work) -> Answer<ComplexBall> {
        match self {
            Self::Rational(value) => Ok(RealBall::of_rational(value, work)?.into()),
            Self::Cyclotomic(value) => value.enclose(work),
            Self::Extension(extension) => enclose_terms(&extension.radical, &extension.terms, known, work),
        }
    }

    /// An arbitrary order in which only numbers written alike tie.
    pub(super) fn structural_order(&self, other: &Self, work: &mut Work) -> Answer<Ordering> {
        work.charge(10)?;
        Ok(match (self, other) {
            (Self::Rational(a), Self::Rational(b)) => a.structural_order(b),
            (Self::Cyclotomic(a), Self::Cyclotomic(b)) => a.cmp(b),
            (Self::Extension(a), Self::Extension(b)) => {
                let mut order = a.radical.order(&b.radical, work)?.then(a.terms.len().cmp(&b.terms.len()));
                for (mine, theirs) in a.terms.iter().zip(&b.terms) {
                    if order.is_eq() {
                        order = mine.0.cmp(&theirs.0).then(mine.1.structural_order(&theirs.1, work)?);
                    }
                }
                order
            }
            (Self::Rational(_), _) | (_, Self::Extension(_)) => Ordering::Less,
            _ => Ordering::Greater,
        })
    }
}

pub(super) fn enclose_terms(
    radical: &Arc<Radical>,
    terms: &Terms,
    known: &mut Enclosed,
    work: &mut Work,
) -> Answer<ComplexBall> {
    let root = radical.enclose(known, work)?;
    let mut sum: Option<ComplexBall> = None;
    for (power, coefficient) in terms {
        let term = match (power, coefficient) {
            (0, _) => coefficient.enclose_with(known, work)?,
            (_, Tower::Rational(unit)) if unit.as_word() == Some(1) => root.pow(*power, work)?,
            _ => coefficient.enclose_with(known, work)?.mul(&root.pow(*power, work)?, work)?,
        };
        sum = Some(match sum {
            Some(sum) => sum.add(&term, work)?,
            None => term,
        });
    }
    Ok(sum.unwrap_or_default())
}

fn collect(terms: Terms, work: &mut Work) -> Answer<Terms> {
    work.charge(NODE_COST / 4 * terms.len() as u64)?;
    sparse::add_like_terms(terms, work)
}
