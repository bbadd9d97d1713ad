\\ The parity of floor((3/2)^k) is bit k of 3^k, which is kept from term to term.
{
my(checked = 0, three = 1, balance = 0);
for(k = 1, 10^5,
  three *= 3;
  balance += 1 - 2 * bittest(three, k);
  if(k > 2, if(balance >= 0, error("fails for n = ", k)); checked++));
print(checked);
}
quit
