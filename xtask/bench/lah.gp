{
my(cases = 0);
for(n = 1, 70, for(k = 1, n,
  if(sum(j = k, n, abs(stirling(n, j, 1)) * stirling(j, k, 2)) != binomial(n - 1, k - 1) * n! / k!,
    error("false at ", [n, k]));
  cases++));
print(cases);
}
quit
