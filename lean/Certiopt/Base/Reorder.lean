/-! # Lemmas on reordering a list -/
namespace Certiopt
variable {α β : Type} {l : List α}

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

end Certiopt
