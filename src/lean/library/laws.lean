-- The laws that a proof may cite. Blank lines part the items, and an export has only those that it needs.
-- The exporter reads each law's statement from here, so `reader.rs` limits how one may be written.

theorem induction_1 (p : Int → Prop) (a : Int) (h0 : p a) (step : ∀ n, a ≤ n → p n → p (n + 1)) (n : Int)
    (h : a ≤ n) : p n := by
  obtain ⟨k, rfl⟩ := Int.le.dest h
  induction k with
  | zero => rwa [show a + (0 : Nat) = a by omega]
  | succ k ih => rw [show a + (k + 1 : Nat) = a + k + 1 by omega]; exact step _ (by omega) (ih (by omega))

theorem induction_2 (p : Int → Prop) (a : Int) (h0 : p a) (h1 : p (a + 1))
    (step : ∀ n, a ≤ n → p n → p (n + 1) → p (n + 2)) (n : Int) (h : a ≤ n) : p n :=
  (induction_1 (fun n => p n ∧ p (n + 1)) a ⟨h0, h1⟩
    (fun n h g => ⟨g.2, (show n + 2 = n + 1 + 1 by omega) ▸ step n h g.1 g.2⟩) n h).1

theorem induction_3 (p : Int → Prop) (a : Int) (h0 : p a) (h1 : p (a + 1)) (h2 : p (a + 2))
    (step : ∀ n, a ≤ n → p n → p (n + 1) → p (n + 2) → p (n + 3)) (n : Int) (h : a ≤ n) : p n := by
  refine (induction_1 (fun n => p n ∧ p (n + 1) ∧ p (n + 2)) a ⟨h0, h1, h2⟩ (fun n h g => ?_) n h).1
  rw [show n + 1 + 1 = n + 2 by omega, show n + 1 + 2 = n + 3 by omega]
  exact ⟨g.2.1, g.2.2, step n h g.1 g.2.1 g.2.2⟩

theorem not_less {a b : K} : ¬a < b ↔ b ≤ a := by grind

theorem not_at_most {a b : K} : ¬a ≤ b ↔ b < a := by grind

theorem cancel {x a b : K} (h : x ≠ 0) (e : x * a = x * b) : a = b :=
  AddCommGroup.sub_eq_zero_iff.1 ((Field.of_mul_eq_zero (show x * (a - b) = 0 by clear h; grobner)).resolve_left h)

theorem divided {x a b : K} (h : x ≠ 0) (e : x * a = b) : a = b / x :=
  cancel h (by rw [e, CommSemiring.mul_comm, Field.div_mul_cancel h])

theorem cast_add (i j : Int) : ((i + j : Int) : K) = (i : K) + (j : K) := Ring.intCast_add i j

theorem cast_sub (i j : Int) : ((i - j : Int) : K) = (i : K) - (j : K) := Ring.intCast_sub i j

theorem cast_mul (i j : Int) : ((i * j : Int) : K) = (i : K) * (j : K) := Ring.intCast_mul i j

theorem cast_neg (i : Int) : ((-i : Int) : K) = -(i : K) := Ring.intCast_neg i

theorem cast_mod (i m : Int) : ((i % m : Int) : K) = ((i - m * (i / m) : Int) : K) := by rw [Int.emod_def]

theorem cast_div (i m q r : Int) (h : 0 ≤ r) (g : r < m) (e : i = m * q + r) : ((i / m : Int) : K) = (q : K) := by
  rw [((Int.ediv_emod_unique (q := q) (r := r) (by omega)).2 ⟨by omega, h, g⟩).1]

theorem div_bounds (i m : Int) (h : 0 < m) : m * (i / m) ≤ i ∧ i < m * (i / m) + m :=
  ⟨Int.mul_ediv_self_le (by omega), Int.lt_mul_ediv_self_add h⟩

theorem power_nat (x : K) (k : Nat) : x ^ (OfNat.ofNat k : Int) = x ^ k := Field.zpow_natCast x k

theorem cast_power (b n : Int) (h : 0 ≤ n) : ((power b n : Int) : K) = (b : K) ^ n := by
  obtain ⟨k, rfl⟩ := Int.eq_ofNat_of_zero_le h
  rw [power, Int.toNat_natCast, Ring.intCast_pow, Field.zpow_natCast]

theorem power_add (x : K) (m n : Int) (h : x ≠ 0) : x ^ (m + n : Int) = x ^ m * x ^ n := Field.zpow_add h m n

theorem power_add_natural (x : K) (m n : Int) (h : 0 ≤ m) (g : 0 ≤ n) : x ^ (m + n : Int) = x ^ m * x ^ n := by
  obtain ⟨k, rfl⟩ := Int.eq_ofNat_of_zero_le h; obtain ⟨l, rfl⟩ := Int.eq_ofNat_of_zero_le g
  simp only [← Int.natCast_add, Field.zpow_natCast, Semiring.pow_add]

theorem power_neg (x : K) (n : Int) : x ^ (-n : Int) = 1 / x ^ n := by
  rw [Field.zpow_neg, Field.div_eq_mul_inv, Semiring.one_mul]

theorem power_product (x y : K) (n : Int) : (x * y) ^ n = x ^ n * y ^ n := by
  obtain ⟨k, rfl | rfl⟩ := Int.eq_nat_or_neg n <;>
    simp only [Field.zpow_neg, Field.zpow_natCast, CommSemiring.mul_pow, Field.inv_mul]

theorem power_of_one (n : Int) : (1 : K) ^ n = 1 := by
  obtain ⟨k, rfl | rfl⟩ := Int.eq_nat_or_neg n <;>
    simp only [Field.zpow_neg, Field.zpow_natCast, Semiring.one_pow, Field.inv_one]

theorem power_of_sign (x : K) (n : Int) (h : x * x = 1) : x ^ n * x ^ n = 1 := by
  rw [← power_product, h, power_of_one]

theorem power_nonzero (x : K) (n : Int) (h : x ≠ 0) : x ^ n ≠ 0 := fun z => by
  have := Field.zpow_add h n (-n)
  rw [Int.add_right_neg, Field.zpow_zero, z, Semiring.zero_mul] at this
  exact Field.zero_ne_one this.symm

theorem power_nonnegative (x : K) (n : Int) (h : 0 ≤ x) : 0 ≤ x ^ n := by
  have natural (k : Nat) : 0 ≤ x ^ k := by
    induction k with
    | zero => rw [Semiring.pow_zero]; exact OrderedRing.zero_le_one
    | succ k ih => rw [Semiring.pow_succ]; exact OrderedRing.mul_nonneg ih h
  obtain ⟨k, rfl | rfl⟩ := Int.eq_nat_or_neg n <;>
    simp only [Field.zpow_neg, Field.zpow_natCast, Field.IsOrdered.inv_nonneg_iff, natural]

theorem power_large (x : K) (n : Int) (h : 1 ≤ x) (g : 0 ≤ n) : 1 ≤ x ^ n := by
  obtain ⟨k, rfl⟩ := Int.eq_ofNat_of_zero_le g
  rw [Field.zpow_natCast]; clear g
  induction k with
  | zero => rw [Semiring.pow_zero]; exact le_refl 1
  | succ k ih =>
    have := OrderedRing.mul_le_mul_of_nonneg_left h (le_trans OrderedRing.zero_le_one ih)
    rw [Semiring.mul_one] at this; rw [Semiring.pow_succ]; exact le_trans ih this

theorem power_dominant (x y : K) (n : Int) (h : 0 < y - x) (g : 0 < y + x) (k : 1 ≤ n) :
    0 < y ^ n - x ^ n ∧ 0 < y ^ n + x ^ n := by
  refine induction_1 (fun n => 0 < y ^ n - x ^ n ∧ 0 < y ^ n + x ^ n) 1 ?_ (fun n z ⟨a, b⟩ => ?_) n k
  · rw [Field.zpow_one, Field.zpow_one]; exact ⟨h, g⟩
  · rw [power_add_natural x n 1 (by omega) (by omega), power_add_natural y n 1 (by omega) (by omega), Field.zpow_one,
      Field.zpow_one]
    generalize x ^ n = p, y ^ n = q at *
    have := OrderedRing.mul_pos a h; have := OrderedRing.mul_pos a g
    have := OrderedRing.mul_pos b h; have := OrderedRing.mul_pos b g
    clear a b h g; constructor <;> grind

theorem sqrt_spec (x : K) (h : 0 ≤ x) : 0 ≤ sqrt x ∧ sqrt x ^ 2 = x := SquareRoots.spec x h

theorem sqrt_positive (x : K) (h : 0 < x) : 0 < sqrt x := by
  have ⟨g, e⟩ := sqrt_spec x (Preorder.le_of_lt h)
  refine (PartialOrder.le_iff_lt_or_eq.1 g).resolve_right fun z => ne_of_pos h ?_
  rw [← e, ← z, Semiring.pow_two, Semiring.mul_zero]

theorem sum_empty (f : Int → K) (a b : Int) (h : b < a) : sum f a b = 0 := by rw [sum, if_pos h]

theorem sum_last (f : Int → K) (a b : Int) (h : a ≤ b) : sum f a b = sum f a (b - 1) + f b := by
  rw [sum, if_neg (by omega)]

theorem sum_nonnegative (f : Int → K) (a b : Int) (h : ∀ k : Int, a ≤ k → k ≤ b → 0 ≤ f k) : 0 ≤ sum f a b := by
  fun_induction sum f a b with
  | case1 => exact le_refl 0
  | case2 b g ih => have := ih fun k x y => h k x (by omega); have := h b (by omega) (by omega); clear h ih; grind

theorem sum_scale (f g : Int → K) (a b : Int) (x : K) (h : ∀ k : Int, a ≤ k → k ≤ b → f k = x * g k) :
    sum f a b = x * sum g a b := by
  fun_induction sum f a b with
  | case1 b e => rw [sum_empty g a b e, Semiring.mul_zero]
  | case2 b e ih =>
    rw [sum_last g a b (by omega), ih fun k x y => h k x (by omega), h b (by omega) (by omega), Semiring.left_distrib]

theorem prod_empty (f : Int → K) (a b : Int) (h : b < a) : prod f a b = 1 := by rw [prod, if_pos h]

theorem prod_last (f : Int → K) (a b : Int) (h : a ≤ b) : prod f a b = prod f a (b - 1) * f b := by
  rw [prod, if_neg (by omega)]

theorem prod_positive (f : Int → K) (a b : Int) (h : ∀ k : Int, a ≤ k → k ≤ b → 0 < f k) : 0 < prod f a b := by
  fun_induction prod f a b with
  | case1 => exact OrderedRing.zero_lt_one
  | case2 b g ih => exact OrderedRing.mul_pos (ih fun k x y => h k x (by omega)) (h b (by omega) (by omega))

theorem prod_nonzero (f : Int → K) (a b : Int) (h : ∀ k : Int, a ≤ k → k ≤ b → f k ≠ 0) : prod f a b ≠ 0 := by
  fun_induction prod f a b with
  | case1 => exact Field.zero_ne_one.symm
  | case2 b g ih => exact mul_ne (ih fun k x y => h k x (by omega)) (h b (by omega) (by omega))

theorem recurrence_zero (p q a b : K) : recurrence p q a b 0 = a := by rw [recurrence, if_pos rfl]

theorem recurrence_one (p q a b : K) : recurrence p q a b 1 = b := by rw [recurrence, if_neg (by omega), if_pos rfl]

theorem recurrence_step (p q a b : K) (n : Int) (h : q ≠ 0) :
    recurrence p q a b (n + 2) = p * recurrence p q a b (n + 1) + q * recurrence p q a b n := by
  by_cases g : 0 ≤ n
  · rw [recurrence, if_neg (by omega), if_neg (by omega), if_pos (by omega), Int.add_sub_cancel,
      show n + 2 - 1 = n + 1 by omega]
  · rw [recurrence.eq_1 p q a b n, if_neg (by omega), if_neg (by omega), if_neg (by omega),
      CommSemiring.mul_comm q, Field.div_mul_cancel h]
    grobner

theorem recurrence_unique (p q : K) (s : Int → K) (h : q ≠ 0) (g : ∀ n, s (n + 2) = p * s (n + 1) + q * s n)
    (n : Int) : s n = recurrence p q (s 0) (s 1) n := by
  fun_induction recurrence p q (s 0) (s 1) n with
  | case1 | case2 => rfl
  | case3 n _ _ _ x y => rw [← x, ← y, show n - 1 = n - 2 + 1 by omega, ← g, Int.sub_add_cancel]
  | case4 n _ _ _ x y =>
    rw [← x, ← y, g, show p * s (n + 1) + q * s n - p * s (n + 1) = s n * q by clear x y g; grobner,
      ← Field.div_mul, Field.div_mul_cancel h]

/-- The solution of a recurrence by which all the others are written. -/
def basis (p q : K) (n : Int) : K := recurrence p q 0 1 n

theorem basis_zero (p q : K) : basis p q 0 = 0 := recurrence_zero ..

theorem basis_one (p q : K) : basis p q 1 = 1 := recurrence_one ..

theorem basis_up (p q : K) (n : Int) (h : q ≠ 0) : basis p q (n + 2) = p * basis p q (n + 1) + q * basis p q n :=
  recurrence_step p q 0 1 n h

theorem basis_down (p q : K) (n : Int) (h : q * q = 1) :
    basis p q n = q * (basis p q (n + 2) - p * basis p q (n + 1)) := by
  rw [basis_up p q n (by grind)]; grobner

theorem recurrence_basis (p q a b : K) (n : Int) (h : q ≠ 0) :
    recurrence p q a b n = a * basis p q (n + 1) + (b - p * a) * basis p q n := by
  have two : basis p q (1 + 1) = p * basis p q 1 + q * basis p q 0 := basis_up p q 0 h
  rw [recurrence_unique p q (fun n => a * basis p q (n + 1) + (b - p * a) * basis p q n) h (fun n => by
    rw [show n + 2 + 1 = n + 1 + 2 by omega, basis_up p q (n + 1) h, show n + 1 + 1 = n + 2 by omega, basis_up p q n h]
    clear two h; grobner) n]
  simp only [Int.zero_add, two, basis_zero, basis_one]
  congr 1 <;> clear two h <;> grobner

theorem basis_add (p q : K) (m n : Int) (h : q ≠ 0) : basis p q (m + n) =
    basis p q m * basis p q (n + 1) + (basis p q (m + 1) - p * basis p q m) * basis p q n := by
  rw [recurrence_unique p q (fun n => basis p q (m + n)) h
    (fun n => by simp only [← Int.add_assoc]; exact basis_up p q _ h) n, recurrence_basis _ _ _ _ _ h, Int.add_zero]

theorem basis_neg (p q : K) (n : Int) (h : q * q = 1) : basis p q (-n) = -((-q) ^ n * basis p q n) := by
  have z : q ≠ 0 := by grind
  have y : -q ≠ 0 := by grind
  have e := recurrence_unique p q (fun n => -((-q) ^ n * basis p q (-n))) z (fun n => by
    have e := basis_up p q (-(n + 2)) z
    rw [show -(n + 2) + 2 = -n by omega, show -(n + 2) + 1 = -(n + 1) by omega] at e
    rw [e]; generalize basis p q (-(n + 2)) = a, basis p q (-(n + 1)) = b
    rw [show n + 2 = n + 1 + 1 by omega]; simp only [Field.zpow_add_one y]
    generalize (-q) ^ n = s; clear e y z h; grobner) n
  have one := basis_up p q (-1) z
  rw [show (-1 + 2 : Int) = 1 by omega, show (-1 + 1 : Int) = 0 by omega, basis_zero, basis_one] at one
  rw [Int.neg_zero, basis_zero, Field.zpow_one, Semiring.mul_zero, AddCommGroup.neg_zero,
    show -(-q * basis p q (-1)) = 1 by clear e y z; grobner, ← basis] at e
  have square := power_of_sign (-q) n (by clear e y z one; grobner)
  rw [← e]; generalize (-q) ^ n = s at square; clear e y z one; grobner

theorem basis_cassini (p q : K) (n : Int) (h : q * q = 1) :
    basis p q (n + 1) ^ 2 - p * basis p q n * basis p q (n + 1) - q * basis p q n ^ 2 = (-q) ^ n := by
  have z : q ≠ 0 := by grind
  have e := basis_add p q (n + 1) (-n) z
  have back := basis_up p q (n - 1) z
  have step := Field.zpow_add_one (show -q ≠ 0 by grind) (n - 1)
  have square := power_of_sign (-q) n (by clear e back step z; grobner)
  rw [show n - 1 + 2 = n + 1 by omega, Int.sub_add_cancel] at back; rw [Int.sub_add_cancel] at step
  rw [show n + 1 + -n = 1 by omega, show -n + 1 = -(n - 1) by omega, show n + 1 + 1 = n + 2 by omega, basis_one,
    basis_neg p q _ h, basis_neg p q n h, basis_up p q n z] at e
  generalize (-q) ^ n = s, (-q) ^ (n - 1) = t, basis p q (n - 1) = a, basis p q n = b, basis p q (n + 1) = d at *
  clear z; grobner

theorem basis_positive (p q : K) (n : Int) (h : 0 < p) (g : 0 < q) (k : 0 ≤ n) :
    0 ≤ basis p q n ∧ 0 < basis p q (n + 1) := by
  refine induction_1 (fun n => 0 ≤ basis p q n ∧ 0 < basis p q (n + 1)) 0 ?_ (fun n _ ⟨x, y⟩ => ?_) n k
  · rw [Int.zero_add, basis_zero, basis_one]; exact ⟨le_refl 0, OrderedRing.zero_lt_one⟩
  · rw [show n + 1 + 1 = n + 2 by omega, basis_up p q n (ne_of_pos g)]
    have := OrderedRing.mul_pos h y; have := OrderedRing.mul_nonneg (Preorder.le_of_lt g) x
    exact ⟨Preorder.le_of_lt y, by grind⟩

theorem basis_nonzero (p q : K) (n : Int) (h : 4 ≤ p ^ 2) (g : q = -1) (k : 0 ≤ n) : basis p q (n + 1) ≠ 0 := by
  have : basis p q n ^ 2 < basis p q (n + 1) ^ 2 := by
    refine induction_1 (fun n => basis p q n ^ 2 < basis p q (n + 1) ^ 2) 0 ?_ (fun n _ x => ?_) n k
    · rw [Int.zero_add, basis_zero, basis_one]; grind
    · rw [show n + 1 + 1 = n + 2 by omega, basis_up p q n (by grind)]
      generalize basis p q n = a, basis p q (n + 1) = b at *; subst g
      have := OrderedRing.sq_nonneg (a := p * b - 2 * a)
      have := OrderedRing.mul_le_mul_of_nonneg_right h (OrderedRing.sq_nonneg (a := b))
      clear h; grind
  intro z
  rw [z, Semiring.pow_two 0, Semiring.mul_zero] at this
  exact Preorder.lt_irrefl 0 (Preorder.lt_of_le_of_lt OrderedRing.sq_nonneg this)

theorem chebyshev_t_add (m k : Int) (x : K) :
    chebyshev_t (k + m) x = 2 * chebyshev_t m x * chebyshev_t k x - chebyshev_t (k - m) x := by
  have z : (-1 : K) ≠ 0 := by grind
  have step (n : Int) : chebyshev_t (n + 2) x = 2 * x * chebyshev_t (n + 1) x + -1 * chebyshev_t n x :=
    recurrence_step _ _ _ _ n z
  have left := recurrence_unique (2 * x) (-1) (fun m => chebyshev_t (k + m) x + chebyshev_t (k - m) x) z (fun m => by
    have e := step (k - (m + 2))
    rw [show k - (m + 2) + 2 = k - m by omega, show k - (m + 2) + 1 = k - (m + 1) by omega] at e
    simp only [← Int.add_assoc, step, e]; clear step e z; grobner) m
  have right := recurrence_unique (2 * x) (-1) (fun m => 2 * chebyshev_t m x * chebyshev_t k x) z (fun m => by
    simp only [step]; clear step left z; grobner) m
  have e := step (k - 1)
  rw [show k - 1 + 2 = k + 1 by omega, Int.sub_add_cancel] at e
  rw [right, show chebyshev_t 0 x = 1 from recurrence_zero .., show chebyshev_t 1 x = x from recurrence_one ..,
    show 2 * 1 * chebyshev_t k x = chebyshev_t (k + 0) x + chebyshev_t (k - 0) x by
      rw [Int.add_zero, Int.sub_zero]; clear step left right e z; grobner,
    show 2 * x * chebyshev_t k x = chebyshev_t (k + 1) x + chebyshev_t (k - 1) x by
      rw [e]; clear step left right e z; grobner, ← left]
  clear step left right e z; grobner

theorem chebyshev_t_square (n : Int) (x : K) (h : 1 ≤ x ^ 2) : 1 ≤ chebyshev_t n x ^ 2 := by
  have e := basis_cassini (2 * x) (-1) n (by grobner)
  rw [AddCommGroup.neg_neg, power_of_one] at e
  rw [chebyshev_t, recurrence_basis _ _ _ _ _ (by grind)]
  generalize basis (2 * x) (-1) n = a, basis (2 * x) (-1) (n + 1) = b at *
  have := OrderedRing.mul_le_mul_of_nonneg_right h (OrderedRing.sq_nonneg (a := a))
  rw [show (1 * b + (x - 2 * x * 1) * a) ^ 2 = 1 + (x ^ 2 * a ^ 2 - 1 * a ^ 2) by clear h this; grobner]
  clear e h; grind

theorem chebyshev_t_nonzero (n : Int) (x : K) (h : 1 ≤ x ^ 2) : chebyshev_t n x ≠ 0 := fun z => by
  have := chebyshev_t_square n x h
  rw [z] at this; clear h z; grind

theorem predecessor (n : Int) : ∃ m : Int, n = m + 1 := ⟨n - 1, by omega⟩

theorem cast_magnitude (n : Int) : ((magnitude n : Int) : K) = abs (n : K) := by
  have up := OrderedRing.nonneg_intCast_of_nonneg (R := K) n
  have down := OrderedRing.le_of_intCast_le_intCast (R := K) 0 n
  rw [Ring.intCast_zero] at down
  by_cases h : 0 ≤ n
  · rw [magnitude, abs, if_pos h, if_pos (up h)]
  · rw [magnitude, abs, if_neg h, if_neg (mt down h), Ring.intCast_neg]

theorem less_of_squares (a b : K) (h : 0 ≤ b) (g : a ^ 2 < b ^ 2) : a < b := Classical.byContradiction fun n => by
  have := OrderedRing.mul_nonneg (a := a - b) (b := a + b) (by clear g; grind) (by clear g; grind)
  clear h n; grind

theorem at_most_of_squares (a b : K) (h : 0 ≤ b) (g : a ^ 2 ≤ b ^ 2) : a ≤ b := Classical.byContradiction fun n => by
  have := OrderedRing.mul_pos (a := a - b) (b := a + b) (by clear g; grind) (by clear g; grind)
  clear h n; grind

theorem equal_of_squares (a b : K) (h : 0 ≤ a) (g : 0 ≤ b) (e : a ^ 2 = b ^ 2) : a = b :=
  le_antisymm (at_most_of_squares a b g (e ▸ le_refl _)) (at_most_of_squares b a h (e ▸ le_refl _))

theorem cos_add (x y : K) : cos (x + y) = cos x * cos y - sin x * sin y := Circular.cos_add x y

theorem sin_add (x y : K) : sin (x + y) = sin x * cos y + cos x * sin y := Circular.sin_add x y

theorem cos_neg (x : K) : cos (-x) = cos x := Circular.cos_neg x

theorem sin_neg (x : K) : sin (-x) = -sin x := Circular.sin_neg x

theorem unit_circle (x : K) : sin x ^ 2 + cos x ^ 2 = 1 := Circular.circle x

theorem cos_zero (x : K) (h : x = 0) : cos x = 1 := by
  have e := cos_add x (-x)
  have c := unit_circle x
  rw [cos_neg, sin_neg, show x + -x = x by clear e c; grobner] at e
  clear h; grobner

theorem sin_zero (x : K) (h : x = 0) : sin x = 0 :=
  Field.of_pow_eq_zero _ 2 (by have := unit_circle x; rw [cos_zero x h] at this; clear h; grobner)

theorem cos_pi (x : K) (h : x = pi) : cos x = -1 := h ▸ Circular.cos_pi

theorem sin_pi (x : K) (h : x = pi) : sin x = 0 :=
  Field.of_pow_eq_zero _ 2 (by have := unit_circle x; rw [cos_pi x h] at this; clear h; grobner)

theorem exp_add (x y : K) : exp (x + y) = exp x * exp y := Exponential.add x y

theorem exp_positive (x : K) : 0 < exp x := Exponential.positive x

theorem exp_zero (x : K) (h : x = 0) : exp x = 1 := by
  have e := exp_add x x
  rw [show x + x = x by clear e; grobner] at e
  exact cancel (ne_of_pos (exp_positive x)) (e.symm.trans (Semiring.mul_one _).symm)

theorem exp_neg (x : K) : exp (-x) = 1 / exp x :=
  divided (ne_of_pos (exp_positive x)) ((exp_add x (-x)).symm.trans (exp_zero _ (by grobner)))

theorem sum_telescope (f g h p : Int → K) (a b : Int) (u v w : K) (e : a ≤ b + 1)
    (step : ∀ k : Int, a ≤ k → k ≤ b → u * f k + v * g k + w * h k = p (k + 1) - p k) :
    u * sum f a b + v * sum g a b + w * sum h a b = p (b + 1) - p a := by
  fun_induction sum f a b with
  | case1 b z => rw [sum_empty g a b z, sum_empty h a b z, show b + 1 = a by omega]; clear step; grobner
  | case2 b z ih =>
    have before := ih (by omega) fun k x y => step k x (by omega)
    have last := step b (by omega) (by omega)
    rw [Int.sub_add_cancel] at before; rw [sum_last g a b (by omega), sum_last h a b (by omega)]
    clear step ih e z; grobner

theorem successor_positive (k : Int) (h : 0 ≤ k) : 0 < (k : K) + 1 := by
  have := OrderedRing.pos_intCast_of_pos (R := K) (k + 1) (by omega)
  rwa [Ring.intCast_add, Ring.intCast_one] at this

theorem binomial_negative (x : K) (k : Int) (h : k < 0) : binomial x k = 0 := if_neg (by omega)

theorem binomial_zero (x : K) : binomial x 0 = 1 := (if_pos (by omega)).trans (prod_empty _ _ _ (by omega))

theorem binomial_step (x : K) (k : Int) : ((k : K) + 1) * binomial x (k + 1) = (x - (k : K)) * binomial x k := by
  by_cases h : 0 ≤ k
  · rw [binomial, binomial, if_pos h, if_pos (by omega), prod_last _ _ _ (by omega), Int.add_sub_cancel,
      Ring.intCast_add, Ring.intCast_one]
    have e := Field.div_mul_cancel (x := x - ((k : K) + 1) + 1) (ne_of_pos (successor_positive (K := K) k h))
    generalize (x - ((k : K) + 1) + 1) / ((k : K) + 1) = q, prod (K := K) _ 1 k = p at *
    generalize (k : K) = j at *; clear h; grobner
  · rw [binomial_negative x k (by omega), Semiring.mul_zero]
    by_cases g : k = -1
    · rw [← Ring.intCast_one, ← Ring.intCast_add, show k + 1 = 0 by omega, Ring.intCast_zero, Semiring.zero_mul]
    · rw [binomial_negative x _ (by omega), Semiring.mul_zero]

theorem binomial_absorb (x : K) (k : Int) : ((k : K) + 1) * binomial (x + 1) (k + 1) = (x + 1) * binomial x k := by
  by_cases h : 0 ≤ k
  · refine induction_1 (fun k => ((k : K) + 1) * binomial (x + 1) (k + 1) = (x + 1) * binomial x k) 0 ?_
      (fun k g ih => cancel (ne_of_pos (successor_positive k g)) ?_) k h
    · rw [binomial_step, binomial_zero, binomial_zero, Ring.intCast_zero]; grobner
    · have e := binomial_step x k
      rw [binomial_step, Ring.intCast_add, Ring.intCast_one]
      generalize (k : K) = j at *; clear h g; grobner
  · rw [binomial_step, binomial_negative x k (by omega), binomial_negative _ k (by omega), Semiring.mul_zero,
      Semiring.mul_zero]

theorem binomial_left (x : K) (k : Int) (h : x + 1 ≠ 0) :
    binomial x k = ((k : K) + 1) * binomial (x + 1) (k + 1) / (x + 1) := divided h (binomial_absorb x k).symm

theorem binomial_right (x : K) (k : Int) (h : x + 1 ≠ 0) :
    binomial x k = (x + 1 - (k : K)) * binomial (x + 1) k / (x + 1) := by rw [← binomial_step, ← binomial_left x k h]

theorem binomial_above (n k : Int) (h : 0 ≤ n) (g : n < k) : binomial (n : K) k = 0 := by
  refine induction_1 (fun k => binomial (n : K) k = 0) (n + 1) ?_ (fun k z ih => ?_) k g
  · exact cancel (ne_of_pos (successor_positive n h)) (by
      rw [binomial_step, AddCommGroup.sub_self, Semiring.zero_mul, Semiring.mul_zero])
  · exact cancel (ne_of_pos (successor_positive k (by omega))) (by
      rw [binomial_step, ih, Semiring.mul_zero, Semiring.mul_zero])

theorem binomial_symmetric (n k : Int) (h : 0 ≤ n) : binomial (n : K) k = binomial (n : K) (n - k) := by
  by_cases g : 0 ≤ k
  · refine induction_1 (fun k => binomial (n : K) k = binomial (n : K) (n - k)) 0 ?_ (fun k z ih => ?_) k g
    · rw [binomial_zero, Int.sub_zero]
      refine induction_1 (fun n => 1 = binomial (n : K) n) 0 (binomial_zero _).symm (fun n z ih => ?_) n h
      refine cancel (ne_of_pos (successor_positive n z)) ?_
      rw [Ring.intCast_add, Ring.intCast_one, binomial_absorb, ← ih]
    · refine cancel (ne_of_pos (successor_positive k z)) ?_
      have e := binomial_step (n : K) (n - (k + 1))
      rw [show n - (k + 1) + 1 = n - k by omega, Ring.intCast_sub, Ring.intCast_add, Ring.intCast_one] at e
      rw [binomial_step, ih]; clear ih z g h
      generalize (k : K) = j, (n : K) = x at *; grobner
  · rw [binomial_negative _ k (by omega), binomial_above n _ h (by omega)]

theorem binomial_positive (n k : Int) (h : 0 ≤ k) (g : k ≤ n) : 0 < binomial (n : K) k := by
  rw [binomial, if_pos h]
  refine prod_positive _ _ _ fun j x y => ?_
  rw [Field.div_eq_mul_inv, ← Ring.intCast_sub]
  exact OrderedRing.mul_pos (successor_positive _ (by omega))
    (Field.IsOrdered.inv_pos_iff.2 (OrderedRing.pos_intCast_of_pos j (by omega)))

theorem basis_increasing (p q : K) (n : Int) (h : 2 ≤ p) (g : q = -1) (k : 0 ≤ n) :
    0 ≤ basis p q n ∧ basis p q n < basis p q (n + 1) := by
  refine induction_1 (fun n => 0 ≤ basis p q n ∧ basis p q n < basis p q (n + 1)) 0 ?_ (fun n _ ⟨x, y⟩ => ?_) n k
  · rw [Int.zero_add, basis_zero, basis_one]; exact ⟨le_refl 0, OrderedRing.zero_lt_one⟩
  · rw [show n + 1 + 1 = n + 2 by omega, basis_up p q n (by grind)]
    generalize basis p q n = a, basis p q (n + 1) = b at *; subst g
    have := OrderedRing.mul_le_mul_of_nonneg_right h (show 0 ≤ b by grind)
    clear h; grind

theorem chebyshev_t_large (n : Int) (x : K) (h : 1 ≤ x) (g : 0 ≤ n) : 1 ≤ chebyshev_t n x := by
  refine (induction_1 (fun n => 1 ≤ chebyshev_t n x ∧ chebyshev_t n x ≤ chebyshev_t (n + 1) x) 0 ?_
    (fun n _ ⟨y, z⟩ => ?_) n g).1
  · rw [Int.zero_add, chebyshev_t, chebyshev_t, recurrence_zero, recurrence_one]; exact ⟨le_refl 1, h⟩
  · unfold chebyshev_t at *
    rw [show n + 1 + 1 = n + 2 by omega, recurrence_step _ _ _ _ n (by clear y z; grind)]
    generalize recurrence (2 * x) (-1) 1 x n = a, recurrence (2 * x) (-1) 1 x (n + 1) = b at *
    have := OrderedRing.mul_le_mul_of_nonneg_right h (show 0 ≤ b by grind)
    clear h; grind
