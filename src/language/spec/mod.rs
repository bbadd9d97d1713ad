//! From files to claims that are ready to run: imports are followed, and every name becomes a slot. Evaluates nothing.

mod attribution;
mod claim;
mod declared;
pub mod ir;
mod library;
mod names;
mod print;
mod randomness;
mod resolve;
mod suggest;
mod unit;
mod uses;

pub use claim::{Claim, Hypothesis};
pub use declared::Declared;
pub use library::{Library, ModuleId};
pub use print::{Precedence, print};
pub use unit::{Entry, Unit};
pub use uses::uses;
