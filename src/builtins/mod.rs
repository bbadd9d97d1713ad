//! Values, and the built-in functions on them. Knows nothing of specs: a user's function is opaque here.

mod chebyshev;
mod counting;
mod determinant;
mod lists;
mod numbers;
mod polynomials;
mod primes;
mod q_product;
mod sequences;
mod table;
mod value;

pub(crate) use counting::{double_factorial, factorial};
pub(crate) use lists::integer_range;
pub(crate) use table::{Action, BUILTINS, Builtin, Calculus, Reduction, Sort, find};
pub(crate) use value::{Closure, Code, List, ListBuilder, Truth, Value};
