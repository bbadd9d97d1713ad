{
my(cases = 0);
for(a = 1, 10000,
  my(t = a * x + O(x^9), quotient = (sin(tan(t)) - tan(sin(t))) / (-t^7 / 30));
  if(valuation(quotient, x) || polcoef(quotient, 0) != 1, error("false at ", a));
  cases++);
print(cases);
}
quit
