//! Each kind of number is tested by its laws, and against an independent way of getting the same value.

mod arbitrary;
mod balls;
mod enclosures;
mod fast_paths;
mod fields;
mod formal;
mod rationals;
