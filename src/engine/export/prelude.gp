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
  if(type(a) != "t_VEC" && type(b) == "t_VEC", return(same(b, a)));
  if(type(a) == "t_VEC" && type(b) != "t_VEC",
    if(#a != 1 && b != 0, error("a list is compared with a number"));
    return(!#[e | e <- a, !same(e, b)]));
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

is_orthogonal(A) = my(M = as_matrix(A)); same(as_rows(M~ * M), as_rows(matid(#M)));

is_invertible(A) = !same(matdet(as_matrix(A)), 0);

is_skew(A) = same(A, as_rows(-as_matrix(A)~));

is_upper_triangular(A) = !#[1 | i <- [1..#A]; j <- [1..i - 1], !same(A[i][j], 0)];

is_lower_triangular(A) = is_upper_triangular(as_rows(as_matrix(A)~));

is_diagonal(A) = is_upper_triangular(A) && is_lower_triangular(A);

is_distribution(A) = my(all = if(is_column(A), A, concat(A))); vecmin(all) > 0 && same(vecsum(all), 1);

is_stochastic(A) = !#[1 | row <- A, !is_distribution(row)];

compositions_of(n) = if(n, concat([[concat([k], c) | c <- compositions_of(n - k)] | k <- [1..n]]), [[]]);

\\ A law is a list of outcomes beside a list of their probabilities. This is that of a list of independent variables.
product_law(laws) =
{
  my(outcomes = [[]], weights = [1]);
  foreach(laws, law,
    outcomes = [concat(earlier, [own]) | earlier <- outcomes; own <- law[1]];
    weights = [earlier * own | earlier <- weights; own <- law[2]]);
  [outcomes, weights];
}

\\ The law of variables that are each given by their values at equally likely outcomes. A shorter list repeats.
joint_law(lists) =
{
  my(n = lcm(concat([1], apply(length, lists))));
  [[[values[k % #values + 1] | values <- lists] | k <- [0..n - 1]], vector(n, k, 1/n)];
}

\\ For each outcome that meets a condition, its probability and then the operands there.
outcome_rows(law, present, operands) =
{
  my(all = [[law[2][k], operands(law[1][k], present)] | k <- [1..#law[1]], law[2][k] != 0]);
  [concat([row[1]], row[2]) | row <- all, type(row[2]) == "t_VEC"];
}

average(rows) = vecsum([row[1] * row[2] | row <- rows])/vecsum([row[1] | row <- rows]);

\\ The covariance of the first operand and the one at place k of the rows.
spread(rows, k) =
{
  my(a = average(rows), b = average([[row[1], row[k]] | row <- rows]));
  my(product = (u, v) -> if(type(u) == "t_VEC" && type(v) == "t_VEC", [x * v | x <- u], u * v));
  average([[row[1], product(row[2] - a, row[k] - b)] | row <- rows]);
}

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

\\ On the negative axis GP's own branch differs at exact half-integers.
log_gamma_of(z) = if(is_negative(z), log(abs(gamma(z))) + I*Pi*floor(z), lngamma(z));

is_negative(x) = x = snap(x); setsearch(["t_FRAC", "t_INT", "t_REAL"], type(x)) && x < 0;

\\ Where b/a is negative both roots are as near to the arithmetic mean, and GP takes the other one.
mean_of_gauss(a, b) =
{
  if(a == 0 || a + b == 0, return(0));
  if(!is_negative(b/a), return(agm(a, b)));
  my(root = sqrt(a*b));
  agm((a + b)/2, if(real(a*b) < 0 && imag(root) < 0, -root, root));
}

\\ The integral of (1 - m sin(t)^2)^power from 0 to phi. The quadrature does not end if the base vanishes on the way.
elliptic_integral(phi, m, power) =
{
  if(is_negative(1 - m*sin(if(abs(real(phi)) >= Pi/2, Pi/2, phi))^2), error("the path meets a branch point"));
  intnum(t = 0, phi, (1 - m*sin(t)^2)^power, 2);
}

\\ On the cut GP's hypergeometric function does not end, so Legendre's sum along the mean of Gauss is used there.
complete_elliptic_e(m) =
{
  if(m == 1, return(1));
  if(!is_negative(1 - m), return(Pi/2*hypergeom([-1/2, 1/2], [1], m)));
  my(a = 1, b = sqrt(1 - m), lost = m/2);
  for(n = 0, 40, lost += 2^n*(a - b)^2/4; [a, b] = [(a + b)/2, sqrt(a*b)]);
  Pi/2/a*(1 - lost);
}

\\ What `take` reads from the series of f at a, in a new variable.
expansion(f, a, terms, take) =
{
  local(depth = depth + 1);
  my(h = steps[depth]);
  \\ A division may fail only because a coefficient that should vanish is rounded.
  take(iferr(f(a + h + O(h^(terms + 30))), failure, error("no series was found"), errname(failure) == "e_INV"), h);
}

coefficient(f, a, m) = expansion(f, a, abs(m), (series, h) -> entry_coefficient(series, m, h));

entry_coefficient(x, m, h) = if(type(x) == "t_VEC", [entry_coefficient(e, m, h) | e <- x], polcoef(x, m, h));

\\ The function takes the list p, or its entries one by one.
partial_at(f, orders, p) =
{
  my(moved = [i | i <- [1..#orders], orders[i]]);
  if(!#moved, return(if(arity(f) > 1, call(f, p), f(p))));
  my(i = moved[1], n = orders[i], others = orders);
  others[i] = 0;
  n! * coefficient(t -> my(q = p); q[i] = t; partial_at(f, others, q), p[i], n);
}

slopes_at(f, p) = [partial_at(f, [i == j | j <- [1..#p]], p) | i <- [1..#p]];

gradient_at(f, p) =
{
  if(is_column(p), return(slopes_at(f, p)));
  [slopes_at(row -> my(q = p); q[i] = row; f(q), p[i]) | i <- [1..#p]];
}

jacobian_at(f, p) = as_rows(as_matrix([if(type(s) == "t_VEC", s, [s]) | s <- slopes_at(f, p)])~);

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
