default(debugmem, 0);
default(parisize, "128M");
{
my(top = 500000, s = vector(top + 2), cases = 0);
\\ The term of index n is s[n + 1].
s[2] = 1;
for(n = 2, top + 1, s[n + 1] = if(n % 2, s[n \ 2 + 1] + s[n \ 2 + 2], s[n / 2 + 1]));
for(n = 1, top,
  if(s[n + 2] != s[n] + s[n + 1] - 2 * (s[n] % s[n + 1]), error("false at ", n));
  cases++);
print(cases);
}
quit
