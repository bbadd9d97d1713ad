//! Values, and the built-in functions on them. Knows nothing of specs: a user's function is opaque here.

mod chebyshev;
mod counting;
mod data;
mod entry;
mod families;
mod functions;
mod lists;
mod manual;
pub mod matrices;
mod numbers;
mod orthogonal;
mod polynomials;
mod primes;
mod q_product;
mod sequences;
mod sort;
mod value;

pub use counting::factorial;
pub use entry::{Action, Argument, Asymptotic, Binding, Builtin, Calculus, Id, Notation, Reduction, Symmetry};
pub use families::{BUILTINS, Differential, OUTCOME, Statistic, find};
pub use functions::{FunctionSpace, Layout, PolynomialFunction, periodic_entry, periodic_sequence};
pub use lists::integer_range;
pub use manual::manual_page;
pub use matrices::domains::{MatrixDomain, Structure};
pub use sort::Sort;
pub use value::{Closure, Code, List, ListBuilder, Truth, Value};
