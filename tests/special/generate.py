"""Print a table of function values at seeded points, computed by Arb through python-flint.

    python3 tests/special/generate.py > tests/special/values.txt

A row is a built-in's name, its arguments, `=`, and the two parts of its value. An argument is `re` or `re,im` in
fractions, or a list of those in brackets with `;` between. Each `'` after one takes a derivative with respect to it.
The points favour the hard places: cuts and both their sides, poles, whole parameters and huge arguments.
"""

import argparse
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from flint import acb, arb, ctx, fmpq

DIGITS = 60
# Arguments are rounded to this many bits, so that Arb sees exact numbers and never a ball around a whole difference.
ARGUMENT_BITS = 1000
STEP_BITS = 260
PRECISIONS = (1500, 3000, 6000)

rng = random.Random()


@dataclass(frozen=True)
class Point:
    re: Fraction
    im: Fraction = Fraction(0)

    def __add__(self, other: "Point") -> "Point":
        return Point(self.re + other.re, self.im + other.im)

    def __str__(self) -> str:
        return f"{self.re},{self.im}" if self.im else str(self.re)

    def rounded(self) -> acb:
        with ctx.workprec(ARGUMENT_BITS):
            return acb(*(arb(fmpq(part.numerator, part.denominator)).mid() for part in (self.re, self.im)))


Draw = Callable[[], Point]


def fraction(size: float) -> Fraction:
    denominator = rng.choice([1, 2, 3, 4, 7, 13, 97])
    return Fraction(rng.randint(-int(size * denominator), int(size * denominator)), denominator)


def tiny() -> Fraction:
    return Fraction(rng.choice([-1, 1]), 10 ** rng.choice([2, 6, 18, 30]))


def whole(low: int, high: int) -> Point:
    return Point(Fraction(rng.randint(low, high)))


def real(size: float = 6) -> Point:
    return Point(fraction(size))


def anywhere(size: float) -> Point:
    """On an axis, just beside one, or off both."""
    x, y = fraction(size), fraction(size)
    return rng.choice([Point(x), Point(x), Point(x, tiny()), Point(Fraction(0), y), Point(tiny(), y), Point(x, y)])


def near(centre: Point) -> Point:
    return centre + rng.choice([Point(tiny()), Point(tiny(), tiny()), Point(Fraction(0), tiny())])


def argument(largest: float = 1e6) -> Point:
    if rng.random() < 0.15:
        return near(whole(-2, 2))
    return anywhere(min(largest, rng.choice([1, 3, 3, 10, 30, 80, 200, 1000, 1e6])))


def parameter() -> Point:
    kinds = [whole(-5, 6), whole(0, 3), near(whole(-4, 4)), real(), real(), real(40), Point(fraction(4), fraction(4))]
    return rng.choice(kinds)


def circle() -> Point:
    """About the unit circle, where no series serves, and above all near 1 and exp(±pi I/3)."""
    t = fraction(4)
    on = Point((1 - t * t) / (1 + t * t), 2 * t / (1 + t * t))
    corner = Point(Fraction(1, 2), Fraction(rng.choice([-13, 13]), 15))
    return rng.choice([on, corner, near(whole(1, 1)), whole(1, 1), anywhere(1), anywhere(2), anywhere(5), argument()])


def nome() -> Point:
    return rng.choice([Point(fraction(9) / 10), Point(fraction(6) / 10, fraction(6) / 10)])


def upper_half() -> Point:
    height = (abs(fraction(3)) + Fraction(1, 9)) / rng.choice([1, 1, 10, 1000, 10**6])
    return Point(rng.choice([Fraction(0), fraction(2), fraction(30), Fraction(rng.randint(0, 10**6), 10**6)]), height)


def branch_point() -> Point:
    inverse_e = Fraction("0.367879441171442321595523770161460867445811131")
    return rng.choice([argument(), anywhere(1), Point(fraction(4) / 10), near(Point(-inverse_e))])


def pfq(p: int, *arguments: acb) -> acb:
    *parameters, z = arguments
    upper, lower = parameters[:p], parameters[p:]
    if (p, len(lower)) == (2, 1):
        return z.hypgeom_2f1(upper[0], upper[1], lower[0])
    return z.hypgeom([*upper], [*lower])


def integrated_2f1(a: acb, b: acb, _one: acb, c: acb, _two: acb, z: acb) -> acb:
    """3F2(a, b, 1; c, 2; z), since Arb has no 3F2 beyond the unit disc."""
    return (z.hypgeom_2f1(a - 1, b - 1, c - 1) - 1) * (c - 1) / ((a - 1) * (b - 1) * z)


def q_series(r: int, *arguments: acb) -> acb:
    """Summed until the terms are negligible, since Arb has none."""
    *parameters, q, z = arguments
    upper, lower = parameters[:r], parameters[r:]
    total, term, power = acb(0), acb(1), acb(1)
    for index in range(20000):
        total += term
        term *= z * (-power) ** (1 + len(lower) - r) / (1 - power * q)
        for a in upper:
            term *= 1 - a * power
        for b in lower:
            term /= 1 - b * power
        if not term.is_finite() or not term.rad() < 1:
            break
        term, power = term.mid(), (power * q).mid()
        if index > 200 and abs(term) < abs(total) * arb(2) ** -1100:
            return total
    return acb("nan")


@dataclass(frozen=True)
class Function:
    name: str
    value: Callable[..., acb]
    draws: tuple[Draw, ...]
    # The arguments in which derivatives are taken.
    variables: tuple[int, ...] = (-1,)
    # The lengths of the lists that its first arguments form.
    lists: tuple[int, ...] = ()


def unary(name: str, value: Callable[[acb], acb], largest: float = 1e6) -> Function:
    return Function(name, value, (partial(argument, largest),))


def of_order(name: str, value: Callable[[acb, acb], acb]) -> Function:
    return Function(name, lambda order, z: value(z, order), (parameter, argument))


def hypergeometric(p: int, q: int, z: Draw, variables: tuple[int, ...] = (-1,)) -> Function:
    return Function("hypergeometric", partial(pfq, p), (parameter,) * (p + q) + (z,), variables, (p, q))


def basic(r: int, s: int, z: Draw) -> Function:
    return Function("q_hypergeometric", partial(q_series, r), (parameter,) * (r + s) + (nome, z), lists=(r, s))


ELEMENTARY = ["exp", "log", "sqrt", "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "sech"]
ELEMENTARY += ["csch", "asin", "acos", "atan", "asinh", "acosh", "atanh", "sinc"]
one, two = partial(whole, 1, 1), partial(whole, 2, 2)
small, moderate = partial(argument, 10), partial(argument, 200)

FUNCTIONS = [
    *(unary(name, getattr(acb, name)) for name in ELEMENTARY),
    unary("acot", lambda z: (1 / z).atan()),
    unary("acoth", lambda z: (1 / z).atanh()),
    Function("arg", lambda z: acb(z.arg()), (argument,), ()),
    Function("atan2", lambda y, x: acb(arb.atan2(y.real, x.real)), (real, real), ()),
    Function("log", lambda x, base: x.log() / base.log(), (argument, argument), (0,)),
    Function("euler_gamma", lambda: acb(arb.const_euler()), (), ()),
    Function("catalan_constant", lambda: acb(arb.const_catalan()), (), ()),
    unary("gamma", acb.gamma),
    unary("gamma_reciprocal", acb.rgamma),
    unary("log_gamma", acb.lgamma),
    unary("digamma", acb.digamma),
    Function("polygamma", lambda m, z: z.polygamma(m), (lambda: rng.choice([whole(1, 30), real()]), moderate)),
    Function("beta", lambda a, b: a.gamma() * b.gamma() * (a + b).rgamma(), (parameter, argument)),
    of_order("gamma_upper", acb.gamma_upper),
    of_order("gamma_lower", acb.gamma_lower),
    Function("beta_incomplete", acb.beta_lower, (circle, parameter, parameter), (0,)),
    unary("zeta", acb.zeta, 1000),
    Function("zeta", acb.zeta, (parameter, moderate), (0, 1)),
    Function("polylog", lambda s, z: z.polylog(s), (parameter, circle)),
    Function("harmonic", lambda x, r: r.zeta() - r.zeta(x + 1), (moderate, parameter), (0,)),
    *(unary(name, getattr(acb, name), 1000) for name in ["erf", "erfc", "erfi", "fresnel_s", "fresnel_c"]),
    unary("exp_integral_ei", acb.ei),
    of_order("exp_integral_e", acb.expint),
    unary("sin_integral", acb.si),
    unary("cos_integral", acb.ci),
    unary("log_integral", acb.li),
    Function("lambert_w", lambda z: z.lambertw(), (branch_point,)),
    Function("lambert_w", lambda z, k: z.lambertw(k.unique_fmpz()), (branch_point, partial(whole, -2, 2)), (0,)),
    *(of_order(name, getattr(acb, name)) for name in ["bessel_j", "bessel_y", "bessel_i", "bessel_k"]),
    unary("airy_ai", acb.airy_ai),
    unary("airy_bi", acb.airy_bi),
    hypergeometric(0, 1, argument),
    hypergeometric(1, 1, argument, (-1, 0)),
    hypergeometric(2, 2, moderate),
    hypergeometric(2, 1, circle),
    hypergeometric(2, 1, circle, (-1, 0, 2)),
    hypergeometric(4, 3, nome),
    Function("hypergeometric", integrated_2f1, (parameter, parameter, one, parameter, two, circle), (-1, 0), (3, 2)),
    Function("hypergeometric_u", lambda a, b, z: z.hypgeom_u(a, b), (parameter, parameter, argument)),
    basic(1, 1, small),
    basic(2, 1, nome),
    Function("agm", acb.agm, (argument, argument)),
    unary("elliptic_k", acb.elliptic_k),
    unary("elliptic_e", acb.elliptic_e),
    Function("elliptic_f", acb.elliptic_f, (small, circle), (0, 1)),
    Function("elliptic_e", acb.elliptic_e_inc, (small, circle), (0, 1)),
    Function("dedekind_eta", acb.modular_eta, (upper_half,)),
    Function(
        "jacobi_theta",
        lambda j, z, tau: z.modular_theta(tau)[int(j.unique_fmpz()) - 1],
        (partial(whole, 1, 4), partial(argument, 3), upper_half),
        (1, 2),
    ),
]


def derivative(function: Function, points: list[Point], place: int, order: int) -> acb:
    """By a central difference along the real direction, whose error is far below the digits that are printed."""
    arguments, step = [point.rounded() for point in points], arb(2) ** -STEP_BITS
    if order == 0:
        return function.value(*arguments)
    total, centre = acb(0), arguments[place]
    for k in range(order + 1):
        arguments[place] = centre + (order - 2 * k) * step
        total += (-1) ** k * arb.bin_uiui(order, k) * function.value(*arguments)
    return total / (2 * step) ** order


def is_on_jump(function: Function, points: list[Point], place: int) -> bool:
    """Whether a real step leaves the value behind: at a pole, at a branch point, or across a cut."""
    if function.draws[place] is circle and points[place] == one():
        return True
    with ctx.workprec(PRECISIONS[0]):
        slope = derivative(function, points, place, 2)
        return not abs(slope) < (abs(derivative(function, points, place, 0)) + 1) * arb(2) ** (STEP_BITS - 10)


def row(function: Function) -> str | None:
    """None where Arb finds no value, or where it is 0 or too large to write."""
    points = [draw() for draw in function.draws]
    words, place, order = [str(point) for point in points], 0, 0
    if function.variables and rng.random() < 0.25:
        place, order = rng.choice(function.variables), rng.choice([1, 1, 2, 3])
        words[place] += "'" * order
        if is_on_jump(function, points, place):
            return None
    for start, length in enumerate(function.lists):
        words[start : start + length] = ["[" + ";".join(words[start : start + length]) + "]"]
    for precision in PRECISIONS:
        with ctx.workprec(precision):
            value = derivative(function, points, place, order)
            if value.is_finite() and value.rad() < abs(value).lower() * arb(10) ** -(DIGITS + 5):
                if abs(abs(value).log()) > 10**9:
                    return None
                parts = [part.mid().str(DIGITS, radius=False) for part in (value.real, value.imag)]
                return " ".join([function.name, *words, "=", *parts])
    return None


def rows(function: Function, count: int) -> Iterator[str]:
    found = (row(function) for _ in range(20 * count))
    for _, line in zip(range(count if function.draws else 1), filter(None, found), strict=False):
        yield line


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=12, help="rows for each function")
    parser.add_argument("names", nargs="*", help="only these functions")
    options = parser.parse_args()
    for index, function in enumerate(FUNCTIONS):
        if not options.names or function.name in options.names:
            rng.seed(f"{options.seed} {function.name} {sum(f.name == function.name for f in FUNCTIONS[:index])}")
            for line in rows(function, options.count):
                print(line, flush=True)


if __name__ == "__main__":
    main()
