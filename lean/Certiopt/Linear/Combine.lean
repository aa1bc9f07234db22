import Certiopt.Linear.Terms
import Certiopt.Linear.Wide
/-!
# Sums of multiples of linear forms

The coefficients are gathered by variable. What is added and what is taken away are summed apart, so that all the
arithmetic is on `Nat`. Where the terms are far fewer than the variables, they are sorted and merged instead.
-/
namespace Certiopt.Linear
variable {n : Nat} {x : Nat → Rat}

structure Multiple (n : Nat) where
  factor : Nat
  terms : List (Term n)

def combined (multiples : List (Multiple n)) (x : Nat → Rat) : Rat := sumOf multiples fun m => m.factor * dot m.terms x

/-! ## Dense sums -/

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

def Sums.addAll (sums : Sums n) : List (Multiple n) → Sums n
  | [] => sums
  | m :: rest => (addTerms (.of m.factor) sums.plus sums.minus m.terms).addAll rest

theorem Sums.value_addAll {sums : Sums n} {multiples : List (Multiple n)} :
    (sums.addAll multiples).value x = sums.value x + combined multiples x := by
  induction multiples generalizing sums with
  | nil => simp [addAll, combined, Rat.add_zero]
  | cons m rest ih =>
    rw [addAll, ih, value_addTerms, Factor.value_of]
    simp only [value, combined, sumOf_cons, Rat.add_assoc]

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

/-! ## Sparse sums -/

private def Term.coefficient (t : Term n) : Int := if t.negative then -t.size else t.size

private theorem Term.value_eq (t : Term n) : t.value x = t.coefficient * x t.var := by
  cases sign : t.negative <;> simp [value, coefficient, signed, sign, Rat.intCast_natCast, Rat.neg_mul, Rat.mul_neg]

/-- Adds a term to the first of a list, if they have the same variable. -/
private def merge (t : Term n) : List (Term n) → List (Term n)
  | [] => [t]
  | u :: rest => if u.var = t.var then .of t.var (t.coefficient + u.coefficient) :: rest else t :: u :: rest

private theorem dot_foldr_merge (terms : List (Term n)) : dot (terms.foldr merge []) x = dot terms x := by
  induction terms with
  | nil => rfl
  | cons t rest ih =>
    rw [List.foldr_cons, dot_cons, ← ih]
    generalize rest.foldr merge [] = merged
    fun_cases merge t merged with
    | case2 u _ same =>
      rw [dot_cons, dot_cons, Term.value_of, t.value_eq, u.value_eq, same, Rat.intCast_add, Rat.add_mul, Rat.add_assoc]
    | _ => exact dot_cons

def sparseSum (multiples : List (Multiple n)) : List (Term n) :=
  let products := multiples.flatMap fun m => m.terms.map fun t => { t with size := m.factor * t.size }
  ((products.mergeSort fun t u => t.var ≤ u.var).foldr merge []).filter (·.size ≠ 0)

theorem dot_sparseSum (multiples : List (Multiple n)) : dot (sparseSum multiples) x = combined multiples x := by
  have nonzero (terms : List (Term n)) : dot (terms.filter (·.size ≠ 0)) x = dot terms x := by
    rw [dot, sumOf_filter]
    exact sumOf_congr fun t _ => by by_cases zero : t.size = 0 <;> simp [zero, Term.value]
  rw [sparseSum, nonzero, dot_foldr_merge, dot, sumOf_perm (List.mergeSort_perm ..), sumOf_flatMap]
  refine sumOf_congr fun m _ => ?_
  simp only [sumOf_map, dot, ← sumOf_mul_left, Term.value, Rat.natCast_mul, Rat.mul_assoc]

/-! ## The choice -/

/-- Sorting a term costs about as much as passing over this many variables. -/
private def sortCost : Nat := 48

private def hasFewerTerms (room : Nat) : List (Multiple n) → Bool
  | [] => true
  | m :: rest => let count := m.terms.length; count < room && hasFewerTerms (room - count) rest

def isSparse (multiples : List (Multiple n)) : Bool := hasFewerTerms (n / sortCost) multiples

/-- The terms of a sum of multiples, each variable once. Those that are `needless` may be left out. -/
@[inline] def gather (multiples : List (Multiple n)) (needless : Fin n → Bool → Bool) : List (Term n) :=
  if isSparse multiples then sparseSum multiples else ((Sums.zero n).addAll multiples).terms needless

theorem dot_gather_le (multiples : List (Multiple n)) {needless : Fin n → Bool → Bool}
    (nonneg : ∀ j negative, needless j negative → 0 ≤ signed negative (x j)) :
    dot (gather multiples needless) x ≤ combined multiples x := by
  unfold gather
  split
  · simp [dot_sparseSum]
  · simpa [Sums.value_addAll, Rat.zero_add] using ((Sums.zero n).addAll multiples).dot_terms_le nonneg

end Certiopt.Linear
