{
my(cases = 0);
my(all = [[i, j, k] | i <- [-1..2]; j <- [-1..2]; k <- [-1..2]]);
my(cross = (u, v) -> [u[2] * v[3] - u[3] * v[2], u[3] * v[1] - u[1] * v[3], u[1] * v[2] - u[2] * v[1]]);
foreach(all, a, foreach(all, b, foreach(all, c,
  if(cross(a, cross(b, c)) != (a * c~) * b - (a * b~) * c, error("false at ", [a, b, c]));
  cases++)));
print(cases);
}
quit
