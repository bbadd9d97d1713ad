{
my(cases = 0);
for(n = 900001, 1000000,
  if(sumdiv(n, d, moebius(d)^2 / eulerphi(d)) != n / eulerphi(n), error("false at ", n));
  cases++);
print(cases);
}
quit
