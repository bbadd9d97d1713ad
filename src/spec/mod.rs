//! From files to claims that are ready to run: imports are followed, and every name becomes a slot. Evaluates nothing.

mod attribution;
mod claim;
mod declared;
pub(crate) mod ir;
mod library;
mod names;
mod print;
mod resolve;
mod suggest;
mod unit;
mod uses;

#[cfg(test)]
mod tests;

pub(crate) use claim::{Claim, Hypothesis};
pub(crate) use declared::Declared;
pub(crate) use library::{Library, ModuleId};
pub(crate) use print::{Precedence, print};
pub(crate) use unit::{Entry, Unit};
pub(crate) use uses::uses;
