//! Tables of integers that all claims share.

use super::{Answer, Rational, Work};
use num_bigint::BigInt;
use std::sync::{Mutex, OnceLock};

/// The start of a sequence, shared by all claims. A price must not depend on what other claims did, so a term near the
/// start is always charged as a look-up, and a later one as if the table were empty.
pub struct SharedTable {
    terms: Mutex<Vec<BigInt>>,
    /// Gives the first so many terms.
    fill: fn(usize) -> Vec<BigInt>,
}

impl SharedTable {
    pub const fn new(fill: fn(usize) -> Vec<BigInt>) -> Self {
        Self { terms: Mutex::new(Vec::new()), fill }
    }

    pub fn term(&self, n: u64, price: u64, work: &mut Work) -> Answer<BigInt> {
        work.charge(price)?;
        let (n, mut terms) = (n as usize, self.terms.lock().unwrap_or_else(std::sync::PoisonError::into_inner));
        if terms.len() <= n {
            *terms = (self.fill)(n + 1 + (n / 3).min(4096));
        }
        Ok(terms[n].clone())
    }
}

/// The rows that a `Triangle` holds. The largest then takes about 20 MiB.
const TRIANGLE_ROWS: usize = 401;
const LOOK_UP_COST: u64 = 30;

/// The first rows of a triangle with `T(0, 0) = 1` and `T(n, k) = a T(n - 1, k) + b T(n - 1, k - 1)`. Each row is made
/// when it is first needed, and every entry is priced as a look-up.
pub struct Triangle {
    rows: [OnceLock<Vec<Rational>>; TRIANGLE_ROWS],
    /// Gives a and b from n and k.
    weights: fn(i64, i64) -> (i64, i64),
}

impl Triangle {
    pub const fn new(weights: fn(i64, i64) -> (i64, i64)) -> Self {
        Self { rows: [const { OnceLock::new() }; TRIANGLE_ROWS], weights }
    }

    fn row(&self, n: usize) -> &[Rational] {
        self.rows[n].get_or_init(|| {
            let Some(above) = n.checked_sub(1).map(|n| self.row(n)) else { return vec![Rational::ONE] };
            let times =
                |k: usize, weight: i64| above.get(k).map_or(BigInt::ZERO, |entry| &*entry.raw_parts().0 * weight);
            let entry = |k: usize| {
                let (a, b) = (self.weights)(n as i64, k as i64);
                Rational::from(times(k, a) + times(k.wrapping_sub(1), b))
            };
            (0..=n).map(entry).collect()
        })
    }

    /// Gives `None` for a row that the table does not hold, and on the plain way.
    pub fn entry(&self, n: i64, k: i64, work: &mut Work) -> Answer<Option<Rational>> {
        let Some(n) = usize::try_from(n).ok().filter(|&n| n < TRIANGLE_ROWS && !work.plain) else { return Ok(None) };
        work.charge(LOOK_UP_COST)?;
        Ok(Some(usize::try_from(k).ok().and_then(|k| self.row(n).get(k)).map_or(Rational::ZERO, Rational::clone)))
    }
}
