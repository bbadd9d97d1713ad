\\ Elementary functions undo one another, to 100 digits.
default(realprecision, 110);
gap(z) = sin(atan(z)) * sqrt(1 + z^2) + exp(log(z) / 3)^3 - 2 * z;
{
my(checked = 0);
forvec(v = [[1, 100], [1, 50]], if(abs(gap((v[1] + v[2] * I) / 37)) > 1e-100, error("fails for ", v)); checked++);
print(checked);
}
quit
