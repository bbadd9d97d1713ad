{
my(cases = 0);
for(n = 1, 46,
  my(odd = 0, distinct = 0);
  forpart(p = n, my(is = 1); for(i = 1, #p, if(p[i] % 2 == 0, is = 0; break)); odd += is);
  forpart(p = n, my(is = 1); for(i = 1, #p - 1, if(p[i] == p[i + 1], is = 0; break)); distinct += is);
  if(odd != distinct, error("false at ", n));
  cases++);
print(cases);
}
quit
