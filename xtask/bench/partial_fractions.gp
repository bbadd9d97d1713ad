{
my(cases = 0);
for(n = 1, 150,
  if(sum(k = 0, n, (-1)^k * binomial(n, k) / (x + k)) != n! / prod(k = 0, n, x + k), error("false at ", n));
  cases++);
print(cases);
}
quit
