-- The built-ins that a statement may use. Blank lines part the items, and an export has only those that it needs.

/-- A square root for each number that is not negative, as the reals have. -/
class SquareRoots (K : Type) [Field K] [LE K] where
  sqrt : K → K
  spec : ∀ x : K, 0 ≤ x → 0 ≤ sqrt x ∧ sqrt x ^ 2 = x
variable [SquareRoots K]

def sqrt (x : K) : K := SquareRoots.sqrt x

/-- A cosine, a sine and a number π, with some of the laws that those of the reals have. -/
class Circular (K : Type) [Field K] where
  (cos sin : K → K) (pi : K)
  cos_add : ∀ x y, cos (x + y) = cos x * cos y - sin x * sin y
  sin_add : ∀ x y, sin (x + y) = sin x * cos y + cos x * sin y
  cos_neg : ∀ x, cos (-x) = cos x
  sin_neg : ∀ x, sin (-x) = -sin x
  circle : ∀ x, sin x ^ 2 + cos x ^ 2 = 1
  cos_pi : cos pi = -1
variable [Circular K]

def pi : K := Circular.pi

def cos (x : K) : K := Circular.cos x

def sin (x : K) : K := Circular.sin x

def tan (x : K) : K := sin x / cos x

/-- An exponential function, with two of the laws that the one of the reals has. -/
class Exponential (K : Type) [Field K] [LT K] where
  exp : K → K
  add : ∀ x y, exp (x + y) = exp x * exp y
  positive : ∀ x, 0 < exp x
variable [Exponential K]

def exp (x : K) : K := Exponential.exp x

def cosh (x : K) : K := (exp x + exp (-x)) / 2

def sinh (x : K) : K := (exp x - exp (-x)) / 2

def tanh (x : K) : K := sinh x / cosh x

def abs (x : K) : K := if 0 ≤ x then x else -x

def sign (x : K) : K := if 0 < x then 1 else if x < 0 then -1 else 0

def minimum (x y : K) : K := if x ≤ y then x else y

def maximum (x y : K) : K := if x ≤ y then y else x

/-- A power of an integer. A statement that has one also says that the exponent is not negative. -/
def power (b n : Int) : Int := b ^ n.toNat

/-- The absolute value of an integer. -/
def magnitude (n : Int) : Int := if 0 ≤ n then n else -n

/-- f a + … + f b, which is 0 if b < a. -/
def sum (f : Int → K) (a b : Int) : K := if b < a then 0 else sum f a (b - 1) + f b
termination_by (b - a + 1).toNat
decreasing_by omega

/-- f a * … * f b, which is 1 if b < a. -/
def prod (f : Int → K) (a b : Int) : K := if b < a then 1 else prod f a (b - 1) * f b
termination_by (b - a + 1).toNat
decreasing_by omega

def factorial (n : Int) : K := prod (fun k => (k : K)) 1 n

def harmonic (n : Int) : K := sum (fun k => 1 / (k : K)) 1 n

def binomial (x : K) (n : Int) : K := if 0 ≤ n then prod (fun k => (x - (k : K) + 1) / (k : K)) 1 n else 0

def catalan (n : Int) : K := binomial (2 * (n : K)) n / ((n : K) + 1)

def rising (x : K) (n : Int) : K := prod (fun k => x + (k : K)) 0 (n - 1)

def falling (x : K) (n : Int) : K := prod (fun k => x - (k : K)) 0 (n - 1)

/-- The sequence with s 0 = a, s 1 = b and s (n + 2) = p * s (n + 1) + q * s n, for all integers. -/
def recurrence (p q a b : K) (n : Int) : K :=
  if n = 0 then a else if n = 1 then b
  else if 1 < n then p * recurrence p q a b (n - 1) + q * recurrence p q a b (n - 2)
  else (recurrence p q a b (n + 2) - p * recurrence p q a b (n + 1)) / q
termination_by (2 * n - 1).natAbs
decreasing_by all_goals omega

def fibonacci (n : Int) : K := recurrence 1 1 0 1 n

def lucas (n : Int) : K := recurrence 1 1 2 1 n

def chebyshev_t (n : Int) (x : K) : K := recurrence (2 * x) (-1) 1 x n

def chebyshev_u (n : Int) (x : K) : K := recurrence (2 * x) (-1) 1 (2 * x) n

def chebyshev_v (n : Int) (x : K) : K := recurrence (2 * x) (-1) 1 (2 * x - 1) n

def chebyshev_w (n : Int) (x : K) : K := recurrence (2 * x) (-1) 1 (2 * x + 1) n
