default(realprecision, 115);
{
my(cases = 0);
for(m = 1, 500,
  my(q = m / (m + 300.));
  if(abs((1 + 2 * suminf(k = 1, q^(k^2)))^2 - 1 - 4 * suminf(k = 1, q^k / (1 + q^(2 * k)))) > 1e-100,
    error("false at ", m));
  cases++);
print(cases);
}
quit
