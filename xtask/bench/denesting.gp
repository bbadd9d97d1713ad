\\ With u and v the roots on the left, u v is a root of a^2 - b and (u + v)^2 is 2a + 2 u v. Both roots are positive.
{
my(cases = 0);
for(a = 40, 139, for(b = 1, 200,
  my(u = Mod('u, ('u^2 - a)^2 - b), v = Mod('x, 'x^2 - (2 * a - u^2)));
  if((u * v)^2 != a^2 - b || (u + v)^2 != 2 * a + 2 * u * v, error("false at ", [a, b]));
  cases++));
print(cases);
}
quit
