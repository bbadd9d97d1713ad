default(debugmem, 0);
default(parisize, "256M");
{
my(cases = 0);
for(n = 0, 32,
  my(left = sum(k = 0, n, binomial(x + k * z, k) * binomial(y - k * z, n - k)));
  if(left != sum(k = 0, n, binomial(x + y - k, n - k) * z^k), error("false at ", n));
  cases++);
print(cases);
}
quit
