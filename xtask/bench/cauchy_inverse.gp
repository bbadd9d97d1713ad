default(debugmem, 0);
default(parisize, "128M");
{
my(cases = 0);
for(n = 1, 50,
  my(inverse = matrix(n, n, i, j, 1 / (2 * i + 3 * j - 1))^-1);
  if(vecsum(concat(Vec(inverse))) != sum(i = 1, n, 5 * i - 1), error("false at ", n));
  cases++);
print(cases);
}
quit
