{
my(cases = 0);
for(n = 1, 40000,
  my(m = n, made = 0);
  while(m != 1, m = if(m % 2, 3 * m + 1, m / 2); made++);
  if(made >= 400, error("false at ", n));
  cases++);
print(cases);
}
quit
