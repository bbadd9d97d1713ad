{
my(cases = 0);
for(n = 1, 100, for(j = 1, 100,
  my(p = j / 101, weights = vector(n + 1, i, my(k = i - 1); binomial(n, k) * p^k * (1 - p)^(n - k)));
  if(sum(k = 0, n, weights[k + 1] * (k - n * p)^3) != n * p * (1 - p) * (1 - 2 * p), error("false at ", [n, j]));
  cases++));
print(cases);
}
quit
