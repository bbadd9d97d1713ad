{
my(cases = 0);
foreach([2, 3, 5], p, for(m = 1, 250, for(n = 1, 250,
  my(carries = (sumdigits(m, p) + sumdigits(n, p) - sumdigits(m + n, p)) / (p - 1));
  if(valuation(binomial(m + n, n), p) != carries, error("false at ", [p, m, n]));
  cases++)));
print(cases);
}
quit
