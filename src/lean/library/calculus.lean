-- Each formula is related to a quotient of polynomials in some atoms, and each comparison to the sign of a polynomial.
-- The kernel then checks a step by expanding polynomials, so no tactic has to search for anything.
open CommRing (Expr Context)

inductive Sign | zero | pos | nonneg | nonzero | any deriving DecidableEq
def Sign.holds : Sign → K → Prop
  | zero, v => v = 0 | pos, v => 0 < v | nonneg, v => 0 ≤ v | nonzero, v => v ≠ 0 | any, _ => True
def Sign.add : Sign → Sign → Sign
  | zero, s | s, zero => s
  | pos, pos | pos, nonneg | nonneg, pos => pos | nonneg, nonneg => nonneg | _, _ => any
def Sign.mul : Sign → Sign → Sign
  | zero, _ | _, zero => zero
  | pos, s | s, pos => s | nonneg, nonneg => nonneg | nonzero, nonzero => nonzero | _, _ => any
def Sign.gives : Sign → Sign → Bool
  | zero, zero | pos, pos | nonzero, nonzero | nonneg, nonneg | zero, nonneg | pos, nonneg | pos, nonzero => true
  | _, _ => false
theorem mul_ne {a b : K} (h : a ≠ 0) (g : b ≠ 0) : a * b ≠ 0 := fun e => (Field.of_mul_eq_zero e).elim h g
theorem ne_of_pos {a : K} (h : 0 < a) : a ≠ 0 := fun e => Preorder.lt_irrefl 0 (e ▸ h)
theorem Sign.weaken {s t : Sign} {v : K} (h : s.holds v) (k : s.gives t) : t.holds v := by
  cases s <;> cases t <;> first
    | exact Bool.noConfusion k | exact h | exact ne_of_pos h | exact Preorder.le_of_lt h
    | exact (show v = 0 from h) ▸ le_refl v

/-- A polynomial, from the coefficient and the exponents of each term. -/
def monomial (i : Nat) : List Nat → Expr
  | [] => .num 1 | 0 :: es => monomial (i + 1) es | e :: es => .mul (.pow (.var i) e) (monomial (i + 1) es)
def poly : List (Int × List Nat) → Expr
  | [] => .num 0 | (k, es) :: ts => .add (.mul (.num k) (monomial 0 es)) (poly ts)
def same (e f : Expr) : Bool := e.toPoly_k.beq' f.toPoly_k
/-- The polynomial `e` has the sign `s`. -/
structure Has (c : Context K) (s : Sign) (e : Expr) : Prop where
  out : s.holds (e.denote c)
/-- `v` is `n / d`, and `d` is not zero. -/
structure Is (c : Context K) (v : K) (n d : Expr) : Prop where
  ne : d.denote c ≠ 0
  eq : n.denote c = v * d.denote c

section
variable {c : Context K} {s t : Sign} {e f n d : Expr} {a b : K} {i j : Int}
theorem same_eq (c : Context K) (h : same e f) : e.denote c = f.denote c := by
  rw [same, Expr.toPoly_k_eq_toPoly, Expr.toPoly_k_eq_toPoly, CommRing.Poly.beq'_eq] at h
  rw [← Expr.denote_toPoly c e, h, Expr.denote_toPoly]
theorem value_add : (e.add f).denote c = e.denote c + f.denote c := rfl
theorem value_sub : (e.sub f).denote c = e.denote c - f.denote c := rfl
theorem value_mul : (e.mul f).denote c = e.denote c * f.denote c := rfl
theorem value_num (k : Int) : (Expr.num k).denote c = (k : K) := CommRing.denoteInt_eq k

theorem Has.any (c : Context K) (e : Expr) : Has c .any e := ⟨trivial⟩
theorem Has.number (c : Context K) (k : Int) (h : 0 < k := by decide +kernel) : Has c .pos (.num k) :=
  ⟨by rw [value_num]; exact OrderedRing.pos_intCast_of_pos k h⟩
theorem Has.zero (c : Context K) : Has c .zero (.num 0) := ⟨(value_num 0).trans Ring.intCast_zero⟩
theorem Has.add (h : Has c s e) (g : Has c t f) : Has c (s.add t) (e.add f) := by
  obtain ⟨h⟩ := h; obtain ⟨g⟩ := g; constructor; rw [value_add]
  generalize e.denote c = a, f.denote c = b at *
  cases s <;> cases t <;> simp only [Sign.holds, Sign.add] at * <;> first
    | rwa [h, AddCommMonoid.zero_add] | rwa [g, Semiring.add_zero] | grind_linarith
theorem Has.mul (h : Has c s e) (g : Has c t f) : Has c (s.mul t) (e.mul f) := by
  obtain ⟨h⟩ := h; obtain ⟨g⟩ := g; constructor; rw [value_mul]
  generalize e.denote c = a, f.denote c = b at *
  cases s <;> cases t <;> first
    | exact True.intro
    | exact (congrArg (· * b) h).trans (Semiring.zero_mul b)
    | exact (congrArg (a * ·) g).trans (Semiring.mul_zero a)
    | exact OrderedRing.mul_pos h g
    | exact OrderedRing.mul_nonneg (Sign.weaken (t := .nonneg) h rfl) (Sign.weaken (t := .nonneg) g rfl)
    | exact mul_ne (Sign.weaken (t := .nonzero) h rfl) (Sign.weaken (t := .nonzero) g rfl)
theorem Has.square (c : Context K) (e : Expr) : Has c .nonneg (e.pow 2) := ⟨OrderedRing.sq_nonneg⟩
theorem Has.to (h : Has c s e) (t : Sign) (f : Expr) (k : s.gives t ∧ same e f := by decide +kernel) : Has c t f :=
  ⟨same_eq c k.2 ▸ Sign.weaken h.out k.1⟩
/-- Takes a factor out. It must be positive, unless the sign is `zero`. -/
theorem Has.over {m : Expr} (h : Has c s e) (g : Has c t m) (f : Expr)
    (k : same e (m.mul f) ∧ (t = .pos ∨ t = .nonzero ∧ s = .zero) := by decide +kernel) : Has c s f := by
  obtain ⟨h⟩ := h; obtain ⟨g⟩ := g; constructor; rw [same_eq c k.1, value_mul] at h
  generalize m.denote c = a, f.denote c = b at *
  rcases k.2 with rfl | ⟨rfl, rfl⟩
  · cases s
    · exact (Field.of_mul_eq_zero h).resolve_left (ne_of_pos g)
    · exact (Field.IsOrdered.mul_lt_mul_iff_of_pos_left g).1 (by rwa [Semiring.mul_zero])
    · exact (Field.IsOrdered.mul_le_mul_iff_of_pos_left g).1 (by rwa [Semiring.mul_zero])
    · exact fun z => h (by rw [z, Semiring.mul_zero])
    · trivial
  · exact (Field.of_mul_eq_zero h).resolve_left g
theorem Has.factor (h : Has c s e) (m f : Expr) (k : s.gives .nonzero ∧ same e (m.mul f) := by decide +kernel) :
    Has c .nonzero f :=
  ⟨fun z => (h.to _ _ k).out (by rw [value_mul, z, Semiring.mul_zero])⟩
theorem Has.strict (h : Has c .nonneg e) (g : Has c s f) (k : s.gives .nonzero ∧ same f e := by decide +kernel) :
    Has c .pos e :=
  ⟨(PartialOrder.le_iff_lt_or_eq.1 h.out).resolve_right fun z => (g.to _ _ k).out z.symm⟩
theorem Has.both (h : Has c .nonneg e) (g : Has c s f) (k : s.gives .nonneg ∧ same f e.neg := by decide +kernel) :
    Has c .zero e :=
  ⟨le_antisymm (OrderedAdd.neg_nonneg_iff.1 (g.to _ _ k).out) h.out⟩
theorem Has.absurd (h : Has c s e) (k : s.gives .nonzero ∧ same e (.num 0) := by decide +kernel) : False :=
  (h.to _ _ k).out (Has.zero c).out

theorem Is.of (h : e.denote c = a) : Is c a e (.num 1) :=
  ⟨ne_of_pos (Has.number c 1).out, by rw [value_num, Ring.intCast_one, Semiring.mul_one, h]⟩
theorem Is.numeral (c : Context K) (k : Nat) : Is c (OfNat.ofNat k) (.num k) (.num 1) :=
  .of ((value_num k).trans (Ring.intCast_ofNat k))
theorem Is.integer (c : Context K) (k : Nat) : Is c ((OfNat.ofNat k : Int) : K) (.num k) (.num 1) := .of (value_num k)
theorem Is.via (h : Is c b n d) (a : K) (e : a = b) : Is c a n d := e ▸ h
theorem Is.add (h : Is c a n d) (g : Is c b e f) : Is c (a + b) ((n.mul f).add (e.mul d)) (d.mul f) :=
  ⟨mul_ne h.ne g.ne, by simp only [value_add, value_mul, h.eq, g.eq]; grobner⟩
theorem Is.sub (h : Is c a n d) (g : Is c b e f) : Is c (a - b) ((n.mul f).sub (e.mul d)) (d.mul f) :=
  ⟨mul_ne h.ne g.ne, by simp only [value_sub, value_mul, h.eq, g.eq]; grobner⟩
theorem Is.mul (h : Is c a n d) (g : Is c b e f) : Is c (a * b) (n.mul e) (d.mul f) :=
  ⟨mul_ne h.ne g.ne, by simp only [value_mul, h.eq, g.eq]; grobner⟩
theorem Is.neg (h : Is c a n d) : Is c (-a) n.neg d := ⟨h.ne, by rw [Ring.neg_mul, ← h.eq]; rfl⟩
theorem Is.pow (h : Is c a n d) (k : Nat) : Is c (a ^ k) (n.pow k) (d.pow k) :=
  ⟨fun z => h.ne (Field.of_pow_eq_zero _ k z), (congrArg (· ^ k) h.eq).trans (CommSemiring.mul_pow ..)⟩
theorem Is.div (h : Is c a n d) (g : Is c b e f) (z : Has c .nonzero e) : Is c (a / b) (n.mul f) (d.mul e) := by
  refine ⟨mul_ne h.ne z.out, ?_⟩
  have k := Field.div_mul_cancel (x := a) (y := b) fun y => z.out (by rw [g.eq, y, Semiring.zero_mul])
  simp only [value_mul, h.eq, g.eq]; generalize a / b = q at k; rw [← k]; clear h k; grobner
/-- Cancels the common factor `m`. -/
theorem Is.to (h : Is c a n d) (m e f : Expr) (k : same n (m.mul e) ∧ same d (m.mul f) := by decide +kernel) :
    Is c a e f := by
  obtain ⟨z, h⟩ := h; rw [same_eq c k.2, value_mul] at z h; rw [same_eq c k.1, value_mul] at h
  have : m.denote c * (e.denote c - a * f.denote c) = 0 := by clear z; grobner
  exact ⟨fun y => z (by rw [y, Semiring.mul_zero]), AddCommGroup.sub_eq_zero_iff.1 <|
    (Field.of_mul_eq_zero this).resolve_left fun y => z (by rw [y, Semiring.zero_mul])⟩
theorem Is.below (h : Is c a n d) : Has c .nonzero d := ⟨h.ne⟩

theorem Is.product (h : Is c a n d) : (n.mul d).denote c = d.denote c ^ 2 * a := by rw [value_mul, h.eq]; grobner
theorem Is.lt (h : Is c (b - a) n d) : a < b ↔ Has c .pos (n.mul d) := by
  have k := Field.IsOrdered.mul_lt_mul_iff_of_pos_left (a := 0) (b := b - a) (OrderedRing.sq_pos h.ne)
  rw [Semiring.mul_zero, ← h.product, OrderedAdd.sub_pos_iff] at k
  exact ⟨fun g => ⟨k.2 g⟩, fun g => k.1 g.out⟩
theorem Is.le (h : Is c (b - a) n d) : a ≤ b ↔ Has c .nonneg (n.mul d) := by
  have k := Field.IsOrdered.mul_le_mul_iff_of_pos_left (a := 0) (b := b - a) (OrderedRing.sq_pos h.ne)
  rw [Semiring.mul_zero, ← h.product, OrderedAdd.sub_nonneg_iff] at k
  exact ⟨fun g => ⟨k.2 g⟩, fun g => k.1 g.out⟩
theorem Is.equal (h : Is c (b - a) n d) : a = b ↔ Has c .zero n :=
  ⟨fun g => ⟨h.eq.trans (by rw [g, AddCommGroup.sub_self, Semiring.zero_mul])⟩, fun g =>
    (AddCommGroup.sub_eq_zero_iff.1 ((Field.of_mul_eq_zero (h.eq.symm.trans g.out)).resolve_right h.ne)).symm⟩
theorem Is.unequal (h : Is c (b - a) n d) : a ≠ b ↔ Has c .nonzero n :=
  ⟨fun g => ⟨fun z => g (h.equal.2 ⟨z⟩)⟩, fun g z => g.out (h.equal.1 z).out⟩
theorem Is.int_le (h : Is c ((j : K) - (i : K)) n d) : i ≤ j ↔ Has c .nonneg (n.mul d) := by
  refine Iff.trans ⟨fun g => ?_, OrderedRing.le_of_intCast_le_intCast i j⟩ h.le
  rw [← OrderedAdd.sub_nonneg_iff, ← Ring.intCast_sub]; exact OrderedRing.nonneg_intCast_of_nonneg _ (by omega)
theorem Is.int_lt (h : Is c ((j : K) - ((i + 1 : Int) : K)) n d) : i < j ↔ Has c .nonneg (n.mul d) := h.int_le
theorem Is.int_equal (h : Is c ((j : K) - (i : K)) n d) : i = j ↔ Has c .zero n :=
  have le (i j : Int) (g : (i : K) = j) := OrderedRing.le_of_intCast_le_intCast (R := K) i j (g ▸ le_refl _)
  Iff.trans ⟨fun g => g ▸ rfl, fun g => Int.le_antisymm (le i j g) (le j i g.symm)⟩ h.equal
theorem Is.int_unequal (h : Is c ((j : K) - (i : K)) n d) : i ≠ j ↔ Has c .nonzero n :=
  ⟨fun g => ⟨fun z => g (h.int_equal.2 ⟨z⟩)⟩, fun g z => g.out (h.int_equal.1 z).out⟩

def Atoms (c : Context K) (k : Nat) : List K → Prop
  | [] => True | v :: vs => Is c v (.var k) (.num 1) ∧ Atoms c (k + 1) vs
theorem with_atoms {p : Prop} (vs : List K) (h : ∀ c : Context K, Atoms c 0 vs → p) : p := by
  have : ∀ (vs : List K) k, ∃ c : Context K, ∀ d : Context K, (∀ i, k ≤ i → d.get i = c.get i) → Atoms d k vs := by
    intro vs; induction vs with
    | nil => exact fun _ => ⟨.leaf 0, fun _ _ => trivial⟩
    | cons v vs ih =>
      intro k; obtain ⟨c, hc⟩ := ih (k + 1)
      have get i : (Lean.RArray.branch (k + 1) (.leaf v) c).get i = if k + 1 ≤ i then c.get i else v := by
        simp only [← Nat.ble_eq]; show Bool.rec (motive := fun _ => K) v (c.get i) (Nat.ble (k + 1) i) = _
        cases Nat.ble (k + 1) i <;> rfl
      refine ⟨.branch (k + 1) (.leaf v) c, fun d hd => ⟨.of ?_, hc d fun i hi => ?_⟩⟩
      · exact (hd k (Nat.le_refl k)).trans ((get k).trans (if_neg (by omega)))
      · exact (hd i (by omega)).trans ((get i).trans (if_pos hi))
  obtain ⟨c, hc⟩ := this vs 0
  exact h c (hc c fun _ _ => rfl)
end
