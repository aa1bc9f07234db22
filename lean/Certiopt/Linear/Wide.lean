/-!
# Sums of products in two words

Lean allocates each `Nat` from 2^63 on, which is many times as slow as a product in a word. A multiplier times a
coefficient is often a little longer than that. So a sum is kept as two digits in the base 2^60, and products are formed
by long multiplication of half digits. The high digit is any `Nat`, so longer numbers are only slower.
-/
namespace Certiopt.Linear
variable {n : Nat}

/-- The base of half digits, which is 2^30. -/
local notation "half" => 1073741824

/-- Not inlined, since a literal of this length would be parsed at each use. -/
@[noinline] def base : Nat := half * half

private theorem base_eq : base = 1152921504606846976 := rfl

/-- A factor, split into two half digits and the rest. -/
structure Factor where
  low : Nat
  middle : Nat
  high : Nat

def Factor.value (f : Factor) : Nat := f.high * base + f.middle * half + f.low

def Factor.of (a : Nat) : Factor := ⟨a % half, a / half % half, a / base⟩

@[simp] theorem Factor.value_of {a : Nat} : (of a).value = a := by
  simp only [of, value, base_eq]
  omega

/-- A vector of natural numbers. -/
structure Wide (n : Nat) where
  low : Vector (Fin (half * half)) n
  high : Vector Nat n

def Wide.get (w : Wide n) (j : Fin n) : Nat := w.high[j] * base + w.low[j]

def Wide.zero (n : Nat) : Wide n := ⟨.replicate n ⟨0, by decide⟩, .replicate n 0⟩

/-- Adds `f` times `a` to the entry `j`. -/
@[inline] def Wide.add (w : Wide n) (j : Fin n) (f : Factor) (a : Nat) : Wide n :=
  let ⟨low, high⟩ := w
  let cross := f.middle * (a % half) + f.low * (a / half)
  let sum := low[j] + f.low * (a % half) + cross % half * half
  let carry := sum / half / half + cross / half + f.middle * (a / half) + f.high * a
  ⟨low.set j ⟨sum % base, Nat.mod_lt _ (by decide)⟩, if carry = 0 then high else high.set j (high[j] + carry)⟩

theorem Wide.get_add (w : Wide n) (j i : Fin n) (f : Factor) (a : Nat) :
    (w.add j f a).get i = w.get i + if i = j then f.value * a else 0 := by
  have product : f.value * a = (f.high * a + f.middle * (a / half)) * base +
      (f.middle * (a % half) + f.low * (a / half)) * half + f.low * (a % half) := by
    have := Nat.div_add_mod a half
    generalize a / half = q, a % half = r at this ⊢
    subst this
    grind [Factor.value, base_eq]
  by_cases same : i = j
  · subst same
    simp only [add, get, product, if_true, Fin.getElem_fin, base_eq]
    split <;> simp only [Vector.getElem_set_self] <;> omega
  · have : j.val ≠ i.val := fun h => same (Fin.ext h.symm)
    simp only [add, get, same, if_false]
    split <;> simp [this]

@[inline] def Wide.isLess (v w : Wide n) (j : Fin n) : Bool :=
  v.high[j] < w.high[j] || v.high[j] = w.high[j] && v.low[j] < w.low[j]

theorem Wide.isLess_iff {v w : Wide n} {j : Fin n} : v.isLess w j ↔ v.get j < w.get j := by
  simp only [isLess, get, base_eq, Bool.or_eq_true, Bool.and_eq_true, decide_eq_true_eq]
  omega

/-- The entry `j` of `v`, less that of `w`, which is smaller. -/
@[inline] def Wide.less (v w : Wide n) (j : Fin n) : Nat :=
  if w.low[j] ≤ v.low[j] then (v.high[j] - w.high[j]) * base + (v.low[j] - w.low[j] : Nat)
  else (v.high[j] - w.high[j] - 1) * base + (base + v.low[j] - w.low[j])

theorem Wide.less_add {v w : Wide n} {j : Fin n} (smaller : w.get j < v.get j) : v.less w j + w.get j = v.get j := by
  simp only [less, get, base_eq] at smaller ⊢
  split <;> omega

end Certiopt.Linear
