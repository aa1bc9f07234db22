import Certiopt.Base.Sum
/-! # Sums of whole numbers over lists -/
namespace Certiopt
variable {α β : Type} {l m : List α} {f g : α → Nat}

/-- The sum of `f x` over the members `x` of a list. -/
@[inline] def total (list : List α) (f : α → Nat) : Nat := list.foldl (fun sum x => sum + f x) 0

theorem total_eq_sum : total l f = (l.map f).sum := by
  rw [List.sum_eq_foldl, List.foldl_map, total]

@[simp, grind =] theorem total_nil : total [] f = 0 := rfl

@[simp, grind =] theorem total_cons {x : α} : total (x :: l) f = f x + total l f := by simp [total_eq_sum]

@[simp, grind =] theorem total_append : total (l ++ m) f = total l f + total m f := by simp [total_eq_sum]

@[simp] theorem total_map {h : β → α} {l : List β} : total (l.map h) f = total l fun x => f (h x) := by
  simp [total_eq_sum, Function.comp_def]

theorem natCast_total : (total l f : Rat) = sumOf l fun x => f x := by rw [total_eq_sum, natCast_sum]

theorem total_le_total (h : ∀ x ∈ l, f x ≤ g x) : total l f ≤ total l g := by
  induction l <;> grind

theorem total_congr (h : ∀ x ∈ l, f x = g x) : total l f = total l g := by
  induction l <;> grind

theorem total_eq_zero (h : ∀ x ∈ l, f x = 0) : total l f = 0 := by
  induction l <;> grind

theorem total_add : total l (fun x => f x + g x) = total l f + total l g := by
  induction l <;> grind

theorem total_mul_left {c : Nat} : total l (fun x => c * f x) = c * total l f := by
  induction l <;> grind

theorem total_comm {k : List β} {f : α → β → Nat} :
    total l (fun x => total k (f x)) = total k fun y => total l (f · y) := by
  induction l <;> simp [total_add, total_eq_zero, *]

theorem total_filter {p : α → Bool} : total (l.filter p) f = total l fun x => if p x then f x else 0 := by
  induction l <;> grind

theorem total_flatMap {k : List β} {h : β → List α} : total (k.flatMap h) f = total k fun y => total (h y) f := by
  induction k <;> simp [*]

theorem total_perm (h : l.Perm m) : total l f = total m f := by
  induction h <;> grind

theorem total_le_of_subset (distinct : l.Nodup) (sub : ∀ x ∈ l, x ∈ m) : total l f ≤ total m f := by
  rw [← Rat.natCast_le_natCast, natCast_total, natCast_total]
  exact sumOf_le_of_subset distinct sub fun _ _ => Rat.natCast_nonneg

theorem le_total {x : α} (h : x ∈ l) : f x ≤ total l f := by
  simpa using total_le_of_subset (l := [x]) (m := l) (f := f) (by simp) (by simpa)

theorem total_mul {c : Nat} : total l (fun x => f x * c) = total l f * c := by induction l <;> grind

@[simp] theorem total_replicate {n : Nat} {x : α} : total (List.replicate n x) f = n * f x := by
  induction n <;> simp [List.replicate_succ] <;> grind

theorem total_sublist (h : l.Sublist m) (f : α → Nat) : total l f ≤ total m f := by induction h <;> grind

theorem count_mul_le_total [BEq α] [LawfulBEq α] (l : List α) (x : α) (f : α → Nat) : l.count x * f x ≤ total l f := by
  simpa using total_sublist (List.replicate_sublist_iff.mpr (Nat.le_refl (l.count x))) f

theorem total_erase [BEq α] [LawfulBEq α] {x : α} (h : x ∈ l) : total l f = f x + total (l.erase x) f := by
  rw [total_perm (List.perm_cons_erase h), total_cons]

theorem total_partition (p : α → Bool) : total l f = total (l.filter p) f + total (l.filter (!p ·)) f := by
  rw [← total_append, total_perm (List.filter_append_perm p l)]

theorem total_single [DecidableEq α] {u : α} {c : Nat} (distinct : l.Nodup) :
    total l (fun x => if x = u then c else 0) = if u ∈ l then c else 0 := by
  induction l <;> grind

theorem total_le_add [DecidableEq α] {v : α} {a : Nat} (distinct : l.Nodup) (others : ∀ u, u ≠ v → f u ≤ g u)
    (own : f v ≤ g v + a) : total l f ≤ total l g + if v ∈ l then a else 0 := by
  rw [← total_single distinct, ← total_add]
  exact total_le_total fun u _ => by split <;> simp [*]

/-- A sum over numbers below `n` takes each of them as often as it is listed. -/
theorem total_by_count {l : List Nat} {f : Nat → Nat} {n : Nat} (h : ∀ k ∈ l, k < n) :
    total l f = total (List.range n) fun k => l.count k * f k := by
  induction l with
  | nil => simp [total_eq_zero]
  | cons k l ih =>
    have split : ∀ j ∈ List.range n, (k :: l).count j * f j = (if j = k then f k else 0) + l.count j * f j := by grind
    rw [total_congr split, total_add, total_single List.nodup_range, ← ih (by grind)]
    simp [h k]

end Certiopt
