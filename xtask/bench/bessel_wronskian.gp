\\ The Wronskian of J and Y, to 100 digits. The further digits are lost to cancellation.
default(realprecision, 135);
gap(nu, x) = besselj(nu + 1, x) * bessely(nu, x) - besselj(nu, x) * bessely(nu + 1, x) - 2 / (Pi * x);
{
my(checked = 0);
forvec(v = [[0, 14], [1, 100]], if(abs(gap(v[1] / 3, v[2] / 4)) > 1e-100, error("fails for ", v)); checked++);
print(checked);
}
quit
