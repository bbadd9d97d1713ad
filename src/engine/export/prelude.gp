\\ Whether x is zero, as far as floating point can tell beside numbers of the given size.
negligible(x, size) = x == 0 || (precision(x) < oo && magnitude(x) < max(size, 0) - tolerance);

magnitude(x) = exponent(if(type(x) == "t_RFRAC", numerator(x), x));

\\ Drops the rounding error from a number that should be real, or whole. In an integrand a tiny value is no error.
snap(x) =
{
  if(type(x) == "t_COMPLEX" && negligible(imag(x), exponent(x)), x = real(x));
  if(in_integrand === 1 && type(x) == "t_REAL" && exponent(x) < -1, return(x));
  if(type(x) == "t_REAL" && exponent(x) < tolerance/2 && negligible(x - round(x), exponent(x)), round(x), x);
}

same(a, b) =
{
  if((type(a) == "t_VEC") != (type(b) == "t_VEC"), error("a list is compared with a number"));
  if(type(a) == "t_VEC", #a == #b && !#[i | i <- [1..#a], !same(a[i], b[i])],
    negligible(gap(a, b), iferr(max(magnitude(a), magnitude(b)), failure, 0)));
}

\\ The difference of two series, as far as they are compared.
series_gap(a, b) =
{
  if(serprec(a - b, series_variable) <= series_order, error("a series has too few terms"));
  truncate(a - b + O(series_variable^(series_order + 1)));
}

eq(a, b) = sides = [a, b]; same(a, b);

lt(a, b) = !eq(a, b) && snap(a) < snap(b);

le(a, b) = eq(a, b) || snap(a) < snap(b);

gt(a, b) = !le(a, b);

ge(a, b) = !lt(a, b);

congruent(a, b, m) = sides = iferr(lift(Mod([a, b], m)), failure, [a, b]); Mod(a - b, m) == 0;

\\ Whether x, rounded or truncated to a multiple of the unit, is the printed number.
has_digits(x, printed, unit) =
{
  my(excess = snap((if(printed < 0, -x, x) - abs(printed))/unit));
  sides = [x, printed];
  if(printed, excess >= -1/2, excess > -1) && excess < 1;
}

\\ A proposition that has no two sides to print.
fact(truth) = sides = 0; truth;

among(x, list) = #[e | e <- list, same(x, e)] > 0;

choices(v, n) = my(all = [[]]); for(i = 1, n, all = [concat(t, [e]) | t <- all; e <- v]); all;

is_whole(x) = type(snap(x)) == "t_INT";

is_rational(x) = if(precision(snap(x)) < oo, error("floating point does not show what is rational"), !imag(snap(x)));

undefined(why) = error("undefined: ", why);

assigned(x) = if(x === "unset", undefined("a variable has no value"), x);

\\ Keeps the values of a recurrence.
remembered(key, compute) =
{
  my(value);
  if(!mapisdefined(memory, key, &value), value = compute(); mapput(~memory, key, value));
  value;
}

memory = Map();

\\ A list of rows is a matrix, and a list of numbers is a column.
as_matrix(A) = if(!#A, [;], is_column(A), Mat(A~), matrix(#A, #A[1], i, j, A[i][j]));

is_column(A) = #A && type(A[1]) != "t_VEC";

as_rows(M) = [Vec(row) | row <- Vec(M~)];

as_shaped(M, like) = if(is_column(like), Vec(M[, 1]), as_rows(M));

times(A, B) = if(type(A) == "t_VEC" && type(B) == "t_VEC", as_shaped(as_matrix(A) * as_matrix(B), B), A * B);

raised(A, n) = if(type(A) == "t_VEC", as_shaped(as_matrix(A)^n, A), A^n);

mirrored(M) = matrix(#M, #M, i, j, M[max(i, j), min(i, j)]);

is_symmetric(A) = same(A, as_rows(as_matrix(A)~));

is_orthogonal(A) = same(times(as_rows(as_matrix(A)~), A), as_rows(matid(#A)));

is_definite(A) =
{
  my(M = as_matrix(A));
  same(A, as_rows(conj(M~))) && !#[k | k <- [1..#A], snap(matdet(M[1..k, 1..k])) <= 0];
}

\\ The eigenvalues, by real and then imaginary part.
spectrum(M) =
{
  my(order = (a, b) -> if(same(real(a), real(b)), sign(imag(a - b)), sign(real(a - b))));
  vecsort(apply(snap, Vec(polroots(charpoly(M)))), order);
}

singular_spectrum(M) = Vecrev(sqrt(abs(spectrum(if(#M~ < #M, M * conj(M~), conj(M~) * M)))));

\\ What `take` reads from the series of f at a, in a new variable.
expansion(f, a, terms, take) =
{
  local(depth = depth + 1);
  my(h = steps[depth]);
  \\ A division may fail only because a coefficient that should vanish is rounded.
  take(iferr(f(a + h + O(h^(terms + 30))), failure, error("no series was found"), errname(failure) == "e_INV"), h);
}

coefficient(f, a, m) = expansion(f, a, abs(m), (series, h) -> polcoef(series, m, h));

\\ At a rounded point, a zero that should cancel a pole would miss it.
exact_point(a) = if(precision(snap(a)) < oo, error("the point is not exact in GP"), snap(a));

degree_of(f) =
{
  local(depth = depth + 1);
  my(h = steps[depth], P = f(h), n = poldegree(P, h));
  while(type(P) == "t_POL" && n > 0 && same(polcoef(P, n, h), 0), n--);
  n;
}

order_of_convergence(f, a) =
{
  my(p = 1);
  a = exact_point(a);
  while(same(coefficient(f, a, p), 0), p++);
  if(!same(coefficient(f, a, 0), a) || abs(coefficient(f, a, 1)) >= 1, undefined("it does not converge"), p);
}

finite_limit(f, a) =
{
  expansion(f, exact_point(a), 0, (series, h) ->
    for(m = min(valuation(series, h), 0), -1, if(!same(polcoef(series, m, h), 0), undefined("there is a pole")));
    polcoef(series, 0, h));
}

depth = 0;

steps = vector(6, i, varhigher(Str("h", i)));

\\ Limits, infinite sums and integrals are only approximated, so two approximations must agree.
settled(a, b) = if(same(a * 1., b * 1.), a * 1., error("the approximations disagree"));

extrapolated(f) =
{
  my(twice = rate -> settled(limitnum(n -> f(12*n), rate), limitnum(n -> f(24*n + 1), rate)));
  iferr(twice(1), failure, twice(1/2));
}

sequence_limit(f) =
{
  my(still = 0, last = f(4) * 1.);
  for(n = 5, 400,
    my(value = f(n) * 1.);
    still = if(negligible(value - last, magnitude(value)), still + 1, 0);
    if(still == 3, return(settled(f(n + 1), last)));
    last = value);
  extrapolated(f);
}

\\ Joins the terms from a on, until several in a row change nothing.
infinite(join, unit, f, a) =
{
  my(total = unit, small = 0);
  for(k = a, a + 2000,
    my(term = f(k), change = term - unit);
    total = join(total, term);
    if(change === 0, next);
    if(type(change) == "t_SER",
      small = if(valuation(change, variable(change)) >= serprec(total, variable(change)), small + 1, 0),
      total *= 1.; small = if(magnitude(change) < magnitude(total) - 2*tolerance, small + 1, 0));
    if(small == 8, return(total)));
  extrapolated(n -> fold(join, [f(k) * 1. | k <- [a..a + n]]));
}

infinite_sum(f, a) = infinite((s, t) -> s + t, 0, f, a);

infinite_product(f, a) = infinite((s, t) -> s * t, 1, f, a);

\\ An infinite range is tried with each rate of decay that GP knows.
quadrature(f, a, b) =
{
  local(in_integrand = 1);
  my(twice = (from, to) -> settled(intnum(x = from, to, f(x)), intnum(x = from, to, f(x), 1)));
  my(decaying = end -> if(end === oo || end === -oo, [end, 1], end));
  iferr(twice(decaying(a), decaying(b)), failure, iferr(twice(a, b), again, error("the quadrature failed")));
}

outcome(take) =
{
  take();
  if(!assumed(), print("  this case does not meet the hypotheses"); return("undecided"));
  sides = 0;
  my(holds = claim());
  if(type(sides) == "t_VEC", print("  left side:  ", sides[1]); print("  right side: ", sides[2]));
  if(holds, "holds", "refuted");
}

\\ Tells a missing value from a limit of GP or of this script.
failed(failure) =
{
  my(kind = errname(failure));
  print("  ", strsplit(Str(failure), "\n")[1]);
  my(is_stated = kind == "e_USER" && component(failure, 1)[1] === "undefined: ");
  if(is_stated || setsearch(["e_COMPONENT", "e_DIM", "e_INV", "e_OP"], kind), "undefined", "undecided");
}

examine(cases) =
{
  my(outcomes = Set(apply(case -> print(case[1]); iferr(outcome(case[2]), failure, failed(failure)), cases)));
  print([word | word <- ["refuted", "undefined", "undecided", "holds"], setsearch(outcomes, word)][1]);
}
