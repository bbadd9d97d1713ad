//! Special functions, as enclosures with proved error bounds. Knows nothing of specs, or of the functions' names there.
//!
//! A function is a formula in `Term`s, which may be exact numbers, enclosures or power series. Parameters stay exact
//! until a sum needs them, so a formula can see that a difference is whole. Every infinite sum is cut by one of a few
//! engines, each with its bound beside it, and `Reach` carries such a bound over to derivatives. Floating-point
//! estimates choose methods and lengths, and no bound rests on them.

mod accuracy;
mod asymptotic;
mod continuation;
mod euler_maclaurin;
mod functions;
mod summation;
mod tables;
mod term;
mod unit_argument;

pub use accuracy::evaluate;
pub use functions::*;

/// A function of numbers, from one of as many terms: `code!(zeta(s), hurwitz_zeta(s, a))`.
#[macro_export]
macro_rules! code {
    ($($function:ident($($argument:ident),+)),+) => {
        |arguments, work| {
            $crate::special::evaluate(arguments, work, &|terms| match *terms {
                $([$($argument),+] => $crate::special::$function($($argument),+),)+
                _ => unreachable!("the number of arguments has been checked"),
            })
        }
    };
}
pub use code;
