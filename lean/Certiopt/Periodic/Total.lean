import Certiopt.Base.Reorder
import Certiopt.Base.Total
/-! # Sums of equal terms, and the order of whole numbers -/
namespace Certiopt.Periodic
variable {α : Type} {l : List α}

@[simp] theorem total_const {c : Nat} : total l (fun _ => c) = l.length * c := by induction l <;> simp <;> grind

theorem exists_largest (nonempty : l ≠ []) (f : α → Nat) : ∃ x ∈ l, ∀ y ∈ l, f y ≤ f x := by
  obtain ⟨top, h⟩ := Option.isSome_iff_exists.mp (List.isSome_max?_of_ne_nil (l := l.map f) (by simpa))
  have := List.max?_eq_some_iff.mp h
  grind

theorem mergeSort_rising (numbers : List Nat) : numbers.mergeSort.Pairwise (· ≤ ·) := by
  simpa using List.pairwise_mergeSort (le := fun a b : Nat => a ≤ b) (by grind) (by grind) numbers

end Certiopt.Periodic
