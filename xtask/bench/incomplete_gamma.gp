default(realprecision, 135);
{
my(cases = 0);
for(k = 1, 4000,
  my(x = k / 1000);
  if(abs(incgam(3/2, x^2) - sqrt(Pi) * erfc(x) / 2 - x * exp(-x^2)) > 1e-100, error("false at ", k));
  cases++);
print(cases);
}
quit
