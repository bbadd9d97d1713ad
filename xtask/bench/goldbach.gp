{
my(cases = 0);
for(n = 10^12, 10^12 + 50000,
  forprime(p = 2, , if(isprime(2 * n - p), break));
  cases++);
print(cases);
}
quit
