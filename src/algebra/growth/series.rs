//! Expansions that hold over a whole region of s: a few terms, and a remainder that is an enclosure times an order.

use super::order::{GrowthOrder, GrowthScale, Region, not_bounded, up_to};
use crate::enclosure::ComplexBall;
use crate::{Answer, Number, Work};
use std::cmp::Ordering;

pub const TERMS: usize = 5;
/// A longer coefficient is enclosed. Only a plain one is likely to cancel.
const MAX_COEFFICIENT_BITS: u64 = 4096;

pub type Summand = (GrowthOrder, Number);
/// An order times a function of s that stays in the enclosure.
pub type Rest = (GrowthOrder, ComplexBall);

#[derive(Clone, Default)]
pub struct AsymptoticSeries {
    /// With constant coefficients, the largest first. Each grows faster than the rest.
    pub terms: Vec<Summand>,
    pub rest: Option<Rest>,
}

impl From<Number> for AsymptoticSeries {
    fn from(constant: Number) -> Self {
        Self::term(GrowthOrder::default(), constant)
    }
}

fn growth_over(a: &GrowthOrder, b: &GrowthOrder, region: Region, work: &mut Work) -> Answer<Ordering> {
    a.mul(b, true, region, work)?.growth(work)
}

/// The sum of remainders, as one of the largest of their orders.
fn gathered(rests: &[Rest], region: Region, work: &mut Work) -> Answer<Option<Rest>> {
    let Some(mut largest) = rests.first().map(|rest| &rest.0) else { return Ok(None) };
    for (order, _) in &rests[1..] {
        if growth_over(order, largest, region, work)?.is_gt() {
            largest = order;
        }
    }
    let sum = rests.iter().try_fold(ComplexBall::default(), |sum, (order, factor)| {
        sum.add(&order.mul(largest, true, region, work)?.range(region, work)?.mul(factor, work)?, work)
    })?;
    Ok(Some((largest.clone(), sum)))
}

fn as_rests(terms: &[Summand], work: &mut Work) -> Answer<Vec<Rest>> {
    terms.iter().map(|(order, coefficient)| Ok((order.clone(), coefficient.enclose(work)?))).collect()
}

impl AsymptoticSeries {
    pub fn term(order: GrowthOrder, coefficient: Number) -> Self {
        Self { terms: if coefficient.is_plainly_zero() { Vec::new() } else { vec![(order, coefficient)] }, rest: None }
    }

    pub fn remainder(order: GrowthOrder, factor: ComplexBall) -> Self {
        Self { terms: Vec::new(), rest: (!factor.is_exactly_zero()).then_some((order, factor)) }
    }

    /// Some function that stays in the enclosure.
    pub fn bounded(range: ComplexBall) -> Self {
        Self::remainder(GrowthOrder::default(), range)
    }

    fn collect(given: Vec<Summand>, mut rests: Vec<Rest>, region: Region, work: &mut Work) -> Answer<Self> {
        let mut terms: Vec<Summand> = Vec::new();
        'given: for (order, coefficient) in given {
            let mut place = terms.len();
            while place > 0 {
                let ratio = order.mul(&terms[place - 1].0, true, region, work)?;
                if ratio.is_one() {
                    terms[place - 1].1 = terms[place - 1].1.add(&coefficient, work)?;
                    continue 'given;
                }
                if ratio.growth(work)?.is_lt() {
                    break;
                }
                place -= 1;
            }
            terms.insert(place, (order, coefficient));
        }
        let mut kept = Vec::new();
        for (order, coefficient) in terms {
            match coefficient {
                Number::Ball(_) => kept.push((order, coefficient)),
                _ if coefficient.bits() > MAX_COEFFICIENT_BITS => kept.push((order, coefficient.enclose(work)?.into())),
                _ if coefficient.is_zero(work)? => {}
                _ => kept.push((order, coefficient)),
            }
        }
        rests.extend(as_rests(&kept.split_off(kept.len().min(TERMS)), work)?);
        let mut rest = gathered(&rests, region, work)?;
        while let (Some(last), Some(so_far)) = (kept.last(), &rest)
            && growth_over(&last.0, &so_far.0, region, work)?.is_le()
        {
            rest = gathered(&[so_far.clone(), (last.0.clone(), last.1.enclose(work)?)], region, work)?;
            kept.pop();
        }
        Ok(Self { terms: kept, rest })
    }

    pub fn add(&self, other: &Self, region: Region, work: &mut Work) -> Answer<Self> {
        let rests = self.rest.iter().chain(&other.rest).cloned().collect();
        Self::collect([&self.terms[..], &other.terms].concat(), rests, region, work)
    }

    pub fn mul(&self, other: &Self, region: Region, work: &mut Work) -> Answer<Self> {
        let (mut terms, mut rests) = (Vec::new(), Vec::new());
        for (a, x) in &self.terms {
            for (b, y) in &other.terms {
                terms.push((a.mul(b, false, region, work)?, x.mul(y, work)?));
            }
        }
        let own_terms = Self { terms: self.terms.clone(), rest: None };
        for (rest, partner) in [(&self.rest, other), (&other.rest, &own_terms)] {
            if let Some((a, x)) = rest.as_ref().filter(|_| !partner.is_zero()) {
                let (b, y) = partner.hull(region, work)?;
                rests.push((a.mul(&b, false, region, work)?, x.mul(&y, work)?));
            }
        }
        Self::collect(terms, rests, region, work)
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty() && self.rest.is_none()
    }

    /// All of it as a remainder.
    pub fn hull(&self, region: Region, work: &mut Work) -> Answer<Rest> {
        let mut rests = as_rests(&self.terms, work)?;
        rests.extend(self.rest.clone());
        Ok(gathered(&rests, region, work)?.unwrap_or_default())
    }

    pub fn is_real(&self, region: Region, work: &mut Work) -> Answer<bool> {
        let (order, factor) = self.hull(region, work)?;
        Ok(factor.is_real() && order.is_real(work)?)
    }

    /// Its values, if it is bounded.
    pub fn range(&self, region: Region, work: &mut Work) -> Answer<ComplexBall> {
        let (order, factor) = self.hull(region, work)?;
        order.range(region, work)?.mul(&factor, work)
    }

    /// Without the first terms that are taken for zero.
    pub fn trimmed(mut self, region: Region, work: &mut Work) -> Answer<Self> {
        while let Some((_, first)) = self.terms.first()
            && region.takes_for_zero(first, work)?
        {
            self.terms.remove(0);
        }
        Ok(self)
    }

    /// Its constant term, and the others.
    pub fn without_constant(&self) -> (Number, Self) {
        let (constant, terms): (Vec<Summand>, _) = self.terms.iter().cloned().partition(|term| term.0.is_one());
        (constant.into_iter().next().map_or(Number::ZERO, |term| term.1), Self { terms, rest: self.rest.clone() })
    }

    /// Its first term, and the `h` for which it is that term times `1 + h`.
    pub fn factored(&self, region: Region, work: &mut Work) -> Answer<(Summand, Self)> {
        let ((order, coefficient), others) = self.terms.split_first().ok_or_else(not_bounded)?;
        let inverse = Self::term(GrowthOrder::default().mul(order, true, region, work)?, coefficient.reciprocal(work)?);
        let others = Self { terms: others.to_vec(), rest: self.rest.clone() };
        Ok(((order.clone(), coefficient.clone()), others.mul(&inverse, region, work)?))
    }

    /// Its integral by `log(s)`.
    pub fn integral(&self, region: Region, work: &mut Work) -> Answer<ComplexBall> {
        let rest = match &self.rest {
            None => ComplexBall::default(),
            // A mean of values in a box lies in that box.
            Some((order, factor)) if order.is_real(work)? => order.integral(region, work)?.mul(factor, work)?,
            Some((order, factor)) => {
                up_to(order.size(work)?.integral(region, work)?.magnitude() * factor.magnitude(), false)
            }
        };
        self.terms.iter().try_fold(rest, |sum, (order, coefficient)| {
            sum.add(&order.integral(region, work)?.mul(&coefficient.enclose(work)?, work)?, work)
        })
    }

    /// Whether that integral certainly diverges: it keeps to one side of zero, and is not below `1/log(s)`.
    pub fn diverges(&self, region: Region, work: &mut Work) -> Answer<bool> {
        let (order, factor) = self.hull(region, work)?;
        let beside = order.mul(&GrowthScale::Log.as_order(), false, region, work)?;
        Ok(factor.excludes_zero() && order.is_real(work)? && beside.growth(work)?.is_ge())
    }
}
