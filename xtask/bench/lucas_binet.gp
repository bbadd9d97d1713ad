{
my(cases = 0);
for(d = 2, 300, for(n = 1, 200,
  my(r = Mod(x, x^2 - d));
  if(((1 + r)^n - (1 - r)^n) / (2 * r) != ([2, d - 1; 1, 0]^n)[2, 1], error("false at ", [d, n]));
  cases++));
print(cases);
}
quit
