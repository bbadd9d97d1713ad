{
my(cases = 0);
forprime(p = 3, 6000,
  if(sum(k = 1, p - 1, Mod(k^2 + k, p)^((p - 1) / 2)) != -1, error("false at ", p));
  cases++);
print(cases);
}
quit
