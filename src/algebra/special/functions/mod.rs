//! The functions themselves. Each first settles its poles and exact values, and then picks a formula.

mod agm;
mod basic_hypergeometric;
mod bessel;
mod confluent;
mod elliptic;
mod error_function;
mod exponential_integral;
mod gamma;
mod hypergeometric;
mod incomplete;
mod lambert;
mod polylog;
mod theta;
mod zeta;

pub use agm::agm;
pub use basic_hypergeometric::q_hypergeometric;
pub use bessel::{airy_ai, airy_bi, bessel_i, bessel_j, bessel_k, bessel_y};
pub use confluent::hypergeometric_u;
pub use elliptic::{elliptic_e, elliptic_f, elliptic_k, incomplete_elliptic_e};
pub use error_function::{erf, erfc, erfi, fresnel_c, fresnel_s};
pub use exponential_integral::{cos_integral, exp_integral_e, exp_integral_ei, log_integral, sin_integral};
pub use gamma::{beta, gamma, gamma_reciprocal, log_gamma};
pub use hypergeometric::hypergeometric;
pub use incomplete::{beta_incomplete, gamma_lower, gamma_upper};
pub use lambert::{lambert_w, principal_lambert_w};
pub use polylog::polylog;
pub use theta::{dedekind_eta, jacobi_theta};
pub use zeta::{digamma, harmonic, hurwitz_zeta, polygamma, zeta};

use super::term::Term;
use std::cmp::Ordering;

/// Whether `z^exponent` certainly has no limit at z = 0.
fn is_singular_power(exponent: Term) -> bool {
    match exponent.re_sign() {
        Some(Ordering::Equal) => !exponent.is_series() && !exponent.least().is_zero(),
        sign => sign == Some(Ordering::Less),
    }
}
