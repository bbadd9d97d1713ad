//! Values, and the built-in functions on them. Knows nothing of specs: a user's function is opaque here.

mod chebyshev;
mod counting;
mod entry;
mod families;
mod lists;
mod manual;
pub(crate) mod matrices;
mod numbers;
mod orthogonal;
mod polynomials;
mod primes;
mod q_product;
mod sequences;
mod sort;
mod value;

pub(crate) use counting::factorial;
pub(crate) use entry::{Action, Binding, Builtin, Calculus, Id, Notation, Reduction, Symmetry};
pub(crate) use families::{BUILTINS, find};
pub(crate) use lists::integer_range;
pub(crate) use manual::manual_page;
pub(crate) use matrices::domains::{MatrixDomain, Structure};
pub(crate) use sort::Sort;
pub(crate) use value::{Closure, Code, List, ListBuilder, Truth, Value};
