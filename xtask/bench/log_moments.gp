default(realprecision, 38);
{
my(table = intnuminit(0, 1), cases = 0);
for(n = 1, 4, for(k = 1, 100,
  my(right = (-1)^n * n! / (k / 7 + 1)^(n + 1));
  if(abs(intnum(x = 0, 1, x^(k / 7) * log(x)^n, table) / right - 1) > 1e-30, error("false at ", [n, k]));
  cases++));
print(cases);
}
quit
