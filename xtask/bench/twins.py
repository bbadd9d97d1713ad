"""The workloads in python-flint. `python3 twins.py NAME` checks the cases of NAME.thm, and prints their number."""

import sys
from collections.abc import Callable, Iterator
from itertools import combinations_with_replacement, count, pairwise, permutations, product, takewhile
from math import comb, factorial, prod
from operator import mul
from typing import cast

from flint import (
    acb,
    arb,
    ctx,
    fmpq,
    fmpq_mat,
    fmpq_poly,
    fmpq_series,
    fmpz,
    fmpz_mat,
    fmpz_mpoly,
    fmpz_mpoly_ctx,
    fmpz_poly,
    fmpz_series,
    nmod,
)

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


def stern() -> Outcomes:
    s = [0, 1]
    for n in range(2, 500002):
        s.append(s[n // 2] + s[n // 2 + 1] if n % 2 else s[n // 2])
    for n in range(1, 500001):
        yield s[n + 1] == s[n - 1] + s[n] - 2 * (s[n - 1] % s[n])


def durfee() -> Outcomes:
    top = 500
    ctx.cap = top + 1
    q, one = fmpz_series([0, 1]), fmpz_series([1])
    for k in range(40):
        total, left, right = 0 * one, one, prod((1 - q**j for j in range(1, k + 1)), start=one)
        for n in (n for n in range(top) if n * (n + k) <= top):
            total += q ** (n * (n + k)) / (left * right)
            left, right = left * (1 - q ** (n + 1)), right * (1 - q ** (n + k + 1))
        yield not any((total - one / prod((1 - q**j for j in range(1, top + 1)), start=one)).coeffs())


def denesting() -> Outcomes:
    """With u and v the positive roots on the left, u v is a root of a^2 - b and (u + v)^2 is 2a + 2 u v."""
    v, u = fmpz_mpoly_ctx.get(("v", "u"), "lex").gens()
    for a, b in product(range(40, 140), range(1, 201)):
        sides = ((u * v) ** 2 - a * a + b, (u + v) ** 2 - 2 * a - 2 * u * v)
        yield not any(side % (v * v + u * u - 2 * a) % ((u * u - a) ** 2 - b) for side in sides)


def log_moments() -> Outcomes:
    """Arb cannot integrate up to the singularity, so x is exp(-t), and the range is cut where the rest is below 1e-40."""
    ctx.dps = 34

    def moment(n: int, rate: acb) -> acb:
        return acb.integral(lambda t, _: (-rate * t).exp() * t**n, 0, 120)

    for n, k in product(range(1, 5), range(1, 101)):
        rate = acb(k) / 7 + 1
        yield abs(moment(n, rate) * rate ** (n + 1) / factorial(n) - 1) < 1e-30


def landen() -> Outcomes:
    ctx.dps = 115
    for k in (acb(j) / 12001 for j in range(1, 12001)):
        right = 2 * (k * k).elliptic_e() - (1 - k * k) * (k * k).elliptic_k()
        yield abs((1 + k) * (4 * k / (1 + k) ** 2).elliptic_e() - right) < TOLERANCE


def cauchy_inverse() -> Outcomes:
    for nodes in (range(1, n + 1) for n in range(1, 51)):
        matrix = fmpq_mat([[fmpq(1, 2 * i + 3 * j - 1) for j in nodes] for i in nodes])
        yield sum(matrix.inv().entries()) == sum(5 * i - 1 for i in nodes)


def perron() -> Outcomes:
    ctx.dps = 20
    for m in range(1, 3001):
        rows = [[(m * (i + 2 * j) ** 3 + i * j * j) % 1009 + 1 for j in range(1, 6)] for i in range(1, 6)]
        least = min(map(sum, rows))
        # The stubs of python-flint leave out the multiplicities.
        roots = cast("list[tuple[acb, int]]", fmpz_mat(rows).charpoly().complex_roots())
        yield any(abs(root) > least for root, _ in roots)


def squarefree_divisors() -> Outcomes:
    for n in map(fmpz, range(900001, 1000001)):
        divisors = [fmpz(1)]
        for prime, exponent in n.factor():
            divisors = [d * prime**i for d in divisors for i in range(exponent + 1)]
        yield sum(fmpq(d.moebius_mu() ** 2, d.euler_phi()) for d in divisors) == fmpq(n, n.euler_phi())


def jensen() -> Outcomes:
    """Both sides are multiplied by n!, so that the coefficients are integers."""
    x, y, z = fmpz_mpoly_ctx.get(("x", "y", "z"), "lex").gens()

    def falling(top: fmpz_mpoly, length: int) -> fmpz_mpoly:
        return prod((top - i for i in range(length)), start=x**0)

    for n in range(33):
        left = sum(comb(n, k) * falling(x + k * z, k) * falling(y - k * z, n - k) for k in range(n + 1))
        yield left == sum(comb(n, k) * factorial(k) * falling(x + y - k, n - k) * z**k for k in range(n + 1))


def lah() -> Outcomes:
    for k, n in combinations_with_replacement(range(1, 71), 2):
        left = sum(abs(fmpz.stirling_s1(n, j)) * fmpz.stirling_s2(j, k) for j in range(k, n + 1))
        yield left == comb(n - 1, k - 1) * factorial(n) // factorial(k)


def two_squares() -> Outcomes:
    ctx.dps = 115
    small = arb(10) ** -115

    def total(terms: Iterator[arb]) -> arb:
        return sum(takewhile(lambda term: term > small, terms), arb())

    for q in (arb(m) / (m + 300) for m in range(1, 501)):
        theta = 1 + 2 * total(q ** (k * k) for k in count(1))
        yield abs(theta**2 - 1 - 4 * total(q**k / (1 + q ** (2 * k)) for k in count(1))) < TOLERANCE


def jacobsthal() -> Outcomes:
    for p in (p for p in range(3, 6001) if fmpz(p).is_prime()):
        yield sum(nmod(k * k + k, p) ** (p // 2) for k in range(1, p)) == p - 1


def binomial_skew() -> Outcomes:
    for n, j in product(range(1, 101), repeat=2):
        p = fmpq(j, 101)
        weights = [comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(n + 1)]
        yield sum(weight * (k - n * p) ** 3 for k, weight in enumerate(weights)) == n * p * (1 - p) * (1 - 2 * p)


def rodrigues() -> Outcomes:
    for n, j in product(range(1, 101), range(1, 61)):
        derivative = fmpq_poly([-1, 0, 1]) ** n
        for _ in range(n):
            derivative = derivative.derivative()
        yield derivative(fmpq(j, 7)) == 2**n * factorial(n) * fmpq_poly.legendre_p(n)(fmpq(j, 7))


def collatz() -> Outcomes:
    for start in range(1, 40001):
        n, made = start, 0
        while n != 1:
            n, made = 3 * n + 1 if n % 2 else n // 2, made + 1
        yield made < 400


def diaconis_graham() -> Outcomes:
    for s in permutations(range(8)):
        inversions = sum(s[i] > s[j] for j in range(8) for i in range(j))
        yield inversions <= sum(abs(s[i] - i) for i in range(8)) <= 2 * inversions


def odd_parts() -> Outcomes:
    def partitions(n: int, least: int = 1) -> Iterator[tuple[int, ...]]:
        yield (n,)
        for part in range(least, n // 2 + 1):
            yield from ((part, *rest) for rest in partitions(n - part, part))

    for n in range(1, 47):
        odd = sum(all(part % 2 for part in p) for p in partitions(n))
        yield odd == sum(all(a != b for a, b in pairwise(p)) for p in partitions(n))


def goldbach() -> Outcomes:
    primes = [p for p in range(10000) if fmpz(p).is_prime()]
    for n in range(10**12, 10**12 + 50001):
        yield any(fmpz(2 * n - p).is_prime() for p in primes)


def lucas_binet() -> Outcomes:
    root = fmpz_poly([0, 1])
    for d, n in product(range(2, 301), range(1, 201)):
        modulus, above, below = root**2 - d, root**0, root**0
        for bit in f"{n:b}":
            above = above**2 * (1 + root) ** int(bit) % modulus
            below = below**2 * (1 - root) ** int(bit) % modulus
        yield above - below == 2 * root * (fmpz_mat([[2, d - 1], [1, 0]]) ** n)[1, 0]


def partial_fractions() -> Outcomes:
    """The terms are added over the product of their denominators."""
    x = fmpz_poly([0, 1])
    for n in range(1, 151):
        above, below = 0 * x, x**0
        for k in range(n + 1):
            above, below = above * (x + k) + (-1) ** k * comb(n, k) * below, below * (x + k)
        yield above * prod((x + k for k in range(n + 1)), start=x**0) == factorial(n) * below


def incomplete_gamma() -> Outcomes:
    ctx.dps = 125
    for x in (arb(k) / 1000 for k in range(1, 4001)):
        yield abs((x * x).gamma_upper(arb(3) / 2) - arb.pi().sqrt() * x.erfc() / 2 - x * (-x * x).exp()) < TOLERANCE


def triple_product() -> Outcomes:
    def cross(u: tuple[int, ...], v: tuple[int, ...]) -> tuple[int, ...]:
        return u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]

    for a, b, c in product(product(range(-1, 3), repeat=3), repeat=3):
        on_c, on_b = sum(map(mul, a, c)), sum(map(mul, a, b))
        yield cross(a, cross(b, c)) == tuple(on_c * y - on_b * z for y, z in zip(b, c, strict=True))


def kummer() -> Outcomes:
    def digit_sum(n: int, p: int) -> int:
        return n % p + digit_sum(n // p, p) if n else 0

    for p, m, n in product((2, 3, 5), range(1, 251), range(1, 251)):
        rest, power = fmpz.bin_uiui(m + n, n), 0
        while rest % p == 0:
            rest, power = rest // p, power + 1
        yield power * (p - 1) == digit_sum(m, p) + digit_sum(n, p) - digit_sum(m + n, p)


def leading_term() -> Outcomes:
    for a in range(1, 10001):
        t = fmpq_series([0, a], prec=9)
        yield (t.tan().sin() - t.sin().tan()).coeffs()[:8] == [0] * 7 + [fmpq(-(a**7), 30)]


if __name__ == "__main__":
    outcomes = list(globals()[sys.argv[1]]())
    if not all(outcomes):
        sys.exit(f"case {outcomes.index(False)} fails")
    print(len(outcomes))
