default(realprecision, 38);
{
my(cases = 0);
for(m = 1, 3000,
  my(A = matrix(5, 5, i, j, (m * (i + 2 * j)^3 + i * j^2) % 1009 + 1));
  if(vecmax(abs(polroots(charpoly(A)))) <= vecmin(A * vectorv(5, i, 1)), error("false at ", m));
  cases++);
print(cases);
}
quit
