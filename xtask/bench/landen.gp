default(realprecision, 115);
{
my(cases = 0);
for(j = 1, 12000,
  my(k = j / 12001);
  if(abs((1 + k) * ellE(2 * sqrt(k) / (1 + k)) - 2 * ellE(k) + (1 - k^2) * ellK(k)) > 1e-100, error("false at ", j));
  cases++);
print(cases);
}
quit
