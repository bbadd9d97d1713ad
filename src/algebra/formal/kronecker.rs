//! Products of integer polynomials by Kronecker substitution: pack each into one integer, multiply, and unpack.

use crate::algebra::{Answer, Failure, Work, kernel};
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::borrow::Borrow;

/// The size limit of a polynomial's coefficients, all together.
pub(crate) const MAX_POLYNOMIAL_BITS: u64 = 1 << 28;

pub(crate) fn check_size(bits: u64) -> Answer<()> {
    if bits > MAX_POLYNOMIAL_BITS { Err(Failure::too_large("a polynomial is too large to expand")) } else { Ok(()) }
}

/// Where two factors' coefficients go. Only every `stride`-th exponent gets a slot, which halves even polynomials.
struct Layout {
    stride: u64,
    /// The width of a slot, in 32-bit digits.
    width: usize,
    slots: u64,
}

impl Layout {
    fn of<C: Borrow<BigInt>>(a: &[(u64, C)], b: &[(u64, C)]) -> Self {
        let steps =
            |terms: &[(u64, C)], stride: u64| terms.iter().fold(stride, |g, term| g.gcd(&(term.0 - terms[0].0)));
        let stride = steps(b, steps(a, 0)).max(1);
        let bits = |terms: &[(u64, C)]| terms.iter().map(|term| term.1.borrow().bits()).max().unwrap_or(0);
        let span = |terms: &[(u64, C)]| (terms[terms.len() - 1].0 - terms[0].0) / stride;
        // One bit more than the largest coefficient of the product can need, for its sign.
        let slot_bits = bits(a) + bits(b) + u64::from(a.len().min(b.len()).ilog2()) + 2;
        Self { stride, width: slot_bits.div_ceil(32) as usize, slots: span(a) + span(b) + 1 }
    }

    fn bits(&self) -> u64 {
        self.slots.saturating_mul(32 * self.width as u64)
    }

    fn packing_cost(&self) -> u64 {
        self.slots.saturating_mul(60).saturating_add(self.bits() / 8)
    }

    fn pack<C: Borrow<BigInt>>(&self, terms: &[(u64, C)]) -> BigInt {
        let place = |exponent: u64| ((exponent - terms[0].0) / self.stride) as usize * self.width;
        let length = place(terms[terms.len() - 1].0) + self.width;
        let (mut positive, mut negative) = (vec![0; length], vec![0; length]);
        for (exponent, coefficient) in terms {
            let digits = if coefficient.borrow().is_negative() { &mut negative } else { &mut positive };
            for (slot, digit) in digits[place(*exponent)..].iter_mut().zip(coefficient.borrow().iter_u32_digits()) {
                *slot = digit;
            }
        }
        BigInt::new(Sign::Plus, positive) - BigInt::new(Sign::Plus, negative)
    }

    fn unpack(&self, packed: &BigInt, lowest: u64) -> Vec<(u64, BigInt)> {
        let (sign, mut digits) = packed.to_u32_digits();
        digits.resize(self.slots as usize * self.width, 0);
        let slot_bits = 32 * self.width as u64;
        let full = BigInt::one() << slot_bits;
        let mut borrowed = false;
        let coefficients = digits.chunks(self.width).map(|slot| {
            let value = BigInt::from(BigUint::from_slice(slot) + u32::from(borrowed));
            borrowed = value.bits() >= slot_bits;
            let value = if borrowed { value - &full } else { value };
            if sign == Sign::Minus { -value } else { value }
        });
        (0..).map(|slot| lowest + slot * self.stride).zip(coefficients).filter(|term| !term.1.is_zero()).collect()
    }
}

/// What `multiply` would charge.
pub(crate) fn cost<C: Borrow<BigInt>>(a: &[(u64, C)], b: &[(u64, C)]) -> u64 {
    let layout = Layout::of(a, b);
    layout.packing_cost().saturating_add(kernel::product_cost(layout.bits() / 2, layout.bits() / 2))
}

/// For terms `(exponent, coefficient)` that ascend, at least one on each side.
pub(crate) fn multiply<C: Borrow<BigInt>>(
    a: &[(u64, C)],
    b: &[(u64, C)],
    work: &mut Work,
) -> Answer<Vec<(u64, BigInt)>> {
    let layout = Layout::of(a, b);
    check_size(layout.bits())?;
    work.charge(layout.packing_cost())?;
    let product = kernel::mul_any_size(&layout.pack(a), &layout.pack(b), work)?;
    Ok(layout.unpack(&product, a[0].0 + b[0].0))
}
