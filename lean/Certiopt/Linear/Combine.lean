import Certiopt.Linear.Terms
/-!
# Sums of multiples of linear forms

The coefficients are gathered by variable. What is added and what is taken away are summed apart, so that all the
arithmetic is on `Nat`.
-/
namespace Certiopt.Linear
variable {n : Nat} {x : Nat → Rat}

/-- The linear form whose coefficients are `plus` less `minus`. -/
structure Sums (n : Nat) where
  plus : Vector Nat n
  minus : Vector Nat n

private def total (sizes : Vector Nat n) (x : Nat → Rat) : Rat := sumOf (List.finRange n) fun j => sizes[j] * x j

private theorem total_add (sizes : Vector Nat n) (j : Fin n) (amount : Nat) :
    total (sizes.set j (sizes[j] + amount)) x = total sizes x + amount * x j := by
  obtain ⟨before, after, split⟩ := List.append_of_mem (List.mem_finRange j)
  have distinct := split ▸ List.nodup_finRange n
  have same (others : List (Fin n)) (absent : j ∉ others) :
      sumOf others (fun i => (sizes.set j (sizes[j] + amount))[i] * x i) = sumOf others fun i => sizes[i] * x i :=
    sumOf_congr fun i member => by
      have : j.val ≠ i.val := fun h => absent (Fin.ext h ▸ member)
      simp [this]
  simp only [total, split, sumOf_append, sumOf_cons]
  rw [same before (by grind), same after (by grind)]
  simp
  grind

def Sums.value (sums : Sums n) (x : Nat → Rat) : Rat := total sums.plus x - total sums.minus x

def Sums.zero (n : Nat) : Sums n := ⟨.replicate n 0, .replicate n 0⟩

@[simp] theorem Sums.value_zero : (zero n).value x = 0 := by simp [value, zero, Rat.sub_self]

private def addTerms (factor : Nat) (plus minus : Vector Nat n) : List (Term n) → Sums n
  | [] => ⟨plus, minus⟩
  | t :: rest =>
    if t.negative then addTerms factor plus (minus.set t.var (minus[t.var] + factor * t.size)) rest
    else addTerms factor (plus.set t.var (plus[t.var] + factor * t.size)) minus rest

def Sums.add (sums : Sums n) (factor : Nat) (terms : List (Term n)) : Sums n :=
  if factor = 0 then sums else addTerms factor sums.plus sums.minus terms

@[simp] theorem Sums.value_add {sums : Sums n} {factor : Nat} {terms : List (Term n)} :
    (sums.add factor terms).value x = sums.value x + factor * dot terms x := by
  obtain ⟨plus, minus⟩ := sums
  simp only [add]
  split
  · simp [*, Rat.add_zero]
  fun_induction addTerms with
  | case1 => simp [Rat.add_zero]
  | case2 _ _ _ _ sign ih | case3 _ _ _ _ sign ih =>
    rw [ih]
    simp only [value, total_add, dot_cons, Term.value, signed, sign, Rat.natCast_mul]
    grind

/-- The terms that are not 0. -/
def Sums.terms (sums : Sums n) : List (Term n) :=
  Fin.foldr n (init := []) fun j terms =>
    let (plus, minus) := (sums.plus[j], sums.minus[j])
    if plus = minus then terms
    else if minus < plus then ⟨j, false, plus - minus⟩ :: terms
    else ⟨j, true, minus - plus⟩ :: terms

private theorem natCast_sub {a b : Nat} (h : b ≤ a) : ((a - b : Nat) : Rat) = a - b := by
  obtain ⟨c, rfl⟩ := Nat.exists_eq_add_of_le h
  simp
  grind

@[simp] theorem Sums.dot_terms {sums : Sums n} : dot sums.terms x = sums.value x := by
  simp only [terms, value, total, Fin.foldr_eq_finRange_foldr]
  induction List.finRange n with
  | nil => simp [Rat.sub_self]
  | cons j rest ih =>
    rw [List.foldr_cons, sumOf_cons, sumOf_cons]
    split
    next same => rw [ih, same]; grind
    split
    all_goals
      rw [dot_cons, ih, Term.value, natCast_sub (by omega)]
      simp only [signed]
      grind

end Certiopt.Linear
