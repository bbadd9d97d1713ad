\\ The functional equation of the zeta function, to 100 digits.
default(realprecision, 110);
gap(s) = zeta(s) - 2^s * Pi^(s - 1) * sin(Pi * s / 2) * gamma(1 - s) * zeta(1 - s);
{
my(checked = 0);
forvec(v = [[-10, 10], [1, 20]], if(abs(gap((v[1] + v[2] * I) / 7)) > 1e-100, error("fails for ", v)); checked++);
print(checked);
}
quit
