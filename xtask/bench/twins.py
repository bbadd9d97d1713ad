"""The workloads in python-flint. `python3 twins.py NAME` checks the cases of NAME.thm, and prints their number."""

import sys
from collections.abc import Callable, Iterator
from itertools import product
from math import comb, prod

from flint import acb, arb, ctx, fmpq, fmpz, fmpz_poly, nmod

Outcomes = Iterator[bool]
TOLERANCE = 1e-100


def vandermonde() -> Outcomes:
    choose = fmpz.bin_uiui
    for m, n, r in product(range(61), repeat=3):
        yield sum(choose(m, k) * choose(n, r - k) for k in range(r + 1)) == choose(m + n, r)


def newton_against_sum(x: int, r: int, steps: range, chebyshev: Callable[[int, fmpq], fmpq]) -> Outcomes:
    """`chebyshev(j, X)` is T of order 2^j."""
    b, middle, iterate = fmpq(x - r * r, 2), fmpq(x + r * r, 2), fmpq(r)
    ratio = middle / b
    for n in range(1, steps.stop):
        iterate = iterate / 2 + x / (2 * iterate)
        if n in steps:
            terms = (1 / prod((chebyshev(j, ratio) for j in range(k)), start=fmpq(2**k)) for k in range(1, n))
            yield iterate == middle / r - b / r * sum(terms, fmpq())


def sum_form() -> Outcomes:
    table = [fmpz_poly.chebyshev_t(1 << j) for j in range(4)]
    for x, r in product(range(1, 601), range(1, 101)):
        if x != r * r:
            yield from newton_against_sum(x, r, range(1, 6), lambda j, point: table[j](point))


def sum_form_deep() -> Outcomes:
    def doubled(times: int, point: fmpq) -> fmpq:
        for _ in range(times):
            point = 2 * point**2 - 1
        return point

    for x in range(51, 61):
        yield from newton_against_sum(x, 7, range(15, 19), doubled)


def pell_polynomial() -> Outcomes:
    for level in range(13):
        squares = [fmpz_poly.chebyshev_t(1 << j) ** 2 for j in range(level + 1)]
        yield squares[-1] - prod(squares[:-1], start=4**level * fmpz_poly([-1, 0, 1])) == fmpz_poly([1])


def cosine_product() -> Outcomes:
    """In Z[z] modulo the cyclotomic polynomial, with the sides cross-multiplied so that nothing is inverted."""

    def balanced(factors: list[fmpz_poly], modulus: fmpz_poly) -> fmpz_poly:
        while len(factors) > 1:
            paired = [a * b % modulus for a, b in zip(factors[::2], factors[1::2], strict=False)]
            factors = paired + factors[2 * len(paired) :]
        return factors[0]

    def householder(order: int, x: int, t: fmpq) -> fmpq:
        parts = [fmpq(), fmpq()]
        for k in range(order + 2):
            parts[k % 2] += comb(order + 1, k) * t ** (order + 1 - k) * x ** (k // 2)
        return parts[0] / parts[1]

    root = fmpz_poly([0, 1])
    for order, n in product((2, 4, 6), range(1, 6)):
        if (degree := (order + 1) ** n) > 343:
            continue
        modulus = fmpz_poly.cyclotomic(degree)
        cosines = [(root**k + root ** (degree - k)) % modulus for k in range(1, degree // 2 + 1)]
        for x, r in product(range(50, 54), (6, 7)):
            ratio, iterate = fmpq(x + r * r, x - r * r), fmpq(r)
            for _ in range(n):
                iterate = householder(order, x, iterate)
            top, bottom = (balanced([2 * ratio.p + s * ratio.q * c for c in cosines], modulus) for s in (-1, 1))
            yield bool(bottom) and iterate.p * bottom == iterate.q * r * top


def wolstenholme() -> Outcomes:
    for p in (p for p in range(5, 10001) if fmpz(p).is_prime()):
        unit = nmod(1, p * p)
        yield sum(unit / k for k in range(1, p)) == 0


def running_floor() -> Outcomes:
    three, balance = fmpz(1), 0
    for k in range(1, 100001):
        three *= 3
        balance += -1 if (three >> k) & 1 else 1
        if k > 2:
            yield balance < 0


def elementary() -> Outcomes:
    ctx.dps = 110
    for z in (acb(a, b) / 37 for a, b in product(range(1, 101), range(1, 51))):
        yield abs(z.atan().sin() * (z * z + 1).sqrt() + (z.log() / 3).exp() ** 3 - z * 2) < TOLERANCE


def zeta_reflection() -> Outcomes:
    ctx.dps = 110
    for s in (acb(a, b) / 7 for a, b in product(range(-10, 11), range(1, 21))):
        factor = acb(2) ** s * acb.pi() ** (s - 1) * (s / 2).sin_pi() * (1 - s).gamma()
        yield abs(s.zeta() - factor * (1 - s).zeta()) < TOLERANCE


def bessel_wronskian() -> Outcomes:
    ctx.dps = 135
    for nu, x in ((arb(m) / 3, arb(k) / 4) for m, k in product(range(15), range(1, 101))):
        wronskian = x.bessel_j(nu + 1) * x.bessel_y(nu) - x.bessel_j(nu) * x.bessel_y(nu + 1)
        yield abs(wronskian - 2 / (arb.pi() * x)) < TOLERANCE


if __name__ == "__main__":
    outcomes = list(globals()[sys.argv[1]]())
    if not all(outcomes):
        sys.exit(f"case {outcomes.index(False)} fails")
    print(len(outcomes))
