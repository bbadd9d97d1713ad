//! Primes, and the functions that come from a factorisation.

use crate::builtins::entry::*;
use crate::builtins::primes;

pub(super) static FAMILY: Family = Family { title: "Primes", introduction: "", entries: ENTRIES };

entries! {
    IS_PRIME = test("is_prime", "n", primes::is_prime)
        .row("Whether an integer is prime; false below 2. For a very large n, true means a probable prime, and the \
              verdict's strength says so.",
             "is_prime(2^61 - 1)", "true")
        .notation(Notation::Property(" is prime")).gp_exact("ispseudoprime");
    PRIME = number("prime", "n", primes::prime)
        .row("The n-th prime, for an integer n >= 1. The first is 2.", "prime(100)", "541")
        .symbol(&[r"\mathrm{prime}_{#1}"], "the primes, in their order").spellings(&["p_{#1}"]).gp_exact("prime")
        .domain(&[Argument::Positive]);
    PRIME_PI = number("prime_pi", "x", primes::prime_pi)
        .row("The number of primes up to a real x.", "prime_pi(1000)", "168")
        .symbol(&[r"\pi"], "prime-counting function").spellings(&[r"\pi(#1)"]).gp_exact("primepi").jumps();
    FACTOR = list("factor", "n", primes::factor)
        .row("The factorisation of an integer n >= 1, as a list of pairs [prime, exponent] with the primes ascending.",
             "factor(360)", "[[2, 3], [3, 2], [5, 1]]")
        .gp_exact("(n) -> [Vec(row) | row <- Vec(factor(n)~)]")
        .domain(&[Argument::Positive]);
    IS_SQUAREFREE = test("is_squarefree", "n", primes::is_squarefree)
        .row("Whether no square above 1 divides the integer n. False for 0.",
             "[is_squarefree(30), is_squarefree(18)]", "[true, false]")
        .notation(Notation::Property(" is squarefree")).gp_exact("issquarefree");
    DIVISORS = list("divisors", "n", primes::divisors)
        .row("The positive divisors of an integer n >= 1, ascending.", "divisors(28)", "[1, 2, 4, 7, 14, 28]")
        .gp_exact("divisors")
        .domain(&[Argument::Positive]);
    TOTIENT = number("totient", "n", primes::totient)
        .row("Euler's function: how many of 1..n are coprime to n, for an integer n >= 1.", "totient(36)", "12")
        .symbol(&[r"\varphi"], "Euler’s totient").spellings(&[r"\varphi(#1)", r"\phi(#1)"]).gp_exact("eulerphi")
        .domain(&[Argument::Positive]);
    MOEBIUS = number("moebius", "n", primes::moebius)
        .row("The Möbius function of an integer n >= 1: 0 if a square above 1 divides it, and otherwise -1 to the \
              number of its primes.",
             "[moebius(30), moebius(12)]", "[-1, 0]")
        .symbol(&[r"\mu"], "Möbius function").spellings(&[r"\mu(#1)"]).gp_exact("moebius")
        .domain(&[Argument::Positive]);
    DIVISOR_SIGMA = number("divisor_sigma", "k, n", primes::divisor_sigma)
        .row("The sum of d^k over the positive divisors d of an integer n >= 1. The exponent comes first, and may be \
              any number.",
             "divisor_sigma(1, 28)", "56")
        .symbol(&[r"\sigma_{#1}"], "sum of powers of the divisors").spellings(&[r"\sigma_{#1}(#2)"])
        .gp("(k, n) -> sumdiv(n, d, d^k)")
        .domain(&[Argument::Any, Argument::Positive]);
    KRONECKER = number("kronecker", "a, n", primes::kronecker)
        .row("The Kronecker symbol of any two integers. For an odd n > 0 it is the Jacobi symbol, and for an odd \
              prime the Legendre symbol.",
             "[kronecker(2, 7), kronecker(3, 7)]", "[1, -1]")
        .plain(&[r"(\frac{#1}{#2})_{\mathrm{K}}"]).gp_exact("kronecker");
}
