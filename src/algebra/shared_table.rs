//! Tables of integers that all claims share.

use super::{Answer, Work};
use num_bigint::BigInt;
use std::sync::Mutex;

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
