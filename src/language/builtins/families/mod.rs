//! The entries of the built-ins, a file for each section of the manual.

mod arbitrary;
mod bessel;
mod binders;
mod calculus;
mod counting;
mod elementary;
mod elliptic;
mod fields;
mod gamma;
mod hypergeometric;
mod lists;
mod matrices;
mod numbers;
mod polynomials;
mod primes;
mod probability;
mod roots;
mod special_integrals;
#[cfg(test)]
mod tabled_tests;
mod vectors;

pub use fields::Differential;
pub use probability::{OUTCOME, Statistic};

use super::entry::{Builtin, Family, Id};
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

/// In the order of the manual.
pub(super) static FAMILIES: &[&Family] = &[
    &binders::FAMILY,
    &numbers::FAMILY,
    &primes::FAMILY,
    &counting::FAMILY,
    &polynomials::FAMILY,
    &lists::FAMILY,
    &matrices::FAMILY,
    &vectors::FAMILY,
    &roots::FAMILY,
    &elementary::FAMILY,
    &gamma::FAMILY,
    &special_integrals::FAMILY,
    &bessel::FAMILY,
    &hypergeometric::FAMILY,
    &elliptic::FAMILY,
    &calculus::FAMILY,
    &fields::FAMILY,
    &arbitrary::FAMILY,
    &probability::FAMILY,
];

pub static BUILTINS: LazyLock<Vec<&'static Builtin>> =
    LazyLock::new(|| FAMILIES.iter().flat_map(|family| family.entries).collect());

pub fn find(name: &str) -> Option<&'static Builtin> {
    BUILTINS.iter().copied().find(|builtin| builtin.name == name)
}

impl Id {
    pub fn entry(self) -> &'static Builtin {
        static BY_ID: LazyLock<FxHashMap<Id, &'static Builtin>> =
            LazyLock::new(|| BUILTINS.iter().copied().chain([&OUTCOME]).map(|builtin| (builtin.id, builtin)).collect());
        BY_ID[&self]
    }
}

impl Builtin {
    /// Whether it belongs to number theory, where a pattern's exceptions are scattered.
    pub fn is_arithmetic(&self) -> bool {
        let others = [Id::MOD, Id::GCD, Id::LCM, Id::DIVIDES, Id::IS_SQUARE, Id::VALUATION, Id::POWER_MOD, Id::DIGITS];
        primes::FAMILY.entries.iter().any(|entry| entry.id == self.id) || others.contains(&self.id)
    }

    /// The others that are easily written for it.
    pub fn mistaken_for(&self) -> impl Iterator<Item = &'static Builtin> {
        let sets = BUILTINS.iter().filter(|other| other.id == self.id || other.confusable.contains(&self.id));
        let members = sets.flat_map(|other| std::iter::once(&other.id).chain(other.confusable));
        members.filter(|id| **id != self.id).map(|id| id.entry())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_entries_share_a_name_or_an_identity() {
        for &builtin in BUILTINS.iter() {
            let found = [find(builtin.name).unwrap(), builtin.id.entry()];
            assert!(found.iter().all(|&other| std::ptr::eq(other, builtin)), "`{}` has a twin", builtin.name);
        }
    }

    #[test]
    fn a_spelling_places_every_argument_of_some_call() {
        for builtin in BUILTINS.iter() {
            for spelling in builtin.spellings {
                let placed = (1..=9).take_while(|place| spelling.contains(&format!("#{place}"))).count();
                assert!(builtin.arity.contains(&placed), "`{spelling}` is no call of `{}`", builtin.name);
            }
        }
    }
}
