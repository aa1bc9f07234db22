import Certiopt.Linear.Terms
import Certiopt.Linear.Wide
/-!
# Sums of multiples of linear forms

The coefficients are gathered by variable. What is added and what is taken away are summed apart, so that all the
arithmetic is on `Nat`.
-/
namespace Certiopt.Linear
variable {n : Nat} {x : Nat → Rat}

/-- The linear form whose coefficients are `plus` less `minus`. -/
structure Sums (n : Nat) where
  plus : Wide n
  minus : Wide n

private def total (sizes : Wide n) (x : Nat → Rat) : Rat := sumOf (List.finRange n) fun j => sizes.get j * x j

private theorem total_add (sizes : Wide n) (j : Fin n) (factor : Factor) (size : Nat) :
    total (sizes.add j factor size) x = total sizes x + factor.value * size * x j := by
  obtain ⟨before, after, split⟩ := List.append_of_mem (List.mem_finRange j)
  have distinct := split ▸ List.nodup_finRange n
  have same (others : List (Fin n)) (absent : j ∉ others) :
      sumOf others (fun i => (sizes.add j factor size).get i * x i) = sumOf others fun i => sizes.get i * x i :=
    sumOf_congr fun i member => by simp [Wide.get_add, ne_of_mem_of_not_mem member absent]
  simp only [total, split, sumOf_append, sumOf_cons]
  rw [same before (by grind), same after (by grind)]
  simp [Wide.get_add]
  grind

def Sums.value (sums : Sums n) (x : Nat → Rat) : Rat := total sums.plus x - total sums.minus x

def Sums.zero (n : Nat) : Sums n := ⟨.zero n, .zero n⟩

@[simp] theorem Sums.value_zero : (zero n).value x = 0 := by simp [value, zero, Rat.sub_self]

private def addTerms (factor : Factor) (plus minus : Wide n) : List (Term n) → Sums n
  | [] => ⟨plus, minus⟩
  | t :: rest =>
    if t.negative then addTerms factor plus (minus.add t.var factor t.size) rest
    else addTerms factor (plus.add t.var factor t.size) minus rest

private theorem value_addTerms (factor : Factor) (plus minus : Wide n) (terms : List (Term n)) :
    (addTerms factor plus minus terms).value x = total plus x - total minus x + factor.value * dot terms x := by
  fun_induction addTerms with
  | case1 => simp [Sums.value, Rat.add_zero]
  | case2 _ _ _ _ sign ih | case3 _ _ _ _ sign ih =>
    simp only [ih, total_add, dot_cons, Term.value, signed, sign]
    grind

def Sums.add (sums : Sums n) (factor : Nat) (terms : List (Term n)) : Sums n :=
  if factor = 0 then sums else addTerms (.of factor) sums.plus sums.minus terms

@[simp] theorem Sums.value_add {sums : Sums n} {factor : Nat} {terms : List (Term n)} :
    (sums.add factor terms).value x = sums.value x + factor * dot terms x := by
  unfold add
  split
  · simp [*, Rat.add_zero]
  · rw [value_addTerms, Factor.value_of, value]

/-- The terms that are not 0, without those whose variable and sign are `needless`. -/
@[inline] def Sums.terms (sums : Sums n) (needless : Fin n → Bool → Bool) : List (Term n) :=
  Fin.foldr n (init := []) fun j terms =>
    if sums.minus.isLess sums.plus j then
      if needless j false then terms else ⟨j, false, sums.plus.less sums.minus j⟩ :: terms
    else if sums.plus.isLess sums.minus j then
      if needless j true then terms else ⟨j, true, sums.minus.less sums.plus j⟩ :: terms
    else terms

theorem Sums.dot_terms_le (sums : Sums n) {needless : Fin n → Bool → Bool}
    (nonneg : ∀ j negative, needless j negative → 0 ≤ signed negative (x j)) :
    dot (sums.terms needless) x ≤ sums.value x := by
  have add_le (t : Term n) (terms : List (Term n)) :
      dot (if needless t.var t.negative then terms else t :: terms) x ≤ t.value x + dot terms x := by
    split
    next dropped =>
      have : 0 ≤ t.value x := Rat.mul_nonneg Rat.natCast_nonneg (nonneg _ _ dropped)
      grind
    next => simp
  simp only [terms, value, total, Fin.foldr_eq_finRange_foldr, Wide.isLess_iff]
  induction List.finRange n with
  | nil => simp [Rat.sub_self]
  | cons j rest ih =>
    rw [List.foldr_cons, sumOf_cons, sumOf_cons]
    generalize List.foldr _ _ rest = terms at ih ⊢
    split
    next smaller =>
      refine Rat.le_trans (add_le ⟨j, false, _⟩ terms) ?_
      simp only [← Wide.less_add smaller, Rat.natCast_add, Term.value, signed, Bool.false_eq_true, ↓reduceIte]
      grind
    split
    next smaller =>
      refine Rat.le_trans (add_le ⟨j, true, _⟩ terms) ?_
      simp only [← Wide.less_add smaller, Rat.natCast_add, Term.value, signed, ↓reduceIte]
      grind
    next =>
      rw [show sums.plus.get j = sums.minus.get j by omega]
      grind

end Certiopt.Linear
