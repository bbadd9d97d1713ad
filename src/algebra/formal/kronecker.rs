//! Products of integer polynomials by Kronecker substitution: pack each into one integer, multiply, and unpack.

use crate::memory::Room;
use crate::{Answer, Work, kernel};
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{Signed, Zero};
use std::borrow::{Borrow, Cow};

/// Where two factors' coefficients go. Only every `stride`-th exponent gets a slot, which halves even polynomials.
struct Layout {
    stride: u64,
    /// The width of a slot, in 32-bit digits.
    width: usize,
    slots: u64,
    /// Coefficients are packed without the twos that they share, and without `slope` more for each slot further on.
    /// That is a change of variable, and halves the slots of a polynomial in 2x.
    slope: i64,
    shared_twos: [i64; 2],
}

/// Each term's slot, with the twos and the bits of its coefficient.
fn sizes<C: Borrow<BigInt>>(terms: &[(u64, C)], stride: u64) -> Vec<[i64; 3]> {
    let size = |(exponent, coefficient): &(u64, C)| {
        let coefficient: &BigInt = coefficient.borrow();
        [(exponent - terms[0].0) / stride, coefficient.trailing_zeros().unwrap_or(0), coefficient.bits()]
    };
    terms.iter().map(|term| size(term).map(|n| n as i64)).collect()
}

/// The twos that the coefficients share at this slope, and the bits of the largest without them.
fn height(sizes: &[[i64; 3]], slope: i64) -> (i64, u64) {
    let shared = sizes.iter().map(|[slot, twos, _]| twos - slope * slot).min().unwrap_or(0);
    (shared, sizes.iter().map(|[slot, _, bits]| bits - slope * slot - shared).max().unwrap_or(0) as u64)
}

/// Multiplies by `2^twos`, which must leave an integer.
fn shifted(value: &BigInt, twos: i64) -> Cow<'_, BigInt> {
    match twos {
        0 => Cow::Borrowed(value),
        1.. => Cow::Owned(value << twos),
        _ => Cow::Owned(value >> -twos),
    }
}

impl Layout {
    fn of<C: Borrow<BigInt>>(a: &[(u64, C)], b: &[(u64, C)]) -> Self {
        let steps = |terms: &[(u64, C)], stride: u64| {
            terms.windows(2).fold(stride, |stride, pair| kernel::word_gcd(stride, pair[1].0 - pair[0].0))
        };
        let stride = steps(b, steps(a, 0)).max(1);
        let sizes = [a, b].map(|terms| sizes(terms, stride));
        let ([_, first, _], [span_of_a, last, _]) = (sizes[0][0], sizes[0][a.len() - 1]);
        let seen_slope = (last - first + span_of_a / 2).div_euclid(span_of_a.max(1));
        let at = |slope| (slope, sizes.each_ref().map(|sizes| height(sizes, slope)));
        let (slope, heights) = std::cmp::min_by_key(at(0), at(seen_slope), |(_, heights)| heights[0].1 + heights[1].1);
        let span = |terms: &[(u64, C)]| (terms[terms.len() - 1].0 - terms[0].0) / stride;
        // One bit more than the largest coefficient of the product can need, for its sign.
        let slot_bits = heights[0].1 + heights[1].1 + u64::from(a.len().min(b.len()).ilog2()) + 2;
        let (width, shared_twos) = (slot_bits.div_ceil(32) as usize, heights.map(|height| height.0));
        Self { stride, width, slots: span(a) + span(b) + 1, slope, shared_twos }
    }

    fn bits(&self) -> u64 {
        self.slots.saturating_mul(32 * self.width as u64)
    }

    fn packing_cost(&self) -> u64 {
        self.slots.saturating_mul(60).saturating_add(self.bits() / 8)
    }

    fn pack<C: Borrow<BigInt>>(&self, terms: &[(u64, C)], shared_twos: i64) -> BigInt {
        let place = |exponent: u64| ((exponent - terms[0].0) / self.stride) as usize * self.width;
        let length = place(terms[terms.len() - 1].0) + self.width;
        let (mut positive, mut negative) = (vec![0; length], vec![0; length]);
        for (exponent, coefficient) in terms {
            let twos = shared_twos + self.slope * ((exponent - terms[0].0) / self.stride) as i64;
            let coefficient = shifted(coefficient.borrow(), -twos);
            let digits = if coefficient.is_negative() { &mut negative } else { &mut positive };
            for (slot, digit) in digits[place(*exponent)..].iter_mut().zip(coefficient.iter_u32_digits()) {
                *slot = digit;
            }
        }
        BigInt::new(Sign::Plus, positive) - BigInt::new(Sign::Plus, negative)
    }

    fn unpack(&self, packed: &BigInt, lowest: u64) -> Vec<(u64, BigInt)> {
        let (sign, mut digits) = packed.to_u32_digits();
        digits.resize(self.slots as usize * self.width, 0);
        // A slot whose top bit is set holds the complement of a negative value, and has borrowed from the next.
        let mut borrowed = false;
        let coefficients = digits.chunks_mut(self.width).map(|slot| {
            let is_negative = slot[self.width - 1] >> 31 == 1;
            if is_negative {
                slot.iter_mut().for_each(|digit| *digit = !*digit);
            }
            let size = BigUint::from_slice(slot) + u32::from(is_negative != borrowed);
            borrowed = is_negative;
            BigInt::from_biguint(if is_negative { -sign } else { sign }, size)
        });
        let restored = |(slot, value): (u64, BigInt)| {
            let twos = self.shared_twos.iter().sum::<i64>() + self.slope * slot as i64;
            (lowest + slot * self.stride, if twos < 0 { value >> -twos } else { value << twos })
        };
        (0..).zip(coefficients).filter(|term| !term.1.is_zero()).map(restored).collect()
    }
}

/// A product that is laid out, and not yet made.
pub struct Product<'a, C> {
    factors: [&'a [(u64, C)]; 2],
    layout: Layout,
}

impl<'a, C: Borrow<BigInt>> Product<'a, C> {
    /// Each factor is a list of at least one `(exponent, coefficient)`, in ascending order.
    pub fn of(a: &'a [(u64, C)], b: &'a [(u64, C)]) -> Self {
        Self { factors: [a, b], layout: Layout::of(a, b) }
    }

    /// What `terms` would charge.
    pub fn cost(&self) -> u64 {
        let half = self.layout.bits() / 2;
        self.layout.packing_cost().saturating_add(kernel::product_cost(half, half))
    }

    pub fn terms(&self, work: &mut Work) -> Answer<Vec<(u64, BigInt)>> {
        let Self { factors: [a, b], layout } = self;
        let [most_a, most_b] = [a, b].map(|terms| terms.iter().map(|term| term.1.borrow().bits()).max().unwrap_or(0));
        Room::POLYNOMIAL.check(layout.bits().max(layout.slots.saturating_mul(most_a + most_b)))?;
        work.charge(layout.packing_cost())?;
        let product =
            kernel::mul_any_size(&layout.pack(a, layout.shared_twos[0]), &layout.pack(b, layout.shared_twos[1]), work)?;
        Ok(layout.unpack(&product, a[0].0 + b[0].0))
    }
}
