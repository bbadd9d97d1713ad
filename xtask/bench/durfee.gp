{
my(top = 500, q = 'q + O('q^(top + 2)), cases = 0);
for(k = 0, 39,
  my(total = 0, n = 0, left = 1, right = prod(j = 1, k, 1 - q^j));
  while(n * (n + k) <= top,
    total += q^(n * (n + k)) / (left * right);
    n++; left *= 1 - q^n; right *= 1 - q^(n + k));
  if(valuation(total - 1 / eta(q), 'q) <= top, error("false at ", k));
  cases++);
print(cases);
}
quit
