/-! # Sums of whole numbers over lists, and reordering -/
namespace Certiopt.Periodic
variable {α β : Type} {l m : List α} {f g : α → Nat}

@[inline] def total (list : List α) (f : α → Nat) : Nat := list.foldl (fun sum x => sum + f x) 0

@[simp, grind =] theorem total_nil : total [] f = 0 := rfl

@[simp, grind =] theorem total_cons {x : α} : total (x :: l) f = f x + total l f := by
  suffices ∀ a b, l.foldl (fun sum x => sum + f x) (a + b) = b + l.foldl (fun sum x => sum + f x) a from this ..
  induction l with
  | nil => simp [Nat.add_comm]
  | cons y l ih => intro a b; simp only [List.foldl_cons]; rw [Nat.add_right_comm, ih]

@[simp, grind =] theorem total_append : total (l ++ m) f = total l f + total m f := by induction l <;> grind

@[simp] theorem total_map {h : β → α} {l : List β} : total (l.map h) f = total l fun x => f (h x) := by
  induction l <;> simp [*]

@[simp] theorem total_replicate {n : Nat} {x : α} : total (List.replicate n x) f = n * f x := by
  induction n <;> simp [List.replicate_succ] <;> grind

@[simp] theorem total_const {c : Nat} : total l (fun _ => c) = l.length * c := by induction l <;> simp <;> grind

theorem total_flatMap {k : List β} {h : β → List α} : total (k.flatMap h) f = total k fun y => total (h y) f := by
  induction k <;> simp [*]

theorem total_add : total l (fun x => f x + g x) = total l f + total l g := by induction l <;> grind

theorem total_mul {c : Nat} : total l (fun x => f x * c) = total l f * c := by induction l <;> grind

theorem total_le (h : ∀ x ∈ l, f x ≤ g x) : total l f ≤ total l g := by induction l <;> grind

theorem total_congr (h : ∀ x ∈ l, f x = g x) : total l f = total l g := by induction l <;> grind

theorem total_perm (h : l.Perm m) (f : α → Nat) : total l f = total m f := by induction h <;> grind

theorem total_sublist (h : l.Sublist m) (f : α → Nat) : total l f ≤ total m f := by induction h <;> grind

theorem le_total {x : α} (h : x ∈ l) (f : α → Nat) : f x ≤ total l f := by induction l <;> grind

theorem count_mul_le_total [BEq α] [LawfulBEq α] (l : List α) (x : α) (f : α → Nat) : l.count x * f x ≤ total l f := by
  simpa using total_sublist (List.replicate_sublist_iff.mpr (Nat.le_refl (l.count x))) f

theorem total_subset (distinct : l.Nodup) (sub : ∀ x ∈ l, x ∈ m) (f : α → Nat) : total l f ≤ total m f := by
  induction l generalizing m with
  | nil => simp
  | cons x l ih =>
    obtain ⟨before, after, rfl⟩ := List.append_of_mem (sub x (by simp))
    have := ih (m := before ++ after) (by grind) (by grind)
    grind

theorem exists_largest (nonempty : l ≠ []) (f : α → Nat) : ∃ x ∈ l, ∀ y ∈ l, f y ≤ f x := by
  obtain ⟨top, h⟩ := Option.isSome_iff_exists.mp (List.isSome_max?_of_ne_nil (l := l.map f) (by simpa))
  have := List.max?_eq_some_iff.mp h
  grind

theorem exists_perm_cons {x : α} (h : x ∈ l) : ∃ rest, l.Perm (x :: rest) := by
  obtain ⟨before, after, rfl⟩ := List.append_of_mem h
  exact ⟨_, List.perm_middle⟩

theorem exists_perm_replicate [BEq α] [LawfulBEq α] {x : α} {n : Nat} (h : n ≤ l.count x) :
    ∃ rest, l.Perm (List.replicate n x ++ rest) :=
  (List.replicate_sublist_iff.mpr h).exists_perm_append

/-- A reordering of the images comes from a reordering of the list. -/
theorem exists_perm_map {h : α → β} {images : List β} (perm : (l.map h).Perm images) :
    ∃ other : List α, l.Perm other ∧ other.map h = images := by
  induction images generalizing l with
  | nil => exact ⟨l, .refl _, perm.eq_nil⟩
  | cons y images ih =>
    obtain ⟨x, member, rfl⟩ := List.mem_map.mp (perm.mem_iff.mpr List.mem_cons_self)
    obtain ⟨rest, first⟩ := exists_perm_cons member
    obtain ⟨other, second, rfl⟩ := ih ((first.map h).symm.trans perm).cons_inv
    exact ⟨x :: other, first.trans (second.cons x), rfl⟩

theorem mergeSort_rising (numbers : List Nat) : numbers.mergeSort.Pairwise (· ≤ ·) := by
  simpa using List.pairwise_mergeSort (le := fun a b : Nat => a ≤ b) (by grind) (by grind) numbers

end Certiopt.Periodic
