{
my(cases = 0);
forperm(8, s,
  my(inversions = sum(j = 1, 8, sum(i = 1, j - 1, s[i] > s[j])), moved = sum(i = 1, 8, abs(s[i] - i)));
  if(moved < inversions || moved > 2 * inversions, error("false at ", s));
  cases++);
print(cases);
}
quit
