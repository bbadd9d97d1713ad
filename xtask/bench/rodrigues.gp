{
my(cases = 0);
for(n = 1, 100, for(j = 1, 60,
  if(subst(derivn((t^2 - 1)^n, n), t, j / 7) != 2^n * n! * pollegendre(n, j / 7), error("false at ", [n, j]));
  cases++));
print(cases);
}
quit
