import Certiopt.Spec
/-! # Lemmas on finite sums and maxima -/
namespace Certiopt
variable {α β : Type} {l m : List α} {f g : α → Rat}

@[simp, grind =] theorem sumOf_nil : sumOf [] f = 0 := rfl

@[simp, grind =] theorem sumOf_cons {x : α} : sumOf (x :: l) f = f x + sumOf l f := by simp [sumOf]

@[simp, grind =] theorem sumOf_append : sumOf (l ++ m) f = sumOf l f + sumOf m f := by
  induction l <;> grind

@[simp] theorem sumOf_map {h : β → α} {l : List β} : sumOf (l.map h) f = sumOf l fun x => f (h x) := by
  simp [sumOf, Function.comp_def]

theorem sum_eq_sumOf {l : List Rat} : l.sum = sumOf l id := by simp [sumOf]

theorem sumOf_le_sumOf (h : ∀ x ∈ l, f x ≤ g x) : sumOf l f ≤ sumOf l g := by
  induction l <;> grind

theorem sumOf_congr (h : ∀ x ∈ l, f x = g x) : sumOf l f = sumOf l g := by
  induction l <;> grind

theorem sumOf_const {c : Rat} : sumOf l (fun _ => c) = l.length * c := by
  induction l <;> simp <;> grind

@[simp] theorem sumOf_zero : sumOf l (fun _ => 0) = 0 := by simp [sumOf_const]

theorem sumOf_nonneg (h : ∀ x ∈ l, 0 ≤ f x) : 0 ≤ sumOf l f := by
  simpa using sumOf_le_sumOf (f := fun _ => 0) h

theorem sumOf_add : sumOf l (fun x => f x + g x) = sumOf l f + sumOf l g := by
  induction l <;> grind

theorem sumOf_sub : sumOf l (fun x => f x - g x) = sumOf l f - sumOf l g := by
  induction l <;> grind

theorem sumOf_mul_left {c : Rat} : sumOf l (fun x => c * f x) = c * sumOf l f := by
  induction l <;> grind

theorem sumOf_mul_right {c : Rat} : sumOf l (fun x => f x * c) = sumOf l f * c := by
  induction l <;> grind

theorem sumOf_comm {k : List β} {f : α → β → Rat} :
    sumOf l (fun x => sumOf k (f x)) = sumOf k fun y => sumOf l (f · y) := by
  induction l <;> simp [sumOf_add, *]

theorem sumOf_filter {p : α → Bool} : sumOf (l.filter p) f = sumOf l fun x => if p x then f x else 0 := by
  induction l <;> grind

theorem sumOf_flatMap {k : List β} {h : β → List α} : sumOf (k.flatMap h) f = sumOf k fun y => sumOf (h y) f := by
  induction k <;> simp [*]

theorem sumOf_flatten {k : List (List α)} : sumOf k.flatten f = sumOf k (sumOf · f) := by
  induction k <;> simp [*]

theorem sumOf_replicate {n : Nat} {x : α} : sumOf (List.replicate n x) f = n * f x := by
  induction n <;> simp [List.replicate_succ] <;> grind

theorem sumOf_perm (h : l.Perm m) : sumOf l f = sumOf m f := by
  induction h <;> grind

theorem le_sumOf {x : α} (h : ∀ x ∈ l, 0 ≤ f x) (hx : x ∈ l) : f x ≤ sumOf l f := by
  obtain ⟨before, after, rfl⟩ := List.append_of_mem hx
  have := sumOf_nonneg (l := before) (f := f) (by grind)
  have := sumOf_nonneg (l := after) (f := f) (by grind)
  grind

/-- A sum of terms from 0 over some distinct members of a list is at most the sum over all. -/
theorem sumOf_le_of_subset (distinct : l.Nodup) (sub : ∀ x ∈ l, x ∈ m) (h : ∀ x ∈ m, 0 ≤ f x) :
    sumOf l f ≤ sumOf m f := by
  induction l generalizing m with
  | nil => exact sumOf_nonneg h
  | cons x l ih =>
    obtain ⟨before, after, rfl⟩ := List.append_of_mem (sub x (by simp))
    have := ih (m := before ++ after) (by grind) (by grind) (by grind)
    grind

theorem natCast_sum {f : α → Nat} : (((l.map f).sum : Nat) : Rat) = sumOf l fun x => f x := by
  induction l <;> simp [*]

theorem intCast_sum {f : α → Int} : (((l.map f).sum : Int) : Rat) = sumOf l fun x => f x := by
  induction l <;> simp [*]

theorem natCast_countP {p : α → Bool} : ((l.countP p : Nat) : Rat) = sumOf l fun x => if p x then 1 else 0 := by
  induction l with
  | nil => simp
  | cons x l ih => by_cases h : p x <;> simp [h, ih] <;> grind

@[simp, grind =] theorem maxOf_nil : maxOf [] f = 0 := rfl

@[simp, grind =] theorem maxOf_cons {x : α} : maxOf (x :: l) f = max (f x) (maxOf l f) := rfl

theorem maxOf_le_iff {c : Rat} : maxOf l f ≤ c ↔ 0 ≤ c ∧ ∀ x ∈ l, f x ≤ c := by
  induction l <;> grind

theorem maxOf_nonneg : 0 ≤ maxOf l f := (maxOf_le_iff.mp Rat.le_refl).1

theorem le_maxOf {x : α} (h : x ∈ l) : f x ≤ maxOf l f := (maxOf_le_iff.mp Rat.le_refl).2 x h

theorem maxOf_attained : maxOf l f = 0 ∨ ∃ x ∈ l, maxOf l f = f x := by
  induction l <;> grind

end Certiopt
